//! A content model as it is written, with the fewest brackets.

use crate::automaton::State;
use crate::base::limits::{Budget, Limit, Stop};
use crate::render::Text;
use crate::unranked::{Content, Contents, Model};

/// How tightly a model binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Choice,
    Sequence,
    Repetition,
}

/// A model, and the sign that repeats it, if one does.
type Factor = (Content, &'static str);

enum Pending {
    Factor(Factor, Binding),
    Sign(&'static str),
}

pub struct Printer<'a> {
    pub contents: &'a Contents,
    pub budget: &'a Budget,
    /// The models that have been printed, as often as they occur.
    pub count: u64,
}

impl Printer<'_> {
    pub fn text(
        &mut self,
        content: Content,
        mut item: impl FnMut(State) -> Text<'static>,
    ) -> Result<Text<'static>, Stop> {
        let (mut text, mut pending) =
            (Text::default(), vec![Pending::Factor((content, ""), Binding::Choice)]);
        while let Some(next) = pending.pop() {
            let (factors, separator, binding, context) = match next {
                Pending::Sign(sign) => {
                    text = text.sign(sign);
                    continue;
                }
                Pending::Factor((content, ""), context) => match self.contents[content] {
                    Model::Item(state) => {
                        text = text.then(item(state));
                        continue;
                    }
                    Model::Star(repeated) => (vec![(repeated, "*")], "", context, context),
                    Model::Sequence(..) => {
                        (self.factors(content)?, ", ", Binding::Sequence, context)
                    }
                    Model::Choice(..) => {
                        (self.alternatives(content)?, " | ", Binding::Choice, context)
                    }
                    _ => continue,
                },
                Pending::Factor((content, sign), _) => {
                    pending.extend([
                        Pending::Sign(sign),
                        Pending::Factor((content, ""), Binding::Repetition),
                    ]);
                    continue;
                }
            };
            let (is_list, start) = (factors.len() > 1, pending.len());
            pending.extend((is_list && binding < context).then_some(Pending::Sign("(")));
            for (index, factor) in factors.into_iter().enumerate() {
                pending.extend((index > 0).then_some(Pending::Sign(separator)));
                pending.push(Pending::Factor(factor, if is_list { binding } else { context }));
            }
            pending.extend((is_list && binding < context).then_some(Pending::Sign(")")));
            pending[start..].reverse();
        }
        Ok(text)
    }

    /// The operands of nested sequences, or of nested choices.
    fn flattened(&mut self, content: Content, is_choice: bool) -> Result<Vec<Content>, Stop> {
        let (mut operands, mut pending) = (Vec::new(), vec![content]);
        while let Some(content) = pending.pop() {
            self.count += 1;
            self.budget.spend(8)?;
            self.budget.allow(Limit::Nodes, 4 * self.count, "the size of the content models")?;
            match (&self.contents[content], is_choice) {
                (&Model::Sequence(left, right), false) | (&Model::Choice(left, right), true) => {
                    pending.extend([right, left])
                }
                _ => operands.push(content),
            }
        }
        Ok(operands)
    }

    /// `x, x*` and `x*, x` are `x+`.
    fn factors(&mut self, sequence: Content) -> Result<Vec<Factor>, Stop> {
        let (all, mut factors) = (self.flattened(sequence, false)?, Vec::<Factor>::new());
        let mut rest = &all[..];
        while let [next, after @ ..] = rest {
            rest = after;
            let Model::Star(repeated) = self.contents[*next] else {
                factors.push((*next, ""));
                continue;
            };
            let body = self.flattened(repeated, false)?;
            let is_plus =
                if factors.ends_with(&body.iter().map(|&part| (part, "")).collect::<Vec<_>>()) {
                    factors.truncate(factors.len() - body.len());
                    true
                } else {
                    rest.strip_prefix(&body[..]).map(|after| rest = after).is_some()
                };
            factors.push((repeated, if is_plus { "+" } else { "*" }));
        }
        Ok(factors)
    }

    /// A choice with the empty model is the rest with `?`, and `x+?` is `x*`.
    fn alternatives(&mut self, choice: Content) -> Result<Vec<Factor>, Stop> {
        if let Model::Choice(Content::EMPTY, rest) = self.contents[choice] {
            return Ok(vec![match self.factors(rest)?[..] {
                [(repeated, "+")] => (repeated, "*"),
                _ => (rest, "?"),
            }]);
        }
        Ok(self.flattened(choice, true)?.into_iter().map(|alternative| (alternative, "")).collect())
    }
}
