//! From the sections of a file to one automaton.

use super::sections::{self, Ops, Written};
use crate::automaton::Automaton;
use crate::limits::Budget;
use crate::syntax::lexer::plain_name;
use crate::syntax::{Diagnostic, Span, excerpt};
use crate::term::Alphabet;
use crate::vocabulary::{counted, nearest};

/// The automaton called `name`, or else the first, with what there is to say about the file.
pub fn read(
    text: &str,
    name: Option<&str>,
    budget: &Budget,
) -> Result<(Automaton, Vec<Diagnostic>), Diagnostic> {
    let (ops, mut automata) = sections::read(text, budget)?;
    let mut remarks = Vec::new();
    let names: Vec<_> = automata.iter().map(|automaton| plain_name(automaton.name.of(text))).collect();
    let listed = names.iter().take(20).map(|name| excerpt(name)).collect::<Vec<_>>().join(", ");
    let Some(first) = automata.first() else {
        return Err(Diagnostic::error("this file holds no automaton")
            .at(
                Span::from(text.trim_end().len()..text.trim_end().len()),
                "expected `Automaton`, `Final States` and `Transitions`",
            )
            .help("`help import` shows how to write a Timbuk file"));
    };
    let chosen = match name {
        Some(name) => names.iter().position(|known| known == name).ok_or_else(|| {
            Diagnostic::error(format!("this file has no automaton called `{}`", excerpt(name)))
                .at(first.name, format!("it holds {listed}"))
                .suggest(nearest(name, names.iter().map(|known| &**known)), "name one of those")
        })?,
        None if names.len() > 1 => {
            let warning = Diagnostic::warning(format!("this file holds {} automata: {listed}", names.len()));
            remarks.push(
                warning.at(first.name, "the first is read").help("choose with `import(\"file\", \"Name\")`"),
            );
            0
        }
        None => 0,
    };
    let automaton = finish(text, &ops, automata.swap_remove(chosen), &mut remarks, budget)?;
    Ok((automaton, remarks))
}

fn finish(
    text: &str,
    ops: &Ops,
    mut written: Written,
    remarks: &mut Vec<Diagnostic>,
    budget: &Budget,
) -> Result<Automaton, Diagnostic> {
    for (is_present, section) in [(written.has_finals, "Final States"), (written.has_rules, "Transitions")] {
        if !is_present {
            return Err(Diagnostic::error(format!("this automaton has no `{section}` section"))
                .at(written.heading, "it starts here")
                .help("add one, even if it is empty"));
        }
    }
    let mut epsilon_rules = Vec::new();
    for (span, target) in std::mem::take(&mut written.bare_rules) {
        let name = plain_name(span.of(text));
        if written.draft.try_epsilon_rule(&name, ops.alphabet.find(&name, 0).is_some(), target) {
            epsilon_rules.push(span);
        } else {
            written.rule(&name, span, &[], target);
        }
    }
    remarks.extend(epsilon_rules.first().map(|&first| epsilon_note(epsilon_rules.len(), first)));
    if let Some(span) = written.first_undeclared_state.filter(|_| written.declared_states > 0) {
        let count = counted(written.draft.state_count() - written.declared_states, "state");
        let warning = Diagnostic::warning(format!("`States` lacks {count} that the automaton uses"));
        remarks.push(warning.at(span, "this is the first").help("the rules win: they are added"));
    }
    let declared = reconcile(ops, &written, remarks);
    written.draft.declare_first(declared);
    Ok(written.draft.finish(budget)?)
}

pub fn epsilon_note(count: usize, first: Span) -> Diagnostic {
    Diagnostic::note(format!("{} eliminated", counted(count, "ε-rule")))
        .at(first, "this is a state, so its rules are copied to the target")
        .help("write `x()` if it is meant as a constant")
}

/// The symbols of `Ops` that the rules do not contradict.
fn reconcile(ops: &Ops, written: &Written, remarks: &mut Vec<Diagnostic>) -> Alphabet {
    let used = &written.draft.alphabet;
    let undeclared =
        used.symbols().filter(|&symbol| ops.alphabet.find(used.name(symbol), used.rank(symbol)).is_none());
    if let Some(first) = undeclared.clone().next().filter(|_| ops.alphabet.len() > 0) {
        let count = counted(undeclared.count(), "symbol");
        let label = format!("`{}` is used with rank {}", excerpt(used.name(first)), used.rank(first));
        let mut warning = Diagnostic::warning(format!("the rules contradict `Ops` for {count}"))
            .at(written.first_uses[first], label);
        if let Some(declared) = ops.alphabet.named(used.name(first)).next() {
            warning = warning
                .at(ops.spans[declared], format!("declared with rank {}", ops.alphabet.rank(declared)));
        }
        remarks.push(warning.help("the rules win"));
    }
    let mut kept = Alphabet::default();
    for symbol in ops.alphabet.symbols() {
        let (name, rank) = (ops.alphabet.name(symbol), ops.alphabet.rank(symbol));
        // A file that declares a name at two ranks means both, as our own exports do.
        let is_deliberate = ops.alphabet.named(name).nth(1).is_some();
        if is_deliberate || used.named(name).next().is_none() || used.find(name, rank).is_some() {
            kept.add(name, rank);
        }
    }
    kept
}
