//! What a loop goes through: the numbers of a range, or the files of a pattern.

use crate::base::{Diagnostic, Span};
use crate::files;
use crate::resolve::binding::Turn;
use crate::resolve::context::Context;
use crate::syntax::lexer::unquoted;
use crate::syntax::template::Formula;

pub type Turns = Box<dyn Iterator<Item = Turn>>;

/// The turns of `for variable in over`.
pub fn turns(context: Context, variable: Span, over: Span) -> Result<Turns, Diagnostic> {
    if !context.is_quoted(over) {
        let [first, last] = range(context, variable, over)?;
        let number = |slot: u32| match context.variables[slot as usize].turn {
            Turn::Number(number) => number,
            Turn::Path(_) => 0,
        };
        // In `0..n - 1` the end may fall below zero, and the range is then empty.
        if last.signed_value(&number)? < 0 {
            return Ok(Box::new(std::iter::empty()));
        }
        return Ok(Box::new((first.value(&number)?..=last.value(&number)?).map(Turn::Number)));
    }
    require_variable(context, variable)?;
    context.path_to_read(over)?;
    let pattern = unquoted(over.of(&context.source.text));
    let paths = files::matching(context.folder(), &pattern, context.budget)
        .map_err(|error| error.or_at(over, "this pattern"))?;
    // A marking that finds no submission must not pass.
    if paths.is_empty() {
        return Err(Diagnostic::error(format!("no file matches {}", context.written(over)))
            .at(over, "this pattern")
            .help("a pattern starts at the script's folder; `*` is any part of a name, and `**` any folders"));
    }
    Ok(Box::new(paths.into_iter().map(Turn::Path)))
}

/// The two ends of a range. A variable's slot in them is its place among those of the context.
pub fn range(context: Context, variable: Span, over: Span) -> Result<[Formula; 2], Diagnostic> {
    require_variable(context, variable)?;
    let text = &context.source.text;
    let Some(dots) = over.of(text).find("..").map(|at| over.start + at as u32) else {
        return Err(Diagnostic::error("a loop goes through a range or through files")
            .at(over, "expected `FIRST..LAST`, or a pattern in quotes")
            .help("write `for n in 1..4 { … }` or `for file in \"class/*.tre\" { … }`"));
    };
    let mut slot = |word: &str, _| {
        let place = context.variables.iter().rposition(|own| own.name == word)?;
        matches!(context.variables[place].turn, Turn::Number(_)).then_some(place as u32)
    };
    let first = Formula::parse(text, Span::new(over.start, dots), &mut slot)?;
    let last = Formula::parse(text, Span::new(dots + 2, over.end), &mut slot)
        .map_err(|error| error.help("a range is written `1..4`, and includes both ends"))?;
    if !first.has_variable()
        && !last.has_variable()
        && first.signed_value(&|_| 0)? > last.signed_value(&|_| 0)?
    {
        let warning = Diagnostic::warning("this range is empty").at(over, "the loop has no turn");
        (context.remark)(warning.help("a range counts upwards"));
    }
    Ok([first, last])
}

fn require_variable(context: Context, variable: Span) -> Result<(), Diagnostic> {
    let word = context.written(variable);
    if word.starts_with(char::is_alphabetic) && !word.contains('{') {
        return Ok(());
    }
    Err(Diagnostic::error(format!("`{word}` cannot be a variable"))
        .at(variable, "expected a name that starts with a letter"))
}
