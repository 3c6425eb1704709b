//! From an operand's phrases to its parts, from the inside out.
//!
//! Each phrase that has a value of its own is first *sketched*: what will be made there, and of
//! which phrases. When those have become parts, it is *finished*. Parts nest to any depth, so the
//! stack for this is our own.

use super::plan::{Making, PartId, Plan, Sign, Sort};
use super::resolver::Resolver;
use super::terms::places::Wanted;
use crate::automaton::Boolean;
use crate::base::{Diagnostic, Span};
use crate::language::{Mapping, Value};
use crate::syntax::ast::PhraseKind;
use crate::syntax::vocabulary::{BlockKind, Operation, Word};

/// From this many on, the differences of `L - a - b - …` are taken at once. One at a time they
/// would take quadratic time. A shorter chain keeps the automaton that a textbook would build.
const LONG_CHAIN: usize = 16;

pub struct Planner<'a> {
    pub resolver: &'a Resolver<'a>,
    pub plan: Plan,
    /// All the operands of the statement, each with its place.
    pub operands: Vec<(u32, Wanted)>,
    /// Whether the statement is about unranked trees, once that is known.
    pub is_open: Option<bool>,
    /// Whether some ranked part ranges over the statement's symbols.
    pub needs_range: bool,
}

enum Task {
    Sketch(u32, Wanted),
    /// Finishes a phrase, whose operands are at these phrases.
    Finish(u32, Sketch, Vec<u32>),
}

enum Sketch {
    Operation(Operation),
    Sign(Sign),
    Negation,
    /// Many nested negations, which are built as one automaton.
    Negations,
    Expression,
    Power,
    Grammar,
    /// A pattern or a grammar of unranked trees.
    Pattern,
}

impl Planner<'_> {
    /// Whether the statement is about unranked trees. If it is, `_` and `~` range over all labels.
    pub fn is_open(&mut self) -> Result<bool, Diagnostic> {
        if let Some(known) = self.is_open {
            return Ok(known);
        }
        let mut is_open = false;
        for &operand in &self.operands {
            is_open = is_open || self.resolver.has_unranked_part(operand)?;
        }
        Ok(*self.is_open.insert(is_open))
    }

    /// Adds the parts of the phrase at `root`, and returns the last.
    pub fn parts(&mut self, root: u32, wanted: Wanted) -> Result<PartId, Diagnostic> {
        let (mut tasks, mut finished) = (vec![Task::Sketch(root, wanted)], Vec::<PartId>::new());
        while let Some(task) = tasks.pop() {
            self.resolver.budget.spend(256)?;
            match task {
                Task::Sketch(index, wanted) if let Some(part) = self.leaf(index, wanted)? => {
                    finished.push(part)
                }
                Task::Sketch(index, wanted) => {
                    let (sketch, places, inside) = self.sketch(index, wanted, index == root)?;
                    tasks.push(Task::Finish(index, sketch, places.clone()));
                    tasks.extend(places.into_iter().rev().map(|place| Task::Sketch(place, inside)));
                }
                Task::Finish(index, sketch, places) => {
                    let parts = finished.drain(finished.len() - places.len()..);
                    let operands: Vec<(u32, PartId)> = places.into_iter().zip(parts).collect();
                    finished.push(self.finish(index, sketch, &operands)?);
                }
            }
        }
        Ok(finished[0])
    }

    /// The part for a phrase that needs no other's value.
    fn leaf(&mut self, index: u32, wanted: Wanted) -> Result<Option<PartId>, Diagnostic> {
        let (resolver, node) = (self.resolver, self.resolver.phrase(index));
        if let Some(value) = resolver.bound(node) {
            return Ok(Some(self.plan.given(value.clone(), node.span)));
        }
        let (making, sort) = match (node.kind, resolver.operation_at(index, wanted)) {
            (PhraseKind::Any, _) => (Making::Any, self.ranging()?),
            (PhraseKind::Block, _) => return self.closed_block(index),
            (_, Some(operation)) if resolver.takes_no_language(operation, index) => match operation
            {
                Operation::Import => {
                    return Ok(Some(self.plan.given(resolver.import(index)?, node.span)));
                }
                Operation::RandomExpression => (resolver.random_expression(index)?, Sort::Ranked),
                _ => (Making::File(resolver.path_and_name(operation, index)?[0]), Sort::Unranked),
            },
            _ => return Ok(None),
        };
        Ok(Some(self.plan.push(making, Vec::new(), sort, node.span)))
    }

    /// The part for a block that holds no other value. A grammar may hold some.
    fn closed_block(&mut self, index: u32) -> Result<Option<PartId>, Diagnostic> {
        let (resolver, node) = (self.resolver, self.resolver.phrase(index));
        let value = match resolver.terms.block(node).kind {
            BlockKind::Grammar => return Ok(None),
            BlockKind::Automaton if resolver.terms.has_brackets(index) => {
                let making = Making::Pattern(Box::new(resolver.hedge_automaton(index)?));
                return Ok(Some(self.plan.push(making, Vec::new(), Sort::Unranked, node.span)));
            }
            BlockKind::Automaton => {
                let making = Making::Ranked(Box::new(resolver.written_automaton(index)?));
                return Ok(Some(self.plan.push(making, Vec::new(), Sort::Ranked, node.span)));
            }
            BlockKind::Homomorphism => {
                Value::Mapping(Mapping::Homomorphism(resolver.homomorphism(index)?.into()))
            }
            BlockKind::Transducer => {
                Value::Mapping(Mapping::Transducer(resolver.transducer(index)?.into()))
            }
            BlockKind::Schema => Value::Schema(resolver.schema(index)?.into()),
            BlockKind::Namespaces => Value::Renaming(resolver.renaming(index)?.into()),
            BlockKind::Expression => resolver.enclosed_expression(index)?,
            BlockKind::Rewriting | BlockKind::Equations => resolver.written_rules(index)?,
        };
        resolver.bring(index, &value);
        Ok(Some(self.plan.given(value, node.span)))
    }

    /// The sort of a part that ranges over all trees.
    fn ranging(&mut self) -> Result<Sort, Diagnostic> {
        if self.is_open()? {
            return Ok(Sort::Unranked);
        }
        self.needs_range = true;
        Ok(Sort::Ranked)
    }

    /// What is made at a phrase, of which phrases, and what is expected of those.
    fn sketch(
        &mut self,
        index: u32,
        wanted: Wanted,
        is_root: bool,
    ) -> Result<(Sketch, Vec<u32>, Wanted), Diagnostic> {
        let (resolver, node) = (self.resolver, self.resolver.phrase(index));
        if let Some(operation) = resolver.operation_at(index, wanted) {
            resolver.require_arity(operation, node)?;
            let inside = match operation {
                Operation::XmlDocument => Wanted::Item,
                _ if operation.construction().is_some() => Wanted::Expression,
                _ if wanted == Wanted::Item && !operation.is_ranked_only() => wanted,
                _ => Wanted::Language,
            };
            let mut operands = resolver.terms.children(index);
            if operation == Operation::WithoutAttribute {
                // The name of the attribute is no value.
                operands.truncate(1);
            }
            return Ok((Sketch::Operation(operation), operands, inside));
        }

        let beside_sign = if wanted == Wanted::Item { wanted } else { Wanted::Expression };
        Ok(match node.kind {
            // `explain` shows the work of the outermost `~`, so that one is always built as it
            // stands.
            PhraseKind::Not
                if !is_root
                    && !self.is_open()?
                    && let Some(holes) = resolver.below_negations(index)? =>
            {
                (Sketch::Negations, holes, Wanted::Expression)
            }
            PhraseKind::Power => (Sketch::Power, vec![index - 1], Wanted::Expression),
            PhraseKind::Not => (Sketch::Negation, vec![index - 1], beside_sign),
            PhraseKind::And | PhraseKind::Minus => {
                let (sign, operands) = self.sign(index);
                (Sketch::Sign(sign), operands, beside_sign)
            }
            kind if !kind.has_subscript()
                && (wanted == Wanted::Item
                    || resolver.terms.has_brackets(index)
                    || resolver.reads_documents(node)) =>
            {
                (Sketch::Pattern, resolver.parts_of_pattern(index)?, Wanted::Item)
            }
            PhraseKind::Block => {
                (Sketch::Grammar, resolver.parts_of_grammar(index)?, Wanted::Expression)
            }
            _ => {
                if node.kind == PhraseKind::Call {
                    resolver.warn_of_near_miss(node.span, |&name| {
                        wanted != Wanted::Expression || name == Operation::Expression.name()
                    });
                }
                (Sketch::Expression, resolver.parts_below(index, wanted)?, Wanted::Expression)
            }
        })
    }

    /// Reads `&` or `-` and its operands. A negation beside another language is never built, since
    /// that would complete it: `L & ~M` is the difference, and `L - ~M` the intersection.
    fn sign(&self, index: u32) -> (Sign, Vec<u32>) {
        let resolver = self.resolver;
        let left_of = |sign: u32| sign - 1 - resolver.phrase(sign - 1).size;
        let unnegated = |operand: u32| match resolver.phrase(operand) {
            node if node.kind == PhraseKind::Not => (operand - 1, Some(node.span)),
            _ => (operand, None),
        };
        let takes_away = |sign: u32| match resolver.phrase(sign).kind {
            PhraseKind::Minus => unnegated(sign - 1).1.is_none(),
            PhraseKind::And => unnegated(sign - 1).1.is_some(),
            _ => false,
        };

        let (left, right) = (left_of(index), unnegated(index - 1));
        let (operation, operands): (Boolean, Vec<(u32, Option<Span>)>) = if takes_away(index) {
            let (mut first, mut taken) = (index, Vec::new());
            while takes_away(first) {
                taken.push(unnegated(first - 1));
                first = left_of(first);
            }
            if taken.len() < LONG_CHAIN {
                (Boolean::Difference, vec![(left, None), right])
            } else {
                taken.push((first, None));
                (Boolean::Difference, taken.into_iter().rev().collect())
            }
        } else if right.1.is_none() && unnegated(left).1.is_some() {
            (Boolean::Difference, vec![right, unnegated(left)])
        } else {
            (Boolean::Intersection, vec![(left, None), right])
        };
        let (operands, negations): (Vec<u32>, _) = operands.into_iter().unzip();
        let is_root = |operand: u32| {
            let kinds = resolver.terms.subtree(operand).iter().map(|phrase| phrase.kind);
            kinds.eq([PhraseKind::Any, PhraseKind::Star, PhraseKind::Node])
        };
        let root =
            operands.iter().position(|&own| operation == Boolean::Intersection && is_root(own));
        let root = root.map(|place| (1 - place, resolver.phrase(operands[place]).span));
        (Sign { operation, negations, root }, operands)
    }

    fn finish(
        &mut self,
        index: u32,
        sketch: Sketch,
        operands: &[(u32, PartId)],
    ) -> Result<PartId, Diagnostic> {
        let (resolver, node) = (self.resolver, self.resolver.phrase(index));
        let has_unranked =
            operands.iter().any(|&(_, part)| self.plan.parts[part].sort == Sort::Unranked);
        let (making, sort) = match sketch {
            Sketch::Expression | Sketch::Grammar if has_unranked && !node.kind.has_subscript() => {
                return resolver.pattern(index, operands, &mut self.plan);
            }
            Sketch::Pattern => return resolver.pattern(index, operands, &mut self.plan),
            Sketch::Expression => return resolver.expression(index, operands, &mut self.plan),
            Sketch::Power => return resolver.power(index, operands[0].1, &mut self.plan),
            Sketch::Grammar => return resolver.grammar(index, operands, &mut self.plan),
            Sketch::Negations => {
                (Making::Negations(Box::new(resolver.negations(index, operands)?)), self.ranging()?)
            }
            Sketch::Negation => (Making::Negation, self.ranging()?),
            Sketch::Sign(sign) if has_unranked => (Making::Sign(sign), Sort::Unranked),
            Sketch::Sign(sign) if sign.negations.iter().any(Option::is_some) => {
                (Making::Sign(sign), self.ranging()?)
            }
            Sketch::Sign(sign) => (Making::Sign(sign), Sort::Ranked),
            Sketch::Operation(Operation::Image)
                if let Some(Value::Renaming(_)) = self.plan.known(operands[0].1) =>
            {
                (Making::Renaming, Sort::Unranked)
            }
            Sketch::Operation(Operation::WithoutAttribute) => {
                (resolver.erasure(index)?, Sort::Unranked)
            }
            Sketch::Operation(operation) => {
                let sort = match operation {
                    Operation::Compose => Sort::Rules,
                    _ if operation.gives_unranked() => Sort::Unranked,
                    _ if operation.is_ranked_only() => Sort::Ranked,
                    _ if has_unranked => Sort::Unranked,
                    Operation::HasSubtree => self.ranging()?,
                    Operation::Complement if self.is_open()? => Sort::Unranked,
                    _ => Sort::Ranked,
                };
                (Making::Operation(operation), sort)
            }
        };
        let operands = operands.iter().map(|&(_, part)| part).collect();
        Ok(self.plan.push(making, operands, sort, node.span))
    }
}

impl Resolver<'_> {
    fn erasure(&self, index: u32) -> Result<Making, Diagnostic> {
        let name = self.phrase(index - 1);
        if name.kind == PhraseKind::Name {
            return Ok(Making::Erasure(name.span));
        }
        Err(Diagnostic::error("`without-attribute` takes a name in quotes")
            .at(name.span, "expected quoted text")
            .help("write `without-attribute(L, \"version\")`"))
    }

    fn random_expression(&self, index: u32) -> Result<Making, Diagnostic> {
        const USAGE: &str = "write the size and then the seed, as in `random-expression(30, 1)`";
        let call = self.phrase(index);
        self.require_arity(Operation::RandomExpression, call)?;
        let number = |index: u32| {
            let node = self.phrase(index);
            match node.span.of(&self.source.text).replace('_', "").parse::<u64>() {
                Ok(number) if node.kind == PhraseKind::Name => Ok(number),
                _ => Err(Diagnostic::error("`random-expression` takes two numbers")
                    .at(node.span, "expected a whole number below 2^64")
                    .help(USAGE)),
            }
        };
        let (size, seed) = (number(self.terms.children(index)[0])?, number(index - 1)?);
        if size == 0 {
            let error = Diagnostic::error("an expression has at least one node");
            return Err(error.at(call.span, "the size is 0").help(USAGE));
        }
        Ok(Making::Random { size, seed })
    }
}
