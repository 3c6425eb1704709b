//! From the sections of a file to one automaton.
//!
//! Real files often declare one thing and use another, or declare nothing. The rules are what the
//! other tools act on, so the rules win, with a warning. Some questions can only be settled once
//! the whole file is known, such as whether the `x` of `x -> q` is a constant or a state.

use super::sections::{Ops, Specification, Written};
use super::tokens::Tokens;
use crate::automaton::Automaton;
use crate::base::limits::Budget;
use crate::base::{Diagnostic, Span, counted, excerpt};
use crate::formats::remarks::{choose, epsilon_note};
use crate::syntax::lexer::plain_name;
use crate::term::Alphabet;
use rustc_hash::FxHashSet;

/// Whether the text starts as a Timbuk file does.
pub fn is_timbuk(text: &str) -> bool {
    Tokens::new(text).is_ok_and(|tokens| tokens.heading().is_some())
}

/// The automaton called `name`, or else the first. What there is to say about it goes to `remarks`.
pub fn automaton(
    specification: Specification,
    name: Option<&str>,
    remarks: &mut Vec<Diagnostic>,
    budget: &Budget,
) -> Result<Automaton, Diagnostic> {
    let names = specification.automaton_names();
    let Specification { text, ops, mut automata, .. } = specification;
    if automata.is_empty() {
        let end = text.trim_end().len();
        return Err(Diagnostic::error("this file holds no automaton")
            .at(Span::from(end..end), "expected `Automaton`, `Final States` and `Transitions`")
            .help("`help import` shows how to write a Timbuk file"));
    }
    let chosen = choose(&names, name, remarks)?;
    finish(text, ops, automata.swap_remove(chosen), remarks, budget)
}

fn finish(
    text: &str,
    mut ops: Ops,
    mut written: Written,
    remarks: &mut Vec<Diagnostic>,
    budget: &Budget,
) -> Result<Automaton, Diagnostic> {
    for (is_present, section) in
        [(written.seen.finals, "Final States"), (written.seen.rules, "Transitions")]
    {
        if !is_present {
            return Err(Diagnostic::error(format!("this automaton has no `{section}` section"))
                .at(written.heading, "it starts here")
                .help("add one, even if it is empty"));
        }
    }
    read_bare_rules(text, &ops, &mut written, remarks);
    if let Some(span) = written.percent_rule
        && ops.alphabet.named("%").next().is_none()
    {
        remarks.push(
            Diagnostic::warning("this line is read as a comment")
                .at(span, "it looks like a rule")
                .help("if `%` is a symbol, declare it with its rank, as in `Ops %:2`"),
        );
    }
    rank_by_rules(text, &mut ops, &written.draft.alphabet, remarks);
    if let Some(span) = written.first_undeclared_state.filter(|_| written.declared_states > 0) {
        let count = counted(written.draft.state_count() - written.declared_states, "state");
        let warning =
            Diagnostic::warning(format!("`States` lacks {count} that the automaton uses"));
        remarks.push(warning.at(span, "this is the first").help("the rules win: they are added"));
    }
    let declared = reconcile(&ops, &written, remarks);
    written.draft.declare_first(declared);
    Ok(written.draft.finish(budget)?)
}

/// Decides for each `x -> q` whether `x` is a constant or a state.
fn read_bare_rules(text: &str, ops: &Ops, written: &mut Written, remarks: &mut Vec<Diagnostic>) {
    // VATA has no ε-rules, so in its files `0 -> 2` has a constant even if a state is called `0`.
    // They are known by their empty `Ops` and `States`, and by states that are all numbers.
    let is_from_vata = ops.is_present
        && ops.spans.len() + ops.rankless.len() == 0
        && written.seen.states
        && written.declared_states == 0
        && written.draft.state_names().all(|name| name.bytes().all(|byte| byte.is_ascii_digit()));
    let rankless: FxHashSet<_> =
        ops.rankless.iter().map(|span| plain_name(span.of(text))).collect();
    let (mut epsilon_rules, mut lookalike) = (Vec::new(), None);
    for (span, target) in std::mem::take(&mut written.bare_rules) {
        let name = plain_name(span.of(text));
        let is_declared = ops.alphabet.find(&name, 0).is_some()
            || (rankless.contains(&name)
                && written
                    .draft
                    .alphabet
                    .named(&name)
                    .all(|symbol| written.draft.alphabet.rank(symbol) == 0));
        if written.draft.try_epsilon_rule(&name, is_declared || is_from_vata, target) {
            epsilon_rules.push(span);
            continue;
        }
        if is_from_vata && written.draft.find_state(&name).is_some() {
            lookalike.get_or_insert(span);
        }
        written.rule(&name, span, &[], target);
    }
    if let Some(&first) = epsilon_rules.first() {
        remarks.push(epsilon_note(epsilon_rules.len(), first));
    }
    if let Some(span) = lookalike {
        remarks.push(
            Diagnostic::warning(format!(
                "`{}` is read as a constant, though a state has that number too",
                excerpt(span.of(text))
            ))
            .at(span, "the file is written as VATA writes, and VATA has no ε-rules")
            .help("if it is an ε-rule, list the states after `States`"),
        );
    }
}

/// Gives the names that `Ops` has without a rank the ranks that they are `used` with.
fn rank_by_rules(text: &str, ops: &mut Ops, used: &Alphabet, remarks: &mut Vec<Diagnostic>) {
    let mut unused = Vec::new();
    for span in std::mem::take(&mut ops.rankless) {
        let name = plain_name(span.of(text));
        for symbol in used.named(&name) {
            ops.alphabet.add(&name, used.rank(symbol));
            ops.spans.resize(ops.alphabet.len(), span);
        }
        if ops.alphabet.named(&name).next().is_none() {
            unused.push(span);
        }
    }
    if let Some(&first) = unused.first() {
        remarks.push(
            Diagnostic::warning(format!(
                "the alphabet leaves out {} of unknown rank",
                counted(unused.len(), "symbol")
            ))
            .at(first, "no rule uses this one")
            .help("give its rank, as in `f:2`, if a complement is to hold it"),
        );
    }
}

/// The symbols of `Ops` that the rules do not contradict.
fn reconcile(ops: &Ops, written: &Written, remarks: &mut Vec<Diagnostic>) -> Alphabet {
    let used = &written.draft.alphabet;
    let undeclared = used
        .symbols()
        .filter(|&symbol| ops.alphabet.find(used.name(symbol), used.rank(symbol)).is_none());
    if let Some(first) = undeclared.clone().next().filter(|_| ops.alphabet.len() > 0) {
        let count = counted(undeclared.count(), "symbol");
        let label =
            format!("`{}` is used with rank {}", excerpt(used.name(first)), used.rank(first));
        let mut warning = Diagnostic::warning(format!("the rules contradict `Ops` for {count}"))
            .at(written.first_uses[first], label);
        if let Some(declared) = ops.alphabet.named(used.name(first)).next() {
            warning = warning.at(
                ops.spans[declared],
                format!("declared with rank {}", ops.alphabet.rank(declared)),
            );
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
