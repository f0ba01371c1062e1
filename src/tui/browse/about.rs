//! More about the selected code and its ring: a menu of reports.

use itertools::Itertools;

use super::bookmarks::code_name;
use super::jump::{self, pick_family, selected};
use crate::algebra::distance::Search;
use crate::algebra::{ConstructionA, CyclicRing, Metric, Poly};
use crate::notation::{Style, parse_monomial, read_polynomial};
use crate::report::automorphisms::{self, Tested};
use crate::report::galois::{self, Component, DEFAULT_DIGITS};
use crate::report::{Page, gray, point_lattice, weights};
use crate::tui::app::{App, misread};
use crate::tui::popups::{Picker, Prompt, Reader, ReportView};
use crate::tui::widgets::Field;

/// The most columns that one value of a report takes.
const VALUE_COLUMNS: usize = 4000;

type Item = (&'static str, &'static str, fn(&mut App));

const MENU: [Item; 8] = [
    ("Weights", "How many words have each weight in the metric", show_weights),
    ("Automorphisms", "The paper's generators, and the full group", show_automorphisms),
    ("Test maps", "Whether monomial maps preserve the code", test_maps),
    ("Gray image", "The binary code of a code over Z/4", show_gray_image),
    ("Construction A", "The point lattice and its minimal vectors", show_point_lattice),
    ("Galois rings", "R as their product, with Teichmuller sets", |app| show_galois_rings(app, None)),
    ("An element of R", "Its components, digits, Frobenius and inverse", ask_for_element),
    ("Families", "Go to a BCH, QR, Reed-Muller or other classical code", pick_family),
];

pub fn menu(app: &mut App) {
    let items = MENU.map(|(name, description, _)| (name.to_owned(), description.to_owned()));
    app.open(Picker::new(title(app, "More about"), items, |app, index| MENU[index].2(app)));
}

fn title(app: &App, start: &str) -> String {
    format!("{start} {}", code_name(app.work.selection(), app.style))
}

fn style(app: &App) -> Style {
    app.style.within(VALUE_COLUMNS)
}

pub fn show_weights(app: &mut App) {
    let (selection, metric, style, threads) =
        (app.work.selection().clone(), app.work.metric(), style(app), app.threads);
    let columns = Reader::columns(app.area).saturating_sub(4);
    ReportView::open(app, title(app, "Weights of"), move |writer| {
        let progress = |share: f64| writer.preview(&Page::default(), &format!("Counting words, {:.0}%", 100.0 * share));
        let distribution = selection.code()?.weight_distribution(metric, threads, writer.0.control(), progress)?;
        Ok(weights::page(&distribution, metric, columns, style))
    });
}

fn show_automorphisms(app: &mut App) {
    let (selection, style) = (app.work.selection().clone(), style(app));
    ReportView::open(app, title(app, "Automorphisms of"), move |writer| {
        let code = selection.code()?;
        let page = automorphisms::of_the_paper(&code, &Tested::of_the_paper(&code)?, style);
        writer.preview(&page, "Searching for the full group");
        Ok(page.and(automorphisms::full_group(&code, &code.automorphism_group(), style)))
    });
}

fn test_maps(app: &mut App) {
    let advice = "Cycles of coordinates, then factors: (0 inf)(1 6) negate 0 1 times 3 at 2.\n\
                  Put ; between several maps for the order of their group.";
    let submit = |app: &mut App, text: String| {
        let (selection, style) = (app.work.selection().clone(), style(app));
        let read = move || {
            let code = selection.code()?;
            let maps = text.split(';').map(|text| parse_monomial(text, &code).map_err(|error| misread(&error, style)));
            Ok((maps.try_collect()?, code))
        };
        app.ask(read, move |app, (maps, code)| {
            let test = move || Ok(automorphisms::given(&code, &Tested::new(&code, maps)?, style));
            ReportView::open(app, title(app, "Maps on"), |_| test());
        });
    };
    Prompt::new(title(app, "Test maps on"), advice, submit).open(app);
}

fn show_gray_image(app: &mut App) {
    let (selection, style, threads) = (app.work.selection().clone(), style(app), app.threads);
    let proved = app.work.finding(&selection, Metric::Lee).filter(|finding| !finding.from_file);
    let known = proved.and_then(|finding| finding.bounds.exact().cloned());
    ReportView::open(app, title(app, "Gray image of"), move |writer| {
        let code = selection.code()?;
        let (image, mut distance) = (code.gray_image()?, known);
        if distance.is_none() {
            writer.preview(&gray::page(&code, &image, None, style)?, "Searching for the Lee distance");
            let last = Search::new(&code, Metric::Lee).threads(threads).run(writer.0.control(), |_| {})?;
            distance = last.and_then(|last| last.bounds.exact().cloned());
        }
        Ok(gray::page(&code, &image, distance.as_ref(), style)?)
    });
}

fn show_point_lattice(app: &mut App) {
    let (selection, style) = (app.work.selection().clone(), style(app));
    ReportView::open(app, title(app, "Construction A on"), move |writer| {
        let code = selection.code()?;
        let lattice = ConstructionA::new(&code)?;
        let page = point_lattice::invariants(&code, &lattice, style);
        writer.preview(&page, "Listing the shortest vectors");
        Ok(page.and(point_lattice::shortest(&lattice.minimal_vectors(), style)))
    });
}

fn selected_ring(app: &mut App) -> Option<CyclicRing> {
    selected(app).map(|ideal| ideal.ring().clone())
}

fn show_galois_rings(app: &mut App, element: Option<Poly>) {
    let (Some(ring), style) = (selected_ring(app), style(app)) else { return };
    ReportView::open(app, "Galois rings".to_owned(), move |_| {
        let components = Component::each(&ring, 0..ring.factors().len(), element.as_ref(), DEFAULT_DIGITS);
        Ok(components
            .map(|component| component.page(style))
            .fold(galois::product(&ring, element.as_ref(), style), Page::and))
    });
}

fn ask_for_element(app: &mut App) {
    let (Some(ring), style) = (selected_ring(app), style(app)) else { return };
    let advice = "An element, such as 2X^4 + X, or its components mod f0, f1, ... with ; between them.";
    let submit = move |app: &mut App, text: String| {
        let ring = ring.clone();
        let read = move || {
            let (mut parts, mut notes) = (Vec::new(), Vec::new());
            for text in text.split(';') {
                let part = read_polynomial(text, ring.base()).map_err(|error| misread(&error, style))?;
                parts.push(part.value.evaluate(&ring)?);
                notes.extend(part.notes);
            }
            notes.dedup();
            Ok((if parts.len() == 1 { parts.remove(0) } else { ring.from_components(&parts)? }, notes))
        };
        app.ask(read, |app, (element, notes)| {
            show_galois_rings(app, Some(element));
            jump::add_notes(app, &notes);
        });
    };
    Prompt::new("An element of R", advice, submit).with_field(Field::keeping_lines()).open(app);
}
