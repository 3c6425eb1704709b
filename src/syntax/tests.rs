//! Holds the shortcut in `plain_rules` to the grammar, which is the definition of the syntax.

use super::actions::StatementDraft;
use super::keywords::Statements;
use super::script::StatementParser;
use super::{parse_script, plain_rules};
use crate::base::Span;
use crate::base::limits::{Budget, Limits};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

const START: &str = "let G = grammar {\n";

/// Plain names, and words that mean something elsewhere in a script.
const NAMES: &str = "X Y q10 a f 0 42 start alphabet vars final grammar automaton in let union as";

/// What a mutation may insert: each sign that could go on with a rule, or end it in another way.
const PIECES: [&str; 44] = [
    "",
    " ",
    "  ",
    "\t",
    "\n",
    "\n\n",
    "\r\n",
    "\r",
    ";",
    ",",
    "(",
    ")",
    "()",
    "[",
    "]",
    "[]",
    "{",
    "}",
    "|",
    " | ",
    "+",
    "-",
    "&",
    "~",
    "->",
    " -> ",
    "→",
    "=",
    "*a",
    ".a ",
    "_",
    "'",
    "\"a\"",
    "@",
    "#",
    "//",
    "é",
    "\u{301}",
    "\u{200b}",
    "x",
    "\n| b",
    "\n-> b",
    "\nstart X",
    "grammar {\n",
];

struct Generator(ChaCha8Rng);

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        self.0.next_u32() as usize % bound
    }

    fn name(&mut self) -> &'static str {
        let names: Vec<&str> = NAMES.split(' ').collect();
        names[self.below(names.len())]
    }

    fn spaces(&mut self) -> &'static str {
        ["", " ", "   "][self.below(3)]
    }

    fn alternative(&mut self) -> String {
        let symbol = format!("{}{}", self.spaces(), self.name());
        let children: Vec<String> =
            (0..self.below(4)).map(|_| format!("{}{}", self.spaces(), self.name())).collect();
        if children.is_empty() { symbol } else { format!("{symbol}({})", children.join(",")) }
    }

    /// A grammar of so many plain rules.
    fn grammar(&mut self, rules: usize) -> String {
        let mut text = String::from(START);
        for _ in 0..rules {
            let right: Vec<String> = (0..=self.below(3)).map(|_| self.alternative()).collect();
            text += &format!("{}{} ->{}\n", self.spaces(), self.name(), right.join(" | "));
        }
        text + "}"
    }

    /// Replaces up to two characters of the rules by a piece.
    fn mutate(&mut self, text: &mut String) {
        let from = text.floor_char_boundary(START.len() + self.below(text.len() - START.len()));
        let to = text.ceil_char_boundary(from + self.below(3)).min(text.len() - 1).max(from);
        text.replace_range(from..to, PIECES[self.below(PIECES.len())]);
    }
}

/// The statements of a text with all their phrases and spans, as the grammar alone reads them from
/// single tokens. There are none if it finds an error.
fn by_the_grammar(text: &str) -> Option<Vec<String>> {
    let (mut tokens, mut statements) = (Statements::new(text, 0), Vec::new());
    while let Some(start) = tokens.begin() {
        let mut draft = StatementDraft { text, ..StatementDraft::default() };
        let spanned = tokens.by_ref().map(|(token, span)| Ok((span.start, token, span.end)));
        let action = StatementParser::new().parse(&mut draft, spanned).ok()?;
        let span = Span::new(start, tokens.latest?.1.end);
        statements.push(format!("{action:?} {span:?} {:?}", draft.terms));
    }
    Some(statements)
}

/// The same as a script is really read, with the shortcut.
fn with_the_shortcut(text: &str) -> Option<Vec<String>> {
    let script = parse_script(
        &crate::base::Source::new("", None, text.into()),
        &Budget::new(&Limits::default()),
    );
    if !script.errors.is_empty() {
        return None;
    }
    let statements = script.statements.iter();
    Some(statements.map(|it| format!("{:?} {:?} {:?}", it.action, it.span, it.terms)).collect())
}

fn lines_in_first_run(text: &str) -> usize {
    let run = plain_rules::run(text.as_bytes(), START.len());
    run.map_or(0, |(end, _)| text[START.len()..end].lines().count())
}

#[test]
fn plain_rules_are_read_as_the_grammar_reads_them() {
    let mut generator = Generator(ChaCha8Rng::seed_from_u64(2014));
    for rules in (1..8).cycle().take(500).chain([1024, 1025, 1026, 2500]) {
        let text = generator.grammar(rules);
        // The last rule is left to the grammar, since no name follows it.
        assert_eq!(lines_in_first_run(&text), (rules - 1).min(1024), "{text}");
        let expected = by_the_grammar(&text).expect(&text);
        assert_eq!(with_the_shortcut(&text), Some(expected), "{text}");
    }
}

#[test]
fn damaged_rules_are_read_or_refused_as_by_the_grammar() {
    let mut generator = Generator(ChaCha8Rng::seed_from_u64(2014));
    let (mut read, mut refused) = (0, 0);
    for case in 0..10_000 {
        let mut text = generator.grammar(4);
        for _ in 0..=case % 2 {
            generator.mutate(&mut text);
        }
        let expected = by_the_grammar(&text);
        assert_eq!(with_the_shortcut(&text), expected, "{text}");
        if lines_in_first_run(&text) > 0 {
            *(if expected.is_some() { &mut read } else { &mut refused }) += 1;
        }
    }
    assert!(read > 500 && refused > 500, "the shortcut met {read} good and {refused} bad texts");
}
