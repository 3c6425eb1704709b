//! Opening a file, and reading one whole.
//!
//! Each failure becomes a diagnostic that names the file. [`open`] is for a scan, which reads as it
//! goes. [`read_file`] is for a script, which is decoded whole. [`read_bytes`] leaves the decoding
//! to its caller, since an XML file declares its own encoding.

use super::waiting::Stream;
use crate::base::Diagnostic;
use crate::base::decode::{self, Decoded, unreadable};
use crate::base::limits::Budget;
use std::fs::File;
use std::io::ErrorKind;
use std::path::Path;

pub fn open(path: &Path, budget: &Budget) -> Result<Stream, Diagnostic> {
    let stream = if path.is_dir() {
        Err(ErrorKind::IsADirectory.into())
    } else {
        Stream::open(path, File::options().read(true), budget)
    };
    stream.map_err(|error| unreadable(&path.display().to_string(), &error))
}

pub const STANDARD_INPUT: &str = "<stdin>";

pub fn open_standard_input(budget: &Budget) -> Result<Stream, Diagnostic> {
    Stream::standard_input(budget).map_err(|error| unreadable(STANDARD_INPUT, &error))
}

pub fn read_file(path: &Path, budget: &Budget) -> Result<Decoded, Diagnostic> {
    decode::source(read_bytes(path, budget)?, &path.display().to_string(), Some(path))
}

pub fn read_bytes(path: &Path, budget: &Budget) -> Result<Vec<u8>, Diagnostic> {
    let file = open(path, budget)?;
    let length = file.length.unwrap_or(0);
    decode::read_bytes(file, length, &path.display().to_string(), budget)
}
