//! Families and the reports about a code.

use insta::assert_snapshot;

use super::{Bench, spec};
use crate::algebra::Exponent;

#[test]
fn the_menu_of_reports() {
    assert_snapshot!(Bench::hamming().press("a").screen());
}

#[test]
fn the_weights_of_the_octacode() {
    assert_snapshot!(Bench::hamming().press("x W").finish_search().screen());
}

#[test]
fn light_words_are_counted_on_request_and_offered_for_a_code_too_large() {
    let mut bench = Bench::hamming();
    bench.press("x C").enter("six").shows("whole number").press("Ctrl-u");
    bench.enter("7").finish_search().shows("weight 7: heavier words").shows("6    112").lacks("8     30");

    // Fifty copies of the repetition code of length 2.
    let mut bench = Bench::new(spec(2, 1, 100, "X^50 + 1"));
    bench.press("W").until(|screen| screen.contains("Count up to")).shows("2^50 words");
    bench.enter("4").finish_search().shows("4   1225");
}

#[test]
fn each_report_gives_the_known_values_of_the_octacode() {
    let mut bench = Bench::hamming();
    bench.press("x x a j Enter").finish_search().shows("168, of the group generated");
    bench.press("Esc a j j Enter").enter("(0 9)").shows("from 0 to 7").press("Ctrl-u");
    bench.enter("(0 1 2 3 4 5 6); (1 2 4)(3 6 5)").finish_search().shows("21, of the group").lacks("NOT");
    bench.press("Esc a j j j Enter").finish_search().shows("nonlinear binary (16, 256, 6) code");
    bench.press("Esc a j j j j Enter").finish_search().shows("240 of that norm");
    bench.press("Esc a End k k Enter").finish_search().shows("Z/4 × GR(4³) × GR(4³)");
    bench.press("Esc a End k Enter").enter("1; X; X").finish_search().shows("X⁶");
}

#[test]
fn closing_a_report_stops_its_job() {
    let mut bench = Bench::new(spec(2, 2, 41, "f1"));
    assert!(bench.press("W").shows("Esc stops").is_working());
    assert!(!bench.press("q").is_working());
}

#[test]
fn a_family_is_picked_and_named_in_the_ideal_pane() {
    let mut bench = Bench::new(spec(2, 2, 23, "1"));
    bench.press("f").shows("Golay").press("Enter").is_at("020");
    bench.press("Shift-Tab z").shows("Golay; quadratic residue").shows("4 in a row").shows("f_Q");
}

#[test]
fn a_p_adic_code_of_prime_length_is_mds_for_a_stated_reason() {
    let mut bench = Bench::new(spec(2, Exponent::Infinite, 7, "f1"));
    bench.press("x x").lacks("MDS").press("d").finish_search().shows("d = 5").shows("MDS").shows("Chebotarev");
    Bench::hamming().press("m m m d").finish_search().shows("Hamming  d = 3  proved, not MDS");
}

#[test]
fn the_octacode_has_its_enumerators_its_words_and_its_gray_rank() {
    let mut bench = Bench::hamming();
    bench.press("x N s").finish_search().shows("x₀⁸ + 14 x₀⁴ x₂⁴ + 112 x₀³ x₁⁴ x₂").shows("The same polynomial");
    bench.press("Esc N c").finish_search().shows("x₃ for 3");
    bench.press("Esc Y w").finish_search().shows("all 255").shows("Weight 6: 112 words");
    bench.press("Esc Y g").finish_search().shows("Gray images").shows("0 0 0 0 0 0 0 1 1 0 1 1 1 0 1 0");
    bench
        .press("Esc a j j j Enter")
        .finish_search()
        .shows("11, the dimension of the span")
        .shows("5, that of the words");
    let mut bench = Bench::new(spec(2, 2, 23, "f1"));
    bench.press("x Y w").finish_search().shows("only the 1000 lightest").shows("Weight 12: at least 1000 words");
}

#[test]
fn a_cut_stays_on_while_the_code_changes_and_goes_with_its_coordinates() {
    let mut bench = Bench::hamming();
    bench.press("x X").enter("8").shows("no coordinate 8").press("Ctrl-u");
    bench.enter("0").shows("shortened at 0: length 7").press("P").enter("0").shows("named twice").press("Ctrl-u");
    bench.enter("7").shows("shortened at 0 and punctured at 7: length 6");
    bench.press("d").finish_search().shows("d = 4").press("D").shows("extended, shortened at 0");
    bench.press("u x x").shows("Without its symbol").lacks("extended, shortened");
    bench.press("u X Ctrl-u Enter").shows("The code is punctured at 7: length 7");
}

#[test]
fn the_goethals_families_are_offered_where_they_exist() {
    Bench::new(spec(2, 2, 31, "1")).press("f").shows("Delsarte-Goethals with R = 2").lacks("R = 3");
    Bench::new(spec(2, 2, 15, "1")).press("f").shows("Kerdock").lacks("Goethals");
}
