//! What the readers of automata all have to say.

use crate::base::{Diagnostic, Span, counted, excerpt, nearest};
use std::borrow::Cow;

/// Which of a file's automata is `wanted`, or else the first. There is at least one.
pub fn choose(
    names: &[(Cow<str>, Span)],
    wanted: Option<&str>,
    remarks: &mut Vec<Diagnostic>,
) -> Result<usize, Diagnostic> {
    let listed =
        names.iter().take(20).map(|(name, _)| excerpt(name)).collect::<Vec<_>>().join(", ");
    let Some(wanted) = wanted else {
        remarks.extend((names.len() > 1).then(|| {
            Diagnostic::warning(format!("this file holds {} automata: {listed}", names.len()))
                .at(names[0].1, "the first is read")
                .help("choose with `import(\"file\", \"Name\")`")
        }));
        return Ok(0);
    };
    names.iter().position(|(name, _)| name == wanted).ok_or_else(|| {
        Diagnostic::error(format!("this file has no automaton called `{}`", excerpt(wanted)))
            .at(names[0].1, format!("it holds {listed}"))
            .suggest(nearest(wanted, names.iter().map(|(name, _)| &**name)), "name one of those")
    })
}

pub fn epsilon_note(count: usize, first: Span) -> Diagnostic {
    Diagnostic::note(format!("{} eliminated", counted(count, "ε-rule")))
        .at(first, "this is a state, so its rules are copied to the target")
        .help("write `x()` if it is meant as a constant")
}
