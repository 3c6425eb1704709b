//! `automaton { … }`, which has four forms for one rule:
//!
//! | | short | with variables |
//! |---|---|---|
//! | bottom-up | `f(p, q) -> r` | `f(p(x), q(y)) -> r(f(x, y))` |
//! | top-down | `r -> f(p, q)` | `r(f(x, y)) -> f(p(x), q(y))` |
//!
//! Each is first brought to one shape, a `Transition`. A top-down automaton has the same rules as a
//! bottom-up one, and its initial states are the final ones.

use crate::automaton::{Draft, State, next_tuple};
use crate::base::limits::{Limit, Stop};
use crate::base::{Diagnostic, Span, nearest};
use crate::formats::epsilon_note;
use crate::resolve::plan::RankedDraft;
use crate::resolve::resolver::Resolver;
use crate::resolve::terms::slips::MOST_EXAMINED;
use crate::resolve::terms::symbols::{Discipline, Symbols};
use crate::syntax::ast::{Block, Phrase, PhraseKind};
use crate::syntax::compound::is_compound;
use crate::syntax::vocabulary::Word;
use crate::term::name::{looks_like_variable, of_placeholder, starts_placeholder};
use crate::term::{Alphabet, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;
use std::sync::Arc;

impl Resolver<'_> {
    pub(in crate::resolve) fn written_automaton(
        &self,
        index: u32,
    ) -> Result<RankedDraft, Diagnostic> {
        let (block, rules) = (self.terms.block(self.phrase(index)), self.terms.rules(index));
        // An exported automaton brings its own alphabet, whichever is current.
        let own = self.declare(block.symbols.as_deref().unwrap_or_default(), true)?;
        let discipline =
            if block.symbols.is_none() { self.discipline() } else { Discipline::Declared(&own) };
        self.warn_of_homonyms(&own.alphabet, &[], block.keyword);
        self.require_one_direction(block)?;
        let mut written = WrittenRules {
            resolver: self,
            is_top_down: block.initials.is_some(),
            is_inferred: block.symbols.is_none() && self.scope.current.is_none(),
            symbols: Symbols::new(self, discipline),
            draft: Draft::default(),
            epsilon_rules: Vec::new(),
            placeholders: Vec::new(),
            children: Vec::new(),
            named_count: 0,
            read_symbol: self.name_reader(block.symbols.as_deref().unwrap_or_default()),
        };
        let rules: Vec<Transition> =
            rules.into_iter().map(|sides| written.transition(sides)).collect::<Result<_, _>>()?;
        written.name_states(block, &rules)?;
        for rule in &rules {
            written.add(rule)?;
        }
        let WrittenRules { symbols, mut draft, epsilon_rules, placeholders, children, .. } =
            written;
        for &name in block.finals.iter().chain(&block.initials).flatten() {
            let state = draft.state(&self.state_name(name));
            draft.set_final(state);
        }
        if let Some(&first) = epsilon_rules.first() {
            (self.remark)(epsilon_note(epsilon_rules.len(), first));
        }
        let targets: Vec<Span> = rules.iter().map(|rule| rule.state).collect();
        let leaves = rules
            .iter()
            .flat_map(|rule| self.terms.subtree(rule.term).split_last())
            .flat_map(|(_, below)| below);
        let constants = leaves.filter(|leaf| {
            leaf.kind == PhraseKind::Name
                && block.initials.is_none()
                && symbols.is_declared_constant(&self.name(leaf.span))
        });
        let is_plain = rules.iter().all(|rule| rule.variables.is_none());
        self.warn_of_lists(
            block,
            &targets,
            constants.filter(|_| is_plain).map(|leaf| leaf.span),
            &children,
        );
        let alphabet: Arc<Alphabet> = symbols.finish();
        draft.alphabet = Alphabet::clone(&alphabet);
        draft.alphabet.has_plain_labels |= self.has_plain_labels(block)?;
        self.bring_symbols(index, alphabet);
        for (name, target) in placeholders {
            let constant = draft.alphabet.add(&of_placeholder(&self.name(name)), 0);
            draft.rule(constant, &[], target);
        }
        Ok(RankedDraft {
            draft,
            targets: Vec::new(),
            left_sides: Vec::new(),
            is_top_down: block.is_top_down(),
        })
    }

    pub(super) fn require_one_direction(&self, block: &Block) -> Result<(), Diagnostic> {
        if block.initials.is_none() || block.finals.is_none() {
            return Ok(());
        }
        let noun = block.kind.name();
        Err(Diagnostic::error(format!("this {noun} has both `initial` and `final`"))
            .at(block.keyword, "written here")
            .help(format!(
                "a top-down {noun} has only `initial`, and a bottom-up one only `final`"
            )))
    }

    /// `_ -> q` could mean every state or every constant, so it is neither.
    pub(super) fn require_no_lone_any(&self, node: Phrase) -> Result<(), Diagnostic> {
        if node.kind != PhraseKind::Any {
            return Ok(());
        }
        Err(Diagnostic::error("`_` stands for every state, and only under a symbol")
            .at(node.span, "a whole side of the rule")
            .help("write `f(_, p) -> q`"))
    }
}

/// What `_` is among the children of a rule, until the rule is written for every state.
const EVERY: State = State(u32::MAX);

/// A rule, whichever way round it is written: a term over states, and the state of the whole.
struct Transition {
    term: u32,
    state: Span,
    /// In the long form, the phrases `p(x)` of the term.
    variables: Option<FxHashSet<u32>>,
}

struct WrittenRules<'a> {
    resolver: &'a Resolver<'a>,
    is_top_down: bool,
    is_inferred: bool,
    symbols: Symbols<'a>,
    draft: Draft,
    epsilon_rules: Vec<Span>,
    placeholders: Vec<(Span, State)>,
    /// Where a state stands under a symbol.
    children: Vec<Span>,
    /// How many states have names. Those of the inner nodes of nested sides come after them.
    named_count: usize,
    read_symbol: fn(&str) -> Cow<str>,
}

impl WrittenRules<'_> {
    fn transition(&self, [left, right]: [u32; 2]) -> Result<Transition, Diagnostic> {
        let (term, whole) = if self.is_top_down { (right, left) } else { (left, right) };
        let node = self.resolver.phrase(whole);
        self.resolver.require_no_lone_any(node)?;
        self.resolver.require_no_lone_any(self.resolver.phrase(term))?;
        match (node.kind, node.arity) {
            (PhraseKind::Name, _)
                if !node.span.of(&self.resolver.source.text).starts_with(starts_placeholder) =>
            {
                Ok(Transition { term, state: node.span, variables: None })
            }
            (PhraseKind::Call, 1) => Ok(Transition {
                term,
                state: node.span,
                variables: Some(self.variables(term, whole - 1, [left, right])?),
            }),
            _ => Err(self.misshapen(node.span, [left, right])),
        }
    }

    /// `term` must be `plain` with a state around each variable. Returns where those states are.
    fn variables(
        &self,
        term: u32,
        plain: u32,
        sides: [u32; 2],
    ) -> Result<FxHashSet<u32>, Diagnostic> {
        let resolver = self.resolver;
        let name = |index: u32| resolver.name(resolver.phrase(index).span);
        let (mut wrapped, mut seen) = (FxHashSet::default(), FxHashMap::default());
        let mut pending = vec![(term, plain)];
        while let Some((term, plain)) = pending.pop() {
            resolver.budget.spend(8)?;
            let (outer, inner) = (resolver.phrase(term), resolver.phrase(plain));
            if inner.kind == PhraseKind::Name
                && outer.size == 2
                && resolver.phrase(term - 1).kind == PhraseKind::Name
            {
                let [left, right] =
                    if self.is_top_down { [plain, term - 1] } else { [term - 1, plain] };
                if let Some(first) = seen.insert(name(left), resolver.phrase(left).span) {
                    return Err(resolver.repeated_variable(first, resolver.phrase(left).span));
                }
                if name(left) != name(right) {
                    let is_bound = resolver.terms.subtree(sides[0]).iter().any(|leaf| {
                        leaf.kind == PhraseKind::Name && resolver.name(leaf.span) == name(right)
                    });
                    let span = resolver.phrase(right).span;
                    return Err(if is_bound {
                        self.misshapen(span, sides)
                    } else {
                        resolver.unbound_variable(span)
                    });
                }
                wrapped.insert(term);
            } else if outer.arity == inner.arity && name(term) == name(plain) {
                pending.extend(
                    resolver
                        .terms
                        .children_backwards(term)
                        .zip(resolver.terms.children_backwards(plain)),
                );
            } else {
                return Err(
                    self.misshapen(if self.is_top_down { outer.span } else { inner.span }, sides)
                );
            }
        }
        Ok(wrapped)
    }

    fn misshapen(&self, span: Span, [left, right]: [u32; 2]) -> Diagnostic {
        let (resolver, left, right) = (self.resolver, self.resolver.phrase(left), right);
        let looks_top_down = match (left.arity, resolver.phrase(right).arity) {
            (0, arity) => {
                arity != 1
                    || resolver.phrase(right).size > 2
                    || resolver.name(left.span) != resolver.name(resolver.phrase(right - 1).span)
            }
            (1, _) => {
                left.size > 1
                    && resolver.name(resolver.phrase(right - resolver.phrase(right).size - 1).span)
                        == resolver.name(resolver.phrase(right).span)
            }
            _ => false,
        };
        match self.is_top_down {
            false if looks_top_down && resolver.phrase(right).kind == PhraseKind::Call => {
                Diagnostic::error("this rule is top-down, but the automaton has no `initial`")
                    .at(left.span, "read from the leaves up, this is no state")
                    .help(format!(
                        "add a line `initial {}`, in place of any `final`; a bottom-up rule keeps \
                         its tree, as in `a -> q(a)`",
                        resolver.written(left.span)
                    ))
            }
            false => Diagnostic::error("the two sides of this rule do not have the same tree")
                .at(span, "an automaton reads a tree, and does not change it")
                .help("write `f(p, q) -> r`, or `f(p(x), q(y)) -> r(f(x, y))`"),
            true => Diagnostic::error("this is no rule of a top-down automaton")
                .at(span, "expected the same tree on both sides, under a state on the left")
                .help("with `initial`, write `q -> f(p, r)`, or `q(f(x, y)) -> f(p(x), r(y))`"),
        }
    }

    /// All states are named first, since that decides what a bare word is.
    fn name_states(&mut self, block: &Block, rules: &[Transition]) -> Result<(), Diagnostic> {
        let resolver = self.resolver;
        for &span in block.states.iter().chain(block.initials.iter().flatten()) {
            self.draft.state(&resolver.state_name(span));
        }
        for rule in rules {
            resolver.budget.spend(8)?;
            let first = rule.term + 1 - resolver.phrase(rule.term).size;
            for index in first..=rule.term {
                let node = resolver.phrase(index);
                let is_leaf = node.kind == PhraseKind::Name
                    && ((!self.is_top_down && index < rule.term)
                        || is_compound(node.span.of(&resolver.source.text)));
                if rule.variables.as_ref().map_or(is_leaf, |wrapped| wrapped.contains(&index)) {
                    self.draft.state(&resolver.state_name(resolver.phrase(index).span));
                    self.children.push(resolver.phrase(index).span);
                }
            }
            self.draft.state(&resolver.state_name(rule.state));
        }
        for &span in block.finals.iter().flatten() {
            self.draft.state(&resolver.state_name(span));
        }
        self.named_count = self.draft.state_count();
        Ok(())
    }

    /// A symbol that nothing declares may be a state or a variable in the wrong form.
    fn symbol(
        &mut self,
        node: Phrase,
        rule: &Transition,
        is_root: bool,
    ) -> Result<Symbol, Diagnostic> {
        let (resolver, known) = (self.resolver, self.symbols.first_uses.len());
        if is_compound(node.span.of(&resolver.source.text)) {
            return Err(Diagnostic::error("a set or a tuple is a state, and no symbol")
                .at(node.span, "expected a symbol")
                .help("write `g({p, r}) -> (s, t)`"));
        }
        let name = (self.read_symbol)(node.span.of(&resolver.source.text));
        let symbol = self.symbols.symbol(&name, node.arity as usize, node.span)?;
        if !self.is_inferred
            || known == self.symbols.first_uses.len()
            || resolver.is_quoted(node.span)
        {
            return Ok(symbol);
        }
        if node.kind == PhraseKind::Name
            && rule.variables.is_some()
            && !is_root
            && looks_like_variable(&name)
        {
            return Err(Diagnostic::error(format!("the variable `{name}` has no state"))
                .at(node.span, "expected a state around it")
                .help(format!("write `q({name})`; if it is a constant, write `{name}()`")));
        }
        if node.arity == 1 && !is_root && self.draft.find_state(&name).is_some() {
            let warning = Diagnostic::warning(format!(
                "`{}` is a state, but here a symbol",
                resolver.written(node.span)
            ));
            (resolver.remark)(
                warning
                    .at(node.span, "read as a symbol")
                    .help("write `f(p, q) -> r`, or `f(p(x), q(y)) -> r(f(x, y))`"),
            );
        } else if self.is_top_down
            && node.kind == PhraseKind::Name
            && name.starts_with(char::is_uppercase)
        {
            (resolver.remark)(
                resolver.ruleless(
                    node.span,
                    nearest(&name, self.draft.state_names().take(MOST_EXAMINED)),
                ),
            );
        }
        Ok(symbol)
    }

    fn add(&mut self, rule: &Transition) -> Result<(), Diagnostic> {
        let resolver = self.resolver;
        let (target, first) = (
            self.draft.state(&resolver.state_name(rule.state)),
            rule.term + 1 - resolver.phrase(rule.term).size,
        );
        let mut done: Vec<State> = Vec::new();
        for index in first..=rule.term {
            resolver.budget.spend(4)?;
            let (node, is_root) = (resolver.phrase(index), index == rule.term);
            let name = resolver.state_name(node.span);
            if node.span.of(&resolver.source.text).starts_with(starts_placeholder) {
                if !is_root {
                    return Err(Diagnostic::error("a placeholder is no state")
                        .at(node.span, "expected a state")
                        .help(format!("lead it to one, as in `{name} -> q`")));
                }
                self.placeholders.push((node.span, target));
                continue;
            }
            let state = match &rule.variables {
                _ if node.kind == PhraseKind::Any => Some(EVERY),
                Some(wrapped) if wrapped.contains(&(index + 1)) => continue,
                Some(wrapped) => wrapped.contains(&index).then(|| self.draft.state(&name)),
                None if node.kind == PhraseKind::Call => None,
                None if is_root && !self.is_top_down => {
                    let source = self.draft.find_state(&name).filter(|&source| {
                        (source != target && !self.symbols.is_declared_constant(&name))
                            || is_compound(node.span.of(&resolver.source.text))
                    });
                    self.epsilon_rules.extend(source.map(|_| node.span));
                    source
                }
                None => self.draft.find_state(&name),
            };
            match state {
                Some(source) if is_root => self.draft.epsilon_rule(source, target),
                Some(state) => done.push(state),
                None => {
                    let symbol = self.symbol(node, rule, is_root)?;
                    let children = done.split_off(done.len() - node.arity as usize);
                    if children.contains(&EVERY) {
                        let state = if is_root { target } else { self.draft.fresh_state() };
                        self.add_for_every_state(symbol, &children, state)?;
                        done.push(state);
                    } else if is_root {
                        self.draft.rule(symbol, &children, target)
                    } else {
                        done.push(self.draft.nested(symbol, &children))
                    }
                }
            }
        }
        Ok(())
    }

    fn add_for_every_state(
        &mut self,
        symbol: Symbol,
        written: &[State],
        target: State,
    ) -> Result<(), Stop> {
        let (budget, count) = (self.resolver.budget, self.named_count);
        let choices = |place: usize| if written[place] == EVERY { count } else { 1 };
        let rules = (0..written.len())
            .fold(1u64, |rules, place| rules.saturating_mul(choices(place) as u64));
        let total = rules.saturating_add(self.draft.rule_count() as u64);
        budget.allow(Limit::Rules, total, "the automaton")?;
        budget.allow_words(
            Limit::Rules,
            rules.saturating_mul(written.len() as u64),
            "the total rank of the rules",
        )?;
        let mut digits = vec![0; written.len()];
        loop {
            budget.spend(4 + written.len())?;
            let state = |(&own, &digit): (&State, &usize)| {
                if own == EVERY { State(digit as u32) } else { own }
            };
            self.draft.rule(
                symbol,
                &Vec::from_iter(written.iter().zip(&digits).map(state)),
                target,
            );
            if next_tuple(&mut digits, choices).is_none() {
                return Ok(());
            }
        }
    }
}
