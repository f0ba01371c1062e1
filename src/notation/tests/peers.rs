//! Matrices in the forms that other systems print.

use num_bigint::BigInt;

use crate::algebra::Base;
use crate::notation::parse_matrix;

fn read(text: &str, p: u64, a: u32) -> Result<Vec<Vec<BigInt>>, String> {
    parse_matrix(text, &Base::finite(p, a).unwrap()).map_err(|error| error.to_string())
}

fn expected_rows() -> Vec<Vec<BigInt>> {
    [[1, 0, 3], [0, 2, 1]].map(|row| row.map(BigInt::from).to_vec()).to_vec()
}

#[test]
fn printed_matrices_read_alike() {
    for text in [
        "[3, 2, 2] Linear Code over IntegerRing(4)\nGenerator matrix:\n[1 0 3]\n[0 2 1]",
        "(3, 16, 2) Linear Code over IntegerRing(4)\nGenerator matrix:\n[1 0\n    3]\n[0 2\n    1]",
        "[1 0|3]\n[---+-]\n[0 2|1]",
        "[1 + O(2^5)   0 1 + 2 + O(2^5)]\n\n[  O(2^5) 2 + O(2^6)     1 + O(2^5)]",
        "matrix over Integers mod 4:\n[ [  1,  0\\\n,  3 ],\n  [  0,  2,  1 ] ]",
        "<2x3-matrix over (Integers mod 4):\n[[ 1, 0, ZmodnZObj( 3, 4 ) ]\n [ 0, 2, 1 ]\n]>",
        "1 & 0 &\n 3 \\\\\n0 & 2 & 1 \\\\",
        "matrix over Integers mod \n4:\n[ [ 1, 0, 3 ], [ 0, 2, 1 ] ]",
        "1, 0, 3;\n0, 2, 1;",
    ] {
        assert_eq!(read(text, 2, 2), Ok(expected_rows()), "{text}");
    }
    assert_eq!(read("[-1 + 2*3^2 + O(3^4)]", 3, 3), Ok(vec![vec![17.into()]]));
    assert_eq!(read("[ [ 1,\n 2 ] ]", 2, 2), read("Mat([1, 2])", 2, 2));
    assert_eq!(read("matrix(0,3)", 2, 2), read("0 0 0", 2, 2));
}

#[test]
fn doubtful_matrices_are_refused() {
    for (text, cause) in [
        ("1,0,\n0,1,\n", "last column empty"),
        ("1;0;\n0;1;", "last column empty"),
        ("\"1\",\"0\",\"\"\n\"0\",\"1\",\"\"", "last column empty"),
        ("ZmodnZ matrix:\n[ [ 1, 0 ] ]\nmodulo 65537", "written mod 65537"),
        ("[1 + O(2) 1]", "cut after 1"),
        ("[1 + O(3^5) 1]", "not a 2-adic"),
        ("[1 + 2 1]", "expected an entry"),
    ] {
        assert!(read(text, 2, 2).is_err_and(|error| error.contains(cause)), "{text}: {:?}", read(text, 2, 2));
    }
}

#[test]
fn a_modulus_that_gap_wraps_over_many_lines_is_no_row() {
    let text = "matrix over Integers mod \n10\\\n48\\\n57\\\n6:\n[ [ 1, 0, 3 ], [ 0, 2, 1 ] ]";
    assert_eq!(read(text, 2, 20), Ok(expected_rows()));
    assert!(read(text, 2, 21).is_err());
}
