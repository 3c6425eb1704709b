//! The files that a document may draw on, if the user allows it any.
//!
//! A document may come from anyone, and an entity could name a private file. So a document gets
//! only the files in its own folder and below. The caller supplies the function that enforces
//! this, since nothing here touches the disk.

use super::address::Address;
use crate::base::limits::Budget;
use crate::base::{Diagnostic, excerpt};
use std::path::{Path, PathBuf};

/// Reads the file at the second path, unless it is outside the folder of the document at the first.
/// An error is marked as `is_unreadable` only if the file is allowed but missing.
pub type OpenBeside = fn(&Path, &Path, &Budget) -> Result<Vec<u8>, Diagnostic>;

#[derive(Clone)]
pub struct Outside {
    /// The document that the user named.
    document: PathBuf,
    open: OpenBeside,
    /// The documents that are being included, with the innermost last.
    pub included: Vec<PathBuf>,
}

impl Outside {
    pub fn new(document: &Path, open: OpenBeside) -> Outside {
        Outside { document: document.to_owned(), open, included: Vec::new() }
    }

    /// The address of the document that is being read.
    pub fn base(&self) -> Address {
        Address::File(self.included.last().unwrap_or(&self.document).clone())
    }

    pub fn is_open(&self, path: &Path) -> bool {
        self.document == path || self.included.iter().any(|open| open == path)
    }

    pub fn read(
        &self,
        address: &Address,
        budget: &Budget,
    ) -> Result<(PathBuf, Vec<u8>), Diagnostic> {
        match address {
            Address::File(path) => Ok((path.clone(), (self.open)(&self.document, path, budget)?)),
            Address::Remote(uri) => Err(Diagnostic::error(format!(
                "{} is no local file, and nothing is ever fetched",
                excerpt(uri)
            ))),
        }
    }
}
