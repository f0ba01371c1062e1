use std::time::Duration;

use itertools::{Itertools, iproduct};

use super::best::Standing;
use super::format::{Format, Layout};
use super::library::Survey;
use super::part::PartFile;
use super::record::{Interval, Record};
use super::spec::SurveySpec;
use super::surveyor::{Classes, Surveyor};
use crate::algebra::distance::Search;
use crate::algebra::{
    Base, BigUint, Code, Control, CyclicRing, Error, Exponent, Extension, Filter, Metric, Result, Shard, Twist,
};
use crate::notation::Style;
use crate::store::tests::check_refusals_are_plain;

pub(super) fn ring(p: u64, a: Exponent, n: usize) -> CyclicRing {
    CyclicRing::new(Base::new(p, a, 8).unwrap(), n).unwrap()
}

/// Chain rings and others, with twists that do and do not keep the Lee weight.
fn twisted_rings() -> Vec<CyclicRing> {
    let even = [(2, 1, 14, 1), (2, 2, 8, 1), (2, 2, 10, 1), (2, 2, 14, -1), (2, 2, 7, -1), (2, 3, 6, 3), (2, 3, 4, 5)];
    let odd = [(3, 1, 12, -1), (3, 2, 6, -1), (3, 2, 8, -1), (3, 2, 4, 2), (5, 1, 10, 2), (5, 2, 6, -1)];
    let ring = |(p, a, n, twist)| CyclicRing::twisted(Base::finite(p, a).unwrap(), n, &Twist::new(twist)).unwrap();
    even.into_iter().chain(odd).map(ring).collect()
}

pub(super) fn solved(surveyor: &Surveyor, start: u64) -> Vec<Record> {
    let mut all = Vec::new();
    let collect = |records, _| -> Result<()> {
        all.extend(records);
        Ok(())
    };
    surveyor.run(start..surveyor.end(), &Control::new(), collect).unwrap();
    all
}

fn records(spec: &SurveySpec) -> Vec<Record> {
    solved(&Surveyor::new(spec, 0).unwrap(), 0)
}

fn outline(spec: &SurveySpec, classes: Classes) -> Vec<Record> {
    let surveyor = Surveyor::new(spec, 1).unwrap();
    surveyor.outline(0..surveyor.end(), classes).try_collect().unwrap()
}

#[test]
fn inference_matches_a_search_of_each_code_by_itself() {
    let finite = [(2, 1, 31), (2, 2, 15), (2, 3, 7), (3, 2, 8), (3, 1, 13), (5, 2, 4), (2, 4, 1)]
        .map(|(p, a, n)| ring(p, a.into(), n));
    let extensions = [None, Some(Extension::ZeroSum), Some(Extension::SelfDual)];
    for (ring, metric, extension) in iproduct!(
        finite.into_iter().chain(twisted_rings()).chain([ring(2, Exponent::Infinite, 7)]),
        Metric::ALL,
        extensions
    ) {
        if metric.check_defined(ring.base()).is_err() {
            continue;
        }
        let spec = SurveySpec { extension, depth: 1, ..SurveySpec::new(&ring, metric) };
        let list = spec.ideals().unwrap();
        let alone = (0..).zip(list.iter()).filter_map(|(index, ideal)| {
            let outcome = Search::new(&spec.code(&ideal).ok()?, metric).run(&Control::new(), |_| {}).unwrap();
            Some((index, outcome.map(|outcome| Interval { lower: outcome.bounds.lower, upper: outcome.bounds.upper })))
        });
        let inferred = records(&spec).into_iter().map(|record| (record.index, record.bounds));
        assert_eq!(inferred.collect_vec(), alone.collect_vec(), "{ring:?} {metric} {extension:?}");
    }
}

#[test]
fn shards_threads_and_restarts_give_the_same_records() {
    let even = CyclicRing::twisted(Base::finite(2, 2).unwrap(), 14, &Twist::default()).unwrap();
    for ring in [ring(2, 2.into(), 31), even] {
        let spec = SurveySpec::new(&ring, Metric::Lee);
        let whole = solved(&Surveyor::new(&spec, 1).unwrap(), 0);
        assert_eq!(solved(&Surveyor::new(&spec, 3).unwrap(), 1000), whole[1000..]);
        let parts = (1..=4)
            .map(|number| records(&SurveySpec { shard: Some(Shard::new(number, 4).unwrap()), ..spec.clone() }))
            .collect_vec();
        assert!(parts.iter().all(|part| part.len().abs_diff(whole.len() / 4) < whole.len() / 12));
        assert_eq!(parts.into_iter().kmerge_by(|x, y| x.index < y.index).collect_vec(), whole);
        let classes = records(&SurveySpec { up_to_equivalence: true, ..spec });
        assert_eq!(classes.iter().map(|record| record.class_size).sum::<usize>(), whole.len());
        assert!(classes.iter().all(|record| whole[record.index as usize] == *record));
    }
}

#[test]
fn a_time_limit_leaves_true_intervals() {
    let spec = SurveySpec::new(&ring(2, 2.into(), 23), Metric::Lee);
    let hurried = records(&SurveySpec { time_limit: Some(Duration::ZERO), ..spec.clone() });
    assert!(hurried.iter().any(Record::is_interval));
    for (rough, exact) in hurried.into_iter().zip_eq(records(&spec)) {
        if let Some((rough, exact)) = rough.bounds.zip(exact.bounds) {
            assert!((rough.lower()..=rough.upper()).contains(&exact.exact().unwrap()));
        }
    }
}

#[test]
fn a_survey_that_is_cancelled_hands_out_no_more_and_says_so() {
    for threads in [1, 2] {
        let (control, mut count) = (Control::new(), 0);
        let outcome = Survey::new(&ring(2, 2.into(), 63), Metric::Lee).threads(threads).run(&control, |_| {
            count += 1;
            control.cancel();
        });
        assert_eq!((outcome, count), (Err(Error::Cancelled), 1));
    }
}

#[test]
fn a_line_is_read_back_only_whole_and_only_for_its_own_ideal() {
    let huge = BigUint::from(3u32).pow(50);
    let intervals = [(6u32.into(), 6u32.into()), (9u32.into(), 12u32.into()), (7u32.into(), huge)];
    let marks = [None, Some(Standing::Best), Some(Standing::Beaten), Some(Standing::Open)];
    let rings = [ring(2, 2.into(), 7), ring(3, 60.into(), 1), ring(2, Exponent::Infinite, 7)];
    let rings = rings.into_iter().chain(twisted_rings().into_iter().step_by(2).take(3));
    for (ring, format, (lower, upper), mark) in iproduct!(rings, Format::ALL, intervals, marks) {
        let spec = SurveySpec::new(&ring, Metric::Hamming);
        let layout = Layout::new(&spec, format, Style::new(true));
        let [other, outlined] = outline(&spec, Classes::OfCodes).into_iter().next_array().unwrap();
        let record = Record { bounds: Some(Interval { lower, upper }), ..outlined.clone() };
        let mut line = Vec::new();
        layout.write(&record, mark, &mut line);
        let line = String::from_utf8(line).unwrap();
        assert_eq!(layout.read(&line, outlined.clone()).unwrap().record, record);
        assert!(layout.read(&line, other.clone()).is_none() && !layout.could_begin(line.trim_end(), &other));
        for fragment in (1..line.len()).map(|cut| &line[..cut]) {
            assert!(layout.could_begin(fragment, &outlined), "{fragment}");
            assert!(layout.read(fragment, outlined.clone()).is_none(), "{fragment}");
        }
    }
}

#[test]
fn randomly_damaged_parts_are_read_or_refused_in_plain_text() {
    for text in [
        include_str!("../../../tests/data/survey-format-1.jsonl"),
        include_str!("../../../tests/data/survey-format-1.csv"),
        include_str!("../../../tests/data/search-part-format-1.json"),
        include_str!("../../../tests/data/search-part-format-1.toml"),
    ] {
        check_refusals_are_plain(text, |path| {
            match PartFile::open(path)? {
                PartFile::Survey(mut part) => {
                    let _ = part.job().spec();
                    while part.next_line()?.is_some() {}
                }
                PartFile::Other { text, suspicion } => {
                    crate::store::SearchPart::read(path, &text).map_err(|error| suspicion.unwrap_or(error))?;
                }
                PartFile::Empty => {}
            }
            Ok(())
        });
    }
}

/// Whether X → X^u for some u, and perhaps a sign on the extension symbol, takes `code` to `other`.
fn are_equivalent(code: &Code, other: &Code) -> bool {
    let (ring, rows) = (code.ideal().unwrap().ring(), code.generator_rows());
    let n = ring.n();
    let maps_into = |(u, negates): (usize, bool)| {
        rows.iter().all(|row| {
            let mut image = row.clone();
            for i in 0..n {
                image.set(i * u % n, &(row.get(i) * ring.twist_residue().pow((i * u / n) as u32)));
            }
            if negates && row.len() > n {
                image.set(n, &ring.residues().neg(&row.get(n)));
            }
            other.contains(&image).unwrap()
        })
    };
    let keeps_weights = ring.twist().is_one() || ring.twist().is_sign() && code.extension().is_none();
    let period = if keeps_weights { ring.period() } else { 1 };
    let units = (1..=period).filter(|&u| num_integer::gcd(u, period) == 1);
    code.code_type() == other.code_type() && iproduct!(units, [false, true]).any(maps_into)
}

#[test]
fn classes_are_classes_of_the_listed_codes() {
    let rings = [(2, 5, 7), (2, 4, 7), (2, 3, 7), (2, 3, 23), (2, 2, 15), (3, 3, 11), (5, 2, 4), (7, 2, 3), (2, 1, 31)];
    let rings = rings.map(|(p, a, n)| ring(p, a.into(), n)).into_iter().chain(twisted_rings()).chain([ring(
        2,
        Exponent::Infinite,
        7,
    )]);
    let filters = [
        Filter::default(),
        Filter { free: true, ..Filter::default() },
        Filter { self_dual: true, ..Filter::default() },
        Filter { prime: true, ..Filter::default() },
        Filter { size: Some(4..=20), ..Filter::default() },
    ];
    let mut finer = 0;
    for (ring, filter, extension) in
        iproduct!(rings, filters, [None, Some(Extension::ZeroSum), Some(Extension::SelfDual)])
    {
        let spec = SurveySpec { filter, extension, depth: 1, ..SurveySpec::new(&ring, Metric::Hamming) };
        let code = |record: &Record| spec.code_id(record).code().unwrap();
        let all = outline(&spec, Classes::OfCodes);
        let of_classes = SurveySpec { up_to_equivalence: true, ..spec.clone() };
        let firsts = outline(&of_classes, Classes::OfCodes);
        assert_eq!(firsts.iter().map(|first| first.class_size).sum::<usize>(), all.len(), "{spec:?}");
        let first_codes = firsts.iter().map(code).collect_vec();
        for record in &all {
            let own = code(record);
            let class = first_codes.iter().positions(|first| are_equivalent(first, &own)).exactly_one().ok().unwrap();
            let first = &firsts[class];
            assert!(first.index <= record.index && first.class_size == record.class_size, "{spec:?} {record:?}");
        }
        finer += usize::from(outline(&of_classes, Classes::OfIdeals).len() < firsts.len());
    }
    assert!(finer >= 3);
}

#[test]
fn classes_are_the_same_where_components_are_too_large_to_tabulate() {
    let ring = CyclicRing::twisted(Base::finite(2, 2).unwrap(), 64, &Twist::default()).unwrap();
    let spec =
        SurveySpec { filter: Filter { size: Some(0..=9), ..Filter::default() }, ..SurveySpec::new(&ring, Metric::Lee) };
    let all = records(&spec);
    let firsts = records(&SurveySpec { up_to_equivalence: true, ..spec.clone() });
    assert!(firsts.len() < all.len() && firsts.iter().map(|first| first.class_size).sum::<usize>() == all.len());
    for record in &all[..all.len() - 1] {
        let code = spec.code_id(record).code().unwrap();
        let weights = code.weight_distribution(Metric::Lee, 1, &Control::new(), |_| {}).unwrap();
        assert_eq!(record.bounds.as_ref().unwrap().exact(), Some(&weights.counts[1].0));
    }
}
