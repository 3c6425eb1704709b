//! `transducer { … }`, which is top-down if it has `initial`, and bottom-up if it has `final`.
//!
//! ```text
//! top-down     q(f(x, y)) -> g(p(y))
//! bottom-up    f(p(x), r(y)) -> q(g(y))
//! ```
//!
//! The place of a word tells whether it is a state, a symbol or a variable. So most of the work here
//! is to recognise the rules of other kinds of transducer, and to refuse each by its name.

use super::homomorphism::not_a_term;
use crate::automaton::State;
use crate::base::store::{Id, Names};
use crate::base::{Diagnostic, Span};
use crate::resolve::resolver::Resolver;
use crate::resolve::terms::symbols::{Discipline, Symbols};
use crate::syntax::ast::{Block, Phrase, PhraseKind};
use crate::syntax::compound::is_compound;
use crate::term::name::looks_like_variable;
use crate::term::{Alphabet, Expression, Op, Signature, Symbol};
use crate::transducer::{Call, Direction, Rule, Transducer};
use std::sync::Arc;

/// A rule's parts, by their phrases.
struct Sides {
    state: Span,
    /// The symbol that is read, over its arguments.
    read: u32,
    written: u32,
}

/// A rule whose right side is still in preorder, since the outputs are not all known.
type Unfinished = (State, Symbol, Vec<Call>, Vec<Op>, Vec<String>);

struct WrittenTransducer<'a> {
    resolver: &'a Resolver<'a>,
    direction: Direction,
    /// Whether the block lists its alphabet, as an export does. It then means what it says.
    is_declared: bool,
    states: Names,
    inputs: Symbols<'a>,
    outputs: Symbols<'a>,
    /// Where a state stands over a variable.
    called: Vec<Span>,
    /// The variables that no right side uses, and whose names do not mark them as variables.
    dropped: Vec<Span>,
}

impl Resolver<'_> {
    pub(in crate::resolve) fn transducer(&self, index: u32) -> Result<Transducer, Diagnostic> {
        let block = self.terms.block(self.phrase(index));
        let (direction, roots) = self.direction(block)?;
        let own = self.declare(block.symbols.as_deref().unwrap_or_default(), true)?;
        let [inputs, outputs] = match block.symbols {
            Some(_) => [Discipline::Declared(&own), Discipline::Exported],
            None => [Discipline::Own; 2],
        };
        let mut written = WrittenTransducer {
            resolver: self,
            direction,
            is_declared: block.symbols.is_some(),
            states: Names::default(),
            inputs: Symbols::new(self, inputs),
            outputs: Symbols::new(self, outputs),
            called: Vec::new(),
            dropped: Vec::new(),
        };
        let mut all = Vec::new();
        for sides in self.terms.rules(index) {
            all.push(written.sides(sides)?);
        }
        let targets: Vec<Span> = all.iter().map(|sides| sides.state).collect();
        for &span in block.states.iter().chain(&targets).chain(roots) {
            written.state(span);
        }
        // The constants must be known before the variables are, to tell a deeper left side.
        let symbols: Vec<Symbol> =
            all.iter().map(|sides| written.input(sides)).collect::<Result<_, _>>()?;
        let mut rules = Vec::new();
        for (sides, symbol) in all.iter().zip(symbols) {
            rules.push(written.rule(sides, symbol)?);
        }
        written.require_no_dropped_constant()?;
        self.warn_of_lists(block, &targets, std::iter::empty(), &written.called);
        written.warn_of_idle_state(block, &targets, roots);
        let roots = roots.iter().map(|&span| written.state(span)).collect();
        Ok(written.finish(rules, roots, self.has_plain_labels(block)?))
    }

    fn direction<'b>(&self, block: &'b Block) -> Result<(Direction, &'b [Span]), Diagnostic> {
        self.require_one_direction(block)?;
        match (&block.initials, &block.finals) {
            (Some(initials), _) => Ok((Direction::TopDown, initials)),
            (_, Some(finals)) => Ok((Direction::BottomUp, finals)),
            (None, None) => Err(Diagnostic::error(
                "this transducer has no `initial` and no `final`",
            )
            .at(block.keyword, "one of them says which way it runs")
            .help(
                "add `initial q` to rules such as `q(g(x)) -> h(q(x))`, or `final q` to rules \
                     such as `g(q(x)) -> q(h(x))`",
            )),
        }
    }
}

impl WrittenTransducer<'_> {
    fn state(&mut self, span: Span) -> State {
        State::new(self.states.intern(&self.resolver.state_name(span)))
    }

    fn is_state(&self, node: Phrase) -> bool {
        node.arity == 1 && self.states.find(&self.resolver.state_name(node.span)).is_some()
    }

    fn is_bare(&self, node: Phrase) -> bool {
        node.kind == PhraseKind::Name && !self.resolver.is_quoted(node.span)
    }

    fn form(&self) -> &'static str {
        match self.direction {
            Direction::TopDown => {
                "with `initial`, a rule is `q(f(x, y)) -> g(p(y))` or `q(a) -> b`; bottom-up rules \
                 need `final` instead"
            }
            Direction::BottomUp => {
                "with `final`, a rule is `f(p(x), p(y)) -> q(g(y))` or `a -> q(b)`; top-down rules \
                 need `initial` instead"
            }
        }
    }

    fn sides(&self, [left, right]: [u32; 2]) -> Result<Sides, Diagnostic> {
        let (whole, side, read, written) = match self.direction {
            Direction::TopDown => (left, "left", left.saturating_sub(1), right),
            Direction::BottomUp => (right, "right", left, right - 1),
        };
        let node = self.resolver.symbol_phrase(whole)?;
        if node.arity != 1 {
            let direction = self.direction.name();
            return Err(Diagnostic::error(format!("this is no rule of a {direction} transducer"))
                .at(node.span, format!("the {side} side is a state over one term"))
                .help(self.form()));
        }
        Ok(Sides { state: node.span, read, written })
    }

    fn symbol_at(&self, index: u32) -> Result<Phrase, Diagnostic> {
        let node = self.resolver.symbol_phrase(index)?;
        if is_compound(node.span.of(&self.resolver.source.text)) {
            return Err(not_a_term(node.span, "a set or a tuple is a state"));
        }
        Ok(node)
    }

    /// The symbol that a rule reads. An ε-rule has a variable in its place.
    fn input(&mut self, sides: &Sides) -> Result<Symbol, Diagnostic> {
        let (resolver, node) = (self.resolver, self.resolver.symbol_phrase(sides.read)?);
        let name = resolver.name(node.span);
        let is_epsilon = match self.direction {
            Direction::TopDown => {
                let is_call = |pair: &[Phrase]| {
                    self.is_state(pair[1])
                        && !resolver.is_quoted(pair[1].span)
                        && self.is_bare(pair[0])
                        && resolver.name(pair[0].span) == name
                };
                self.is_bare(node)
                    && ((looks_like_variable(&name) && !self.is_constant(&name))
                        || resolver.terms.subtree(sides.written).windows(2).any(is_call))
            }
            Direction::BottomUp => self.is_state(node) && node.size == 2,
        };
        if is_epsilon {
            return Err(Diagnostic::error("this is an ε-rule, which a transducer cannot have")
                .at(node.span, "no symbol is read here")
                .help(
                    "each rule reads exactly one symbol; a constant of a variable's name is `x()`",
                ));
        }
        let (node, known) = (self.symbol_at(sides.read)?, self.inputs.first_uses.len());
        let symbol = self.inputs.symbol(&name, node.arity as usize, node.span)?;
        if known < self.inputs.first_uses.len() {
            resolver.check_against_alphabets(node)?;
        }
        Ok(symbol)
    }

    fn is_constant(&self, name: &str) -> bool {
        let declared = self.resolver.scope.current.as_ref().filter(|_| !self.is_declared);
        self.inputs.alphabet().find(name, 0).is_some()
            || declared.is_some_and(|own| own.alphabet.find(name, 0).is_some())
    }

    fn deeper(&self, span: Span) -> Diagnostic {
        Diagnostic::error(
            "this left side is deeper than one symbol, which a transducer cannot read",
        )
        .at(span, "a second symbol")
        .help(match self.direction {
            Direction::TopDown => {
                "its arguments are variables, as in `q(f(x, y))`; let a state read what is below"
            }
            Direction::BottomUp => {
                "its arguments are states over variables, as in `f(p(x), r(y))`; lead what is \
                     below to a state first"
            }
        })
    }

    /// The variables of a left side. Those of a bottom-up rule come with its calls.
    fn arguments(&mut self, read: u32) -> Result<(Vec<Span>, Vec<Call>), Diagnostic> {
        let (resolver, mut variables, mut calls) = (self.resolver, Vec::new(), Vec::new());
        for (argument, mut index) in resolver.terms.children(read).into_iter().enumerate() {
            let node = resolver.symbol_phrase(index)?;
            if self.direction == Direction::BottomUp {
                if self.is_bare(node) && !self.is_constant(&resolver.name(node.span)) {
                    return Err(Diagnostic::error("this argument needs a state and a variable")
                        .at(node.span, "expected both, as in `p(x)`")
                        .help(self.form()));
                }
                let is_symbol = self.inputs.alphabet().find(&resolver.name(node.span), 1).is_some();
                if node.size != 2 || (is_symbol && !self.is_state(node)) {
                    return Err(self.deeper(node.span));
                }
                self.called.push(node.span);
                calls.push(Call { state: self.state(node.span), argument });
                index -= 1;
            }
            let node = self.symbol_at(index)?;
            let name = resolver.name(node.span);
            if self.is_state(node) && node.size == 2 {
                return Err(Diagnostic::error("this is no rule of a top-down transducer")
                    .at(node.span, "expected a variable, without a state")
                    .help(self.form()));
            }
            let is_constant =
                self.is_constant(&name) || name.starts_with(|c: char| c.is_ascii_digit());
            if !self.is_bare(node) || (is_constant && !looks_like_variable(&name)) {
                return Err(self.deeper(node.span));
            }
            variables.push(node.span);
        }
        Ok((variables, calls))
    }

    fn rule(&mut self, sides: &Sides, symbol: Symbol) -> Result<Unfinished, Diagnostic> {
        let (resolver, (spans, mut calls)) = (self.resolver, self.arguments(sides.read)?);
        let mut variables = Names::default();
        for (place, &span) in spans.iter().enumerate() {
            let first = variables.intern(&resolver.name(span));
            if first < place {
                return Err(resolver.repeated_variable(spans[first], span));
            }
        }
        let (mut ops, mut pending) = (Vec::new(), vec![sides.written]);
        let mut is_used = vec![false; spans.len()];
        while let Some(index) = pending.pop() {
            resolver.budget.spend(8)?;
            let node = resolver.symbol_phrase(index)?;
            let is_call = self.direction == Direction::TopDown && node.size == 2;
            let leaf = if is_call { resolver.phrase(index - 1) } else { node };
            let variable = variables.find(&resolver.name(leaf.span)).filter(|_| self.is_bare(leaf));
            let Some(argument) = variable else {
                ops.push(Op::Symbol(self.output(index)?));
                pending.extend(resolver.terms.children_backwards(index));
                continue;
            };
            is_used[argument] = true;
            if self.direction == Direction::BottomUp {
                ops.push(Op::Symbol(Symbol::placeholder(argument)));
                continue;
            }
            // A word that no rule starts from is more likely a symbol than a state.
            if !is_call || !self.is_state(node) {
                let name = resolver.written(leaf.span);
                return Err(Diagnostic::error(format!("the variable `{name}` has no state"))
                    .at(leaf.span, "expected a state with rules around it")
                    .help(format!(
                        "write `{}({name})`; a state that has no rules is listed after `states`",
                        resolver.written(sides.state)
                    )));
            }
            self.called.push(node.span);
            ops.push(Op::Symbol(Symbol::placeholder(calls.len())));
            calls.push(Call { state: self.state(node.span), argument });
        }
        let unused = spans.iter().zip(is_used).filter(|&(_, is_used)| !is_used).map(|own| *own.0);
        self.dropped.extend(unused.filter(|&span| !looks_like_variable(&resolver.name(span))));
        let names = (0..variables.len()).map(|place| variables.get(place).to_owned()).collect();
        Ok((self.state(sides.state), symbol, calls, ops, names))
    }

    /// A symbol of a right side.
    fn output(&mut self, index: u32) -> Result<Symbol, Diagnostic> {
        let (resolver, node) = (self.resolver, self.symbol_at(index)?);
        let (name, known) = (resolver.name(node.span), self.outputs.first_uses.len());
        let is_unbound = |leaf: Phrase| {
            let name = resolver.name(leaf.span);
            self.is_bare(leaf) && looks_like_variable(&name) && !self.is_constant(&name)
        };
        if is_unbound(node) {
            return Err(resolver.unbound_variable(node.span));
        }
        if self.is_state(node) && !resolver.is_quoted(node.span) {
            let below = resolver.phrase(index - 1);
            if is_unbound(below) && self.direction == Direction::TopDown {
                return Err(resolver.unbound_variable(below.span));
            }
            let written = resolver.written(node.span);
            return Err(Diagnostic::error(format!("the state `{written}` cannot stand here"))
                .at(node.span, format!("for a symbol of that name, write `\"{written}\"`"))
                .help(self.form()));
        }
        let symbol = self.outputs.symbol(&name, node.arity as usize, node.span)?;
        if known < self.outputs.first_uses.len() && !self.is_declared {
            if resolver.bound(node).is_some() {
                return Err(not_a_term(node.span, "a bound name"));
            }
            resolver.check_against_alphabets(node)?;
        }
        Ok(symbol)
    }

    /// In `q(f(b, x)) -> …`, a `b` that some rule writes was hardly meant as a variable.
    fn require_no_dropped_constant(&self) -> Result<(), Diagnostic> {
        let is_output =
            |&&span: &&Span| self.outputs.alphabet().find(&self.resolver.name(span), 0).is_some();
        if let Some(&span) = self.dropped.iter().find(is_output) {
            return Err(self.deeper(span));
        }
        // Words and the first letters of the alphabet are the usual names of constants.
        let is_doubtful = |&&span: &&Span| {
            let name = self.resolver.name(span);
            let stem = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'');
            stem.chars().count() > 1 || ("a"..="e").contains(&stem)
        };
        let has_alphabet = self.is_declared || self.resolver.scope.current.is_some();
        if let Some(&span) = self.dropped.iter().find(is_doubtful).filter(|_| !has_alphabet) {
            let name = self.resolver.written(span);
            let warning =
                Diagnostic::warning(format!("`{name}` is a variable here, and no constant"));
            (self.resolver.remark)(warning.at(span, "it stands for any tree, which is deleted").help(
                "a left side deeper than one symbol cannot be read; call a variable `x`, `y` or `z`",
            ));
        }
        Ok(())
    }

    /// The rules of a state that is never called give no output, and type checking then passes.
    fn warn_of_idle_state(&self, block: &Block, targets: &[Span], roots: &[Span]) {
        let (resolver, mut used) = (self.resolver, Names::default());
        for &span in self.called.iter().chain(roots).chain(&block.states) {
            used.intern(&resolver.state_name(span));
        }
        let is_idle = |&&span: &&Span| used.find(&resolver.state_name(span)).is_none();
        if let Some(&span) = targets.iter().find(is_idle).filter(|_| !self.is_declared) {
            let (name, keyword) = (resolver.written(span), self.direction.keyword());
            let warning = Diagnostic::warning(format!(
                "the state `{name}` is not {keyword}, and no rule uses it"
            ));
            (resolver.remark)(warning.at(span, "this rule adds no output").help(self.form()));
        }
    }

    fn finish(self, written: Vec<Unfinished>, roots: Vec<State>, is_plain: bool) -> Transducer {
        // It reads the current alphabet, unless that is the one that it writes.
        let (own, mut outputs) = (self.inputs.finish(), self.outputs.finish());
        let current = self.resolver.scope.current.as_ref().map(|current| &current.alphabet);
        let current = current.filter(|all| !self.is_declared && all.includes(&own));
        let mut inputs = Arc::clone(current.unwrap_or(&own));
        for alphabet in [&mut inputs, &mut outputs].into_iter().filter(|_| is_plain) {
            Arc::<Alphabet>::make_mut(alphabet).has_plain_labels = true;
        }
        let (symbols, mut rules) = (own.translate(&inputs), Vec::new());
        for (state, symbol, calls, ops, variables) in written {
            let right = Arc::new(Expression::from_preorder(Signature::of(&outputs), ops));
            let symbol = symbols[symbol].unwrap_or_default();
            rules.push(Rule { state, symbol, calls, right, variables });
        }
        Transducer::new(self.direction, [inputs, outputs], self.states, roots, rules)
    }
}
