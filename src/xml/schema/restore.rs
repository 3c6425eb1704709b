//! Reads the rules of a `schema { … }` block, as `records` writes them.

use super::model::{Dialect, Element, Entity, Erased, ExpandedName, Schema};
use super::patterns::{ElementId, NameClass, Pattern, PatternId, Patterns};
use super::places::Line;
use super::records::Record;
use crate::base::store::Id;
use crate::base::{Refusal, excerpt};
use crate::xml::datatypes::{Identity, Values};
use crate::xml::name::split_expanded;
use rustc_hash::FxHashMap;

/// The number of a rule that cannot be read, and why.
pub struct BadRecord(pub usize, pub String);

struct Reader<'r> {
    schema: Schema,
    named: FxHashMap<&'r str, PatternId>,
}

impl Schema {
    pub fn from_records(rules: &[(Record, Record)]) -> Result<Schema, BadRecord> {
        let (patterns, elements, identities, entities, erased, places) = Default::default();
        let (dialect, start) = (Dialect::RelaxNg, Patterns::NOT_ALLOWED);
        let schema =
            Schema { dialect, patterns, elements, start, identities, entities, erased, places };
        let mut reader = Reader { schema, named: FxHashMap::default() };
        // An element may be used before its rule.
        let mut count = 0;
        for (number, (name, record)) in rules.iter().enumerate() {
            if matches!(record, Record::Call(head, _) if head == "element" || head == "void") {
                let element = reader.schema.patterns.element(ElementId::new(count));
                reader.define(name, element).map_err(|why| BadRecord(number, why))?;
                count += 1;
            }
        }
        for (number, (name, record)) in rules.iter().enumerate() {
            reader.rule(name, record).map_err(|why| BadRecord(number, why))?;
        }
        match reader.schema.patterns.require_shallow() {
            Err(Refusal::Said(why, _)) => Err(BadRecord(0, why)),
            _ => require_well_formed(&reader.schema).map_err(|why| BadRecord(0, why.into())),
        }?;
        Ok(reader.schema)
    }
}

impl<'r> Reader<'r> {
    fn define(&mut self, name: &'r Record, pattern: PatternId) -> Result<(), String> {
        match self.named.insert(text(name)?, pattern) {
            Some(_) => Err(format!("`{}` has two rules", excerpt(text(name)?))),
            None => Ok(()),
        }
    }

    fn rule(&mut self, name: &'r Record, record: &Record) -> Result<(), String> {
        let (head, parts) = call(record);
        match (head, parts) {
            ("dialect", [dialect, file]) => {
                self.schema.places.file = text(file)?.into();
                self.schema.dialect = match text(dialect)? {
                    "dtd" => Dialect::Dtd,
                    "relaxng" => Dialect::RelaxNg,
                    _ => return Err(unexpected("`dtd` or `relaxng`", dialect)),
                };
            }
            ("root", [start, at @ ..]) => {
                (self.schema.start, self.schema.places.start) = (self.pattern(start)?, line(at)?)
            }
            ("element" | "void", [name, content, at @ ..]) => {
                let (name, content) = (names(name)?, self.pattern(content)?);
                let (is_void, line) = (head == "void", line(at)?);
                self.schema.elements.push(Element { name, content, is_void, line });
            }
            ("erased", [local, uri @ ..]) if uri.len() < 2 => {
                let uri = uri.first().map(text).transpose()?.map(String::from);
                self.schema.erased.push(Erased { uri, local: text(local)?.into() });
            }
            ("identity", [kind, attribute, element @ ..]) if element.len() < 2 => {
                let kind = Identity::named(text(kind)?).ok_or_else(|| unexpected("`ID`", kind))?;
                let element = element.first().map(expanded).transpose()?;
                self.schema.identities.push((element, expanded(attribute)?, kind));
            }
            ("entity", [name, value]) => {
                self.entity(name, Entity::Internal(text(value)?.into()))?
            }
            ("entity", [name]) => self.entity(name, Entity::External)?,
            ("unparsed", [name]) => self.entity(name, Entity::Unparsed)?,
            ("declares", [holder, attribute, at @ ..]) => {
                let (pattern, attribute) = (self.pattern(holder)?, self.pattern(attribute)?);
                let Pattern::Element(element) = self.schema.patterns[pattern] else {
                    return Err(unexpected("an element", holder));
                };
                self.schema
                    .places
                    .others
                    .extend(line(at)?.map(|line| ((element, attribute), line)));
            }
            _ => {
                let pattern = self.pattern(record)?;
                self.define(name, pattern)?;
            }
        }
        Ok(())
    }

    fn entity(&mut self, name: &Record, entity: Entity) -> Result<(), String> {
        self.schema.entities.insert(text(name)?.into(), entity);
        Ok(())
    }

    fn pattern(&mut self, record: &Record) -> Result<PatternId, String> {
        let (head, parts) = call(record);
        let mut operands = Vec::new();
        if ["optional", "choice", "group", "interleave", "more"].contains(&head) {
            operands = parts.iter().map(|part| self.pattern(part)).collect::<Result<_, _>>()?;
        }
        let patterns = &mut self.schema.patterns;
        Ok(match (head, parts) {
            ("", _) => {
                let known = self.named.get(text(record)?);
                *known.ok_or_else(|| {
                    unexpected("an element, or the name of an earlier rule", record)
                })?
            }
            ("empty", []) => Patterns::EMPTY,
            ("text", []) => Patterns::TEXT,
            ("data", [values]) => patterns.data(Values::parse(text(values)?)?),
            ("attribute", [name, values, at @ ..]) => {
                let attribute = patterns.attribute(names(name)?, Values::parse(text(values)?)?);
                self.schema.places.attributes.extend(line(at)?.map(|line| (attribute, line)));
                attribute
            }
            ("optional", _) => patterns.choice(operands.into_iter().chain([Patterns::EMPTY])),
            ("choice", _) => patterns.choice(operands),
            ("group", _) => patterns.group(operands),
            ("interleave", _) => patterns.interleave(operands),
            ("more", [_]) => patterns.one_or_more(operands[0]),
            _ => return Err(unexpected("a pattern", record)),
        })
    }
}

/// Checks the restrictions of RELAX NG on which the meaning of a pattern rests. Every imported
/// schema obeys them, but a block may have been edited.
fn require_well_formed(schema: &Schema) -> Result<(), &'static str> {
    #[derive(Clone, Copy, Default)]
    struct Holds {
        data: bool,
        children: bool,
        attribute: bool,
        grouped_attribute: bool,
    }
    let mut all: Vec<Holds> = Vec::new();
    for pattern in &schema.patterns.patterns {
        let count =
            |has: fn(&Holds) -> bool| pattern.parts().iter().filter(|&&own| has(&all[own])).count();
        let is_product = matches!(pattern, Pattern::Group(_) | Pattern::Interleave(_));
        let is_repeated = matches!(pattern, Pattern::OneOrMore(_));
        let data = count(|own| own.data) > 0;
        if data && (is_repeated || (is_product && count(|own| own.data || own.children) > 1)) {
            return Err("`data` must be the whole content of its element");
        } else if is_repeated && count(|own| own.grouped_attribute) > 0 {
            return Err("an attribute in a group cannot be repeated");
        }
        let attribute = count(|own| own.attribute) > 0;
        all.push(Holds {
            data: data || matches!(pattern, Pattern::Data(_)),
            children: count(|own| own.children) > 0
                || matches!(pattern, Pattern::Text | Pattern::Element(_)),
            attribute: attribute || matches!(pattern, Pattern::Attribute(..)),
            grouped_attribute: count(|own| own.grouped_attribute) > 0 || (is_product && attribute),
        });
    }
    let branches = match &schema.patterns[schema.start] {
        Pattern::NotAllowed => 0,
        Pattern::Choice(branches) => branches.len(),
        _ => 1,
    };
    if schema.roots().len() == branches { Ok(()) } else { Err("the root is a choice of elements") }
}

fn unexpected(wanted: &str, found: &Record) -> String {
    format!("expected {wanted}, and found `{}`", excerpt(&found.to_string()))
}

/// The head of a record, which is empty for a leaf, and its parts.
fn call(record: &Record) -> (&str, &[Record]) {
    if let Record::Call(head, parts) = record { (head, parts) } else { ("", &[]) }
}

fn text(record: &Record) -> Result<&str, String> {
    match record {
        Record::Word(text) | Record::Text(text) => Ok(text),
        Record::Call(..) => Err(unexpected("a name or a text", record)),
    }
}

fn expanded(record: &Record) -> Result<ExpandedName, String> {
    let (uri, local) = split_expanded(text(record)?);
    Ok((uri.unwrap_or("").into(), local.into()))
}

fn names(record: &Record) -> Result<NameClass, String> {
    let boxed =
        |except: &[Record]| except.first().map(names).transpose().map(|own| own.map(Box::new));
    Ok(match call(record) {
        ("", _) => expanded(record).map(|(uri, local)| NameClass::Name { uri, local })?,
        ("namespace", [uri, except @ ..]) if except.len() < 2 => {
            NameClass::Namespace { uri: text(uri)?.into(), except: boxed(except)? }
        }
        ("any", except) if except.len() < 2 => NameClass::Any { except: boxed(except)? },
        ("choice", classes) => {
            NameClass::Choice(classes.iter().map(names).collect::<Result<_, _>>()?)
        }
        _ => return Err(unexpected("a name", record)),
    })
}

fn line(records: &[Record]) -> Result<Option<Line>, String> {
    let Some(record) = records.last() else { return Ok(None) };
    match call(record) {
        ("at", [file, number])
            if records.len() == 1
                && let Ok(number) = text(number)?.parse() =>
        {
            Ok(Some(Line { file: text(file)?.into(), number }))
        }
        _ => Err(unexpected("`at(\"file\", LINE)`", record)),
    }
}
