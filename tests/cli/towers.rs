//! `lift`.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::User;

fn column(answer: &Value, key: &str) -> Value {
    answer["levels"].as_array().unwrap().iter().map(|level| level[key].clone()).collect()
}

#[test]
fn towers_match_other_programs() {
    let records = include_str!("../data/towers.jsonl").lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let towers = records.chunk_by(|record| (record["p"].as_u64().unwrap(), record["n"].clone()));
    for (((p, n), records), hamming) in towers.into_iter().zip_eq([5, 7, 13]) {
        let lee: Vec<Value> = records.map(|record| record["lee"].clone()).collect();
        let line = format!("lift -p {p} -n {n} --family qr --extend self-dual --to {} --time-limit 1e9", lee.len());
        let answer = User::new().json(&line);
        assert_eq!(column(&answer, "a"), Value::from_iter(1..=lee.len()));
        assert_eq!([column(&answer, "lower"), column(&answer, "upper")], [json!(lee), json!(lee)]);
        for (a, level) in (1..).zip(answer["levels"].as_array().unwrap()) {
            let weight = |x: &Value| x.as_u64().map(|x| x.min(p.pow(a) - x)).unwrap();
            assert_eq!(level["upper"], level["witness"].as_array().unwrap().iter().map(weight).sum::<u64>());
        }
        assert_eq!((&answer["p_adic"]["a"], &answer["p_adic"]["lower"]), (&json!("inf"), &json!(hamming)));
    }
}

#[test]
fn every_way_to_name_a_free_code_gives_its_hensel_lift() {
    let lift = |code| User::new().json(&format!("lift -n 7 --to 4 {code}"));
    let answer = lift("-p 2 --family hamming");
    assert_eq!(answer["levels"][3]["generator_polynomial"], json!([15, 5, 6, 1]));
    for code in ["-p 2 --gen f1", "-p 2 --ideal 0,inf,0", "-p 2 --lift X^3+X+1", "-q 4 --gen X^3+2X^2+X-1"] {
        assert_eq!(lift(code), answer, "{code}");
    }
}

#[test]
fn a_code_that_is_not_free_keeps_its_finite_exponents_and_gets_a_note() {
    let (user, line) = (User::new(), "lift -q 4 -n 7 --ideal 1,2,0 --to 3");
    assert_eq!(column(&user.json(line), "exponents"), json!([[1, 1, 0], [1, 2, 0], [1, 3, 0]]));
    assert!(String::from_utf8(user.run(line).stderr).unwrap().contains("--ideal inf,inf,0"));
}

#[test]
fn a_refused_extension_is_a_row_unless_it_is_refused_everywhere() {
    let user = User::new();
    user.write("rows.txt", "1 1 1 0 0 0 0\n1 0 0 1 1 0 0\n0 1 0 1 0 1 0\n0 0 1 1 0 0 1\n");
    let answer = user.json("lift -p 2 --matrix rows.txt --extend self-dual --to 2");
    assert_eq!(column(&answer, "lower"), json!([4, null]));
    assert!(answer["levels"][1]["refused"].as_str().unwrap().contains("self-dual"));
    user.refused("lift -p 2 -n 7 --gen f0 --extend self-dual", "self-dual");
    user.refused("lift -p 2 -n 7 --gen f1 --to 0", "--to");
}

#[test]
fn an_interval_at_a_finite_level_sets_the_status() {
    let output = User::new().run("lift -p 2 -n 199 --gen f1 --to 1 --time-limit 0 --json");
    assert_eq!(output.status.code(), Some(3));
    assert_eq!(column(&serde_json::from_slice(&output.stdout).unwrap(), "exact"), json!([false]));
}

#[test]
fn an_open_p_adic_row_does_not() {
    // Mod 2 this code is zero, so the only search is the p-adic one.
    let answer =
        User::new().json("lift -p 2 -n 255 --gen 2*f5*f7*f8*f12*f15*f19*f20*f23*f27*f30 --to 1 --time-limit 0");
    assert_eq!((&answer["levels"][0]["exact"], &answer["p_adic"]["exact"]), (&json!(true), &json!(false)));
}
