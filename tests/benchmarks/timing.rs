//! Timing a process, and printing Markdown tables.

use std::fmt::{self, Display};
use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};
use std::time::Instant;

use itertools::Itertools;

/// A command is repeated until this many seconds or runs are spent, and the median counts.
const SECONDS: f64 = 3.0;
const RUNS: usize = 9;

pub struct Run {
    seconds: f64,
    pub output: String,
}

pub fn hensel(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_hensel"));
    command.args(arguments.split(' '));
    command
}

pub fn timed(command: &mut Command) -> Run {
    let mut runs: Vec<Run> = Vec::new();
    while runs.len() < RUNS && runs.iter().map(|run| run.seconds).sum::<f64>() < SECONDS {
        let start = Instant::now();
        let output = command.stdin(Stdio::null()).stderr(Stdio::inherit()).output().unwrap();
        assert!(output.status.success(), "{command:?} failed");
        runs.push(Run { seconds: start.elapsed().as_secs_f64(), output: String::from_utf8(output.stdout).unwrap() });
    }
    runs.sort_by(|x, y| x.seconds.total_cmp(&y.seconds));
    runs.swap_remove(runs.len() / 2)
}

/// One run, which its time limit may stop.
pub fn timed_once(command: &mut Command) -> Run {
    let start = Instant::now();
    let output = command.stdin(Stdio::null()).output().unwrap();
    assert!(matches!(output.status.code(), Some(0 | 3)), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    Run { seconds: start.elapsed().as_secs_f64(), output: String::from_utf8(output.stdout).unwrap() }
}

/// One run whose output is too long to keep.
pub struct Stream {
    pub time: Run,
    pub lines: usize,
    /// The most resident memory that Linux has reported for it, or 0.
    pub peak_kib: u64,
}

pub fn streamed(command: &mut Command) -> Stream {
    let start = Instant::now();
    let mut child = command.stdin(Stdio::null()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut lines, mut peak_kib) = (0, 0);
    for line in BufReader::new(child.stdout.take().unwrap()).split(b'\n') {
        line.unwrap();
        if lines % 1024 == 0 {
            peak_kib = peak_kib.max(high_water_mark(child.id()).unwrap_or(0));
        }
        lines += 1;
    }
    assert!(child.wait().unwrap().success(), "{command:?} failed");
    Stream { time: Run { seconds: start.elapsed().as_secs_f64(), output: String::new() }, lines, peak_kib }
}

/// The most resident memory that Linux has reported for one run, or 0.
pub fn peak_kib(command: &mut Command) -> u64 {
    let (mut child, mut peak) = (command.stdin(Stdio::null()).stdout(Stdio::null()).spawn().unwrap(), 0);
    while child.try_wait().unwrap().is_none() {
        peak = peak.max(high_water_mark(child.id()).unwrap_or(0));
        std::thread::sleep(std::time::Duration::from_millis(50));
    }
    assert!(child.wait().unwrap().success(), "{command:?} failed");
    peak
}

fn high_water_mark(process: u32) -> Option<u64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?.trim_end_matches("kB").trim().parse().ok()
}

impl Run {
    /// The time of all `runs` together, with no output.
    pub fn total(runs: &[Self]) -> Self {
        Self { seconds: runs.iter().map(|run| run.seconds).sum(), output: String::new() }
    }

    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.output).unwrap()
    }

    /// How many times as fast `other` is.
    pub fn ratio(&self, other: &Self) -> String {
        let ratio = self.seconds / other.seconds;
        format!("{ratio:.*}", if ratio < 10.0 { 2 } else { 0 })
    }
}

impl Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.seconds {
            ..0.1 => write!(f, "{:.1} ms", self.seconds * 1e3),
            seconds => write!(f, "{seconds:.2} s"),
        }
    }
}

pub fn table(title: &str, headings: &[&str]) {
    println!("\n## {title}\n\n| {} |\n|{}", headings.join(" | "), "---|".repeat(headings.len()));
}

pub fn row(cells: &[&dyn Display]) {
    println!("| {} |", cells.iter().join(" | "));
}
