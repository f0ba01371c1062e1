//! One code over Z/p, Z/p², ... and the p-adic integers, with its distances at each level.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use super::Part;
use crate::algebra::distance::{Bounds, Checkpoint, Progress, Search};
use crate::algebra::{Base, Code, CodeType, Control, DEFAULT_PRECISION, Error, Extension, Metric, Result};
use crate::notation::Style;

/// What the p-adic level may take when the others have no limit.
pub(crate) const P_ADIC_TIME_LIMIT: Duration = Duration::from_secs(5);

/// The levels a = 1..=top of a code, and then the p-adic one. Each is made by [`Code::over`].
#[derive(Clone, Debug)]
pub(crate) struct Tower {
    /// Over any base, and not yet extended.
    pub code: Code,
    /// Applied at each level anew.
    pub extension: Option<Extension>,
    pub top: u32,
    pub metric: Metric,
    /// The digits shown at the p-adic level.
    pub precision: u32,
    /// For each finite level.
    pub time_limit: Option<Duration>,
    pub p_adic_time_limit: Option<Duration>,
    /// For making the code of each level, which also counts towards that level's time.
    pub set_up_limit: Option<Duration>,
    /// 0 means one for each core.
    pub threads: usize,
}

/// One row of a tower.
#[derive(Clone, Debug)]
pub(crate) struct Level {
    pub base: Base,
    /// The code and its type, or why there is none here, as when a self-dual extension is refused or time ran out.
    pub code: Part<(Code, CodeType)>,
    pub hamming: Distance,
    /// In the tower's metric.
    pub chosen: Distance,
    /// Whether a search at this level has found a proof to be out of reach.
    pub is_out_of_reach: bool,
    /// Whether this is the last word on the level.
    pub is_final: bool,
    /// Where its searches stand. Of several for one metric, the first counts.
    pub checkpoints: Vec<(Metric, Checkpoint)>,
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
    pub(crate) fn checkpoint(&self, metric: Metric) -> Option<&Checkpoint> {
        self.checkpoints.iter().find(|(own, _)| *own == metric).map(|(_, checkpoint)| checkpoint)
    }

    pub(crate) fn is_open(&self) -> bool {
        self.hamming.is_open() || self.chosen.is_open()
    }
}

impl Tower {
    /// The tower through `code`, on all cores, with a time limit for the p-adic level alone.
    pub(crate) fn new(code: &Code, top: u32, metric: Metric) -> Self {
        Self {
            code: code.ideal().map_or_else(|| code.clone(), |ideal| Code::cyclic(ideal.clone())),
            extension: code.extension(),
            top,
            metric,
            precision: if code.base().is_p_adic() { code.base().residues().a() } else { DEFAULT_PRECISION },
            time_limit: None,
            p_adic_time_limit: Some(P_ADIC_TIME_LIMIT),
            set_up_limit: None,
            threads: 0,
        }
    }

    /// Hands each level to `emit`, in order: as soon as its code is made, whenever its bounds may have
    /// moved, and once more as final. `emit` can break off after a final level. When `control` is
    /// cancelled, the level under way is made final as it stands, and the result is [`Error::Cancelled`].
    pub(crate) fn run(&self, control: &Control, mut emit: impl FnMut(&Level) -> ControlFlow<()>) -> Result<()> {
        let p = self.code.base().p();
        for base in (1..=self.top).map(|a| Base::finite(p, a)).chain([Base::p_adic(p, self.precision)]) {
            let flow = self.level(base?, &[], control, &mut emit)?;
            if control.is_cancelled() {
                return Err(Error::Cancelled);
            }
            if flow.is_break() {
                break;
            }
        }
        Ok(())
    }

    fn code_over(&self, base: &Base) -> Result<(Code, CodeType)> {
        let code = self.code.over(base)?.extended_by(self.extension)?;
        code.code_type().map(|code_type| (code, code_type))
    }

    /// [`run`](Self::run) for one level, whose searches go on `from` these [checkpoints](Level::checkpoints).
    pub(crate) fn level(
        &self,
        base: Base,
        from: &[(Metric, Checkpoint)],
        control: &Control,
        emit: &mut impl FnMut(&Level) -> ControlFlow<()>,
    ) -> Result<ControlFlow<()>> {
        let limit = if base.is_p_adic() { self.p_adic_time_limit } else { self.time_limit }.unwrap_or(Duration::MAX);
        let (whole, began) = (control.with_time_limit(limit), Instant::now());
        let code = control.with_time_limit(self.set_up_limit.unwrap_or(Duration::MAX)).run(|| self.code_over(&base));
        if code.is_err() && control.is_cancelled() {
            return Err(Error::Cancelled);
        }
        let start = |metric: Metric| match &code {
            Ok((_, code_type)) if code_type.rank() > 0 && metric.check_defined(&base).is_ok() => Distance::Unknown,
            Err(Error::Cancelled) => Distance::Unknown,
            _ => Distance::Undefined,
        };
        let (hamming, chosen) = (start(Metric::Hamming), start(self.metric));
        let mut level =
            Level { base, code, hamming, chosen, is_out_of_reach: false, is_final: false, checkpoints: from.to_vec() };
        let _ = emit(&level);

        // Of two searches, the first leaves at least half of the time to the second.
        let has_two = self.metric != Metric::Hamming && level.chosen.is_open();
        let first = control.with_time_limit(limit.saturating_sub(began.elapsed()) / (1 + u32::from(has_two)));
        if level.hamming.is_open() {
            self.search(&mut level, Metric::Hamming, &first, emit)?;
        }
        if has_two {
            self.search(&mut level, self.metric, &whole, emit)?;
        }
        level.is_final = true;
        Ok(emit(&level))
    }

    fn search(
        &self,
        level: &mut Level,
        metric: Metric,
        control: &Control,
        emit: &mut impl FnMut(&Level) -> ControlFlow<()>,
    ) -> Result<()> {
        let Ok((code, _)) = &level.code else { return Ok(()) };
        let search = Search::new(code, metric).threads(self.threads);
        let resumed = level.checkpoint(metric).map(|checkpoint| search.clone().resume(checkpoint.clone()));
        let mut record = |progress: &Progress| {
            level.is_out_of_reach |= progress.is_out_of_reach();
            level.checkpoints.retain(|(own, _)| *own != metric);
            level.checkpoints.push((metric, progress.checkpoint.clone()));
            for (wanted, distance) in [(Metric::Hamming, &mut level.hamming), (self.metric, &mut level.chosen)] {
                if wanted == metric {
                    *distance = Distance::Within(progress.bounds.clone());
                }
            }
            let _ = emit(level);
        };
        let outcome = match resumed.map(|resumed| resumed.run(control, &mut record)) {
            Some(outcome @ (Ok(_) | Err(Error::Cancelled))) => outcome,
            // A checkpoint that is refused costs only time. Any other refusal comes again.
            _ => search.run(control, &mut record),
        };
        match outcome {
            Ok(last) => last.iter().for_each(record),
            Err(Error::Cancelled | Error::TooLarge(_)) => {}
            Err(error) => return Err(error),
        }
        Ok(())
    }
}
