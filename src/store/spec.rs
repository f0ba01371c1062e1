//! RING and CODE as plain data. Flags, session files and the workbench all reach a code through it.

use itertools::Itertools;
use num_bigint::BigInt;

use super::fields::{Field, Fields, Parsed};
use crate::algebra::{
    self, Base, Code, Cut, CyclicRing, DEFAULT_PRECISION, Exponent, Extension, Family, Ideal, IdealLabel, Poly, Twist,
};
use crate::notation::{
    self, Note, ParseError, names_exponents, parse_blocks, parse_divisor, parse_generators, parse_ideal,
};

/// The numbers that name Z_q\[X\]/(X^n - T).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct RingSpec {
    pub(crate) p: u64,
    pub(crate) a: Exponent,
    pub(crate) n: usize,
    /// As it was typed. It is the same in the ring only mod q, and a lift keeps it.
    pub(crate) twist: Twist,
    /// The digits shown when a = inf.
    pub(crate) precision: u32,
}

/// The paper's ring, Z4\[X\]/(X^7 - 1).
impl Default for RingSpec {
    fn default() -> Self {
        Self { p: 2, a: Exponent::Finite(2), n: 7, twist: Twist::default(), precision: DEFAULT_PRECISION }
    }
}

impl RingSpec {
    pub(crate) fn new(base: &Base, n: usize) -> Self {
        let precision = if base.is_p_adic() { base.residues().a() } else { DEFAULT_PRECISION };
        Self { p: base.p(), a: base.a(), n, twist: Twist::default(), precision }
    }

    pub(crate) fn of(ring: &CyclicRing) -> Self {
        Self { twist: ring.twist().clone(), ..Self::new(ring.base(), ring.n()) }
    }

    /// A ring to browse beside a matrix with this many columns: of that length, or one less if no ring has it.
    pub(crate) fn beside_matrix(base: &Base, columns: usize) -> Self {
        let columns = columns.max(1);
        Self::new(base, columns - usize::from(base.is_p_adic() && (columns as u64).is_multiple_of(base.p())))
    }

    /// The same as a file has it beside a matrix: one shorter if p divides n, which the first readers of format 1
    /// refuse. The matrix has its own length.
    pub(super) fn as_stored_beside_matrix(&self) -> Self {
        Self { n: self.n - usize::from((self.n as u64).is_multiple_of(self.p)), ..self.clone() }
    }

    pub(crate) fn base(&self) -> algebra::Result<Base> {
        Base::new(self.p, self.a, self.precision)
    }

    /// Whether both name one ring, however their twists are written and whatever their precisions.
    pub(crate) fn is_same_ring(&self, other: &Self) -> bool {
        let key = |ring: &Self| (ring.p, ring.a, ring.n, ring.base().and_then(|base| ring.twist.over(&base)));
        key(self) == key(other)
    }

    /// Checks all that [`ring`](Self::ring) would refuse, without factoring.
    pub(crate) fn validate(&self) -> algebra::Result<()> {
        CyclicRing::validate_twisted(&self.base()?, self.n, &self.twist)
    }

    /// Factors X^n - T.
    pub(crate) fn ring(&self) -> algebra::Result<CyclicRing> {
        CyclicRing::twisted(self.base()?, self.n, &self.twist)
    }

    /// The keys `p` and `a`, or `q`, and `precision`.
    pub(super) fn read_base(fields: Fields) -> Parsed<(Base, u32)> {
        let precision = fields.optional("precision", |field| field.parse(notation::parse_precision))?;
        let precision = precision.unwrap_or(DEFAULT_PRECISION);
        let base = match fields.get("q")? {
            Some(q) if fields.get("p")?.or(fields.get("a")?).is_some() => {
                return q.fail("give q, or p and a, not both");
            }
            Some(q) => q.parse(notation::parse_modulus)?.into(),
            None => {
                let (p, a) = (fields.required("p")?.parse(notation::parse_prime)?, fields.required("a")?);
                Base::new(p, a.parse(notation::parse_exponent)?, precision).or_else(|error| a.fail(error))?
            }
        };
        Ok((base, precision))
    }

    /// The keys of [`read_base`](Self::read_base), `n`, and any twist.
    pub(super) fn read(fields: Fields) -> Parsed<Self> {
        let ((base, precision), field) = (Self::read_base(fields)?, fields.required("n")?);
        let n = field.parse(notation::parse_length)?;
        let twist = Self::read_twist(fields, &base)?;
        CyclicRing::validate_twisted(&base, n, &twist).or_else(|error| field.fail(error))?;
        Ok(Self { twist, precision, ..Self::new(&base, n) })
    }

    /// The key `twist`, or `negacyclic`.
    pub(super) fn read_twist(fields: Fields, base: &Base) -> Parsed<Twist> {
        let is_negacyclic = fields.or_default("negacyclic", Field::flag)?;
        let Some(field) = fields.get("twist")? else { return Ok(Twist::new(if is_negacyclic { -1 } else { 1 })) };
        if is_negacyclic {
            return field.fail("give twist or negacyclic, not both");
        }
        let twist = field.parse(notation::parse_twist)?;
        twist.over(base).or_else(|error| field.fail(error))?;
        Ok(twist)
    }
}

/// Where a code comes from, before any dual, extension or cut. Texts stay as their author wrote them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Source {
    /// No code was named: R itself.
    #[default]
    Whole,
    Label(IdealLabel),
    /// A text for [`parse_ideal`].
    Ideal(String),
    /// Texts for [`parse_generators`].
    Generators(Vec<String>),
    /// A text for [`parse_divisor`].
    Lift(String),
    Family(Family),
    Rows(Vec<Vec<BigInt>>),
    /// Texts for [`parse_blocks`].
    Blocks(Vec<String>),
}

impl Source {
    /// What is typed at a prompt that takes exponents or generators.
    pub(crate) fn typed(text: &str, ring: &CyclicRing) -> Self {
        if names_exponents(text, ring) { Self::Ideal(text.to_owned()) } else { Self::Generators(vec![text.to_owned()]) }
    }

    /// Whatever is skipped or inferred in reading its polynomials. A text that cannot be read has no notes.
    pub(crate) fn notes(&self, base: &Base) -> Vec<Note> {
        match self {
            Self::Generators(texts) => texts
                .iter()
                .flat_map(|text| notation::read_generators(text, base))
                .flat_map(|read| read.notes)
                .dedup()
                .collect(),
            Self::Lift(text) => notation::read_divisor(text, base).map_or(Vec::new(), |read| read.notes),
            Self::Blocks(texts) => texts
                .iter()
                .flat_map(|text| notation::read_blocks(text, base))
                .flat_map(|read| read.notes)
                .dedup()
                .collect(),
            _ => Vec::new(),
        }
    }

    fn code_in(&self, ring: &CyclicRing) -> Result<Code, SpecError> {
        Ok(Code::cyclic(match self {
            Self::Whole => Ideal::whole(ring),
            Self::Label(label) => label.ideal(ring)?,
            Self::Ideal(text) => parse_ideal(text, ring)?,
            Self::Generators(texts) => {
                let parsed = texts.iter().map(|text| parse_generators(text, ring.base()));
                Ideal::generated_by(ring, &parsed.flatten_ok().collect::<Result<Vec<_>, _>>()?)?
            }
            Self::Lift(text) => Ideal::lift(ring, &parse_divisor(text, ring.base())?)?,
            Self::Family(family) => family.ideal(ring)?,
            Self::Rows(rows) => return span(ring.base(), rows),
            Self::Blocks(texts) => {
                let mut generators = Vec::new();
                for blocks in texts.iter().map(|text| parse_blocks(text, ring.base())).flatten_ok() {
                    generators.push(blocks?.iter().map(|block| block.evaluate(ring)).try_collect()?);
                }
                return Ok(Code::quasi_twisted(ring, &generators)?);
            }
        }))
    }

    /// Each block is written as its list of coefficients.
    fn of_blocks(generators: &[Vec<Poly>]) -> Self {
        let block = |f: &Poly| if f.is_zero() { "0".to_owned() } else { f.coefficients().to_string() };
        Self::Blocks(generators.iter().map(|blocks| blocks.iter().map(block).join("; ")).collect())
    }
}

fn span(base: &Base, rows: &[Vec<BigInt>]) -> Result<Code, SpecError> {
    Ok(Code::from_rows(base, rows.first().map_or(0, Vec::len), rows.to_vec())?)
}

/// A ring, a code in it, then perhaps its dual, then perhaps an extension, then perhaps a cut.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct CodeSpec {
    pub(crate) ring: RingSpec,
    pub(crate) source: Source,
    pub(crate) dual: bool,
    pub(crate) extension: Option<Extension>,
    pub(crate) cut: Cut,
}

/// Why a spec gives no code.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum SpecError {
    #[error(transparent)]
    Notation(#[from] ParseError),
    #[error(transparent)]
    Algebra(#[from] algebra::Error),
}

impl CodeSpec {
    pub(crate) fn new(ring: RingSpec, source: Source) -> Self {
        Self { ring, source, dual: false, extension: None, cut: Cut::default() }
    }

    /// The plainest spec for `code`: its label and extension, its blocks, or its rows; and its cut.
    pub(crate) fn of(code: &Code) -> Self {
        let (whole, cut) = code.uncut();
        Self { cut: cut.clone(), ..Self::of_uncut(whole) }
    }

    fn of_uncut(code: &Code) -> Self {
        if let (Some(generators), Some(shift)) = (code.given_blocks(), code.given_shift()) {
            let ring = RingSpec { twist: shift.twist.clone(), ..RingSpec::new(code.base(), shift.n) };
            return Self::new(ring, Source::of_blocks(&generators));
        }
        let Some(ideal) = code.ideal() else {
            // A zero row keeps the length of a code that has no rows.
            let rows = code.integer_rows().filter(|rows| !rows.is_empty());
            let rows = rows.map_or_else(|| vec![vec![BigInt::ZERO; code.length()]], <[_]>::to_vec);
            return Self::new(RingSpec::beside_matrix(code.base(), code.length()), Source::Rows(rows));
        };
        let source = Source::Label(ideal.label());
        Self { extension: code.extension(), ..Self::new(RingSpec::of(ideal.ring()), source) }
    }

    /// The same before it is extended and cut.
    pub(crate) fn plain(&self) -> Self {
        Self { extension: None, cut: Cut::default(), ..self.clone() }
    }

    /// The code. For a matrix, nothing is factored.
    pub(crate) fn code(&self) -> Result<Code, SpecError> {
        match &self.source {
            Source::Rows(rows) => self.finish(span(&self.ring.base()?, rows)?),
            _ => self.code_in(&self.ring.ring()?),
        }
    }

    /// The code, where `ring` is this spec's ring, factored already.
    pub(crate) fn code_in(&self, ring: &CyclicRing) -> Result<Code, SpecError> {
        self.finish(self.source.code_in(ring)?)
    }

    fn finish(&self, code: Code) -> Result<Code, SpecError> {
        let code = if self.dual { code.dual()? } else { code };
        Ok(code.extended_by(self.extension)?.cut(&self.cut)?)
    }

    /// The code's length, with no algebra. Refuses a cut that does not fit.
    pub(crate) fn length(&self) -> Result<usize, SpecError> {
        let plain = match &self.source {
            Source::Rows(rows) => rows[0].len(),
            Source::Blocks(texts) => self.ring.n * parse_blocks(&texts[0], &self.ring.base()?)?[0].len(),
            _ => self.ring.n,
        };
        let uncut = plain + usize::from(self.extension.is_some());
        self.cut.check(uncut)?;
        Ok(uncut - self.cut.len())
    }

    /// The first format of sessions and parts whose readers do not take this for another code.
    pub(super) fn least_format(&self) -> i64 {
        match self.cut.is_empty() {
            false => 3,
            true if self.has_twist_or_blocks() => 2,
            true => 1,
        }
    }

    pub(super) fn has_twist_or_blocks(&self) -> bool {
        !self.ring.twist.is_one() || matches!(self.source, Source::Blocks(_))
    }

    /// Whatever is skipped or inferred in reading its polynomials, and any other twist that their comments name.
    pub(crate) fn notes(&self) -> Vec<Note> {
        let Ok(base) = self.ring.base() else { return Vec::new() };
        let mut notes = self.source.notes(&base);
        // Of a divisor only the residue matters.
        let (texts, base) = match &self.source {
            Source::Generators(texts) | Source::Blocks(texts) => (&texts[..], base),
            Source::Lift(text) => (std::slice::from_ref(text), base.residues().with_exponent(1).into()),
            _ => return notes,
        };
        notes.extend(texts.iter().filter_map(|text| notation::other_twist(text, &base, self.ring.n, &self.ring.twist)));
        notes
    }
}

pub(crate) const EXTENSIONS: [Extension; 2] = [Extension::ZeroSum, Extension::SelfDual];

/// The name in flags and files.
pub(crate) fn extension_name(extension: Extension) -> &'static str {
    match extension {
        Extension::ZeroSum => "zero-sum",
        Extension::SelfDual => "self-dual",
    }
}
