//! The tests, as one binary so that they link once.
//!
//! Those marked `ignore` need Graphviz, pdflatex or the real automata. `.ci/run` runs them.

mod bad_input;
mod command;
mod constructions;
mod diagnostics;
mod documents;
mod encodings;
#[cfg(unix)]
mod files;
mod formats;
mod language;
mod large;
mod layout;
mod library;
mod operations;
mod paper;
mod pictures;
mod programs;
#[cfg(unix)]
mod prompt;
mod real_automata;
mod rewriting;
mod rewriting_data;
mod rewriting_files;
mod scan;
mod textbook;
mod timbuk;
mod working;

mod oracle;
mod support;
