//! A value that a job computes from the state, kept with the input that it was computed from.

use std::any::Any;

use ratatui::layout::Rect;

use super::{Context, update};
use crate::tui::canvas::{Canvas, Tone};
use crate::worker::{Lane, LaneKind, Outcome};

/// The value is dropped as soon as its input changes, so a stale one cannot be drawn.
pub struct Derived<K, V> {
    input: Option<K>,
    outcome: Option<Outcome<V>>,
}

impl<K, V> Default for Derived<K, V> {
    fn default() -> Self {
        Self { input: None, outcome: None }
    }
}

impl<K: PartialEq, V> Derived<K, V> {
    pub fn value(&self) -> Option<&V> {
        self.outcome.as_ref()?.as_ref().ok()
    }

    /// The value if it is for `input`. Between two keys, the slot may lag behind the state.
    pub fn value_for(&self, input: &K) -> Option<&V> {
        self.value().filter(|_| self.input.as_ref() == Some(input))
    }

    pub fn has_failed(&self) -> bool {
        matches!(self.outcome, Some(Err(_)))
    }

    /// Forgets the value, whose input no longer exists.
    pub fn clear(&mut self) {
        *self = Self::default();
    }

    /// A job may report after its slot was cleared.
    fn fill(&mut self, input: &K, outcome: Outcome<V>) {
        if self.input.as_ref() == Some(input) {
            self.outcome = Some(outcome);
        }
    }

    /// The value, or else says in `area` why there is none.
    pub fn or_explain(&self, canvas: &mut Canvas, area: Rect) -> Option<&V> {
        match &self.outcome {
            Some(Ok(value)) => return Some(value),
            Some(Err(failure)) => canvas.notice(area, &failure.0, Tone::Open),
            None => canvas.notice(area, "computing…", Tone::Plain),
        }
        None
    }
}

impl Context {
    /// Keeps a `slot` of `state` at the value for `input`, by a job in the lane `name` if the input is new.
    /// `compute` is given the input, and a way to show a first part of the value while it works on the rest.
    pub fn derive<S: Any, K: Clone + PartialEq + Send + 'static, V: Send + 'static>(
        &mut self,
        name: &'static str,
        state: &mut S,
        slot: fn(&mut S) -> &mut Derived<K, V>,
        input: K,
        compute: impl FnOnce(&K, &dyn Fn(V)) -> Outcome<V> + Send + 'static,
    ) {
        if slot(state).input.as_ref() == Some(&input) {
            return;
        }
        *slot(state) = Derived { input: Some(input.clone()), outcome: None };
        let asked = input.clone();
        let preview = move |input: K, part: V| update(move |state, _| slot(state).fill(&input, Ok(part)));
        self.run_for(
            Lane::new(name, LaneKind::Brief),
            move |job| compute(&input, &|part| job.stream(preview(input.clone(), part))),
            move |state, _, outcome| slot(state).fill(&asked, outcome),
        );
    }
}
