//! The public items beyond those of release 0.1.0. A new public item gets a line here.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io::{self, Write};
use std::time::Duration;

use hensel::algebra::decode::{Decoder, Decoding, Received};
use hensel::algebra::distance::{Bounds, Method};
use hensel::algebra::{
    self, Base, BigInt, BigUint, Code, CodeType, Control, CyclicRing, Enumerator, EnumeratorKind, Expression,
    Extension, Filter, Ideal, Matrix, Metric, Poly, Twist, Vector,
};
use hensel::check::{Line, Report, Statement, Step, Verdict};
use hensel::explore::{
    Comparison, Ending, Find, Hunt, HuntProgress, Interval, Level, RecordMark, RecordTable, Survey, SurveyedCode, Tower,
};
use hensel::notation::{self, Advice, Export, Note, Reading, System};

use crate::signatures::{AutoTraits, Parsed, fields, forward, functions, implement, methods, variants};

const _: fn(BigInt, BigUint) -> (num_bigint::BigInt, num_bigint::BigUint) = |x, y| (x, y);

variants! { Method: Listing, Meet, Group, }

// Reading with notes.
functions! {
    notation::read_divisor => fn(&str, &Base) -> Parsed<Reading<Expression>>;
    notation::read_generators => fn(&str, &Base) -> Parsed<Reading<Vec<Expression>>>;
    notation::read_matrix => fn(&str, &Base) -> Parsed<Reading<Vec<Vec<BigInt>>>>;
    notation::read_polynomial => fn(&str, &Base) -> Parsed<Reading<Expression>>;
}
fields! { Reading<Expression> { value: Expression, notes: Vec<Note> } }
methods! { Reading<Vec<Vec<BigInt>>>:
    transposed(Self) -> Self;
    summary(&Self) -> String;
}
methods! { Note: advice(&Self) -> Option<Advice>; }
variants! { Advice: Dual, Transpose, }
implement! { Advice, Note, Reading<Expression> => AutoTraits + Clone + Debug + Eq }
implement! { Advice => Copy }
implement! { Note => Display }

// Printing and exports.
implement! { CodeType, Ideal, Matrix, Poly, Vector => Display }
methods! { Export: new(&Code, System) -> algebra::Result<Self>; }
forward! {
    Export::with_notes(export: Export, notes: impl IntoIterator<Item = impl Into<String>>) -> Export;
    Export::write(export: &Export, out: impl Write) -> io::Result<()>;
}
methods! { System: file_extension(Self) -> &'static str; }
variants! { System: Magma, Gap, Sage, Pari, Latex, }
implement! { Export => AutoTraits + Clone + Debug }
implement! { System => AutoTraits + Copy + Debug + Eq + Hash }

// The paper's checks.
methods! { Statement:
    all() -> &'static [Self];
    find(&str) -> Option<&'static Self>;
    id(&Self) -> &'static str;
    title(&Self) -> &'static str;
    claim(&Self) -> &'static str;
    takes_any_ring(&Self) -> bool;
    check(&Self, Option<&CyclicRing>, &Control) -> algebra::Result<Report>;
}
methods! { Report: verdict(&Self) -> Verdict; is_complete(&Self) -> bool; steps(&Self) -> &[Step]; }
methods! { Step: claim(&Self) -> &str; ring(&Self) -> &str; verdict(&Self) -> Verdict; scope(&Self) -> String; }
forward! { Step::lines(step: &Step) -> impl Iterator<Item = &Line>; }
methods! { Line: label(&Self) -> &str; text(&Self) -> &str; }
methods! { Verdict: name(Self) -> &'static str; }
variants! { Verdict: Skipped, Holds, Corrected, Fails, }
implement! { Statement => AutoTraits + Debug }
implement! { Line, Report, Step => AutoTraits + Clone + Debug + Eq }
implement! { Verdict => AutoTraits + Copy + Debug + Ord + Hash }

// Surveys and towers.
methods! { Survey:
    new(&CyclicRing, Metric) -> Self;
    filter(Self, Filter) -> Self;
    extended(Self, Extension) -> Self;
    up_to_equivalence(Self) -> Self;
    time_limit(Self, Duration) -> Self;
    threads(Self, usize) -> Self;
}
methods! { SurveyedCode: code(&Self) -> &Code; class_size(&Self) -> usize; bounds(&Self) -> Option<&Interval>; }
methods! { Interval: lower(&Self) -> &BigUint; upper(&Self) -> &BigUint; exact(&Self) -> Option<&BigUint>; }
methods! { Tower: new(&Code, u32, Metric) -> Self; time_limit(Self, Duration) -> Self; threads(Self, usize) -> Self; }
methods! { Level: base(&Self) -> &Base; code(&Self) -> algebra::Result<&Code>; bounds(&Self, Metric) -> Option<&Bounds>; }
forward! {
    Survey::run(survey: &Survey, control: &Control, take: impl FnMut(SurveyedCode)) -> algebra::Result<()>;
    Tower::run(tower: &Tower, control: &Control, take: impl FnMut(Level)) -> algebra::Result<()>;
}
implement! { Interval, Level, Survey, SurveyedCode, Tower => AutoTraits + Clone + Debug }
implement! { Interval => Eq }

// Any polynomial, and any modulus.
methods! { Poly: primary_factors(&Self) -> algebra::Result<Vec<algebra::PrimaryFactor>>; }
methods! { algebra::PrimaryFactor: polynomial(&Self) -> &Poly; residue(&Self) -> &Poly; multiplicity(&Self) -> usize; }
methods! { algebra::GaloisRing:
    with_modulus(Base, &Poly) -> algebra::Result<Self>;
    x(&Self) -> Poly;
    checked_order_of_xi(&Self) -> Option<usize>;
}
methods! { Expression:
    to_polynomial(&Self, &Base) -> algebra::Result<Poly>;
    evaluate_in(&Self, &algebra::GaloisRing) -> algebra::Result<Poly>;
}
implement! { algebra::PrimaryFactor => AutoTraits + Clone + Debug + Eq }
const _: () = assert!(algebra::limits::MAX_FACTORED_DEGREE >= 10_000 && algebra::limits::MAX_FACTORED_BITS >= 1 << 24);

// Every length and twist.
methods! { Twist:
    fraction(BigInt, BigUint) -> algebra::Result<Self>;
    inverse(&Self) -> Self;
    over(&Self, &Base) -> algebra::Result<Self>;
    is_one(&Self) -> bool;
    to_integer(&Self, &algebra::Zq) -> BigInt;
}
forward! { Twist::new(value: impl Into<BigInt>) -> Twist; }
methods! { CyclicRing:
    twisted(Base, usize, &Twist) -> algebra::Result<Self>;
    validate_twisted(&Base, usize, &Twist) -> algebra::Result<()>;
    twist(&Self) -> &Twist;
    modulus(&Self) -> Poly;
    reduce(&Self, &Poly) -> Poly;
    dual_ring(&Self) -> Self;
    multiplicity(&Self) -> usize;
    has_repeated_roots(&Self) -> bool;
    is_classical(&Self) -> bool;
    has_exponents(&Self) -> bool;
    max_exponent(&Self) -> Option<algebra::Exponent>;
}
methods! { algebra::Factor: irreducible(&Self) -> &Poly; multiplicity(&Self) -> usize; residue_degree(&Self) -> usize; }
methods! { Ideal:
    spanned_by(&CyclicRing, &[Poly]) -> Self;
    generators(&Self) -> Vec<Poly>;
    is_principal(&Self) -> bool;
    annihilator(&Self) -> Self;
}
methods! { Code:
    quasi_twisted(&CyclicRing, &[Vec<Poly>]) -> algebra::Result<Self>;
    twist(&Self) -> Option<&Twist>;
    structure(&Self) -> algebra::Result<Option<algebra::Structure>>;
}
methods! { algebra::Structure:
    ring(&Self) -> &CyclicRing;
    index(&Self) -> usize;
    is_interleaved(&Self) -> bool;
    generators(&Self) -> &[Vec<Poly>];
    words(&Self) -> Vec<Vector>;
    ideal(&Self) -> Option<&Ideal>;
}
implement! { algebra::Structure, Twist => AutoTraits + Clone + Debug + Eq }
implement! { Twist => Default + Display + Hash }

// Counting light words.
forward! {
    Code::light_weight_distribution(code: &Code, metric: Metric, max_weight: u64, threads: usize, control: &Control, report: impl FnMut(f64)) -> algebra::Result<algebra::Distribution>;
}

// Listing words.
methods! { Code:
    words(&Self) -> algebra::Result<algebra::Words>;
    lightest_words(&Self, Metric, usize, usize, &Control) -> algebra::Result<algebra::distance::LightestWords>;
}
forward! {
    Code::words_by_weight(code: &Code, metric: Metric, max_weight: Option<&BigUint>, threads: usize, control: &Control, take: impl FnMut(Vector, &BigUint) -> std::ops::ControlFlow<()>) -> algebra::Result<()>;
}
fields! { algebra::distance::LightestWords { words: Vec<Vector>, is_complete: bool, complete_up_to: BigUint, stopped_by: Option<algebra::Error> } }
implement! { algebra::Words => AutoTraits + Clone + Debug + std::iter::FusedIterator<Item = Vector> }
implement! { algebra::distance::LightestWords => AutoTraits + Clone + Debug + Eq }

// Tables of best known distances.
variants! { RecordMark: Beats, Ties, Below, New, }
methods! { RecordMark: name(Self) -> &'static str; }
fields! { Comparison { mark: Option<RecordMark>, table_distance: Option<BigUint> } }
methods! { RecordTable:
    parse(&str, &Base, Metric) -> algebra::Result<Self>;
    read(&std::path::Path, &Base, Metric) -> algebra::Result<Self>;
    notes(&Self) -> &[String];
    compare(&Self, usize, &CodeType, &BigUint, &BigUint) -> Comparison;
}
forward! {
    RecordTable::distance<'a>(table: &'a RecordTable, length: usize, code_type: &CodeType) -> Option<&'a BigUint>;
    RecordTable::entries(table: &RecordTable, length: usize) -> impl Iterator<Item = (&CodeType, &BigUint)>;
}
implement! { RecordMark, Comparison, RecordTable => AutoTraits + Clone + Debug + Eq }
implement! { RecordMark => Copy + Display + Hash }

// Shortening, puncturing and the Goethals families.
methods! { Code: shortened(&Self, &[usize]) -> algebra::Result<Self>; punctured(&Self, &[usize]) -> algebra::Result<Self>; }
const _: [algebra::Family; 2] = [algebra::Family::Goethals, algebra::Family::DelsarteGoethals(1)];

// Enumerators and Gray images.
functions! { algebra::generalized_gray_map => fn(&Vector) -> algebra::Result<Vector>; }
fields! { algebra::GrayImage { rank: u64, kernel: u64 } }
fields! { algebra::Term { exponents: Vec<u32>, count: BigUint } }
variants! { EnumeratorKind: Symmetrized, Complete, }
methods! { EnumeratorKind: name(Self) -> &'static str; }
methods! { Enumerator:
    kind(&Self) -> EnumeratorKind;
    terms(&Self) -> &[algebra::Term];
    is_through_dual(&Self) -> bool;
}
forward! {
    Code::enumerator(code: &Code, kind: EnumeratorKind, threads: usize, control: &Control, report: impl FnMut(f64)) -> algebra::Result<Enumerator>;
    Enumerator::macwilliams(enumerator: &Enumerator, threads: usize, control: &Control, report: impl FnMut(f64)) -> algebra::Result<Enumerator>;
}
implement! { Enumerator, EnumeratorKind, algebra::Term => AutoTraits + Clone + Debug }
implement! { EnumeratorKind, algebra::Term => Eq }
implement! { EnumeratorKind => Copy + Hash }

// Encoding and decoding.
functions! {
    Decoder::new => fn(&Code, Metric) -> algebra::Result<Decoder>;
    Decoder::threads => fn(Decoder, usize) -> Decoder;
    Decoder::patience => fn(Decoder, Duration) -> Decoder;
    Decoder::code => fn(&Decoder) -> &Code;
    Decoder::metric => fn(&Decoder) -> Metric;
    Decoder::message_length => fn(&Decoder) -> usize;
    Decoder::encode => fn(&Decoder, &Vector) -> algebra::Result<Vector>;
    Decoder::message => fn(&Decoder, &Vector) -> algebra::Result<Option<Vector>>;
    Decoder::syndrome => fn(&Decoder, &Vector) -> algebra::Result<Vector>;
    Decoder::decode => fn(&Decoder, &Received, &Control) -> algebra::Result<Decoding>;
    Received::from => fn(Vector) -> Received;
    Received::with_erasures => fn(Vector, Vec<usize>) -> algebra::Result<Received>;
    Received::word => fn(&Received) -> &Vector;
    Received::erasures => fn(&Received) -> &[usize];
    notation::parse_message => fn(&str, &algebra::Zq, usize) -> Parsed<Vector>;
    notation::parse_word => fn(&str, &algebra::Zq, usize) -> Parsed<Received>;
}
const _: Duration = Decoder::DEFAULT_PATIENCE;
fields! {
    Decoding {
        codeword: Vector, message: Vector, error: Vector, distance: BigUint, lower: BigUint, exact: bool,
        unique: Option<bool>, other: Option<Vector>
    }
}
implement! { Decoder => Send + Sync + Debug }
implement! { Decoding, Received => AutoTraits + Clone + Debug + PartialEq }

// Hunts.
functions! {
    Hunt::new => fn(&CyclicRing, usize, Metric) -> Hunt;
    Hunt::of_length => fn(&Base, usize, Metric) -> Hunt;
    Hunt::code_type => fn(Hunt, CodeType) -> Hunt;
    Hunt::rank => fn(Hunt, usize) -> Hunt;
    Hunt::seed => fn(Hunt, u64) -> Hunt;
    Hunt::candidates => fn(Hunt, u64) -> Hunt;
    Hunt::target => fn(Hunt, BigUint) -> Hunt;
    Hunt::time_limit => fn(Hunt, Duration) -> Hunt;
    Hunt::threads => fn(Hunt, usize) -> Hunt;
    HuntProgress::candidates => fn(&HuntProgress) -> u64;
    HuntProgress::candidates_per_second => fn(&HuntProgress) -> f64;
    HuntProgress::elapsed => fn(&HuntProgress) -> Duration;
    HuntProgress::ending => fn(&HuntProgress) -> Option<Ending>;
    Find::ring => fn(&Find) -> &CyclicRing;
    Find::blocks => fn(&Find) -> &[Poly];
    Find::length => fn(&Find) -> usize;
    Find::code => fn(&Find) -> Code;
    Find::code_type => fn(&Find) -> &CodeType;
    Find::bounds => fn(&Find) -> &Bounds;
    Find::optimal_by => fn(&Find) -> Option<String>;
    Find::is_exhaustive => fn(&Find) -> bool;
}
const _: fn(&Hunt, &Control, fn(&HuntProgress)) -> algebra::Result<HuntProgress> = Hunt::run;
const _: fn(&HuntProgress) -> Option<&Find> = |progress| progress.finds().next();
variants! { Ending: Exhausted, TargetReached, LimitReached, Unsettled, Stopped, }
implement! { Hunt => Send + Sync + Clone + Debug }
implement! { Find, HuntProgress => Send + Sync + Clone + Debug + PartialEq }
