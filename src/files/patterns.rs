//! The files that a pattern such as `class/*.tre` stands for.

use super::paths::as_stored;
use crate::base::Diagnostic;
use crate::base::decode::unreadable;
use crate::base::limits::Budget;
use std::path::{Component, Path, PathBuf};

/// The files that match `pattern`, sorted. Like the pattern, their paths start at `folder`.
pub fn matching(folder: &Path, pattern: &str, budget: &Budget) -> Result<Vec<String>, Diagnostic> {
    // A file may have `*` or `[` in its own name.
    if as_stored(folder, pattern).is_file() {
        return Ok(vec![pattern.into()]);
    }
    let without_dots = |path: &Path| -> PathBuf {
        path.components().filter(|&part| part != Component::CurDir).collect()
    };
    let folder =
        if Path::new(pattern).is_absolute() { PathBuf::new() } else { without_dots(folder) };
    let whole = Path::new(&glob::Pattern::escape(&folder.to_string_lossy())).join(pattern);
    let found = glob::glob(&whole.to_string_lossy())
        .map_err(|error| Diagnostic::error(format!("this is no pattern: {}", error.msg)))?;
    // As in a shell, a hidden file matches only if the pattern has its dot.
    let is_hidden = |path: &Path| {
        path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
    };
    let mut paths = Vec::new();
    for entry in found {
        budget.spend(1000)?;
        let path = entry
            .map_err(|error| unreadable(&error.path().display().to_string(), error.error()))?;
        if !path.is_dir() && (!is_hidden(&path) || is_hidden(Path::new(pattern))) {
            let path = without_dots(&path);
            paths.push(path.strip_prefix(&folder).unwrap_or(&path).display().to_string());
        }
    }
    paths.sort();
    Ok(paths)
}
