//! A random matrix in each format reads back, and a damaged one never loses a row in silence.

use itertools::Itertools;
use num_bigint::BigInt;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::base;
use crate::notation::read_matrix;

type SmallMatrix = Vec<Vec<u32>>;

/// Words that people put beside a row, and marks of every format.
const INSERTS: &str = " first row|lightest word |,label| // two|# |%|/*|\n|\n\n|;|,|&|[|]|(|)|{|}|<|>|\\\\|'|\"|=|G = |\
    > |...|-|0|7|x|é|\u{202e}|*|!|.T|\\end|Z(|Matrix(| mod |GF(|99999999999999999999";

fn joined(rows: &SmallMatrix, between_entries: &str, between_rows: &str) -> String {
    rows.iter().map(|row| row.iter().join(between_entries)).join(between_rows)
}

/// The row and the column of each entry that is not zero, from 1.
fn support(rows: &SmallMatrix) -> Vec<(usize, usize)> {
    let places = (1..=rows.len()).cartesian_product(1..=rows[0].len());
    places.filter(|&(i, j)| rows[i - 1][j - 1] != 0).collect()
}

fn alist(rows: &SmallMatrix) -> String {
    let ones = support(rows);
    let by_column = (1..=rows[0].len()).map(|j| ones.iter().filter(|one| one.1 == j).map(|one| one.0).collect_vec());
    let by_row = (1..=rows.len()).map(|i| ones.iter().filter(|one| one.0 == i).map(|one| one.1).collect_vec());
    let halves = [by_column.collect_vec(), by_row.collect_vec()];
    let sizes = halves.iter().map(Vec::len).join(" ");
    let largest = halves.iter().map(|lists| lists.iter().map(Vec::len).max().unwrap()).join(" ");
    let weights = halves.iter().map(|lists| lists.iter().map(Vec::len).join(" ")).join("\n");
    format!("{sizes}\n{largest}\n{weights}\n{}", halves.iter().flatten().map(|list| list.iter().join(" ")).join("\n"))
}

fn spellings(rows: &SmallMatrix, q: u32) -> Vec<String> {
    let (k, n) = (rows.len(), rows[0].len());
    let (lines, lists, flat) = (joined(rows, " ", "\n"), joined(rows, ", ", "],\n["), joined(rows, ",", ",\n"));
    let triples = support(rows).into_iter().map(|(i, j)| format!("{i} {j} {}", rows[i - 1][j - 1])).collect_vec();
    let by_columns = (0..n).flat_map(|j| rows.iter().map(move |row| row[j])).join("\n");
    let mut texts = vec![
        joined(rows, ",", "\r\n"),
        format!("[{}]", joined(rows, " ", "]\n[")),
        format!("[[{lists}]]"),
        format!("{k} {n} {q}\n{lines}"),
        format!("My code\n{lines}\nTime: 0.010"),
        format!("> G;\n[{}]", joined(rows, " ", "]\n[")),
        format!("G = [{lines}];"),
        format!("$G = \\begin{{pmatrix}} {} \\end{{pmatrix}}$", joined(rows, " & ", " \\\\\n")),
        format!("R := Integers({q});\nC := LinearCode<R, {n} |\n[{lists}]>;"),
        format!("G := RMatrixSpace(IntegerRing({q}), {k}, {n}) ! [{flat}];"),
        format!("G = matrix(Zmod({q}), {k}, [{flat}])"),
        format!("array([[{lists}]], dtype=uint8)"),
        format!("R, _ = residue_ring(ZZ, {q})\nG = matrix(R, [{}])", joined(rows, " ", ";\n")),
        format!("M := [[{lists}]] * One(Integers mod {q});;"),
        format!("%%MatrixMarket matrix coordinate integer general\n{k} {n} {}\n{}", triples.len(), triples.join("\n")),
        format!("%%MatrixMarket matrix array integer general\n{k} {n}\n{by_columns}"),
    ];
    if q <= 10 {
        texts.extend([joined(rows, "", "\n"), format!("{{{}}}", joined(rows, "", ", "))]);
    }
    if q == 2 {
        texts.push(alist(rows));
    }
    texts
}

/// A modulus and a matrix. With fewer than four columns, a size line could be a row.
fn matrices() -> impl Strategy<Value = (u32, SmallMatrix)> {
    let rows = |(q, n)| (Just(q), prop::collection::vec(prop::collection::vec(0..q, n), 1..5));
    (select(&[2u32, 3, 4, 9, 13, 256]), 4..9usize).prop_flat_map(rows)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn a_matrix_reads_back_from_every_format((q, rows) in matrices()) {
        let expected = rows.iter().map(|row| row.iter().copied().map(BigInt::from).collect_vec()).collect_vec();
        for text in spellings(&rows, q) {
            let reading = read_matrix(&text, &base(q)).map_err(|error| TestCaseError::fail(format!("{error}\n{text}")))?;
            prop_assert_eq!(&reading.value, &expected, "{}", text);
            prop_assert_eq!(reading.clone().transposed().transposed().value, reading.value);
        }
    }

    #[test]
    fn an_insertion_never_drops_a_row_in_silence(
        (q, rows) in matrices(),
        insert in select(INSERTS.split('|').collect_vec()),
        place in any::<Index>(),
    ) {
        for mut text in spellings(&rows, q) {
            text.insert_str(place.index(text.len() + 1), insert);
            match read_matrix(&text, &base(q)) {
                Ok(reading) => {
                    prop_assert!(reading.value.iter().map(Vec::len).all_equal(), "{}", text);
                    let is_whole = reading.value.concat().len() >= rows.concat().len();
                    prop_assert!(is_whole || !reading.notes.is_empty(), "{}", text);
                    prop_assert!(reading.summary().bytes().all(|c| c == b' ' || c.is_ascii_graphic()), "{}", text);
                }
                Err(error) => prop_assert!(text.is_char_boundary(error.offset())),
            }
        }
    }
}
