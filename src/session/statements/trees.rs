//! `enumerate`, `count` and `sample`.

use super::execution::Execution;
use crate::automaton::Trees;
use crate::base::{Diagnostic, counted, excerpt};
use crate::formats::sexp;
use crate::render::Document;
use crate::session::Value;
use crate::session::output::Destination;
use crate::syntax::ast::Operand;
use crate::syntax::vocabulary::{Command, Format};
use crate::term::{Node, Signature, Term};
use crate::xml::classes::no_document;
use crate::{view, xml};
use rustc_hash::FxHashSet;

/// The formats that trees have beside those of every document.
pub const TREE_FORMATS: [Format; 2] = [Format::Sexp, Format::Xml];

impl Execution<'_, '_> {
    pub fn enumerate(&mut self, count: u64, language: Operand) -> Result<(), Diagnostic> {
        let (context, budget) = (self.context, self.context.budget);
        let trees = match context.any_language(language)? {
            Value::Unranked(language) => language.enumerate(count, budget)?,
            value => {
                context.as_automaton(&value, language.span)?.automaton.enumerate(count, budget)?
            }
        };
        if trees.roots.is_empty() && count > 0 {
            self.output.reporter.host.aside("the language is empty");
        }
        self.trees(Command::Enumerate, &trees)
    }

    pub fn count(&mut self, language: Operand, size: Option<u64>) -> Result<(), Diagnostic> {
        let (context, budget) = (self.context, self.context.budget);
        let (count, pump) = match context.any_language(language)? {
            Value::Unranked(language) => (language.count(size, budget)?, None),
            value => {
                let automaton = &context.as_automaton(&value, language.span)?.automaton;
                let count = match size {
                    Some(size) => Some(automaton.count_of_size(size, budget)?),
                    None => automaton.count(budget)?,
                };
                // The text is the number alone, for the programs that read it.
                let pump = if count.is_none() && self.output.options.json {
                    automaton.pump(budget)?
                } else {
                    None
                };
                (count, pump)
            }
        };
        let count = count.map_or("infinite".into(), |count| count.to_string());
        let mut document = Document::default().prose(count.clone()).field("count", count);
        document.fields.extend(
            pump.as_ref()
                .and_then(|pump| view::pump_text(pump, self.quoting))
                .map(|pump| ("pump", pump.into())),
        );
        self.reply(Command::Count, document)
    }

    pub fn sample(
        &mut self,
        count: u64,
        language: Operand,
        size: u64,
        seed: u64,
    ) -> Result<(), Diagnostic> {
        let (context, budget) = (self.context, self.context.budget);
        let trees = match context.any_language(language)? {
            Value::Unranked(language) => language.sample(count, size, seed, budget)?,
            value => context
                .as_automaton(&value, language.span)?
                .automaton
                .sample(count, size, seed, budget)?,
        };
        let trees = trees.ok_or_else(|| {
            Diagnostic::error(format!("the language has no tree of {}", counted(size, "node")))
                .at(language.span, "nothing to draw from")
                .help("`enumerate 10 of L` shows which sizes occur")
        })?;
        self.trees(Command::Sample, &trees)
    }

    fn trees(&mut self, command: Command, trees: &Trees) -> Result<(), Diagnostic> {
        let document = view::trees(trees, self.quoting);
        let offered = [document.formats(), TREE_FORMATS.into()].concat();
        let destination =
            Destination::new(self.context, self.clause, &offered, self.output.options.json)?;
        match TREE_FORMATS.contains(&destination.format) {
            true => {
                self.write_trees(command, &trees.dag, &trees.roots, &trees.signature, &destination)
            }
            false => self.send(command, document, &destination),
        }
    }

    /// Writes trees in one of the [`TREE_FORMATS`].
    pub fn write_trees(
        &mut self,
        command: Command,
        term: &impl Term,
        roots: &[Node],
        signature: &Signature,
        destination: &Destination,
    ) -> Result<(), Diagnostic> {
        if destination.format == Format::Xml {
            let documents: Vec<String> = roots
                .iter()
                .map(|&root| xml::write_tree(term, root, signature).map_err(no_document))
                .collect::<Result<_, _>>()?;
            return self.output.deliver(command, destination, self.context.budget, |_, out| {
                documents.iter().try_for_each(|document| out.write_all(document.as_bytes()))
            });
        }
        let (mut pending, mut seen) = (roots.to_vec(), FxHashSet::default());
        while let Some(node) = pending.pop() {
            let label = signature.alphabet.name(term.op(node).symbol().unwrap_or_default());
            if sexp::is_unwritable(label) {
                return Err(Diagnostic::error(format!(
                    "an S-expression cannot hold the label `{}`",
                    excerpt(label)
                ))
                .help("its labels have no spaces or round brackets; the format `text` holds any"));
            }
            pending.extend(term.children(node).filter(|&child| seen.insert(child)));
        }
        self.output.deliver(command, destination, self.context.budget, |_, out| {
            roots.iter().try_for_each(|&root| sexp::write(term, root, signature, out))
        })
    }
}
