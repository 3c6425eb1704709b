//! Writes a set on one line, in the notation that `parse` reads.

use super::values::{Node, Values, Words};
use super::xsd::Datatype;
use std::fmt::{Display, Formatter, Result, Write, from_fn};

impl Display for Values {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self.node() {
            _ if self.is_any() => f.write_str("text"),
            _ if self.is_none() => f.write_str("notAllowed"),
            Node::Tokens(tokens) => join(f, " | ", tokens.iter().map(|text| token(text))),
            Node::Exactly(text) => write!(f, "string {}", quoted(text)),
            Node::Data(datatype) => datatype.fmt(f),
            Node::List(list) => write!(f, "list{{{}}}", list.words),
            Node::Tokenized(set) => write!(f, "tokenized{{{set}}}"),
            Node::Except(kept, removed) => join(f, " - ", [kept, removed].map(operand)),
            Node::Intersection(sets) => join(f, " & ", sets.iter().map(operand)),
            Node::Union(sets) => {
                let needs_brackets =
                    |set: &Values| is_compound(set) && !matches!(set.node(), Node::Tokens(_));
                join(f, " | ", sets.iter().map(|set| bracketed_if(needs_brackets(set), set)))
            }
        }
    }
}

impl Display for Datatype {
    fn fmt(&self, f: &mut Formatter) -> Result {
        f.write_str(&self.0.name)?;
        if !self.0.params.is_empty() {
            let params =
                self.0.params.iter().map(|(facet, value)| format!("{facet}={}", quoted(value)));
            write!(f, "{{{}}}", Vec::from_iter(params).join(" "))?;
        }
        self.0.value.iter().try_for_each(|value| write!(f, " {}", quoted(value)))
    }
}

impl Display for Words {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Words::Empty => f.write_str("empty"),
            Words::Word(set) => set.fmt(f),
            Words::Sequence(parts) => join(f, ", ", parts.iter().map(item)),
            Words::OneOrMore(part) => write!(f, "{}+", repeated(part)),
            Words::Choice(parts) => match &parts[..] {
                [Words::Empty, Words::OneOrMore(part)] => write!(f, "{}*", repeated(part)),
                [Words::Empty, part] => write!(f, "{}?", repeated(part)),
                _ => join(f, " | ", parts.iter().map(item)),
            },
        }
    }
}

/// Whether the set is written with an operator at its top, and so needs brackets as an operand.
fn is_compound(set: &Values) -> bool {
    match set.node() {
        Node::Tokens(tokens) => tokens.len() > 1,
        Node::Union(sets) | Node::Intersection(sets) => sets.len() > 1,
        node => matches!(node, Node::Except(..)),
    }
}

fn operand(set: &Values) -> impl Display {
    bracketed_if(is_compound(set), set)
}

/// Writes a part of a sequence or a choice, in brackets if it needs them.
fn item(words: &Words) -> impl Display {
    let needs_brackets = match words {
        Words::Word(set) => is_compound(set),
        Words::Choice(parts) => !matches!(parts[..], [Words::Empty, _]),
        _ => matches!(words, Words::Sequence(_)),
    };
    bracketed_if(needs_brackets, words)
}

/// Writes the operand of `+`, `*` or `?`, in brackets if it needs them.
fn repeated(words: &Words) -> impl Display {
    bracketed_if(!matches!(words, Words::Word(set) if !is_compound(set)), words)
}

fn bracketed_if(brackets: bool, inner: impl Display) -> impl Display {
    from_fn(move |f| if brackets { write!(f, "({inner})") } else { inner.fmt(f) })
}

fn join(f: &mut Formatter, sign: &str, parts: impl IntoIterator<Item: Display>) -> Result {
    let mut parts = parts.into_iter().enumerate();
    parts.try_for_each(|(index, part)| write!(f, "{}{part}", if index == 0 { "" } else { sign }))
}

fn token(text: &str) -> impl Display {
    from_fn(move |f| if text.is_empty() { f.write_str("blank") } else { quoted(text).fmt(f) })
}

/// The only escape is `\x{…}`, so that the backslashes of a pattern stay as they are.
fn quoted(text: &str) -> impl Display {
    from_fn(move |f| {
        f.write_char('\'')?;
        for (at, c) in text.char_indices() {
            let is_hidden = c.is_control() || (c.is_whitespace() && c != ' ');
            if is_hidden || c == '\'' || c == '"' || text[at..].starts_with(r"\x{") {
                write!(f, r"\x{{{:X}}}", u32::from(c))?;
            } else {
                f.write_char(c)?;
            }
        }
        f.write_char('\'')
    })
}
