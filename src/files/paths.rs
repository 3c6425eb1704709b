//! Finding the file that a path means.
//!
//! A path in a script starts at the script's folder, so that a project can be moved as a whole. The
//! file may be stored under another spelling than the one typed, and may be a link to another.

use std::path::{Path, PathBuf};
use unicode_normalization::UnicodeNormalization;

/// `path` within `folder`. An `é` can be one character or two, and systems differ in which they
/// store. So if the file does not exist as written, both spellings are tried.
pub fn as_stored(folder: &Path, path: &str) -> PathBuf {
    let written = folder.join(path);
    if path.is_ascii() || written.exists() {
        return written;
    }
    let forms: [String; 2] = [path.nfc().collect(), path.nfd().collect()];
    forms
        .into_iter()
        .map(|form| folder.join(form))
        .find(|candidate| candidate.exists())
        .unwrap_or(written)
}

/// Where the paths in a script start: at its folder, or at the working directory if it is a pipe
/// or the like.
pub fn folder_of(script: &Path) -> &Path {
    let is_stream =
        script.metadata().is_ok_and(|metadata| !metadata.is_file()) || is_descriptor(script);
    script.parent().filter(|_| !is_stream).unwrap_or(Path::new(""))
}

/// The path, and each that its symbolic links lead to. The last need not exist.
pub fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    const MOST_FOLLOWED: usize = 64;
    let next = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(MOST_FOLLOWED)
}

/// Whether the path names a file that a process has open, as `/dev/stdout` and `/dev/fd/3` do.
pub fn is_descriptor(path: &Path) -> bool {
    let mut folders = links(path).filter_map(|link| link.parent()?.canonicalize().ok());
    folders.any(|folder| {
        folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev"))
    })
}
