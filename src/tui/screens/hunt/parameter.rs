//! The parameters of a hunt one by one: how each is written, stepped and read.

use std::collections::BTreeMap;
use std::time::Duration;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::algebra::{Base, CodeType, DEFAULT_PRECISION, Metric, Twist};
use crate::explore::hunt::{HuntLimits, HuntSpec};
use crate::notation::{
    ParseError, Style, parse_code_type, parse_exponent, parse_length, parse_natural, parse_prime, parse_twist,
};
use crate::tui::context::HuntPlan;
use crate::tui::widgets::choices::next_of;
use crate::tui::widgets::text::metric_name;
use crate::worker::{Failure, Outcome};

const ANY: &str = "any";
const NONE: &str = "none";
const BOTH: &str = "both";
/// The limits that the arrows go through.
const SECONDS: [u64; 6] = [1, 10, 30, 60, 600, 3600];
const CANDIDATES: [u64; 7] = [1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Parameter {
    P,
    A,
    N,
    Twist,
    Index,
    Length,
    Type,
    Metric,
    Seed,
    Target,
    Seconds,
    Candidates,
}

impl Parameter {
    /// In the order of the fields.
    pub const ALL: [Self; 12] = [
        Self::P,
        Self::A,
        Self::N,
        Self::Twist,
        Self::Index,
        Self::Length,
        Self::Type,
        Self::Metric,
        Self::Seed,
        Self::Target,
        Self::Seconds,
        Self::Candidates,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::P => "p",
            Self::A => "a",
            Self::N => "n",
            Self::Twist => "twist",
            Self::Index => "index",
            Self::Length => "length",
            Self::Type => "type",
            Self::Metric => "metric",
            Self::Seed => "seed",
            Self::Target => "target",
            Self::Seconds => "seconds",
            Self::Candidates => "candidates",
        }
    }

    /// What may be typed for it.
    pub fn advice(self) -> &'static str {
        match self {
            Self::P => "a prime",
            Self::A => "1 or more",
            Self::N => "the length of a block, or any",
            Self::Twist => "a unit, or both for 1 and -1",
            Self::Index => "the number of blocks, or any",
            Self::Length => "alone, it frees n and the twist",
            Self::Type => "a rank, 1^4 2^3, or any",
            Self::Metric => "Hamming, Lee, Euclidean, homog.",
            Self::Seed => "a whole number",
            Self::Target => "a distance to end at, or none",
            Self::Seconds => "for each run, or none",
            Self::Candidates => "in all, as 10^6, or none",
        }
    }

    /// Its value. In ASCII, that is as it would be typed.
    pub fn text(self, HuntPlan { spec, limits }: &HuntPlan, style: Style) -> String {
        fn or(value: Option<impl ToString>, otherwise: &str) -> String {
            value.map_or(otherwise.to_owned(), |value| value.to_string())
        }
        match self {
            Self::P => spec.base.p().to_string(),
            Self::A => spec.base.a().to_string(),
            Self::N => or(spec.n, ANY),
            Self::Twist => or(spec.twist.as_ref(), BOTH),
            Self::Index => or(spec.n.map(|n| spec.length / n), ANY),
            Self::Length => spec.length.to_string(),
            Self::Type => or(spec.code_type.as_ref().map(|code_type| style.code_type(spec.base.p(), code_type)), ANY),
            Self::Metric => metric_name(spec.metric),
            Self::Seed => limits.seed.to_string(),
            Self::Target => or(limits.target.as_ref(), NONE),
            Self::Seconds => or(limits.time.map(|time| time.as_secs_f64()), NONE),
            Self::Candidates => or(limits.candidates, NONE),
        }
    }

    /// The text of the next value up or down; `None` if there is none.
    pub fn next(self, HuntPlan { spec, limits }: &HuntPlan, is_up: bool) -> Option<String> {
        let beside = |value: u64| value.checked_add_signed(if is_up { 1 } else { -1 });
        let positive = |value: u64| beside(value).filter(|&next| next > 0).map(|next| next.to_string());
        // Below 1 comes the word for no choice.
        let or_open = |value: Option<u64>, word: &str| positive(value.unwrap_or(0)).or(value.map(|_| word.to_owned()));
        let rung = |ladder: &[u64], value: Option<u64>| match is_up {
            true => ladder.iter().find(|&&rung| Some(rung) > value).map(u64::to_string),
            false => value.map(|value| ladder.iter().rfind(|&&rung| rung < value).map_or(NONE.into(), u64::to_string)),
        };
        let index = spec.n.map(|n| (spec.length / n) as u64);
        match self {
            Self::P => {
                let keeps_twist = |field: Base| spec.twist.as_ref().is_none_or(|twist| twist.over(&field).is_ok());
                let mut candidates = std::iter::successors(beside(spec.base.p()), |&p| beside(p));
                candidates.find(|&p| Base::finite(p, 1).is_ok_and(keeps_twist)).map(|p| p.to_string())
            }
            Self::A => spec.base.a().finite().map_or(Some("1".to_owned()), |a| positive(a.into())),
            Self::N => spec.n.map_or(Some(spec.length.to_string()), |n| positive(n as u64)),
            Self::Twist => {
                let is_binary = *spec.base.residues().modulus() == 2u32.into();
                let twists: &[&str] = if is_binary { &["1", BOTH] } else { &["1", "-1", BOTH] };
                let twist = spec.twist.as_ref().map_or(BOTH.to_owned(), Twist::to_string);
                Some(neighbour(twists, &twist, is_up).to_owned())
            }
            Self::Index => or_open(index, ANY),
            Self::Length => positive(spec.length as u64),
            Self::Type => or_open(spec.code_type.as_ref().map(|code_type| code_type.rank() as u64), ANY),
            Self::Metric => Some(neighbour(&Metric::ALL, spec.metric, is_up).name().to_owned()),
            Self::Seed => beside(limits.seed).map(|seed| seed.to_string()),
            Self::Target => or_open(limits.target.as_ref().map(|target| target.to_u64().unwrap_or(u64::MAX)), NONE),
            Self::Seconds => rung(&SECONDS, limits.time.map(|time| time.as_secs())),
            Self::Candidates => rung(&CANDIDATES, limits.candidates),
        }
    }
}

fn neighbour<T: Copy + PartialEq>(all: &[T], current: T, is_up: bool) -> T {
    if is_up { next_of(all, current) } else { next_of(&Vec::from_iter(all.iter().rev().copied()), current) }
}

/// What was typed for some of the parameters.
#[derive(Clone, Default)]
pub struct Edits(pub BTreeMap<Parameter, String>);

impl Edits {
    /// The others keep their values where they can. The outcome is a valid plan.
    pub fn applied_to(&self, HuntPlan { spec, limits }: &HuntPlan) -> Outcome<HuntPlan> {
        let p = self.value(Parameter::P, parse_prime)?.unwrap_or(spec.base.p());
        let a = self.value(Parameter::A, parse_exponent)?.unwrap_or(spec.base.a());
        let base = Base::new(p, a, DEFAULT_PRECISION)?;
        let Split { n, length } = self.split(spec)?;
        let twist = match self.choice(Parameter::Twist, parse_twist)? {
            Some(typed) => typed,
            None if n.is_some() == spec.n.is_some() => spec.twist.clone(),
            None => n.map(|_| spec.twist.clone().unwrap_or_default()),
        };
        let rank_or_type = |text: &str| match text.bytes().all(|byte| byte.is_ascii_digit()) {
            true => parse_length(text).map(|rank| CodeType::new([(0, rank)])),
            false => parse_code_type(text, p, a),
        };
        let spec = HuntSpec {
            twist: twist.map(|twist| twist.over(&base)).transpose()?,
            code_type: self.choice(Parameter::Type, rank_or_type)?.unwrap_or(spec.code_type.clone()),
            // The p-adic integers have one metric, which was therefore not chosen.
            metric: self.value(Parameter::Metric, parse_metric)?.unwrap_or(match spec.base.is_p_adic() {
                true => Metric::default_for(&base),
                false => spec.metric,
            }),
            base,
            length,
            n,
        };
        spec.validate().map_err(|refusal| Failure(format!("Not changed: {refusal}.")))?;
        let limits = HuntLimits {
            seed: self.value(Parameter::Seed, parse_count)?.unwrap_or(limits.seed),
            target: self.choice(Parameter::Target, parse_natural)?.unwrap_or(limits.target.clone()),
            time: self.choice(Parameter::Seconds, parse_seconds)?.unwrap_or(limits.time),
            candidates: self.choice(Parameter::Candidates, parse_count)?.unwrap_or(limits.candidates),
            ..limits.clone()
        };
        Ok(HuntPlan { spec, limits })
    }

    /// n times the index is the length. What was typed holds, and the rest follows.
    fn split(&self, spec: &HuntSpec) -> Outcome<Split> {
        let (n, index) = (self.choice(Parameter::N, parse_length)?, self.choice(Parameter::Index, parse_length)?);
        let typed_length = self.value(Parameter::Length, parse_length)?;
        let length = typed_length.unwrap_or(spec.length);
        let blocks = |n: usize, index: usize| Ok(Split { n: Some(n), length: n.saturating_mul(index) });
        let divided_by = |part: usize| match length.is_multiple_of(part) {
            true => Ok(length / part),
            false => Err(Failure(format!("{part} does not divide the length, {length}."))),
        };
        let kept_n = spec.n.filter(|_| typed_length.is_none());
        match (n, index, kept_n) {
            (Some(Some(n)), Some(Some(index)), _) if typed_length.is_some_and(|l| n.checked_mul(index) != Some(l)) => {
                Err(Failure(format!("{index} blocks of length {n} do not make the length {length}.")))
            }
            (Some(Some(n)), Some(Some(index)), _) | (None, Some(Some(index)), Some(n)) => blocks(n, index),
            (Some(Some(n)), None, Some(earlier)) => blocks(n, spec.length / earlier),
            (Some(Some(n)), _, _) => blocks(n, divided_by(n)?),
            (_, Some(Some(index)), _) => blocks(divided_by(index)?, index),
            (None, None, n) => Ok(Split { n, length }),
            _ => Ok(Split { n: None, length }),
        }
    }

    /// `None` if nothing was typed.
    fn value<T, E: ToString>(&self, of: Parameter, parse: impl Fn(&str) -> Result<T, E>) -> Outcome<Option<T>> {
        let refusal = |error: E| Failure(format!("{}: {}", of.name(), error.to_string()));
        self.0.get(&of).map(|text| parse(text.trim()).map_err(refusal)).transpose()
    }

    /// The same for a parameter that may be left open, which is the inner `None`.
    fn choice<T, E: ToString>(
        &self,
        of: Parameter,
        parse: impl Fn(&str) -> Result<T, E>,
    ) -> Outcome<Option<Option<T>>> {
        let is_open = |text: &str| ["", ANY, NONE, BOTH].iter().any(|word| word.eq_ignore_ascii_case(text));
        self.value(of, |text| if is_open(text) { Ok(None) } else { parse(text).map(Some) })
    }
}

/// A length, and that of its blocks if it is fixed.
struct Split {
    n: Option<usize>,
    length: usize,
}

fn parse_count(text: &str) -> Result<u64, String> {
    let count: BigUint = parse_natural(text).map_err(|error: ParseError| error.to_string())?;
    count.to_u64().ok_or_else(|| "expected a number below 2^64".to_owned())
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.trim_end_matches([' ', 's']).parse().ok();
    seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()).ok_or("expected a number such as 90 or 0.5")
}

/// By the start of its name.
fn parse_metric(text: &str) -> Result<Metric, &'static str> {
    let start = text.trim_end_matches('.').to_lowercase();
    match Vec::from_iter(Metric::ALL.into_iter().filter(|metric| metric.name().starts_with(&start)))[..] {
        [metric] => Ok(metric),
        _ => Err("expected Hamming, Lee, Euclidean or homogeneous"),
    }
}
