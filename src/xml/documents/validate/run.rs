//! The validation of a document tag by tag, and what exactly is wrong where it fails.
//!
//! The automaton only says that a child cannot stand somewhere. With attributes that is seldom the
//! whole story: `title` may be refused because `id`, which comes before it, is missing. So at a
//! fault the run goes back to the start of the tag, and searches for the fewest attributes that
//! would help.

use crate::base::limits::Stop;
use crate::base::store::Id;
use crate::term::Symbol;
use crate::unranked::{Expected, Frame, Validator};
use crate::xml::classes::Classes;
use crate::xml::documents::order::Role;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;

pub enum Fault {
    /// A child of this class cannot stand here.
    Misplaced(Symbol, Expected),
    Unfinished(Expected),
    /// With these attributes too, the element could go on.
    Missing(Vec<Symbol>),
    /// The attribute of this number would need one of these classes.
    Value(usize, Vec<Symbol>),
    /// The attribute of this number cannot be there, or cannot beside the others.
    Attribute {
        number: usize,
        is_known: bool,
    },
}

impl Fault {
    /// The number of the attribute that is at fault, if one is.
    pub fn attribute(&self) -> Option<usize> {
        match *self {
            Fault::Value(number, _) | Fault::Attribute { number, .. } => Some(number),
            _ => None,
        }
    }
}

pub struct Run<'a> {
    validator: Validator<'a>,
    pub(super) classes: &'a Classes,
    /// The classes of the open elements.
    pub(super) open: Vec<Symbol>,
    /// The innermost element before its attributes, while it has no child.
    bare: Option<Frame>,
    attributes: Vec<Symbol>,
    /// Whether an element that has come so far needs no more attributes.
    is_complete: FxHashMap<Frame, bool>,
}

/// What an element is to go on with, after its attributes.
#[derive(Clone, Copy)]
enum Next {
    Nothing,
    Anything,
    Child(Symbol),
    End,
}

impl<'a> Run<'a> {
    pub fn new(validator: Validator<'a>, classes: &'a Classes) -> Run<'a> {
        Run {
            validator,
            classes,
            open: Vec::new(),
            bare: None,
            attributes: Vec::new(),
            is_complete: FxHashMap::default(),
        }
    }

    /// Starts another document.
    pub(super) fn clear(&mut self) {
        self.validator.clear();
        self.open.clear();
        self.bare = None;
    }

    /// A start tag, with its attributes in order.
    #[inline]
    pub fn start(
        &mut self,
        element: Symbol,
        attributes: impl Iterator<Item = Symbol>,
    ) -> Result<Option<Fault>, Stop> {
        if !self.validator.open(element)? {
            return self.misplaced(element).map(Some);
        }
        self.open.push(element);
        self.bare = Some(self.validator.mark());
        self.attributes.clear();
        self.attributes.extend(attributes);
        for number in 0..self.attributes.len() {
            if !self.validator.leaf(self.attributes[number])? {
                return self.refused(number).map(Some);
            }
        }
        if self.goes_on(Next::Anything)? {
            return Ok(None);
        }
        Ok(Some(Fault::Missing(
            self.missing(&self.attributes.clone(), Next::Anything)?.unwrap_or_default(),
        )))
    }

    #[inline]
    pub fn text(&mut self, class: Symbol) -> Result<Option<Fault>, Stop> {
        let is_taken = self.validator.leaf(class)?;
        self.child(class, is_taken)
    }

    /// A child element, whatever is in it.
    pub(super) fn skip(&mut self, class: Symbol) -> Result<Option<Fault>, Stop> {
        let is_taken = self.validator.skip(class)?;
        self.child(class, is_taken)
    }

    #[inline]
    fn child(&mut self, class: Symbol, is_taken: bool) -> Result<Option<Fault>, Stop> {
        if !is_taken {
            return self.misplaced(class).map(Some);
        }
        self.bare = None;
        Ok(None)
    }

    #[inline]
    pub fn end(&mut self) -> Result<Option<Fault>, Stop> {
        if self.validator.close()? {
            self.open.pop();
            self.bare = None;
            return Ok(None);
        }
        let expected = self.validator.expected()?;
        let missing = self.missing(&self.attributes.clone(), Next::End)?;
        Ok(Some(missing.map_or(Fault::Unfinished(expected), Fault::Missing)))
    }

    #[cold]
    fn misplaced(&mut self, class: Symbol) -> Result<Fault, Stop> {
        let expected = self.validator.expected()?;
        let missing = self.missing(&self.attributes.clone(), Next::Child(class))?;
        Ok(missing.map_or(Fault::Misplaced(class, expected), Fault::Missing))
    }

    #[cold]
    fn refused(&mut self, number: usize) -> Result<Fault, Stop> {
        let mut given = self.attributes[..=number].to_vec();
        if let Some(missing) = self.missing(&given, Next::Nothing)? {
            return Ok(Fault::Missing(missing));
        }
        let (own, mut allowed) = (given[number], Vec::new());
        if self.missing(&[own], Next::Nothing)?.is_some() {
            return Ok(Fault::Attribute { number, is_known: true });
        }
        for sibling in self.classes.siblings(own) {
            given[number] = sibling;
            allowed.extend(self.missing(&given, Next::Nothing)?.map(|_| sibling));
        }
        Ok(if allowed.is_empty() {
            Fault::Attribute { number, is_known: false }
        } else {
            Fault::Value(number, allowed)
        })
    }

    #[inline]
    fn goes_on(&mut self, next: Next) -> Result<bool, Stop> {
        let (validator, classes) = (&mut self.validator, self.classes);
        match next {
            Next::Nothing => Ok(true),
            Next::End => validator.may_end(),
            Next::Child(class) => validator.skip(class),
            Next::Anything if let Some(&known) = self.is_complete.get(&validator.mark()) => {
                Ok(known)
            }
            Next::Anything => {
                let is_complete = validator.may_end()?
                    || validator.expects(|class| !Role::of(classes, class).is_attribute())?;
                Ok(*self.is_complete.entry(validator.mark()).or_insert(is_complete))
            }
        }
    }

    /// The fewest attributes beside the `given` ones with which the open element could go on,
    /// unless it has a child already.
    fn missing(&mut self, given: &[Symbol], next: Next) -> Result<Option<Vec<Symbol>>, Stop> {
        let (mut pending, mut seen) = (
            VecDeque::from_iter(self.bare.map(|bare| (bare, 0, Vec::new()))),
            FxHashSet::default(),
        );
        let classes = self.classes;
        let name = |class: &Symbol| classes.siblings(*class).next().map(Symbol::index);
        while let Some((frame, taken, added)) = pending.pop_front() {
            if !seen.insert((frame, taken)) {
                continue;
            }
            self.validator.rewind(frame);
            match given.get(taken) {
                Some(&class) if self.validator.leaf(class)? => {
                    pending.push_front((self.validator.mark(), taken + 1, added.clone()))
                }
                None if self.goes_on(next)? => return Ok(Some(added)),
                _ => {}
            }
            self.validator.rewind(frame);
            let after = given[..taken].last().and_then(name).max(added.last().and_then(name));
            let fits = |class: &Symbol| {
                Role::of(classes, *class).is_attribute()
                    && name(class) > after
                    && given.get(taken).is_none_or(|next| name(class) < name(next))
            };
            for class in self.validator.advancing().into_iter().filter(fits) {
                self.validator.rewind(frame);
                if self.validator.leaf(class)? {
                    pending.push_back((
                        self.validator.mark(),
                        taken,
                        [&added[..], &[class]].concat(),
                    ));
                }
            }
        }
        Ok(None)
    }
}
