//! A whole frame: the header, the panes of the screen, a popup and the footer. It only reads the state.

use ratatui::layout::Rect;

use super::app::App;
use super::header;
use crate::tui::canvas::{Canvas, Hint, Tone, restrict_to_ascii, wrap};
use crate::tui::context::{ANYWHERE, Message};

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
    header::draw(app, &mut canvas, margined);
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

/// The upper row is for the focused pane, or for a message; the lower for the whole screen.
fn footer(app: &App, canvas: &mut Canvas, area: Rect) {
    let (cx, last) = (&app.cx, usize::from(area.height) - 1);
    match cx.popup() {
        Some(popup) => canvas.hints(area, last, [popup.hints(), vec![(cx.key_for("cancel"), "back")]].concat(), 1),
        None => canvas.hints(
            area,
            last,
            [cx.settings().keymap.hints(cx.screen().title), cx.settings().keymap.hints(ANYWHERE)].concat(),
            3,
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
