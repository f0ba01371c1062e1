//! Writes the finds to a file, as `hensel hunt` would.

use std::path::Path;

use super::{shown, tables};
use crate::explore::hunt::{Label, Lines};
use crate::explore::records::RecordTables;
use crate::explore::survey::Format;
use crate::notation::{Style, counted};
use crate::tui::context::{Context, HuntPlan, KeptHunt};
use crate::tui::widgets::listing_file::{self, Listing};

#[derive(Clone)]
struct ShownFinds {
    hunt: KeptHunt,
    tables: RecordTables,
}

pub fn ask_for_file(cx: &mut Context) {
    let Some(hunt) = shown(cx).filter(|hunt| !hunt.rows.is_empty()).cloned() else {
        return cx.warn("There are no finds to write yet.");
    };
    let advice = format!("{} so far, with blocks and marks.", counted(hunt.rows.len(), "find"));
    listing_file::ask(cx, ShownFinds { hunt, tables: tables(cx) }, &advice);
}

impl Listing for ShownFinds {
    const TITLE: &str = "Write the finds";
    const USUAL_NAME: &str = "hunt.csv";

    fn text(&self, format: Format, style: Style) -> Vec<u8> {
        let HuntPlan { spec, limits } = &self.hunt.plan;
        let lines = Lines { label: Label::new(spec, None), seed: Some(limits.seed), tables: &self.tables };
        lines.text(&self.hunt.progress, format, style).into_bytes()
    }

    fn was_written(&self, cx: &mut Context, path: &Path) {
        cx.say(format!("Wrote {} to {}.", counted(self.hunt.rows.len(), "find"), path.display()));
    }

    fn ask_again(cx: &mut Context) {
        ask_for_file(cx);
    }
}
