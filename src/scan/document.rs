//! Validates one XML document as it is read, in memory that depends only on its depth.
//!
//! The events go through the same [`Normaliser`] as the nodes of a document in memory, so `scan`
//! and `check` give one verdict.

use super::batch::{Finding, Outcome, Totals};
use super::machine::{Machine, Prefix};
use super::task::{Event, Scan};
use crate::base::Diagnostic;
use crate::base::limits::{Budget, Stop};
use crate::syntax::vocabulary::ScanMode;
use crate::term::Symbol;
use crate::unranked::Validator;
use crate::xml::datatypes::is_space;
use crate::xml::read::document::{self as xml, Position, Reader};
use crate::xml::{Documents, Fault, Identities, Item, Normaliser, Run, Schema};
use std::io::Read;

/// Where a document first goes wrong, and how.
type Complaint = (Position, String);

pub fn scan(
    scan: &Scan,
    language: &Documents,
    bytes: impl Read,
    budget: &Budget,
    listen: &mut dyn FnMut(Event) -> Result<(), Diagnostic>,
) -> Result<Totals, Diagnostic> {
    let automaton = language.trees.automaton.trim(budget)?;
    automaton.index_uses(budget)?;
    let mut judge = match scan.mode {
        Some(ScanMode::Matches) => {
            Judge::Matches(Box::new(Matches::new(Machine::of_classes(&automaton))))
        }
        _ => Judge::Validity(Box::new(Run::new(
            Validator::new(&automaton, budget)?,
            language.classes(),
        ))),
    };
    let entities = language.dtd().map(|facts| &facts.entities);
    let read = Reader::with_outside(bytes, scan.name, entities, scan.outside.clone(), budget)
        .and_then(|reader| read(reader, language, &mut judge, scan.length, budget));
    let outcome = match (read, judge) {
        // A limit or a failed read is no fault of the document.
        (Err(error), _) if error.stop.is_some() || error.is_unreadable => {
            return Err(error);
        }
        (Err(error), _) => listen(Event::Remark(error)).map(|()| Outcome::Malformed)?,
        (Ok(complaint), Judge::Matches(mut matches)) => {
            matches.found.sort_by_key(|position| (position.line, position.column));
            for Position { line, column } in matches.found {
                listen(Event::Found(line, Finding::Match(column.try_into().unwrap_or(u32::MAX))))?;
            }
            if matches.is_accepted && complaint.is_none() {
                Outcome::Accepted
            } else {
                Outcome::Rejected
            }
        }
        (Ok(Some((Position { line, column }, reason))), _) => {
            listen(Event::Fault { line, column, reason }).map(|()| Outcome::Rejected)?
        }
        (Ok(None), _) => Outcome::Accepted,
    };
    conclude(scan, outcome, listen)
}

/// The same by a schema's own patterns.
pub fn validate(
    scan: &Scan,
    schema: &Schema,
    bytes: impl Read,
    budget: &Budget,
    listen: &mut dyn FnMut(Event) -> Result<(), Diagnostic>,
) -> Result<Totals, Diagnostic> {
    let (mut validator, mut complaints) = (crate::xml::Validator::new(schema, budget)?, Vec::new());
    validator.length = scan.length;
    let read =
        Reader::with_outside(bytes, scan.name, validator.entities(), scan.outside.clone(), budget)
            .and_then(|reader| validator.read(reader, true, 1, &mut complaints));
    let outcome = match (read, complaints.pop()) {
        (Err(error), _) if error.stop.is_some() || error.is_unreadable => return Err(error),
        (Err(error), _) => listen(Event::Remark(error)).map(|()| Outcome::Malformed)?,
        (Ok(()), Some(complaint)) => {
            let (Position { line, column }, reason) = (complaint.position, complaint.fault.message);
            listen(Event::Fault { line, column, reason }).map(|()| Outcome::Rejected)?
        }
        (Ok(()), None) => Outcome::Accepted,
    };
    conclude(scan, outcome, listen)
}

fn conclude(
    scan: &Scan,
    outcome: Outcome,
    listen: &mut dyn FnMut(Event) -> Result<(), Diagnostic>,
) -> Result<Totals, Diagnostic> {
    if outcome.is_listed_by(scan.mode) {
        listen(Event::Found(1, Finding::Line(outcome, scan.name.into())))?;
    }
    let mut totals = Totals::default();
    totals.count(outcome);
    listen(Event::CaughtUp).map(|()| totals)
}

/// Reads to the end even after a fault, since the document may be malformed too.
fn read(
    mut reader: Reader,
    language: &Documents,
    judge: &mut Judge,
    length: Option<u64>,
    budget: &Budget,
) -> Result<Option<Complaint>, Diagnostic> {
    if language.dtd().is_some_and(|facts| facts.is_dtd) {
        reader.ignore_attribute_lists();
    }
    let entities = || reader.unparsed_entities().map(String::from);
    let mut identities =
        language.checked.as_deref().map(|facts| Identities::new(facts, entities()));
    let (mut complaint, mut identity_fault) = (None, None);
    let mut normaliser = Normaliser::new(language.classes());
    let needs_namespaces = language.classes().reading.needs_namespaces();
    while let Some(event) = reader.next()? {
        if needs_namespaces && event == xml::Event::Start {
            reader.check_namespaces()?;
        }
        budget.spend(8)?;
        if let Some(length) = length {
            budget.report_bytes(reader.offset() as u64, length);
        }
        if complaint.is_some() {
            continue;
        }
        if event == xml::Event::Start
            && identity_fault.is_none()
            && let Some(identities) = &mut identities
        {
            let element = reader.name();
            let mut faults = reader.attributes().filter_map(|own| {
                identities.see(element, own.name, own.value, || reader.position())
            });
            identity_fault = faults.next().map(|fault| (reader.position(), fault));
        }
        if let Some(fault) = take(event, &reader, &mut normaliser, judge, budget)? {
            complaint = identity_fault.take().or(Some(fault));
        }
    }
    Ok(complaint.or(identity_fault).or_else(|| identities?.finish()))
}

/// Gives one event to the judge, and says what is wrong with it if something is.
#[inline]
fn take(
    event: xml::Event,
    reader: &Reader,
    normaliser: &mut Normaliser<Position>,
    judge: &mut Judge,
    budget: &Budget,
) -> Result<Option<Complaint>, Stop> {
    let namespaces = |prefix: &str| reader.namespace(prefix);
    let (fault, position, item) = match event {
        xml::Event::Start => {
            let attributes = reader.attributes().map(|own| (own.name, own.value));
            let class = normaliser.start(reader.name(), attributes, &namespaces);
            let Some(fault) = judge.start(class, &normaliser.attributes, reader, budget)? else {
                return Ok(None);
            };
            let number = fault.attribute().map(|sorted| normaliser.attributes[sorted].1);
            let item = match number.and_then(|number| reader.attributes().nth(number)) {
                Some(attribute) => Item::Attribute(attribute.name, attribute.value),
                None => Item::Element(reader.name()),
            };
            (fault, reader.position(), item)
        }
        xml::Event::Text { is_escaped } => {
            let escaped_at = is_escaped.then(|| reader.position());
            let Some(class) = normaliser.text(reader.text(), escaped_at, &namespaces) else {
                return Ok(None);
            };
            let Some(fault) = judge.text(class, reader, budget)? else { return Ok(None) };
            (fault, first_letter(reader), Item::Text(reader.text()))
        }
        xml::Event::End { is_void } => {
            let ending = normaliser.end(!is_void);
            if let Some(class) = ending.blank
                && let Some(fault) = judge.text(class, reader, budget)?
            {
                (fault, reader.position(), Item::Text(""))
            } else if let Some((class, position)) = ending.escape
                && let Some(fault) = judge.text(class, reader, budget)?
            {
                (fault, position, Item::Text(""))
            } else {
                let Some(fault) = judge.end(budget)? else { return Ok(None) };
                (fault, reader.position(), Item::Text(""))
            }
        }
    };
    Ok(match judge {
        Judge::Validity(run) => Some((position, run.sentence(&fault, item))),
        Judge::Matches(_) => None,
    })
}

/// Where a text starts, after its white space.
fn first_letter(reader: &Reader) -> Position {
    let spaces = reader.text().chars().take_while(|&character| is_space(character));
    spaces.fold(reader.position(), |Position { line, column }, space| match space {
        '\n' => Position { line: line + 1, column: 1 },
        _ => Position { line, column: column + 1 },
    })
}

enum Judge<'a> {
    Validity(Box<Run<'a>>),
    Matches(Box<Matches<'a>>),
}

/// The run from the leaves, which judges every subtree.
struct Matches<'a> {
    machine: Machine<'a>,
    open: Vec<Prefix>,
    starts: Vec<Position>,
    found: Vec<Position>,
    /// That of the node that ended last.
    is_accepted: bool,
}

impl<'a> Matches<'a> {
    fn new(machine: Machine<'a>) -> Matches<'a> {
        Matches {
            machine,
            open: Vec::new(),
            starts: Vec::new(),
            found: Vec::new(),
            is_accepted: false,
        }
    }

    fn open(&mut self, class: Symbol, position: Position) {
        self.open.push(self.machine.start_with(class));
        self.starts.push(position);
    }

    fn close(&mut self, budget: &Budget) -> Result<(), Stop> {
        let (node, start) = (self.open.pop().unwrap_or_default(), self.starts.pop());
        self.is_accepted = self.machine.accepts(node);
        self.found.extend(start.filter(|_| self.is_accepted));
        if let Some((parent, above)) = self.open.split_last_mut() {
            *parent = self.machine.apply(*parent, node, above);
        }
        budget.allow_bytes(size_of_val(&self.found[..]), "the list of the matches")?;
        self.machine.charge(budget)
    }
}

impl Judge<'_> {
    #[inline]
    fn start(
        &mut self,
        element: Symbol,
        attributes: &[(Symbol, usize)],
        reader: &Reader,
        budget: &Budget,
    ) -> Result<Option<Fault>, Stop> {
        let attributes = attributes.iter().map(|&(class, _)| class);
        match self {
            Judge::Validity(run) => run.start(element, attributes),
            Judge::Matches(matches) => {
                matches.open(element, reader.position());
                for class in attributes {
                    matches.open(class, reader.position());
                    matches.close(budget)?;
                }
                Ok(None)
            }
        }
    }

    #[inline]
    fn text(
        &mut self,
        class: Symbol,
        reader: &Reader,
        budget: &Budget,
    ) -> Result<Option<Fault>, Stop> {
        match self {
            Judge::Validity(run) => run.text(class),
            Judge::Matches(matches) => {
                matches.open(class, reader.position());
                matches.close(budget).map(|()| None)
            }
        }
    }

    #[inline]
    fn end(&mut self, budget: &Budget) -> Result<Option<Fault>, Stop> {
        match self {
            Judge::Validity(run) => run.end(),
            Judge::Matches(matches) => matches.close(budget).map(|()| None),
        }
    }
}
