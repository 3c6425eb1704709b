//! The names that a grammar gives rules. Within it they hide bindings and constants.

use crate::automaton::State;
use crate::base::store::{Id, Names};
use crate::base::{Diagnostic, Span};
use crate::resolve::resolver::Resolver;
use crate::syntax::ast::{Phrase, PhraseKind};
use crate::syntax::packed;
use crate::term::name::starts_placeholder;
use rustc_hash::FxHashMap;

impl Resolver<'_> {
    /// Those of the grammar at `index`, in the order of their first rules.
    pub(in crate::resolve) fn nonterminals(&self, index: u32) -> Result<Names, Diagnostic> {
        Ok(self.left_sides(&self.terms.rules(index))?.0)
    }

    /// The nonterminals, and the one that each rule is for.
    pub(in crate::resolve) fn left_sides(
        &self,
        rules: &[[u32; 2]],
    ) -> Result<(Names, Vec<State>), Diagnostic> {
        let (mut names, mut targets) = (Names::default(), Vec::with_capacity(rules.len()));
        // A nonterminal's rules mostly stand together.
        let mut previous = ("", State::new(0));
        for &[left, _] in rules {
            self.budget.spend(4)?;
            let node = self.phrase(left);
            if node.kind != PhraseKind::Name
                || self.is_quoted(node.span)
                || node.span.of(&self.source.text).starts_with(starts_placeholder)
            {
                return Err(Diagnostic::error(
                    "the left side of a grammar's rule is a nonterminal",
                )
                .at(node.span, "expected a bare name")
                .help(
                    "write `X -> f(X, Y)`; rules such as `f(p, q) -> r` belong in `automaton { … \
                     }`",
                ));
            }
            let written = node.span.of(&self.source.text);
            if written != previous.0 {
                previous = (written, State::new(names.intern(&self.name(node.span))));
            }
            targets.push(previous.1);
        }
        Ok((names, targets))
    }

    /// The nonterminal, if any, that each of `phrases` is. In a loop of their own, the look-ups of
    /// a large grammar overlap, and a short name is found without reading its text back.
    pub(in crate::resolve) fn occurrences(
        &self,
        phrases: &[Phrase],
        names: &Names,
    ) -> Vec<Option<State>> {
        let padded = |name: &str| -> [u8; 8] {
            std::array::from_fn(|at| name.as_bytes().get(at).copied().unwrap_or(0))
        };
        let short: FxHashMap<u64, State> = (0..names.len())
            .filter_map(|index| {
                Some((
                    packed(&padded(names.get(index)), names.get(index).len())?,
                    State::new(index),
                ))
            })
            .collect();
        let text = self.source.text.as_bytes();
        let find = |&node: &Phrase| {
            let Span { start, end } = (node.kind == PhraseKind::Name).then_some(node.span)?;
            let known = packed(&text[start as usize..], (end - start) as usize)
                .and_then(|key| short.get(&key));
            known.copied().or_else(|| self.nonterminal(node, names).map(State::new))
        };
        phrases.iter().map(find).collect()
    }

    #[inline]
    pub(in crate::resolve) fn nonterminal(&self, node: Phrase, names: &Names) -> Option<usize> {
        (node.kind == PhraseKind::Name && !self.is_quoted(node.span))
            .then(|| names.find(&self.name(node.span)))
            .flatten()
    }
}
