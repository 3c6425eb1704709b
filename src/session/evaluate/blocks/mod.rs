//! What is written between braces, a file for each kind.

mod automaton;
mod grammar;
mod homomorphism;
mod nonterminals;
mod system;
