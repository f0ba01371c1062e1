//! The list of commands.

use insta::assert_snapshot;

use super::{Bench, by_rows};
use crate::tui::shell::commands::keymap;

#[test]
fn narrowed_by_typing() {
    // The header and the count of all commands are left out.
    let screen = Bench::hamming().press(":").paste("bookm").screen();
    assert_snapshot!(screen.lines().skip(2).collect::<Vec<_>>().join("\n"));
}

#[test]
fn every_command_is_found_by_its_name_and_by_its_words() {
    let mut bench = Bench::hamming();
    for binding in keymap([]).unwrap().bindings() {
        for text in [&binding.name, &binding.help] {
            bench.press(":").paste(text).lacks("No command").shows(&binding.help[..binding.help.len().min(40)]);
            bench.press("Esc");
        }
    }
    bench.press(":").paste("anihlatr").shows("> Go to the annihilator");
    bench.paste("符号").shows("No command matches").press("Down Enter").shows("No command matches");
}

#[test]
fn a_command_runs_on_its_screen_and_in_its_pane() {
    let mut bench = Bench::hamming();
    bench.press("2 :").enter("go to the dual").is_at("220").shows("Lattice");
    bench.press(":").enter("parity").shows("standard form");
    assert_eq!(bench.app.cx.pane().title(), "Matrix");
    bench.press("3 :").enter("metric");
    assert_eq!(bench.app.cx.screen().title, "Lift");
    bench.press(":").enter("edit-field").press("Esc");
    assert_eq!((bench.app.cx.screen().title, bench.app.cx.pane().title()), ("Lift", "Ring"));
    Bench::hamming().press(":").enter("down").is_at("120");
    Bench::new(by_rows()).press(":").enter("factor-details").shows("a pane that this code does not have");
}
