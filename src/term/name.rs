//! What a name is: which need no quotes, when two are the same, and how one is written.

use super::{Alphabet, Ranking, Signature, Symbol};

use std::borrow::Cow;
use unicode_normalization::char::is_combining_mark;
use unicode_normalization::{UnicodeNormalization, is_nfc};

pub fn starts_name(c: char) -> bool {
    (c.is_alphanumeric() && (c.is_ascii() || !is_combining_mark(c))) || matches!(c, '⊥' | '⊤')
}

pub fn starts_placeholder(c: char) -> bool {
    matches!(c, '@' | '□')
}

/// No name that a user can give holds a line end, so these start the names that are our own.
const RESERVED: char = '\n';

/// The constant that an open placeholder is in an automaton.
pub fn of_placeholder(placeholder: &str) -> String {
    format!("{RESERVED}{placeholder}")
}

pub fn as_placeholder(name: &str) -> Option<&str> {
    name.strip_prefix(RESERVED).filter(|rest| rest.starts_with(starts_placeholder))
}

pub fn continues_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\'' || is_combining_mark(c)
}

/// `x`, `y2` and the like.
pub fn looks_like_variable(name: &str) -> bool {
    name.strip_prefix(['x', 'y', 'z'])
        .is_some_and(|rest| rest.chars().all(|c| c.is_numeric() || c == '\''))
}

/// Characters of no width that editors and web pages leave in text.
pub fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}

/// Names are compared in this form.
#[inline]
pub fn composed(name: Cow<'_, str>) -> Cow<'_, str> {
    if name.is_ascii() || is_nfc(&name) { name } else { Cow::Owned(name.nfc().collect()) }
}

/// The name as it is if it reads back without quotes, and quoted otherwise.
pub fn spelled(name: &str) -> Cow<'_, str> {
    if let Some(placeholder) = as_placeholder(name) {
        return Cow::Borrowed(placeholder);
    }
    let mut chars = name.chars();
    let plain = chars.next().is_some_and(starts_name) && chars.all(continues_name);
    if plain { Cow::Borrowed(name) } else { Cow::Owned(quoted(name)) }
}

/// The same for a label of unranked trees, whose words may be joined by hyphens.
pub fn spelled_label(label: &str) -> Cow<'_, str> {
    let is_word = |word: &str| word.starts_with(starts_name) && word.chars().all(continues_name);
    // Only quotes keep a label from being composed when it is read.
    if label.split('-').all(is_word) && (label.is_ascii() || is_nfc(label)) {
        Cow::Borrowed(label)
    } else {
        Cow::Owned(quoted(label))
    }
}

pub fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

/// Whether a script would take `name(…)` for an operation. The list is closed: a later operation
/// may not capture a symbol, so it is told apart in some other way.
pub fn is_operation_word(name: &str) -> bool {
    const WORDS: [&str; 19] = [
        "equation",
        "derivative",
        "continuation",
        "quotient",
        "position",
        "follow",
        "import",
        "union",
        "intersect",
        "difference",
        "complement",
        "trim",
        "determinize",
        "determinise",
        "complete",
        "minimize",
        "minimise",
        "reduce",
        "expression",
    ];
    WORDS.iter().any(|word| word.eq_ignore_ascii_case(name))
}

/// Spells symbols so that they read back as symbols where they are printed.
#[derive(Clone, Copy)]
pub struct Quoting<'a> {
    pub is_bound: &'a dyn Fn(&str) -> bool,
}

impl Quoting<'_> {
    /// For text that is read where no name is bound.
    pub const STANDALONE: Quoting<'static> = Quoting { is_bound: &|_| false };

    pub fn symbol<'n>(&self, alphabet: &'n Alphabet, symbol: Symbol) -> Cow<'n, str> {
        let name = alphabet.name(symbol);
        if alphabet.ranking != Ranking::Ranked {
            return self.label(name, alphabet.rank(symbol) == 0);
        }
        let is_operation = alphabet.rank(symbol) > 0 && is_operation_word(name);
        if is_operation || (self.is_bound)(name) { Cow::Owned(quoted(name)) } else { spelled(name) }
    }

    /// A word before `[` is always a label, so only a leaf can be taken for a bound name.
    pub fn label<'n>(&self, label: &'n str, is_leaf: bool) -> Cow<'n, str> {
        if is_leaf && (self.is_bound)(label) {
            Cow::Owned(quoted(label))
        } else {
            spelled_label(label)
        }
    }

    pub fn symbol_or_placeholder<'n>(
        &self,
        signature: &'n Signature,
        symbol: Symbol,
    ) -> Cow<'n, str> {
        match symbol.placeholder_index() {
            Some(index) => Cow::Borrowed(signature.placeholders.get(index)),
            None => self.symbol(&signature.alphabet, symbol),
        }
    }
}

/// A state as people write it. A set, a tuple and `q_⊥` need no quotes in a rule. They do in some
/// lists, so a script has [`state_spelling`].
pub fn shown_state(name: &str) -> String {
    let is_compound = [('{', '}'), ('(', ')')]
        .iter()
        .any(|&(open, close)| name.starts_with(open) && name.ends_with(close));
    let is_lowered = || {
        let plain = name.replace("_⊥", "_").replace("_⊤", "_");
        plain != name && spelled(&plain) == plain
    };
    if is_compound || (!name.is_ascii() && is_lowered()) {
        name.into()
    } else {
        state_spelling(name)
    }
}

/// A name as it is written between the braces of `automaton { … }`.
pub fn state_spelling(name: &str) -> String {
    if name.eq_ignore_ascii_case("final") { quoted(name) } else { spelled(name).into_owned() }
}

/// The same in a top-down automaton or a transducer, where `initial` too starts a list anywhere.
pub fn guarded_spelling(name: &str) -> String {
    if name.eq_ignore_ascii_case("initial") { quoted(name) } else { state_spelling(name) }
}
