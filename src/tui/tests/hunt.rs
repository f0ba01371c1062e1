//! The Hunt screen.

use std::path::Path;

use insta::assert_snapshot;
use itertools::Itertools;

use super::{Bench, blocks, by_rows, spec};
use crate::algebra::distance::Search;
use crate::algebra::{Control, Exponent, Metric};
use crate::store::{Session, SessionFile};
use crate::tui::context::Request;

impl Bench {
    /// The two blocks of length 7 over Z4, gone through to their end.
    fn after_a_hunt(ascii: bool) -> Self {
        let mut bench = Self::with(Session::new(spec(2, 2, 7, "f1")), ascii);
        bench.press("6 d").finish_search().shows("exhausted: ");
        bench
    }

    /// With a hunt that would never end, and has found something.
    fn hunting() -> Self {
        let mut bench = Self::new(spec(2, 2, 23, "f1"));
        bench.press("6 d").until(|screen| screen.contains("1 of "));
        bench
    }

    /// Without the line that has the count and the speed.
    fn screen_without_speed(&self) -> String {
        self.screen().lines().filter(|line| !line.contains("/s for ")).join("\n")
    }

    fn load_table(&mut self, path: &Path, text: &str) -> &mut Self {
        std::fs::write(path, text).unwrap();
        self.press("T").paste(path.to_str().unwrap()).press("Enter").shows("Loaded")
    }

    fn has_unsaved_work(&self) -> bool {
        self.app.workspace.has_unsaved_work(&self.app.cx)
    }
}

/// `session` after the way through a file, whose text is given to `edit`.
fn through_a_file(session: &Session, edit: impl Fn(String) -> String) -> Session {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("hunt.toml");
    SessionFile::new(&path).save(session).unwrap();
    std::fs::write(&path, edit(std::fs::read_to_string(&path).unwrap())).unwrap();
    SessionFile::open(&path).unwrap().1
}

#[test]
fn a_hunt_waits_to_be_started() {
    let mut bench = Bench::hamming();
    assert!(!bench.press("6").is_working() && !bench.has_unsaved_work());
    assert_eq!(bench.session().hunt, None);
    assert_snapshot!(bench.screen());
}

#[test]
fn an_exhausted_space() {
    assert_snapshot!(Bench::after_a_hunt(false).press("l l l l l").screen_without_speed());
}

#[test]
fn two_tables_on_a_wide_screen_in_ascii() {
    let (mut bench, folder) = (Bench::after_a_hunt(true), tempfile::tempdir().unwrap());
    bench.press("n").shows("T loads one");
    bench.load_table(&folder.path().join("z4.csv"), "n,k1,k2,d\n14,1,0,14\n14,3,0,11\n14,4,0,7\n14,7,0,8\n");
    bench.load_table(&folder.path().join("binary.csv"), "n,k,d\n28,6,12\n28,8,11\n28,14,8\n");
    assert_snapshot!(bench.resize(140, 20).press("n").screen_without_speed());
}

#[test]
fn every_find_opens_in_browse_with_its_true_distance_and_its_metric() {
    let mut bench = Bench::hamming();
    bench.press("6 m L").enter("6").press("d").finish_search().shows("exhausted: ");
    let (count, metric) = (bench.app.cx.work.hunts().kept()[0].rows.len(), bench.session().hunt.unwrap().metric);
    assert!(count > 10 && metric != Metric::Lee);
    for row in 1..=count {
        bench.shows(&format!("{row} of {count}")).press("Enter").shows("proved");
        let work = &bench.app.cx.work;
        let found = work.finding(work.selection(), work.metric()).unwrap();
        let searched = Search::new(work.plain(), metric).run(&Control::new(), |_| ()).unwrap().unwrap();
        assert_eq!((work.plain().length(), found.metric), (6, metric));
        assert_eq!(found.bounds.exact(), searched.bounds.exact());
        bench.press("6 j");
    }
}

#[test]
fn it_runs_behind_other_screens_and_rings_until_it_is_stopped() {
    let mut bench = Bench::hunting();
    bench.press("Enter").shows("returns to the hunt").press("r").enter("3").shows("Z/9");
    assert!(bench.is_working());
    bench.press("6").shows("p 2  a 2  n 23").shows("hunting: ").press("Ctrl-c").finish_search();
    bench.shows("stopped: ").shows("d goes on");
    let tried = bench.session().hunts[0].tried;
    bench.press("d").wait(|app| app.cx.work.hunts().kept()[0].progress.candidates() > tried);
}

#[test]
fn the_cursor_stays_on_its_type_while_rows_arrive() {
    let mut bench = Bench::hamming();
    bench.press("6 g Shift-Tab Shift-Tab Tab Tab Tab Tab").enter("1").press("d").finish_search();
    bench.shows("limit reached: 1 candidate").press("End").shows("1 of 1").press("d").shows("allow it more");
    let chosen = |bench: &Bench| {
        let row = bench.screen().lines().find(|line| line.contains("┃ > ")).unwrap().to_owned();
        row.split("X⁷").next().unwrap().split_whitespace().join(" ")
    };
    let before = chosen(&bench);
    bench.press("g Tab Tab").enter("none").press("d").finish_search().shows("exhausted: ").lacks(" 1 of ");
    assert_eq!(chosen(&bench), before);
}

#[test]
fn what_is_typed_holds_and_the_rest_follows() {
    let mut bench = Bench::hamming();
    bench.press("6 i").enter("3").shows("n 7  twist 1  index 3  length 21");
    bench.press("r Tab Tab").enter("8").shows("n 8  twist 1  index 3  length 24");
    bench.press("L").enter("24").shows("n any  twist both  index any  length 24");
    bench.press("i").enter("5").shows("5 does not divide the length, 24").enter("2");
    bench.shows("n 12  twist 1  index 2  length 24").press("r Tab Tab Tab").enter("3").shows("twist -1");
    bench.press("t").enter("13").shows("rank of at most 12").enter("1^4 2^3").shows("type 1⁴ 2³");
    bench.press("r Tab").enter("1").shows("is 0 in this ring").press("Esc t").enter("4").shows("type 1⁴  ");
    bench.press("r Tab Tab 9 Tab Tab 2 Tab").enter("20").shows("2 blocks of length 9 do not make");
    bench.press("Esc b").shows("n 7  twist 1  index 2  length 14  type any");
    bench.press("Shift-Tab k").shows("p 3").press("End k k").shows("candidates 10000").press("j j").shows("dates none");
    assert!(bench.has_unsaved_work() && !bench.is_working());
}

#[test]
fn the_first_parameters_are_those_of_the_selected_code() {
    Bench::new(blocks(3, 1, 4, "1; X; 2")).press("6").shows("p 3  a 1  n 4  twist 1  index 3").lacks("Gray");
    Bench::new(by_rows()).press("6").shows("n any  twist both  index any  length 5");
}

#[test]
fn the_p_adic_integers_have_no_hunt() {
    let mut bench = Bench::new(spec(2, Exponent::Infinite, 7, "f1"));
    assert!(!bench.press("6").shows("no hunt over the p-adic").press("d").shows("needs a finite a").is_working());
    bench.press("r Tab").enter("2").shows("metric Lee").press("r Tab").enter("inf").shows("needs a finite a");
}

#[test]
fn a_target_ends_it_also_behind_another_screen() {
    let mut bench = Bench::hunting();
    bench.press("g").enter("5").finish_search().shows("target reached: ").press("d").shows("g sets another");
    bench.press("t").enter("12").press("g").enter("20").press("d");
    bench.app.cx.show_screen(0);
    bench.finish_search().shows("The hunt has ended: target reached.");
}

#[test]
fn other_parameters_lose_no_find_and_deleting_asks() {
    let mut bench = Bench::after_a_hunt(false);
    bench.press("i").enter("1").shows("H lists 1 other hunt").lacks("1 of ").press("d").finish_search();
    bench.press("H").shows("Z/4, 2 blocks mod X⁷-1, Lee").press("j Enter").shows("index 2").shows("1 of ");
    assert_eq!(bench.press("X").shows("Delete this hunt").press("Esc").session().hunts.len(), 2);
    assert_eq!(bench.press("X y").shows("not started").session().hunts.len(), 1);
}

#[test]
fn finds_are_unsaved_work_and_come_back_as_saved() {
    let mut bench = Bench::after_a_hunt(false);
    let session = bench.press("q").shows("unsaved work").press("Esc").session();
    assert_eq!(bench.app.cx.request.take(), None);
    assert_eq!(through_a_file(&session, |text| text), session);

    let mut reopened = Bench::with(session.clone(), false);
    assert_eq!(reopened.shows("28†").shows("as saved").shows("exhausted").session(), session);
    assert_eq!(reopened.press("q").app.cx.request.take(), Some(Request::Quit));
    reopened.press("Enter").shows("d = 28  as saved").press("d").finish_search().shows("d = 28  proved");
    reopened.press("6 Enter").shows("d = 28  proved");
}

#[test]
fn a_find_that_fails_its_check_is_not_shown_and_not_lost() {
    let session = Bench::after_a_hunt(false).session();
    for (true_text, false_text, cause) in [
        ("upper = 28", "upper = 30", "weight 28, not 30"),
        ("witness = [2,", "witness = [1,", "not a nonzero word"),
        ("type = \"2^1\"", "type = \"1^1\"", "another type"),
        ("n = 7, ", "n = 7, twist = -1, ", "not among those"),
        ("blocks = [[", "blocks = [[0,", "more than n"),
    ] {
        let damaged = through_a_file(&session, |text| text.replacen(true_text, false_text, 1));
        let mut bench = Bench::with(damaged.clone(), false);
        bench.resize(140, 24).shows("Saved finds not shown: 1").shows(cause).lacks("28†");
        assert!(bench.press("d").finish_search().session().hunts[0].finds.contains(&damaged.hunts[0].finds[0]));
    }
}

#[test]
fn a_hunt_by_hand_is_read_and_its_spelling_kept() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("hunt.toml");
    let ring = "format = 1\n[ring]\nq = 4\nn = 7\n[view]\nscreen = \"hunt\"\n";
    std::fs::write(&path, format!("{ring}[hunt]\nq = 4\nlength = 8 # mine\nrank = 4\ntime_limit = 0.5\n")).unwrap();
    let (mut file, session) = SessionFile::open(&path).unwrap();
    let mut bench = Bench::with(session, false);
    bench.shows("twist both  index any  length 8  type 1⁴").shows("seconds 0.5").press("t").enter("1^2 2^1");
    file.save(&bench.session()).unwrap();
    assert_eq!(SessionFile::open(&path).unwrap().1.hunt, bench.session().hunt);
    assert!(std::fs::read_to_string(&path).unwrap().contains("q = 4\nlength = 8 # mine\n"));

    std::fs::write(&path, format!("{ring}[hunt]\nq = 4\nn = 7\n")).unwrap();
    assert!(SessionFile::open(&path).unwrap_err().to_string().contains("either `n` and `index`, or `length`"));
}

#[test]
fn the_finds_are_written_to_a_file() {
    let folder = tempfile::tempdir().unwrap();
    let (mut bench, path) = (Bench::after_a_hunt(false), folder.path().join("finds.jsonl"));
    bench.press("w").paste(path.to_str().unwrap()).press("Enter").shows("Wrote ");
    let text = std::fs::read_to_string(&path).unwrap();
    assert_eq!(text.lines().filter(|line| line.contains("\"blocks\"")).count(), bench.session().hunts[0].finds.len());
    bench.press("w").paste(path.to_str().unwrap()).press("Enter").shows("exists already");
}

#[test]
fn a_table_is_read_for_the_ring_of_the_hunt_and_not_of_browse() {
    let (folder, mut bench) = (tempfile::tempdir().unwrap(), Bench::hamming());
    bench.press("6 r 3 Tab 2 Tab 2 Enter d").finish_search();
    bench
        .load_table(&folder.path().join("z9.csv"), "n,k1,k2,d\n4,2,0,1\n")
        .shows("over Z/9")
        .press("Esc")
        .shows("1 beats the table");
    bench.press("r 2 Enter d").finish_search().shows("exhausted: ").lacks("beats");
}
