//! The Lift screen.

use insta::assert_snapshot;

use super::{Bench, by_rows, spec};
use crate::algebra::{Exponent, Metric};
use crate::store::Session;

impl Bench {
    /// Waits until every level is proved. On a busy machine the unasked turns may not be enough.
    fn searched(&mut self) -> &mut Self {
        if self.finish_search().screen().contains("d goes on") { self.press("d").finish_search() } else { self }
    }
}

#[test]
fn the_tower_of_the_octacode() {
    assert_snapshot!(Bench::hamming().press("x x 3").searched().screen());
}

#[test]
fn a_tower_that_is_not_free_in_ascii() {
    let mut bench = Bench::with(Session::new(spec(2, 2, 7, "f0 f1, 2 f1")), true);
    assert_snapshot!(bench.press("3").searched().shows("Not free").screen());
}

#[test]
fn a_level_opens_with_its_distances_and_the_tower_stays() {
    let mut bench = Bench::new(spec(2, 2, 7, "f0 f1, 2 f1"));
    bench.press("3").searched().press("k Enter").shows("Z/2[X]").shows("d = 4  proved");
    bench.press("3").shows("from Z/4").shows("Every distance is proved");
    bench.press("End Enter").shows("Z₂[X]").shows("Hamming  d = 4  proved");
    assert_eq!(bench.app.cx.work.base().a(), Exponent::Infinite);
}

#[test]
fn no_row_outlives_its_code_or_metric() {
    let mut bench = Bench::hamming();
    bench.press("3").searched().shows("X³ + X + 1");
    bench.app.cx.work.select(spec(2, 2, 7, "f2").code().unwrap());
    bench.lacks("X³ + X + 1").searched().shows("X³ + X² + 1");
    bench.app.cx.work.set_metric(Metric::Euclidean);
    bench.lacks("X³").searched().shows("Euclidean");
}

#[test]
fn a_hard_level_is_an_interval_and_holds_up_no_other() {
    let mut bench = Bench::new(spec(2, 2, 199, "f1"));
    bench.press("3 - - - - - -");
    assert_eq!(bench.finish_search().shows("open, with d in [l,u]; d goes on").screen().matches("1¹⁰⁰").count(), 3);
    bench.press("d").until(|screen| screen.contains(": interval")).shows("Searching");
    bench.wait(|app| app.cx.work.findings().iter().any(|finding| finding.checkpoint.is_some())).shows("untitled *");
    assert_eq!(bench.press("1").app.cx.jobs.busy_lanes().count(), 0);
}

#[test]
fn the_height_is_saved_and_a_matrix_lifts() {
    let session = Bench::new(by_rows()).press("3 + +").session();
    Bench::with(session, false).searched().shows("10  the same rows").shows("keeps its integers");
}
