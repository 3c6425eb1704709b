//! `random-expression(N, SEED)`.

use super::Context;
use crate::base::Diagnostic;
use crate::session::Value;
use crate::syntax::ast::Kind;
use crate::syntax::vocabulary::Operation;
use crate::term::Expression;

impl Context<'_> {
    pub(super) fn random_expression(&self, index: u32) -> Result<Value, Diagnostic> {
        let call = self.phrase(index);
        self.require_arity(Operation::RandomExpression, call)?;
        let number = |index: u32| {
            let node = self.phrase(index);
            let number = node
                .span
                .of(&self.source.text)
                .replace('_', "")
                .parse()
                .ok()
                .filter(|_| node.kind == Kind::Name);
            number.ok_or_else(|| {
                Diagnostic::error("`random-expression` takes two numbers")
                    .at(node.span, "expected a whole number below 2^64")
                    .help("write the size and then the seed, as in `random-expression(30, 1)`")
            })
        };
        let (size, seed) = (number(self.terms.children(index)[0])?, number(index - 1)?);
        if size == 0 {
            return Err(Diagnostic::error("an expression has at least one node")
                .at(call.span, "the size is 0")
                .help("write the size and then the seed, as in `random-expression(30, 1)`"));
        }
        let drawn = self
            .scope
            .current
            .as_ref()
            .map(|declared| Expression::random(&declared.alphabet, size, seed, self.budget))
            .transpose()?;
        drawn.flatten().map(Value::expression).ok_or_else(|| {
            Diagnostic::error("a random expression needs a current alphabet with a constant")
                .at(call.span, "nothing to draw")
                .help("declare one, as in `alphabet a, b, g/1, f/2`")
        })
    }
}
