//! The Survey screen.

use std::time::Duration;

use insta::assert_snapshot;

use super::{Bench, by_rows, spec};
use crate::algebra::{Filter, Metric};
use crate::store::Session;
use crate::tui::context::Request;
use crate::tui::screens::survey;
use crate::tui::widgets::choices;

#[test]
fn every_ideal_of_the_papers_ring() {
    assert_snapshot!(Bench::hamming().press("4").finish_search().press("j j j j j j").screen());
}

#[test]
fn the_best_classes_by_distance_in_ascii() {
    let mut bench = Bench::with(Session::new(spec(2, 2, 15, "f1")), true);
    assert_snapshot!(bench.press("4 x c b h").finish_search().press("j").resize(140, 30).screen());
}

#[test]
fn an_endless_survey_waits_to_be_started() {
    let mut bench = Bench::new(spec(2, 3, 255, "f1"));
    assert!(!bench.press("4").is_working());
    assert_snapshot!(bench.screen());
}

#[test]
fn a_row_opens_in_browse_with_its_distance() {
    let mut bench = Bench::hamming();
    bench.press("4 x x /").enter("free").finish_search().shows("1 of 2").press("End Enter").is_at("020");
    bench.finish_search().shows("Lee  d = 6  proved").press("4").shows("2 of 2");
}

#[test]
fn no_row_outlives_its_subject() {
    let changes: [fn(&mut Bench); 4] = [
        |bench| bench.app.cx.work.set_metric(Metric::Hamming),
        |bench| bench.app.cx.work.select(spec(2, 3, 7, "f1").code().unwrap()),
        |bench| bench.app.cx.filter = Filter { free: true, ..Filter::default() },
        |bench| choices::next_extension(&mut bench.app.cx),
    ];
    for change in changes {
        let mut bench = Bench::hamming();
        change(bench.press("4").finish_search().shows("> 000"));
        bench.lacks("> 000").lacks("* best").finish_search().shows("> 000");
    }
}

#[test]
fn a_survey_behind_another_screen_shows_in_the_header_until_its_ring_goes() {
    let mut bench = Bench::new(spec(2, 3, 255, "f1"));
    bench.press("4 d 1").shows("Survey 0%").press("j").shows("Survey 0%");
    bench.press("m").finish_search().lacks("0%").press("m m m 4").shows("d goes on");
}

#[test]
fn a_stopped_survey_goes_on_to_the_same_rows() {
    let start = || {
        let mut bench = Bench::new(spec(2, 2, 31, "f1"));
        bench.press("4");
        bench
    };
    let mut stopped = start();
    stopped.press("d").finish_search().press("d").finish_search().press("j k");
    assert_eq!(stopped.shows("1 of 2187").screen(), start().finish_search().screen());
}

#[test]
fn intervals_are_marked_and_not_plotted() {
    let mut bench = Bench::new(spec(2, 1, 199, "f1"));
    bench.press("4 t").enter("soon").shows("Type seconds").press("Ctrl-u").enter("0").press("d").finish_search();
    bench.shows("[l,u] interval: 4 in all").shows("proved only").press("j").shows("row's interval").lacks("@");
}

#[test]
fn the_choices_are_saved() {
    let mut bench = Bench::hamming();
    bench.press("4 t").enter("0.5").press("l b c").finish_search();
    let screen = Bench::with(bench.session(), false).finish_search().screen();
    assert!(["size ↓", "best only", "classes", "0.5 s each"].iter().all(|text| screen.contains(text)), "{screen}");
}

#[test]
fn a_matrix_has_no_survey() {
    Bench::new(by_rows()).press("4").shows("given by a matrix").press("d").shows("needs a ring");
}

#[test]
fn a_long_survey_is_not_dropped_without_a_question_until_it_is_written() {
    let (mut bench, folder) = (Bench::hamming(), tempfile::tempdir().unwrap());
    bench.press("4").finish_search();
    bench.app.cx.update(|surveys, cx| survey::backdate(surveys, cx, Duration::from_secs(600)));
    bench.press("1 q").shows("survey of 10 min would be lost").press("Esc e Enter").shows("would be lost");
    assert_eq!(bench.app.cx.request.take(), None);
    bench.press("Esc 4 w").enter(folder.path().join("rows.csv").to_str().unwrap()).shows("Wrote 27").press("q");
    assert_eq!(bench.app.cx.request.take(), Some(Request::Quit));
}
