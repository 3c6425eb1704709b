//! Anything that a name can be bound to.

use super::kinds::{Kind, Language};
use super::mapping::Mapping;
use super::tree::Tree;
use crate::automaton::Automaton;
use crate::base::Refusal;
use crate::base::limits::{Budget, Limit};
use crate::construction::{Built, Construction, compose, construct};
use crate::rewriting::{Equations, System};
use crate::term::Ranking;
use crate::term::{Alphabet, Expression};
use crate::xml::{LazySchema, Renaming};
use std::sync::{Arc, LazyLock, OnceLock};

/// Documents are over no fixed alphabet.
static NO_SYMBOLS: LazyLock<Arc<Alphabet>> =
    LazyLock::new(|| Alphabet::new(Ranking::Unranked).into());

#[derive(Clone)]
pub enum Value {
    /// A ranked expression or tree, with its equation automaton once that has been asked for.
    Expression(Arc<Expression>, Arc<OnceLock<Arc<Built>>>),
    /// A tree that is not ranked.
    Tree(Tree),
    Language(Language),
    /// A schema, with its automaton once that has been asked for.
    Schema(Arc<LazySchema>),
    Mapping(Mapping),
    Renaming(Arc<Renaming>),
    System(Arc<System>),
    Equations(Arc<Equations>),
}

impl Value {
    pub fn expression(expression: Expression) -> Value {
        Value::Expression(Arc::new(expression), Arc::default())
    }

    pub fn automaton(automaton: Automaton) -> Value {
        Value::Language(Language::ranked(automaton))
    }

    pub fn of_tree(tree: Tree) -> Value {
        match tree {
            Tree::Ranked(term) => Value::Expression(term, Arc::default()),
            Tree::Unranked(_) | Tree::Document(_) => Value::Tree(tree),
        }
    }

    /// The kind of its trees, unless it is made of rules.
    pub fn kind(&self) -> Option<Kind> {
        match self {
            Value::Expression(..) => Some(Kind::Ranked),
            Value::Tree(tree) => Some(tree.kind()),
            Value::Language(language) => Some(language.kind()),
            Value::Schema(_) => Some(Kind::Documents),
            Value::Mapping(_) | Value::Renaming(_) | Value::System(_) | Value::Equations(_) => None,
        }
    }

    /// Whether its trees are written with `[`.
    pub fn is_unranked(&self) -> bool {
        match self.kind() {
            Some(Kind::Unranked | Kind::Documents) => true,
            Some(Kind::Ranked) | None => false,
        }
    }

    pub fn alphabet(&self) -> &Arc<Alphabet> {
        match self {
            Value::Expression(expression, _) => &expression.signature().alphabet,
            Value::Tree(tree) => &tree.term().signature().alphabet,
            Value::Language(language) => language.engine().alphabet(),
            Value::Schema(_) | Value::Renaming(_) => &NO_SYMBOLS,
            Value::Mapping(mapping) => mapping.alphabets().1,
            Value::System(system) => system.alphabet(),
            Value::Equations(equations) => equations.alphabet(),
        }
    }

    /// The one tree that it is, if it is written as one.
    pub fn tree(&self) -> Option<Tree> {
        match self {
            Value::Expression(term, _) => term.is_tree().then(|| Tree::Ranked(Arc::clone(term))),
            Value::Tree(tree) => Some(tree.clone()),
            Value::Language(_)
            | Value::Schema(_)
            | Value::Mapping(_)
            | Value::Renaming(_)
            | Value::System(_)
            | Value::Equations(_) => None,
        }
    }

    /// Its language, unless it is made of rules. An expression means its equation automaton, and a
    /// placeholder that is still open is a constant of that.
    pub fn language(&self, budget: &Budget) -> Result<Option<Language>, Refusal> {
        Ok(Some(match self {
            Value::Expression(_, cache) if let Some(built) = cache.get() => {
                budget.allow(
                    Limit::Rules,
                    built.automaton.rules().len() as u64,
                    "the automaton",
                )?;
                Language::Ranked(Arc::clone(built))
            }
            Value::Expression(expression, cache) => {
                let built = match expression.open_placeholder() {
                    Some(_) => compose(expression, &[], budget)?.into(),
                    None => construct(Construction::Equation, expression, budget)?,
                };
                Language::Ranked(Arc::clone(cache.get_or_init(|| Arc::new(built))))
            }
            Value::Tree(tree) => Language::of_tree(tree, budget)?,
            Value::Language(language) => language.clone(),
            Value::Schema(schema) => Language::of_documents(schema.documents(budget)?),
            Value::Mapping(_) | Value::Renaming(_) | Value::System(_) | Value::Equations(_) => {
                return Ok(None);
            }
        }))
    }

    /// The schema that it is, unless that is small enough to be treated as its automaton.
    pub fn large_schema(&self) -> Option<&Arc<LazySchema>> {
        self.schema().filter(|schema| !schema.is_small)
    }

    pub fn schema(&self) -> Option<&Arc<LazySchema>> {
        if let Value::Schema(schema) = self { Some(schema) } else { None }
    }

    /// The labels that an unranked value names. Of documents, those are the names of the elements.
    pub fn labels(&self) -> Vec<String> {
        match self {
            Value::Tree(tree) => {
                let alphabet = &tree.term().signature().alphabet;
                alphabet.symbols().map(|symbol| alphabet.name(symbol).into()).collect()
            }
            Value::Language(Language::Unranked(language, _)) => {
                language.classes.named().map(String::from).collect()
            }
            Value::Language(Language::Documents(language, _)) => {
                language.classes().element_names().collect()
            }
            Value::Schema(lazy) => {
                let classes = lazy.schema.elements.iter().flat_map(|own| own.name.alternatives());
                classes.filter_map(|class| Some(class.as_name()?.1.into())).collect()
            }
            Value::Language(Language::Ranked(_))
            | Value::Renaming(_)
            | Value::Expression(..)
            | Value::Mapping(_)
            | Value::System(_)
            | Value::Equations(_) => Vec::new(),
        }
    }

    /// Where it lies in memory. Copies of one value have the same address.
    pub fn address(&self) -> *const () {
        match self {
            Value::Expression(expression, _) => Arc::as_ptr(expression).cast(),
            Value::Tree(tree) => Arc::as_ptr(tree.term()).cast(),
            Value::Language(language) => std::ptr::from_ref(language.engine()).cast(),
            Value::Mapping(Mapping::Homomorphism(own)) => Arc::as_ptr(own).cast(),
            Value::Mapping(Mapping::Transducer(own)) => Arc::as_ptr(own).cast(),
            Value::Schema(schema) => Arc::as_ptr(schema).cast(),
            Value::Renaming(renaming) => Arc::as_ptr(renaming).cast(),
            Value::System(system) => Arc::as_ptr(system).cast(),
            Value::Equations(equations) => Arc::as_ptr(equations).cast(),
        }
    }

    /// What messages call it.
    pub fn noun(&self) -> &'static str {
        match self {
            Value::Expression(expression, _) if expression.is_tree() => "a tree",
            Value::Expression(..) => "an expression",
            Value::Tree(_) => "an unranked tree",
            Value::Language(Language::Ranked(_)) => "an automaton",
            Value::Language(Language::Unranked(..) | Language::Documents(..))
            | Value::Schema(_) => "an unranked language",
            Value::Renaming(_) => "a renaming of namespaces",
            Value::Mapping(mapping) => mapping.noun(),
            Value::System(_) => "a rewriting system",
            Value::Equations(_) => "a set of equations",
        }
    }

    pub fn open_placeholder(&self) -> Option<&str> {
        match self {
            Value::Expression(expression, _) => expression.open_placeholder(),
            Value::Language(Language::Ranked(built)) => built.automaton.open_placeholder(),
            Value::Language(Language::Unranked(..) | Language::Documents(..))
            | Value::Tree(_)
            | Value::Schema(_)
            | Value::Renaming(_)
            | Value::Mapping(_)
            | Value::System(_)
            | Value::Equations(_) => None,
        }
    }
}
