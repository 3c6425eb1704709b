//! Tiburon's regular tree grammars: the start, and then a rule a line.
//!
//! ```text
//! q
//! q -> S(np VP(runs)) # 0.5
//! np -> she
//! ```
//!
//! A leaf is a state if it has rules. `%` starts a comment, `#` a weight and `@` a tie.

use crate::automaton::{Automaton, Draft, State};
use crate::base::limits::{Budget, Limit};
use crate::base::store::Names;
use crate::base::{Diagnostic, Span, counted};
use crate::syntax::lexer::plain_name;
use crate::term::MAX_RANK;
use crate::term::name::composed;
use logos::Logos;
use std::borrow::Cow;
use std::io::{self, Write};

#[derive(Logos, Clone, Copy, PartialEq, Eq)]
#[logos(skip r"[ \t\x0c\x1a\u{a0}\u{200b}\u{feff}]+")]
#[logos(skip(r"(%|#!)[^\r\n]*", allow_greedy = true))]
enum RtgToken {
    #[regex(r#"[^\s()"“%#@\x1a\u{200b}\u{feff}][^\s()"%#@]*"#, priority = 1)]
    #[regex(r#""[^"\r\n]*"|“[^”\r\n]*”"#)]
    Word,
    Arrow,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex(r"#[ \t\u{a0}]*[-+0-9.,eE]+")]
    Weight,
    #[regex(r"@[ \t\u{a0}]*[0-9]+")]
    Tie,
    #[regex(r"[\r\n]+")]
    LineEnd,
}

type Item = (Result<RtgToken, ()>, Span);

/// The lines that hold anything. An arrow may touch its neighbours.
fn lines(text: &str) -> impl Iterator<Item = Vec<Item>> {
    let mut tokens = RtgToken::lexer(text).spanned();
    let line = move || {
        let mut line = Vec::new();
        for (token, range) in tokens.by_ref() {
            let arrow = ["->", "→"]
                .into_iter()
                .find_map(|arrow| Some((text[range.clone()].find(arrow)?, arrow.len())));
            match (token, arrow) {
                (Ok(RtgToken::LineEnd), _) if line.is_empty() => {}
                (Ok(RtgToken::LineEnd), _) => break,
                (Ok(RtgToken::Word), Some((at, length)))
                    if line.len() < 2 && !is_quoted(&text[range.clone()]) =>
                {
                    let (from, to) = (range.start + at, range.start + at + length);
                    let parts = [
                        (RtgToken::Word, range.start..from),
                        (RtgToken::Arrow, from..to),
                        (RtgToken::Word, to..range.end),
                    ];
                    line.extend(
                        parts
                            .into_iter()
                            .filter(|(_, part)| !part.is_empty())
                            .map(|(token, part)| (Ok(token), Span::from(part))),
                    );
                }
                _ => line.push((token, Span::from(range))),
            }
        }
        Some(line).filter(|line| !line.is_empty())
    };
    std::iter::from_fn(line)
}

/// Whether the text is one word on a line and then a rule, with no heading of a Timbuk file.
pub fn is_rtg(text: &str) -> bool {
    let mut lines = lines(text);
    matches!(lines.next().as_deref(), Some([(Ok(RtgToken::Word), _)]))
        && match lines.next() {
            Some(rule) => {
                matches!(rule[..], [_, (Ok(RtgToken::Arrow), _), ..])
                    && !text.contains("Final States")
            }
            None => text.contains("TYPE RTG"),
        }
}

pub fn read(
    text: &str,
    remarks: &mut Vec<Diagnostic>,
    budget: &Budget,
) -> Result<Automaton, Diagnostic> {
    let (mut draft, mut weights) = (Draft::default(), Vec::new());
    // A state is known by its text, quotes and all.
    for line in lines(text) {
        budget.spend(4 * line.len())?;
        draft.state(&plain_name(line[0].1.of(text)));
    }
    draft.set_final(State(0));
    for line in lines(text).skip(1) {
        budget.spend(8 * line.len())?;
        budget.allow_words(
            Limit::Rules,
            16 * draft.rule_count() as u64,
            "the number of rules in the file",
        )?;
        let [(Ok(RtgToken::Word), left), (Ok(RtgToken::Arrow), arrow), ref rest @ ..] = line[..]
        else {
            return Err(unexpected(line[line.len().min(2) - 1].1, "a state and `->`"));
        };
        let marks = rest
            .iter()
            .rev()
            .take_while(|(token, _)| matches!(token, Ok(RtgToken::Weight | RtgToken::Tie)))
            .count();
        let (term, marks) = rest.split_at(rest.len() - marks);
        weights.extend(
            marks.iter().filter(|(token, _)| *token == Ok(RtgToken::Weight)).map(|&(_, span)| span),
        );
        let target = draft.state(&plain_name(left.of(text)));
        add_rule(text, term, arrow, target, &mut draft)?;
    }
    remarks.extend(weights.first().map(|&first| {
        Diagnostic::note(format!("{} dropped", counted(weights.len(), "weight")))
            .at(first, "this is the first")
            .help("the language is the trees that have a derivation")
    }));
    Ok(draft.finish(budget)?)
}

fn add_rule(
    text: &str,
    term: &[Item],
    arrow: Span,
    target: State,
    draft: &mut Draft,
) -> Result<(), Diagnostic> {
    // The finished subterms, and each open symbol with where its children start among those.
    let (mut done, mut open): (Vec<State>, Vec<(Span, usize)>) = (Vec::new(), Vec::new());
    let mut items = term.iter().peekable();
    while let Some(&(token, span)) = items.next() {
        let (symbol, first) = match token {
            Ok(RtgToken::Word) if items.next_if(|next| next.0 == Ok(RtgToken::Open)).is_some() => {
                open.push((span, done.len()));
                continue;
            }
            Ok(RtgToken::Word) => (span, done.len()),
            Ok(RtgToken::Close) if let Some(symbol) = open.pop() => symbol,
            _ => return Err(unexpected(span, "a symbol or a state")),
        };
        if let Some(&&(_, next)) = items.peek().filter(|_| open.is_empty()) {
            return Err(unexpected(
                next,
                "the end of the rule: a right side is one tree, so a string grammar or a transducer is not read",
            ));
        }
        let children = done.split_off(first);
        if children.len() > MAX_RANK {
            return Err(unexpected(span, "at most 65,535 children"));
        }
        match draft.find_state(&plain_name(symbol.of(text))).filter(|_| token == Ok(RtgToken::Word))
        {
            Some(source) if open.is_empty() => draft.epsilon_rule(source, target),
            Some(state) => done.push(state),
            None => {
                let symbol = draft.alphabet.add(&symbol_name(symbol.of(text)), children.len());
                if open.is_empty() {
                    draft.rule(symbol, &children, target)
                } else {
                    done.push(draft.nested(symbol, &children))
                }
            }
        }
    }
    match open.last() {
        Some(&(symbol, _)) => Err(unexpected(symbol, "a `)` to close this on its line")),
        None if term.is_empty() => Err(unexpected(arrow, "a tree after this")),
        None => Ok(()),
    }
}

fn is_quoted(word: &str) -> bool {
    word.starts_with(['"', '“'])
}

fn symbol_name(word: &str) -> Cow<'_, str> {
    if is_quoted(word) {
        composed(word.trim_start_matches(['"', '“']).trim_end_matches(['"', '”']).into())
    } else {
        plain_name(word)
    }
}

fn unexpected(span: Span, what: &str) -> Diagnostic {
    Diagnostic::error("this line of an RTG file cannot be read")
        .at(span, format!("expected {what}"))
        .help("after the start, each line is a rule such as `q -> f(p a) # 0.5`")
}

/// The automaton is trimmed. Returns each symbol that the format cannot hold, with what was written.
pub fn write(automaton: &Automaton, out: &mut dyn Write) -> io::Result<Vec<(String, String)>> {
    let alphabet = automaton.alphabet();
    let is_bare = |name: &str| {
        !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || "_-+'`$,:?*".contains(c))
    };
    let (mut taken, mut renamed) = (Names::default(), Vec::new());
    alphabet.symbols().for_each(|symbol| _ = taken.intern(alphabet.name(symbol)));
    let mut symbols = Vec::new();
    for name in alphabet.symbols().map(|symbol| alphabet.name(symbol)) {
        let mut written = name.to_owned();
        if name.contains(['"', '“', '”']) {
            let fresh = taken.intern_fresh(&name.replace(['"', '“', '”'], "''"));
            written = taken.get(fresh).to_owned();
            renamed.push((name.to_owned(), written.clone()));
        }
        symbols.push(if is_bare(&written) { written } else { format!("\"{written}\"") });
    }
    let mut fresh = |name: &str| {
        let id = taken.intern_fresh(if is_bare(name) { name } else { "q" });
        taken.get(id).to_owned()
    };
    let states: Vec<String> = (automaton.states())
        .map(|state| (automaton.names().get(state), state.0))
        .map(
            |(name, number)| {
                if is_bare(&name) { fresh(&name) } else { fresh(&format!("q{number}")) }
            },
        )
        .collect();
    let finals: Vec<State> = automaton.finals().collect();
    let start = if let [only] = finals[..] { states[only].clone() } else { fresh("start") };
    writeln!(out, "% TYPE RTG\n{start}")?;
    finals
        .iter()
        .filter(|_| finals.len() > 1)
        .try_for_each(|&state| writeln!(out, "{start} -> {}", states[state]))?;
    for state in automaton.states() {
        for &side in automaton.sides_into(state) {
            let children: Vec<&str> =
                automaton.children(side).iter().map(|&child| &*states[child]).collect();
            let arguments = if children.is_empty() {
                String::new()
            } else {
                format!("({})", children.join(" "))
            };
            writeln!(out, "{} -> {}{arguments}", states[state], symbols[automaton.symbol(side)])?;
        }
    }
    Ok(renamed)
}
