//! `hensel check`: the statements of the paper, step by step.

use std::io::{self, Write};

use itertools::Itertools;
use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use super::input::RingArgs;
use super::output::{Output, column_widths};
use super::{Failure, Result, Status, set_up};
use crate::algebra::{Control, CyclicRing};
use crate::check::{Report, STATEMENTS, Statement, Step, Summary, Verdict, spelled};

const EXAMPLES: &str = "\
Examples:
  hensel check                     every statement, on the paper's own rings
  hensel check theorem-1 table-1   these two, step by step
  hensel check -p 3 -a inf -n 13 --json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = "hensel check [ID]... [RING] [OPTIONS]")]
pub(super) struct Args {
    /// The statements to check [default: all]
    #[arg(value_name = "ID")]
    ids: Vec<String>,
    /// List the statements, and check nothing
    #[arg(long)]
    list: bool,
    /// Show the steps even when no statement is named
    #[arg(long)]
    steps: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    ring: RingArgs,
}

pub(super) fn run(args: &Args, out: &mut Output) -> Result<Status> {
    let find = |id: &String| {
        let known = || STATEMENTS.iter().map(|statement| statement.id).join(", ");
        Statement::find(id)
            .ok_or_else(|| Failure::input(format!("there is no check \"{id}\": choose from {}", known())))
    };
    let named = args.ids.iter().unique().map(find).collect::<Result<Vec<_>>>()?;
    let statements = if named.is_empty() { STATEMENTS.iter().collect() } else { named };
    let spec = (args.ring != RingArgs::default()).then(|| args.ring.spec()).transpose()?;
    let ring = spec.map(|spec| set_up::shown(out.style, || spec.ring())).transpose()?;
    let write = if args.json { write_json } else { write_text };
    let summaries = write(args, &statements, ring.as_ref(), out)?;
    let has_failed = summaries.iter().any(|summary| summary.verdict() == Verdict::Fails);
    Ok(if has_failed { Status::CheckFailed } else { Status::Done })
}

fn write_text(
    args: &Args,
    statements: &[&Statement],
    ring: Option<&CyclicRing>,
    out: &mut Output,
) -> Result<Vec<Summary>> {
    let (style, detailed) = (out.style, args.steps || !args.ids.is_empty());
    let mut widths =
        column_widths(statements.iter().map(|statement| [statement.id, statement.title].map(str::to_owned)));
    // Lines are printed as they come, and only the user's ring can be too large for a step.
    widths.extend([if ring.is_some() { Summary::LONGEST_LABEL } else { Verdict::Corrected.name() }.len(), 0]);
    let mut summaries = Vec::new();
    for statement in statements {
        let mut cells = vec![statement.id.to_owned(), statement.title.to_owned()];
        if args.list {
            out.table_row(&cells, &widths)?;
            continue;
        }
        let Report { summary, steps } = statement.report(ring, style, &Control::new())?;
        let ignored = if !statement.takes_any_ring() && ring.is_some() { " (on the paper's own ring)" } else { "" };
        if detailed {
            writeln!(out, "{}: {}", statement.id, statement.title)?;
            out.paragraph("", &spelled(style, statement.claim))?;
            for (i, step) in steps.iter().enumerate() {
                if i == 0 || step.ring != steps[i - 1].ring {
                    writeln!(out, "\nIn {}", step.ring)?;
                }
                write_step(i, step, out)?;
            }
            out.paragraph("", &format!("\n{}: {}; {summary}{ignored}\n", statement.id, summary.label()))?;
        } else {
            cells.extend([summary.label().to_owned(), format!("{summary}{ignored}")]);
            out.table_row(&cells, &widths)?;
            for (i, step) in steps.iter().enumerate().filter(|(_, step)| step.verdict == Verdict::Fails) {
                write_step(i, step, out)?;
            }
        }
        out.flush()?;
        summaries.push(summary);
    }
    if summaries.len() > 1 {
        let labels =
            summaries.iter().sorted_unstable_by_key(|summary| (summary.verdict(), summary.label())).map(Summary::label);
        let counts = labels.dedup_with_count().map(|(count, label)| format!("{label}: {count}"));
        let hint = if detailed { "" } else { ". For the steps, run hensel check ID." };
        writeln!(out, "{}{}{hint}", if detailed { "" } else { "\n" }, counts.collect_vec().join(", "))?;
    }
    Ok(summaries)
}

fn write_step(index: usize, step: &Step, out: &mut Output) -> io::Result<()> {
    writeln!(out)?;
    out.paragraph(&format!("{:>3}. ", index + 1), &step.claim)?;
    let width = step.lines().map(|line| line.label.width()).max().unwrap_or(0);
    for line in step.lines() {
        out.paragraph(&format!("       {:width$}  ", line.label), &line.text)?;
    }
    let verdict = match step.verdict {
        Verdict::Skipped => step.scope.to_string(),
        Verdict::Corrected => format!("false as printed ({})", step.scope),
        verdict => format!("{} ({})", verdict.name(), step.scope),
    };
    out.paragraph("     ", &verdict)
}

fn write_json(
    args: &Args,
    statements: &[&Statement],
    ring: Option<&CyclicRing>,
    out: &mut Output,
) -> Result<Vec<Summary>> {
    let (mut entries, mut summaries) = (Vec::new(), Vec::new());
    for statement in statements {
        let mut entry =
            json!({"id": statement.id, "title": statement.title, "claim": spelled(out.style, statement.claim)});
        if !args.list {
            let Report { summary, steps } = statement.report(ring, out.style, &Control::new())?;
            entry["verdict"] = summary.verdict().name().into();
            entry["complete"] = summary.is_complete().into();
            entry["summary"] = summary.to_string().into();
            entry["steps"] = steps.iter().map(step_json).collect();
            summaries.push(summary);
        }
        entries.push(entry);
    }
    writeln!(out, "{}", json!({"statements": entries}))?;
    Ok(summaries)
}

fn step_json(step: &Step) -> Value {
    json!({
        "claim": step.claim(),
        "verdict": step.verdict().name(),
        "scope": step.scope(),
        "ring": step.ring(),
        "lines": step.lines().map(|line| [line.label(), line.text()]).collect_vec(),
    })
}
