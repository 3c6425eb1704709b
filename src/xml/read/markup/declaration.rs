//! Reads the declaration that may open a file: `<?xml version="1.0" encoding="UTF-8"?>`.

use super::cursor::{Cursor, Fault};
use crate::base::excerpt;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Declaration {
    /// At the start of a document, with a version and perhaps `standalone`.
    Xml,
    /// At the start of a DTD or one of its modules, where the version may be left out.
    Text,
}

impl Declaration {
    pub fn is_at(cursor: &Cursor) -> bool {
        matches!(cursor.rest(), [b'<', b'?', b'x', b'm', b'l', b' ' | b'\t' | b'\n' | b'\r', ..])
    }

    /// Skips the declaration if there is one, and gives the encoding that it names.
    pub fn read<'a>(self, cursor: &mut Cursor<'a>) -> Result<Option<&'a str>, Fault> {
        if !Declaration::is_at(cursor) {
            return Ok(None);
        }
        cursor.expect("<?xml")?;
        if field(cursor, "version", is_version)?.is_none() && self == Declaration::Xml {
            cursor.space();
            return Err(cursor.expected("`version`"));
        }
        let encoding = field(cursor, "encoding", is_encoding_name)?;
        if self == Declaration::Xml {
            field(cursor, "standalone", |text| matches!(text, "yes" | "no"))?;
        }
        cursor.space();
        cursor.expect("?>")?;
        Ok(encoding)
    }
}

fn is_version(text: &str) -> bool {
    let minor = text.strip_prefix("1.").unwrap_or("");
    !minor.is_empty() && minor.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_encoding_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(&byte))
}

fn field<'a>(
    cursor: &mut Cursor<'a>,
    name: &str,
    is_allowed: fn(&str) -> bool,
) -> Result<Option<&'a str>, Fault> {
    let mut ahead = *cursor;
    if !(ahead.space() && ahead.eat(name)) {
        return Ok(None);
    }
    *cursor = ahead;
    cursor.equals()?;
    let (start, value) = (cursor.at, cursor.quoted()?);
    if !is_allowed(value) {
        return Err(Fault::new(
            start,
            format!("XML does not allow `{name}=\"{}\"`", excerpt(value)),
        ));
    }
    Ok(Some(value))
}
