//! The two blocks of XML: `namespaces { "old" -> "new" }`, and `schema { … }` as `save` writes it.

use crate::base::{Diagnostic, excerpt};
use crate::resolve::resolver::Resolver;
use crate::syntax::ast::PhraseKind;
use crate::syntax::lexer::unquoted;
use crate::xml::{BadRecord, LazySchema, Record, Renaming, Schema};

/// A record is read by recursion, and a schema nests no deeper than this.
const MOST_NESTED: usize = 1010;

impl Resolver<'_> {
    pub(in crate::resolve) fn renaming(&self, block: u32) -> Result<Renaming, Diagnostic> {
        let mut moves: Vec<(String, String)> = Vec::new();
        for sides in self.terms.rules(block) {
            let (old, new) = (self.namespace(sides[0])?, self.namespace(sides[1])?);
            if let Some((known, _)) = moves.iter().find(|own| own.0 == old || own.1 == new) {
                let (side, what) = if *known == old {
                    (0, "is moved twice")
                } else {
                    (1, "is the target of two rules")
                };
                let span = self.phrase(sides[side]).span;
                return Err(Diagnostic::error(format!(
                    "the namespace {} {what}",
                    self.written(span)
                ))
                .at(span, "a second time")
                .help("namespaces can be renamed, but neither split nor merged"));
            }
            moves.push((old, new));
        }
        Ok(Renaming(moves))
    }

    fn namespace(&self, index: u32) -> Result<String, Diagnostic> {
        let node = self.phrase(index);
        match node.span.of(&self.source.text) {
            "none" if node.kind == PhraseKind::Name => Ok(String::new()),
            uri if node.kind == PhraseKind::Name && self.is_quoted(node.span) => {
                Ok(unquoted(uri).into())
            }
            other => Err(Diagnostic::error(format!("`{}` is no namespace", excerpt(other)))
                .at(node.span, "expected a URI in quotes, or `none`")
                .help("write `namespaces { \"urn:v1\" -> \"urn:v2\" }`")),
        }
    }

    pub(in crate::resolve) fn schema(&self, block: u32) -> Result<LazySchema, Diagnostic> {
        let (rules, keyword) = (self.terms.rules(block), self.phrase(block).span);
        let mut records = Vec::new();
        for &[left, right] in &rules {
            records.push((self.record(left, 0)?, self.record(right, 0)?));
        }
        let schema = Schema::from_records(&records).map_err(|BadRecord(number, why)| {
            let span = rules.get(number).map_or(keyword, |&[left, _]| self.phrase(left).span);
            Diagnostic::error(why)
                .at(span, "in this rule")
                .help("`help schema` shows how it is written")
        })?;
        LazySchema::new(schema, self.budget)
            .map_err(|refusal| Diagnostic::from(refusal).at(keyword, "this schema"))
    }

    fn record(&self, index: u32, depth: usize) -> Result<Record, Diagnostic> {
        let node = self.phrase(index);
        // XML does not compose its characters, so a name is taken as it is written.
        let text = unquoted(node.span.of(&self.source.text));
        self.budget.spend(16)?;
        match node.kind {
            PhraseKind::Name => Ok(Record::leaf(&text)),
            PhraseKind::Call if depth < MOST_NESTED => {
                let parts = self
                    .terms
                    .children(index)
                    .into_iter()
                    .map(|child| self.record(child, depth + 1));
                Ok(Record::Call(text.into(), parts.collect::<Result<_, _>>()?))
            }
            _ => Err(Diagnostic::error("this cannot stand in a `schema` block")
                .at(node.span, format!("expected names and calls, at most {MOST_NESTED} deep"))
                .help("`help schema` shows how it is written")),
        }
    }
}
