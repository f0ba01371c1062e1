//! The commands, through the real binary.

mod check;
mod conduct;
mod cuts;
mod decoding;
mod files;
mod hunts;
mod light_words;
mod limits;
mod manual;
mod mathematics;
mod merging;
mod on_a_terminal;
mod polynomials;
mod reading;
mod records;
mod reference;
mod resuming;
mod searches;
mod surveys;
mod towers;
mod twists;
mod words;

use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

/// A user with an empty folder of their own for files, settings and state.
struct User {
    home: TempDir,
    /// The arguments of `ulimit`.
    limit: Option<&'static str>,
}

impl User {
    fn new() -> Self {
        Self { home: TempDir::new().unwrap(), limit: None }
    }

    fn limited(limit: &'static str) -> Self {
        Self { limit: Some(limit), ..Self::new() }
    }

    /// The arguments are the words of `line`.
    fn command(&self, line: &str) -> Command {
        let hensel = env!("CARGO_BIN_EXE_hensel");
        let mut command = Command::new(if self.limit.is_some() { "sh" } else { hensel });
        if let Some(limit) = self.limit {
            command.args(["-c", &format!(r#"ulimit {limit} && exec "$0" "$@""#), hensel]);
        }
        command.args(line.split_whitespace()).current_dir(self.home.path()).env("LC_ALL", "C.UTF-8");
        command.env("XDG_CONFIG_HOME", self.home.path()).env("XDG_STATE_HOME", self.home.path());
        command
    }

    fn run(&self, line: &str) -> Output {
        self.command(line).output().unwrap()
    }

    fn text(&self, line: &str) -> String {
        let output = self.run(line);
        assert!(output.status.success(), "{line}: {output:?}");
        String::from_utf8(output.stdout).unwrap()
    }

    fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.text(&format!("{line} --json"))).unwrap()
    }

    /// Expects exit status 2, no output, and a message with `cause`, which is returned.
    fn refused(&self, line: &str, cause: &str) -> String {
        let output = self.run(line);
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(message.contains(cause), "{line}: {message}");
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0), "{line}");
        message
    }

    fn path(&self, name: &str) -> PathBuf {
        self.home.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), text).unwrap();
    }
}
