//! The binary image of a code over Z4.

use itertools::Itertools;
use num_bigint::BigUint;

use super::Page;
use crate::algebra::{Code, GrayImage, Result, Vector, gray_map};
use crate::notation::{Entries, Style};

/// `nonlinear (16, 256, 6)`, with `d` for a Lee distance that is not known.
pub(crate) fn summary(image: &GrayImage, lee_distance: Option<&BigUint>, style: Style) -> String {
    let kind = if image.nonlinear_pair.is_some() { "nonlinear" } else { "linear" };
    let (length, size) = (image.length, style.count_as_power(2, image.log_size));
    match lee_distance {
        _ if image.log_size == 0 => format!("the zero code of length {length}"),
        Some(d) => format!("a {kind} binary ({length}, {size}, {d}) code"),
        None => format!("a {kind} binary ({length}, {size}, d) code, where d is the Lee distance"),
    }
}

pub(crate) fn page(code: &Code, image: &GrayImage, lee_distance: Option<&BigUint>, style: Style) -> Result<Page> {
    let mut page = Page::default();
    page.fact("Gray image", summary(image, lee_distance, style));
    if let Some((u, v)) = &image.nonlinear_pair {
        page.fact("", "the images of these two words add up to no image:");
        for word in [u, v] {
            let bits = |word: &Vector| gray_map(word).map(|bits| style.fit(bits.iter().join("")));
            let symbols = style.with_entries(Entries::Unsigned).word(code.base(), word);
            page.fact("", format!("{symbols} {} {}", style.glyph("→", "->"), bits(word)?));
        }
    }
    page.fact("Gray rank", format!("{}, the dimension of the span of the image", image.rank));
    page.fact("Gray kernel", format!("{}, that of the words whose addition keeps the image", image.kernel));
    Ok(page)
}
