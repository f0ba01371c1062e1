//! A whole frame: the header, the panes of the screen, a popup and the footer. It only reads the state.

use itertools::Itertools;
use ratatui::layout::Rect;

use super::app::App;
use super::commands::ANYWHERE;
use super::screen::SCREENS;
use super::theme::{Tone, restrict_to_ascii};
use super::widgets::{Canvas, Hint, ellipsis, width, wrap};
use super::{browse, survey};

const PROGRAM: &str = "hensel  ";
const LEAST_NAME_COLUMNS: usize = 8;
const FOOTER_ROWS: u16 = 2;
const MAX_MESSAGE_ROWS: usize = 8;

/// What lies between the header and the footer.
pub fn body(screen: Rect) -> Rect {
    Rect { y: 1, height: screen.height.saturating_sub(1 + FOOTER_ROWS), ..screen }
}

/// The visible panes of the screen, by index, and their boxes.
pub fn panes(app: &App) -> Vec<(usize, Rect)> {
    match (app.screen().layout)(app, body(app.area)).filter(|_| !app.zoomed) {
        Some(boxes) => boxes.into_iter().enumerate().collect(),
        None => vec![(app.focus(), body(app.area))],
    }
}

pub fn draw(app: &App) -> Canvas {
    let mut canvas = Canvas::new(app.area, app.theme);
    if app.is_starting {
        let notice = format!("Opening the session; {} gives up.", app.keymap.key_for("quit"));
        canvas.put_centered(app.area, (app.area.height / 2).into(), &app.style.text(&notice), Tone::Plain);
        return canvas;
    }
    let margined = Rect { x: 1, width: app.area.width.saturating_sub(2), ..app.area };
    header(app, &mut canvas, margined);
    for (index, area) in panes(app) {
        let pane = app.screen().panes[index];
        let has_keys = app.popup.as_ref().map_or(index == app.focus(), |popup| popup.pane() == Some(pane.title));
        let inside = canvas.panel(area, pane.title, &(pane.caption)(app), has_keys);
        (pane.draw)(app, &mut canvas, inside);
    }
    if let Some(popup) = &app.popup {
        popup.draw(app, &mut canvas, body(app.area));
    }
    if app.area.height > FOOTER_ROWS {
        footer(app, &mut canvas, margined);
    }
    if app.style.ascii {
        restrict_to_ascii(&mut canvas.frame);
    }
    canvas
}

/// Where the session's name lacks room, the program's name goes first, and then the titles of the other screens.
fn header(app: &App, canvas: &mut Canvas, area: Rect) {
    let (ring, unsaved) = (browse::ring::name(app), if app.has_unsaved_work() { " *" } else { "" });
    let tab = |i: usize, is_titled: bool| {
        let (title, is_shown) = (SCREENS[i].title, SCREENS[i].title == app.screen().title);
        let progress = survey::badge(app).filter(|_| title == survey::SCREEN.title && !is_shown);
        let words = [Some((i + 1).to_string()), (is_titled || is_shown).then(|| title.to_owned()), progress.clone()];
        let tone = if progress.is_some() { Tone::Open } else { Tone::Plain };
        (format!(" {} ", words.into_iter().flatten().join(" ")), if is_shown { Tone::Selected } else { tone })
    };
    let tabs: usize = (0..SCREENS.len()).map(|i| width(&tab(i, true).0)).sum();
    let room = usize::from(area.width).saturating_sub(width(&ring) + tabs + 4 + " *".len());
    let name = app.files.name(app.work.selection());
    let name_columns = width(&name);
    let program = if room >= name_columns + PROGRAM.len() { PROGRAM } else { "" };
    let mut x = canvas.spans(area, 0, 0, &[(program, Tone::Key), (&ring, Tone::Strong)]) + 2;
    for (text, tone) in (0..SCREENS.len()).map(|i| tab(i, room >= name_columns.min(LEAST_NAME_COLUMNS))) {
        x = canvas.put(area, x, 0, &text, tone);
    }
    let name = ellipsis(&name, usize::from(area.width).saturating_sub(x + 2 + width(unsaved)));
    canvas.put_right(area, x, 0, &format!("{name}{unsaved}"), Tone::Plain);
}

/// The upper row is for the focused pane, or for a message; the lower for the whole screen.
fn footer(app: &App, canvas: &mut Canvas, area: Rect) {
    let last = usize::from(area.height) - 1;
    match &app.popup {
        Some(popup) => {
            canvas.hints(area, last, [popup.hints(), vec![(app.keymap.key_for("cancel"), "back")]].concat(), 1)
        }
        None => canvas.hints(
            area,
            last,
            [app.screen().title, ANYWHERE].map(|heading| app.keymap.hints(heading)).concat(),
            2,
        ),
    }
    let popup_speaks = app.popup.as_ref().is_some_and(|popup| popup.shows_message());
    match app.message.as_ref().filter(|_| !popup_speaks) {
        Some((text, tone)) => {
            let lines: Vec<&str> = wrap(text, area.width.into()).take(MAX_MESSAGE_ROWS.min(last)).collect();
            let top = last - lines.len();
            canvas.clear(Rect { y: top as u16, height: lines.len() as u16, ..app.area });
            for (y, line) in (top..).zip(lines) {
                canvas.put(area, 0, y, line, *tone);
            }
        }
        None if app.popup.is_none() && app.is_waiting() => {
            canvas.put(area, 0, last - 1, &format!("Working; {} gives up.", app.keymap.key_for("cancel")), Tone::Open);
        }
        None if app.popup.is_none() => canvas.hints(area, last - 1, pane_hints(app), 0),
        None => {}
    }
}

fn pane_hints(app: &App) -> Vec<Hint> {
    let keys = [["up", "down"], ["left", "right"]].map(|pair| pair.map(|name| app.keymap.key_for(name)).concat());
    let arrows = keys.into_iter().zip((app.pane().arrows)(app)).filter(|(_, label)| !label.is_empty());
    arrows.chain(app.keymap.hints(app.pane().title)).collect()
}
