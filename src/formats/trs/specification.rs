//! A Timbuk specification's parts by name: its automata, and what they are verified with.
//!
//! ```text
//! Ops s:1 z:0 pred:1
//! Vars x
//! TRS R          pred(s(x)) -> x
//! Set Start      pred(s(z))
//! Patterns       pred(_)
//! Equations E    Rules s(s(x)) = x
//! ```
//!
//! That is Timbuk 3. In Timbuk 2 the equations have no name, and follow `Approximation E`.

use super::cursor::{Cursor, Occurrence, Token, refusal};
use super::imported::Imported;
use crate::base::limits::Budget;
use crate::base::store::Names;
use crate::base::{Diagnostic, Span, excerpt, nearest};
use crate::formats::timbuk::{self, Aside, Specification, TimbukToken};
use crate::rewriting::{Equations, Failure, RuleDraft, System, Unfit};
use crate::syntax::lexer::plain_name;
use crate::term::Op;
use std::borrow::Cow;

const HELP: &str = "`TRS R` holds rules such as `f(x) -> x`, `Set S` and `Patterns` terms, and \
                    `Equations E Rules` equations such as `f(x) = x`";

/// The part called `name`, or else the first automaton.
pub fn read(
    text: &str,
    name: Option<&str>,
    remarks: &mut Vec<Diagnostic>,
    budget: &Budget,
) -> Result<Imported, Diagnostic> {
    let specification = Specification::read(text, budget)?;
    let (automata, parts) = (specification.automaton_names(), parts(&specification));
    let names =
        || automata.iter().map(|(name, _)| &**name).chain(parts.iter().map(|part| &*part.name));
    let listed = || names().take(20).map(excerpt).collect::<Vec<_>>().join(", ");
    let mut bearers = parts.iter().filter(|part| Some(&*part.name) == name);
    let is_automaton = automata.iter().any(|(known, _)| name.is_none_or(|name| name == known));
    let Some(first) = parts.first().filter(|_| !is_automaton) else {
        if let Some(part) = bearers.next() {
            remarks.push(
                Diagnostic::warning("an automaton has this name too, and is read")
                    .at(part.span, "this is not read")
                    .help("rename one of them"),
            );
        }
        return timbuk::automaton(specification, name, remarks, budget).map(Imported::Automaton);
    };
    match (name, bearers.next(), bearers.next()) {
        (_, Some(part), None) => PartReader::new(&specification, budget)?.part(part.index),
        (_, Some(part), Some(again)) => Err(Diagnostic::error(format!(
            "this file has two parts called `{}`",
            excerpt(&part.name)
        ))
        .at(again.span, "this is the second")
        .at(part.span, "this is the first")
        .help("rename one of them, or join them")),
        (Some(name), ..) => Err(Diagnostic::error(format!(
            "this file has no automaton called `{}`, nor any other part",
            excerpt(name)
        ))
        .at(first.span, format!("it holds {}", listed()))
        .suggest(nearest(name, names()), "name one of those")),
        (None, ..) => Err(Diagnostic::error("this file holds no automaton")
            .at(first.span, format!("it holds {}", listed()))
            .help(format!("choose with `import(\"file\", \"{}\")`", excerpt(&first.name)))),
    }
}

/// A section that can be asked for.
struct Part<'t> {
    name: Cow<'t, str>,
    span: Span,
    /// Its index among the specification's asides.
    index: usize,
}

fn parts<'t>(specification: &Specification<'t>) -> Vec<Part<'t>> {
    let (mut parts, mut is_in_approximation) = (Vec::new(), false);
    for (index, aside) in specification.asides.iter().enumerate() {
        if is_in_approximation && continues_approximation(aside) {
            continue;
        }
        is_in_approximation = aside.keyword == "Approximation";
        if is_in_approximation
            || ["TRS", "Set", "Patterns", "Equations", "Regexp", "SRegexp"].contains(&aside.keyword)
        {
            let span = if is_named(aside) { aside.tokens.span } else { aside.heading };
            parts.push(Part { name: plain_name(span.of(specification.text)), span, index });
        }
    }
    parts
}

/// Whether the first word after the heading is the section's name.
fn is_named(aside: &Aside) -> bool {
    let (tokens, next) = (&aside.tokens, aside.tokens.ahead());
    let has_word = tokens.token == TimbukToken::Word && tokens.span != aside.end;
    match aside.keyword {
        // An equation would go on with a bracket or with `=`.
        "Equations" => {
            let starts_equation = next.token == TimbukToken::Open || next.word().starts_with('=');
            has_word
                && !starts_equation
                && !tokens.word().contains(['=', '['])
                && tokens.word() != "Rules"
        }
        "Patterns" | "Vars" | "States" => false,
        _ => has_word,
    }
}

fn continues_approximation(aside: &Aside) -> bool {
    aside.keyword == "States" || (aside.keyword == "Equations" && !is_named(aside))
}

struct PartReader<'a> {
    specification: &'a Specification<'a>,
    draft: RuleDraft,
    variables: Names,
    /// The symbols that `Ops` gives no rank.
    rankless: Names,
    budget: &'a Budget,
}

impl<'a> PartReader<'a> {
    fn new(
        specification: &'a Specification,
        budget: &'a Budget,
    ) -> Result<PartReader<'a>, Diagnostic> {
        let draft = RuleDraft::over(specification.ops.alphabet.clone());
        let mut reader = PartReader {
            specification,
            draft,
            variables: Names::default(),
            rankless: Names::default(),
            budget,
        };
        for span in &specification.ops.rankless {
            reader.rankless.intern(&plain_name(span.of(specification.text)));
        }
        for aside in specification.asides.iter().filter(|aside| aside.keyword == "Vars") {
            let mut cursor = reader.cursor(aside)?;
            while cursor.token() != Token::End {
                reader.variables.intern(&cursor.word("a variable")?.0);
                cursor.eat(Token::Comma);
            }
        }
        Ok(reader)
    }

    fn part(mut self, index: usize) -> Result<Imported, Diagnostic> {
        let aside = &self.specification.asides[index];
        match aside.keyword {
            "TRS" => self.rules(aside)?,
            "Equations" => self.equations(aside)?,
            "Approximation" => self.approximation(index)?,
            "Set" | "Patterns" => return self.language(aside),
            _ => return Err(refusal("Timbuk's regular expressions", aside.heading)),
        }
        let rules = self.draft.finish();
        Ok(if aside.keyword == "TRS" {
            Imported::System(System(rules))
        } else {
            Imported::Equations(Equations(rules))
        })
    }

    /// The tokens of a section, after its name.
    fn cursor(&self, aside: &Aside) -> Result<Cursor<'a>, Diagnostic> {
        let (text, alphabet) = (self.specification.text, &self.specification.ops.alphabet);
        let is_constant =
            |name: &str| alphabet.find(name, 0).is_some() || self.variables.find(name).is_some();
        let (mut cursor, mut tokens) =
            (Cursor::new(text, aside.end, HELP, self.budget), aside.tokens.clone());
        loop {
            if let Some(percent) =
                tokens.skipped_percent(|_| true).filter(|_| alphabet.named("%").next().is_some())
            {
                return Err(ambiguous(
                    "`%` is a symbol of this file, and starts a comment",
                    percent,
                ));
            }
            if tokens.span.start >= aside.end.start {
                break;
            }
            let spelling = tokens.span.of(text);
            let token = match tokens.token {
                // `=` is a sign only in equations. Elsewhere it may be part of a name.
                TimbukToken::Word
                    if aside.keyword == "Equations"
                        && let Some(at) = spelling.find('=') =>
                {
                    tokens.span.end = tokens.span.start + at.max(1) as u32;
                    if at == 0 { Token::Sign } else { Token::Word }
                }
                TimbukToken::Word => Token::Word,
                TimbukToken::Open => Token::Open,
                TimbukToken::Close => Token::Close,
                TimbukToken::Comma => Token::Comma,
                _ => Token::Sign,
            };
            cursor.push(token, tokens.advance()?)?;
        }
        if is_constant(aside.end.of(text)) {
            return Err(ambiguous(
                "this word is a name in this file, and starts a section",
                aside.end,
            ));
        }
        cursor.at = usize::from(is_named(aside));
        Ok(cursor)
    }

    fn rules(&mut self, aside: &Aside) -> Result<(), Diagnostic> {
        let mut cursor = self.cursor(aside)?;
        while cursor.token() != Token::End {
            let left = self.term(&mut cursor)?;
            cursor.expect_sign(if cursor.spelling() == "→" { "→" } else { "->" })?;
            let right = self.term(&mut cursor)?;
            self.refuse_condition(&cursor)?;
            self.draft.rule(left, right);
        }
        Ok(())
    }

    fn equations(&mut self, aside: &Aside) -> Result<(), Diagnostic> {
        let mut cursor = self.cursor(aside)?;
        cursor.at += usize::from(cursor.spelling() == "Rules" && !self.is_symbol("Rules"));
        while cursor.token() != Token::End {
            if cursor.spelling().starts_with('[') && !self.is_symbol(cursor.spelling()) {
                return Err(refusal(
                    "Timbuk's approximation rules and contextual equations",
                    cursor.span(),
                ));
            }
            if matches!(cursor.spelling(), "Rules" | "Import") && !self.is_symbol(cursor.spelling())
            {
                return Err(refusal("Timbuk's approximation rules", cursor.span()));
            }
            let left = self.term(&mut cursor)?;
            cursor.expect_sign("=")?;
            let right = self.term(&mut cursor)?;
            self.refuse_condition(&cursor)?;
            self.draft.rule(left, right);
        }
        Ok(())
    }

    fn refuse_condition(&self, cursor: &Cursor) -> Result<(), Diagnostic> {
        let word = cursor.spelling();
        let starts_rule = self.is_symbol(word) && (cursor.peek(1).0 != Token::Word);
        if matches!(word, "if" | "|") && !starts_rule {
            Err(refusal("conditions", cursor.span()))
        } else {
            Ok(())
        }
    }

    /// Reads the equations of an `Approximation`. Its rules and imports are refused.
    fn approximation(&mut self, index: usize) -> Result<(), Diagnostic> {
        let asides = &self.specification.asides[index..];
        let length =
            1 + asides[1..].iter().take_while(|aside| continues_approximation(aside)).count();
        for aside in &asides[..length] {
            if aside.keyword == "Equations" {
                self.equations(aside)?;
                continue;
            }
            let mut cursor = self.cursor(aside)?;
            while cursor.token() != Token::End {
                match cursor.spelling() {
                    "Rules" if cursor.peek(1).0 == Token::End => {}
                    "Rules" => return Err(refusal("Timbuk's approximation rules", cursor.span())),
                    "Import" => {
                        return Err(refusal("imports into an approximation", cursor.span()));
                    }
                    _ if aside.keyword != "States" => return Err(cursor.expected("`Equations`")),
                    _ => {}
                }
                cursor.advance()?;
            }
        }
        if asides[..length].iter().any(|aside| aside.keyword == "Equations") {
            return Ok(());
        }
        Err(Diagnostic::error("this approximation has no equations")
            .at(asides[0].heading, "it starts here")
            .help("add `Equations`, and some such as `s(s(x)) = s(x)`"))
    }

    /// The automaton for the instances of the terms of a `Set` or of `Patterns`. Each term `t` is
    /// stored as the rule `t -> t`, because a list of rules can already give its instances.
    fn language(mut self, aside: &Aside) -> Result<Imported, Diagnostic> {
        let (mut cursor, mut starts) = (self.cursor(aside)?, Vec::new());
        while cursor.token() != Token::End {
            let start = cursor.span();
            let term = self.term(&mut cursor)?;
            if aside.keyword == "Set"
                && term.iter().any(|op| op.symbol().and_then(|s| s.placeholder_index()).is_some())
            {
                return Err(Diagnostic::error("a term of a `Set` has a variable")
                    .at(start, "in this term")
                    .help("a `Set` lists ground terms, and `Patterns` stand for their instances"));
            }
            starts.push(start);
            self.draft.rule(term.clone(), term);
        }
        let instances = self.draft.finish().instances(self.budget);
        instances.map(Imported::Automaton).map_err(|failure| match failure {
            Failure::Unfit(Unfit::Rule(index, _)) => {
                Diagnostic::error("this pattern is not linear")
                    .at(starts[index], "a variable occurs twice in it")
                    .help(
                        "its instances need not be a regular language: give each occurrence \
                         a variable of its own",
                    )
            }
            Failure::Unfit(Unfit::NoConstant) => {
                Diagnostic::error("there are no ground terms, since `Ops` has no constant")
                    .at(aside.heading, "so this has no instances")
                    .help("add one, such as `a:0`")
            }
            Failure::Stop(stop)
            | Failure::ManyNormalForms(stop)
            | Failure::Growing(stop, _)
            | Failure::Endless(stop, _) => stop.into(),
        })
    }

    fn is_symbol(&self, name: &str) -> bool {
        self.draft.alphabet.named(name).next().is_some() || self.rankless.find(name).is_some()
    }

    fn term(&mut self, cursor: &mut Cursor) -> Result<Vec<Op>, Diagnostic> {
        cursor.term()?.iter().map(|occurrence| self.resolve(occurrence)).collect()
    }

    fn resolve(&mut self, occurrence: &Occurrence) -> Result<Op, Diagnostic> {
        let Occurrence { name, span, rank, has_brackets } = occurrence;
        let is_symbol =
            self.draft.alphabet.find(name, *rank).is_some() || self.rankless.find(name).is_some();
        match (is_symbol, self.variables.find(name).is_some()) {
            (true, true) if !has_brackets => {
                Err(ambiguous("this name is both in `Ops` and in `Vars`", *span))
            }
            (true, _) => Ok(self.draft.symbol(name, *rank)),
            (false, true) if *has_brackets && !self.is_symbol(name) => {
                Err(occurrence.applied_variable())
            }
            (false, _) if name == "_" && !has_brackets => Ok(self.draft.anonymous_variable()),
            (false, true) if !has_brackets => Ok(self.draft.variable(name)),
            _ => Err(occurrence
                .undeclared(&self.draft.alphabet, "add it to `Ops` with its rank, or to `Vars`")),
        }
    }
}

fn ambiguous(message: &str, span: Span) -> Diagnostic {
    Diagnostic::error(message).at(span, "it could be either here").help("give it another name")
}
