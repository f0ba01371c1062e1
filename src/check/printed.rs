//! The values that the paper prints. They are claims to compare with, and nothing is computed from them
//! for the user.

/// All that the checks take from the paper. Tests change an entry, to see that a misprint would show.
pub(super) struct Paper {
    pub(super) hamming: Example,
    pub(super) binary_golay: Example,
    pub(super) ternary_golay: Example,
    /// (18): the generator of the Hamming code mod 2, 4, ..., highest power first.
    pub(super) hamming_lifts: [[i64; 4]; 5],
    pub(super) lee_distances: [u64; 6],
    pub(super) lee_weights_of_lambda: [usize; 6],
    /// The monomials of Example 1, as images and signs; coordinate 7 is ∞.
    pub(super) monomials: [([usize; 8], [i64; 8]); 3],
    pub(super) table: [TableRow; 18],
}

pub(super) const PAPER: Paper = Paper {
    hamming: HAMMING,
    binary_golay: BINARY_GOLAY,
    ternary_golay: TERNARY_GOLAY,
    hamming_lifts: [[1, 0, 1, 1], [1, 2, 1, -1], [1, -2, -3, -1], [1, 6, 5, -1], [1, 6, 5, -1]],
    lee_distances: [4, 6, 8, 12, 14, 18],
    lee_weights_of_lambda: [0, 2, 2, 6, 6, 26],
    monomials: [
        ([1, 2, 3, 4, 5, 6, 0, 7], [1; 8]),
        ([0, 2, 4, 6, 1, 3, 5, 7], [1; 8]),
        ([7, 6, 3, 2, 5, 4, 1, 0], [-1, -1, -1, 1, -1, 1, 1, 1]),
    ],
    table: TABLE_1,
};

/// One of Examples 1 to 3.
#[derive(Clone, Copy)]
pub(super) struct Example {
    /// The name of the root of x² - x + `norm` that p divides.
    pub(super) symbol: &'static str,
    pub(super) norm: i64,
    /// Its digits, lowest first.
    pub(super) digits: &'static str,
    /// The coefficients x + y·symbol of the generator as (x, y), highest power first.
    pub(super) generator: &'static [(i64, i64)],
    pub(super) finite_distance: usize,
    pub(super) p_adic_distance: usize,
    pub(super) group_order: usize,
}

const HAMMING: Example = Example {
    symbol: "λ",
    norm: 2,
    digits: "0110010111111001110011011000110",
    generator: &[(1, 0), (0, 1), (-1, 1), (-1, 0)],
    finite_distance: 4,
    p_adic_distance: 5,
    group_order: 168,
};

const BINARY_GOLAY: Example = Example {
    symbol: "ν",
    norm: 6,
    digits: "0101011110010010110010000110000",
    generator: &[
        (1, 0),
        (0, 1),
        (-3, 1),
        (-4, 0),
        (-3, -1),
        (-1, -2),
        (3, -2),
        (4, -1),
        (4, 0),
        (2, 1),
        (-1, 1),
        (-1, 0),
    ],
    finite_distance: 8,
    p_adic_distance: 13,
    group_order: 6072,
};

const TERNARY_GOLAY: Example = Example {
    symbol: "θ",
    norm: 3,
    digits: "01122",
    generator: &[(1, 0), (0, 1), (-1, 0), (1, 0), (-1, 1), (-1, 0)],
    finite_distance: 6,
    p_adic_distance: 7,
    group_order: 660,
};

/// A row of Table 1.
#[derive(Clone, Copy)]
pub(super) struct TableRow {
    pub(super) number: usize,
    /// Seven digits, highest power first, and the extension symbol, for each generator.
    pub(super) generators: &'static str,
    /// k_0 and k_1.
    pub(super) code_type: [usize; 2],
    pub(super) chain: &'static str,
    pub(super) exponents: [u32; 3],
    /// d and d*; 0 where there is none.
    pub(super) distances: [u64; 2],
}

const fn row(
    number: usize,
    generators: &'static str,
    code_type: [usize; 2],
    chain: &'static str,
    exponents: [u32; 3],
    distances: [u64; 2],
) -> TableRow {
    TableRow { number, generators, code_type, chain, exponents, distances }
}

const TABLE_1: [TableRow; 18] = [
    row(1, "0000000(0)", [0, 0], "0", [2, 2, 2], [0, 0]),
    row(2, "2222222(2)", [0, 1], "2 f1 f2", [1, 2, 2], [14, 16]),
    row(3, "2220200(0)", [0, 3], "2 f0 f1", [2, 2, 1], [8, 8]),
    row(5, "2022000(2)", [0, 4], "2 f1", [1, 2, 1], [6, 8]),
    row(7, "2200000(0)", [0, 6], "2 f0", [2, 1, 1], [4, 4]),
    row(8, "2000000(2)", [0, 7], "2", [1, 1, 1], [2, 4]),
    row(9, "1000000(1)", [7, 0], "1", [0, 0, 0], [1, 2]),
    row(10, "1300000(0)", [6, 0], "f0", [2, 0, 0], [2, 2]),
    row(11, "1300000(0) 2000000(0)", [6, 1], "f0, 2", [1, 0, 0], [2, 2]),
    row(12, "1213000(1)", [4, 0], "f1", [0, 2, 0], [4, 6]),
    row(14, "1213000(1) 2000000(0)", [4, 3], "f1, 2", [0, 1, 0], [2, 4]),
    row(16, "1132100(0)", [3, 0], "f0 f1", [2, 2, 0], [6, 6]),
    row(18, "1132100(0) 2000000(0)", [3, 4], "f0 f1, 2", [1, 1, 0], [2, 4]),
    row(20, "1132100(0) 2200000(0)", [3, 3], "f0 f1, 2 f0", [2, 1, 0], [4, 4]),
    row(22, "1132100(0) 2022000(2)", [3, 1], "f0 f1, 2 f1", [1, 2, 0], [4, 6]),
    row(24, "1111111(1)", [1, 0], "f1 f2", [0, 2, 2], [7, 8]),
    row(25, "1111111(1) 2000000(0)", [1, 6], "f1 f2, 2", [0, 1, 1], [2, 4]),
    row(26, "1111111(1) 2022000(0)", [1, 3], "f1 f2, 2 f1", [0, 2, 1], [6, 8]),
];
