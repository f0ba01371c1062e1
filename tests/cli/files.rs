//! Files on a full disk and under a kill, stored formats, and users' words in messages.

use std::fs;
use std::process::Stdio;

use crate::User;

/// Stopped after six of the ten units of its last sweep.
const CHECKPOINT: &str = include_str!("../data/checkpoint-format-1.toml");
const SEARCH: &str = "distance -q 4 -n 47 --gen f1 --checkpoint run.toml";
/// One block, of 512 or 1024 bytes, for each file.
const FULL_DISK: &str = "-f 1";

fn names(user: &User) -> Vec<String> {
    let entries = fs::read_dir(user.home.path()).unwrap();
    entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

#[test]
fn a_search_stored_in_mid_sweep_goes_on_and_keeps_the_comments() {
    let user = User::new();
    user.write("run.toml", &CHECKPOINT.replace("[[results]]", "# Mine.\n[[results]]\nmachine = 'old'"));
    let start: serde_json::Value =
        serde_json::from_slice(&user.run(&format!("{SEARCH} --time-limit 0 --json")).stdout).unwrap();
    assert_eq!((&start["lower"], &start["upper"]), (&12.into(), &16.into()));
    let (resumed, fresh) = (user.json(SEARCH), user.json("distance -q 4 -n 47 --gen f1"));
    assert_eq!((&resumed["lower"], &resumed["upper"], &fresh["lower"]), (&16.into(), &16.into(), &16.into()));
    let saved = fs::read_to_string(user.path("run.toml")).unwrap();
    assert!(saved.contains("# Mine.\n[[results]]\nmachine = 'old'") && !saved.contains("checkpoint"), "{saved}");
}

#[test]
fn a_checkpoint_that_was_tampered_with_is_refused() {
    let user = User::new();
    for (from, to, cause) in [
        ("f 10 10 6", "f 10 10 9", "damaged"),
        ("witness = [0, 2", "witness = [2, 0", "fails its check"),
        ("format = 1", "format = 4", "format 4"),
    ] {
        user.write("run.toml", &CHECKPOINT.replace(from, to));
        user.refused(SEARCH, cause);
        assert_eq!(fs::read_to_string(user.path("run.toml")).unwrap(), CHECKPOINT.replace(from, to));
    }
}

#[test]
fn a_full_disk_leaves_the_old_file_whole_and_says_so() {
    let (user, old) = (User::limited(FULL_DISK), format!("{CHECKPOINT}# {}\n", "x".repeat(1000)));
    user.write("run.toml", &old);
    for line in [SEARCH, "export -q 4 -n 47 --gen f1 --to gap --out run.toml --force"] {
        user.refused(line, "nothing on disk was changed");
        assert_eq!(fs::read_to_string(user.path("run.toml")).unwrap(), old);
        assert_eq!(names(&user), ["run.toml"]);
    }
}

#[test]
fn a_survey_goes_on_once_there_is_room() {
    let (mut user, line) = (User::limited(FULL_DISK), "survey -q 4 -n 7 --format csv");
    user.refused(&format!("{line} --out lines"), "lines cannot be written");
    user.limit = None;
    user.text(&format!("{line} --out lines"));
    assert_eq!(fs::read_to_string(user.path("lines")).unwrap(), user.text(line));
}

#[cfg(target_os = "linux")]
#[test]
fn a_kill_during_a_save_leaves_the_old_file_whole() {
    let user = User::new();
    user.write("old", "precious");
    let line = "export -q 2 -n 16383 --family hamming --to gap --out old --force";
    let mut child = user.command(line).stderr(Stdio::null()).spawn().unwrap();
    let counters = format!("/proc/{}/io", child.id());
    while fs::read_to_string(&counters).is_ok_and(|counters| counters.contains("wchar: 0\n")) {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::yield_now();
    }
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(fs::read_to_string(user.path("old")).unwrap(), "precious");
}

#[test]
fn names_and_notes_stay_text_in_every_message() {
    const HOSTILE: &str = "\x1b]0;x\x07\u{9b}2J\u{202e}";
    const ESCAPED: &str = r"\u001b]0;x\u0007\u009b2J\u202e";
    let user = User::new();
    user.write(&format!("bad{HOSTILE}"), &format!("format = 1\n{HOSTILE}"));
    user.write(&format!("keys{HOSTILE}"), &format!("\"{ESCAPED}\" = 1"));
    user.write(&format!("job{HOSTILE}"), &include_str!("../data/survey-format-1.csv").replace("lee", HOSTILE));
    let finished = CHECKPOINT.replace("lower = 12", "lower = 16").replace("cyclic window search", ESCAPED);
    user.write(&format!("good{HOSTILE}"), &format!("title = \"{ESCAPED}\"\n{finished}"));
    for name in ["absent/", "bad", "keys", "job", "good"] {
        for line in [
            "",
            "code -q 4 --matrix",
            "code --session",
            "factor -q 4 -n 7 --config",
            "distance -q 4 -n 47 --gen f1 --checkpoint",
            "distance -q 4 -n 7 --gen f1 --checkpoint",
            "survey -q 4 -n 7 --out",
            "merge",
            "check",
            "code -q 4 -n 7 --family",
            "export -q 4 -n 7 --gen f1 --to gap --out",
            "export --to latex --session",
        ] {
            let output = user.run(&format!("{line} {name}{HOSTILE}"));
            let shown = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
            assert!(matches!(output.status.code(), Some(0 | 2)) && !shown.is_empty(), "{line} {name}");
            assert!(!shown.contains(['\x1b', '\x07', '\u{9b}', '\u{202e}']), "{line} {name}: {shown:?}");
        }
    }
}

#[test]
fn a_survey_goes_on_from_the_last_whole_line_before_nul_bytes() {
    let user = User::new();
    for format in ["jsonl", "csv", "table", "latex"] {
        let line = format!("survey -q 4 -n 7 --ascii --format {format}");
        let (whole, nuls) = (user.text(&line), "\0".repeat(5000));
        let last_line = whole.trim_end().rfind('\n').unwrap() + 1;
        let tails = [0, 9, whole.len() / 2, last_line, whole.len()].map(|end| format!("{}{nuls}", &whole[..end]));
        let hole = format!("{}{nuls}{}", &whole[..whole.len() / 2], &whole[last_line..]);
        for crashed in tails.iter().chain([&hole]) {
            user.write("lines", crashed);
            user.text(&format!("{line} --out lines"));
            assert_eq!(fs::read_to_string(user.path("lines")).unwrap(), whole);
        }
        user.write("lines", "\0\0\0 a film");
        user.refused(&format!("{line} --out lines"), "is not this survey");
        assert_eq!(fs::read_to_string(user.path("lines")).unwrap(), "\0\0\0 a film");
    }
}

/// As a tree of TOML values, this matrix alone would pass the cap.
#[cfg(target_os = "linux")]
#[test]
fn the_checkpoint_of_a_large_matrix_opens_saves_and_merges_in_little_memory() {
    let (user, mut random) = (User::limited("-v 120000"), fastrand::Rng::with_seed(1));
    let mut row = || String::from_iter((0..6000).map(|_| format!("{} ", random.u8(..4)))) + "\n";
    // All thirty rows are stored, but they span so few words that the search ends by itself.
    user.write("rows", &[row(), row(), row()].concat().repeat(10));
    let search = "distance -q 4 --matrix rows --threads 1 --shard 1/1 --checkpoint run.toml";
    for line in [search, search, "merge run.toml", "export --session run.toml --to gap"] {
        user.text(line);
    }
    assert!(fs::metadata(user.path("run.toml")).unwrap().len() > 2 * 30 * 6000 * 3);
}

#[test]
fn a_wide_survey_in_latex_goes_on_in_the_columns_that_its_file_has() {
    let (user, line) = (User::new(), "survey -q 2^40 -n 1 --format latex");
    let wrapped = user.text(line);
    let (before, preamble) = wrapped.split_once("{p{").unwrap();
    let natural = format!("{before}{{lllrl}}\n{}", preamble.split_once('\n').unwrap().1);
    let natural = natural.replace(r"\raggedright ", "").replace(r"\allowbreak ", "").replace(r"\tabularnewline", r"\\");
    for whole in [wrapped, natural] {
        user.write("lines", &whole[..whole.len() - 200]);
        user.text(&format!("{line} --out lines"));
        assert_eq!(fs::read_to_string(user.path("lines")).unwrap(), whole);
    }
}
