//! Slips with attributes in a pattern. A document has them sorted, so these would silently miss it.

use crate::schema::Label;
use crate::session::evaluate::Context;
use crate::syntax::Diagnostic;
use crate::syntax::ast::Kind;

impl Context<'_> {
    /// Looks at the items of one sequence, which come from the last.
    pub(in crate::session::evaluate) fn examine_attributes(&self, items: impl Iterator<Item = u32>) {
        let (mut later, mut is_open, mut first) = (None::<String>, false, None);
        for index in items {
            let node = self.phrase(index);
            let is_repeated = matches!(node.kind, Kind::Star | Kind::Plus | Kind::Optional);
            let item = self.phrase(index - u32::from(is_repeated));
            is_open |= node.kind == Kind::Star && item.kind == Kind::Any;
            first = None;
            if item.kind != Kind::Name || !self.written(item.span).starts_with("\"@") {
                continue;
            }
            let label = self.name(item.span);
            let Label::Attribute(name, _) = Label::parse(&label) else { continue };
            if name.local == "*" {
                continue;
            }
            // A DTD sorts by the name with its prefix.
            if let Some(later) = later.filter(|later| **later < *name.written.min(name.local)) {
                let warning =
                    Diagnostic::warning(format!("no document has `{}` before `{later}`", name.written));
                let help = "as children of an element, attributes are sorted by name";
                return (self.remark)(warning.at(item.span, "out of order").help(help));
            }
            (later, first) = (Some(name.written.max(name.local).to_owned()), Some(item.span));
        }
        if let Some(span) = first.filter(|_| is_open) {
            let warning = Diagnostic::warning("this misses an element with an attribute of an earlier name");
            (self.remark)(warning.at(span, "it must be the first").help("put `\"@*\"*` or `_*` before it"));
        }
    }
}
