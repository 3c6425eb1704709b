//! `show`: values, views and exports.

use super::execution::Execution;
use super::save::write_binding;
use super::trees::TREE_FORMATS;
use crate::automaton::Automaton;
use crate::base::{Diagnostic, Span, counted, excerpt, nearest};
use crate::construction::{Construction, construct};
use crate::formats::{rtg, timbuk, tre};
use crate::render::Document;
use crate::session::Value;
use crate::session::evaluate::{ranked_only, require_ranked};
use crate::session::output::Destination;
use crate::syntax::ast::Operand;
use crate::syntax::vocabulary::{Command, Format, View, Word};
use crate::term::{Expression, Symbol};
use crate::view::{self, Stages};
use std::sync::Arc;

impl Execution<'_, '_> {
    pub fn show(&mut self, view: Option<View>, operand: Operand) -> Result<(), Diagnostic> {
        let (context, budget) = (self.context, self.context.budget);
        let Some(view) = view else {
            let name = context.binding_name(operand);
            return self.value(&context.value(operand)?, name, operand.span);
        };
        if context.is_open()? {
            return self.unranked_view(view, operand);
        }
        let expression = match view {
            View::Grammar => return self.grammar(operand),
            View::Table => {
                let automaton = &context.language(operand)?.automaton;
                automaton.index_uses(budget)?;
                return self.document(Command::Show, view::table(automaton));
            }
            View::Elimination => {
                let document = view::working::elimination(
                    &context.language(operand)?.automaton,
                    self.quoting,
                    budget,
                )?;
                return self.document(Command::Show, document);
            }
            View::Stats => match context.value(operand)? {
                Value::Automaton(built) => {
                    return self.document(Command::Show, view::automaton_stats(&built.automaton));
                }
                value => context.as_expression(&value, operand.span)?,
            },
            _ => context.closed_expression(operand)?,
        };
        if view == View::Quotient {
            // As a value, so that it can be exported too.
            let quotient = Arc::new(construct(Construction::Quotient, &expression, budget)?);
            return self.value(&Value::Automaton(quotient), None, operand.span);
        }
        self.staged(Command::Show, &expression, |stages| Ok(view::stage(view, stages, budget)?))
    }

    /// Shows or exports a value, which is bound to the `name` written there, if to any.
    pub fn value(
        &mut self,
        value: &Value,
        name: Option<Span>,
        span: Span,
    ) -> Result<(), Diagnostic> {
        let (context, budget) = (self.context, self.context.budget);
        let (document, unnamed) = match value {
            Value::Expression(expression, _) => (view::expression(expression, self.quoting), "E"),
            Value::Automaton(built) => {
                context.require_closed(value, span)?;
                (view::automaton(Arc::clone(built), self.quoting, budget)?, "A")
            }
            Value::Homomorphism(homomorphism) => (view::homomorphism(homomorphism), "H"),
            Value::System(system) => {
                (view::rewriting::system(system, context.needs_alphabet(system), self.quoting), "R")
            }
            Value::Equations(equations) => (
                view::rewriting::equations(
                    equations,
                    context.needs_alphabet(equations),
                    self.quoting,
                ),
                "Q",
            ),
            Value::Tree(tree) => (view::expression(tree, self.quoting), "t"),
            Value::Unranked(_) if self.asks_for(Format::Tre) => (Document::default(), "A"),
            Value::Unranked(language) => {
                (view::unranked::grammar(language, self.quoting, budget)?, "A")
            }
        };
        let name = name
            .map(|name| context.name(name))
            .filter(|name| *name == crate::term::name::spelled(name))
            .unwrap_or(unnamed.into());
        for (format, what) in
            [(Format::Timbuk, "the Timbuk format"), (Format::Rtg, "the RTG format")]
        {
            if self.asks_for(format) {
                require_ranked(what, value, span)?;
            }
        }
        let exports = match value {
            Value::Expression(..) | Value::Automaton(_) => {
                vec![Format::Timbuk, Format::Rtg, Format::Tre]
            }
            _ => vec![Format::Tre],
        };
        let offered =
            [document.formats(), exports, value.tree().map_or(Vec::new(), |_| TREE_FORMATS.into())]
                .concat();
        let destination =
            Destination::new(context, self.clause, &offered, self.output.options.json)?;
        match (destination.format, value) {
            (format, _)
                if let Some(tree) = value.tree().filter(|_| TREE_FORMATS.contains(&format)) =>
            {
                self.write_trees(
                    Command::Show,
                    &**tree,
                    &[Expression::ROOT],
                    tree.signature(),
                    &destination,
                )
            }
            (Format::Tre, Value::Expression(expression, _)) => {
                let alphabet = &expression.signature().alphabet;
                if let Some(symbol) = alphabet.symbols().find_map(|symbol| alphabet.homonym(symbol))
                {
                    let message = format!(
                        "no script can bind this expression: `{}` has two ranks",
                        excerpt(alphabet.name(symbol))
                    );
                    return Err(Diagnostic::error(message)
                        .at(span, "in its alphabet")
                        .help("export its automaton, `equation(E)`, which can hold both"));
                }
                self.output.deliver(Command::Show, &destination, budget, |_, out| {
                    tre::expression_script(expression, &name, self.quoting, out)
                })
            }
            (Format::Tre, _) => {
                self.output.deliver(Command::Show, &destination, budget, |_, out| {
                    write_binding(&name, value, self.quoting, out)
                })
            }
            (Format::Rtg, _) => {
                self.rtg(&context.as_automaton(value, span)?.automaton, &destination, span)
            }
            (Format::Timbuk, _) => {
                let (built, mut renamed) = (context.as_automaton(value, span)?, Vec::new());
                let write = |_, out: &mut dyn std::io::Write| {
                    timbuk::write(&built.automaton, &name, out).map(|list| renamed = list)
                };
                self.output.deliver(Command::Show, &destination, budget, write)?;
                if !renamed.is_empty() {
                    (context.remark)(renaming(&renamed, "Timbuk").at(span, "in this automaton"));
                }
                Ok(())
            }
            _ => self.send(Command::Show, document, &destination),
        }
    }

    fn unranked_view(&mut self, view: View, operand: Operand) -> Result<(), Diagnostic> {
        let (context, value) = (self.context, self.context.value(operand)?);
        let language = || context.as_unranked(&value, operand.span);
        match view {
            View::Grammar => self.value(
                &Value::Unranked(language()?),
                context.binding_name(operand),
                operand.span,
            ),
            View::Stats => {
                self.document(Command::Show, view::unranked::stats(&*language()?, context.budget)?)
            }
            View::Syntax if let Value::Tree(tree) = &value => {
                self.document(Command::Show, view::unranked::outline(tree, self.quoting))
            }
            _ => Err(ranked_only(&format!("the view `{}`", view.name()), &value, operand.span)),
        }
    }

    fn grammar(&mut self, operand: Operand) -> Result<(), Diagnostic> {
        let (context, built) = (self.context, self.context.language(operand)?);
        let automaton = &*built.automaton.trim(context.budget)?;
        let alphabet = automaton.alphabet();
        let declares = alphabet.symbols().any(|symbol| alphabet.homonym(symbol).is_some())
            || context
                .scope
                .current
                .as_ref()
                .is_some_and(|current| !current.alphabet.includes(alphabet));
        let document = view::grammar(automaton, declares, self.quoting);
        let offered = [document.formats(), vec![Format::Rtg]].concat();
        let destination =
            Destination::new(context, self.clause, &offered, self.output.options.json)?;
        match destination.format {
            Format::Rtg => self.rtg(automaton, &destination, operand.span),
            _ => self.send(Command::Show, document, &destination),
        }
    }

    fn rtg(
        &mut self,
        automaton: &Automaton,
        destination: &Destination,
        span: Span,
    ) -> Result<(), Diagnostic> {
        let (automaton, mut renamed) = (automaton.trim(self.context.budget)?, Vec::new());
        let write = |_, out: &mut dyn std::io::Write| {
            rtg::write(&automaton, out).map(|list| renamed = list)
        };
        self.output.deliver(Command::Show, destination, self.context.budget, write)?;
        if !renamed.is_empty() {
            (self.context.remark)(renaming(&renamed, "RTG").at(span, "in this language"));
        }
        Ok(())
    }

    pub fn derive(&mut self, operand: Operand, letters: &[Span]) -> Result<(), Diagnostic> {
        let context = self.context;
        let expression = context.closed_expression(operand)?;
        let alphabet = &expression.signature().alphabet;
        let letter = |&span: &Span| {
            let name = context.name(span);
            let applied = || alphabet.symbols().filter(|&symbol| alphabet.rank(symbol) > 0);
            alphabet.named(&name).find(|&symbol| alphabet.rank(symbol) > 0).ok_or_else(|| {
                Diagnostic::error(format!(
                    "`{}` is not a symbol with arguments",
                    context.written(span)
                ))
                .at(span, "derivatives are taken by those of the expression's alphabet")
                .suggest(
                    nearest(&name, applied().map(|symbol| alphabet.name(symbol))),
                    "put spaces between the symbols of the word",
                )
            })
        };
        let word: Vec<Symbol> = letters.iter().map(letter).collect::<Result<_, _>>()?;
        self.staged(Command::Show, &expression, |stages| {
            Ok(view::derivatives_by(stages, &word, context.budget)?)
        })
    }

    pub fn staged(
        &mut self,
        command: Command,
        expression: &Arc<Expression>,
        describe: impl for<'s> FnOnce(&'s Stages<'s>) -> Result<Document<'s>, Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let stages = Stages::new(expression, self.quoting, self.context.budget)?;
        self.document(command, describe(&stages)?)
    }
}

fn renaming(renamed: &[(String, String)], format: &str) -> Diagnostic {
    let pairs: Vec<String> = renamed
        .iter()
        .take(8)
        .map(|(old, new)| format!("`{}` to `{}`", excerpt(old), excerpt(new)))
        .collect();
    let rest = if renamed.len() > pairs.len() { ", …" } else { "" };
    Diagnostic::warning(format!(
        "renamed {} that {format} cannot hold: {}{rest}",
        counted(renamed.len(), "name"),
        pairs.join(", ")
    ))
    .help("`as tre` keeps every name")
}
