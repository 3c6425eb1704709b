//! Feeds a document to the validator, and gives each fault its place.

use super::run::{Fault, Validator};
use crate::base::{Diagnostic, Refusal};
use crate::xml::classes::Identities;
use crate::xml::datatypes::is_space;
use crate::xml::read::document::{Event, Position, Reader};
use crate::xml::schema::Entities;
use crate::xml::tree::{Document, no_document};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Complaint {
    pub position: Position,
    pub fault: Fault,
}

impl Complaint {
    /// The message, after the path if it is not about the root.
    pub fn reason(&self) -> String {
        const LONGEST_PATH: usize = 6;
        let (names, message) = (Vec::from_iter(self.fault.path.split('/')), &self.fault.message);
        match names.len() {
            ..=1 => message.clone(),
            2..=LONGEST_PATH => format!("at {}, {message}", self.fault.path),
            length => format!("at …/{}, {message}", names[length - LONGEST_PATH..].join("/")),
        }
    }
}

impl<'a> Validator<'a> {
    /// The entities that a document may use beside its own.
    pub fn entities(&self) -> Option<&'a Entities> {
        self.is_dtd().then_some(&self.schema.entities)
    }

    /// Adds the first `most` faults of a document to `complaints`. It reads to the end in any case,
    /// and fails if the document is not well-formed. A DTD's IDs count if it `checks_identities`.
    pub fn read(
        &mut self,
        mut reader: Reader,
        checks_identities: bool,
        most: usize,
        complaints: &mut Vec<Complaint>,
    ) -> Result<(), Diagnostic> {
        self.clear();
        if self.is_dtd() {
            reader.ignore_attribute_lists();
        }
        let facts = Arc::clone(&self.facts);
        let mut identities = (checks_identities && self.is_dtd())
            .then(|| Identities::new(&facts, reader.unparsed_entities().map(String::from)));
        let about_identity = |position, message| Complaint {
            position,
            fault: Fault { path: String::new(), message, lacks: None },
        };
        while let Some(event) = reader.next()? {
            if event == Event::Start && !self.is_dtd() {
                reader.check_namespaces()?;
            }
            self.grammar.budget.spend(8)?;
            if let Some(length) = self.length {
                self.grammar.budget.report_bytes(reader.offset() as u64, length);
            }
            if complaints.len() >= most {
                continue;
            }
            let namespaces = |prefix: &str| reader.namespace(prefix);
            let attributes = || reader.attributes().map(|own| (own.name, own.value));
            match event {
                Event::Start => self.start(reader.name(), attributes(), &namespaces),
                Event::Text { is_escaped } => self.text(reader.text(), is_escaped, &namespaces),
                Event::End { is_void } => self.end(is_void),
            }
            self.grammar.check_size()?;
            for fault in self.faults.drain(..) {
                complaints.push(Complaint { position: position(event, &reader), fault });
            }
            if let (Event::Start, Some(identities)) = (event, &mut identities) {
                for (name, value) in attributes() {
                    let fault = identities.see(reader.name(), name, value, || reader.position());
                    complaints.extend(fault.map(|fault| about_identity(reader.position(), fault)));
                }
            }
        }
        let dangling = identities.iter().flat_map(Identities::dangling);
        complaints.extend(dangling.map(|(position, fault)| about_identity(position, fault)));
        complaints.truncate(most);
        complaints.sort_by_key(|complaint| complaint.position);
        Ok(())
    }

    /// The first `most` faults of a document in memory. It is written out and read again, so that
    /// it gets the verdict of its file.
    pub fn judge(
        &mut self,
        document: &Document,
        checks_identities: bool,
        most: usize,
    ) -> Result<Vec<Complaint>, Refusal> {
        let (xml, mut complaints) = (document.to_xml().map_err(no_document)?, Vec::new());
        Reader::new(xml.as_bytes(), "the document", None, self.grammar.budget)
            .and_then(|reader| self.read(reader, checks_identities, most, &mut complaints))
            .map_err(|error| {
                error.stop.map_or_else(|| no_document(error.message.clone()), Refusal::from)
            })?;
        Ok(complaints)
    }
}

/// A text is at fault from its first word on.
fn position(event: Event, reader: &Reader) -> Position {
    let mut position = reader.position();
    if let Event::Text { .. } = event
        && let Some(start) = reader.text().find(|character| !is_space(character))
    {
        for space in reader.text()[..start].chars() {
            position = match space {
                '\n' => Position { line: position.line + 1, column: 1 },
                _ => Position { column: position.column + 1, ..position },
            };
        }
    }
    position
}
