//! The formats for people: a table of text, and a `longtable`.

use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use super::Lines;
use super::columns::blocks_text;
use crate::explore::hunt::{Ending, Find, HuntProgress};
use crate::explore::survey::type_formula;
use crate::notation::{Style, counted};

/// What is proved of a find beside its bounds: `optimal (Griesmer)`, `exhausted`, `interval`, or nothing.
pub(crate) fn standing(find: &Find) -> String {
    match find.optimal_by() {
        Some(bound) => format!("optimal ({bound})"),
        None if find.is_exhaustive() => "exhausted".to_owned(),
        None if find.bounds().exact().is_none() => "interval".to_owned(),
        None => String::new(),
    }
}

/// How the hunt stands, and what that proves.
pub(crate) fn summary(progress: &HuntProgress) -> String {
    let candidates = counted(progress.candidates(), "candidate");
    let how = match progress.ending() {
        Some(Ending::Exhausted) => {
            return format!(
                "the space is exhausted, after {candidates}: no code in it is better than that of its type"
            );
        }
        Some(Ending::TargetReached) => "the target is reached, after ",
        Some(Ending::LimitReached) => "the limit is reached, after ",
        Some(Ending::Unsettled) => "none is left to try, but not all could be settled, after ",
        Some(Ending::Stopped) => "stopped after ",
        None => "",
    };
    match progress.finds().next() {
        Some(_) if progress.has_passed_over_types => {
            format!("{how}{candidates}, with no room for more types than these: narrow the hunt to see others")
        }
        Some(_) => format!("{how}{candidates}: a better code may exist for each type not marked optimal or exhausted"),
        None => format!("{how}{candidates}, with no code found"),
    }
}

impl Lines<'_> {
    pub(crate) fn title(&self, style: Style) -> String {
        let spec = &self.label.spec;
        let codes = match (spec.n, &spec.twist) {
            (Some(n), Some(twist)) => {
                format!("{} in {}", counted(spec.length / n, "block"), style.ring_named_by(&spec.base, n, twist))
            }
            _ => format!("length {} over {}", spec.length, style.base_name(&spec.base)),
        };
        let phrases = [
            Some(format!("{codes}: {} distance", spec.metric)),
            spec.twist.as_ref().filter(|_| spec.n.is_none()).map(|twist| format!("twist {twist}")),
            spec.code_type.as_ref().map(|code_type| format!("type {}", style.code_type(spec.base.p(), code_type))),
            self.seed.map(|seed| format!("seed {seed}")),
            self.label.shard.map(|shard| format!("shard {shard}")),
        ];
        phrases.into_iter().flatten().join(", ")
    }

    fn remarks(&self, find: &Find) -> String {
        [find.marks(self.tables).text(), standing(find)].into_iter().filter(|remark| !remark.is_empty()).join(", ")
    }

    pub(super) fn table(&self, progress: &HuntProgress, style: Style) -> String {
        let row = |find: &Find| {
            let (ring, bounds) = (find.ring(), find.bounds());
            let image = self.gray_image(find).map(|image| image.with_distance(&bounds.lower, &bounds.upper, style));
            [
                style.code_type(ring.p(), find.code_type()),
                style.size(ring.base(), find.code_type()),
                style.short_bounds(&bounds.lower, &bounds.upper),
                image.unwrap_or_default(),
                ring.n().to_string(),
                ring.twist().to_string(),
                self.remarks(find),
                blocks_text(find),
            ]
        };
        let header = ["type", "size", "d", "Gray image", "n", "twist", "remarks", "blocks"].map(str::to_owned);
        let rows = progress.finds().map(row).collect_vec();
        let width = |column: usize| rows.iter().map(|row| row[column].width()).max().filter(|&width| width > 0);
        let widths = (0..header.len()).map(|column| Some(width(column)?.max(header[column].len()))).collect_vec();
        let mut text = self.title(style) + "\n";
        for row in [&header].into_iter().filter(|_| !rows.is_empty()).chain(&rows) {
            let padded =
                |(cell, width): (&String, &Option<usize>)| Some(cell.clone() + &" ".repeat((*width)? - cell.width()));
            text += row.iter().zip(&widths).filter_map(padded).join("  ").trim_end();
            text += "\n";
        }
        text + &summary(progress) + "\n"
    }

    pub(super) fn latex(&self, progress: &HuntProgress) -> String {
        let (style, spec) = (Style::new(true), &self.label.spec);
        let has_images = progress.finds().any(|find| self.gray_image(find).is_some());
        let (image_column, image_heading) = if has_images { ("l", "Gray image & ") } else { ("", "") };
        let mut text = format!(
            "% {}\n% {}\n% Needs \\usepackage{{longtable}}. [l,u] is an interval that holds the distance. Coefficients ascend.\n\
             {{\\small\\setlength{{\\tabcolsep}}{{3pt}}\n\
             \\begin{{longtable}}{{lr{image_column}rrp{{.16\\linewidth}}p{{.3\\linewidth}}}}\n\
             Type & $d$ & {image_heading}$n$ & $T$ & & Blocks \\\\ \\hline\n\\endhead\n",
            self.title(style),
            summary(progress)
        );
        for find in progress.finds() {
            let d = style.short_bounds(&find.bounds().lower, &find.bounds().upper);
            let image = self.gray_image(find).map(|image| format!("$({},2^{{{}}},{d})$", image.length, image.log_size));
            let cells = [
                Some(format!("${}$", type_formula(spec.base.p(), find.code_type()))),
                Some(format!("${d}$")),
                image,
                Some(find.ring().n().to_string()),
                Some(format!("${}$", find.ring().twist())),
                Some(format!("\\raggedright {}", self.remarks(find))),
                Some(format!("\\raggedright {}", blocks_text(find).replace(',', ",\\allowbreak ").replace('[', "{[}"))),
            ];
            text += &format!("{} \\tabularnewline\n", cells.into_iter().flatten().format(" & "));
        }
        text + "\\end{longtable}}\n"
    }
}
