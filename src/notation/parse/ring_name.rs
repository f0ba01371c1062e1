//! The names that people and programs give to rings. A ring that a text names must be the ring in use.

use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};

use super::Result;
use super::cursor::Cursor;
use super::residue::Coefficients;
use crate::algebra::limits::MAX_MODULUS_BITS;
use crate::notation::Style;

const FIELD_CALLS: [&str; 6] = ["gf(", "z(", "finitefield(", "finite_field(", "galoisfield(", "galois_field("];
const RESIDUE_CALLS: [&str; 10] = [
    "integerring(",
    "integers(",
    "zmod(",
    "zmodnz(",
    "zmodpz(",
    "integermodring(",
    "residueclassring(",
    "residue_ring(zz,",
    "residuering(zz,",
    "quo(zz,",
];
/// LaTeX's ways to set the letter of a ring.
const FONTS: [&str; 10] = [
    r"\mathbb",
    r"\mathbf",
    r"\mathrm",
    r"\mathds",
    r"\mathsf",
    r"\operatorname",
    r"\textrm",
    r"\text",
    r"\bbb",
    r"\bf",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Residues,
    Field,
    /// A Galois ring of degree above 1.
    Extension,
}

#[derive(Clone)]
pub(super) struct NamedRing<'a> {
    pub(super) kind: Kind,
    pub(super) size: BigUint,
    /// Where the size stands.
    pub(super) place: Cursor<'a>,
    /// Whether the words can mean nothing but a ring. `F4` may be a table, and `7 mod 8` a length.
    pub(super) is_certain: bool,
}

impl<'a> NamedRing<'a> {
    pub(super) fn new(kind: Kind, size: BigUint, place: Cursor<'a>) -> Self {
        Self { kind, size, place, is_certain: true }
    }

    /// Takes the name of a ring, if one comes next.
    pub(super) fn read(cursor: &mut Cursor<'a>) -> Option<Self> {
        [call, galois_ring, phrase, symbol].into_iter().find_map(|read| {
            let mut after = *cursor;
            let ring = read(&mut after).filter(|ring| ring.size > BigUint::ONE)?;
            *cursor = after;
            Some(ring)
        })
    }

    pub(super) fn check(&self, coefficients: Coefficients) -> Result<()> {
        match self.kind {
            Kind::Residues => coefficients.check_modulus(&self.size, self.place),
            Kind::Field => coefficients.check_field(&self.size, self.place),
            Kind::Extension => {
                self.place.fail(format!("this Galois ring is larger than {}, the coefficients", coefficients.name()))
            }
        }
    }

    pub(super) fn is_in_use(&self, coefficients: Coefficients) -> bool {
        // Without its text, a refusal costs no search for its line.
        Self { place: Cursor::new(""), ..self.clone() }.check(coefficients).is_ok()
    }

    /// Whether this is Z/p^b for the p in use, from which a code may have been lifted, or to which reduced.
    pub(super) fn is_in_tower(&self, coefficients: Coefficients) -> bool {
        let p = coefficients.base.p();
        self.size == p.into() || self.kind == Kind::Residues && (&self.size % p).is_zero()
    }

    pub(super) fn name(&self) -> String {
        let size = Style::new(true).count(&self.size);
        match self.kind {
            Kind::Residues => format!("Z/{size}"),
            Kind::Field => format!("GF({size})"),
            Kind::Extension => "a Galois ring".to_owned(),
        }
    }
}

fn sized<'a>(kind: Kind, cursor: &mut Cursor<'a>) -> Option<NamedRing<'a>> {
    let place = Some(*cursor).filter(|place| place.sees_digit())?;
    Some(NamedRing::new(kind, cursor.power().ok()?, place))
}

/// The field of p^degree elements.
pub(super) fn field_size(p: &BigUint, degree: &BigUint) -> Option<BigUint> {
    degree.to_u32().filter(|&degree| p.bits() * u64::from(degree) <= MAX_MODULUS_BITS).map(|degree| p.pow(degree))
}

/// `GF(2, 2)`, `GF(4, 'a')`, `Integers(8)`, `residue_ring(ZZ, 4)`, GAP's `Z(4)`.
fn call<'a>(cursor: &mut Cursor<'a>) -> Option<NamedRing<'a>> {
    let is_field = cursor.eat_any(&FIELD_CALLS);
    if !is_field && !cursor.eat_any(&RESIDUE_CALLS) {
        return None;
    }
    arguments(if is_field { Kind::Field } else { Kind::Residues }, cursor)
}

/// What follows the opening bracket of a ring's name.
fn arguments<'a>(kind: Kind, cursor: &mut Cursor<'a>) -> Option<NamedRing<'a>> {
    let mut ring = sized(kind, cursor)?;
    if cursor.eat(",") {
        if cursor.sees_digit() {
            ring.size = field_size(&ring.size, &cursor.natural().ok()?)?;
        }
        cursor.skip_while(|c| !"()\n".contains(c));
    }
    // `GF(2^m)` and `GF(2^7-1)` are not GF(2).
    (cursor.eat(")") || cursor.peek() == Some('(')).then_some(ring)
}

/// `GR(4, 2)`, or Magma's `GaloisRing(2, 2, 3)`. The degree comes last.
fn galois_ring<'a>(cursor: &mut Cursor<'a>) -> Option<NamedRing<'a>> {
    cursor.eat_any(&["gr(", "galoisring("]).then_some(())?;
    let mut ring = sized(Kind::Residues, cursor)?;
    cursor.eat(",").then_some(())?;
    let mut degree = sized(Kind::Residues, cursor)?.size;
    if cursor.eat(",") {
        ring.size = field_size(&ring.size, &degree)?;
        degree = sized(Kind::Residues, cursor)?.size;
    }
    ring.kind = if degree == BigUint::ONE { Kind::Residues } else { Kind::Extension };
    cursor.eat(")").then_some(ring)
}

/// `mod 4`, `q = 4`, and the sentences that Sage, Magma and Oscar print.
fn phrase<'a>(cursor: &mut Cursor<'a>) -> Option<NamedRing<'a>> {
    if cursor.eat_word("field") {
        if cursor.eat_word("in") {
            cursor.name();
        }
        if cursor.eat("of degree") {
            let mut ring = sized(Kind::Field, cursor)?;
            cursor.eat_any(&["and characteristic", "over gf("]).then_some(())?;
            ring.size = field_size(&sized(Kind::Field, cursor)?.size, &ring.size)?;
            return Some(ring);
        }
        cursor.eat_any(&["of size", "of order", "with", "of"]).then_some(())?;
        return sized(Kind::Field, cursor);
    }
    if cursor.eat("prime field of characteristic") {
        return sized(Kind::Field, cursor);
    }
    if cursor.eat_any(&["integers modulo", "integers mod", r"\pmod{", r"\pmod", r"\bmod"]) {
        return sized(Kind::Residues, cursor);
    }
    if ["modulo", "modulus", "mod"].iter().any(|word| cursor.eat_word(word)) {
        cursor.eat_any(&["=", ":"]);
    } else if !(cursor.eat_word("q") && cursor.eat_any(&["=", ":="])) {
        return None;
    }
    sized(Kind::Residues, cursor).map(|ring| NamedRing { is_certain: false, ..ring })
}

/// `Z4`, `Z/4Z`, `F_{2^2}`, `\mathbb{F}_4`, `ℤ₄`, `\mathrm{GF}(4)`.
fn symbol<'a>(cursor: &mut Cursor<'a>) -> Option<NamedRing<'a>> {
    let has_font = cursor.eat_any(&FONTS) || cursor.eat(r"\");
    let has_brace = has_font && cursor.eat("{");
    // A small f is a factor.
    let is_capital = !cursor.ahead().rest().starts_with(['f', '𝑓']);
    let (letters, kind) =
        [("gf", Kind::Field), ("ff", Kind::Field), ("f", Kind::Field), ("zz", Kind::Residues), ("z", Kind::Residues)]
            .into_iter()
            .find(|(letters, _)| is_capital && cursor.eat(letters))?;
    if has_brace {
        cursor.eat("}");
    }
    let is_certain = has_font || letters == "gf";
    let mut ring = match cursor.touching()? {
        '(' if is_certain => {
            cursor.advance();
            arguments(kind, cursor)?
        }
        '_' | '/' => {
            let is_quotient = cursor.touching() == Some('/');
            cursor.advance();
            let ring = match cursor.eat_opening(&[("{", "}"), ("(", ")")]) {
                Some(close) => sized(kind, cursor).filter(|_| cursor.eat(close))?,
                None if is_quotient => sized(kind, cursor)?,
                // F_2^7 is a space over F_2.
                None => unraised(kind, cursor)?,
            };
            if is_quotient {
                cursor.eat_any(&[r"\mathbb{z}", r"\mathbf{z}", r"\z"]);
                cursor.skip_while(|c| c == 'z');
            }
            ring
        }
        '0'..='9' => NamedRing { is_certain, ..unraised(kind, cursor)? },
        ' ' if letters == "gf" => sized(kind, cursor)?,
        _ => {
            let place = *cursor;
            NamedRing::new(kind, cursor.subscript().ok()??, place)
        }
    };
    ring.is_certain &= !cursor.touching().is_some_and(char::is_alphanumeric);
    Some(ring)
}

fn unraised<'a>(kind: Kind, cursor: &mut Cursor<'a>) -> Option<NamedRing<'a>> {
    let place = Some(*cursor).filter(|place| place.sees_digit())?;
    Some(NamedRing::new(kind, cursor.natural().ok()?, place))
}
