//! Shows each value, each stage of the construction and each answer as a [`Document`].
//!
//! A document is made of neutral shapes: prose, tables, trees and graphs. It is in no format yet,
//! so one view serves the terminal, JSON, HTML, LaTeX and the pictures alike.
//!
//! [`Document`]: crate::render::Document

mod answers;
mod automaton;
mod comparison;
mod diagram;
mod expression;
mod grammar;
mod help;
mod membership;
mod notation;
mod paper;
mod properties;
pub mod rewriting;
mod rules;
mod run;
mod schemas;
mod sizes;
mod table;
mod tabulation;
mod top_down;
mod transducer;
pub mod unranked;
pub mod working;
mod yields;

pub use answers::labelled;
pub use answers::{Answer, pump_text, trees};
pub use automaton::{automaton, directed};
pub use comparison::comparison;
pub use expression::{expression, expression_text};
pub use grammar::{grammar, homomorphism};
pub use help::{help, help_entries, topics};
pub use membership::{rejection, run};
pub use notation::Stages;
pub use paper::{derivatives_by, explain, stage};
pub use rules::{alphabet, alphabet_line, json_alphabet};
pub use schemas::{Comparison, Direction, renaming, schema, schema_stats, validated};
pub use sizes::automaton_stats;
pub use table::table;
pub use tabulation::Tabulation;
pub use transducer::{steps, transducer, type_check};
pub use yields::yields;
