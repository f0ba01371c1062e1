//! Which column of a table says what.

use itertools::Itertools;

use crate::algebra::Metric;

/// The names of a distance, which the name of a metric may stand before or after.
const DISTANCES: [&str; 8] = ["d", "dist", "distance", "weight", "wt", "lower", "lb", "low"];
/// Words that a name may have beside those, and that change nothing.
const FILLERS: [&str; 6] = ["minimum", "minimal", "min", "best", "known", "bound"];

/// The positions of the columns that are read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Columns {
    pub names: Vec<String>,
    pub length: Option<usize>,
    /// Of the generators 1, p, p², ...
    pub counts: Vec<usize>,
    pub dimension: Option<usize>,
    pub code_type: Option<usize>,
    pub distances: Vec<DistanceColumn>,
    pub p: Option<usize>,
    pub a: Option<usize>,
    pub q: Option<usize>,
    pub metric: Option<usize>,
    pub job: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct DistanceColumn {
    pub position: usize,
    /// If the column's name has one.
    pub metric: Option<Metric>,
}

/// Why some names are no header.
pub(super) enum NoHeader {
    /// They have little to do with one.
    Unrelated,
    Faulty(String),
}

/// `$d_{L}$`, `D (L)` and `dL` are one name, and so are `k₁` and `K 1`.
fn plain_name(name: &str) -> String {
    let plain = |c: char| match c {
        '₀'..='₉' => char::from_digit(c as u32 - '₀' as u32, 10),
        _ => c.is_alphanumeric().then(|| c.to_ascii_lowercase()),
    };
    name.chars().filter_map(plain).collect()
}

/// A metric by its name or its initial.
pub(super) fn metric_named(name: &str) -> Option<Metric> {
    match plain_name(name).as_str() {
        "h" | "ham" | "hamming" => Some(Metric::Hamming),
        "l" | "lee" => Some(Metric::Lee),
        "e" | "euclid" | "euclidean" => Some(Metric::Euclidean),
        "hom" | "homogeneous" => Some(Metric::Homogeneous),
        _ => None,
    }
}

fn distance_column(position: usize, name: &str) -> Option<DistanceColumn> {
    // Alone, this may be any weight.
    if ["wt", "weight"].contains(&name) {
        return None;
    }
    // "Hamming" has a filler inside it.
    let name = FILLERS.iter().fold(name.replace("hamming", "ham"), |name, filler| name.replace(filler, ""));
    let column = |metric| DistanceColumn { position, metric };
    // A lone letter is no metric.
    if name.len() > 1 && metric_named(&name).is_some() {
        return Some(column(metric_named(&name)));
    }
    let mut rests = DISTANCES.iter().flat_map(|word| [name.strip_prefix(word), name.strip_suffix(word)]).flatten();
    rests.find_map(|rest| match metric_named(rest) {
        Some(metric) => Some(column(Some(metric))),
        None => (rest.is_empty() || DISTANCES.contains(&rest)).then(|| column(None)),
    })
}

impl Columns {
    pub fn read(names: &[String]) -> Result<Self, NoHeader> {
        let plain = names.iter().map(|name| plain_name(name)).collect_vec();
        let mut faults = Vec::new();
        // The first of the spellings that is there.
        let mut find = |spellings: &[&str]| {
            let spelling = spellings.iter().find(|&spelling| plain.iter().any(|name| name == spelling))?;
            let positions = plain.iter().positions(|name| name == spelling).collect_vec();
            if positions.len() > 1 {
                faults.push(format!("{} columns are named `{spelling}`", positions.len()));
            }
            positions.first().copied()
        };
        // The output of a hunt has both, and its n is that of one block.
        let length = find(&["length", "lengthn", "codelength", "len", "n"]);
        let first_count = usize::from(find(&["k0"]).is_none());
        let counts = (first_count..).map_while(|i| find(&[&format!("k{i}")])).collect_vec();
        let p = find(&["p"]);
        let columns = Self {
            names: names.to_vec(),
            length,
            dimension: find(&["k", "dimension", "dimensionk", "dim"]),
            code_type: find(&["type"]),
            distances: plain.iter().enumerate().filter_map(|(i, name)| distance_column(i, name)).collect(),
            // Alone, `a` is more likely the constant of a constacyclic code.
            a: p.and_then(|_| find(&["a"])),
            p,
            q: find(&["q", "ring", "field", "alphabet"]),
            metric: find(&["metric"]),
            job: find(&["job"]),
            counts,
        };
        let is_count = |name: &&String| name.strip_prefix('k').is_some_and(|index| index.parse::<u32>().is_ok());
        if plain.iter().filter(is_count).unique().count() > columns.counts.len() {
            faults.push(format!("the column `k{}` is missing", first_count + columns.counts.len()));
        }
        let has_type = !columns.counts.is_empty() || columns.dimension.or(columns.code_type).is_some();
        let missing = [
            (columns.length.or(columns.job).is_none(), "the length: name one `n`"),
            (!has_type, "the type: name them `k1`, `k2`, ..., or over a field `k`"),
            (columns.distances.is_empty(), "the distance: name one `d`"),
        ];
        match missing.iter().filter(|(is_missing, _)| *is_missing).collect_vec()[..] {
            [] => faults.pop().map_or(Ok(columns), |fault| Err(NoHeader::Faulty(fault))),
            [(_, what)] => Err(NoHeader::Faulty(format!("no column gives {what}"))),
            _ => Err(NoHeader::Unrelated),
        }
    }

    /// Whether the last column is one that is read.
    pub fn reads_last(&self) -> bool {
        let single = [self.length, self.dimension, self.code_type, self.p, self.a, self.q, self.metric, self.job];
        let distances = self.distances.iter().map(|column| column.position);
        single.into_iter().flatten().chain(distances).chain(self.counts.clone()).max()
            == self.names.len().checked_sub(1)
    }
}
