//! Bookmarks: codes to come back to, each with a note.

use crate::notation::Style;
use crate::store::extension_name;
use crate::tui::app::App;
use crate::tui::popups::{Picker, Prompt};
use crate::tui::widgets::Field;
use crate::tui::work::{Bookmark, Selection};

/// The code within its ring, in a few words.
pub fn code_name(selection: &Selection, style: Style) -> String {
    let name =
        selection.plain.ideal().map_or_else(|| "matrix".to_owned(), |ideal| style.within(20).product_form(ideal));
    name + &selection.extension.map(|extension| format!(" + {}", extension_name(extension))).unwrap_or_default()
}

pub fn add(app: &mut App) {
    edit_note(app, app.work.selection().clone(), app.work.note().unwrap_or_default().to_owned());
}

fn edit_note(app: &mut App, selection: Selection, note: String) {
    let title = format!("Bookmark {}", code_name(&selection, app.style));
    let submit = move |app: &mut App, note: String| {
        let selection = selection.clone();
        app.ask(
            move || selection.code().map(|_| selection),
            |app, selection| {
                app.work.set_bookmark(selection, note);
                app.say(format!("Bookmarked; {} lists the bookmarks.", app.keymap.key_for("bookmarks")));
            },
        );
    };
    Prompt::new(title, "A note, if you like.", submit).with_field(Field::new(&note)).open(app);
}

pub fn list(app: &mut App) {
    let item = |Bookmark { selection, note, .. }: &Bookmark| {
        let (base, length) = (app.style.base_name(selection.plain.base()), selection.plain.length());
        (format!("{base}, n = {length}: {}", code_name(selection, app.style)), note.to_owned())
    };
    let items: Vec<_> = app.work.bookmarks().iter().map(item).collect();
    if items.is_empty() {
        return app.say(format!("There are no bookmarks; {} makes one.", app.keymap.key_for("bookmark")));
    }
    let picker = Picker::new("Bookmarks", items, |app, index| {
        app.work.set_selection(app.work.bookmarks()[index].selection.clone());
    });
    let picker = picker.with_key('n', "edit the note", |app, index| {
        let Bookmark { selection, note, .. } = app.work.bookmarks()[index].clone();
        edit_note(app, selection, note);
    });
    app.open(picker.with_key('x', "delete", |app, index| {
        app.work.remove_bookmark(index);
        list(app);
    }));
}
