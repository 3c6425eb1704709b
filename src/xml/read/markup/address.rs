//! Resolves URI references (RFC 3986), as far as it takes to tell which file they mean.
//!
//! ```text
//! base                     reference      address
//! dtd/book.dtd             ../ent/a.ent   the file ent/a.ent
//! dtd/book.dtd             file:///a.ent  the file /a.ent
//! http://example.org/a/b   c              the remote http://example.org/a/c
//! ```

use std::path::{Component, Path, PathBuf};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Address {
    /// A local path. That of a folder ends in a separator, so that `join` keeps its last part.
    File(PathBuf),
    Remote(String),
}

impl Address {
    /// Resolves a `reference` that occurs in a text at this address.
    pub fn join(&self, reference: &str) -> Address {
        match (scheme(reference), self) {
            (Some(_), _) => match local_path(reference) {
                Some(path) => Address::File(join_path(Path::new(""), &unescape(path))),
                None => Address::Remote(reference.to_owned()),
            },
            _ if reference.is_empty() => self.clone(),
            _ if reference.starts_with("//") => {
                let inherited = if let Address::Remote(base) = self { scheme(base) } else { None };
                self.join(&format!("{}:{reference}", inherited.unwrap_or("file")))
            }
            (None, Address::File(base)) => Address::File(join_path(base, &unescape(reference))),
            (None, Address::Remote(base)) => Address::Remote(join_uri(base, reference)),
        }
    }

    /// Returns the base address within an element, given its `xml:base` if it has one.
    pub fn rebased(&self, base: Option<&str>) -> Address {
        self.join(base.unwrap_or(""))
    }

    /// Appends `rest` as plain text, as a catalog's rewriting rules do.
    pub fn extended(&self, rest: &str) -> Address {
        match self {
            Address::File(path) => {
                let mut path = path.clone().into_os_string();
                path.push(unescape(rest));
                Address::File(path.into())
            }
            Address::Remote(uri) => Address::Remote(format!("{uri}{rest}")),
        }
    }
}

impl std::fmt::Display for Address {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Address::File(path) => path.display().fmt(f),
            Address::Remote(uri) => uri.fmt(f),
        }
    }
}

/// Returns the scheme of an absolute URI. A single letter is a Windows drive, and no scheme.
pub fn scheme(reference: &str) -> Option<&str> {
    reference.split_once(':').map(|(scheme, _)| scheme).filter(|scheme| {
        scheme.len() > 1
            && scheme.starts_with(|c: char| c.is_ascii_alphabetic())
            && scheme.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c))
    })
}

/// The path of a `file:` URI that names no other host.
fn local_path(uri: &str) -> Option<&str> {
    let (_, rest) =
        uri.split_once(':').filter(|(scheme, _)| scheme.eq_ignore_ascii_case("file"))?;
    let Some(authority) = rest.strip_prefix("//") else { return Some(rest) };
    let path = authority.strip_prefix("localhost").unwrap_or(authority);
    let after_root = path.strip_prefix('/').filter(|rest| !rest.starts_with('/'))?;
    // On Windows, `file:///C:/a` means `C:/a`, without the first slash.
    Some(if Path::new(after_root).is_absolute() { after_root } else { path })
}

fn join_path(base: &Path, reference: &str) -> PathBuf {
    let mut path = base.to_owned();
    if !base.to_string_lossy().ends_with(std::path::is_separator) {
        path.pop();
    }
    for component in Path::new(reference).components() {
        match (component, path.components().next_back()) {
            (Component::CurDir, _) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => _ = path.pop(),
            _ => path.push(component),
        }
    }
    if matches!(reference.rsplit('/').next(), Some("" | "." | "..")) {
        path.push(if path.as_os_str().is_empty() { "./" } else { "" });
    }
    path
}

fn join_uri(base: &str, reference: &str) -> String {
    // `http://host/a` splits into `http:`, an empty segment, `host` and `a`. The first three stay.
    let root = if base.contains("://") { 3 } else { 0 };
    let mut segments: Vec<&str> = base.split('/').collect();
    segments.truncate(if reference.starts_with('/') { root } else { root.max(segments.len() - 1) });
    for segment in reference.trim_start_matches('/').split('/') {
        match segment {
            "." => {}
            ".." => segments.truncate(root.max(segments.len().saturating_sub(1))),
            _ => segments.push(segment),
        }
    }
    segments.join("/")
}

/// Decodes escapes such as `%20`. A `%` that starts no escape stands for itself.
pub fn unescape(text: &str) -> String {
    let (mut rest, mut bytes) = (text.as_bytes(), Vec::new());
    while let [first, after @ ..] = rest {
        let digit = |index: usize| char::from(*after.get(index)?).to_digit(16);
        let (byte, length) = match (first, digit(0), digit(1)) {
            (b'%', Some(high), Some(low)) => ((16 * high + low) as u8, 3),
            _ => (*first, 1),
        };
        bytes.push(byte);
        rest = &rest[length..];
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
