//! Cancels work that would take hours. CI builds this with `panic = "abort"`, where unwinding would kill it.

use std::time::Duration;

use hensel::algebra::distance::{Method, Search};
use hensel::algebra::{Base, Code, Control, CyclicRing, Error, Family, Metric, Poly, Result};
use hensel::explore::{Survey, Tower};

fn soon() -> Control {
    Control::new().with_time_limit(Duration::from_millis(300))
}

fn quadratic_residue_code(a: u32, n: usize) -> Result<Code> {
    let ring = CyclicRing::new(Base::finite(2, a)?, n)?;
    Ok(Code::cyclic(Family::QuadraticResidue.ideal(&ring)?))
}

fn main() -> Result<()> {
    let stopped = Control::new();
    stopped.cancel();
    assert_eq!(stopped.run(|| CyclicRing::new(Base::finite(2, 64)?, 4095)), Err(Error::Cancelled));
    let long = Poly::from_ints(Base::finite(2, 30)?.residues(), 1..5000);
    assert_eq!(stopped.run(|| Ok(&long * &long)), Err(Error::Cancelled));

    let (hard, large) = (quadratic_residue_code(2, 199)?, quadratic_residue_code(1, 79)?);
    for threads in [1, 2] {
        let last =
            Search::new(&hard, Metric::Lee).threads(threads).run(&soon(), |_| {})?.expect("the code is not zero");
        assert!(last.bounds.exact().is_none() && hard.contains(&last.bounds.witness)?);
        assert_eq!(large.weight_distribution(Metric::Hamming, threads, &soon(), |_| {}), Err(Error::Cancelled));
        for (a, n) in [(2, 199), (3, 255)] {
            let survey = Survey::new(&CyclicRing::new(Base::finite(2, a)?, n)?, Metric::Lee);
            assert_eq!(survey.threads(threads).run(&soon(), |_| {}), Err(Error::Cancelled));
        }
        assert_eq!(Tower::new(&hard, 4, Metric::Lee).threads(threads).run(&soon(), |_| {}), Err(Error::Cancelled));
    }
    // These stop in the middle of a lattice reduction, and of a long unit.
    for (code, method) in [(quadratic_residue_code(20, 71)?, Method::Lattice), (hard, Method::Plain)] {
        let last =
            Search::new(&code, Metric::Euclidean).method(method).run(&soon(), |_| {})?.expect("the code is not zero");
        assert!(last.bounds.exact().is_none() && !last.stage.contains("out of reach"), "{}", last.stage);
    }
    assert!(matches!(stopped.run(|| large.automorphism_group()), Err(Error::Cancelled)));

    // A stop leaves nothing behind for the next piece of work.
    let golay = Search::new(&quadratic_residue_code(2, 23)?, Metric::Lee).run(&Control::new(), |_| {})?;
    assert_eq!(golay.expect("the code is not zero").bounds.exact(), Some(&10u32.into()));
    Ok(())
}
