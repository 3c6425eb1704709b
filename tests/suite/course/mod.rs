//! What a course on tree automata needs: transducers, top-down automata, the notation of exercise
//! sheets, small notions, and figures for slides.

mod figures;
mod notions;
mod sheets;
mod tiburon;
mod transducers;
mod transductions;

use crate::support::{json, last};

#[track_caller]
fn holds(script: &str) -> bool {
    last(script)["holds"].as_bool().unwrap()
}

/// The message of the error that ends a script.
#[track_caller]
fn error(script: &str) -> String {
    let last = json(script).pop().unwrap();
    assert_eq!(last["kind"], "error", "{last} in {script}");
    last["message"].as_str().unwrap().to_owned()
}
