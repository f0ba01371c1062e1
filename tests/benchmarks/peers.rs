//! Times the `hensel` binary beside its peers, whole process against whole process.
//!
//! `cargo bench` prints the tables of docs/benchmarks.md, and `cargo bench -- guava pari` only those
//! sections. A peer that is not installed is skipped. Answers are compared as well as times.

mod decoding;
mod engine;
mod hunts;
mod timing;

use std::io::Write;
use std::path::PathBuf;
use std::process::Command;

use hensel::algebra::{Base, Code, CyclicRing, Expression, Ideal};
use itertools::Itertools;
use serde_json::Value;

use self::timing::{Run, hensel, row, streamed, table, timed};

const SECTIONS: [(&str, fn()); 12] = [
    ("guava", guava),
    ("plain", plain),
    ("listing", listing),
    ("pari", pari),
    ("threads", threads),
    ("kernels", kernels),
    ("reach", reach),
    ("surveys", surveys),
    ("even", even_lengths),
    ("engine", engine::short_rows),
    ("hunts", hunts::short_rows),
    ("decoding", decoding::decoding),
];

fn main() {
    let wanted = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect_vec();
    for (_, section) in SECTIONS.iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|w| w == name)) {
        section();
    }
    // These take long, so they run only when named.
    if wanted.iter().any(|name| name == "engine-long") {
        engine::long_rows();
    }
    if wanted.iter().any(|name| name == "hunts-long") {
        hunts::long_rows();
    }
}

fn distance_of(run: &Run) -> String {
    let answer = run.json();
    assert_eq!(answer["exact"], true);
    answer["upper"].to_string()
}

/// Debian keeps GUAVA's helper off the PATH.
fn minimum_weight() -> Option<PathBuf> {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let debian =
        ["x86_64", "aarch64"].map(|cpu| PathBuf::from(format!("/usr/libexec/{cpu}-linux-gnu/gap/pkg/guava/bin")));
    std::env::split_paths(&path).chain(debian).map(|folder| folder.join("minimum-weight")).find(|file| file.is_file())
}

fn field_codes() -> Vec<Ideal> {
    let ring = |p, n| CyclicRing::new(Base::finite(p, 1).unwrap(), n).unwrap();
    let listed = include_str!("../data/benchmark-codes.jsonl").lines().map(|line| {
        let line: Value = serde_json::from_str(line).unwrap();
        let coefficients = line["generator"].as_array().unwrap().iter().map(|c| c.as_u64().unwrap().into());
        let ring = ring(line["p"].as_u64().unwrap(), line["n"].as_u64().unwrap() as usize);
        Ideal::generated_by(&ring, &[Expression::from_coefficients(coefficients)]).unwrap()
    });
    let others = [(2, 117, "100111000101"), (2, 195, "10110110111111110101"), (3, 80, "00001111101010101101010")];
    let others = others
        .map(|(p, n, exponents)| Ideal::new(&ring(p, n), exponents.chars().filter_map(|m| m.to_digit(2))).unwrap());
    listed.chain(others).collect()
}

fn guava() {
    let Some(peer) = minimum_weight() else {
        return println!("\nGUAVA is not installed (Debian: gap-guava-bin): skipped");
    };
    table("Hamming distance beside GUAVA", &["Code", "GUAVA", "hensel", "Ratio"]);
    for ideal in field_codes() {
        let (p, n, rows) =
            (ideal.ring().p(), ideal.ring().n(), Code::cyclic(ideal.clone()).generator_matrix().unwrap());
        let (mut input, k) = (tempfile::NamedTempFile::new().unwrap(), rows.rows().len());
        writeln!(input, "{k} {n} {p}\n{}", rows.rows().iter().map(|row| row.iter().join(" ")).join("\n")).unwrap();
        let theirs = timed(Command::new(&peer).arg("--cyclic").arg(input.path()));
        let ours = timed(&mut hensel(&format!(
            "distance -q {p} -n {n} --ideal {} --json",
            ideal.exponents().iter().join(",")
        )));
        let d = distance_of(&ours);
        assert!(theirs.output.contains(&format!("Minimum weight: {d}\n")), "GUAVA disagrees:\n{}", theirs.output);
        row(&[&format!("[{n}, {k}, {d}] over GF({p})"), &theirs, &ours, &theirs.ratio(&ours)]);
    }
}

fn plain() {
    table("Lee distance over Z4 beside the plain search on one thread", &["Code", "d", "Plain", "hensel", "Ratio"]);
    for code in [
        "-n 47 --gen f1",
        "-n 47 --gen f1 --extend self-dual",
        "-n 51 --gen f0*f2*f3*f4",
        "-n 55 --gen f0*f1*f3",
        "-n 63 --gen f0*f4*f5*f6*f8*f11",
    ] {
        let command = format!("distance -q 4 {code} --json");
        let (theirs, ours) =
            (timed(&mut hensel(&format!("{command} --method plain --threads 1"))), timed(&mut hensel(&command)));
        assert_eq!(distance_of(&theirs), distance_of(&ours));
        row(&[&format!("`{code}`"), &distance_of(&ours), &theirs, &ours, &theirs.ratio(&ours)]);
    }
}

fn listing() {
    table("Codes with few words beside the plain search", &["Code", "d", "Plain", "hensel", "Ratio"]);
    let command =
        |code: &str| hensel(&format!("distance --json {}", code.replace("--matrix ", "--matrix tests/data/")));
    for code in ["-q 2^20 --matrix one-row.txt", "-q 2^11 --matrix two-rows.txt"] {
        let (theirs, ours) = (timed(command(code).args(["--method", "plain"])), timed(&mut command(code)));
        assert_eq!(distance_of(&theirs), distance_of(&ours));
        row(&[&format!("`{code}`"), &distance_of(&ours), &theirs, &ours, &theirs.ratio(&ours)]);
    }
    // The plain search would take many minutes on these.
    for code in ["-q 257^3 --matrix one-row.txt", "-q 2^14 --matrix two-rows.txt"] {
        let ours = timed(&mut command(code));
        row(&[&format!("`{code}`"), &distance_of(&ours), &"not run", &ours, &"-"]);
    }
}

fn pari() {
    if Command::new("gp").arg("--version").output().is_err() {
        return println!("\nPARI/GP is not installed (Debian: pari-gp): skipped");
    }
    table("Factoring beside PARI/GP", &["(p, a, n)", "PARI/GP", "hensel", "Ratio"]);
    let rings = [(2, 32, 32767), (3, 40, 6560), (2, 64, 4095), (2, 1000, 1023), (2, 64, 10007), (2, 100_000, 23)];
    for (p, a, n) in rings.into_iter().chain([(257, 1, 5003)]) {
        // PARI prints only a checksum, while hensel prints every coefficient.
        let mut script = tempfile::NamedTempFile::new().unwrap();
        let lift = format!("T = x^{n} - 1; L = polhensellift(T, lift(factormod(T, {p})[, 1]), {p}, {a});");
        writeln!(script, "{lift} print(vecsum([norml2(Vec(f) % {p}^{a}) | f <- L]) % 1000000007); quit").unwrap();
        let theirs = timed(Command::new("gp").args(["-q", "-f", "-s", "1G"]).arg(script.path()));
        let ours = timed(&mut hensel(&format!("factor -p {p} -a {a} -n {n} --json")));
        let answer = ours.json();
        let coefficients =
            answer["factors"].as_array().unwrap().iter().flat_map(|f| f["coefficients"].as_array().unwrap());
        let checksum: num_bigint::BigUint =
            coefficients.map(|c| c.to_string().parse::<num_bigint::BigUint>().unwrap().pow(2)).sum();
        assert_eq!(theirs.output.trim(), (checksum % 1_000_000_007u32).to_string(), "PARI/GP disagrees");
        row(&[&format!("({p}, {a}, {n})"), &theirs, &ours, &theirs.ratio(&ours)]);
    }
}

const LONG_SEARCHES: [&str; 3] = [
    "-q 2 -n 137 --family qr --extend zero-sum --method packed",
    "-q 4 -n 79 --family qr --extend self-dual",
    "-q 9 -n 47 --family qr --extend self-dual",
];

fn threads() {
    table("Two threads beside one", &["Code", "d", "One", "Two", "Ratio"]);
    for code in LONG_SEARCHES {
        let [one, two] =
            [1, 2].map(|threads| timed(&mut hensel(&format!("distance {code} --json --threads {threads}"))));
        assert_eq!(one.output, two.output);
        row(&[&format!("`{code}`"), &distance_of(&two), &one, &two, &one.ratio(&two)]);
    }
}

fn kernels() {
    table("Instruction sets (one that is missing falls back on the best)", &["Code", "Portable", "AVX2", "AVX-512"]);
    for code in [LONG_SEARCHES[0], LONG_SEARCHES[1], "-q 64 -n 23 --family qr --extend self-dual --method packed"] {
        let runs = ["portable", "avx2", "avx512"]
            .map(|name| timed(hensel(&format!("distance {code} --json")).env("HENSEL_KERNEL", name)));
        assert!(runs.iter().map(|run| &run.output).all_equal());
        row(&[&format!("`{code}`"), &runs[0], &runs[1], &runs[2]]);
    }
}

fn reach() {
    table("Lee distance of self-dual lifts", &["Code", "Last d", "Time"]);
    for n in [47, 71] {
        let run = timed(&mut hensel(&format!("distance -q 4 -n {n} --family qr --extend self-dual --json")));
        row(&[&format!("QR over Z4, length {}", n + 1), &distance_of(&run), &run]);
    }
    for (name, p, n, top) in [("Hamming", 2, 7, 64), ("ternary Golay", 3, 11, 20), ("binary Golay", 2, 23, 32)] {
        let run = timed(&mut hensel(&format!("lift -p {p} -n {n} --family qr --extend self-dual --to {top} --json")));
        let levels = run.json()["levels"].as_array().unwrap().clone();
        assert!(levels.len() == top && levels.iter().all(|level| level["lower"] == level["upper"]));
        row(&[&format!("{name}, every a up to {top}"), &levels[top - 1]["upper"], &run]);
    }
}

fn surveys() {
    table("Lee distance of every cyclic code over Z4", &["n", "Ideals", "Time"]);
    for n in [31, 33, 35, 39, 45, 47, 51, 63] {
        // The exit status would be 3 if any line were an interval.
        let run = timed(&mut hensel(&format!("survey -q 4 -n {n} --format csv")));
        row(&[&n, &(run.output.lines().count() - 1), &run]);
    }
}

fn even_lengths() {
    table("Lee distance of every code of even length over Z4", &["Ring", "n", "Ideals", "Time", "Peak memory"]);
    let cyclic = (24..=34).step_by(2).map(|n| ("cyclic", 1, n));
    for (name, twist, n) in cyclic.chain([42, 60, 62, 70].map(|n| ("negacyclic", -1, n))) {
        let run = streamed(&mut hensel(&format!("survey -q 4 -n {n} --twist {twist} --format jsonl")));
        row(&[&name, &n, &run.lines, &run.time, &format!("{} MiB", run.peak_kib / 1024)]);
    }
    let other_negacyclic = (2..70).step_by(2).filter(|n| ![42, 60, 62].contains(n)).map(|n| (-1, n));
    let others = (2..24).step_by(2).map(|n| (1, n)).chain(other_negacyclic);
    let runs =
        others.map(|(twist, n)| streamed(&mut hensel(&format!("survey -q 4 -n {n} --twist {twist} --format jsonl"))));
    let (counts, times): (Vec<usize>, Vec<Run>) = runs.map(|run| (run.lines, run.time)).unzip();
    row(&[&"both", &"all shorter ones, together", &counts.iter().sum::<usize>(), &Run::total(&times), &"-"]);
}
