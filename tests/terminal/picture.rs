//! The README's picture, drawn from what the real program puts on a terminal.

use itertools::Itertools;

use crate::terminal::Home;

const SIZE: (u16, u16) = (140, 32);
/// The width and height of a cell, and the margin, in pixels.
const CELL: (usize, usize) = (9, 18);
const MARGIN: usize = 12;
const PAPER: &str = "#14161b";
const INK: &str = "#d5d8de";
const ACCENTS: [&str; 8] = [PAPER, "#ef6b73", "#8fd17a", "#e8c262", "#6ea8f5", "#c88df0", "#5cc8d8", INK];

fn colour(cell: &vt100::Cell) -> &'static str {
    match cell.fgcolor() {
        vt100::Color::Idx(index) => ACCENTS[usize::from(index)],
        _ => INK,
    }
}

/// Lines and bars are shapes, since fonts leave gaps between such glyphs.
fn shape(symbol: &str, x: usize, y: usize, colour: &str) -> Option<String> {
    let (w, h) = CELL;
    if let Some(opacity) = [("█", 1.0), ("░", 0.25)].iter().find(|bar| bar.0 == symbol).map(|bar| bar.1) {
        return Some(format!(r#"<path d="M{x} {}h{w}v{}h-{w}z" fill="{colour}" opacity="{opacity}"/>"#, y + 3, h - 6));
    }
    let (cx, cy) = (x + w / 2, y + h / 2);
    let arms = [("─━┐┓┘┛┤┬┴┼", 'H', x), ("─━┌┏└┗├┬┴┼", 'H', x + w), ("│┃└┗┘┛├┤┴┼", 'V', y), ("│┃┌┏┐┓├┤┬┼", 'V', y + h)];
    let path = arms
        .iter()
        .filter(|arm| arm.0.contains(symbol))
        .map(|(_, axis, end)| format!("M{cx} {cy}{axis}{end}"))
        .join("");
    (!path.is_empty())
        .then(|| format!(r#"<path d="{path}" stroke="{}"/>"#, if colour == INK { "#6b7280" } else { colour }))
}

fn svg(screen: &vt100::Screen) -> String {
    let (width, height) = (usize::from(SIZE.0) * CELL.0 + 2 * MARGIN, usize::from(SIZE.1) * CELL.1 + 2 * MARGIN);
    let mut lines = vec![format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" font-family="DejaVu Sans Mono,Menlo,Consolas,monospace" font-size="15" stroke-width="1.6" shape-rendering="crispEdges"><rect width="{width}" height="{height}" rx="8" fill="{PAPER}"/>"#
    )];
    for row in 0..SIZE.1 {
        let (y, mut line, mut glyphs) = (MARGIN + usize::from(row) * CELL.1, String::new(), Vec::new());
        for column in 0..SIZE.0 {
            let (x, cell) = (MARGIN + usize::from(column) * CELL.0, screen.cell(row, column).unwrap());
            if cell.inverse() {
                line += &format!(r#"<rect x="{x}" y="{y}" width="{}" height="{}" fill="{INK}"/>"#, CELL.0, CELL.1);
            }
            let symbol = cell.contents().trim();
            match shape(symbol, x, y, colour(cell)) {
                _ if symbol.is_empty() => {}
                Some(shape) => line += &shape,
                None => glyphs.push(((if cell.inverse() { PAPER } else { colour(cell) }, cell.bold()), x, symbol)),
            }
        }
        for run in glyphs.chunk_by(|one, other| one.0 == other.0 && one.1 + CELL.0 == other.1) {
            let (fill, weight) = (run[0].0.0, if run[0].0.1 { "bold" } else { "normal" });
            let x = run[0].1;
            let text = run.iter().map(|glyph| glyph.2).join("").replace('&', "&amp;").replace('<', "&lt;");
            line += &format!(r#"<text x="{x}" y="{}" fill="{fill}" font-weight="{weight}">{text}</text>"#, y + 14);
        }
        lines.push(line);
    }
    lines.join("\n") + "\n</svg>\n"
}

#[test]
#[ignore = "rewrites assets/workbench.svg"]
fn picture() {
    let home = Home::new();
    let mut terminal = home.start(&["hamming.toml", "-q", "4", "-n", "7", "--gen", "f1"]);
    terminal.resize(SIZE.0, SIZE.1).shows("coset");
    for label in ["010", "120", "021", "220", "020"] {
        terminal.press(&format!("g{label}\rd")).shows(&format!("[{label}:")).shows("proved");
    }
    terminal.press("bthe Hamming code, lifted\r").shows("Bookmarked").press("\tv\x1b[Zs").shows("Saved");
    terminal.press("1").shows("same level").shows("standard form 4×7").hides("computing");
    let picture = svg(terminal.display.lock().unwrap().emulator.screen());
    std::fs::write(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/workbench.svg"), picture).unwrap();
}
