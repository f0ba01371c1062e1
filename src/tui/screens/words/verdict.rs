//! The lines under the words: what is proved of the decoded word, or what a step did.

use super::Trial;
use super::decoding::Decoded;
use crate::tui::canvas::{Document, Tone};
use crate::tui::context::Context;

pub fn of(trial: &Trial, cx: &Context) -> Document {
    let (state, run) = (&trial.decoding, cx.key_for("decoding-run"));
    let Some(best) = &state.best else {
        return match &state.failure {
            Some(failure) => Document::of(&failure.0, Tone::Bad),
            None if state.is_searching() => Document::of("Decoding…", Tone::Plain),
            None => Document::of(format!("The decoder has no codeword yet; {run} goes on."), Tone::Open),
        };
    };
    if let Some((index, shown)) = state.step.zip(state.shown_step()) {
        let (number, count) = (index + 1, best.steps.len());
        return Document::of(format!("Step {number} of {count}. {}", shown.step.account), Tone::Plain);
    }
    let (claim, tone) = claim(best, cx);
    let mut page = Document::of(claim, tone);
    let sent = &trial.sent.codeword.word;
    let outcome = match &best.rival {
        _ if best.codeword.word == *sent => "It is the one that was sent",
        Some(rival) if rival.word == *sent => "The other is the one that was sent",
        _ => "It is not the one that was sent",
    };
    let is_settled = best.decoding.is_settled();
    let outlook = match &state.failure {
        _ if is_settled && best.codeword.word == *trial.sent.arrived.word() => ".".to_owned(),
        _ if is_settled => "; * marks the corrected places.".to_owned(),
        _ if state.is_searching() => format!(". Searching; {run} stops, and shows the best found."),
        Some(failure) => format!(". The search failed: {failure}."),
        None if best.decoding.is_nearest_by_hamming => {
            format!(". In the Hamming metric it is proved to be the only nearest. {run} searches without a limit.")
        }
        None => format!(". Left open: {}. {run} searches without a limit.", best.reason),
    };
    page.paragraph(format!("{outcome}{outlook}"), Tone::Plain);
    if is_settled && best.rival.is_none() {
        page.paragraph(format!("Proof: {}.", best.reason), Tone::Plain);
    }
    page
}

fn claim(Decoded { decoding, .. }: &Decoded, cx: &Context) -> (String, Tone) {
    let (metric, style) = (cx.work.metric(), cx.style().within(10));
    let distance = format!("at {metric} distance {}", style.number(&decoding.distance));
    match (decoding.exact, decoding.unique) {
        (true, Some(true)) => (format!("Proved: the only nearest codeword, {distance}."), Tone::Good),
        (true, Some(false)) => (format!("A tie: no codeword is nearer, but another is also {distance}."), Tone::Open),
        (true, None) => (format!("Proved nearest, {distance}; another may be as near."), Tone::Open),
        (false, _) => (format!("Only the best so far, {distance}: not proved nearest."), Tone::Open),
    }
}
