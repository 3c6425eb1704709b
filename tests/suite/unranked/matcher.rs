//! Patterns by their definition: a content model is tried on every way to split the children.

use crate::oracle::Tree;
use proptest::prelude::*;
use std::collections::BTreeSet;
use std::fmt;

#[derive(Clone, Debug)]
pub enum Pattern {
    Any,
    /// Without a label it takes any.
    Node(Option<&'static str>, Option<Box<Content>>),
    Not(Box<Pattern>),
    And(Box<[Pattern; 2]>),
    Minus(Box<[Pattern; 2]>),
    HasSubtree(Box<Pattern>),
}

#[derive(Clone, Debug)]
pub enum Content {
    Item(Pattern),
    Sequence(Box<[Content; 2]>),
    Choice(Box<[Content; 2]>),
    Repeat(Box<Content>, char),
}

impl Pattern {
    pub fn matches(&self, tree: &Tree) -> bool {
        match self {
            Pattern::Any => true,
            Pattern::Node(label, content) => {
                label.is_none_or(|label| label == tree.0)
                    && content
                        .as_ref()
                        .map_or(tree.1.is_empty(), |content| content.matches(&tree.1))
            }
            Pattern::Not(inner) => !inner.matches(tree),
            Pattern::And(parts) => parts[0].matches(tree) && parts[1].matches(tree),
            Pattern::Minus(parts) => parts[0].matches(tree) && !parts[1].matches(tree),
            Pattern::HasSubtree(inner) => {
                tree.preorder().into_iter().any(|subtree| inner.matches(subtree))
            }
        }
    }
}

impl Content {
    fn matches(&self, trees: &[Tree]) -> bool {
        match self {
            Content::Item(pattern) => matches!(trees, [only] if pattern.matches(only)),
            Content::Sequence(parts) => (0..=trees.len())
                .any(|at| parts[0].matches(&trees[..at]) && parts[1].matches(&trees[at..])),
            Content::Choice(parts) => parts.iter().any(|part| part.matches(trees)),
            Content::Repeat(inner, sign) => {
                let is_longer = |at| inner.matches(&trees[..at]) && self.matches(&trees[at..]);
                inner.matches(trees)
                    || (*sign != '+' && trees.is_empty())
                    || (*sign != '?' && (1..trees.len()).any(is_longer))
            }
        }
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Pattern::Any => write!(f, "_"),
            Pattern::Node(label, None) => write!(f, "{}[]", label.unwrap_or("_")),
            Pattern::Node(label, Some(content)) => write!(f, "{}[{content}]", label.unwrap_or("_")),
            Pattern::Not(inner) => write!(f, "(~{inner})"),
            Pattern::And(parts) => write!(f, "({} & {})", parts[0], parts[1]),
            Pattern::Minus(parts) => write!(f, "({} - {})", parts[0], parts[1]),
            Pattern::HasSubtree(inner) => write!(f, "has-subtree({inner})"),
        }
    }
}

impl fmt::Display for Content {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Content::Item(pattern) => write!(f, "{pattern}"),
            Content::Sequence(parts) => write!(f, "({}, {})", parts[0], parts[1]),
            Content::Choice(parts) => write!(f, "({} | {})", parts[0], parts[1]),
            Content::Repeat(inner, sign) => write!(f, "({inner}){sign}"),
        }
    }
}

/// Over the labels `a` and `b`. Each has a `[`, so it is unranked.
pub fn patterns() -> impl Strategy<Value = Pattern> {
    let label = || prop::sample::select(vec![Some("a"), Some("b"), None]);
    let leaf = prop_oneof![1 => Just(Pattern::Any), 2 => label().prop_map(|label| Pattern::Node(label, None))];
    let patterns = leaf.prop_recursive(3, 10, 2, move |inner| {
        let content = inner.clone().prop_map(Content::Item).prop_recursive(3, 5, 2, |inner| {
            let two = || prop::array::uniform2(inner.clone()).prop_map(Box::new);
            let repeat = (inner.clone(), prop::sample::select(vec!['*', '+', '?']));
            prop_oneof![
                two().prop_map(Content::Sequence),
                two().prop_map(Content::Choice),
                repeat.prop_map(|(content, sign)| Content::Repeat(Box::new(content), sign)),
            ]
        });
        let two = || prop::array::uniform2(inner.clone()).prop_map(Box::new);
        prop_oneof![
            8 => (label(), content).prop_map(|(label, content)| Pattern::Node(label, Some(Box::new(content)))),
            1 => inner.clone().prop_map(|inner| Pattern::Not(Box::new(inner))),
            1 => inner.clone().prop_map(|inner| Pattern::HasSubtree(Box::new(inner))),
            1 => two().prop_map(Pattern::And),
            1 => two().prop_map(Pattern::Minus),
        ]
    });
    patterns.prop_filter("ranked", |pattern| pattern.to_string().contains('['))
}

/// All trees of up to `bound` nodes, the smaller first.
pub fn all_trees(labels: &[&str], bound: usize) -> Vec<Tree> {
    let mut trees: BTreeSet<Tree> =
        labels.iter().map(|label| Tree(label.to_string(), Vec::new())).collect();
    for _ in 1..bound {
        let known = Vec::from_iter(trees.iter().cloned());
        for parent in &known {
            for child in known.iter().filter(|child| parent.size() + child.size() <= bound) {
                trees.insert(Tree(
                    parent.0.clone(),
                    [&parent.1[..], std::slice::from_ref(child)].concat(),
                ));
            }
        }
    }
    let mut trees = Vec::from_iter(trees);
    trees.sort_by_key(Tree::size);
    trees
}

pub fn ours(tree: &Tree) -> eqta::Tree {
    eqta::Tree::from_labels(tree.preorder().into_iter().map(|node| (&node.0, node.1.len())))
        .unwrap()
}

pub fn plain(tree: &eqta::Tree) -> Tree {
    Tree(tree.symbol().into(), tree.children().iter().map(plain).collect())
}
