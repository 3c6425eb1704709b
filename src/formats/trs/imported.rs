//! What a file can give.

use crate::automaton::Automaton;
use crate::rewriting::{Equations, System};

#[derive(Debug)]
#[expect(
    clippy::large_enum_variant,
    reason = "there is one for each file, and it is taken apart at once"
)]
pub enum Imported {
    Automaton(Automaton),
    System(System),
    Equations(Equations),
}
