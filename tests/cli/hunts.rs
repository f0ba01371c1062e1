//! `hunt`: its lines, its file, and the merge of its shards.

use std::fs;
use std::process::Stdio;
use std::time::Duration;

use itertools::Itertools;
use serde_json::{Value, json};

use crate::User;

/// Far too large to exhaust.
const LARGE: &str = "hunt -q 4 -n 9 --index 4";
/// That of the stored examples.
const SMALL: &str = "hunt -q 4 -n 3 --index 2";

fn lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn distances(text: &str) -> Vec<[Value; 2]> {
    lines(text).iter().map(|line| ["type", "lower"].map(|key| line[key].clone())).collect()
}

fn read(user: &User, name: &str) -> String {
    fs::read_to_string(user.path(name)).unwrap()
}

fn assert_no_worse(later: &str, earlier: &str) {
    for [code_type, distance] in distances(earlier) {
        let [_, kept] = distances(later).into_iter().find(|line| line[0] == code_type).unwrap();
        assert!(kept.as_u64() >= distance.as_u64());
    }
}

#[test]
fn each_line_opens_as_its_code() {
    let user = User::new();
    for line in lines(&user.text("hunt -q 4 --length 6 --json")) {
        let (ring, blocks) = (format!("n = {}\ntwist = {}", line["n"], line["twist"]), &line["blocks"]);
        user.write("find.toml", &format!("format = 2\n[ring]\np = 2\na = 2\n{ring}\n[code]\nblocks = {blocks}\n"));
        let flags = format!("-q 4 -n {} --twist {} --blocks {blocks}", line["n"], line["twist"]);
        assert_eq!(user.json(&format!("code {flags}"))["type"], line["type"]);
        assert_eq!(user.json("distance --session find.toml")["lower"], line["upper"]);
        assert_eq!(line["exhausted"], true);
    }
}

#[test]
fn one_block_is_a_survey() {
    let user = User::new();
    let surveyed = lines(&user.text("survey -q 4 -n 15 --best --json")).into_iter().filter(|line| line["best"] == true);
    let key = |line: Value| format!("{} {}", line["type"], line["lower"]);
    let hunted = lines(&user.text("hunt -q 4 -n 15 --index 1 --json")).into_iter().map(key).sorted().collect_vec();
    assert_eq!(hunted, surveyed.map(key).sorted().dedup().collect_vec());
}

#[test]
fn the_short_list_has_the_finds_that_none_beats() {
    let user = User::new();
    let listed = user.text(&format!("{SMALL} --short-list --json --out all.jsonl"));
    let sizes = lines(&listed).iter().map(|line| json!([line["log_size"], line["lower"]])).collect_vec();
    assert_eq!(json!(sizes), json!([[1, 12], [2, 8], [4, 6], [6, 4]]));
    assert_eq!(lines(&read(&user, "all.jsonl")).len(), 8);
    assert_eq!(user.text("merge all.jsonl --short-list --json"), listed);
}

#[test]
fn a_find_is_marked_against_tables_and_bounds() {
    let user = User::new();
    user.write("z4.csv", "n,k1,k2,d\n8,4,0,5\n");
    user.write("binary.csv", "n,k,d\n16,8,6\n");
    let octacode = "hunt -q 4 -n 4 --negacyclic --index 2 --rank 4 --table z4.csv --table binary.csv";
    let line = user.json(octacode);
    let values = ["lower", "record", "table_distance", "gray_record", "gray_length", "optimal"].map(|key| &line[key]);
    assert_eq!(json!(values), json!([6, "beats", 5, "ties", 16, "sphere-packing"]));
    let table = user.text(&format!("{octacode} --ascii"));
    assert!(table.contains("(16, 2^8, 6)") && table.contains("the space is exhausted"), "{table}");

    for name in ["own.jsonl", "own.csv"] {
        user.text(&format!("{SMALL} --out {name}"));
        let again = lines(&user.text(&format!("{SMALL} --table {name} --json")));
        assert!(again.iter().all(|line| line["record"] == "ties"));
    }
}

#[test]
fn a_killed_hunt_keeps_its_finds_and_goes_on() {
    let user = User::new();
    let mut child = user.command(&format!("{LARGE} --threads 1 --out h.jsonl")).stdout(Stdio::null()).spawn().unwrap();
    while fs::read_to_string(user.path("h.jsonl")).map_or(0, |text| text.lines().count()) < 5 {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(Duration::from_millis(10));
    }
    user.refused(&format!("{LARGE} --candidates 1 --out h.jsonl"), "another run");
    child.kill().unwrap();
    child.wait().unwrap();
    let kept = read(&user, "h.jsonl");
    let limit = lines(&kept)[0]["candidates"].as_u64().unwrap() + 500;
    user.write("h.jsonl", &format!("{kept}{}", &kept[..40]));
    let printed = user.text(&format!("{LARGE} --candidates {limit} --out h.jsonl --json"));
    assert_eq!(printed, read(&user, "h.jsonl"));
    assert_eq!(lines(&printed)[0]["candidates"], limit);
    assert_no_worse(&printed, &kept);
}

#[test]
fn a_file_that_is_not_this_hunts_own_is_left_alone() {
    let user = User::new();
    let own = include_str!("../data/hunt-format-1.jsonl");
    let changed = |from: &str, to: &str| own.replacen(from, to, 1);
    for (text, cause) in [
        ("my notes\n".to_owned(), "not from a hunt"),
        (own.replace("metric=lee", "metric=homogeneous"), "another hunt"),
        (own.replace("hunt/1", "hunt/2"), "upgrade"),
        (format!("# the best so far\n{own}"), "comments"),
        (changed("\"n\":", "\"mine\":1,\"n\":"), "columns"),
        (changed("\"witness\":[2,2", "\"witness\":[2,0"), "witness"),
        (changed("\"upper\":12", "\"upper\":14"), "weight 12, not 14"),
        (changed("[[1,1]]", "[[1,2]]"), "`type`"),
        (changed("[[2,2,2],", "[[2,2,6],"), "`blocks`"),
        (include_str!("../data/hunt-format-1.csv").to_owned(), "in csv"),
    ] {
        user.write("h.jsonl", &text);
        user.refused(&format!("{SMALL} --out h.jsonl"), cause);
        assert_eq!(read(&user, "h.jsonl"), text);
    }
}

#[test]
fn stored_hunts_open_whole() {
    let (user, json) = (User::new(), include_str!("../data/hunt-format-1.jsonl"));
    let csv = include_str!("../data/hunt-format-1.csv");
    let saved_again = format!("\u{feff}{}", csv.replace("true", "TRUE").replace('\n', "\r\n"));
    for (name, text) in [("h.jsonl", json), ("h.csv", csv), ("sheet.csv", &saved_again)] {
        user.write(name, text);
        assert_eq!(user.text(&format!("merge {name} --json")), json);
        user.text(&format!("{SMALL} --candidates 0 --out {name}"));
        assert_eq!(distances(&user.text(&format!("merge {name} --json"))), distances(json));
    }
}

#[test]
fn shards_share_the_candidates_and_merge_to_the_best() {
    let user = User::new();
    let shard = |i: u32| user.text(&format!("{LARGE} --seed 1 --candidates 3001 --shard {i}/3 --out {i}.jsonl --json"));
    let parts = [1, 2, 3].map(shard);
    assert_ne!(parts[1].replace("shard=2", "shard=3"), parts[2]);
    let merged = user.text("merge 1.jsonl 2.jsonl 3.jsonl");
    parts.iter().for_each(|part| assert_no_worse(&merged, part));
    assert_eq!(lines(&merged)[0]["candidates"], 3001);
    user.refused("merge 1.jsonl 3.jsonl", "shard 2/3 is missing");
    user.write("empty.jsonl", "");
    let output = user.run("merge 1.jsonl empty.jsonl 3.jsonl");
    assert!(output.status.success() && String::from_utf8(output.stderr).unwrap().contains("shard 2 is taken to be"));
    user.text(&format!("{SMALL} --out other.jsonl"));
    user.refused("merge 1.jsonl 2.jsonl 3.jsonl other.jsonl", "other.jsonl is from another job");
    user.write("3.jsonl", &parts[2][..parts[2].len() - 9]);
    user.refused("merge 1.jsonl 2.jsonl 3.jsonl", "3.jsonl is unfinished");
}

#[test]
fn a_hunt_that_has_no_code_is_refused() {
    let user = User::new();
    for (flags, cause) in [
        ("-q 4 -n 7", "--index"),
        ("-q 4 -n 7 --length 14", "cannot be used with"),
        ("-q 4 -n 7 --index 0", "--index"),
        ("-p 2 -a inf -n 7 --index 2", "finite a"),
        ("-q 4 -n 7 --index 2 --rank 8", "at most 7"),
        ("-q 4 -n 7 --index 2 --rank 2", "no code with one generator"),
        ("-q 4 --length 8 --twist 2", "not a unit"),
        ("-q 4 -n 9999 --index 9999", "too long"),
    ] {
        user.refused(&format!("hunt {flags}"), cause);
    }
}
