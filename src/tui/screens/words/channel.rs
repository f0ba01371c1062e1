//! The Channel pane: what is sent, what arrives, and what the decoder makes of it.

use num_traits::Zero;
use ratatui::layout::Rect;

use super::columns::{self, Cell, Columns};
use super::decoding::{Decoded, ShownStep};
use super::transmission::{Row, Transmission, Weighed};
use super::{Trial, Words, decoding, editor, edits, lightest, prepare, trial, trial_or_explain, verdict};
use crate::algebra::Vector;
use crate::report::decoding::Digit;
use crate::tui::canvas::{Canvas, Scroll, Tone, below};
use crate::tui::context::{Context, Pane, command};
use crate::tui::keys::Move;
use crate::tui::widgets::text::{code_name, metric_name};

#[rustfmt::skip]
pub static PANE: Pane<Words> = Pane {
    title: "Channel",
    refresh,
    caption,
    draw,
    navigate,
    arrows: |_, _| ["word", "place"],
    commands: &[
        command("edit-word", "Enter", "type", "Type over the marked word, or change its symbols with the arrows", |cx| cx.update(editor::open)).when_focused().giving_way(),
        command("raise-symbol", "+ =", "raise", "Raise the marked symbol", |cx| cx.update(|words, cx| edits::step_symbol(words, cx, 1))).when_focused().giving_way(),
        command("lower-symbol", "-", "", "Lower the marked symbol", |cx| cx.update(|words, cx| edits::step_symbol(words, cx, -1))).when_focused().giving_way(),
        command("random-error", "r", "random error", "Draw a random error of a weight that you choose", |cx| cx.update(edits::ask_for_error)).giving_way(),
        command("another-error", "n", "another", "Draw another error of that weight", |cx| cx.update(edits::another_error)).giving_way(),
        command("clear-error", "c", "clear", "Take the error and the erasures away", |cx| cx.update(edits::clear_error)).giving_way(),
        command("erase-symbol", "_ Delete", "erase", "Erase the received symbol, or bring it back", |cx| cx.update(edits::switch_erasure)).when_focused().giving_way(),
        command("random-message", "R", "random message", "Draw a random message", |cx| cx.update(edits::random_message)).giving_way(),
        command("type-word", "t", "", "Type or paste the whole of the marked word in a prompt", |cx| cx.update(|words, cx| edits::ask_for_word(words, cx, ""))).when_focused().giving_way(),
        command("accept-decoded", "A", "", "Take the decoded word as the one that was sent", |cx| cx.update(edits::accept_decoded)).giving_way(),
        command("undo-word", "u", "undo", "Go back to the words before", |cx| cx.update(edits::undo)).giving_way(),
        command("next-place", "]", "next error", "Go to the next error or correction, or nonzero symbol", |cx| cx.update(|words, cx| jump(words, cx, true))).giving_way(),
        command("previous-place", "[", "", "Go to the previous error or correction, or nonzero symbol", |cx| cx.update(|words, cx| jump(words, cx, false))).giving_way(),
    ],
};

/// The border, the ruler, eight words and three lines about them.
pub const LEAST_ROWS: u16 = 14;

const SYNDROME_ROW: usize = 1 + Row::ALL.len();

fn refresh(words: &mut Words, cx: &mut Context, _: Rect) {
    if let Some(trial) = prepare(words, cx) {
        decoding::refresh(trial, cx);
        cx.find_quick_distances(Vec::new());
    }
}

fn caption(words: &Words, cx: &Context) -> String {
    let (selection, metric, style) = (cx.work.selection(), cx.work.metric(), cx.style().within(24));
    let Some(Trial { setup, .. }) = trial(words, cx) else { return code_name(selection, style) };
    let distance = cx.finding(selection, metric).map(|finding| {
        let saved = if finding.from_file { " as saved" } else { "" };
        format!(", {} {}{saved}", metric_name(metric), style.bounds(&finding.bounds.lower, &finding.bounds.upper))
    });
    let size = style.size(cx.work.base(), &setup.code_type);
    format!("{}, {size}{}", code_name(selection, style), distance.unwrap_or_default())
}

/// The place of the cursor. In a short message it stays on the last symbol.
pub fn cursor(words: &Words, trial: &Trial, cx: &Context) -> usize {
    let length = if cx.has_focus(PANE.title) { trial.sent.row(words.row).word.len() } else { trial.setup.places() };
    words.place.min(length.saturating_sub(1))
}

pub fn move_along_row(words: &mut Words, cx: &mut Context, movement: Move) {
    let row = words.row;
    if let Some(length) = prepare(words, cx).map(|trial| trial.sent.row(row).word.len()) {
        words.place = columns::moved(words, words.place, length, movement);
    }
}

fn navigate(words: &mut Words, cx: &mut Context, movement: Move) {
    match movement {
        Move::Up | Move::Down => {
            words.row = Row::ALL[movement.along_rows(words.row as usize, 1).min(Row::ALL.len() - 1)]
        }
        _ => move_along_row(words, cx, movement),
    }
}

/// Goes to the next place that is of interest in the focused pane.
fn jump(words: &mut Words, cx: &mut Context, is_forward: bool) {
    let Some(trial) = trial(words, cx) else { return };
    let (is_here, Transmission { error, arrived, .. }) = (cx.has_focus(PANE.title), &*trial.sent);
    let mut places = lightest::chosen(trial).map_or_else(Vec::new, |chosen| chosen.word.support());
    if is_here {
        let corrected = trial.decoding.best.iter().flat_map(|best| best.correction.word.support());
        places = corrected.chain(error.word.support()).chain(arrived.erasures().iter().copied()).collect();
    }
    let next = match is_forward {
        true => places.iter().filter(|&&place| place > words.place).min().or(places.iter().min()),
        false => places.iter().filter(|&&place| place < words.place).max().or(places.iter().max()),
    };
    let Some(&place) = next else { return cx.say(if is_here { "There is no error." } else { "This word is zero." }) };
    words.place = place;
    if is_here && words.row == Row::Message {
        words.row = Row::Error;
    }
}

fn plain(text: String) -> Cell {
    Cell { text, tone: Tone::Plain, is_marked: false }
}

fn erased() -> Cell {
    Cell { text: "?".to_owned(), tone: Tone::Open, is_marked: false }
}

/// The rows of the pane, and what all of them need.
struct Sheet<'a> {
    columns: Columns<'a>,
    sent: &'a Transmission,
    area: Rect,
}

impl Sheet<'_> {
    fn line(&self, canvas: &mut Canvas, y: usize, label: &str, word: &Weighed, cell: &dyn Fn(usize) -> Cell) {
        canvas.put(self.area, 2, y, label, Tone::Plain);
        self.columns.draw_weight(canvas, self.area, y, &word.weight);
        self.columns.draw_word(canvas, self.area, y, word.word.len(), cell);
    }

    fn note(&self, canvas: &mut Canvas, y: usize, label: &str, note: &str) {
        canvas.put(self.area, 2, y, label, Tone::Plain);
        self.columns.draw_note(canvas, self.area, y, note);
    }

    fn sent_cell(&self, row: Row, place: usize) -> Cell {
        let x = self.sent.row(row).word.get(place);
        let tone = || if self.sent.error.word.get(place).is_zero() { Tone::Plain } else { Tone::Open };
        match row {
            Row::Message => plain(self.columns.symbol(&x)),
            Row::Codeword => plain(self.columns.mapped(&x)),
            _ if self.sent.is_erased(place) => erased(),
            Row::Error => Cell { tone: tone(), ..plain(self.columns.sparse(&x)) },
            Row::Received => Cell { tone: tone(), ..plain(self.columns.mapped(&x)) },
        }
    }

    fn correction(&self, canvas: &mut Canvas, y: usize, correction: &Weighed) {
        let cell =
            |j| if self.sent.is_erased(j) { erased() } else { plain(self.columns.sparse(&correction.word.get(j))) };
        self.line(canvas, y, "error found", correction, &cell);
    }

    /// A symbol of a word that the decoder gives. It is marked where it is not the one that was received.
    fn decoded_cell(&self, word: &Vector, place: usize) -> Cell {
        let x = word.get(place);
        let is_marked = self.sent.is_erased(place) || x != self.sent.arrived.word().get(place);
        let tone = match (x == self.sent.codeword.word.get(place), is_marked) {
            (false, _) => Tone::Bad,
            (true, true) => Tone::Good,
            (true, false) => Tone::Plain,
        };
        Cell { text: self.columns.mapped(&x), tone, is_marked }
    }

    /// Draws the rows under the syndrome, and gives the next free one.
    fn result(&self, canvas: &mut Canvas, best: &Decoded) -> usize {
        let (y, label) = (SYNDROME_ROW + 1, if best.decoding.exact { "decoded" } else { "best so far" });
        self.correction(canvas, y, &best.correction);
        self.line(canvas, y + 1, label, &best.codeword, &|j| self.decoded_cell(&best.codeword.word, j));
        self.line(canvas, y + 2, "its message", &best.message, &|i| {
            plain(self.columns.symbol(&best.message.word.get(i)))
        });
        let Some(rival) = &best.rival else { return y + 3 };
        self.line(canvas, y + 3, "as near", rival, &|j| self.decoded_cell(&rival.word, j));
        y + 4
    }

    /// The same for a step. One that finds a digit has a syndrome of its own, over GF(p).
    fn step(&self, canvas: &mut Canvas, shown: &ShownStep) -> usize {
        let digits = |canvas: &mut Canvas, y: usize, label: &str, word: &Vector, zero: &str| {
            let text =
                |j| Some(word.get(j)).filter(|x| !x.is_zero()).map_or_else(|| zero.to_owned(), |x| x.to_string());
            canvas.put(self.area, 2, y, label, Tone::Strong);
            self.columns.draw_word(canvas, self.area, y, word.len(), &|j| plain(text(j)));
        };
        let mut y = SYNDROME_ROW + 1;
        if let Some(Digit { place, syndrome, correction }) = &shown.step.digit {
            digits(canvas, SYNDROME_ROW, &format!("syndrome {place}"), syndrome, "0");
            match correction {
                Some(correction) => digits(canvas, y, &format!("digit {place}"), correction, "·"),
                None => self.note(canvas, y, &format!("digit {place}"), "not found"),
            }
            y += 1;
        }
        self.correction(canvas, y, &shown.correction);
        let cell = |j| if self.sent.is_erased(j) { erased() } else { self.decoded_cell(&shown.corrected.word, j) };
        self.line(canvas, y + 1, "corrected", &shown.corrected, &cell);
        y + 2
    }

    fn syndrome(&self, canvas: &mut Canvas, state: &decoding::State) {
        match state.syndrome.outcome_for(&()) {
            Some(Ok(syndrome)) if syndrome.word.is_empty() => self.note(canvas, SYNDROME_ROW, "syndrome", "no checks"),
            Some(Ok(syndrome)) => {
                let cell = |i| plain(self.columns.symbol(&syndrome.word.get(i)));
                self.line(canvas, SYNDROME_ROW, "syndrome", syndrome, &cell);
            }
            Some(Err(failure)) => self.note(canvas, SYNDROME_ROW, "syndrome", &failure.0),
            None => self.note(canvas, SYNDROME_ROW, "syndrome", "…"),
        }
    }
}

fn draw(words: &Words, cx: &Context, canvas: &mut Canvas, area: Rect) {
    let Some(trial) = trial_or_explain(words, cx, canvas, area) else { return };
    let (sent, state, place) = (&*trial.sent, &trial.decoding, cursor(words, trial, cx));
    let sheet = Sheet { columns: Columns::new(words, &trial.setup, cx, area, place), sent, area };
    sheet.columns.draw_ruler(cx, canvas, area, place);
    sheet.columns.draw_arrows(canvas, area);
    if sheet.columns.is_gray() {
        canvas.put(area, 0, 0, "Gray", Tone::Key);
    }
    for (y, row) in (1..).zip(Row::ALL) {
        sheet.line(canvas, y, row.label(), sent.row(row), &|j| sheet.sent_cell(row, j));
        if row == words.row {
            canvas.spans(area, 0, y, &[("> ", Tone::Key), (row.label(), Tone::Strong)]);
        }
        if row == words.row && cx.has_focus(PANE.title) && place < sent.row(row).word.len() {
            let caret = sheet.columns.draw_cursor(canvas, area, y, place, &sheet.sent_cell(row, place).text);
            let is_typing = cx.popup().is_some_and(|popup| popup.pane() == Some(PANE.title));
            canvas.caret = (is_typing && area.intersection(canvas.frame.area).contains(caret)).then_some(caret);
        }
    }
    if state.shown_step().is_none_or(|shown| shown.step.digit.is_none()) {
        sheet.syndrome(canvas, state);
    }
    let used = match (state.shown_step(), &state.best) {
        (Some(shown), _) => sheet.step(canvas, shown),
        (None, Some(best)) => sheet.result(canvas, best),
        (None, None) => {
            for (y, label) in (SYNDROME_ROW + 1..).zip(["error found", "decoded", "its message"]) {
                sheet.note(canvas, y, label, "…");
            }
            SYNDROME_ROW + 4
        }
    };
    let air = u16::from(usize::from(area.height) > used + 3);
    verdict::of(trial, cx).draw(canvas, below(area, used as u16 + air), &Scroll::default());
}
