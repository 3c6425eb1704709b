//! Finding the file that a path means.

use std::path::{Path, PathBuf};
use unicode_normalization::UnicodeNormalization;

/// `path` within `folder`, with its accents composed or decomposed if only that file exists.
pub fn as_stored(folder: &Path, path: &str) -> PathBuf {
    let written = folder.join(path);
    if path.is_ascii() || written.exists() {
        return written;
    }
    let forms: [String; 2] = [path.nfc().collect(), path.nfd().collect()];
    forms.into_iter().map(|form| folder.join(form)).find(|candidate| candidate.exists()).unwrap_or(written)
}
