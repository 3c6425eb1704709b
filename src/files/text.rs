//! Opening a file, and reading one whole.

use crate::limits::Budget;
use crate::syntax::Diagnostic;
use crate::syntax::decode::{Decoded, read, unreadable};
use std::fs::File;
use std::io::ErrorKind;
use std::path::Path;

pub fn open(path: &Path) -> Result<File, Diagnostic> {
    let file = if path.is_dir() { Err(ErrorKind::IsADirectory.into()) } else { File::open(path) };
    file.map_err(|error| unreadable(&path.display().to_string(), &error))
}

pub fn read_file(path: &Path, budget: &Budget) -> Result<Decoded, Diagnostic> {
    let file = open(path)?;
    let length = file.metadata().map_or(0, |metadata| metadata.len());
    read(file, length, &path.display().to_string(), Some(path), budget)
}
