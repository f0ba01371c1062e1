//! Rings with repeated roots or a twist, and quasi-twisted codes.

use std::collections::HashSet;

use insta::assert_snapshot;

use super::{Bench, blocks, spec, twisted};
use crate::algebra::{Exponent, Ideal};
use crate::store::{CodeSpec, RingSpec, Session, SessionFile};

impl Bench {
    fn ideal(&self) -> Ideal {
        self.app.cx.work.ideal().unwrap().clone()
    }

    /// A workbench on the file that this one saves.
    pub fn reopened(&self) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("session.toml");
        SessionFile::new(path.clone()).save(&self.session()).unwrap();
        Self::with(SessionFile::open(path).unwrap().1, false)
    }
}

/// (X - 1)² and 2(X - 1), which no one element can replace.
fn length_4() -> CodeSpec {
    spec(2, 2, 4, "f0^2, 2 f0")
}

fn double_negacirculant() -> CodeSpec {
    twisted(-1, blocks(2, 2, 4, "1; X^3 + X^2 + X + 2"))
}

#[test]
fn the_23_ideals_of_length_4() {
    assert_snapshot!(Bench::new(length_4()).screen());
}

#[test]
fn the_23_ideals_on_a_wide_screen() {
    assert_snapshot!(Bench::new(length_4()).resize(140, 40).screen());
}

#[test]
fn the_23_ideals_zoomed_in_ascii() {
    assert_snapshot!(Bench::with(Session::new(length_4()), true).press("z").screen());
}

#[test]
fn a_negacyclic_chain_ring() {
    assert_snapshot!(Bench::new(twisted(-1, spec(2, 2, 6, "f0 f1^3"))).screen());
}

#[test]
fn covers_and_a_list_at_length_30() {
    assert_snapshot!(Bench::new(spec(2, 2, 30, "f1, 2")).press("j").screen());
}

#[test]
fn a_component_too_large_to_list() {
    let mut bench = Bench::new(spec(2, 2, 1024, "f0^500 + 2X^3, 2 f0^9"));
    assert_snapshot!(bench.screen());
    let start = bench.ideal();
    assert!(start.contains(&bench.press("j").shows("Cover 1 of 3").ideal()));
    assert_eq!(bench.press("l").shows("Cover 2 of 3").press("k").ideal(), start);
    bench.press("n").shows("too many ideals").press("/").enter("self-dual").shows("too many");
    bench.press("Ctrl-u Enter").lacks("Filter").press("g").enter("2").is_at("1024.0a");
    bench.press("4").shows("too many ideals");
}

#[test]
fn the_details_of_a_repeated_factor() {
    assert_snapshot!(Bench::new(spec(2, 2, 6, "f1, 2")).press("Shift-Tab Shift-Tab Enter").screen());
}

#[test]
fn a_quasi_twisted_code() {
    assert_snapshot!(Bench::new(double_negacirculant()).screen());
}

#[test]
fn a_tower_with_no_lift() {
    assert_snapshot!(Bench::new(length_4()).press("3").finish_search().press("j").screen());
}

#[test]
fn the_survey_of_length_4() {
    assert_snapshot!(
        Bench::new(length_4()).press("4").until(|screen| screen.contains("1 of 23")).finish_search().screen()
    );
}

#[test]
fn a_surveyed_ideal_opens_by_its_label_and_the_rows_are_written() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("rows.csv");
    let mut bench = Bench::new(length_4());
    bench.press("4 /").enter("self-dual").finish_search().shows("all 3 done").press("w").enter(path.to_str().unwrap());
    assert!(std::fs::read_to_string(path).unwrap().contains("3.1a"));
    assert!(bench.press("j Enter").finish_search().shows("proved").ideal().is_self_dual());
}

#[test]
fn keys_reach_every_cover_and_come_back() {
    // The residue field of f1 has four elements, so (f1, 2) has five covers below it.
    let mut bench = Bench::new(spec(2, 2, 6, "f1, 2"));
    let start = bench.press("Shift-Tab Shift-Tab").ideal();
    let covers: HashSet<Ideal> = start.smaller_covers().filter(|cover| cover.part(0).is_whole()).collect();
    bench.press("Right").shows("Cover 1 of 5");
    assert_eq!((0..5).map(|_| bench.press("]").ideal()).collect::<HashSet<_>>(), covers);
    assert_eq!(bench.press("[").shows("Cover 5 of 5").press("Right Left Left").ideal(), start);
    bench.press("Space").is_at("0.0a,2.2a").press("Space").is_at("0.0a,0.0a").press("]").shows("no other cover");
}

#[test]
fn operations_without_exponents() {
    let mut bench = Bench::new(length_4());
    bench.is_at("2.1a").shows("principal").press("b Enter R").is_at("1.0a").press("A").is_at("4.3a");
    bench.press("g").enter("2").is_at("4.0a").press("D").shows("the selected ideal").press("c s j Enter").is_at("2.0a");
    bench.press("c p Enter").enter("1.0a").is_at("3.1a").press("c i Enter").enter("2").is_at("4.1a");
    bench.press("i").enter("2X + 2").shows("Yes").press("f").shows("need simple roots");
}

#[test]
fn the_twist_steps_through_the_units_and_n_through_every_length() {
    let mut bench = Bench::new(spec(3, 2, 2, "f1"));
    bench.press("Tab Tab Tab Right Right Up").shows("(X³-1)").press("Right Up").shows("(X³-2)").shows("other factors");
    bench.press("Up").shows("(X³-4)").press("Down Down Down").shows("(X³+1)").press("Up").shows("(X³-1)");
    bench.press("Enter").enter("6").shows("not a unit").enter("5").shows("(X³-5)");
    bench.press("Left Left Left Up").shows("Z/49[X]/(X³-5)");
    bench.press("r").enter("5").shows("not a unit").press("Esc").shows("Z/49[X]/(X³-5)");
    bench.press("r").enter("3").press("r Tab").enter("inf").shows("p divides n").press("Esc").shows("Z/9[X]/(X³-5)");
    Bench::new(spec(2, 1, 3, "1")).press("Tab Tab Tab Right Right Right Up").shows("the only unit");
}

#[test]
fn another_a_or_twist_keeps_a_code_that_has_a_lift() {
    let mut bench = Bench::hamming();
    bench.press("r Shift-Tab").enter("-1").shows("(X⁷+1)").is_at("020").lacks("goes back");
    bench.press("r Tab").enter("inf").shows("(X⁷+1)").is_at("0∞0");
    bench.press("r Tab").enter("1").shows("the twist -1 is 1").is_at("010");
    let mut bench = Bench::new(length_4());
    bench.press("r Tab").enter("3").shows("no Hensel lift").press("u").is_at("2.1a");
    bench.press("r Tab").enter("1").is_at("2").lacks("no Hensel lift");
}

#[test]
fn a_dual_moves_to_the_ring_of_the_inverse_twist() {
    let mut bench = Bench::new(twisted(2, spec(5, 1, 6, "f1")));
    let start = bench.press("b Enter d").finish_search().shows("proved").ideal();
    bench.press("D").shows("(X⁶-3), another ring").lacks("proved").press("c s").shows("Generators").press("Esc");
    assert_eq!(bench.press("D").shows("proved").ideal(), start);
    bench.press("f").shows("BCH").shows("none: ").press("Esc D B").shows("twist 2").press("Enter").shows("(X⁶-2)");
}

#[test]
fn nothing_of_one_twist_is_shown_for_another() {
    let mut bench = Bench::hamming();
    bench.press("d").finish_search().shows("020:4").press("4").finish_search().shows("all 27 done");
    bench.app.cx.work.select(twisted(-1, spec(2, 2, 7, "f1")).code().unwrap());
    bench.lacks("all 27 done").press("1").is_at("020").lacks("020:4").shows("not known yet");
    bench.reopened().shows("(X⁷+1)").shows("not known yet").press("r Shift-Tab").enter("1").shows("as saved");
}

#[test]
fn blocks_are_typed_searched_lifted_and_saved() {
    let mut bench = Bench::new(twisted(-1, spec(2, 2, 4, "1")));
    bench.press("Q").enter("1; X | 2").shows("differ in their number").press("Ctrl-u").enter("1; X^3 + X^2 + X + 2");
    assert_eq!(*bench.app.cx.work.plain(), double_negacirculant().code().unwrap());
    bench.press("d").finish_search().shows("Lee  d = 4").reopened().shows("(X⁴+1), 2 bl").shows("d = 4  as saved");
    bench.press("D d").finish_search().reopened().shows("(X⁴+1), 2 bl").shows("d = 4  as saved");
    bench.press("u 3").finish_search().press("End").shows("Blocks keep").shows("needs a finite").press("1");
    bench.press("r Tab").enter("3").shows("Z/8[X]/(X⁴+1), 2 bl").press("Q").shows("1; X^3 + X^2 + X + 2");
    bench.enter("X + 1").is_at("1");
}

#[test]
fn a_matrix_is_recognised() {
    let mut bench = Bench::new(twisted(-1, spec(3, 1, 4, "1")));
    bench.press("M").enter("[2,1,1,0; 0,2,1,1]").shows("negacyclic code").shows("(X⁴+1)").is_at("10");
    bench.press("u").shows("length 4").shows("L opens this matrix").press("L").is_at("10");
    let mut bench = Bench::hamming();
    bench.press("M").enter("[1,0,1,2,0,0; 0,1,0,1,2,0]").lacks("It is").press("L").shows("No twisted shift");
    bench
        .press("M")
        .enter("[1,1,0,2,0,0; 0,0,1,1,0,2; 0,2,0,0,1,1]")
        .shows("quasi-cyclic of index 2")
        .shows("interleaved");
    bench.press("L").shows("An equivalent code").shows("(X³-1), 2 bl");
}

#[test]
fn a_polynomial_is_factored_and_a_modulus_gives_its_galois_ring() {
    let mut bench = Bench::hamming();
    bench.press("a End k k k k Enter").enter("2X + 1").shows("unit").press("Ctrl-u");
    bench.enter("x^7+2x^6+2x^4+2x+3").finish_search().shows("X³ + 2X² + X + 1").shows("X³ - X² - 1");
    bench.press("Esc a End k k k Enter").enter("X^2 + 1").shows("X + 1").press("Ctrl-u");
    bench.enter("X^3 + X + 1; X").finish_search().shows("GR(4³)");
}

#[test]
fn every_screen_and_report_opens_on_every_kind_of_ring() {
    let p_adic = twisted(2, spec(5, Exponent::Infinite, 4, "f0"));
    let ternary = CodeSpec { ring: RingSpec { p: 3, n: 3, ..RingSpec::default() }, ..length_4() };
    for spec in [
        length_4(),
        ternary,
        twisted(-1, spec(2, 2, 6, "f1")),
        twisted(4, spec(3, 2, 6, "f0")),
        p_adic,
        double_negacirculant(),
    ] {
        let mut bench = Bench::new(spec);
        bench.press("2").until(|screen| !screen.contains("none yet")).shows("verdict holds");
        for keys in ["3", "4", "1 D", "E Enter c", "W", "Esc a j Enter", "Esc a End k k Enter", "Esc x d"] {
            bench.press(keys).finish_search().lacks("internal error").app.cx.request.take();
        }
    }
}
