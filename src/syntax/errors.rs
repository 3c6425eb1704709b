//! Turns the parser's complaints into errors in a user's words, each with a next step.
//!
//! The parser knows only which token it found, and which ones it expected. This module first looks
//! for a well-known slip, such as a bracket that is never closed or a product without its
//! subscript, and then names that slip. Otherwise it reports the unexpected token, sums up what was
//! expected ("an expression", in place of every token that can start one), and picks advice by the
//! tokens around it.

use super::keywords::Statements;
use super::lexer::{Flaw, Subscript, Token, is_quoted};
use crate::base::{Diagnostic, Span, excerpt, nearest, one_of};
use crate::syntax::vocabulary::{
    BlockKind, Command, Connective, Operation, Property, Topic, View, Word,
};
use lalrpop_util::ParseError;

/// Explains a parse error in the statement that begins at `start`. `tokens` must still stand where
/// the parser stopped.
///
/// If the unexpected token follows a complete operand, a closing bracket may be missing before it.
/// Its span is then returned too, so that the caller can check whether a bracket stays open.
pub fn diagnose(
    text: &str,
    start: u32,
    tokens: &Statements,
    error: ParseError<u32, Token, Diagnostic>,
) -> (Diagnostic, Option<Span>) {
    let (found, expected) = match error {
        ParseError::User { error } => return (error, None),
        ParseError::UnrecognizedToken { token: (l, token, r), expected } => {
            (Some((token, Span::new(l, r))), expected)
        }
        ParseError::ExtraToken { token: (l, token, r) } => {
            (Some((token, Span::new(l, r))), Vec::new())
        }
        ParseError::UnrecognizedEof { expected, .. } => (None, expected),
        ParseError::InvalidToken { .. } => (None, Vec::new()),
    };
    let previous = if found.is_some() { tokens.before } else { tokens.latest };
    let failure = Failure { text, start, tokens, found, previous };
    let after_operand = found
        .filter(|_| previous.is_some_and(|(token, _)| token.ends_operand()))
        .map(|(_, span)| span);
    failure
        .known_slip()
        .map_or_else(|| (failure.unexpected(&expected), after_operand), |slip| (slip, None))
}

pub fn unclosed(text: &str, opener: u32) -> Diagnostic {
    let span = Span::new(opener, opener + 1);
    let closer = match span.of(text) {
        "(" => ')',
        "[" => ']',
        _ => '}',
    };
    Diagnostic::error(format!("this `{}` is never closed", span.of(text)))
        .at(span, "opened here")
        .help(format!("add a `{closer}` where it should end"))
}

/// The error for text such as `E . g(a)`. There `name`, which is `g`, was read as the subscript of
/// the sign, but looks like the first symbol of the next operand.
pub fn forgotten_subscript(name: &str, span: Span) -> Diagnostic {
    let name = excerpt(name);
    Diagnostic::error(format!("the sign before `{name}(` has no subscript"))
        .at(span, "this would be read as the subscript")
        .help(format!(
            "name the constant to replace, as in `E .c {name}(…)`; if it is `{name}`, put a space \
             after it"
        ))
}

/// The error for a product such as `g(c).a` that ends a line. `span` is its sign and subscript.
pub fn lost_subscript(span: Span, text: &str) -> Diagnostic {
    Diagnostic::error(LOST_SUBSCRIPT)
        .at(span, "no operand follows on this line")
        .help(subscript_advice(span, text))
}

/// The same as a warning, where the next line could be read as the operand.
pub fn doubtful_subscript(span: Span, text: &str) -> Diagnostic {
    Diagnostic::warning(LOST_SUBSCRIPT)
        .at(span, "the next line is read as its operand")
        .help(subscript_advice(span, text))
}

const LOST_SUBSCRIPT: &str = "this product seems to have lost its subscript";

fn subscript_advice(span: Span, text: &str) -> String {
    let name = excerpt(Subscript::at(text, span.start).name.of(text));
    format!("`{name}` is read as the subscript: name the constant to replace, as in `E .c {name}`")
}

/// `advice` says what to do with a language instead.
pub fn operator_in_tree(span: Span, advice: &str) -> Diagnostic {
    Diagnostic::error("a tree is made of symbols alone")
        .at(span, "this belongs in an expression")
        .help(format!("write one tree, such as `f(a, g(b))`; {advice}"))
}

/// The error for text that the lexer could not make into a token.
pub fn flaw(flaw: Flaw, span: Span, text: &str) -> Diagnostic {
    let found = span.of(text);
    match flaw {
        Flaw::BareProduct => Diagnostic::error("this product has no subscript")
            .at(span, "expected a constant after this")
            .help(
                "name the constant to replace: `E .c F` puts trees of F in place of each c in E; \
                 a path needs quotes",
            ),
        Flaw::BareClosure => Diagnostic::error("this closure has no subscript")
            .at(span, "expected a constant after this")
            .help("name the constant to iterate on: `g(a)*a` is a, g(a), g(g(a)) and so on"),
        Flaw::BarePower => Diagnostic::error("this iterated product is not complete")
            .at(span, "expected a number, `_`, a constant and `}` after this")
            .help("`L^{3_c}` puts L in place of c, up to three times over"),
        Flaw::OpenQuote => Diagnostic::error("this quote is never closed")
            .at(span, "it runs to the end of the line")
            .help(if found.contains(['“', '”']) && found.contains('"') {
                "it mixes straight and typographic quotes: use one kind"
            } else {
                "close it on the same line; a quote inside quotes is doubled"
            }),
        Flaw::Character => {
            let c = found.chars().next().unwrap_or_default();
            let help = match c {
                '\u{fffd}' => {
                    "the text was damaged by a change of encoding: retype this character".into()
                }
                '<' | '>' | '⊂' | '⊃' => "inclusion is written `L <= M` or `L >= M`".into(),
                '\\' => "of LaTeX's signs, `\\cap`, `\\neg` and `\\setminus` are read; a union is \
                         `+`"
                .into(),
                '–' | '—' => "a difference is written with a hyphen: `L - M`".into(),
                '^' => "an iterated product is `L^{3_c}`, and a closure `L*c`".into(),
                '@' => "a placeholder has a name, such as `@1`".into(),
                _ if c.is_control() => "remove it".into(),
                _ => {
                    let before = &text[..span.start as usize];
                    let word =
                        excerpt(&before[before.trim_end_matches(char::is_alphanumeric).len()..]);
                    format!(
                        "a name with other characters than letters and digits is quoted: \
                         `\"{word}{c}\"`"
                    )
                }
            };
            let shown = if c.is_control() { String::new() } else { format!("`{c}` ") };
            Diagnostic::error(format!("unexpected character {shown}(U+{:04X})", u32::from(c)))
                .at(span, "not part of any name or sign")
                .help(help)
        }
    }
}

/// The place at which the parser gave up.
struct Failure<'a, 't> {
    text: &'a str,
    start: u32,
    tokens: &'a Statements<'t>,
    /// The token that the parser could not take, or `None` if the statement ended too early.
    found: Option<(Token, Span)>,
    previous: Option<(Token, Span)>,
}

impl Failure<'_, '_> {
    /// Returns the error for a common mistake, if the failure looks like one.
    fn known_slip(&self) -> Option<Diagnostic> {
        // A statement that does not start with a command fails at its first token or its second,
        // since a name alone is a statement too.
        let is_first_two = self.previous.is_none_or(|(token, span)| {
            span.start == self.start && !matches!(token, Token::Command(_))
        });
        match (self.previous, self.found) {
            (None, Some((Token::Bad(kind), span))) => Some(flaw(kind, span, self.text)),
            (Some((Token::LoopEnd, _)), Some((_, span))) => Some(
                Diagnostic::error("only `as` and `to` can follow a loop on its line")
                    .at(span, "expected the end of the statement")
                    .help("put a `;` before the next statement"),
            ),
            _ if is_first_two => Some(self.no_command()),
            (_, Some((Token::Product | Token::Bad(Flaw::BareProduct), sign)))
                if self.tokens.is_in_content() =>
            {
                Some(
                    Diagnostic::error("a product has no meaning for unranked trees")
                        .at(
                            Span::new(
                                sign.start,
                                self.text.ceil_char_boundary(sign.start as usize + 1) as u32,
                            ),
                            "in a content model",
                        )
                        .help(
                            "a sequence is written with commas, and a label with a dot is quoted: \
                             `\".\"`",
                        ),
                )
            }
            (Some((Token::Assign, sign)), Some((Token::Bad(_), span)))
                if self.tokens.innermost_block().is_some()
                    && self.text[sign.start as usize..].starts_with("=>") =>
            {
                let error = Diagnostic::error("`=>` is no sign")
                    .at(Span::new(sign.start, span.end), "written here");
                Some(error.help("a rule is written with `->`, and an equation with `=`"))
            }
            (_, Some((Token::Bad(kind), span))) => Some(flaw(kind, span, self.text)),
            (Some((Token::Closure, sign)), Some((Token::Open, _))) => {
                let help = "a closure is `E*c`, with a constant c, and an operator comes next, as \
                            in `E*c .c F`";
                self.doubtful_subscript(sign).map(|error| error.help(help))
            }
            (_, None) => self.tokens.open.last().map(|&opener| unclosed(self.text, opener)),
            (_, Some((Token::Comma, _))) => {
                self.subscript_before_bracket(*self.tokens.open.last()?)
            }
            _ => None,
        }
    }

    /// Finds the slip in `f(a) . g(b, c)`. There `g` is read as the subscript and `(b, c)` as a
    /// group, so the parser fails only at the comma. This reads the statement again, to see whether
    /// a product's sign comes just before the open bracket.
    fn subscript_before_bracket(&self, opener: u32) -> Option<Diagnostic> {
        let mut again = Statements::new(self.text, self.start);
        match again.find(|&(_, span)| span.end >= opener)? {
            (Token::Product, sign) => self.doubtful_subscript(sign),
            _ => None,
        }
    }

    fn doubtful_subscript(&self, sign: Span) -> Option<Diagnostic> {
        let Subscript { name, is_doubtful } = Subscript::at(self.text, sign.start);
        is_doubtful.then(|| forgotten_subscript(name.of(self.text), name))
    }

    fn no_command(&self) -> Diagnostic {
        let (_, first) = self.previous.or(self.found).unwrap_or((Token::Name, Span::default()));
        let word = excerpt(first.of(self.text));
        let diagnostic = Diagnostic::error(format!("`{word}` does not start a statement"))
            .at(first, "expected a keyword");
        let mut rest = Statements::new(self.text, self.start).map(|(token, _)| token).take(1000);
        match self.found {
            Some((Token::Assign, _)) => diagnostic
                .help(format!("write `let {word} = …`, or `build {word} = …` for an automaton")),
            _ if word == "Ops" => diagnostic
                .help("this looks like a Timbuk file: read it with `build A = import(\"file\")`"),
            _ if let Some(command) = nearest(&word, Command::names()) => {
                diagnostic.suggest(Some(command), "")
            }
            _ if rest.any(Token::asks) => diagnostic.help("a question starts with `check`"),
            _ => diagnostic.help("`show E` prints a value, and `help` lists the statements"),
        }
    }

    fn unexpected(&self, expected: &[String]) -> Diagnostic {
        let end = self.previous.map_or(self.start, |(_, span)| span.end);
        let (what, span) = match self.found {
            Some((Token::LineEnd, span)) => {
                ("end of line".into(), Span::new(span.start, span.start))
            }
            Some((_, span)) => (format!("`{}`", excerpt(span.of(self.text))), span),
            None => ("end of statement".into(), Span::new(end, end)),
        };
        let diagnostic = Diagnostic::error(format!("unexpected {what}"))
            .at(span, format!("expected {}", self.wanted(expected)));
        match self.advice() {
            Some(advice) => diagnostic.help(advice),
            None => diagnostic,
        }
    }

    /// Puts the terminals that the parser expected into words, such as "an operator or `)`".
    fn wanted(&self, expected: &[String]) -> String {
        let terminals: Vec<&str> =
            expected.iter().map(|terminal| terminal.trim_matches('"')).collect();
        // `∅` is expected only where a whole expression may start.
        let takes_operand = terminals.contains(&"∅");
        let name = match self.previous {
            Some((Token::Connective(Connective::Is | Connective::Not), _)) => {
                one_of(Property::names())
            }
            Some((Token::Connective(Connective::As), _)) => "a format".into(),
            Some((
                Token::Connective(Connective::Size | Connective::Seed)
                | Token::Slash
                | Token::Colon,
                _,
            ))
            | Some((Token::Command(Command::Enumerate | Command::Sample), _)) => "a number".into(),
            Some((Token::Command(Command::Scan), _)) => "a mode".into(),
            _ => "a name".into(),
        };
        let is_path = !terminals.contains(&"name") || self.tokens.command == Some(Command::Scan);
        let mut words: Vec<String> = Vec::new();
        for terminal in terminals.iter().copied() {
            let word = match terminal {
                "name" | "quoted" | "placeholder" | "∅" | "(" | "{" | "automaton"
                | "transducer" | "block" | "view" | "_" | "~"
                    if takes_operand =>
                {
                    "an expression".into()
                }
                "quoted" if is_path => "a path in quotes".into(),
                "name" | "quoted" => name.clone(),
                "+" | "-" | "&" | ".c" | "*c" | "^{n_c}" | "*" | "plus" | "?" => {
                    "an operator".into()
                }
                "loop start" => "`{`".into(),
                "," if terminals.contains(&"+") && self.tokens.open.is_empty() => continue,
                "(" if terminals.contains(&"=") => continue,
                "(" | "[" if terminals.contains(&"+") => continue,
                "∉" | "except" | "labels" | "line end" | "name(" | "plain rules" | "heading"
                | "placeholder" => {
                    continue;
                }
                "=" if self
                    .tokens
                    .innermost_block()
                    .is_some_and(|kind| kind != BlockKind::Equations) =>
                {
                    continue;
                }
                "->" if self.tokens.innermost_block() == Some(BlockKind::Equations) => continue,
                "under" if !self.is_after_word("closed") => continue,
                "to" if terminals.contains(&"under") && !self.is_after_word("isomorphic") => {
                    continue;
                }
                "rest" if self.tokens.command == Some(Command::For) => "a range".into(),
                "rest" => "what it applies to".into(),
                _ => format!("`{terminal}`"),
            };
            if !words.contains(&word) {
                words.push(word);
            }
        }
        if words.is_empty() { "the end of the statement".into() } else { one_of(words) }
    }

    fn is_after_word(&self, word: &str) -> bool {
        self.previous.is_some_and(|(_, span)| span.of(self.text).eq_ignore_ascii_case(word))
    }

    /// What to write in place of `explain E is empty`, which has no working of its own.
    fn advice_on_property(&self) -> String {
        let mut tokens = Statements::new(self.text, self.start).skip(1).take(1000);
        let start = tokens.next().map_or(self.start, |(_, span)| span.start);
        let end = self.previous.map_or(start, |(_, span)| span.end.max(start));
        let rest = tokens.skip_while(|&(_, span)| span.start < end);
        let words: Vec<&str> = rest.map(|(_, span)| span.of(self.text)).collect();
        let language = excerpt(Span::new(start, end).of(self.text));
        let question = format!("`check {language} {}` answers that", excerpt(&words.join(" ")));
        let operation = match words.iter().find_map(|word| Property::parse(word)) {
            Some(Property::Empty | Property::Finite | Property::Infinite) => Operation::Trim,
            Some(Property::Universal) => Operation::Complement,
            Some(Property::Deterministic) => Operation::Determinize,
            Some(Property::Complete) => Operation::Complete,
            Some(Property::Minimal) => Operation::Minimize,
            _ => return question,
        };
        format!("{question}, and `explain {}({language})` shows the work", operation.name())
    }

    /// Guesses what the user meant. The first case that fits wins, and the last shows how the
    /// statement is written.
    fn advice(&self) -> Option<String> {
        let found = self.found.map(|(token, _)| token);
        let is_show = self.tokens.command == Some(Command::Show);
        let after_show = Statements::new(self.text, self.start).nth(1).map(|(_, span)| span);
        let is_operand = found.is_some_and(Token::starts_operand);
        let is_after =
            |signs: &[Token]| self.previous.is_some_and(|(token, _)| signs.contains(&token));
        Some(match (self.previous, found) {
            _ if is_operand && is_after(&[Token::Plus]) => {
                "between `[` and `]`, `+` repeats: a choice is `|`".into()
            }
            _ if is_operand && is_after(&[Token::Star]) => {
                "between `[` and `]`, `*` takes no subscript, and a `,` comes before the next item"
                    .into()
            }
            (_, Some(Token::Star | Token::Plus | Token::Optional))
                if self.tokens.is_in_content() && is_after(&[Token::OpenContent, Token::Comma]) =>
            {
                "a repetition follows its item: `_*` is any number of any trees".into()
            }
            (_, Some(Token::CloseContent)) if is_after(&[Token::Comma]) => {
                "an item follows each `,`, and `_*` stands for any further children".into()
            }
            (_, Some(Token::Optional)) if !self.tokens.is_in_content() => {
                "`?` repeats an item between `[` and `]`; as a name it is quoted".into()
            }
            (_, Some(Token::OpenContent)) if !self.tokens.is_among_items() => {
                "a label comes before `[`, as in `NP[DT, NN]`; groups take round brackets".into()
            }
            (_, Some(Token::OpenContent)) => {
                "unranked languages are written as patterns, or as a `grammar { … }`".into()
            }
            (_, Some(Token::Slash | Token::Colon | Token::Assign | Token::Comma))
                if self.tokens.is_in_content() =>
            {
                "a label with other characters than letters, digits and hyphens is quoted: \
                 `\"PRP$\"`"
                    .into()
            }
            (Some((previous, _)), _)
                if is_operand && previous != Token::Any && self.tokens.is_in_content() =>
            {
                "put a `,` between the items of a sequence, or `|` between choices".into()
            }
            (Some((Token::Product | Token::Closure, span)), _)
                if found.is_none() || span.of(self.text).contains(' ') =>
            {
                let name = excerpt(Subscript::at(self.text, span.start).name.of(self.text));
                format!(
                    "`{name}` was read as the subscript: a product is `E .c F`, and a closure \
                     `E*c`"
                )
            }
            (_, Some(Token::Connective(Connective::Is)))
                if matches!(self.tokens.command, Some(Command::Explain | Command::Show)) =>
            {
                self.advice_on_property()
            }
            (_, Some(Token::Open)) if self.tokens.command == Some(Command::Build) => {
                "a definition with parameters starts with `let`".into()
            }
            (_, Some(Token::Assign))
                if matches!(self.tokens.command, Some(Command::Check | Command::Assert)) =>
            {
                "languages are compared with `==`".into()
            }
            (Some((Token::Name, word)), Some(token))
                if is_show && Some(word) == after_show && token.starts_operand() =>
            {
                let word = word.of(self.text);
                match nearest(word, View::names()) {
                    Some(view) => format!("did you mean the view `{view}`?"),
                    None if let Some(operation) = Operation::parse(word) => {
                        format!("an operation takes brackets: `{}`", operation.help().usage)
                    }
                    None => format!("the views are {}", one_of(View::names())),
                }
            }
            (Some((Token::Command(Command::Let | Command::Build), span)), _)
                if is_quoted(self.text[span.end as usize..].trim_start()) =>
            {
                "a quoted name is always a symbol, so it cannot be bound".into()
            }
            _ if self.tokens.command == Some(Command::Alphabet)
                && self.text[self.start as usize..].lines().next()?.contains('(') =>
            {
                "a rank is written `f/2` or `f(,)`, with nothing between the commas".into()
            }

            (Some((Token::Any, _)), Some(Token::Name)) => {
                "`_` is any tree; a name that starts with it is quoted".into()
            }
            (_, Some(Token::Minus)) => "`-` is a difference; a name with a hyphen is quoted".into(),
            _ if self.tokens.innermost_block() == Some(BlockKind::Rewriting)
                && self.found.is_some_and(|(_, span)| {
                    matches!(span.of(self.text), "if" | "when" | "<=")
                }) =>
            {
                "conditions are not supported: write a rule for each case".into()
            }
            _ if let Some(kind) = self.tokens.innermost_block() => {
                let parting = if kind.has_items() {
                    ""
                } else {
                    ", and rules part at line ends or semicolons"
                };
                format!("it is written `{}`{parting}", Topic::parse(kind.name())?.help().usage)
            }
            (Some((previous, _)), Some(token))
                if previous.ends_operand()
                    && token.starts_operand()
                    && !self.tokens.open.is_empty() =>
            {
                "put a `,` between arguments, or `+` or `.c` between expressions".into()
            }
            (_, Some(Token::Close | Token::CloseBrace | Token::CloseContent))
                if self.previous.is_some_and(|(token, _)| token.ends_operand()) =>
            {
                "this bracket matches no opening one of its kind".into()
            }
            _ => format!("the statement is written `{}`", self.tokens.command?.help().usage),
        })
    }
}
