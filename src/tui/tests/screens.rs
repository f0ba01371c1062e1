//! Snapshots. None depends on which witness a search finds, or on how long it takes.

use insta::assert_snapshot;

use super::{Bench, by_rows, spec};
use crate::algebra::distance::Bounds;
use crate::algebra::{Exponent, Metric};
use crate::store::Session;
use crate::tui::context::Finding;

#[test]
fn the_first_screen() {
    assert_snapshot!(Bench::hamming().screen());
}

#[test]
fn a_wide_screen_with_an_open_interval() {
    let mut bench = Bench::new(spec(2, 2, 7, "f0 f1, 2 f1"));
    let selection = bench.app.cx.work.selection().clone();
    let (code, metric) = (selection.plain.clone(), Metric::Lee);
    let witness = code.generator_rows().get(3).unwrap();
    let (lower, upper) = (3u32.into(), metric.weight(&witness));
    let bounds = Bounds::verified(&code, metric, lower, upper, witness, "a stated reason".to_owned()).unwrap();
    bench.app.cx.work.record(Finding { selection, code, metric, bounds, checkpoint: None, from_file: false });
    assert_snapshot!(bench.press("Tab v").resize(140, 40).screen());
}

#[test]
fn a_large_lattice() {
    assert_snapshot!(Bench::new(spec(2, 3, 255, "f1 f3")).press("l l j").screen());
}

#[test]
fn the_p_adic_integers() {
    assert_snapshot!(Bench::new(spec(2, Exponent::Infinite, 7, "f1")).resize(110, 32).screen());
}

#[test]
fn ascii_with_a_filter() {
    let mut bench = Bench::with(Session::new(spec(2, 2, 7, "f1")), true);
    assert_snapshot!(bench.press("/").enter("free").press("n").screen());
}

#[test]
fn length_one() {
    assert_snapshot!(Bench::new(spec(3, 2, 1, "3")).screen());
}

#[test]
fn a_code_given_by_rows() {
    assert_snapshot!(Bench::new(by_rows()).press("v").screen());
}

#[test]
fn a_refused_ring() {
    assert_snapshot!(Bench::hamming().press("r").enter("4").screen());
}

#[test]
fn a_mistake_in_a_prompt() {
    assert_snapshot!(Bench::hamming().press("g").enter("X^3 + + ?").screen());
}

#[test]
fn the_details_of_a_factor() {
    assert_snapshot!(Bench::hamming().press("Shift-Tab Shift-Tab Enter").screen());
}

#[test]
fn help() {
    assert_snapshot!(Bench::hamming().press("?").screen());
}

#[test]
fn a_small_terminal_shows_one_pane() {
    assert_snapshot!(Bench::hamming().resize(50, 14).screen());
}
