//! From the bytes of a file to its text.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// A text, with `\n` for each line end.
pub(super) struct Decoded {
    pub text: String,
    /// What had to be guessed.
    pub guess: Option<Guess>,
}

pub(super) struct Guess {
    /// Of the first character that it concerns, from 1.
    pub line: usize,
    pub account: String,
}

/// The encoding that a byte-order mark names, or UTF-16 without one.
pub(crate) fn evident_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    // Our files are mostly ASCII, so in UTF-16 most of every other byte is zero.
    let pairs = || bytes.chunks_exact(2).filter(|pair| pair != &[0, 0]);
    let is_mostly_zero = |side: usize| 2 * pairs().filter(|pair| pair[side] == 0).count() > pairs().count().max(2);
    match Encoding::for_bom(bytes) {
        Some((encoding, _)) => Some(encoding),
        None if !bytes.contains(&0) => None,
        None if is_mostly_zero(1) => Some(UTF_16LE),
        None if is_mostly_zero(0) => Some(UTF_16BE),
        None => None,
    }
}

pub(super) fn decode(bytes: &[u8]) -> Decoded {
    let encoding =
        evident_encoding(bytes).unwrap_or_else(|| if is_mostly_utf8(bytes) { UTF_8 } else { code_page(bytes) });
    let Decoded { text, guess } = if encoding == UTF_8 {
        utf8_or_western(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes))
    } else if encoding == UTF_16LE || encoding == UTF_16BE {
        utf16(bytes, encoding)
    } else {
        legacy(bytes, encoding)
    };
    Decoded { text: with_plain_line_ends(text), guess }
}

fn with_plain_line_ends(text: String) -> String {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

fn line_after(before: &str) -> usize {
    with_plain_line_ends(before.to_owned()).matches('\n').count() + 1
}

/// Whether this is UTF-8, but for stray bytes. Text in a code page has valid sequences only by chance: few, and odd ones.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    if str::from_utf8(bytes).is_ok() {
        return true;
    }
    // Accented Latin letters, combining marks, Greek, punctuation and mathematical symbols.
    let is_usual = |c: char| matches!(c, '\u{a0}'..='\u{17f}' | '\u{300}'..='\u{3c9}' | '\u{2000}'..='\u{2aff}');
    let (mut valid, mut unusual, mut strays, mut run, mut longest_run) = (0, 0, 0, 0, 0);
    for chunk in bytes.utf8_chunks() {
        for c in chunk.valid().chars().filter(|c| !c.is_ascii()) {
            valid += 1;
            unusual += usize::from(!is_usual(c));
        }
        strays += usize::from(!chunk.invalid().is_empty());
        run = chunk.invalid().len() + if chunk.valid().is_empty() { run } else { 0 };
        longest_run = longest_run.max(run);
    }
    valid >= 3 * strays || valid > 0 && unusual == 0 && longest_run <= 2 || strays == 1 && valid > 1
}

/// A byte that is not UTF-8 most likely comes from an editor set to Windows-1252, in which every byte has a meaning.
fn utf8_or_western(bytes: &[u8]) -> Decoded {
    if let Ok(text) = str::from_utf8(bytes) {
        return Decoded { text: text.to_owned(), guess: None };
    }
    let (mut text, mut first, mut count) = (String::with_capacity(bytes.len()), None, 0);
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        if let Some(&byte) = chunk.invalid().first() {
            first.get_or_insert_with(|| (line_after(&text), byte));
            count += chunk.invalid().len();
            text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
        }
    }
    Decoded { text, guess: first.map(|(line, byte)| western_guess(line, byte, count)) }
}

fn western_guess(line: usize, byte: u8, count: usize) -> Guess {
    let others = if count > 1 { format!(" ({count} such bytes in all)") } else { String::new() };
    Guess { line, account: format!("the byte 0x{byte:02X} is not UTF-8, and is read as in Windows-1252{others}") }
}

fn utf16(bytes: &[u8], encoding: &'static Encoding) -> Decoded {
    // A run of NUL bytes at the end may have any length.
    let bytes = if bytes.len() % 2 == 1 { bytes.strip_suffix(&[0]).unwrap_or(bytes) } else { bytes };
    let (text, is_damaged) = encoding.decode_with_bom_removal(bytes);
    let guess = text.find('\u{fffd}').filter(|_| is_damaged).map(|at| Guess {
        line: line_after(&text[..at]),
        account: "a character is damaged in UTF-16, and is read as U+FFFD".to_owned(),
    });
    Decoded { text: text.into_owned(), guess }
}

fn legacy(bytes: &[u8], encoding: &'static Encoding) -> Decoded {
    let text = encoding.decode_without_bom_handling(bytes).0.into_owned();
    let ascii = Encoding::ascii_valid_up_to(bytes);
    let line = line_after(&text[..ascii]);
    let guess = if encoding == WINDOWS_1252 {
        western_guess(line, bytes[ascii], bytes.iter().filter(|byte| !byte.is_ascii()).count())
    } else {
        Guess { line, account: format!("this is not UTF-8, and the file is read as {}", encoding.name()) }
    };
    Decoded { text, guess: Some(guess) }
}

/// Lone bytes past ASCII, such as ³ or é, are too few to tell a code page by. Other scripts give runs of them.
fn code_page(bytes: &[u8]) -> &'static Encoding {
    /// Detection is slow, and this much is plenty.
    const SAMPLE_BYTES: usize = 1 << 16;
    // In Windows-1252 these are the dashes, the no-break space, the superscripts and the signs of a product.
    let is_foreign = |byte: &&u8| !byte.is_ascii() && !b"\x96\x97\xa0\xb2\xb3\xb7\xb9\xd7".contains(byte);
    let Some(run) = bytes.windows(4).position(|run| run.iter().filter(is_foreign).count() > 2) else {
        return WINDOWS_1252;
    };
    let start = bytes[..run].iter().rposition(|&byte| byte == b'\n').unwrap_or(0);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[start..bytes.len().min(start + SAMPLE_BYTES)], false);
    detector.guess(None, Utf8Detection::Deny)
}

#[cfg(test)]
mod tests {
    use encoding_rs::{BIG5, EUC_KR, GBK, KOI8_R, SHIFT_JIS, WINDOWS_1251, WINDOWS_1253};

    use super::*;

    #[test]
    fn a_stray_byte_changes_no_other_character() {
        for good in ["Gödel", "Süfî-Goçsîbä", "d ≥ 6", "Код", "符号", "Go\u{308}del", "ξ", "\u{feff}"] {
            let Decoded { text, guess } = decode(&[good.as_bytes(), b"\r\n\r\nVo\xeb"].concat());
            assert_eq!(text, format!("{}\n\nVoë", good.trim_start_matches('\u{feff}')));
            let Guess { line, account } = guess.unwrap();
            assert_eq!((line, &*account), (3, "the byte 0xEB is not UTF-8, and is read as in Windows-1252"));
        }
        let edited_twice = decode(&["Gödel, ".as_bytes(), b"cora\xe7\xe3o, caf\xe9"].concat());
        assert_eq!(edited_twice.text, "Gödel, coração, café");
        assert!(edited_twice.guess.unwrap().account.ends_with("(3 such bytes in all)"));
        assert!(decode("Gödel".as_bytes()).guess.is_none());
    }

    #[test]
    fn a_code_page_is_not_taken_for_utf8_where_parts_of_it_would_pass() {
        for (text, encoding) in [
            ("„groß“", WINDOWS_1252),
            ("«\u{a0}café\u{a0}»", WINDOWS_1252),
            ("2\u{a0}×\u{a0}3", WINDOWS_1252),
            ("Её код над кольцом вычетов", WINDOWS_1251),
            ("Код Хэмминга над кольцом", KOI8_R),
            ("Κυκλικός κώδικας μήκους επτά", WINDOWS_1253),
            ("符号の一覧表です", SHIFT_JIS),
            ("环上的循环码及其最小距离", GBK),
            ("環上的循環碼及其最小距離", BIG5),
            ("순환 부호의 최소 거리", EUC_KR),
        ] {
            let line = format!("title = \"{text}\"\n");
            let decoded = decode(&encoding.encode(&line).0);
            assert_eq!((decoded.text, decoded.guess.map(|guess| guess.line)), (line, Some(1)));
        }
    }
}
