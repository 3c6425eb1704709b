//! Slips with attributes and text in a pattern, which would silently miss a document.

use crate::base::{Diagnostic, excerpt};
use crate::session::evaluate::Context;
use crate::syntax::ast::Kind;
use crate::xml::classes::Label;

impl Context<'_> {
    /// Looks at the items of one sequence, which come from the last.
    pub(in crate::session::evaluate) fn examine_attributes(
        &self,
        items: impl Iterator<Item = u32>,
    ) {
        let (mut later, mut is_open, mut first) = (None::<String>, false, None);
        for index in items {
            let node = self.phrase(index);
            let is_repeated = matches!(node.kind, Kind::Star | Kind::Plus | Kind::Optional);
            let item = self.phrase(index - u32::from(is_repeated));
            let written = item.span.of(&self.source.text);
            let is_attribute = written.starts_with("\"@");
            // Whether any attributes may follow those from here on.
            is_open =
                (is_open && is_attribute) || (node.kind == Kind::Star && item.kind == Kind::Any);
            first = None;
            if item.kind != Kind::Name || !(is_attribute || written.starts_with("\"#")) {
                continue;
            }
            let label = self.name(item.span);
            if let Some(help) = misspelling(&label) {
                let warning = Diagnostic::warning(format!(
                    "`{}` is taken letter for letter",
                    excerpt(&label)
                ));
                (self.remark)(warning.at(item.span, "hardly any document has this").help(help));
            }
            let Label::Attribute(name, _) = Label::parse(&label) else { continue };
            if name.local == "*" {
                continue;
            }
            if let Some(later) = later.filter(|later| **later < *name.sorted_as()) {
                let warning = Diagnostic::warning(format!(
                    "no document has `{}` before `{later}`",
                    name.written
                ));
                let help = "as children of an element, attributes are sorted by local name";
                return (self.remark)(warning.at(item.span, "out of order").help(help));
            }
            (later, first) = (Some(name.sorted_as().to_owned()), Some(item.span));
        }
        if let Some(span) = first.filter(|_| is_open) {
            let warning =
                Diagnostic::warning("this misses an element with an attribute of an earlier name");
            (self.remark)(
                warning.at(span, "it must be the first").help("put `\"@*\"*` or `_*` before it"),
            );
        }
    }
}

fn misspelling(label: &str) -> Option<&'static str> {
    let is_quoted = |value: &str| {
        value.len() > 1
            && ['\'', '"'].iter().any(|&sign| value.starts_with(sign) && value.ends_with(sign))
    };
    match Label::parse(label) {
        Label::Attribute(name, value) if name.written.ends_with(' ') || is_quoted(value.or("")) => {
            Some("a value follows its `=` without spaces or quotes: `\"@class=note\"`")
        }
        _ if label == "#PCDATA" => Some("any text is `\"#text\"`"),
        _ if label.starts_with("#text:") && !label.starts_with("#text: ") => {
            Some("a space follows the colon")
        }
        _ => None,
    }
}
