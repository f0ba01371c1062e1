//! The label by which each stored line names its hunt.

use std::fmt;

use itertools::Itertools;

use crate::algebra::{Base, Shard};
use crate::explore::hunt::spec::HuntSpec;
use crate::notation::{parse_code_type, parse_twist};

const NAME: &str = "hunt/";
const FORMAT: u32 = 1;

/// `hunt/1 p=2 a=2 length=46 n=23 twist=1 metric=lee type=[[0,12]] shard=1/4`. Seeds and limits are no part of it, so
/// they may change from run to run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Label {
    pub spec: HuntSpec,
    pub shard: Option<Shard>,
}

impl Label {
    pub(crate) fn new(spec: &HuntSpec, shard: Option<Shard>) -> Self {
        let twist = spec.twist.as_ref().map(|twist| twist.over(&spec.base).unwrap_or_else(|_| twist.clone()));
        Self { spec: HuntSpec { twist, ..spec.clone() }, shard: shard.filter(|shard| shard.count() > 1) }
    }

    /// Whether some line of `text` has one. Some programs escape the slash in JSON.
    pub(crate) fn stands_in(text: &str) -> bool {
        let has_version = |rest: &str| rest.trim_start_matches(|c: char| c.is_ascii_digit()).starts_with(" p=");
        [NAME, r"hunt\/"].iter().any(|name| text.split(name).skip(1).any(has_version))
    }

    pub(super) fn parse(text: &str) -> Result<Self, String> {
        let version = text.strip_prefix(NAME).and_then(|rest| rest.split(' ').next()?.parse::<u32>().ok());
        if let Some(version) = version.filter(|&version| version > FORMAT) {
            return Err(format!(
                "this is format {version} of a hunt, and this release reads up to {FORMAT}: upgrade hensel"
            ));
        }
        let label = Self::of_words(text).filter(|label| label.to_string() == text);
        let label = label.ok_or("expected a label such as hunt/1 p=2 a=2 length=46 metric=lee")?;
        label.spec.validate().map_err(|error| error.to_string())?;
        Ok(label)
    }

    fn of_words(text: &str) -> Option<Self> {
        let value = |key: &str| text.split(' ').find_map(|word| word.strip_prefix(key)?.strip_prefix('='));
        let base = Base::finite(value("p")?.parse().ok()?, value("a")?.parse().ok()?).ok()?;
        let spec = HuntSpec {
            metric: value("metric")?.parse().ok()?,
            length: value("length")?.parse().ok()?,
            n: value("n").and_then(|n| n.parse().ok()),
            twist: value("twist").and_then(|twist| parse_twist(twist).ok()),
            code_type: value("type").and_then(|text| parse_code_type(text, base.p(), base.a()).ok()),
            base,
        };
        Some(Self::new(&spec, value("shard").and_then(|shard| shard.parse().ok())))
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let HuntSpec { base, metric, length, n, twist, code_type } = &self.spec;
        let words = [
            Some(format!("{NAME}{FORMAT} p={} a={} length={length}", base.p(), base.a())),
            n.map(|n| format!("n={n}")),
            twist.as_ref().map(|twist| format!("twist={twist}")),
            Some(format!("metric={}", metric.name())),
            code_type.as_ref().map(|code_type| format!("type={}", super::columns::type_value(code_type))),
            self.shard.map(|shard| format!("shard={shard}")),
        ];
        write!(f, "{}", words.into_iter().flatten().format(" "))
    }
}
