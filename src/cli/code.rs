//! `hensel code`: one code in all its forms.

use std::borrow::Cow;
use std::io::Write;

use itertools::Itertools;
use serde_json::json;

use super::input::{CodeArgs, RingArgs, one_of};
use super::output::{Output, properties};
use super::{Result, Status, json, set_up};
use crate::algebra::{ClosedForm, Code, CodeType, Exponent, GrayImage, Ideal, Matrix, Poly, StandardForm};
use crate::notation::Entries;
use crate::report::{cyclic, gray};
use crate::store::extension_name;

/// Past this length, row reduction takes long and nobody reads its result, so it waits for `--full`.
const REDUCE_UP_TO: usize = 256;

const EXAMPLES: &str = "\
Examples:
  hensel code -q 4 -n 7 --gen \"X^3 + 2X^2 + X - 1\" --extend self-dual
  hensel code -q 8 -n 7 --ideal \"P0 P1^2\" --dual --json
  hensel code -p 2 -a inf -n 7 --lift \"x^3 + x + 1\" --precision 8
  hensel code -q 8 -n 31 --family bch:5
  hensel code -q 4 --matrix rows.txt";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = "hensel code RING CODE [OPTIONS]")]
pub(super) struct Args {
    /// How matrix entries are written in text [default: unsigned; digits for a = inf]
    #[arg(long, value_name = "STYLE", value_parser = one_of(&Entries::ALL, Entries::name))]
    entries: Option<Entries>,
    /// Give all three matrices even for a length over 256
    #[arg(long)]
    full: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    ring: RingArgs,
    #[command(flatten)]
    code: CodeArgs,
}

/// All that can be refused is found before anything is printed.
struct Report {
    code: Code,
    code_type: CodeType,
    is_self_orthogonal: bool,
    is_self_dual: bool,
    /// The standard form and the parity checks.
    reduced: Option<(StandardForm, Matrix)>,
    gray: Option<GrayImage>,
}

/// The torsion code at a level where it grows. Level 0 is the residue code.
struct Torsion {
    level: u32,
    dimension: usize,
    /// For a cyclic code.
    generator: Option<Poly>,
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    let spec = args.code.spec(&args.ring)?;
    let code = set_up::shown(out.style, || spec.code())?;
    let reduces = args.full || code.length() <= REDUCE_UP_TO;
    let is_over_z4 = (code.base().p(), code.base().a()) == (2, Exponent::Finite(2));
    let report = Report {
        gray: (reduces && is_over_z4).then(|| code.gray_image()).transpose()?,
        code_type: code.code_type()?,
        is_self_orthogonal: code.is_self_orthogonal()?,
        is_self_dual: code.is_self_dual()?,
        reduced: if reduces { Some((code.standard_form()?, code.parity_check_matrix()?)) } else { None },
        code,
    };
    if args.json {
        report.write_json(out)?;
    } else {
        report.write_facts(out)?;
        report.write_matrices(args.entries.unwrap_or(Entries::default_for(report.code.base())), out)?;
    }
    Ok(Status::Done)
}

impl Report {
    fn torsion(&self) -> impl Iterator<Item = Torsion> {
        let blocks = self.code_type.blocks();
        let cyclic = self.code.ideal().filter(|_| self.code.extension().is_none());
        [0].into_iter().chain(blocks.iter().map(|&(v, _)| v)).dedup().map(move |level| Torsion {
            level,
            dimension: blocks.iter().filter(|&&(v, _)| v <= level).map(|&(_, k)| k).sum(),
            generator: cyclic.map(|ideal| ideal.torsion_code(level).generator()),
        })
    }

    fn write_facts(&self, out: &mut Output) -> Result<()> {
        let (style, base) = (out.style, self.code.base());
        out.code_heading(&self.code)?;
        if let Some(ideal) = self.code.ideal() {
            write_forms(ideal, out)?;
        }
        let (code_type, size) = (style.code_type(base.p(), &self.code_type), style.size(base, &self.code_type));
        out.fact("type", format!("{code_type}, {size}"))?;
        let cyclic = self.code.ideal().filter(|_| self.code.extension().is_none());
        let flags = [
            (self.code_type.is_free(), "free"),
            (!self.code_type.is_free(), "not free"),
            (cyclic.is_some_and(Ideal::is_prime), "prime"),
            (cyclic.is_some_and(Ideal::is_primary), "primary"),
            (self.is_self_orthogonal, "self-orthogonal"),
            (self.is_self_dual, "self-dual"),
        ];
        out.fact("properties", properties(&flags))?;
        if let Some(ideal) = cyclic {
            out.fact("dual", style.product_form(&ideal.dual()))?;
            out.fact("radical", style.product_form(&ideal.radical()))?;
        }
        for Torsion { level, dimension, generator } in self.torsion() {
            let label = if level == 0 { "residue code".to_owned() } else { format!("torsion {level}") };
            let generator =
                generator.map(|g| format!(", generator {}", style.polynomial(&g.ring().clone().into(), &g)));
            let (length, p, generator) = (self.code.length(), base.p(), generator.unwrap_or_default());
            out.fact(&label, format!("[{length}, {dimension}] over GF({p}){generator}"))?;
        }
        if let Some(image) = &self.gray {
            out.page(&gray::page(&self.code, image, None, style)?)?;
        }
        Ok(())
    }

    fn write_matrices(&self, entries: Entries, out: &mut Output) -> Result<()> {
        let base = self.code.base();
        let Some((form, checks)) = &self.reduced else {
            writeln!(out, "\nMatrices are left out at this length: --full prints them.")?;
            return Ok(out.digits_legend(base)?);
        };
        let rows = self.code.generator_rows();
        writeln!(out, "\nGenerator matrix")?;
        out.matrix(base, entries, || rows.iter(), &[])?;
        let bars = self.torsion().map(|torsion| torsion.dimension).filter(|&end| end > 0).collect_vec();
        match form.permutation() {
            columns if columns.is_sorted() => writeln!(out, "\nStandard form")?,
            columns => writeln!(out, "\nStandard form, on the columns {}", columns.iter().join(" "))?,
        }
        out.matrix(base, entries, || form.permuted_rows(), &bars)?;
        writeln!(out, "\nParity checks")?;
        out.matrix(base, entries, || checks.rows().iter().cloned(), &[])?;
        Ok(out.digits_legend(base)?)
    }

    fn write_json(&self, out: &mut Output) -> Result<()> {
        let (code, ideal) = (&self.code, self.code.ideal());
        // Given rows may be dependent or zero, so their basis stands for them.
        let (form, checks) = self.reduced.as_ref().map(|(form, checks)| (form, checks)).unzip();
        let basis = match form {
            _ if ideal.is_some() => None,
            Some(form) => Some(Cow::Borrowed(form)),
            None => Some(Cow::Owned(code.standard_form()?)),
        };
        let mut object = json::Object::over(out, code.base())?;
        object.field("n", ideal.map(|ideal| ideal.ring().n()))?;
        object.field("length", code.length())?;
        object.field("extension", code.extension().map(extension_name))?;
        object.field("exponents", ideal.map(|ideal| json::exponents(ideal.exponents())))?;
        object.field("type", json::code_type(&self.code_type))?;
        let corollary = ideal.map(|ideal| ideal.corollary_generator().to_word(ideal.ring().n()));
        object.field("generator", corollary.as_ref().map(json::word))?;
        object.field("generator_polynomial", ideal.map(|ideal| json::word(ideal.generator().coefficients())))?;
        write_classical(ideal, &mut object)?;
        let gray = |image: &GrayImage| json!({"length": image.length, "log_size": image.log_size, "linear": image.nonlinear_pair.is_none()});
        object.field("gray_image", self.gray.as_ref().map(gray))?;
        object.field("free", self.code_type.is_free())?;
        object.field("self_orthogonal", self.is_self_orthogonal)?;
        object.field("self_dual", self.is_self_dual)?;
        let torsion = self.torsion().map(|Torsion { level, dimension, generator }| {
            json!({"level": level, "dimension": dimension, "generator": generator.map(|g| json::word(g.coefficients()))})
        });
        object.array("torsion", torsion)?;
        match basis {
            Some(form) => object.matrix("matrix", Some(form.basis().rows().iter().cloned()))?,
            None => object.matrix("matrix", Some(code.generator_rows().iter()))?,
        }
        object.matrix("standard_form", form.map(StandardForm::permuted_rows))?;
        object.field("permutation", form.map(StandardForm::permutation))?;
        object.matrix("parity_check", checks.map(|checks| checks.rows().iter().cloned()))?;
        Ok(object.end()?)
    }
}

fn write_forms(ideal: &Ideal, out: &mut Output) -> Result<()> {
    let (style, ring) = (out.style, ideal.ring());
    out.fact("exponents", style.exponents(ideal.exponents()))?;
    out.fact("chain form", style.chain_form(ideal))?;
    let (named, expanded) = (style.single_generator(ideal), style.polynomial(ring.base(), &ideal.generator()));
    out.fact("generator", [named, expanded].iter().dedup().join(" = "))?;
    if let Some(form) = closed_form(ideal) {
        let lambda = ring.lambda();
        let equation = style.lambda_equation(form.lambda, lambda);
        out.fact("closed form", format!("{}, where {equation}", style.closed_form(&form, lambda)))?;
    }
    Ok(out.page(&cyclic::kinship(ideal, style).and(cyclic::idempotent(ideal, style)))?)
}

fn closed_form(ideal: &Ideal) -> Option<ClosedForm> {
    let [link] = &ideal.chain()[..] else { return None };
    (link.valuation == 0).then(|| ideal.ring().closed_form(&link.factors)).flatten()
}

fn write_classical(ideal: Option<&Ideal>, object: &mut json::Object<Output>) -> std::io::Result<()> {
    let families = ideal.map(|ideal| cyclic::families(ideal).iter().map(ToString::to_string).collect_vec());
    object.field("families", families)?;
    let run = ideal.map(Ideal::consecutive_roots);
    object
        .field("consecutive_roots", run.map(|run| json!({"first": run.first, "step": run.step, "count": run.count})))?;
    let idempotent = ideal.and_then(|ideal| Some((ideal, ideal.idempotent()?)));
    object.field("idempotent", idempotent.as_ref().map(|(ideal, e)| json::word(&e.to_word(ideal.ring().n()))))?;
    let qr = idempotent.and_then(|(ideal, e)| cyclic::qr_form(ideal, &e)).map(|form| {
        let [alpha, beta, gamma] = form.coefficients.map(json::integer);
        json!({"alpha": alpha, "beta": beta, "gamma": gamma, "square": form.radicand, "root": json::integer(form.root)})
    });
    object.field("qr_idempotent", qr)?;
    let form = ideal.and_then(|ideal| Some(json::closed_form(&closed_form(ideal)?, ideal.ring().residues())));
    object.field("closed_form", form)
}
