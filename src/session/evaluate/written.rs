//! Finishes what was written out, once the values for its holes are known.

use super::evaluator::{Evaluator, Placed};
use crate::automaton::{Automaton, Draft, State};
use crate::base::limits::Limit;
use crate::base::store::Id;
use crate::base::{Diagnostic, Span};
use crate::construction::{Built, Legend, compose};
use crate::language::{Kind, Language, Pattern, Tree, Value};
use crate::resolve::{Negations, PatternDraft, Piece, RankedDraft, Skeleton, Template};
use crate::term::{Alphabet, Expression, Op, Ranking, Symbol, Term};
use crate::unranked::Content;
use rustc_hash::FxHashMap;
use std::sync::Arc;

impl Evaluator<'_> {
    /// An expression with its holes filled. It is an automaton if one of the fillings is.
    pub(super) fn expression(
        &self,
        skeleton: Skeleton,
        operands: &[Placed],
        span: Span,
    ) -> Result<Value, Diagnostic> {
        let (budget, own) = (self.context.budget, skeleton.expression.signature());
        let (mut expressions, mut automata) = (Vec::new(), Vec::new());
        for (&hole, operand) in skeleton.holes.iter().zip(operands) {
            match &operand.value {
                value if skeleton.is_tree && value.tree().is_none() => {
                    let advice = "languages are compared with `check L <= M`";
                    return Err(self.context.no_tree(value.noun(), operand.span, advice));
                }
                Value::Expression(expression, _) => expressions.push((hole, &**expression)),
                _ => {
                    let name = own.placeholders.get(hole.placeholder_index().unwrap_or_default());
                    automata.push((name, self.as_open_automaton(operand, "a product or closure")?));
                }
            }
        }
        let mut alphabets: Vec<&Alphabet> =
            operands.iter().map(|own| &**own.value.alphabet()).collect();
        alphabets.push(&own.alphabet);

        let sizes: FxHashMap<Op, u64> =
            expressions.iter().map(|&(hole, own)| (Op::Symbol(hole), own.size() as u64)).collect();
        let size = skeleton.expression.ops().iter().map(|op| sizes.get(op).unwrap_or(&1)).sum();
        budget.allow(Limit::Nodes, size, "the size of the expression")?;
        let filled = (!expressions.is_empty()).then(|| skeleton.expression.filled(&expressions));
        let value = match filled {
            Some(filled) if automata.is_empty() => Value::expression(filled),
            filled => {
                let whole = filled.as_ref().unwrap_or(&skeleton.expression);
                let hole =
                    |name: &str| whole.signature().placeholders.find(name).unwrap_or_default();
                let parts: Vec<(Symbol, &Automaton)> = automata
                    .iter()
                    .map(|(name, built)| (Symbol::placeholder(hole(name)), &built.automaton))
                    .collect();
                Value::automaton(compose(whole, &parts, budget)?)
            }
        };
        self.context.warn_of_homonyms(value.alphabet(), &alphabets, span);
        Ok(value)
    }

    /// A written automaton, or a grammar of ranked trees.
    pub(super) fn ranked(
        &self,
        written: RankedDraft,
        operands: &[Placed],
    ) -> Result<Value, Diagnostic> {
        let (RankedDraft { mut draft, targets, left_sides, is_top_down }, budget) =
            (written, self.context.budget);
        for (operand, target) in operands.iter().zip(targets) {
            draft.embed(
                &self.as_open_automaton(operand, "this")?.automaton,
                target,
                |_| None,
                budget,
            )?;
        }
        let automaton = draft.finish(budget)?;
        if !left_sides.is_empty() {
            self.warn_of_barren(&left_sides, &automaton.productive(budget)?);
        }
        let legend = if is_top_down { Legend::TopDown } else { Legend::None };
        Ok(Value::Language(Language::Ranked(Arc::new(Built { automaton, legend }))))
    }

    fn warn_of_barren(&self, left_sides: &[(Span, State)], is_productive: &[bool]) {
        let Some(&(span, _)) = left_sides.iter().find(|&&(_, state)| !is_productive[state.index()])
        else {
            return;
        };
        let warning = Diagnostic::warning(format!(
            "the nonterminal `{}` derives no tree",
            self.context.written(span)
        ));
        (self.context.remark)(
            warning
                .at(span, "each of its rules needs one that does not")
                .help("give it, or one that it needs, a rule that ends, such as `X -> a`"),
        );
    }

    pub(super) fn pattern(
        &self,
        draft: &PatternDraft,
        operands: &[Placed],
        span: Span,
    ) -> Result<Value, Diagnostic> {
        let budget = self.context.budget;
        let parts: Vec<Language> =
            operands.iter().map(|part| self.as_unranked(part)).collect::<Result<_, _>>()?;
        let mut inspect = |automaton: &Automaton| {
            if !draft.left_sides.is_empty() {
                self.warn_of_barren(&draft.left_sides, &automaton.productive(budget)?);
            }
            Ok(())
        };
        let language = draft.pattern.inspected(&parts, &mut inspect, budget)?;
        if parts.is_empty() && language.has_trees_but_no_document(budget)? {
            let warning = Diagnostic::warning("no document matches this pattern")
                .at(span, "it is read as XML");
            (self.context.remark)(warning.help(
                "an element has each attribute once, no two texts side by side, and no white \
                 space beside elements",
            ));
        }
        Ok(Value::Language(language))
    }

    /// An unranked tree with its holes filled. It is a language unless each filling is a tree.
    pub(super) fn tree(
        &self,
        template: &Template,
        operands: &[Placed],
    ) -> Result<Value, Diagnostic> {
        let budget = self.context.budget;
        let Some(trees) =
            operands.iter().map(|own| own.value.tree()).collect::<Option<Vec<Tree>>>()
        else {
            return self.tree_of_languages(template, operands);
        };
        let size =
            template.pieces.len() + trees.iter().map(|tree| tree.term().size() - 1).sum::<usize>();
        budget.allow(Limit::Nodes, size as u64, "the size of the tree")?;
        budget.spend(size)?;
        let mut nodes: Vec<(&str, usize)> = Vec::with_capacity(size);
        for &piece in &template.pieces {
            match piece {
                Piece::Node(label, children) => {
                    nodes.push((template.labels.get(label.index()), children as usize))
                }
                Piece::Hole(number) => {
                    let term = trees[number as usize].term();
                    nodes.extend(
                        term.nodes().map(|node| (term.label(node), term.children(node).count())),
                    );
                }
            }
        }
        let tree = Tree::of_term(Expression::from_labels(Ranking::Unranked, nodes.into_iter()));
        // What is made from a document is one.
        if trees.iter().any(|own| own.kind() == Kind::Documents) {
            return Ok(Value::Tree(Tree::Document(tree.as_document()?)));
        }
        Ok(Value::Tree(tree))
    }

    fn tree_of_languages(
        &self,
        template: &Template,
        operands: &[Placed],
    ) -> Result<Value, Diagnostic> {
        // Going backwards, the contents of a node's children are on top, with the first child
        // topmost.
        let mut holes = Vec::new();
        let pattern = Pattern::of(|pattern| {
            let mut finished: Vec<Content> = Vec::new();
            for &piece in template.pieces.iter().rev() {
                let content = match piece {
                    Piece::Node(label, count) => {
                        let children: Vec<Content> =
                            finished.drain(finished.len() - count as usize..).rev().collect();
                        pattern.node(template.labels.get(label.index()), &children)
                    }
                    Piece::Hole(number) => {
                        holes.push(&operands[number as usize]);
                        pattern.grammar.part()
                    }
                };
                finished.push(content);
            }
            finished[0]
        });
        let parts: Vec<Language> =
            holes.into_iter().map(|part| self.as_unranked(part)).collect::<Result<_, _>>()?;
        Ok(Value::Language(pattern.language(&parts, self.context.budget)?))
    }

    /// The automaton of many nested negations, with a state for each node or for its complement.
    pub(super) fn negations(
        &self,
        written: &Negations,
        operands: &[Placed],
        span: Span,
    ) -> Result<Value, Diagnostic> {
        let (range, budget, mut draft) = (self.range(), self.context.budget, Draft::default());
        draft.alphabet = Alphabet::clone(&range);
        let symbols = draft.alphabet.absorb(&written.alphabet);
        let any = draft.fresh_state();
        let add_all_but = |spared: Option<Symbol>, target: State, draft: &mut Draft| {
            for symbol in range.symbols().filter(|&symbol| Some(symbol) != spared) {
                draft.rule(symbol, &vec![any; range.rank(symbol)], target);
            }
        };
        add_all_but(None, any, &mut draft);

        // For each symbol, the state of the trees with another symbol at the root.
        let mut others: FxHashMap<Symbol, State> = FxHashMap::default();
        let mut finished: Vec<State> = Vec::new();
        for &(piece, is_negated) in &written.pieces {
            let state = draft.fresh_state();
            match piece {
                Piece::Hole(number) => {
                    let mut automaton = self.negatable(&operands[number as usize], span)?;
                    if is_negated {
                        automaton = automaton.complement(budget)?;
                    }
                    draft.embed(&automaton, state, |_| None, budget)?;
                }
                Piece::Node(symbol, rank) => {
                    let (symbol, children) =
                        (symbols[symbol], finished.split_off(finished.len() - rank as usize));
                    if is_negated {
                        let other = *others.entry(symbol).or_insert_with(|| {
                            let other = draft.fresh_state();
                            add_all_but(Some(symbol), other, &mut draft);
                            other
                        });
                        draft.epsilon_rule(other, state);
                        for (place, &child) in children.iter().enumerate() {
                            budget.allow_words(
                                Limit::Rules,
                                (draft.rule_count() * children.len()) as u64,
                                "the automaton",
                            )?;
                            let mut arguments = vec![any; children.len()];
                            arguments[place] = child;
                            draft.rule(symbol, &arguments, state);
                        }
                    } else {
                        draft.rule(symbol, &children, state);
                    }
                }
            }
            budget.allow(Limit::Rules, draft.rule_count() as u64, "the automaton")?;
            finished.push(state);
        }
        draft.set_final(finished[0]);
        Ok(Value::automaton(draft.finish_trimmed(budget)?))
    }
}
