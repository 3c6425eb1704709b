//! Why a question about a system has no answer.
//!
//! Rewriting and completion need not end, so passing a limit is an ordinary outcome here. A failure
//! carries how far the work came, and the view turns that into advice.

use super::derivation::Derivation;
use super::growth::Growth;
use super::system::Unfit;
use crate::base::limits::Stop;

#[derive(Debug)]
pub enum Failure {
    Unfit(Unfit),
    Stop(Stop),
    /// The automaton of the normal forms passes a limit.
    ManyNormalForms(Stop),
    /// Completion passes a limit.
    Growing(Stop, Box<Growth>),
    /// Rewriting passes a limit, after these steps.
    Endless(Stop, Box<Derivation>),
}

impl From<Unfit> for Failure {
    fn from(unfit: Unfit) -> Failure {
        Failure::Unfit(unfit)
    }
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Failure {
        Failure::Stop(stop)
    }
}
