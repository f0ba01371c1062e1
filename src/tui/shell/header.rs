//! The top row: the ring, the screens with their keys, and the session's name.

use itertools::Itertools;
use ratatui::layout::Rect;

use super::app::App;
use crate::tui::canvas::{Canvas, Tone, ellipsis, width};
use crate::tui::widgets::ring;

const PROGRAM: &str = "hensel  ";
const UNSAVED: &str = " *";
const LEAST_NAME_COLUMNS: usize = 8;
const LEAST_RING_COLUMNS: usize = 12;

struct Tab {
    /// Empty if the settings leave the screen without a key.
    key: String,
    title: &'static str,
    badge: Option<String>,
    is_shown: bool,
}

/// How the tabs are written, from the widest way to the narrowest.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Spacing {
    /// `1 Browse  2 Theorems`
    Wide,
    /// `1 Browse 2 Theorems`
    Close,
    /// `1Browse 2Theorems`
    Joined,
    /// `1 Browse 2`: only the screen on show has its title.
    Keys,
}

struct Header {
    ring: String,
    tabs: Vec<Tab>,
    name: String,
    is_unsaved: bool,
}

pub fn draw(App { cx, workspace, .. }: &App, canvas: &mut Canvas, area: Rect) {
    let tabs = workspace.screens.iter().map(|screen| {
        let title = screen.outline().title;
        let is_shown = title == cx.screen().title;
        let key = cx.settings().keymap.first_key(&title.to_lowercase());
        let badge = screen.badge(cx).filter(|_| !is_shown);
        Tab { key: key.map(|key| key.symbol()).unwrap_or_default(), title, badge, is_shown }
    });
    let (name, is_unsaved) = (workspace.name(cx), workspace.has_unsaved_work(cx));
    Header { ring: ring::name(cx), tabs: tabs.collect(), name, is_unsaved }.draw(canvas, area);
}

impl Tab {
    fn text(&self, spacing: Spacing) -> String {
        let name = match spacing {
            Spacing::Keys if !self.is_shown => self.key.clone(),
            Spacing::Joined if self.key.len() == 1 => format!("{}{}", self.key, self.title),
            _ => format!("{} {}", self.key, self.title).trim_start().to_owned(),
        };
        [&name].into_iter().chain(&self.badge).join(" ")
    }

    fn tone(&self) -> Tone {
        match self.badge {
            Some(_) => Tone::Open,
            None if self.is_shown => Tone::Selected,
            None => Tone::Plain,
        }
    }
}

impl Header {
    /// The tabs with the air around them. A space beside the screen on show takes its tone.
    fn spans(&self, spacing: Spacing) -> Vec<(String, Tone)> {
        if spacing == Spacing::Wide {
            let tabs = self.tabs.iter().map(|tab| (format!(" {} ", tab.text(spacing)), tab.tone()));
            return [("  ".to_owned(), Tone::Plain)].into_iter().chain(tabs).collect();
        }
        let space = |is_lit| (" ".to_owned(), if is_lit { Tone::Selected } else { Tone::Plain });
        let (mut spans, mut follows_shown) = (vec![space(false)], false);
        for tab in &self.tabs {
            spans.extend([space(follows_shown || tab.is_shown), (tab.text(spacing), tab.tone())]);
            follows_shown = tab.is_shown;
        }
        spans.push(space(follows_shown));
        spans
    }

    /// Where room is short, the program's name goes first, then the air between the tabs, then the end of the
    /// ring's name, and last the titles of the other screens.
    fn draw(&self, canvas: &mut Canvas, area: Rect) {
        let columns = usize::from(area.width);
        // The mark always has its place, so that nothing moves when it comes.
        let room_for_ring = |spacing, name_columns: usize| {
            let tabs: usize = self.spans(spacing).iter().map(|(text, _)| width(text)).sum();
            columns.saturating_sub(tabs + 1 + width(&self.name).min(name_columns) + UNSAVED.len())
        };
        let ring = width(&self.ring);
        let choices = [
            (Spacing::Wide, 2 * LEAST_NAME_COLUMNS, ring),
            (Spacing::Close, LEAST_NAME_COLUMNS, ring),
            (Spacing::Joined, LEAST_NAME_COLUMNS, ring.min(LEAST_RING_COLUMNS)),
        ];
        let fitting = choices.into_iter().find(|&(spacing, name, ring)| room_for_ring(spacing, name) >= ring);
        let spacing = fitting.map_or(Spacing::Keys, |(spacing, ..)| spacing);
        let program = if room_for_ring(Spacing::Wide, columns) > ring + PROGRAM.len() { PROGRAM } else { "" };
        let ring = ellipsis(&self.ring, room_for_ring(spacing, LEAST_NAME_COLUMNS).max(LEAST_RING_COLUMNS));
        let mut x = canvas.spans(area, 0, 0, &[(program, Tone::Key), (&ring, Tone::Strong)]);
        for (text, tone) in self.spans(spacing) {
            x = canvas.put(area, x, 0, &text, tone);
        }
        let unsaved = if self.is_unsaved { UNSAVED } else { "" };
        let name = ellipsis(&self.name, columns.saturating_sub(x + 1 + unsaved.len()));
        canvas.put_right(area, x, 0, &format!("{name}{unsaved}"), Tone::Plain);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::store::Theme;

    fn row(ring: &str, name: &str, badge: Option<&str>, columns: u16) -> String {
        let titles = ["Browse", "Theorems", "Lift", "Survey", "Words", "Hunt"];
        let tabs = (1..).zip(titles).map(|(key, title): (u8, _)| {
            let badge = badge.filter(|_| title == "Hunt").map(str::to_owned);
            Tab { key: key.to_string(), title, badge, is_shown: key == 1 }
        });
        let header = Header { ring: ring.to_owned(), tabs: tabs.collect(), name: name.to_owned(), is_unsaved: true };
        let area = Rect::new(0, 0, columns - 2, 1);
        let mut canvas = Canvas::new(area, Theme::Mono);
        header.draw(&mut canvas, area);
        canvas.frame.content.iter().map(|cell| cell.symbol()).collect()
    }

    #[test]
    fn six_screens_have_their_titles_in_80_columns() {
        assert_eq!(
            row("Z/4[X]/(X⁷-1)", "untitled", None, 80),
            "Z/4[X]/(X⁷-1)  1 Browse 2 Theorems 3 Lift 4 Survey 5 Words 6 Hunt   untitled *"
        );
        assert_eq!(
            row("Z/4[X]/(X²³-1), 2 blocks", "a-long-name.toml", Some("45%"), 80),
            "Z/4[X]/(X²³-1),…  1Browse 2Theorems 3Lift 4Survey 5Words 6Hunt 45%  a-long-… *"
        );
        assert!(row("Z/4[X]/(X⁷-1)", "untitled", None, 50).contains("1 Browse 2 3 4 5 6"));
    }
}
