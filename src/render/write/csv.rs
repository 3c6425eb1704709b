//! One table, for a spreadsheet.

use crate::render::{Table, Text};
use std::io::{self, Write};

pub fn write(table: &Table, out: &mut dyn Write) -> io::Result<()> {
    let header = Some(table.header.clone()).filter(|header| !header.is_empty());
    for row in header.into_iter().chain((0..table.length).map(&*table.row)) {
        // A row at a time, so that no character is cut in two and the output's own error comes through.
        let mut line = csv::WriterBuilder::new().buffer_capacity(256).from_writer(Vec::new());
        line.write_record(row.iter().map(cell))?;
        out.write_all(&line.into_inner().map_err(|error| error.into_error())?)?;
    }
    Ok(())
}

/// A spreadsheet runs a cell that starts with one of these signs, unless a `'` comes first.
fn cell(text: &Text) -> String {
    let text = text.to_plain();
    if text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) {
        format!("'{text}")
    } else {
        text
    }
}
