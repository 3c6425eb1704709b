//! Rules as they are written in a block, where a bare name in `vars` is a variable.
//!
//! What is printed must read back as the same rule. A symbol with an awkward name can be quoted,
//! but a variable cannot. So a variable from a file that is called `x-1`, or has the name of a
//! symbol, is printed under a new name such as `x1`.

use crate::base::store::Names;
use crate::render::{Role, Text};
use crate::rewriting::{Rule, Rules};
use crate::term::name::spelled;
use crate::term::{Expression, Lexeme, Precedence, Quoting, print};
use std::rc::Rc;

/// The words that start a line of their own in a block.
const HEADINGS: [&str; 2] = ["vars", "alphabet"];

#[derive(Clone)]
pub struct Notation<'a> {
    rules: &'a Rules,
    /// The variables of all the rules, and in the same order how each is written.
    variables: Rc<[Names; 2]>,
    /// The sign between the two sides.
    sign: &'static str,
    quoting: Quoting<'a>,
}

impl<'a> Notation<'a> {
    pub fn of_system(rules: &'a Rules, quoting: Quoting<'a>) -> Notation<'a> {
        let mut given = Names::default();
        for variables in rules.rules().iter().map(Rule::variables) {
            for index in 0..variables.len() {
                given.intern(variables.get(index));
            }
        }
        let is_symbol = |name: &str| rules.alphabet().named(name).next().is_some();
        let mut fresh = (1u64..)
            .map(|number| format!("x{number}"))
            .filter(|name| given.find(name).is_none() && !is_symbol(name));
        let mut written = Names::default();
        for name in (0..given.len()).map(|index| given.get(index)) {
            let is_bare = !name.starts_with('\n')
                && spelled(name) == name
                && !is_symbol(name)
                && !HEADINGS.contains(&name);
            written.intern(&if is_bare {
                name.to_owned()
            } else {
                fresh.next().unwrap_or_default()
            });
        }
        Notation { rules, variables: Rc::new([given, written]), sign: " -> ", quoting }
    }

    pub fn of_equations(rules: &'a Rules, quoting: Quoting<'a>) -> Notation<'a> {
        Notation { sign: " = ", ..Notation::of_system(rules, quoting) }
    }

    pub fn variables(&self) -> Vec<String> {
        let [_, written] = &*self.variables;
        (0..written.len()).map(|index| written.get(index).to_owned()).collect()
    }

    /// How a variable of a rule is written.
    pub fn variable(&self, rule: usize, variable: usize) -> &str {
        let [given, written] = &*self.variables;
        written
            .get(given.find(self.rules.rules()[rule].variables().get(variable)).unwrap_or_default())
    }

    pub fn rule(&self, index: usize) -> Text<'a> {
        let [left, right] = self.sides(index);
        left.sign(self.sign).then(right)
    }

    pub fn sides(&self, index: usize) -> [Text<'a>; 2] {
        let Rule { left, right } = &self.rules.rules()[index];
        [left, right].map(|side| {
            let notation = self.clone();
            self.pattern(side, move |variable| {
                Text::of(Role::Name, notation.variable(index, variable).to_owned())
            })
        })
    }

    /// A side of a rule, with some text for each variable.
    pub fn pattern(
        &self,
        side: &'a Expression,
        variable: impl Fn(usize) -> Text<'a> + 'a,
    ) -> Text<'a> {
        let quoting = self.quoting;
        Text::streamed(move |emit| {
            let is_bound = |name: &str| (quoting.is_bound)(name) || HEADINGS.contains(&name);
            let quoting = Quoting { is_bound: &is_bound };
            print(side, Expression::ROOT, Precedence::Union, &mut |lexeme| match lexeme {
                Lexeme::Symbol(symbol, _) => match symbol.placeholder_index() {
                    Some(index) => variable(index).emit(emit),
                    None => emit(Role::Name, &quoting.symbol(&side.signature().alphabet, symbol)),
                },
                Lexeme::Sign(sign) => emit(Role::Sign, sign),
                Lexeme::Product(_) | Lexeme::Closure(_) => Ok(()),
            })
        })
    }

    /// Names a rule in a message, by its number and its text.
    pub fn cited(&self, noun: &str, index: usize) -> String {
        format!("{noun} {}, `{}`", index + 1, brief(&self.rule(index)))
    }
}

/// As much of a text as a message can hold.
pub fn brief(text: &Text) -> String {
    text.clipped(120).to_plain()
}
