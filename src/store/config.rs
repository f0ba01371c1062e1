//! The user's settings. `config.example.toml` documents each.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use directories::{BaseDirs, ProjectDirs};

use super::fields::{Field, Parsed, Toml};
use super::{Contents, Error, Result, RingSpec};

const SETTINGS: [&str; 7] = ["theme", "ascii", "mouse", "threads", "tables", "ring", "keys"];

/// The colours of the workbench.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Theme {
    #[default]
    Dark,
    Light,
    Mono,
}

impl Theme {
    fn name(self) -> &'static str {
        match self {
            Self::Dark => "dark",
            Self::Light => "light",
            Self::Mono => "mono",
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Config {
    pub(crate) theme: Theme,
    pub(crate) ascii: bool,
    pub(crate) mouse: bool,
    /// For distance searches; 0 means one for each core.
    pub(crate) threads: usize,
    /// The files of best known distances.
    pub(crate) tables: Vec<PathBuf>,
    /// The ring that the workbench opens on.
    pub(crate) ring: RingSpec,
    /// Names of keys for names of actions, which the workbench checks.
    pub(crate) keys: BTreeMap<String, Vec<String>>,
    /// Keys of the file that are not settings, and what was guessed in reading it, each as a message with its line.
    pub(crate) warnings: Vec<String>,
}

impl Config {
    /// The most threads that may be asked for.
    pub(crate) const MAX_THREADS: usize = 4096;

    /// The settings in `path`, which must exist; or else in the platform's directory, if there are any.
    pub(crate) fn load(path: Option<&Path>) -> Result<Self> {
        let Some(file) = path.map(Path::to_owned).or_else(default_path) else { return Ok(Self::default()) };
        let Contents { text, notes } = match Contents::of_toml(&file) {
            Err(error) if path.is_none() && error.is_missing_file() => return Ok(Self::default()),
            contents => contents?,
        };
        let mut config = Self::parse(&text, &file).map_err(|cause| Error::damaged(&file, cause))?;
        config.warnings.extend(notes);
        Ok(config)
    }

    pub(super) fn parse(text: &str, path: &Path) -> Parsed<Self> {
        let toml = Toml::parse(text)?;
        let root = toml.root();
        let unknown = root.iter().filter(|field| !field.is_among(&SETTINGS));
        let warnings = unknown.filter_map(|field| field.fail::<()>("there is no such setting").err());
        let binding = |field: Field| Ok((field.key.to_lowercase(), field.list()?));
        Ok(Self {
            theme: root
                .or_default("theme", |field| field.choice(&[Theme::Dark, Theme::Light, Theme::Mono], Theme::name))?,
            ascii: root.or_default("ascii", Field::flag)?,
            mouse: root.or_default("mouse", Field::flag)?,
            threads: root.or_default("threads", threads)?,
            tables: root.or_default("tables", Field::list)?.iter().map(|name| named_in(path, name)).collect(),
            ring: root.or_default("ring", |field| RingSpec::read(field.table()?))?,
            keys: root.or_default("keys", |field| field.table()?.iter().map(binding).collect())?,
            warnings: warnings.map(|cause| Error::damaged(path, cause).to_string()).collect(),
        })
    }
}

fn threads(field: Field) -> Parsed<usize> {
    match field.text()?.trim().parse() {
        Ok(threads @ ..=Config::MAX_THREADS) => Ok(threads),
        _ => field.fail(format!("expected a number up to {}, or 0 for one thread on each core", Config::MAX_THREADS)),
    }
}

/// The file that the settings in `settings` call `name`, wherever the program is run from.
fn named_in(settings: &Path, name: &str) -> PathBuf {
    let at_home = name.strip_prefix("~/").and_then(|rest| Some(BaseDirs::new()?.home_dir().join(rest)));
    at_home.unwrap_or_else(|| settings.with_file_name(name))
}

fn default_path() -> Option<PathBuf> {
    Some(directory("XDG_CONFIG_HOME", ProjectDirs::config_dir)?.join("config.toml"))
}

/// Our folder under the XDG `variable`, on any platform where that is set; or else the platform's own.
pub(super) fn directory(variable: &str, platform: impl FnOnce(&ProjectDirs) -> &Path) -> Option<PathBuf> {
    match std::env::var_os(variable).map(PathBuf::from).filter(|path| path.is_absolute()) {
        Some(path) => Some(path.join("hensel")),
        None => Some(platform(&ProjectDirs::from("", "", "hensel")?).to_owned()),
    }
}
