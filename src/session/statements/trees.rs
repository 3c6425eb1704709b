//! `enumerate`, `count` and `sample`, and the formats that only trees have.

use super::execution::Execution;
use crate::base::{Diagnostic, counted, excerpt};
use crate::formats::sexp;
use crate::language::{Examples, Kind, Tree};
use crate::render::Document;
use crate::session::output::Destination;
use crate::syntax::ast::Operand;
use crate::syntax::vocabulary::{Command, Format};
use crate::term::{Node, Signature, Term};
use crate::view;
use rustc_hash::FxHashSet;

/// The formats that trees have beside those of every document.
pub const TREE_FORMATS: [Format; 2] = [Format::Sexp, Format::Xml];

impl Execution<'_, '_> {
    pub fn enumerate(&mut self, count: u64, language: Operand) -> Result<(), Diagnostic> {
        let examples = self.evaluator.language(language)?.enumerate(count, self.context.budget)?;
        if examples.trees.roots.is_empty() && count > 0 {
            self.output.reporter.host.aside("the language is empty");
        }
        self.trees(Command::Enumerate, &examples)
    }

    pub fn count(&mut self, language: Operand, size: Option<u64>) -> Result<(), Diagnostic> {
        let (language, budget) = (self.evaluator.language(language)?, self.context.budget);
        let count = language.count(size, budget)?;
        // The text is the number alone, for the programs that read it.
        let has_pump =
            count.is_none() && self.output.options.json && language.kind() == Kind::Ranked;
        let pump = if has_pump { language.engine().pump(budget)? } else { None };
        let count = count.map_or("infinite".into(), |count| count.to_string());
        let mut document = Document::default().prose(count.clone()).field("count", count.clone());
        document.fields.extend(
            pump.as_ref()
                .and_then(|pump| view::pump_text(pump, self.quoting))
                .map(|pump| ("pump", pump.into())),
        );
        self.reply_or_row(Command::Count, document, vec![("count", count.into())])
    }

    pub fn sample(
        &mut self,
        count: u64,
        language: Operand,
        size: u64,
        seed: u64,
    ) -> Result<(), Diagnostic> {
        let trees =
            self.evaluator.language(language)?.sample(count, size, seed, self.context.budget)?;
        let trees = trees.ok_or_else(|| {
            Diagnostic::error(format!("the language has no tree of {}", counted(size, "node")))
                .at(language.span, "nothing to draw from")
                .help("`enumerate 10 of L` shows which sizes occur")
        })?;
        self.trees(Command::Sample, &trees)
    }

    fn trees(&mut self, command: Command, examples: &Examples) -> Result<(), Diagnostic> {
        let trees = &examples.trees;
        let document = view::trees(trees, self.quoting);
        let offered = [document.formats(), TREE_FORMATS.into()].concat();
        let destination =
            Destination::new(self.context, self.clause, &offered, self.output.options.json)?;
        match destination.format {
            Format::Xml => self.write_xml(command, &Vec::from_iter(examples.each()), &destination),
            Format::Sexp => {
                self.write_sexp(command, &trees.dag, &trees.roots, &trees.signature, &destination)
            }
            _ => self.send(command, document, &destination),
        }
    }

    pub fn write_xml(
        &mut self,
        command: Command,
        trees: &[Tree],
        destination: &Destination,
    ) -> Result<(), Diagnostic> {
        if destination.path.is_some() && trees.len() != 1 {
            let message = format!("an XML file holds one document, and there are {}", trees.len());
            return Err(Diagnostic::error(message)
                .help("ask for one tree, or leave out `to` to print them all `as xml`"));
        }
        let documents: Vec<String> = trees.iter().map(Tree::to_xml).collect::<Result<_, _>>()?;
        self.output.deliver(command, destination, self.context.budget, |_, out| {
            documents.iter().try_for_each(|document| out.write_all(document.as_bytes()))
        })
    }

    pub fn write_sexp(
        &mut self,
        command: Command,
        term: &impl Term,
        roots: &[Node],
        signature: &Signature,
        destination: &Destination,
    ) -> Result<(), Diagnostic> {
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
