//! Reads the language as the form of the stream requires, and starts that form's reader.

use super::batch::Totals;
use super::input::{Form, Input};
use super::machine::{Machine, Typed};
use super::task::{Event, Scan};
use super::{document, treebank};
use crate::automaton::Draft;
use crate::base::limits::Budget;
use crate::base::transcode::transcode;
use crate::base::{Diagnostic, Refusal};
use crate::language::Kind;

impl Scan<'_> {
    pub fn run(
        &self,
        input: Input,
        budget: &Budget,
        listen: &mut dyn FnMut(Event) -> Result<(), Diagnostic>,
    ) -> Result<Totals, Diagnostic> {
        let judge = self.language.judge();
        match input.form {
            Form::Xml if let Some(schema) = self.schema => {
                document::validate(self, schema, input.bytes, budget, listen)
            }
            Form::Xml => {
                document::scan(self, judge.documents(budget)?, input.bytes, budget, listen)
            }
            Form::Treebank => {
                let language = judge.labels(budget).map_err(|refusal| self.no_treebank(refusal))?;
                language.automaton.index_uses(budget)?;
                if let Some(hint) = treebank::leaf_hint(language, &input.head) {
                    listen(Event::Remark(hint))?;
                }
                let machine = Machine::new(&language.automaton, Some(&language.classes));
                treebank::scan(self, machine, transcode(input.bytes, self.name)?, budget, listen)
            }
            Form::Ranked | Form::Bracketed => {
                let nothing = Draft::default().finish(budget)?;
                let are_ranked = input.form == Form::Ranked && self.language.kind() == Kind::Ranked;
                let takes_all = !are_ranked && judge.takes_documents();
                let (automaton, labels) = if are_ranked {
                    (self.language.engine(), None)
                } else if takes_all {
                    (&nothing, None)
                } else {
                    let language = judge.labels(budget)?;
                    (&language.automaton, Some(&*language.classes))
                };
                automaton.index_uses(budget)?;
                let typed = Typed { judge: &judge, takes_all, are_ranked };
                let machine = || Machine::new(automaton, labels).with_typed(typed);
                self.lines(transcode(input.bytes, self.name)?, &machine, budget, listen)
            }
        }
    }

    fn no_treebank(&self, refusal: Refusal) -> Diagnostic {
        match refusal {
            Refusal::Stopped(stop) => stop.into(),
            Refusal::Said(..) => {
                let message =
                    format!("{} is not XML, and this is a language of documents", self.name);
                Diagnostic::error(message)
                    .help("a treebank has plain labels; `help kinds` says how the kinds meet")
            }
        }
    }
}
