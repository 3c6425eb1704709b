//! What HTML and SVG share.

use crate::render::harmless;

/// Text that is safe between tags and in attributes, in HTML and in SVG.
pub fn escaped(text: &str) -> String {
    harmless(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
