//! Messages that several readers need, so that they are worded alike in every format.
//!
//! A remark is a warning or a note. It does not stop the reading, but tells the user of a choice
//! that was made for them, such as which of a file's automata was taken.

use crate::base::{Diagnostic, Span, counted, excerpt, nearest};
use std::borrow::Cow;

/// The index of the automaton that is `wanted`, or else of the first. `names` must not be empty.
pub fn choose(
    names: &[(Cow<str>, Span)],
    wanted: Option<&str>,
    remarks: &mut Vec<Diagnostic>,
) -> Result<usize, Diagnostic> {
    let listed =
        names.iter().take(20).map(|(name, _)| excerpt(name)).collect::<Vec<_>>().join(", ");
    let Some(wanted) = wanted else {
        if names.len() > 1 {
            remarks.push(
                Diagnostic::warning(format!("this file holds {} automata: {listed}", names.len()))
                    .at(names[0].1, "the first is read")
                    .help("choose with `import(\"file\", \"Name\")`"),
            );
        }
        return Ok(0);
    };
    names.iter().position(|(name, _)| name == wanted).ok_or_else(|| {
        Diagnostic::error(format!("this file has no automaton called `{}`", excerpt(wanted)))
            .at(names[0].1, format!("it holds {listed}"))
            .suggest(nearest(wanted, names.iter().map(|(name, _)| &**name)), "name one of those")
    })
}

/// Says that rules such as `p -> q` were taken for ε-rules, in case `p` was meant as a constant.
pub fn epsilon_note(count: usize, first: Span) -> Diagnostic {
    Diagnostic::note(format!("{} eliminated", counted(count, "ε-rule")))
        .at(first, "this is a state, so its rules are copied to the target")
        .help("write `x()` if it is meant as a constant")
}
