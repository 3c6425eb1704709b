//! URI references (RFC 3986), as far as it takes to tell which file they mean.

use std::path::{Component, Path, PathBuf};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Address {
    /// It ends in a separator if it is a folder.
    File(PathBuf),
    Remote(String),
}

impl Address {
    /// What a `reference` means in a text at this address.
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

    /// The base within an element that may have an `xml:base`.
    pub fn rebased(&self, base: Option<&str>) -> Address {
        self.join(base.unwrap_or(""))
    }

    /// With `rest` written after it.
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

/// The scheme of an absolute URI. One letter is a drive.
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
    // The scheme, nothing, and the host are the first three segments.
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

/// `%20` as a space. A `%` that starts no escape stands for itself.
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
