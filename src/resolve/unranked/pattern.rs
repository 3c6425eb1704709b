//! Patterns and grammars of unranked trees.
//!
//! Each phrase between `[` and `]` is a content model, and most are just one child. The Boolean
//! signs and the operations work on finished languages, so what they give is a part, which is built
//! first.

use super::slips::MOST_EXAMINED;
use super::tree::part_at;
use crate::automaton::State;
use crate::base::store::{Id, Names};
use crate::base::{Diagnostic, Span};
use crate::language::{Pattern, Value};
use crate::resolve::plan::{Making, PartId, PatternDraft, Plan, Sort};
use crate::resolve::resolver::Resolver;
use crate::resolve::terms::content::regular_operator;
use crate::resolve::terms::places::Wanted;
use crate::syntax::ast::PhraseKind;
use crate::unranked::{Content, Head};
use rustc_hash::FxHashMap;

impl Resolver<'_> {
    /// What works on finished languages, in a pattern or a grammar, from left to right.
    pub(in crate::resolve) fn parts_of_pattern(&self, root: u32) -> Result<Vec<u32>, Diagnostic> {
        let is_grammar = self.phrase(root).kind == PhraseKind::Block;
        let names = if is_grammar { self.nonterminals(root)? } else { Names::default() };
        let (mut parts, mut pending) = (Vec::new(), Vec::from_iter(self.contents_below(root)));

        while let Some(index) = pending.pop() {
            self.budget.spend(2)?;
            let kind = self.phrase(index).kind;
            if matches!(
                kind,
                PhraseKind::Block | PhraseKind::Not | PhraseKind::And | PhraseKind::Minus
            ) || kind.has_subscript()
                || self.operation_at(index, Wanted::Item).is_some()
            {
                if is_grammar {
                    self.require_no_nonterminal(index, &names)?;
                }
                parts.push(index);
            } else {
                pending.extend(self.contents_below(index));
            }
        }
        self.examine_labels(root, &parts);
        Ok(parts)
    }

    /// Adds the part for the pattern or grammar at `root`, whose own `parts` are from left to
    /// right.
    pub(in crate::resolve) fn pattern(
        &self,
        root: u32,
        parts: &[(u32, PartId)],
        plan: &mut Plan,
    ) -> Result<PartId, Diagnostic> {
        if let Some(tree) = self.literal_tree(root, parts, plan)? {
            return Ok(tree);
        }
        let node = self.phrase(root);
        let sides =
            if node.kind == PhraseKind::Block { self.terms.rules(root) } else { Vec::new() };
        let (names, targets) = self.left_sides(&sides)?;
        let mut writer = PatternWriter {
            resolver: self,
            pattern: Pattern::new(names.clone()),
            names,
            parts,
            plan,
            operands: Vec::new(),
            embedded: FxHashMap::default(),
            examined: 0,
        };
        if node.kind == PhraseKind::Block {
            for (&[_, right], &target) in sides.iter().zip(&targets) {
                writer.derive(target, right)?;
            }
            let block = self.terms.block(node);
            writer.pattern.starts =
                self.starts(block, &writer.names)?.into_iter().map(State::new).collect();
            writer.pattern.reading = self.reading(block)?;
        } else {
            let start = writer.pattern.grammar.nonterminal();
            writer.derive(start, root)?;
            writer.pattern.starts.push(start);
        }
        let PatternWriter { pattern, operands, .. } = writer;
        let draft = PatternDraft { pattern, left_sides: self.deriving(&sides, &targets) };
        Ok(plan.push(Making::Pattern(Box::new(draft)), operands, Sort::Unranked, node.span))
    }
}

struct PatternWriter<'a> {
    resolver: &'a Resolver<'a>,
    pattern: Pattern,
    /// The nonterminals.
    names: Names,
    parts: &'a [(u32, PartId)],
    plan: &'a mut Plan,
    /// The parts that the pattern uses, in the order of its calls for them.
    operands: Vec<PartId>,
    /// The content of each bound value, by its address.
    embedded: FxHashMap<*const (), Content>,
    examined: usize,
}

impl PatternWriter<'_> {
    /// Lets the trees of the phrase at `root` be trees of `target`.
    fn derive(&mut self, target: State, root: u32) -> Result<(), Diagnostic> {
        let resolver = self.resolver;
        let (mut pending, mut done) = (vec![(root, false)], Vec::<Content>::new());
        while let Some((index, is_entered)) = pending.pop() {
            resolver.budget.spend(8)?;
            if is_entered {
                let below = done.split_off(done.len() - resolver.contents_below(index).count());
                done.push(self.compose(index, &below)?);
            } else if let Some(content) = self.named(index)? {
                done.push(content);
            } else {
                pending.push((index, true));
                pending.extend(resolver.contents_below(index).map(|child| (child, false)));
            }
        }
        if self.pattern.grammar.include(target, done[0]) {
            return Ok(());
        }
        Err(Diagnostic::error(
            "`~`, `&` and `-` combine single trees, and this is a sequence of them",
        )
        .at(resolver.phrase(root).span, "any number of children")
        .help("combine first, and then repeat: `(_ - a)*`"))
    }

    /// The content of a nonterminal, a bound name or a part.
    fn named(&mut self, index: u32) -> Result<Option<Content>, Diagnostic> {
        let (resolver, node) = (self.resolver, self.resolver.phrase(index));
        if let Some(nonterminal) = resolver.nonterminal(node, &self.names) {
            return Ok(Some(self.pattern.grammar.contents.item(State::new(nonterminal))));
        }
        if node.kind == PhraseKind::Any {
            return Ok(Some(self.pattern.grammar.any()));
        }
        let part = match (part_at(index, self.parts), resolver.bound(node)) {
            (_, Some(value)) => return self.embed(value, node.span).map(Some),
            (Some(part), None) => part,
            (None, None) if node.kind.has_subscript() => {
                let [first, end] = [index + 1 - node.size, index]
                    .map(|at| self.parts.partition_point(|part| part.0 < at));
                resolver.expression(index, &self.parts[first..end], self.plan)?
            }
            (None, None) => return Ok(None),
        };
        self.operands.push(part);
        Ok(Some(self.pattern.grammar.part()))
    }

    /// The content of a bound value. A tree of plain words is written out, so that it shares its
    /// nodes with the pattern.
    fn embed(&mut self, value: &Value, span: Span) -> Result<Content, Diagnostic> {
        if let Some(&known) = self.embedded.get(&value.address()) {
            return Ok(known);
        }
        let content = match value.tree().filter(|tree| tree.has_only_words()) {
            Some(tree) => {
                self.resolver.budget.spend(8 * tree.term().size())?;
                self.pattern.tree(tree.term())
            }
            None => {
                self.operands.push(self.plan.given(value.clone(), span));
                self.pattern.grammar.part()
            }
        };
        self.embedded.insert(value.address(), content);
        Ok(content)
    }

    fn compose(&mut self, index: u32, below: &[Content]) -> Result<Content, Diagnostic> {
        let (resolver, node, contents) =
            (self.resolver, self.resolver.phrase(index), &mut self.pattern.grammar.contents);
        let head = match node.kind {
            PhraseKind::Name | PhraseKind::Call | PhraseKind::Node => {
                Head::of(resolver.label(node)?.into())
            }
            PhraseKind::OpenNode => resolver.head(resolver.terms.children(index)[0])?,
            kind => return Ok(regular_operator(kind, below, contents).unwrap_or(Content::NOTHING)),
        };
        let content = contents.sequence(below.iter().copied());
        if node.kind == PhraseKind::Name
            && self.examined < MOST_EXAMINED
            && !resolver.is_quoted(node.span)
        {
            self.examined += 1;
            resolver.examine_leaf(node.span, &self.names);
        }
        Ok(self.pattern.grammar.node(head, content))
    }
}
