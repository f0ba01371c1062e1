//! Words under each other, symbol under symbol: the layout that both panes share.

use std::ops::Range;

use num_bigint::BigUint;
use num_traits::Zero;
use ratatui::layout::{Position, Rect};

use super::setup::Setup;
use super::{Words, prepare};
use crate::algebra::{Base, Vector, Zq, generalized_gray_map};
use crate::notation::{Entries, Style};
use crate::tui::canvas::{Canvas, Tone, width};
use crate::tui::context::Context;
use crate::tui::keys::Move;
use crate::tui::widgets::text::metric_name;

/// For the marker of the chosen row, and a label.
const LABEL_COLUMNS: usize = 13;
/// Enough for a symbol mod 2^64. A longer one is rounded.
const MAX_SYMBOL_COLUMNS: usize = 20;
const MAX_WEIGHT_COLUMNS: usize = 8;
const MAX_GRAY_DIGITS: u32 = 32;

/// One symbol as it is shown.
pub struct Cell {
    pub text: String,
    pub tone: Tone,
    /// Whether a `*` follows it.
    pub is_marked: bool,
}

pub struct Columns<'a> {
    base: &'a Base,
    style: Style,
    is_gray: bool,
    weight_columns: usize,
    symbol_columns: usize,
    /// The places in view.
    pub shown: Range<usize>,
    places: usize,
}

/// How many digits a symbol has under the Gray map, if they can stand side by side.
fn gray_digits(ring: &Zq) -> Option<usize> {
    let digits = ring.p().checked_pow(ring.a() - 1).filter(|&digits| digits <= MAX_GRAY_DIGITS.into())?;
    (ring.p() < 10 && ring.a() > 1).then_some(digits as usize)
}

pub fn switch_gray(words: &mut Words, cx: &mut Context) {
    let Some(ring) = prepare(words, cx).map(|trial| trial.setup.ring().clone()) else { return };
    match gray_digits(&ring) {
        Some(_) => words.is_gray ^= true,
        None if ring.a() == 1 => cx.say("Over a field the Gray map changes nothing."),
        None => cx.warn("The Gray image of a symbol is too long to show here. hensel words --gray writes it."),
    }
}

pub fn switch_signs(words: &mut Words, cx: &mut Context) {
    words.is_signed ^= true;
    cx.say(if words.is_signed { "Symbols: signed." } else { "Symbols: unsigned." });
}

/// Where `movement` takes the cursor along a word of `length`.
pub fn moved(words: &Words, place: usize, length: usize, movement: Move) -> usize {
    let as_along_rows = match movement {
        Move::Left => Move::Up,
        Move::Right => Move::Down,
        other => other,
    };
    let last = length.saturating_sub(1);
    words.columns.moved(place.min(last), as_along_rows).min(last)
}

impl<'a> Columns<'a> {
    /// The view follows `cursor`.
    pub fn new(words: &Words, setup: &'a Setup, cx: &Context, area: Rect, cursor: usize) -> Self {
        let (base, ring, places) = (setup.decoder.code().base(), setup.ring(), setup.places());
        let entries = if words.is_signed { Entries::Signed } else { Entries::Unsigned };
        let style = cx.style().with_entries(entries).within(MAX_SYMBOL_COLUMNS);
        // The first of these is the longest with signs, and the second without.
        let longest =
            [ring.modulus() / 2u32 + 1u32, ring.modulus() - 1u32].map(|x| style.entry(base, &ring.reduce(&x)));
        let is_rounded = ring.modulus().bits() > 64;
        let plain = if is_rounded { MAX_SYMBOL_COLUMNS } else { width(&longest[0]).max(width(&longest[1])) };
        let gray = gray_digits(ring).filter(|_| words.is_gray);
        let symbol_columns = plain.max(gray.unwrap_or(0));
        let weight_columns = style.within(MAX_WEIGHT_COLUMNS + 1).number(&setup.greatest_weight).chars().count();
        let weight_columns = weight_columns.clamp(3, MAX_WEIGHT_COLUMNS + 1);
        let is_gray = gray.is_some();
        let mut columns = Self { base, style, is_gray, weight_columns, symbol_columns, shown: 0..0, places };
        let page = usize::from(area.width).saturating_sub(columns.start(0)) / (symbol_columns + 1);
        columns.shown = words.columns.follow(cursor, places, page.max(1));
        columns
    }

    /// The first column of the symbol at `place`.
    fn start(&self, place: usize) -> usize {
        LABEL_COLUMNS + self.weight_columns + 3 + (place - self.shown.start) * (self.symbol_columns + 1)
    }

    pub fn is_gray(&self) -> bool {
        self.is_gray
    }

    pub fn symbol(&self, x: &BigUint) -> String {
        self.style.entry(self.base, x)
    }

    /// A symbol of a word that is mostly zeros.
    pub fn sparse(&self, x: &BigUint) -> String {
        if x.is_zero() { "·".to_owned() } else { self.symbol(x) }
    }

    /// A symbol of a word that the Gray map applies to.
    pub fn mapped(&self, x: &BigUint) -> String {
        let image = self.is_gray.then(|| generalized_gray_map(&Vector::new(self.base.residues(), [x.clone()])));
        image.and_then(Result::ok).map_or_else(|| self.symbol(x), |image| image.iter().map(|d| d.to_string()).collect())
    }

    /// The name of the metric over the weights, and the positions over the symbols.
    pub fn draw_ruler(&self, cx: &Context, canvas: &mut Canvas, area: Rect, cursor: usize) {
        let heading = Rect { width: area.width.min((LABEL_COLUMNS + self.weight_columns + 1) as u16), ..area };
        canvas.put_right(heading, 0, 0, &metric_name(cx.work.metric()), Tone::Label);
        let longest = (self.shown.end - 1).to_string().len();
        let every = if longest <= self.symbol_columns {
            1
        } else if longest < 2 * self.symbol_columns + 2 {
            5
        } else {
            10
        };
        let every = if self.symbol_columns > 2 && every > 1 { 2 } else { every };
        for place in self.shown.clone().filter(|place| place % every == 0) {
            let (number, end) = (place.to_string(), self.start(place) + self.symbol_columns);
            let tone = if place == cursor { Tone::Key } else { Tone::Label };
            canvas.put(area, end.saturating_sub(number.len()), 0, &number, tone);
        }
    }

    /// Marks on the lower border of the pane around `area` that the words go on to the side.
    pub fn draw_arrows(&self, canvas: &mut Canvas, area: Rect) {
        let border = Rect { y: area.bottom(), height: area.height.min(1), ..area };
        if self.shown.start > 0 {
            canvas.put(border, self.start(self.shown.start), 0, "←", Tone::Key);
        }
        if self.shown.end < self.places {
            canvas.put_right(border, 0, 0, "→", Tone::Key);
        }
    }

    pub fn draw_weight(&self, canvas: &mut Canvas, area: Rect, y: usize, weight: &BigUint) {
        let text = self.style.within(self.weight_columns).number(weight);
        canvas.put(area, (LABEL_COLUMNS + self.weight_columns + 1).saturating_sub(width(&text)), y, &text, Tone::Label);
    }

    /// Where the note that stands in place of a word begins.
    pub fn draw_note(&self, canvas: &mut Canvas, area: Rect, y: usize, note: &str) {
        canvas.put(area, self.start(self.shown.start), y, note, Tone::Plain);
    }

    pub fn draw_word(&self, canvas: &mut Canvas, area: Rect, y: usize, length: usize, cell: &dyn Fn(usize) -> Cell) {
        for place in self.shown.start..self.shown.end.min(length) {
            let Cell { text, tone, is_marked } = cell(place);
            let x = (self.start(place) + self.symbol_columns).saturating_sub(width(&text));
            canvas.spans(area, x, y, &[(&text, tone), (if is_marked { "*" } else { "" }, tone)]);
        }
    }

    /// Puts brackets round the symbol at `place`, and gives the position of its last digit.
    pub fn draw_cursor(&self, canvas: &mut Canvas, area: Rect, y: usize, place: usize, text: &str) -> Position {
        let (start, columns) = (self.start(place.max(self.shown.start)), self.symbol_columns);
        canvas.put(area, start - 1, y, &format!("[{text:>columns$}]"), Tone::Selected);
        Position::new(area.x + (start + columns - 1) as u16, area.y + y as u16)
    }
}
