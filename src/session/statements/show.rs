//! `show`: values, views and exports.

use super::execution::Execution;
use super::save::write_binding;
use super::trees::TREE_FORMATS;
use crate::automaton::Automaton;
use crate::base::{Diagnostic, Span, counted, excerpt, nearest};
use crate::construction::{Built, Construction, Legend, construct};
use crate::formats::{rtg, timbuk, tre};
use crate::language::{Language, Mapping, Value, ranked_only};
use crate::render::Document;
use crate::resolve::needs_alphabet;
use crate::session::evaluate::{Placed, as_expression, require_ranked};
use crate::session::output::Destination;
use crate::syntax::ast::Operand;
use crate::syntax::vocabulary::{Command, Format, View, Word};
use crate::term::name::spelled;
use crate::term::{Expression, Symbol};
use crate::view::{self, Stages};
use std::io::{self, Write};
use std::sync::Arc;

/// The names that a format could not hold, each with the name that was written in its place.
type Renamed = Vec<(String, String)>;

impl Execution<'_, '_> {
    pub fn show(&mut self, view: Option<View>, operand: Operand) -> Result<(), Diagnostic> {
        let (value, budget) = (self.evaluator.value(operand)?, self.context.budget);
        let name = self.evaluator.plan.input(operand).name;
        let Some(view) = view else { return self.value(&value, name) };
        if self.evaluator.plan.is_open {
            return self.unranked_view(view, &value, name);
        }
        match (view, &value.value) {
            (View::Grammar, _) => self.grammar(&value),
            (View::Table, _) => {
                let automaton = &self.evaluator.as_automaton(&value)?.automaton;
                automaton.index_uses(budget)?;
                self.document(Command::Show, view::table(automaton))
            }
            (View::TopDown | View::BottomUp, _) => {
                let built = self.evaluator.as_automaton(&value)?;
                let is_top_down = view == View::TopDown;
                if !self.asks_for(Format::Tre) {
                    let document = view::directed(built, is_top_down, self.quoting, budget)?;
                    return self.document(Command::Show, document);
                }
                let legend = if is_top_down { Legend::TopDown } else { Legend::None };
                let built = Arc::new(Built { automaton: built.automaton.clone(), legend });
                self.value(
                    &Placed { value: Value::Language(Language::Ranked(built)), ..value },
                    name,
                )
            }
            (View::Yield, _) => {
                let built = self.evaluator.as_automaton(&value)?;
                self.document(Command::Show, view::yields(&*built.automaton.trim(budget)?))
            }
            (View::Elimination, _) => {
                let automaton = &self.evaluator.as_automaton(&value)?.automaton;
                self.document(
                    Command::Show,
                    view::working::elimination(automaton, self.quoting, budget)?,
                )
            }
            (View::Stats, Value::Language(language)) => {
                self.document(Command::Show, view::automaton_stats(language.engine()))
            }
            (View::Quotient, _) => {
                // It is shown as a value, so that it can be exported too.
                let quotient = construct(Construction::Quotient, &as_expression(&value)?, budget)?;
                self.value(
                    &Placed {
                        value: Value::Language(Language::Ranked(Arc::new(quotient))),
                        ..value
                    },
                    None,
                )
            }
            _ => self.staged(Command::Show, &as_expression(&value)?, |stages| {
                Ok(view::stage(view, stages, budget)?)
            }),
        }
    }

    /// Shows or exports a value. `name` is where its name is written, if it has one.
    pub fn value(&mut self, placed: &Placed, name: Option<Span>) -> Result<(), Diagnostic> {
        let (context, budget, quoting, value) =
            (self.context, self.context.budget, self.quoting, &placed.value);
        let (document, unnamed) = match value {
            Value::Expression(expression, _) => (view::expression(expression, quoting), "E"),
            Value::Tree(tree) => (view::expression(tree.term(), quoting), "t"),
            Value::Language(Language::Ranked(built)) => {
                placed.require_closed()?;
                (view::automaton(Arc::clone(built), quoting, budget)?, "A")
            }
            // The grammar can be far larger than the script, so it is made only to be shown.
            Value::Language(_) | Value::Schema(_) if self.asks_for(Format::Tre) => {
                (Document::default(), "A")
            }
            // A picture is of the automaton.
            Value::Schema(lazy)
                if lazy.is_small
                    || [Format::Dot, Format::Svg, Format::Tikz]
                        .iter()
                        .any(|&own| self.asks_for(own)) =>
            {
                (
                    view::unranked::grammar(&self.evaluator.as_language(placed)?, quoting, budget)?,
                    "A",
                )
            }
            Value::Schema(lazy) => (view::schema(&lazy.schema, false), "A"),
            Value::Renaming(renaming) => (view::renaming(renaming), "N"),
            Value::Language(language @ (Language::Unranked(..) | Language::Documents(..))) => {
                (view::unranked::grammar(language, quoting, budget)?, "A")
            }
            Value::Mapping(Mapping::Homomorphism(own)) => (view::homomorphism(own, quoting), "H"),
            Value::Mapping(Mapping::Transducer(own)) => (view::transducer(own, false), "T"),
            Value::System(system) => (
                view::rewriting::system(system, needs_alphabet(system, context.scope), quoting),
                "R",
            ),
            Value::Equations(equations) => (
                view::rewriting::equations(
                    equations,
                    needs_alphabet(equations, context.scope),
                    quoting,
                ),
                "Q",
            ),
        };
        let name = name.map(|name| context.name(name)).filter(|name| *name == spelled(name));
        let name = name.unwrap_or(unnamed.into());
        for (format, what) in
            [(Format::Timbuk, "the Timbuk format"), (Format::Rtg, "the RTG format")]
        {
            if self.asks_for(format) {
                require_ranked(what, placed)?;
            }
        }
        let (mut offered, tree) = (document.formats(), value.tree());
        if value.kind().is_some() && !value.is_unranked() {
            offered.extend([Format::Timbuk, Format::Rtg]);
        }
        offered.push(Format::Tre);
        if tree.is_some() {
            offered.extend(TREE_FORMATS);
        }
        let destination =
            Destination::new(context, self.clause, &offered, self.output.options.json)?;
        match (destination.format, tree) {
            (Format::Xml, Some(tree)) => self.write_xml(Command::Show, &[tree], &destination),
            (Format::Sexp, Some(tree)) => {
                let term = &**tree.term();
                self.write_sexp(
                    Command::Show,
                    term,
                    &[Expression::ROOT],
                    term.signature(),
                    &destination,
                )
            }
            (Format::Tre, _) => self.script(placed, &name, &destination),
            (Format::Rtg, _) => {
                self.rtg(&self.evaluator.as_automaton(placed)?.automaton, &destination, placed.span)
            }
            (Format::Timbuk, _) => {
                let built = self.evaluator.as_automaton(placed)?;
                let write = |out: &mut dyn Write| timbuk::write(&built.automaton, &name, out);
                self.export(&write, "Timbuk", &destination, placed.span)
            }
            _ => self.send(Command::Show, document, &destination),
        }
    }

    /// Writes a script that binds the value to `name`.
    fn script(
        &mut self,
        placed: &Placed,
        name: &str,
        destination: &Destination,
    ) -> Result<(), Diagnostic> {
        let (budget, quoting) = (self.context.budget, self.quoting);
        let Value::Expression(expression, _) = &placed.value else {
            return self.output.deliver(Command::Show, destination, budget, |_, out| {
                write_binding(name, &placed.value, quoting, false, out)
            });
        };
        let alphabet = &expression.signature().alphabet;
        if let Some(symbol) = alphabet.symbols().find_map(|symbol| alphabet.homonym(symbol)) {
            let symbol = excerpt(alphabet.name(symbol));
            return Err(Diagnostic::error(format!(
                "no script can bind this expression: `{symbol}` has two ranks"
            ))
            .at(placed.span, "in its alphabet")
            .help("export its automaton, `equation(E)`, which can hold both"));
        }
        self.output.deliver(Command::Show, destination, budget, |_, out| {
            tre::expression_script(expression, name, quoting, out)
        })
    }

    fn unranked_view(
        &mut self,
        view: View,
        placed: &Placed,
        name: Option<Span>,
    ) -> Result<(), Diagnostic> {
        match (view, &placed.value) {
            (View::Grammar, _) => {
                let value = Value::Language(self.evaluator.as_unranked(placed)?);
                self.value(&Placed { value, span: placed.span }, name)
            }
            (View::Stats, value) if let Some(lazy) = value.large_schema() => {
                self.document(Command::Show, view::schema_stats(&lazy.schema))
            }
            (View::Stats, _) => {
                let language = self.evaluator.as_unranked(placed)?;
                self.document(Command::Show, view::unranked::stats(&language, self.context.budget)?)
            }
            (View::Syntax, Value::Tree(tree)) => {
                self.document(Command::Show, view::unranked::outline(tree.term(), self.quoting))
            }
            (_, value) => {
                let refusal = ranked_only(&format!("the view `{}`", view.name()));
                Err(Diagnostic::from(refusal).at(placed.span, value.noun()))
            }
        }
    }

    fn grammar(&mut self, placed: &Placed) -> Result<(), Diagnostic> {
        let (context, built) = (self.context, self.evaluator.as_automaton(placed)?);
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
            Format::Rtg => self.rtg(automaton, &destination, placed.span),
            _ => self.send(Command::Show, document, &destination),
        }
    }

    fn rtg(
        &mut self,
        automaton: &Automaton,
        destination: &Destination,
        span: Span,
    ) -> Result<(), Diagnostic> {
        let automaton = automaton.trim(self.context.budget)?;
        self.export(&|out| rtg::write(&automaton, out), "RTG", destination, span)
    }

    /// Writes an automaton in another tool's `format`, and warns if names had to be changed for it.
    fn export(
        &mut self,
        write: &dyn Fn(&mut dyn Write) -> io::Result<Renamed>,
        format: &str,
        destination: &Destination,
        span: Span,
    ) -> Result<(), Diagnostic> {
        let context = self.context;
        self.output.deliver(Command::Show, destination, context.budget, |_, out| {
            let renamed = write(out)?;
            if !renamed.is_empty() {
                (context.remark)(renaming(&renamed, format).at(span, "in this language"));
            }
            Ok(())
        })
    }

    pub fn derive(&mut self, operand: Operand, letters: &[Span]) -> Result<(), Diagnostic> {
        let context = self.context;
        let expression = self.evaluator.closed_expression(operand)?;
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
