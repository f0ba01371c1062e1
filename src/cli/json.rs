//! JSON that is written as it is made, with integers of any size.

use std::io::{self, Write};

use num_bigint::BigUint;
use serde_json::{Value, json};

use super::output::Output;
use crate::algebra::{Base, ClosedForm, CodeType, Cut, CyclicRing, Exponent, Ideal, IdealLabel, Poly, Vector, Zq};
pub(super) use crate::notation::json::{integer, word};

/// One object on one line.
pub(super) struct Object<'a> {
    out: &'a mut Output,
    separator: &'static str,
}

impl<'a> Object<'a> {
    pub(super) fn new(out: &'a mut Output) -> Self {
        Self { out, separator: "{" }
    }

    /// Starts with the keys that name the coefficients.
    pub(super) fn over(out: &'a mut Output, base: &Base) -> io::Result<Self> {
        let mut object = Self::new(out);
        object.field("p", base.p())?;
        object.field("a", exponent(base.a()))?;
        if base.is_p_adic() {
            object.field("precision", base.residues().a())?;
        }
        Ok(object)
    }

    /// The keys `shorten` and `puncture`.
    pub(super) fn cut(&mut self, cut: &Cut) -> io::Result<()> {
        self.field("shorten", Some(cut.shortened()).filter(|list| !list.is_empty()))?;
        self.field("puncture", Some(cut.punctured()).filter(|list| !list.is_empty()))
    }

    fn key(&mut self, key: &str) -> io::Result<()> {
        let separator = std::mem::replace(&mut self.separator, ",");
        [separator, "\"", key, "\":"].into_iter().try_for_each(|part| self.out.write_all(part.as_bytes()))
    }

    pub(super) fn field(&mut self, key: &str, value: impl serde::Serialize) -> io::Result<()> {
        self.key(key)?;
        Ok(serde_json::to_writer(&mut *self.out, &value)?)
    }

    /// The same for an [`integer`], which is mostly small enough to need no [`Value`].
    pub(super) fn integer(&mut self, key: &str, x: &BigUint) -> io::Result<()> {
        match u64::try_from(x) {
            Ok(small) => self.field(key, small),
            Err(_) => self.field(key, integer(x)),
        }
    }

    pub(super) fn word_or_null(&mut self, key: &str, word: Option<&Vector>) -> io::Result<()> {
        match word {
            Some(word) => self.word(key, word),
            None => self.field(key, ()),
        }
    }

    /// An array of which one entry at a time is in memory.
    pub(super) fn array(&mut self, key: &str, entries: impl IntoIterator<Item = Value>) -> io::Result<()> {
        self.list(key, entries, write_value)
    }

    /// A matrix of which one row at a time is in memory, or `null`.
    pub(super) fn matrix(&mut self, key: &str, rows: Option<impl Iterator<Item = Vector>>) -> io::Result<()> {
        let Some(rows) = rows else { return self.field(key, Value::Null) };
        self.list(key, rows, |out, row| write_word(out, &row))
    }

    /// An array that `fill` writes through an [`Array`], for entries that are pushed and cannot be pulled.
    pub(super) fn streamed<T>(&mut self, key: &str, fill: impl FnOnce(&mut Array) -> io::Result<T>) -> io::Result<T> {
        self.key(key)?;
        self.out.write_all(b"[")?;
        let outcome = fill(&mut Array { out: self.out, separator: "" })?;
        self.out.write_all(b"]")?;
        Ok(outcome)
    }

    /// The same as a [`field`](Self::field) with its [`word`], without making that.
    pub(super) fn word(&mut self, key: &str, word: &Vector) -> io::Result<()> {
        self.key(key)?;
        write_word(self.out, word)
    }

    /// An object whose keys `fill` writes, or `null` without an `item`.
    pub(super) fn object<T>(
        &mut self,
        key: &str,
        item: Option<T>,
        fill: impl Fn(&mut Object, T) -> io::Result<()>,
    ) -> io::Result<()> {
        let Some(item) = item else { return self.field(key, Value::Null) };
        self.key(key)?;
        fill(&mut Object::new(self.out), item)?;
        self.out.write_all(b"}")
    }

    /// An array with an object for each of `items`, whose keys `fill` writes.
    pub(super) fn objects<T>(
        &mut self,
        key: &str,
        items: impl IntoIterator<Item = T>,
        fill: impl Fn(&mut Object, T) -> io::Result<()>,
    ) -> io::Result<()> {
        self.list(key, items, |out, item| {
            fill(&mut Object::new(out), item)?;
            out.write_all(b"}")
        })
    }

    fn list<T>(
        &mut self,
        key: &str,
        items: impl IntoIterator<Item = T>,
        write: impl Fn(&mut Output, T) -> io::Result<()>,
    ) -> io::Result<()> {
        self.key(key)?;
        self.out.write_all(b"[")?;
        for (i, item) in items.into_iter().enumerate() {
            self.out.write_all(if i == 0 { b"" } else { b"," })?;
            write(self.out, item)?;
        }
        self.out.write_all(b"]")
    }

    pub(super) fn end(self) -> io::Result<()> {
        self.out.write_all(b"}\n")
    }
}

/// An array under way.
pub(super) struct Array<'a> {
    out: &'a mut Output,
    separator: &'static str,
}

impl Array<'_> {
    pub(super) fn word(&mut self, word: &Vector) -> io::Result<()> {
        self.out.write_all(std::mem::replace(&mut self.separator, ",").as_bytes())?;
        write_word(self.out, word)
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

fn write_word(out: &mut Output, vector: &Vector) -> io::Result<()> {
    match vector.words() {
        // Most words that are written by the million have one digit a symbol.
        Some(words) if !words.is_empty() && words.iter().all(|&x| x < 10) => {
            let mut text = vec![b','; 2 * words.len() + 1];
            text[1..].chunks_exact_mut(2).zip(words).for_each(|(cell, &x)| cell[0] = b'0' + x as u8);
            text[0] = b'[';
            text[2 * words.len()] = b']';
            out.write_all(&text)
        }
        Some(words) => Ok(serde_json::to_writer(out, words)?),
        None => write_value(out, word(vector)),
    }
}

fn write_value(out: &mut Output, value: Value) -> io::Result<()> {
    Ok(serde_json::to_writer(out, &value)?)
}

pub(super) fn exponent(m: Exponent) -> Value {
    m.finite().map_or_else(|| "inf".into(), Into::into)
}

pub(super) fn exponents(label: &IdealLabel) -> Value {
    label.exponents().map_or(Value::Null, |exponents| exponents.iter().copied().map(exponent).collect())
}

/// The label of an ideal that has no exponents.
pub(super) fn label(ideal: &Ideal) -> Value {
    (!ideal.ring().has_exponents()).then(|| ideal.label().to_string()).into()
}

/// Lists of coefficients.
pub(super) fn polynomials(list: &[Poly]) -> Value {
    list.iter().map(|f| word(f.coefficients())).collect()
}

/// The coefficients of the one generator, if one is enough.
pub(super) fn generator(ideal: &Ideal) -> Value {
    ideal.is_principal().then(|| word(ideal.generator().coefficients())).into()
}

pub(super) fn twist(ring: &CyclicRing) -> Value {
    integer(ring.twist().to_integer(ring.residues()))
}

pub(super) fn code_type(code_type: &CodeType) -> Value {
    json!(code_type.blocks())
}

pub(super) fn closed_form(form: &ClosedForm, ring: &Zq) -> Value {
    let pairs = form.coefficients.iter().map(|(x, y)| Value::from([integer(x), integer(y)]));
    json!({
        "coefficients": Value::from_iter(pairs),
        "equation": [form.lambda.norm(), -form.lambda.trace(), 1],
        "lambda": form.lambda.value(ring).map(integer),
    })
}
