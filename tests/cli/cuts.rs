//! `--shorten` and `--puncture`, in commands and in files.

use std::fs::read_to_string;

use serde_json::json;

use crate::User;

const OCTACODE: &str = "-q 4 -n 7 --family hamming --extend self-dual";

#[test]
fn both_flags_number_the_coordinates_after_the_dual_and_the_extension() {
    let user = User::new();
    user.write("rows.txt", "1 0 0 1 2\n0 1 0 3 1\n0 0 1 2 2\n");
    let code = user.json("code -q 5 --matrix rows.txt --extend zero-sum --shorten 0,2 --puncture 3");
    assert_eq!(
        [&code["matrix"], &code["shorten"], &code["puncture"]],
        [&json!([[1, 1, 0]]), &json!([0, 2]), &json!([3])]
    );
    assert_eq!(user.json("code -q 2 -n 7 --family hamming --dual --shorten 0..1")["type"], json!([[0, 1]]));
    assert_eq!(user.json(&format!("distance {OCTACODE} --puncture 7"))["upper"], 4);
    assert_eq!(user.json(&format!("words {OCTACODE} --shorten 0 --shorten 7"))["count"], 16);
    let heading = "then          shortened at 0..2 and punctured at 7, to length 4\n";
    for command in ["code", "distance", "weights", "words", "automorphisms", "construction-a"] {
        assert!(
            user.text(&format!("{command} {OCTACODE} --shorten 2,1,0 --puncture 7")).contains(heading),
            "{command}"
        );
    }
    for (flags, cause) in [
        ("--shorten 8", "the coordinates 0 to 7"),
        ("--shorten 1 --puncture 1", "coordinate 1 is named twice"),
        ("--puncture 0..7", "all 8 coordinates"),
        ("--puncture -1", "coordinates from 0"),
        ("--shorten []", "needs a coordinate"),
    ] {
        user.refused(&format!("code {OCTACODE} {flags}"), cause);
    }
    user.refused("code -p 2 -a inf -n 7 --family hamming --shorten 0", "choose a finite a");
}

#[test]
fn an_export_holds_the_cut_code_and_a_tower_cuts_each_level() {
    let user = User::new();
    let code = format!("{OCTACODE} --shorten 0 --puncture 3");
    let script = user.text(&format!("export {code} --to gap"));
    assert!(script.contains("shortened at 0 and punctured at 3"));
    user.write("code.g", &script);
    assert_eq!(user.json("code -q 4 --matrix code.g")["matrix"], user.json(&format!("code {code}"))["matrix"]);

    let flags = "-p 2 -n 7 --family hamming --extend zero-sum --shorten 0 --puncture 3";
    let tower = user.json(&format!("lift {flags} --to 4"));
    assert!(tower["length"] == 6 && tower["p_adic"]["refused"].is_string());
    for a in 1..=4 {
        assert_eq!(tower["levels"][a - 1]["upper"], user.json(&format!("distance -a {a} {flags}"))["upper"]);
    }
}

#[test]
fn a_file_names_its_cut_in_a_format_that_earlier_readers_refuse() {
    let user = User::new();
    let first = user.json(&format!("distance {OCTACODE} --shorten 0 --puncture 3 --checkpoint cut.toml"));
    let text = read_to_string(user.path("cut.toml")).unwrap();
    assert!(text.starts_with("format = 3") && text.contains("shorten = [0]\npuncture = [3]"), "{text}");
    user.write("stored.toml", include_str!("../data/checkpoint-format-3.toml"));
    for file in ["cut.toml", "stored.toml"] {
        assert_eq!(user.json(&format!("distance --session {file} --checkpoint {file}"))["upper"], first["upper"]);
    }
    for flags in ["", "--shorten 0", "--shorten 3 --puncture 0"] {
        user.refused(&format!("distance {OCTACODE} {flags} --checkpoint cut.toml"), "another code");
    }
    for flags in ["--dual", "--extend zero-sum", "--shorten 1"] {
        user.refused(&format!("code --session cut.toml {flags}"), "already");
    }

    let ring = "format = 3\n[ring]\nq = 4\nn = 7\n";
    user.write("typed.toml", &format!("{ring}[code]\nfamily = 'goethals'\nshorten = '0..1'\npuncture = 6\n"));
    assert_eq!(user.json("code --session typed.toml")["length"], 4);
    for (rest, cause) in [("shorten = [0]", "under the heading [code]"), ("[code]\npuncture = [7]", "no coordinate 7")]
    {
        user.write("typed.toml", &format!("{ring}{rest}\n"));
        user.refused("code --session typed.toml", cause);
    }
}

#[test]
fn shards_merge_only_with_those_of_the_same_cut() {
    let user = User::new();
    let shard = |flags: &str, file: &str| {
        let output = user.run(&format!("distance -q 4 -n 23 --family golay {flags} --json"));
        user.write(file, &String::from_utf8(output.stdout).unwrap());
    };
    shard("--puncture 0 --shard 1/2", "1.json");
    shard("--puncture 0 --shard 2/2", "2.json");
    shard("--puncture 1 --shard 2/2", "other.json");
    let merged = user.json("merge 1.json 2.json");
    assert_eq!([&merged["lower"], &merged["upper"]], [8, 8]);
    user.refused("merge 1.json other.json", "punctured at 1");
}
