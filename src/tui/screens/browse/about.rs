//! More about the selected code and its ring: a menu of reports.

use itertools::Itertools;
use num_bigint::BigUint;

use crate::algebra::distance::Search;
use crate::algebra::{Code, ConstructionA, CyclicRing, EnumeratorKind, Error, Metric, Poly, gray_length};
use crate::explore::enumerators::Enumerators;
use crate::explore::light_words;
use crate::notation::{Style, parse_monomial, read_polynomial};
use crate::report::automorphisms::{self, Tested};
use crate::report::enumerator::{self, Room};
use crate::report::factors::Factorization;
use crate::report::galois::{self, Component, DEFAULT_DIGITS};
use crate::report::{Page, gray, point_lattice, weights, word_list};
use crate::tui::context::{Context, Update};
use crate::tui::widgets::go_to::{add_notes, pick_family, selected};
use crate::tui::widgets::text::{code_name, misread};
use crate::tui::widgets::{Field, Item, Picker, Prompt, Question, Reader, report};
use crate::worker::{Job, Outcome};

/// The most columns that one value of a report takes.
const VALUE_COLUMNS: usize = 4000;
/// The most terms of a polynomial, and the most words or symbols of a list, that a report shows.
const MAX_TERMS: usize = 2000;
const MAX_WORDS: usize = 1000;
const MAX_SYMBOLS: usize = 200_000;
const MAX_WEIGHT_ADVICE: &str = "Type a weight to count the words up to it. One near the distance is quickest.";

pub fn menu(cx: &mut Context) {
    let item = |name: &str, about: &str, open: fn(&mut Context)| Item::new(name.to_owned(), about.to_owned(), open);
    let items = vec![
        item("Weights", "How many words have each weight in the metric", show_weights),
        item("Automorphisms", "The paper's generators, and the full group", show_automorphisms),
        item("Test maps", "Whether monomial maps preserve the code", test_maps),
        item("Gray image", "The binary code of a code over Z/4", show_gray_image),
        item("Construction A", "The point lattice and its minimal vectors", show_point_lattice),
        item("Enumerators", "Symmetrized or complete, and their transforms", choose_enumerator),
        item("Words", "The lightest words, or their Gray images", choose_words),
        item("Factor", "Split a polynomial of yours, and lift its factors", ask_for_polynomial),
        item("Your Galois ring", "Z/q[X] modulo a basic irreducible of yours", ask_for_modulus),
        item("Galois rings", "R as their product, with Teichmuller sets", |cx| show_galois_rings(cx, None)),
        item("An element of R", "Its components, digits, Frobenius and inverse", ask_for_element),
        item("Families", "Go to a BCH, QR, Reed-Muller or other classical code", pick_family),
    ];
    cx.open(Picker::new(&title(cx, "More about"), items));
}

fn title(cx: &Context, start: &str) -> String {
    format!("{start} {}", code_name(cx.work.selection(), cx.style()))
}

fn style(cx: &Context) -> Style {
    cx.style().within(VALUE_COLUMNS)
}

/// Opens the report that `write` makes of the selected code.
fn report_on_code(
    cx: &mut Context,
    start_of_title: &str,
    write: impl FnOnce(&Job<Update>, Code, Style) -> Outcome<Page> + Send + 'static,
) {
    let (selection, style) = (cx.work.selection().clone(), style(cx));
    report::open(cx, title(cx, start_of_title), move |job| write(job, selection.code()?, style));
}

pub fn show_weights(cx: &mut Context) {
    let (metric, threads) = (cx.work.metric(), cx.settings().threads);
    let columns = Reader::columns(cx.area()).saturating_sub(4);
    report_on_code(cx, "Weights of", move |job, code, style| {
        let outcome = code.weight_distribution(metric, threads, job.control(), |share| show_share(job, share));
        if let Err(Error::TooLarge(cause)) = &outcome {
            let advice = format!("No whole distribution: {cause}.\n{MAX_WEIGHT_ADVICE}");
            job.stream(Box::new(move |cx| ask_for_max_weight(cx, &advice)));
        }
        Ok(weights::page(&outcome?, metric, columns, style))
    });
}

fn show_share(job: &Job<Update>, share: f64) {
    report::preview(job, &Page::default(), &format!("Counting words, {:.0}%", 100.0 * share));
}

pub fn count_light_words(cx: &mut Context) {
    ask_for_max_weight(cx, MAX_WEIGHT_ADVICE);
}

fn ask_for_max_weight(cx: &mut Context, advice: &str) {
    let submit = |cx: &mut Context, text: String| {
        let Ok(max_weight) = text.trim().parse::<BigUint>() else {
            return cx.warn("A weight is a whole number, such as 12.");
        };
        let (metric, threads) = (cx.work.metric(), cx.settings().threads);
        let columns = Reader::columns(cx.area()).saturating_sub(4);
        report_on_code(cx, "Light words of", move |job, code, style| {
            let progress = |share| show_share(job, share);
            let counts = light_words::count(&code, metric, &max_weight, threads, job.control(), progress)?;
            Ok(weights::page_up_to(&max_weight, &counts, metric, columns, style))
        });
    };
    Prompt::new(format!("Count up to which {} weight?", cx.work.metric()), advice, submit).open(cx);
}

pub fn choose_enumerator(cx: &mut Context) {
    let text = "Count the words by how often each symbol occurs. The symmetrized enumerator takes x and -x together.";
    let question = Question::new("Weight enumerator", text.to_owned())
        .answer('s', "symmetrized", |cx| show_enumerator(cx, EnumeratorKind::Symmetrized))
        .answer('c', "complete", |cx| show_enumerator(cx, EnumeratorKind::Complete));
    cx.open(question);
}

fn show_enumerator(cx: &mut Context, kind: EnumeratorKind) {
    let threads = cx.settings().threads;
    let room = Room { columns: Reader::columns(cx.area()).saturating_sub(4), terms: MAX_TERMS };
    report_on_code(cx, "Enumerator of", move |job, code, style| {
        let found = Enumerators::of(&code, kind, false, threads, job.control(), |share| show_share(job, share))?;
        let advice = format!("hensel weights --enumerator {} --macwilliams gives all", kind.name());
        Ok(enumerator::page(&found, room, &advice, style))
    });
}

pub fn choose_words(cx: &mut Context) {
    let text = format!("List the words of least {} weight, or their images under the Gray map.", cx.work.metric());
    let question = Question::new("Lightest words", text).answer('w', "words", |cx| show_words(cx, false)).answer(
        'g',
        "Gray images",
        |cx| show_words(cx, true),
    );
    cx.open(question);
}

fn show_words(cx: &mut Context, is_gray: bool) {
    let (metric, threads) = (cx.work.metric(), cx.settings().threads);
    report_on_code(cx, "Words of", move |job, code, style| {
        code.check_has_words()?;
        let length = if is_gray { gray_length(code.base().residues(), code.length())? } else { code.length() };
        report::preview(job, &Page::default(), "Searching for the lightest words");
        let lightest =
            code.lightest_words(metric, (MAX_SYMBOLS / length).clamp(1, MAX_WORDS), threads, job.control())?;
        Ok(word_list::page(&lightest, metric, is_gray, style)?)
    });
}

fn show_automorphisms(cx: &mut Context) {
    report_on_code(cx, "Automorphisms of", |job, code, style| {
        let page = automorphisms::of_the_paper(&code, &Tested::of_the_paper(&code)?, style);
        report::preview(job, &page, "Searching for the full group");
        Ok(page.and(automorphisms::full_group(&code, &code.automorphism_group(), style)))
    });
}

fn test_maps(cx: &mut Context) {
    let advice = "Cycles of coordinates, then factors: (0 inf)(1 6) negate 0 1 times 3 at 2.\n\
                  Put ; between several maps for the order of their group.";
    let submit = |cx: &mut Context, text: String| {
        let (selection, style) = (cx.work.selection().clone(), style(cx));
        let read = move || {
            let code = selection.code()?;
            let maps = text.split(';').map(|text| parse_monomial(text, &code).map_err(|error| misread(&error, style)));
            Ok((maps.try_collect()?, code))
        };
        cx.ask(read, move |cx, (maps, code)| {
            let test = move || Ok(automorphisms::given(&code, &Tested::new(&code, maps)?, style));
            report::open(cx, title(cx, "Maps on"), |_| test());
        });
    };
    Prompt::new(title(cx, "Test maps on"), advice, submit).open(cx);
}

fn show_gray_image(cx: &mut Context) {
    let proved = cx.finding(cx.work.selection(), Metric::Lee).filter(|finding| !finding.from_file);
    let (known, threads) = (proved.and_then(|finding| finding.bounds.exact().cloned()), cx.settings().threads);
    report_on_code(cx, "Gray image of", move |job, code, style| {
        let (image, mut distance) = (code.gray_image()?, known);
        if distance.is_none() {
            report::preview(job, &gray::page(&code, &image, None, style)?, "Searching for the Lee distance");
            let last = Search::new(&code, Metric::Lee).threads(threads).run(job.control(), |_| {})?;
            distance = last.and_then(|last| last.bounds.exact().cloned());
        }
        Ok(gray::page(&code, &image, distance.as_ref(), style)?)
    });
}

fn show_point_lattice(cx: &mut Context) {
    report_on_code(cx, "Construction A on", |job, code, style| {
        let lattice = ConstructionA::new(&code)?;
        let page = point_lattice::invariants(&code, &lattice, style);
        report::preview(job, &page, "Listing the shortest vectors");
        Ok(page.and(point_lattice::shortest(&lattice.minimal_vectors(), style)))
    });
}

fn selected_ring(cx: &mut Context) -> Option<CyclicRing> {
    selected(cx).map(|ideal| ideal.ring().clone())
}

fn show_galois_rings(cx: &mut Context, element: Option<Poly>) {
    let (Some(ring), style) = (selected_ring(cx), style(cx)) else { return };
    report::open(cx, "Galois rings".to_owned(), move |_| {
        let components = Component::each(&ring, 0..ring.factors().len(), element.as_ref(), DEFAULT_DIGITS);
        Ok(components
            .map(|component| component.page(style))
            .fold(galois::product(&ring, element.as_ref(), style), Page::and))
    });
}

fn ask_for_element(cx: &mut Context) {
    let (Some(ring), style) = (selected_ring(cx), style(cx)) else { return };
    let advice = "An element, such as 2X^4 + X, or its components mod f0, f1, ... with ; between them.";
    let submit = move |cx: &mut Context, text: String| {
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
        cx.ask(read, |cx, (element, notes)| {
            show_galois_rings(cx, Some(element));
            add_notes(cx, &notes);
        });
    };
    Prompt::new("An element of R", advice, submit).with_field(Field::keeping_lines()).open(cx);
}

fn ask_for_polynomial(cx: &mut Context) {
    let (base, style) = (cx.work.base().clone(), style(cx));
    let title = format!("Factor over {}", style.base_name(&base));
    let submit = move |cx: &mut Context, text: String| {
        let base = base.clone();
        let factor = move || {
            let typed = read_polynomial(&text, &base).map_err(|error| misread(&error, style))?;
            Ok((Factorization::new(&base, &typed.value)?, typed.notes))
        };
        cx.ask(factor, move |cx, (factorization, notes)| {
            report::open(cx, "Factors".to_owned(), move |_| Ok(factorization.page(style)));
            add_notes(cx, &notes);
        });
    };
    let advice = "A polynomial whose leading coefficient is a unit, such as X^7 + 2X^6 + 2X^4 + 2X + 3.";
    Prompt::new(title, advice, submit).with_field(Field::keeping_lines()).open(cx);
}

fn ask_for_modulus(cx: &mut Context) {
    let (base, style) = (cx.work.base().clone(), style(cx));
    let title = format!("A Galois ring over {}", style.base_name(&base));
    let submit = move |cx: &mut Context, text: String| {
        let (base, scope) = (base.clone(), galois::scope(&base, style));
        let build = move || {
            let read = |text: &str| read_polynomial(text, &base).map_err(|error| misread(&error, style));
            let (modulus, element) = text.split_once(';').map_or((&*text, None), |(start, end)| (start, Some(end)));
            let (modulus, element) = (read(modulus)?, element.map(read).transpose()?);
            let ring = galois::ring_of_modulus(&base, &modulus.value, style)?;
            let (mut notes, mut u) = (modulus.notes, None);
            if let Some(element) = element {
                galois::check_digits(&base, ring.degree(), DEFAULT_DIGITS)?;
                u = Some(element.value.evaluate_in(&ring)?);
                notes.extend(element.notes);
            }
            Ok((ring, u, notes))
        };
        cx.ask(build, move |cx, (ring, u, notes)| {
            let page = move || scope.and(Component::alone(ring, u, DEFAULT_DIGITS).page(style));
            report::open(cx, "Galois ring".to_owned(), |_| Ok(page()));
            add_notes(cx, &notes);
        });
    };
    let advice = "A modulus that is irreducible mod p, such as X^3 + X + 1. Add ; and an element to see that too.";
    Prompt::new(title, advice, submit).with_field(Field::keeping_lines()).open(cx);
}
