//! Bookmarks: codes to come back to, each with a note.

use crate::algebra::CodeId;
use crate::tui::context::{Bookmark, Context};
use crate::tui::widgets::text::code_name;
use crate::tui::widgets::{Field, Picker, Prompt};

pub fn add(cx: &mut Context) {
    edit_note(cx, cx.work().selection().clone(), cx.work().note().unwrap_or_default().to_owned());
}

fn edit_note(cx: &mut Context, selection: CodeId, note: String) {
    let title = format!("Bookmark {}", code_name(&selection, cx.style()));
    let submit = move |cx: &mut Context, note: String| {
        let selection = selection.clone();
        cx.ask(
            move || {
                selection.code()?;
                Ok(selection)
            },
            |cx, selection| {
                cx.work_mut().set_bookmark(selection, note);
                cx.say(format!("Bookmarked; {} lists the bookmarks.", cx.key_for("bookmarks")));
            },
        );
    };
    Prompt::new(title, "A note, if you like.", submit).with_field(Field::new(&note)).open(cx);
}

pub fn list(cx: &mut Context) {
    let item = |Bookmark { selection, note, .. }: &Bookmark| {
        let (base, length) = (cx.style().base_name(selection.plain.base()), selection.plain.length());
        (format!("{base}, n = {length}: {}", code_name(selection, cx.style())), note.to_owned())
    };
    let items: Vec<_> = cx.work().bookmarks().iter().map(item).collect();
    if items.is_empty() {
        return cx.say(format!("There are no bookmarks; {} makes one.", cx.key_for("bookmark")));
    }
    let picker = Picker::new("Bookmarks", items, |cx, index| {
        let selection = cx.work().bookmarks()[index].selection.clone();
        cx.work_mut().set_selection(selection);
    });
    let picker = picker.with_key('n', "edit the note", |cx, index| {
        let Bookmark { selection, note, .. } = cx.work().bookmarks()[index].clone();
        edit_note(cx, selection, note);
    });
    cx.open(picker.with_key('x', "delete", |cx, index| {
        cx.work_mut().remove_bookmark(index);
        list(cx);
    }));
}
