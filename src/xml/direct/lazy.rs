//! A schema as a value, which builds its automaton only when an operation needs it.
//!
//! Validation and comparison need none. A complement does, and so does any meeting with a pattern.
//! A DTD, or a schema of the size of an exercise, gets its automaton at once, so that it is shown
//! and explained as every other language is.

use super::causes::Report;
use super::grammar::Grammar;
use super::models::Models;
use super::search::{Search, exactly};
use super::validate::Validator;
use super::witness::{Witness, Witnesses};
use crate::base::Refusal;
use crate::base::limits::Budget;
use crate::base::store::Id;
use crate::term::name::quoted;
use crate::xml::classes::Facts;
use crate::xml::datatypes::{XML_NAMESPACE, is_name, is_ncname};
use crate::xml::documents::{Documents, identity_changes};
use crate::xml::name::split_expanded;
use crate::xml::schema::{
    Dialect, ElementId, Erased, NameClass, Pattern, PatternId, Renaming, Schema,
};
use crate::xml::tree::Document;
use rustc_hash::FxHashSet;
use std::sync::{Arc, OnceLock};

/// The most that a small schema has: elements, states of one content model, and datatypes with
/// facets. The states of an automaton multiply with the last two.
const SMALL_ELEMENTS: usize = 40;
const SMALL_STATES: u32 = 256;
const SMALL_FACETED_TYPES: usize = 1;

pub struct LazySchema {
    pub schema: Schema,
    /// Whether its automaton was built at once.
    pub is_small: bool,
    /// Whether it accepts no document, as far as that shows without a look at its datatypes.
    pub is_plainly_empty: bool,
    documents: OnceLock<Arc<Documents>>,
}

impl LazySchema {
    pub fn new(schema: Schema, budget: &Budget) -> Result<LazySchema, Refusal> {
        schema.patterns.require_shallow()?;
        let is_dtd = schema.dialect == Dialect::Dtd;
        let mut lazy = LazySchema {
            schema,
            is_small: is_dtd,
            is_plainly_empty: false,
            documents: OnceLock::new(),
        };
        if !is_dtd {
            let grammar = Grammar::new(&[&lazy.schema], false, budget)?;
            let is_light = |&content: &_| grammar.models.summary(content).states <= SMALL_STATES;
            lazy.is_plainly_empty = grammar.contents[0] == Models::NOTHING;
            lazy.is_small = lazy.schema.elements.len() <= SMALL_ELEMENTS
                && grammar.contents.iter().all(is_light)
                && faceted_types(&lazy.schema) <= SMALL_FACETED_TYPES;
        }
        if lazy.is_small {
            lazy.is_plainly_empty =
                lazy.documents(budget)?.trees.automaton.finals().next().is_none();
        }
        Ok(lazy)
    }

    pub fn is_dtd(&self) -> bool {
        self.schema.dialect == Dialect::Dtd
    }

    /// The file that it was imported from.
    pub fn file(&self) -> &str {
        &self.schema.places.file
    }

    /// Its automaton.
    pub fn documents(&self, budget: &Budget) -> Result<Arc<Documents>, Refusal> {
        if let Some(known) = self.documents.get() {
            return Ok(Arc::clone(known));
        }
        let mut documents = Documents::of_schema(self.schema.clone(), budget)?;
        for Erased { uri, local } in &self.schema.erased {
            let name = match uri.as_deref() {
                None => local.clone(),
                Some(XML_NAMESPACE) => format!("xml:{local}"),
                Some(uri) => format!("{{{uri}}}{local}"),
            };
            documents = documents.without_attribute(&name, budget)?.0;
        }
        Ok(Arc::clone(self.documents.get_or_init(|| Arc::new(documents))))
    }

    /// Its automaton, if that is how it is shown.
    pub fn small_documents(&self) -> Option<&Arc<Documents>> {
        self.documents.get().filter(|_| self.is_small)
    }

    /// The documents whose root has a name, which is written as in a pattern. It is `None` if no
    /// schema can say that.
    pub fn with_root(&self, name: &str, budget: &Budget) -> Result<Option<LazySchema>, Refusal> {
        let named = expanded(name).filter(|(uri, _)| uri.is_none() || !self.is_dtd());
        let schema = named.and_then(|(uri, local)| self.schema.with_root(uri, local));
        schema.map(|schema| LazySchema::new(schema, budget)).transpose()
    }

    /// Its documents with an attribute erased, and whether it declares that attribute. It is `None`
    /// if the name is more than one attribute's.
    pub fn without_attribute(
        &self,
        name: &str,
        budget: &Budget,
    ) -> Result<Option<(LazySchema, bool)>, Refusal> {
        let name = name.trim_start_matches('@');
        let (uri, local) = match (name.strip_prefix("xml:"), expanded(name)) {
            _ if self.is_dtd() && is_name(name) => (None, name),
            (Some(local), _) if is_ncname(local) => (Some(XML_NAMESPACE), local),
            (_, Some(named)) if !self.is_dtd() && name != "xmlns" => named,
            _ => return Ok(None),
        };
        let mut schema = self.schema.clone();
        let erased = Erased { uri: uri.map(String::from), local: local.into() };
        let is_new = !schema.erased.contains(&erased);
        schema.erased.extend(is_new.then_some(erased.clone()));
        let is_declared = is_new && declares(&self.schema, &erased);
        Ok(Some((LazySchema::new(schema, budget)?, is_declared)))
    }

    pub fn renamed(&self, renaming: &Renaming, budget: &Budget) -> Result<LazySchema, Refusal> {
        LazySchema::new(self.schema.renamed(renaming)?, budget)
    }

    /// What is wrong with a document, if something is.
    pub fn rejection(
        &self,
        document: &Document,

        budget: &Budget,
    ) -> Result<Option<String>, Refusal> {
        let complaints = Validator::new(&self.schema, budget)?.judge(document, false, 1)?;
        Ok(complaints.first().map(|complaint| complaint.reason()))
    }

    /// The required attributes that one of its documents lacks because they were erased.
    pub fn lacking(&self, document: &Document, budget: &Budget) -> Result<Vec<String>, Refusal> {
        if self.schema.erased.is_empty() {
            return Ok(Vec::new());
        }
        let whole = Schema { erased: Vec::new(), ..self.schema.clone() };
        let complaints = Validator::new(&whole, budget)?.judge(document, false, usize::MAX)?;
        let mut lacking: Vec<String> =
            complaints.into_iter().filter_map(|own| own.fault.lacks).collect();
        let mut seen = FxHashSet::default();
        lacking.retain(|own| seen.insert(own.clone()));
        Ok(lacking)
    }

    /// A document of this schema that `other` refuses. Without another, any document will do.
    pub fn outside(
        &self,
        other: Option<&LazySchema>,
        budget: &Budget,
    ) -> Result<Option<Witness>, Refusal> {
        other.map_or(Ok(()), |other| self.require_same_dialect(other))?;
        let right = other.map(|other| &other.schema);
        let schemas = Vec::from_iter([&self.schema].into_iter().chain(right));
        let mut search = Search::new(Grammar::new(&schemas, true, budget)?);
        let starts = search.grammar.starts.clone();
        if search.grammar.contents[starts[0]] == Models::NOTHING {
            return Ok(None);
        }
        let Some(word) = search.refused_contents(&[(starts[0], &starts[1..])], &mut exactly)?[0]
        else {
            return Ok(None);
        };
        Witnesses::new(&self.schema, right, budget)?.make(&mut search, word).map(Some)
    }

    /// Every reason for which `other` refuses a document of this schema.
    pub fn causes(&self, other: &LazySchema, budget: &Budget) -> Result<Report, Refusal> {
        self.require_same_dialect(other)?;
        Report::new([&self.schema, &other.schema], budget)
    }

    /// A sentence for each attribute that both have, and whose ID type differs between them.
    pub fn identity_changes(&self, other: &LazySchema) -> Result<Vec<String>, Refusal> {
        let facts = [self, other].map(|own| [Arc::new(Facts::of(&own.schema))]);
        identity_changes([&facts[0], &facts[1]], &|element, attribute| {
            Ok([self, other].iter().all(|own| allows(&own.schema, element, attribute)))
        })
    }

    fn require_same_dialect(&self, other: &LazySchema) -> Result<(), Refusal> {
        if self.is_dtd() == other.is_dtd() {
            return Ok(());
        }
        Err(Refusal::Said(
            "a DTD cannot be combined with a RELAX NG schema".into(),
            "a DTD knows no namespaces; convert it with `trang`, and compare that",
        ))
    }

    /// The block that moves it to the namespace of `other`, if their roots differ only in that.
    pub fn move_to(&self, other: &LazySchema) -> Option<String> {
        let (own, others) = (self.schema.root_names(), other.schema.root_names());
        let is_root = |&(uri, local): &(&str, &str)| {
            other
                .schema
                .roots()
                .into_iter()
                .any(|root| other.schema.elements[root].name.contains(uri, local))
        };
        let (old, new) =
            own.iter().filter(|_| !own.iter().any(is_root)).find_map(|(old, local)| {
                others.iter().find(|other| other.1 == *local).map(|(new, _)| (old, new))
            })?;
        Some(format!("namespaces {{ {} -> {} }}", namespace_word(old), namespace_word(new)))
    }
}

/// A namespace as a `namespaces` block has it.
pub fn namespace_word(uri: &str) -> String {
    if uri.is_empty() { "none".into() } else { quoted(uri) }
}

/// The parts of a name as a pattern has it, unless it is a wildcard or has a prefix.
fn expanded(name: &str) -> Option<(Option<&str>, &str)> {
    let (uri, local) = split_expanded(name);
    (is_ncname(local) && uri != Some("*")).then_some((uri, local))
}

/// Whether an element of this local name has a declaration for an attribute of that one.
fn allows(schema: &Schema, element: &str, attribute: &str) -> bool {
    let is_called = |names: &NameClass, wanted: &str| {
        let mut names = names.alternatives().into_iter().filter_map(NameClass::as_name);
        names.any(|(uri, local)| match uri {
            XML_NAMESPACE => wanted.strip_prefix("xml:") == Some(local),
            _ => wanted == local,
        })
    };
    ElementId::range(schema.elements.len()).any(|id| {
        is_called(&schema.elements[id].name, element)
            && schema.attribute_line(id, &|names| is_called(names, attribute)).is_some()
    })
}

/// Whether some attribute of a schema may have the name.
fn declares(schema: &Schema, Erased { uri, local }: &Erased) -> bool {
    let may_be = |class: &NameClass| match (uri, class) {
        (Some(uri), _) => class.contains(uri, local),
        (None, NameClass::Name { uri, .. } | NameClass::Namespace { uri, .. }) => {
            uri != XML_NAMESPACE && class.contains(uri, local)
        }
        (None, NameClass::Any { .. } | NameClass::Choice(_)) => true,
    };
    PatternId::range(schema.patterns.len()).any(|id| match &schema.patterns[id] {
        Pattern::Attribute(names, _) => names.alternatives().into_iter().any(may_be),
        _ => false,
    })
}

fn faceted_types(schema: &Schema) -> usize {
    let mut sets = FxHashSet::default();
    for id in PatternId::range(schema.patterns.len()) {
        if let Pattern::Data(values) | Pattern::Attribute(_, values) = &schema.patterns[id] {
            sets.insert(values.to_string());
        }
    }
    // Facets and lists are written in braces.
    sets.iter().map(|values| values.matches('{').count()).sum()
}
