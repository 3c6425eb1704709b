//! Each value and each stage of the construction as a [`Document`], in no format yet.

mod answers;
mod automaton;
mod diagram;
mod expression;
mod grammar;
mod help;
mod notation;
mod paper;
pub mod rewriting;
mod rules;
mod run;
mod sizes;
mod table;
pub mod unranked;
pub mod working;

pub use answers::{Answer, pump_text, trees};
pub use automaton::automaton;
pub use expression::{expression, expression_text};
pub use grammar::{grammar, homomorphism};
pub use help::{help, topics};
pub use notation::Stages;
pub use paper::{derivatives_by, explain, stage};
pub use rules::{alphabet, alphabet_line, json_alphabet};
pub use run::{rejection, run};
pub use sizes::automaton_stats;
pub use table::table;
