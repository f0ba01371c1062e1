//! Searches that go on from a file, with another method or after an upgrade.

use std::fs;

use serde_json::Value;

use crate::User;

/// Its distance is 110, and both plain searches cut the sweep up to 111 into 256 units.
const TWO_TREES: &str = "distance -q 47713 -n 7 --ideal 1,0,0,0,0,1,1";

#[test]
fn an_old_checkpoint_keeps_its_bounds_and_repeats_a_sweep_that_is_in_doubt() {
    let user = User::new();
    for method in ["auto", "plain", "lattice"] {
        user.write("run.toml", include_str!("../data/plain-checkpoint-format-1.toml"));
        let line = format!("{TWO_TREES} --checkpoint run.toml --method {method}");
        let stopped: Value =
            serde_json::from_slice(&user.run(&format!("{line} --time-limit 0 --json")).stdout).unwrap();
        assert_eq!([&stopped["lower"], &stopped["upper"]], [81, 112]);
        let answer = user.json(&line);
        assert_eq!([&answer["lower"], &answer["upper"]], [110, 110], "{method}");
    }
}

#[test]
fn a_false_distance_that_an_old_checkpoint_holds_is_corrected() {
    let user = User::new();
    user.write("run.toml", include_str!("../data/false-distance-format-1.toml"));
    let answer = user.json(&format!("{TWO_TREES} --checkpoint run.toml"));
    assert_eq!([&answer["lower"], &answer["upper"]], [110, 110]);
    assert!(fs::read_to_string(user.path("run.toml")).unwrap().contains("upper = 110"));
}

#[test]
fn old_shards_that_are_in_doubt_give_bounds_until_they_are_run_again() {
    let user = User::new();
    user.write("1.json", include_str!("../data/plain-part-format-1.json"));
    user.write("2.toml", include_str!("../data/plain-part-format-1.toml"));
    let output = user.run("merge 1.json 2.toml --json");
    let (answer, notes) = (serde_json::from_slice::<Value>(&output.stdout).unwrap(), String::from_utf8(output.stderr));
    assert_eq!((output.status.code(), &answer["lower"], &answer["upper"]), (Some(3), &81.into(), &110.into()));
    assert_eq!(notes.unwrap().matches("which of two plain searches").count(), 2);

    user.text(&format!("{TWO_TREES} --shard 2/2 --method plain --checkpoint 2.toml"));
    assert_eq!(user.run("merge 1.json 2.toml").status.code(), Some(3));
    user.write("1.json", &user.text(&format!("{TWO_TREES} --shard 1/2 --method plain --json")));
    assert_eq!(user.json("merge 1.json 2.toml")["lower"], 110);
}

/// Their reason names the plain search, which did only the first rounds.
#[test]
fn old_shards_of_a_lattice_search_are_not_in_doubt() {
    let user = User::new();
    for (number, part) in (1..).zip(include_str!("../data/lattice-parts-format-1.jsonl").lines()) {
        assert!(part.contains(r#""reason":"plain cyclic window search""#));
        user.write(&number.to_string(), part);
    }
    assert_eq!(user.json("merge 1 2")["lower"], user.json("distance -q 2^20 -n 23 --family golay")["lower"]);
}

#[test]
fn shards_merge_only_if_their_sweeps_have_one_identity() {
    let (user, search) = (User::new(), "distance -q 4 -n 47 --gen f1 --json");
    user.write("old", include_str!("../data/search-part-format-1.json"));
    let [first, second] = [1, 2].map(|number| user.text(&format!("{search} --shard {number}/2")));
    user.write("2", &second);
    assert_eq!(user.json("merge old 2")["lower"], 16);

    let mut part: Value = serde_json::from_str(&first).unwrap();
    let (name, _) = part["part"]["plan"].as_str().unwrap().split_once(':').unwrap();
    part["part"]["plan"] = format!("{name}:0123456789abcdef").into();
    user.write("1", &part.to_string());
    user.refused("merge 1 2", "another plan");
}

#[test]
fn a_survey_that_joined_inequivalent_codes_is_corrected() {
    let user = User::new();
    let classes = "survey -q 32 -n 7 --extend self-dual --up-to-equivalence";
    let old = include_str!("../data/self-dual-classes-format-1.jsonl");
    user.write("old.jsonl", old);
    user.refused("merge old.jsonl", "run the survey again on this file");
    for (job, name, old) in [
        (format!("{classes} --best --format jsonl"), "old.jsonl", old),
        (
            "survey -q 8 -n 23 --extend self-dual --metric euclidean --format csv".to_owned(),
            "old.csv",
            include_str!("../data/self-dual-survey-format-1.csv"),
        ),
    ] {
        for end in [old.len(), old.len() - 9] {
            user.write(name, &old[..end]);
            user.text(&format!("{job} --out {name}"));
            assert_eq!(fs::read_to_string(user.path(name)).unwrap(), user.text(&job));
        }
    }
    // Bounds are taken over, not found again.
    let old = include_str!("../data/self-dual-survey-format-1.csv").replace("24,24,true", "20,24,false");
    user.write("old.csv", &old);
    user.run("survey -q 8 -n 23 --extend self-dual --metric euclidean --out old.csv");
    assert!(fs::read_to_string(user.path("old.csv")).unwrap().contains("true,1,20,24,false"));
}
