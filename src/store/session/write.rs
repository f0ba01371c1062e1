//! From a session to the text of a file. Only what changed is touched, so comments, spellings and
//! unknown keys stay as their author left them.

use std::fmt::Display;

use itertools::Itertools;
use toml_edit::{Array, ArrayOfTables, DocumentMut, Item, Table, TableLike, Value};

use super::{Bookmark, FORMAT, Session, StoredResult, View};
use crate::algebra::DEFAULT_PRECISION;
use crate::store::{Recipe, RingSpec, Source, extension_name};

/// Every key that a table can have, with its value unless that is the default.
type Keys = Vec<(&'static str, Option<Value>)>;
type KeysOf<T> = fn(&T) -> Keys;

impl Session {
    /// The text of this session, as an edit of `old`, the session that `old_text` holds.
    pub(in crate::store) fn to_toml(&self, old: Option<(&Self, &str)>) -> String {
        let (old, mut document) = match old.and_then(|(old, text)| Some((old, text.parse().ok()?))) {
            Some((old, document)) => (Some(old), document),
            None => (None, DocumentMut::new()),
        };
        let root = document.as_table_mut();
        let mut orphans = patch(root, old.map(heading_keys), heading_keys(self));
        let sections: [(&str, KeysOf<Self>); 3] = [
            ("ring", |session| ring_keys(&session.recipe.ring)),
            ("code", |session| code_keys(&session.recipe)),
            ("view", |session| view_keys(&session.view)),
        ];
        for (name, keys) in sections {
            let (name, new) = (spelling(root, name), keys(self));
            if (root.contains_key(&name) || new.iter().any(|(_, value)| value.is_some()))
                && let Some(table) = root.entry(&name).or_insert_with(toml_edit::table).as_table_like_mut()
            {
                orphans += &patch(table, old.map(keys), new);
            }
        }
        let (bookmarks, results) = old.map_or((&[][..], &[][..]), |old| (&old.bookmarks[..], &old.results[..]));
        patch_list(root, "bookmarks", bookmarks, &self.bookmarks, bookmark_keys, |a, b| a.recipe == b.recipe);
        let same_search = |a: &StoredResult, b: &StoredResult| {
            // A hand-written result comes back from the workbench with its code spelled as exponents.
            a.metric == b.metric && (a.recipe == b.recipe || (a.recipe.ring, &a.witness) == (b.recipe.ring, &b.witness))
        };
        patch_list(root, "results", results, &self.results, result_keys, same_search);
        document.to_string() + &orphans
    }
}

/// `key` as the table spells it.
fn spelling(table: &dyn TableLike, key: &str) -> String {
    table.iter().map(|(written, _)| written).find(|written| written.eq_ignore_ascii_case(key)).unwrap_or(key).to_owned()
}

/// Returns the comments that have no key left to stand by.
fn patch(table: &mut dyn TableLike, old: Option<Keys>, new: Keys) -> String {
    let text = |value: &Option<Value>| value.as_ref().map(Value::to_string);
    let was = |key: &str| text(&old.iter().flatten().find(|(old_key, _)| *old_key == key)?.1);
    let changed = |i: usize| was(new[i].0) != text(&new[i].1);
    // A file may say q for p and a, and need not say n beside a matrix.
    let names_modulus = |i: usize| matches!(new[i].0, "p" | "a");
    let (q, mut orphans) = (spelling(table, "q"), String::new());
    let drops_q = (0..new.len()).any(|i| names_modulus(i) && changed(i)) && table.contains_key(&q);
    for (i, (key, value)) in new.iter().enumerate() {
        let key = spelling(table, key);
        if !(changed(i) || drops_q && names_modulus(i) || key == "n" && !table.contains_key("n")) {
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
            table.key_mut(&heir).iter_mut().for_each(|key| key.leaf_decor_mut().set_prefix(&comments));
        }
    }
    String::new()
}

/// Gives each new entry the table of an equal old one, or else of one about the same thing.
fn patch_list<T: PartialEq>(
    root: &mut Table,
    name: &str,
    old: &[T],
    new: &[T],
    keys: KeysOf<T>,
    same_subject: impl Fn(&T, &T) -> bool,
) {
    if old == new {
        return;
    }
    let name = spelling(root, name);
    let tables = root.remove(&name).and_then(|item| item.into_array_of_tables().ok()).unwrap_or_default();
    let first_position = tables.get(0).and_then(Table::position);
    let mut unused = old.iter().zip(tables).collect_vec();
    let mut take = |fits: &dyn Fn(&T) -> bool| unused.iter().position(|(old, _)| fits(old)).map(|i| unused.remove(i));
    let equals = new.iter().map(|entry| take(&|old| old == entry)).collect_vec();
    let mut tables = ArrayOfTables::new();
    for (entry, equal) in new.iter().zip(equals) {
        let (old, table) = equal.or_else(|| take(&|old| same_subject(old, entry))).unzip();
        let mut table = table.unwrap_or_default();
        patch(&mut table, old.map(keys), keys(entry));
        table.set_position(first_position.or(Some(isize::MAX)));
        tables.push(table);
    }
    if !tables.is_empty() {
        root.insert(&name, tables.into());
    }
}

/// A TOML integer where it fits, and otherwise a string.
fn number(x: impl Display) -> Value {
    let text = x.to_string();
    text.parse::<i64>().map_or_else(|_| text.into(), Into::into)
}

fn numbers(entries: &[impl Display]) -> Value {
    entries.iter().map(number).collect()
}

fn text(text: &str) -> Option<Value> {
    (!text.is_empty()).then(|| text.into())
}

fn flag(is_set: bool) -> Option<Value> {
    is_set.then(|| true.into())
}

fn heading_keys(session: &Session) -> Keys {
    vec![("format", Some(FORMAT.into())), ("title", text(&session.title)), ("description", text(&session.description))]
}

fn ring_keys(ring: &RingSpec) -> Keys {
    let precision = (ring.precision != DEFAULT_PRECISION).then(|| number(ring.precision));
    vec![
        ("p", Some(number(ring.p))),
        ("a", Some(number(ring.a))),
        ("n", Some(number(ring.n))),
        ("precision", precision),
    ]
}

fn code_keys(recipe: &Recipe) -> Keys {
    let (key, value) = match &recipe.source {
        Source::Whole => ("", None),
        Source::Exponents(exponents) => ("exponents", Some(numbers(exponents))),
        Source::Ideal(ideal) => ("ideal", Some(ideal.into())),
        Source::Generators(texts) if texts.len() == 1 => ("generator", Some((&texts[0]).into())),
        Source::Generators(texts) => ("generator", Some(texts.iter().collect())),
        Source::Lift(divisor) => ("lift", Some(divisor.into())),
        Source::Family(family) => ("family", Some(family.to_string().into())),
        Source::Rows(rows) => {
            let mut lines = Array::new();
            rows.iter().for_each(|row| lines.push_formatted(numbers(row).decorated("\n    ", "")));
            lines.set_trailing_comma(true);
            lines.set_trailing("\n");
            ("matrix", Some(lines.into()))
        }
    };
    // The new source comes first, so that it is there to inherit the comments of the old one.
    let mut keys = vec![(key, value)];
    keys.extend(super::read::SOURCE_KEYS.into_iter().filter(|other| *other != key).map(|other| (other, None)));
    keys.extend([("dual", flag(recipe.dual)), ("extend", recipe.extension.map(|e| extension_name(e).into()))]);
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
        ("statement", view.reading.statement.as_ref().map(Into::into)),
        ("step", (view.reading.step > 0).then(|| number(view.reading.step))),
        ("paper_rings", flag(view.reading.paper_rings)),
        ("lift_to", view.lift_to.map(number)),
        ("sort", view.survey.sort.as_ref().map(Into::into)),
        ("best", flag(view.survey.best)),
        ("up_to_equivalence", flag(view.survey.up_to_equivalence)),
        ("time_limit", view.survey.time_limit.as_ref().map(Into::into)),
    ]
}

fn bookmark_keys(bookmark: &Bookmark) -> Keys {
    [vec![("note", text(&bookmark.note))], ring_keys(&bookmark.recipe.ring), code_keys(&bookmark.recipe)].concat()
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
        ("plan", result.share.as_ref().and_then(|share| share.plan.as_ref()).map(Into::into)),
        ("complete", result.share.as_ref().map(|share| share.complete.into())),
        ("checkpoint", checkpoint.and_then(|table| table.to_string().parse().ok())),
    ];
    [ring_keys(&result.recipe.ring), code_keys(&result.recipe), found].concat()
}
