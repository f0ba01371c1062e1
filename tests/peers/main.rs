//! Exports, run in the real PARI/GP, GAP, Sage and LaTeX, and what those print, read back.
//!
//! The tests that need these programs run with `cargo test --test peers -- --ignored`.

mod gap;
mod latex;
mod pari;
mod sage;

use std::fs;
use std::process::Command;

use serde_json::Value;

/// Each kind of ring and code.
const CODES: [&str; 25] = [
    "-q 2 -n 23 --family golay",
    "-q 3 -n 11 --family golay --extend zero-sum",
    "-q 7 -n 48 --ideal P1 --dual",
    "-q 2 -n 7 --gen 0",
    "-q 5 -n 1 --gen 1",
    "-q 65537 -n 4 --gen f1",
    "-q 4 -n 7 --gen f1 --extend self-dual",
    "-q 8 -n 7 --ideal 1,2,0",
    "-q 4 -n 7 --gen 0",
    "-q 9 -n 61 --ideal P0^2 --dual",
    "-q 4 -n 127 --gen f1*f2*f3*f4*f5",
    "-q 2^300 -n 7 --gen f1",
    "-q 2^20000 -n 3 --gen f0",
    "-p 2^61-1 -a 2 -n 3 --gen f1",
    "-p 2 -a inf -n 7 --gen f1 --extend self-dual",
    "-p 3 -a inf -n 11 --ideal 1,inf,0 --precision 5",
    "-q 4 -n 7 --twist -1 --gen f1",
    "-q 9 -n 4 --twist 2 --gen f0 --dual",
    "-p 3 -a inf -n 4 --twist 2 --gen f0 --precision 5",
    "-q 3 -n 12 --twist -1 --gen f0^2",
    "-q 4 -n 6 --twist -1 --ideal 3,1",
    "-q 4 -n 6 --ideal P0*P1",
    "-q 5 -n 4 --twist 2 --blocks 1;x+2;3 --blocks 0;x;1",
    "-q 4 --matrix rows.txt",
    "-q 3 --matrix rows.txt",
];

/// A session whose words would stop each system, if they got out of their comments.
const NOTES: &str = r#"format = 1
title = "d* ≥ 6, |C| = 256, Go\u0308del"
description = '''
ends in a backslash \
*/ /* { " ' ` """ \undefined ^^M \undefined ^^0d \undefined; Error(); error(1); 1/0 \
coding: none
} =
'''
ring = { q = 2, n = 7 }
code = { family = "hamming" }
"#;

/// An empty folder, but for a matrix with dependent rows, and [`NOTES`].
struct Desk(tempfile::TempDir);

impl Desk {
    fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        desk.write("rows.txt", "0 2 0 2 0\n0 1 1 3 2\n0 3 1 5 2\n");
        desk.write("notes.toml", NOTES);
        desk
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    /// The output of a program that ends well and has no complaint, or else its complaint.
    fn try_run(&self, program: &str, arguments: &str, input: &str) -> Result<String, String> {
        self.write("input", input);
        let (mut command, folder) = (Command::new(program), self.0.path());
        command.args(arguments.split_whitespace()).current_dir(folder).env("XDG_CONFIG_HOME", folder);
        let output = command.stdin(fs::File::open(folder.join("input")).unwrap()).output();
        let output = output.unwrap_or_else(|error| panic!("cannot run {program}: {error}"));
        let [text, complaint] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        // Saying what was read, which lines were passed over, or how a hunt ended, is no complaint.
        let is_remark = |line: &str| line.starts_with("note: read ") || line.starts_with("note: the limit is reached");
        let is_content = complaint.lines().all(is_remark);
        if output.status.success() && is_content { Ok(text) } else { Err(complaint + &text) }
    }

    fn run(&self, program: &str, arguments: &str, input: &str) -> String {
        let output = self.try_run(program, arguments, input);
        output.unwrap_or_else(|complaint| panic!("{program} {arguments}\n{input}\n{complaint}"))
    }

    fn json(&self, arguments: &str, input: &str) -> Value {
        json(&self.run(HENSEL, &format!("{arguments} --json"), input))
    }

    /// Exports `code` to the file `script`, and gives hensel's own account of it.
    fn export(&self, code: &str, system: &str) -> Value {
        self.run(HENSEL, &format!("export {code} --to {system} --out script --force"), "");
        self.json(&format!("code {code}"), "")
    }

    /// The coefficients of each factor, and then of the generator polynomial.
    fn polynomials(&self, code: &str, facts: &Value) -> Value {
        let factors = self.json(&format!("factor {} {}", coefficients(code), quotient(facts)), "");
        let factors = factors["factors"].as_array().unwrap().iter().map(|factor| factor["coefficients"].clone());
        factors.chain([facts["generator_polynomial"].clone()]).collect()
    }

    /// Each text is `code`'s matrix, or its generator polynomial, as a system printed it.
    fn reads_back(&self, code: &str, facts: &Value, matrices: &[&str], polynomials: &[&str]) {
        // Digits that are cut short are read over the finite ring that they fill.
        let digits = code.split_once("--precision ").map_or("32", |(_, digits)| digits);
        let ring = coefficients(code).replace("inf", digits);
        let matrix = |text: &str| self.json(&format!("code {ring} --matrix -"), text);
        let own = facts["matrix"].as_array().filter(|rows| !rows.is_empty());
        let own = own.map_or_else(|| format!("matrix(0,{})", facts["length"]), |_| facts["matrix"].to_string());
        matrices.iter().for_each(|text| assert_eq!(matrix(text), matrix(&own), "{code}\n{text}"));
        for text in polynomials {
            let read = self.json(&format!("code {ring} {} --gen @-", quotient(facts)), text);
            assert_eq!(read["generator_polynomial"], facts["generator_polynomial"], "{code}\n{text}");
        }
    }
}

const HENSEL: &str = env!("CARGO_BIN_EXE_hensel");

fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap_or_else(|error| panic!("{error}: {text}"))
}

/// The flags that name X^n - T.
fn quotient(facts: &Value) -> String {
    format!("-n {} --twist {}", facts["n"], facts["twist"])
}

/// The flags of `code` that name its coefficients.
fn coefficients(code: &str) -> String {
    let precision = code.find(" --precision").map_or("", |at| &code[at..]);
    format!("{}{precision}", code.split(" -n ").next().unwrap().split(" --").next().unwrap())
}

#[test]
fn a_file_is_replaced_only_on_request() {
    let desk = Desk::new();
    let refusal = desk.try_run(HENSEL, "export -q 4 -n 7 --gen f1 --to gap --out rows.txt", "").unwrap_err();
    assert!(refusal.contains("exists already"), "{refusal}");
    assert_eq!(desk.json("code -q 4 --matrix rows.txt", "")["length"], 5);
    desk.run(HENSEL, "export -q 4 -n 7 --gen f1 --to gap --out rows.txt --force", "");
    assert_eq!(desk.json("code -q 4 --matrix rows.txt", "")["length"], 7);
}

#[test]
fn polynomials_come_from_files_and_standard_input() {
    let desk = Desk::new();
    desk.write("g.txt", "\u{feff}$.1^3 + 2*$.1^2 +\r\n    $.1 + 3\r\n");
    assert_eq!(desk.json("code -q 4 -n 7 --gen @g.txt", "")["exponents"], json("[0,2,0]"));
    assert_eq!(desk.json("code -q 4 -n 7 --lift @-", "x^3+x+Z(2)^0\n")["exponents"], json("[0,2,0]"));
    let refusal = desk.try_run(HENSEL, "code -q 4 -n 7 --gen @-", "x +\nMod(1, 8)").unwrap_err();
    assert!(refusal.contains("line 2: this is written mod 8"), "{refusal}");
}
