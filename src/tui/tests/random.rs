//! Random keys, pastes and sizes, with and without time for the jobs in between.

use std::time::Duration;

use crossterm::event::Event;
use itertools::Itertools;

use super::{Bench, blocks, by_rows, settings, spec, text_of, twisted};
use crate::algebra::Exponent;
use crate::store::Session;
use crate::tui::canvas::Canvas;
use crate::tui::context::Settings;
use crate::tui::keys::Key;
use crate::tui::shell::app::App;
use crate::tui::shell::screens::Screens;
use crate::tui::shell::{commands, frame};

/// These reach the disk, as do the commands `write-...`; the tests on a terminal press them, in a folder of their own.
const FILE_KEYS: [&str; 7] = ["E", "s", "S", "o", "O", "y", ":"];
const PASTES: [&str; 16] = [
    "inf",
    "1",
    "3",
    "15",
    "-1",
    "4",
    "free",
    "self-dual",
    "f1, 2",
    "2.1a",
    "1; X + 1",
    "[1,1,0; 0,1,1; 3,0,1]",
    "size 2^3..2^9",
    "\x1b[2J\u{7}\n符号 e\u{301}",
    "((",
    "1 0 ? 3 0 0 1",
];

#[test]
fn no_sequence_of_keys_and_sizes_breaks_a_frame() {
    let (keymap, screen_count) = (commands::keymap([]).unwrap(), Screens::outlines().len());
    let bound = keymap.bindings().iter().flat_map(|binding| binding.keys.clone());
    let others = ["Enter", "Esc", "Esc", "Tab", "Backspace", "é"].map(|name| Key::parse(name).unwrap());
    // Typed digits could name a ring that takes minutes; pastes give small numbers.
    let is_safe = |name: &str| !FILE_KEYS.contains(&name) && name.parse::<u8>().is_err();
    let keys = bound.chain(others).filter(|key| is_safe(&key.to_string())).collect_vec();
    let specs = [
        spec(2, 2, 7, "f1"),
        spec(3, Exponent::Infinite, 11, "f1"),
        spec(2, 3, 63, "2 f1"),
        spec(5, 100, 4, "f2"),
        spec(2, 1, 1, "0"),
        by_rows(),
        spec(2, 2, 4, "f0^2, 2 f0"),
        spec(2, 3, 12, "f1, 2"),
        spec(3, 2, 27, "f0^5, 3 f0"),
        twisted(-1, spec(2, 2, 14, "f1^3")),
        twisted(2, spec(5, 2, 6, "f1")),
        twisted(4, spec(3, 3, 6, "f0, 3")),
        twisted(3, spec(2, Exponent::Infinite, 7, "f1")),
        twisted(2, blocks(3, 2, 3, "1; X + 2; 3")),
    ];
    for (seed, spec) in specs.iter().cycle().take(3 * specs.len()).enumerate() {
        let (mut random, ascii) = (fastrand::Rng::with_seed(seed as u64), seed % 4 == 1);
        let quick_search = (seed % 3 == 0).then_some(Duration::from_millis(2));
        let mut bench = Bench::under(Settings { quick_search, ..settings(ascii) }, Session::new(spec.clone()));
        for step in 0..400 {
            match random.u8(..20) {
                0 => bench.app.cx.resize(ratatui::layout::Rect::new(0, 0, random.u16(..12), random.u16(..8))),
                1 | 2 => bench.app.cx.resize(ratatui::layout::Rect::new(0, 0, random.u16(..150), random.u16(..45))),
                5 if random.bool() => bench.app.cx.show_screen(random.usize(..screen_count)),
                3 | 4 => {
                    bench.interject(Key::parse("Ctrl-u").unwrap().event());
                    bench.interject(Event::Paste(PASTES[random.usize(..PASTES.len())].to_owned()));
                }
                _ => {
                    let key = keys[random.usize(..keys.len())];
                    let command = keymap.lookup(key, &[bench.app.cx.screen().title]);
                    if command.is_none_or(|command| !command.name.starts_with("write-")) {
                        bench.interject(key.event());
                    }
                }
            }
            bench.app.cx.request.take();
            bench.wait(if random.bool() { App::is_settled } else { |_: &App| true });
            let Canvas { frame, caret, .. } = frame::draw(&bench.app);
            let screen = text_of(&frame);
            let context = || format!("seed {seed}, step {step}:\n{screen}");
            assert!(!screen.contains("internal error"), "{}", context());
            assert!(!screen.contains(|c: char| c.is_control() && c != '\n'), "{}", context());
            assert!(!ascii || screen.is_ascii(), "{}", context());
            assert!(caret.is_none_or(|caret| bench.app.cx.area().contains(caret)), "{}", context());
        }
    }
}
