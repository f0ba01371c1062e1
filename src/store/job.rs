//! The label by which each stored line of a survey names its job.

use itertools::Itertools;

use super::extension_name;
use crate::algebra::survey::Survey;

/// The version of the lines that is written, and the newest that is read.
const FORMAT: u32 = 1;
const PREFIX: &str = "survey/";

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
