//! The Lattice pane: walking among the ideals, and filtering them.

use std::sync::Arc;

use num_bigint::{BigInt, BigUint};
use ratatui::layout::Rect;

use super::covers::{self, Around, Covers};
use super::hasse::{Frame, Hasse};
use super::listing::{self, Listing};
use super::{Browse, diagram, factors, operations, walk};
use crate::algebra::{CyclicRing, Direction, Filter, Ideal, IdealList};
use crate::tui::canvas::{Canvas, Scroll, below};
use crate::tui::context::{Context, Derived, Pane, command};
use crate::tui::keys::Move;
use crate::tui::widgets::filter::nearest;
use crate::tui::widgets::go_to::{is_slow, with_label};
use crate::tui::widgets::{filter, go_to, ideal_count};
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
        command("go-to", "g", "go to", "Go to an ideal by its exponents, label or generators", go_to::by_name),
        command("family", "f", "family", "Go to a BCH, QR, Reed-Muller or other classical code", go_to::pick_family),
        command("dual", "D", "dual", "Go to the dual", operations::dual),
        command("filter", "/", "filter", "Filter by free, self-dual, prime or size", ask_for_filter),
        command("next-ideal", "n", "next", "Go to the next ideal that passes the filter", |cx| cx.update(|browse, cx| step(browse, cx, 1))),
        command("previous-ideal", "p", "previous", "Go to the previous one", |cx| cx.update(|browse, cx| step(browse, cx, -1))),
        command("next-cover", "]", "", "Where the last step had several covers, take the next", |cx| cx.update(|browse, cx| walk::to_sibling(browse, cx, true))).giving_way(),
        command("previous-cover", "[", "", "Take the cover before", |cx| cx.update(|browse, cx| walk::to_sibling(browse, cx, false))).giving_way(),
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
    scroll: Scroll,
    hasse: Derived<Frame, Option<Arc<Hasse>>>,
    covers: Derived<Around, Covers>,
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

/// What the whole diagram would be made for, unless the list is wanted or the ring is plainly too large.
fn frame(browse: &Browse, cx: &Context) -> Option<Frame> {
    let (ring, width) = (cx.work.ideal()?.ring().clone(), cx.pane_area(PANE.title).width.into());
    let frame = Frame { ring, filter: cx.filter.clone(), width };
    (!browse.lattice.prefers_list && frame.may_have_diagram()).then_some(frame)
}

/// The whole diagram, if that is the view.
fn hasse<'a>(browse: &'a Browse, cx: &Context) -> Option<&'a Hasse> {
    browse.lattice.hasse.value_for(&frame(browse, cx)?)?.as_deref()
}

/// The same for a key, which may follow a change of ring before the diagram is made.
fn hasse_on_demand(browse: &Browse, cx: &Context) -> impl FnOnce() -> Option<Arc<Hasse>> + Send + use<> {
    let frame = frame(browse, cx);
    let ready = frame.as_ref().and_then(|frame| browse.lattice.hasse.value_for(frame)).cloned();
    move || ready.unwrap_or_else(|| Hasse::new(&frame?).map(Arc::new))
}

/// The ideals that have a place for their distance on the screen, those near the selection first.
pub fn ideals_in_view(browse: &Browse, cx: &Context) -> Vec<Ideal> {
    let (area, state) = (cx.pane_area(PANE.title), &browse.lattice);
    let Some(selected) = cx.work.ideal().filter(|_| !area.is_empty()) else { return Vec::new() };
    let ideals: Vec<&Ideal> = match hasse(browse, cx) {
        Some(hasse) => diagram::ideals_in_view(hasse, selected, area),
        None => {
            let covers = state.covers.value().into_iter().flat_map(Covers::ideals);
            covers.chain(state.listing.value().into_iter().flat_map(Listing::ideals)).collect()
        }
    };
    ideals.into_iter().cloned().collect()
}

fn refresh(browse: &mut Browse, cx: &mut Context, area: Rect) {
    refresh_view(browse, cx, area);
    cx.find_quick_distances(ideals_in_view(browse, cx));
}

fn refresh_view(browse: &mut Browse, cx: &mut Context, area: Rect) {
    let Some(ideal) = cx.work.ideal().cloned() else { return };
    let (input, style, is_slow) = (list_input(cx, &ideal), cx.style(), is_slow(ideal.ring()));
    // The ring keeps what counting finds, so the jobs that need it wait for that one.
    let is_counted = ideal_count::refresh(cx, ideal.ring());
    match frame(browse, cx).filter(|_| is_counted) {
        Some(frame) => {
            let make = |frame| Ok(Hasse::new(&frame).map(Arc::new));
            browse.lattice.hasse.refresh_in_job_if(is_slow, cx, "diagram", frame, make);
        }
        None => browse.lattice.hasse.clear(),
    }
    match is_counted {
        true => browse.lattice.list.refresh(cx, "ideal list", input.clone(), |input| input.list()),
        false => browse.lattice.list.clear(),
    }
    if hasse(browse, cx).is_some() {
        return browse.lattice.listing.clear();
    }
    let around =
        Around { ideal: ideal.clone(), marked: factors::cursor(browse, cx), style, columns: area.width.into() };
    let state = &mut browse.lattice;
    state.covers.refresh_in_job_if(is_slow, cx, "covers", around, |around| Ok(around.covers()));
    let Some(list) = state.list.value().cloned() else { return state.listing.clear() };
    let input = (input, ideal, below(area, COVER_ROWS));
    state.listing.refresh(cx, "listing", input, move |(_, ideal, area)| Ok(Listing::new(&list, &ideal, area, style)));
}

fn caption(browse: &Browse, cx: &Context) -> String {
    let (Some(ideal), state) = (cx.work.ideal(), &browse.lattice) else { return String::new() };
    let all = ideal_count::in_brief(cx, ideal.ring());
    if cx.filter == Filter::default() {
        return all;
    }
    let count = |list: &Arc<IdealList>| match list.is_complete() {
        true => cx.style().count(list.count()),
        false => cx.style().infinity().to_owned(),
    };
    let passing = state.list.value().map_or_else(|| if state.list.has_failed() { "?" } else { "…" }.to_owned(), count);
    format!("{}: {passing} of {all}", cx.style().filter(cx.work.base(), &cx.filter))
}

/// Whether the arrows to the side choose among covers, since there is no other factor to mark.
fn has_one_branching_component(ring: &CyclicRing) -> bool {
    ring.factors().len() == 1 && !ring.has_exponents()
}

fn arrows(browse: &Browse, cx: &Context) -> [&'static str; 2] {
    let sideways = match cx.work.ideal() {
        _ if hasse(browse, cx).is_some() => "same level",
        Some(ideal) if has_one_branching_component(ideal.ring()) => "other cover",
        _ => "factor",
    };
    ["larger, smaller", sideways]
}

fn draw(browse: &Browse, cx: &Context, canvas: &mut Canvas, area: Rect) {
    let state = &browse.lattice;
    let Some(ideal) = cx.work.ideal() else { return };
    if frame(browse, cx).is_some() {
        match state.hasse.or_explain(canvas, area) {
            Some(Some(hasse)) => return diagram::draw_whole(cx, canvas, area, hasse, ideal, &state.scroll),
            Some(None) => {}
            None => return,
        }
    }
    if let Some(covers) = state.covers.value() {
        covers.draw(cx, canvas, area, factors::cursor(browse, cx));
    }
    covers::draw_selection(cx, canvas, area, ideal);
    let area = below(area, COVER_ROWS);
    if state.list.has_failed() {
        state.list.or_explain(canvas, below(area, 1));
    } else if let Some(listing) = state.listing.or_explain(canvas, area) {
        listing.draw(cx, canvas, area);
    }
}

fn navigate(browse: &mut Browse, cx: &mut Context, movement: Move) {
    let page = listing::page(below(cx.pane_area(PANE.title), COVER_ROWS)) as i64;
    match movement {
        Move::Up => walk::step(browse, cx, Direction::Larger, hasse_on_demand(browse, cx)),
        Move::Down => walk::step(browse, cx, Direction::Smaller, hasse_on_demand(browse, cx)),
        Move::Left => go_sideways(browse, cx, -1),
        Move::Right => go_sideways(browse, cx, 1),
        Move::PageUp => step(browse, cx, -page),
        Move::PageDown => step(browse, cx, page),
        Move::First => go_in_list(browse, cx, |_, _| BigInt::ZERO),
        Move::Last => go_in_list(browse, cx, |_, count| count.clone().into()),
    }
}

fn go_sideways(browse: &mut Browse, cx: &mut Context, steps: isize) {
    let (Some(ideal), diagram) = (cx.work.ideal().cloned(), hasse_on_demand(browse, cx)) else { return };
    let (is_slow, chooses_covers) = (is_slow(ideal.ring()), has_one_branching_component(ideal.ring()));
    let find = move || Ok(diagram().and_then(|hasse| hasse.beside(&ideal, steps).cloned()));
    cx.ask_if(is_slow, find, move |browse: &mut Browse, cx, beside| match beside {
        Some(beside) => cx.work.select_ideal(beside),
        None if chooses_covers => walk::to_sibling(browse, cx, steps > 0),
        None => browse.factors.mark(factors::cursor(browse, cx).saturating_add_signed(steps)),
    });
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
        nearest(&list, target(list.position(&ideal), list.count())).map(with_label)
    };
    cx.ask(find, |cx, ideal| cx.work.select_ideal(ideal));
}

fn switch_view(browse: &mut Browse, cx: &mut Context) {
    let preferred_list = std::mem::take(&mut browse.lattice.prefers_list);
    let (is_slow, diagram) = (cx.work.ideal().is_some_and(|ideal| is_slow(ideal.ring())), hasse_on_demand(browse, cx));
    cx.ask_if(
        is_slow,
        || Ok(diagram().is_some()),
        move |browse: &mut Browse, cx, fits| match fits {
            true => browse.lattice.prefers_list = !preferred_list,
            false => cx.warn("The whole diagram does not fit here."),
        },
    );
}

fn ask_for_filter(cx: &mut Context) {
    filter::ask(cx, |cx| {
        if cx.filter != Filter::default() {
            let [next, previous] = ["next-ideal", "previous-ideal"].map(|action| cx.key_for(action));
            cx.say(format!("{next} and {previous} step through the ideals that pass."));
        }
    });
}
