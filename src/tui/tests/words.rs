//! The Words screen.

use insta::assert_snapshot;
use itertools::Itertools;

use super::{Bench, blocks, by_rows, spec};
use crate::algebra::{Exponent, Extension};
use crate::store::{CodeSpec, Session};

fn octacode_spec() -> CodeSpec {
    CodeSpec { extension: Some(Extension::SelfDual), ..spec(2, 2, 7, "f1") }
}

fn on_words(spec: CodeSpec) -> Bench {
    let mut bench = Bench::new(spec);
    bench.press("5").finish_search();
    bench
}

fn octacode() -> Bench {
    on_words(octacode_spec())
}

impl Bench {
    /// The row with this label holds the weight and the symbols of `text`, with a `*` after each that is corrected.
    #[track_caller]
    fn has_row(&mut self, label: &str, text: &str) -> &mut Self {
        let screen = self.finish_search().screen();
        let rows = screen.lines().map(|line| line.trim_matches(['┃', '│', '>', ' ']));
        let row = rows.filter_map(|line| line.strip_prefix(label)).next().unwrap_or_default();
        let row = row.replace(['[', ']'], " ").replace('*', "* ");
        assert_eq!(row.split_whitespace().join(" "), text, "{label} in\n{screen}");
        self
    }
}

#[test]
fn two_errors_in_the_octacode_are_corrected() {
    let mut bench = octacode();
    bench.press("Enter").enter("1 0 2 3").press("j j Enter").enter("00100300");
    bench.has_row("codeword", "6 3 1 0 0 3 0 3 2").has_row("received", "8 3 1 1 0 3 3 3 2");
    bench.has_row("decoded", "6 3 1 0* 0 3 0* 3 2").has_row("its message", "4 1 0 2 3");
    let screen = bench.shows("the only nearest").shows("all 256 words").screen();
    // The order of the words of one weight is the listing's own affair.
    assert_snapshot!(screen.lines().take(16).join("\n"));
}

#[test]
fn each_of_the_four_words_can_be_pasted_and_the_others_follow() {
    let mut bench = octacode();
    bench.paste("[1, 0, 2, 3]").has_row("codeword", "6 3 1 0 0 3 0 3 2");
    bench.press("j j").paste("0 0 0 0 0 0 0 -1").has_row("received", "5 3 1 0 0 3 0 3 1");
    bench.press("k").paste("0 3 1 2 1 0 0 1").has_row("message", "1 0 1 0 0").has_row("error", "1 · · · · · · · 3");
    bench.press("j j").paste("0 3 ? 2 1 0 1 1").has_row("error", "1 · · ? · · · 1 ·");
    bench.has_row("decoded", "6 0 3 1* 2 1 0 0* 1").press("u").has_row("error", "1 · · · · · · · 3");
}

#[test]
fn bad_input_is_named_and_changes_nothing() {
    let mut bench = octacode();
    bench.paste("1 0 2").shows("has 3 symbols").paste("1 ? 0 0").press("Enter 7").shows("7 is no symbol");
    bench.press("1 0 0 0 2").shows("has only 4 symbols").press("Enter j").paste("1 1 1 1 1 1 1 0");
    bench
        .shows("no codeword")
        .has_row("message", "1 1 0 0 0")
        .press("r")
        .enter("17")
        .shows("no error of Lee weight 17");
}

#[test]
fn the_arrows_change_one_symbol_and_a_codeword_stays_one() {
    let mut bench = octacode();
    bench.press("l Enter Up Up Enter").has_row("message", "3 1 2 0 0");
    bench.press("c j +").has_row("codeword", "6 3 0 3 3 1 0 0 2").has_row("syndrome", "0 0 0 0 0");
    bench.press("j - l _").has_row("error", "1 · 3 ? · · · · ·").press("_").has_row("error", "1 · 3 · · · · · ·");
}

#[test]
fn a_random_error_has_the_chosen_weight() {
    let mut bench = octacode();
    bench.press("R r").enter("2");
    for _ in 0..20 {
        bench.press("n").finish_search().shows("at Lee distance 2").shows("It is the one that was sent");
    }
}

#[test]
fn a_tie_is_said_and_shown() {
    // This is half of the codeword 3 1 2 1 0 0 0 1, of weight 6.
    octacode().press("j j").paste("3 1 0 1 0 0 0 0").finish_search().shows("A tie").shows("as near").lacks("only");
}

#[test]
fn one_key_goes_through_the_digits_and_back_to_the_result() {
    let mut bench = on_words(spec(2, 3, 15, "f2 f4"));
    bench.press("m m m j j").paste("0 0 5 0 0 0 0 0 0 6 0 0 0 0 0").finish_search();
    assert_eq!(bench.app.cx.work.metric().name(), "hamming");
    bench.press("Space").shows("Step 1 of 4").has_row("error found", "1 · · 1 · · · · · · · · · · · ·");
    bench.press("Space").has_row("digit 1", "· · · · · · · · · 1 · · · · ·").shows("syndrome 1");
    bench.press("Space Space").shows("BCH bound").press("Space").shows("Proved").press("p").shows("Step 4 of 4");
}

#[test]
fn a_word_that_is_not_proved_nearest_is_only_the_best_so_far() {
    let mut bench = Bench::new(spec(2, 2, 255, "f1 f3 f5 f7 f9 f11 f13 f15 f17 f19 f21 f23 f25 f27"));
    bench.press("5 r").enter("120").until(|screen| screen.contains("best so far")).lacks("decoded").lacks("Proved");
    assert!(!bench.press("1").is_working());
}

#[test]
fn a_light_word_is_taken_as_the_codeword_or_the_error() {
    let mut bench = octacode();
    bench.press("Tab Home Enter").has_row("codeword", "0 0 0 0 0 0 0 0 0").press("End Enter");
    bench.has_row("codeword", "16 2 2 2 2 2 2 2 2").press("Home j E").finish_search();
    bench.shows("at Lee distance 0").shows("It is not the one that was sent");
    on_words(spec(2, 2, 7, "f0")).shows("1024 words").press("a").finish_search().shows("all 4096 words");
}

#[test]
fn long_words_scroll_and_large_symbols_stay_aligned_in_ascii() {
    let mut bench = Bench::with(Session::new(spec(3, 4, 121, "f1")), true);
    bench.press("5 m m m j j End Enter - 1 7 Enter w").until(|screen| screen.contains("Proved"));
    assert_snapshot!(bench.screen().lines().take(15).join("\n"));
}

#[test]
fn the_gray_map_doubles_the_words() {
    octacode().press("G").has_row("codeword", "6 10 01 11 01 00 00 00 01").has_row("message", "1 1 0 0 0");
}

#[test]
fn the_words_are_saved_with_their_code_and_are_no_unsaved_work() {
    let mut bench = octacode();
    assert_eq!(bench.session().view.words, Default::default());
    bench.paste("1023").press("j j").paste("0?000010").press("w").lacks("untitled *");
    let mut reopened = bench.reopened();
    reopened.has_row("received", "4 -1 ? 0 0 -1 0 0 2").press("m").has_row("error", "1 · ? · · · · 1 ·");
    assert_eq!(reopened.press("x").has_row("message", "1 1 0 0 0").session().view.words.message, None);

    let mut session = bench.session();
    session.view.words.message = Some("1 2".to_owned());
    Bench::with(session, false).shows("The saved words are not shown").has_row("message", "1 1 0 0 0");
}

#[test]
fn odd_codes_get_words_or_a_reason() {
    on_words(spec(2, Exponent::Infinite, 7, "f1")).shows("A p-adic code has").press("Enter r n Space a");
    on_words(spec(2, 2, 7, "0")).press("Enter").shows("empty message").shows("the only word");
    on_words(spec(2, 2, 7, "1")).shows("no checks");
    on_words(by_rows()).paste("0 1 0").has_row("codeword", "5 0 1 1 3 2").shows("all 8 words");
}

#[test]
fn a_codeword_of_dependent_rows_steps_at_the_marked_place() {
    let mut bench = on_words(blocks(2, 2, 3, "x + 3; x + 3"));
    bench.press("j End +").has_row("codeword", "4 1 3 0 1 3 0").press("+").has_row("codeword", "8 1 2 1 1 2 1");
}
