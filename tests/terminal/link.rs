//! Links that drop or hang, signals, sizes, and terminals that can show little.

use std::thread::sleep;
use std::time::{Duration, Instant};

use crate::terminal::{ENDLESS, HENSEL, Home, Terminal, eventually};

#[test]
fn a_signal_to_end_keeps_the_search_and_leaves_a_sane_terminal() {
    for signal in ["TERM", "HUP", "INT", "XCPU", "USR1"] {
        let home = Home::new();
        let mut terminal = home.start(&ENDLESS);
        assert!(terminal.press("d").shows("searching").is_raw());
        assert_eq!(terminal.signal(signal).exit_code(), 0);
        assert!(!terminal.is_sane().is_raw() && home.has_kept_the_search());
    }
}

#[test]
fn a_hangup_keeps_the_search_with_or_without_sighup() {
    for start in [Home::start, Home::start_without_sighup] {
        let home = Home::new();
        assert_eq!(start(&home, &ENDLESS).press("d").shows("searching").hang_up().exit_code(), 0);
        assert!(home.has_kept_the_search());
    }
}

#[test]
fn an_idle_workbench_notices_a_hangup_without_sighup() {
    let home = Home::new();
    assert_eq!(home.start_without_sighup(&[]).press("j").shows("[120").hang_up().exit_code(), 0);
    assert_eq!(home.recovery_files().len(), 1);
}

#[test]
fn a_stalled_link_blocks_neither_saving_nor_ending() {
    let home = Home::new();
    let mut terminal = home.start(&["stalled.toml"]);
    terminal.resize(400, 150).stall();
    for _ in 0..40 {
        terminal.press("\x0c");
        sleep(Duration::from_millis(20));
    }
    terminal.press("js");
    assert!(eventually(|| home.path("stalled.toml").exists()));
    assert_eq!(terminal.signal("TERM").exit_code(), 0);
}

#[test]
fn ctrl_z_gives_the_shell_a_sane_terminal_and_fg_repaints() {
    let home = Home::new();
    let mut command = home.command("sh", &["-i"]);
    command.env("HENSEL", HENSEL);
    let mut shell = Terminal::new(command);
    shell.press("\"$HENSEL\"\n").shows("Lattice").press("\x1a").is_sane().shows("Stopped");
    shell.press("echo $((6 * 7))\n").shows("42").press("fg\n").shows("Lattice").shows("q quit");
    shell.press("k").shows("[010").press("qn").is_sane();
}

/// How often the threads of a process have gone to sleep; constant where there is no /proc.
fn sleeps(id: u32) -> Vec<String> {
    let threads = std::fs::read_dir(format!("/proc/{id}/task")).into_iter().flatten().flatten();
    let reports = threads.filter_map(|thread| std::fs::read_to_string(thread.path().join("status")).ok());
    reports
        .filter_map(|report| Some(report.lines().find(|line| line.starts_with("voluntary_ctxt"))?.to_owned()))
        .collect()
}

#[test]
fn idle_means_no_bytes_and_no_wake_ups() {
    let home = Home::new();
    let mut terminal = home.start(&[]);
    terminal.shows("000:1").press("d").shows("proved");
    assert!(eventually(|| home.has_kept_the_search()));
    // The quiet spell is longer than the recovery interval, so no timer can hide in it.
    let activity = || (terminal.bytes().len(), sleeps(terminal.id()));
    assert!(eventually(|| {
        let before = activity();
        sleep(Duration::from_millis(2500));
        before == activity()
    }));
}

#[test]
fn a_search_sends_under_10_kb_a_second() {
    let home = Home::new();
    let start = Instant::now();
    let mut terminal = home.start(&ENDLESS);
    let before = terminal.press("d").shows("searching").bytes().len();
    sleep(Duration::from_secs(2));
    let sent = terminal.bytes().len() - before;
    assert!((sent as f64) < 10_000.0 * start.elapsed().as_secs_f64(), "{sent} bytes");
}

#[test]
fn a_held_key_builds_no_backlog_of_frames() {
    let home = Home::new();
    let mut terminal = home.start(&["-q", "8", "-n", "255"]);
    terminal.press(&"jk".repeat(1000)).press("?").shows("Help");
    // A frame for each key would take some hundred bytes.
    assert!(terminal.bytes().len() < 100_000, "{} bytes", terminal.bytes().len());
}

#[test]
fn any_size_will_do_with_a_popup_open() {
    let home = Home::new();
    let mut terminal = home.start(&[]);
    terminal.press("gX^3").shows("X^3");
    let whole_frames = |terminal: &Terminal| terminal.bytes().windows(4).filter(|bytes| bytes == b"\x1b[2J").count();
    for (columns, rows) in [(0, 0), (1, 1), (0, 9), (9, 0), (3, 40), (200, 2), (30, 10)] {
        let before = whole_frames(&terminal);
        terminal.resize(columns, rows);
        assert!(eventually(|| whole_frames(&terminal) > before), "no frame at {columns}x{rows}");
    }
    terminal.resize(140, 40).shows("coset").shows("X^3");
}

fn has_colour(screen: &vt100::Screen) -> bool {
    (0..24).any(|row| (0..80).any(|column| screen.cell(row, column).unwrap().fgcolor() != vt100::Color::Default))
}

#[test]
fn a_plain_terminal_gets_ascii_and_no_colour_but_still_a_selection() {
    let home = Home::new();
    let mut command = home.command(HENSEL, &[]);
    command.env("LC_ALL", "C");
    command.env("NO_COLOR", "1");
    let mut terminal = Terminal::new(command);
    terminal.shows("X^3 + 2X^2 + X - 1").press("dbé\r").shows("proved").shows("Bookmarked");
    terminal.until("reverse video without colour", |screen| {
        !has_colour(screen) && (0..80).any(|column| screen.cell(6, column).unwrap().inverse())
    });
    assert!(terminal.bytes().is_ascii());
}

#[test]
fn colours_are_basic_and_the_mouse_is_left_alone() {
    let home = Home::new();
    let mut terminal = home.start(&[]);
    terminal.shows("q quit").until("colour", has_colour);
    let output = String::from_utf8(terminal.bytes()).unwrap();
    assert!(!output.contains("8;5;") && !output.contains("8;2;") && !output.contains("?1000h"));
}

#[test]
fn pasted_text_and_file_names_stay_text() {
    let home = Home::new();
    let mut terminal = home.start(&["a\x1b]0;title\x07.toml"]);
    terminal.press("\x1b[200~qqq\x1b[201~").shows("To paste").press("g\x1b[200~X^7\n+ 1\x1b[201~\r").shows("[111");
    terminal.press("s").shows("Saved a\\u{1b}");
    assert!(!terminal.bytes().windows(2).any(|pair| pair == b"\x1b]"));
}

#[test]
fn an_abort_leaves_a_sane_terminal() {
    let home = Home::new();
    let mut terminal = home.start_after("ulimit -c 0", &[]);
    assert_ne!(terminal.signal("ABRT").exit_code(), 0);
    assert!(!terminal.is_sane().is_raw());
}

#[test]
fn keys_still_come_after_reports_that_make_no_sense() {
    let home = Home::new();
    let mut terminal = home.start(&[]);
    terminal.press("\x1b[0;0R");
    // The keys that come with the report may be lost with it.
    assert!(eventually(|| terminal.press("j").text().contains("untitled *")));
}

#[test]
fn a_hangup_ends_every_screen_at_work() {
    let many_words = ["-q", "2", "-n", "89", "--family", "qr"];
    for (code, keys, sign) in [
        (ENDLESS, "2", "Statements"),
        (ENDLESS, "3", "Levels"),
        (ENDLESS, "4d", "d stops"),
        (ENDLESS, "5a", "stops"),
        (many_words, "W", "Esc stops"),
    ] {
        let home = Home::new();
        assert_eq!(home.start_without_sighup(&code).press("mmmm").press(keys).shows(sign).hang_up().exit_code(), 0);
        assert_eq!(home.recovery_files().len(), 1);
    }
}

#[test]
fn a_hangup_keeps_the_searches_that_lift_was_asked_for() {
    let home = Home::new();
    let mut terminal = home.start(&ENDLESS);
    terminal.press("3------").shows("d goes on").press("d").shows("untitled *");
    assert_eq!(terminal.hang_up().exit_code(), 0);
    assert!(home.recovery_files()[0].contains("checkpoint"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_long_code_is_browsed_on_every_screen_within_1_gib() {
    let home = Home::new();
    home.write("two.toml", "threads = 2\n");
    let arguments = ["--config", "two.toml", "-q", "4", "-n", "32767", "--gen", "f1", "long.toml"];
    let mut terminal = home.start_after("ulimit -v 1048576", &arguments);
    terminal.shows("2191 factors").shows("Lee  ").press("2").shows("verdict");
    terminal.press("3").shows("Levels").press("4").shows("d starts");
    terminal.press("5").shows("Proved").press("1s").shows("Saved").press("q");
    assert_eq!(terminal.exit_code(), 0);
}
