//! A hunt over a link that is slow, and drops.

use std::thread::sleep;
use std::time::{Duration, Instant};

use crate::terminal::{HENSEL, Home, Terminal};

const ENDLESS_HUNT: [&str; 4] = ["-q", "4", "-n", "31"];

#[test]
fn a_hunt_sends_under_10_kb_a_second() {
    let home = Home::new();
    let mut terminal = home.start(&ENDLESS_HUNT);
    terminal.resize(200, 60).press("6").shows("d starts");
    let (start, before) = (Instant::now(), terminal.bytes().len());
    terminal.press("d").shows("1 of ");
    sleep(Duration::from_secs(3));
    let sent = terminal.shows("hunting: ").bytes().len() - before;
    assert!((sent as f64) < 10_000.0 * start.elapsed().as_secs_f64(), "{sent} bytes");
}

#[test]
fn a_hunt_outlives_a_hangup_and_a_command_that_rewrites_its_session() {
    let home = Home::new();
    let mut terminal = home.start_without_sighup(&[&ENDLESS_HUNT[..], &["mine.toml"]].concat());
    assert_eq!(terminal.press("6").shows("d starts").press("d").shows("1 of ").hang_up().exit_code(), 0);

    let mut terminal = home.start(&[]);
    terminal.shows("Recover").press("y").shows("as saved").shows("d goes on").press("d").shows("hunting: ");
    terminal.press("d").shows("stopped: ").press("s").shows("Saved").press("q");
    assert_eq!(terminal.exit_code(), 0);
    let saved = home.read("mine.toml");
    let hunt = &saved[saved.find("[hunt]").unwrap()..];
    assert!(hunt.contains("witness") && home.recovery_files().is_empty());

    let arguments = ["distance", "--session", "mine.toml", "--checkpoint", "mine.toml"];
    assert_eq!(Terminal::new(home.command(HENSEL, &arguments)).exit_code(), 0);
    assert!(home.read("mine.toml").contains(hunt) && home.read("mine.toml").contains("[[results]]"));
}
