//! `check` and `assert`.

use super::execution::Execution;
use crate::base::Diagnostic;
use crate::syntax::ast::Question;
use crate::syntax::vocabulary::Command;

impl Execution<'_, '_> {
    pub fn answer(&mut self, command: Command, question: Question) -> Result<bool, Diagnostic> {
        let answer = self.context.decide(question, self.quoting)?;
        let mut document = answer.document(self.quoting);
        document
            .fields
            .extend(self.context.exactness().map(|known| ("exact", known.is_exact().into())));
        self.reply(command, document)?;
        Ok(answer.holds)
    }
}
