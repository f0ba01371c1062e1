//! The Lattice pane: walking among the ideals, and filtering them.

use std::sync::Arc;

use num_bigint::{BigInt, BigUint};
use ratatui::layout::Rect;

use super::hasse::Hasse;
use super::listing::{self, Listing};
use super::{Browse, diagram, factors, operations};
use crate::algebra::{CyclicRing, Direction, Filter, Ideal, IdealList};
use crate::tui::canvas::{Canvas, Scroll, below};
use crate::tui::context::{Context, Derived, Pane, command};
use crate::tui::keys::Move;
use crate::tui::widgets::filter::nearest;
use crate::tui::widgets::text::explain_rows;
use crate::tui::widgets::{filter, go_to, ring};
use crate::worker::Outcome;

#[rustfmt::skip]
pub static PANE: Pane<Browse> = Pane {
    title: "Lattice",
    refresh,
    caption,
    draw,
    navigate,
    arrows,
    commands: &[
        command("go-to", "g", "go to", "Go to an ideal by its exponents or generators", go_to::by_name),
        command("family", "f", "family", "Go to a BCH, QR, Reed-Muller or other classical code", go_to::pick_family),
        command("dual", "D", "dual", "Go to the dual", operations::dual),
        command("filter", "/", "filter", "Filter by free, self-dual, prime or size", ask_for_filter),
        command("next-ideal", "n", "next", "Go to the next ideal that passes the filter", |cx| cx.update(|browse, cx| step(browse, cx, 1))),
        command("previous-ideal", "p", "previous", "Go to the previous one", |cx| cx.update(|browse, cx| step(browse, cx, -1))),
        command("undo", "u", "undo", "Go back to the code selected before", operations::undo),
        command("lattice-view", "v", "view", "Switch between the diagram and the list", |cx| cx.update(switch_view)).when_focused(),
    ],
};

/// The rows that the selection and its covers take above the list.
const COVER_ROWS: u16 = 5;

#[derive(Default)]
pub struct State {
    /// Show the list even where the diagram would fit.
    prefers_list: bool,
    pub(super) scroll: Scroll,
    hasse: Option<(CyclicRing, Option<Hasse>)>,
    list: Derived<ListInput, Arc<IdealList>>,
    /// The page of the list around a selection, for an area.
    listing: Derived<(ListInput, Ideal, Rect), Listing>,
}

/// The ideals of a ring that pass a filter, down to a depth.
#[derive(Clone, PartialEq)]
struct ListInput {
    ring: CyclicRing,
    filter: Filter,
    depth: u32,
}

impl ListInput {
    fn list(&self) -> Outcome<Arc<IdealList>> {
        Ok(Arc::new(IdealList::new(&self.ring, &self.filter, self.depth)?))
    }
}

fn list_input(cx: &Context, ideal: &Ideal) -> ListInput {
    ListInput { ring: ideal.ring().clone(), filter: cx.filter.clone(), depth: ideal.listing_depth() }
}

/// Keys may follow a change of ring before any frame does, so they call this too.
fn update_hasse(browse: &mut Browse, cx: &Context) {
    let (ring, kept) = (cx.work.ideal().map(Ideal::ring), &mut browse.lattice.hasse);
    if kept.as_ref().map(|kept| &kept.0) != ring {
        *kept = ring.map(|ring| (ring.clone(), Hasse::new(ring)));
    }
}

/// The whole diagram, if that is the view.
fn hasse<'a>(browse: &'a Browse, cx: &Context) -> Option<&'a Hasse> {
    let state = &browse.lattice;
    let hasse = state.hasse.as_ref()?.1.as_ref().filter(|_| !state.prefers_list)?;
    hasse.pitch(cx.pane_area(PANE.title).width.into()).map(|_| hasse)
}

fn refresh(browse: &mut Browse, cx: &mut Context, area: Rect) {
    update_hasse(browse, cx);
    let Some(ideal) = cx.work.ideal().cloned() else { return };
    let (input, style) = (list_input(cx, &ideal), cx.style());
    browse.lattice.list.refresh(cx, "ideal list", input.clone(), |input| input.list());
    let Some(list) = browse.lattice.list.value().filter(|_| hasse(browse, cx).is_none()).cloned() else {
        return browse.lattice.listing.clear();
    };
    let input = (input, ideal, below(area, COVER_ROWS));
    browse
        .lattice
        .listing
        .refresh(cx, "listing", input, move |(_, ideal, area)| Ok(Listing::new(&list, &ideal, area, style)));
}

fn caption(browse: &Browse, cx: &Context) -> String {
    let (Some(ideal), state) = (cx.work.ideal(), &browse.lattice) else { return String::new() };
    let all = ring::ideal_count(ideal.ring(), cx.style());
    if cx.filter == Filter::default() {
        return all;
    }
    let count = |list: &Arc<IdealList>| match list.is_complete() {
        true => cx.style().count(list.count()),
        false => cx.style().infinity().to_owned(),
    };
    let passing = state.list.value().map_or_else(|| "…".to_owned(), count);
    format!("{}: {passing} of {all}", cx.style().filter(cx.work.base(), &cx.filter))
}

fn arrows(browse: &Browse, cx: &Context) -> [&'static str; 2] {
    ["larger, smaller", if hasse(browse, cx).is_some() { "same level" } else { "factor" }]
}

fn draw(browse: &Browse, cx: &Context, canvas: &mut Canvas, area: Rect) {
    let Some(ideal) = cx.work.ideal() else { return explain_rows(cx, canvas, area) };
    if let Some(hasse) = hasse(browse, cx) {
        return diagram::draw_whole(browse, cx, canvas, area, hasse, ideal);
    }
    diagram::draw_covers(browse, cx, canvas, area, ideal);
    let (state, area) = (&browse.lattice, below(area, COVER_ROWS));
    if let Some(listing) = state.list.or_explain(canvas, area).and_then(|_| state.listing.or_explain(canvas, area)) {
        listing.draw(cx, canvas, area);
    }
}

fn navigate(browse: &mut Browse, cx: &mut Context, movement: Move) {
    update_hasse(browse, cx);
    let Some(ideal) = cx.work.ideal().cloned() else { return };
    let page = listing::page(below(cx.pane_area(PANE.title), COVER_ROWS)) as i64;
    match movement {
        Move::Up => walk(browse, cx, &ideal, Direction::Larger),
        Move::Down => walk(browse, cx, &ideal, Direction::Smaller),
        Move::Left | Move::Right => {
            let steps = if movement == Move::Left { -1 } else { 1 };
            match hasse(browse, cx).and_then(|hasse| hasse.beside(&ideal, steps)).cloned() {
                Some(beside) => cx.work.select_ideal(beside),
                None => browse.factors.mark(factors::cursor(browse, cx).saturating_add_signed(steps)),
            }
        }
        Move::PageUp => step(browse, cx, -page),
        Move::PageDown => step(browse, cx, page),
        Move::First => go_in_list(browse, cx, |_, _| BigInt::ZERO),
        Move::Last => go_in_list(browse, cx, |_, count| count.clone().into()),
    }
}

/// Steps in the marked component if it can, so that up undoes down; else along the nearest edge.
fn walk(browse: &mut Browse, cx: &mut Context, ideal: &Ideal, direction: Direction) {
    let (marked, hasse) = (factors::cursor(browse, cx), hasse(browse, cx));
    let nearest = ideal.steps(direction).min_by_key(|step| {
        let slant = hasse.and_then(|hasse| hasse.slant(ideal, &ideal.after(step)));
        (step.component != marked, slant, step.component.abs_diff(marked))
    });
    if let Some(step) = nearest {
        browse.factors.mark(step.component);
        cx.work.select_ideal(ideal.after(&step));
    }
}

/// Moves along the ideals that pass the filter.
fn step(browse: &mut Browse, cx: &mut Context, steps: i64) {
    go_in_list(browse, cx, move |position, _| position.map_or(BigInt::ZERO, |position| BigInt::from(position) + steps));
}

/// Selects the ideal at `target(position of the selection, count)`, or at the nearer end.
fn go_in_list(
    browse: &mut Browse,
    cx: &mut Context,
    target: impl FnOnce(Option<BigUint>, &BigUint) -> BigInt + Send + 'static,
) {
    let Some(ideal) = cx.work.ideal().cloned() else { return };
    let input = list_input(cx, &ideal);
    let ready = browse.lattice.list.value_for(&input).cloned();
    let find = move || {
        let list = ready.map_or_else(|| input.list(), Ok)?;
        nearest(&list, target(list.position(&ideal), list.count()))
    };
    cx.ask(find, |cx, ideal| cx.work.select_ideal(ideal));
}

fn switch_view(browse: &mut Browse, cx: &mut Context) {
    let had_diagram = hasse(browse, cx).is_some();
    browse.lattice.prefers_list = had_diagram;
    if !had_diagram && hasse(browse, cx).is_none() {
        cx.warn("The whole diagram does not fit here.");
    }
}

fn ask_for_filter(cx: &mut Context) {
    filter::ask(cx, |cx| {
        if cx.filter != Filter::default() {
            let [next, previous] = ["next-ideal", "previous-ideal"].map(|action| cx.key_for(action));
            cx.say(format!("{next} and {previous} step through the ideals that pass."));
        }
    });
}
