//! Text whose pieces know their role, so that each format can set it in its own way.
//!
//! ```text
//! piece           terminal    HTML                    LaTeX
//! State "q12"     q12         <i>q</i><sub>12</sub>   q_{12}
//! Sup "2"         ²           <sup>2</sup>            ^{2}
//! ```
//!
//! A [`Text`] is read by giving it a function, to which it emits its pieces in order. It may make
//! them only then, so it can stand for a term too large to hold. A reader that has seen enough
//! stops it by returning an error.

use std::borrow::Cow;
use std::io;
use std::rc::Rc;
use unicode_width::UnicodeWidthStr;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Words,
    /// Words that say yes. `Bad` is for those that say no, and `Dim` for those of less weight.
    Good,
    Bad,
    Dim,
    /// A heading or a column's name.
    Strong,
    /// Something to type.
    Code,
    Name,
    /// A name such as q12, whose digits may be set as a subscript.
    State,
    /// Brackets, signs and numbers within a formula.
    Sign,
    Sub,
    Sup,
    /// A subscript that plain text writes on the line, like the constant in `*c`.
    Index,
    /// A subscript that annotates an expression and is no part of it, so JSON leaves it out.
    Mark,
    /// The product operator `.c`. The piece is the constant `c`, and the writer adds the sign.
    Product,
    /// The closure operator `*c`, whose piece is also just the constant.
    Closure,
}

/// Receives the pieces of a text, one call for each.
pub type Emit<'e> = &'e mut dyn FnMut(Role, &str) -> io::Result<()>;

type Stream<'a> = Rc<dyn Fn(Emit) -> io::Result<()> + 'a>;

#[derive(Clone, Default)]
pub struct Text<'a>(Vec<Stretch<'a>>);

#[derive(Clone)]
enum Stretch<'a> {
    Fixed(Role, Cow<'a, str>),
    /// A function that emits pieces, which may be too many to hold.
    Streamed(Stream<'a>),
    /// A whole text, and what a terminal shows in its place.
    Abridged(Rc<[Text<'a>; 2]>),
}

impl<'a> Text<'a> {
    pub fn of(role: Role, text: impl Into<Cow<'a, str>>) -> Text<'a> {
        Text::default().and(role, text)
    }

    pub fn number(number: impl ToString) -> Text<'a> {
        Text::of(Role::Sign, number.to_string())
    }

    pub fn streamed(stream: impl Fn(Emit) -> io::Result<()> + 'a) -> Text<'a> {
        Text(vec![Stretch::Streamed(Rc::new(stream))])
    }

    pub fn abridged(whole: Text<'a>, brief: Text<'a>) -> Text<'a> {
        Text(vec![Stretch::Abridged(Rc::new([whole, brief]))])
    }

    /// Returns the text that a terminal shows, with each abridged stretch in its brief form.
    pub(super) fn brief(&self) -> Text<'a> {
        self.0.iter().fold(Text::default(), |text, stretch| match stretch {
            Stretch::Abridged(forms) => text.then(forms[1].clone()),
            _ => text.then(Text(vec![stretch.clone()])),
        })
    }

    /// Joins the texts that `items` yields. It is called anew each time that the text is emitted.
    pub fn joined<I: Iterator<Item = Text<'a>>>(
        separator: &'static str,
        items: impl Fn() -> I + 'a,
    ) -> Text<'a> {
        Text::streamed(move |emit| {
            items().enumerate().try_for_each(|(index, item)| {
                if index > 0 {
                    emit(Role::Sign, separator)?;
                }
                item.emit(emit)
            })
        })
    }

    /// Writes the items as a set: `{a, b}`, or `∅` if there are none.
    pub fn set<I: Iterator<Item = Text<'a>>>(items: impl Fn() -> I + 'a) -> Text<'a> {
        match items().next() {
            Some(_) => Text::of(Role::Sign, "{").then(Text::joined(", ", items)).sign("}"),
            None => Text::of(Role::Sign, "∅"),
        }
    }

    pub fn and(mut self, role: Role, text: impl Into<Cow<'a, str>>) -> Text<'a> {
        self.0.push(Stretch::Fixed(role, text.into()));
        self
    }

    pub fn words(self, words: impl Into<Cow<'a, str>>) -> Text<'a> {
        self.and(Role::Words, words)
    }

    pub fn sign(self, sign: &'a str) -> Text<'a> {
        self.and(Role::Sign, sign)
    }

    pub fn then(mut self, other: Text<'a>) -> Text<'a> {
        self.0.extend(other.0);
        self
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn emit(&self, emit: Emit) -> io::Result<()> {
        self.0.iter().try_for_each(|run| match run {
            Stretch::Fixed(role, text) => emit(*role, text),
            Stretch::Streamed(stream) => stream(emit),
            Stretch::Abridged(forms) => forms[0].emit(emit),
        })
    }

    /// Emits the text for a format without typesetting. Operators get their signs, and subscripts
    /// and superscripts become characters.
    pub fn emit_plain(&self, emit: Emit) -> io::Result<()> {
        self.emit(&mut |role, text| match role {
            Role::Product => [" .", text, " "].into_iter().try_for_each(|part| emit(role, part)),
            Role::Closure => ["*", text].into_iter().try_for_each(|part| emit(role, part)),
            Role::Sub | Role::Mark => emit(role, &script(text, "₀₁₂₃₄₅₆₇₈₉", '_')),
            Role::Sup => emit(role, &script(text, "⁰¹²³⁴⁵⁶⁷⁸⁹", '^')),
            _ => emit(role, text),
        })
    }

    /// Turns each `Mark` into an ordinary subscript, so that JSON keeps it.
    pub fn with_visible_marks(self) -> Text<'a> {
        Text::streamed(move |emit| {
            self.emit(&mut |role, piece| {
                emit(if role == Role::Mark { Role::Sub } else { role }, piece)
            })
        })
    }

    /// Returns the first `most` characters, followed by `…` if there are more. The rest is never
    /// made.
    pub fn clipped(&self, most: usize) -> Text<'static> {
        let mut clipped = Text::default();
        let mut room = most;
        let whole = self.emit(&mut |role, text| {
            let end = text.char_indices().nth(room).map_or(text.len(), |(end, _)| end);
            clipped
                .0
                .extend((end > 0).then(|| Stretch::Fixed(role, text[..end].to_owned().into())));
            room -= text[..end].chars().count();
            if end < text.len() { Err(io::ErrorKind::WriteZero.into()) } else { Ok(()) }
        });
        if whole.is_ok() { clipped } else { clipped.sign("…") }
    }

    /// Collects the text into one string, with control characters spelled out. It must not be huge.
    pub fn to_plain(&self) -> String {
        let mut plain = String::new();
        let _ = self.emit_plain(&mut |_, text| {
            plain.push_str(&harmless(text));
            Ok(())
        });
        plain
    }

    /// Returns its width in a terminal's columns. Only the first `most` characters are measured.
    pub fn width(&self, most: usize) -> usize {
        self.clipped(most).to_plain().width()
    }
}

impl<'a> From<&'a str> for Text<'a> {
    fn from(words: &'a str) -> Text<'a> {
        Text::of(Role::Words, words)
    }
}

impl From<String> for Text<'_> {
    fn from(words: String) -> Self {
        Text::of(Role::Words, words)
    }
}

/// Writes a number in the small `digits`. Any other text is written as it is, after `sign`.
fn script(text: &str, digits: &str, sign: char) -> String {
    let small: Option<String> =
        text.chars().map(|c| digits.chars().nth(c.to_digit(10)? as usize)).collect();
    small.unwrap_or_else(|| format!("{sign}{text}"))
}

/// Spells out the characters that could drive a terminal or reorder a line, as in `\u{1b}`.
pub fn harmless(text: &str) -> Cow<'_, str> {
    let is_harmful = |c: char| {
        c.is_control()
            || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
    };
    if !text.contains(is_harmful) {
        return Cow::Borrowed(text);
    }
    text.chars()
        .map(|c| if is_harmful(c) { c.escape_unicode().to_string() } else { c.to_string() })
        .collect()
}

/// Splits a name into its letter and its subscript, if it has one. That is so for the states `q12`
/// and `q_even`, and for the symbol `k_1`.
pub fn subscripted(role: Role, name: &str) -> Option<(&str, &str)> {
    let first = name.chars().next().filter(|first| first.is_alphabetic())?;
    let (letter, rest) = name.split_at(first.len_utf8());
    let is_number = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let is_word = |text: &str| text.chars().all(|c| c.is_alphanumeric() || matches!(c, '⊥' | '⊤'));
    let subscript = match (role, rest.strip_prefix('_')) {
        (Role::State, Some(lowered)) if is_word(lowered) => lowered,
        (Role::Name, Some(lowered)) if is_number(lowered) => lowered,
        (Role::State, None) if first.is_ascii() && is_number(rest) => rest,
        _ => return None,
    };
    (!subscript.is_empty()).then_some((letter, subscript))
}
