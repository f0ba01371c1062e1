//! What stands round a polynomial: declarations, a name, a call, and the name of its ring.

use super::sum::Parser;
use super::variable::{Variable, is_factor};
use crate::algebra::Expression;
use crate::notation::parse::Result;
use crate::notation::parse::cursor::Cursor;
use crate::notation::parse::mention;
use crate::notation::parse::note::Skipped;
use crate::notation::parse::page::Page;
use crate::notation::parse::reader::Reader;
use crate::notation::parse::residue::{Coefficients, stated_order};
use crate::notation::parse::ring_name::NamedRing;

/// What a statement that makes a variable calls.
const DECLARATIONS: [&str; 7] =
    ["polynomialring(", "polynomial_ring(", "indeterminate(", "polygen(", "symbols(", "symbol(", "var("];

/// The functions that make a polynomial, and whether a list of coefficients in them starts from the highest power.
const CALLS: [(&str, bool); 7] = [
    ("poly(", true),
    ("poly1d(", true),
    ("pol(", true),
    ("polrev(", false),
    ("polynomial(", false),
    ("univariatepolynomial(", false),
    ("mod(", false),
];

/// Refuses `//` and `%` after a term: they start a comment in Magma and MATLAB, and divide in Sage and PARI/GP.
pub(super) fn check_divisions(page: &Page) -> Result<()> {
    let follows_term = |comment: &Cursor| {
        let before = page.whole_line(*comment).rest().trim_end();
        let mut words = *comment;
        words.skip_while(|c| "%/".contains(c));
        let is_prose = words.name().is_some() && words.name().is_some();
        comment.rest().starts_with(['%', '/'])
            && !is_prose
            && !comment.rest().starts_with("/*")
            && before.ends_with(|c: char| c.is_alphanumeric() || ")]".contains(c))
    };
    page.comments().find(follows_term).map_or(Ok(()), |comment| {
        comment.fail("is this a division or a comment? Give the result of a division, and start a comment with #")
    })
}

/// Takes any declarations, the start of a formula and a name such as `g(D) =`. Gives the variable, if they name it.
pub(super) fn read_opening(cursor: &mut Cursor, reader: &mut Reader) -> Result<Option<Variable>> {
    let mut declared = None;
    while let Some(statement) = eat_declaration(cursor) {
        mention::check_title(statement, reader)?;
        reader.skip(Skipped::Declaration, statement);
        let mut left_side = statement;
        left_side.name();
        if left_side.eat_any(&["<", ".<"]) && declares_polynomials(statement) {
            declared = Variable::named(&mut left_side);
        }
    }
    // A name at a prompt asks for the polynomial below it.
    let (command, mut after) = (*cursor, *cursor);
    if reader.page.is_prompted(command) && after.name().is_some() {
        after.skip_while(|c| c == ';');
        if after.peek_in_line().is_none() && after.peek().is_some_and(|c| !"+-*".contains(c)) {
            reader.skip(Skipped::Command, command);
            *cursor = after;
        }
    }
    if !{ *cursor }.eat("$.") {
        cursor.eat_any(&["$$", "$", r"\[", r"\("]);
    }
    Ok(eat_name(cursor).or(declared))
}

fn declares_polynomials(statement: Cursor) -> bool {
    let lower_case = statement.rest().to_lowercase();
    DECLARATIONS.iter().any(|call| lower_case.contains(call)) || lower_case.contains("[]")
}

/// Takes a statement such as `R := Integers(4);` or `P.<x> = GF(2)[]`, if more follows it.
fn eat_declaration<'a>(cursor: &mut Cursor<'a>) -> Option<Cursor<'a>> {
    let (start, mut end) = (cursor.ahead(), cursor.ahead());
    end.skip_while(|c| !";\n".contains(c));
    let statement = start.until(end);
    end.skip_while(|c| c == ';');
    let mut right_side = statement;
    right_side.skip_while(|c| c != '=');
    right_side.eat("=").then_some(())?;
    // `Z(2)` and `F1` are also a coefficient and a factor.
    let is_ring = !{ right_side }.eat("z(") && !is_factor(right_side) && NamedRing::read(&mut right_side).is_some();
    let is_declaration = (is_ring || declares_polynomials(statement)) && !statement.rest().contains(['+', '-']);
    (is_declaration && end.peek().is_some()).then_some(())?;
    *cursor = end;
    Some(statement)
}

/// Takes a leading `g(D) =`, `G :=` or `%1 =`, and gives the variable in its brackets.
fn eat_name(cursor: &mut Cursor) -> Option<Variable> {
    let mut after = cursor.ahead();
    after.touching().filter(|&c| c.is_alphabetic() || c == '%')?;
    let name = after.skip_while(|c| c.is_alphanumeric() || "%_".contains(c));
    if name.ends_with('_') && after.touching() == Some('{') {
        after.skip_bracket();
    }
    let variable = if after.eat("(") { Some(Variable::named(&mut after).filter(|_| after.eat(")"))?) } else { None };
    after.eat_any(&["=", ":="]).then_some(())?;
    // `x = 1` is an equation, not a name for the polynomial 1.
    let letter = variable.unwrap_or_else(|| Variable::of(after)).letter();
    if name.to_lowercase() == letter.to_string() {
        return None;
    }
    *cursor = after;
    variable
}

/// Takes the `R.` of Sage's `R.ideal(...)`, or the `ideal<R` of Magma's `ideal<R | ...>`.
pub(super) fn eat_ideal_prefix(cursor: &mut Cursor) {
    cursor.eat_if(|after| match after.name() {
        Some("ideal") => after.eat("<") && after.name().is_some(),
        Some(_) => after.eat(".") && { *after }.eat("ideal("),
        None => false,
    });
}

/// One polynomial: a sum, a list of coefficients, or a call on either.
pub(super) fn item(parser: &mut Parser) -> Result<Expression> {
    let mut after = parser.cursor;
    after.eat_any(&["galois.", "sympy.", "sp.", "np.", "numpy."]);
    if let Some((name, descends)) = CALLS.into_iter().find(|(name, _)| after.eat(name))
        && (name != "mod(" || !is_residue(after))
    {
        if after.peek() == Some('[') && parser.cursor.until(after).rest().ends_with("poly(") {
            return after.fail("in MATLAB and NumPy, poly takes the roots: give the terms");
        }
        parser.cursor = after;
        return call(parser, name, descends);
    }
    let mut after = parser.cursor;
    // Magma's P![3, 1, 2, 1] and Sage's P([3, 1, 2, 1]).
    if after.name().is_some_and(|name| name.len() == 1 && name != "x") {
        if after.eat("!") {
            parser.cursor = after;
        } else if after.eat("(") && after.peek() == Some('[') {
            parser.cursor = after;
            let polynomial = parser.coefficient_list(false)?;
            return parser.cursor.expect(")").map(|()| polynomial);
        }
    }
    match stated_order(&mut parser.cursor) {
        None if parser.cursor.peek() != Some('[') => parser.sum(),
        order => parser.coefficient_list(order == Some(true)),
    }
}

/// Whether the arguments of `Mod(` that start here make a number.
fn is_residue(mut cursor: Cursor) -> bool {
    cursor.eat("-");
    cursor.skip_space();
    !cursor.skip_while(|c| c.is_ascii_digit() || "\\\n".contains(c)).is_empty() && cursor.eat(",")
}

/// The arguments of a call: the polynomial, and before or after it the ring and the variable.
fn call(parser: &mut Parser, name: &str, descends: bool) -> Result<Expression> {
    let mut after_ring = parser.cursor;
    if name.ends_with("polynomial(") && eat_ring(&mut after_ring, parser.coefficients)? && after_ring.eat(",") {
        parser.cursor = after_ring;
    }
    let is_list = parser.cursor.peek() == Some('[');
    let polynomial = if is_list { parser.coefficient_list(descends)? } else { parser.sum()? };
    parser.has_descended |= is_list && descends;
    while parser.cursor.eat(",") {
        let cursor = &mut parser.cursor;
        if name == "mod(" || cursor.eat("modulus") && cursor.eat("=") {
            parser.coefficients.modulus(cursor)?;
            continue;
        }
        if ["domain", "field"].iter().any(|keyword| cursor.eat_word(keyword)) {
            cursor.expect("=")?;
        }
        cursor.eat_any(&["'", "\""]);
        cursor.eat("galois.");
        if !eat_ring(cursor, parser.coefficients)? {
            return cursor.unexpected("the variable or the ring");
        }
        cursor.eat_any(&["'", "\""]);
    }
    parser.cursor.expect(")").map(|()| polynomial)
}

/// Takes a ring and checks it, or takes a name that tells nothing: `ZZ`, or one letter.
fn eat_ring(cursor: &mut Cursor, coefficients: Coefficients) -> Result<bool> {
    match NamedRing::read(cursor) {
        Some(ring) => ring.check(coefficients).map(|()| true),
        None => Ok(cursor.eat_word("zz") || Variable::named(cursor).is_some()),
    }
}

const RING_WORDS: [&str; 4] = ["over", "in", r"\in", "∈"];

/// Whether the name of the ring starts here, after a polynomial.
pub(super) fn sees_ring(mut cursor: Cursor) -> bool {
    cursor.eat_any(&["mod ", "(mod ", "∈"]) || RING_WORDS.iter().any(|word| cursor.eat_word(word))
}

/// Takes `(mod 4)` or `over GF(2)`, the end of a formula and any `;` or full stop, and refuses more.
pub(super) fn read_ending(parser: &mut Parser, otherwise: &str) -> Result<()> {
    let (cursor, coefficients) = (&mut parser.cursor, parser.coefficients);
    if cursor.eat_any(&["(mod", r"\pmod{"]) {
        coefficients.modulus(cursor)?;
        if !cursor.eat("}") {
            cursor.expect(")")?;
        }
    } else if cursor.eat_any(&["mod", r"\bmod"]) {
        coefficients.modulus(cursor)?;
    } else if cursor.eat_any(&RING_WORDS) {
        let Some(ring) = NamedRing::read(cursor) else { return cursor.unexpected("a ring, such as GF(2) or Z4") };
        ring.check(coefficients)?;
        cursor.eat(&format!("[{}]", parser.variable.letter()));
    }
    let mut after_stop = *cursor;
    let has_stop = after_stop.eat(".") && !after_stop.sees_digit() && cursor.eat(".");
    if cursor.eat_any(&["$$", "$", r"\]", r"\)"]) && !has_stop {
        cursor.eat(".");
    }
    while cursor.eat(";") {}
    cursor.expect_end(otherwise)
}
