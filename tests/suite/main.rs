//! The tests, as one binary so that they link once.
//!
//! Those marked `ignore` need other programs or the real data. `.ci/run` runs them.

mod bad_input;
mod command;
mod constructions;
#[cfg(unix)]
mod course;
mod diagnostics;
mod documents;
mod encodings;
#[cfg(unix)]
mod files;
mod formats;
mod kinds;
mod labels;
mod language;
mod large;
mod laws;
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
mod scan;
mod slips;
mod textbook;
mod timbuk;
mod unranked;
mod workbench;
mod working;
mod xml;

mod oracle;
mod support;
