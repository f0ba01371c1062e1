//! A code as a script for another system, or as LaTeX. Rows are written as they are made.

mod latex;
mod lines;
mod scripts;
#[cfg(test)]
mod tests;

use std::io::{self, Write};

use self::lines::Lines;
use super::{Style, counted};
use crate::algebra::{self, BigInt, Code, Error, GeneratorRows, Ideal, Poly, Vector};

/// How the first line of every export goes on after its comment mark.
pub(super) const SIGNATURE: &str = "Exported by hensel: length";

/// The most text that the entries of a matrix may need.
const MAX_BYTES: u64 = 1 << 30;

/// What an [`Export`] is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum System {
    /// Magma.
    Magma,
    /// GAP, with GUAVA if it is there.
    Gap,
    /// SageMath.
    Sage,
    /// PARI/GP.
    Pari,
    /// The body of a LaTeX document. It needs no package.
    Latex,
}

impl System {
    pub(crate) const ALL: [Self; 5] = [Self::Magma, Self::Gap, Self::Sage, Self::Pari, Self::Latex];

    /// The name in flags.
    pub(crate) fn name(self) -> &'static str {
        ["magma", "gap", "sage", "pari", "latex"][self as usize]
    }

    pub(crate) fn title(self) -> &'static str {
        ["Magma", "GAP", "Sage", "PARI/GP", "LaTeX"][self as usize]
    }

    /// The usual ending of a file's name, without the dot.
    pub fn file_extension(self) -> &'static str {
        ["m", "g", "sage", "gp", "tex"][self as usize]
    }

    /// What starts a comment that runs to the end of its line.
    pub(super) fn comment_mark(self) -> &'static str {
        ["//", "#", "#", r"\\", "%"][self as usize]
    }
}

/// A code as a script for another system, or as LaTeX. It is known to be within the limits, so only writing it can fail.
///
/// A script binds the ring to `R` and the generator matrix to `G`; `docs/export.md` has the other names.
/// [`parse_matrix`](super::parse_matrix) reads any export back.
///
/// ```
/// use hensel::algebra::{Base, Code, CyclicRing, Family};
/// use hensel::notation::{Export, System};
///
/// let ring = CyclicRing::new(Base::finite(2, 2)?, 7)?;
/// let code = Code::cyclic(Family::Hamming.ideal(&ring)?);
/// let mut script = Vec::new();
/// Export::new(&code, System::Magma)?.with_notes(["The lifted Hamming code"]).write(&mut script)?;
/// assert!(String::from_utf8(script)?.contains("R := Integers(4);"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Export {
    system: System,
    code: Code,
    rows: GeneratorRows,
    notes: Vec<String>,
}

impl Export {
    /// For a code that is given by a matrix, this costs one [standard form](Code::standard_form).
    ///
    /// # Errors
    ///
    /// [`Error::TooLarge`] if the standard form is past the limits, if the matrix could take more than 1 GiB as text,
    /// or, for LaTeX, if it has more than 128 columns or 2560 digits in a row.
    pub fn new(code: &Code, system: System) -> algebra::Result<Self> {
        // Given rows may be dependent or zero, so their basis stands for them.
        let basis =
            if code.ideal().is_some() { code.clone() } else { Code::from_matrix(code.standard_form()?.basis()) };
        let export = Self { system, code: code.clone(), rows: basis.generator_rows(), notes: Vec::new() };
        let (rows, columns) = (export.rows.len() as u64, code.length() as u64);
        let digits = export.digits();
        let bytes = rows * columns * (digits + 2);
        if bytes > MAX_BYTES {
            return Err(Error::TooLarge(format!(
                "a {rows} x {columns} matrix over this ring takes up to {} MiB as text: the limit is {} MiB",
                bytes.div_ceil(1 << 20),
                MAX_BYTES >> 20
            )));
        }
        if system == System::Latex {
            latex::check_size(columns, digits)?;
        }
        Ok(export)
    }

    /// The same export with these words about the code. They become comments, whatever they hold.
    #[must_use]
    pub fn with_notes(self, notes: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { notes: notes.into_iter().map(Into::into).collect(), ..self }
    }

    /// Writes the text in many small pieces, so a file wants a [`BufWriter`](io::BufWriter). A script for a cyclic
    /// code holds only one row in memory at a time.
    ///
    /// # Errors
    ///
    /// Only those of `out`.
    pub fn write(&self, mut out: impl Write) -> io::Result<()> {
        self.write_lines(&mut Lines::new(&mut out))
    }

    fn write_lines(&self, out: &mut Lines) -> io::Result<()> {
        self.write_heading(out)?;
        match self.system {
            System::Magma => scripts::magma(self, out),
            System::Gap => scripts::gap(self, out),
            System::Sage => scripts::sage(self, out),
            System::Pari => scripts::pari(self, out),
            System::Latex => latex::write(self, out),
        }
    }

    /// Notes come last: Python takes the name of an encoding from a comment in the first two lines.
    fn write_heading(&self, out: &mut Lines) -> io::Result<()> {
        let (mark, base, style) = (self.system.comment_mark(), self.code.base(), Style::new(true));
        out.line(format!("{mark} {SIGNATURE} {}, entries mod {}.", self.code.length(), self.modulus()))?;
        let (whole, cut) = self.code.uncut();
        let name = match whole.ideal() {
            Some(ideal) => {
                let (name, ring) = (style.within(60).product_form(ideal), style.ring_name(ideal.ring()));
                let extended = if whole.extension().is_some() { ", with one symbol appended" } else { "" };
                format!("The ideal {name} of {ring}{extended}.")
            }
            None => match whole.given_shift() {
                Some(shift) => {
                    let ring = style.ring_named_by(base, shift.n, &shift.twist);
                    format!("A code of {} side by side, each in {ring}.", counted(shift.index, "block"))
                }
                None => format!("A linear code over {}.", style.base_name(base)),
            },
        };
        out.comment(mark, &name)?;
        if !cut.is_empty() {
            out.comment(mark, &format!("It is then {}, counting from 0.", style.within(60).cut(cut)))?;
        }
        if base.is_p_adic() {
            let digits = base.residues().a();
            out.comment(
                mark,
                &format!("The code is {}-adic, and is given to a precision of {digits} digits.", base.p()),
            )?;
        }
        let mut notes = self.notes.iter().flat_map(|note| note.lines()).filter(|line| !line.trim().is_empty());
        notes.try_for_each(|line| out.comment(&format!("{mark} Note:"), line))
    }

    /// q, or p^D for p-adic precision D, as every system reads it.
    fn modulus(&self) -> String {
        let residues = self.code.base().residues();
        match residues.modulus() {
            q if residues.a() == 1 || q.bits() <= 10 => q.to_string(),
            _ => format!("{}^{}", residues.p(), residues.a()),
        }
    }

    /// No entry has more decimal digits than this.
    fn digits(&self) -> u64 {
        (self.code.base().residues().modulus().bits() as f64 * std::f64::consts::LOG10_2).ceil() as u64
    }

    /// The n and T of the ring X^n - T, for an ideal or for blocks. A p-adic fraction is given by its residue.
    fn length_and_twist(&self) -> Option<(usize, BigInt)> {
        let n = self.code.ideal().map(|ideal| ideal.ring().n()).or(self.code.given_shift().map(|shift| shift.n))?;
        Some((n, self.code.twist()?.to_integer(self.code.base().residues())))
    }

    fn is_over_field(&self) -> bool {
        self.code.base().a().finite() == Some(1)
    }

    fn rows(&self) -> impl Iterator<Item = Vector> {
        self.rows.iter().inspect(|_| algebra::cancellation_point())
    }
}

fn factors(ideal: &Ideal) -> Vec<Poly> {
    ideal.ring().factors().iter().map(|factor| factor.polynomial().clone()).collect()
}
