//! The state from which a stopped search goes on.

/// Where a search stands. It names its code and metric by a fingerprint, and is refused for others.
///
/// Serialized, it is a flat table of strings and small integers.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Checkpoint {
    pub(super) fingerprint: String,
}
