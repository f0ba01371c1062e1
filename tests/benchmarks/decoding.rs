//! `hensel decode` on files of damaged codewords, and beside GUAVA's `Decodeword`.

use std::io::Write;
use std::process::Command;

use fastrand::Rng;
use hensel::algebra::decode::Decoder;
use hensel::algebra::{Base, Code, CyclicRing, Extension, Family, Metric, Vector};
use itertools::Itertools;
use serde_json::Value;
use tempfile::NamedTempFile;

use crate::timing::{Run, hensel, row, table, timed, timed_once};

/// GUAVA gets only the first so many words.
const WORDS_FOR_GUAVA: usize = 500;

/// Random codewords, and a file with each of them damaged.
struct Channel {
    sent: Vec<Vector>,
    received: Vec<Vector>,
    file: NamedTempFile,
}

impl Channel {
    /// `errors` gives the symbols that are added to one word, each at a position of its own.
    fn new(code: &Code, count: usize, errors: impl Fn(&mut Rng) -> Vec<u64>) -> Self {
        let (decoder, mut rng) = (Decoder::new(code, Metric::Hamming).unwrap(), Rng::with_seed(14));
        let (mut sent, mut received) = (Vec::new(), Vec::new());
        for _ in 0..count {
            let message = (0..decoder.message_length()).map(|_| rng.u64(..));
            let mut word = decoder.encode(&Vector::from_ints(code.base().residues(), message)).unwrap();
            sent.push(word.clone());
            let mut positions = (0..word.len()).collect_vec();
            rng.shuffle(&mut positions);
            for (j, error) in positions.into_iter().zip(errors(&mut rng)) {
                word.set(j, &(word.get(j) + error));
            }
            received.push(word);
        }
        let mut file = NamedTempFile::new().unwrap();
        writeln!(file, "{}", received.iter().map(|word| word.iter().join(" ")).join("\n")).unwrap();
        Self { sent, received, file }
    }

    /// Times the command, and sees that it proves each word that was sent to be the only nearest.
    fn decode(&self, arguments: &str) -> Run {
        let run = timed(hensel(&format!("decode {arguments} --json --words")).arg(self.file.path()));
        for (line, sent) in run.output.lines().zip_eq(&self.sent) {
            let answer: Value = serde_json::from_str(line).unwrap();
            assert_eq!(answer["codeword"].to_string(), format!("[{}]", sent.iter().join(",")));
            assert!(answer["exact"] == true && answer["unique"] == true);
        }
        run
    }

    fn words_per_second(&self, run: &Run) -> f64 {
        self.sent.len() as f64 / run.seconds()
    }
}

fn family(a: u32, n: usize, name: &str) -> Code {
    let ring = CyclicRing::new(Base::finite(2, a).unwrap(), n).unwrap();
    Code::cyclic(name.parse::<Family>().unwrap().ideal(&ring).unwrap())
}

pub fn decoding() {
    table("Decoding", &["Code", "Errors", "Words", "Threads", "Time", "Words a second"]);
    let lee_weight_5 = |rng: &mut Rng| {
        let twos = rng.usize(..=2);
        (0..5 - twos).map(|i| if i < twos { 2 } else { 1 + 2 * rng.u64(..2) }).collect()
    };
    let golay = Channel::new(&family(2, 23, "golay").extended(Extension::SelfDual).unwrap(), 200_000, lee_weight_5);
    let long = Channel::new(&family(64, 1023, "bch:41"), 1, |rng| (0..20).map(|_| rng.u64(1..)).collect());
    for (code, errors, channel, threads) in [
        ("-q 4 -n 23 --family golay --extend self-dual", "Lee weight 5", &golay, 1),
        ("-q 4 -n 23 --family golay --extend self-dual", "Lee weight 5", &golay, 2),
        ("-q 2^64 -n 1023 --family bch:41 --metric hamming", "20 symbols", &long, 1),
    ] {
        let run = channel.decode(&format!("{code} --threads {threads}"));
        let rate = format!("{:.0}", channel.words_per_second(&run));
        row(&[&format!("`{code}`"), &errors, &channel.sent.len(), &threads, &run, &rate]);
    }
    beside_guava();
}

/// GAP is timed from within, on `Decodeword` alone. hensel is timed as a whole process, on one thread.
fn beside_guava() {
    let has_guava = Command::new("gap").args(["-q", "-b", "-c", r#"Print(LoadPackage("guava"), "\n");QUIT;"#]).output();
    if !has_guava.is_ok_and(|output| output.stdout.ends_with(b"true\n")) {
        return println!("\nGAP with GUAVA is not installed (Debian: gap-guava): skipped");
    }
    table("Binary BCH codes beside GUAVA, in words a second", &["Code", "Errors", "GUAVA", "hensel", "Ratio"]);
    for designed in [11, 21] {
        let (code, errors) = (family(1, 127, &format!("bch:{designed}")), (designed - 1) / 2);
        let channel = Channel::new(&code, 50_000, |_| vec![1; errors]);
        let list = |words: &[Vector]| {
            words[..WORDS_FOR_GUAVA].iter().map(|word| format!("[{}]", word.iter().join(","))).join(",\n")
        };
        let (sent, received, mut script) =
            (list(&channel.sent), list(&channel.received), NamedTempFile::new().unwrap());
        writeln!(
            script,
            r#"LoadPackage("guava");; C := BCHCode(127, {designed}, GF(2));;
            sent := List([{sent}], w -> Codeword(w, C));; received := List([{received}], w -> Codeword(w, GF(2)));;
            Decodeword(C, received[1]);;
            start := Runtime();; decoded := List(received, w -> Decodeword(C, w));; spent := Runtime() - start;;
            Print(decoded = sent, " ", spent, "\n"); QUIT;"#
        )
        .unwrap();
        let theirs = timed_once(Command::new("gap").args(["-q", "-b"]).arg(script.path()));
        let milliseconds = theirs.output.trim().strip_prefix("true ").expect("GUAVA disagrees");
        let theirs = WORDS_FOR_GUAVA as f64 * 1e3 / milliseconds.parse::<f64>().unwrap();
        let ours = channel.decode(&format!("-q 2 -n 127 --family bch:{designed} --threads 1"));
        let (ours, rank) = (channel.words_per_second(&ours), code.generator_rows().len());
        let [theirs, ours, ratio] = [theirs, ours, ours / theirs].map(|figure| format!("{figure:.0}"));
        row(&[&format!("[127, {rank}, {designed}]"), &errors, &theirs, &ours, &ratio]);
    }
}
