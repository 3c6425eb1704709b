//! Tokens. A product or closure sign and its subscript are one token, whichever way they are
//! written.

use crate::base::Span;
use crate::syntax::vocabulary::{
    BlockKind, Command, Connective, Heading, Operation, Property, View, Word,
};
use crate::term::name::{composed, continues_name, is_invisible, starts_name};
use logos::{Filter, Logos};
use std::borrow::Cow;

pub type Lexer<'t> = logos::Lexer<'t, Token>;

/// Two bytes, so that it stays in a register on its way to the parser.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(error = Flaw, extras = Subscript)]
#[logos(skip r"[  \t\x0b\x0c\x1a]+|\\left|\\right|\\[,;! ]")]
#[logos(skip(r"(#|//)[^\r\n]*", allow_greedy = true))]
pub enum Token {
    #[regex(r"[A-Za-z0-9][A-Za-z0-9_']*", finish_name)]
    #[regex(r"[^\x00-\x7f]", beyond_ascii, priority = 0)]
    Name,
    #[regex("[\"'“”„«‘]", quoted)]
    Quoted,
    #[token("@", placeholder)]
    #[token("□", placeholder)]
    Placeholder,
    #[regex(r"∅|\\emptyset|\\varnothing")]
    Empty,
    #[regex(r"[+|∪]")]
    Union,
    #[regex(r"[.·⋅∙]|\\cdot", |lexer| subscript(lexer).ok_or(Flaw::BareProduct))]
    Product,
    #[regex(r"(\^\{?)?([*∗⋆]|\\ast|\\star)", |lexer| subscript(lexer).ok_or(Flaw::BareClosure))]
    Closure,
    /// `^{n_c}`
    #[token("^{", |lexer| exponent(lexer).ok_or(Flaw::BarePower))]
    Power,
    #[token("_")]
    Any,
    #[regex(r"[~¬]|\\neg|\\lnot")]
    Not,
    #[regex(r"[&∩∧]|\\cap")]
    And,
    #[regex(r"[-−∖]|\\setminus")]
    Minus,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenContent,
    #[token("]")]
    CloseContent,
    #[token("?")]
    Optional,
    #[token(",")]
    Comma,
    #[token("/")]
    Slash,
    #[token(":")]
    Colon,
    #[token(";")]
    Semicolon,
    #[token("=")]
    Assign,
    #[regex("->|→|⟶|[–—−]>|::=")]
    Arrow,
    #[regex("<=|⊆|≤")]
    Included,
    #[regex(">=|⊇|≥")]
    Includes,
    #[token("==")]
    Equal,
    #[regex("!=|≠")]
    Unequal,
    #[regex("∉|∈\u{338}")]
    NotIn,
    #[regex(r"\r\n|\n|\r")]
    LineEnd,
    /// Apart from `∈`, these and the next five are words until `keywords` has seen their place.
    #[token("∈", |_| Connective::In)]
    Connective(Connective),
    Command(Command),
    View(View),
    Block(BlockKind),
    Heading(Heading),
    /// `*` and `+` in a content model, where they repeat.
    Star,
    Plus,
    /// A name and the `(` that touches it, where the parser takes them as one.
    Call,
    /// A run of a grammar's lines, which only the parser joins.
    PlainRules,
    /// The parser puts this before a set of labels in a rule, which could otherwise be a list.
    Labels,
    /// The braces around the statements of a loop.
    LoopStart,
    LoopEnd,
    /// The rest of a statement, as it stands: a bare path, a topic, a setting.
    Rest,
    /// No rule of the grammar takes this, so the parser reports it in its place.
    Bad(Flaw),
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Subscript {
    pub name: Span,
    /// It touches a `(` and follows no `_`, so it may be the next operand's symbol instead.
    pub is_doubtful: bool,
}

impl Subscript {
    /// That of the product or closure sign that starts at `start`.
    pub fn at(text: &str, start: u32) -> Subscript {
        let mut lexer = Lexer::new(text);
        lexer.bump(start as usize);
        lexer.next();
        lexer.extras
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Flaw {
    #[default]
    Character,
    OpenQuote,
    BareProduct,
    BareClosure,
    BarePower,
}

impl Token {
    pub fn starts_operand(self) -> bool {
        use Token::*;
        matches!(self, Name | Quoted | Placeholder | Empty | Any | Not | Open | OpenBrace)
    }

    /// Whether it is the verb of a question.
    pub fn asks(self) -> bool {
        use Token::*;
        matches!(self, NotIn | Included | Includes | Equal | Unequal)
            || matches!(self, Connective(self::Connective::In | self::Connective::Is))
    }

    pub fn ends_operand(self) -> bool {
        use Token::*;
        matches!(self, Name | Quoted | Placeholder | Empty | Any | Closure | Power)
            || matches!(self, Close | CloseBrace | CloseContent | LoopEnd)
    }
}

/// Starts the name that stands for a finished value in a spliced text. Unicode keeps this
/// character for a program's own use, so no name of a user has it.
pub const REFERENCE: char = '\u{fdd0}';

#[inline]
pub fn next_token(lexer: &mut Lexer) -> Option<(Token, Span)> {
    let token = lexer.next()?.unwrap_or_else(Token::Bad);
    Some((token, Span::from(lexer.span())))
}

/// Whether the text of a name token is in quotes.
#[inline]
pub fn is_quoted(token: &str) -> bool {
    token.starts_with(|c| closing_quotes(c).is_some())
}

/// The name that a name, quoted or placeholder token stands for.
#[inline]
pub fn name_of(token: &str) -> Cow<'_, str> {
    if is_quoted(token) { composed(unquoted(token)) } else { plain_name(token) }
}

/// The label that a name or quoted token stands for in an unranked tree. Quoted text is left as it
/// is, since XML tells apart what Unicode's normalisation would make the same.
#[inline]
pub fn label_of(token: &str) -> Cow<'_, str> {
    if is_quoted(token) { unquoted(token) } else { plain_name(token) }
}

/// A name that is written without quotes, freed of what editors add to it.
#[inline]
pub fn plain_name(token: &str) -> Cow<'_, str> {
    if token.is_ascii() {
        return Cow::Borrowed(token);
    }
    composed(
        token
            .chars()
            .filter(|&c| !is_invisible(c))
            .map(|c| if c == '’' { '\'' } else { c })
            .collect(),
    )
}

/// What is between the quotes of a token, if it has any.
pub fn unquoted(token: &str) -> Cow<'_, str> {
    let mut inner = token.chars();
    match (inner.next(), inner.next_back()) {
        (Some(open), Some(close)) if closing_quotes(open).is_some() => {
            let doubled = String::from_iter([close, close]);
            let inner = inner.as_str();
            if inner.contains(&doubled) {
                inner.replace(&doubled, &close.to_string()).into()
            } else {
                inner.into()
            }
        }
        _ => Cow::Borrowed(token),
    }
}

pub fn is_space(c: char) -> bool {
    (c.is_whitespace() && c != '\n' && c != '\r') || is_invisible(c)
}

fn closing_quotes(open: char) -> Option<&'static [char]> {
    match open {
        '"' => Some(&['"']),
        '\'' => Some(&['\'']),
        '“' | '”' | '„' => Some(&['”', '“']),
        '«' => Some(&['»']),
        '‘' => Some(&['’']),
        _ => None,
    }
}

/// The length of the quoted text that `text` starts with, if it closes on its line.
pub fn quoted_length(text: &str) -> Option<usize> {
    let mut chars = text.chars();
    let closers = closing_quotes(chars.next()?)?;
    loop {
        let c = chars.next().filter(|&c| c != '\n' && c != '\r')?;
        if closers.contains(&c) {
            if !chars.as_str().starts_with(c) {
                return Some(text.len() - chars.as_str().len());
            }
            chars.next();
        }
    }
}

/// The length of the characters that continue a name at the start of `text`.
pub fn tail_length(text: &str) -> usize {
    let end = text
        .find(|c: char| !(continues_name(c) || is_invisible(c) || c == '’'))
        .unwrap_or(text.len());
    text[..end].trim_end_matches(is_invisible).len()
}

/// The length of the words that hyphens join to a name, when `text` follows it.
pub fn hyphenated_length(text: &str) -> usize {
    let mut rest = text;
    while let Some(word) = rest.strip_prefix('-').filter(|word| word.starts_with(starts_name)) {
        rest = &word[tail_length(word)..];
    }
    text.len() - rest.len()
}

fn name_length(text: &str) -> Option<usize> {
    let bare = text.strip_prefix('@').unwrap_or(text);
    let plain =
        || bare.starts_with(starts_name).then(|| text.len() - bare.len() + tail_length(bare));
    let signed = |rest: &str| text.len() - rest.len() + tail_length(rest);
    quoted_length(text).or_else(plain).or_else(|| text.strip_prefix(['□', REFERENCE]).map(signed))
}

/// The length of the computed part of a name, such as the `{2*n}` of `k_{2*n}`, when `text`
/// follows `name`.
pub fn computed_length(name: &str, text: &str) -> usize {
    let (mut rest, mut is_lowered) = (text, name.ends_with('_'));
    while is_lowered && let Some(inside) = rest.strip_prefix('{') {
        let after = inside.trim_start_matches(is_arithmetic);
        let Some(after) = after.strip_prefix('}').filter(|_| after.len() < inside.len()) else {
            break;
        };
        let tail = tail_length(after);
        (rest, is_lowered) = (&after[tail..], after[..tail].ends_with('_'));
    }
    text.len() - rest.len()
}

/// Whether a character can be part of a sum or a product of numbers.
pub fn is_arithmetic(c: char) -> bool {
    continues_name(c) || is_space(c) || matches!(c, '+' | '-' | '−' | '*' | '(' | ')')
}

#[inline]
fn finish_name(lexer: &mut Lexer) {
    if lexer.remainder().as_bytes().first().is_some_and(|byte| !byte.is_ascii()) {
        lexer.bump(tail_length(lexer.remainder()));
    } else if lexer.remainder().starts_with('-') {
        join_hyphenated(lexer);
    }
}

/// Only the language's own words have a hyphen. Between any others it is a difference.
#[cold]
fn join_hyphenated(lexer: &mut Lexer) {
    let length = 1 + tail_length(&lexer.remainder()[1..]);
    let word = &lexer.source()[lexer.span().start..lexer.span().end + length];
    let is_called = lexer.remainder()[length..].trim_start_matches(is_space).starts_with('(');
    if (is_called && Operation::parse(word).is_some()) || Property::parse(word).is_some() {
        lexer.bump(length);
    }
}

fn beyond_ascii(lexer: &mut Lexer) -> Filter<Token> {
    if lexer.slice().starts_with(is_space) {
        return Filter::Skip;
    }
    let is_name = lexer.slice().starts_with(|c| starts_name(c) || c == REFERENCE);
    lexer.bump(if is_name { tail_length(lexer.remainder()) } else { 0 });
    Filter::Emit(if is_name { Token::Name } else { Token::Bad(Flaw::Character) })
}

/// Extends the token, which is the first character of a name, over that name.
fn whole_name(lexer: &mut Lexer) -> Option<()> {
    let length = name_length(&lexer.source()[lexer.span().start..])?;
    lexer.bump(length - lexer.slice().len());
    Some(())
}

fn quoted(lexer: &mut Lexer) -> Token {
    if whole_name(lexer).is_some() {
        return Token::Quoted;
    }
    lexer.bump(lexer.remainder().find(['\n', '\r']).unwrap_or(lexer.remainder().len()));
    Token::Bad(Flaw::OpenQuote)
}

fn placeholder(lexer: &mut Lexer) -> Token {
    whole_name(lexer).map_or(Token::Bad(Flaw::Character), |()| Token::Placeholder)
}

/// Reads what follows a sign: `c`, `_c`, `{c}` or `_{c}`, and the brace that closes a `^{`.
fn subscript(lexer: &mut Lexer) -> Option<()> {
    // Nearly always it is a plain word that touches its sign.
    let (bytes, start) = (lexer.remainder().as_bytes(), lexer.span().end);
    let length = bytes.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
    if length > 0
        && lexer.slice().len() == 1
        && matches!(bytes.get(length), Some(b' ' | b')' | b',' | b'*' | b'\n'))
    {
        lexer.bump(length);
        lexer.extras = Subscript { name: Span::from(start..start + length), is_doubtful: false };
        return Some(());
    }
    let mut rest = lexer.remainder();
    let is_raised = lexer.slice().contains('{');
    let is_lowered = eat(&mut rest, '_');
    let is_braced = eat(&mut rest, '{');
    rest = rest.trim_start_matches(is_space);
    let start = lexer.source().len() - rest.len();
    let mut length = name_length(rest)?;
    // In `E .c_{a}` the braces are the product's operand, unless another one follows them.
    let computed = computed_length(&rest[..length], &rest[length..]);
    let after = rest[length + computed..].trim_start_matches(is_space);
    let is_product = matches!(lexer.slice(), "." | "·" | "⋅" | "∙" | "\\cdot");
    if !is_product || is_braced || after.starts_with(starts_operand) {
        length += computed;
    }
    rest = &rest[length..];
    let is_doubtful = !is_lowered && rest.starts_with('(');
    if (is_braced && !eat(&mut rest, '}')) || (is_raised && !eat(&mut rest, '}')) {
        return None;
    }
    lexer.bump(lexer.remainder().len() - rest.len());
    lexer.extras = Subscript { name: Span::from(start..start + length), is_doubtful };
    Some(())
}

/// Reads what follows the `^{` of an iterated product: a number, `_`, a constant and `}`.
fn exponent(lexer: &mut Lexer) -> Option<()> {
    let is_count = |c: char| c != '_' && (is_arithmetic(c) || matches!(c, '{' | '}'));
    let mut rest = lexer.remainder().trim_start_matches(is_count);
    if rest.len() == lexer.remainder().len() || !eat(&mut rest, '_') {
        return None;
    }
    let is_braced = eat(&mut rest, '{');
    rest = rest.trim_start_matches(is_space);
    let (start, plain) = (lexer.source().len() - rest.len(), name_length(rest)?);
    let length = plain + computed_length(&rest[..plain], &rest[plain..]);
    rest = &rest[length..];
    if (is_braced && !eat(&mut rest, '}')) || !eat(&mut rest, '}') {
        return None;
    }
    lexer.bump(lexer.remainder().len() - rest.len());
    lexer.extras = Subscript { name: Span::from(start..start + length), is_doubtful: false };
    Some(())
}

/// Where the `n` of `^{n_c}` stands, given where its constant does.
pub fn exponent_before(text: &str, constant: Span) -> Span {
    let before = &text[..constant.start as usize];
    let start = before.rfind("^{").map_or(0, |sign| sign + 2);
    Span::from(start..start + before[start..].find('_').unwrap_or(0))
}

fn starts_operand(c: char) -> bool {
    starts_name(c) || closing_quotes(c).is_some() || "({_~¬@□∅\u{fdd0}".contains(c)
}

/// Takes `sign` off the start of `rest`, with the spaces before it, and says whether it was there.
fn eat(rest: &mut &str, sign: char) -> bool {
    rest.trim_start_matches(is_space).strip_prefix(sign).map(|after| *rest = after).is_some()
}
