//! A code from a matrix that is typed, pasted, or in a file.

use crossterm::event::{Event, KeyCode};
use itertools::Itertools;
use ratatui::layout::Rect;

use crate::algebra::{Code, CodeId};
use crate::notation::{Advice, Note, parse_matrix, read_matrix};
use crate::store::Contents;
use crate::tui::canvas::{Canvas, Hint};
use crate::tui::context::{Context, Keymap, Popup, Update};
use crate::tui::keys::Key;
use crate::tui::widgets::text::misread;
use crate::tui::widgets::{Field, Prompt, paths};
use crate::worker::Failure;

/// Which lines of a matrix span the code.
#[derive(Clone, Copy)]
enum Span {
    Rows,
    Columns,
}

impl Span {
    fn name(self) -> &'static str {
        match self {
            Self::Rows => "rows",
            Self::Columns => "columns",
        }
    }

    fn other(self) -> Self {
        match self {
            Self::Rows => Self::Columns,
            Self::Columns => Self::Rows,
        }
    }
}

/// A prompt that reads a paste of several lines at once. Its one-line field would join the rows.
struct MatrixPrompt {
    prompt: Prompt,
    span: Span,
}

impl Popup for MatrixPrompt {
    fn input(&mut self, event: &Event, keymap: &Keymap) -> Option<Update> {
        let span = self.span;
        match event {
            Event::Paste(text) if text.trim().contains(['\n', '\r']) => {
                let text = text.replace("\r\n", "\n").replace('\r', "\n");
                Some(Box::new(move |cx| read(cx, text, span)))
            }
            _ if Key::of(event) == Some(Key::plain(KeyCode::Tab)) => {
                let field = Field::new(self.prompt.text());
                Some(Box::new(move |cx| open(cx, field, span.other())))
            }
            _ => self.prompt.input(event, keymap),
        }
    }

    fn draw(&self, cx: &Context, canvas: &mut Canvas, body: Rect) {
        self.prompt.draw(cx, canvas, body);
    }

    fn hints(&self) -> Vec<Hint> {
        let switch = match self.span {
            Span::Rows => "take the columns",
            Span::Columns => "take the rows",
        };
        [self.prompt.hints(), vec![("Tab".to_owned(), switch)]].concat()
    }

    fn shows_message(&self) -> bool {
        self.prompt.shows_message()
    }
}

pub fn ask_for_matrix(cx: &mut Context) {
    open(cx, Field::new(""), Span::Rows);
}

fn open(cx: &mut Context, field: Field, span: Span) {
    let title =
        format!("A matrix over {}, whose {} span the code", cx.style().base_name(cx.work().base()), span.name());
    let advice = "Paste its rows, type them as in [1,0,3; 0,2,1], or type the name of a file.";
    let prompt = Prompt::new(title, advice, move |cx, text| read(cx, text, span)).with_field(field);
    cx.open(MatrixPrompt { prompt, span });
}

fn read(cx: &mut Context, text: String, span: Span) {
    let (base, style) = (cx.work().base().clone(), cx.style());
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
        cx.work_mut().set_selection(CodeId { plain, extension: None });
    });
}

fn advice(cx: &Context, note: &Note) -> Option<String> {
    Some(match note.advice()? {
        Advice::Dual => format!(" Note that {note}: {} gives the code that they check.", cx.key_for("dual")),
        Advice::Transpose => format!(" Note that {note}: Tab in the prompt takes the columns."),
    })
}
