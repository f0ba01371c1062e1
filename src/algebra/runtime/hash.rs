//! The hash in file names, fingerprints and checksums.

/// FNV-1a, which is the same on every platform and in every release.
pub(crate) fn stable_hash(text: &str) -> String {
    let hash = text
        .bytes()
        .fold(0xcbf2_9ce4_8422_2325, |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
    format!("{hash:016x}")
}
