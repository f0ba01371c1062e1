use super::{CODES, Desk, HENSEL};

/// Too wide, too high, or both; and numbers that are longer than a line.
const LARGE_CODES: [&str; 8] = [
    "-q 4 -n 23 --family golay --extend zero-sum",
    "-q 4 -n 25 --gen f0 --extend zero-sum",
    "-q 4 -n 47 --gen f1 --extend zero-sum",
    "-q 2 -n 127 --gen f0",
    "-q 2^168 -n 15 --gen f1",
    "-p 2^61-1 -a 1 -n 33 --gen f1",
    "-p 18446744073709551557 -a inf --precision 3 -n 7 --gen f1",
    "-q 2^8400 -n 1 --gen 2^8399",
];

/// Sets `body` in an article of each size, where nothing may stick out of the page.
fn typeset(desk: &Desk, body: &str) {
    desk.write("body.tex", body);
    for size in ["10pt", "11pt", "12pt"] {
        let start = format!(r"\documentclass[{size}]{{article}}\usepackage{{longtable}}");
        desk.write("paper.tex", &format!(r"{start}\begin{{document}}\input{{body}}\end{{document}}"));
        let log = desk.run("pdflatex", "-halt-on-error -no-shell-escape -draftmode paper.tex", "");
        assert!(!log.contains("Overfull"), "{size}: {log}");
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn every_export_fits_the_page() {
    let desk = Desk::new();
    let export = |code: &&str| desk.run(HENSEL, &format!("export {code} --to latex"), "");
    let codes =
        CODES.iter().filter(|code| !code.contains("20000")).chain(&LARGE_CODES).chain([&"--session notes.toml"]);
    typeset(&desk, &String::from_iter(codes.map(export)));
}

#[test]
#[ignore = "needs pdflatex"]
fn every_survey_fits_the_page() {
    let desk = Desk::new();
    let surveys = [
        "-q 4 -n 15",
        "-q 4 -n 31 --self-dual",
        "-q 4 -n 63 --filter prime",
        "-q 2 -n 255 --filter prime",
        "-q 2^12 -n 3 --metric euclidean",
        "-p 2^61-1 -a 1 -n 3 --metric hamming",
        "-q 2^100 -n 1",
        "-p 3 -a inf -n 8 --filter free",
    ];
    let table = |ring: &str| desk.run(HENSEL, &format!("survey {ring} --best --format latex"), "");
    typeset(&desk, &surveys.map(table).concat());
}

#[test]
#[ignore = "needs pdflatex"]
fn every_hunt_fits_the_page() {
    let desk = Desk::new();
    let hunts = [
        "-q 4 --length 12",
        "-q 4 -n 63 --index 2 --rank 6",
        "-q 8 -n 7 --index 3",
        "-q 127 -n 3 --index 9 --metric lee",
    ];
    let table = |codes: &str| desk.run(HENSEL, &format!("hunt {codes} --seed 1 --candidates 2000 --format latex"), "");
    typeset(&desk, &hunts.map(table).concat());
}
