//! The rings that titles and comments speak of. One may be the ring of the entries, or where the code came from.

use num_traits::Zero;

use super::Result;
use super::cursor::Cursor;
use super::reader::Reader;
use super::residue::Coefficients;
use super::ring_name::{Kind, NamedRing};

/// Parts of words that tell how a code is made of one over a larger ring.
const DESCENTS: [&str; 6] = ["image", "trace", "root", "subfield", "reduction", "concatenat"];
/// Parts of words that tell what numbers the coordinates, for which any ring may serve.
const GEOMETRIES: [&str; 9] = ["pg(", "ag(", "plane", "geometr", "design", "group", "coset", "qr ", "quadratic"];
/// What stands before the ring of the entries.
const INTRODUCTIONS: [&str; 7] = ["over", "entries in", "field:", "field =", "ring:", "ring =", "alphabet:"];

struct Mention<'a> {
    ring: NamedRing<'a>,
    role: Role,
}

/// How surely a ring is named as that of the entries.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    /// It is an origin, an adjective, or perhaps no ring.
    Aside,
    Named,
    /// It opens the text.
    Leading,
    /// It follows one of the [`INTRODUCTIONS`].
    Introduced,
}

/// Whether this is GF(q) for Z/q, the usual confusion.
fn is_twin(ring: &NamedRing, coefficients: Coefficients) -> bool {
    ring.kind == Kind::Field && ring.size == *coefficients.q()
}

fn has_other_characteristic(ring: &NamedRing, coefficients: Coefficients) -> bool {
    !(&ring.size % coefficients.base.p()).is_zero()
}

/// Whether the words of `text`, in lower case, give `ring` a part in making the code. After `over` or `mod` they
/// must be plain about it.
fn is_origin(ring: &NamedRing, is_introduced: bool, text: &str, coefficients: Coefficients) -> bool {
    let words: &[&str] = if is_twin(ring, coefficients) {
        &["analog"]
    } else if has_other_characteristic(ring, coefficients) {
        if is_introduced { &["plane over", "geometry over"] } else { &GEOMETRIES }
    } else if ring.kind == Kind::Extension || ring.size > *coefficients.q() {
        if is_introduced { &["image of", "subcode of", "reduction of"] } else { &DESCENTS }
    } else if ring.kind == Kind::Field {
        if is_introduced { &["lift of"] } else { &["lift"] }
    } else {
        &[]
    };
    words.iter().any(|word| text.contains(word))
}

fn mentions<'a>(text: Cursor<'a>, coefficients: Coefficients) -> Vec<Mention<'a>> {
    let (mut cursor, mut found, lower_case) = (text, Vec::new(), text.rest().to_lowercase());
    cursor.skip_while(|c| "#%/* ".contains(c));
    let first = cursor.offset();
    while cursor.peek().is_some() {
        let is_introduced = INTRODUCTIONS.iter().any(|words| cursor.eat_word(words));
        let is_denied = cursor.eat_word("from") || cursor.eat_word("not over") || cursor.eat_word("not");
        let start = cursor.ahead();
        let adjective = [("binary", 2u8), ("ternary", 3)].into_iter().find(|(word, _)| { start }.eat_word(word));
        if let Some(mut ring) = NamedRing::read(&mut cursor) {
            ring.is_certain |= is_introduced;
            let is_modulus = { start }.eat("mod");
            let is_label =
                !ring.is_certain && !is_modulus && start.until(cursor).rest().chars().all(char::is_alphanumeric);
            let is_leading = start.offset() == first;
            let is_origin = !is_leading && is_origin(&ring, is_introduced || is_modulus, &lower_case, coefficients);
            let role = if is_denied || is_label || is_origin {
                Role::Aside
            } else if is_introduced {
                Role::Introduced
            } else if is_leading {
                Role::Leading
            } else {
                Role::Named
            };
            found.push(Mention { ring, role });
            continue;
        }
        if let Some((_, size)) = adjective {
            let ring = NamedRing { is_certain: false, ..NamedRing::new(Kind::Field, size.into(), start) };
            found.push(Mention { ring, role: Role::Aside });
        }
        cursor.skip_space();
        if cursor.skip_while(char::is_alphanumeric).is_empty() {
            cursor.advance();
        }
    }
    found
}

fn note_other_ring(ring: &NamedRing, reader: &mut Reader) {
    let line = reader.page.line_of(ring.place);
    reader.notes.say(format!("line {line} suggests {}, but the ring is {}", ring.name(), reader.coefficients.name()));
}

/// Refuses a title or a command that names another ring. Beside the ring in use, it may name a level of its tower.
pub(super) fn check_title(title: Cursor, reader: &mut Reader) -> Result<()> {
    let coefficients = reader.coefficients;
    let (own, others): (Vec<_>, Vec<_>) =
        mentions(title, coefficients).into_iter().partition(|m| m.ring.is_in_use(coefficients));
    let is_refused = |m: &&Mention| m.role > Role::Aside && (own.is_empty() || !m.ring.is_in_tower(coefficients));
    if let Some(mention) = others.iter().find(is_refused) {
        return mention.ring.check(coefficients);
    }
    if let Some(mention) = others.first().filter(|_| own.is_empty()) {
        note_other_ring(&mention.ring, reader);
    }
    Ok(())
}

/// Comments may speak of anything, so another ring in them gets a note. It is refused only if it is GF(q) for Z/q,
/// or is given as the ring of the entries and has another characteristic.
pub(super) fn check_comments(reader: &mut Reader) -> Result<()> {
    let Reader { coefficients, page, .. } = *reader;
    let all: Vec<_> = page.comments().flat_map(|comment| mentions(comment, coefficients)).collect();
    if all.iter().any(|m| m.ring.is_in_use(coefficients) && m.ring.is_certain) {
        return Ok(());
    }
    let mut others = all.iter().filter(|m| !m.ring.is_in_use(coefficients));
    let is_foreign = |Mention { ring, role }: &&Mention| {
        // After a row, `F_3` is rather its label.
        let is_heading = || *role == Role::Leading && page.whole_line(ring.place).peek().is_none();
        ring.is_certain
            && (is_twin(ring, coefficients) && *role > Role::Aside
                || has_other_characteristic(ring, coefficients) && (*role == Role::Introduced || is_heading()))
    };
    if let Some(mention) = others.clone().find(is_foreign) {
        return mention.ring.check(coefficients);
    }
    if let Some(mention) = others.next() {
        note_other_ring(&mention.ring, reader);
    }
    Ok(())
}
