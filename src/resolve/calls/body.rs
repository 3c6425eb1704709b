//! Reads a text with holes, and fixes what each of its names means.

use crate::base::{Diagnostic, Span, excerpt};
use crate::resolve::binding::Turn;
use crate::resolve::context::Context;
use crate::resolve::definition::{Body, Slot};
use crate::resolve::scope::Scope;
use crate::syntax::ast::{Action, PhraseKind, Statement};
use crate::syntax::flaw;
use crate::syntax::lexer::Flaw;
use crate::syntax::lexer::{REFERENCE, is_space, plain_name};
use crate::syntax::template::{self, Extent, Meaning, Mention};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Gives the meaning of the words that hide all others: the parameters, and the definition itself.
pub type OwnNames<'n> = &'n dyn Fn(&str) -> Option<(Meaning, Slot)>;

/// The name that stands for a finished value in a spliced text.
pub fn reference(number: usize) -> String {
    format!("{REFERENCE}{number}")
}

/// Whether a statement has holes to fill before it can be resolved.
pub fn needs_filling(context: Context, statement: &Statement) -> bool {
    match statement.action {
        Action::Deferred => true,
        Action::Define(..) | Action::For(..) => false,
        _ if statement.has_arithmetic => true,
        _ if context.scope.definitions.is_empty() => false,
        _ => statement.terms.nodes.iter().any(|node| {
            (matches!(node.kind, PhraseKind::Name | PhraseKind::Call) || node.kind.has_subscript())
                && context.scope.definitions.contains_key(&*context.name(node.span))
        }),
    }
}

impl Body {
    pub fn read(
        context: Context,
        span: Span,
        extent: Extent,
        own: OwnNames,
    ) -> Result<Body, Diagnostic> {
        let (scope, text) = (context.scope, &context.source.text);
        let mut slots: Vec<(String, Slot)> = Vec::new();
        let mut known: FxHashMap<String, (Meaning, u32)> = FxHashMap::default();
        let mut names = |word: &str| {
            if let Some(found) = known.get(word) {
                return Some(found.clone());
            }
            let (meaning, slot) = own(word).or_else(|| meaning_in(context, word))?;
            known.insert(word.into(), (meaning.clone(), slots.len() as u32));
            slots.push((word.into(), slot));
            Some((meaning, slots.len() as u32 - 1))
        };
        let template = template::read(text, span, extent, &mut names)?;
        if let Some(times) = template.stray_times {
            return Err(flaw(Flaw::BareClosure, times, text));
        }

        let mut family = Vec::new();
        let mut stems: Vec<_> =
            template.stems.iter().map(|stem| plain_name(stem.of(text))).collect();
        stems.sort();
        stems.dedup();
        // The text of a statement runs in the session itself, and needs no copy of its names.
        if extent == Extent::Operand || template.fragments.len() > 1 {
            for name in stems.iter().flat_map(|stem| scope.family(stem)) {
                family.extend(scope.binding(name).map(|binding| (name.clone(), binding)));
            }
        }
        let (mut firsts, mut twins) = (FxHashMap::default(), Vec::new());
        for (index, fragment) in template.fragments.iter().enumerate() {
            let pieces: Vec<&str> =
                (0..=fragment.holes.len()).map(|at| fragment.piece(at).of(text)).collect();
            twins.push(*firsts.entry(pieces).or_insert(index));
        }
        let (source, alphabet) = (Arc::clone(context.source), scope.current.clone());
        Ok(Body { source, template, slots, family, alphabet, twins })
    }

    /// Reads a statement, or an operand that stands for itself.
    pub fn of_statement(context: Context, span: Span, extent: Extent) -> Result<Body, Diagnostic> {
        let body = Body::read(context, span, extent, &|_| None)?;
        body.warn_of_slips(context, &|word| is_number_variable(context, word));
        Ok(body)
    }

    /// A scope in which its fragments mean what they meant where they were written. `session`
    /// gives the settings.
    pub fn scope(&self, session: &Scope) -> Scope {
        let mut scope = session.emptied();
        scope.current = self.alphabet.clone();
        if session.switches.is_strict {
            // Their symbols count as declared.
            scope.alphabets = session.alphabets.clone();
        }
        for (name, binding) in &self.family {
            scope.bind(name.clone(), binding.value.clone(), binding.marks.clone());
        }
        scope
    }

    /// Warns where a number was likely meant to be worked out, and is not. `is_number` says which
    /// words are number variables.
    pub fn warn_of_slips(&self, context: Context, is_number: &dyn Fn(&str) -> bool) {
        let (text, mentions) = (&self.source.text, &self.template.mentions);
        for (index, mention) in mentions.iter().enumerate().filter(|(_, own)| !own.is_in_formula) {
            let word = mention.span.of(text);
            let after = text[mention.span.end as usize..].trim_start_matches(is_space);
            let warning = match (mention.slot, word.rsplit_once('_')) {
                (None, Some((stem, last))) if is_number(last) && !context.scope.is_symbol(word) => {
                    Diagnostic::warning(format!("`{}` is one fixed name", excerpt(word)))
                        .at(mention.span, format!("`{last}` is not filled in here"))
                        .help(format!("write `{}_{{{last}}}` to compute it", excerpt(stem)))
                }
                (None, _) if is_like_call(text, *mention, mentions.get(index + 1), is_number) => {
                    Diagnostic::warning(format!("`{}` is no definition, and is read as a symbol", excerpt(word)))
                        .at(mention.span, "not defined at this point")
                        .help("define it first; if it is a symbol, quote it")
                }
                (Some(_), _) if is_number(word) && is_like_arithmetic(after) => {
                    Diagnostic::warning("this is read as a language, and not as a number")
                        .at(mention.span, "a constant, spelled with the number's digits")
                        .help("numbers are worked out in a call and in a name's braces, as in `k_{n + 1}`")
                }
                _ => continue,
            };
            (context.remark)(warning);
        }
    }
}

pub fn is_number_variable(context: Context, word: &str) -> bool {
    let variable = context.variables.iter().rfind(|variable| variable.name == word);
    variable.is_some_and(|variable| matches!(variable.turn, Turn::Number(_)))
}

/// What a word means where a statement stands.
fn meaning_in(context: Context, word: &str) -> Option<(Meaning, Slot)> {
    if let Some(variable) = context.variables.iter().rfind(|variable| variable.name == word) {
        let meaning = match variable.turn {
            Turn::Number(_) => Meaning::Number,
            Turn::Path(_) => Meaning::Path,
        };
        return Some((meaning, Slot::Variable(variable.turn.clone())));
    }
    if let Some(definition) = context.scope.definition(word) {
        let meaning = Meaning::Definition(Arc::clone(&definition.takes));
        return Some((meaning, Slot::Definition(Arc::clone(definition))));
    }
    Some((Meaning::Value, Slot::Value(context.scope.binding(word)?)))
}

/// Whether a capitalised word has a number variable as its first argument, as in `Odd(n - 1)`.
fn is_like_call(
    text: &str,
    word: Mention,
    next: Option<&Mention>,
    is_number: &dyn Fn(&str) -> bool,
) -> bool {
    word.is_applied
        && word.span.of(text).starts_with(char::is_uppercase)
        && next.is_some_and(|next| {
            next.span.start == word.span.end + 1 && is_number(next.span.of(text))
        })
}

/// Whether a text starts as the rest of `n + 1` or `n - 1` does.
fn is_like_arithmetic(text: &str) -> bool {
    let operand = text.strip_prefix(['+', '-', '*']).map(|rest| rest.trim_start_matches(is_space));
    operand.is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))
}
