//! `--table`, the short list, and the code that holds up a survey.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

use itertools::{Itertools, iproduct};
use serde_json::{Value, json};

use crate::User;

const OCTACODE: &str = "distance -q 4 -n 7 --gen f1 --extend self-dual";
const SURVEY: &str = "survey -q 4 -n 7 --extend zero-sum";

fn user() -> User {
    let user = User::new();
    user.write("z4.csv", "n,k1,k2,d\n8,4,0,6\n8,3,0,4\n8,6,0,3\n");
    user.write("other.csv", "n,k1,k2,d\n8,4,0,5\n");
    user.write("binary.csv", "n,k,d\n16,8,5\n");
    user
}

fn lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn marks(line: &Value) -> Value {
    ["record", "table_distance", "gray_record", "gray_table_distance"].map(|key| line[key].clone()).into()
}

#[test]
fn a_distance_is_compared_with_each_table_that_speaks_of_it() {
    let user = user();
    let both = format!("{OCTACODE} --table z4.csv --table binary.csv --table other.csv");
    assert_eq!(marks(&user.json(&both)), json!(["ties", 6, "beats", 5]));
    let text = user.text(&both);
    assert!(
        text.ends_with("ties the table's 6\nGray image    (16, 2⁸, 6)\nGray record   beats the binary table's 5\n")
    );
    let plain = user.json(OCTACODE);
    assert_eq!(
        (marks(&plain), &plain["gray_image"]),
        (json!([null, null, null, null]), &json!({"length": 16, "log_size": 8}))
    );
    assert_eq!(user.json(&format!("{OCTACODE} --metric euclidean"))["gray_image"], Value::Null);
    user.refused(&format!("{OCTACODE} --metric euclidean --table binary.csv"), "has no Euclidean distances over Z/4");
    user.refused(&format!("{OCTACODE} --table missing.csv"), "cannot read missing.csv");
}

#[test]
fn the_setting_serves_only_the_codes_that_its_tables_are_for() {
    let user = user();
    user.write("hensel/config.toml", "tables = ['../z4.csv']");
    assert_eq!(user.json(OCTACODE)["record"], "ties");
    assert_eq!(user.json(&format!("{OCTACODE} --table other.csv"))["record"], "beats");
    for other in
        [&format!("{OCTACODE} --metric euclidean"), &format!("{OCTACODE} --no-table"), "distance -q 9 -n 8 --gen f1"]
    {
        assert_eq!(user.json(other)["record"], Value::Null, "{other}");
    }
    user.write("hensel/config.toml", "tables = 'gone.csv'");
    user.refused(OCTACODE, "--no-table leaves it out");
}

#[test]
fn a_survey_ties_its_own_best_codes() {
    let user = user();
    for name in ["own.csv", "own.jsonl"] {
        user.text(&format!("{SURVEY} --out {name} --table z4.csv"));
        for line in lines(&user.text(&format!("{SURVEY} --json --best --table {name}"))) {
            let expected = if line["best"] == true { "ties" } else { "below" };
            assert_eq!(line["record"], json!((!line["lower"].is_null()).then_some(expected)), "{line}");
        }
    }
}

#[test]
fn a_file_goes_on_under_other_tables_and_ends_as_after_one_run() {
    let user = user();
    let flags = ["", "--table z4.csv --table binary.csv", "--table other.csv --best"];
    for format in ["jsonl", "csv", "table", "latex"] {
        let survey = format!("{SURVEY} --ascii --format {format}");
        let whole = flags.map(|flags| user.text(&format!("{survey} {flags}")));
        assert!(whole[1].contains("ties") && whole[2].contains("beats"), "{format}");
        for (before, (flags, after), share) in iproduct!(&whole, flags.iter().zip(&whole), [3, 4]) {
            user.write("file", &before[..before.len() * share / 4]);
            let output = user.run(&format!("{survey} {flags} --out file"));
            assert!(String::from_utf8_lossy(&output.stderr).contains("keeping the"), "{output:?}");
            assert_eq!(fs::read_to_string(user.path("file")).unwrap(), *after, "{format} {flags}");
        }
    }
}

#[test]
fn a_merge_marks_and_lists_as_one_run_does() {
    let user = user();
    user.text(&format!("{SURVEY} --shard 1/2 --out a.csv --table other.csv"));
    user.text(&format!("{SURVEY} --shard 2/2 --out b.jsonl"));
    for flags in ["--json", "--format csv --table z4.csv", "--short-list --table z4.csv"] {
        assert_eq!(user.text(&format!("merge a.csv b.jsonl {flags}")), user.text(&format!("{SURVEY} {flags}")));
    }
    user.refused(&format!("{SURVEY} --shard 1/2 --short-list"), "give --short-list to hensel merge");
    for shard in 1..=2 {
        user.write(&format!("{shard}.json"), &user.text(&format!("{OCTACODE} --json --shard {shard}/2")));
    }
    assert_eq!(user.json("merge 1.json 2.json --table other.csv")["record"], "beats");
}

#[test]
fn the_short_list_has_the_codes_that_no_other_beats() {
    let user = User::new();
    let listed = lines(&user.text("survey -q 4 -n 15 --json --short-list --out all"));
    let all = lines(&fs::read_to_string(user.path("all")).unwrap());
    let point = |line: &Value| Some((line["log_size"].as_u64()?, line["lower"].as_u64()?));
    let is_unbeaten =
        |(size, d)| !all.iter().filter_map(point).any(|other| other.0 >= size && other.1 >= d && other != (size, d));
    let expected = all.iter().filter(|line| point(line).is_some_and(is_unbeaten));
    assert_eq!(all.len(), 243);
    assert_eq!(listed, expected.sorted_by_key(|line| std::cmp::Reverse(point(line))).cloned().collect_vec());
    let hurried = user.run("survey -q 4 -n 47 --time-limit 0 --short-list");
    assert!(String::from_utf8_lossy(&hurried.stderr).contains("may belong on it too"), "{hurried:?}");
}

#[test]
fn a_survey_names_the_code_that_holds_it_up_and_the_way_past_it_works() {
    let user = User::new();
    // The binary quadratic residue code of length 263, whose distance is out of reach.
    let survey = "survey -q 2 -n 263 --threads 1 --out qr.csv";
    let mut child = user.command(survey).stderr(Stdio::piped()).spawn().unwrap();
    let note = BufReader::new(child.stderr.take().unwrap()).lines().next().unwrap().unwrap();
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(note.contains("the ideal 0,0,1, of type 1¹³², is holding up"), "{note}");
    assert!(note.contains("the same --out, which keeps its lines, and --time-limit"), "{note}");
    let output = user.run(&format!("{survey} --time-limit 0.05"));
    assert!(output.status.code() == Some(3) && String::from_utf8_lossy(&output.stderr).contains("keeping the 1 line"));
    assert_eq!(fs::read_to_string(user.path("qr.csv")).unwrap().lines().count(), 9);
}
