//! Linear codes: ideals, extended ideals, quasi-twisted codes, or given by rows.

use std::sync::Arc;

use itertools::{Either, Itertools};
use num_bigint::{BigInt, BigUint};

use super::cut::Cut;
use super::cyclic_form::CyclicForm;
use super::shift::BlockShift;
use crate::algebra::ideals::{CyclicRing, Ideal, Twist};
use crate::algebra::linear::{CodeType, IntegerRows, Matrix, StandardForm};
use crate::algebra::numbers::{Base, Exponent, Vector};
use crate::algebra::polynomial::Poly;
use crate::algebra::runtime::{Result, invalid, limits};

/// A way to append one symbol to every word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Extension {
    /// The symbol that makes the sum of the word zero.
    ZeroSum,
    /// 1 after each shift of the generator polynomial, where that gives a self-dual code.
    SelfDual,
}

/// A linear code that remembers how it was built. Clones are cheap, and no matrix is made until
/// one is asked for. Two codes compare equal when they were built alike.
///
/// ```
/// use hensel::algebra::{Base, Code, CyclicRing, Extension, Ideal};
///
/// let ring = CyclicRing::new(Base::finite(2, 2)?, 7)?;
/// let octacode = Code::cyclic(Ideal::new(&ring, [0, 2, 0])?).extended(Extension::SelfDual)?;
/// assert_eq!(octacode.length(), 8);
/// assert!(octacode.is_self_dual()?);
/// # Ok::<(), hensel::algebra::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Code(pub(super) Arc<Origin>);

#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) enum Origin {
    Cyclic(Ideal, Option<Extension>),
    Rows(Base, IntegerRows, Making),
}

/// Where the rows of a code come from.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) enum Making {
    Given,
    /// The n shifts of each generator in turn.
    Shifts(BlockShift),
    /// What a cut leaves of a code that has none itself.
    Cut(Code, Cut),
}

impl Code {
    /// The cyclic or constacyclic code that is `ideal`.
    pub fn cyclic(ideal: Ideal) -> Self {
        Self(Arc::new(Origin::Cyclic(ideal, None)))
    }

    /// The span of `rows`, which may be dependent or zero, and must each have `length` entries.
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::algebra::Error::Invalid) for length 0 or a row of another length, and
    /// [`TooLarge`](crate::algebra::Error::TooLarge) past the [`limits`](crate::algebra::limits).
    pub fn from_rows(base: &Base, length: usize, rows: Vec<Vec<BigInt>>) -> Result<Self> {
        if length == 0 {
            invalid!("a code needs at least one column");
        }
        if let Some(i) = rows.iter().position(|row| row.len() != length) {
            invalid!("row {} has {} entries, and {length} were expected", i + 1, rows[i].len());
        }
        limits::check_element(base.p(), base.residues().a(), length)?;
        limits::check_matrix(base.p(), base.residues().a(), rows.len(), length)?;
        let reduce = |row: Vec<BigInt>| row.into_iter().map(|x| base.residues().int(x).into()).collect();
        let rows = if base.is_p_adic() { rows } else { rows.into_iter().map(reduce).collect() };
        Ok(Self(Arc::new(Origin::Rows(base.clone(), IntegerRows { length, rows }, Making::Given))))
    }

    /// The span of the rows of `matrix` over its ring.
    pub fn from_matrix(matrix: &Matrix) -> Self {
        Self(Arc::new(Origin::Rows(matrix.ring().clone().into(), IntegerRows::from_matrix(matrix), Making::Given)))
    }

    /// The quasi-twisted code that the shifts X^i·(g1, g2, ...) of the `generators` span, block after block.
    ///
    /// ```
    /// use hensel::algebra::{Base, Code, CyclicRing, Poly, Twist};
    ///
    /// let ring = CyclicRing::twisted(Base::finite(2, 2)?, 4, &Twist::new(-1))?;
    /// let [one, g] = [vec![1], vec![2, 1, 1, 1]].map(|c| Poly::from_ints(ring.residues(), c));
    /// let code = Code::quasi_twisted(&ring, &[vec![one, g]])?;
    /// assert_eq!((code.length(), code.code_type()?.rank()), (8, 4));
    /// # Ok::<(), hensel::algebra::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::algebra::Error::Invalid) over the p-adic integers, and unless there are generators, all with
    /// the same number of blocks. [`TooLarge`](crate::algebra::Error::TooLarge) if the matrix of all the shifts is past
    /// the [`limits`](crate::algebra::limits).
    pub fn quasi_twisted(ring: &CyclicRing, generators: &[Vec<Poly>]) -> Result<Self> {
        let Some(index) = generators.first().map(Vec::len).filter(|&index| index > 0) else {
            invalid!("a quasi-twisted code needs a generator with at least one block");
        };
        if let Some(i) = generators.iter().position(|blocks| blocks.len() != index) {
            invalid!(
                "generators 1 and {} differ in their number of blocks: {index} and {}",
                i + 1,
                generators[i].len()
            );
        }
        let shift = BlockShift { n: ring.n(), index, is_interleaved: false, twist: ring.twist().clone() };
        Self::from_shifts(ring.base(), shift, generators)
    }

    fn from_shifts(base: &Base, shift: BlockShift, generators: &[Vec<Poly>]) -> Result<Self> {
        if base.is_p_adic() {
            invalid!("a quasi-twisted code needs a finite a; over the p-adic integers, give its rows as a matrix");
        }
        let (residues, n, length) = (base.residues(), shift.n, shift.n.saturating_mul(shift.index));
        limits::check_element(base.p(), residues.a(), length)?;
        limits::check_matrix(base.p(), residues.a(), n * generators.len(), length)?;
        let twist = shift.twist.residue(residues);
        let row = |(blocks, i): (&Vec<Poly>, usize)| {
            let shifted = blocks.iter().map(|g| g.to_ring(residues).shifted(i).constacyclic(n, &twist));
            shift.word(&shifted.collect_vec(), residues)
        };
        let matrix = Matrix::new(residues, length, generators.iter().cartesian_product(0..n).map(row));
        Ok(Self(Arc::new(Origin::Rows(base.clone(), IntegerRows::from_matrix(&matrix), Making::Shifts(shift)))))
    }

    /// The shift of a code that was built from blocks.
    pub(crate) fn given_shift(&self) -> Option<&BlockShift> {
        match &*self.0 {
            Origin::Rows(_, _, Making::Shifts(shift)) => Some(shift),
            _ => None,
        }
    }

    /// The generators of a code that was built from blocks. Its dual has none.
    pub(crate) fn given_blocks(&self) -> Option<Vec<Vec<Poly>>> {
        let shift = self.given_shift()?;
        let rows = self.generator_rows();
        (0..rows.len()).step_by(shift.n).map(|i| Some(shift.blocks(&rows.get(i)?))).collect()
    }

    /// The twist of the ring of its ideal or its blocks. Other rows have none; see [`structure`](Self::structure).
    pub fn twist(&self) -> Option<&Twist> {
        self.ideal().map(|ideal| ideal.ring().twist()).or(self.given_shift().map(|shift| &shift.twist))
    }

    /// The code with one more symbol, which comes last.
    ///
    /// The self-dual extension appends 1 to each shift of the first of [`Ideal::generators`], or to each given
    /// row, and is refused where the result is not self-dual. A twisted p-adic ideal has no extension.
    pub fn extended(&self, extension: Extension) -> Result<Self> {
        let extended = match &*self.0 {
            Origin::Cyclic(_, Some(_)) => invalid!("this code is extended already"),
            Origin::Cyclic(ideal, None) if self.base().is_p_adic() && !ideal.ring().is_classical() => {
                invalid!("over the p-adic integers only a code with no twist can be extended: choose a finite a")
            }
            Origin::Cyclic(ideal, None) => Self(Arc::new(Origin::Cyclic(ideal.clone(), Some(extension)))),
            Origin::Rows(base, given, _) => {
                let symbol = |row: &[BigInt]| match extension {
                    Extension::ZeroSum => -row.iter().sum::<BigInt>(),
                    Extension::SelfDual => BigInt::ONE,
                };
                let rows = given.rows.iter().map(|row| row.iter().cloned().chain([symbol(row)]).collect());
                Self::from_rows(base, given.length + 1, rows.collect())?
            }
        };
        if extension == Extension::SelfDual && !extended.is_self_dual()? {
            invalid!(
                "appending 1 to the generators of this code does not give a self-dual code: use the zero-sum extension"
            );
        }
        Ok(extended)
    }

    /// The [`extended`](Self::extended) code, or with `None` the code itself.
    pub(crate) fn extended_by(&self, extension: Option<Extension>) -> Result<Self> {
        extension.map_or_else(|| Ok(self.clone()), |extension| self.extended(extension))
    }

    /// The dual code, whose twist is 1/T. Over the p-adic integers, take the dual of a cyclic code before extending it.
    ///
    /// # Errors
    ///
    /// [`Invalid`](crate::algebra::Error::Invalid) for a zero-sum extension of a p-adic ideal.
    /// [`TooLarge`](crate::algebra::Error::TooLarge) if the dual is no ideal and its matrix is past
    /// [`limits::MAX_MATRIX_BYTES`].
    pub fn dual(&self) -> Result<Self> {
        match &*self.0 {
            Origin::Cyclic(ideal, None) => Ok(Self::cyclic(ideal.dual())),
            Origin::Cyclic(_, Some(Extension::SelfDual)) => Ok(self.clone()),
            Origin::Rows(base, _, Making::Shifts(shift)) => {
                let shift = BlockShift { twist: shift.twist.inverse().over(base)?, ..shift.clone() };
                shift.structure(&StandardForm::new(&self.parity_check_matrix()?))?.side_by_side()
            }
            _ if !self.base().is_p_adic() => Ok(Self::from_matrix(&self.parity_check_matrix()?)),
            Origin::Rows(base, given, _) => {
                limits::check_matrix(base.p(), base.residues().a(), given.length, given.length)?;
                Self::from_rows(base, given.length, given.kernel(self.exact_form()?.pivots()).rows)
            }
            Origin::Cyclic(..) => invalid!("over the p-adic integers, take the dual before extending"),
        }
    }

    /// The coefficients.
    pub fn base(&self) -> &Base {
        match &*self.0 {
            Origin::Cyclic(ideal, _) => ideal.ring().base(),
            Origin::Rows(base, ..) => base,
        }
    }

    /// The number of coordinates, with any extension symbol.
    pub fn length(&self) -> usize {
        match &*self.0 {
            Origin::Cyclic(ideal, extension) => ideal.ring().n() + usize::from(extension.is_some()),
            Origin::Rows(_, given, _) => given.length,
        }
    }

    /// The ideal, for a cyclic or extended cyclic code.
    pub fn ideal(&self) -> Option<&Ideal> {
        match &*self.0 {
            Origin::Cyclic(ideal, _) => Some(ideal),
            Origin::Rows(..) => None,
        }
    }

    /// The extension, for an extended cyclic code.
    pub fn extension(&self) -> Option<Extension> {
        match &*self.0 {
            Origin::Cyclic(_, extension) => *extension,
            Origin::Rows(..) => None,
        }
    }

    /// The rows, for a code given by rows.
    pub fn integer_rows(&self) -> Option<&[Vec<BigInt>]> {
        match &*self.0 {
            Origin::Cyclic(..) => None,
            Origin::Rows(_, given, _) => Some(&given.rows),
        }
    }

    /// γ such that the extension symbol of a word c is γ·c(1).
    pub(crate) fn extension_multiplier(&self) -> Option<BigUint> {
        let residues = self.base().residues();
        match self.extension()? {
            Extension::ZeroSum => Some(residues.int(-1)),
            Extension::SelfDual => residues.inverse(&self.ideal()?.generators().first()?.coefficients().sum()),
        }
    }

    /// The code over another base with the same p, at a higher level or a lower one.
    ///
    /// An ideal goes by [`Ideal::in_ring`] and is extended anew, which is refused if it was self-dual
    /// and no longer is, or if it has no lift. Rows and blocks keep their integers, and the twist stays.
    /// A code that was shortened or punctured is so anew.
    pub fn over(&self, base: &Base) -> Result<Self> {
        self.over_with_twist(base, self.uncut().0.twist().unwrap_or(&Twist::default()))
    }

    /// The same with a twist that is the code's own mod p.
    pub(crate) fn over_with_twist(&self, base: &Base, twist: &Twist) -> Result<Self> {
        if base.p() != self.base().p() {
            invalid!("a code can be lifted or reduced only to a power of its own prime");
        }
        match &*self.0 {
            Origin::Rows(_, _, Making::Cut(whole, cut)) => whole.over_with_twist(base, twist)?.cut(cut),
            Origin::Rows(_, _, Making::Shifts(shift)) => {
                let generators = self.given_blocks().expect("the rows are shifts");
                Self::from_shifts(base, BlockShift { twist: twist.over(base)?, ..shift.clone() }, &generators)
            }
            Origin::Rows(_, given, _) => Self::from_rows(base, given.length, given.rows.clone()),
            Origin::Cyclic(ideal, extension) => {
                Self::cyclic(ideal.moved_to(&ideal.ring().with_base_and_twist(base.clone(), twist)?)?)
                    .extended_by(*extension)
            }
        }
    }

    /// The same p-adic code, with coefficients shown to `digits` digits.
    pub(crate) fn with_precision(&self, digits: u32) -> Result<Self> {
        let base = Base::p_adic(self.base().p(), digits)?;
        Ok(Self(Arc::new(match &*self.0 {
            Origin::Cyclic(ideal, extension) => {
                Origin::Cyclic(ideal.in_ring(&ideal.ring().with_base(base)?), *extension)
            }
            Origin::Rows(_, given, _) => Origin::Rows(base, given.clone(), Making::Given),
        })))
    }

    /// The same code, if p-adic with so many spare digits that no pivot is hidden and the shown digits
    /// survive a division by any of them.
    fn with_spare_digits(&self) -> Result<Self> {
        if !self.base().is_p_adic() {
            return Ok(self.clone());
        }
        let deepest = match &*self.0 {
            Origin::Cyclic(ideal, _) => ideal.code_type().blocks().last().map_or(0, |&(v, _)| v),
            Origin::Rows(base, given, _) => {
                (given.minor_bits() / u64::from(base.p().ilog2())).try_into().unwrap_or(u32::MAX)
            }
        };
        self.with_precision(self.base().residues().a().saturating_add(deepest))
    }

    /// The standard form over the residues, with what made it for a cyclic code.
    fn reduced(&self) -> Result<(StandardForm, Option<CyclicForm>)> {
        self.check_generator_matrix()?;
        Ok(match CyclicForm::new(self) {
            Some(cyclic) => (cyclic.standard_form(), Some(cyclic)),
            None => (StandardForm::new(&self.generator_matrix()?), None),
        })
    }

    /// The standard form, for a p-adic code [with spare digits](Self::with_spare_digits).
    pub(crate) fn exact_form(&self) -> Result<StandardForm> {
        Ok(self.with_spare_digits()?.reduced()?.0)
    }

    /// The standard form.
    ///
    /// For a free cyclic code the time is that of writing the matrix down. Rows take an elimination, in each call.
    ///
    /// # Errors
    ///
    /// [`TooLarge`](crate::algebra::Error::TooLarge) past [`limits::MAX_MATRIX_BYTES`].
    pub fn standard_form(&self) -> Result<StandardForm> {
        Ok(self.exact_form()?.into_ring(self.base().residues()))
    }

    /// Generators of the dual, in the code's own coordinates; refused if that is too large.
    pub fn parity_check_matrix(&self) -> Result<Matrix> {
        let (residues, length) = (self.base().residues(), self.length());
        let (form, cyclic) = self.with_spare_digits()?.reduced()?;
        let unit_rows = form.valuations().iter().filter(|&&v| v == 0).count();
        limits::check_matrix(residues.p(), form.basis().ring().a(), length - unit_rows, length)?;
        // Checks of valuation a - v vanish as a grows, so the p-adic dual has only the others.
        let count = length - if self.base().is_p_adic() { form.pivots().len() } else { unit_rows };
        let checks = match &cyclic {
            Some(cyclic) => Either::Left(cyclic.checks(&form)),
            None => Either::Right(form.checks_of_rows_from(0)),
        };
        Ok(Matrix::new(residues, length, checks.take(count).map(|row| row.to_ring(residues))))
    }

    /// The type.
    ///
    /// An ideal has it at once. Rows take an elimination, with the errors of
    /// [`standard_form`](Self::standard_form).
    pub fn code_type(&self) -> Result<CodeType> {
        match self.ideal() {
            Some(ideal) => Ok(ideal.code_type()),
            None => Ok(self.exact_form()?.code_type()),
        }
    }

    /// Whether `word` is a codeword; for a p-adic code, whether it is one cut to the precision.
    pub fn contains(&self, word: &Vector) -> Result<bool> {
        let residues = self.base().residues();
        if word.len() != self.length() || word.ring() != residues {
            return Ok(false);
        }
        let Some(ideal) = self.ideal() else { return Ok(self.standard_form()?.contains(word)) };
        let n = ideal.ring().n();
        let cyclic_part = word.select(0..n);
        let symbol_fits =
            self.extension_multiplier().is_none_or(|gamma| word.get(n) == residues.mul(&gamma, &cyclic_part.sum()));
        Ok(symbol_fits && ideal.contains(&Ideal::principal(ideal.ring(), &Poly::new(cyclic_part))))
    }

    /// The torsion code {v mod p : p^level·v is a codeword}, over GF(p); level 0 is the residue code.
    pub fn torsion_code(&self, level: u32) -> Result<Self> {
        let field = self.base().residues().with_exponent(1);
        if let Origin::Cyclic(ideal, None) = &*self.0 {
            return Ok(Self::cyclic(ideal.torsion_code(level)));
        }
        if Exponent::Finite(level) >= self.base().a() {
            invalid!("torsion codes have levels below a = {}", self.base().a());
        }
        let form = self.exact_form()?;
        let rows = form.basis().rows().iter().zip(form.valuations()).filter(|&(_, &v)| v <= level);
        let rows = rows.map(|(row, &v)| row.divided_by_p_power(v).to_ring(&field));
        Ok(Self::from_matrix(&Matrix::new(&field, self.length(), rows)))
    }
}
