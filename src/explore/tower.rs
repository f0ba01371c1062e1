//! One code over Z/p, Z/p², ... and the p-adic integers, with its distances at each level.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use num_bigint::BigUint;

use super::lower_level::bounds_the_distance;
use crate::algebra::distance::{Bounds, Checkpoint, Progress, ProofStep, Search};
use crate::algebra::{Base, Code, CodeId, CodeType, Control, DEFAULT_PRECISION, Error, Metric, Result, Twist, limits};
use crate::notation::Style;

/// What the p-adic level may take when the others have no limit.
const P_ADIC_TIME_LIMIT: Duration = Duration::from_secs(5);

/// One code at the levels Z/p, Z/p², ..., Z/p^top and over the p-adic integers, with its Hamming distance and
/// one other at each. A level is made by [`Code::over`], and the extension of a cyclic code is applied anew there.
///
/// ```
/// use hensel::algebra::{Base, BigUint, Code, Control, CyclicRing, Extension, Ideal, Metric};
/// use hensel::explore::Tower;
///
/// let ring = CyclicRing::new(Base::finite(2, 2)?, 7)?;
/// let octacode = Code::cyclic(Ideal::new(&ring, [0, 2, 0])?).extended(Extension::SelfDual)?;
/// let mut levels = Vec::new();
/// Tower::new(&octacode, 3, Metric::Lee).run(&Control::new(), |level| levels.push(level))?;
///
/// let distance = |level: usize, metric| levels[level].bounds(metric)?.exact().cloned();
/// assert_eq!([0, 1, 2].map(|level| distance(level, Metric::Lee)), [4u32, 6, 8].map(|d| Some(BigUint::from(d))));
/// assert!(levels[3].base().is_p_adic());
/// assert_eq!(distance(3, Metric::Hamming), Some(BigUint::from(5u32)));
/// # Ok::<(), hensel::algebra::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Tower {
    /// Over any base.
    pub(crate) code: CodeId,
    /// The twist of every level. The code's own is this one mod q.
    pub(crate) twist: Twist,
    pub(crate) top: u32,
    pub(crate) metric: Metric,
    /// The digits shown at the p-adic level.
    pub(crate) precision: u32,
    /// For each level.
    pub(crate) time_limit: Option<Duration>,
    /// For making the code of each level, which also counts towards that level's time.
    pub(crate) set_up_limit: Option<Duration>,
    pub(crate) threads: usize,
}

/// One level of a [`Tower`].
#[derive(Clone, Debug)]
pub struct Level {
    pub(crate) base: Base,
    /// Or why there is none here, as when the code has no lift or no self-dual extension, or time ran out.
    pub(crate) code: Result<TypedCode>,
    pub(crate) hamming: Distance,
    /// The tower's metric, and the distance in it.
    pub(crate) metric: Metric,
    pub(crate) chosen: Distance,
    /// Whether a search at this level has found a proof to be out of reach.
    pub(crate) is_out_of_reach: bool,
    /// Whether this is the last word on the level.
    pub(crate) is_final: bool,
    /// Where its searches stand.
    pub(crate) checkpoints: Checkpoints,
}

pub(crate) type Checkpoints = HashMap<Metric, Checkpoint>;

/// A code with its type, which for a matrix takes work to find.
#[derive(Clone, Debug)]
pub(crate) struct TypedCode {
    pub code: Code,
    pub code_type: CodeType,
}

/// What is known of one distance.
#[derive(Clone, Debug)]
pub(crate) enum Distance {
    /// The search has not begun, or was stopped before it had a word.
    Unknown,
    /// The level has no code, or the zero code, or not this metric.
    Undefined,
    Within(Bounds),
}

impl Distance {
    pub(crate) fn bounds(&self) -> Option<&Bounds> {
        if let Self::Within(bounds) = self { Some(bounds) } else { None }
    }

    /// Whether a search could tell more.
    pub(crate) fn is_open(&self) -> bool {
        matches!(self, Self::Unknown) || self.bounds().is_some_and(|bounds| bounds.exact().is_none())
    }

    /// Keeps what `earlier` knew better, since a search has no bounds until it has resumed.
    pub(crate) fn merge(&mut self, earlier: Self) {
        match (self, earlier) {
            (Self::Within(bounds), Self::Within(earlier)) => {
                bounds.merge(&earlier);
            }
            (own, earlier @ Self::Within(_)) => *own = earlier,
            _ => {}
        }
    }

    /// `6`, the interval `[4,6]`, `?` or `-`.
    pub(crate) fn cell(&self, style: Style) -> String {
        match self {
            Self::Unknown => "?".to_owned(),
            Self::Undefined => "-".to_owned(),
            Self::Within(bounds) => style.short_bounds(&bounds.lower, &bounds.upper),
        }
    }
}

impl Level {
    /// Z/p^a, or the p-adic integers.
    pub fn base(&self) -> &Base {
        &self.base
    }

    /// The code at this level, with its extension.
    ///
    /// # Errors
    /// Why the level has none, as when the code has no lift or no self-dual extension here.
    pub fn code(&self) -> Result<&Code> {
        self.code.as_ref().map(|typed| &typed.code).map_err(Error::clone)
    }

    /// What is proved about the distance in the Hamming metric or the tower's; see [`Bounds::exact`].
    ///
    /// `None` for any other metric, where the level has no such distance, or if the search was stopped before
    /// its first word.
    pub fn bounds(&self, metric: Metric) -> Option<&Bounds> {
        match metric {
            Metric::Hamming => self.hamming.bounds(),
            _ if metric == self.metric => self.chosen.bounds(),
            _ => None,
        }
    }

    pub(crate) fn is_open(&self) -> bool {
        self.hamming.is_open() || self.chosen.is_open()
    }

    /// Whether the lower bounds of `below` hold here too. A check that is stopped or refused carries nothing.
    fn is_bounded_by(&self, below: &Self, control: &Control) -> bool {
        let (Ok(below), Ok(own)) = (below.code(), &self.code) else { return false };
        control.run(|| bounds_the_distance(below, &own.code, &own.code_type)).unwrap_or(false)
    }

    fn record(&mut self, metric: Metric, progress: &Progress, carried: &BigUint) {
        // A search that resumes knows only what its checkpoint does, and the level below may have risen since.
        let mut bounds = progress.bounds.clone();
        let Bounds { upper, witness, .. } = bounds.clone();
        bounds.merge(&Bounds::new(carried.clone(), upper, witness, ProofStep::RelatedCodes.into()));
        self.is_out_of_reach |= progress.is_out_of_reach();
        self.checkpoints.insert(metric, progress.checkpoint.clone());
        if metric == Metric::Hamming {
            self.hamming = Distance::Within(bounds.clone());
        }
        if metric == self.metric {
            self.chosen = Distance::Within(bounds);
        }
    }
}

impl Tower {
    /// The tower through `code` up to Z/p^top, on all cores. The finite levels have no time limit. The p-adic one,
    /// where a proof is often out of reach, has 5 seconds.
    pub fn new(code: &Code, top: u32, metric: Metric) -> Self {
        Self::through(CodeId::of(code), top, metric)
    }

    /// The same, for a code that need not have its extension over its own base.
    pub(crate) fn through(code: CodeId, top: u32, metric: Metric) -> Self {
        let base = code.plain.base();
        let precision = if base.is_p_adic() { base.residues().a() } else { DEFAULT_PRECISION };
        let twist = code.plain.twist().cloned().unwrap_or_default();
        Self { code, twist, top, metric, precision, time_limit: None, set_up_limit: None, threads: 0 }
    }

    /// Limits each level, the p-adic one too. A level that runs out keeps the bounds that it has.
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// The number of threads; 0 means one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Hands each level to `take`, on this thread: from Z/p upwards, and the p-adic one last.
    /// Each costs up to two [searches](Search), which start from the lower bounds of the level below where those hold.
    ///
    /// # Errors
    /// [`Error::Cancelled`] if `control` stops it; a level whose code was made is first handed out as it stands.
    /// [`Error::TooLarge`] if the top level is past the [`limits`], and [`Error::Invalid`] if no level has the
    /// code's extension.
    pub fn run(&self, control: &Control, mut take: impl FnMut(Level)) -> Result<()> {
        control.run(|| self.check())?;
        self.run_with_progress(control, |level| {
            if level.is_final {
                take(level.clone());
            }
        })
    }

    /// Refuses, before any time is spent, a top level that is too large and an extension that exists nowhere.
    pub(crate) fn check(&self) -> Result<()> {
        let plain = &self.code.plain;
        let p = plain.base().p();
        limits::check_element(p, self.top, plain.length())?;
        let exists_at = |a| Base::finite(p, a).and_then(|base| self.code_over(&base)?.code()).is_ok();
        match self.code.code() {
            Err(error) if !(1..=self.top).any(exists_at) => Err(error),
            _ => Ok(()),
        }
    }

    /// Searches the levels in order, and tells `report` of each as [`search_level`](Self::search_level) does.
    pub(crate) fn run_with_progress(&self, control: &Control, mut report: impl FnMut(&Level)) -> Result<()> {
        let p = self.code.plain.base().p();
        let mut below = None;
        for base in (1..=self.top).map(|a| Base::finite(p, a)).chain([Base::p_adic(p, self.precision)]) {
            let level = self.search_level(base?, below.as_ref(), Checkpoints::new(), control, &mut report)?;
            if control.is_cancelled() {
                return Err(Error::Cancelled);
            }
            if level.code.is_ok() {
                below = Some(level);
            }
        }
        Ok(())
    }

    pub(crate) fn code_over(&self, base: &Base) -> Result<CodeId> {
        Ok(self.code.with_plain(self.code.plain.over_with_twist(base, &self.twist)?))
    }

    /// Searches one level, going on from `checkpoints` and from what a level `below` proves of it. Tells `report`
    /// as soon as the code is made, whenever the bounds may have moved, and once more as final, which a stop by
    /// `control` brings about at once.
    pub(crate) fn search_level(
        &self,
        base: Base,
        below: Option<&Level>,
        checkpoints: Checkpoints,
        control: &Control,
        report: &mut dyn FnMut(&Level),
    ) -> Result<Level> {
        let limit = self.time_limit.unwrap_or(if base.is_p_adic() { P_ADIC_TIME_LIMIT } else { Duration::MAX });
        let began = Instant::now();
        let whole_time = control.with_time_limit(limit);
        let mut level = self.set_up(base, checkpoints, control)?;
        report(&level);
        let below = below.filter(|below| level.is_bounded_by(below, &whole_time));

        // Of two searches, the first leaves at least half of the time to the second.
        let has_second = self.metric != Metric::Hamming && level.chosen.is_open();
        let first_limit = limit.saturating_sub(began.elapsed()) / if has_second { 2 } else { 1 };
        if level.hamming.is_open() {
            self.search(&mut level, Metric::Hamming, below, &control.with_time_limit(first_limit), report)?;
        }
        if has_second {
            self.search(&mut level, self.metric, below, &whole_time, report)?;
        }
        level.is_final = true;
        report(&level);
        Ok(level)
    }

    fn set_up(&self, base: Base, checkpoints: Checkpoints, control: &Control) -> Result<Level> {
        let code = control.with_time_limit(self.set_up_limit.unwrap_or(Duration::MAX)).run(|| {
            let code = self.code_over(&base)?.code()?;
            Ok(TypedCode { code_type: code.code_type()?, code })
        });
        if code.is_err() && control.is_cancelled() {
            return Err(Error::Cancelled);
        }
        let before_search = |metric: Metric| match &code {
            Ok(typed) if typed.code_type.rank() > 0 && metric.check_defined(&base).is_ok() => Distance::Unknown,
            Err(Error::Cancelled) => Distance::Unknown,
            _ => Distance::Undefined,
        };
        Ok(Level {
            hamming: before_search(Metric::Hamming),
            metric: self.metric,
            chosen: before_search(self.metric),
            base,
            code,
            is_out_of_reach: false,
            is_final: false,
            checkpoints,
        })
    }

    /// The lower bounds of `below` must hold at `level`.
    fn search(
        &self,
        level: &mut Level,
        metric: Metric,
        below: Option<&Level>,
        control: &Control,
        report: &mut dyn FnMut(&Level),
    ) -> Result<()> {
        let Ok(code) = level.code() else { return Ok(()) };
        let carried = below.and_then(|below| below.bounds(metric)).map_or(BigUint::ONE, |bounds| bounds.lower.clone());
        let search = Search::new(code, metric).threads(self.threads).knowing(carried.clone(), None, false);
        let checkpoint = level.checkpoints.get(&metric).cloned();
        let mut record = |progress: &Progress| {
            level.record(metric, progress, &carried);
            report(level);
        };
        match search.resume_or_restart(checkpoint, control, &mut record) {
            Ok(Some(last)) => record(&last),
            Ok(None) | Err(Error::Cancelled | Error::TooLarge(_)) => {}
            Err(error) => return Err(error),
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::{CyclicRing, Extension, Family, Ideal, Poly};

    fn quadratic_residue_code(n: usize) -> Code {
        Code::cyclic(Family::QuadraticResidue.ideal(&CyclicRing::new(Base::finite(2, 2).unwrap(), n).unwrap()).unwrap())
    }

    #[test]
    fn a_level_goes_on_from_its_checkpoints() {
        let code = quadratic_residue_code(47);
        let search = |time_limit, checkpoints: &Checkpoints| {
            let tower = Tower { time_limit, ..Tower::new(&code, 0, Metric::Lee) };
            tower.search_level(code.base().clone(), None, checkpoints.clone(), &Control::new(), &mut |_| {}).unwrap()
        };
        assert!(search(Some(Duration::ZERO), &Checkpoints::new()).is_open());
        let mut checkpoints = search(None, &Checkpoints::new()).checkpoints;
        // With no time to search, only a checkpoint can prove it. A busy machine may not even open that.
        assert!((0..1000).any(|_| !search(Some(Duration::ZERO), &checkpoints).is_open()));
        let [hamming, lee] = checkpoints.get_disjoint_mut([&Metric::Hamming, &Metric::Lee]);
        std::mem::swap(hamming.unwrap(), lee.unwrap());
        assert!(!search(None, &checkpoints).is_open());
    }

    /// The first report of a search has the carried bound, before any work of its own.
    #[test]
    fn a_level_starts_from_the_lower_bound_of_the_one_below() {
        let mut first = None;
        let outcome =
            Tower::new(&quadratic_residue_code(23), 2, Metric::Lee).run_with_progress(&Control::new(), |level| {
                if level.base.a().finite() == Some(2) && first.is_none() {
                    first = level.bounds(Metric::Lee).cloned();
                }
            });
        let first = first.unwrap();
        assert_eq!((outcome, first.lower, first.reason), (Ok(()), 7u32.into(), ProofStep::RelatedCodes.to_string()));
    }

    /// Twists, extensions, blocks and matrices, free or not.
    fn random_code(rng: &mut fastrand::Rng) -> Result<Code> {
        let (p, n) = (rng.u64(2..=3), rng.usize(2..=5));
        let (base, twist) = (Base::finite(p, 3)?, Twist::new([1, -1, 5][rng.usize(..3)]));
        let ring = CyclicRing::twisted(base.clone(), n, &twist)?;
        let kind = rng.usize(..4);
        let mut entries = |count| {
            let scale = [1, 1, p, p * p][rng.usize(..4)];
            Vec::from_iter((0..count).map(|_| scale * rng.u64(..27)))
        };
        let mut poly = || Poly::from_ints(ring.residues(), entries(n));
        match kind {
            0 => Ok(Code::cyclic(Ideal::principal(&ring, &poly()))),
            1 => Code::cyclic(Ideal::principal(&ring, &poly())).extended(Extension::ZeroSum),
            2 => Code::quasi_twisted(&ring, &[vec![poly(), poly()]]),
            _ => {
                let rows = (0..3).map(|_| entries(n + 3).into_iter().map(Into::into).collect());
                Code::from_rows(&base, n + 3, rows.collect())
            }
        }
    }

    #[test]
    fn each_level_has_the_distance_that_a_search_of_its_own_finds() {
        let (mut rng, control) = (fastrand::Rng::with_seed(12), Control::new());
        let (mut tight, mut fallen) = (0, 0);
        for metric in Metric::ALL.into_iter().cycle().take(120) {
            let code = random_code(&mut rng).unwrap();
            let mut levels = Vec::new();
            Tower::new(&code, 3, metric).threads(1).run(&control, |level| levels.push(level)).unwrap();
            for (below, level) in levels.iter().zip(&levels[1..3]) {
                let Some(bounds) = level.bounds(metric) else { continue };
                let alone = Search::new(level.code().unwrap(), metric).threads(1).run(&control, |_| {});
                let distance = alone.unwrap().unwrap().bounds.upper;
                assert_eq!(bounds.exact(), Some(&distance), "{metric} {code:?}");
                let Some(Bounds { lower, .. }) = below.bounds(metric) else { continue };
                assert!(*lower <= distance || !level.is_bounded_by(below, &control), "{metric} {code:?}");
                tight += usize::from(*lower == distance && level.is_bounded_by(below, &control));
                fallen += usize::from(*lower > distance);
            }
        }
        assert!(tight > 0 && fallen > 0, "{tight} bounds were tight, and {fallen} distances fell");
    }

    #[test]
    fn a_tower_that_is_cancelled_hands_out_no_more_and_says_so() {
        let (control, mut levels) = (Control::new(), Vec::new());
        let outcome = Tower::new(&quadratic_residue_code(23), 4, Metric::Lee).run(&control, |level| {
            levels.push(level);
            control.cancel();
        });
        assert_eq!((outcome, levels.len()), (Err(Error::Cancelled), 1));
        assert_eq!(levels[0].bounds(Metric::Lee).unwrap().exact(), Some(&7u32.into()));
        assert!(levels[0].bounds(Metric::Euclidean).is_none());
    }
}
