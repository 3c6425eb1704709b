//! Schemas that are made from another: with one root, or in other namespaces.

use super::model::{Dialect, Element, Schema};
use super::patterns::{ElementId, NameClass, Pattern, PatternId, Patterns};
use crate::base::Refusal;
use crate::base::store::Id;
use crate::xml::name::Name;

impl Schema {
    /// The elements that may be the root.
    pub fn roots(&self) -> Vec<ElementId> {
        let branches = match &self.patterns[self.start] {
            Pattern::Choice(branches) => branches,
            _ => std::slice::from_ref(&self.start),
        };
        let element = |&branch: &PatternId| match self.patterns[branch] {
            Pattern::Element(element) => Some(element),
            _ => None,
        };
        branches.iter().filter_map(element).collect()
    }

    /// The namespace and the local name of each root that has a name of its own.
    pub fn root_names(&self) -> Vec<(&str, &str)> {
        let classes =
            self.roots().into_iter().flat_map(|root| self.elements[root].name.alternatives());
        classes.filter_map(NameClass::as_name).collect()
    }

    /// The documents whose root has this name. Without a `uri` that is in any namespace, which
    /// cannot be said of a root that may have any name.
    pub fn with_root(&self, uri: Option<&str>, local: &str) -> Option<Schema> {
        let (mut schema, mut roots) = (self.clone(), Vec::new());
        for root in self.roots() {
            let (element, mut names) = (&self.elements[root], Vec::new());
            for class in element.name.alternatives() {
                let (namespace, name) = match class {
                    NameClass::Name { uri, local: written } if self.dialect == Dialect::Dtd => {
                        let is_it = Name::new(None, written).local == local;
                        (uri.as_str(), if is_it { written } else { local })
                    }
                    NameClass::Name { uri, .. } | NameClass::Namespace { uri, .. } => {
                        (&**uri, local)
                    }
                    NameClass::Any { .. } | NameClass::Choice(_) => (uri?, local),
                };
                if uri.is_none_or(|uri| uri == namespace) && class.contains(namespace, name) {
                    names.push(NameClass::Name { uri: namespace.into(), local: name.into() });
                }
            }
            for name in names {
                if name == element.name {
                    roots.push(schema.patterns.element(root));
                } else {
                    roots.push(schema.patterns.element(ElementId::new(schema.elements.len())));
                    schema.elements.push(Element { name, ..element.clone() });
                }
            }
        }
        schema.start = schema.patterns.choice(roots);
        Some(schema)
    }

    /// Whether it names an element in the namespace, or an attribute with a prefix.
    pub fn has_namespace(&self, wanted: &str) -> bool {
        let attributes = self.patterns.patterns.iter().filter_map(|pattern| match pattern {
            Pattern::Attribute(names, _) if !wanted.is_empty() => Some(names),
            _ => None,
        });
        let classes = self.elements.iter().map(|element| &element.name).chain(attributes);
        classes.flat_map(NameClass::alternatives).any(|class| match class {
            NameClass::Name { uri, .. } | NameClass::Namespace { uri, .. } => uri == wanted,
            NameClass::Any { .. } | NameClass::Choice(_) => false,
        })
    }

    pub fn renamed(&self, renaming: &Renaming) -> Result<Schema, Refusal> {
        if self.dialect == Dialect::Dtd {
            return Err(Refusal::Said(
                "a DTD knows no namespaces".into(),
                "to a DTD, `xmlns` is an attribute, which `without-attribute` erases",
            ));
        }
        let (mut schema, for_attributes) = (self.clone(), renaming.for_attributes());
        for element in &mut schema.elements {
            element.name = renaming.class(&element.name)?;
        }
        // No two patterns become one, so each keeps its number.
        schema.patterns = Patterns { children: self.patterns.children, ..Patterns::default() };
        for pattern in &self.patterns.patterns {
            schema.patterns.intern(match pattern {
                Pattern::Attribute(names, values) => {
                    Pattern::Attribute(for_attributes.class(names)?, values.clone())
                }
                other => other.clone(),
            });
        }
        for (element, attribute, _) in &mut schema.identities {
            attribute.0 = for_attributes.swapped(&attribute.0).into();
            if let Some(element) = element {
                element.0 = renaming.swapped(&element.0).into();
            }
        }
        for uri in schema.erased.iter_mut().filter_map(|erased| erased.uri.as_mut()) {
            *uri = for_attributes.swapped(uri).into();
        }
        Ok(schema)
    }
}

impl NameClass {
    pub fn as_name(&self) -> Option<(&str, &str)> {
        if let NameClass::Name { uri, local } = self { Some((uri, local)) } else { None }
    }
}

/// Old namespaces with their new ones. None occurs twice on one side.
///
/// A wildcard for "any namespace but mine" must mean the same after the move. So in a wildcard, the
/// new namespace takes the place of the old one *and the other way round*.
#[derive(Clone, Debug, Default)]
pub struct Renaming(pub Vec<(String, String)>);

impl Renaming {
    /// An attribute without a prefix has no namespace, whichever its element has.
    pub fn for_attributes(&self) -> Renaming {
        let has_namespaces = |(old, new): &&(String, String)| !old.is_empty() && !new.is_empty();
        Renaming(self.0.iter().filter(has_namespaces).cloned().collect())
    }

    /// The new namespace of a name. Fails if it would merge with names that are moved.
    pub fn moved<'a>(&'a self, uri: &'a str) -> Result<&'a str, Refusal> {
        let swapped = self.swapped(uri);
        if swapped == uri || self.0.iter().any(|(old, _)| old == uri) {
            return Ok(swapped);
        }
        Err(Refusal::Said(
            format!("there are names in the namespace \"{uri}\" already"),
            "two namespaces cannot be merged; give this one a rule of its own",
        ))
    }

    fn swapped<'a>(&'a self, mut uri: &'a str) -> &'a str {
        if let Some((_, new)) = self.0.iter().find(|(old, _)| old == uri) {
            return new;
        }
        // The end of a chain of moves goes to its start, which nothing else moves to.
        while let Some((old, _)) = self.0.iter().find(|(_, new)| new == uri) {
            uri = old;
        }
        uri
    }

    fn class(&self, names: &NameClass) -> Result<NameClass, Refusal> {
        for (uri, _) in names.alternatives().into_iter().filter_map(NameClass::as_name) {
            self.moved(uri)?;
        }
        Ok(self.swapped_class(names))
    }

    fn swapped_class(&self, names: &NameClass) -> NameClass {
        let inner = |except: &Option<Box<NameClass>>| {
            except.as_ref().map(|own| self.swapped_class(own).into())
        };
        match names {
            NameClass::Name { uri, local } => {
                NameClass::Name { uri: self.swapped(uri).into(), local: local.clone() }
            }
            NameClass::Namespace { uri, except } => {
                NameClass::Namespace { uri: self.swapped(uri).into(), except: inner(except) }
            }
            NameClass::Any { except } => NameClass::Any { except: inner(except) },
            NameClass::Choice(classes) => {
                NameClass::Choice(classes.iter().map(|own| self.swapped_class(own)).collect())
            }
        }
    }
}
