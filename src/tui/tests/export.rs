//! Exports, and matrices that come in.

use std::fs;

use super::{Bench, spec};
use crate::tui::context::Request;

#[test]
fn an_export_asks_before_it_overwrites_and_can_be_read_again() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("c.g");
    fs::write(&path, "mine").unwrap();
    let (mut bench, name) = (Bench::hamming(), path.to_str().unwrap());
    bench.press("E Down Enter f").enter(name).shows("exists already");
    assert_eq!(fs::read_to_string(&path).unwrap(), "mine");
    bench.press("o").shows("for GAP").press("M").enter(name).shows("Read a 4 x 7 matrix");
}

#[test]
fn the_clipboard_takes_only_what_terminals_take() {
    assert!(matches!(Bench::hamming().press("E Enter c").app.cx.request.take(), Some(Request::Send(_))));
    let mut long = Bench::new(spec(2, 2, 255, "f1"));
    assert_eq!(long.press("E Enter c").shows("Not copied").app.cx.request.take(), None);
}

#[test]
fn pastes_keep_their_rows_and_join_their_wrapped_lines() {
    let mut bench = Bench::hamming();
    bench.press("M").paste("1 0 3\r0 2\r").shows("Line 2: row 2 has 2 entries");
    bench.paste("1 0 3\r0 2 1\r").shows("Read a 2 x 3 matrix").press("u").is_at("020");
    bench.press("g").paste("x-ZmodnZ\\\rObj(1,4)").press("Enter").is_at("200");
}

#[test]
fn what_was_skipped_or_inferred_is_said() {
    let mut bench = Bench::hamming();
    bench.press("g").enter("D^3 + 2D^2 + D + 3").is_at("020").shows("the letter d is read");
    bench.press("g").paste("x # top\r+ 3").press("Enter").is_at("200").shows("line 1 has a comment");
    bench.press("g").paste("x^3 + x + 1\rx + 1").press("Enter").shows("does this line go on").press("Esc");
    bench.press("M").paste("My code\r1 0 3\r0 2 1").shows("Read 2 rows of 3; line 1 is a title");
    bench.press("M").enter("H = [1 0 3]").shows("named H").shows("D gives");
}

#[test]
fn tab_takes_the_columns_and_keeps_the_text() {
    let mut bench = Bench::hamming();
    bench.press("M").paste("[1,0; 0,1; 3,2]").press("Tab").shows("whose columns span");
    assert_eq!(bench.press("Enter").shows("the columns span the code").app.cx.work.plain().length(), 3);
}

#[test]
fn a_title_goes_with_its_own_code_and_no_other() {
    let folder = tempfile::tempdir().unwrap();
    let export = |bench: &mut Bench, name: &str| {
        let path = folder.path().join(name);
        bench.press("E Enter f").enter(path.to_str().unwrap());
        fs::read_to_string(path).unwrap()
    };
    let mut bench = Bench::hamming();
    assert!(export(bench.press("e Enter").shows("Octacode"), "own.m").contains("Octacode"));
    assert!(!export(bench.press("x").lacks("Octacode"), "other.m").contains("Octacode"));
    assert_eq!(bench.session().title, "");
    assert_eq!(bench.press("u").session().title, "Octacode");
}
