//! Without an alphabet, an unknown word becomes a symbol. These warn where it was likely meant as
//! something else, and keep quiet about a word that anything else shows to be a symbol.

use crate::base::{Diagnostic, Span, excerpt, nearest, original};
use crate::language::Value;
use crate::resolve::resolver::Resolver;
use crate::resolve::scope::names_like;
use crate::syntax::ast::{Block, Operand, Phrase, PhraseKind};
use crate::syntax::vocabulary::{Operation, View, Word};
use rustc_hash::FxHashSet;

/// The new symbols of one value that are looked at. A generated text has more, and no slips.
pub const MOST_EXAMINED: usize = 1000;

pub const NO_SUCH_OPERAND: &str = "its first operand is no";

impl Resolver<'_> {
    /// The constant at `span` may be a mistyped binding.
    pub(in crate::resolve) fn warn_of_misspelling(&self, span: Span, is_whole: bool) {
        let name = self.name(span);
        // Within a term, short words and `nat` beside `Nat` are how constants are called.
        let length = name.chars().count();
        if !is_whole && length <= 3 {
            return;
        }
        let is_likely = |bound: &&str| match is_whole {
            true => length > 2 || bound.eq_ignore_ascii_case(&name) && bound.len() > 1,
            false => {
                let mut letters = bound.chars().flat_map(char::to_lowercase);
                !name.chars().flat_map(char::to_lowercase).all(|own| letters.next() == Some(own))
            }
        };
        let bound = self.scope.names_like(&name).into_iter().filter(is_likely);
        if let Some(intended) = nearest(&name, bound).filter(|_| !self.is_surely_symbol(span)) {
            (self.remark)(self.unbound(span).suggest(Some(intended), ""));
        }
    }

    /// A statement is seldom about the one tree that a lone, unknown word is.
    pub fn warn_of_lone_word(&self, operand: Operand, is_saved: bool) {
        let node = self.terms.nodes[operand.root as usize];
        if let [left, right, Phrase { kind: PhraseKind::Minus, .. }] =
            *self.terms.subtree(operand.root)
            && left.span.end + 1 == right.span.start
            && self.scope.current.is_none()
            && [left, right]
                .iter()
                .all(|&word| word.kind == PhraseKind::Name && self.bound(word).is_none())
        {
            let warning = Diagnostic::warning("this is read as the difference of two constants");
            let span = Span::new(left.span.start, right.span.end);
            (self.remark)(
                warning
                    .at(span, "`-` is a sign")
                    .help("a name joins its words with `_`, or is quoted"),
            );
        }
        if node.kind != PhraseKind::Name
            || self.scope.current.is_some()
            || self.scope.switches.is_strict
            || self.bound(node).is_some()
            || self.scope.definition(&self.name(node.span)).is_some()
        {
            return;
        }
        let name = self.name(node.span);
        let is_warned_of =
            name.starts_with(char::is_uppercase) || self.scope.nearest_name(&name).is_some();
        if is_warned_of
            || name.chars().count() < 3
            || !name.starts_with(char::is_alphabetic)
            || self.is_surely_symbol(node.span)
        {
            return;
        }
        let help = match &*name {
            "all" | "everything" | "session" | "bindings" | "names" => {
                "`list` shows all names, and `save \"file.tre\"` writes them".into()
            }
            _ if let Some(view) = View::parse(&name) => {
                format!("the view is written `{}`", view.help().usage)
            }
            _ if is_saved || !self.scope.bindings.is_empty() => {
                "`list` shows the names; if it is a constant, quote or declare it".into()
            }
            _ => return,
        };
        (self.remark)(self.unbound(node.span).help(help));
    }

    /// Slips in the lists of a written automaton, whose rules lead to `targets`. `constants` are
    /// the declared constants that it has in the place of states, and `children` all states under
    /// symbols.
    pub(in crate::resolve) fn warn_of_lists(
        &self,
        block: &Block,
        targets: &[Span],
        constants: impl Iterator<Item = Span>,
        children: &[Span],
    ) {
        const CONSTANT: &str = "a rule's arguments are states: write the constant as `a()`, or \
                                lead it to one, as in `a -> q`";
        const LIST: &str = "a list runs to the end of its line, so start this one on another";
        let reached: FxHashSet<_> = targets.iter().map(|&span| self.state_name(span)).collect();
        let listed: FxHashSet<_> = block.states.iter().map(|&span| self.state_name(span)).collect();
        let ends = || block.finals.iter().chain(&block.initials).flatten().copied();
        let is_list = |span: &Span| {
            ["states", "alphabet", "initial"].contains(&&*span.of(&self.source.text).to_lowercase())
        };
        let mut strays = constants
            .map(|span| (span, CONSTANT))
            .chain(ends().filter(is_list).map(|span| (span, LIST)));
        // An export lists its alphabet and its states, and means what it says.
        let is_export =
            block.symbols.is_some() && (block.finals.is_some() || block.initials.is_some());
        let is_missed = |&span: &Span| {
            let name = self.state_name(span);
            !(reached.contains(&name) || is_export && listed.contains(&name))
        };
        let (keyword, lack) = if block.initials.is_some() {
            ("initial", "starts from")
        } else {
            ("final", "reaches")
        };
        let warning = if let Some((span, help)) = strays.find(|&(span, _)| {
            !reached.contains(&self.state_name(span)) && !listed.contains(&self.state_name(span))
        }) {
            Diagnostic::warning(format!("`{}` is read as a state", self.written(span)))
                .at(span, "no rule leads to it")
                .help(help)
        } else if let Some(span) = ends().find(is_missed) {
            let names: Vec<_> =
                targets.iter().take(MOST_EXAMINED).map(|&span| self.name(span)).collect();
            Diagnostic::warning(format!(
                "no rule {lack} the {keyword} state `{}`",
                self.written(span)
            ))
            .at(span, "it has no tree")
            .suggest(nearest(&self.name(span), names.iter().map(|name| &**name)), "give it a rule")
        } else if ends().next().is_none() && !is_export {
            let example = targets.last().map_or("q".into(), |&span| self.written(span));
            Diagnostic::warning(format!(
                "this {} has no {keyword} state, and accepts no tree",
                block.kind.name()
            ))
            .at(block.keyword, "written here")
            .help(match keyword {
                "final" => {
                    format!(
                        "name one, as in `final {example}`; top-down rules need `initial` instead"
                    )
                }
                _ => format!("name one, as in `initial {example}`"),
            })
        } else if let Some(&span) = children
            .iter()
            .find(|span| is_missed(span) && !listed.contains(&self.state_name(**span)))
        {
            let help = if block.initials.is_some() { "give it a rule" } else { CONSTANT };
            Diagnostic::warning(format!("no rule {lack} the state `{}`", self.written(span)))
                .at(span, "it has no tree, so this rule never applies")
                .help(help)
        } else {
            return;
        };
        (self.remark)(warning);
    }

    /// A leaf that looks like a nonterminal or a state.
    pub(in crate::resolve) fn ruleless(&self, span: Span, near: Option<&str>) -> Diagnostic {
        Diagnostic::warning(format!(
            "`{}` has no rule, and is read as a constant",
            self.written(span)
        ))
        .at(span, "nothing defines it")
        .suggest(near, "give it a rule; if it is a constant, quote or declare it")
    }

    /// `image(h, L)` is a tree unless `h` is a homomorphism, and `reducible(r)` unless `r` is a
    /// system.
    pub(super) fn warn_of_missing_operand(&self, call: Phrase) {
        let operation =
            Operation::parse(&self.name(call.span)).filter(|own| own.arity().contains(&call.arity));
        let (kind, is_one): (&str, fn(&Value) -> bool) = match operation {
            Some(operation) if operation.takes_mapping() => {
                ("transducer or homomorphism", |value| matches!(value, Value::Mapping(_)))
            }
            Some(operation) if operation.takes_system() => {
                ("rewriting system", |value| matches!(value, Value::System(_)))
            }
            _ => return,
        };
        // A name that touches the bracket is the first operand.
        let first = self.terms.nodes.iter().find(|node| node.span.start == call.span.end + 1);
        let help = match self.scope.searched().find(|(_, value)| is_one(value)) {
            Some((name, _)) => format!("`{name}` is one"),
            None if matches!(
                first.and_then(|&node| self.bound(node)),
                Some(Value::Language(_))
            ) =>
            {
                "if it is meant as a symbol, quote or declare it".into()
            }
            None => return,
        };
        if !self.is_surely_symbol(call.span) {
            let warning =
                Diagnostic::warning(format!("`{}` is read as a symbol", self.written(call.span)));
            (self.remark)(warning.at(call.span, format!("{NO_SUCH_OPERAND} {kind}")).help(help));
        }
    }

    pub(in crate::resolve) fn unbound(&self, span: Span) -> Diagnostic {
        Diagnostic::warning(format!(
            "`{}` is not bound, and is read as a constant",
            self.written(span)
        ))
        .at(span, "an unknown name")
    }

    /// The symbol at the root of a `term` may be another tool's word for an operation, as `det` is.
    pub(in crate::resolve) fn warn_of_shorthand(&self, term: &[Phrase]) {
        let node = term[term.len() - 1];
        let name = self.name(node.span);
        let help = match (&*name.to_lowercase(), node.arity) {
            ("l" | "lang" | "language", 1) if name != "l" => {
                "a name stands for its language: leave out the brackets".into()
            }
            (word, _)
                if let Some(operation) = Operation::shorthand(word)
                    .filter(|found| found.arity().contains(&node.arity)) =>
            {
                format!("did you mean `{}`?", operation.name())
            }
            (_, 1) if let Some(advice) = self.advice_on_view(node.span) => advice,
            _ => return self.warn_of_missing_definition(term),
        };
        let is_language = |below: &Phrase| {
            !matches!(below.kind, PhraseKind::Name | PhraseKind::Call)
                || self.bound(*below).is_some()
                || self.operation(*below).is_some()
        };
        if term.iter().any(is_language) && !self.is_surely_symbol(node.span) {
            (self.remark)(self.no_operation(node.span).help(help));
        }
    }

    /// What to write in place of `show sizes(E)`, if `span` is the name of such a view.
    pub(in crate::resolve) fn advice_on_view(&self, span: Span) -> Option<String> {
        let view = View::parse(&self.name(span)).filter(|view| !view.takes_group())?;
        self.terms.nodes.last().filter(|root| root.span == span && root.arity == 1)?;
        let (source, name) = original(self.source, span);
        let line = Span::new(name.end, source.place(name.end).line_span.end).of(&source.text);
        let operand = line.trim_start().strip_prefix('(')?.rsplit_once(')')?.0;
        Some(format!("the view takes no brackets: `show {} {}`", view.name(), excerpt(operand)))
    }

    /// A capitalised symbol with digits for arguments, as in `F(3)`, may be a mistyped call.
    fn warn_of_missing_definition(&self, term: &[Phrase]) {
        let Some((node, arguments)) = term.split_last() else { return };
        let (name, definitions) = (self.name(node.span), &self.scope.definitions);

        let is_number =
            |own: &Phrase| self.name(own.span).starts_with(|c: char| c.is_ascii_digit());
        let is_like_call = name.starts_with(char::is_uppercase) && arguments.iter().any(is_number);
        if definitions.is_empty() || (!is_like_call && name.len() <= 3) {
            return;
        }
        let near = nearest(&name, names_like(definitions, &name));
        let is_likely = is_like_call || near.is_some();
        if is_likely && self.scope.current.is_none() && !self.is_surely_symbol(node.span) {
            let warning = Diagnostic::warning(format!(
                "`{}` is no definition, and is read as a symbol",
                self.written(node.span)
            ));
            (self.remark)(
                warning.at(node.span, "a symbol").suggest(near, "`list` shows the definitions"),
            );
        }
    }

    /// The name at `span` may be a mistyped operation. With an alphabet it is either declared or an
    /// error.
    pub(in crate::resolve) fn warn_of_near_miss(
        &self,
        span: Span,
        is_expected: impl Fn(&&str) -> bool,
    ) {
        if self.scope.current.is_none()
            && !self.is_quoted(span)
            && let Some(operation) = Operation::near_miss(&self.name(span)).filter(is_expected)
        {
            (self.remark)(self.no_operation(span).suggest(Some(operation), ""));
        }
    }

    fn no_operation(&self, span: Span) -> Diagnostic {
        Diagnostic::warning(format!(
            "`{}` is no operation, and is read as a symbol",
            self.written(span)
        ))
        .at(span, "a symbol")
    }

    /// It is quoted, a bound value has it, or the statement substitutes for it.
    pub(in crate::resolve) fn is_surely_symbol(&self, span: Span) -> bool {
        let name = self.name(span);
        let is_subscript =
            |node: &Phrase| node.kind.has_subscript() && self.name(node.span) == name;
        self.is_quoted(span)
            || self
                .scope
                .searched()
                .any(|(_, value)| value.alphabet().named(&name).next().is_some())
            || self.terms.nodes.iter().any(is_subscript)
    }
}
