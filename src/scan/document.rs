//! One XML document, validated as it is read.

use super::batch::{Finding, Outcome, Totals};
use super::machine::{Machine, Prefix};
use super::{Event, Scan};
use crate::base::Diagnostic;
use crate::base::limits::{Budget, Stop};
use crate::syntax::vocabulary::ScanMode;
use crate::term::Symbol;
use crate::unranked::{Fault, Language, Run, Validator};
use crate::xml::classes::{Classes, Identities, Label, Reading, Value};
use crate::xml::datatypes::{is_blank, is_space};
use crate::xml::read::document::{self as xml, Position, Reader};
use std::io::Read;

/// Where a document first goes wrong, and how.
type Complaint = (Position, String);

pub fn scan(
    scan: &Scan,
    language: &Language,
    classes: &Classes,
    bytes: impl Read,
    budget: &Budget,
    listen: &mut dyn FnMut(Event) -> Result<(), Diagnostic>,
) -> Result<Totals, Diagnostic> {
    let automaton = language.automaton.trim(budget)?;
    let mut judge = match scan.mode {
        Some(ScanMode::Matches) => Judge::Matches(Box::new(Matches::new(scan.machine()))),
        _ => Judge::Validity(Box::new(Run::new(Validator::new(&automaton, budget)?, classes))),
    };
    let read = Reader::new(bytes, scan.name, language.dtd().map(|facts| &facts.entities), budget)
        .and_then(|reader| read(reader, language, classes, &mut judge, scan.length, budget));
    let outcome = match (read, judge) {
        // A limit or a failed read is no fault of the document.
        (Err(error), _) if error.stop.is_some() || error.message.starts_with("cannot read") => {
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
    language: &Language,
    classes: &Classes,
    judge: &mut Judge,
    length: Option<u64>,
    budget: &Budget,
) -> Result<Option<Complaint>, Diagnostic> {
    let entities = || reader.unparsed_entities().map(String::from);
    let mut identities =
        language.checked.as_deref().map(|facts| Identities::new(facts, entities()));
    let (is_dtd, mut complaint, mut identity_fault) = (classes.reading == Reading::Dtd, None, None);
    // The attributes in order, each with its number in the tag.
    let mut attributes: Vec<(Symbol, usize)> = Vec::new();
    // Whether the open element has no child, and then the class of its white space.
    let (mut is_childless, mut spacing) = (false, None);
    while let Some(event) = reader.next()? {
        let namespaces = |prefix: &str| reader.namespace(prefix);
        match event {
            xml::Event::Start if classes.reading == Reading::RelaxNg => {
                reader.check_namespaces()?
            }
            xml::Event::Text { is_escaped }
                if is_blank(reader.text()) && !(is_escaped && is_dtd) =>
            {
                spacing = is_childless.then(|| classes.text(reader.text(), &namespaces));
                continue;
            }
            _ => {}
        }
        budget.spend(8)?;
        length.inspect(|&length| budget.report_bytes(reader.offset() as u64, length));
        if complaint.is_some() {
            continue;
        }
        let namespaces = |prefix: &str| reader.namespace(prefix);
        let fault = match event {
            xml::Event::Start => {
                let element = reader.name();
                attributes.clear();
                for (number, own) in
                    reader.attributes().enumerate().filter(|(_, own)| is_dtd || !own.is_xmlns)
                {
                    attributes.push((classes.attribute(own.name, own.value, &namespaces), number));
                    if let Some(identities) =
                        identities.as_mut().filter(|_| identity_fault.is_none())
                    {
                        let fault =
                            identities.see(element, own.name, own.value, || reader.position());
                        identity_fault = fault.map(|fault| (reader.position(), fault));
                    }
                }
                if attributes.len() > 1 {
                    let key = |number: usize| {
                        reader.attributes().nth(number).map(|own| classes.attribute_key(own.name))
                    };
                    match attributes.iter().all(|&(class, _)| classes.has_local_name(class)) {
                        true => attributes.sort_unstable(),
                        false => attributes.sort_by_cached_key(|&(_, number)| key(number)),
                    }
                }
                judge.start(classes.element(element), &attributes, &reader, budget)?
            }
            xml::Event::Text { .. } => {
                let text = if is_blank(reader.text()) { "text" } else { reader.text() };
                judge.text(classes.text(text, &namespaces), &reader, budget)?
            }
            xml::Event::End { is_void } => {
                let spacing = spacing
                    .or_else(|| (is_childless && !is_void).then(|| classes.text("", &namespaces)));
                match spacing.map(|class| judge.text(class, &reader, budget)).transpose()?.flatten()
                {
                    None => judge.end(budget)?,
                    fault => fault,
                }
            }
        };
        (is_childless, spacing) = (event == xml::Event::Start, None);
        if let (Some(fault), Judge::Validity(run)) = (fault, &*judge) {
            let attribute =
                fault.attribute().and_then(|sorted| reader.attributes().nth(attributes[sorted].1));
            let (position, node) = match (event, attribute) {
                (_, Some(own)) => {
                    (reader.position(), Label::Attribute(own.name, Value::Is(own.value.into())))
                }
                (xml::Event::Start, _) => (reader.position(), Label::Element(reader.name())),
                (xml::Event::Text { .. }, _) => {
                    (first_letter(&reader), Label::Text(Value::Is(reader.text().into())))
                }
                _ => (reader.position(), Label::Text(Value::Is("".into()))),
            };
            complaint =
                identity_fault.take().or_else(|| Some((position, run.sentence(&fault, &node))));
        }
    }
    Ok(complaint.or(identity_fault).or_else(|| identities?.finish()))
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
        if let Some((father, above)) = self.open.split_last_mut() {
            *father = self.machine.apply(*father, node, above);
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
        let mut attributes = attributes.iter().map(|&(class, _)| class);
        match self {
            Judge::Validity(run) => run.start(element, attributes),
            Judge::Matches(matches) => {
                matches.open(element, reader.position());
                attributes.try_for_each(|class| {
                    matches.open(class, reader.position());
                    matches.close(budget)
                })?;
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
