//! A question that is answered by typing.

use std::sync::Arc;

use crossterm::event::{Event, KeyCode};
use ratatui::layout::Rect;

use crate::tui::canvas::{Canvas, Document, Hint, Scroll, Tone};
use crate::tui::context::{Context, Keymap, Popup, REQUEST, Update};
use crate::tui::keys::Key;
use crate::tui::widgets::field::Field;
use crate::tui::widgets::paths;
use crate::worker::{Lane, LaneKind, Outcome};

const SUGGESTIONS: Lane = Lane::new("suggestions", LaneKind::Brief);
const SUGGESTION_ROWS: usize = 8;

type Submit = Arc<dyn Fn(&mut Context, String) + Send + Sync>;

pub struct Prompt {
    title: String,
    advice: String,
    field: Field,
    submit: Submit,
    /// Whether a paste of several lines is the answer at once. The one-line field would join them.
    takes_lines: bool,
    /// What Tab does with the text, and the words for that.
    tab: Option<(Submit, &'static str)>,
    /// The endings of the files that it lists, with the folders, where their names start with the text.
    endings: &'static [&'static str],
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
            takes_lines: false,
            tab: None,
            endings: &[],
            suggestions: Vec::new(),
            taken: None,
            scroll: Scroll::default(),
        }
    }

    pub fn with_field(self, field: Field) -> Self {
        Self { field, ..self }
    }

    pub fn taking_pasted_lines(self) -> Self {
        Self { takes_lines: true, ..self }
    }

    pub fn on_tab(self, label: &'static str, act: impl Fn(&mut Context, String) + Send + Sync + 'static) -> Self {
        Self { tab: Some((Arc::new(act), label)), ..self }
    }

    pub fn suggesting_sessions(self) -> Self {
        self.suggesting_files(&[".toml"])
    }

    pub fn suggesting_files(self, endings: &'static [&'static str]) -> Self {
        Self { endings, ..self }
    }

    fn suggests(&self) -> bool {
        !self.endings.is_empty()
    }

    pub fn open(self, cx: &mut Context) {
        let first = self.ask_for_suggestions();
        cx.open(self);
        if let Some(update) = first {
            update(cx);
        }
    }

    fn ask_for_suggestions(&self) -> Option<Update> {
        let text = self.suggests().then(|| self.field.text().to_owned())?;
        let endings = self.endings;
        let show = |cx: &mut Context, found: Outcome<_>| {
            if let Some(prompt) = cx.popup_mut::<Self>().filter(|prompt| prompt.suggests()) {
                prompt.suggestions = found.unwrap_or_default();
                prompt.taken = None;
            }
        };
        Some(Box::new(move |cx| cx.run(SUGGESTIONS, move |_| Ok(paths::completions(&text, endings)), show)))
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
        (last == 0).then(|| self.ask_for_suggestions())?
    }
}

impl Popup for Prompt {
    fn input(&mut self, event: &Event, _: &Keymap) -> Option<Update> {
        let pass = |act: &Submit, text: String| -> Option<Update> {
            let act = Arc::clone(act);
            Some(Box::new(move |cx| act(cx, text)))
        };
        if let Event::Paste(text) = event
            && self.takes_lines
            && text.trim().contains(['\n', '\r'])
        {
            return pass(&self.submit, text.replace("\r\n", "\n").replace('\r', "\n"));
        }
        if let Some((act, _)) = self.tab.as_ref().filter(|_| Key::of(event) == Some(Key::plain(KeyCode::Tab))) {
            return pass(act, self.field.answer());
        }
        match Key::of(event).map(|key| key.code) {
            Some(KeyCode::Enter) if self.suggests() && self.field.text().ends_with('/') => self.ask_for_suggestions(),
            Some(KeyCode::Enter) => pass(&self.submit, self.field.answer()),
            Some(KeyCode::Tab | KeyCode::Down) => self.take_suggestion(true),
            Some(KeyCode::BackTab | KeyCode::Up) => self.take_suggestion(false),
            _ => self.field.edit(event).then(|| self.ask_for_suggestions())?,
        }
    }

    fn draw(&self, cx: &Context, canvas: &mut Canvas, body: Rect) {
        let columns = usize::from(body.width).min(76);
        let notice = match &cx.message {
            _ if cx.jobs.is_busy(REQUEST) => Document::of("working…", Tone::Open),
            Some(message) => Document::of(&message.text, message.tone),
            None => Document::of(&self.advice, Tone::Plain),
        };
        let notice_rows = notice.height(columns.saturating_sub(4), 8);
        let list_rows = if self.suggests() { SUGGESTION_ROWS + 1 } else { 0 };
        let area = canvas.popup(body, columns, notice_rows + list_rows + 4, &self.title, "");
        let under = |rows: usize| Rect { y: area.y + rows as u16, ..area }.intersection(area);
        canvas.put(area, 0, 0, ">", Tone::Key);
        self.field.draw(canvas, Rect { x: area.x + 2, ..area }.intersection(area));
        notice.draw(canvas, under(2), &Scroll::default());
        let list = under(notice_rows + 3);
        let shown = self.scroll.follow(self.taken.unwrap_or(0), self.suggestions.len(), list.height.into());
        canvas.more_rows(list, &shown, self.suggestions.len());
        for (y, i) in shown.enumerate() {
            let tone = if self.taken == Some(i) { Tone::Selected } else { Tone::Label };
            canvas.put(list, 2, y, &self.suggestions[i], tone);
        }
    }

    fn hints(&self) -> Vec<Hint> {
        let complete = self.suggests().then(|| ("Tab ↑↓".to_owned(), "pick from the list"));
        let tab = self.tab.as_ref().map(|&(_, label)| ("Tab".to_owned(), label));
        [("Enter".to_owned(), "accept")].into_iter().chain(complete).chain(tab).collect()
    }

    fn shows_message(&self) -> bool {
        true
    }
}
