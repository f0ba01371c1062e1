//! What the formats for people have in common: the title, the distance and the remarks.

use itertools::Itertools;

use crate::explore::records::Marks;
use crate::explore::survey::best::Standing;
use crate::explore::survey::record::{Interval, Record};
use crate::explore::survey::spec::SurveySpec;
use crate::notation::Style;
use crate::store::extension_name;

const BEST: &str = "best";

/// What a line says beyond the outline of its survey.
pub(super) struct Stated {
    pub bounds: Option<Interval>,
    pub notes: Notes,
}

/// How a code compares with others, as far as its line tells.
#[derive(Default)]
pub(super) struct Notes {
    pub standing: Option<Standing>,
    pub marks: Option<Marks>,
}

pub(super) fn title(spec: &SurveySpec, style: Style) -> String {
    let base = spec.ring.base();
    let phrases = [
        Some(format!("{}: {} distance", style.ring_name(&spec.ring), spec.metric)),
        spec.extension.map(|how| format!("{} extension", extension_name(how))),
        Some(style.filter(base, &spec.filter)).filter(|words| !words.is_empty()),
        base.is_p_adic().then(|| format!("finite exponents up to {}", spec.depth)),
        spec.up_to_equivalence.then(|| "up to equivalence".to_owned()),
        spec.shard.map(|shard| format!("shard {shard}")),
    ];
    phrases.into_iter().flatten().join(", ")
}

/// How many finite exponents a factor can have short of a.
pub(super) fn levels(spec: &SurveySpec) -> u32 {
    spec.ring.base().a().finite().unwrap_or(spec.depth.saturating_add(1))
}

/// The heading of the first column.
pub(super) fn label_heading(spec: &SurveySpec) -> &'static str {
    if spec.ring.has_exponents() { "exponents" } else { "label" }
}

/// About the most characters in a label's piece for one component, where p divides n.
pub(super) fn part_width(spec: &SurveySpec) -> Option<usize> {
    let (ring, digits) = (&spec.ring, |number: usize| number.to_string().len());
    let a = ring.residues().a() as usize;
    let degree = ring.factors().iter().map(|factor| factor.degree() - factor.residue_degree()).max()?;
    // A letter holds more than four bits.
    let letters = (degree * (a - 1) * ring.p().ilog2() as usize).div_ceil(4);
    let width = if ring.has_exponents() {
        digits(a * ring.multiplicity())
    } else {
        a * (digits(ring.multiplicity()) + 1) - 1 + letters
    };
    ring.has_repeated_roots().then_some(width)
}

/// The most blocks that a type can have.
pub(super) fn most_blocks(spec: &SurveySpec) -> usize {
    (spec.ring.factors().len() * spec.ring.multiplicity()).min(levels(spec) as usize)
}

/// `6` or `[4,6]`; the zero code has none.
pub(super) fn distance(record: &Record) -> Option<String> {
    record.bounds.as_ref().map(|bounds| Style::new(true).short_bounds(&bounds.lower, &bounds.upper))
}

pub(super) fn remarks(record: &Record, notes: &Notes) -> String {
    let marks = notes.marks.as_ref().map(Marks::text).filter(|text| !text.is_empty());
    let remarks = [
        record.is_interval().then_some("interval"),
        record.is_self_dual.then_some("self-dual"),
        (notes.standing == Some(Standing::Best)).then_some(BEST),
        marks.as_deref(),
    ];
    remarks.into_iter().flatten().join(", ")
}

/// Reads [`distance`] and [`remarks`] back, past any markup.
pub(super) fn read(distance: &str, remarks: &str) -> Option<Stated> {
    let numerals = distance.replace(|c: char| !c.is_ascii_digit() && c != ',', "");
    let (lower, upper) = numerals.split_once(',').unwrap_or((&numerals, &numerals));
    let bounds = if numerals.is_empty() { None } else { Some(Interval::parse(lower, upper)?) };
    let marks = bounds.as_ref().map(|Interval { lower, upper }| Marks::of_text(remarks, lower, upper));
    Some(Stated { bounds, notes: Notes { standing: remarks.contains(BEST).then_some(Standing::Best), marks } })
}
