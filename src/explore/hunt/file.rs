//! The file that always holds the best finds of a running hunt, and from which a later run goes on.

use std::path::Path;
use std::time::{Duration, Instant};

use super::lines::{Label, Lines, StoredHunt};
use super::progress::HuntProgress;
use crate::explore::files::ResumableFile;
use crate::explore::survey::Format;
use crate::notation::Style;
use crate::store::{Contents, Error, Result};

/// Writing takes no more than one part in this many of the time.
const TIME_PER_WRITE: u32 = 50;
/// Without an improvement, only the count of candidates changes.
const COUNT_INTERVAL: Duration = Duration::from_secs(5);

pub(crate) struct HuntFile {
    file: ResumableFile,
    format: Format,
    style: Style,
    /// Of the finds that it holds.
    revision: u64,
    written: Instant,
    write_time: Duration,
}

impl HuntFile {
    /// With what earlier runs of the same hunt have left in it. Any other file is refused and left alone.
    pub(crate) fn open(path: &Path, label: &Label, format: Format, style: Style) -> Result<(Self, HuntProgress)> {
        let file = ResumableFile::open(path)?;
        let earlier = Self::earlier(path, label, format)?;
        Ok((Self { file, format, style, revision: 0, written: Instant::now(), write_time: Duration::ZERO }, earlier))
    }

    fn earlier(path: &Path, label: &Label, format: Format) -> Result<HuntProgress> {
        let refuse = |cause: &str| Err(Error::unusable(path, format!("{cause}: name another file")));
        let text = Contents::of_file(path)?.text;
        if text.is_empty() {
            return Ok(HuntProgress::default());
        }
        if matches!(format, Format::Table | Format::Latex) {
            return refuse("exists already, and a hunt goes on only from JSON lines or CSV");
        }
        if !Label::stands_in(&text) {
            return refuse("exists already, and is not from a hunt");
        }
        let stored = StoredHunt::read(path, &text)?;
        if stored.label != *label {
            refuse(&format!("is from another hunt ({})", stored.label))
        } else if stored.format != format {
            refuse(&format!("is in {}, not in {}", stored.format.name(), format.name()))
        } else if stored.has_additions {
            refuse("has comments or columns of its own, which going on would drop")
        } else {
            Ok(HuntProgress::resumed(stored.finds, stored.candidates))
        }
    }

    /// Writes an improvement at once, unless they come so fast that the hunt would wait for the disk.
    pub(crate) fn keep_up(&mut self, lines: &Lines, progress: &HuntProgress) -> Result<()> {
        let least = self.write_time * TIME_PER_WRITE;
        let pause = if progress.revision == self.revision { least.max(COUNT_INTERVAL) } else { least };
        if self.written.elapsed() < pause { Ok(()) } else { self.write(lines, progress) }
    }

    /// Replaces the file in one step, so that a kill leaves it whole.
    pub(crate) fn write(&mut self, lines: &Lines, progress: &HuntProgress) -> Result<()> {
        let start = Instant::now();
        self.file.rewrite(lines.text(progress, self.format, self.style).as_bytes())?;
        self.revision = progress.revision;
        self.written = Instant::now();
        // One slow write must not hold back the next improvement for long.
        self.write_time = start.elapsed().min(COUNT_INTERVAL / TIME_PER_WRITE);
        Ok(())
    }
}
