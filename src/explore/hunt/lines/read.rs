//! Reads the JSON lines or the CSV of a hunt back. Each witness is checked; a lower bound is as good as the file.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::ToPrimitive;
use serde_json::{Map, Value};

use super::columns::all_keys;
use super::label::Label;
use crate::algebra::{CyclicRing, Poly, Vector};
use crate::explore::files::{CsvHeader, CsvReader, LineReader, fault, is_blank, is_comment, optional_number};
use crate::explore::hunt::{Find, Finds};
use crate::explore::survey::Format;
use crate::notation::parse_code_type;
use crate::store::{self, Error};

const READ_KEYS: [&str; 11] =
    ["n", "twist", "type", "lower", "upper", "exhausted", "blocks", "witness", "seed", "candidates", "job"];

/// A refusal continues a sentence about the line.
type Read<T> = Result<T, String>;

pub(crate) struct StoredHunt {
    pub path: PathBuf,
    pub format: Format,
    pub label: Label,
    pub seed: Option<u64>,
    pub candidates: u64,
    pub finds: Finds,
    /// Whether it has comments or columns that a hunt does not write.
    pub has_additions: bool,
    /// Whether it stops inside its last line.
    pub is_cut: bool,
}

/// The text of each of the [`READ_KEYS`].
struct Cells(HashMap<&'static str, String>);

#[derive(Default)]
struct Reading {
    label: Option<Label>,
    rings: Vec<CyclicRing>,
    seeds: Vec<Option<u64>>,
    candidates: u64,
    finds: Finds,
    has_additions: bool,
    is_cut: bool,
}

impl StoredHunt {
    pub(crate) fn read(path: &Path, text: &str) -> store::Result<Self> {
        let (mut lines, mut reading) = (LineReader::of_text(text, path)?, Reading::default());
        let (mut format, mut separator) = (Format::Jsonl, None);
        while let Some(bytes) = lines.next()? {
            let line = String::from_utf8_lossy(&bytes);
            if line.trim_start().starts_with('{') {
                let cells = reading.cells_of_json(&line);
                reading.take(cells, lines.is_ended()).map_err(|cause| lines.damaged(cause))?;
            } else if let Some(header) =
                CsvHeader::read(&line, &READ_KEYS, separator).filter(|_| reading.label.is_none())
            {
                let names = CsvHeader::readings(&line, separator).map(|(_, names)| names).max_by_key(Vec::len);
                reading.note_keys(&names.unwrap_or_default());
                let header = header.map_err(|cause| lines.damaged(cause))?;
                reading.take_rows(CsvReader::new(header, lines))?;
                reading.has_additions |= text.lines().any(is_comment);
                format = Format::Csv;
                break;
            } else if reading.label.is_some() && !is_blank(&line) && !is_comment(&line) {
                return Err(lines.damaged("expected the JSON of a code"));
            } else {
                separator = CsvHeader::stated_separator(&line).or(separator);
                reading.has_additions |= !is_blank(&line);
            }
        }
        let Reading { label, seeds, candidates, finds, has_additions, is_cut, .. } = reading;
        let label = label.ok_or_else(|| Error::unusable(path, "has no whole line of a hunt in JSON lines or CSV"))?;
        let seed = seeds.into_iter().all_equal_value().ok().flatten();
        Ok(Self { path: path.to_owned(), format, label, seed, candidates, finds, has_additions, is_cut })
    }
}

impl Reading {
    fn note_keys<'a>(&mut self, keys: impl IntoIterator<Item = &'a String>) {
        self.has_additions |= keys.into_iter().any(|key| !all_keys().any(|own| own.eq_ignore_ascii_case(key)));
    }

    fn cells_of_json(&mut self, line: &str) -> Read<Cells> {
        let object: Map<String, Value> = serde_json::from_str(line).map_err(|_| "this is no JSON object")?;
        self.note_keys(object.keys());
        let cell = |key| match object.get(key) {
            None => Err(format!("`{key}` is missing")),
            Some(Value::String(text)) => Ok((key, text.clone())),
            Some(other) => Ok((key, other.to_string())),
        };
        READ_KEYS.into_iter().map(cell).try_collect().map(Cells)
    }

    fn take_rows(&mut self, mut rows: CsvReader) -> store::Result<()> {
        while let Some(row) = rows.next_row()? {
            let cells = READ_KEYS.into_iter().map(|key| Ok((key, row.cell(key)?.to_owned()))).try_collect();
            let (cells, is_ended) = (cells.map(Cells), row.is_ended);
            self.take(cells, is_ended).map_err(|cause| rows.lines().damaged(cause))?;
        }
        Ok(())
    }

    /// A last line that lacks its end, and has less than the whole label, was cut short.
    fn take(&mut self, cells: Read<Cells>, is_ended: bool) -> Read<()> {
        let job = self.label.as_ref().map(Label::to_string);
        let is_fragment = |cells: &Cells| {
            job.as_ref().is_some_and(|job| job != cells.text("job") && job.starts_with(cells.text("job")))
        };
        if !is_ended && cells.as_ref().map_or(true, is_fragment) {
            self.is_cut = true;
            return Ok(());
        }
        let cells = cells?;
        let label = match &self.label {
            Some(label) if job.as_deref() == Some(cells.text("job")) => label.clone(),
            Some(_) => return Err(format!("this line is from another job or shard, {}", cells.text("job"))),
            None => Label::parse(cells.text("job")).map_err(|cause| cells.fault("job", cause))?,
        };
        if self.label.is_none() {
            self.rings = label.spec.rings().map_err(|error| error.to_string())?;
        }
        self.finds.offer(cells.find(&label, &self.rings)?);
        self.seeds.push(optional_number("seed", cells.text("seed"))?.and_then(|seed| seed.to_u64()));
        self.candidates = self.candidates.max(cells.number("candidates")?.to_u64().unwrap_or(u64::MAX));
        self.label = Some(label);
        Ok(())
    }
}

impl Cells {
    fn text(&self, key: &str) -> &str {
        &self.0[key]
    }

    fn fault(&self, key: &str, cause: impl std::fmt::Display) -> String {
        fault(key, self.text(key), cause)
    }

    fn number(&self, key: &str) -> Read<BigUint> {
        optional_number(key, self.text(key))?.ok_or_else(|| self.fault(key, "expected a whole number"))
    }

    /// `[[1,0],[3,1]]`, `[1,0]; [3,1]` or `[1,0]`, with at most `length` symbols in each list.
    fn lists(&self, key: &str, ring: &CyclicRing, length: usize) -> Read<Vec<Vector>> {
        let text = self.text(key).replace(' ', "");
        let text = if text.starts_with("[[") { text } else { format!("[{}]", text.replace(';', ",")) };
        let symbol = |value: &Value| value.to_string().parse().ok().filter(|x| x < ring.residues().modulus());
        let list = |values: Vec<Value>| {
            let symbols: Vec<BigUint> = values.iter().map(symbol).collect::<Option<_>>()?;
            (symbols.len() <= length).then(|| Vector::new(ring.residues(), symbols))
        };
        let lists = serde_json::from_str::<Vec<Vec<Value>>>(&text).ok();
        let lists = lists.and_then(|lists| lists.into_iter().map(list).collect());
        lists.ok_or_else(|| self.fault(key, format!("expected lists of at most {length} symbols")))
    }

    fn find(&self, label: &Label, rings: &[CyclicRing]) -> Read<Find> {
        let (spec, n, twist) = (&label.spec, self.number("n")?, self.text("twist").trim_end_matches(".0"));
        let ring = rings.iter().find(|ring| n == ring.n().into() && ring.twist().to_string() == twist);
        let ring = ring.ok_or("`n` and `twist` name no ring of this hunt")?;
        let blocks = self.lists("blocks", ring, ring.n())?.into_iter().map(Poly::new).collect_vec();
        if blocks.len() * ring.n() != spec.length {
            return Err(self.fault("blocks", format!("expected {} of them", spec.length / ring.n())));
        }
        let witness = self.lists("witness", ring, spec.length)?.into_iter().exactly_one();
        let witness = witness.map_err(|_| self.fault("witness", "expected one word"))?;
        let find = Find::verified(ring, blocks, spec.metric, self.number("lower")?, self.number("upper")?, witness);
        let find = find.map_err(|error| error.to_string())?;
        let stated =
            parse_code_type(self.text("type"), ring.p(), spec.base.a()).map_err(|error| self.fault("type", error))?;
        if stated != *find.code_type() || spec.code_type.as_ref().is_some_and(|wanted| *wanted != stated) {
            return Err(self.fault("type", "this is not the type of both the blocks and the job"));
        }
        // A spreadsheet writes truth values in its own language. One that is not understood claims nothing.
        Ok(if self.text("exhausted").eq_ignore_ascii_case("true") { find.exhaustive() } else { find })
    }
}
