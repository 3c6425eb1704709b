//! Reading the files that a document names, which must lie in its own folder or below.
//!
//! A path is checked twice. As it is written, so that a document cannot even learn whether a file
//! exists elsewhere. And with its symbolic links resolved, since a link may lead anywhere.

use super::paths::is_descriptor;
use super::text::read_bytes;
use crate::base::Diagnostic;
use crate::base::decode::unreadable;
use crate::base::limits::Budget;
use std::path::{Component, Path, absolute};

/// Reads the file at `path` for the `document`. Only a file that is allowed and cannot be opened
/// gives an error that `is_unreadable`.
pub fn read_beside(document: &Path, path: &Path, budget: &Budget) -> Result<Vec<u8>, Diagnostic> {
    let name = path.display().to_string();
    let refusal = |reason: &str| {
        Diagnostic::error(format!("{name} {reason}"))
            .help("a document may use only the plain files in its own folder and below")
    };
    if !document.is_file() || is_descriptor(document) {
        return Err(refusal("is named by a stream, which has no folder"));
    }
    let failure = |error| unreadable(&name, &error);
    let (mut folder, path) =
        (absolute(document).map_err(failure)?, absolute(path).map_err(failure)?);
    folder.pop();
    let is_below = path
        .strip_prefix(&folder)
        .is_ok_and(|rest| rest.components().all(|part| matches!(part, Component::Normal(_))));
    if !is_below {
        return Err(refusal("is outside the document's folder"));
    }
    // If the file is missing, the nearest folder above it still tells where the path leads.
    let real_folder = folder.canonicalize().map_err(failure)?;
    let nearest = path.ancestors().find(|own| own.symlink_metadata().is_ok());
    let real = nearest.and_then(|own| own.canonicalize().ok());
    if !real.is_some_and(|real| real.starts_with(&real_folder)) {
        return Err(refusal("is behind a link that does not lead into the document's folder"));
    }
    let real = path.canonicalize().map_err(failure)?;
    if !real.starts_with(&real_folder) || !real.is_file() {
        return Err(refusal("is no plain file"));
    }
    read_bytes(&real, budget)
}
