//! A whole frame: the header, the panes of the screen, a popup and the footer. It only reads the state.

use itertools::Itertools;
use ratatui::layout::Rect;

use super::app::App;
use crate::tui::canvas::{Canvas, Hint, Tone, ellipsis, restrict_to_ascii, width, wrap};
use crate::tui::context::{ANYWHERE, Message};
use crate::tui::widgets::ring;

const PROGRAM: &str = "hensel  ";
const LEAST_NAME_COLUMNS: usize = 8;
const MAX_MESSAGE_ROWS: usize = 8;

pub fn draw(app: &App) -> Canvas {
    let App { cx, workspace, .. } = app;
    let whole = cx.area();
    let mut canvas = Canvas::new(whole, cx.settings().theme);
    if !workspace.has_started {
        let notice = format!("Opening the session; {} gives up.", cx.key_for("quit"));
        canvas.put_centered(whole, (whole.height / 2).into(), &cx.style().text(&notice), Tone::Plain);
        return canvas;
    }
    let margined = Rect { x: 1, width: whole.width.saturating_sub(2), ..whole };
    header(app, &mut canvas, margined);
    for (pane, area) in cx.visible_panes() {
        let state = workspace.screens.state(pane.owner());
        let has_keys = cx.popup().map_or(cx.has_focus(pane.title()), |popup| popup.pane() == Some(pane.title()));
        let inside = canvas.panel(area, pane.title(), &pane.caption(state, cx), has_keys);
        pane.draw(state, cx, &mut canvas, inside);
    }
    if let Some(popup) = cx.popup() {
        popup.draw(cx, &mut canvas, cx.body());
    }
    // The footer takes two rows, and the header comes first.
    if whole.height > 2 {
        footer(app, &mut canvas, margined);
    }
    if cx.style().ascii {
        restrict_to_ascii(&mut canvas.frame);
    }
    canvas
}

/// Each screen's number, title and badge. Unless `all_titles`, only the screen on show has its title.
fn tabs(App { cx, workspace, .. }: &App, all_titles: bool) -> Vec<(String, Tone)> {
    let mut tabs = Vec::new();
    for (number, screen) in (1..).zip(workspace.screens.iter()) {
        let title = screen.outline().title;
        let is_shown = title == cx.screen().title;
        let badge = screen.badge(cx).filter(|_| !is_shown);
        let tone = match badge {
            Some(_) => Tone::Open,
            None if is_shown => Tone::Selected,
            None => Tone::Plain,
        };
        let words = [Some(number.to_string()), (all_titles || is_shown).then(|| title.to_owned()), badge];
        tabs.push((format!(" {} ", words.into_iter().flatten().join(" ")), tone));
    }
    tabs
}

/// Where the session's name lacks room, the program's name goes first, and then the titles of the other screens.
fn header(app: &App, canvas: &mut Canvas, area: Rect) {
    let App { cx, workspace, .. } = app;
    let (ring, name) = (ring::name(cx), workspace.name(cx));
    let unsaved = if workspace.has_unsaved_work(cx) { " *" } else { "" };
    let tab_columns: usize = tabs(app, true).iter().map(|(text, _)| width(text)).sum();
    let room = usize::from(area.width).saturating_sub(width(&ring) + tab_columns + 4 + " *".len());
    let program = if room >= width(&name) + PROGRAM.len() { PROGRAM } else { "" };
    let mut x = canvas.spans(area, 0, 0, &[(program, Tone::Key), (&ring, Tone::Strong)]) + 2;
    for (text, tone) in tabs(app, room >= width(&name).min(LEAST_NAME_COLUMNS)) {
        x = canvas.put(area, x, 0, &text, tone);
    }
    let name = ellipsis(&name, usize::from(area.width).saturating_sub(x + 2 + width(unsaved)));
    canvas.put_right(area, x, 0, &format!("{name}{unsaved}"), Tone::Plain);
}

/// The upper row is for the focused pane, or for a message; the lower for the whole screen.
fn footer(app: &App, canvas: &mut Canvas, area: Rect) {
    let (cx, last) = (&app.cx, usize::from(area.height) - 1);
    match cx.popup() {
        Some(popup) => canvas.hints(area, last, [popup.hints(), vec![(cx.key_for("cancel"), "back")]].concat(), 1),
        None => canvas.hints(
            area,
            last,
            [cx.settings().keymap.hints(cx.screen().title), cx.settings().keymap.hints(ANYWHERE)].concat(),
            2,
        ),
    }
    let popup_speaks = cx.popup().is_some_and(|popup| popup.shows_message());
    match cx.message.as_ref().filter(|_| !popup_speaks) {
        Some(Message { text, tone }) => {
            let lines: Vec<&str> = wrap(text, area.width.into()).take(MAX_MESSAGE_ROWS.min(last)).collect();
            let top = last - lines.len();
            canvas.clear(Rect { y: top as u16, height: lines.len() as u16, ..cx.area() });
            for (y, line) in (top..).zip(lines) {
                canvas.put(area, 0, y, line, *tone);
            }
        }
        None if cx.popup().is_some() => {}
        None if cx.awaited_lane().is_some() => {
            canvas.put(area, 0, last - 1, &format!("Working; {} gives up.", cx.key_for("cancel")), Tone::Open);
        }
        None => canvas.hints(area, last - 1, pane_hints(app), 0),
    }
}

fn pane_hints(App { cx, workspace, .. }: &App) -> Vec<Hint> {
    let keys = [["up", "down"], ["left", "right"]].map(|pair| pair.map(|name| cx.key_for(name)).concat());
    let meanings = cx.pane().arrows(workspace.screens.state(cx.pane().owner()), cx);
    let arrows = keys.into_iter().zip(meanings).filter(|(_, meaning)| !meaning.is_empty());
    arrows.chain(cx.settings().keymap.hints(cx.pane().title())).collect()
}
