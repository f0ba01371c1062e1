//! Our own CSV, written and read back a line at a time.

use std::cell::RefCell;
use std::io::{self, Cursor, SeekFrom, Write};

use csv::{Position, Reader, ReaderBuilder, StringRecord, Writer, WriterBuilder};
use serde::Serialize;

/// One reader and one writer serve all lines, since setting them up costs more than a line does.
pub(crate) struct CsvLines {
    reader: RefCell<Reader<Cursor<String>>>,
    writer: RefCell<Writer<Buffer>>,
}

/// It can be emptied while a writer owns it.
#[derive(Default)]
struct Buffer(RefCell<Vec<u8>>);

impl Write for Buffer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.get_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl CsvLines {
    pub(crate) fn new() -> Self {
        let reader = ReaderBuilder::new().has_headers(false).flexible(true).from_reader(Cursor::default());
        let writer = WriterBuilder::new().has_headers(false).from_writer(Buffer::default());
        Self { reader: reader.into(), writer: writer.into() }
    }

    /// Appends the line of `row` to `text`, with its line end.
    pub(crate) fn write(&self, row: impl Serialize, text: &mut Vec<u8>) -> io::Result<()> {
        let mut writer = self.writer.borrow_mut();
        writer.serialize(row)?;
        writer.flush()?;
        text.append(&mut writer.get_ref().0.borrow_mut());
        Ok(())
    }

    pub(crate) fn cells(&self, line: &str) -> Option<StringRecord> {
        let mut reader = self.reader.borrow_mut();
        line.clone_into(reader.get_mut().get_mut());
        reader.seek_raw(SeekFrom::Start(0), Position::new()).ok()?;
        let mut cells = StringRecord::with_capacity(line.len(), line.len() / 4);
        reader.read_record(&mut cells).ok()?.then_some(cells)
    }
}
