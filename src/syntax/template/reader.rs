//! Finds the holes of a text, in one pass over its tokens.
//!
//! Calls nest to any depth, so those that are open wait on a stack of our own. Each token belongs
//! to the innermost argument that is being read, or else to the whole text.

use super::formula::Formula;
use super::holes::{Argument, Filling, Form, Fragment, Hole, Meaning, Mention, Takes, Template};
use crate::base::{Diagnostic, Span, counted, excerpt};
use crate::syntax::keywords::Statements;
use crate::syntax::lexer::{Subscript, Token, exponent_before, is_quoted, plain_name};
use crate::syntax::vocabulary::{BlockKind, Command, Connective, Operation, Word};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// What a text is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Statement,
    Operand,
}

/// Gives the meaning and the slot of a word, unless it is a symbol.
pub type Names<'n> = &'n mut dyn FnMut(&str) -> Option<(Meaning, u32)>;

pub fn read(text: &str, span: Span, extent: Extent, names: Names) -> Result<Template, Diagnostic> {
    let mut statements = Statements::new(&text[..span.end as usize], span.start);
    statements.loops = 1;
    let mut items = Vec::new();
    if extent == Extent::Operand {
        statements.imply(Command::Count, span.start);
    }
    while let Some((token, span)) = statements.next() {
        items.push(Item { token, span, block: statements.innermost_block() });
    }
    let is_rule =
        |pair: &&[Item]| pair[0].block == Some(BlockKind::Grammar) && pair[1].token == Token::Arrow;
    let nonterminals = items.windows(2).filter(is_rule).map(|pair| pair[0].span.of(text)).collect();
    let template = Template::default();
    let mut reader = Reader {
        text,
        extent,
        items: &items,
        next: 0,
        names,
        nonterminals,
        template,
        open: Vec::new(),
    };
    reader.open_fragment(None);
    while reader.next < items.len() {
        reader.item()?;
    }
    if let Some(call) = reader.open.iter().rev().find_map(|open| open.call.as_ref()) {
        return Err(Diagnostic::error("this call is never closed").at(call.name, "expected a `)`"));
    }
    reader.close_fragment();
    reader.template.fragments[0].span = span;
    Ok(reader.template)
}

#[derive(Clone, Copy)]
struct Item {
    token: Token,
    span: Span,
    block: Option<BlockKind>,
}

struct Reader<'r> {
    text: &'r str,
    extent: Extent,
    items: &'r [Item],
    next: usize,
    names: Names<'r>,
    /// The left sides of the text's grammars, which hide names there.
    nonterminals: FxHashSet<&'r str>,
    template: Template,
    open: Vec<OpenFragment>,
}

struct OpenFragment {
    index: usize,
    /// The call that it is an argument of.
    call: Option<OpenCall>,
    depth: usize,
    may_be_expression: bool,
    may_be_pattern: bool,
    /// How many of its tokens are outside all brackets.
    outer_count: usize,
}

struct OpenCall {
    name: Span,
    slot: u32,
    takes: Arc<[Takes]>,
    arguments: Vec<Argument>,
}

impl<'r> Reader<'r> {
    fn token_at(&self, index: usize) -> Option<Token> {
        self.items.get(index).map(|item| item.token)
    }

    /// The token that stands this many places before the one just taken.
    fn token_before(&self, places: usize) -> Option<Token> {
        self.token_at(self.next.checked_sub(places + 1)?)
    }

    fn current(&mut self) -> &mut OpenFragment {
        let last = self.open.len() - 1;
        &mut self.open[last]
    }

    fn hole(&mut self, span: Span, filling: Filling) {
        let index = self.current().index;
        self.template.fragments[index].holes.push(Hole { span, filling });
    }

    fn stands_alone(&mut self) {
        let open = self.current();
        (open.may_be_expression, open.may_be_pattern) = (false, false);
    }

    fn open_fragment(&mut self, call: Option<OpenCall>) {
        let start = self.items.get(self.next).map_or(0, |item| item.span.start);
        let (index, span) = (self.template.fragments.len(), Span::new(start, start));
        self.template.fragments.push(Fragment { span, holes: Vec::new(), form: Form::Other });
        let (may_be_expression, may_be_pattern) = (true, true);
        self.open.push(OpenFragment {
            index,
            call,
            depth: 0,
            may_be_expression,
            may_be_pattern,
            outer_count: 0,
        });
    }

    /// Ends the innermost fragment before the next token, and returns the call that it is in.
    fn close_fragment(&mut self) -> Option<OpenCall> {
        let (open, last) = (self.open.pop()?, self.items[..self.next].last()?);
        let fragment = &mut self.template.fragments[open.index];
        fragment.span.end = last.span.end.max(fragment.span.start);
        // A label and its `[` are all that a pattern has outside its brackets.
        let is_node = open.outer_count == 2 && last.token == Token::CloseContent;
        if open.may_be_expression {
            fragment.form = Form::Expression;
        } else if open.may_be_pattern && is_node {
            fragment.form = Form::Pattern;
        }
        let mut call = open.call?;
        call.arguments.push(Argument::Value(open.index));
        Some(call)
    }

    fn item(&mut self) -> Result<(), Diagnostic> {
        let item @ Item { token, span, .. } = self.items[self.next];
        let open = self.current();
        if open.depth == 0 && open.call.is_some() && matches!(token, Token::Comma | Token::Close) {
            return self.close_fragment().map_or(Ok(()), |call| self.go_on_with(call));
        }
        open.outer_count += usize::from(open.depth == 0);
        open.may_be_expression &= is_plain(token);
        open.may_be_pattern &=
            !matches!(token, Token::Product | Token::Closure | Token::Power | Token::Block(_));
        open.depth = depth_after(open.depth, token);
        self.next += 1;
        match token {
            Token::Name => self.word(item)?,
            Token::Product | Token::Closure | Token::Power => {
                let constant = Subscript::at(self.text, span.start).name;
                if token == Token::Power {
                    self.number(exponent_before(self.text, constant))?;
                }
                if self.leaf(Item { span: constant, ..item })? {
                    self.stands_alone();
                }
            }
            Token::Connective(Connective::Size | Connective::Seed)
            | Token::Command(Command::Enumerate | Command::Sample) => {
                let is_end = |token: Token| matches!(token, Token::Connective(_));
                if let Some(span) = self.take_until(&is_end) {
                    self.number(span)?;
                }
            }
            Token::Rest => self.rest(span),
            Token::Quoted => self.quoted(span),
            Token::Minus if span.of(self.text) == "*" => {
                _ = self.template.stray_times.get_or_insert(span)
            }
            _ => {}
        }
        Ok(())
    }

    /// Takes the tokens up to the first outside brackets that `is_end` likes.
    fn take_until(&mut self, is_end: &dyn Fn(Token) -> bool) -> Option<Span> {
        let (first, mut depth) = (self.next, 0);
        while let Some(token) =
            self.token_at(self.next).filter(|&token| depth > 0 || !is_end(token))
        {
            depth = depth_after(depth, token);
            self.next += 1;
        }
        let taken = &self.items[first..self.next];
        Some(Span::new(taken.first()?.span.start, taken.last()?.span.end))
    }

    fn formula(&mut self, span: Span) -> Result<Formula, Diagnostic> {
        Formula::parse(self.text, span, &mut |word, span| {
            let (Meaning::Number, slot) = (self.names)(word)? else { return None };
            let mention =
                Mention { span, slot: Some(slot), is_applied: false, is_in_formula: true };
            self.template.mentions.push(mention);
            Some(slot)
        })
    }

    fn number(&mut self, span: Span) -> Result<(), Diagnostic> {
        let formula = self.formula(span)?;
        self.hole(span, Filling::Number(formula));
        Ok(())
    }

    /// The places of each `{…}` in the text at `span`.
    fn braces(&self, span: Span) -> Vec<Span> {
        let mut found = Vec::new();
        for (at, _) in span.of(self.text).match_indices('{') {
            let start = span.start as usize + at;
            let rest = &self.text[start + 1..span.end as usize];
            if let Some(length) = rest.find(['{', '}']).filter(|&at| rest[at..].starts_with('}')) {
                found.push(Span::from(start..start + length + 2));
            }
        }
        found
    }

    /// Notes the holes of a name, and says whether it is a computed one.
    fn computed(&mut self, span: Span) -> Result<bool, Diagnostic> {
        let braces = self.braces(span);
        self.template.stems.extend(braces.first().map(|first| Span::new(span.start, first.start)));
        for &brace in &braces {
            self.number(brace)?;
        }
        Ok(!braces.is_empty())
    }

    fn mention(&mut self, span: Span, is_applied: bool) -> Option<(Meaning, u32)> {
        let meaning = (self.names)(&plain_name(span.of(self.text)));
        let slot = meaning.as_ref().map(|&(_, slot)| slot);
        self.template.mentions.push(Mention { span, slot, is_applied, is_in_formula: false });
        meaning
    }

    fn word(&mut self, item: Item) -> Result<(), Diagnostic> {
        use {Command::*, Connective::*};
        let is_fixed = match self.token_before(1) {
            Some(Token::Command(Let | Build | Use) | Token::Connective(Is | Not | As)) => true,
            // That is a mode, unless it is the path.
            Some(Token::Command(Scan)) => self.token_at(self.next) != Some(Token::Connective(In)),
            _ => false,
        };
        match self.token_at(self.next) {
            _ if is_fixed => _ = self.computed(item.span)?,
            Some(Token::OpenContent) => {
                self.refuse_parameter(item.span, "before `[`, where a word is a label")?;
                self.computed(item.span)?;
            }
            Some(Token::Open) => self.applied(item)?,
            _ => _ = self.leaf(item)?,
        }
        Ok(())
    }

    /// Reads a word without arguments, and says whether it stands for a value.
    fn leaf(&mut self, Item { span, block, .. }: Item) -> Result<bool, Diagnostic> {
        let word = span.of(self.text);
        if is_quoted(word) || self.computed(span)? {
            return Ok(false);
        }
        match block {
            None => {}
            Some(BlockKind::Grammar) if self.nonterminals.contains(word) => return Ok(false),
            Some(BlockKind::Grammar) => {}
            Some(_) if matches!((self.names)(&plain_name(word)), Some((Meaning::Number, _))) => {}
            Some(_) => return self.refuse_parameter(span, "in this kind of block").map(|()| false),
        }
        match self.mention(span, false) {
            Some((Meaning::Number, _)) => {
                self.template.mentions.pop();
                self.number(span)?;
                // It stands for a symbol here, and is no part of a longer formula.
                if let Some(mention) = self.template.mentions.last_mut() {
                    mention.is_in_formula = false;
                }
            }
            Some((Meaning::Path, slot)) => self.hole(span, Filling::Path(slot)),
            Some((Meaning::Parameter | Meaning::Value, slot)) => {
                self.hole(span, Filling::Value(slot));
                return Ok(true);
            }
            Some((Meaning::Definition(takes), _)) if !self.may_name_definition() => {
                return Err(self.wrong_count(span, &takes));
            }
            Some((Meaning::Definition(_), _)) | None => {}
        }
        Ok(false)
    }

    /// Whether the name of a definition may stand here without its arguments. `show E` prints it,
    /// and an alphabet may declare the same word.
    fn may_name_definition(&self) -> bool {
        match self.items[0].token {
            Token::Command(Command::Alphabet) => true,
            Token::Name => self.extent == Extent::Statement && self.items.len() == 1,
            Token::Command(Command::Show) => {
                self.next == 2 && matches!(self.token_at(2), None | Some(Token::Connective(_)))
            }
            _ => false,
        }
    }

    /// Fails if the word at `span` is a parameter. In this `place` it would be read as a symbol.
    fn refuse_parameter(&mut self, span: Span, place: &str) -> Result<(), Diagnostic> {
        let word = plain_name(span.of(self.text));
        let Some((Meaning::Parameter, _)) = (self.names)(&word) else { return Ok(()) };
        Err(Diagnostic::error(format!("a parameter cannot stand {place}"))
            .at(span, "a parameter")
            .help("it stands where a bound name can; a symbol of the same name is quoted"))
    }

    /// Reads a word that a `(` follows.
    fn applied(&mut self, Item { span, block, .. }: Item) -> Result<(), Diagnostic> {
        if block.is_some_and(|kind| kind != BlockKind::Grammar)
            && let Some((Meaning::Definition(_), _)) = (self.names)(&plain_name(span.of(self.text)))
        {
            return Err(Diagnostic::error("a definition cannot be called in this kind of block")
                .at(span, "a definition")
                .help("its rules are made of symbols; one of the same name is quoted"));
        }
        let is_symbol = self.computed(span)?
            || block.is_some_and(|kind| kind != BlockKind::Grammar)
            || self.items[0].token == Token::Command(Command::Alphabet);
        let meaning = if is_symbol { None } else { self.mention(span, true) };
        if let Some((Meaning::Definition(takes), slot)) = meaning {
            return self.go_on_with(OpenCall { name: span, slot, takes, arguments: Vec::new() });
        }
        self.refuse_parameter(span, "before `(`, where a word is a symbol")?;
        self.current().may_be_pattern = false;
        let operation = Operation::parse(span.of(self.text)).filter(|_| !is_symbol);
        if operation.is_some() {
            self.stands_alone();
        }
        if operation == Some(Operation::RandomExpression) {
            self.current().depth += 1;
            while matches!(self.token_at(self.next), Some(Token::Open | Token::Comma)) {
                self.next += 1;
                let Some(span) = self.take_until(&ends_argument) else { break };
                self.number(span)?;
            }
        }
        Ok(())
    }

    /// Reads on in a call, from the `(`, `,` or `)` that is next. It stops where the call ends, or
    /// where an argument starts that is a value.
    fn go_on_with(&mut self, mut call: OpenCall) -> Result<(), Diagnostic> {
        loop {
            let (sign, wanted) = (self.items.get(self.next), call.takes.get(call.arguments.len()));
            self.next += 1;
            let is_empty = self.token_at(self.next).is_none_or(ends_argument);
            match (sign.map(|sign| (sign.token, sign.span)), wanted) {
                (Some((Token::Close, end)), None) => {
                    let span = Span::new(call.name.start, end.end);
                    self.hole(span, Filling::Call(call.slot, call.arguments));
                    return Ok(());
                }
                (Some((Token::Open | Token::Comma, _)), Some(Takes::Value)) if !is_empty => {
                    self.open_fragment(Some(call));
                    return Ok(());
                }
                (Some((Token::Open | Token::Comma, _)), Some(Takes::Number))
                    if let Some(span) = self.take_until(&ends_argument) =>
                {
                    call.arguments.push(Argument::Number(self.formula(span)?));
                }
                _ => return Err(self.wrong_count(call.name, &call.takes)),
            }
        }
    }

    fn wrong_count(&self, name: Span, takes: &[Takes]) -> Diagnostic {
        let example = |takes: &Takes| if *takes == Takes::Number { "3" } else { "L" };
        let (word, examples) = (excerpt(name.of(self.text)), takes.iter().map(example));
        Diagnostic::error(format!("`{word}` takes {}", counted(takes.len(), "argument")))
            .at(name, "a definition")
            .help(format!(
                "write `{word}({})`; if it is meant as a symbol, quote it",
                Vec::from_iter(examples).join(", ")
            ))
    }

    /// A variable may be the path of `load` or `save`, or the value of `set`.
    fn rest(&mut self, span: Span) {
        let text = span.of(self.text);
        let word = text.rsplit([' ', '=']).next().unwrap_or_default();
        let place = Span::new(span.end - word.len() as u32, span.end);
        match (self.items[0].token, (self.names)(word)) {
            (Token::Command(Command::Load | Command::Save), Some((Meaning::Path, slot)))
                if word == text =>
            {
                self.mention(span, false);
                self.hole(span, Filling::Path(slot));
            }
            (Token::Command(Command::Set), Some((Meaning::Number, _))) => _ = self.number(place),
            _ => {}
        }
    }

    /// In a path or a label, braces around a number variable are a hole, as in `"E-{n}.svg"`.
    fn quoted(&mut self, span: Span) {
        use Command::{Load, Save, Scan};
        let callee = self.next.checked_sub(3).map(|index| self.items[index].span.of(self.text));
        let is_read = self.token_before(1) == Some(Token::Open)
            && matches!(
                callee.and_then(Operation::parse),
                Some(Operation::Import | Operation::XmlDocument)
            );
        let is_outside = self.open.len() == 1 && self.current().depth == 0;
        let is_path_or_label = match self.token_before(1) {
            Some(Token::Connective(Connective::To) | Token::Command(Load | Save | Scan)) => true,
            Some(Token::Comma) => {
                is_outside && self.items[0].token != Token::Command(Command::Alphabet)
            }
            _ => {
                self.token_before(2) == Some(Token::Command(Scan))
                    && self.token_before(1) == Some(Token::Name)
            }
        };
        if is_read {
            self.template.paths.push(span);
        }
        if !is_read && !is_path_or_label {
            return;
        }
        for brace in self.braces(span) {
            if let Some(formula) = self.formula(brace).ok().filter(Formula::has_variable) {
                self.hole(brace, Filling::Number(formula));
            }
        }
    }
}

/// Whether a token can be part of one of the paper's expressions.
fn is_plain(token: Token) -> bool {
    use Token::*;
    matches!(token, Name | Quoted | Placeholder | Empty | Union | Product | Closure)
        || matches!(token, Open | Close | Comma)
}

fn ends_argument(token: Token) -> bool {
    matches!(token, Token::Comma | Token::Close)
}

fn depth_after(depth: usize, token: Token) -> usize {
    match token {
        Token::Open | Token::OpenBrace | Token::OpenContent => depth + 1,
        Token::Close | Token::CloseBrace | Token::CloseContent => depth.saturating_sub(1),
        _ => depth,
    }
}
