//! What a code is known by.

use itertools::Itertools;

use super::cut::Cut;
use super::linear_code::{Code, Extension};
use super::metric::Metric;
use crate::algebra::runtime::{Result, stable_hash};

/// A code as it is built: the one key for its jobs, results and checkpoints.
///
/// Making one does no algebra, so the extension or the cut may be one that the code does not have.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct CodeId {
    /// The code before it is extended, and then cut.
    pub plain: Code,
    pub extension: Option<Extension>,
    pub cut: Cut,
}

impl CodeId {
    /// `plain`, neither extended nor cut.
    pub(crate) fn new(plain: Code) -> Self {
        Self { plain, extension: None, cut: Cut::default() }
    }

    /// A code given by its rows holds any extension in them.
    pub(crate) fn of(code: &Code) -> Self {
        let (code, cut) = code.uncut();
        let plain = code.ideal().map_or_else(|| code.clone(), |ideal| Code::cyclic(ideal.clone()));
        Self { plain, extension: code.extension(), cut: cut.clone() }
    }

    /// Another code with this extension, and with this cut if the lengths agree.
    pub(crate) fn with_plain(&self, plain: Code) -> Self {
        let cut = if plain.length() == self.plain.length() { self.cut.clone() } else { Cut::default() };
        Self { plain, extension: self.extension, cut }
    }

    /// The length that the cut starts from.
    pub(crate) fn uncut_length(&self) -> usize {
        self.plain.length() + usize::from(self.extension.is_some())
    }

    /// Builds the code, which can take long.
    pub(crate) fn code(&self) -> Result<Code> {
        self.plain.extended_by(self.extension)?.cut(&self.cut)
    }

    /// A digest of the code and a metric. Files hold it, so it is the same in every release.
    pub(crate) fn fingerprint(&self, metric: Metric) -> String {
        let Self { plain, extension, cut } = self;
        let (p, a) = (plain.base().p(), plain.base().a());
        let length = self.uncut_length();
        let label = plain.ideal().map(|ideal| ideal.label()).unwrap_or_default();
        let extension = extension.map_or(String::new(), |kind| (kind as u8).to_string());
        let rows = plain.integer_rows().unwrap_or_default().iter().flatten().map(|x| format!("{x:x}")).join(",");
        // Rows show their twist by themselves.
        let twist = plain.ideal().and(plain.twist()).filter(|twist| !twist.is_one());
        let twist = twist.map_or(String::new(), |twist| format!(";{twist}"));
        let (shortened, punctured) = (cut.shortened().iter().join(","), cut.punctured().iter().join(","));
        let cut = if cut.is_empty() { String::new() } else { format!(";shorten {shortened};puncture {punctured}") };
        stable_hash(&format!("{p} {a} {length} {label};{extension};{rows};{}{twist}{cut}", metric.name()))
    }
}
