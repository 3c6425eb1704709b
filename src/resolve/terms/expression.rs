//! From written terms to expressions and trees.
//!
//! A bound expression is spliced in, so `let F = g(E)` is one plain expression, on which the
//! paper's views work. Any other part leaves a *hole*, which is filled when the statement runs.

use super::slips::MOST_EXAMINED;
use super::symbols::{Discipline, Symbols};
use crate::base::limits::Limit;
use crate::base::store::{Id, Names};
use crate::base::{Diagnostic, Span};
use crate::language::Value;
use crate::resolve::context::Context;
use crate::resolve::plan::{Making, PartId, Plan, Skeleton, Sort};
use crate::resolve::resolver::Resolver;
use crate::resolve::scope::Scope;
use crate::syntax::ast::{Phrase, PhraseKind, Terms};
use crate::syntax::lexer::exponent_before;
use crate::syntax::template::Formula;
use crate::syntax::{Recent, forgotten_subscript, operator_in_tree};
use crate::term::name::starts_placeholder;
use crate::term::{Alphabet, Expression, Node, Op, Signature, Symbol, Term};
use rustc_hash::FxHashMap;
use std::sync::Arc;

impl Resolver<'_> {
    /// Adds the part for the expression at `root`, whose own `parts` are from left to right.
    pub(in crate::resolve) fn expression(
        &self,
        root: u32,
        parts: &[(u32, PartId)],
        plan: &mut Plan,
    ) -> Result<PartId, Diagnostic> {
        let read = TermReader::new(self, self.discipline(), plan).read(root, parts)?;
        Ok(self.add_term(root, read, false, plan))
    }

    /// Adds the part for `L^{n_c}`, where `base` is L.
    ///
    /// The paper has L^{0_c} = c and L^{(n+1)_c} = L^{n_c} + L .c L^{n_c}. Written out, that doubles
    /// with each step. But it is the language of (c + L) .c L^{n_c}, so n such factors will do.
    pub(in crate::resolve) fn power(
        &self,
        root: u32,
        base: PartId,
        plan: &mut Plan,
    ) -> Result<PartId, Diagnostic> {
        let (span, text) = (self.phrase(root).span, &self.source.text);
        let count =
            Formula::parse(text, exponent_before(text, span), &mut |_, _| None)?.value(&|_| 0)?;
        self.budget.allow(Limit::Nodes, count.saturating_mul(4), "the size of the expression")?;
        let mut reader = TermReader::new(self, self.discipline(), plan);
        let constant = reader.subscript(span, false)?;
        let hole = Symbol::placeholder(reader.placeholders.intern("@ base"));
        let mut ops = Vec::new();
        for factor in 1..=count {
            ops.extend((factor < count).then_some(Op::Product(constant)));
            ops.extend([Op::Union, Op::Symbol(constant), Op::Symbol(hole)]);
        }
        if count == 0 {
            ops.push(Op::Symbol(constant));
        }
        let signature =
            Signature { alphabet: reader.symbols.finish(), placeholders: reader.placeholders };
        Ok(self.add_term(
            root,
            (Expression::from_preorder(signature, ops), vec![(hole, base)]),
            false,
            plan,
        ))
    }

    fn add_term(
        &self,
        root: u32,
        (expression, holes): (Expression, Holes),
        is_tree: bool,
        plan: &mut Plan,
    ) -> PartId {
        let span = self.phrase(root).span;
        if holes.is_empty() {
            return plan.given(Value::expression(expression), span);
        }
        let (holes, operands) = holes.into_iter().unzip();
        let skeleton = Skeleton { expression, holes, is_tree };
        plan.push(Making::Expression(Box::new(skeleton)), operands, Sort::Ranked, span)
    }

    /// `expression { … }` is a plain one over its own alphabet, whichever is current. No name is
    /// bound in it.
    pub(in crate::resolve) fn enclosed_expression(&self, index: u32) -> Result<Value, Diagnostic> {
        let mut scope = Scope::default();
        scope.switches = self.scope.switches;
        let inner = Resolver::new(Context { scope: &scope, ..**self }, self.terms, self.importer);
        let symbols = &self.terms.block(self.phrase(index)).symbols;
        let own = inner.declare(symbols.as_deref().unwrap_or_default(), true)?;
        let is_plain = |node: &&Phrase| {
            matches!(
                node.kind,
                PhraseKind::Name | PhraseKind::Call | PhraseKind::Empty | PhraseKind::Union
            ) || (node.kind.has_subscript() && node.kind != PhraseKind::Power)
        };
        if let Some(other) = self.terms.subtree(index - 1).iter().find(|node| !is_plain(node)) {
            return Err(Diagnostic::error("this block holds a plain expression")
                .at(other.span, "expected symbols, `+`, `.c` and `*c`")
                .help("write this outside the block"));
        }
        let discipline =
            if symbols.is_some() { Discipline::Declared(&own) } else { Discipline::Inferred };
        let (expression, _) =
            TermReader::new(&inner, discipline, &Plan::default()).read(index - 1, &[])?;
        if !self.has_plain_labels(self.terms.block(self.phrase(index)))? {
            return Ok(Value::expression(expression));
        }
        let mut signature = expression.signature().clone();
        Arc::make_mut(&mut signature.alphabet).has_plain_labels = true;
        Ok(Value::expression(Expression::from_preorder(signature, expression.ops().to_vec())))
    }

    /// Adds the part for the `t` of `t in L`, where L is written over the `expected` alphabets.
    /// `advice` says what to do with a language in the place of the tree.
    pub(in crate::resolve) fn written_tree(
        &self,
        root: u32,
        parts: &[(u32, PartId)],
        expected: &[Arc<Alphabet>],
        advice: &'static str,
        plan: &mut Plan,
    ) -> Result<PartId, Diagnostic> {
        let read = |discipline, plan: &Plan| {
            TermReader { expected, advice: Some(advice), ..TermReader::new(self, discipline, plan) }
                .read(root, parts)
        };
        let read = match self.discipline() {
            declared @ Discipline::Declared(_) => match read(declared, plan) {
                Err(error) if error.stop.is_none() => {
                    let free = read(Discipline::Free, plan)?;
                    plan.undeclared = Some(error);
                    free
                }
                read => read?,
            },
            _ => read(Discipline::Free, plan)?,
        };
        Ok(self.add_term(root, read, true, plan))
    }
}

/// The parts among the leaves of an expression, each with the placeholder that stands for it.
type Holes = Vec<(Symbol, PartId)>;

/// A bound expression, and what its symbols and placeholders are in the one being read.
struct Splice {
    expression: Arc<Expression>,
    symbols: Vec<Symbol>,
}

#[derive(Clone, Copy)]
enum Resolved {
    Op(Op),
    Splice(u32),
}

struct TermReader<'a> {
    resolver: &'a Resolver<'a>,
    plan: &'a Plan,
    /// Set if the term must be a tree. It says what to do with a language instead.
    advice: Option<&'static str>,
    /// The alphabets of the language that a tree is checked against.
    expected: &'a [Arc<Alphabet>],
    symbols: Symbols<'a>,
    placeholders: Names,
    splices: Vec<Splice>,
    spliced: FxHashMap<*const Expression, u32>,
    holes: Holes,
    /// Capitalised constants that may be mistyped names.
    suspects: Vec<(Symbol, Span)>,
}

impl<'a> TermReader<'a> {
    fn new(
        resolver: &'a Resolver<'a>,
        discipline: Discipline<'a>,
        plan: &'a Plan,
    ) -> TermReader<'a> {
        TermReader {
            resolver,
            plan,
            advice: None,
            expected: &[],
            symbols: Symbols::new(resolver, discipline),
            placeholders: Names::default(),
            splices: Vec::new(),
            spliced: FxHashMap::default(),
            holes: Vec::new(),
            suspects: Vec::new(),
        }
    }

    fn is_tree(&self) -> bool {
        self.advice.is_some()
    }

    /// Names are resolved in the order of the text, so that the first error is the one reported.
    /// Nothing is expanded until the size of the whole is known.
    fn read(
        mut self,
        root: u32,
        parts: &[(u32, PartId)],
    ) -> Result<(Expression, Holes), Diagnostic> {
        let nodes =
            &*self.resolver.terms.with_parts_cut(root, parts.iter().map(|&(index, _)| index));
        let (mut parts, budget) = (parts.iter(), self.resolver.budget);
        let mut resolved = Vec::with_capacity(nodes.len());
        // Each splice, with how many more nodes than phrases there are up to it.
        let mut growth: Vec<(usize, u64)> = Vec::new();
        let mut recent = Recent::new(nodes.len());
        for (index, &node) in nodes.iter().enumerate() {
            budget.spend(2)?;
            let part = (node.kind == PhraseKind::Part).then(|| parts.next()).flatten();
            let item = match part {
                Some(&(index, part)) => self.part(part, self.resolver.phrase(index))?,
                None => recent.get_or_resolve(
                    &self.resolver.source.text,
                    node.span,
                    node.arity << 4 | node.kind as u32,
                    || {
                        let known = self.symbols.first_uses.len();
                        let item = self.resolve(node)?;
                        if known < MOST_EXAMINED
                            && known < self.symbols.first_uses.len()
                            && matches!(item, Resolved::Op(_))
                        {
                            self.examine(
                                &nodes[index + 1 - node.size as usize..=index],
                                nodes.len() == 1,
                            );
                        }
                        Ok(item)
                    },
                )?,
            };
            if let Resolved::Splice(splice) = item {
                let more = self.splices[splice as usize].expression.size() as u64 - 1;
                growth.push((index, growth.last().map_or(0, |last| last.1) + more));
            }
            resolved.push(item);
        }
        let before = |index: usize| {
            index as u64
                + growth[..growth.partition_point(|at| at.0 < index)].last().map_or(0, |at| at.1)
        };
        let size = before(nodes.len());
        budget.allow(
            Limit::Nodes,
            size,
            if self.is_tree() { "the size of the tree" } else { "the size of the expression" },
        )?;

        // In preorder, a node comes after its ancestors and all that postorder has before its
        // subtree.
        let (mut ops, mut ends) =
            (vec![Op::Empty; size as usize], Vec::with_capacity(size as usize + 1));
        ends.resize(size as usize, Node(0));
        for (index, depth) in Terms::depths_backwards(nodes) {
            let [at, end] = [index + 1 - nodes[index].size as usize, index + 1]
                .map(|index| before(index) as usize + depth);
            match resolved[index] {
                Resolved::Op(op) => (ops[at], ends[at]) = (op, Node::new(end)),
                Resolved::Splice(splice) => {
                    let Splice { expression, symbols } = &self.splices[splice as usize];
                    let renamed = |symbol: Symbol| symbols[expression.signature().number(symbol)];
                    budget.spend(expression.size())?;
                    for (node, at) in expression.nodes().zip(at..) {
                        (ops[at], ends[at]) = (
                            expression.op(node).map_symbol(renamed),
                            Node::new(at + expression.subtree_size(node)),
                        );
                    }
                }
            }
        }
        drop(resolved);
        self.warn_of_capitals(&ops);
        let signature =
            Signature { alphabet: self.symbols.finish(), placeholders: self.placeholders };
        Ok((Expression::from_ends(signature, ops, ends), self.holes))
    }

    /// Looks for a slip in the first use of a symbol.
    fn examine(&self, term: &[Phrase], is_whole: bool) {
        let (resolver, node) = (self.resolver, term[term.len() - 1]);
        let name = resolver.name(node.span);
        match node.kind {
            _ if self.expected.iter().any(|alphabet| alphabet.named(&name).next().is_some()) => {}
            PhraseKind::Name if self.is_tree() || !name.starts_with(char::is_uppercase) => {
                resolver.warn_of_misspelling(node.span, is_whole)
            }
            PhraseKind::Call if !self.is_tree() => resolver.warn_of_shorthand(term),
            _ => {}
        }
    }

    #[inline(never)]
    fn resolve(&mut self, node: Phrase) -> Result<Resolved, Diagnostic> {
        Ok(Resolved::Op(match node.kind {
            PhraseKind::Name => match self.resolver.bound(node) {
                Some(Value::Expression(expression, _)) => {
                    return self.splice_expression(expression, node.span).map(Resolved::Splice);
                }
                // Any other value is a part, except in a tree.
                Some(value) => {
                    return Err(self.resolver.no_tree(
                        value.noun(),
                        node.span,
                        self.advice.unwrap_or_default(),
                    ));
                }
                None => Op::Symbol(self.constant(node.span)?),
            },
            PhraseKind::Call => Op::Symbol(self.applied(node)?),
            _ if let Some(advice) = self.advice => {
                return Err(operator_in_tree(self.sign_of(node), advice));
            }
            PhraseKind::Union => Op::Union,
            PhraseKind::Product | PhraseKind::DoubtfulProduct => {
                Op::Product(self.subscript(node.span, node.kind == PhraseKind::DoubtfulProduct)?)
            }
            PhraseKind::Closure => Op::Closure(self.subscript(node.span, false)?),
            // All others are parts, and were cut off.
            _ => Op::Empty,
        }))
    }

    /// An operator's span, with the sign before its subscript.
    fn sign_of(&self, node: Phrase) -> Span {
        let before = Span::new(0, node.span.start).of(&self.resolver.source.text);
        let has_sign = node.kind.has_subscript() && before.ends_with(['.', '*']);
        Span::new(node.span.start - u32::from(has_sign), node.span.end)
    }

    #[inline]
    fn placeholder(&mut self, span: Span) -> Option<Symbol> {
        let is_placeholder = span.of(&self.resolver.source.text).starts_with(starts_placeholder);
        is_placeholder
            .then(|| Symbol::placeholder(self.placeholders.intern(&self.resolver.name(span))))
    }

    #[inline]
    fn constant(&mut self, span: Span) -> Result<Symbol, Diagnostic> {
        if let Some(placeholder) = self.placeholder(span) {
            return self
                .advice
                .map_or(Ok(placeholder), |advice| Err(operator_in_tree(span, advice)));
        }
        let (name, known) = (self.resolver.name(span), self.symbols.first_uses.len());
        let symbol = self.symbols.symbol(&name, 0, span)?;
        if matches!(self.symbols.discipline, Discipline::Inferred)
            && symbol.index() == known
            && span.of(&self.resolver.source.text).starts_with(char::is_uppercase)
        {
            self.suspects.push((symbol, span));
        }
        Ok(symbol)
    }

    #[inline]
    fn applied(&mut self, node: Phrase) -> Result<Symbol, Diagnostic> {
        let (resolver, name) = (self.resolver, self.resolver.name(node.span));
        if resolver.scope.definition(&name).is_some() && !resolver.is_quoted(node.span) {
            return Err(Diagnostic::error("a computed name cannot be called")
                .at(node.span, format!("this comes to `{name}`, which is a definition"))
                .help("give the definition one more parameter instead"));
        }
        let known = self.symbols.first_uses.len();
        let symbol = self.symbols.symbol(&name, node.arity as usize, node.span)?;
        if known < self.symbols.first_uses.len()
            && !self.is_tree()
            && resolver.bound_at(node.span).is_some()
        {
            let warning = Diagnostic::warning(format!(
                "`{}` is bound, but with brackets it is a symbol",
                resolver.written(node.span)
            ));
            (resolver.remark)(warning.at(node.span, "read as a symbol").help(
                match resolver.bound_at(node.span) {
                    Some(Value::Mapping(_)) => "a homomorphism or a transducer is applied with `image(T, L)`",
                    Some(Value::System(_)) => {
                        "a system is applied with `rewrite t by R` or `reachable(R, L)`"
                    }
                    _ => "this name takes no arguments: substitute with `E .c F`, or see `help definitions`",
                },
            ));
        } else if known < self.symbols.first_uses.len() && known < super::slips::MOST_EXAMINED {
            resolver.warn_of_missing_operand(node);
        }
        Ok(symbol)
    }

    fn subscript(&mut self, span: Span, is_doubtful: bool) -> Result<Symbol, Diagnostic> {
        if let Some(placeholder) = self.placeholder(span) {
            return Ok(placeholder);
        }
        let (resolver, name) = (self.resolver, self.resolver.name(span));
        if is_doubtful && !self.symbols.is_declared_constant(&name) {
            return Err(forgotten_subscript(&resolver.written(span), span));
        }
        match resolver.bound_at(span) {
            None => self.symbols.subscript(&name, span),
            Some(Value::Expression(expression, _))
                if let [Op::Symbol(constant)] = *expression.ops() =>
            {
                let splice = self.splice_expression(expression, span)?;
                Ok(self.splices[splice as usize].symbols[expression.signature().number(constant)])
            }
            Some(_) => Err(Diagnostic::error(format!(
                "the subscript `{}` is not a constant",
                resolver.written(span)
            ))
            .at(span, "this name is bound")
            .help(
                "name the constant to replace, as in `E .c F`; a quoted name is always a symbol",
            )),
        }
    }

    /// Splices a part in if it is a known expression, and leaves a hole for it otherwise.
    fn part(&mut self, part: PartId, node: Phrase) -> Result<Resolved, Diagnostic> {
        // A name or a `_` that occurs again has the same hole, so that its automaton is copied
        // once. No placeholder that is written has a space in its name.
        let hole = match (self.plan.known(part), node.kind) {
            (Some(Value::Expression(expression, _)), _) => {
                return self.splice_expression(expression, node.span).map(Resolved::Splice);
            }
            (Some(value), _) => format!("@ {:p}", value.address()),
            (None, PhraseKind::Any) => "@ _".into(),
            (None, _) => format!("@ {}", part.0),
        };
        let known = self.placeholders.len();
        let hole = Symbol::placeholder(self.placeholders.intern(&hole));
        if self.placeholders.len() > known {
            self.holes.push((hole, part));
        }
        Ok(Resolved::Op(Op::Symbol(hole)))
    }

    fn splice_expression(
        &mut self,
        expression: &Arc<Expression>,
        span: Span,
    ) -> Result<u32, Diagnostic> {
        if let Some(&index) = self.spliced.get(&Arc::as_ptr(expression)) {
            return Ok(index);
        }
        let Signature { alphabet, placeholders } = expression.signature();
        if self.is_tree() {
            self.require_tree(expression, span)?;
        }
        let mut symbols = self.symbols.absorb(alphabet, span)?;
        symbols.extend(
            (0..placeholders.len()).map(|index| {
                Symbol::placeholder(self.placeholders.intern(placeholders.get(index)))
            }),
        );
        self.spliced.insert(Arc::as_ptr(expression), self.splices.len() as u32);
        self.splices.push(Splice { expression: Arc::clone(expression), symbols });
        Ok(self.splices.len() as u32 - 1)
    }

    fn require_tree(&self, expression: &Expression, span: Span) -> Result<(), Diagnostic> {
        if !expression.is_tree() {
            return Err(Diagnostic::error(format!(
                "`{}` is an expression, not a tree",
                self.resolver.written(span)
            ))
            .at(span, "it has an operator or a placeholder")
            .help(format!(
                "a tree is made of symbols alone; {}",
                self.advice.unwrap_or_default()
            )));
        }
        let Discipline::Declared(declared) = self.symbols.discipline else { return Ok(()) };
        let alphabet = &expression.signature().alphabet;
        let translated = alphabet.translate(&declared.alphabet);
        let foreign = expression
            .ops()
            .iter()
            .filter_map(|op| op.symbol())
            .find(|&symbol| translated[symbol].is_none());
        foreign.map_or(Ok(()), |symbol| {
            Err(self.symbols.undeclared(
                declared,
                alphabet.name(symbol),
                alphabet.rank(symbol),
                span,
            ))
        })
    }

    fn warn_of_capitals(&self, ops: &[Op]) {
        if self.suspects.is_empty() {
            return;
        }
        let mut is_subscript = vec![false; self.symbols.alphabet().len()];
        for op in ops {
            if let Op::Product(constant) | Op::Closure(constant) = *op
                && constant.placeholder_index().is_none()
            {
                is_subscript[constant] = true;
            }
        }
        for &(symbol, span) in
            self.suspects.iter().filter(|&&(symbol, _)| !is_subscript[symbol]).take(5)
        {
            let warning = self.resolver.unbound(span).suggest(
                self.resolver.scope.nearest_name(self.symbols.alphabet().name(symbol)),
                "bind it with `let`; if it is a constant, quote or declare it",
            );
            (self.resolver.remark)(warning);
        }
    }
}
