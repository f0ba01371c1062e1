//! The outcome of one shard of a distance search, in its JSON or in its checkpoint.

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use itertools::Itertools;
use serde_json::{Value, json};

use super::{CodeSpec, EXTENSIONS, Error, Result, RingSpec, Session, Source, Verified, extension_name};
use crate::algebra::distance::{Bounds, Part, Plan, StoredShard};
use crate::algebra::{Base, Code, Cut, DEFAULT_PRECISION, Exponent, Metric, Shard, Twist, Vector};
use crate::notation::parse_twist;

/// The newest version of the key `part`. Format 1 lacks twists, labels and blocks, and format 2 lacks cuts.
const FORMAT: u64 = 3;

const NOT_A_PART: &str =
    "is not a part that can be merged: a survey in jsonl or csv, or the JSON or checkpoint of distance --shard";

/// How far one shard of a search got.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Share {
    pub shard: Shard,
    /// Names the search and the sweep that its shards share out; `None` before that sweep, or if none was needed.
    pub plan: Option<Plan>,
    pub complete: bool,
}

impl Share {
    pub(crate) fn new(shard: Shard, part: &Part) -> Self {
        Self { shard, plan: part.plan.clone(), complete: part.complete }
    }

    /// That of a shard that has done none of the shared sweep.
    pub(crate) fn not_begun(shard: Shard) -> Self {
        Self { shard, plan: None, complete: false }
    }

    /// Whether the plan could stand for either of two searches, so that this share counts for neither.
    pub(crate) fn is_in_doubt(&self, result: &Verified) -> bool {
        let Verified { code, metric, bounds, checkpoint } = result;
        let (metric, checkpoint, shard) = (*metric, checkpoint.as_ref(), self.shard);
        self.plan
            .clone()
            .is_some_and(|plan| StoredShard { code, metric, bounds, checkpoint, shard, plan }.is_in_doubt())
    }

    /// The key `part` of an answer about `code`. It holds the code, so that the witness can be checked again.
    pub(crate) fn to_json(&self, code: &Code) -> Value {
        let number = |x: &dyn Display| x.to_string().parse().map_or_else(|_| x.to_string().into(), Value::Number);
        let plan = self.plan.as_ref().map(Plan::to_string);
        let mut part = json!({"format": 1, "shard": self.shard.to_string(), "plan": plan, "complete": self.complete});
        let spec = CodeSpec::of(code);
        match &spec.source {
            Source::Rows(rows) => {
                part["matrix"] = rows.iter().map(|row| Value::from_iter(row.iter().map(|x| number(x)))).collect();
            }
            Source::Label(label) => {
                part["n"] = spec.ring.n.into();
                match label.exponents() {
                    Some(exponents) => part["exponents"] = exponents.iter().map(|m| number(m)).collect(),
                    None => part["label"] = label.to_string().into(),
                }
                part["extension"] = spec.extension.map(extension_name).into();
            }
            Source::Blocks(texts) => {
                part["n"] = spec.ring.n.into();
                part["blocks"] = texts.clone().into();
            }
            _ => unreachable!("a code's own spec is one of these"),
        }
        if spec.has_twist_or_blocks() || part.get("label").is_some() {
            part["format"] = 2.into();
            part["twist"] = number(&spec.ring.twist);
        }
        if !spec.cut.is_empty() {
            part["format"] = spec.least_format().into();
            part["twist"] = number(&spec.ring.twist);
            part["shorten"] = spec.cut.shortened().into();
            part["puncture"] = spec.cut.punctured().into();
        }
        part
    }
}

/// A shard's outcome, with its witness checked.
pub(crate) struct SearchPart {
    pub path: PathBuf,
    pub code: Code,
    pub metric: Metric,
    /// The zero code has none.
    pub bounds: Option<Bounds>,
    pub share: Share,
    /// Whether the share [is in doubt](Share::is_in_doubt).
    pub is_in_doubt: bool,
    /// Rather than a checkpoint.
    pub is_json: bool,
}

/// A JSON integer of any size.
fn natural<T: FromStr>(value: &Value) -> Option<T> {
    value.as_str().or_else(|| Some(value.as_number()?.as_str()))?.parse().ok()
}

fn json_exponent(value: &Value) -> Option<Exponent> {
    if value == "inf" { Some(Exponent::Infinite) } else { natural(value).map(Exponent::Finite) }
}

fn list<T>(value: &Value, entry: impl Fn(&Value) -> Option<T>) -> Option<Vec<T>> {
    value.as_array()?.iter().map(entry).collect()
}

impl SearchPart {
    pub(crate) fn read(path: &Path, text: &str) -> Result<Self> {
        if text.trim_start().starts_with('{') {
            return Self::from_json(path, text).map_err(|cause| Error::unusable(path, cause));
        }
        if !text.to_ascii_lowercase().contains("format") {
            return Err(Error::unusable(path, NOT_A_PART));
        }
        let session = Session::parse(text).map_err(|cause| Error::damaged(path, cause))?;
        Self::from_checkpoint(path, &session).map_err(|cause| Error::unusable(path, cause))
    }

    fn from_checkpoint(path: &Path, session: &Session) -> std::result::Result<Self, String> {
        let mut resolved = session.resolve().map_err(failed_check)?;
        if let Some(rejected) = resolved.rejected.first() {
            return Err(failed_check(&rejected.cause));
        }
        let shares = session.results.iter().enumerate().filter_map(|(i, result)| Some((i, result.share()?.clone())));
        let (index, share) = shares.exactly_one().map_err(|_| "does not hold the result of one shard")?;
        let checkpoint = session.results[index].checkpoint().cloned();
        let result = Verified { checkpoint, ..resolved.results.swap_remove(index) };
        Ok(Self {
            path: path.to_owned(),
            is_in_doubt: share.is_in_doubt(&result),
            code: result.code,
            metric: result.metric,
            bounds: Some(result.bounds),
            share,
            is_json: false,
        })
    }

    fn from_json(path: &Path, text: &str) -> std::result::Result<Self, String> {
        let answer: Value = serde_json::from_str(text).map_err(|error| match error.is_eof() {
            true => "is unfinished: it stops inside its JSON".to_owned(),
            false => format!("is damaged: {error}"),
        })?;
        let part = &answer["part"];
        if part.is_null() && answer["exact"] == false && answer["upper"].is_null() {
            return Err("is unfinished: it was stopped before it had any bounds, so run that shard again".to_owned());
        }
        let version: u64 = natural(&part["format"]).ok_or(NOT_A_PART)?;
        if version > FORMAT {
            return Err(format!("has part format {version}, and this hensel reads up to format {FORMAT}: update it"));
        }
        let bad = |key: &str| format!("is damaged: its key `{key}` is missing or makes no sense");
        let share = Share {
            shard: natural(&part["shard"]).ok_or_else(|| bad("shard"))?,
            plan: part["plan"].as_str().map(Plan::from),
            complete: part["complete"].as_bool().ok_or_else(|| bad("complete"))?,
        };
        let code = spec(&answer).ok_or("is damaged: it does not name its code")?.code().map_err(failed_check)?;
        let metric = natural(&answer["metric"]).ok_or_else(|| bad("metric"))?;
        let bounds = if code.code_type().map_err(failed_check)?.rank() == 0 {
            None
        } else {
            let bound = |key| natural(&answer[key]).ok_or_else(|| bad(key));
            let witness =
                Vector::new(code.base().residues(), list(&answer["witness"], natural).ok_or_else(|| bad("witness"))?);
            let reason = answer["reason"].as_str().unwrap_or_default().to_owned();
            Some(
                Bounds::verified(&code, metric, bound("lower")?, bound("upper")?, witness, reason)
                    .map_err(failed_check)?,
            )
        };
        let result = bounds.clone().map(|bounds| Verified { code: code.clone(), metric, bounds, checkpoint: None });
        let is_in_doubt = result.is_some_and(|result| share.is_in_doubt(&result));
        Ok(Self { path: path.to_owned(), code, metric, bounds, share, is_in_doubt, is_json: true })
    }
}

fn failed_check(cause: impl Display) -> String {
    format!("fails its check: {cause}")
}

fn spec(answer: &Value) -> Option<CodeSpec> {
    let part = &answer["part"];
    let cut = match natural(&part["format"])? {
        ..3u64 => Cut::default(),
        _ => Cut::new(list(&part["shorten"], natural)?, list(&part["puncture"], natural)?).ok()?,
    };
    Some(CodeSpec { cut, ..uncut_spec(answer)? })
}

fn uncut_spec(answer: &Value) -> Option<CodeSpec> {
    let precision = natural(&answer["precision"]).unwrap_or(DEFAULT_PRECISION);
    let (base, part) =
        (Base::new(natural(&answer["p"])?, json_exponent(&answer["a"])?, precision).ok()?, &answer["part"]);
    if let Some(rows) = list(&part["matrix"], |row| list(row, natural)) {
        return Some(CodeSpec::new(RingSpec::beside_matrix(&base, rows.first()?.len()), Source::Rows(rows)));
    }
    let extension = match &part["extension"] {
        Value::Null => None,
        name => Some(EXTENSIONS.into_iter().find(|&how| name == extension_name(how))?),
    };
    let source = match (part["label"].as_str(), list(&part["blocks"], natural)) {
        (Some(label), _) => Source::Ideal(label.to_owned()),
        (None, Some(texts)) => Source::Blocks(texts),
        (None, None) => Source::Label(list(&part["exponents"], json_exponent)?.into_iter().collect()),
    };
    let twist = match &part["twist"] {
        Value::Null if natural(&part["format"]) == Some(1) => Twist::default(),
        twist => parse_twist(&natural::<String>(twist)?).ok()?,
    };
    let ring = RingSpec { twist, ..RingSpec::new(&base, natural(&part["n"])?) };
    Some(CodeSpec { extension, ..CodeSpec::new(ring, source) })
}
