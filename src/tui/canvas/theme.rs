//! Styles by meaning, and the last pass that keeps a frame within what the terminal can show.

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Style};

use crate::store::Theme;

/// What a piece of text is, as far as its look goes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tone {
    #[default]
    Plain,
    Strong,
    Label,
    Key,
    Selected,
    Good,
    Open,
    Bad,
    Larger,
    Smaller,
}

impl Tone {
    /// The terminal's own colours with a few named accents, or no colour at all.
    pub fn style(self, theme: Theme) -> Style {
        let plain = Style::new();
        let accent = |dark, light, mono| match theme {
            Theme::Dark => plain.fg(dark),
            Theme::Light => plain.fg(light),
            Theme::Mono => mono,
        };
        match self {
            Self::Plain => plain,
            Self::Strong => plain.bold(),
            Self::Selected => plain.reversed(),
            Self::Label => accent(Color::Cyan, Color::Blue, plain),
            Self::Key => accent(Color::Cyan, Color::Blue, plain).bold(),
            Self::Good => accent(Color::Green, Color::Green, plain).bold(),
            Self::Open => accent(Color::Yellow, Color::Magenta, plain).bold(),
            Self::Bad => accent(Color::Red, Color::Red, plain).bold(),
            Self::Larger => accent(Color::Green, Color::Green, plain.bold()),
            Self::Smaller => accent(Color::Yellow, Color::Magenta, plain.underlined()),
        }
    }
}

/// Replaces each symbol outside ASCII by one inside. Mathematics is written in ASCII beforehand,
/// where its width may differ; this catches the lines, the arrows and users' own text.
pub fn restrict_to_ascii(frame: &mut Buffer) {
    for cell in frame.content.iter_mut().filter(|cell| !cell.symbol().is_ascii()) {
        cell.set_char(match cell.symbol().chars().next().unwrap_or(' ') {
            '─' | '–' => '-',
            '━' => '=',
            '│' | '┃' => '|',
            '\u{2500}'..='\u{257f}' => '+',
            '█' => '#',
            '·' | '░' => '.',
            '…' => '~',
            '¶' => '$',
            '↑' => '^',
            '↓' => 'v',
            '←' => '<',
            '→' => '>',
            '×' => 'x',
            base if base.is_ascii() => base,
            _ => '?',
        });
    }
}
