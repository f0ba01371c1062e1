//! `hensel code`: one code in all its forms.

use std::borrow::Cow;
use std::io::Write;

use itertools::Itertools;
use serde_json::{Value, json};

use super::input::{Query, one_of};
use super::output::Output;
use super::{Result, Status, json, set_up};
use crate::algebra::{Direction, Exponent, GrayImage, Ideal, Matrix, Poly, StandardForm, Structure};
use crate::notation::Entries;
use crate::report::code::{CodeFacts, Property, TorsionCode, closed_form, cover_count, generators};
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
  hensel code -q 4 -n 8 --gen \"(x+1)^5, 2x+2\"
  hensel code -q 4 -n 4 --negacyclic --blocks \"1; x^3 + x^2 + x + 2\"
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
    #[command(flatten)]
    query: Query,
}

/// All that can be refused is found before anything is printed.
struct Report {
    facts: CodeFacts,
    /// The standard form and the parity checks.
    reduced: Option<(StandardForm, Matrix)>,
    gray: Option<GrayImage>,
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    let spec = args.query.spec()?;
    let code = set_up::shown(out.style, || spec.code())?;
    let reduces = args.full || code.length() <= REDUCE_UP_TO;
    let is_over_z4 = (code.base().p(), code.base().a()) == (2, Exponent::Finite(2));
    let report = Report {
        gray: (reduces && is_over_z4).then(|| code.gray_image()).transpose()?,
        facts: CodeFacts::with_structure(&code)?,
        reduced: if reduces { Some((code.standard_form()?, code.parity_check_matrix()?)) } else { None },
    };
    if args.query.json {
        report.write_json(out)?;
        if let Err(cause) = &report.facts.structure {
            out.note(&format!("no shift was looked for: {cause}"));
        }
    } else {
        report.write_facts(out)?;
        report.write_matrices(args.entries.unwrap_or(Entries::default_for(code.base())), out)?;
    }
    Ok(Status::Done)
}

impl Report {
    fn write_facts(&self, out: &mut Output) -> Result<()> {
        let (style, facts, code) = (out.style, &self.facts, &self.facts.code);
        // The structure of blocks says all that their heading would.
        if code.given_shift().is_none() {
            out.code_heading(code)?;
        }
        if let Some(ideal) = code.ideal() {
            write_forms(ideal, out)?;
        }
        out.page(&facts.structure_page(style))?;
        out.fact("type", facts.type_and_size(style))?;
        out.fact("properties", facts.properties.iter().map(|property| property.name()).join(", "))?;
        out.page(&facts.dual_and_radical(style).and(facts.annihilator_and_covers(style)))?;
        for TorsionCode { level, dimension, ideal } in facts.torsion_codes() {
            let label = if level == 0 { "residue code".to_owned() } else { format!("torsion {level}") };
            let mut text = format!("[{}, {dimension}] over GF({})", code.length(), code.base().p());
            if let Some(ideal) = ideal {
                text += &format!(", generator {}", style.polynomial(ideal.ring().base(), &ideal.generator()));
            }
            out.fact(&label, text)?;
        }
        if let Some(image) = &self.gray {
            out.page(&gray::page(code, image, None, style)?)?;
        }
        Ok(())
    }

    fn write_matrices(&self, entries: Entries, out: &mut Output) -> Result<()> {
        let base = self.facts.code.base();
        let Some((form, checks)) = &self.reduced else {
            writeln!(out, "\nMatrices are left out at this length: --full prints them.")?;
            return Ok(out.digits_legend(base)?);
        };
        let rows = self.facts.code.generator_rows();
        writeln!(out, "\nGenerator matrix")?;
        out.matrix(base, entries, || rows.iter(), &[])?;
        let bars = self.facts.torsion_codes().map(|torsion| torsion.dimension).filter(|&end| end > 0).collect_vec();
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
        let (code, ideal) = (&self.facts.code, self.facts.code.ideal());
        // Given rows may be dependent or zero, so their basis stands for them.
        let (form, checks) = self.reduced.as_ref().map(|(form, checks)| (form, checks)).unzip();
        let basis = match form {
            _ if ideal.is_some() => None,
            Some(form) => Some(Cow::Borrowed(form)),
            None => Some(Cow::Owned(code.standard_form()?)),
        };
        let mut object = json::Object::over(out, code.base())?;
        let (structure, is_built_in_ring) = (self.facts.structure(), code.twist().is_some());
        let ring = ideal.map(Ideal::ring).or(structure.map(Structure::ring)).filter(|_| is_built_in_ring);
        object.field("n", ring.map(|ring| ring.n()))?;
        object.field("twist", ring.map(json::twist))?;
        object.field("length", code.length())?;
        object.field("extension", code.uncut().0.extension().map(extension_name))?;
        object.cut(code.uncut().1)?;
        object.field("exponents", ideal.map(|ideal| json::exponents(&ideal.label())))?;
        object.field("label", ideal.map(json::label))?;
        object.field("type", json::code_type(&self.facts.code_type))?;
        let corollary = ideal
            .filter(|ideal| ideal.is_principal())
            .map(|ideal| ideal.corollary_generator().to_word(ideal.ring().n()));
        object.field("generator", corollary.as_ref().map(json::word))?;
        object.field("generator_polynomial", ideal.map(json::generator))?;
        match (ideal.or(structure.and_then(Structure::ideal)), structure) {
            (Some(ideal), _) => object.field("generators", json::polynomials(&ideal.generators()))?,
            (None, Some(structure)) => object.matrix("generators", Some(structure.words().into_iter()))?,
            (None, None) => {
                object.matrix("generators", basis.as_ref().map(|form| form.basis().rows().iter().cloned()))?
            }
        }
        object.field("principal", ideal.or(structure.and_then(Structure::ideal)).map(Ideal::is_principal))?;
        object.field("recognized", structure.map(structure_json))?;
        write_neighbours(self.facts.ideal(), &mut object)?;
        write_classical(ideal, &mut object)?;
        object.field("gray_image", self.gray.as_ref().map(gray_json))?;
        object.field("free", self.facts.has(Property::Free))?;
        object.field("self_orthogonal", self.facts.has(Property::SelfOrthogonal))?;
        object.field("self_dual", self.facts.has(Property::SelfDual))?;
        let torsion = self.facts.torsion_codes().map(|TorsionCode { level, dimension, ideal }| {
            json!({"level": level, "dimension": dimension, "generator": ideal.as_ref().map(json::generator)})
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
    if ring.has_exponents() {
        out.fact("exponents", style.exponents(&ideal.label()))?;
        out.fact(if ring.has_repeated_roots() { "by factors" } else { "chain form" }, style.chain_form(ideal))?;
    } else {
        for (i, factor) in ring.factors().iter().enumerate() {
            let irreducible = style.polynomial(ring.base(), factor.irreducible());
            out.fact(&format!("part {i}"), format!("{}, where f{i} = {irreducible}", style.part_form(ideal, i)))?;
        }
    }
    out.page(&generators(ideal, style))?;
    if let Some(form) = closed_form(ideal) {
        out.fact("closed form", style.closed_form_where(&form, ring.lambda()))?;
    }
    Ok(out.page(&cyclic::families_and_roots(ideal, style).and(cyclic::idempotent(ideal, style)))?)
}

fn gray_json(image: &GrayImage) -> Value {
    json!({
        "length": image.length,
        "log_size": image.log_size,
        "linear": image.nonlinear_pair.is_none(),
        "rank": image.rank,
        "kernel": image.kernel,
    })
}

/// A generator of several blocks is one list, block after block, whatever their layout in the code.
fn structure_json(structure: &Structure) -> Value {
    let (ring, generators) = (structure.ring(), structure.generators());
    let mut found = json!({"n": ring.n(), "twist": json::twist(ring), "index": structure.index()});
    if structure.index() == 1 {
        found["generators"] = json::polynomials(&generators.concat());
        return found;
    }
    let padded = |block: &Poly| block.to_word(ring.n());
    let joined = |blocks: &Vec<Poly>| -> Value {
        blocks.iter().flat_map(|block| padded(block).iter().map(json::integer).collect_vec()).collect()
    };
    let apart = |blocks: &Vec<Poly>| -> Value { blocks.iter().map(|block| json::word(&padded(block))).collect() };
    found["generators"] = generators.iter().map(joined).collect();
    found["interleaved"] = structure.is_interleaved().into();
    found["blocks"] = generators.iter().map(apart).collect();
    found
}

fn write_neighbours(ideal: Option<&Ideal>, object: &mut json::Object) -> std::io::Result<()> {
    let name = |ideal: Ideal| json!({"exponents": json::exponents(&ideal.label()), "label": json::label(&ideal)});
    object.field("annihilator", ideal.map(Ideal::annihilator).map(name))?;
    object.field("radical", ideal.map(Ideal::radical).map(name))?;
    let covers = |ideal| {
        let [larger, smaller] =
            [Direction::Larger, Direction::Smaller].map(|way| json::integer(cover_count(ideal, way)));
        json!({"larger": larger, "smaller": smaller})
    };
    object.field("covers", ideal.map(covers))
}

fn write_classical(ideal: Option<&Ideal>, object: &mut json::Object) -> std::io::Result<()> {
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
