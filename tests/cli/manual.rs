//! The commands in the `console` blocks of the README and the tutorial give the output that stands under them.

use std::path::Path;
use std::process::Command;

use crate::User;

/// It stands for any number of lines.
const GAP: &str = "...\n";

struct Example {
    command: String,
    output: String,
}

fn examples(page: &str) -> Vec<Example> {
    let blocks = page.split("```console\n").skip(1).map(|rest| rest.split_once("```").unwrap().0);
    let mut examples = Vec::new();
    for line in blocks.flat_map(str::lines) {
        match line.strip_prefix("$ ") {
            Some(command) => examples.push(Example { command: command.to_owned(), output: String::new() }),
            None => examples.last_mut().unwrap().output += &format!("{line}\n"),
        }
    }
    examples
}

fn matches(shown: &str, actual: &str) -> bool {
    let Some((start, later)) = shown.split_once(GAP) else { return shown == actual };
    let Some(rest) = actual.strip_prefix(start) else { return false };
    let mut line_starts = [0].into_iter().chain(rest.match_indices('\n').map(|(end, _)| end + 1));
    line_starts.any(|from| matches(later, &rest[from..]))
}

/// Runs the commands one after another in one folder, as a reader would.
fn follow(page: &str, count: usize) {
    let (user, examples) = (User::new(), examples(page));
    let program = Path::new(env!("CARGO_BIN_EXE_hensel")).parent().unwrap();
    let path = format!("{}:{}", program.display(), std::env::var("PATH").unwrap());
    assert_eq!(examples.len(), count);
    for Example { command, output } in examples {
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("exec 2>&1; {command}")]).current_dir(user.path("")).env("PATH", &path);
        let run = shell.env("LC_ALL", "C.UTF-8").env("XDG_CONFIG_HOME", user.path("")).output().unwrap();
        let actual = String::from_utf8(run.stdout).unwrap();
        assert!(run.status.success() && matches(&output, &actual), "{command} gives:\n{actual}");
    }
}

#[test]
fn the_tutorial_shows_what_its_commands_print() {
    follow(include_str!("../../docs/tutorial.md"), 9);
}

#[test]
fn the_readme_shows_what_its_example_prints() {
    follow(include_str!("../../README.md"), 2);
}
