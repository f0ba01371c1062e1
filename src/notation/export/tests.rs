use super::{Export, System};
use crate::algebra::{Base, Code, CyclicRing, Extension, Ideal};
use crate::notation::parse_matrix;

fn cyclic(p: u64, a: u32, n: usize, divides: impl Fn(usize) -> bool) -> Code {
    Code::cyclic(Ideal::free(&CyclicRing::new(Base::finite(p, a).unwrap(), n).unwrap(), divides))
}

fn text(code: &Code, system: System, notes: &[&str]) -> String {
    let mut bytes = Vec::new();
    Export::new(code, system).unwrap().with_notes(notes.iter().copied()).write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn every_export_has_short_lines_and_reads_back_over_its_own_ring_only() {
    let octacode = cyclic(2, 2, 7, |i| i == 1).extended(Extension::SelfDual).unwrap();
    let (one_row, zero) = (cyclic(3, 2, 121, |i| i > 0), cyclic(2, 3, 7, |_| true));
    for code in [
        octacode,
        one_row,
        zero,
        cyclic(5, 1, 1, |_| false),
        cyclic(2, 70, 23, |i| i == 1),
        cyclic(2, 300, 3, |i| i == 0),
    ] {
        for system in System::ALL {
            let text =
                text(&code, system, &["G := [[1]]; mod 7", r"GF(4) \begin{array}{r} 1 \end{array} $G$ is the empty"]);
            assert!(text.lines().all(|line| line.len() <= 120), "{text}");
            let rows = parse_matrix(&text, code.base()).unwrap_or_else(|error| panic!("{error:?}\n{text}"));
            let read = Code::from_rows(code.base(), code.length(), rows).unwrap();
            assert_eq!(read.code_type(), code.code_type());
            assert!(read.generator_rows().iter().all(|row| code.contains(&row).unwrap()));
            let other = parse_matrix(&text, &Base::finite(7, 1).unwrap()).unwrap_err();
            assert!(other.to_string().contains("written mod"), "{other}");
        }
    }
}

#[test]
fn notes_stay_in_their_comments() {
    let note = "é\nquit;\r*/ /* \\input{x} ^^M ^^^^000a \u{2028}\u{85}\x1b[2J \" $ {\\";
    for system in System::ALL {
        let (code, start) = (cyclic(2, 2, 7, |i| i == 1), format!("{} Note: ", system.comment_mark()));
        let noted = text(&code, system, &[note, &"long".repeat(80)]);
        let (notes, rest): (Vec<_>, Vec<_>) = noted.lines().partition(|line| line.starts_with(&start));
        assert_eq!(rest, Vec::from_iter(text(&code, system, &[]).lines()));
        let notes = Vec::from_iter(notes.iter().map(|line| &line[start.len()..]));
        let second = r#"quit; */ /* \input{x} ^^M ^^^^000a  \u{85}\u{1b}[2J " $ {\u{5c}"#;
        assert_eq!(notes[..2], ["é", second]);
        assert_eq!(notes[2..].concat(), "long".repeat(80));
    }
}

#[test]
fn notes_keep_their_meaning() {
    let note = "d* ≥ 6, g = 2*f1, |C| = 256, a ≠ b, Z4 ⊕ Z2, Go\u{308}del, A \\ B, {0} & 50% #1 ~ @ \"x\"";
    for system in System::ALL {
        let line = format!("{} Note: {note}\n", system.comment_mark());
        assert!(text(&cyclic(2, 2, 7, |i| i == 1), system, &[note]).contains(&line));
    }
}

#[test]
fn the_blocks_of_a_large_matrix_in_latex_make_up_the_matrix() {
    let code = cyclic(2, 2, 63, |i| i == 1);
    let text = text(&code, System::Latex, &[]);
    let block = |name: String| {
        let (_, body) = text.split_once(&format!("\n{name} = ")).unwrap().1.split_once('\n').unwrap();
        let rows = body.split_once(r"\end").unwrap().0.split(r"\\");
        Vec::from_iter(rows.map(|row| Vec::from_iter(row.split('&').map(str::trim))))
    };
    assert!(text.contains(r"$2 \times 3$ blocks"));
    let mut joined = Vec::new();
    for i in 1..=2 {
        let [left, middle, right] = [1, 2, 3].map(|j| block(format!("G_{{{i},{j}}}")));
        joined.extend(itertools::izip!(left, middle, right).map(|(a, b, c)| [a, b, c].concat()));
    }
    assert_eq!(joined.len(), code.generator_rows().len());
    assert!(joined == block("G".to_owned()));
}

#[test]
fn a_sage_script_with_very_long_numbers_reads_back() {
    let code = cyclic(2, 15_000, 3, |i| i == 0);
    let rows = parse_matrix(&text(&code, System::Sage, &[]), code.base()).unwrap();
    let read = Code::from_rows(code.base(), 3, rows).unwrap();
    assert!(read.generator_rows().iter().eq(code.generator_rows().iter()));
}

#[test]
fn magma_and_sage_have_a_code_only_where_they_can() {
    let has_code = |a, system| text(&cyclic(2, a, 7, |i| i == 1), system, &[]).contains("LinearCode(G)");
    assert!(has_code(1, System::Magma) && has_code(2, System::Magma) && has_code(1, System::Sage));
    assert!(!has_code(2, System::Sage));
}

#[test]
fn what_is_too_large_is_refused_before_it_is_written() {
    let refusal = |n, system| Export::new(&cyclic(2, 2, n, |_| false), system).unwrap_err().to_string();
    assert!(refusal(511, System::Latex).contains("128 columns"));
    assert!(refusal(32767, System::Gap).contains("the limit is 1024 MiB"));
}
