//! What keys do.

use std::time::Instant;

use crossterm::event::{Event, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};

use super::{Bench, by_rows, spec};
use crate::algebra::{Exponent, Metric};
use crate::store::{self, Session};
use crate::tui::context::Request;
use crate::tui::keys::Key;
use crate::tui::shell::app::App;

/// Half rate at length 127: no search ends.
fn endless() -> Bench {
    Bench::new(spec(2, 2, 127, "f1 f2 f4 f7 f8 f11 f13 f14 f17"))
}

#[test]
fn the_lattice_and_the_factors_move_one_selection() {
    let mut bench = Bench::hamming();
    bench.press("k").is_at("010").press("Up Up").is_at("000").press("j j").is_at("020").press("l").is_at("011");
    bench.press("Shift-Tab Shift-Tab Home Right").is_at("111").press("Down Space").is_at("121").shows("[121]");
    bench.press("u u").is_at("011");
}

#[test]
fn jumps_follow_the_algebra() {
    let mut bench = Bench::hamming();
    bench.press("D").is_at("220").press("R").is_at("110");
    bench.press("g").enter("X^7 + 1").is_at("111").press("g").enter("P0 P2^2").is_at("102");
    bench.press("c s").enter("0,2,1").is_at("001").press("c p").enter("011").is_at("012");
    bench.press("b").enter("mine").press("g").enter("200").press("c i j Enter").is_at("212");
    bench.press("B Enter").is_at("012").shows("mine").press("B x").lacks("mine");
    bench.press("i").enter("f1 f2").shows("Yes").press("i").enter("2 f1").shows("No");
}

#[test]
fn a_filter_is_stepped_through_and_an_empty_one_is_refused() {
    let mut bench = Bench::hamming();
    bench.press("/").enter("self-dual").is_at("102").shows("3 of 27").press("n").is_at("111");
    bench.press("n n").is_at("120").press("Home").is_at("102");
    bench.press("/").enter("self-dual free").shows("No ideal of this ring passes").press("Esc").shows("3 of 27");
}

#[test]
fn a_bad_ring_names_its_cause_and_the_old_one_stays() {
    let mut bench = Bench::hamming();
    bench.press("r").paste("7").press("Tab").enter("inf").shows("p divides n").shows("Z/4[X]/(X⁷-1)");
    bench.press("Tab").enter("8").shows("Z₇[X]/(X⁸-1)");
}

#[test]
fn a_new_exponent_lifts_the_selection() {
    let mut bench = Bench::hamming();
    bench.press("r Tab").enter("inf").is_at("0∞0").shows("Hamming").press("k").is_at("020").press("j").is_at("030");
    bench.press("r Tab").enter("1000").shows("Z/2¹⁰⁰⁰").press("Tab Tab Tab Right Right Up").shows("(X⁸-1)");
}

#[test]
fn a_huge_entry_keeps_its_last_digits_until_its_row_is_opened() {
    let mut bench = Bench::new(spec(2, 100, 7, "2^80"));
    bench.press("Tab").shows("…706176").press("Enter").shows("1208925819614629174706176 0 0");
}

#[test]
fn a_long_code_is_browsed_without_a_full_matrix() {
    let mut bench = Bench::new(spec(2, 2, 32767, "f1"));
    bench.shows("2191 factors").press("j n PageDown u u u Tab z End").shows("32766").press("v").shows("the limit is");
    bench.press("v").shows("parity checks 3×32767");
}

#[test]
fn a_distance_belongs_to_one_code_metric_and_extension() {
    let mut bench = Bench::hamming();
    bench.press("d").finish_search().shows("Lee  d = 4  proved").shows("[020:4]");
    bench.press("l").lacks("d = 4").shows("020:4").press("h x x").lacks("d = 4").lacks("020:4");
    bench.press("d").finish_search().shows("d = 6").press("m").shows("Euclidean  not known");
    bench.press("d").finish_search().shows("d = 8").press("k").shows("does not give").shows("x changes").lacks("d = 8");
    bench.press("x End").shows("The zero code has no distance");
}

#[test]
fn browsing_goes_on_during_a_search_and_a_stop_leaves_an_interval() {
    let mut bench = endless();
    bench.press("d").wait(|app| !app.cx.work.findings().is_empty()).wait(App::is_settled).shows("searching");
    bench.press("j").lacks("≤ d ≤").shows("busy with").press("u d").finish_search().shows("≤ d ≤").shows("d goes on");
    let finding = bench.app.cx.work.finding(bench.app.cx.work.selection(), Metric::Lee).unwrap().clone();
    assert!(finding.checkpoint.is_some() && finding.bounds.exact().is_none());

    let revision = bench.app.cx.work.revision();
    bench.press("d").wait(|app| app.cx.work.revision() > revision);
    let resumed = &bench.app.cx.work.findings()[0].bounds;
    assert!(resumed.lower >= finding.bounds.lower && resumed.upper <= finding.bounds.upper);
    assert!(bench.is_working());
}

#[test]
fn ctrl_c_stops_the_job_of_any_screen_before_it_quits() {
    let mut bench = endless();
    bench.press("d").wait(|app| !app.cx.work.findings().is_empty());
    bench.press("4 Ctrl-c").finish_search().lacks("unsaved work");
    assert!(bench.press("d 1").is_working());
    bench.press("Ctrl-c").finish_search().lacks("unsaved work").press("Ctrl-c").shows("unsaved work");
}

#[test]
fn a_frame_before_the_jobs_report_shows_nothing_of_the_old_code() {
    let mut bench = Bench::hamming();
    bench.shows("3 1 2 1").shows("256 words").interject(Key::parse("j").unwrap().event());
    bench.app.refresh();
    bench.lacks("3 1 2 1").lacks("256 words").shows("computing");
}

#[test]
fn keys_typed_ahead_wait_for_the_answer_before_them() {
    let (mut bench, now) = (Bench::hamming(), Instant::now());
    "g 1 0 0 Enter D".split(' ').for_each(|key| bench.app.queue(Key::parse(key).unwrap().event(), now));
    bench.app.take_input(now);
    bench.is_at("020").wait(App::is_settled).app.take_input(now);
    bench.is_at("122");
}

#[test]
fn a_panic_in_a_job_is_a_message() {
    let mut bench = Bench::hamming();
    bench.app.cx.ask(|| -> crate::worker::Outcome<()> { panic!("on purpose") }, |_, ()| ());
    bench.wait(App::is_settled).shows("internal error").shows("on purpose").press("n").is_at("021");
}

#[test]
fn unsaved_work_is_never_dropped_without_a_question() {
    let mut bench = Bench::hamming();
    bench.press("j q").shows("unsaved work").press("q Esc e j Enter").shows("unsaved work").press("Esc").is_at("120");
    assert_eq!(bench.app.cx.request.take(), None);
    bench.press("e Enter n").shows("Octacode").press("q");
    assert_eq!(bench.app.cx.request.take(), Some(Request::Quit));
}

#[test]
fn every_example_opens() {
    for example in store::examples() {
        let title = example.title.clone();
        Bench::with(example, false).resize(140, 40).shows(&title).shows("not known yet");
    }
}

#[test]
fn a_code_given_by_rows_has_a_dual_and_a_distance_and_is_kept_when_a_ring_is_chosen() {
    let mut bench = Bench::new(by_rows());
    bench.press("d").finish_search().shows("d = 2").press("D").lacks("d = 2").press("g").shows("needs a cyclic code");
    bench.press("r Enter").shows("(X⁵-1)").press("u u").shows("d = 2");
}

#[test]
fn pasted_text_is_never_keys_and_never_escapes() {
    let mut bench = Bench::hamming();
    bench.paste("jq").is_at("020").shows("To paste");
    bench.press("g").paste("X^4 + X^3 - X^2\n + 2X + 1\n").press("Enter").is_at("220");
    let title = "a\x1b[31m\u{202e}b".to_owned();
    let session = Session { title, ..Session::new(spec(2, Exponent::Infinite, 7, "f1")) };
    Bench::with(session, false).shows("a\\u{1b}[31m").lacks("\x1b").lacks("\u{202e}");
}

#[test]
fn the_mouse_focuses_and_scrolls() {
    let at = |kind, column, row| Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE });
    let mut bench = Bench::hamming();
    assert_eq!(bench.send(at(MouseEventKind::Down(MouseButton::Left), 5, 18)).app.cx.pane().title(), "Matrix");
    bench.send(at(MouseEventKind::ScrollUp, 50, 5)).is_at("010");
}

#[test]
fn the_tabs_a_name_and_the_zoom_hint_fit_80_columns() {
    for (a, n) in [(2, 7), (3, 255), (64, 255)] {
        let mut session = crate::store::Session::new(spec(2, a, n, "f1"));
        session.title = "golay-z4.toml".to_owned();
        let mut bench = Bench::with(session, false);
        bench.press("m").shows("Theorems").shows("Words").shows("golay-z").shows(" *").shows("z zoom");
    }
}
