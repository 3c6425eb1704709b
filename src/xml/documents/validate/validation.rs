//! A document, with the class that a language gives each of its nodes.

use super::arrange::Arranged;
use super::identities::identity_fault;
use super::run::Run;
use crate::base::Refusal;
use crate::base::limits::{Budget, Stop};
use crate::base::store::Id;
use crate::term::Node;
use crate::unranked::{Encoded, Validator};
use crate::xml::documents::language::Documents;
use crate::xml::tree::Document;
use std::sync::{Arc, OnceLock};

pub struct Validation {
    pub language: Arc<Documents>,
    document: Arc<Document>,
    arranged: Arranged,
    normal_form: OnceLock<Arc<Document>>,
    checks_identities: bool,
}

impl Validation {
    pub fn new(
        document: Arc<Document>,
        language: Arc<Documents>,
        budget: &Budget,
    ) -> Result<Validation, Refusal> {
        let is_dtd = language.dtd().is_some_and(|facts| facts.is_dtd);
        let document = if is_dtd { document.under_dtd() } else { document };
        let arranged = language.classes().arrange(&document, budget)?;
        let normal_form = OnceLock::new();
        Ok(Validation { language, document, arranged, normal_form, checks_identities: true })
    }

    /// Leaves IDs and references unchecked, as a comparison does.
    pub fn of_tree_alone(self) -> Validation {
        Validation { checks_identities: false, ..self }
    }

    /// The document as the language sees it. The nodes that other methods name are those of this.
    pub fn normal_form(&self) -> &Arc<Document> {
        let classes = self.language.classes();
        self.normal_form
            .get_or_init(|| Arc::new(self.arranged.to_document(&self.document, classes)))
    }

    pub fn encoded(&self) -> Encoded {
        self.arranged.encoded(self.language.classes())
    }

    fn is_accepted(&self, budget: &Budget) -> Result<bool, Stop> {
        self.encoded().is_accepted_by(&self.language.trees.automaton, budget)
    }

    fn identity_fault(&self, document: &Document) -> Option<(Node, String)> {
        let facts = self.language.checked.as_ref().filter(|_| self.checks_identities)?;
        identity_fault(facts, document, self.document.entities())
    }

    pub fn holds(&self, budget: &Budget) -> Result<bool, Stop> {
        Ok(self.is_accepted(budget)? && self.identity_fault(&self.document).is_none())
    }

    /// The path from the root to the element in which the document first goes wrong, and a sentence
    /// that says how.
    pub fn rejection(&self, budget: &Budget) -> Result<Option<(Vec<Node>, String)>, Stop> {
        let fault = if self.is_accepted(budget)? {
            self.identity_fault(&self.document)
                .and_then(|_| self.identity_fault(self.normal_form()))
        } else {
            let automaton = self.language.trees.automaton.trim(budget)?;
            let mut run = Run::new(Validator::new(&automaton, budget)?, self.language.classes());
            run.first_fault(self.normal_form(), &self.arranged, false)?
        };
        let Some((node, sentence)) = fault else { return Ok(None) };
        let tree = self.normal_form().tree();
        let is_above = |other: &Node| other.index() + tree.subtree_size(*other) > node.index();
        Ok(Some((tree.nodes().take(node.index() + 1).filter(is_above).collect(), sentence)))
    }
}
