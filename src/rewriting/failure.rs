//! Why a question about a system has no answer.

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
