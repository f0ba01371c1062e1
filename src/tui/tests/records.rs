//! Tables of best known distances, and the short list.

use std::fs;

use tempfile::TempDir;

use super::{Bench, spec};
use crate::tui::widgets::records;

fn file(folder: &TempDir, name: &str, text: &str) -> String {
    let path = folder.path().join(name);
    fs::write(&path, text).unwrap();
    path.display().to_string()
}

fn load<'a>(bench: &'a mut Bench, path: &str) -> &'a mut Bench {
    bench.press("T").paste(path).press("Enter")
}

#[test]
fn a_table_marks_only_the_codes_of_its_ring_and_metric() {
    let (folder, mut bench) = (TempDir::new().unwrap(), Bench::hamming());
    bench.resize(120, 40).press("d").finish_search().shows("(14, 2⁸, 4)").lacks("table");
    load(&mut bench, &file(&folder, "z4.csv", "n,k1,k2,d\n7,4,0,4\n7,3,0,5\n")).shows("ties the table's 4");
    load(&mut bench, &file(&folder, "binary.csv", "n,k,d\n14,8,3\n")).shows("(14, 2⁸, 4), beats 3");
    load(&mut bench, &file(&folder, "z4.csv", "n,k1,k2,d\n7,4,0,3\n")).shows("beats the table's 3");
    bench.press("m d").finish_search().shows("Euclidean  d = 4").lacks("table's").lacks("(14,");
    bench.press("m m m").shows("beats the table's 3").press("T Enter").lacks("table's");
}

#[test]
fn a_refusal_keeps_the_prompt_and_notes_get_a_page() {
    let (folder, mut bench) = (TempDir::new().unwrap(), Bench::hamming());
    bench.resize(120, 40);
    load(&mut bench, &file(&folder, "z8.csv", "n,k1,k2,k3,d\n7,4,0,0,5\n")).shows("Z/8").shows("accept").press("Esc");
    assert!(bench.app.cx.record_tables().is_empty());
    load(&mut bench, &file(&folder, "z4.csv", "n,k1,k2,d\n7,4,0,9\n")).shows("Notes on the table").shows("line 2");
}

#[test]
fn a_survey_shows_and_writes_its_marks_and_its_short_list() {
    let (folder, mut bench) = (TempDir::new().unwrap(), Bench::new(spec(2, 2, 7, "f1")));
    records::load_setting(&mut bench.app.cx, vec![file(&folder, "z4.csv", "n,k1,k2,d\n7,3,0,5\n").into()]);
    bench.press("4").finish_search().shows("record").press("B").shows("short list: 1 of 9").shows("beats");
    assert!(bench.session().view.survey.short_list);
    let rows = folder.path().join("rows.jsonl");
    bench.press("w").paste(&rows.display().to_string()).press("Enter").shows("Wrote 9 rows");
    assert!(fs::read_to_string(rows).unwrap().contains(r#""record":"beats","table_distance":5"#));
    bench.press("B").shows("of 27");
}
