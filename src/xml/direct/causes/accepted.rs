//! A file of accepted causes: one id a line, with `#` comments.
//!
//! An id accepts one change in the elements that it lists. The same change in another element is
//! a break like any other.

use super::report::Cause;
use crate::base::{Diagnostic, Source, Span, excerpt};
use std::sync::Arc;

pub struct Accepted {
    source: Arc<Source>,
    ids: Vec<Span>,
}

impl Accepted {
    pub fn read(source: Arc<Source>) -> Result<Accepted, Diagnostic> {
        let (mut ids, mut start) = (Vec::new(), 0);
        for line in source.text.split_inclusive(['\n', '\r']) {
            let entry = line.split('#').next().unwrap_or_default().trim_end();
            let span =
                Span::from(start + entry.len() - entry.trim_start().len()..start + entry.len());
            let id = span.of(&source.text);
            if id.contains(char::is_whitespace) || !(id.is_empty() || id.contains('@')) {
                return Err(Diagnostic::error(format!(
                    "`{}` is not the id of a cause",
                    excerpt(id)
                ))
                .at_source(&source, span, "expected one id, such as `removed-attribute:unit@item`")
                .help("`explain A <= B` prints the ids, and a comment starts with `#`"));
            }
            ids.extend((!id.is_empty()).then_some(span));
            start += line.len();
        }
        Ok(Accepted { source, ids })
    }

    pub fn file(&self) -> &str {
        &self.source.name
    }

    pub fn covers(&self, cause: &Cause) -> bool {
        let is_listed =
            |element: &String| self.ids.iter().any(|&id| self.names(id, cause, element));
        cause.elements.iter().all(is_listed)
    }

    /// A warning for each id that has nothing to do with any of the causes.
    pub fn stale(&self, causes: &[Cause]) -> Vec<Diagnostic> {
        let occurs = |id: Span| {
            causes.iter().any(|cause| cause.elements.iter().any(|own| self.names(id, cause, own)))
        };
        let warning = |&id: &Span| {
            Diagnostic::warning(format!(
                "the accepted cause `{}` no longer occurs",
                id.of(&self.source.text)
            ))
            .at_source(&self.source, id, "listed here")
            .help("take it out, so that it cannot hide the same break later")
        };
        self.ids.iter().filter(|&&id| !occurs(id)).map(warning).collect()
    }

    fn names(&self, id: Span, cause: &Cause, element: &str) -> bool {
        let id = id.of(&self.source.text);
        id == cause.id
            || id.rsplit_once('@').is_some_and(|(change, elements)| {
                change == cause.change && elements.split(',').any(|own| own == element)
            })
    }
}
