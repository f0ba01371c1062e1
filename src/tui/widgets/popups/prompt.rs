//! A question that is answered by typing.

use std::sync::Arc;

use crossterm::event::{Event, KeyCode};
use ratatui::layout::Rect;

use crate::tui::canvas::{Canvas, Document, Hint, Scroll, Tone, centered};
use crate::tui::context::{Context, Keymap, Popup, REQUEST, Update};
use crate::tui::keys::Key;
use crate::tui::widgets::field::Field;
use crate::worker::{Lane, LaneKind};

const SUGGESTIONS: Lane = Lane::new("suggestions", LaneKind::Brief);
const SUGGESTION_ROWS: usize = 8;

type Submit = Arc<dyn Fn(&mut Context, String) + Send + Sync>;
type Suggest = Arc<dyn Fn(&str) -> Vec<String> + Send + Sync>;

pub struct Prompt {
    title: String,
    advice: String,
    field: Field,
    submit: Submit,
    suggest: Option<Suggest>,
    suggestions: Vec<String>,
    /// The suggestion that the field holds.
    taken: Option<usize>,
    scroll: Scroll,
}

impl Prompt {
    /// Enter calls `submit`, which closes the prompt once the text is accepted. A refusal is shown
    /// in the prompt, and the text stays to be mended.
    pub fn new(
        title: impl Into<String>,
        advice: impl Into<String>,
        submit: impl Fn(&mut Context, String) + Send + Sync + 'static,
    ) -> Self {
        Self {
            title: title.into(),
            advice: advice.into(),
            field: Field::new(""),
            submit: Arc::new(submit),
            suggest: None,
            suggestions: Vec::new(),
            taken: None,
            scroll: Scroll::default(),
        }
    }

    pub fn with_field(self, field: Field) -> Self {
        Self { field, ..self }
    }

    pub fn text(&self) -> &str {
        self.field.text()
    }

    /// Lists what `suggest`, run as a job, offers for the text so far.
    pub fn with_suggestions(self, suggest: impl Fn(&str) -> Vec<String> + Send + Sync + 'static) -> Self {
        Self { suggest: Some(Arc::new(suggest)), ..self }
    }

    pub fn open(self, cx: &mut Context) {
        let first = self.ask_for_suggestions(self.suggest.as_ref().map_or("", |_| self.field.text()));
        cx.open(self);
        if let Some(update) = first {
            update(cx);
        }
    }

    fn ask_for_suggestions(&self, text: &str) -> Option<Update> {
        let (suggest, text) = (self.suggest.clone()?, text.to_owned());
        Some(Box::new(move |cx| {
            cx.run(
                SUGGESTIONS,
                move |_| Ok(suggest(&text)),
                |cx, found| {
                    if let Some(prompt) = cx.popup_mut::<Self>().filter(|prompt| prompt.suggest.is_some()) {
                        prompt.suggestions = found.unwrap_or_default();
                        prompt.taken = None;
                    }
                },
            );
        }))
    }

    fn take_suggestion(&mut self, forward: bool) -> Option<Update> {
        let last = self.suggestions.len().checked_sub(1)?;
        let index = match (self.taken, forward) {
            (Some(i), true) if i < last => i + 1,
            (Some(i), false) if i > 0 => i - 1,
            (_, true) => 0,
            (_, false) => last,
        };
        self.field = Field::new(&self.suggestions[index]);
        self.taken = Some(index);
        // The only match may be a folder, whose content comes next.
        (last == 0).then(|| self.ask_for_suggestions(self.field.text()))?
    }
}

impl Popup for Prompt {
    fn input(&mut self, event: &Event, _: &Keymap) -> Option<Update> {
        match Key::of(event).map(|key| key.code) {
            Some(KeyCode::Enter) if self.suggest.is_some() && self.field.text().ends_with('/') => {
                self.ask_for_suggestions(self.field.text())
            }
            Some(KeyCode::Enter) => {
                let (submit, text) = (Arc::clone(&self.submit), self.field.answer());
                Some(Box::new(move |cx| submit(cx, text)))
            }
            Some(KeyCode::Tab | KeyCode::Down) => self.take_suggestion(true),
            Some(KeyCode::BackTab | KeyCode::Up) => self.take_suggestion(false),
            _ => self.field.edit(event).then(|| self.ask_for_suggestions(self.field.text()))?,
        }
    }

    fn draw(&self, cx: &Context, canvas: &mut Canvas, body: Rect) {
        let columns = usize::from(body.width).min(76);
        let notice = match cx.message() {
            _ if cx.is_busy(REQUEST) => Document::of("working…", Tone::Open),
            Some((text, tone)) => Document::of(text, *tone),
            None => Document::of(&self.advice, Tone::Plain),
        };
        let notice_rows = notice.height(columns.saturating_sub(4), 8);
        let list_rows = if self.suggest.is_some() { SUGGESTION_ROWS + 1 } else { 0 };
        let area = canvas.panel(centered(body, columns, notice_rows + list_rows + 4), &self.title, "", true);
        let under = |rows: usize| Rect { y: area.y + rows as u16, ..area }.intersection(area);
        canvas.put(area, 0, 0, ">", Tone::Key);
        self.field.draw(canvas, Rect { x: area.x + 2, ..area }.intersection(area));
        notice.draw(canvas, under(2), &Scroll::default());
        let list = under(notice_rows + 3);
        let (count, page) = (self.suggestions.len(), usize::from(list.height));
        let top = self.scroll.follow(self.taken.unwrap_or(0), count, page);
        for (i, suggestion) in self.suggestions.iter().enumerate().skip(top).take(page) {
            canvas.put(list, 2, i - top, suggestion, if self.taken == Some(i) { Tone::Selected } else { Tone::Label });
        }
        canvas.more(list, top > 0, top + page < count);
    }

    fn hints(&self) -> Vec<Hint> {
        let complete = self.suggest.as_ref().map(|_| ("Tab ↑↓".to_owned(), "pick from the list"));
        [("Enter".to_owned(), "accept")].into_iter().chain(complete).collect()
    }

    fn shows_message(&self) -> bool {
        true
    }
}
