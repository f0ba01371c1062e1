//! The Lattice pane: walking among the ideals, and filtering them.

use std::sync::Arc;

use num_bigint::{BigInt, BigUint};
use ratatui::layout::Rect;

use super::hasse::Hasse;
use super::listing::{self, Listing};
use super::{below, diagram, explain_rows, factors, ring};
use crate::algebra::{CyclicRing, Filter, Ideal, IdealList};
use crate::notation::{Style, parse_filter};
use crate::tui::app::{App, misread};
use crate::tui::commands::Move;
use crate::tui::derived::Derived;
use crate::tui::popups::Prompt;
use crate::tui::screen::Pane;
use crate::tui::widgets::{Canvas, Field, Scroll};
use crate::worker::{Failure, Outcome};

pub static PANE: Pane = Pane { title: "Lattice", refresh, caption, draw, navigate, arrows };

/// The rows that the selection and its covers take above the list.
const COVER_ROWS: u16 = 5;

#[derive(Default)]
pub struct State {
    pub filter: Filter,
    /// Show the list even where the diagram would fit.
    pub prefers_list: bool,
    pub(super) scroll: Scroll,
    hasse: Option<(CyclicRing, Option<Hasse>)>,
    list: Derived<ListInput, Arc<IdealList>>,
    /// The page of the list around a selection, for an area.
    listing: Derived<(ListInput, Ideal, Rect), Listing>,
}

type ListInput = (CyclicRing, Filter, u32);

/// How far finite exponents are listed over the p-adic integers.
pub fn depth(ideal: &Ideal) -> u32 {
    let deepest = ideal.exponents().iter().filter_map(|m| m.finite()).max();
    deepest.filter(|_| ideal.ring().base().is_p_adic()).unwrap_or(0).max(2)
}

fn list_input(app: &App, ideal: &Ideal) -> ListInput {
    (ideal.ring().clone(), app.browse.lattice.filter.clone(), depth(ideal))
}

/// Keys may follow a change of ring before any frame does, so they call this too.
fn update_hasse(app: &mut App) {
    let (ring, kept) = (app.work.ideal().map(Ideal::ring), &mut app.browse.lattice.hasse);
    if kept.as_ref().map(|kept| &kept.0) != ring {
        *kept = ring.map(|ring| (ring.clone(), Hasse::new(ring)));
    }
}

/// The whole diagram, if that is the view.
fn hasse(app: &App) -> Option<&Hasse> {
    let state = &app.browse.lattice;
    let hasse = state.hasse.as_ref()?.1.as_ref().filter(|_| !state.prefers_list)?;
    hasse.pitch(app.pane_area(PANE.title).width.into()).map(|_| hasse)
}

fn refresh(app: &mut App, area: Rect) {
    update_hasse(app);
    let Some(ideal) = app.work.ideal().cloned() else { return };
    let (input, style) = (list_input(app, &ideal), app.style);
    app.derive(
        "ideal list",
        |app| &mut app.browse.lattice.list,
        input.clone(),
        |(ring, filter, depth), _| Ok(Arc::new(IdealList::new(ring, filter, *depth)?)),
    );
    match app.browse.lattice.list.value().filter(|_| hasse(app).is_none()).cloned() {
        Some(list) => {
            let input = (input, ideal, below(area, COVER_ROWS));
            app.derive(
                "listing",
                |app| &mut app.browse.lattice.listing,
                input,
                move |(_, ideal, area), _| Ok(Listing::new(&list, ideal, *area, style)),
            );
        }
        None => app.browse.lattice.listing.clear(),
    }
}

fn caption(app: &App) -> String {
    let (Some(ideal), state) = (app.work.ideal(), &app.browse.lattice) else { return String::new() };
    let all = ring::ideal_count(ideal.ring(), app.style);
    if state.filter == Filter::default() {
        return all;
    }
    let count = |list: &Arc<IdealList>| match list.is_complete() {
        true => app.style.count(list.count()),
        false => app.style.infinity().to_owned(),
    };
    let passing = state.list.value().map_or_else(|| "…".to_owned(), count);
    format!("{}: {passing} of {all}", app.style.filter(app.work.base(), &state.filter))
}

fn arrows(app: &App) -> [&'static str; 2] {
    ["larger, smaller", if hasse(app).is_some() { "same level" } else { "factor" }]
}

fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let Some(ideal) = app.work.ideal() else { return explain_rows(app, canvas, area) };
    if let Some(hasse) = hasse(app) {
        return diagram::draw_whole(app, canvas, area, hasse, ideal);
    }
    diagram::draw_covers(app, canvas, area, ideal);
    let (state, area) = (&app.browse.lattice, below(area, COVER_ROWS));
    if let Some(listing) = state.list.or_explain(canvas, area).and_then(|_| state.listing.or_explain(canvas, area)) {
        listing.draw(app, canvas, area);
    }
}

fn navigate(app: &mut App, movement: Move) {
    update_hasse(app);
    let Some(ideal) = app.work.ideal().cloned() else { return };
    let page = listing::page(below(app.pane_area(PANE.title), COVER_ROWS)) as i64;
    match movement {
        Move::Up | Move::Down => climb(app, &ideal, movement == Move::Up),
        Move::Left | Move::Right => {
            let steps = if movement == Move::Left { -1 } else { 1 };
            match hasse(app).and_then(|hasse| hasse.beside(&ideal, steps)).cloned() {
                Some(beside) => app.work.select_ideal(beside),
                None => factors::set_cursor(app, factors::cursor(app).saturating_add_signed(steps)),
            }
        }
        Move::PageUp => step(app, -page),
        Move::PageDown => step(app, page),
        Move::First => go_in_list(app, |_, _| BigInt::ZERO),
        Move::Last => go_in_list(app, |_, count| count.clone().into()),
    }
}

/// Follows the marked factor if it has a cover that way, so that up undoes down; else the nearest edge.
fn climb(app: &mut App, ideal: &Ideal, up: bool) {
    let cursor = factors::cursor(app);
    let can_move = |&i: &usize| {
        let m = ideal.exponents()[i];
        if up { m.finite() != Some(0) } else { m < ideal.ring().base().a() }
    };
    let cover = |i: usize| if up { factors::larger_at(ideal, i) } else { ideal.smaller_at(i) };
    let hasse = hasse(app);
    let slant = |i: usize| Some(hasse?.offset(hasse?.place(&cover(i)?)?).abs_diff(hasse?.offset(hasse?.place(ideal)?)));
    let nearest =
        (0..ideal.exponents().len()).filter(can_move).min_by_key(|&i| (i != cursor, slant(i), i.abs_diff(cursor)));
    if let Some((i, cover)) = nearest.and_then(|i| Some((i, cover(i)?))) {
        factors::set_cursor(app, i);
        app.work.select_ideal(cover);
    }
}

/// Moves along the ideals that pass the filter.
pub fn step(app: &mut App, steps: i64) {
    go_in_list(app, move |position, _| position.map_or(BigInt::ZERO, |position| BigInt::from(position) + steps));
}

/// Selects the ideal at `target(position of the selection, count)`, or at the nearer end.
fn go_in_list(app: &mut App, target: impl FnOnce(Option<BigUint>, &BigUint) -> BigInt + Send + 'static) {
    let Some(ideal) = app.work.ideal().cloned() else { return };
    let input = list_input(app, &ideal);
    let ready = app.browse.lattice.list.value_for(&input).cloned();
    app.ask(
        move || {
            let list = ready.map_or_else(|| IdealList::new(&input.0, &input.1, input.2).map(Arc::new), Ok)?;
            nearest(&list, target(list.position(&ideal), list.count()))
        },
        |app, ideal| app.work.select_ideal(ideal),
    );
}

fn nearest(list: &IdealList, index: BigInt) -> Outcome<Ideal> {
    let index = index.min(BigInt::from(list.count().clone()) - 1u32).to_biguint().unwrap_or_default();
    list.get(&index).ok_or_else(|| Failure::of("No ideal of this ring passes the filter."))
}

pub fn switch_view(app: &mut App) {
    let had_diagram = hasse(app).is_some();
    app.browse.lattice.prefers_list = had_diagram;
    if !had_diagram && hasse(app).is_none() {
        app.warn("The whole diagram does not fit here.");
    }
}

pub fn ask_for_filter(app: &mut App) {
    let (base, style) = (app.work.base().clone(), app.style);
    let size = if base.is_p_adic() {
        "rank 4, rank 3..5".to_owned()
    } else {
        format!("size {0}^4, size {0}^4..{0}^8", base.p())
    };
    let advice = format!("Any of: free, self-dual, prime, {size}.\nLeave it empty to see every ideal.");
    let field = Field::selected(&Style::new(true).filter(&base, &app.browse.lattice.filter));
    let submit = move |app: &mut App, text: String| {
        let Some(ideal) = app.work.ideal().cloned() else { return app.warn("This code is not an ideal.") };
        app.ask(
            move || {
                let filter = parse_filter(&text, ideal.ring().base()).map_err(|error| misread(&error, style))?;
                let list = IdealList::new(ideal.ring(), &filter, depth(&ideal))?;
                Ok((if filter.accepts(&ideal) { ideal } else { nearest(&list, BigInt::ZERO)? }, filter))
            },
            |app, (ideal, filter)| {
                if filter != Filter::default() && app.screen().title == super::SCREEN.title {
                    let keys = ["next-ideal", "previous-ideal"].map(|action| app.keymap.key_for(action));
                    app.say(format!("{} and {} step through the ideals that pass.", keys[0], keys[1]));
                }
                app.browse.lattice.filter = filter;
                app.work.select_ideal(ideal);
            },
        );
    };
    Prompt::new("Filter", advice, submit).with_field(field).open(app);
}
