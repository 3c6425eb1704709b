//! Patterns and grammars of unranked trees. Each phrase is a content model, and most are one child.

use crate::automaton::State;
use crate::base::store::{Id, Names};
use crate::base::{Diagnostic, Span, nearest};
use crate::session::Value;
use crate::session::evaluate::Context;
use crate::session::evaluate::terms::places::Wanted;
use crate::syntax::ast::{Kind, Phrase};
use crate::unranked::{Content, Grammar, Head, Test};
use rustc_hash::FxHashMap;
use std::sync::Arc;

impl Context<'_> {
    /// The phrases whose content a phrase's own is made of, from the last.
    fn contents_below(&self, index: u32) -> impl Iterator<Item = u32> {
        let node = self.phrase(index);
        self.terms
            .children_backwards(index)
            .take(node.arity as usize - usize::from(node.kind == Kind::OpenNode))
    }

    /// What works on finished languages, in a pattern or a grammar, from left to right.
    pub(in crate::session::evaluate) fn parts_of_pattern(
        &self,
        root: u32,
    ) -> Result<Vec<u32>, Diagnostic> {
        let is_grammar = self.phrase(root).kind == Kind::Block;
        let names = if is_grammar { self.nonterminals(root)? } else { Names::default() };
        let (mut parts, mut pending) = (Vec::new(), Vec::from_iter(self.contents_below(root)));
        self.examine_items(root);
        while let Some(index) = pending.pop() {
            self.budget.spend(2)?;
            let kind = self.phrase(index).kind;
            if matches!(kind, Kind::Block | Kind::Not | Kind::And | Kind::Minus)
                || kind.has_subscript()
                || self.operation_at(index, Wanted::Item).is_some()
            {
                if is_grammar {
                    self.require_no_nonterminal(index, &names)?;
                }
                parts.push(index);
            } else {
                self.examine_items(index);
                pending.extend(self.contents_below(index));
            }
        }
        Ok(parts)
    }

    fn examine_items(&self, index: u32) {
        if matches!(self.phrase(index).kind, Kind::Sequence | Kind::Node | Kind::OpenNode) {
            self.examine_attributes(self.contents_below(index));
        }
    }

    /// The pattern or grammar at `root`, given the values of its `parts`.
    pub(in crate::session::evaluate) fn pattern(
        &self,
        root: u32,
        parts: &[(u32, Value)],
    ) -> Result<Value, Diagnostic> {
        if let Some(tree) = self.literal_tree(root, parts)? {
            return Ok(Value::Tree(Arc::new(tree)));
        }
        let node = self.phrase(root);
        let sides = if node.kind == Kind::Block { self.terms.rules(root) } else { Vec::new() };
        let (names, targets) = self.left_sides(&sides)?;
        let grammar = Grammar::with_nonterminals(names.clone());
        let mut writer = Writer {
            context: self,
            grammar,
            names,
            parts,
            embedded: FxHashMap::default(),
            examined: 0,
        };
        let starts = if node.kind == Kind::Block {
            sides
                .iter()
                .zip(&targets)
                .try_for_each(|(&[_, right], &target)| writer.derive(target, right))?;
            self.starts(self.terms.block(node), &writer.names)?
                .into_iter()
                .map(State::new)
                .collect()
        } else {
            let start = writer.grammar.nonterminal();
            writer.derive(start, root)?;
            vec![start]
        };
        let language = writer.grammar.finish(&starts, self.budget)?;
        if !sides.is_empty() {
            self.warn_of_barren(&sides, &targets, &language.automaton.productive(self.budget)?);
        }
        Ok(Value::unranked(language.trimmed(self.budget)?))
    }

    /// The set of labels before a `[`.
    fn head(&self, mut index: u32) -> Result<Head, Diagnostic> {
        let mut except = Vec::new();
        while self.phrase(index).kind == Kind::Minus {
            except.extend(self.labels(index - 1)?);
            self.require_spaced(self.phrase(index).span)?;
            index = self.terms.children(index)[0];
        }
        let among = match self.phrase(index).kind {
            Kind::Any => None,
            Kind::Not => {
                self.labels(index - 1).map(|labels| except.extend(labels)).map(|()| None)?
            }
            _ => Some(self.labels(index)?),
        };
        Ok(Head { among, except })
    }

    fn labels(&self, root: u32) -> Result<Vec<Test>, Diagnostic> {
        let test = |node: &Phrase| {
            match node.kind {
            Kind::Name => Ok(Test::Label(self.label(*node)?.into())),
            _ => Err(Diagnostic::error("only labels stand before `[`").at(node.span, "expected a label").help(
                "write `a[…]`, `_[…]`, `{a, b}[…]` or `(_ - {a, b})[…]`, and quote a label with a hyphen there",
            )),
        }
        };
        self.terms.subtree(root).iter().filter(|node| node.kind != Kind::Union).map(test).collect()
    }

    fn require_spaced(&self, minus: Span) -> Result<(), Diagnostic> {
        if self.source.text[..minus.start as usize].ends_with(char::is_alphanumeric) {
            return Err(Diagnostic::error("this is read as a difference of labels")
                .at(minus, "`-` is a sign here")
                .help("quote a label with a hyphen, or put spaces around the sign"));
        }
        Ok(())
    }
}

/// The leaves of one pattern that are looked at for slips.
const MOST_EXAMINED: usize = 200;

struct Writer<'a> {
    context: &'a Context<'a>,
    grammar: Grammar,
    /// The nonterminals.
    names: Names,
    parts: &'a [(u32, Value)],
    embedded: FxHashMap<*const Value, Content>,
    examined: usize,
}

impl Writer<'_> {
    /// Lets the trees of the phrase at `root` be trees of `target`.
    fn derive(&mut self, target: State, root: u32) -> Result<(), Diagnostic> {
        let context = self.context;
        let (mut pending, mut done) = (vec![(root, false)], Vec::<Content>::new());
        while let Some((index, is_entered)) = pending.pop() {
            context.budget.spend(8)?;
            if is_entered {
                let below = done.split_off(done.len() - context.contents_below(index).count());
                done.push(self.compose(index, &below)?);
            } else if let Some(content) = self.named(index)? {
                done.push(content);
            } else {
                pending.push((index, true));
                pending.extend(context.contents_below(index).map(|child| (child, false)));
            }
        }
        if self.grammar.include(target, done[0]) {
            return Ok(());
        }
        Err(Diagnostic::error(
            "`~`, `&` and `-` combine single trees, and this is a sequence of them",
        )
        .at(context.phrase(root).span, "any number of children")
        .help("combine first, and then repeat: `(_ - a)*`"))
    }

    /// The content of a nonterminal, a bound name or a part.
    fn named(&mut self, index: u32) -> Result<Option<Content>, Diagnostic> {
        let (context, node) = (self.context, self.context.phrase(index));
        if let Some(nonterminal) = context.nonterminal(node, &self.names) {
            return Ok(Some(self.grammar.contents.item(State::new(nonterminal))));
        }
        match context.given(index, self.parts) {
            _ if node.kind == Kind::Any => Ok(Some(self.grammar.any())),
            Some(value) if let Some(&known) = self.embedded.get(&std::ptr::from_ref(value)) => {
                Ok(Some(known))
            }
            Some(value) => {
                let content = self.embed(value, node.span)?;
                self.embedded.insert(std::ptr::from_ref(value), content);
                Ok(Some(content))
            }
            None if node.kind.has_subscript() => {
                let [first, end] = [index + 1 - node.size, index]
                    .map(|at| self.parts.partition_point(|part| part.0 < at));
                self.embed(&context.expression(index, &self.parts[first..end])?, node.span)
                    .map(Some)
            }
            None => Ok(None),
        }
    }

    fn embed(&mut self, value: &Value, span: Span) -> Result<Content, Diagnostic> {
        Ok(match value.tree() {
            Some(tree) => {
                self.context.budget.spend(8 * tree.size()).map(|()| self.grammar.tree(tree))?
            }
            None => self.grammar.language(self.context.as_unranked(value, span)?),
        })
    }

    fn compose(&mut self, index: u32, below: &[Content]) -> Result<Content, Diagnostic> {
        let (context, node, contents) =
            (self.context, self.context.phrase(index), &mut self.grammar.contents);
        let head = match node.kind {
            Kind::Name | Kind::Call | Kind::Node => Head::label(&context.label(node)?),
            Kind::OpenNode => context.head(context.terms.children(index)[0])?,
            Kind::Sequence => return Ok(contents.sequence(below.iter().copied())),
            Kind::Union => return Ok(contents.choice(below[0], below[1])),
            Kind::Star => return Ok(contents.star(below[0])),
            Kind::Plus => return Ok(contents.plus(below[0])),
            Kind::Optional => return Ok(contents.optional(below[0])),
            _ => return Ok(Content::NOTHING),
        };
        let content = contents.sequence(below.iter().copied());
        if node.kind == Kind::Name && self.examined < MOST_EXAMINED && !context.is_quoted(node.span)
        {
            self.examined += 1;
            self.examine(node.span);
        }
        Ok(self.grammar.node(head, content))
    }

    /// Labels get no warnings. But a leaf that is all but the name of a nonterminal or a value, or two
    /// such names with a hyphen between them, is hardly meant as one.
    fn examine(&self, span: Span) {
        let (context, leaf) = (self.context, self.context.name(span));
        let names = || {
            (0..self.names.len())
                .map(|index| self.names.get(index))
                .chain(context.scope.bindings.keys().map(String::as_str))
        };
        let is_like_name = leaf.len() > 3
            && leaf.starts_with(char::is_uppercase)
            && leaf.contains(char::is_lowercase);
        let help = match is_like_name.then(|| nearest(&leaf, names().take(1000))).flatten() {
            _ if leaf.contains('-')
                && leaf.split('-').all(|word| context.scope.lookup(word).is_some()) =>
            {
                "a difference has spaces around its `-`".to_owned()
            }
            Some(name) if !name.eq_ignore_ascii_case(&leaf) => {
                format!("did you mean `{name}`? If not, write `{leaf}[]`")
            }
            _ => return,
        };
        let warning = Diagnostic::warning(format!("`{}` is read as a leaf", context.written(span)));
        (context.remark)(warning.at(span, "nothing has this name").help(help));
    }
}
