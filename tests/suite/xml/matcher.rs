//! RELAX NG by the rules of its section 6: every way to share out attributes and children is tried.

use crate::oracle::Tree;
use proptest::prelude::*;
use std::fmt;

#[derive(Clone, Debug)]
pub enum Pattern {
    Empty,
    Text,
    /// Without a name it takes any.
    Element(Option<&'static str>, Box<Pattern>),
    /// An element with only a value.
    Field(&'static str, Value),
    Attribute(&'static str, Value),
    Pair(&'static str, Box<[Pattern; 2]>),
    OneOrMore(Box<Pattern>),
}

#[derive(Clone, Copy, Debug)]
pub enum Value {
    Any,
    Token(&'static str),
    String(&'static str),
    Boolean,
}

impl Value {
    fn takes(self, text: &str) -> bool {
        match self {
            Value::Any => true,
            Value::Token(token) => text.trim() == token,
            Value::String(string) => text == string,
            Value::Boolean => ["0", "1", "true", "false"].contains(&text.trim()),
        }
    }
}

fn text(node: &Tree) -> Option<String> {
    node.0.strip_prefix('=').map(|text| text.replace("&#10;", "\n").replace("&#9;", "\t"))
}

/// Whether one of two parts matches these attributes and children.
type Fits<'a> = dyn Fn(usize, &[&Tree], &[&Tree]) -> bool + 'a;

/// Each way to deal some items to two hands.
fn deals<'a>(items: &[&'a Tree]) -> Vec<[Vec<&'a Tree>; 2]> {
    let hand = |mask: usize, side| {
        (0..items.len()).filter(|at| mask >> at & 1 == side).map(|at| items[at]).collect()
    };
    (0..1 << items.len()).map(|mask| [hand(mask, 0), hand(mask, 1)]).collect()
}

fn cuts<'a>(items: &[&'a Tree]) -> Vec<[Vec<&'a Tree>; 2]> {
    (0..=items.len()).map(|at| [items[..at].to_vec(), items[at..].to_vec()]).collect()
}

impl Pattern {
    /// The document has the labels that the manual gives it.
    pub fn accepts(&self, document: &Tree) -> bool {
        self.matches(&[], &[document])
    }

    fn matches(&self, attributes: &[&Tree], children: &[&Tree]) -> bool {
        let split = |shares: Vec<[Vec<&Tree>; 2]>, fits: &Fits| {
            let both = |own: &[Vec<&Tree>; 2]| {
                shares.iter().any(|share| (0..2).all(|side| fits(side, &own[side], &share[side])))
            };
            deals(attributes).iter().any(both)
        };
        match (self, attributes, children) {
            (Pattern::Empty, [], []) => true,
            (Pattern::Text, [], _) => children.iter().all(|child| text(child).is_some()),
            (Pattern::Element(name, content), [], [element]) if text(element).is_none() => {
                let (attributes, mut children): (Vec<_>, Vec<_>) =
                    element.1.iter().partition(|own| own.0.starts_with('@'));
                if children.len() > 1 {
                    children.retain(|child| text(child).is_none_or(|text| !text.trim().is_empty()));
                }
                let is_blank = children
                    .iter()
                    .all(|child| text(child).is_some_and(|text| text.trim().is_empty()));
                name.is_none_or(|name| name == element.0)
                    && (content.matches(&attributes, &children)
                        || (is_blank && content.matches(&attributes, &[])))
            }
            (Pattern::Field(name, value), [], [element]) if *name == element.0 => {
                match &element.1[..] {
                    [] => value.takes(""),
                    [only] => text(only).is_some_and(|text| value.takes(&text)),
                    _ => false,
                }
            }
            (Pattern::Attribute(name, value), [only], []) => {
                only.0.strip_prefix(&format!("@{name}=")).is_some_and(|text| value.takes(text))
            }
            (Pattern::Pair("choice", parts), ..) => {
                parts.iter().any(|part| part.matches(attributes, children))
            }
            (Pattern::Pair(operator, parts), ..) => {
                let shares = if *operator == "group" { cuts(children) } else { deals(children) };
                split(shares, &|side, attributes, children| {
                    parts[side].matches(attributes, children)
                })
            }
            (Pattern::OneOrMore(once), ..) => {
                let total = attributes.len() + children.len();
                once.matches(attributes, children)
                    || split(cuts(children), &|side, attributes, children| {
                        attributes.len() + children.len() < total
                            && [once, self][side].matches(attributes, children)
                    })
            }
            _ => false,
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Any => write!(f, "<text/>"),
            Value::Token(token) => write!(f, "<value>{token}</value>"),
            Value::String(string) => write!(f, "<value type='string'>{string}</value>"),
            Value::Boolean => write!(f, "<data type='boolean'/>"),
        }
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Pattern::Empty => write!(f, "<empty/>"),
            Pattern::Text => write!(f, "<text/>"),
            Pattern::Element(None, content) => write!(f, "<element><anyName/>{content}</element>"),
            Pattern::Element(Some(name), content) => {
                write!(f, "<element name='{name}'>{content}</element>")
            }
            Pattern::Field(name, value) => write!(f, "<element name='{name}'>{value}</element>"),
            Pattern::Attribute(name, value) => {
                write!(f, "<attribute name='{name}'>{value}</attribute>")
            }
            Pattern::Pair(operator, parts) => {
                write!(f, "<{operator}>{}{}</{operator}>", parts[0], parts[1])
            }
            Pattern::OneOrMore(once) => write!(f, "<oneOrMore>{once}</oneOrMore>"),
        }
    }
}

/// Contents for the root. Some break a restriction of the specification.
pub fn contents() -> impl Strategy<Value = Pattern> {
    let value = || {
        prop::sample::select(vec![
            Value::Any,
            Value::Token("1"),
            Value::String("1"),
            Value::String(""),
            Value::Boolean,
        ])
    };
    let name = || prop::sample::select(vec![Some("a"), Some("b"), Some("a"), None]);
    let leaf = prop_oneof![
        1 => Just(Pattern::Empty),
        1 => Just(Pattern::Text),
        2 => name().prop_map(|name| Pattern::Element(name, Box::new(Pattern::Empty))),
        1 => value().prop_map(|value| Pattern::Field("b", value)),
        3 => (prop::sample::select(vec!["x", "y"]), value()).prop_map(|(name, value)| Pattern::Attribute(name, value)),
    ];
    leaf.prop_recursive(4, 10, 2, move |inner| {
        let operator = prop::sample::select(vec!["choice", "choice", "group", "interleave"]);
        prop_oneof![
            4 => (operator, prop::array::uniform2(inner.clone())).prop_map(|(operator, parts)| Pattern::Pair(operator, Box::new(parts))),
            2 => inner.clone().prop_map(|inner| Pattern::Pair("choice", Box::new([Pattern::Empty, inner]))),
            1 => inner.clone().prop_map(|inner| Pattern::OneOrMore(Box::new(inner))),
            1 => (name(), inner).prop_map(|(name, content)| Pattern::Element(name, Box::new(content))),
        ]
    })
}

/// Small documents with the root `r`. Their attributes are written against their order.
pub fn documents() -> Vec<String> {
    let children = [
        "<a/>",
        "<b/>",
        "<c> </c>",
        "<b>1</b>",
        "<b> 1</b>",
        "<b> </b>",
        "<a x='1'/>",
        "<a><a/></a>",
        "t",
    ];
    let mut contents = vec![String::new(), " ".into(), "<a/> <b/> <a/>".into()];
    contents.extend(children.map(String::from));
    contents.extend(
        children
            .iter()
            .flat_map(|first| ["<a/>", "<b/>", "t"].map(|second| format!("{first}{second}"))),
    );
    let attributes =
        ["", "x='1'", "x=' 1'", "x=''", "x='0'", "y='1'", "y='t'", "y='1' x='1'", "y='' x='t'"];
    attributes
        .iter()
        .flat_map(|own| contents.iter().map(move |content| format!("<r {own}>{content}</r>")))
        .collect()
}
