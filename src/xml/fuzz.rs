//! What the fuzzer needs of the XML readers. No file is opened: modules are parts of the input.

use super::import::read_schema;
use crate::base::Diagnostic;
use crate::base::limits::{Budget, Limits};
use crate::xml::read::document::{Event, Reader};
use std::fmt::Write;
use std::io::{self, Read};
use std::path::Path;
use std::time::Duration;

/// Parts the files of an input. The first is the schema, and the others are called `1`, `2` and so
/// on.
const SEPARATOR: u8 = b'~';

fn budget() -> Budget {
    Budget::new(&Limits { timeout: Some(Duration::from_millis(100)), ..Limits::DEFAULT })
}

struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (&mut self.0).take(1).read(buffer)
    }
}

/// A document gives the same events, or the same error, however its bytes arrive.
pub fn document(bytes: &[u8]) {
    // The first bytes are always read at once, so a comment pushes the input past them.
    let padded = [b"<!--", &[b' '; 1017][..], b"-->", bytes].concat();
    for bytes in [bytes, &padded] {
        if let (Some(whole), Some(trickled)) = (outcome(bytes), outcome(Trickle(bytes))) {
            assert_eq!(whole, trickled);
        }
    }
}

/// `None` at a limit, which depends on the clock and on the bytes seen so far.
fn outcome(bytes: impl Read) -> Option<String> {
    match events(bytes) {
        Ok(events) => Some(events),
        Err(error) if error.stop.is_some() => None,
        Err(error) => {
            let place = error.place().map(|(_, place)| (place.line, place.column));
            Some(format!("{place:?} {}", error.message))
        }
    }
}

fn events(bytes: impl Read) -> Result<String, Diagnostic> {
    let budget = budget();
    let (mut reader, mut shown) = (Reader::new(bytes, "fuzz.xml", None, &budget)?, String::new());
    while let Some(event) = reader.next()? {
        _ = write!(shown, "{event:?} {:?} {:?}", reader.position(), reader.name());
        _ = match event {
            Event::Start => {
                let is_namespaced = reader.check_namespaces().is_ok();
                write!(shown, "{is_namespaced} {:?}", Vec::from_iter(reader.attributes()))
            }
            Event::Text { .. } => shown.write_str(reader.text()),
            Event::End { .. } => Ok(()),
        };
    }
    Ok(shown)
}

/// Reads a schema whose file is called `name`. Each label of an error must be a piece of its file.
pub fn schema(name: &str, bytes: &[u8]) {
    let files: Vec<&[u8]> = bytes.split(|&byte| byte == SEPARATOR).collect();
    let open = |path: &Path| {
        // The last file also serves as the catalog.
        let index = match path.file_name().and_then(|name| name.to_str()) {
            Some("catalog") => Some(files.len() - 1),
            name => name.and_then(|name| name.parse().ok()),
        };
        let file = index.and_then(|index: usize| files.get(index));
        file.map(|file| file.to_vec()).ok_or_else(|| Diagnostic::error("no such file"))
    };
    let mut remarks = Vec::new();
    let error = read_schema(Path::new(name), files[0], None, &open, &mut remarks, &budget()).err();
    for label in remarks.iter().chain(&error).flat_map(|diagnostic| &diagnostic.labels) {
        label.span.of(&label.source.as_ref().expect("a label names its file").text);
    }
}
