//! What one statement can see, both while it is resolved and while it runs.

use super::binding::Variable;
use super::scope::Scope;
use crate::base::limits::Budget;
use crate::base::{Diagnostic, Source, Span, excerpt, original};
use crate::files;
use crate::syntax::compound::state_name;
use crate::syntax::lexer::{REFERENCE, is_quoted, name_of, unquoted};
use crate::term::Alphabet;
use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub scope: &'a Scope,
    pub source: &'a Arc<Source>,
    pub budget: &'a Budget,
    /// Those of the loops that the statement stands in, from the outermost.
    pub variables: &'a [Variable],
    /// Takes warnings and notes.
    pub remark: &'a dyn Fn(Diagnostic),
}

impl<'a> Context<'a> {
    #[inline]
    pub fn name(&self, span: Span) -> Cow<'a, str> {
        name_of(span.of(&self.source.text))
    }

    /// The name of a state, which may be written as a set or a tuple.
    #[inline]
    pub fn state_name(&self, span: Span) -> Cow<'a, str> {
        state_name(span.of(&self.source.text))
    }

    #[inline]
    pub fn is_quoted(&self, span: Span) -> bool {
        is_quoted(span.of(&self.source.text))
    }

    /// The text as it was written, short enough for a message.
    pub fn written(&self, span: Span) -> Cow<'a, str> {
        let has_reference = span.of(&self.source.text).contains(REFERENCE);
        let (source, span) =
            if has_reference { original(self.source, span) } else { (self.source, span) };
        excerpt(span.of(&source.text))
    }

    /// A path is relative to the script that names it.
    pub fn path(&self, span: Span) -> PathBuf {
        files::as_stored(self.folder(), &unquoted(span.of(&self.source.text)))
    }

    pub fn folder(&self) -> &'a Path {
        self.source.path.as_deref().map_or(Path::new(""), files::folder_of)
    }

    /// The path of a file that is to be read. All reading starts here, so that an imported script
    /// can be kept from it.
    pub fn path_to_read(&self, span: Span) -> Result<PathBuf, Diagnostic> {
        if self.scope.is_confined {
            return Err(Diagnostic::error("an imported script cannot open other files")
                .at(span, "named here")
                .help("put all that it needs into the script, or run it with `load`"));
        }
        Ok(self.path(span))
    }

    /// The error for a value, which messages call `noun`, where a tree is expected.
    pub fn no_tree(&self, noun: &str, span: Span, advice: &str) -> Diagnostic {
        Diagnostic::error(format!("`{}` is {noun}, where a tree is expected", self.written(span)))
            .at(span, noun)
            .help(format!("the tree comes first; {advice}"))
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
