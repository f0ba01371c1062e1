//! The tables `[hunt]` and `[[hunts]]` of a session: what the Hunt screen looks for, and what it has found.

use std::time::Duration;

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use toml_edit::Value;

use super::read::{metric, witness};
use super::write::{Keys, number};
use crate::algebra::{Base, CodeType, Metric, Twist};
use crate::notation::{Style, parse_code_type, parse_length, parse_natural};
use crate::store::RingSpec;
use crate::store::fields::{Field, Fields, Parsed};
use crate::store::number_arrays::verbatim;

/// The keys that tell one hunt from another.
pub(super) const SPACE_KEYS: [&str; 8] = ["p", "a", "n", "index", "length", "twist", "type", "metric"];
/// Stands for the twists 1 and -1.
const BOTH_TWISTS: &str = "both";

/// Which codes a hunt goes through, and when it ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct HuntParameters {
    pub(crate) base: Base,
    pub(crate) length: usize,
    /// The length of a block, which divides that; `None` for each divisor.
    pub(crate) n: Option<usize>,
    /// `None` for 1 and -1.
    pub(crate) twist: Option<Twist>,
    pub(crate) code_type: Option<CodeType>,
    pub(crate) metric: Metric,
    pub(crate) seed: u64,
    pub(crate) target: Option<BigUint>,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) candidates: Option<u64>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SessionHunt {
    /// Those of its last run.
    pub(crate) parameters: HuntParameters,
    /// The candidates of all its runs.
    pub(crate) tried: u64,
    pub(crate) finds: Vec<StoredFind>,
}

/// A code and its distance, as a file claims them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct StoredFind {
    pub(crate) code_type: CodeType,
    pub(crate) lower: BigUint,
    pub(crate) upper: BigUint,
    pub(crate) is_exhaustive: bool,
    pub(crate) n: usize,
    pub(crate) twist: Twist,
    /// The coefficients of each.
    pub(crate) blocks: Vec<Vec<BigInt>>,
    pub(crate) witness: Vec<BigUint>,
}

fn count(field: Field) -> Parsed<u64> {
    field.parse(parse_natural)?.try_into().or_else(|_| field.fail("expected a number below 2^64"))
}

fn seconds(field: Field) -> Parsed<Duration> {
    match field.text()?.trim().parse().map(Duration::try_from_secs_f64) {
        Ok(Ok(time)) => Ok(time),
        _ => field.fail("expected seconds, such as 90 or 0.5"),
    }
}

fn code_type(field: Field, base: &Base) -> Parsed<CodeType> {
    field.parse_part(&field.flattened()?, |text| parse_code_type(text, base.p(), base.a()))
}

/// As it is in the ring, so that one hunt has one name.
fn twist(fields: Fields, base: &Base) -> Parsed<Twist> {
    RingSpec::read_twist(fields, base)?.over(base).or_else(|error| fields.fail(error))
}

fn type_text(base: &Base, code_type: &CodeType) -> String {
    Style::new(true).code_type(base.p(), code_type)
}

impl HuntParameters {
    pub(super) fn read(fields: Fields) -> Parsed<Self> {
        let (base, _) = RingSpec::read_base(fields)?;
        let size = |key| fields.optional(key, |field| field.parse(parse_length));
        let (n, length) = match (size("n")?, size("index")?, size("length")?) {
            (Some(n), Some(index), None) => {
                (Some(n), n.checked_mul(index).map_or_else(|| fields.fail("n times the index is too large"), Ok)?)
            }
            (None, None, Some(length)) => (None, length),
            _ => return fields.fail("a hunt has either `n` and `index`, or `length`"),
        };
        let has_both_twists = match fields.optional("twist", Field::text)? {
            Some(text) => text.trim().eq_ignore_ascii_case(BOTH_TWISTS),
            None => n.is_none() && !fields.or_default("negacyclic", Field::flag)?,
        };
        let code_type = match (fields.get("type")?, size("rank")?) {
            (Some(field), Some(_)) => return field.fail("give type or rank, not both"),
            (Some(field), None) => Some(code_type(field, &base)?),
            (None, rank) => rank.map(|rank| CodeType::new([(0, rank)])),
        };
        Ok(Self {
            length,
            n,
            twist: if has_both_twists { None } else { Some(twist(fields, &base)?) },
            code_type,
            metric: fields.optional("metric", metric)?.unwrap_or(Metric::default_for(&base)),
            seed: fields.or_default("seed", count)?,
            target: fields.optional("target", |field| field.parse(parse_natural))?,
            time_limit: fields.optional("time_limit", seconds)?,
            candidates: fields.optional("candidates", count)?,
            base,
        })
    }

    pub(super) fn keys(&self) -> Keys {
        let twist = match (&self.twist, self.n) {
            (None, None) => None,
            (None, Some(_)) => Some(BOTH_TWISTS.into()),
            (Some(twist), n) => (n.is_none() || !twist.is_one()).then(|| number(twist)),
        };
        vec![
            ("p", Some(number(self.base.p()))),
            ("a", Some(number(self.base.a()))),
            ("n", self.n.map(number)),
            ("index", self.n.map(|n| number(self.length / n))),
            ("length", self.n.is_none().then(|| number(self.length))),
            ("twist", twist),
            ("negacyclic", None),
            ("type", self.code_type.as_ref().map(|code_type| type_text(&self.base, code_type).into())),
            ("rank", None),
            ("metric", Some(self.metric.name().into())),
            ("seed", Some(number(self.seed))),
            ("target", self.target.as_ref().map(number)),
            ("time_limit", self.time_limit.map(|time| number(time.as_secs_f64()))),
            ("candidates", self.candidates.map(number)),
        ]
    }
}

impl SessionHunt {
    pub(super) fn read(fields: Fields) -> Parsed<Self> {
        let parameters = HuntParameters::read(fields)?;
        let finds = fields.or_default("finds", Field::tables)?.into_iter();
        let finds = finds.map(|find| StoredFind::read(find, &parameters.base)).try_collect()?;
        Ok(Self { parameters, tried: fields.or_default("tried", count)?, finds })
    }

    pub(super) fn keys(&self) -> Keys {
        let lines = self.finds.iter().map(|find| format!("\n    {},", find.line(&self.parameters.base)));
        let finds: Value = verbatim(lines.collect::<String>() + "\n");
        [self.parameters.keys(), vec![("tried", Some(number(self.tried))), ("finds", Some(finds))]].concat()
    }
}

impl StoredFind {
    /// About the most that one of this length takes in a file.
    pub(crate) fn bytes(base: &Base, length: usize) -> usize {
        let symbol = base.residues().modulus().bits() as usize / 3 + 2;
        160 + 2 * length * symbol
    }

    fn read(fields: Fields, base: &Base) -> Parsed<Self> {
        let blocks = fields.required("blocks")?;
        Ok(Self {
            code_type: code_type(fields.required("type")?, base)?,
            lower: fields.required("lower")?.parse(parse_natural)?,
            upper: fields.required("upper")?.parse(parse_natural)?,
            is_exhaustive: fields.or_default("exhaustive", Field::flag)?,
            n: fields.required("n")?.parse(parse_length)?,
            twist: twist(fields, base)?,
            blocks: blocks.rows().map_or_else(|| blocks.fail("expected a list of coefficients for each block"), Ok)?,
            witness: witness(fields.required("witness")?)?,
        })
    }

    /// An inline table, with the short values first.
    fn line(&self, base: &Base) -> String {
        fn list(entries: &[impl std::fmt::Display]) -> String {
            format!("[{}]", entries.iter().map(number).join(","))
        }
        let keys = [
            ("type", Some(Value::from(type_text(base, &self.code_type)).to_string())),
            ("lower", Some(number(&self.lower).to_string())),
            ("upper", Some(number(&self.upper).to_string())),
            ("exhaustive", self.is_exhaustive.then(|| true.to_string())),
            ("n", Some(self.n.to_string())),
            ("twist", (!self.twist.is_one()).then(|| number(&self.twist).to_string())),
            ("blocks", Some(format!("[{}]", self.blocks.iter().map(|block| list(block)).join(", ")))),
            ("witness", Some(list(&self.witness))),
        ];
        format!("{{ {} }}", keys.into_iter().filter_map(|(key, value)| Some(format!("{key} = {}", value?))).join(", "))
    }
}
