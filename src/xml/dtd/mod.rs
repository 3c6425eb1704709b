//! Translates a DTD into the schema model. Each element becomes a group of its attributes and its
//! content model.
//!
//! ```text
//! <!ELEMENT list (item+)>               element list {
//! <!ATTLIST list id ID #IMPLIED>          attribute id { Name }?, item+
//!                                       }
//! ```
//!
//! The syntax is read in `read::subset`. A default value plays no part here: it only makes its
//! attribute optional.

use crate::base::limits::{Budget, Limit};
use crate::base::store::{Id, Names};
use crate::base::{Diagnostic, Source, excerpt, nearest};
use crate::xml::datatypes::{Datatype, DatatypeError, Identity, Values, Words, XSD};
use crate::xml::read::locate::{Address, Resolver};
use crate::xml::read::markup::{Expander, decode};
use crate::xml::read::subset::{
    self, AttributeDefinition, AttributeType, Content, Declarations, ExternalId, Particle, Presence,
};
use crate::xml::schema::{
    Dialect, Element, ElementId, Entities, NameClass, PatternId, Patterns, Places, Schema,
};
use std::path::Path;

/// Reads a DTD, and appends its warnings to `remarks`. A DTD does not say which element is the
/// root, so without a `root` any declared element may be.
pub fn read(
    path: &Path,
    bytes: &[u8],
    root: Option<&str>,
    resolver: &mut Resolver,
    remarks: &mut Vec<Diagnostic>,
    budget: &Budget,
) -> Result<Schema, Diagnostic> {
    let mut expander = Expander::new(None, budget);
    expander.credit(bytes.len());
    let mut load = |id: &ExternalId, declared_in: &Source| {
        let base = Address::File(declared_in.path.clone().unwrap_or_default());
        let (path, bytes) = resolver.load(id.public.as_deref(), &id.system, &base)?;
        decode(&path, &bytes, budget)
    };
    let mut declarations =
        subset::read_external(decode(path, bytes, budget)?, &mut load, &mut expander)?;
    remarks.append(&mut declarations.warnings);
    if declarations.contents.is_empty() {
        return Err(Diagnostic::error(format!("{} declares no element", path.display()))
            .help("if it is a module, import the DTD that refers to it"));
    }
    remarks.extend(declarations.doubts(budget)?);
    translate(&declarations, root, expander.declared, budget)
}

fn translate(
    declarations: &Declarations,
    root: Option<&str>,
    entities: Entities,
    budget: &Budget,
) -> Result<Schema, Diagnostic> {
    let mut translator = Translator::new(&declarations.elements)
        .map_err(|error| Diagnostic::error(error.message))?;
    let start = root.map_or(Ok(translator.any_element), |root| translator.root(root))?;
    let (mut elements, mut identities, mut places) = (Vec::new(), Vec::new(), Places::default());
    let expanded = |name: &str| (String::new(), name.to_owned());
    for (index, content) in declarations.contents.iter().enumerate() {
        let element = declarations.elements.get(index);
        let mut parts = Vec::new();
        for (name, definition) in
            declarations.attributes.get(element).into_iter().flat_map(|list| list.iter())
        {
            let attribute = translator.attribute(name, definition);
            places.declare(ElementId::new(index), attribute, definition.line.clone());
            parts.push(match definition.presence {
                Presence::Required => attribute,
                _ => translator.patterns.optional(attribute),
            });
            if let AttributeType::Identity(identity) = definition.kind {
                identities.push((Some(expanded(element)), expanded(name), identity));
            }
        }
        parts.push(translator.content(content));
        budget.spend(16 * parts.len())?;
        budget.allow_words(
            Limit::Nodes,
            4 * translator.patterns.words(),
            "the size of the schema",
        )?;
        let is_void = matches!(content, Content::Empty);
        elements.push(Element {
            name: name_class(element),
            content: translator.patterns.group(parts),
            is_void,
            line: declarations.lines.get(index).cloned(),
        });
    }
    Ok(Schema {
        dialect: Dialect::Dtd,
        patterns: translator.patterns,
        elements,
        start,
        identities,
        entities,
        erased: Vec::new(),
        places,
    })
}

struct Translator<'a> {
    patterns: Patterns,
    declared: &'a Names,
    any_element: PatternId,
    any_content: PatternId,
    name: Values,
    token: Values,
}

impl<'a> Translator<'a> {
    fn new(declared: &'a Names) -> Result<Translator<'a>, DatatypeError> {
        let mut patterns = Patterns::default();
        let elements: Vec<_> =
            ElementId::range(declared.len()).map(|id| patterns.element(id)).collect();
        let any_element = patterns.choice(elements);
        let any_content = mixed(&mut patterns, any_element);
        let data = |name| Datatype::new(XSD, name, &[]).map(Values::data);
        Ok(Translator {
            patterns,
            declared,
            any_element,
            any_content,
            name: data("Name")?,
            token: data("NMTOKEN")?,
        })
    }

    fn root(&mut self, root: &str) -> Result<PatternId, Diagnostic> {
        self.element(root).ok_or_else(|| {
            let names = (0..self.declared.len()).map(|index| self.declared.get(index));
            Diagnostic::error(format!("this DTD declares no element `{}`", excerpt(root)))
                .suggest(nearest(root, names), "name one that it declares, or leave the root out")
        })
    }

    fn element(&mut self, name: &str) -> Option<PatternId> {
        self.declared.find(name).map(|index| self.patterns.element(ElementId::new(index)))
    }

    fn content(&mut self, content: &Content) -> PatternId {
        match content {
            Content::Empty => Patterns::EMPTY,
            Content::Any => self.any_content,
            Content::Mixed(names) => {
                let names = self.particles(names);
                let element = self.patterns.choice(names);
                mixed(&mut self.patterns, element)
            }
            Content::Children(particle) => self.particle(particle),
        }
    }

    fn particles(&mut self, particles: &[Particle]) -> Vec<PatternId> {
        particles.iter().map(|particle| self.particle(particle)).collect()
    }

    fn particle(&mut self, particle: &Particle) -> PatternId {
        let mut apply = |operator: fn(&mut Patterns, PatternId) -> PatternId, operand| {
            let operand = self.particle(operand);
            operator(&mut self.patterns, operand)
        };
        match particle {
            Particle::Optional(operand) => apply(Patterns::optional, operand),
            Particle::ZeroOrMore(operand) => apply(Patterns::zero_or_more, operand),
            Particle::OneOrMore(operand) => apply(Patterns::one_or_more, operand),
            // No valid document holds an element that is not declared.
            Particle::Name(name) => self.element(name).unwrap_or(Patterns::NOT_ALLOWED),
            Particle::Sequence(parts) => {
                let parts = self.particles(parts);
                self.patterns.group(parts)
            }
            Particle::Choice(branches) => {
                let branches = self.particles(branches);
                self.patterns.choice(branches)
            }
        }
    }

    fn attribute(&mut self, name: &str, definition: &AttributeDefinition) -> PatternId {
        let typed = self.values(&definition.kind);
        let values = match &definition.presence {
            Presence::Fixed(value) if !typed.contains(value, &|_| None) => Values::none(),
            Presence::Fixed(value) if definition.kind == AttributeType::Cdata => {
                Values::exactly(value)
            }
            Presence::Fixed(value) => Values::tokenized(Values::token(value)),
            _ => typed,
        };
        self.patterns.attribute(name_class(name), values)
    }

    fn values(&self, kind: &AttributeType) -> Values {
        let list = |word: &Values| Values::list(Words::OneOrMore(Words::Word(word.clone()).into()));
        Values::tokenized(match kind {
            AttributeType::Cdata => return Values::any(),
            AttributeType::Identity(Identity::References | Identity::Entities) => list(&self.name),
            AttributeType::Identity(_) => self.name.clone(),
            AttributeType::Token => self.token.clone(),
            AttributeType::Tokens => list(&self.token),
            AttributeType::Enumeration(tokens) => {
                Values::union(tokens.iter().map(|token| Values::token(token)))
            }
        })
    }
}

/// Makes the pattern of mixed content: text and any number of `element`, in any order.
fn mixed(patterns: &mut Patterns, element: PatternId) -> PatternId {
    let child = patterns.choice([Patterns::TEXT, element]);
    // `Text` matches no text at all too, so "one or more" also allows empty content.
    patterns.one_or_more(child)
}

fn name_class(name: &str) -> NameClass {
    NameClass::Name { uri: String::new(), local: name.to_owned() }
}
