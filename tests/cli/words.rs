//! `words`, enumerators, and the rank and kernel of a Gray image.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::User;

const OCTACODE: &str = "-q 4 -n 7 --family hamming --extend self-dual";
const GOLAY: &str = "-q 4 -n 23 --family golay --extend zero-sum";

fn entries(list: &Value) -> &[Value] {
    list.as_array().unwrap()
}

fn symbol_sums(answer: &Value, weight: impl Fn(u64) -> u64) -> Vec<u64> {
    let sum = |word: &Value| entries(word).iter().map(|x| weight(x.as_u64().unwrap())).sum();
    entries(&answer["words"]).iter().map(sum).collect()
}

#[test]
fn the_octacode_has_its_words_and_the_nordstrom_robinson_code_as_their_images() {
    let user = User::new();
    let (plain, gray) = (user.json(&format!("words {OCTACODE}")), user.json(&format!("words {OCTACODE} --gray")));
    assert_eq!([&plain["count"], &plain["listed"], &plain["complete"]], [&json!(256), &json!(256), &json!(true)]);
    assert_eq!(plain["words"][1], user.json(&format!("code {OCTACODE}"))["matrix"][0]);
    let weights = symbol_sums(&plain, |x| x.min(4 - x));
    assert_eq!(weights, symbol_sums(&gray, |x| x));
    assert!(weights.into_iter().sorted().dedup_with_count().eq([(1, 0), (112, 6), (30, 8), (112, 10), (1, 16)]));
    let text = user.text(&format!("words {OCTACODE} --limit 2"));
    assert!(
        text.ends_with("Lee  word\n  0  0 0 0 0 0 0 0 0\n  6  3 1 2 1 0 0 0 1\n\nOnly the first 2: there are more.\n"),
        "{text}"
    );
}

#[test]
fn light_words_come_by_weight_and_a_cut_list_is_never_counted_as_the_whole() {
    let user = User::new();
    let light = user.json(&format!("words {GOLAY} --max-weight 14"));
    assert!(entries(&light["words"]).iter().map(Value::to_string).all_unique());
    let weights = symbol_sums(&light, |x| x.min(4 - x));
    assert!(weights.into_iter().dedup_with_count().eq([(1, 0), (12144, 12), (61824, 14)]));
    for (flags, count, listed) in [
        ("", 1 << 24, 100),
        ("--limit 0", 1 << 24, 0),
        ("--max-weight 12 --limit 5", 12145, 5),
        ("--max-weight 11 --limit 1", 1, 1),
    ] {
        let answer = user.json(&format!("words {GOLAY} {flags}"));
        assert_eq!((&answer["count"], entries(&answer["words"]).len()), (&json!(count), listed), "{flags}");
        assert_eq!(answer["complete"], count == listed);
    }
    for (flags, count) in [("", json!(1 << 24)), ("--max-weight 16", Value::Null)] {
        let stopped = user.run(&format!("words {GOLAY} {flags} --limit all --time-limit 0 --json"));
        let answer: Value = serde_json::from_slice(&stopped.stdout).unwrap();
        assert_eq!((stopped.status.code(), &answer["count"], &answer["complete"]), (Some(3), &count, &json!(false)));
    }
}

#[test]
fn enumerators_ranks_and_kernels_match_the_reference() {
    let user = User::new();
    for line in include_str!("../data/enumerators.jsonl").lines() {
        let line: Value = serde_json::from_str(line).unwrap();
        user.write("rows.txt", &line["rows"].to_string());
        let code = format!("-p {} -a {} --matrix rows.txt", line["p"], line["a"]);
        for kind in ["symmetrized", "complete"] {
            let answer = user.json(&format!("weights {code} --enumerator {kind} --macwilliams"));
            assert!(entries(&answer["terms"]).iter().rev().eq(entries(&line[kind])), "{code} {kind}");
            assert_eq!(answer["dual_terms"], user.json(&format!("weights {code} --dual --enumerator {kind}"))["terms"]);
        }
        let image = &user.json(&format!("code {code}"))["gray_image"];
        assert_eq!([&image["rank"], &image["kernel"]], [&line["gray_rank"], &line["gray_kernel"]]);
    }
}

#[test]
fn the_classical_codes_of_length_32_know_their_family_rank_and_kernel() {
    let user = User::new();
    for (family, rank, kernel) in
        [("kerdock", 22, 7), ("preparata", 58, 27), ("goethals", 53, 27), ("delsarte-goethals:1", 22, 12)]
    {
        let code = user.json(&format!("code -q 4 -n 31 --family {family} --extend zero-sum"));
        assert!(entries(&code["families"]).contains(&json!(family)));
        assert_eq!([&code["gray_image"]["rank"], &code["gray_image"]["kernel"]], [rank, kernel], "{family}");
    }
}

#[test]
fn an_enumerator_is_printed_as_a_polynomial_with_its_transform() {
    let user = User::new();
    let text = user.text(&format!("weights {OCTACODE} --enumerator symmetrized"));
    assert!(text.contains("x₀⁸ + 14 x₀⁴ x₂⁴ + 112 x₀³ x₁⁴ x₂ + 112 x₀ x₁⁴ x₂³ + 16 x₁⁸ + x₂⁸\n"), "{text}");
    assert!(text.contains("x₀ for 0, x₁ for ±1, x₂ for 2") && text.ends_with("The same polynomial.\n"));
    let text = user.text("weights -q 2 -n 3 --ideal 0,1 --enumerator complete --ascii");
    assert!(text.contains("\nx0^3 + x1^3\n") && text.ends_with("\nx0^3 + 3*x0*x1^2\n"), "{text}");
    assert!(user.json("weights -q 4 -n 127 --family kerdock --enumerator complete")["dual_terms"].is_null());
}

#[test]
fn what_cannot_be_listed_is_refused_with_its_cause() {
    let user = User::new();
    for (line, cause) in [
        ("words -p 2 -a inf -n 7 --family hamming", "choose a finite a"),
        ("words -q 2^64 -n 7 --family hamming --gray", "7 x 2^63 symbols"),
        ("words -q 4 -n 7 --family hamming --limit -1", "a whole number, or all"),
        ("weights -p 2 -a inf -n 7 --family hamming --enumerator complete", "choose a finite a"),
        ("weights -q 2^64 -n 7 --family hamming --enumerator complete", "the limit for q"),
        ("weights -q 4 -n 47 --family qr --enumerator complete", "2^48 words, too many to list"),
        ("weights -q 8 -n 63 --family hamming --enumerator complete", "its dual can be listed, but"),
        ("weights -q 4 -n 7 --family hamming --enumerator complete --max-weight 3", "cannot be used with"),
    ] {
        user.refused(line, cause);
    }
}
