//! Compares numerals of `float` and `double` with a bound.
//!
//! No finite automaton can do that for numerals with an exponent, since it would have to weigh the
//! exponent against the number of digits. The machine leaves those open. A plain numeral is
//! compared as a decimal, which is exact except where it may round to the bound.

use super::decimal::Decimal;
use super::lexical;
use super::outcomes::Outcomes;
use crate::base::limits::{Budget, Stop};
use crate::xml::datatypes::regular::{Alphabet, Machine};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Precision {
    Single,
    Double,
}

/// The form of a numeral, as far as its sign and its first letter tell.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Form {
    Plain,
    Negative,
    Exponent,
    Named(&'static str),
}

/// Compares two numbers as XML Schema does, where `NaN` equals itself.
pub fn compare(a: f64, b: f64) -> Outcomes {
    if a.is_nan() && b.is_nan() { Outcomes::EQUAL } else { a.partial_cmp(&b).into() }
}

impl Precision {
    pub fn read(self, numeral: &str) -> f64 {
        match self {
            Precision::Single => numeral.parse::<f32>().map(f64::from),
            Precision::Double => numeral.parse(),
        }
        .unwrap_or(f64::NAN)
    }

    /// Returns the shortest plain numerals of `x` and of the representable numbers on either side,
    /// in ascending order.
    fn neighbourhood(self, x: f64) -> [String; 3] {
        let single = x as f32;
        match self {
            Precision::Single => {
                [single.next_down(), single, single.next_up()].map(|y| y.to_string())
            }
            Precision::Double => [x.next_down(), x, x.next_up()].map(|y| y.to_string()),
        }
    }

    /// Builds the machine that tells how a string may compare with `bound`.
    pub fn machine(self, bound: f64, budget: &Budget) -> Result<Machine<Outcomes>, Stop> {
        let step = |form, c| match (form, c) {
            (Form::Plain, '-') => Form::Negative,
            (Form::Plain, 'I') => Form::Named("INF"),
            (Form::Plain, 'N') => Form::Named("NaN"),
            (Form::Negative, 'I') => Form::Named("-INF"),
            (Form::Plain | Form::Negative, 'e' | 'E') => Form::Exponent,
            _ => form,
        };
        let forms = Machine::of_fold(
            Alphabet::of("-INeE".chars()),
            Form::Plain,
            step,
            |form| form,
            budget,
        )?;
        let infinities = compare(f64::NEG_INFINITY, bound).or(compare(f64::INFINITY, bound));
        let unknown = if bound.is_finite() { Outcomes::ORDERED } else { infinities };
        let plain = if bound.is_finite() {
            self.plain_machine(bound, budget)?
        } else {
            Machine::constant(unknown)
        };
        let judge = |form, plain| match form {
            Form::Named(name) => compare(self.read(name), bound),
            _ if bound.is_nan() => Outcomes::UNORDERED,
            Form::Exponent => unknown,
            Form::Plain | Form::Negative => plain,
        };
        lexical::confine(&forms.zip(&plain, judge, budget)?, &lexical::FLOAT, budget)
    }

    /// Builds the machine for numerals without an exponent. Rounding is monotone, so only a numeral
    /// strictly between the two neighbours of `bound` may round to it.
    fn plain_machine(self, bound: f64, budget: &Budget) -> Result<Machine<Outcomes>, Stop> {
        let [before, at, after] = self.neighbourhood(bound);
        let mut machine =
            Decimal::new(&at).machine(budget)?.map(|outcome| outcome.or(Outcomes::EQUAL));
        for (neighbour, side) in [(before, Outcomes::LESS), (after, Outcomes::GREATER)] {
            if self.read(&neighbour).is_finite() {
                let beyond = |known, there: Outcomes| {
                    if there.meets(side.or(Outcomes::EQUAL)) { side } else { known }
                };
                machine =
                    machine.zip(&Decimal::new(&neighbour).machine(budget)?, beyond, budget)?;
            }
        }
        Ok(machine)
    }

    /// Numerals on both sides of `bound`, with and without an exponent.
    pub fn candidates(self, bound: f64) -> Vec<String> {
        let round = [0.0, 1.0, -1.0, 0.5, -0.5, bound, -bound].map(|step| bound + step);
        let close = self.neighbourhood(bound).map(|numeral| numeral.parse().unwrap_or(bound));
        let numbers = round.into_iter().chain(close);
        numbers.flat_map(|x: f64| [x.to_string(), format!("{x:e}")]).collect()
    }
}
