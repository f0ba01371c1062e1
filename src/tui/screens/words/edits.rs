//! The commands that change the words.

use std::sync::Arc;

use fastrand::Rng;
use num_bigint::BigUint;

use super::noise::random_error;
use super::setup::{self, Spelled};
use super::transmission::{Row, Transmission};
use super::{Words, decoding, prepare, trial};
use crate::algebra::decode::Decoder;
use crate::algebra::{Metric, Vector};
use crate::notation::parse_natural;
use crate::tui::context::{Context, REQUEST};
use crate::tui::widgets::{Field, Prompt};
use crate::worker::{Failure, Outcome};

const UNDO_STEPS: usize = 50;

/// Makes new words of the present ones. Success closes the prompt that asked; a refusal leaves all as it was.
pub fn change(
    words: &mut Words,
    cx: &mut Context,
    edit: impl FnOnce(&Transmission, &Decoder) -> Outcome<Transmission> + Send + 'static,
) {
    let Some(trial) = prepare(words, cx) else { return cx.warn("There are no words to change.") };
    let (setup, sent) = (Arc::clone(&trial.setup), Arc::clone(&trial.sent));
    let is_from_prompt = cx.popup_mut::<Prompt>().is_some();
    let work = move || {
        let next = edit(&sent, &setup.decoder)?;
        Ok((Spelled::of(&next, &setup.code), Arc::new(next), setup))
    };
    let done = move |words: &mut Words, cx: &mut Context, outcome: Outcome<_>| match outcome {
        Ok((spelled, next, setup)) => {
            if is_from_prompt {
                cx.close_popup();
            }
            if let Some(trial) = words.trial.as_mut().filter(|trial| Arc::ptr_eq(&trial.setup, &setup)) {
                if trial.history.len() == UNDO_STEPS {
                    trial.history.remove(0);
                }
                trial.history.push(std::mem::replace(&mut trial.sent, next));
                decoding::start_over(trial, cx);
                words.spelled = Some(spelled);
                words.is_spelled_selected = setup.code == *cx.work.selection();
            }
        }
        Err(failure) => cx.warn(failure),
    };
    if setup::is_slow(cx.work.plain()) { cx.run_for(REQUEST, |_| work(), done) } else { done(words, cx, work()) }
}

/// Changes the symbol under the cursor, given its row and its place.
pub fn change_symbol(
    words: &mut Words,
    cx: &mut Context,
    edit: impl FnOnce(&Transmission, &Decoder, Row, usize) -> Outcome<Transmission> + Send + 'static,
) {
    let (row, place) = (words.row, words.place);
    change(words, cx, move |sent, decoder| match sent.row(row).word.len().checked_sub(1) {
        Some(last) => edit(sent, decoder, row, place.min(last)),
        None => Err(Failure::of("The zero code has only the empty message.")),
    });
}

pub fn step_symbol(words: &mut Words, cx: &mut Context, step: i8) {
    change_symbol(words, cx, move |sent, decoder, row, place| sent.with_next_symbol(decoder, row, place, step));
}

/// On any row it is the received symbol that is lost.
pub fn switch_erasure(words: &mut Words, cx: &mut Context) {
    if !words.row.has_erasures() {
        words.row = Row::Received;
    }
    change_symbol(words, cx, |sent, decoder, _, place| sent.with_erasure_switched(decoder, place));
}

pub fn read(words: &mut Words, cx: &mut Context, row: Row, text: String) {
    let style = cx.style();
    change(words, cx, move |sent, decoder| sent.with_text(decoder, row, &text, style));
}

/// Opens a prompt for the whole of the marked row, in which `start` is typed already.
pub fn ask_for_word(words: &mut Words, cx: &mut Context, start: &str) {
    let row = words.row;
    let Some(length) = prepare(words, cx).map(|trial| trial.sent.row(row).word.len()) else { return };
    let erasures = if row.has_erasures() { "; ? is an erasure" } else { "" };
    let advice = format!("Type or paste its {length} symbols, position 0 first{erasures}.");
    let submit = move |cx: &mut Context, text| cx.update(move |words, cx| read(words, cx, row, text));
    Prompt::new(format!("The {}", row.name()), advice, submit).with_field(Field::new(start)).open(cx);
}

pub fn random_message(words: &mut Words, cx: &mut Context) {
    change(words, cx, |sent, decoder| {
        let message = Vector::random(sent.codeword.word.ring(), decoder.message_length(), &mut Rng::new());
        sent.with_word(decoder, Row::Message, &message.into())
    });
}

pub fn clear_error(words: &mut Words, cx: &mut Context) {
    change(words, cx, |sent, decoder| {
        let zero = Vector::zero(sent.error.word.ring(), sent.error.word.len());
        sent.with_word(decoder, Row::Error, &zero.into())
    });
}

/// The greatest weight of an error that is always corrected, as far as the distance is proved.
fn correctable(cx: &Context) -> Option<BigUint> {
    let finding = cx.finding(cx.work.selection(), cx.work.metric()).filter(|finding| !finding.from_file)?;
    // The Euclidean weight is the square of a length, and half the length is a quarter of the weight.
    let share = if cx.work.metric() == Metric::Euclidean { 4u32 } else { 2 };
    Some((&finding.bounds.lower - 1u32) / share)
}

/// Unless the user has chosen one: what is always corrected, and at least that of one symbol.
fn error_weight(words: &Words, cx: &Context) -> BigUint {
    let least = cx.work.metric().symbol_weight(cx.work.base().residues(), &BigUint::ONE);
    let usual = || (correctable(cx).unwrap_or_default() / &least * &least).max(least.clone());
    words.error_weight.clone().unwrap_or_else(usual)
}

/// The erasures stay, and the error falls on the other places.
fn disturb(words: &mut Words, cx: &mut Context, weight: BigUint) {
    change(words, cx, move |sent, decoder| {
        let (ring, length, metric) = (sent.error.word.ring(), sent.error.word.len(), decoder.metric());
        let places = (0..length).filter(|&j| !sent.is_erased(j)).collect();
        let error = random_error(ring, length, places, metric, &weight, &mut Rng::new())
            .ok_or_else(|| Failure(format!("Found no error of {metric} weight {weight} that fits this word.")))?;
        sent.with_word(decoder, Row::Error, &sent.erasing(error)?)
    });
}

pub fn another_error(words: &mut Words, cx: &mut Context) {
    let weight = error_weight(words, cx);
    disturb(words, cx, weight);
}

pub fn ask_for_error(words: &mut Words, cx: &mut Context) {
    if prepare(words, cx).is_none() {
        return;
    }
    let promise = correctable(cx).filter(|weight| *weight > BigUint::ZERO).map(|weight| {
        format!(" With no erasures, after any error up to weight {weight} the sent word is the only nearest one.")
    });
    let (metric, again) = (cx.work.metric(), cx.key_for("another-error"));
    let advice = format!("Its {metric} weight; {again} then draws another.{}", promise.unwrap_or_default());
    let submit = |cx: &mut Context, text: String| match parse_natural(&text) {
        Ok(weight) => cx.update(move |words: &mut Words, cx| {
            words.error_weight = Some(weight.clone());
            disturb(words, cx, weight);
        }),
        Err(refusal) => cx.warn(refusal),
    };
    let field = Field::selected(&error_weight(words, cx).to_string());
    Prompt::new("A random error", advice, submit).with_field(field).open(cx);
}

/// Takes the decoded word for the one that was sent, so that the error is its correction.
pub fn accept_decoded(words: &mut Words, cx: &mut Context) {
    let Some(decoded) = trial(words, cx).and_then(|trial| trial.decoding.best.as_ref()) else {
        return cx.warn("There is no decoded word yet.");
    };
    let message = decoded.message.word.clone();
    change(words, cx, move |sent, decoder| {
        sent.with_word(decoder, Row::Message, &message.into())?.with_word(decoder, Row::Received, &sent.arrived)
    });
}

pub fn undo(words: &mut Words, cx: &mut Context) {
    let Some(trial) = prepare(words, cx) else { return };
    let Some(earlier) = trial.history.pop() else { return cx.say("These are the first words of this code.") };
    trial.sent = earlier;
    decoding::start_over(trial, cx);
    words.spelled = Some(Spelled::of(&trial.sent, &trial.setup.code));
}
