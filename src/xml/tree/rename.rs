//! Moves the names of a document to other namespaces.

use super::document::{Document, DocumentBuilder, Item, no_document};
use crate::base::Refusal;
use crate::base::limits::Budget;
use crate::xml::name::Name;
use crate::xml::schema::Renaming;

impl Document {
    pub fn renamed(&self, renaming: &Renaming, budget: &Budget) -> Result<Document, Refusal> {
        // A typed name may leave its namespace to a declaration. One that was read has its own.
        let xml = self.to_xml().map_err(no_document)?;
        let document =
            Document::read(xml.as_bytes(), "the document", None, budget).map_err(|error| {
                error.stop.map_or_else(|| no_document(error.message.clone()), Refusal::from)
            })?;
        // The writer declares what the new names need. Other prefixes may be used in values.
        let is_kept = |item: &Item| match item {
            Item::Attribute(name, uri) if let Some(prefix) = name.declared_prefix() => {
                !prefix.is_empty() && renaming.moved(uri).is_ok_and(|new| new == *uri)
            }
            _ => true,
        };
        let (mut builder, for_attributes) = (DocumentBuilder::default(), renaming.for_attributes());
        for (node, item) in document.items().filter(|(_, item)| is_kept(item)) {
            let moved = match item {
                Item::Element(name) => {
                    Item::Element(match renaming.moved(name.uri.unwrap_or(""))? {
                        "" if name.uri.is_some() || name.prefix().is_empty() => {
                            Name::new(Some(""), name.local)
                        }
                        "" => name,
                        uri => Name { uri: Some(uri), ..name },
                    })
                }
                Item::Attribute(name, value) => {
                    let uri = name.uri.map(|uri| for_attributes.moved(uri)).transpose()?;
                    Item::Attribute(Name { uri, ..name }, value)
                }
                other => other,
            };
            builder
                .push(moved, document.children(node).filter(|(_, child)| is_kept(child)).count());
        }
        Ok(builder.finish())
    }
}
