//! The tokens of one statement at a time, with its keywords marked.
//!
//! A word is a keyword by its place alone. A command is the first word. A connective, such as `in`,
//! follows a complete operand outside all brackets, where a symbol could not stand.
//!
//! A loop is flat here. `for n in 1..4 {` is a statement, then come those of its body, and the `}`
//! with its `as` and `to` is one more.

use super::lexer::{
    Flaw, Lexer, Token, computed_length, hyphenated_length, is_space, next_token, quoted_length,
};
use crate::base::Span;
use crate::syntax::vocabulary::{BlockKind, Command, Connective, Heading, Operation, View, Word};

/// The tokens that are looked through to tell what a word is.
pub(super) const MOST_AHEAD: usize = 10_000;

#[derive(Clone)]
pub struct Statements<'t> {
    pub(super) text: &'t str,
    pub(super) lexer: Lexer<'t>,
    pub command: Option<Command>,
    /// The last token handed out and the one before it, in this statement.
    pub latest: Option<(Token, Span)>,
    pub before: Option<(Token, Span)>,
    /// Where each bracket that is still open starts.
    pub open: Vec<u32>,
    /// The blocks being read, each with the depth inside its braces.
    pub(super) blocks: Vec<(BlockKind, usize)>,
    /// The depths at which a content model is being read.
    pub(super) contents: Vec<usize>,
    /// The hyphens before this offset are known to be differences.
    unjoined_until: usize,
    /// The hyphens before this offset are known to join labels, since they stand in a set before
    /// `[`.
    pub(super) joined_until: usize,
    is_after_by: bool,
    has_ended: bool,
    /// The statement was cut short by the end of the text.
    pub is_unfinished: bool,
    /// The latest line inside brackets that starts with a command, and the bracket open there.
    /// If that line does not parse, the bracket was probably left open.
    pub restart: Option<(Span, u32)>,
    /// A product that ends a line and was hardly meant to, with the first token of the next line.
    pub dangling: Option<(Span, Option<Span>)>,
    /// How many loops are open.
    pub loops: usize,
    /// Whether the statement has a `*` before a bracket, which only numbers can have.
    pub has_times: bool,
}

impl<'t> Statements<'t> {
    pub fn new(text: &'t str, offset: u32) -> Statements<'t> {
        let mut lexer = Lexer::new(text);
        lexer.bump(offset as usize);
        Statements {
            text,
            lexer,
            command: None,
            latest: None,
            before: None,
            open: Vec::new(),
            blocks: Vec::new(),
            contents: Vec::new(),
            unjoined_until: 0,
            joined_until: 0,
            is_after_by: false,
            has_ended: false,
            is_unfinished: false,
            restart: None,
            dangling: None,
            loops: 0,
            has_times: false,
        }
    }

    /// Starts a new statement at `offset`, within the same loops.
    pub fn move_to(&mut self, offset: u32) {
        *self = Statements { loops: self.loops, ..Statements::new(self.text, offset) };
    }

    /// Goes on as if `command` had stood before the statement at `start`, and returns its token.
    pub fn imply(&mut self, command: Command, start: u32) -> (Token, Span) {
        let token = (Token::Command(command), Span::new(start, start));
        (self.command, self.latest) = (Some(command), Some(token));
        token
    }

    fn is_end(&self, token: Option<(Token, Span)>) -> bool {
        match token {
            None | Some((Token::LineEnd | Token::Semicolon, _)) => true,
            Some((token, _)) => token == Token::CloseBrace && self.loops > 0,
        }
    }

    /// Moves to the next statement, and returns where it starts.
    pub fn begin(&mut self) -> Option<u32> {
        loop {
            let (token, span) = next_token(&mut self.lexer)?;
            if !matches!(token, Token::LineEnd | Token::Semicolon) {
                self.move_to(span.start);
                return Some(span.start);
            }
        }
    }

    /// Takes the `(` that touches the name last handed out, if that can only be a symbol with
    /// arguments.
    #[inline]
    pub fn take_arguments_bracket(&mut self) -> bool {
        let is_call = !self.open.is_empty()
            && !self.is_among_items()
            && match self.lexer.remainder().as_bytes() {
                [b'(', next, ..] => next.is_ascii_alphanumeric() || *next == b'(',
                _ => false,
            };
        if is_call {
            let at = self.lexer.span().end as u32;
            self.lexer.bump(1);
            self.open.push(at);
            self.before = self.latest.replace((Token::Open, Span::new(at, at + 1)));
        }
        is_call
    }

    pub(super) fn ahead(&self) -> impl Iterator<Item = (Token, Span)> + Clone + use<'t> {
        let mut lexer = self.lexer.clone();
        std::iter::from_fn(move || next_token(&mut lexer))
    }

    fn first_token(&mut self, token: Token, span: Span) -> (Token, Span) {
        let next = self.ahead().next();
        let (word, is_forced) = match (token, next) {
            (Token::Colon, Some((Token::Name, word))) => (word, true),
            _ => (span, false),
        };
        // A word alone may be a binding, which only the session knows.
        let is_alone = !is_forced && self.is_end(next);
        self.command =
            Command::parse(&super::lexer::plain_name(word.of(self.text))).filter(|_| !is_alone);
        let Some(command) = self.command else {
            return (self.block_word(span).unwrap_or(token), span);
        };
        if is_forced {
            self.lexer.next();
        }
        (Token::Command(command), Span::new(span.start, word.end))
    }

    /// What follows `load`, `set` or `help`, up to a comment or the statement's end. In the head of
    /// a loop it is the range.
    fn rest(&mut self) -> Option<(Token, Span)> {
        let remainder = self.lexer.remainder();
        let rest = remainder.trim_start_matches(is_space);
        if matches!(self.command, Some(Command::Load | Command::Save | Command::For))
            && super::lexer::is_quoted(rest)
        {
            return None;
        }
        let is_comment = |at: usize| rest[at..].starts_with('#') || rest[at..].starts_with("//");
        let mut follows_space = true;
        let is_end = |&(at, c): &(usize, char)| {
            (std::mem::replace(&mut follows_space, is_space(c)) && is_comment(at))
                || matches!(c, ';' | '\n' | '\r')
                || (c == '}' && self.loops > 0)
                || (c == '{' && self.command == Some(Command::For))
        };
        let skipped = quoted_length(rest).unwrap_or(0);
        let end = rest
            .char_indices()
            .filter(|&(at, _)| at >= skipped)
            .find(is_end)
            .map_or(rest.len(), |(at, _)| at);
        let length = rest[..end].trim_end_matches(is_space).len();
        let start = self.text.len() - rest.len();
        self.lexer.bump(remainder.len() - rest.len() + length);
        (length > 0).then(|| (Token::Rest, Span::from(start..start + length)))
    }

    /// Whether the statement goes on after the token last handed out.
    fn must_go_on(&self) -> bool {
        use Token::*;
        !self.open.is_empty()
            || matches!(
                self.latest,
                Some((
                    Assign
                        | Equal
                        | Unequal
                        | Included
                        | Includes
                        | Comma
                        | Union
                        | Product
                        | And
                        | Minus
                        | Not,
                    _
                ))
            )
    }

    /// Decides what a line end is: nothing, the end of an item, or the end of the statement.
    fn line_end(&mut self) -> Option<Token> {
        let mut lexer = self.lexer.clone();
        let next = loop {
            match next_token(&mut lexer) {
                Some((Token::LineEnd, _)) => self.lexer = lexer.clone(),
                other => break other,
            }
        };
        if let (Some(&opener), Some((Token::Name, word))) = (self.open.last(), next)
            && Command::parse(word.of(self.text)).is_some()
        {
            self.restart = Some((word, opener));
        }
        let is_operator = |token: Option<(Token, Span)>| {
            matches!(token, Some((Token::Union | Token::Product | Token::And | Token::Minus, _)))
        };
        if self.block_here().is_some() {
            let is_within_item =
                matches!(self.latest, Some((Token::Comma | Token::Arrow | Token::Assign, _)))
                    || matches!(next, Some((Token::Arrow, _)))
                    || is_operator(self.latest)
                    || is_operator(next);
            return (!is_within_item).then_some(Token::LineEnd);
        }
        self.note_dangling(next);
        let opens_loop =
            self.command == Some(Command::For) && matches!(next, Some((Token::OpenBrace, _)));
        self.has_ended = !self.must_go_on() && !is_operator(next) && !opens_loop;
        None
    }

    /// Notes a product that ends a line, if its subscript was likely meant as its operand. In
    /// `g(c).a` the sign touches the left operand, as it does in a textbook's `E.F`.
    fn note_dangling(&mut self, next: Option<(Token, Span)>) {
        let (Some((Token::Product, sign)), Some((_, before))) = (self.latest, self.before) else {
            return;
        };
        let is_command = |(token, word): (Token, Span)| {
            token == Token::Name && Command::parse(word.of(self.text)).is_some()
        };
        if self.open.is_empty() && (before.end == sign.start || next.is_some_and(is_command)) {
            self.dangling.get_or_insert((sign, next.map(|(_, word)| word)));
        }
    }

    pub fn innermost_block(&self) -> Option<BlockKind> {
        self.blocks.last().map(|&(kind, _)| kind)
    }

    /// Whether the innermost block is an automaton or a transducer.
    pub fn is_among_items(&self) -> bool {
        self.innermost_block().is_some_and(BlockKind::has_items)
    }

    /// At the start of a grammar's line, takes the plain rules that follow, and counts their
    /// phrases.
    #[inline]
    pub fn take_plain_rules(&mut self) -> Option<(Span, usize)> {
        if !matches!(self.latest, Some((Token::LineEnd, _)))
            || self.block_here() != Some(BlockKind::Grammar)
        {
            return None;
        }
        let start = self.lexer.span().end;
        let (end, phrases) = super::plain_rules::run(self.text.as_bytes(), start)?;
        self.lexer.bump(end - start);
        let span = Span::from(start..end);
        self.before = self.latest.replace((Token::PlainRules, span));
        Some((span, phrases))
    }

    /// The block whose items are being read, unless a bracket is open within it.
    fn block_here(&self) -> Option<BlockKind> {
        self.blocks.last().filter(|&&(_, depth)| depth == self.open.len()).map(|&(kind, _)| kind)
    }

    pub fn is_in_content(&self) -> bool {
        self.contents.last() == Some(&self.open.len())
    }

    /// Extends a name over the words that hyphens join to it, if it is a label.
    #[cold]
    fn join_label(&mut self, name: Span) -> Span {
        let (rest, end) = (self.lexer.remainder(), name.end as usize);
        if end < self.unjoined_until {
            return name;
        }
        let length = hyphenated_length(rest);
        let is_label = !self.contents.is_empty()
            || rest[length..].trim_start_matches(is_space).starts_with('[')
            || end < self.joined_until
            || self.is_in_set_of_labels();
        if !is_label {
            self.unjoined_until = self.unjoined_until.max(end + length);
            return name;
        }
        self.lexer.bump(length);
        Span::new(name.start, name.end + length as u32)
    }

    /// Takes `top-down` or `bottom-up` as a view or as the start of a property. Anywhere else it has
    /// always been a difference.
    #[cold]
    fn direction(&mut self, name: Span) -> Option<(Token, Span)> {
        let (latest, _) = self.latest.filter(|_| self.open.is_empty())?;
        let mut after = self.clone();
        after.lexer.bump(hyphenated_length(self.lexer.remainder()));
        let mut whole = Span::new(name.start, after.lexer.span().end as u32);
        let view = View::parse(whole.of(self.text))?;
        let token = match latest {
            Token::Command(Command::Show | Command::Explain) => {
                Some(Token::View(view)).filter(|_| after.is_before_operand(view, whole))?
            }
            Token::Connective(Connective::Is | Connective::Not) => {
                if let Some((Token::Name, word)) = after.ahead().next() {
                    after.lexer.next();
                    whole.end = word.end;
                }
                Token::Name
            }
            _ => return None,
        };
        self.lexer = after.lexer;
        Some((token, whole))
    }

    /// Extends a name over its computed part, as in `k_{2*n}`.
    #[cold]
    fn join_computed(&mut self, name: Span) -> Span {
        let length = computed_length(name.of(self.text), self.lexer.remainder());
        self.lexer.bump(length);
        Span::new(name.start, name.end + length as u32)
    }

    /// Whether the `*` at `span` may multiply numbers, as in `E(2*(n + 1))`.
    #[cold]
    fn is_times(&self, span: Span) -> bool {
        !self.open.is_empty()
            && span.of(self.text) == "*"
            && self.lexer.remainder().trim_start_matches(is_space).starts_with('(')
    }

    /// The `}` of a loop ends the statement before it, and starts one of its own.
    #[cold]
    fn loop_end(&mut self, span: Span) -> Option<(Token, Span)> {
        if self.latest.is_none() {
            self.loops -= 1;
            return Some((Token::LoopEnd, span));
        }
        self.lexer = Lexer::new(self.text);
        self.lexer.bump(span.start as usize);
        self.has_ended = true;
        None
    }

    /// Whether the brackets that are open here close before a `[`, as in `{NP, NP-SBJ}[…]`. It
    /// remembers how far its answer holds, so that a long list is not read again for each hyphen.
    fn is_in_set_of_labels(&mut self) -> bool {
        if self.open.is_empty() {
            return false;
        }
        let (mut depth, mut has_left, mut has_inner) = (0usize, false, false);
        for (token, span) in self.ahead().take(MOST_AHEAD) {
            if has_left && !matches!(token, Token::OpenContent | Token::Close | Token::Minus) {
                return false;
            }
            match token {
                Token::OpenContent if has_left => {
                    (self.joined_until, self.unjoined_until) = (span.start as usize, 0);
                    return true;
                }
                Token::Name | Token::Quoted | Token::Comma | Token::Minus | Token::Union => {}
                Token::Any | Token::Not => {}
                Token::OpenBrace => (depth, has_inner) = (depth + 1, true),
                Token::Close | Token::CloseBrace => {}
                _ => return false,
            }
            let closes = matches!(token, Token::Close | Token::CloseBrace);
            has_left = closes && depth == 0;
            depth = depth.saturating_sub(usize::from(closes));
            if !has_inner {
                self.unjoined_until = span.start as usize;
            }
        }
        false
    }

    /// What a sign is in a content model, where a star takes no subscript.
    fn repetition(&mut self, token: Token, span: Span) -> (Token, Span) {
        match span.of(self.text).chars().next() {
            Some('+') => (Token::Plus, span),
            Some(star @ ('*' | '∗' | '⋆')) => {
                let end = span.start as usize + star.len_utf8();
                self.lexer = Lexer::new(self.text);
                self.lexer.bump(end);
                (Token::Star, Span::new(span.start, end as u32))
            }
            _ => (token, span),
        }
    }

    #[inline]
    fn word(&mut self, span: Span) -> Token {
        // Inside brackets, nearly every word touches a sign that shows it to be a name.
        let is_name = !self.open.is_empty()
            && matches!(
                self.lexer.remainder().as_bytes(),
                [b'(' | b',' | b')', ..] | [b' ', b'-' | b'+' | b'|' | b'.', ..]
            );
        if is_name {
            Token::Name
        } else {
            self.block_word(span).or_else(|| self.keyword(span)).unwrap_or(Token::Name)
        }
    }

    fn block_word(&mut self, span: Span) -> Option<Token> {
        let word = span.of(self.text);
        if self.is_among_items() || self.command == Some(Command::Alphabet) {
            return None;
        }
        let next = || self.ahead().next().map(|(token, _)| token);
        if self.block_here().is_some()
            && matches!(self.latest, Some((Token::LineEnd | Token::OpenBrace, _)))
        {
            return Heading::parse(word)
                .filter(|_| matches!(next(), Some(Token::Name | Token::Quoted)))
                .map(Token::Heading);
        }
        let kind = BlockKind::parse(word).filter(|_| next() == Some(Token::OpenBrace))?;
        // `show grammar {a, b}` is the view, of a set.
        if kind == BlockKind::Grammar
            && self.latest.is_some_and(|(token, _)| token == Token::Command(Command::Show))
        {
            let mut inside = self
                .ahead()
                .skip(1)
                .map(|(token, _)| token)
                .filter(|&token| token != Token::LineEnd);
            inside.nth(1).filter(|second| matches!(second, Token::Arrow | Token::Name))?;
        }
        self.blocks.push((kind, self.open.len() + 1));
        Some(Token::Block(kind))
    }

    fn keyword(&mut self, span: Span) -> Option<Token> {
        let word = span.of(self.text);
        let (latest, _) = self.latest.filter(|_| self.open.is_empty())?;
        if latest == Token::Command(Command::Show) {
            return View::parse(word)
                .filter(|&view| self.is_before_operand(view, span))
                .map(Token::View);
        }
        let connective =
            Connective::parse(word).filter(|_| self.command != Some(Command::Alphabet))?;
        let is_keyword = match latest {
            Token::Connective(Connective::Is) => connective == Connective::Not,
            Token::Connective(Connective::Not) => connective == Connective::In,
            _ if self.is_after_by => {
                self.is_output_clause([(Token::Name, span)].into_iter().chain(self.ahead()))
            }
            _ => latest.ends_operand(),
        };
        self.is_after_by |=
            is_keyword && connective == Connective::By && self.command != Some(Command::Rewrite);
        is_keyword.then_some(Token::Connective(connective))
    }

    /// Whether an operand follows the view's name at `span`, rather than its arguments or the end.
    fn is_before_operand(&self, view: View, span: Span) -> bool {
        match self.ahead().next() {
            Some((Token::Open, open)) => {
                let is_operation =
                    open.start == span.end && Operation::parse(span.of(self.text)).is_some();
                view.takes_group() && !is_operation && self.is_group_ahead()
            }
            Some((token, _)) => token.starts_operand() && !self.is_output_clause(self.ahead()),
            None => false,
        }
    }

    /// Whether the brackets ahead hold one expression, and so can be a group.
    fn is_group_ahead(&self) -> bool {
        let mut depth = 0usize;
        for (index, (token, _)) in self.ahead().take(MOST_AHEAD).enumerate() {
            match token {
                Token::Open | Token::OpenBrace | Token::OpenContent => depth += 1,
                Token::Close | Token::CloseBrace | Token::CloseContent if depth == 1 => {
                    return index > 1;
                }
                Token::Close | Token::CloseBrace | Token::CloseContent => depth -= 1,
                Token::Comma if depth == 1 => return false,
                _ => {}
            }
        }
        true
    }

    /// Whether `tokens` are `as FORMAT`, `to "file"` or both, and then the end.
    fn is_output_clause(&self, mut tokens: impl Iterator<Item = (Token, Span)>) -> bool {
        let mut clauses = vec![(Connective::As, Token::Name), (Connective::To, Token::Quoted)];
        loop {
            let first = tokens.next();
            let Some((Token::Name, word)) = first else {
                return clauses.len() < 2 && self.is_end(first);
            };
            let clause =
                Connective::parse(word.of(self.text)).zip(tokens.next().map(|(token, _)| token));
            let Some(index) = clauses.iter().position(|&known| Some(known) == clause) else {
                return false;
            };
            clauses.remove(index);
        }
    }

    #[inline]
    fn advance(&mut self) -> Option<(Token, Span)> {
        let takes_rest = match self.latest {
            Some((Token::Command(command), _)) => {
                matches!(command, Command::Load | Command::Save | Command::Set | Command::Help)
            }
            Some((Token::Connective(Connective::In), _)) => self.command == Some(Command::For),
            _ => false,
        };
        if takes_rest && let Some(rest) = self.rest() {
            return Some(rest);
        }
        while !self.has_ended {
            let Some((token, span)) = next_token(&mut self.lexer) else {
                self.note_dangling(None);
                (self.has_ended, self.is_unfinished) = (true, self.must_go_on());
                break;
            };
            match token {
                Token::OpenBrace if self.command == Some(Command::For) => {
                    (self.loops, self.has_ended) = (self.loops + 1, true);
                    return Some((Token::LoopStart, span));
                }
                Token::CloseBrace if self.loops > 0 && self.open.is_empty() => {
                    return self.loop_end(span);
                }
                Token::Open | Token::OpenBrace | Token::OpenContent => {
                    // Round brackets after a name hold its arguments, which are no content.
                    let is_group = token == Token::Open
                        && self.is_in_content()
                        && !matches!(self.latest, Some((Token::Name | Token::Quoted, _)));
                    self.open.push(span.start);
                    self.contents.extend(
                        (is_group || token == Token::OpenContent).then_some(self.open.len()),
                    );
                }
                Token::Union | Token::Closure | Token::Bad(Flaw::BareClosure)
                    if self.is_in_content() =>
                {
                    return Some(self.repetition(token, span));
                }
                // The grammar has no sign for this. `Template` works the numbers out before the
                // statement runs, so any sign between two operands will do to get it parsed.
                Token::Bad(Flaw::BareClosure) if self.is_times(span) => {
                    self.has_times = true;
                    return Some((Token::Minus, span));
                }
                Token::Close | Token::CloseBrace | Token::CloseContent => {
                    self.contents.pop_if(|depth| *depth == self.open.len());
                    self.blocks.pop_if(|(_, depth)| *depth == self.open.len());
                    self.open.pop();
                }
                Token::Semicolon if let Some(kind) = self.block_here() => {
                    return Some((
                        if kind.has_items() { Token::Comma } else { Token::LineEnd },
                        span,
                    ));
                }
                Token::Semicolon => {
                    self.has_ended = true;
                    break;
                }
                Token::LineEnd => match self.line_end() {
                    Some(token) => return Some((token, span)),
                    None => continue,
                },
                Token::Name | Token::Colon if self.latest.is_none() => {
                    return Some(self.first_token(token, span));
                }
                Token::Name => {
                    let span = match self.lexer.remainder().as_bytes().first() {
                        Some(b'-') if let Some(word) = self.direction(span) => return Some(word),
                        Some(b'-') => self.join_label(span),
                        Some(b'{') => self.join_computed(span),
                        _ => span,
                    };
                    return Some((self.word(span), span));
                }
                _ => {}
            }
            return Some((token, span));
        }
        None
    }
}

impl Iterator for Statements<'_> {
    type Item = (Token, Span);

    /// The next token of the current statement.
    #[inline]
    fn next(&mut self) -> Option<(Token, Span)> {
        let next = self.advance()?;
        self.before = self.latest.replace(next);
        Some(next)
    }
}

/// Whether the text stops in the middle of a statement that more lines could finish.
pub fn is_unfinished(text: &str) -> bool {
    let mut statements = Statements::new(text, 0);
    let mut is_unfinished = false;
    while statements.begin().is_some() {
        let flaws = statements.by_ref().filter(|(token, _)| matches!(token, Token::Bad(_))).count();
        is_unfinished = (statements.is_unfinished || statements.loops > 0) && flaws == 0;
    }
    is_unfinished
}
