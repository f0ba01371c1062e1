//! The formats for programs: a JSON object or a CSV row for each find.

use itertools::Itertools;
use serde_json::{Map, Value, json};

use super::Lines;
use crate::algebra::{CodeType, Poly};
use crate::explore::files::CsvLines;
use crate::explore::hunt::{Find, HuntProgress};
use crate::explore::records::Marks;
use crate::notation::json::{integer, word};

/// In the order in which they are written, but for those of the [`Marks`].
pub(super) const KEYS: [&str; 20] = [
    "length",
    "n",
    "index",
    "twist",
    "type",
    "log_size",
    "lower",
    "upper",
    "exact",
    "optimal",
    "exhausted",
    "gray_length",
    "blocks",
    "witness",
    "p",
    "a",
    "metric",
    "seed",
    "candidates",
    "job",
];
/// How many of them come before the marks.
const BEFORE_MARKS: usize = 12;

pub(super) fn all_keys() -> impl Iterator<Item = &'static str> {
    let (before, after) = KEYS.split_at(BEFORE_MARKS);
    [before, &Marks::KEYS, after].into_iter().flatten().copied()
}

pub(super) fn type_value(code_type: &CodeType) -> Value {
    json!(code_type.blocks())
}

/// `[1,0,0]; [3,1,2]`, which `--blocks` takes.
pub(super) fn blocks_text(find: &Find) -> String {
    let list = |block: &Poly| word(&block.to_word(block.coefficients().len().max(1)));
    find.blocks().iter().map(list).join("; ")
}

impl Lines<'_> {
    fn object(&self, find: &Find, progress: &HuntProgress, job: &str) -> Map<String, Value> {
        let (ring, bounds) = (find.ring(), find.bounds());
        let values: [Value; KEYS.len()] = [
            find.length().into(),
            ring.n().into(),
            find.blocks().len().into(),
            integer(ring.twist()),
            type_value(find.code_type()),
            find.log_size().into(),
            integer(&bounds.lower),
            integer(&bounds.upper),
            bounds.exact().is_some().into(),
            find.optimal_by().into(),
            find.is_exhaustive().into(),
            self.gray_image(find).map(|image| image.length).into(),
            find.blocks().iter().map(|block| word(&block.to_word(ring.n()))).collect(),
            word(&bounds.witness),
            ring.p().into(),
            ring.residues().a().into(),
            self.label.spec.metric.name().into(),
            self.seed.into(),
            progress.candidates().into(),
            job.into(),
        ];
        let mut values = Vec::from(values);
        values.splice(BEFORE_MARKS..BEFORE_MARKS, find.marks(self.tables).fields().map(|(_, value)| value));
        all_keys().map(str::to_owned).zip_eq(values).collect()
    }

    pub(super) fn json(&self, progress: &HuntProgress) -> String {
        let job = self.label.to_string();
        progress.finds().map(|find| format!("{}\n", Value::Object(self.object(find, progress, &job)))).collect()
    }

    pub(super) fn csv(&self, progress: &HuntProgress) -> String {
        let (csv, job, mut text) = (CsvLines::new(), self.label.to_string(), Vec::new());
        let row = |find| {
            let cell = |(key, value): (String, Value)| match value {
                _ if key == "blocks" => blocks_text(find),
                Value::Null => String::new(),
                Value::String(text) => text,
                other => other.to_string(),
            };
            self.object(find, progress, &job).into_iter().map(cell).collect_vec()
        };
        // Without a find there is no line to name the job, and a header alone would pass for another file.
        let header = progress.finds().next().map(|_| all_keys().map(str::to_owned).collect_vec());
        for cells in header.into_iter().chain(progress.finds().map(row)) {
            csv.write(cells, &mut text).expect("memory takes any text");
        }
        String::from_utf8(text).expect("all cells are ASCII")
    }
}
