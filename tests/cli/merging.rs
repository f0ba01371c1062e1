//! `--shard` and `merge`.

use std::fs;

use itertools::Itertools;
use serde_json::Value;

use crate::User;

/// Runs the shards of `line` into the files 1, 2, ..., and gives their names.
fn shards(user: &User, line: &str, count: u32) -> String {
    (1..=count).for_each(|i| user.write(&i.to_string(), &user.text(&format!("{line} --shard {i}/{count}"))));
    (1..=count).rev().join(" ")
}

#[test]
fn merged_shards_are_what_one_run_gives() {
    let user = User::new();
    for (job, count, stored) in [
        ("-q 4 -n 15", 4, "jsonl"),
        ("-q 9 -n 8 --metric euclidean --extend zero-sum --up-to-equivalence --filter size>=3^9", 3, "csv"),
        ("-p 2 -a inf -n 7 --depth 2", 2, "csv"),
        // Most of these shards have no ideal.
        ("-q 4 -n 7 --self-dual", 9, "jsonl"),
        ("-q 4 -n 7 --extend self-dual", 9, "csv"),
    ] {
        let files = shards(&user, &format!("survey {job} --format {stored}"), count);
        assert_eq!(user.text(&format!("merge {files}")), user.text(&format!("survey {job} --format {stored}")));
        for flags in ["--format table", "--format latex --best", "--format csv --best", "--json --best"] {
            assert_eq!(user.text(&format!("merge {files} {flags}")), user.text(&format!("survey {job} {flags}")));
        }
    }
}

#[test]
fn faults_among_the_parts_of_a_survey_are_named() {
    let user = User::new();
    shards(&user, "survey -q 4 -n 15", 3);
    user.write("other", &user.text("survey -q 4 -n 15 --metric hamming --shard 2/3"));
    let message = user.refused("merge other 1 3 1", "shard 2/3 is missing");
    assert!(message.contains("shard 1/3 is repeated") && message.contains("other is from another job"), "{message}");
    let whole = fs::read_to_string(user.path("2")).unwrap();
    let last = whole.lines().last().unwrap();
    for (text, cause) in [
        (whole[..whole.len() - 9].to_owned(), "2 is unfinished"),
        (whole.replace(last, ""), "2 is unfinished"),
        (whole[..20].to_owned(), "2 is unfinished"),
        (String::new(), "shard 2/3 is missing"),
        (whole.lines().skip(1).join("\n"), "damaged at line 1"),
        (format!("{whole}{last}\n"), "this line is repeated"),
        (whole.replacen("\"lower\":", "\"lower\":9", 1), "cannot hold"),
        (whole.replace("survey/1", "survey/3"), "survey format 3"),
        ("notes".to_owned(), "2 is not a part"),
    ] {
        user.write("2", &text);
        user.refused("merge 1 2 3 --out all.csv", cause);
        assert!(!user.path("all.csv").exists());
    }
    user.write("2", &whole);
    user.refused("merge 1 2 3 --out other", "exists already");
    for _ in 0..2 {
        user.text("merge 1 2 3 --out all.csv");
        assert_eq!(fs::read_to_string(user.path("all.csv")).unwrap(), user.text("survey -q 4 -n 15 --format csv"));
    }
}

#[test]
fn format_1_is_still_written_and_read() {
    let (user, job) = (User::new(), "survey -q 4 -n 7 --extend zero-sum");
    let parts = [include_str!("../data/survey-format-1.jsonl"), include_str!("../data/survey-format-1.csv")];
    assert_eq!(
        [user.text(&format!("{job} --shard 1/2")), user.text(&format!("{job} --shard 2/2 --format csv"))],
        parts
    );
    user.write("1", parts[0]);
    let utf16 =
        "\u{feff}".encode_utf16().chain(parts[1].replace('\n', "\r\n").replace(',', ";").encode_utf16().collect_vec());
    fs::write(user.path("2"), utf16.flat_map(u16::to_le_bytes).collect_vec()).unwrap();
    assert_eq!(user.text("merge 1 2"), user.text(&format!("{job} --json")));
    user.write("1", include_str!("../data/search-part-format-1.json"));
    user.write("2", include_str!("../data/search-part-format-1.toml"));
    assert_eq!(user.json("merge 1 2")["lower"], 16);
}

#[test]
fn a_part_is_read_as_spreadsheets_save_it_or_refused_with_its_cause() {
    let user = User::new();
    let whole = user.text("survey -q 4 -n 7 --format csv");
    let each_line = |change: &dyn Fn(&str) -> String| whole.lines().map(change).join("\n");
    for text in [
        format!("sep=,\n{whole}"),
        format!("sep=|\r\n{}", whole.replace(',', "|")),
        format!("Length 7,,\n,,,\n{whole}# The end.\n,,,\n"),
        format!("{whole}\0\0\0"),
        format!("```csv\n{whole}```\n"),
        whole.replace(",2,2,true", ",2.0,2.00,TRUE").replace(",,,true", ",NA,NaN,true"),
        whole.replace(',', ";").replace(";2;2;true", ";2,0;2,0;true"),
        each_line(&|line| format!(",\"a, \"\"b\"\"\",{line},,")),
        whole.replace("lee\n", "lee,\"a note\nof two lines\"\n"),
    ] {
        user.write("part", &text);
        assert_eq!(user.text("merge part"), whole, "{text}");
    }
    for (from, to, cause) in [
        (",2,2,true", ",2.5,2,true", "line 4: `lower` is \"2.5\": expected a whole number"),
        (",2,2,true", ",2,2.000,true", "line 4: `upper` is \"2.000\": the mark may stand before thousands"),
        (",2,2,true", ",2,1.2E+11,true", "line 4: `upper` is \"1.2E+11\": this may have been rounded"),
        (
            "false,2,2,2,true",
            "FALSE,2,2,12345678901234500,FALSE",
            "line 4: `upper` is \"12345678901234500\": a spreadsheet may have rounded",
        ),
        (",2,2,true", ",,2,true", "line 4: `lower` is empty"),
        (",1,1,true", ",,,true", "line 3: `lower` and `upper` are empty"),
        ("survey/1 p=2 a=2 n=7 metric=lee", "", "line 3: `job` is empty"),
        ("[0 0 1]", "1-Jan", "line 4: `exponents` is \"1-Jan\""),
        (",job", ",task", "line 2: the column `job` is missing"),
        (",exact", ",Lower", "line 2: 2 columns are named `lower`"),
    ] {
        user.write("part", &format!("sep=,\n{}", whole.replace(from, to)));
        user.refused("merge part", cause);
    }
}

#[test]
fn a_remark_is_not_taken_for_a_header_or_a_row() {
    let user = User::new();
    user.text("distance -q 4 -n 7 --gen f1 --shard 1/1 --checkpoint search");
    user.text("survey -q 4 -n 7 --format csv --out survey");
    for (file, remark) in [
        ("search", "# Keys: metric, lower, upper, witness"),
        ("search", "description = 'bounds, lower, upper, all proved'"),
        ("survey", "# Columns: exponents, lower, upper"),
        ("survey", "[draft] survey/1 p=2 a=2 n=7"),
    ] {
        user.write("part", &format!("{remark}\n{}", fs::read_to_string(user.path(file)).unwrap()));
        assert_eq!(user.text("merge part"), user.text(&format!("merge {file}")));
    }
}

#[test]
fn bounds_that_a_spreadsheet_rounded_are_refused_in_any_language() {
    let user = User::new();
    let whole = user.text("survey -p 2 -a 50 -n 1 --metric euclidean --format csv");
    let rounded = whole.replace("1125899906842624", "1125899906842620");
    for (yes, no) in [("TRUE", "FALSE"), ("WAHR", "FALSCH"), ("1", "0")] {
        user.write("part", &rounded.replace("true", yes).replace("false", no));
        user.refused("merge part", "may have rounded this");
    }
}

#[test]
fn a_shard_that_was_stopped_during_its_set_up_is_unfinished() {
    let user = User::new();
    let stopped = user.run("distance -p 2^61-1 -a 1 -n 131071 --gen f1 --time-limit 0 --shard 1/1 --json");
    user.write("part", &String::from_utf8(stopped.stdout).unwrap());
    user.refused("merge part", "part is unfinished");
}

#[test]
fn a_part_ends_where_nul_bytes_begin() {
    let (user, nuls) = (User::new(), "\0".repeat(5000));
    for line in ["survey -q 4 -n 7 --json", "distance -q 4 -n 7 --gen f1 --json"] {
        let part = user.text(&format!("{line} --shard 1/1"));
        user.write("part", &part);
        let merged = user.text("merge part");
        user.write("part", &format!("{part}{nuls}"));
        assert_eq!(user.text("merge part"), merged);
        user.write("part", &format!("{}{nuls}", &part[..part.len() - 30]));
        user.refused("merge part", "part is unfinished");
        user.write("part", &format!("{}{nuls}{}", &part[..30], &part[60..]));
        user.refused("merge part", "line 1 has NUL bytes");
    }
    let whole = user.text("survey -q 4 -n 7 --json");
    user.write("part", &whole);
    user.write("all", &format!("{}{nuls}", &whole[..300]));
    user.text("merge part --out all");
    assert_eq!(fs::read_to_string(user.path("all")).unwrap(), whole);
}

/// Long enough that its shards share out a sweep.
const SEARCH: &str = "distance -q 4 -n 47 --gen f1";

#[test]
fn the_shards_of_a_search_give_bounds_and_their_merge_the_distance() {
    let user = User::new();
    let files = shards(&user, &format!("{SEARCH} --json"), 3);
    let (whole, merged) = (user.json(SEARCH), user.json(&format!("merge {files}")));
    assert!(["lower", "upper", "exact", "length"].iter().all(|&key| merged[key] == whole[key]), "{merged}");
    for _ in 0..2 {
        let text = user.text(&format!("{SEARCH} --shard 2/3 --checkpoint 2.toml"));
        assert!(text.contains("2/3, complete") && text.contains(" ≤ d ≤ ") && !text.contains("d ="), "{text}");
    }
    assert_eq!(user.json("merge 1 2.toml 3"), merged);
    user.refused(&format!("{SEARCH} --checkpoint 2.toml"), "for shard 2/3");
    user.refused("merge 1 3", "shard 2/3 is missing");
    user.refused("merge 1 2 2.toml 3", "shard 2/3 is repeated");
    user.write("other", &user.text(&format!("{SEARCH} --json --metric hamming --shard 2/3")));
    user.refused("merge 1 other 3", "other is from another job");

    let part: Value = serde_json::from_str(&fs::read_to_string(user.path("2")).unwrap()).unwrap();
    let change = |pointer: &str, value: Value| {
        let mut part = part.clone();
        *part.pointer_mut(pointer).unwrap() = value;
        user.write("2", &part.to_string());
    };
    for (pointer, value, cause) in [
        ("/witness/0", (part["witness"][0].as_u64().unwrap() + 1).into(), "not a nonzero word"),
        ("/part/plan", "0".into(), "another plan"),
        ("/part/plan", Value::Null, "another plan"),
        ("/part/format", 4.into(), "part format 4"),
    ] {
        change(pointer, value);
        user.refused("merge 1 2 3", cause);
    }
    change("/part/complete", false.into());
    let output = user.run("merge 1 2 3");
    assert!(output.status.code() == Some(3) && String::from_utf8(output.stderr).unwrap().contains("2 is unfinished"));
    assert_eq!(serde_json::from_slice::<Value>(&output.stdout).unwrap()["exact"], false);
}

#[test]
fn every_kind_of_code_can_be_split() {
    let user = User::new();
    user.write("rows.txt", "1 2 3 4 5\n0 -3 6 1 7\n");
    for code in [
        "-q 9 --matrix rows.txt",
        "-p 3 -a inf --matrix rows.txt",
        "-p 3 -a inf -n 11 --gen f1 --extend self-dual",
        "-q 4 -n 7 --gen 0",
    ] {
        let files = shards(&user, &format!("distance {code} --json"), 2);
        let (merged, whole) = (user.json(&format!("merge {files}")), user.json(&format!("distance {code}")));
        assert_eq!([&merged["lower"], &merged["upper"]], [&whole["lower"]; 2], "{code}");
    }
}
