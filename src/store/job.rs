//! The label by which each stored line of a survey names its job.

use itertools::Itertools;

use super::{EXTENSIONS, RingSpec, extension_name};
use crate::algebra::survey::Survey;
use crate::algebra::{DEFAULT_PRECISION, Exponent, Filter, Shard};

/// The version of the lines that is written, and the newest that is read.
const FORMAT: u32 = 1;
const PREFIX: &str = "survey/";

/// A label that was read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Job {
    /// The label without its shard.
    pub whole: String,
    pub shard: Option<Shard>,
}

impl Job {
    /// The first label in `text`, whatever the layout around it.
    pub(crate) fn label_in(text: &str) -> Option<&str> {
        let is_label = |rest: &&str| rest[PREFIX.len()..].starts_with(|c: char| c.is_ascii_digit());
        let rest = text.match_indices(PREFIX).map(|(start, _)| &text[start..]).find(is_label)?;
        rest.split(['"', ',', ';', '\t', '\r', '\n']).next().map(str::trim_end)
    }

    /// A refusal continues a sentence about the file.
    pub(crate) fn parse(label: &str) -> Result<Self, String> {
        let unknown = || format!("names a job that makes no sense: {label}");
        let version = label.strip_prefix(PREFIX).and_then(|rest| rest.split(' ').next()?.parse::<u64>().ok());
        if let Some(newer) = version.filter(|&version| version > FORMAT.into()) {
            return Err(format!("has survey format {newer}, and this hensel reads up to format {FORMAT}: update it"));
        }
        Ok(match label.split_once(" shard=") {
            Some((whole, shard)) => {
                Self { whole: whole.to_owned(), shard: Some(shard.parse().map_err(|_| unknown())?) }
            }
            None => Self { whole: label.to_owned(), shard: None },
        })
    }

    /// The survey over all shards. This factors its ring.
    pub(crate) fn survey(&self) -> Option<Survey> {
        let words = || self.whole.split(' ');
        let value = |key: &str| words().find_map(|word| word.strip_prefix(key)?.strip_prefix('='));
        let a = value("a")?.parse().map_or(Exponent::Infinite, Exponent::Finite);
        let ring =
            RingSpec { p: value("p")?.parse().ok()?, a, n: value("n")?.parse().ok()?, precision: DEFAULT_PRECISION };
        let size = value("size").and_then(|range| {
            let (start, end) = range.split_once("..")?;
            Some(start.parse().ok()?..=end.parse().unwrap_or(u64::MAX))
        });
        let has = |flag: &str| words().any(|word| word == flag);
        let survey = Survey {
            filter: Filter { free: has("free"), self_dual: has("self-dual"), prime: has("prime"), size },
            depth: value("depth").and_then(|depth| depth.parse().ok()).unwrap_or_default(),
            extension: EXTENSIONS.into_iter().find(|&how| value("extend") == Some(extension_name(how))),
            up_to_equivalence: has("up-to-equivalence"),
            ..Survey::new(&ring.ring().ok()?, value("metric")?.parse().ok()?)
        };
        // Whatever was passed over above shows here.
        (job_label(&survey) == self.whole).then_some(survey)
    }
}

/// Such as `survey/1 p=2 a=2 n=7 metric=lee shard=1/4`: all that decides which lines there are and what they say.
pub(crate) fn job_label(survey: &Survey) -> String {
    let Survey { ring, filter, depth, metric, extension, up_to_equivalence, shard, .. } = survey;
    let flag = |is_set: bool, name: &str| is_set.then(|| name.to_owned());
    let end = |e: u64| if e == u64::MAX { String::new() } else { e.to_string() };
    let words = [
        Some(format!("{PREFIX}{FORMAT} p={} a={} n={} metric={}", ring.p(), ring.base().a(), ring.n(), metric.name())),
        ring.base().is_p_adic().then(|| format!("depth={depth}")),
        extension.map(|how| format!("extend={}", extension_name(how))),
        flag(filter.free, "free"),
        flag(filter.self_dual, "self-dual"),
        flag(filter.prime, "prime"),
        filter.size.as_ref().map(|range| format!("size={}..{}", range.start(), end(*range.end()))),
        flag(*up_to_equivalence, "up-to-equivalence"),
        shard.map(|shard| format!("shard={shard}")),
    ];
    words.into_iter().flatten().join(" ")
}
