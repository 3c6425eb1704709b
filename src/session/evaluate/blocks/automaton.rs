//! `automaton { … }`, bottom-up or top-down, in the short form or with variables.

use super::homomorphism::looks_like_variable;
use crate::automaton::{Automaton, Draft, State};
use crate::base::{Diagnostic, Span, nearest};
use crate::formats::epsilon_note;
use crate::session::evaluate::Context;
use crate::session::evaluate::terms::slips::MOST_EXAMINED;
use crate::session::evaluate::terms::symbols::{Discipline, Symbols};
use crate::syntax::ast::{Block, Kind, Phrase};
use crate::term::name::{of_placeholder, starts_placeholder};
use crate::term::{Alphabet, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

impl Context<'_> {
    pub(in crate::session::evaluate) fn written_automaton(
        &self,
        index: u32,
    ) -> Result<Automaton, Diagnostic> {
        let (block, rules) = (self.terms.block(self.phrase(index)), self.terms.rules(index));
        // An exported automaton brings its own alphabet, whichever is current.
        let own = self.declare(block.symbols.as_deref().unwrap_or_default(), true)?;
        let discipline =
            if block.symbols.is_none() { self.discipline() } else { Discipline::Declared(&own) };
        self.warn_of_homonyms(&own.alphabet, &[], block.keyword);
        if block.initials.is_some() && block.finals.is_some() {
            return Err(Diagnostic::error("this automaton has both `initial` and `final`")
                .at(block.keyword, "written here")
                .help(
                    "a top-down automaton has only `initial`, and a bottom-up one only `final`",
                ));
        }
        let mut written = WrittenRules {
            context: self,
            is_top_down: block.initials.is_some(),
            is_inferred: block.symbols.is_none() && self.scope.current.is_none(),
            symbols: Symbols::new(self, discipline),
            draft: Draft::default(),
            epsilon_rules: Vec::new(),
            placeholders: Vec::new(),
            children: Vec::new(),
        };
        let rules: Vec<Transition> =
            rules.into_iter().map(|sides| written.transition(sides)).collect::<Result<_, _>>()?;
        written.name_states(block, &rules)?;
        rules.iter().try_for_each(|rule| written.add(rule))?;
        let WrittenRules { symbols, mut draft, epsilon_rules, placeholders, children, .. } =
            written;
        for &name in block.finals.iter().chain(&block.initials).flatten() {
            let state = draft.state(&self.name(name));
            draft.set_final(state);
        }
        epsilon_rules
            .first()
            .into_iter()
            .for_each(|&first| (self.remark)(epsilon_note(epsilon_rules.len(), first)));
        let targets: Vec<Span> = rules.iter().map(|rule| rule.state).collect();
        let leaves = rules
            .iter()
            .flat_map(|rule| self.terms.subtree(rule.term).split_last())
            .flat_map(|(_, below)| below);
        let constants = leaves.filter(|leaf| {
            leaf.kind == Kind::Name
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
        draft.alphabet = Alphabet::clone(&symbols.finish());
        for (name, target) in placeholders {
            let constant = draft.alphabet.add(&of_placeholder(&self.name(name)), 0);
            draft.rule(constant, &[], target);
        }
        Ok(draft.finish(self.budget)?)
    }
}

/// A rule, whichever way round it is written: a term over states, and the state of the whole.
struct Transition {
    term: u32,
    state: Span,
    /// In the long form, the phrases `p(x)` of the term.
    variables: Option<FxHashSet<u32>>,
}

struct WrittenRules<'a> {
    context: &'a Context<'a>,
    is_top_down: bool,
    is_inferred: bool,
    symbols: Symbols<'a>,
    draft: Draft,
    epsilon_rules: Vec<Span>,
    placeholders: Vec<(Span, State)>,
    /// Where a state stands under a symbol.
    children: Vec<Span>,
}

impl WrittenRules<'_> {
    fn transition(&self, [left, right]: [u32; 2]) -> Result<Transition, Diagnostic> {
        let (term, whole) = if self.is_top_down { (right, left) } else { (left, right) };
        let node = self.context.phrase(whole);
        match (node.kind, node.arity) {
            (Kind::Name, _)
                if !node.span.of(&self.context.source.text).starts_with(starts_placeholder) =>
            {
                Ok(Transition { term, state: node.span, variables: None })
            }
            (Kind::Call, 1) => Ok(Transition {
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
        let context = self.context;
        let name = |index: u32| context.name(context.phrase(index).span);
        let (mut wrapped, mut seen) = (FxHashSet::default(), FxHashMap::default());
        let mut pending = vec![(term, plain)];
        while let Some((term, plain)) = pending.pop() {
            context.budget.spend(8)?;
            let (outer, inner) = (context.phrase(term), context.phrase(plain));
            if inner.kind == Kind::Name
                && outer.size == 2
                && context.phrase(term - 1).kind == Kind::Name
            {
                let [left, right] =
                    if self.is_top_down { [plain, term - 1] } else { [term - 1, plain] };
                if let Some(first) = seen.insert(name(left), context.phrase(left).span) {
                    return Err(context.repeated_variable(first, context.phrase(left).span));
                }
                if name(left) != name(right) {
                    let is_bound = context.terms.subtree(sides[0]).iter().any(|leaf| {
                        leaf.kind == Kind::Name && context.name(leaf.span) == name(right)
                    });
                    let span = context.phrase(right).span;
                    return Err(if is_bound {
                        self.misshapen(span, sides)
                    } else {
                        context.unbound_variable(span)
                    });
                }
                wrapped.insert(term);
            } else if outer.arity == inner.arity && name(term) == name(plain) {
                pending.extend(
                    context
                        .terms
                        .children_backwards(term)
                        .zip(context.terms.children_backwards(plain)),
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
        let (context, left, right) = (self.context, self.context.phrase(left), right);
        let looks_top_down = match (left.arity, context.phrase(right).arity) {
            (0, arity) => {
                arity != 1
                    || context.phrase(right).size > 2
                    || context.name(left.span) != context.name(context.phrase(right - 1).span)
            }
            (1, _) => {
                left.size > 1
                    && context.name(context.phrase(right - context.phrase(right).size - 1).span)
                        == context.name(context.phrase(right).span)
            }
            _ => false,
        };
        match self.is_top_down {
            false if looks_top_down && context.phrase(right).kind == Kind::Call => {
                Diagnostic::error("this rule is top-down, but the automaton has no `initial`")
                    .at(left.span, "read from the leaves up, this is no state")
                    .help(format!(
                        "add a line `initial {}`, in place of any `final`; a bottom-up rule keeps its tree, as in `a -> q(a)`",
                        context.written(left.span)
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
        let context = self.context;
        block
            .states
            .iter()
            .chain(block.initials.iter().flatten())
            .for_each(|&span| _ = self.draft.state(&context.name(span)));
        for rule in rules {
            context.budget.spend(8)?;
            let first = rule.term + 1 - context.phrase(rule.term).size;
            for index in first..=rule.term {
                let is_leaf = !self.is_top_down
                    && index < rule.term
                    && context.phrase(index).kind == Kind::Name;
                if rule.variables.as_ref().map_or(is_leaf, |wrapped| wrapped.contains(&index)) {
                    self.draft.state(&context.name(context.phrase(index).span));
                    self.children.push(context.phrase(index).span);
                }
            }
            self.draft.state(&context.name(rule.state));
        }
        block.finals.iter().flatten().for_each(|&span| _ = self.draft.state(&context.name(span)));
        Ok(())
    }

    /// A symbol that nothing declares may be a state or a variable in the wrong form.
    fn symbol(
        &mut self,
        node: Phrase,
        rule: &Transition,
        is_root: bool,
    ) -> Result<Symbol, Diagnostic> {
        let (context, known) = (self.context, self.symbols.first_uses.len());
        let name = context.name(node.span);
        let symbol = self.symbols.symbol(&name, node.arity as usize, node.span)?;
        if !self.is_inferred
            || known == self.symbols.first_uses.len()
            || context.is_quoted(node.span)
        {
            return Ok(symbol);
        }
        if node.kind == Kind::Name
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
                context.written(node.span)
            ));
            (context.remark)(
                warning
                    .at(node.span, "read as a symbol")
                    .help("write `f(p, q) -> r`, or `f(p(x), q(y)) -> r(f(x, y))`"),
            );
        } else if self.is_top_down
            && node.kind == Kind::Name
            && name.starts_with(char::is_uppercase)
        {
            (context.remark)(
                context.ruleless(
                    node.span,
                    nearest(&name, self.draft.state_names().take(MOST_EXAMINED)),
                ),
            );
        }
        Ok(symbol)
    }

    fn add(&mut self, rule: &Transition) -> Result<(), Diagnostic> {
        let context = self.context;
        let (target, first) = (
            self.draft.state(&context.name(rule.state)),
            rule.term + 1 - context.phrase(rule.term).size,
        );
        let mut done: Vec<State> = Vec::new();
        for index in first..=rule.term {
            context.budget.spend(4)?;
            let (node, is_root) = (context.phrase(index), index == rule.term);
            let name = context.name(node.span);
            if node.span.of(&context.source.text).starts_with(starts_placeholder) {
                if !is_root {
                    return Err(Diagnostic::error("a placeholder is no state")
                        .at(node.span, "expected a state")
                        .help(format!("lead it to one, as in `{name} -> q`")));
                }
                self.placeholders.push((node.span, target));
                continue;
            }
            let state = match &rule.variables {
                Some(wrapped) if wrapped.contains(&(index + 1)) => continue,
                Some(wrapped) => wrapped.contains(&index).then(|| self.draft.state(&name)),
                None if node.kind == Kind::Call => None,
                None if is_root && !self.is_top_down => {
                    let source = self.draft.find_state(&name).filter(|&source| {
                        source != target && !self.symbols.is_declared_constant(&name)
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
                    if is_root {
                        self.draft.rule(symbol, &children, target)
                    } else {
                        done.push(self.draft.nested(symbol, &children))
                    }
                }
            }
        }
        Ok(())
    }
}
