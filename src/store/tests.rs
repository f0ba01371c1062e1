//! Files survive their authors, other processes, and us.

use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::*;
use crate::algebra::distance::Search;
use crate::algebra::{Control, Exponent, Extension, Metric, Twist};

const FORMAT_1: &str = include_str!("../../tests/data/session-format-1.toml");
const FORMAT_2: &str = include_str!("../../tests/data/session-format-2.toml");
const SMALL: &str = "format = 1\n\n[ring]\np = 2\na = 2\nn = 7\n\n[code]\ngenerator = \"X^3 + 2X^2 + X - 1\"\n";

fn file_with(bytes: impl AsRef<[u8]>) -> (TempDir, PathBuf) {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("session.toml");
    fs::write(&path, bytes).unwrap();
    (folder, path)
}

/// The text after `change` is saved, which must read back as the changed session.
fn edited(text: &str, change: impl FnOnce(&mut Session)) -> String {
    let (_folder, path) = file_with(text);
    let (mut file, mut session) = SessionFile::open(&path).unwrap();
    change(&mut session);
    file.save(&session).unwrap();
    let text = fs::read_to_string(&path).unwrap();
    assert_eq!(Session::parse(&text), Ok(session), "{text}");
    text
}

#[test]
fn format_1_is_read_and_written_whole() {
    let session = Session::parse(FORMAT_1).unwrap();
    let resolved = session.resolve().unwrap();
    assert_eq!(resolved.code.ideal().unwrap().exponents(), [2, 2, 0].map(Exponent::Finite));
    assert_eq!((resolved.code.extension(), session.view.metric), (Some(Extension::ZeroSum), Some(Metric::Euclidean)));
    assert_eq!((resolved.results.len(), resolved.rejected.len()), (2, 0));
    assert!(session.bookmarks.iter().all(|bookmark| bookmark.spec.code().unwrap().code_type().unwrap().is_free()));
    assert_eq!(Session::parse(&session.to_toml()), Ok(session));
    assert_eq!(edited(FORMAT_1, |_| {}), FORMAT_1);
}

#[test]
fn format_2_is_read_and_written_whole() {
    let session = Session::parse(FORMAT_2).unwrap();
    let resolved = session.resolve().unwrap();
    assert_eq!((resolved.code.twist(), resolved.code.length()), (Some(&Twist::new(-1)), 8));
    assert_eq!((resolved.results.len(), resolved.rejected.len()), (1, 0));
    let twist = |bookmark: &Bookmark| bookmark.spec.code().unwrap().twist().unwrap().to_string();
    assert_eq!(session.bookmarks.iter().map(twist).collect::<Vec<_>>(), ["1", "1/2"]);
    assert_eq!(Session::parse(&session.to_toml()), Ok(session));
    assert_eq!(edited(FORMAT_2, |_| {}), FORMAT_2);
}

#[test]
fn a_file_has_format_2_just_while_it_holds_a_twist_or_blocks() {
    let twisted = RingSpec { twist: Twist::new(-1), ..RingSpec::default() };
    let newer = Session::parse(FORMAT_2).unwrap();
    let bookmark =
        |ring: &RingSpec, source| Bookmark { spec: CodeSpec::new(ring.clone(), source), note: String::new() };
    let blocks = bookmark(&RingSpec::default(), Source::Blocks(vec!["1; x".into()]));
    for text in [
        edited(SMALL, |session| session.spec.ring = twisted.clone()),
        edited(SMALL, |session| session.bookmarks.push(bookmark(&twisted, Source::Whole))),
        edited(SMALL, |session| session.bookmarks.push(blocks)),
        edited(SMALL, |session| session.results = newer.results),
        edited(&SMALL.replace("n = 7", "n = 7\nNegacyclic = true"), |_| {}),
    ] {
        assert!(text.starts_with("format = 2\n"), "{text}");
        assert_eq!(edited(&text, |session| *session = Session::parse(SMALL).unwrap()), SMALL);
    }
    assert!(edited(SMALL, |session| session.spec.ring.n = 8).starts_with("format = 1\n"));
}

#[test]
fn a_matrix_is_saved_with_a_length_that_every_reader_of_format_1_takes() {
    let session = Session::parse("format = 1\n[ring]\nq = 4\n[code]\nmatrix = [[1, 1, 1, 1]]").unwrap();
    let spec = CodeSpec::of(&session.spec.code().unwrap());
    assert_eq!((session.spec.ring.n, spec.ring.n), (3, 4));
    assert!(Session::new(spec).to_toml().starts_with("format = 1\n\n[ring]\np = 2\na = 2\nn = 3\n"));
}

#[test]
fn saving_keeps_comments_and_unknown_keys() {
    let text = edited(FORMAT_1, |session| {
        session.spec.ring.a = 3.into();
        session.spec.source = Source::Label([Exponent::Finite(1); 3].into_iter().collect());
        session.view = View::default();
        session.bookmarks[0].note = "a \"note\"\n\x1b[2J".into();
        session.bookmarks.swap(0, 2);
        session.bookmarks.push(Bookmark { spec: CodeSpec::default(), note: String::new() });
        session.results.pop();
    });
    for kept in
        ["a = 3 # or", "# From the paper.", "course =", "colour =", "# The first bookmark.", "# Proved.", "q = 9"]
    {
        assert!(text.contains(kept), "{kept} is not in {text}");
    }
}

#[test]
fn many_saves_in_a_row_each_read_back() {
    let (stock, mut random) = (Session::parse(FORMAT_1).unwrap(), fastrand::Rng::with_seed(3));
    for start in [SMALL, FORMAT_1, "format = 1\nring = { q = 4, n = 7 }\nbookmarks = [{ q = 2, n = 1 }]"] {
        let (_folder, path) = file_with(start);
        let (mut file, mut session) = SessionFile::open(&path).unwrap();
        for _ in 0..40 {
            match random.u8(..4) {
                0 => session.bookmarks = stock.bookmarks[random.usize(..=3)..].to_vec(),
                1 => session.results = stock.results[random.usize(..=2)..].to_vec(),
                2 => session.view = if random.bool() { stock.view.clone() } else { View::default() },
                _ => session.spec = stock.bookmarks[random.usize(..3)].spec.clone(),
            }
            file.save(&session).unwrap();
            assert_eq!(SessionFile::open(&path).unwrap().1, session);
        }
    }
}

#[test]
fn the_comments_of_a_key_that_goes_are_kept() {
    let old = "format = 1\n[ring]\n# One.\nq = 4 # Two.\nn = 7\n[code]\n# Three.\nideal = 'P1' # Four.";
    let text =
        edited(old, |session| session.spec = CodeSpec::new(RingSpec { p: 3, ..RingSpec::default() }, Source::Whole));
    assert!(["# One.", "# Two.", "# Three.", "# Four."].iter().all(|comment| text.contains(comment)), "{text}");
}

#[test]
fn notes_are_read_in_their_own_code_page() {
    use encoding_rs::{SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};
    // In Shift JIS, the second byte of 表 is a backslash.
    for (title, encoding) in [
        ("符号の一覧表です", SHIFT_JIS),
        ("Код Хэмминга над кольцом", WINDOWS_1251),
        ("X³\u{a0}–\u{a0}2·X²", WINDOWS_1252),
    ] {
        let (_folder, path) = file_with(encoding.encode(&format!("title = \"{title}\"\n{SMALL}")).0);
        assert_eq!(SessionFile::open(path).unwrap().1.title, title);
    }
}

#[test]
fn a_stray_byte_is_named_and_a_save_keeps_the_other_accents() {
    let (_folder, path) = file_with([b"\ntitle = 'Vo\xeb ", "Süfî'\n".as_bytes(), SMALL.as_bytes()].concat());
    let (mut file, session) = SessionFile::open(&path).unwrap();
    assert!(file.notes()[0].contains("session.toml, line 2: the byte 0xEB is not UTF-8"), "{:?}", file.notes());
    file.save(&session).unwrap();
    assert!(fs::read_to_string(&path).unwrap().contains("'Voë Süfî'") && file.notes().is_empty());
    fs::write(&path, b"# caf\xe9\n").unwrap();
    assert!(Config::load(Some(&path)).unwrap().warnings[0].contains("line 1: the byte 0xE9"));
}

#[test]
fn nul_bytes_at_the_end_are_named() {
    let utf16 = Vec::from_iter(SMALL.encode_utf16().flat_map(u16::to_le_bytes));
    for (bytes, count) in [(SMALL.as_bytes(), 1), (SMALL.as_bytes(), 4096), (&utf16, 4096), (&utf16, 4095)] {
        let (_folder, path) = file_with([bytes, &vec![0; count]].concat());
        let (mut file, session) = SessionFile::open(&path).unwrap();
        assert!(file.notes()[0].contains("line 10: the file ends in NUL bytes"), "{:?}", file.notes());
        assert!(Contents::of_file(&path).unwrap_err().to_string().contains("its end may be lost"));
        file.save(&session).unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), SMALL);
    }
    let (_folder, path) = file_with("format = 1\nring.q = 4\nring.n = 1\0\0");
    assert!(SessionFile::open(&path).unwrap_err().to_string().contains("NUL bytes at line 3"));
}

#[test]
fn a_transposed_matrix_stays_as_it_was_written_until_it_changes() {
    let text =
        "format = 1\n[ring]\nq = 4\nn = 3\n[code]\nmatrix = [[1, 0], [2, 1], [3, 3]]\nTranspose = true # Columns.\n";
    let rows = |rows: [[i32; 3]; 2]| Source::Rows(rows.map(|row| row.map(Into::into).into()).into());
    for spelling in [text.to_owned(), text.replace("[[1, 0], [2, 1], [3, 3]]", "'1 0; 2 1; 3 3'")] {
        let session = Session::parse(&spelling).unwrap();
        assert_eq!(session.spec.source, rows([[1, 2, 3], [0, 1, 3]]));
        assert_eq!(Session::parse(&session.to_toml()), Ok(session));
        assert!(edited(&spelling, |session| session.spec.dual = true).starts_with(&spelling));
    }
    for source in [rows([[1, 1, 1], [0, 1, 3]]), Source::Ideal("P1".into()), Source::Whole] {
        let saved = edited(text, |session| session.spec.source = source);
        assert!(!saved.contains("Transpose") && saved.contains("# Columns."), "{saved}");
    }
    let bookmarked = format!("{SMALL}[[bookmarks]]\nq = 4\nmatrix = [[1], [2], [3]]\ntranspose = true\n");
    assert!(edited(&bookmarked, |session| session.bookmarks[0].note = "new".into()).contains("transpose = true"));
    assert_eq!(Session::parse(&bookmarked).unwrap().bookmarks[0].spec.code().unwrap().length(), 3);
}

#[test]
fn a_matrix_keeps_its_entries_when_only_the_ring_changes() {
    for matrix in ["['103', '211']", "'Matrix(Integers(4), 2, 3, [1,0,3, 2,1,1])'"] {
        let text = format!("format = 1\n[ring]\nq = 4\n[code]\nmatrix = {matrix}\n");
        let saved = edited(&text, |session| session.spec.ring.a = 8.into());
        assert!(saved.contains("[1, 0, 3],\n    [2, 1, 1],"), "{saved}");
    }
}

#[test]
fn other_spellings_can_be_edited() {
    let change = |session: &mut Session| {
        session.spec = CodeSpec::new(RingSpec { a: 3.into(), n: 3, ..RingSpec::default() }, Source::Lift("x+1".into()));
        session.bookmarks.push(Bookmark { spec: CodeSpec::default(), note: "new".into() });
        session.view.zoom = true;
    };
    assert!(edited("Format = 1\n[Ring]\nP = 2\nA = inf\nN = '7'", change).contains("A = 3"));
    assert!(!edited("format = 1\nring = { q = 4, n = 7 }\nbookmarks = [{ q = 2, n = 1 }]", change).contains("q = 4"));
    assert!(edited("format = 1\nring.q = 4\ncode.matrix = '1 1 1'", change).contains("ring.n = 3"));
    assert!(!edited(SMALL, |session| session.spec.source = Source::Whole).contains("generator"));
}

#[test]
fn files_read_alike_in_any_encoding() {
    let text = format!("title = \"Café\"\n{SMALL}").replace("p = 2", "P = 2").replace("n = 7", "n = \"7\"");
    let utf16 =
        |bom: &str, bytes: fn(u16) -> [u8; 2]| (bom.to_owned() + &text).encode_utf16().flat_map(bytes).collect();
    let variants: [Vec<u8>; 7] = [
        format!("\u{feff}{text}").into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.chars().map(|c| c as u8).collect(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
    ];
    for bytes in variants {
        let (_folder, path) = file_with(bytes);
        let expected = Session { title: "Café".into(), ..Session::parse(SMALL).unwrap() };
        assert_eq!(SessionFile::open(path).unwrap().1, expected);
    }
}

#[test]
fn a_damaged_file_gets_its_line_and_is_never_overwritten() {
    for (from, to, message) in [
        ("format = 1", "format = 4", "line 1: format: this file has format 4"),
        ("format = 1", "", "line 1: this is not a session"),
        ("p = 2", "p = 4", "line 4: p: 4 is not prime"),
        ("p = 2", "p = 2\nP = 3", "line 5: P: this key is given twice"),
        ("a = 2", "a = 2.5", "line 5: a: "),
        ("a = 2", "a = two", "line 5: this is not valid TOML"),
        ("a = 2", "a =\u{a0}2", "line 5: this is not valid TOML: write a plain space"),
        ("a = 2\nn = 7", "a = inf\nn = 8", "line 6: n: p divides n"),
        ("n = 7", "n = 7\ntwist = 2", "line 7: twist: the twist 2 is not a unit"),
        ("n = 7", "n = 7\ntwist = 3\nnegacyclic = true", "line 7: twist: give twist or negacyclic"),
        ("n = 7", "n = 7\nblocks = '1; x'", "line 7: blocks: this belongs under the heading [code]"),
        ("[code]", "[code]\ntwist = -1", "line 9: twist: this belongs under the heading [ring]"),
        ("\n[code]\ngenerator", "twist = 3\n[code]\nmatrix = [[1]]\nnote", "line 9: matrix: a matrix takes no twist"),
        ("generator", "blocks = [1, 2]\nnote", "line 9: blocks: expected a string"),
        ("n = 7", "", "line 3: `n` is missing"),
        ("X^3", "X3", "line 9: generator: "),
        ("generator", "genrator", "line 9: genrator: a code is given by"),
        ("[code]", "[code]\ntranspose = true", "line 9: transpose: this goes only with `matrix`"),
        ("n = 7", "n = 7\ntranspose = true", "line 7: transpose: this belongs under"),
        ("generator", "matrix = [[1, 2], [3]] #", "line 9: matrix: row 2 has 1 entries"),
        ("generator", "matrix = [[1, 2] [3, 4]] #", "line 9: this is not valid TOML"),
        ("format = 1", "format = 1\nresults = [1]", "line 2: results: expected tables"),
        ("[code]", "", "line 9: generator: this belongs under"),
    ] {
        let text = SMALL.replace(from, to);
        let (_folder, path) = file_with(&text);
        let error = SessionFile::open(&path).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
        assert!(matches!(SessionFile::new(&path).save(&Session::default()), Err(Error::Exists { .. })));
        assert!(matches!(SessionFile::new(&path).overwrite(&Session::default()), Err(Error::Damaged { .. })));
        assert_eq!(fs::read_to_string(path).unwrap(), text);
    }
}

/// `text` with one character changed, or with a stretch of it moved.
fn spoilt(text: &str, random: &mut fastrand::Rng) -> String {
    let mut characters = Vec::from_iter(text.chars());
    let place = random.usize(..characters.len());
    if random.u8(..4) == 0 {
        let stretch = Vec::from_iter(characters.drain(place..characters.len().min(place + random.usize(..40))));
        let to = random.usize(..=characters.len());
        characters.splice(to..to, stretch);
    } else {
        characters[place] = random.choice("0 19-.,=[]{}\"'#\nxé\x1b".chars().collect::<Vec<_>>()).unwrap();
    }
    String::from_iter(characters)
}

/// `read` takes `text`, and after random damage takes it or refuses it with a message that is safe to print.
pub(crate) fn check_refusals_are_plain(text: &str, read: impl Fn(&Path) -> Result<()>) {
    let mut random = fastrand::Rng::with_seed(2);
    let (_folder, path) = file_with(text);
    read(&path).unwrap();
    let refusals = (0..300).filter_map(|_| {
        fs::write(&path, spoilt(text, &mut random)).unwrap();
        read(&path).err().map(|error| error.to_string())
    });
    let refusals = Vec::from_iter(refusals);
    assert!(!refusals.is_empty());
    for message in refusals {
        assert!(message.contains("session.toml") && !message.contains(char::is_control), "{message:?}");
    }
}

#[test]
fn randomly_damaged_settings_are_read_or_refused_in_plain_text() {
    check_refusals_are_plain(include_str!("../../config.example.toml"), |path| Config::load(Some(path)).map(drop));
}

#[test]
fn randomly_damaged_files_are_read_or_refused() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..2000 {
        let text = spoilt(FORMAT_1, &mut random);
        match Session::parse(&text) {
            Ok(session) => assert_eq!(Session::parse(&session.to_toml()), Ok(session), "{text}"),
            Err(error) => assert!(error.line() <= text.lines().count() + 1),
        }
    }
}

#[test]
fn two_writers_do_not_overwrite_each_other() {
    let (_folder, path) = file_with(SMALL);
    let [(mut first, session), (mut second, _)] = [(); 2].map(|()| SessionFile::open(&path).unwrap());
    let titled = |title: &str| Session { title: title.into(), ..session.clone() };
    first.save(&titled("first")).unwrap();
    assert!(matches!(second.save(&titled("second")), Err(Error::Changed { .. })));
    assert_eq!(SessionFile::open(&path).unwrap().1, titled("first"));
    second.overwrite(&titled("second")).unwrap();
    second.save(&titled("again")).unwrap();
    assert_eq!(SessionFile::open(&path).unwrap().1, titled("again"));
}

#[test]
fn a_failed_save_leaves_the_old_file_and_nothing_else() {
    let (folder, path) = file_with(SMALL);
    let (mut file, _) = SessionFile::open(&path).unwrap();
    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    assert!(file.save(&Session::default()).unwrap_err().to_string().contains("read-only"));
    assert_eq!(fs::read_to_string(path).unwrap(), SMALL);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_result_that_fails_its_check_is_hidden_but_kept() {
    for (from, to) in [("[1, 0, 0, 0, 3,", "[3, 0, 0, 0, 3,"), ("upper = 6", "upper = 8"), ("[0, 2, 0]", "[0, 0, 2]")] {
        let text = FORMAT_1.replace(from, to);
        let resolved = Session::parse(&text).unwrap().resolve().unwrap();
        assert_eq!((resolved.results.len(), resolved.rejected.len()), (1, 1), "{to}");
        let saved = edited(&text, |session| session.results = vec![resolved.rejected[0].stored.clone()]);
        assert!(saved.contains(to));
    }
}

#[test]
fn an_unfinished_search_is_stored_with_its_checkpoint() {
    let mut session = Session::parse(SMALL).unwrap();
    let code = session.spec.code().unwrap();
    let mut last = Search::new(&code, Metric::Lee).run(&Control::new(), |_| {}).unwrap().unwrap();
    last.bounds.lower = 2u32.into();
    session.results.push(StoredResult::new(&code, Metric::Lee, &last.bounds, Some(&last.checkpoint)));
    let result = Session::parse(&session.to_toml()).unwrap().resolve().unwrap().results.remove(0);
    assert_eq!((result.code, result.bounds, result.checkpoint), (code, last.bounds, Some(last.checkpoint)));
}

#[test]
fn work_is_offered_back_only_once_its_owner_is_gone() {
    let folder = TempDir::new().unwrap();
    let (recovery, session) = (Recovery::new_in(folder.path().into()).unwrap(), Session::parse(FORMAT_1).unwrap());
    let origin = folder.path().join("mine.toml");
    recovery.write(&session, Some(&origin)).unwrap();
    assert!(Recovery::abandoned_in(folder.path()).is_empty());
    drop(recovery);
    let work = Recovery::abandoned_in(folder.path()).remove(0);
    assert_eq!((&work.session, &work.origin), (&session, &Some(origin)));
    work.remove();
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[test]
fn the_example_config_is_the_default() {
    let config = Config::parse(include_str!("../../config.example.toml"), Path::new("")).unwrap();
    assert_eq!(config, Config::default());
}

#[test]
fn settings_are_read_and_unknown_ones_reported() {
    let text = "Theme = 'Light'\nthreads = '3'\ncolour = 1\n[keys]\nquit = 'x'\nsave = ['w', 'F2']";
    let config = Config::parse(text, Path::new("config.toml")).unwrap();
    assert_eq!((config.theme, config.threads), (Theme::Light, 3));
    assert_eq!(config.keys.values().flatten().collect::<Vec<_>>(), ["x", "w", "F2"]);
    assert_eq!(config.warnings, ["config.toml, line 3: colour: there is no such setting"]);
}

#[test]
fn every_example_is_described_and_self_orthogonal() {
    for example in examples() {
        assert!(!example.title.is_empty() && !example.description.is_empty());
        let code = example.resolve().unwrap().code;
        assert!(code.is_self_orthogonal().unwrap(), "{}", example.title);
        assert!(code.is_self_dual().unwrap() || example.title.contains("negacyclic"), "{}", example.title);
    }
}
