//! `hensel hunt` on known targets and beside a shell loop, and its finds beside GUAVA's tables.

use std::io::Write;
use std::process::Command;

use itertools::Itertools;
use serde_json::Value;

use super::timing::{Run, hensel, peak_kib, row, table, timed_once};

const SEEDS: u64 = 10;
/// The rates are measured on its free codes of rank 12 with three blocks, which are too many to exhaust.
const RING: &str = "-q 4 -n 23";
const LOOP_CANDIDATES: usize = 500;
const HUNT_CANDIDATES: usize = 20_000_000;

pub fn short_rows() {
    targets();
    rates();
}

fn targets() {
    table("Hunts to a target, on one thread", &["Codes", "Rank", "Lee distance", "Median", "Slowest"]);
    for line in include_str!("../data/hunts.jsonl").lines() {
        let line: Value = serde_json::from_str(line).unwrap();
        let [p, a, n, twist, index, rank, lee] = ["p", "a", "n", "twist", "index", "rank", "lee"].map(|key| &line[key]);
        let codes = format!("-p {p} -a {a} -n {n} --twist {twist} --index {index}");
        let hunt = |seed: u64| {
            let limits = format!("--target {lee} --seed {seed} --time-limit 60 --threads 1");
            let run = timed_once(&mut hensel(&format!("hunt {codes} --rank {rank} {limits} --json")));
            assert!(run.json()["lower"].as_u64() >= lee.as_u64(), "{codes} has missed its target");
            run
        };
        let runs = (1..=SEEDS).map(hunt).sorted_by(|x, y| x.seconds().total_cmp(&y.seconds())).collect_vec();
        row(&[&format!("`{codes}`"), rank, lee, &runs[runs.len() / 2], &runs[runs.len() - 1]]);
    }
}

fn rates() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut candidate = || format!("f1*({})", (0..12).map(|i| format!("{}x^{i}", rng.u8(..4))).join("+"));
    let mut candidates = tempfile::NamedTempFile::new().unwrap();
    (0..LOOP_CANDIDATES).for_each(|_| writeln!(candidates, "f1; {}; {}", candidate(), candidate()).unwrap());
    let script =
        format!(r#"while read -r c; do "$0" distance {RING} --blocks "$c" --threads 1 --json || exit 2; done < "$1""#);
    let looped =
        timed_once(Command::new("sh").args(["-c", &script, env!("CARGO_BIN_EXE_hensel")]).arg(candidates.path()));
    let hunt = |threads: usize| {
        let limits = format!("--seed 1 --candidates {HUNT_CANDIDATES} --threads {threads}");
        timed_once(&mut hensel(&format!("hunt {RING} --index 3 --rank 12 {limits} --json")))
    };
    let [one, two] = [1, 2].map(hunt);
    assert_eq!(one.output, two.output);
    assert_eq!(one.json()["candidates"], HUNT_CANDIDATES);
    let rate = |run: &Run, candidates: usize| candidates as f64 / run.seconds();
    let (theirs, ours) = (rate(&looped, LOOP_CANDIDATES), rate(&one, HUNT_CANDIDATES));
    table("Candidates a second", &["Shell loop", "hunt", "Ratio", "Two threads"]);
    row(&[&theirs.round(), &ours.round(), &(ours / theirs).round(), &one.ratio(&two)]);
}

/// The distances of the best binary linear codes that GUAVA knows of a length, by dimension from 1.
fn guava_bounds(length: u64) -> Option<Vec<u64>> {
    let script = format!(
        r#"LoadPackage("guava");; for k in [1..{length}] do
        Print(BoundsMinimumDistance({length}, k, 2).lowerBound, "\n"); od; QUIT;"#
    );
    let output =
        Command::new("gap").args(["-q", "-b", "-c", &script]).stdin(std::process::Stdio::null()).output().ok()?;
    let bounds = String::from_utf8(output.stdout).ok()?.lines().filter_map(|line| line.parse().ok()).collect_vec();
    (bounds.len() as u64 == length).then_some(bounds)
}

/// It takes about six minutes.
pub fn long_rows() {
    table("Hunts of 30 s over Z4", &["Length", "Types", "Peak memory", "Gray images past GUAVA's best linear code"]);
    for length in (24..=64).step_by(4) {
        let Some(bounds) = guava_bounds(2 * length) else {
            return println!("GAP with GUAVA is not installed: skipped");
        };
        let out = tempfile::NamedTempFile::new().unwrap();
        let peak =
            peak_kib(hensel(&format!("hunt -q 4 --length {length} --seed 1 --time-limit 30 --out")).arg(out.path()));
        let text = std::fs::read_to_string(out.path()).unwrap();
        let lines = text.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()).collect_vec();
        let sizes = lines.iter().map(|line| (line["log_size"].as_u64().unwrap(), line["lower"].as_u64().unwrap()));
        let better = sizes.into_grouping_map().max().into_iter().sorted().filter_map(|(k, d)| {
            let known = bounds[k as usize - 1];
            (d > known).then(|| format!("({}, 2^{k}, {d}) beside {known}", 2 * length))
        });
        row(&[&length, &lines.len(), &format!("{} MiB", peak >> 10), &better.format(", ")]);
    }
}
