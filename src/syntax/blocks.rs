//! Groups the items of a block into its rules and lists.
//!
//! ```text
//! automaton { a -> q, f(q, q) -> q, final q }
//! ```
//!
//! Here `final` starts a list. But no word is reserved, so a state may be called `final` too, and
//! only its neighbours tell which is meant. The grammar therefore collects a block's items in one
//! flat list, and this module sorts them out at the closing brace.

use super::actions::{Item, StatementDraft};
use super::ast::{Block, PhraseKind};
use super::compound::{is_compound, state_name};
use crate::base::{Diagnostic, Span, excerpt};
use crate::syntax::vocabulary::{BlockKind, Heading, Word};
use rustc_hash::FxHashSet;

#[derive(Clone, Copy, PartialEq, Eq)]
enum List {
    Final,
    Initial,
    States,
    Alphabet,
    Variables,
    Reading,
}

impl StatementDraft<'_> {
    /// Ends a rule whose sides are the last two terms.
    #[inline]
    pub fn rule(&mut self) {
        self.items.push(Item::Rule(self.terms.nodes.last().is_some_and(|right| right.arity > 0)));
    }

    pub fn signed_rule(&mut self, sign: Span) {
        self.rule();
        self.items.push(Item::Sign(sign));
    }

    /// Ends the innermost block. It becomes one phrase, whose children are the sides of its rules.
    /// Returns the size of that term.
    pub fn block(&mut self, kind: BlockKind, keyword: Span) -> Result<u32, Diagnostic> {
        let opening =
            self.items.iter().rposition(|item| matches!(item, Item::Opening)).unwrap_or(0);
        let items = self.items.split_off(opening);
        let mut block = Block {
            kind,
            keyword,
            finals: None,
            initials: None,
            states: Vec::new(),
            variables: Vec::new(),
            reading: None,
            symbols: None,
        };
        // In a bottom-up automaton, `initial` in the middle of a list is the name of a state. It
        // may start a new list there only if some rule has arguments on its right side, which no
        // bottom-up automaton has.
        let may_be_top_down = items.iter().any(|item| matches!(item, Item::Rule(true)));
        let sign = if kind == BlockKind::Equations { "=" } else { "->" };
        // The list being read, and whether it is still empty.
        let (mut list, mut braces): (Option<(List, bool)>, _) = (None, Vec::new());
        for (index, &item) in items.iter().enumerate() {
            let (word, rank) = match item {
                Item::Word(word, rank) => (word, rank),
                Item::Braces(span) => {
                    braces.extend(list.map(|(open, _)| (open, span)));
                    continue;
                }
                Item::Heading(heading, span) => {
                    list = Some((block.open(heading_list(kind, heading, span)?), true));
                    continue;
                }
                Item::Sign(span)
                    if kind != BlockKind::Expression
                        && (span.of(self.text) == "=") != (sign == "=") =>
                {
                    let message =
                        format!("the sides in `{} {{ … }}` are joined by `{sign}`", kind.name());
                    let error = Diagnostic::error(message).at(span, format!("expected `{sign}`"));
                    return Err(
                        error.help(format!("`help {}` shows how it is written", kind.name()))
                    );
                }
                Item::Term(span) if kind != BlockKind::Expression => {
                    let error = Diagnostic::error("this line is no rule")
                        .at(span, format!("expected `{sign}` after this"));
                    return Err(
                        error.help(format!("`help {}` shows how it is written", kind.name()))
                    );
                }
                _ => {
                    list = None;
                    continue;
                }
            };
            let is = |keyword: &str| {
                kind.has_items()
                    && rank.is_none()
                    && word.of(self.text).eq_ignore_ascii_case(keyword)
            };
            let next = items[index + 1..].iter().find(|item| !matches!(item, Item::Braces(_)));
            let has_member = matches!(next, Some(Item::Word(..)));
            // A list needs a member, so in `final final` the second word can only be a state.
            let is_only_member = list.is_some_and(|(_, is_empty)| is_empty) && !has_member;
            list = Some(match list {
                _ if is("final") && !is_only_member => (block.open(List::Final), true),
                None if is("initial") => (block.open(List::Initial), true),
                Some((_, false)) if is("initial") && may_be_top_down && has_member => {
                    (block.open(List::Initial), true)
                }
                None if is("states") => (List::States, true),
                None if is("alphabet") => (block.open(List::Alphabet), true),
                None if is("reading") && has_member => (List::Reading, true),
                Some((List::Reading, true)) if rank.is_none() && block.reading.is_none() => {
                    block.reading = Some(word);
                    (List::Reading, false)
                }
                Some((List::Reading, _)) => return Err(self.stray(word, rank)),
                Some((List::Alphabet, _)) => {
                    self.declare(word, rank).map(|()| (List::Alphabet, false))?
                }
                Some((open, _)) if rank.is_none() => {
                    match open {
                        List::Final => block.finals.get_or_insert_default(),
                        List::Initial => block.initials.get_or_insert_default(),
                        List::Variables => &mut block.variables,
                        _ => &mut block.states,
                    }
                    .push(word);
                    (open, false)
                }
                _ => return Err(self.stray(word, rank)),
            });
        }
        block.symbols = block.symbols.map(|_| self.take_declarations());

        let count = |is_wanted: fn(&&Item) -> bool| items.iter().filter(is_wanted).count();
        let (rules, terms) = (
            count(|item| matches!(item, Item::Rule(_))),
            count(|item| matches!(item, Item::Term(_))),
        );
        if kind == BlockKind::Expression && (rules, terms) != (0, 1) {
            return Err(Diagnostic::error("this block holds one expression")
                .at(keyword, "written here")
                .help("write `expression { alphabet a/0, f/2; f(a, a)*a }`"));
        }
        let plain =
            |item: &Item| if let Item::PlainRules(count) = *item { count as usize } else { 0 };
        let sides = 2 * (rules + items.iter().map(plain).sum::<usize>()) + terms;
        let size =
            self.terms.roots().take(sides).map(|side| self.terms.nodes[side as usize].size).sum();
        if !braces.is_empty() {
            self.take_braces_as_states(&mut block, &braces, size as usize);
        }
        self.terms.blocks.insert(keyword.start, block);
        Ok(self.node(PhraseKind::Block, keyword, sides as u32, size))
    }

    /// `final {p, r}` lists two states, unless that set is itself a state in the last `size` phrases
    /// or in a list. Then so are all the sets of its list.
    fn take_braces_as_states(&self, block: &mut Block, braces: &[(List, Span)], size: usize) {
        let phrases = self.terms.nodes[self.terms.nodes.len() - size..].iter();
        let names = phrases.filter(|own| matches!(own.kind, PhraseKind::Name | PhraseKind::Call));
        let written = names.map(|own| own.span).chain(block.states.iter().copied());
        let mut states: FxHashSet<_> = written
            .map(|span| span.of(self.text))
            .filter(|own| is_compound(own))
            .map(state_name)
            .collect();
        for (list, words) in [
            (List::States, Some(&mut block.states)),
            (List::Final, block.finals.as_mut()),
            (List::Initial, block.initials.as_mut()),
        ] {
            let sets: Vec<Span> =
                braces.iter().filter(|own| own.0 == list).map(|own| own.1).collect();
            let names = || sets.iter().map(|set| state_name(set.of(self.text)));
            let Some(words) = words.filter(|_| names().any(|name| states.contains(&name))) else {
                continue;
            };
            let is_member = |word: &Span| {
                let before = sets.partition_point(|set| set.start < word.start);
                before > 0 && word.end < sets[before - 1].end
            };
            words.retain(|word| !is_member(word));
            words.extend(&sets);
            words.sort_by_key(|word| word.start);
            states.extend(names());
        }
    }

    fn stray(&self, word: Span, rank: Option<Span>) -> Diagnostic {
        Diagnostic::error(format!("`{}` is part of no rule or list", excerpt(word.of(self.text))))
            .at(word, "expected `->` after this, or `final` before it")
            .help(match rank {
                Some(_) => "ranks follow `alphabet`, on a line of its own",
                None => "an automaton is written `automaton { a -> q, f(q, q) -> q, final q }`",
            })
    }
}

impl Block {
    /// Notes that the block has this list, even if it stays empty.
    fn open(&mut self, list: List) -> List {
        match list {
            List::Final => _ = self.finals.get_or_insert_default(),
            List::Initial => _ = self.initials.get_or_insert_default(),
            List::Alphabet => self.symbols = Some(Vec::new()),
            List::States | List::Variables | List::Reading => {}
        }
        list
    }
}

fn heading_list(kind: BlockKind, heading: Heading, span: Span) -> Result<List, Diagnostic> {
    match (kind, heading) {
        (BlockKind::Grammar, Heading::Start) => Ok(List::Initial),
        (BlockKind::Grammar | BlockKind::Expression, Heading::Alphabet) => Ok(List::Alphabet),
        (BlockKind::Grammar | BlockKind::Expression, Heading::Reading) => Ok(List::Reading),
        (BlockKind::Rewriting | BlockKind::Equations, Heading::Alphabet) => Ok(List::Alphabet),
        (BlockKind::Rewriting | BlockKind::Equations, Heading::Vars) => Ok(List::Variables),
        _ => Err(Diagnostic::error(format!(
            "a `{}` block takes no `{}`",
            kind.name(),
            heading.name()
        ))
        .at(span, "expected a rule")
        .help(format!("`help {}` shows how it is written", kind.name()))),
    }
}
