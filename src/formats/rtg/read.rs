//! From the lines of a grammar to an automaton.
//!
//! The rule `q -> S(np VP(runs))` becomes `S(np, p) -> q`, where `p` is a new state for the subtree
//! `VP(runs)`. A rule whose right side is a state alone is an ε-rule.

use super::stand_ins::read_comments;
use super::tokens::RtgToken::{Arrow, Bare, Close, Open, Quoted, Tie, Weight};
use super::tokens::{Item, lines};
use crate::automaton::{Automaton, Draft, State};
use crate::base::limits::{Budget, Limit};
use crate::base::{Diagnostic, Span, counted};
use crate::syntax::lexer::plain_name;
use crate::term::name::composed;
use crate::term::{MAX_RANK, Symbol};
use rustc_hash::FxHashMap;

/// Whether the text has one word on a line, and then a rule.
pub fn is_rtg(text: &str) -> bool {
    let mut lines = lines(text);
    if !matches!(lines.next().as_deref(), Some([(Bare | Quoted, _)])) {
        return false;
    }
    match lines.next().as_deref() {
        // A Timbuk file can start so too, with `Transitions`. It then has a `Final States`.
        Some([_, (Arrow, _), ..]) => {
            text.starts_with("% TYPE RTG") || !text.contains("Final States")
        }
        Some(_) => false,
        // The grammar of the empty language has no rules to know it by.
        None => text.contains("TYPE RTG"),
    }
}

/// Reads a text for which [`is_rtg`] holds.
pub fn read(
    text: &str,
    remarks: &mut Vec<Diagnostic>,
    budget: &Budget,
) -> Result<Automaton, Diagnostic> {
    let mut grammar = RtgReader { text, draft: Draft::default(), labels: read_comments(text) };
    // A state is known by its text, quotes and all, so `"a"` is a symbol beside the state `a`.
    for line in lines(text) {
        budget.spend(4 * line.len())?;
        grammar.draft.state(&plain_name(line[0].1.of(text)));
    }
    grammar.draft.set_final(State(0));
    let mut weights = Vec::new();
    for line in lines(text).skip(1) {
        budget.spend(8 * line.len())?;
        let words = 16 * grammar.draft.rule_count() as u64;
        budget.allow_words(Limit::Rules, words, "the number of rules in the file")?;
        let [(Bare | Quoted, left), (Arrow, arrow), ref rest @ ..] = line[..] else {
            return Err(unexpected(line[line.len().min(2) - 1].1, "a state and `->`"));
        };
        let (term, marks) =
            rest.split_at(rest.partition_point(|(token, _)| !matches!(token, Weight | Tie)));
        weights.extend(marks.iter().filter(|mark| mark.0 == Weight).map(|mark| mark.1));
        let target = grammar.draft.state(&plain_name(left.of(text)));
        grammar.rule(term, arrow, target)?;
    }
    if let Some(&first) = weights.first() {
        remarks.push(
            Diagnostic::note(format!("{} dropped", counted(weights.len(), "weight")))
                .at(first, "this is the first")
                .help("the language is the trees that have a derivation"),
        );
    }
    Ok(grammar.draft.finish(budget)?)
}

struct RtgReader<'t> {
    text: &'t str,
    draft: Draft,
    /// The label that each stand-in means.
    labels: FxHashMap<&'t str, String>,
}

impl RtgReader<'_> {
    /// Adds the rules by which the right side `term` leads to `target`.
    fn rule(&mut self, term: &[Item], arrow: Span, target: State) -> Result<(), Diagnostic> {
        // The states of the finished subterms that still await their parent.
        let mut done: Vec<State> = Vec::new();
        // Each symbol whose bracket is open, with the place in `done` where its children start.
        let mut open: Vec<(Item, usize)> = Vec::new();
        let mut items = term.iter().peekable();
        while let Some(&item @ (token, span)) = items.next() {
            let (word, first_child) = match token {
                Bare | Quoted if items.next_if(|next| next.0 == Open).is_some() => {
                    open.push((item, done.len()));
                    continue;
                }
                Bare | Quoted => (item, done.len()),
                Close if let Some(parent) = open.pop() => parent,
                _ => return Err(unexpected(span, "a symbol or a state")),
            };
            let is_root = open.is_empty();
            if is_root && let Some(&&(_, next)) = items.peek() {
                let what = "the end of the rule: a right side is one tree, so a string grammar is \
                            not read";
                return Err(unexpected(next, what));
            }
            let children = done.split_off(first_child);
            if children.len() > MAX_RANK {
                return Err(unexpected(span, "at most 65,535 children"));
            }
            let is_leaf = token != Close;
            match self.draft.find_state(&plain_name(word.1.of(self.text))).filter(|_| is_leaf) {
                Some(source) if is_root => self.draft.epsilon_rule(source, target),
                Some(state) => done.push(state),
                None => {
                    let symbol = self.symbol(word, children.len());
                    if is_root {
                        self.draft.rule(symbol, &children, target);
                    } else {
                        done.push(self.draft.nested(symbol, &children));
                    }
                }
            }
        }
        match open.last() {
            Some(&((_, symbol), _)) => Err(unexpected(symbol, "a `)` to close this on its line")),
            None if term.is_empty() => Err(unexpected(arrow, "a tree after this")),
            None => Ok(()),
        }
    }

    fn symbol(&mut self, (token, span): Item, rank: usize) -> Symbol {
        let written = span.of(self.text);
        let name = if token == Quoted {
            let mut inner = written.chars();
            inner.next();
            inner.next_back();
            composed(inner.as_str().into())
        } else {
            plain_name(written)
        };
        let label = self.labels.get(&*name).map_or(&*name, String::as_str);
        self.draft.alphabet.add(label, rank)
    }
}

fn unexpected(span: Span, what: &str) -> Diagnostic {
    Diagnostic::error("this line of an RTG file cannot be read")
        .at(span, format!("expected {what}"))
        .help("after the start, each line is a rule such as `q -> f(p a) # 0.5`")
}
