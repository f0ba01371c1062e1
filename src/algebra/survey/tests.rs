use itertools::{Itertools, iproduct};

use super::*;
use crate::algebra::distance::Search;
use crate::algebra::numbers::Base;

type Line = (u64, Option<(BigUint, BigUint)>);

fn ring(p: u64, a: Exponent, n: usize) -> CyclicRing {
    CyclicRing::new(Base::new(p, a, 8).unwrap(), n).unwrap()
}

fn rows(survey: &Survey, from: u64) -> Vec<Row> {
    let (surveyor, mut all) = (survey.start().unwrap(), Vec::new());
    let collect = |rows, _| {
        all.extend(rows);
        ControlFlow::Continue(())
    };
    assert_eq!(BigUint::from(surveyor.run(from, &Control::new(), collect).unwrap()), *surveyor.list().count());
    all
}

fn lines(survey: &Survey, from: u64) -> Vec<Line> {
    rows(survey, from).into_iter().map(|row| (row.index, row.bounds)).collect()
}

#[test]
fn inference_matches_a_search_of_each_code_by_itself() {
    let finite = [(2, 1, 31), (2, 2, 15), (2, 3, 7), (3, 2, 8), (3, 1, 13), (5, 2, 4), (2, 4, 1)]
        .map(|(p, a, n)| ring(p, a.into(), n));
    let extensions = [None, Some(Extension::ZeroSum), Some(Extension::SelfDual)];
    for (ring, metric, extension) in
        iproduct!(finite.into_iter().chain([ring(2, Exponent::Infinite, 7)]), Metric::ALL, extensions)
    {
        if metric.check_defined(ring.base()).is_err() {
            continue;
        }
        let survey = Survey { extension, depth: 1, ..Survey::new(&ring, metric) };
        let list = IdealList::new(&ring, &survey.filter, 1).unwrap();
        let alone = (0..).zip(list.iter()).filter_map(|(index, ideal)| {
            let outcome = Search::new(&survey.code(&ideal).ok()?, metric).run(&Control::new(), |_| {}).unwrap();
            Some((index, outcome.map(|outcome| (outcome.bounds.lower, outcome.bounds.upper))))
        });
        assert_eq!(lines(&survey, 0), alone.collect_vec(), "{ring:?} {metric} {extension:?}");
    }
}

#[test]
fn shards_threads_and_restarts_give_the_same_rows() {
    let survey = Survey { threads: 1, ..Survey::new(&ring(2, 2.into(), 31), Metric::Lee) };
    let whole = lines(&survey, 0);
    assert_eq!(lines(&Survey { threads: 3, ..survey.clone() }, 1000), whole[1000..]);
    let parts = (1..=4)
        .map(|number| lines(&Survey { shard: Some(Shard::new(number, 4).unwrap()), ..survey.clone() }, 0))
        .collect_vec();
    assert!(parts.iter().all(|part| part.len().abs_diff(whole.len() / 4) < whole.len() / 12));
    assert_eq!(parts.into_iter().kmerge().collect_vec(), whole);
    let classes = rows(&Survey { up_to_equivalence: true, ..survey }, 0);
    assert_eq!(classes.iter().map(|row| row.class_size).sum::<usize>(), whole.len());
    assert!(classes.iter().all(|row| whole[row.index as usize].1 == row.bounds));
}

#[test]
fn a_time_limit_leaves_true_intervals() {
    let survey = Survey::new(&ring(2, 2.into(), 23), Metric::Lee);
    let hurried = lines(&Survey { time_limit: Some(Duration::ZERO), ..survey.clone() }, 0);
    let pairs =
        hurried.into_iter().zip_eq(lines(&survey, 0)).filter_map(|(rough, exact)| rough.1.zip(exact.1)).collect_vec();
    assert!(pairs.iter().all(|((lower, upper), (distance, _))| lower <= distance && distance <= upper));
    assert!(pairs.iter().any(|((lower, upper), _)| lower < upper));
}

/// Whether X → X^u for some u, and perhaps a sign on the extension symbol, takes `code` to `other`.
fn are_equivalent(code: &Code, other: &Code) -> bool {
    let (ring, rows) = (code.ideal().unwrap().ring(), code.generator_rows());
    let n = ring.n();
    let maps_into = |(u, negates): (usize, bool)| {
        rows.iter().all(|row| {
            let mut image = row.select((0..n).map(|i| i * u % n).chain(n..row.len()));
            if negates && row.len() > n {
                image.set(n, &ring.residues().neg(&row.get(n)));
            }
            other.contains(&image).unwrap()
        })
    };
    let units = (1..=n).filter(|&u| num_integer::gcd(u, n) == 1);
    code.code_type() == other.code_type() && iproduct!(units, [false, true]).any(maps_into)
}

#[test]
fn classes_are_classes_of_the_listed_codes() {
    let rings = [(2, 5, 7), (2, 4, 7), (2, 3, 7), (2, 3, 23), (2, 2, 15), (3, 3, 11), (5, 2, 4), (7, 2, 3), (2, 1, 31)];
    let rings = rings.map(|(p, a, n)| ring(p, a.into(), n)).into_iter().chain([ring(2, Exponent::Infinite, 7)]);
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
        let survey = Survey { filter, extension, depth: 1, ..Survey::new(&ring, Metric::Hamming) };
        let all = survey.start().unwrap().outline().collect_vec();
        let survey = Survey { up_to_equivalence: true, ..survey };
        let surveyor = survey.start().unwrap();
        let firsts = surveyor.outline().collect_vec();
        assert_eq!(firsts.iter().map(|row| row.class_size).sum::<usize>(), all.len(), "{survey:?}");
        for row in &all {
            let first =
                firsts.iter().filter(|first| are_equivalent(&first.code, &row.code)).exactly_one().ok().unwrap();
            assert!(first.index <= row.index && first.class_size == row.class_size, "{survey:?} {row:?}");
        }
        finer += usize::from(surveyor.outline_with(Classes::OfIdeals).count() < firsts.len());
    }
    assert!(finer >= 3);
}
