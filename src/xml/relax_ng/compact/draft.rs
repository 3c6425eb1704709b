//! The elements that a compact schema stands for, while they are being made.
//!
//! A [`Tree`] is built from the top down. But only the `|` after `a` shows that `a` is within a
//! choice, so the parser works from the bottom up, and the tree is written out afterwards.

use super::annotations::Annotations;
use super::scope::Namespace;
use crate::base::limits::Budget;
use crate::base::{Diagnostic, Source, Span};
use crate::xml::datatypes::XML_NAMESPACE;
use crate::xml::read::document::{Element, Tree};
use crate::xml::relax_ng::context::NAMESPACE;
use std::rc::Rc;
use std::sync::Arc;

/// It is boxed so that the frames of the parser, which recurses, stay small.
pub type Draft = Box<Parts>;

#[derive(Default)]
pub struct Parts {
    pub local: &'static str,
    pub span: Span,
    attributes: Vec<(&'static str, Rc<str>)>,
    pub text: String,
    pub children: Vec<Parts>,
    pub annotations: Annotations,
    /// Whether annotations follow it, which would be its siblings in XML.
    pub is_followed: bool,
}

pub fn draft(local: &'static str, span: Span) -> Draft {
    Box::new(Parts { local, span, ..Parts::default() })
}

impl Parts {
    pub fn with(mut self: Draft, name: &'static str, value: impl Into<Rc<str>>) -> Draft {
        self.attributes.push((name, value.into()));
        self
    }

    pub fn with_namespace(self: Draft, namespace: Namespace) -> Draft {
        match namespace {
            Some(uri) => self.with("ns", uri),
            None => self,
        }
    }

    pub fn with_text(mut self: Draft, text: String) -> Draft {
        self.text = text;
        self
    }

    #[expect(clippy::boxed_local, reason = "unboxing here keeps the callers' frames small")]
    pub fn with_child(mut self: Draft, child: Draft) -> Draft {
        self.children.push(*child);
        self
    }

    /// Makes the tree with this root, on which the prefixes of `bindings` are declared.
    pub fn into_tree(
        self,
        source: Arc<Source>,
        mut bindings: Vec<(String, String)>,
        budget: &Budget,
    ) -> Result<Tree, Diagnostic> {
        let mut tree = Tree::empty(source);
        // `None` stands for an end tag.
        let mut pending = vec![Some(self)];
        while let Some(next) = pending.pop() {
            let Some(parts) = next else {
                tree.close();
                continue;
            };
            let mut attributes = Vec::new();
            for (name, value) in &parts.attributes {
                attributes.push(["", name, value].map(str::to_owned));
            }
            if let Some(base) = parts.annotations.base() {
                attributes.push([XML_NAMESPACE, "base", base].map(str::to_owned));
            }
            let element = Element {
                uri: NAMESPACE.to_owned(),
                local: parts.local.to_owned(),
                attributes,
                bindings: std::mem::take(&mut bindings),
                text: parts.text,
                span: parts.span,
            };
            tree.open(element, budget)?;
            pending.push(None);
            pending.extend(parts.children.into_iter().rev().map(Some));
        }
        Ok(tree)
    }
}
