//! What Tab offers at the prompt, and an editor as one types.
//!
//! The statement is not finished, so it cannot be parsed. But its tokens tell enough: after `show`
//! comes a view or an operand, after `as` a format, and after `load` a path. The word being typed
//! is replaced by a stand-in, the text is cut into tokens as the parser would get them, and the
//! tokens before the stand-in choose the candidates. Those that start with what was typed are
//! offered.

use crate::base::Span;
use crate::language::Value;
use crate::resolve::Scope;
use crate::syntax::keywords::Statements;
use crate::syntax::lexer::{Flaw, REFERENCE, Token};
use crate::syntax::vocabulary::{
    BlockKind, Command, Connective, Format, Operation, Property, ScanMode, Setting, View, Word,
};
use crate::term::name::{continues_name, spelled, spelled_label};
use crate::term::{Alphabet, Quoting};
use std::path::Path;

use crate::view::topics;

/// Where the word before the end of `text` starts, and what could stand there. Paths start at
/// `folder`.
pub fn complete(text: &str, scope: &Scope, folder: &Path) -> (usize, Vec<String>) {
    if let Some(start) = path_start(text) {
        return paths(text, start, folder);
    }
    // A hyphen is usually a difference. It belongs to the word only where that could become the
    // name of an operation or a property, such as `has-subtree`.
    let joined = text.trim_end_matches(|c| continues_name(c) || c == '-').len();
    let is_ours = Operation::names()
        .chain(Property::names())
        .chain(View::names())
        .any(|name| name.starts_with(&text[joined..]));
    let start = if is_ours { joined } else { text.trim_end_matches(continues_name).len() };
    let typed = &text[start..];
    // Whether a word is a keyword depends on what follows it, so an `x` stands in for the new word.
    let probe = format!("{}x", &text[..start]);
    let mut tokens = last_statement(&probe);
    let mut candidates = match tokens.pop() {
        Some((Token::Product | Token::Closure, _)) => symbols(scope, true),
        Some((Token::Rest, rest))
            if rest.of(&probe) == "x" && tokens[0].0 == Token::Command(Command::Set) =>
        {
            words(Setting::names())
        }
        Some((Token::Rest, rest)) if tokens[0].0 == Token::Command(Command::Set) => {
            let values: &[&str] =
                match rest.of(&probe).strip_suffix('x').map(str::trim).and_then(Setting::parse) {
                    Some(
                        Setting::Timing
                        | Setting::Strict
                        | Setting::Members
                        | Setting::ExternalFiles,
                    ) => &["on", "off"],
                    Some(Setting::Fit) => &["slide", "column", "none"],
                    _ => &[],
                };
            values.iter().map(|&value| value.into()).collect()
        }
        Some((Token::Rest, _)) if tokens[0].0 == Token::Command(Command::Help) => {
            topics().map(String::from).collect()
        }
        Some((Token::Name, span)) if span.end as usize == probe.len() => {
            let mut candidates = after(&tokens, scope);
            if tokens.last().is_some_and(|&(last, _)| !last.ends_operand()) {
                candidates.extend(variables(&probe));
            }
            candidates
        }
        _ => Vec::new(),
    };
    candidates.extend(words(headings(&text[..start]).iter().copied()));
    // Keywords may be typed in capitals, so lower case is tried if nothing fits as it was typed.
    let lower = typed.to_lowercase();
    let is_exact = candidates.iter().any(|candidate| candidate.starts_with(typed));
    candidates.retain(|candidate| candidate.starts_with(if is_exact { typed } else { &lower }));
    candidates.sort();
    candidates.dedup();
    (start, candidates)
}

fn last_statement(text: &str) -> Vec<(Token, Span)> {
    let mut statements = Statements::new(text, 0);
    let mut tokens = Vec::new();
    while statements.begin().is_some() {
        tokens = statements.by_ref().collect();
    }
    tokens
}

/// The variables of the loops that are open at the end of `text`, and the parameters of a definition
/// that is being written there.
fn variables(text: &str) -> Vec<String> {
    let (mut statements, mut names, mut parameters) =
        (Statements::new(text, 0), Vec::new(), Vec::new());
    while statements.begin().is_some() {
        names.truncate(statements.loops);
        parameters.clear();
        let mut is_head = true;
        let head = |&(token, _): &(Token, Span)| {
            is_head &= token != Token::Assign;
            is_head
        };
        match Vec::from_iter(statements.by_ref().filter(head))[..] {
            [(Token::Command(Command::For), _), (_, name), .., (Token::LoopStart, _)] => {
                names.push(name)
            }
            [(Token::Command(Command::Let), _), _, (Token::Open, _), ref inside @ ..] => {
                parameters.extend(inside.iter().filter(|own| own.0 == Token::Name).map(|own| own.1))
            }
            _ => {}
        }
    }
    let words = names.into_iter().chain(parameters).map(|span| span.of(text));
    words.filter(|word| word.starts_with(char::is_alphabetic)).map(String::from).collect()
}

/// The bound names, and the definitions with their opening bracket.
fn names(scope: &Scope) -> impl Iterator<Item = String> {
    scope.bindings.keys().cloned().chain(scope.definitions.keys().map(|name| format!("{name}(")))
}

/// The words that may follow these tokens of a statement.
fn after(tokens: &[(Token, Span)], scope: &Scope) -> Vec<String> {
    let bindings = names(scope);
    match tokens {
        [(Token::LoopEnd, _), .., (Token::Connective(Connective::As), _)] => {
            return words(Format::names());
        }
        [(Token::LoopEnd, _), ..] => return words(["as", "to"]),
        [(Token::Command(Command::For), _), rest @ ..] => {
            return words(["in"].into_iter().take(rest.len()));
        }
        // An operation or a question may stand without its command, and so may its `is`.
        [_, .., (Token::Connective(Connective::Is), _)]
        | [
            _,
            ..,
            (Token::Connective(Connective::Is), _),
            (Token::Connective(Connective::Not), _),
        ] => {
            return Property::names()
                .map(String::from)
                .chain(words(["not", "closed under", "isomorphic to"]))
                .collect();
        }
        [(first, _), .., (last, _)] if first.starts_operand() && !last.ends_operand() => {
            return operands(scope);
        }
        _ => {}
    }
    let (Some(&(Token::Command(command), _)), Some(&(last, _))) = (tokens.first(), tokens.last())
    else {
        let takes_nothing = |name: &str| matches!(name, "list" | "reset" | "quit" | "exit");
        let commands = Command::names()
            .map(|name| if takes_nothing(name) { name.into() } else { format!("{name} ") });
        return commands.chain(bindings).collect();
    };
    let count =
        |wanted: [Token; 3]| tokens.iter().filter(|(token, _)| wanted.contains(token)).count();
    let is_outside = count([Token::Open, Token::OpenBrace, Token::OpenContent])
        <= count([Token::Close, Token::CloseBrace, Token::CloseContent]);

    match last {
        _ if command == Command::Alphabet => Vec::new(),
        Token::Command(Command::Use) => scope.alphabets.keys().cloned().collect(),
        Token::Command(Command::Let | Command::Build) => bindings.collect(),
        Token::Command(Command::Scan) => words(ScanMode::names()),
        Token::Command(Command::Enumerate | Command::Sample) => Vec::new(),
        Token::Command(Command::Show) => [words(View::names()), operands(scope)].concat(),
        Token::Connective(Connective::As) => words(Format::names()),

        Token::Name if is_after_property(tokens) => words(["under", "to"]),
        Token::Connective(Connective::Not) => words(["in"]),
        Token::Connective(
            Connective::Size | Connective::Seed | Connective::To | Connective::Except,
        ) => Vec::new(),
        _ if last.ends_operand() && is_outside => words(connectives(command).iter().copied()),
        _ => operands(scope),
    }
}

fn is_after_property(tokens: &[(Token, Span)]) -> bool {
    matches!(tokens, [.., (Token::Connective(Connective::Is | Connective::Not), _), _])
}

/// The words that may start an item of the block that is open at the end of `text`.
fn headings(text: &str) -> &'static [&'static str] {
    let mut open = Vec::new();
    let mut previous = "";
    for (token, span) in last_statement(text) {
        match token {
            Token::CloseBrace => _ = open.pop(),
            _ if span.of(text) == "{" => open.push(BlockKind::parse(previous)),
            _ => {}
        }
        previous = span.of(text);
    }
    let starts_item = text.trim_end_matches([' ', '\t']).ends_with(['{', ';', '\n']);
    match open.pop().flatten().filter(|_| starts_item) {
        Some(BlockKind::Automaton | BlockKind::Transducer) => {
            &["alphabet", "final", "initial", "states"]
        }
        Some(BlockKind::Grammar) => &["alphabet", "start"],
        Some(BlockKind::Expression) => &["alphabet"],
        Some(BlockKind::Rewriting | BlockKind::Equations) => &["alphabet", "vars"],
        _ => &[],
    }
}

fn connectives(command: Command) -> &'static [&'static str] {
    match command {
        Command::Check | Command::Assert => &["in", "not", "is", "except"],
        Command::Show | Command::Rewrite => &["as", "to", "by"],
        Command::Explain => &["in", "except", "as", "to"],
        Command::Scan => &["in", "as", "to"],
        Command::Enumerate => &["of", "as", "to"],
        Command::Sample => &["of", "size", "seed", "as", "to"],
        Command::Count => &["size"],
        _ => &[],
    }
}

fn words<'a>(names: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    names.into_iter().map(|name| format!("{name} ")).collect()
}

fn operands(scope: &Scope) -> Vec<String> {
    let operations = Operation::names()
        .map(|name| format!("{name}("))
        .chain(BlockKind::names().map(|name| format!("{name} {{")));
    names(scope).chain(operations).chain(symbols(scope, false)).collect()
}

/// The symbols of the current alphabet, or else those of the bound values.
fn symbols(scope: &Scope, only_constants: bool) -> Vec<String> {
    const MOST: usize = 10_000;
    let alphabets: Vec<&Alphabet> = match &scope.current {
        Some(declared) => vec![&declared.alphabet],
        None => scope
            .bindings
            .values()
            .filter(|value| !value.is_unranked())
            .map(|value| &**value.alphabet())
            .collect(),
    };
    let all = alphabets
        .into_iter()
        .flat_map(|alphabet| alphabet.symbols().map(move |symbol| (alphabet, symbol)));
    let spell = |(alphabet, symbol): (&Alphabet, _)| match alphabet.rank(symbol) {
        0 => Some(spelled(alphabet.name(symbol)).into_owned()),
        _ if only_constants => None,
        _ => Some(format!("{}(", Quoting::STANDALONE.symbol(alphabet, symbol))),
    };
    let labels = scope.bindings.values().filter(|_| !only_constants).flat_map(labels);
    all.filter_map(spell)
        .chain(labels)
        .filter(|name| !name.contains(char::is_control) && !name.contains(REFERENCE))
        .take(MOST)
        .collect()
}

/// The labels that an unranked value names.
fn labels(value: &Value) -> impl Iterator<Item = String> {
    value.labels().into_iter().map(|label| spelled_label(&label).into_owned())
}

/// Where the path being typed starts: after an open quote where a path belongs, or after `load`.
fn path_start(text: &str) -> Option<usize> {
    match last_statement(&format!("{text}x"))[..] {
        [(Token::Command(Command::Load | Command::Save), _), (Token::Rest, rest)] => {
            Some(rest.start as usize)
        }
        [ref before @ .., (Token::Bad(Flaw::OpenQuote), quote)] => {
            let is_path = match *before {
                [.., (Token::Name, name), (Token::Open, _)] => {
                    matches!(
                        Operation::parse(name.of(text)),
                        Some(Operation::Import | Operation::XmlDocument)
                    )
                }
                [(Token::Command(Command::Load | Command::Save | Command::Scan), _)]
                | [(Token::Command(Command::Scan), _), _] => true,
                [(Token::Command(Command::For), _), _, _] => true,
                [.., (last, _)] => last == Token::Connective(Connective::To),
                [] => false,
            };
            if is_path { Some(text.ceil_char_boundary(quote.start as usize + 1)) } else { None }
        }
        _ => None,
    }
}

/// The files that could complete the path at `start`. rustyline's own completer does not fit,
/// because it escapes spaces with a backslash, which in our paths is an ordinary character.
fn paths(text: &str, start: usize, home: &Path) -> (usize, Vec<String>) {
    let name_start =
        text[start..].rfind(std::path::is_separator).map_or(start, |at| start + at + 1);
    let (folder, typed) = (&text[start..name_start], &text[name_start..]);
    let closing = if text[..start].ends_with('"') { "\"" } else { "" };
    let entries =
        std::fs::read_dir(Path::new(".").join(home).join(folder)).into_iter().flatten().flatten();
    let mut candidates = Vec::new();
    for entry in entries {
        let Ok(name) = entry.file_name().into_string() else { continue };
        let is_hidden = name.starts_with('.') && typed.is_empty();
        if name.starts_with(typed) && !is_hidden && !name.contains(char::is_control) {
            candidates.push(format!("{name}{}", if entry.path().is_dir() { "/" } else { closing }));
        }
    }
    candidates.sort();
    (name_start, candidates)
}
