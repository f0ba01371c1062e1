//! The lightest words of a code, weight by weight.

use itertools::Itertools;

use super::Page;
use crate::algebra::distance::LightestWords;
use crate::algebra::{Metric, Result, generalized_gray_map};
use crate::notation::{Entries, Style, counted};

/// With `is_gray`, each word is given by its image.
pub(crate) fn page(lightest: &LightestWords, metric: Metric, is_gray: bool, style: Style) -> Result<Page> {
    let (mut page, style) = (Page::default(), style.with_entries(Entries::Unsigned));
    let count = lightest.words.len();
    page.fact("metric", metric);
    match &lightest.stopped_by {
        _ if lightest.is_complete => page.fact("words", format!("all {count} that are not zero")),
        None => page.fact("words", format!("only the {count} lightest that are not zero; hensel words lists more")),
        Some(cause) => page.fact("words", format!("only the {count} lightest that are not zero: {cause}")),
    }
    if is_gray {
        page.fact("shown as", "Gray images; the weights are those of the words");
    }
    for (weight, words) in &lightest.words.iter().chunk_by(|word| metric.weight(word)) {
        let words = words.collect_vec();
        let scope = if weight <= lightest.complete_up_to { "" } else { "at least " };
        page.heading(format!("Weight {}: {scope}{}", style.count(&weight), counted(words.len(), "word")));
        for word in words {
            let shown = if is_gray { generalized_gray_map(word)? } else { word.clone() };
            page.text(style.witness(&shown.ring().clone().into(), &shown));
        }
    }
    Ok(page)
}
