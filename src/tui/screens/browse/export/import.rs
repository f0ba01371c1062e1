//! A code from a matrix that is typed, pasted, or in a file.

use itertools::Itertools;

use crate::algebra::{Code, CodeId};
use crate::notation::{Advice, Note, parse_matrix, read_matrix};
use crate::store::Contents;
use crate::tui::context::Context;
use crate::tui::screens::browse::blocks;
use crate::tui::widgets::text::misread;
use crate::tui::widgets::{Field, Prompt, paths};
use crate::worker::Failure;

/// Which lines of a matrix span the code.
#[derive(Clone, Copy)]
enum Span {
    Rows,
    Columns,
}

pub fn ask_for_matrix(cx: &mut Context) {
    open(cx, Field::new(""), Span::Rows);
}

fn open(cx: &mut Context, field: Field, span: Span) {
    let (lines, other, switch) = match span {
        Span::Rows => ("rows", Span::Columns, "take the columns"),
        Span::Columns => ("columns", Span::Rows, "take the rows"),
    };
    let title = format!("A matrix over {}, whose {lines} span the code", cx.style().base_name(cx.work.base()));
    let advice = "Paste its rows, type them as in [1,0,3; 0,2,1], or type the name of a file.";
    let prompt = Prompt::new(title, advice, move |cx, text| read(cx, text, span)).with_field(field);
    prompt.taking_pasted_lines().on_tab(switch, move |cx, text| open(cx, Field::new(&text), other)).open(cx);
}

fn read(cx: &mut Context, text: String, span: Span) {
    let (base, style) = (cx.work.base().clone(), cx.style());
    let work = move || {
        let path = paths::expand(text.trim());
        let looks_like_name = text.contains(char::is_alphabetic) && !text.contains(['\n', '[', '(', '{', '&']);
        let is_file = path.is_file() || looks_like_name && parse_matrix(&text, &base).is_err();
        let Contents { text, notes: on_encoding } =
            if is_file { Contents::of_file(&path).map_err(Failure::of)? } else { Contents { text, notes: Vec::new() } };
        let reading = read_matrix(&text, &base)
            .map_err(|error| Failure(format!("Line {}: {}", error.line(), misread(&error, style))))?;
        let summary = match reading.notes.is_empty() {
            true => format!("a {} x {} matrix", reading.value.len(), reading.value[0].len()),
            false => reading.summary(),
        };
        let summary = [summary].into_iter().chain(on_encoding).join("; ");
        let reading = match span {
            Span::Rows => reading,
            Span::Columns => reading.transposed(),
        };
        Ok((summary, reading.notes, Code::from_rows(&base, reading.value[0].len(), reading.value)?))
    };
    cx.ask(work, move |cx, (summary, notes, plain)| {
        let taken = if let Span::Columns = span { "; the columns span the code" } else { "" };
        let advice: String = notes.iter().filter_map(|note| advice(cx, note)).collect();
        cx.say(format!("Read {summary}{taken}; {} goes back.{advice}", cx.key_for("undo")));
        cx.work.set_selection(CodeId::new(plain));
        blocks::recognise(cx);
    });
}

fn advice(cx: &Context, note: &Note) -> Option<String> {
    Some(match note.advice()? {
        Advice::Dual => format!(" Note that {note}: {} gives the code that they check.", cx.key_for("dual")),
        Advice::Transpose => format!(" Note that {note}: Tab in the prompt takes the columns."),
    })
}
