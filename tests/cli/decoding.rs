//! `hensel encode` and `hensel decode`.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::User;

const OCTACODE: &str = "-q 4 -n 7 --family hamming --extend self-dual";

fn integers(list: &Value) -> Vec<u64> {
    list.as_array().unwrap().iter().map(|x| x.as_u64().unwrap()).collect()
}

/// The exit status, the lines of JSON, and standard error.
fn answers(user: &User, line: &str) -> (i32, Vec<Value>, String) {
    let output = user.run(&format!("{line} --json"));
    let lines = String::from_utf8(output.stdout).unwrap().lines().map(|line| line.parse().unwrap()).collect();
    (output.status.code().unwrap(), lines, String::from_utf8(output.stderr).unwrap())
}

#[test]
fn a_word_is_its_message_times_the_matrix_of_the_code() {
    let user = User::new();
    user.write("rows.txt", "1 1 1 1 0\n0 2 0 2 2\n1 3 1 3 2\n");
    for code in [OCTACODE, "-q 4 -n 7 --ideal 1,2,0", "-q 4 --matrix rows.txt", "-q 4 -n 6 --negacyclic --gen X^2+1"] {
        let rows = user.json(&format!("code {code}"))["matrix"].as_array().unwrap().iter().map(integers).collect_vec();
        let times_matrix = |message: &[u64]| {
            (0..rows[0].len())
                .map(|j| rows.iter().zip_eq(message).map(|(row, m)| row[j] * m).sum::<u64>() % 4)
                .collect_vec()
        };
        let message = (1..=rows.len() as u64).map(|i| i % 4).collect_vec();
        let word = integers(&user.json(&format!("encode {code} --message {}", message.iter().join(",")))["word"]);
        assert_eq!(word, times_matrix(&message), "{code}");
        let decoded = user.json(&format!("decode {code} --word {}", word.iter().join("")));
        assert_eq!(times_matrix(&integers(&decoded["message"])), word, "{code}");
        assert_eq!(
            [&decoded["distance"], &decoded["exact"], &decoded["unique"]],
            [&json!(0), &json!(true), &json!(true)]
        );
    }
    assert_eq!(user.text(&format!("encode {OCTACODE} --message -3,0,2,-1")), "3 1 0 0 3 0 3 2\n");
}

#[test]
fn errors_erasures_and_ties_are_reported() {
    let user = User::new();
    let answer = user.json(&format!("decode {OCTACODE} --word 310?0001"));
    assert_eq!(answer["codeword"], json!([3, 1, 2, 1, 0, 0, 0, 1]));
    assert_eq!([&answer["error"], &answer["erasures"]], [&json!([0, 0, 2, 0, 0, 0, 0, 0]), &json!([3])]);
    let tie = user.json(&format!("decode {OCTACODE} --word 11100000"));
    assert_eq!([&tie["distance"], &tie["exact"], &tie["unique"]], [&json!(3), &json!(true), &json!(false)]);
    assert!(tie["other"].is_array() && tie["other"] != tie["codeword"]);
    assert!(user.text(&format!("decode {OCTACODE} --word 11100000")).contains("another is as near"));
}

#[test]
fn the_steps_give_the_digits_of_the_error() {
    let answer = User::new().json("decode -q 8 -n 15 --family bch:5 --metric hamming --word 000050000000300 --steps");
    let steps = answer["steps"].as_array().unwrap();
    let places = |step: &Value| integers(&step["correction"]).into_iter().positions(|digit| digit == 1).collect_vec();
    assert_eq!(
        steps.iter().map(|step| step["kind"].as_str().unwrap()).collect_vec(),
        ["digit", "digit", "digit", "bch"]
    );
    assert_eq!(steps[..3].iter().map(places).collect_vec(), [vec![4, 12], vec![12], vec![4]]);
    assert_eq!(steps[2]["syndrome"], json!([0, 0, 0, 0, 1, 0, 0, 0]));
}

#[test]
fn a_bad_line_keeps_the_other_answers_in_step() {
    let user = User::new();
    user.write("words.txt", "# received\r\n31210001\r\n3 1 x\r\n\r\n[3, 1, 2, 1, 0, 0, 1, 1]\r\n1 0\r\n");
    for threads in [1, 2] {
        let (status, lines, said) = answers(&user, &format!("decode {OCTACODE} --words words.txt --threads {threads}"));
        let outline = lines.iter().map(|line| json!([line["line"], line["distance"], line["refused"].is_string()]));
        assert_eq!(Value::from_iter(outline), json!([[2, 0, false], [3, null, true], [5, 1, false], [6, null, true]]));
        assert!(status == 2 && said.contains("line 3: `x` at position 2") && said.contains("line 6: this word has 2"));
    }
    let text = String::from_utf8(user.run(&format!("decode {OCTACODE} --words words.txt")).stdout).unwrap();
    assert_eq!(
        text.lines().map(|line| line.split('#').next().unwrap().trim()).join("|"),
        "3 1 2 1 0 0 0 1||3 1 2 1 0 0 0 1|"
    );
}

#[test]
fn what_is_no_word_is_refused_with_its_place() {
    let user = User::new();
    let message =
        user.refused(&format!("decode {OCTACODE} --word 3,1,4,1,0,0,0,1"), "`4` at position 2 is not a symbol");
    assert!(message.ends_with("  3,1,4,1,0,0,0,1\n      ^\n"), "{message}");
    user.refused(&format!("decode {OCTACODE} --word 3121"), "this word has 4 symbols, and the code needs 8");
    user.refused(&format!("encode {OCTACODE} --message 10?3"), "position 2 is erased");
    user.refused("decode -p 2 -a inf -n 7 --family hamming --word 0000000", "choose a finite a");
    user.refused("decode -q 4 --matrix - --words -", "cannot hold both");
}

#[test]
fn a_word_that_is_not_proved_nearest_says_so() {
    let (user, mut rng) = (User::new(), fastrand::Rng::with_seed(1));
    let word = (0..200).map(|_| rng.u8(..4)).join("");
    let (status, lines, _) = answers(&user, &format!("decode -q 4 -n 199 --family qr --extend zero-sum --word {word}"));
    assert_eq!((status, &lines[0]["exact"], &lines[0]["unique"]), (3, &json!(false), &Value::Null));
    assert!(lines[0]["lower"].as_u64() < lines[0]["distance"].as_u64());
    let limited = format!("decode -q 4 -n 199 --family qr --extend zero-sum --word {word} --time-limit 0");
    let (status, lines, _) = answers(&user, &limited);
    assert!(status == 3 && lines.iter().all(|line| line["exact"] == false));

    // Twenty errors of any size are few by Hamming, and heavy by Lee.
    user.write("long.txt", &(0..1023).map(|j| if j % 50 == 25 { rng.u64(1..) } else { 0 }).join(" "));
    let long = "decode -q 2^64 -n 1023 --family bch:41 --words long.txt";
    let (status, by_lee, said) = answers(&user, long);
    assert!(status == 3 && by_lee[0]["exact"] == false && said.contains("--metric hamming"), "{said}");
    let by_hamming = user.json(&format!("{long} --metric hamming"));
    assert_eq!([&by_hamming["distance"], &by_hamming["unique"]], [&json!(20), &json!(true)]);
    assert!(by_hamming["codeword"] == by_lee[0]["codeword"] && by_hamming["codeword"] == json!(vec![0; 1023]));
}
