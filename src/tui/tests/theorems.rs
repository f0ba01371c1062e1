//! The Theorems screen.

use insta::assert_snapshot;

use super::{Bench, parts, spec};
use crate::check::STATEMENTS;
use crate::store::{Session, TheoremsView};
use crate::tui::screens::theorems::has_verdict;

fn at(statement: &str, step: usize, ascii: bool) -> Bench {
    at_level(2, statement, step, ascii)
}

fn at_level(a: u32, statement: &str, step: usize, ascii: bool) -> Bench {
    let mut session = Session::new(spec(2, a, 7, "f1"));
    session.view.screen = Some("theorems".to_owned());
    session.view.theorems = TheoremsView { statement: Some(statement.to_owned()), step, paper_rings: false };
    Bench::with(session, ascii)
}

impl Bench {
    /// Waits for the verdict of the chosen statement, which is checked first.
    fn checked(&mut self) -> &mut Self {
        self.wait(|app| {
            let (theorems, cx) = parts(app);
            has_verdict(theorems, cx)
        })
    }
}

#[test]
fn an_overview() {
    assert_snapshot!(at("units", 0, false).checked().press("Tab z").screen());
}

#[test]
fn a_step_beside_all_verdicts() {
    let has_every_verdict = |screen: &str| !screen.contains("checking") && !screen.contains('·');
    assert_snapshot!(at("theorem-1", 3, false).until(has_every_verdict).screen());
}

#[test]
fn a_verdict_in_part_is_whole_in_the_list_and_explained_in_the_overview() {
    at_level(8, "theorem-5", 0, false)
        .checked()
        .shows("Ideals as product… holds in part")
        .shows("holds in part: a step");
    at_level(8, "theorem-4", 0, false).checked().shows("Primary ideals corrected in part").lacks("true as mended");
}

#[test]
fn a_step_in_ascii() {
    assert_snapshot!(at("units", 1, true).checked().press("Tab z").screen());
}

#[test]
fn one_key_goes_through_the_steps_and_another_comes_back() {
    let mut bench = at(STATEMENTS[0].id, 0, false);
    let mut seen = vec![bench.checked().session().view.theorems];
    while seen.last().unwrap().statement.as_deref() != Some(STATEMENTS[1].id) {
        seen.push(bench.press("Space").shows("verdict").session().view.theorems);
    }
    assert!(seen.len() > 2);
    for earlier in seen.iter().rev().skip(1) {
        assert_eq!(bench.press("Backspace").session().view.theorems, *earlier);
    }
}

#[test]
fn no_verdict_outlives_its_ring() {
    let mut bench = at("units", 1, false);
    bench.checked().shows("Z/4[X]");
    let other = spec(3, 2, 4, "f1").code().unwrap();
    bench.app.cx.work.select(other);
    bench.lacks("Z/4[X]").lacks("verdict").checked().shows("verdict").lacks("Z/4[X]");
    bench.press("t").checked().shows("paper's rings").shows("Z/4[X]");
}

#[test]
fn the_place_is_saved_and_one_past_the_end_is_the_last_step() {
    let mut bench = at("units", 0, false);
    let session = bench.checked().press("t Space Space").session();
    Bench::with(session, false).checked().shows("units, 2 of").shows("paper's rings");
    at("units", 10_000, false).checked().shows("verdict");
    at("unknown", 3, false).shows("overview");
}

#[test]
fn a_step_opens_its_code_in_browse() {
    let mut bench = at("theorem-6", 0, false);
    while !bench.checked().screen().contains("opens it in Browse") {
        bench.press("Space").lacks("the last step");
    }
    let place = bench.session().view.theorems;
    bench.press("b").shows("Lattice").shows("The step's code").press("2");
    assert_eq!(bench.session().view.theorems, place);
}
