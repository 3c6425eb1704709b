//! The definitions, by brute force: languages as sets of trees up to a size. Nothing here calls the
//! code under test.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use std::collections::BTreeSet;
use std::fmt;

pub const ALPHABET: [(&str, usize); 5] = [("a", 0), ("b", 0), ("g", 1), ("h", 1), ("f", 2)];
pub const DECLARATION: &str = "alphabet a/0, b/0, g/1, h/1, f/2";

pub fn seeded(cases: u32) -> Config {
    let cases = crate::support::share_of(cases as usize) as u32;
    Config { cases, rng_seed: RngSeed::Fixed(2014), failure_persistence: None, ..Config::default() }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Tree(pub String, pub Vec<Tree>);

pub type Language = BTreeSet<Tree>;

impl Tree {
    pub fn size(&self) -> usize {
        1 + self.1.iter().map(Tree::size).sum::<usize>()
    }

    pub fn preorder(&self) -> Vec<&Tree> {
        [self].into_iter().chain(self.1.iter().flat_map(Tree::preorder)).collect()
    }

    /// Each leaf `c` is replaced by any tree of `by`, independently.
    pub fn substitute(&self, c: &str, by: &Language, bound: usize) -> Language {
        if self.0 == c {
            return by.clone();
        }
        apply(
            &self.0,
            &self.1.iter().map(|child| child.substitute(c, by, bound)).collect::<Vec<_>>(),
            bound,
        )
    }
}

fn write_applied(
    f: &mut fmt::Formatter,
    name: &str,
    children: &[impl fmt::Display],
) -> fmt::Result {
    let children: Vec<String> = children.iter().map(ToString::to_string).collect();
    if children.is_empty() {
        write!(f, "{name}")
    } else {
        write!(f, "{name}({})", children.join(", "))
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write_applied(f, &self.0, &self.1)
    }
}

pub fn apply(name: &str, children: &[Language], bound: usize) -> Language {
    let mut trees = vec![Tree(name.into(), Vec::new())];
    for choices in children {
        let extend = |tree: Tree| {
            let room = bound - tree.size();
            let fitting = choices.iter().filter(move |child| child.size() <= room);
            fitting.map(move |child| {
                Tree(name.into(), [&tree.1[..], std::slice::from_ref(child)].concat())
            })
        };
        trees = trees.into_iter().flat_map(extend).collect();
    }
    trees.into_iter().collect()
}

pub fn least_fixed_point(step: impl Fn(&Language) -> Language) -> Language {
    let mut trees = Language::new();
    loop {
        let next = step(&trees);
        if next == trees {
            return trees;
        }
        trees = next;
    }
}

pub fn all_trees(alphabet: &[(&str, usize)], bound: usize) -> Language {
    least_fixed_point(|trees| {
        alphabet
            .iter()
            .flat_map(|&(name, rank)| apply(name, &vec![trees.clone(); rank], bound))
            .collect()
    })
}

#[derive(Clone, Debug)]
pub enum Expr {
    Empty,
    Apply(String, Vec<Expr>),
    Union(Box<Expr>, Box<Expr>),
    Product(Box<Expr>, &'static str, Box<Expr>),
    Closure(Box<Expr>, &'static str),
}

impl Expr {
    /// The trees of ⟦E⟧ with at most `bound` nodes. Substitution never makes a tree smaller.
    pub fn language(&self, bound: usize) -> Language {
        let product = |left: &Language, c, right: &Language| -> Language {
            left.iter().flat_map(|tree| tree.substitute(c, right, bound)).collect()
        };
        match self {
            Expr::Empty => Language::new(),
            Expr::Apply(name, children) => apply(
                name,
                &children.iter().map(|child| child.language(bound)).collect::<Vec<_>>(),
                bound,
            ),
            Expr::Union(left, right) => &left.language(bound) | &right.language(bound),
            Expr::Product(left, c, right) => {
                product(&left.language(bound), c, &right.language(bound))
            }
            Expr::Closure(inner, c) => {
                let inner = inner.language(bound);
                least_fixed_point(|trees| &product(&inner, c, trees) | &apply(c, &[], bound))
            }
        }
    }

    /// Ē: each symbol with arguments is named by its position.
    pub fn marked(&self, count: &mut usize) -> Expr {
        match self {
            Expr::Apply(_, children) if !children.is_empty() => {
                *count += 1;
                Expr::Apply(
                    count.to_string(),
                    children.iter().map(|child| child.marked(count)).collect(),
                )
            }
            Expr::Union(left, right) => {
                Expr::Union(left.marked(count).into(), right.marked(count).into())
            }
            Expr::Product(left, c, right) => {
                Expr::Product(left.marked(count).into(), c, right.marked(count).into())
            }
            Expr::Closure(inner, c) => Expr::Closure(inner.marked(count).into(), c),
            _ => self.clone(),
        }
    }
}

/// With every bracket, so that no precedence is assumed.
impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Expr::Empty => write!(f, "∅"),
            Expr::Apply(name, children) => write_applied(f, name, children),
            Expr::Union(left, right) => write!(f, "({left} + {right})"),
            Expr::Product(left, c, right) => write!(f, "({left} .{c} {right})"),
            Expr::Closure(inner, c) => write!(f, "({inner})*{c}"),
        }
    }
}

/// Over a tiny alphabet and with repeated subexpressions, since merges are rare otherwise.
pub fn expressions(depth: u32, with_empty: bool) -> impl Strategy<Value = Expr> {
    let constant = || prop_oneof![2 => Just("a"), 1 => Just("b")];
    let leaf = (constant(), 0..12).prop_map(move |(name, die)| match die {
        0 if with_empty => Expr::Empty,
        _ => Expr::Apply(name.into(), Vec::new()),
    });
    leaf.prop_recursive(depth, 64, 2, move |inner| {
        (inner.clone(), inner, constant(), 0..13).prop_map(|(x, y, c, shape)| {
            let g = |child| Expr::Apply("g".into(), vec![child]);
            match shape {
                0 | 1 => g(x),
                2 => Expr::Apply("h".into(), vec![x]),
                3 => Expr::Apply("f".into(), vec![x, y]),
                4 => Expr::Apply("f".into(), vec![x.clone(), x]),
                5 | 6 => Expr::Union(x.into(), y.into()),
                7 | 8 => Expr::Product(x.into(), c, y.into()),
                9 => Expr::Product(x.clone().into(), c, Expr::Closure(g(x).into(), c).into()),
                10 => Expr::Union(
                    g(Expr::Product(x.clone().into(), c, y.clone().into())).into(),
                    Expr::Product(g(x).into(), c, y.into()).into(),
                ),
                _ => Expr::Closure(x.into(), c),
            }
        })
    })
}

/// An automaton over some of the alphabet, which may be none of its constants.
#[derive(Clone, Debug)]
pub struct Nfta {
    pub rules: Vec<(&'static str, Vec<u8>, u8)>,
    pub finals: BTreeSet<u8>,
}

impl Nfta {
    pub fn reached(&self, tree: &Tree) -> BTreeSet<u8> {
        let below: Vec<_> = tree.1.iter().map(|child| self.reached(child)).collect();
        let fits =
            |children: &[u8]| children.iter().zip(&below).all(|(state, set)| set.contains(state));
        self.rules
            .iter()
            .filter(|(name, children, _)| *name == tree.0 && fits(children))
            .map(|rule| rule.2)
            .collect()
    }

    pub fn language(&self, trees: &Language) -> Language {
        trees.iter().filter(|tree| !self.reached(tree).is_disjoint(&self.finals)).cloned().collect()
    }

    pub fn alphabet(&self) -> Vec<(&'static str, usize)> {
        ALPHABET
            .into_iter()
            .filter(|(name, _)| self.rules.iter().any(|rule| rule.0 == *name))
            .collect()
    }
}

impl fmt::Display for Nfta {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "automaton {{ ")?;
        for (name, children, target) in &self.rules {
            write_applied(f, name, children)?;
            write!(f, " -> {target}, ")?;
        }
        self.finals.iter().try_for_each(|state| write!(f, "final {state} "))?;
        write!(f, "}}")
    }
}

pub fn automata() -> impl Strategy<Value = Nfta> {
    let rule = (0..ALPHABET.len(), [0..3u8, 0..3, 0..3]).prop_map(|(symbol, states)| {
        let (name, rank) = ALPHABET[symbol];
        (name, states[..rank].to_vec(), states[2])
    });
    (prop::collection::vec(rule, 0..14), prop::collection::btree_set(0..3u8, 0..3))
        .prop_map(|(rules, finals)| Nfta { rules, finals })
}
