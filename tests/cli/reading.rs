//! Matrices and polynomials as people bring them. The values were found by listing the words.

use serde_json::{Value, json};

use crate::User;

/// A user whose file `F` is this one of tests/data/inputs.
fn with_input(name: &str) -> User {
    let user = User::new();
    std::fs::copy(format!("{}/tests/data/inputs/{name}", env!("CARGO_MANIFEST_DIR")), user.path("F")).unwrap();
    user
}

/// The answer, and what is said on standard error.
fn answer(user: &User, line: &str) -> (Value, String) {
    let output = user.run(&format!("{line} --json"));
    assert!(output.status.success(), "{line}: {output:?}");
    (serde_json::from_slice(&output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap())
}

/// The number of words: each of the k generators of level v has p^(a-v) multiples.
fn size(code: &Value) -> u64 {
    let number = |value: &Value| value.as_u64().unwrap();
    let parts = code["type"].as_array().unwrap().iter();
    let digits: u64 = parts.map(|part| (number(&code["a"]) - number(&part[0])) * number(&part[1])).sum();
    number(&code["p"]).pow(digits as u32)
}

#[test]
fn each_kind_of_file_gives_its_code() {
    for (name, flags, length, words, distance, note) in [
        ("checks.mtx", "-q 2 --matrix F --dual", 6, 8, 3, "3 rows of 6; lines 1-2 are comments; the format is Matrix"),
        ("digit-blocks.txt", "-q 2 --matrix F", 8, 8, 4, "3 rows of 8; each digit is an entry"),
        ("word-list.txt", "-q 2 --matrix F", 5, 4, 3, "each word of the list is a row"),
        ("first-row-comment.txt", "-q 4 --matrix F", 4, 16, 2, "2 rows of 4; line 1 has a comment"),
        ("first-row.tex", "-q 2 --matrix F", 6, 8, 2, "3 rows of 6; the matrix is not closed"),
        ("magma-flat.m", "-q 2 --matrix F", 4, 4, 2, ""),
        ("pmatrix.tex", "-q 3 --matrix F", 5, 9, 3, ""),
        ("linear-code.m", "-q 4 --matrix F", 6, 32, 4, ""),
        ("matrix-call.m", "-q 4 --matrix F", 4, 16, 3, ""),
        ("magma-prompt.txt", "-q 4 --matrix F", 4, 16, 2, "line 1 has a command"),
        ("magma-total-time.txt", "-q 4 --matrix F", 4, 16, 2, "line 4 is text below the matrix"),
        ("matrix.sage", "-q 9 --matrix F", 5, 27, 8, ""),
        ("numpy.txt", "-q 2 --matrix F", 8, 8, 4, ""),
        ("gap.g", "-q 3 --matrix F", 5, 9, 3, ""),
        ("matlab.m", "-q 4 --matrix F", 6, 32, 4, "3 rows of 6; the end of a line ends a row"),
        ("size-line.txt", "-q 3 --matrix F", 5, 9, 3, "2 rows of 5; line 1 gives the size"),
        ("checks.alist", "-q 2 --matrix F --dual", 6, 8, 3, "the format is alist"),
        ("bit-rows.txt", "-q 2 --matrix F", 8, 8, 4, "position 0 is on the left"),
        ("word-set.txt", "-q 2 --matrix F", 6, 4, 4, "4 rows of 6"),
        ("hex.txt", "-q 2 -n 23 --gen @F", 23, 4096, 7, "the top bit is that of the highest power"),
        ("variable.txt", "-q 2 -n 7 --gen @F", 7, 8, 4, ""),
        ("poly-call.txt", "-q 2 -n 15 --gen @F", 15, 2048, 3, ""),
        ("generator-list.txt", "-q 4 -n 5 --gen @F", 5, 64, 2, ""),
        ("bracketed-word.txt", "-q 4 -n 7 --gen @F", 7, 16384, 1, "3231 is read as one constant"),
    ] {
        let user = with_input(name);
        let (code, notes) = answer(&user, &format!("code {flags}"));
        assert_eq!((&code["length"], size(&code)), (&json!(length), words), "{name}");
        assert!(notes.contains(note) && notes.is_empty() == note.is_empty(), "{name}: {notes}");
        let bounds = user.json(&format!("distance {flags}"));
        assert_eq!([&bounds["lower"], &bounds["upper"]], [&json!(distance); 2], "{name}");
    }
}

#[test]
fn doubtful_files_are_refused_with_the_cause() {
    with_input("first-row-label.csv").refused("distance -q 4 --matrix F", "a title or a row");
    with_input("two-matrices.txt").refused("distance -q 4 --matrix F", "two matrices");
    with_input("gf4-title.txt").refused("distance -q 4 --matrix F", "GF(4) is not Z/4");
    with_input("hex.txt").refused("distance -q 4 -n 23 --gen @F", "lift it");
}

#[test]
fn parity_checks_get_a_note_unless_the_dual_is_asked_for() {
    for name in ["checks.mtx", "checks.alist"] {
        let user = with_input(name);
        assert!(answer(&user, "code -q 2 --matrix F").1.contains("add --dual"), "{name}");
        assert!(!answer(&user, "code -q 2 --matrix F --dual").1.contains("add --dual"), "{name}");
    }
}

#[test]
fn columns_span_the_code_when_asked() {
    let user = User::new();
    user.write("rows", "1 0 3 1\n0 1 2 1");
    user.write("columns", "1 0\n0 1\n3 2\n1 1");
    assert_eq!(user.json("code -q 4 -n 4 --matrix columns --transpose"), user.json("code -q 4 --matrix rows"));
    user.refused("code -q 4 -n 2 --matrix columns --transpose", "the matrix has 4 rows");
    user.refused("code -q 4 -n 7 --gen f1 --transpose", "only with --matrix");
}

#[test]
fn flags_and_sessions_read_the_same_polynomials() {
    let user = User::new();
    let golay = user.json("code -q 4 -n 23 --lift x^11+x^9+x^7+x^6+x^5+x+1");
    for text in ["0xAE3", "octal:5343", "0o5343", "D^11+D^9+D^7+D^6+D^5+D+1"] {
        user.write("s.toml", &format!("format = 1\n[ring]\nq = 4\nn = 23\n[code]\nlift = \"{text}\""));
        for flags in [&format!("-q 4 -n 23 --lift {text}"), "--session s.toml"] {
            let (code, notes) = answer(&user, &format!("code {flags}"));
            assert!(code == golay && notes.starts_with("note: "), "{flags}: {notes}");
        }
    }
}

#[test]
fn a_matrix_in_a_session_gets_its_notes() {
    let user = User::new();
    user.write("s.toml", "format = 1\n[ring]\nq = 2\n[code]\nmatrix = ['Parity checks', '110', '011']");
    let (code, notes) = answer(&user, "code --session s.toml");
    assert!(notes.contains("2 rows of 3; line 1 is a title") && notes.contains("add dual = true"), "{notes}");
    assert_eq!(size(&code), 4);
}

#[test]
fn a_labelled_row_is_no_title_in_any_spelling_of_its_numbers() {
    let user = User::new();
    for rows in [
        "１,１,０,０,lightest word\n０,１,２,３",
        "1，1，0，0，lightest word\n0，1，2，3",
        "–1 –1 0 0 lightest word\n0 1 2 3",
    ] {
        user.write("rows", rows);
        user.refused("distance -q 4 --matrix rows", "a title or a row");
    }
}
