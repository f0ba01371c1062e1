//! The RING and CODE flags, and the spec that they make.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::{Failure, Result, output};
use crate::algebra::{Base, Cut, DEFAULT_PRECISION, Exponent, Expression, Extension, Family, Metric, Twist};
use crate::notation::{self, Advice, ParseError, Style};
use crate::store::{self, CodeSpec, Contents, RingSpec, Session, SessionFile, Source};

#[derive(clap::Args, Clone, Default, PartialEq)]
#[command(next_help_heading = "RING")]
pub(super) struct RingArgs {
    /// The prime p
    #[arg(short, allow_negative_numbers = true)]
    p: Option<String>,
    /// Coefficients are mod p^A; inf gives the p-adic integers
    #[arg(short, value_name = "A|inf", allow_negative_numbers = true)]
    a: Option<String>,
    /// The modulus p^a, in place of -p and -a, such as 9 or 2^64
    #[arg(short, conflicts_with_all = ["p", "a"], allow_negative_numbers = true)]
    q: Option<String>,
    /// The length; for a = inf it must be coprime to p
    #[arg(short, allow_negative_numbers = true)]
    n: Option<String>,
    /// Work mod X^n - T, for a unit T [default: 1]
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    twist: Option<String>,
    /// Work mod X^n + 1: the same as --twist -1
    #[arg(long, conflicts_with = "twist")]
    negacyclic: bool,
    /// The p-adic digits shown [default: 32]
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    precision: Option<String>,
    /// Take RING and CODE from a saved session
    #[arg(long, value_name = "FILE", conflicts_with_all = ["p", "a", "q", "n", "twist", "negacyclic"])]
    session: Option<PathBuf>,
}

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "CODE")]
pub(super) struct CodeArgs {
    /// The ideal with these exponents, 1,2,0 or "P0 P1^2", or with a label such as 2.1a,1.1f
    #[arg(long, value_name = "EXPONENTS", group = "source")]
    ideal: Option<String>,
    /// The ideal that POLY generates; repeat for more generators; @FILE reads it from a file
    #[arg(long = "gen", value_name = "POLY", group = "source", allow_hyphen_values = true)]
    generators: Vec<String>,
    /// The Hensel lift of a divisor of X^n-T given mod p, or in @FILE
    #[arg(long, value_name = "POLY", group = "source", allow_hyphen_values = true)]
    lift: Option<String>,
    /// hamming, golay, qr, qr-even, bch:DELTA[:FIRST], rm:R, kerdock, preparata, goethals or delsarte-goethals:R
    #[arg(long, value_name = "F", group = "source")]
    family: Option<Family>,
    /// The quasi-twisted code that "g1; g2; ..." generates, in blocks of length n; repeat for more generators; @FILE
    #[arg(long, value_name = "POLYS", group = "source", allow_hyphen_values = true)]
    blocks: Vec<String>,
    /// The span of the rows in FILE; - is standard input; needs no -n
    #[arg(long, value_name = "FILE", group = "source")]
    matrix: Option<PathBuf>,
    /// With --matrix: the columns span the code
    #[arg(long)]
    transpose: bool,
    /// Then take the dual
    #[arg(long)]
    dual: bool,
    /// Then append a symbol: minus the sum, or 1 to each shift of the generator
    #[arg(long, value_name = "HOW", value_parser = one_of(&store::EXTENSIONS, store::extension_name))]
    extend: Option<Extension>,
    /// Then keep the words that are 0 at these coordinates, and drop those: 0,3 or 0..3, counted from 0
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    shorten: Vec<String>,
    /// Then drop these coordinates, numbered as for --shorten, before any has gone
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    puncture: Vec<String>,
}

/// The last flags of each command that answers a question about one code.
#[derive(clap::Args)]
pub(super) struct Query {
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub ring: RingArgs,
    #[command(flatten)]
    pub code: CodeArgs,
}

impl Query {
    pub(super) fn spec(&self) -> Result<CodeSpec> {
        self.code.spec(&self.ring)
    }
}

/// A flag's value that is the `name` of one of `choices`.
pub(super) fn one_of<T: Copy + Send + Sync + 'static>(
    choices: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|&choice| name(choice))).try_map(move |text| {
        choices.iter().copied().find(|&choice| name(choice).eq_ignore_ascii_case(&text)).ok_or("no such value")
    })
}

/// The value of `--metric`.
pub(super) fn metric_parser() -> impl TypedValueParser<Value = Metric> {
    one_of(&Metric::ALL, Metric::name)
}

/// Reads the value of `flag`, if it was given.
pub(super) fn parse_flag<T>(
    flag: &str,
    text: Option<&str>,
    parse: impl FnOnce(&str) -> std::result::Result<T, ParseError>,
) -> Result<Option<T>> {
    text.map(parse).transpose().map_err(|error| Failure::in_flag(flag, error))
}

/// The polynomial that is the value of `flag`, or in the file that it names after `@`. Notes on its reading go to
/// standard error.
pub(super) fn read_element(flag: &str, value: &str, base: &Base) -> Result<Expression> {
    let mut notes = Vec::new();
    let reading = match value.strip_prefix('@') {
        Some(path) => parse_file(Path::new(path), &mut notes, |text| notation::read_polynomial(text, base))?,
        None => notation::read_polynomial(value, base).map_err(|error| Failure::in_flag(flag, error))?,
    };
    notes.extend(reading.notes.iter().map(|note| format!("{flag}: {note}")));
    print_notes(&notes);
    Ok(reading.value)
}

/// ASCII suits every terminal, and only the name of a file can be anything else.
fn print_notes(notes: &[String]) {
    for note in notes {
        output::note(Style::new(true), note);
    }
}

fn missing(what: &str) -> Failure {
    Failure::input(format!("{what} is missing: name the ring as in -p 2 -a 2 -n 7 or -q 4 -n 7, or use --session FILE"))
}

impl RingArgs {
    /// These flags, with `-a level` if they name none.
    pub(super) fn with_default_level(&self, level: Exponent) -> Self {
        let has_level = self.a.is_some() || self.q.is_some() || self.session.is_some();
        Self { a: if has_level { self.a.clone() } else { Some(level.to_string()) }, ..self.clone() }
    }

    /// The session that `--session` names.
    pub(super) fn session(&self) -> Result<Option<(SessionFile, Session)>> {
        Ok(self.session.as_ref().map(SessionFile::open).transpose()?)
    }

    /// The spec of that session. Notes on its reading go to standard error.
    fn saved_spec(&self) -> Result<Option<CodeSpec>> {
        let Some((file, session)) = self.session()? else { return Ok(None) };
        print_notes(file.notes());
        Ok(Some(session.spec))
    }

    /// The ring, for a command that takes no code.
    pub(super) fn spec(&self) -> Result<RingSpec> {
        let saved = self.saved_spec()?.map(|spec| spec.ring);
        let (base, precision) = self.base(saved.as_ref())?;
        self.with_length(&base, precision, saved.as_ref())
    }

    /// The coefficients, for a command that needs no length.
    pub(super) fn coefficients(&self) -> Result<Base> {
        Ok(self.base(self.saved_spec()?.as_ref().map(|spec| &spec.ring))?.0)
    }

    /// The coefficients and the precision; what no flag gives comes from `fallback`.
    fn base(&self, fallback: Option<&RingSpec>) -> Result<(Base, u32)> {
        let precision = parse_flag("--precision", self.precision.as_deref(), notation::parse_precision)?;
        let precision = precision.or(fallback.map(|ring| ring.precision)).unwrap_or(DEFAULT_PRECISION);
        if let Some(residues) = parse_flag("-q", self.q.as_deref(), notation::parse_modulus)? {
            return Ok((residues.into(), precision));
        }
        let p = parse_flag("-p", self.p.as_deref(), notation::parse_prime)?.or(fallback.map(|ring| ring.p));
        let a = parse_flag("-a", self.a.as_deref(), notation::parse_exponent)?.or(fallback.map(|ring| ring.a));
        Ok((Base::new(p.ok_or_else(|| missing("-p or -q"))?, a.ok_or_else(|| missing("-a"))?, precision)?, precision))
    }

    fn length(&self) -> Result<Option<usize>> {
        parse_flag("-n", self.n.as_deref(), notation::parse_length)
    }

    /// The twist, if a flag gives one.
    pub(super) fn twist(&self) -> Result<Option<Twist>> {
        let typed = parse_flag("--twist", self.twist.as_deref(), notation::parse_twist)?;
        Ok(typed.or(self.negacyclic.then(|| Twist::new(-1))))
    }

    fn with_length(&self, base: &Base, precision: u32, fallback: Option<&RingSpec>) -> Result<RingSpec> {
        let n = self.length()?.or(fallback.map(|ring| ring.n)).ok_or_else(|| missing("-n"))?;
        // Flags that name a whole ring mean the same wherever they are typed.
        let is_whole = self.n.is_some() && (self.q.is_some() || self.p.is_some() && self.a.is_some());
        let twist = self.twist()?.or(fallback.filter(|_| !is_whole).map(|ring| ring.twist.clone())).unwrap_or_default();
        let ring = RingSpec { twist, precision, ..RingSpec::new(base, n) };
        ring.validate()?;
        Ok(ring)
    }
}

impl CodeArgs {
    pub(super) fn has_blocks(&self) -> bool {
        !self.blocks.is_empty()
    }

    pub(super) fn reads_stdin(&self) -> bool {
        self.matrix.as_deref() == Some(Path::new("-"))
            || self.generators.iter().chain(&self.lift).chain(&self.blocks).any(|text| text == "@-")
    }

    /// The spec for a command that needs a ring and a code. Notes on its reading go to standard error.
    pub(super) fn spec(&self, ring: &RingArgs) -> Result<CodeSpec> {
        let saved = ring.saved_spec()?;
        let mut notes = Vec::new();
        let spec = self.spec_over(ring, saved.as_ref(), &mut notes)?;
        if saved.is_none() && spec.source == Source::Whole {
            return Err(Failure::input("no code is named: use --ideal, --gen, --lift, --family, --blocks or --matrix"));
        }
        print_notes(&notes);
        Ok(spec)
    }

    /// The spec that these flags make of `fallback`. Its code stays unless they name another code or ring.
    /// Whatever was skipped or inferred in reading the code is added to `notes`.
    pub(super) fn spec_over(
        &self,
        flags: &RingArgs,
        fallback: Option<&CodeSpec>,
        notes: &mut Vec<String>,
    ) -> Result<CodeSpec> {
        if self.transpose && self.matrix.is_none() {
            return Err(Failure::input("--transpose goes only with --matrix"));
        }
        if self.matrix.is_some() && flags.twist()?.is_some() {
            return Err(Failure::input(
                "a twist does not go with --matrix: the rows show any that the code has, and `hensel code` names it",
            ));
        }
        let old_ring = fallback.map(|spec| &spec.ring);
        let (base, precision) = flags.base(old_ring)?;
        let source = self.source(&base, notes)?;
        let ring = match &source {
            Some(Source::Rows(rows)) => match flags.length()? {
                Some(n) if n != rows[0].len() => {
                    let (length, lines) = (rows[0].len(), if self.transpose { "rows" } else { "columns" });
                    return Err(Failure::input(format!("-n is {n}, but the matrix has {length} {lines}")));
                }
                _ => RingSpec::beside_matrix(&base, rows[0].len()),
            },
            _ => flags.with_length(&base, precision, old_ring)?,
        };
        let kept = fallback.filter(|old| source.is_none() && old.ring.is_same_ring(&ring));
        let mut spec = match kept {
            Some(old) => CodeSpec { ring, ..old.clone() },
            None => CodeSpec::new(ring, source.unwrap_or_default()),
        };
        if kept.is_none() {
            notes.extend(spec.notes().iter().map(ToString::to_string));
        }
        if self.dual && (spec.dual || spec.extension.is_some()) {
            return Err(Failure::input("--dual does not apply: the session's code is a dual or extended already"));
        }
        let (extension, cut) = (self.extend.or(spec.extension), self.cut()?);
        if !spec.cut.is_empty() && (self.dual || extension != spec.extension || !cut.is_empty() && cut != spec.cut) {
            return Err(Failure::input(
                "the session's code is shortened or punctured already, so --dual, --extend, --shorten and --puncture \
                 do not apply",
            ));
        }
        spec.dual |= self.dual;
        spec.extension = extension;
        if !cut.is_empty() {
            spec.cut = cut;
            spec.length()?;
        }
        Ok(spec)
    }

    fn cut(&self) -> Result<Cut> {
        let coordinates = |flag: &str, texts: &[String]| {
            let read = |text: &String| match notation::parse_coordinates(text) {
                Ok(list) if list.is_empty() => {
                    Err(Failure::input(format!("{flag} needs a coordinate, as in {flag} 0,3")))
                }
                list => list.map_err(|error| Failure::in_flag(flag, error)),
            };
            texts.iter().map(read).collect::<Result<Vec<_>>>().map(|lists| lists.concat())
        };
        Ok(Cut::new(coordinates("--shorten", &self.shorten)?, coordinates("--puncture", &self.puncture)?)?)
    }

    /// Polynomials are read here as well, so that a slip shows before the ring is factored.
    fn source(&self, base: &Base, notes: &mut Vec<String>) -> Result<Option<Source>> {
        let generators = self
            .generators
            .iter()
            .map(|text| polynomial_text("--gen", text, notes, |text| notation::parse_generators(text, base)));
        let generators =
            Some(generators.collect::<Result<Vec<_>>>()?).filter(|texts| !texts.is_empty()).map(Source::Generators);
        let lift = self
            .lift
            .as_deref()
            .map(|text| polynomial_text("--lift", text, notes, |text| notation::parse_divisor(text, base)));
        let rows = self.matrix.as_deref().map(|path| self.read_matrix(path, base, notes)).transpose()?;
        let blocks = self
            .blocks
            .iter()
            .map(|text| polynomial_text("--blocks", text, notes, |text| notation::parse_blocks(text, base)));
        let blocks = Some(blocks.collect::<Result<Vec<_>>>()?).filter(|texts| !texts.is_empty()).map(Source::Blocks);
        let named = self.ideal.clone().map(Source::Ideal).or(self.family.map(Source::Family));
        Ok(named.or(lift.transpose()?.map(Source::Lift)).or(generators).or(blocks).or(rows))
    }

    fn read_matrix(&self, path: &Path, base: &Base, notes: &mut Vec<String>) -> Result<Source> {
        let reading = parse_file(path, notes, |text| notation::read_matrix(text, base))?;
        if !reading.notes.is_empty() {
            notes.push(format!("read {}", reading.summary()));
        }
        notes.extend(reading.notes.iter().filter_map(|note| match note.advice()? {
            Advice::Dual if !self.dual => Some(format!("{note}: add --dual for the code that the rows check")),
            Advice::Transpose if !self.transpose => Some(format!("{note}: add --transpose if the columns are meant")),
            _ => None,
        }));
        Ok(Source::Rows(if self.transpose { reading.transposed().value } else { reading.value }))
    }
}

/// The value of `flag`, or the text of the file that it names after `@`, once `parse` has accepted it.
fn polynomial_text<T>(
    flag: &str,
    value: &str,
    notes: &mut Vec<String>,
    parse: impl FnOnce(&str) -> std::result::Result<T, ParseError>,
) -> Result<String> {
    match value.strip_prefix('@') {
        Some(path) => parse_file(Path::new(path), notes, |text| parse(text).map(|_| text.trim().to_owned())),
        None => parse_flag(flag, Some(value), parse).map(|_| value.to_owned()),
    }
}

/// `-` is standard input.
fn parse_file<T>(
    path: &Path,
    notes: &mut Vec<String>,
    parse: impl FnOnce(&str) -> std::result::Result<T, ParseError>,
) -> Result<T> {
    let is_stdin = path == Path::new("-");
    let name = if is_stdin { Path::new("standard input") } else { path };
    let contents = if is_stdin { Contents::of_stream(std::io::stdin(), name) } else { Contents::of_file(path) }?;
    notes.extend(contents.notes);
    Ok(parse(&contents.text).map_err(|cause| store::Error::damaged(name, cause))?)
}
