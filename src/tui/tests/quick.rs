//! Distances that come unasked.

use std::time::Duration;

use insta::assert_snapshot;

use super::{Bench, PATIENCE, by_rows, spec};
use crate::algebra::distance::Search;
use crate::algebra::{Code, Control, Filter, IdealList, Metric};
use crate::store::{CodeSpec, Session};

/// With time enough, the screen does not depend on the speed of the machine.
fn unhurried(spec: CodeSpec) -> Bench {
    Bench::searching_unasked(Session::new(spec), PATIENCE)
}

#[test]
fn the_lattice_shows_its_distances() {
    let mut bench = unhurried(spec(2, 2, 7, "f1"));
    let screen = bench.finish_search().screen();
    let above_the_witness = screen.lines().take(18).collect::<Vec<_>>().join("\n");
    assert_snapshot!(above_the_witness);
}

#[test]
fn each_belongs_to_its_ideal_metric_and_extension() {
    let mut bench = unhurried(spec(2, 2, 7, "f1"));
    for (keys, metric) in [("1", Metric::Lee), ("m", Metric::Euclidean), ("x", Metric::Euclidean)] {
        let cx = &bench.press(keys).finish_search().app.cx;
        assert_eq!(cx.work.metric(), metric);
        for ideal in IdealList::new(cx.work.ideal().unwrap().ring(), &Filter::default(), 0).unwrap().iter() {
            let code = Code::cyclic(ideal.clone()).extended_by(cx.work.selection().extension).unwrap();
            let own = Search::new(&code, metric).run(&Control::new(), |_| {}).unwrap();
            assert_eq!(cx.bounds_of(&ideal).map(|bounds| bounds.exact()), own.as_ref().map(|own| own.bounds.exact()));
        }
    }
}

#[test]
fn they_are_no_work_until_the_user_asks() {
    let mut bench = unhurried(spec(2, 2, 7, "f1"));
    bench.finish_search().shows("Lee  d = 4  proved; d keeps it").lacks("untitled *");
    assert!(bench.session().results.is_empty());
    bench.press("d").shows("Lee  d = 4  proved").lacks("keeps it").shows("untitled *");
    assert_eq!(bench.session().results.len(), 1);
    unhurried(by_rows()).shows("proved; d keeps it");
}

#[test]
fn an_interval_stays_one_and_a_search_goes_before_the_other_ideals() {
    let hard = Session::new(spec(2, 2, 127, "f1 f2 f4 f7 f9 f12 f13 f15 f16"));
    let mut bench = Bench::searching_unasked(hard, Duration::from_millis(50));
    // It ends, so no code is tried twice.
    bench.finish_search().lacks("proved");
    assert!(bench.app.cx.bounds_of(bench.app.cx.work.ideal().unwrap()).is_none_or(|bounds| bounds.exact().is_none()));
    bench.press("d End");
    assert_eq!(bench.app.cx.jobs.busy_lanes().count(), 1);
}
