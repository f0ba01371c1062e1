//! Working, saving and coming back.

use crate::terminal::{ENDLESS, HENSEL, Home, Terminal, eventually};

const BY_HAND: &str =
    "# my code\nformat = 1\n\n[ring]\np = 2\na = 2\nn = 7\n\n[code]\ngenerator = \"X^3 + 2X^2 + X - 1\"\n";

#[test]
fn a_newcomer_changes_the_ring_searches_saves_quits_and_reopens() {
    let home = Home::new();
    let mut first = home.start(&[]);
    first.shows("Z/4[X]/(X⁷-1)").shows("3 1 2 1").press("r\t3\r").shows("Z/8[X]/(X⁷-1)");
    first.press("kj").shows("[030").press("xxd").shows("Lee  d = 8  proved");
    first.press("bover Z8\r").shows("Bookmarked").press("\tv").shows("standard form");
    first.press("q").shows("unsaved work").press("y").shows("Save as").press("mine\r");
    assert_eq!(first.exit_code(), 0);
    assert!(!first.is_sane().is_raw() && home.recovery_files().is_empty());

    let mut second = home.start(&[]);
    second.shows("O reopens your last session, mine.toml").press("O");
    second.shows("Lee  d = 8  as saved").shows("over Z8").shows("standard form").press("d").shows("d = 8  proved");

    let mut third = home.start(&["-q", "9", "-n", "4"]);
    third.press("o").shows("mine.toml").press("\t\r").shows("d = 8").press("q");
    assert_eq!(third.exit_code(), 0);
}

#[test]
fn a_length_that_p_divides_and_a_twist_are_typed_saved_and_reopened() {
    let home = Home::new();
    home.write("length-4.toml", "[ring]\np = 2\na = 2\nn = 4\n");
    let mut first = home.start(&["--config", "length-4.toml"]);
    first.shows("23 ideals").press("jj").shows("[1.1b").press("bcyclic\r").shows("Bookmarked");
    first.press("r\t\t\t-1\r").shows("Z/4[X]/(X⁴+1)").shows("9 ideals").press("Q").shows("Blocks in");
    first
        .press("1; X + 2\r")
        .shows("(X⁴+1), 2 bl")
        .press("d")
        .shows("proved")
        .press("smine\r")
        .shows("Saved mine.toml");
    assert!(home.read("mine.toml").contains("format = 2"));

    let mut second = home.start(&["mine.toml"]);
    second.shows("Z/4[X]/(X⁴+1), 2 bl").shows("as saved").press("B\r").shows("23 ideals").shows("cyclic");
}

#[test]
fn saving_keeps_what_was_written_by_hand_and_asks_before_overwriting() {
    let home = Home::new();
    home.write("code.toml", BY_HAND);
    let mut terminal = home.start(&["code.toml"]);
    terminal.press("d").shows("proved").press("s").shows("Saved code.toml");
    assert!(home.read("code.toml").starts_with(BY_HAND));

    let theirs = BY_HAND.replace("n = 7", "n = 21");
    home.write("code.toml", &theirs);
    terminal.press("js").shows("changed by another program");
    assert_eq!(home.read("code.toml"), theirs);
    terminal.press("a").shows("Save as").press("missing/copy\r").shows("Not saved").shows("code.toml *");
    terminal.press("\x15copy\r").shows("Saved copy.toml").press("Scode\r").shows("exists already");
    terminal.press("o").shows("Saved code.toml");
    assert!(home.read("code.toml").contains("n = 7"));
}

#[test]
fn a_result_with_a_false_witness_is_not_shown_and_not_lost() {
    let home = Home::new();
    home.write("code.toml", BY_HAND);
    home.start(&["code.toml"]).press("d").shows("proved").press("s").shows("Saved");
    home.write("code.toml", &home.read("code.toml").replace("upper = 4", "upper = 5"));
    let mut terminal = home.start(&["code.toml"]);
    terminal.shows("Saved results not shown: 1").shows("d keeps it").press("js").shows("Saved code.toml");
    assert!(home.read("code.toml").contains("upper = 5"));
}

#[test]
fn work_survives_kill_9_and_is_offered_until_it_is_saved() {
    let home = Home::new();
    let mut killed = home.start(&[&ENDLESS[..], &["long.toml"]].concat());
    killed.press("d").shows("searching");
    assert!(eventually(|| home.has_kept_the_search()));
    killed.signal("KILL").exit_code();

    let mut declined = home.start(&[]);
    declined.shows("unsaved work in long.toml").press("\x03").hides("Recover").press("q");
    assert_eq!(declined.exit_code(), 0);

    let mut restored = home.start(&[]);
    restored.shows("Recover").press("y").shows("≤ d ≤").shows("d goes on").press("s").shows("Saved");
    assert!(eventually(|| home.recovery_files().is_empty()) && home.read("long.toml").contains("witness"));
    restored.press("d").shows("searching");
}

#[test]
fn a_matrix_from_a_pipe_is_browsed_searched_and_saved() {
    let home = Home::new();
    let script = "printf '1 1 1 1\\n0 2 0 2\\n' | \"$0\" -q 4 --matrix - rows.toml";
    let mut terminal = Terminal::new(home.command("sh", &["-c", script, HENSEL]));
    terminal.shows("opens this matrix").press("xd").shows("zero-sum extension");
    terminal.shows("d = 4  proved").press("s").shows("Saved").press("q");
    assert_eq!(terminal.exit_code(), 0);
    home.start(&["rows.toml"]).shows("d = 4  as saved").shows("generators 2×5");
}

#[test]
fn keys_come_from_the_settings_and_a_clash_is_bad_input() {
    let home = Home::new();
    home.write("own.toml", "[keys]\nquit = \"Q\"\n");
    assert_eq!(home.start(&["--config", "own.toml"]).shows("Q quit").press("Q").exit_code(), 0);
    home.write("own.toml", "[keys]\nquit = \"d\"\n");
    let mut refused = Terminal::new(home.command(HENSEL, &["--config", "own.toml"]));
    assert_eq!(refused.shows("both distance and quit").exit_code(), 2);
}

#[test]
fn a_reader_steps_through_a_check_and_comes_back_to_the_same_step() {
    let home = Home::new();
    let mut first = home.start(&["--family", "hamming", "paper.toml"]);
    first.shows("a about").press("xW").shows("112").press("q2").shows("Statements").shows("overview");
    first.press("t  ").shows(", 2 of").shows("verdict").press("s").shows("Saved").press("q");
    assert_eq!(first.exit_code(), 0);
    assert!(home.read("paper.toml").contains("step = 2"));
    Terminal::new(home.command(HENSEL, &["paper.toml"])).shows(", 2 of").shows("paper's rings").shows("verdict");
}

#[test]
fn a_code_is_lifted_and_its_ring_surveyed_and_written_to_files() {
    let home = Home::new();
    let mut terminal = home.start(&["--gen", "f1", "family.toml"]);
    terminal.shows("Lattice").press("xx3").proves_every_level().press("j\r").shows("Lee  d = 8  proved");
    terminal.press("ux4").shows("all 27 done").shows("1 of 27").press("w\r").shows("Wrote 27 rows to survey.csv");
    assert!(home.read("survey.csv").contains("\n[0 2 0],1^4,8,false,2,4,4,true,true,"));

    terminal.press("cl").shows("1 of 18").press("wrows\r").press("\x15survey.csv\r").shows("exists already");
    assert_eq!(home.read("survey.csv").lines().count(), 28);
    terminal.press("o").shows("Wrote 18 rows").press("wrows.tex\r").shows("rows.tex");
    terminal.press("t2.5\rs").shows("Saved");
    assert!(home.read("rows.tex").ends_with("\\end{longtable}\n"));
    Terminal::new(home.command(HENSEL, &["family.toml"])).shows("2.5 s each").shows("size ↓").shows("1 of 18");
}

#[test]
fn a_full_disk_is_named_and_costs_neither_the_old_file_nor_the_work() {
    let home = Home::new();
    home.write("code.toml", BY_HAND);
    let mut terminal = home.start_after("trap '' XFSZ; ulimit -f 0", &["code.toml"]);
    terminal.press("j").shows("No recovery file is kept").press("qy").shows("Not saved").shows("code.toml *");
    terminal.press("E\rf\r").shows("Not exported");
    assert_eq!(terminal.signal("TERM").shows("unsaved work was not kept").exit_code(), 2);
    assert!(home.read("code.toml") == BY_HAND && !home.path("code.m").exists());
}

#[test]
fn work_is_saved_without_a_state_directory() {
    let home = Home::new();
    home.write("state", "a file is in the way");
    let mut terminal = home.start(&["code.toml"]);
    terminal.press("j").shows("No recovery file is kept").press("s").shows("Saved code.toml").press("q");
    assert_eq!(terminal.exit_code(), 0);
}

#[test]
fn two_workbenches_on_one_session_ask_before_they_overwrite() {
    let home = Home::new();
    home.write("code.toml", BY_HAND);
    let (mut one, mut other) = (home.start(&["code.toml"]), home.start(&["code.toml"]));
    one.press("bthe first\r").shows("Bookmarked").press("s").shows("Saved");
    other.press("js").shows("changed by another program");
    assert!(home.read("code.toml").contains("the first"));
}

#[test]
fn a_survey_outlives_a_hangup_and_is_dropped_on_quitting() {
    let (home, ring) = (Home::new(), ["-q", "4", "-n", "127"]);
    let mut terminal = home.start(&ring);
    terminal.shows("Lattice").press("4").shows("d starts").press("d").shows("d stops");
    let has_file = || !home.state_files("surveys", "json").is_empty();
    assert!(eventually(has_file));
    terminal.hang_up().exit_code();

    let mut terminal = home.start(&ring);
    terminal.shows("Lattice").press("4").shows("An earlier workbench left").press("d").shows("* best of its type");
    assert_eq!(terminal.press("q").exit_code(), 0);
    assert!(!has_file());
}

#[test]
fn the_tables_of_the_settings_outlast_the_opening_of_a_session() {
    let home = Home::new();
    home.write("z4.csv", "n,k1,k2,d\n7,4,0,3\n7,3,0,9\n");
    home.write("settings.toml", "tables = ['z4.csv']");
    home.write("code.toml", BY_HAND);
    let mut terminal = home.start(&["--config", "settings.toml", "code.toml"]);
    terminal.shows("line 3: no linear code").press("d").shows("beats the table's 3");
}

#[test]
fn words_typed_in_one_burst_are_decoded_saved_and_reopened() {
    let home = Home::new();
    let mut first = home.start(&["octacode.toml", "-q", "4", "-n", "7", "--gen", "f1", "--extend", "self-dual"]);
    first.press("5\r1 0 2 3\rjj\x1b[200~0 0 1 0 0 3 0 0\x1b[201~").shows("3 1 0*0 3 0*3 2").shows("all 256 words");
    assert_eq!(first.press("s").shows("Saved").press("q").exit_code(), 0);
    assert!(home.read("octacode.toml").contains("message = \"1 0 2 3\""));
    Terminal::new(home.command(HENSEL, &["octacode.toml"])).shows("3 1 0*0 3 0*3 2");
}
