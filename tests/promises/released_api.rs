//! Every item of release 0.1.0 (commit e040224), with its signature. Never change this file to make it
//! compile: what breaks it breaks a user's program too.

use std::alloc::GlobalAlloc;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::{Add, Mul, Neg, RangeInclusive, Sub};
use std::process::ExitCode;
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use hensel::Allocator;
use hensel::algebra::distance::{Bounds, Checkpoint, Method, Progress, Search};
use hensel::algebra::{
    AutomorphismGroup, Base, ChainLink, ClosedForm, Code, CodeType, ConstructionA, Control, CyclicRing,
    DEFAULT_PRECISION, Distribution, Error, Exponent, Expression, Extension, Factor, Family, Filter, GaloisRing,
    GeneratorRows, GrayImage, Ideal, IdealList, Matrix, Metric, MinimalVectors, Monomial, Poly, QrIdempotents,
    QuadraticInteger, Result, RootRun, StandardForm, Vector, Zq, gray_map, limits, projective_order,
};
use hensel::notation::{self, MAX_NESTING, ParseError};
use num_bigint::{BigInt, BigUint};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::signatures::{AutoTraits, Parsed, fields, forward, functions, implement, methods, variants};

#[test]
fn the_constants_keep_their_values_and_no_limit_is_lowered() {
    const { assert!(limits::MAX_LENGTH >= 131_071usize && limits::MAX_EXPONENT >= 1_000_000u32) };
    const { assert!(limits::MAX_MODULUS_BITS >= 1u64 << 23 && limits::MAX_ELEMENT_BITS >= 1u64 << 28) };
    const { assert!(limits::MAX_MATRIX_BYTES >= 1u64 << 27 && MAX_NESTING >= 64usize) };
    assert_eq!((DEFAULT_PRECISION, Exponent::ZERO), (32u32, Exponent::Finite(0)));
    assert_eq!(Metric::ALL, [Metric::Hamming, Metric::Lee, Metric::Euclidean, Metric::Homogeneous]);
}

#[test]
fn variants_keep_their_numbers() {
    let methods = [Method::Auto, Method::Plain, Method::Packed, Method::Residue, Method::Columns, Method::Lattice];
    let all: &'static [Method] = Method::ALL;
    assert!(all.starts_with(&methods));
    assert_eq!(methods.map(|method| method as u8), [0, 1, 2, 3, 4, 5]);
    assert_eq!(Metric::ALL.map(|metric| metric as u8), [0, 1, 2, 3]);
    assert_eq!([Extension::ZeroSum as u8, Extension::SelfDual as u8], [0, 1]);
}

// These three enums were released as exhaustive, so they cannot grow.
const _: fn(Exponent) -> u32 = |exponent| match exponent {
    Exponent::Finite(m) => m,
    Exponent::Infinite => 0,
};
const _: fn(Extension) = |(Extension::ZeroSum | Extension::SelfDual)| ();
const _: fn(Metric) = |(Metric::Hamming | Metric::Lee | Metric::Euclidean | Metric::Homogeneous)| ();

variants! { Error:
    NotPrime { p: u64, advice: String }, PrimeDividesLength { p: u64, n: usize }, Invalid(String), TooLarge(String),
    Cancelled,
}
variants! { Expression:
    Integer(BigInt), X, Factor(usize), Lambda, Sum(Vec<Expression>), Product(Vec<Expression>),
    Power(Box<Expression>, BigUint),
}
variants! { Family:
    Hamming, Golay, QuadraticResidue, QuadraticResidueEven, Bch { delta: usize, first: usize }, ReedMuller(usize),
    Kerdock, Preparata,
}

// The one struct that a user can write as a literal. Those with public fields are not exhaustive.
const _: Allocator = Allocator;
const _: fn(Result<u8>) -> std::result::Result<u8, Error> = |alias| alias;

fields! {
    AutomorphismGroup {
        generators: Vec<Monomial>, permutations: BigUint, diagonals: Option<BigUint>, nodes: u64, digits: Option<u32>
    }
    Bounds { lower: BigUint, upper: BigUint, witness: Vector, reason: String }
    ChainLink { valuation: u32, factors: Vec<usize>, shifts: usize }
    ClosedForm { lambda: QuadraticInteger, coefficients: Vec<(BigInt, BigInt)> }
    Distribution { counts: Vec<(BigUint, BigUint)>, through_dual: bool }
    Filter { free: bool, self_dual: bool, prime: bool, size: Option<RangeInclusive<u64>> }
    GrayImage { length: usize, log_size: u64, nonlinear_pair: Option<(Vector, Vector)> }
    MinimalVectors { norm: (BigUint, BigUint), count: u64, example: Vec<BigInt> }
    Progress {
        bounds: Bounds, stage: String, words: u64, elapsed: Duration, fraction: f64, time_left: Option<Duration>,
        checkpoint: Checkpoint
    }
    QrIdempotents { root: BigUint, odd: [BigUint; 3], even: [BigUint; 3] }
    RootRun { first: usize, step: usize, count: usize }
}

// Each type stands in one of these six groups.
implement! { Allocator, ConstructionA => AutoTraits }
implement! { AutomorphismGroup, Control, GeneratorRows, IdealList, Progress, Search => AutoTraits + Clone + Debug }
implement! {
    Bounds, ChainLink, Checkpoint, ClosedForm, Distribution, Error, Expression, Factor, GaloisRing, GrayImage,
    MinimalVectors, ParseError, QrIdempotents, RootRun, StandardForm => AutoTraits + Clone + Debug + Eq
}
implement! {
    Base, Code, CodeType, CyclicRing, Filter, Ideal, Matrix, Monomial, Poly, Vector, Zq
        => AutoTraits + Clone + Debug + Eq + Hash
}
implement! { Family, Method, QuadraticInteger => AutoTraits + Copy + Debug + Eq + Hash }
implement! { Exponent, Extension, Metric => AutoTraits + Copy + Debug + Ord + Hash }

implement! { Allocator => GlobalAlloc }
implement! { Base => From<Zq> }
implement! { Checkpoint => Serialize + DeserializeOwned }
implement! { Checkpoint, CodeType, Control, Filter, Method => Default }
implement! { CodeType => Ord }
implement! { Error, ParseError => std::error::Error }
implement! { Exponent => Display + From<u32> }
implement! { Family, Metric => Display + FromStr<Err = Error> }
implement! { RootRun => Copy }
implement! { &Poly => Add<Output = Poly> + Sub<Output = Poly> + Mul<Output = Poly> + Neg<Output = Poly> }

functions! {
    hensel::run => fn() -> ExitCode;
    gray_map => fn(&Vector) -> Result<Vector>;
    projective_order => fn(&[Monomial]) -> Result<BigUint>;
    notation::parse_divisor => fn(&str, &Base) -> Parsed<Expression>;
    notation::parse_exponent => fn(&str) -> Parsed<Exponent>;
    notation::parse_filter => fn(&str, &Base) -> Parsed<Filter>;
    notation::parse_generators => fn(&str, &Base) -> Parsed<Vec<Expression>>;
    notation::parse_ideal => fn(&str, &CyclicRing) -> Parsed<Ideal>;
    notation::parse_length => fn(&str) -> Parsed<usize>;
    notation::parse_matrix => fn(&str, &Base) -> Parsed<Vec<Vec<BigInt>>>;
    notation::parse_modulus => fn(&str) -> Parsed<Zq>;
    notation::parse_polynomial => fn(&str, &Base) -> Parsed<Expression>;
    notation::parse_precision => fn(&str) -> Parsed<u32>;
    notation::parse_prime => fn(&str) -> Parsed<u64>;
}

methods! { Exponent:
    finite(Self) -> Option<u32>;
}
methods! { Zq:
    new(u64, u32) -> Result<Self>;
    from_modulus(&BigUint) -> Result<Self>;
    p(&Self) -> u64;
    a(&Self) -> u32;
    modulus(&Self) -> &BigUint;
    p_power(&Self, u32) -> BigUint;
    reduce(&Self, &BigUint) -> BigUint;
    signed(&Self, &BigUint) -> BigInt;
    add(&Self, &BigUint, &BigUint) -> BigUint;
    sub(&Self, &BigUint, &BigUint) -> BigUint;
    neg(&Self, &BigUint) -> BigUint;
    mul(&Self, &BigUint, &BigUint) -> BigUint;
    inverse(&Self, &BigUint) -> Option<BigUint>;
    valuation(&Self, &BigUint) -> u32;
    digits(&Self, &BigUint, u32) -> Vec<u64>;
    p_adic_sqrt(&Self, &BigInt) -> Option<BigUint>;
}
methods! { Base:
    new(u64, Exponent, u32) -> Result<Self>;
    finite(u64, u32) -> Result<Self>;
    p_adic(u64, u32) -> Result<Self>;
    p(&Self) -> u64;
    a(&Self) -> Exponent;
    is_p_adic(&Self) -> bool;
    residues(&Self) -> &Zq;
}
methods! { Vector:
    zero(&Zq, usize) -> Self;
    ring(&Self) -> &Zq;
    len(&Self) -> usize;
    is_empty(&Self) -> bool;
    is_zero(&Self) -> bool;
    get(&Self, usize) -> BigUint;
    set(&mut Self, usize, &BigUint);
    push(&mut Self, &BigUint);
    support(&Self) -> Vec<usize>;
    to_ring(&Self, &Zq) -> Self;
    add_multiple(&mut Self, &BigUint, &Self);
    scaled(&Self, &BigUint) -> Self;
    negated(&Self) -> Self;
    dot(&Self, &Self) -> BigUint;
    sum(&Self) -> BigUint;
    valuation(&Self) -> u32;
}
methods! { Poly:
    new(Vector) -> Self;
    zero(&Zq) -> Self;
    one(&Zq) -> Self;
    monomial(&Zq, &BigUint, usize) -> Self;
    x(&Zq) -> Self;
    x_n_minus_one(&Zq, usize) -> Self;
    ring(&Self) -> &Zq;
    coefficients(&Self) -> &Vector;
    coefficient(&Self, usize) -> BigUint;
    to_word(&Self, usize) -> Vector;
    degree(&Self) -> Option<usize>;
    is_zero(&Self) -> bool;
    is_one(&Self) -> bool;
    to_ring(&Self, &Zq) -> Self;
    scaled(&Self, &BigUint) -> Self;
    shifted(&Self, usize) -> Self;
    monic(&Self) -> Option<Self>;
    reversed(&Self) -> Self;
    cyclic(&Self, usize) -> Self;
    div_rem(&Self, &Self) -> (Self, Self);
    rem(&Self, &Self) -> Self;
    pow_mod(&Self, &BigUint, &Self) -> Self;
}
methods! { GaloisRing:
    new(Base, usize) -> Result<Self>;
    base(&Self) -> &Base;
    residues(&Self) -> &Zq;
    modulus(&Self) -> &Poly;
    degree(&Self) -> usize;
    order_of_xi(&Self) -> usize;
    field_size(&Self) -> BigUint;
    element(&Self, &Poly) -> Poly;
    xi(&Self) -> Poly;
    mul(&Self, &Poly, &Poly) -> Poly;
    pow(&Self, &Poly, &BigUint) -> Poly;
    is_unit(&Self, &Poly) -> bool;
    inverse(&Self, &Poly) -> Option<Poly>;
    teichmuller(&Self, &Poly) -> Poly;
    from_digits(&Self, &[Poly]) -> Poly;
    log_xi(&Self, &Poly) -> Option<usize>;
    frobenius(&Self, &Poly) -> Poly;
}
methods! { Factor:
    polynomial(&Self) -> &Poly;
    degree(&Self) -> usize;
    coset(&Self) -> &[usize];
    order(&Self) -> usize;
    reciprocal(&Self) -> usize;
}
methods! { QuadraticInteger:
    discriminant(Self) -> i64;
    trace(Self) -> i64;
    norm(Self) -> i64;
    value(Self, &Zq) -> Option<BigUint>;
}
methods! { Matrix:
    ring(&Self) -> &Zq;
    rows(&Self) -> &[Vector];
    columns(&Self) -> usize;
    select_columns(&Self, &[usize]) -> Self;
    to_ring(&Self, &Zq) -> Self;
    is_orthogonal_to(&Self, &Self) -> bool;
}
methods! { StandardForm:
    new(&Matrix) -> Self;
    matrix(&Self) -> Matrix;
    basis(&Self) -> &Matrix;
    permutation(&Self) -> &[usize];
    pivots(&Self) -> &[usize];
    valuations(&Self) -> &[u32];
    code_type(&Self) -> CodeType;
    contains(&Self, &Vector) -> bool;
}
methods! { CodeType:
    blocks(&Self) -> &[(u32, usize)];
    rank(&Self) -> usize;
    is_free(&Self) -> bool;
    log_size(&Self, &Base) -> Option<u64>;
}
methods! { CyclicRing:
    qr_idempotents(&Self) -> Result<QrIdempotents>;
    qr_polynomial(&Self, &[BigUint; 3]) -> Poly;
    galois_ring(&Self, usize) -> GaloisRing;
    from_components(&Self, &[Poly]) -> Result<Poly>;
    is_unit(&Self, &Poly) -> bool;
    inverse(&Self, &Poly) -> Option<Poly>;
    ideal_count(&Self) -> Option<BigUint>;
    closed_form(&Self, &[usize]) -> Option<ClosedForm>;
    lambda(&Self) -> Option<QuadraticInteger>;
    new(Base, usize) -> Result<Self>;
    validate(&Base, usize) -> Result<()>;
    with_base(&Self, Base) -> Result<Self>;
    residue_ring(&Self) -> Self;
    base(&Self) -> &Base;
    residues(&Self) -> &Zq;
    p(&Self) -> u64;
    n(&Self) -> usize;
    factors(&Self) -> &[Factor];
    factor_of_root(&Self, usize) -> usize;
    factor_mod(&Self, usize, u32) -> Result<Poly>;
    divisor(&Self, &[usize]) -> Poly;
    mul(&Self, &Poly, &Poly) -> Poly;
    primitive_idempotent(&Self, usize) -> Poly;
    components(&Self, &Poly) -> Vec<Poly>;
}
methods! { Expression:
    evaluate(&Self, &CyclicRing) -> Result<Poly>;
}
methods! { Ideal:
    chain(&Self) -> Vec<ChainLink>;
    chain_polynomials(&Self) -> Vec<Poly>;
    generator(&Self) -> Poly;
    corollary_generator(&Self) -> Poly;
    consecutive_roots(&Self) -> RootRun;
    idempotent(&Self) -> Option<Poly>;
    whole(&CyclicRing) -> Self;
    zero(&CyclicRing) -> Self;
    generated_by(&CyclicRing, &[Expression]) -> Result<Self>;
    principal(&CyclicRing, &Poly) -> Self;
    lift(&CyclicRing, &Expression) -> Result<Self>;
    ring(&Self) -> &CyclicRing;
    exponents(&Self) -> &[Exponent];
    with_exponent(&Self, usize, Exponent) -> Self;
    sum(&Self, &Self) -> Self;
    intersection(&Self, &Self) -> Self;
    product(&Self, &Self) -> Self;
    contains(&Self, &Self) -> bool;
    contains_element(&Self, &Expression) -> Result<bool>;
    radical(&Self) -> Self;
    dual(&Self) -> Self;
    larger_at(&Self, usize) -> Option<Self>;
    smaller_at(&Self, usize) -> Option<Self>;
    is_zero(&Self) -> bool;
    is_whole(&Self) -> bool;
    is_primary(&Self) -> bool;
    is_prime(&Self) -> bool;
    is_free(&Self) -> bool;
    is_self_orthogonal(&Self) -> bool;
    is_self_dual(&Self) -> bool;
    code_type(&Self) -> CodeType;
    log_size(&Self) -> Option<u64>;
    size(&Self) -> Option<BigUint>;
    residue_code(&Self) -> Self;
    torsion_code(&Self, u32) -> Self;
    in_ring(&Self, &CyclicRing) -> Self;
}
methods! { Filter:
    accepts(&Self, &Ideal) -> bool;
}
methods! { IdealList:
    new(&CyclicRing, &Filter, u32) -> Result<Self>;
    count(&Self) -> &BigUint;
    is_complete(&Self) -> bool;
    get(&Self, &BigUint) -> Option<Ideal>;
    position(&Self, &Ideal) -> Option<BigUint>;
    is_empty(&Self) -> bool;
}
methods! { Family:
    ideal(Self, &CyclicRing) -> Result<Ideal>;
    available(&CyclicRing) -> Vec<Self>;
    title(Self) -> String;
}
methods! { Code:
    qr_automorphisms(&Self) -> Result<[Monomial; 3]>;
    automorphism_group(&Self) -> Result<AutomorphismGroup>;
    cyclic(Ideal) -> Self;
    from_rows(&Base, usize, Vec<Vec<BigInt>>) -> Result<Self>;
    from_matrix(&Matrix) -> Self;
    extended(&Self, Extension) -> Result<Self>;
    dual(&Self) -> Result<Self>;
    base(&Self) -> &Base;
    length(&Self) -> usize;
    ideal(&Self) -> Option<&Ideal>;
    extension(&Self) -> Option<Extension>;
    integer_rows(&Self) -> Option<&[Vec<BigInt>]>;
    generator_rows(&Self) -> GeneratorRows;
    generator_matrix(&Self) -> Result<Matrix>;
    over(&Self, &Base) -> Result<Self>;
    standard_form(&Self) -> Result<StandardForm>;
    parity_check_matrix(&Self) -> Result<Matrix>;
    code_type(&Self) -> Result<CodeType>;
    contains(&Self, &Vector) -> Result<bool>;
    is_self_orthogonal(&Self) -> Result<bool>;
    is_self_dual(&Self) -> Result<bool>;
    torsion_code(&Self, u32) -> Result<Self>;
    gray_image(&Self) -> Result<GrayImage>;
}
methods! { GeneratorRows:
    len(&Self) -> usize;
    is_empty(&Self) -> bool;
    get(&Self, usize) -> Option<Vector>;
}
methods! { Metric:
    default_for(&Base) -> Self;
    check_defined(Self, &Base) -> Result<()>;
    name(Self) -> &'static str;
    symbol_weight(Self, &Zq, &BigUint) -> BigUint;
    weight(Self, &Vector) -> BigUint;
}
methods! { Monomial:
    new(Vec<usize>, Vector) -> Result<Self>;
    images(&Self) -> &[usize];
    factors(&Self) -> &Vector;
    apply(&Self, &Vector) -> Vector;
    then(&Self, &Self) -> Self;
    inverse(&Self) -> Self;
    preserves(&Self, &Code) -> Result<bool>;
}
methods! { AutomorphismGroup:
    projective_order(&Self) -> Option<BigUint>;
}
methods! { ConstructionA:
    new(&Code) -> Result<Self>;
    basis(&Self) -> &[Vec<BigInt>];
    is_integral(&Self) -> bool;
    is_even(&Self) -> bool;
    determinant(&Self) -> (BigUint, BigUint);
    is_unimodular(&Self) -> bool;
    minimal_vectors(&Self) -> Result<MinimalVectors>;
}
methods! { Control:
    new() -> Self;
    from_flag(Arc<AtomicBool>) -> Self;
    with_time_limit(&Self, Duration) -> Self;
    cancel(&Self);
    is_cancelled(&Self) -> bool;
}
methods! { Search:
    new(&Code, Metric) -> Self;
    threads(Self, usize) -> Self;
    method(Self, Method) -> Self;
    resume(Self, Checkpoint) -> Self;
}
methods! { Method:
    name(Self) -> &'static str;
}
methods! { Bounds:
    verified(&Code, Metric, BigUint, BigUint, Vector, String) -> Result<Self>;
    exact(&Self) -> Option<&BigUint>;
}
methods! { Progress:
    words_per_second(&Self) -> f64;
}
methods! { ParseError:
    offset(&Self) -> usize;
    line(&Self) -> usize;
    caret(&Self, bool) -> [String; 2];
}

// No function pointer can stand for a method that is generic, or that gives an unnamed iterator.
forward! {
    Code::weight_distribution(code: &Code, metric: Metric, threads: usize, control: &Control, report: impl FnMut(f64))
        -> Result<Distribution>;
    CodeType::new(blocks: impl IntoIterator<Item = (u32, usize)>) -> CodeType;
    Control::run<T, E: From<Error>>(control: &Control, work: impl FnOnce() -> std::result::Result<T, E>)
        -> std::result::Result<T, E>;
    Expression::from_coefficients(coefficients: impl IntoIterator<Item = BigInt>) -> Expression;
    GaloisRing::digits(ring: &GaloisRing, u: &Poly) -> impl Iterator<Item = Poly> + AutoTraits;
    GaloisRing::teichmuller_set(ring: &GaloisRing) -> impl Iterator<Item = Poly> + AutoTraits;
    GeneratorRows::iter(rows: &GeneratorRows) -> impl Iterator<Item = Vector> + AutoTraits;
    Ideal::free(ring: &CyclicRing, divides: impl Fn(usize) -> bool) -> Ideal;
    Ideal::larger_covers(ideal: &Ideal) -> impl Iterator<Item = Ideal> + AutoTraits;
    Ideal::new<E: Into<Exponent>>(ring: &CyclicRing, exponents: impl IntoIterator<Item = E>) -> Result<Ideal>;
    Ideal::smaller_covers(ideal: &Ideal) -> impl Iterator<Item = Ideal> + AutoTraits;
    IdealList::iter(list: &IdealList) -> impl Iterator<Item = Ideal> + AutoTraits;
    Matrix::combination(matrix: &Matrix, coefficients: impl IntoIterator<Item = BigUint>) -> Vector;
    Matrix::new(ring: &Zq, columns: usize, rows: impl IntoIterator<Item = Vector>) -> Matrix;
    Poly::from_ints<T: Into<BigInt>>(ring: &Zq, coefficients: impl IntoIterator<Item = T>) -> Poly;
    Poly::product<'a>(ring: &Zq, factors: impl IntoIterator<Item = &'a Poly>) -> Poly;
    Search::run(search: &Search, control: &Control, report: impl FnMut(&Progress)) -> Result<Option<Progress>>;
    Vector::from_ints<T: Into<BigInt>>(ring: &Zq, entries: impl IntoIterator<Item = T>) -> Vector;
    Vector::iter(vector: &Vector) -> impl DoubleEndedIterator<Item = BigUint> + ExactSizeIterator + Clone + AutoTraits;
    Vector::new(ring: &Zq, entries: impl IntoIterator<Item = BigUint>) -> Vector;
    Vector::select(vector: &Vector, places: impl IntoIterator<Item = usize>) -> Vector;
    Zq::int(ring: &Zq, x: impl Into<BigInt>) -> BigUint;
}
