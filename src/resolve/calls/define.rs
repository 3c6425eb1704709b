//! `let E(n) = …`: one more clause for a definition.

use super::body::is_number_variable;
use crate::base::{Diagnostic, Span, counted};
use crate::resolve::context::Context;
use crate::resolve::definition::{Body, Clause, Definition, Slot};
use crate::syntax::template::{Extent, Meaning, Takes, literal};
use crate::syntax::vocabulary::{Operation, Word};
use std::sync::Arc;

/// Returns the definition of `name` with the new clause, and that clause.
pub fn define(
    context: Context,
    name: Span,
    parameters: &[Span],
    body: Span,
) -> Result<(Definition, Arc<Clause>), Diagnostic> {
    let own_name = context.name(name).into_owned();
    require_free(context, name)?;
    let words: Vec<_> = parameters.iter().map(|&span| context.name(span)).collect();
    let (mut takes, mut literals) = (Vec::new(), Vec::new());
    for (place, (word, &span)) in words.iter().zip(parameters).enumerate() {
        let number = literal(word);
        if number.is_none() {
            let is_taken = words[..place].contains(word) || *word == own_name;
            require_parameter(context, span, is_taken)?;
        }
        takes.push(if word.starts_with(char::is_uppercase) { Takes::Value } else { Takes::Number });
        literals.push(number);
    }
    let takes: Arc<[Takes]> = takes.into();

    let place_of =
        |word: &str| words.iter().position(|own| own == word).filter(|&at| literals[at].is_none());
    let own = |word: &str| match place_of(word) {
        Some(place) if takes[place] == Takes::Number => {
            Some((Meaning::Number, Slot::Parameter(place)))
        }
        Some(place) => Some((Meaning::Parameter, Slot::Parameter(place))),
        None if word == own_name => Some((Meaning::Definition(Arc::clone(&takes)), Slot::Itself)),
        None => None,
    };
    let body = Body::read(context, body, Extent::Operand, &own)?;
    body.warn_of_slips(context, &|word| match place_of(word) {
        Some(place) => takes[place] == Takes::Number,
        None => is_number_variable(context, word),
    });
    let clause = Arc::new(Clause { literals, parameters: parameters.into(), body: body.into() });

    let mut clauses = earlier_clauses(context, name, &takes);
    match clauses.iter_mut().find(|earlier| earlier.literals == clause.literals) {
        Some(repeated) => *repeated = Arc::clone(&clause),
        None => clauses.push(Arc::clone(&clause)),
    }
    Ok((Definition { name: own_name, takes, clauses }, clause))
}

/// The clauses that stay. All of them must take the same kinds of argument.
fn earlier_clauses(context: Context, name: Span, takes: &[Takes]) -> Vec<Arc<Clause>> {
    let Some(earlier) = context.scope.definitions.get(&*context.name(name)) else {
        return Vec::new();
    };
    if *earlier.takes == *takes {
        return earlier.clauses.clone();
    }
    let lost = counted(earlier.clauses.len(), "earlier clause");
    let warning =
        Diagnostic::warning(format!("this replaces the {lost} of `{}`", context.written(name)))
            .at(name, "it takes other arguments now")
            .help("all clauses take numbers in the same places, and values in the others");
    (context.remark)(warning);
    Vec::new()
}

fn require_free(context: Context, name: Span) -> Result<(), Diagnostic> {
    let word = context.name(name);
    let obstacle = if word.contains('{') {
        "a computed name"
    } else if context.scope.is_symbol(&word) {
        "a symbol of the alphabet"
    } else if Operation::parse(&word).is_some() {
        "an operation"
    } else {
        return Ok(());
    };
    Err(Diagnostic::error(format!(
        "`{}` is {obstacle}, so it cannot be defined",
        context.written(name)
    ))
    .at(name, "defined here")
    .help("choose another name"))
}

fn require_parameter(context: Context, span: Span, is_taken: bool) -> Result<(), Diagnostic> {
    let word = context.written(span);
    if is_taken {
        return Err(Diagnostic::error(format!("`{word}` stands twice in this head"))
            .at(span, "the second time")
            .help("give each parameter a name of its own"));
    }
    if word.starts_with(char::is_alphabetic) && !word.contains('{') {
        return Ok(());
    }
    Err(Diagnostic::error(format!("`{word}` is no parameter"))
        .at(span, "expected a name, or a whole number below 2^64")
        .help("a lower-case parameter is a whole number, and a capitalised one any value"))
}
