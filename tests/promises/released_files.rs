//! Files as release 0.1.0 wrote them. `tests/data/README.md` names the test for each kind.

use std::fs;
use std::process::Command;

use serde_json::{Value, json};
use vt100::{Color, MouseProtocolMode};

use crate::terminal::{HENSEL, Home, Terminal, eventually};

const SESSION: &str = include_str!("../data/saved-session-format-1.toml");

/// Writes a file into the state directory.
fn leave(home: &Home, name: &str, text: &str) {
    let path = home.path("state/hensel").join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, text).unwrap();
}

/// Runs a command that must succeed, and gives what it said on standard error.
fn run(home: &Home, line: &str) -> String {
    let mut command = Command::new(HENSEL);
    command.args(line.split_whitespace()).current_dir(home.path(".")).env("XDG_CONFIG_HOME", home.path("config"));
    let output = command.output().unwrap();
    assert!(output.status.success(), "{line}: {output:?}");
    String::from_utf8(output.stderr).unwrap()
}

/// A recovery file is written from what the workbench holds, and keeps no text of the session's own file.
#[test]
fn the_last_session_arrives_whole() {
    let home = Home::new();
    home.write("octacode.toml", SESSION);
    leave(&home, "last-session", home.path("octacode.toml").to_str().unwrap());
    let mut terminal = home.start(&["--last"]);
    terminal.shows("Euclidean  d = 8  as saved").shows("the octacode");
    terminal.press("b\x15the same code\r").shows("Bookmarked");
    let expected = SESSION.replace("the octacode", "the same code");
    let is_kept = eventually(|| home.recovery_files().iter().any(|file| file.contains("the same code")));
    assert!(is_kept, "{}", terminal.text());
    assert_eq!(home.recovery_files()[0].split_once('\n').unwrap().1, expected);
}

#[test]
fn recovered_work_arrives_whole_and_is_saved_where_it_belongs() {
    let (home, recovery) = (Home::new(), include_str!("../data/recovery-format-1.toml"));
    leave(&home, "recovery/4711-0badcafe.toml", &recovery.replace("/tmp/codes/", home.path("").to_str().unwrap()));
    let mut terminal = home.start(&[]);
    terminal.shows("unsaved work in octacode.toml").press("y").shows("dual-type, overview").press("s").shows("Saved");
    assert_eq!(home.read("octacode.toml"), recovery.split_once('\n').unwrap().1);
}

#[test]
fn a_survey_in_any_format_goes_on_from_any_length() {
    let home = Home::new();
    for (job, whole) in [
        ("-q 4 -n 7 --extend zero-sum --shard 1/2", include_str!("../data/survey-format-1.jsonl")),
        ("-q 4 -n 7 --extend zero-sum --shard 2/2 --format csv", include_str!("../data/survey-format-1.csv")),
        ("-q 4 -n 7 --format table", include_str!("../data/survey-format-1.txt")),
        ("-p 2 -a inf -n 7 --up-to-equivalence --best --format latex", include_str!("../data/survey-format-1.tex")),
    ] {
        for end in [20, whole.len() / 2, whole.len() - 1, whole.len()] {
            home.write("lines", &whole[..end]);
            run(&home, &format!("survey {job} --out lines"));
            assert_eq!(home.read("lines"), whole, "{job}, from byte {end}");
        }
    }
}

/// Its intervals are those of one run against the clock, which no other run would give again.
#[test]
fn a_kept_survey_is_found_by_its_name_and_arrives_whole() {
    let (home, kept) = (Home::new(), include_str!("../data/kept-intervals-format-1.json"));
    leave(&home, "surveys/adeea89ddc698686.json", kept);
    let mut terminal = home.start(&["-q", "4", "-n", "191"]);
    terminal.press("4t0.3\r").shows("An earlier workbench left").press("d").shows("all 27 done").shows("1 of 27");
    terminal.press("wrows.jsonl\r").shows("Wrote 27 rows");
    let rows = home.read("rows.jsonl");
    let bounds = rows.lines().enumerate().map(|(place, line)| {
        let row: Value = serde_json::from_str(line).unwrap();
        json!([place, row["lower"].as_u64().map(|lower| [lower.to_string(), row["upper"].to_string()])])
    });
    assert_eq!(Value::from_iter(bounds), serde_json::from_str::<Value>(kept).unwrap()["survey"]["kept"]);
}

#[test]
fn every_setting_and_every_action_is_known() {
    let home = Home::new();
    home.write("own.toml", include_str!("../data/settings-format-1.toml"));
    assert_eq!(run(&home, "factor -q 4 -n 7 --config own.toml"), "");
    let mut terminal = Terminal::new(home.command(HENSEL, &["--config", "own.toml"]));
    terminal.shows("Z_3[X]/(X^11-1)").shows("Q quit");
    terminal.until("the mouse", |screen| screen.mouse_protocol_mode() != MouseProtocolMode::None);
    terminal.until("no colour", |screen| {
        let mut cells = itertools::iproduct!(0..24, 0..80).flat_map(|(row, column)| screen.cell(row, column));
        cells.all(|cell| cell.fgcolor() == Color::Default)
    });
    terminal.press("sring\r").shows("Saved");
    assert!(home.read("ring.toml").contains("p = 3\na = \"inf\"\nn = 11\nprecision = 8\n"));
    assert_eq!(terminal.press("Q").exit_code(), 0);
}
