//! The Hunt screen: the search for good quasi-twisted codes.
//!
//! Its parameters and finds are part of the user's work, and so are saved and recovered with it. They do not depend on
//! the selected code, and the screen itself holds only its cursors.

mod chart;
mod editor;
mod file;
mod finds;
mod kept;
mod parameter;
mod parameters;
mod runs;

use std::sync::Arc;

use ratatui::layout::{Constraint, Layout, Rect};

use self::parameter::Parameter;
use super::Screen;
use crate::algebra::{Code, CodeId, CodeType, Ideal};
use crate::explore::hunt::{Find, HuntLimits, HuntSpec};
use crate::explore::records::RecordTables;
use crate::store::View;
use crate::tui::canvas::Scroll;
use crate::tui::context::{Context, Derived, Finding, HuntPlan, KeptHunt, Outline, Weighing, Work, command};
use crate::tui::keys::Move;
use crate::tui::widgets::go_to::with_label;
use crate::tui::widgets::ring;

#[rustfmt::skip]
static OUTLINE: Outline = Outline {
    title: "Hunt",
    panes: &[&parameters::PANE, &finds::PANE, &chart::PANE],
    first_focus: 1,
    absent: |_| Vec::new(),
    layout,
    weighing,
    commands: &[
        command("hunt-run", "d Space", "run", "Start or stop the hunt, or go on with it", |cx| cx.update(runs::toggle)).giving_way(),
        command("hunt-ring", "r", "ring", "Edit p, a, n, the twist and the other parameters", |cx| editor::open(cx, Parameter::P)).giving_way(),
        command("hunt-index", "i", "index", "Type the number of blocks", |cx| editor::open(cx, Parameter::Index)).giving_way(),
        command("hunt-length", "L", "length", "Type a length, to hunt over all its block sizes and both twists", |cx| editor::open(cx, Parameter::Length)).giving_way(),
        command("hunt-type", "t", "type", "Type a rank or a type", |cx| editor::open(cx, Parameter::Type)).giving_way(),
    ],
};

/// The index that is offered for the ring of an ideal.
const USUAL_INDEX: usize = 2;

#[derive(Default)]
pub struct Hunting {
    /// What the job in [`runs::LANE`] works on, while there is one.
    running: Option<HuntSpec>,
    /// Why the parameters give no hunt, if they do not.
    validity: Derived<HuntSpec, ()>,
    /// The marked one of [`Parameter::ALL`].
    field: usize,
    /// Until it is moved, it is on the first row.
    cursor: Option<Cursor>,
    scroll: Scroll,
}

/// It stays on its type while rows come and are replaced.
struct Cursor {
    code_type: CodeType,
    is_on_rival: bool,
}

impl Screen for Hunting {
    fn outline(&self) -> &'static Outline {
        &OUTLINE
    }

    fn restore(&mut self, _: &mut Context, _: &View) {}

    fn save(&self, _: &mut View) {}

    fn interrupt(&mut self, cx: &mut Context) -> bool {
        cx.jobs.stop(runs::LANE);
        cx.jobs.is_busy(runs::LANE)
    }

    fn badge(&self, cx: &Context) -> Option<String> {
        runs::badge(self, cx)
    }
}

fn layout(_: &Work, body: Rect) -> Option<Vec<Rect>> {
    use Constraint::{Fill, Length};
    let [parameters, bottom] = Layout::vertical([Length(5), Fill(1)]).areas(body);
    let [finds, chart] = Layout::horizontal([Length((body.width * 2 / 3).clamp(54, 104)), Fill(1)]).areas(bottom);
    (body.width >= 76 && body.height >= 15).then(|| vec![parameters, finds, chart])
}

/// The codes that are given like the selected one: by blocks in its ring, or for a matrix by its length.
fn spec_of_selection(cx: &Context) -> HuntSpec {
    let (code, metric) = (cx.work.plain(), cx.work.metric());
    let index = code.given_shift().map_or(USUAL_INDEX, |shift| shift.index);
    match ring::spec(code) {
        Some(ring) => HuntSpec::of_blocks(code.base(), ring.n, &ring.twist, index, metric),
        None => HuntSpec::of_length(code.base(), code.length(), metric),
    }
}

/// The parameters on show.
fn plan(cx: &Context) -> HuntPlan {
    let chosen = cx.work.hunts().plan.clone();
    chosen.unwrap_or_else(|| HuntPlan { spec: spec_of_selection(cx), limits: HuntLimits::default() })
}

fn weighing(cx: &Context) -> Weighing {
    let HuntSpec { base, metric, .. } = plan(cx).spec;
    Weighing { base, metric }
}

/// The only way to rows. Those of other parameters are not given, so they cannot be drawn.
fn shown(cx: &Context) -> Option<&KeptHunt> {
    cx.work.hunts().of(&plan(cx).spec)
}

fn rows(cx: &Context) -> &[Arc<Find>] {
    shown(cx).map_or(&[], |hunt| &hunt.rows)
}

fn refresh(hunting: &mut Hunting, cx: &mut Context, _: Rect) {
    hunting.validity.refresh_in_job_if(false, cx, "hunt parameters", plan(cx).spec, |spec| Ok(spec.validate()?));
}

/// A code whose interval reaches above the best of its type, which is in the next row.
fn is_rival(rows: &[Arc<Find>], row: usize) -> bool {
    rows.get(row + 1).is_some_and(|next| next.code_type() == rows[row].code_type())
}

fn tables(cx: &Context) -> RecordTables {
    let Weighing { base, metric } = weighing(cx);
    cx.tables.select(&base, metric)
}

fn cursor(hunting: &Hunting, rows: &[Arc<Find>]) -> usize {
    let Some(Cursor { code_type, is_on_rival }) = &hunting.cursor else { return 0 };
    let Some(first) = rows.iter().position(|find| find.code_type() == code_type) else { return 0 };
    first + usize::from(is_rival(rows, first) && !is_on_rival)
}

fn chosen<'a>(hunting: &Hunting, cx: &'a Context) -> Option<&'a Arc<Find>> {
    let rows = rows(cx);
    rows.get(cursor(hunting, rows))
}

fn go_to(hunting: &mut Hunting, rows: &[Arc<Find>], row: usize) {
    hunting.cursor = Some(Cursor { code_type: rows[row].code_type().clone(), is_on_rival: is_rival(rows, row) });
}

/// Up and down go by rows, and left and right to the best code of the next size.
fn navigate(hunting: &mut Hunting, cx: &mut Context, movement: Move) {
    let rows = rows(cx);
    let (row, Some(last)) = (cursor(hunting, rows), rows.len().checked_sub(1)) else { return };
    let (size, mut sizes) = (rows[row].log_size(), rows.iter().map(|find| find.log_size()));
    let next_size = match movement {
        Move::Left => sizes.rfind(|&other| other < size),
        Move::Right => sizes.find(|&other| other > size),
        _ => return go_to(hunting, rows, hunting.scroll.moved(row, movement).min(last)),
    };
    let of_that_size = (0..=last).filter(|&row| rows[row].log_size() == next_size.unwrap_or(size));
    go_to(hunting, rows, of_that_size.max_by_key(|&row| &rows[row].bounds().lower).unwrap_or(row));
}

fn go_to_next_record(hunting: &mut Hunting, cx: &mut Context) {
    let (rows, tables) = (rows(cx), tables(cx));
    let after = (cursor(hunting, rows) + 1).min(rows.len());
    match (after..rows.len()).chain(0..after).find(|&row| rows[row].marks(&tables).beats_a_table()) {
        Some(row) => go_to(hunting, rows, row),
        None if tables.is_empty() => {
            cx.warn(format!("No table speaks of these codes; {} loads one.", cx.key_for("table")));
        }
        None => cx.warn("No find beats the table."),
    }
}

/// One block is an ideal, which has a place in the lattice.
fn code_of(find: &Find) -> Code {
    match find.blocks() {
        [_] => Code::cyclic(with_label(Ideal::spanned_by(find.ring(), find.blocks()))),
        _ => find.code(),
    }
}

fn open_in_browse(hunting: &mut Hunting, cx: &mut Context) {
    let Some(find) = chosen(hunting, cx).cloned() else { return cx.warn("There is no find to open yet.") };
    go_to(hunting, rows(cx), cursor(hunting, rows(cx)));
    let plan = plan(cx);
    let metric = plan.spec.metric;
    let make = move || {
        let (code, bounds, from_file) = (code_of(&find), find.bounds().clone(), find.is_as_saved());
        Ok(Finding { selection: CodeId::new(code.clone()), code, metric, bounds, checkpoint: None, from_file })
    };
    cx.ask(make, move |cx, finding| {
        // Parameters that follow the selection would leave their finds behind.
        cx.work.hunts_mut().plan = Some(plan);
        cx.open_in_browse(finding.selection.clone());
        if cx.work.metric() != metric {
            cx.work.set_metric(metric);
        }
        // A file's word must not replace what a search has proved since.
        if !finding.from_file || cx.work.finding(&finding.selection, metric).is_none() {
            cx.work.record(finding);
        }
        let [back, undo] = ["hunt", "undo"].map(|action| cx.key_for(action));
        cx.say(format!("{back} returns to the hunt; {undo} to the earlier code and ring."));
    });
}
