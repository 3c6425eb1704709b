//! What the evaluation of one statement can see.

use crate::base::limits::Budget;
use crate::base::{Diagnostic, Source, Span, excerpt};
use crate::files;
use crate::session::{Exactness, Scope, Value};
use crate::syntax::ast::{Kind, Operand, Phrase, Terms};
use crate::syntax::lexer::{is_quoted, name_of, unquoted};
use crate::syntax::vocabulary::{Operation, Word};
use crate::term::Alphabet;
use crate::xml::classes::Facts;
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::cell::{OnceCell, RefCell};
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub struct Context<'a> {
    pub scope: &'a Scope,
    pub source: &'a Arc<Source>,
    pub terms: &'a Terms,
    pub budget: &'a Budget,
    /// Takes warnings and notes.
    pub remark: &'a dyn Fn(Diagnostic),
    /// The operand that is a tree.
    pub tree_root: Option<u32>,
    /// The alphabet of the whole statement, if something has needed it.
    pub range: OnceCell<Arc<Alphabet>>,
    /// Whether its labels are open, once that is known.
    pub is_open: OnceCell<bool>,
    /// Those of the DTD that the statement's document is checked against, whose entities it may use.
    pub(super) dtd: OnceCell<Arc<Facts>>,
    /// The values that finding the range may need first, by their phrases.
    pub(super) evaluated: RefCell<FxHashMap<u32, Value>>,
    /// Of the results of `reachable` that the statement has met.
    pub(super) exactness: RefCell<Option<Exactness>>,
    /// The names that it uses whose range was fixed without an alphabet.
    pub(super) ranged: RefCell<Vec<(Span, Arc<Alphabet>)>>,
}

impl<'a> Context<'a> {
    pub fn new(
        scope: &'a Scope,
        source: &'a Arc<Source>,
        terms: &'a Terms,
        budget: &'a Budget,
        remark: &'a dyn Fn(Diagnostic),
    ) -> Context<'a> {
        Context {
            scope,
            source,
            terms,
            budget,
            remark,
            tree_root: None,
            range: OnceCell::new(),
            is_open: OnceCell::new(),
            dtd: OnceCell::new(),
            evaluated: RefCell::default(),
            exactness: RefCell::default(),
            ranged: RefCell::default(),
        }
    }

    #[inline]
    pub(super) fn phrase(&self, index: u32) -> Phrase {
        self.terms.nodes[index as usize]
    }

    #[inline]
    pub fn name(&self, span: Span) -> Cow<'a, str> {
        name_of(span.of(&self.source.text))
    }

    #[inline]
    pub fn is_quoted(&self, span: Span) -> bool {
        is_quoted(span.of(&self.source.text))
    }

    #[inline]
    pub fn bound(&self, node: Phrase) -> Option<&Value> {
        let is_bare = node.kind == Kind::Name
            && !self.scope.bindings.is_empty()
            && !self.is_quoted(node.span);
        if is_bare { self.scope.lookup(&self.name(node.span)) } else { None }
    }

    pub fn bound_at(&self, span: Span) -> Option<&Value> {
        self.bound(Phrase { kind: Kind::Name, span, arity: 0, size: 1 })
    }

    /// Where the name is, if an operand is a bound name alone.
    pub fn binding_name(&self, operand: Operand) -> Option<Span> {
        let node = self.terms.nodes[operand.root as usize];
        self.bound(node).map(|_| node.span)
    }

    /// The operation that a node names, whatever the alphabet says.
    #[inline]
    pub(super) fn operation(&self, node: Phrase) -> Option<Operation> {
        let is_candidate = node.kind == Kind::Call
            && node.span.end - node.span.start > 3
            && !self.is_quoted(node.span);
        if is_candidate { Operation::parse(&self.name(node.span)) } else { None }
    }

    /// The text as it was written, short enough for a message.
    pub fn written(&self, span: Span) -> Cow<'a, str> {
        excerpt(span.of(&self.source.text))
    }

    /// A path is relative to the script that names it.
    pub fn path(&self, span: Span) -> PathBuf {
        let folder = self.source.path.as_deref().map_or(Path::new(""), files::folder_of);
        files::as_stored(folder, &unquoted(span.of(&self.source.text)))
    }

    /// Warns if an alphabet has one name at two ranks, unless one of its `parts` already had.
    pub fn warn_of_homonyms(&self, alphabet: &Alphabet, parts: &[&Alphabet], span: Span) {
        let is_old = |name: &str| parts.iter().any(|part| part.named(name).nth(1).is_some());
        let mut pairs =
            alphabet.symbols().filter_map(|symbol| Some((alphabet.homonym(symbol)?, symbol)));
        if let Some((first, second)) = pairs.find(|&(first, _)| !is_old(alphabet.name(first))) {
            let (name, first, second) =
                (excerpt(alphabet.name(first)), alphabet.rank(first), alphabet.rank(second));
            let warning =
                Diagnostic::warning(format!("`{name}` has two ranks here, {first} and {second}"));
            (self.remark)(
                warning.at(span, "in this alphabet").help("they count as different symbols"),
            );
        }
    }
}
