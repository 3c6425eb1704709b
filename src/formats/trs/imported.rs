//! What a file can give.
//!
//! A Timbuk specification holds automata, rules and equations side by side, so the kind of the
//! result is known only once the part has been found.

use crate::automaton::Automaton;
use crate::rewriting::{Equations, System};
use crate::transducer::Transducer;

#[derive(Debug)]
pub enum Imported {
    Automaton(Automaton),
    System(System),
    Equations(Equations),
    Transducer(Transducer),
}
