//! From written terms to expressions and trees, with their names expanded.

use super::slips::MOST_EXAMINED;
use super::symbols::{Discipline, Symbols};
use crate::base::limits::Limit;
use crate::base::store::{Id, Names};
use crate::base::{Diagnostic, Span, nearest};
use crate::construction::{Built, compose};
use crate::session::evaluate::Context;
use crate::session::evaluate::convert::require_ranked;
use crate::session::{Scope, Value};
use crate::syntax::ast::{Kind, Phrase, Terms};
use crate::syntax::{Recent, forgotten_subscript, operator_in_tree};
use crate::term::name::starts_placeholder;
use crate::term::{Alphabet, Expression, Node, Op, Signature, Symbol, Term};
use rustc_hash::FxHashMap;
use std::sync::Arc;

impl Context<'_> {
    /// The expression at `root`, given the values of its `parts`, from left to right. It is an
    /// automaton if one of them is.
    pub(in crate::session::evaluate) fn expression(
        &self,
        root: u32,
        parts: &[(u32, Value)],
    ) -> Result<Value, Diagnostic> {
        let (skeleton, automata) = Reader::new(self, self.discipline(), false).read(root, parts)?;
        if automata.is_empty() {
            return Ok(Value::expression(skeleton));
        }
        let automata: Vec<_> =
            automata.iter().map(|(leaf, built)| (*leaf, &built.automaton)).collect();
        let whole = compose(&skeleton, &automata, self.budget)?;
        let mut alphabets: Vec<&Alphabet> =
            automata.iter().map(|(_, part)| &**part.alphabet()).collect();
        alphabets.push(&skeleton.signature().alphabet);
        self.warn_of_homonyms(whole.alphabet(), &alphabets, self.terms.nodes[root as usize].span);
        Ok(Value::automaton(whole))
    }

    /// `expression { … }`: a plain one over its own alphabet, whichever is current. No name is bound in it.
    pub(in crate::session::evaluate) fn enclosed_expression(
        &self,
        index: u32,
    ) -> Result<Value, Diagnostic> {
        let scope = Scope::default();
        let inner = Context::new(&scope, self.source, self.terms, self.budget, self.remark);
        let symbols = &self.terms.block(self.phrase(index)).symbols;
        let own = inner.declare(symbols.as_deref().unwrap_or_default(), true)?;
        let is_plain = |node: &&Phrase| {
            matches!(node.kind, Kind::Name | Kind::Call | Kind::Empty | Kind::Union)
                || node.kind.has_subscript()
        };
        if let Some(other) = self.terms.subtree(index - 1).iter().find(|node| !is_plain(node)) {
            return Err(Diagnostic::error("this block holds a plain expression")
                .at(other.span, "expected symbols, `+`, `.c` and `*c`")
                .help("write this outside the block"));
        }
        let discipline =
            if symbols.is_some() { Discipline::Declared(&own) } else { Discipline::Inferred };
        Ok(Value::expression(Reader::new(&inner, discipline, false).read(index - 1, &[])?.0))
    }

    /// The `t` of `t in L`, where L is over `alphabet`.
    pub(in crate::session::evaluate) fn written_tree(
        &self,
        root: u32,
        parts: &[(u32, Value)],
        alphabet: Option<&Alphabet>,
    ) -> Result<Expression, Diagnostic> {
        let discipline = match (self.discipline(), alphabet) {
            (Discipline::Declared(declared), Some(alphabet))
                if alphabet.len() == declared.alphabet.len()
                    && declared.alphabet.includes(alphabet) =>
            {
                self.discipline()
            }
            _ => Discipline::Free,
        };
        Ok(Reader { expected: alphabet, ..Reader::new(self, discipline, true) }
            .read(root, parts)?
            .0)
    }
}

/// The automata among the leaves of an expression, each with the placeholder that stands for it.
type Automata = Vec<(Symbol, Arc<Built>)>;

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

struct Reader<'a> {
    context: &'a Context<'a>,
    is_tree: bool,
    /// The alphabet of the language that a tree is checked against.
    expected: Option<&'a Alphabet>,
    symbols: Symbols<'a>,
    placeholders: Names,
    splices: Vec<Splice>,
    spliced: FxHashMap<*const Expression, u32>,
    automata: Automata,
    /// Capitalised constants that may be mistyped names.
    suspects: Vec<(Symbol, Span)>,
}

impl<'a> Reader<'a> {
    fn new(context: &'a Context<'a>, discipline: Discipline<'a>, is_tree: bool) -> Reader<'a> {
        Reader {
            context,
            is_tree,
            expected: None,
            symbols: Symbols::new(context, discipline),
            placeholders: Names::default(),
            splices: Vec::new(),
            spliced: FxHashMap::default(),
            automata: Vec::new(),
            suspects: Vec::new(),
        }
    }

    /// Names are resolved in the order of the text, so that the first error is the one reported.
    /// Nothing is expanded until the size of the whole is known.
    fn read(
        mut self,
        root: u32,
        parts: &[(u32, Value)],
    ) -> Result<(Expression, Automata), Diagnostic> {
        let nodes =
            &*self.context.terms.with_parts_cut(root, parts.iter().map(|&(index, _)| index));
        let (mut parts, budget) = (parts.iter(), self.context.budget);
        let mut resolved = Vec::with_capacity(nodes.len());
        // Each splice, with how many more nodes than phrases there are up to it.
        let mut growth: Vec<(usize, u64)> = Vec::new();
        let mut recent = Recent::new(nodes.len());
        for (index, &node) in nodes.iter().enumerate() {
            budget.spend(2)?;
            let part = (node.kind == Kind::Part).then(|| parts.next()).flatten();
            let item = match part {
                Some((_, value)) => self.splice(value, node.span)?,
                None => recent.get_or_resolve(
                    &self.context.source.text,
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
            if self.is_tree { "the size of the tree" } else { "the size of the expression" },
        )?;

        // In preorder, a node comes after its ancestors and all that postorder has before its subtree.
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
        Ok((Expression::from_ends(signature, ops, ends), self.automata))
    }

    /// Looks for a slip in the first use of a symbol.
    fn examine(&self, term: &[Phrase], is_whole: bool) {
        let (context, node) = (self.context, term[term.len() - 1]);
        let name = context.name(node.span);
        match node.kind {
            _ if self.expected.is_some_and(|alphabet| alphabet.named(&name).next().is_some()) => {}
            Kind::Name if self.is_tree || !name.starts_with(char::is_uppercase) => {
                context.warn_of_misspelling(node.span, is_whole)
            }
            Kind::Call if !self.is_tree => context.warn_of_shorthand(term),
            _ => {}
        }
    }

    #[inline(never)]
    fn resolve(&mut self, node: Phrase) -> Result<Resolved, Diagnostic> {
        Ok(Resolved::Op(match node.kind {
            Kind::Name => match self.context.bound(node) {
                Some(value) => return self.splice(value, node.span),
                None => Op::Symbol(self.constant(node.span)?),
            },
            Kind::Call => Op::Symbol(self.applied(node)?),
            _ if self.is_tree => return Err(operator_in_tree(self.sign_of(node))),
            Kind::Union => Op::Union,
            Kind::Product | Kind::DoubtfulProduct => {
                Op::Product(self.subscript(node.span, node.kind == Kind::DoubtfulProduct)?)
            }
            Kind::Closure => Op::Closure(self.subscript(node.span, false)?),
            // All others are parts, and were cut off.
            _ => Op::Empty,
        }))
    }

    /// An operator's span, with the sign before its subscript.
    fn sign_of(&self, node: Phrase) -> Span {
        let before = Span::new(0, node.span.start).of(&self.context.source.text);
        let has_sign = node.kind.has_subscript() && before.ends_with(['.', '*']);
        Span::new(node.span.start - u32::from(has_sign), node.span.end)
    }

    #[inline]
    fn placeholder(&mut self, span: Span) -> Option<Symbol> {
        let is_placeholder = span.of(&self.context.source.text).starts_with(starts_placeholder);
        is_placeholder
            .then(|| Symbol::placeholder(self.placeholders.intern(&self.context.name(span))))
    }

    #[inline]
    fn constant(&mut self, span: Span) -> Result<Symbol, Diagnostic> {
        if let Some(placeholder) = self.placeholder(span) {
            return if self.is_tree { Err(operator_in_tree(span)) } else { Ok(placeholder) };
        }
        let (name, known) = (self.context.name(span), self.symbols.first_uses.len());
        let symbol = self.symbols.symbol(&name, 0, span)?;
        if matches!(self.symbols.discipline, Discipline::Inferred)
            && symbol.index() == known
            && span.of(&self.context.source.text).starts_with(char::is_uppercase)
        {
            self.suspects.push((symbol, span));
        }
        Ok(symbol)
    }

    #[inline]
    fn applied(&mut self, node: Phrase) -> Result<Symbol, Diagnostic> {
        let (context, name) = (self.context, self.context.name(node.span));
        let known = self.symbols.first_uses.len();
        let symbol = self.symbols.symbol(&name, node.arity as usize, node.span)?;
        if known < self.symbols.first_uses.len()
            && !self.is_tree
            && context.bound_at(node.span).is_some()
        {
            let warning = Diagnostic::warning(format!(
                "`{}` is bound, but with brackets it is a symbol",
                context.written(node.span)
            ));
            (context.remark)(warning.at(node.span, "read as a symbol").help(
                match context.bound_at(node.span) {
                    Some(Value::Homomorphism(_)) => "a homomorphism is applied with `image(H, L)`",
                    Some(Value::System(_)) => {
                        "a system is applied with `rewrite t by R` or `reachable(R, L)`"
                    }
                    _ => "a name takes no arguments: substitute with `E .c F`",
                },
            ));
        } else if known < self.symbols.first_uses.len() && known < super::slips::MOST_EXAMINED {
            context.warn_of_missing_operand(node);
        }
        Ok(symbol)
    }

    fn subscript(&mut self, span: Span, is_doubtful: bool) -> Result<Symbol, Diagnostic> {
        if let Some(placeholder) = self.placeholder(span) {
            return Ok(placeholder);
        }
        let (context, name) = (self.context, self.context.name(span));
        if is_doubtful && !self.symbols.is_declared_constant(&name) {
            return Err(forgotten_subscript(&context.written(span), span));
        }
        match context.bound_at(span) {
            None => self.symbols.subscript(&name, span),
            Some(Value::Expression(expression, _))
                if let [Op::Symbol(constant)] = *expression.ops() =>
            {
                let splice = self.splice_expression(expression, span)?;
                Ok(self.splices[splice as usize].symbols[expression.signature().number(constant)])
            }
            Some(_) => Err(Diagnostic::error(format!(
                "the subscript `{}` is not a constant",
                context.written(span)
            ))
            .at(span, "this name is bound")
            .help(
                "name the constant to replace, as in `E .c F`; a quoted name is always a symbol",
            )),
        }
    }

    fn splice(&mut self, value: &Value, span: Span) -> Result<Resolved, Diagnostic> {
        if let Value::Expression(expression, _) = value {
            return self.splice_expression(expression, span).map(Resolved::Splice);
        }
        if self.is_tree {
            return Err(Diagnostic::error(format!(
                "`{}` is {}, where a tree is expected",
                self.context.written(span),
                value.kind()
            ))
            .at(span, value.kind())
            .help("`t in L` takes the tree first; languages are compared with `check L <= M`"));
        }
        require_ranked("a product or closure", value, span)?;
        let built = self.context.as_open_automaton(value, span)?;
        // No placeholder that is written has a space in its name.
        let known = self.placeholders.len();
        let leaf = self.placeholders.intern(&format!("@ {:p}", Arc::as_ptr(&built)));
        self.automata.extend((leaf == known).then_some((Symbol::placeholder(leaf), built)));
        Ok(Resolved::Op(Op::Symbol(Symbol::placeholder(leaf))))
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
        if self.is_tree {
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
                self.context.written(span)
            ))
            .at(span, "it has an operator or a placeholder")
            .help("a tree is made of symbols alone; languages are compared with `check L <= M`"));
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
            let names = self.context.scope.bindings.keys().map(String::as_str);
            let warning = self.context.unbound(span).suggest(
                nearest(self.symbols.alphabet().name(symbol), names),
                "bind it with `let`; if it is a constant, quote or declare it",
            );
            (self.context.remark)(warning);
        }
    }
}
