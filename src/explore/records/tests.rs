use std::fs;

use itertools::Itertools;
use num_bigint::BigUint;

use super::RecordMark::{Beats, Below, New, Ties};
use super::*;
use crate::algebra::Metric::{Euclidean, Hamming, Homogeneous, Lee};
use crate::algebra::{Base, CodeType, Metric, Zq};

fn base(q: u32) -> Base {
    Zq::from_modulus(&q.into()).unwrap().into()
}

/// The entries up to length 30, as `8: 1^4 = 6`.
fn entries(text: &str, q: u32, metric: Metric) -> Result<String, String> {
    let table = RecordTable::parse(text, &base(q), metric).map_err(|error| error.to_string())?;
    Ok((0..=30).flat_map(|n| table.entries(n).map(move |(code_type, d)| format!("{n}: {code_type} = {d}"))).join("; "))
}

fn notes(text: &str, q: u32, metric: Metric) -> Vec<String> {
    RecordTable::parse(text, &base(q), metric).unwrap().notes().to_vec()
}

#[test]
fn a_mark_is_given_only_where_the_bounds_prove_it() {
    let table = RecordTable::parse("n,k1,k2,d\n8,4,0,4\n", &base(4), Lee).unwrap();
    let mark = |n, rank, lower: u32, upper: u32| {
        table.compare(n, &CodeType::new([(0, rank)]), &lower.into(), &upper.into()).mark
    };
    let proved = [mark(8, 4, 5, 8), mark(8, 4, 4, 4), mark(8, 4, 1, 3), mark(8, 3, 1, 9), mark(7, 4, 4, 4)];
    assert_eq!(proved, [Beats, Ties, Below, New, New].map(Some));
    assert_eq!([mark(8, 4, 4, 6), mark(8, 4, 2, 4), mark(8, 4, 2, 6)], [None; 3]);
}

#[test]
fn a_table_is_read_however_it_was_saved() {
    for text in [
        "n,k1,k2,d\n7,3,1,4\n8,4,0,6\n",
        "\u{feff}sep=;\r\nBest known codes: n, k, d;;;\r\n\r\n\"N\";\"K1\";\"K2\";\"D\"\r\n7;3;1;4,0\r\n;;;\r\n8;4;0;6",
        "d\tsource\tk_2\tk_1\tLength\n4.0\t\"Ay, \"\"08\"\"\nthesis\"\t1\t3\t7\n6\t\t0\t4\t8\n",
        "| $n$ | k₁ | k₂ | $d_L$ |\n|---|--:|---|---|\n| 7 | 3 | 1 | 4 |\n| 8 | 4 | 0 | 6 |\n",
        "n,k0,k1,k,Minimum Lee weight,d_E,d\n7,3,1,7,4,4,3\n8,4,0,8,6,8,4\n",
        "# From a thesis: n, k, d\n# n,k1,k2,d\n7.0e+00,3,1,4\n#7,3,1,5\n8,4,0,6\n",
        "n,type,lower,upper\n7,4^3 2^1,4,6\n8,1^4,6,6\n8,1^4,5,8\n8,0,,\n",
        "n,k1,k2,d,type,remark\n7,3,1,4-6,cyclic,a, b\n# a, b\nn,k2,k1,d\n8,0,4,\"[6,8]\"\n8,0,4,>=2\n",
        "q,n,k1,k2,k3,d\n4,7,3,1,,4\n8,7,3,1,0,8\nZ4,8,4,0,0,6\n6,8,4,0,0,7\n",
        "{\"n\":7,\"k1\":3,\"k2\":1,\"d\":4}\n\n{\"length\":\"8\",\"type\":[[0,4]],\"d\":6.0}\n{\"length\":9,\"ty",
        "p,a,metric,length,n,type,lower,upper\n2,2,lee,7,7,1^3 2^1,4,4\n2,2,homogeneous,8,4,1^4,6,6\n\
         2,2,euclidean,8,4,1^4,8,8\n3,2,lee,8,4,1^4,9,9\n",
    ] {
        assert_eq!(entries(text, 4, Lee).as_deref(), Ok("7: 1^3 p^1 = 4; 8: 1^4 = 6"), "{text}");
    }
}

#[test]
fn a_survey_is_a_table_of_its_extended_length() {
    let csv = include_str!("../../../tests/data/survey-format-1.csv");
    for text in [csv, &csv[..csv.rfind(" extend").unwrap()]] {
        let found = entries(text, 4, Homogeneous).unwrap();
        assert!(found.contains("8: 1^4 = 6") && !found.contains("7: "), "{found}");
    }
    assert!(entries(include_str!("../../../tests/data/survey-format-1.jsonl"), 4, Lee).unwrap().contains("8: 1^7 = 2"));
    assert_eq!(
        entries(csv, 4, Euclidean).unwrap_err(),
        "the table has no Euclidean distances over Z/4, only Lee distances over Z/4"
    );
}

#[test]
fn what_is_ambiguous_or_of_other_codes_is_refused() {
    for (text, q, metric, cause) in [
        ("", 4, Lee, "is no table of distances"),
        ("7,3,1,4\n", 4, Lee, "is no table of distances"),
        ("title\nn,k1,k2,upper\n", 4, Lee, "line 2: no column gives the distance"),
        ("n,k1,k3,d\n", 8, Lee, "`k2` is missing"),
        ("n,N,k,d\n", 2, Lee, "2 columns are named `n`"),
        ("n,k1,d\n8,4,6\n", 4, Lee, "line 2: `k1`"),
        ("n,k,d_L\n8,4,6\n", 4, Lee, "a rank or the log of a size"),
        ("n,k1,k2,d\n8,4,0,6\n", 8, Lee, "only Lee distances over Z/4"),
        ("n,k1,k2,d_E\n8,4,0,8\n", 4, Lee, "only Euclidean distances"),
        ("n,k,d\n8,4,4\n", 9, Lee, "only Hamming distances over GF(3)"),
        ("q,n,k,d\n4,6,3,4\n", 2, Hamming, "only codes over other rings"),
        ("n,k,d\n6,3,4\n", 5, Lee, "most likely the Hamming distance"),
        ("n,k,d,lower\n8,4,4,3\n", 2, Hamming, "another distance"),
        ("n,k,d\n8,4,4\n9,4,4-Jun\n", 2, Hamming, "line 3: `d` is \"4-Jun\""),
        ("n,k,d\n8,4,6-4\n", 2, Hamming, "ends before it begins"),
        ("n,k,d\n8,4,4\n,5,2\n", 2, Hamming, "line 3: `n` is empty"),
        ("n,k,d\n#REF!,4,4\n", 2, Hamming, "line 2: `n` is \"#REF!\""),
        ("n;k;d\n1.024;11;512\n", 2, Hamming, "thousands"),
        ("n,k,d\n1,8,4,4\n", 2, Hamming, "more cells"),
        ("n,k,d,by\n8,4,4,\"Hamming\n9,4,4,\n", 2, Hamming, "quote is not closed"),
        ("{\"n\":8,\"k\":4,\"d\":4}\n{\"n\":9\n", 2, Hamming, "line 2: expected one JSON object"),
    ] {
        let refusal = entries(text, q, metric).unwrap_err();
        assert!(refusal.contains(cause), "{text}: {refusal}");
    }
}

#[test]
fn what_was_assumed_or_cannot_be_gets_a_note() {
    assert_eq!(notes("n,k1,k2,d\n8,4,0,6\n", 4, Lee), [""; 0]);
    assert_eq!(
        notes("n,k1,k2,d\n8,4,0,7\n3,4,0,1\n9,4,0,0\nSource: a thesis\n", 4, Lee),
        [
            "the table, line 5: this is no entry, and is passed over",
            "the table gives no Lee distance in 1 row",
            "the table, line 2: no linear code of length 8 and type 1^4 has Lee distance 7: the sphere-packing bound is 6",
            "the table, line 3: no linear code of length 3 and type 1^4 has Lee distance 1: that is more generators than \
             coordinates",
        ]
    );
    assert!(notes("n,k1,k2,d\n8,4,0,6\n", 4, Euclidean)[0].ends_with("is read as Euclidean distances over Z/4"));
    assert!(notes("Euclidean weights\nn,k1,k2,d\n8,4,0,4\n", 4, Lee)[0].contains("has \"Euclidean\" in its title"));
    assert_eq!(notes("n,k1,k2,d\n", 4, Lee), ["the table has no entries"]);
    let many = (1..=20).map(|n| format!("{n},1,99\n")).join("");
    assert_eq!(notes(&format!("n,k,d\n{many}"), 2, Hamming)[8..], ["the table has 20 such entries in all"]);
}

#[test]
fn each_table_serves_only_its_own_codes() {
    let folder = tempfile::tempdir().unwrap();
    let paths =
        ["n,k1,k2,d\n8,4,0,6\n", "n,k1,k2,d\n8,4,0,5\n", "n,k,d\n16,8,5\n"].iter().enumerate().map(|(i, text)| {
            let path = folder.path().join(i.to_string());
            fs::write(&path, text).unwrap();
            path
        });
    let loaded = LoadedTables::of_setting(&paths.collect_vec()).unwrap();
    let six = BigUint::from(6u32);
    let text =
        |q, metric, n, rank| loaded.select(&base(q), metric).compare(n, &CodeType::new([(0, rank)]), &six, &six).text();
    assert_eq!(text(4, Lee, 8, 4), "ties 6, Gray beats 5");
    assert_eq!(text(4, Homogeneous, 8, 3), "new, Gray new");
    assert_eq!(text(2, Lee, 16, 8), "beats 5");
    assert_eq!([text(4, Euclidean, 8, 4), text(9, Lee, 8, 4), text(3, Hamming, 16, 8)], [""; 3]);
}
