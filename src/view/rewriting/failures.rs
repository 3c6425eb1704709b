//! Why a question about a system has no answer, and what to do about it.
//!
//! Raising a limit does not help work that never ends. So each error first names the rule at fault
//! and what else to try, such as an equation that would stop the growth.

use super::answers::term_after;
use super::notation::{Notation, brief};
use crate::base::limits::Stop;
use crate::base::{Diagnostic, counted};
use crate::render::{Role, Text};
use crate::rewriting::{Failure, Flaw, Growth, System, Unfit};
use crate::term::Quoting;
use crate::view::notation::term;
use crate::view::rules::{applied, symbol_name};

/// Words a failure as an error. The caller adds the place in the script.
pub fn failure(failure: Failure, system: &System) -> Diagnostic {
    let notation = || Notation::of_system(system, Quoting::STANDALONE);
    match failure {
        Failure::Stop(stop) => stop.into(),
        Failure::Unfit(Unfit::NoConstant) => {
            Diagnostic::error("this system has no ground terms, since its alphabet has no constant")
                .help(
                    "declare an alphabet with a constant before the system is written, \
                     or add one to its file",
                )
        }
        Failure::Unfit(Unfit::Rule(rule, flaw)) => flawed(&notation(), rule, flaw),
        Failure::ManyNormalForms(stop) => advised(
            stop,
            "`reducible(R)` is small, and answers the same questions: \
             L has no normal form if `L <= reducible(R)`"
                .into(),
        ),
        Failure::Growing(stop, growth) => advised(stop, growing(&notation(), &growth)),
        Failure::Endless(stop, derivation) => {
            let Some(last) = derivation.step_count().checked_sub(1) else { return stop.into() };
            let advice = format!(
                "there may be no normal form: step {}, by {}, gave `{}`",
                last + 1,
                notation().cited("rule", derivation.rule(last)),
                glimpse(&term_after(&derivation, last + 1, Quoting::STANDALONE))
            );
            advised(stop, advice)
        }
    }
}

fn flawed(notation: &Notation, rule: usize, flaw: Flaw) -> Diagnostic {
    let (fault, variable, help) = match flaw {
        Flaw::NotLeftLinear(variable) => (
            "is not left-linear: its left side repeats",
            variable,
            "an automaton cannot tell that two subterms are equal; a variable for each \
             occurrence gives a rule that fits more terms",
        ),
        Flaw::NewVariable(variable) => (
            "has a new variable on its right:",
            variable,
            "it could be any term: put it on the left too, or write a rule for each value",
        ),
        Flaw::VariableLeftSide(variable) => (
            "has for its left side the variable",
            variable,
            "it would rewrite every term: write a rule for each symbol that it is meant for",
        ),
    };
    let (cited, variable) = (notation.cited("rule", rule), notation.variable(rule, variable));
    Diagnostic::error(format!("{cited}, {fault} `{variable}`")).help(help)
}

/// Enough of a growing term to see what repeats.
fn glimpse(term: &Text) -> String {
    term.clipped(60).to_plain()
}

/// Makes the error for a limit, with `advice` before the usual hint on raising the limit.
fn advised(stop: Stop, advice: String) -> Diagnostic {
    let error = Diagnostic::from(stop);
    let help = error.help.iter().fold(advice, |advice, raise| format!("{advice}. Or {raise}"));
    error.help(help)
}

fn growing(notation: &Notation, growth: &Growth) -> String {
    let witness = &growth.term;
    let newest = term(&witness.dag, witness.root, &witness.signature, Quoting::STANDALONE);
    let example = growth.piling().map(|(symbol, place)| {
        let alphabet = &witness.signature.alphabet;
        let around = |inner: Text<'static>, letter: char| {
            let other = |at: usize| Text::of(Role::Name, format!("{letter}{}", at + 1));
            let children = (0..alphabet.rank(symbol))
                .map(|at| if at == place { inner.clone() } else { other(at) });
            applied(symbol_name(alphabet, symbol), children)
        };
        let once = around(Text::of(Role::Name, "x"), 'y');
        format!(", such as `{}`", brief(&around(once.clone(), 'z').sign(" = ").then(once)))
    });
    format!(
        "after {} and {}, {}, still builds new terms: `{}`. \
         Give `reachable` equations that make such terms alike{}",
        counted(growth.rounds, "round"),
        counted(growth.states, "state"),
        notation.cited("rule", growth.rule),
        glimpse(&newest),
        example.unwrap_or_default()
    )
}
