//! Rewriting systems and sets of equations. Both are lists of pairs of patterns over an alphabet.
//!
//! Any pair of patterns can be stored, even `x -> y`. Each method needs different things of its
//! rules, so each asks [`Rules::refuse`] to look for the kinds of [`Flaw`] that it cannot work
//! with.

use crate::base::store::Names;
use crate::term::{Alphabet, Expression, Op, Signature, Symbol};
use std::ops::Deref;
use std::sync::Arc;

/// `left -> right`, or `left = right`. The placeholders of both sides are all the rule's variables.
#[derive(Clone, Debug)]
pub struct Rule {
    pub left: Expression,
    pub right: Expression,
}

#[derive(Clone, Debug)]
pub struct Rules {
    alphabet: Arc<Alphabet>,
    rules: Vec<Rule>,
}

#[derive(Clone, Debug)]
pub struct System(pub Rules);

#[derive(Clone, Debug)]
pub struct Equations(pub Rules);

/// Why a method does not take a system.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unfit {
    /// There is no ground term.
    NoConstant,
    /// The index of a rule, and what is wrong with it.
    Rule(usize, Flaw),
}

/// What can be wrong with a rule. Each case holds the index of the variable at fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    NotLeftLinear(usize),
    NewVariable(usize),
    VariableLeftSide(usize),
}

/// Rules as they are read, while their alphabet still grows.
#[derive(Default)]
pub struct RuleDraft {
    pub alphabet: Alphabet,
    /// The variables of the rule that is being read.
    variables: Names,
    rules: Vec<(Names, [Vec<Op>; 2])>,
}

impl RuleDraft {
    pub fn over(alphabet: Alphabet) -> RuleDraft {
        RuleDraft { alphabet, ..RuleDraft::default() }
    }

    pub fn symbol(&mut self, name: &str, rank: usize) -> Op {
        Op::Symbol(self.alphabet.add(name, rank))
    }

    pub fn variable(&mut self, name: &str) -> Op {
        Op::Symbol(Symbol::placeholder(self.variables.intern(name)))
    }

    /// A variable that occurs nowhere else, since no file or script can spell its name.
    pub fn anonymous_variable(&mut self) -> Op {
        self.variable(&format!("\n{}", self.variables.len()))
    }

    /// Ends a rule. Each side is the preorder of one term.
    pub fn rule(&mut self, left: Vec<Op>, right: Vec<Op>) {
        self.rules.push((std::mem::take(&mut self.variables), [left, right]));
    }

    pub fn finish(self) -> Rules {
        let alphabet = Arc::new(self.alphabet);
        let rule = |(placeholders, sides): (Names, [Vec<Op>; 2])| {
            let signature = Signature { alphabet: Arc::clone(&alphabet), placeholders };
            let [left, right] = sides.map(|ops| Expression::from_preorder(signature.clone(), ops));
            Rule { left, right }
        };
        Rules { rules: self.rules.into_iter().map(rule).collect(), alphabet }
    }
}

impl Rule {
    pub fn variables(&self) -> &Names {
        &self.left.signature().placeholders
    }

    /// How often each variable occurs on the left, and on the right.
    pub(super) fn occurrences(&self) -> Vec<[usize; 2]> {
        let mut counts = vec![[0; 2]; self.variables().len()];
        for variable in self.left.variables() {
            counts[variable][0] += 1;
        }
        for variable in self.right.variables() {
            counts[variable][1] += 1;
        }
        counts
    }

    /// The symbol at the top of the left side, which may be a variable.
    pub(super) fn head(&self) -> Symbol {
        self.left.ops()[0].symbol().unwrap_or_default()
    }

    pub fn not_left_linear(&self) -> Option<Flaw> {
        self.occurrences().iter().position(|&[left, _]| left > 1).map(Flaw::NotLeftLinear)
    }

    pub fn new_variable(&self) -> Option<Flaw> {
        self.occurrences()
            .iter()
            .position(|&[left, right]| left == 0 && right > 0)
            .map(Flaw::NewVariable)
    }

    pub fn variable_left_side(&self) -> Option<Flaw> {
        self.head().placeholder_index().map(Flaw::VariableLeftSide)
    }
}

impl Rules {
    pub fn alphabet(&self) -> &Arc<Alphabet> {
        &self.alphabet
    }

    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// Whether every symbol of the alphabet occurs in a rule.
    pub fn shows_alphabet(&self) -> bool {
        let mut is_used = vec![false; self.alphabet.len()];
        let ops = self.rules.iter().flat_map(|rule| rule.left.ops().iter().chain(rule.right.ops()));
        let symbols =
            ops.filter_map(|op| op.symbol()).filter(|symbol| symbol.placeholder_index().is_none());
        for symbol in symbols {
            is_used[symbol] = true;
        }
        !is_used.contains(&false)
    }

    /// Refuses the first rule that has the flaw.
    pub fn refuse(&self, flaw: impl Fn(&Rule) -> Option<Flaw>) -> Result<(), Unfit> {
        for (index, rule) in self.rules.iter().enumerate() {
            if let Some(flaw) = flaw(rule) {
                return Err(Unfit::Rule(index, flaw));
            }
        }
        Ok(())
    }
}

pub(super) fn require_constant(alphabet: &Alphabet) -> Result<(), Unfit> {
    if alphabet.symbols().any(|symbol| alphabet.rank(symbol) == 0) {
        Ok(())
    } else {
        Err(Unfit::NoConstant)
    }
}

impl Deref for System {
    type Target = Rules;

    fn deref(&self) -> &Rules {
        &self.0
    }
}

impl Deref for Equations {
    type Target = Rules;

    fn deref(&self) -> &Rules {
        &self.0
    }
}
