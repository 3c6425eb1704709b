//! Warns of two likely slips in a DTD: names that it never declares, and ambiguous content models.
//!
//! XML wants a content model to be deterministic: each child must match one place in the model,
//! with no look at later children. `((a, b) | (a, c))` is not, since an `a` could be either of two.
//! Tree automata do not mind that, but other tools do.

use super::declarations::{Content, Declarations, Particle};
use crate::base::limits::{Budget, Stop};
use crate::base::{Diagnostic, excerpt, nearest};
use std::collections::{BTreeMap, BTreeSet};

/// A model with more names is not checked for ambiguity, since that takes quadratic time.
const MOST_NAMES: usize = 1000;

/// The names that can come next, each with its place in the model.
type Next<'a> = BTreeMap<&'a str, &'a Particle>;

impl Declarations {
    /// Returns the warnings, at most one of each kind.
    pub fn doubts(&self, budget: &Budget) -> Result<Vec<Diagnostic>, Stop> {
        let (mut undeclared, mut ambiguous) = (None, None);
        for (index, content) in self.contents.iter().enumerate() {
            let (element, mut names) = (self.elements.get(index), Vec::new());
            match content {
                Content::Mixed(particles) => particles.iter().for_each(|own| own.names(&mut names)),
                Content::Children(particle) => particle.names(&mut names),
                Content::Empty | Content::Any => {}
            }
            budget.spend(8 * names.len())?;
            let unknown = names.iter().find(|name| self.elements.find(name).is_none());
            undeclared = undeclared.or(unknown.map(|&name| (element, name)));
            // Only a model that repeats a name can be ambiguous.
            let may_be_ambiguous =
                names.len() <= MOST_NAMES && BTreeSet::from_iter(&names).len() < names.len();
            if let (Content::Children(particle), true, None) =
                (content, may_be_ambiguous, ambiguous)
            {
                budget.spend(names.len().pow(2))?;
                ambiguous = particle.next(&Next::new(), true).err().map(|name| (element, name));
            }
        }
        let undeclared = undeclared.map(|(element, name)| {
            let declared =
                (0..self.elements.len().min(MOST_NAMES)).map(|index| self.elements.get(index));
            Diagnostic::warning(format!(
                "`{}` may hold `{}`, which is not declared",
                excerpt(element),
                excerpt(name)
            ))
            .suggest(nearest(name, declared), "no valid document has such an element")
        });
        let ambiguous = ambiguous.map(|(element, name)| {
            Diagnostic::warning(format!(
                "the content of `{}` is not deterministic at `{}`",
                excerpt(element),
                excerpt(name)
            ))
            .help(
                "it is read as written, but xmllint does not check such an element, and so \
                 confirms no witness there",
            )
        });
        Ok(undeclared.into_iter().chain(ambiguous).collect())
    }
}

impl Particle {
    fn names<'a>(&'a self, names: &mut Vec<&'a str>) {
        match self {
            Particle::Name(name) => names.push(name),
            Particle::Sequence(parts) | Particle::Choice(parts) => {
                parts.iter().for_each(|part| part.names(names))
            }
            Particle::Optional(inner)
            | Particle::ZeroOrMore(inner)
            | Particle::OneOrMore(inner) => inner.names(names),
        }
    }

    /// Returns the names that can come first in this particle followed by `after`. Fails with a
    /// name that could match at two places.
    ///
    /// The body of a loop can be followed by its own start, so it is visited twice: to find that
    /// start, and then to check against it. The first visit has `repeats` off and skips the second
    /// visits of inner loops, or nested loops would take exponential time.
    fn next<'a>(&'a self, after: &Next<'a>, repeats: bool) -> Result<Next<'a>, &'a str> {
        match self {
            Particle::Name(name) => Ok(Next::from([(name.as_str(), self)])),
            Particle::Sequence(parts) => {
                parts.iter().try_rfold(after.clone(), |after, part| part.next(&after, repeats))
            }
            Particle::Choice(parts) => parts
                .iter()
                .try_fold(Next::new(), |all, part| merged(all, &part.next(after, repeats)?)),
            Particle::Optional(inner) => merged(inner.next(after, repeats)?, after),
            Particle::ZeroOrMore(inner) | Particle::OneOrMore(inner) => {
                let first = inner.next(after, false)?;
                if repeats {
                    inner.next(&merged(first.clone(), after)?, true)?;
                }
                if matches!(self, Particle::OneOrMore(_)) {
                    Ok(first)
                } else {
                    merged(first, after)
                }
            }
        }
    }
}

/// Unites two sets of next names. Fails with a name that they have at different places.
fn merged<'a>(mut all: Next<'a>, more: &Next<'a>) -> Result<Next<'a>, &'a str> {
    for (&name, &place) in more {
        if all.insert(name, place).is_some_and(|other| !std::ptr::eq(other, place)) {
            return Err(name);
        }
    }
    Ok(all)
}
