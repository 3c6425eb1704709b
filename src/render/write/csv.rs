//! Writes one table as CSV, for a spreadsheet.

use crate::render::{Table, Text};
use std::io::{self, Write};

pub fn write(table: &Table, out: &mut dyn Write) -> io::Result<()> {
    let header = Some(table.header.clone()).filter(|header| !header.is_empty());
    for row in header.into_iter().chain((0..table.length).map(&*table.row)) {
        // Each row is encoded apart and written whole. So no write ends within a character, and an
        // error from `out` is not wrapped by the CSV library.
        let mut line = csv::WriterBuilder::new().buffer_capacity(256).from_writer(Vec::new());
        line.write_record(row.iter().map(cell))?;
        out.write_all(&line.into_inner().map_err(|error| error.into_error())?)?;
    }
    Ok(())
}

/// Returns the text of a cell. A spreadsheet would run one that starts like a formula, so that gets
/// a `'` in front.
fn cell(text: &Text) -> String {
    let text = text.to_plain();
    if text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) {
        format!("'{text}")
    } else {
        text
    }
}
