//! Large requests under a cap on memory, and work that cannot finish.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::User;

const ONE_GIB: &str = "-v 1048576";

#[cfg(target_os = "linux")]
#[test]
fn what_is_past_a_limit_is_refused_within_one_gib() {
    let user = User::limited(ONE_GIB);
    user.write("round", &"(".repeat(1_000_000));
    user.write("square", &"[".repeat(1_000_000));
    user.write("nested.toml", &format!("x = {}", "[".repeat(1_000_000)));
    user.write("long", &format!("[{}1]", "1,".repeat(1 << 20)));
    user.write("powers", &"2^8000000+O(2^2) ".repeat(2000));
    let result = "[[results]]\nq = 4\nn = 7\nmetric = 'lee'\nlower = 1\nupper = 1";
    let witness = "'2^8000000',".repeat(2000);
    user.write("powers.toml", &format!("format = 1\n[ring]\nq = 4\nn = 7\n{result}\nwitness = [{witness}]"));
    for (line, cause) in [
        ("factor -q 4 -n 1000000007", "the limit is 131071"),
        ("factor -p 2 -a 99999999999 -n 7", "the limit is 1000000"),
        ("factor -p 2 -a inf -n 7 --precision 99999999999", "the limit is 1000000"),
        ("lift -p 2 -n 7 --gen f1 --to 99999999999", "1..=1000000"),
        ("lift -p 2 -n 4095 --gen f1 --to 1000000", "the limit is 268435456"),
        ("code -q 4 -n 7 --gen @round", "the limit is 64"),
        ("code -q 4 --matrix square", "the limit is 64"),
        ("code --session nested.toml", "recursion"),
        ("code -q 4 -n 7 --gen @long", "the limit is 1048576"),
        ("code -q 4 --matrix powers", "the limit is 128 MiB"),
        ("code --session powers.toml", "too large to be a word"),
        ("code -q 4 --matrix /dev/zero", "limit of 16 MiB"),
        ("merge /dev/zero", "too long"),
        ("code -q 2 -n 32767 --family hamming --full", "the limit is 128 MiB"),
        ("export -q 2 -n 65535 --family hamming --to gap", "the limit is 1024 MiB"),
        ("galois -p 2 -a 20000 -n 7 --element x --digits 20000", "--digits is too large"),
        ("weights -q 2 -n 32767 --family hamming", "distribution of this code is too large"),
        ("weights -q 2 -n 127 --family qr", "2^63 words"),
    ] {
        user.refused(line, cause);
    }
    assert_eq!(user.json("code -q 4 -n 7 --gen X^99999999999-1"), user.json("code -q 4 -n 7 --gen X^4-1"));
}

#[cfg(target_os = "linux")]
#[test]
fn any_number_of_threads_gives_the_answer_within_one_gib() {
    let user = User::limited(ONE_GIB);
    for line in ["distance -q 4 -n 47 --gen f1", "weights -q 2 -n 47 --family qr", "survey -q 4 -n 15"] {
        assert_eq!(user.text(&format!("{line} --threads 4096")), user.text(&format!("{line} --threads 1")));
    }
}

/// Held as one JSON value, the standard form alone would take over 100 MB.
#[cfg(target_os = "linux")]
#[test]
fn full_matrices_are_written_a_row_at_a_time() {
    let answer = User::limited("-v 100000").text("code -q 4 -n 1533 --gen f1 --full --json");
    let (_, rest) = answer.split_once("\"standard_form\":").unwrap();
    let (form, _) = rest.split_once("\"permutation\"").unwrap();
    assert_eq!(form.matches(',').count(), 1531 * 1533);
}

#[cfg(target_os = "linux")]
#[test]
fn running_out_of_memory_is_a_refusal() {
    let user = User::limited("-v 100000");
    user.write("large.toml", &format!("format = 1\nx = [{}]", "'',".repeat(2_000_000)));
    user.refused("code --session large.toml", "out of memory");
}

#[test]
fn a_search_that_gives_up_says_why_once() {
    let output = User::new().run("distance -q 2 -n 4095 --family bch:400");
    let notes = String::from_utf8(output.stderr).unwrap();
    assert_eq!((output.status.code(), notes.matches("a proof is out of reach").count()), (Some(3), 1), "{notes}");
}

#[test]
fn endless_work_says_so_and_ends_quietly_when_its_reader_leaves() {
    for (line, note) in [
        ("distance -q 2 -n 1023 --family bch:99", "a proof is out of reach"),
        ("lift -p 2 -n 1023 --family bch:99 --json", "a proof is out of reach at a = 1"),
        ("survey -q 4 -n 1023 --best", "cannot finish"),
    ] {
        let user = User::new();
        let mut child = user.command(line).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut notes = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
        assert!(notes.next().unwrap().contains(note), "{line}");
        drop(child.stdout.take());
        assert_eq!((notes.next(), child.wait().unwrap().code()), (None, Some(0)), "{line}");
    }
}

#[test]
fn a_closed_pipe_ends_work_that_prints_nothing_for_hours() {
    for line in
        ["weights -q 2 -n 89 --gen f0*f1*f2*f3*f4", "factor -p 3 -a 1000000 -n 160", "check -q 4 -n 65535 --json"]
    {
        let (user, (_, pipe)) = (User::new(), std::io::pipe().unwrap());
        let output = user.command(line).stdout(pipe).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{line}: {output:?}");
    }
}

#[test]
fn a_long_sparse_witness_is_shown_by_its_support() {
    let (user, line) = (User::new(), "distance -q 2 -n 127 --family hamming");
    let word = user.json(line)["witness"].as_array().unwrap().clone();
    let support = Vec::from_iter((0..127).filter(|&i| word[i] == 1).map(|i| i.to_string())).join(" ");
    assert!(user.text(line).contains(&format!("witness       1 at {support}; 0 elsewhere\n")));
}
