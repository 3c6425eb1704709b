//! Escaping, which HTML and SVG share.

use crate::render::harmless;

/// Makes text safe both between tags and in an attribute in double quotes.
pub fn escaped(text: &str) -> String {
    harmless(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
