//! From a session to the text of a file. Only what changed is touched, so comments, spellings and
//! unknown keys stay as their author left them.

use std::fmt::{self, Display, Write};

use itertools::Itertools;
use num_bigint::BigInt;
use toml_edit::{ArrayOfTables, DocumentMut, Item, Table, TableLike, Value};

use super::hunt::SPACE_KEYS;
use super::read::{SOURCE_KEYS, STEP_KEYS};
use super::{Bookmark, Session, StoredResult, View};
use crate::algebra::{DEFAULT_PRECISION, IdealLabel};
use crate::store::number_arrays::verbatim;
use crate::store::{CodeSpec, Source, extension_name};

/// Every key that a table can have, with its value unless that is the default.
pub(super) type Keys = Vec<(&'static str, Option<Value>)>;

/// The keys of one table, ready to be compared.
#[derive(Debug)]
struct TableValues {
    keys: Keys,
    texts: Vec<Option<String>>,
}

impl TableValues {
    fn new(keys: Keys) -> Self {
        Self { texts: keys.iter().map(|(_, value)| value.as_ref().map(Value::to_string)).collect(), keys }
    }

    fn text(&self, key: &str) -> Option<&str> {
        self.texts[self.keys.iter().position(|(name, _)| *name == key)?].as_deref()
    }

    fn agrees_on(&self, other: &Self, keys: &[&str]) -> bool {
        keys.iter().all(|key| self.text(key) == other.text(key))
    }

    fn has_same_ring(&self, other: &Self) -> bool {
        self.agrees_on(other, &["p", "a", "n", "twist", "precision"])
    }

    fn has_same_spec(&self, other: &Self) -> bool {
        self.has_same_ring(other) && self.agrees_on(other, &SOURCE_KEYS) && self.agrees_on(other, &STEP_KEYS)
    }

    fn is_same_search(&self, other: &Self) -> bool {
        // A hand-written result comes back from the workbench with its code spelled as exponents.
        let has_same_witness = self.has_same_ring(other) && self.agrees_on(other, &["witness"]);
        self.agrees_on(other, &["metric"]) && (has_same_witness || self.has_same_spec(other))
    }
}

impl PartialEq for TableValues {
    fn eq(&self, other: &Self) -> bool {
        self.keys.iter().all(|(key, _)| self.text(key) == other.text(key))
    }
}

/// A session as the values that its file is to have. A matrix is far smaller so than as numbers.
#[derive(Debug)]
pub(super) struct SessionValues {
    heading: TableValues,
    sections: [(&'static str, TableValues); 3],
    bookmarks: Vec<TableValues>,
    results: Vec<TableValues>,
    hunt: Option<TableValues>,
    hunts: Vec<TableValues>,
}

impl Session {
    /// The text of a new file.
    pub(in crate::store) fn to_toml(&self) -> String {
        let mut document = DocumentMut::new();
        SessionValues::of(self).write(None, &mut document);
        document.to_string()
    }
}

impl SessionValues {
    pub(super) fn of(session: &Session) -> Self {
        let sections = [
            ("ring", ring_keys(&session.spec)),
            ("code", code_keys(&session.spec)),
            ("view", view_keys(&session.view)),
        ];
        Self {
            heading: TableValues::new(heading_keys(session)),
            sections: sections.map(|(name, keys)| (name, TableValues::new(keys))),
            bookmarks: session.bookmarks.iter().map(bookmark_keys).map(TableValues::new).collect(),
            results: session.results.iter().map(result_keys).map(TableValues::new).collect(),
            hunt: session.hunt.as_ref().map(|parameters| TableValues::new(parameters.keys())),
            hunts: session.hunts.iter().map(|hunt| TableValues::new(hunt.keys())).collect(),
        }
    }

    fn ring(&self) -> &TableValues {
        &self.sections[0].1
    }

    /// Makes `document`, which holds the `old` values, hold these.
    pub(super) fn write(&self, old: Option<&Self>, document: &mut DocumentMut) {
        let root = document.as_table_mut();
        let mut orphans = patch(root, old.map(|old| &old.heading), &self.heading, false);
        let has_new_base = old.is_some_and(|old| !old.ring().agrees_on(self.ring(), &["p", "a"]));
        for (i, (name, new)) in self.sections.iter().enumerate() {
            let name = spelling(root, name);
            if (root.contains_key(&name) || new.texts.iter().any(Option::is_some))
                && let Some(table) = root.entry(&name).or_insert_with(toml_edit::table).as_table_like_mut()
            {
                orphans += &patch(table, old.map(|old| &old.sections[i].1), new, has_new_base);
            }
        }
        let (bookmarks, results) = old.map_or((&[][..], &[][..]), |old| (&old.bookmarks[..], &old.results[..]));
        patch_list(root, "bookmarks", bookmarks, &self.bookmarks, TableValues::has_same_spec);
        patch_list(root, "results", results, &self.results, TableValues::is_same_search);
        orphans += &self.write_hunts(old, root);
        document.set_trailing(document.trailing().as_str().unwrap_or("").to_owned() + &orphans);
    }

    /// Returns the comments that have no key left to stand by.
    fn write_hunts(&self, old: Option<&Self>, root: &mut Table) -> String {
        let (name, mut orphans) = (spelling(root, "hunt"), String::new());
        if let Some(new) = &self.hunt {
            if let Some(table) = root.entry(&name).or_insert_with(toml_edit::table).as_table_like_mut() {
                orphans = patch(table, old.and_then(|old| old.hunt.as_ref()), new, false);
            }
        } else {
            root.remove(&name);
        }
        let old = old.map_or(&[][..], |old| &old.hunts);
        patch_list(root, "hunts", old, &self.hunts, |one, other| one.agrees_on(other, &SPACE_KEYS));
        orphans
    }
}

/// `key` as the table spells it.
fn spelling(table: &dyn TableLike, key: &str) -> String {
    table.iter().map(|(written, _)| written).find(|written| written.eq_ignore_ascii_case(key)).unwrap_or(key).to_owned()
}

/// Returns the comments that have no key left to stand by.
fn patch(table: &mut dyn TableLike, old: Option<&TableValues>, new: &TableValues, has_new_base: bool) -> String {
    let changed = |key: &str| old.and_then(|old| old.text(key)) != new.text(key);
    // A file may say q for p and a, and need not say n beside a matrix.
    let (q, mut orphans) = (spelling(table, "q"), String::new());
    let drops_q = (changed("p") || changed("a")) && table.contains_key(&q);
    for (name, value) in &new.keys {
        let key = spelling(table, name);
        let is_due = match *name {
            "p" | "a" => changed(name) || drops_q,
            // A file written by hand may claim either format, whatever it holds.
            "format" => {
                let written =
                    table.get(&key).and_then(|item| item.as_integer().or_else(|| item.as_str()?.trim().parse().ok()));
                written != value.as_ref().and_then(Value::as_integer)
            }
            "negacyclic" => changed("twist"),
            "rank" => changed("type"),
            "n" => changed(name) || !table.contains_key(&key),
            // A matrix is written as the rows that span the code, however the one before it was. The same
            // text may be another matrix over another base, as with rows of digits.
            "matrix" | "transpose" => changed("matrix") || has_new_base,
            _ => changed(name),
        };
        if !is_due {
            continue;
        }
        match (value.clone(), table.get_mut(&key)) {
            (Some(mut value), Some(Item::Value(written))) => {
                *value.decor_mut() = written.decor().clone();
                *written = value;
            }
            (Some(value), _) => drop(table.insert(&key, value.into())),
            (None, _) => orphans += &remove_keeping_comments(table, &key),
        }
    }
    if drops_q { orphans + &remove_keeping_comments(table, &q) } else { orphans }
}

/// The comments above and beside a key that goes pass to the first key that stays, or are returned if none does.
fn remove_keeping_comments(table: &mut dyn TableLike, key: &str) -> String {
    let above = |table: &dyn TableLike, key: &str| {
        table.key(key).and_then(|key| key.leaf_decor().prefix()?.as_str()).unwrap_or("").to_owned()
    };
    let mut comments = above(table, key);
    let removed = table.remove(key);
    let beside = removed.as_ref().and_then(|item| item.as_value()?.decor().suffix()?.as_str());
    if let Some(comment) = beside.filter(|text| text.contains('#')) {
        comments += &format!("{}\n", comment.trim());
    }
    let heir = table.iter().find(|(_, item)| item.is_value()).map(|(key, _)| key.to_owned());
    match heir {
        _ if !comments.contains('#') => {}
        None => return comments,
        Some(heir) => {
            comments += &above(table, &heir);
            if let Some(mut key) = table.key_mut(&heir) {
                key.leaf_decor_mut().set_prefix(&comments);
            }
        }
    }
    String::new()
}

/// Gives each new entry the table of an equal old one, or else of one about the same thing.
fn patch_list(
    root: &mut Table,
    name: &str,
    old: &[TableValues],
    new: &[TableValues],
    same_subject: fn(&TableValues, &TableValues) -> bool,
) {
    if old == new {
        return;
    }
    let name = spelling(root, name);
    // The key stays, so that the list keeps its place.
    let tables =
        root.get_mut(&name).map(std::mem::take).and_then(|item| item.into_array_of_tables().ok()).unwrap_or_default();
    let first_position = tables.get(0).and_then(Table::position);
    let mut unused = old.iter().zip(tables).collect_vec();
    let mut take =
        |fits: &dyn Fn(&TableValues) -> bool| unused.iter().position(|(old, _)| fits(old)).map(|i| unused.remove(i));
    let equals = new.iter().map(|entry| take(&|old| old == entry)).collect_vec();
    let mut tables = ArrayOfTables::new();
    for (entry, equal) in new.iter().zip(equals) {
        let (old, table) = equal.or_else(|| take(&|old| same_subject(old, entry))).unzip();
        let mut table = table.unwrap_or_default();
        patch(&mut table, old, entry, false);
        table.set_position(first_position.or(Some(isize::MAX)));
        tables.push(table);
    }
    if !tables.is_empty() {
        root.insert(&name, tables.into());
    }
}

/// A TOML integer where it fits, and otherwise a string.
pub(super) fn number(x: impl Display) -> Value {
    let text = x.to_string();
    text.parse::<i64>().map_or_else(|_| text.into(), Into::into)
}

/// Appends `entries` between commas, each as [`number`] writes it.
fn append_numbers(text: &mut String, entries: impl IntoIterator<Item = impl Display>) {
    for (i, entry) in entries.into_iter().enumerate() {
        if i > 0 {
            *text += ", ";
        }
        let start = text.len();
        write!(text, "{entry}").expect("a string takes any text");
        let is_digit = text.len() == start + 1;
        if !is_digit && text[start..].parse::<i64>().is_err() {
            text.insert(start, '"');
            text.push('"');
        }
    }
}

fn numbers(entries: &[impl Display]) -> Value {
    let mut text = String::new();
    append_numbers(&mut text, entries);
    verbatim(text)
}

/// An integer that is written as a machine integer where it is one, which is several times as fast.
struct Decimal<'a>(&'a BigInt);

impl Display for Decimal<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match i64::try_from(self.0) {
            Ok(small) => small.fmt(f),
            Err(_) => self.0.fmt(f),
        }
    }
}

/// A row on each line.
fn matrix(rows: &[Vec<BigInt>]) -> Value {
    let mut text = String::new();
    for row in rows {
        text += "\n    [";
        append_numbers(&mut text, row.iter().map(Decimal));
        text += "],";
    }
    verbatim(text + "\n")
}

fn text(text: &str) -> Option<Value> {
    (!text.is_empty()).then(|| text.into())
}

fn flag(is_set: bool) -> Option<Value> {
    is_set.then(|| true.into())
}

fn heading_keys(session: &Session) -> Keys {
    let specs = std::iter::once(&session.spec)
        .chain(session.bookmarks.iter().map(|bookmark| &bookmark.spec))
        .chain(session.results.iter().map(|result| &result.spec));
    vec![
        ("format", specs.map(CodeSpec::least_format).max().map(Into::into)),
        ("title", text(&session.title)),
        ("description", text(&session.description)),
    ]
}

fn ring_keys(spec: &CodeSpec) -> Keys {
    let ring = match spec.source {
        Source::Rows(_) => spec.ring.as_stored_beside_matrix(),
        _ => spec.ring.clone(),
    };
    let precision = (ring.precision != DEFAULT_PRECISION).then(|| number(ring.precision));
    vec![
        ("p", Some(number(ring.p))),
        ("a", Some(number(ring.a))),
        ("n", Some(number(ring.n))),
        ("twist", (!ring.twist.is_one()).then(|| number(&ring.twist))),
        ("negacyclic", None),
        ("precision", precision),
    ]
}

fn code_keys(spec: &CodeSpec) -> Keys {
    let (key, value) = match &spec.source {
        Source::Whole => ("", None),
        Source::Label(IdealLabel::Exponents(exponents)) => ("exponents", Some(numbers(exponents))),
        Source::Label(label) => ("ideal", Some(label.to_string().into())),
        Source::Ideal(ideal) => ("ideal", Some(ideal.into())),
        Source::Generators(texts) if texts.len() == 1 => ("generator", Some((&texts[0]).into())),
        Source::Generators(texts) => ("generator", Some(texts.iter().collect())),
        Source::Lift(divisor) => ("lift", Some(divisor.into())),
        Source::Family(family) => ("family", Some(family.to_string().into())),
        Source::Rows(rows) => ("matrix", Some(matrix(rows))),
        Source::Blocks(texts) if texts.len() == 1 => ("blocks", Some((&texts[0]).into())),
        Source::Blocks(texts) => ("blocks", Some(texts.iter().collect())),
    };
    // The new source comes first, so that it is there to inherit the comments of the old one.
    let mut keys = vec![(key, value)];
    keys.extend(SOURCE_KEYS.into_iter().filter(|other| *other != key).map(|other| (other, None)));
    keys.push(("transpose", None));
    keys.extend([("dual", flag(spec.dual)), ("extend", spec.extension.map(|e| extension_name(e).into()))]);
    let coordinates = |list: &[usize]| (!list.is_empty()).then(|| numbers(list));
    keys.extend([("shorten", coordinates(spec.cut.shortened())), ("puncture", coordinates(spec.cut.punctured()))]);
    keys
}

fn view_keys(view: &View) -> Keys {
    vec![
        ("screen", view.screen.as_ref().map(Into::into)),
        ("pane", view.pane.as_ref().map(Into::into)),
        ("zoom", flag(view.zoom)),
        ("metric", view.metric.map(|metric| metric.name().into())),
        ("matrix", view.matrix.as_ref().map(Into::into)),
        ("entries", view.entries.map(|entries| entries.name().into())),
        ("filter", text(&view.filter)),
        ("statement", view.theorems.statement.as_ref().map(Into::into)),
        ("step", (view.theorems.step > 0).then(|| number(view.theorems.step))),
        ("paper_rings", flag(view.theorems.paper_rings)),
        ("lift_to", view.lift_to.map(number)),
        ("sort", view.survey.sort.as_ref().map(Into::into)),
        ("best", flag(view.survey.best)),
        ("short_list", flag(view.survey.short_list)),
        ("up_to_equivalence", flag(view.survey.up_to_equivalence)),
        ("time_limit", view.survey.time_limit.as_ref().map(Into::into)),
        ("message", view.words.message.as_ref().map(Into::into)),
        ("error", view.words.error.as_ref().map(Into::into)),
        ("error_weight", view.words.error_weight.as_ref().map(number)),
        ("gray", flag(view.words.gray)),
        ("signed", flag(view.words.signed)),
    ]
}

fn bookmark_keys(bookmark: &Bookmark) -> Keys {
    [vec![("note", text(&bookmark.note))], ring_keys(&bookmark.spec), code_keys(&bookmark.spec)].concat()
}

fn result_keys(result: &StoredResult) -> Keys {
    let checkpoint = result.checkpoint.as_ref().and_then(|state| toml::Value::try_from(state).ok());
    let found = vec![
        ("metric", Some(result.metric.name().into())),
        ("lower", Some(number(&result.lower))),
        ("upper", Some(number(&result.upper))),
        ("witness", Some(numbers(&result.witness))),
        ("reason", text(&result.reason)),
        ("shard", result.share.as_ref().map(|share| share.shard.to_string().into())),
        ("plan", result.share.as_ref().and_then(|share| share.plan.as_ref()).map(|plan| plan.to_string().into())),
        ("complete", result.share.as_ref().map(|share| share.complete.into())),
        ("checkpoint", checkpoint.and_then(|table| table.to_string().parse().ok())),
    ];
    [ring_keys(&result.spec), code_keys(&result.spec), found].concat()
}
