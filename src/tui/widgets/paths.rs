//! File names as they are typed and shown.

use std::fs;
use std::path::{Path, PathBuf};

use itertools::Itertools;

use crate::worker::{Failure, Outcome};

pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

pub fn same(one: &Path, other: &Path) -> bool {
    std::path::absolute(one).ok() == std::path::absolute(other).ok()
}

/// There is no shell here to expand `~/`.
pub fn expand(text: &str) -> PathBuf {
    let at_home = text.strip_prefix("~/").and_then(|rest| Some(directories::BaseDirs::new()?.home_dir().join(rest)));
    at_home.unwrap_or_else(|| text.into())
}

/// The file to save to; a name without an extension gets `.toml`.
pub fn new_session(text: &str) -> Outcome<PathBuf> {
    match expand(text.trim()) {
        path if path.file_name().is_none() => Err(Failure::of("Type the name of a file.")),
        path if path.extension().is_none() => Ok(path.with_extension("toml")),
        path => Ok(path),
    }
}

/// The file to open, where `.toml` may be left out.
pub fn existing(text: &str) -> Outcome<PathBuf> {
    Some(expand(text.trim())).filter(|path| path.is_file()).map_or_else(|| new_session(text), Ok)
}

/// The files with one of `endings`, and then the folders, whose paths start with `text`.
pub fn completions(text: &str, endings: &[&str]) -> Vec<String> {
    let (folder, start) = text.split_at(text.rfind('/').map_or(0, |slash| slash + 1));
    let entries =
        fs::read_dir(if folder.is_empty() { ".".into() } else { expand(folder) }).into_iter().flatten().flatten();
    let matches = entries.filter_map(|entry| {
        let name = entry.file_name().into_string().ok().filter(|name| name.starts_with(start))?;
        let is_folder = entry.path().is_dir();
        let has_ending = endings.iter().any(|ending| name.to_ascii_lowercase().ends_with(ending));
        let is_wanted = (is_folder || has_ending) && (!name.starts_with('.') || start.starts_with('.'));
        is_wanted.then(|| (is_folder, format!("{folder}{name}{}", if is_folder { "/" } else { "" })))
    });
    matches.sorted_unstable().map(|(_, path)| path).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn completions_are_sessions_and_then_folders() {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join("ga")).unwrap();
        for name in ["golay.toml", "golay.txt", "hamming.toml", ".hidden.toml"] {
            fs::write(folder.path().join(name), "").unwrap();
        }
        let inside = |name: &str| format!("{}/{name}", folder.path().display());
        assert_eq!(completions(&inside("g"), &[".toml"]), ["golay.toml", "ga/"].map(inside));
        assert_eq!(completions(&inside(""), &[".toml"]).len(), 3);
        assert_eq!(existing(&inside("golay")).unwrap(), Path::new(&inside("golay.toml")));
    }
}
