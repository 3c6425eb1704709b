//! Texts that are put together from pieces of others.
//!
//! ```text
//! written    f(b, k_{2*n - 1})
//! spliced    f(b, k_5)
//! ```
//!
//! The spliced text is parsed and run like any other. But nobody has seen it, so each piece keeps
//! its [`Origin`], and a message points to what the user wrote.

use super::source::{Origin, Source, Span};
use std::sync::Arc;

#[derive(Default)]
pub struct Splice {
    text: String,
    origins: Vec<Origin>,
}

impl Splice {
    pub fn len(&self) -> usize {
        self.text.len()
    }

    pub fn copy(&mut self, source: &Arc<Source>, span: Span) {
        if span.start < span.end {
            self.push(span.of(&source.text), source, span, true);
        }
    }

    /// Adds `text` in the place of what stands at `span`.
    pub fn replace(&mut self, source: &Arc<Source>, span: Span, text: &str) {
        self.push(text, source, span, false);
    }

    fn push(&mut self, text: &str, source: &Arc<Source>, span: Span, is_copy: bool) {
        let start = self.text.len() as u32;
        self.origins.push(Origin { start, source: Arc::clone(source), span, is_copy });
        self.text.push_str(text);
    }

    /// The text, whose paths start where those of `home` do.
    pub fn finish(self, home: &Source) -> Arc<Source> {
        Source::spliced(home, self.text, self.origins)
    }
}

/// Where the text at `span` was written. If the source is not spliced, that is the same place.
pub fn original(source: &Arc<Source>, span: Span) -> (&Arc<Source>, Span) {
    let origins = &source.origins;
    let piece_at =
        |offset: u32| origins[..origins.partition_point(|origin| origin.start <= offset)].last();
    let last_byte = span.end.saturating_sub(1).max(span.start);
    let (Some(first), Some(last)) = (piece_at(span.start), piece_at(last_byte)) else {
        return (source, span);
    };
    let within = |origin: &Origin, offset: u32| {
        (origin.span.start + offset - origin.start).min(origin.span.end)
    };
    let start = if first.is_copy { within(first, span.start) } else { first.span.start };
    let end = if last.is_copy { within(last, span.end) } else { last.span.end };
    // A span may reach over pieces from several places. Its first piece then has to do.
    let is_whole = Arc::ptr_eq(&first.source, &last.source) && start <= end;
    (&first.source, Span::new(start, if is_whole { end } else { first.span.end }))
}
