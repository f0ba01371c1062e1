//! From the text of a file to a session.

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use toml_edit::Value;

use super::{
    Bookmark, FORMAT, HuntParameters, Session, SessionHunt, StoredResult, SurveyView, TheoremsView, View, WordsView,
};
use crate::algebra::distance::{Checkpoint, Plan};
use crate::algebra::limits::MAX_ELEMENT_BITS;
use crate::algebra::{Base, Cut, Exponent, IdealLabel, Metric};
use crate::notation::{self, Advice, Entries, parse_blocks, parse_divisor, parse_generators, parse_natural};
use crate::store::fields::{Field, Fields, Parsed, Toml};
use crate::store::spec::EXTENSIONS;
use crate::store::{CodeSpec, RingSpec, Share, Source, extension_name};

pub(super) const SOURCE_KEYS: [&str; 7] = ["exponents", "ideal", "generator", "lift", "family", "matrix", "blocks"];
/// What is done to the code after that.
pub(super) const STEP_KEYS: [&str; 4] = ["dual", "extend", "shorten", "puncture"];
const CUT_KEYS: [&str; 2] = ["shorten", "puncture"];
pub(super) const TWIST_KEYS: [&str; 2] = ["twist", "negacyclic"];

impl Session {
    pub(in crate::store) fn parse(text: &str) -> Parsed<Self> {
        Self::read(Toml::parse(text)?.root())
    }

    /// The session, and whatever was skipped or inferred in reading the text of its code.
    pub(super) fn parse_with_notes(text: &str) -> Parsed<(Self, Vec<String>)> {
        let toml = Toml::parse(text)?;
        let session = Self::read(toml.root())?;
        let notes = code_notes(toml.root(), &session.spec)?;
        Ok((session, notes))
    }

    fn read(root: Fields) -> Parsed<Self> {
        check_format(root)?;
        Ok(Self {
            title: root.or_default("title", Field::text)?,
            description: root.or_default("description", Field::text)?,
            spec: main_spec(root)?,
            view: root.or_default("view", |field| view(field.table()?))?,
            bookmarks: root.or_default("bookmarks", Field::tables)?.into_iter().map(bookmark).try_collect()?,
            results: root.or_default("results", Field::tables)?.into_iter().map(result).try_collect()?,
            hunt: root.optional("hunt", |field| HuntParameters::read(field.table()?))?,
            hunts: root.or_default("hunts", Field::tables)?.into_iter().map(SessionHunt::read).try_collect()?,
        })
    }
}

fn code_notes(root: Fields, spec: &CodeSpec) -> Parsed<Vec<String>> {
    let Some(code) = root.optional("code", Field::table)? else { return Ok(Vec::new()) };
    let (base, _) = RingSpec::read_base(root.required("ring")?.table()?)?;
    let Some(field) = code.get("matrix")? else {
        return Ok(spec.notes().iter().map(ToString::to_string).collect());
    };
    if field.rows().is_some() {
        return Ok(Vec::new());
    }
    let reading = read_matrix_text(field, &base)?;
    let summary = (!reading.notes.is_empty()).then(|| format!("the session's matrix has {}", reading.summary()));
    let is_transposed = code.or_default("transpose", Field::flag)?;
    let advice = reading.notes.iter().filter_map(|note| match note.advice()? {
        Advice::Dual if !spec.dual => Some(format!("{note}: add dual = true for the code that the rows check")),
        Advice::Transpose if !is_transposed => Some(format!("{note}: add transpose = true if the columns are meant")),
        _ => None,
    });
    Ok(summary.into_iter().chain(advice).collect())
}

fn check_format(root: Fields) -> Parsed<()> {
    let Some(field) = root.get("format")? else {
        return root.fail("this is not a session: a session begins with `format = 1`");
    };
    match field.text()?.trim().parse::<i64>() {
        Ok(1..=FORMAT) => Ok(()),
        Ok(newer) if newer > FORMAT => {
            field.fail(format!("this file has format {newer}, and this hensel reads up to format {FORMAT}: update it"))
        }
        _ => field.fail(format!("expected a number from 1 to {FORMAT}")),
    }
}

fn main_spec(root: Fields) -> Parsed<CodeSpec> {
    let ring = root.required("ring")?.table()?;
    let code = root.optional("code", Field::table)?;
    // A misplaced twist must not quietly select the ring that has none.
    if let Some(field) =
        root.iter().chain(code.iter().flat_map(|code| code.iter())).find(|field| field.is_among(&TWIST_KEYS))
    {
        return field.fail("this belongs under the heading [ring]");
    }
    if let Some(field) = root.iter().chain(ring.iter()).find(|field| field.is_among(&CUT_KEYS)) {
        return field.fail("this belongs under the heading [code]");
    }
    let Some(code) = code else {
        return match root.iter().chain(ring.iter()).find(|field| field.is_among(&SOURCE_KEYS)) {
            Some(field) => field.fail("this belongs under the heading [code]"),
            None => Ok(CodeSpec::new(RingSpec::read(ring)?, Source::Whole)),
        };
    };
    let spec = spec(ring, code)?;
    if let Some(field) = root.iter().chain(ring.iter()).find(|field| field.is_among(&["transpose", "blocks"])) {
        return field.fail("this belongs under the heading [code]");
    }
    // A misspelt key must not quietly select the whole ring.
    match code.iter().find(|field| !field.is_among(&STEP_KEYS) && !field.is_among(&["transpose"])) {
        Some(field) if spec.source == Source::Whole => {
            field.fail(format!("a code is given by one of {}", SOURCE_KEYS.join(", ")))
        }
        _ => Ok(spec),
    }
}

fn spec(ring: Fields, code: Fields) -> Parsed<CodeSpec> {
    let (base, _) = RingSpec::read_base(ring)?;
    let source = match (source(code, &base)?, code.or_default("transpose", Field::flag)?) {
        (source, false) => source,
        (Source::Rows(rows), true) => Source::Rows(notation::transpose(rows)),
        (_, true) => return code.required("transpose")?.fail("this goes only with `matrix`"),
    };
    if matches!(source, Source::Rows(_)) && !RingSpec::read_twist(ring, &base)?.is_one() {
        return code.required("matrix")?.fail("a matrix takes no twist, since its rows show any that it has");
    }
    let ring = match (&source, ring.get("n")?) {
        (Source::Rows(rows), None) => RingSpec::beside_matrix(&base, rows[0].len()).as_stored_beside_matrix(),
        _ => RingSpec::read(ring)?,
    };
    let extension = code.optional("extend", |field| field.choice(&EXTENSIONS, extension_name))?;
    let uncut = CodeSpec { dual: code.or_default("dual", Field::flag)?, extension, ..CodeSpec::new(ring, source) };
    with_cut(uncut, code)
}

fn with_cut(uncut: CodeSpec, code: Fields) -> Parsed<CodeSpec> {
    let Some(last_field) = code.get("puncture")?.or(code.get("shorten")?) else { return Ok(uncut) };
    let coordinates = |field: Field| field.parse_part(&field.list()?.join(","), notation::parse_coordinates);
    let cut = Cut::new(code.or_default("shorten", coordinates)?, code.or_default("puncture", coordinates)?);
    let spec = CodeSpec { cut: cut.or_else(|error| last_field.fail(error))?, ..uncut };
    spec.length().or_else(|error| last_field.fail(error))?;
    Ok(spec)
}

fn source(code: Fields, base: &Base) -> Parsed<Source> {
    let given: Vec<Field> = SOURCE_KEYS.iter().filter_map(|key| code.get(key).transpose()).try_collect()?;
    let field = match given[..] {
        [] => return Ok(Source::Whole),
        [field] => field,
        [first, second, ..] => return second.fail(format!("the code is given already, by `{}`", first.key)),
    };
    if field.key.eq_ignore_ascii_case("matrix") {
        return matrix(field, base).map(Source::Rows);
    }
    // An array of arrays is one generator, as a hunt gives it.
    if let Some(blocks) = field.rows().filter(|_| field.key.eq_ignore_ascii_case("blocks")) {
        let text = blocks.iter().map(|block| format!("[{}]", block.iter().format(", "))).join("; ");
        return field.parse_part(&text, |text| parse_blocks(text, base)).map(|_| Source::Blocks(vec![text.clone()]));
    }
    let text = field.flattened()?;
    Ok(match field.key.to_ascii_lowercase().as_str() {
        "exponents" => Source::Label(label(field)?),
        "ideal" => Source::Ideal(text),
        "family" => Source::Family(text.parse().or_else(|error| field.fail(error))?),
        "lift" => field.parse_part(&text, |text| parse_divisor(text, base)).map(|_| Source::Lift(text.clone()))?,
        "blocks" => {
            let texts = field.list()?;
            if texts.is_empty() || texts.len() > 1 && !field.is_array_of_strings() {
                return field
                    .fail("expected a string for each generator, with ; between its blocks, as in \"1; x + 3\"");
            }
            for text in &texts {
                field.parse_part(text, |text| parse_blocks(text, base))?;
            }
            Source::Blocks(texts)
        }
        _ => {
            // An array of numbers is one polynomial's coefficients; an array of strings holds several.
            let texts = if field.is_array_of_strings() { field.list()? } else { vec![text] };
            for text in &texts {
                field.parse_part(text, |text| parse_generators(text, base))?;
            }
            Source::Generators(texts)
        }
    })
}

/// At least one row, and all of one length, which is not 0.
fn matrix(field: Field, base: &Base) -> Parsed<Vec<Vec<BigInt>>> {
    let Some(rows) = field.rows().filter(|rows| !rows[0].is_empty()) else {
        return Ok(read_matrix_text(field, base)?.value);
    };
    match rows.iter().find_position(|row| row.len() != rows[0].len()) {
        Some((i, row)) => {
            field.fail(format!("row {} has {} entries, but row 1 has {}", i + 1, row.len(), rows[0].len()))
        }
        None => Ok(rows),
    }
}

fn read_matrix_text(field: Field, base: &Base) -> Parsed<notation::Reading<Vec<Vec<BigInt>>>> {
    let text = if field.is_array_of_strings() { field.list()?.join("\n") } else { field.flattened()? };
    field.parse_part(&text, |text| notation::read_matrix(text, base))
}

fn label(field: Field) -> Parsed<IdealLabel> {
    let exponent = |text: &str| match text.trim().parse() {
        Ok(m) => Ok(Exponent::Finite(m)),
        Err(_) if text.trim().eq_ignore_ascii_case("inf") => Ok(Exponent::Infinite),
        Err(_) => field.fail("expected whole numbers or \"inf\", as in [1, 2, 0]"),
    };
    field.list()?.join(",").split(',').map(exponent).collect()
}

pub(super) fn metric(field: Field) -> Parsed<Metric> {
    field.choice(&Metric::ALL, Metric::name)
}

fn view(fields: Fields) -> Parsed<View> {
    let name = |key| fields.optional(key, |field| Ok(field.text()?.trim().to_lowercase()));
    Ok(View {
        screen: name("screen")?,
        pane: name("pane")?,
        zoom: fields.or_default("zoom", Field::flag)?,
        metric: fields.optional("metric", metric)?,
        matrix: name("matrix")?,
        entries: fields.optional("entries", |field| field.choice(&Entries::ALL, Entries::name))?,
        filter: fields.or_default("filter", Field::text)?,
        lift_to: fields.optional("lift_to", |field| Ok(field.parse(parse_natural)?.try_into().unwrap_or(u32::MAX)))?,
        survey: SurveyView {
            sort: name("sort")?,
            best: fields.or_default("best", Field::flag)?,
            short_list: fields.or_default("short_list", Field::flag)?,
            up_to_equivalence: fields.or_default("up_to_equivalence", Field::flag)?,
            time_limit: name("time_limit")?,
        },
        words: WordsView {
            message: fields.optional("message", Field::flattened)?,
            error: fields.optional("error", Field::flattened)?,
            error_weight: fields.optional("error_weight", |field| field.parse(parse_natural))?,
            gray: fields.or_default("gray", Field::flag)?,
            signed: fields.or_default("signed", Field::flag)?,
        },
        theorems: TheoremsView {
            statement: name("statement")?,
            step: fields
                .or_default("step", |field| Ok(field.parse(parse_natural)?.try_into().unwrap_or(usize::MAX)))?,
            paper_rings: fields.or_default("paper_rings", Field::flag)?,
        },
    })
}

fn bookmark(fields: Fields) -> Parsed<Bookmark> {
    Ok(Bookmark { spec: spec(fields, fields)?, note: fields.or_default("note", Field::text)? })
}

fn result(fields: Fields) -> Parsed<StoredResult> {
    Ok(StoredResult {
        spec: spec(fields, fields)?,
        metric: metric(fields.required("metric")?)?,
        lower: fields.required("lower")?.parse(parse_natural)?,
        upper: fields.required("upper")?.parse(parse_natural)?,
        witness: witness(fields.required("witness")?)?,
        reason: fields.or_default("reason", Field::text)?,
        checkpoint: fields.get("checkpoint")?.and_then(checkpoint),
        share: fields.optional("shard", |shard| {
            Ok(Share {
                shard: shard.text()?.parse().or_else(|error| shard.fail(error))?,
                plan: fields.optional("plan", Field::text)?.as_deref().map(Plan::from),
                complete: fields.or_default("complete", Field::flag)?,
            })
        })?,
    })
}

pub(super) fn witness(field: Field) -> Parsed<Vec<BigUint>> {
    let mut bits = 0;
    let symbol = |text: &String| {
        let symbol = field.parse_part(text, parse_natural)?;
        // A power is short to write and long to hold. The factor leaves room for an extension symbol.
        bits += symbol.bits();
        if bits > 2 * MAX_ELEMENT_BITS { field.fail("this is too large to be a word of any code") } else { Ok(symbol) }
    };
    field.list()?.iter().map(symbol).collect()
}

/// A checkpoint in a layout that this version does not know only means that the search starts again.
fn checkpoint(field: Field) -> Option<Checkpoint> {
    let value = |entry: Field| match entry.item.as_value()? {
        Value::Integer(number) => Some(toml::Value::Integer(*number.value())),
        Value::Boolean(flag) => Some(toml::Value::Boolean(*flag.value())),
        Value::String(text) => Some(toml::Value::String(text.value().clone())),
        _ => None,
    };
    let entries = field.table().ok()?.iter().map(|entry| Some((entry.key.to_owned(), value(entry)?)));
    entries.collect::<Option<toml::Table>>()?.try_into().ok()
}
