//! The pass over a whole statement. Its verb says what is expected of each operand, and once all
//! are resolved, the slips that concern them together can be seen.

use super::binding::Marks;
use super::context::Context;
use super::importer::Importer;
use super::operands::Planner;
use super::plan::{Input, Making, Part, PartId, Plan, Sort};
use super::resolver::Resolver;
use super::terms::places::Wanted;
use crate::automaton::Boolean;
use crate::base::store::Id;
use crate::base::{Diagnostic, Span, excerpt, nearest};
use crate::language::{Language, Value, ranked_only};
use crate::scan::Form;
use crate::syntax::ast::{
    Action, Declaration, Operand, PhraseKind, Question, Relation, Statement, Terms,
};
use crate::syntax::lexer::REFERENCE;
use crate::syntax::vocabulary::{Command, Operation, Property, ScanMode, Word};
use crate::syntax::{doubtful_subscript, lost_subscript};
use crate::term::{Alphabet, Expression};
use crate::view;
use std::sync::Arc;

/// What a statement, or a caller of the library, expects of an operand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Language,
    /// An expression for one of the paper's views.
    Expression,
    /// The right side of a `let`.
    Binding,
    /// One tree, ranked or not.
    Tree,
}

pub fn resolve(
    context: Context,
    statement: &Statement,
    importer: &dyn Importer,
) -> Result<Plan, Diagnostic> {
    let resolver = Resolver::new(context, &statement.terms, importer);
    let mut planner = Planner::new(&resolver, &statement.terms, statement.action.tree());
    if let Some(name) = statement.split_name {
        let written = context.written(name);
        let warning = Diagnostic::warning(format!("`{written}` is read as two names here"));
        (context.remark)(
            warning
                .at(name, "the second starts at the sign")
                .help(format!("put a comma between them, or write `\"{written}\"` for one name")),
        );
    }
    let result = planner.statement(statement);
    let Some(product) = statement.lost_subscript else { return result.map(|()| planner.plan) };
    match result {
        Err(error)
            if error.labels.first().is_some_and(|label| label.span.start >= product.start) =>
        {
            Err(lost_subscript(product, &context.source.text))
        }
        result => {
            (context.remark)(doubtful_subscript(product, &context.source.text));
            result.map(|()| planner.plan)
        }
    }
}

/// Resolves a text that is one operand.
pub fn resolve_operand(
    context: Context,
    terms: &Terms,
    operand: Operand,
    role: Role,
    importer: &dyn Importer,
) -> Result<Plan, Diagnostic> {
    let resolver = Resolver::new(context, terms, importer);
    let mut planner = Planner::new(&resolver, terms, Some(operand).filter(|_| role == Role::Tree));
    planner.input(operand, role)?;
    planner.conclude(None)?;
    Ok(planner.plan)
}

impl<'a> Planner<'a> {
    fn new(resolver: &'a Resolver<'a>, terms: &Terms, tree: Option<Operand>) -> Planner<'a> {
        let place = |root| {
            if tree.is_some_and(|tree| tree.root == root) { Wanted::Tree } else { Wanted::Language }
        };
        let mut operands: Vec<(u32, Wanted)> =
            terms.roots().map(|root| (root, place(root))).collect();
        operands.reverse();
        Planner { resolver, plan: Plan::default(), operands, is_open: None, needs_range: false }
    }

    fn statement(&mut self, statement: &Statement) -> Result<(), Diagnostic> {
        let resolver = self.resolver;
        if resolver.scope.switches.is_strict {
            // That reads the files, whose symbols count as declared wherever they are used.
            for &operand in &self.operands {
                resolver.has_unranked_part(operand)?;
            }
        }
        for operand in statement.action.subjects() {
            resolver.warn_of_lone_word(operand, statement.clause.path.is_some());
        }
        if statement.is_implied {
            self.require_operation(statement)?;
        }
        let mut bare = None;
        match statement.action {
            Action::Bare(name) => bare = Some(name),
            Action::Alphabet(_, ref declarations) => self.alphabet(declarations)?,
            Action::Let(name, value) => self.binding(name, value, Role::Binding)?,
            Action::Build(name, value) => self.binding(name, value, Role::Language)?,
            Action::Check(question) | Action::Assert(question) => self.question(question)?,
            Action::Show(None, value)
                if resolver.scope.definition(value.span.of(&resolver.source.text)).is_some() =>
            {
                return Ok(());
            }
            Action::Show(None, value) => self.input(value, Role::Language)?,
            Action::Show(Some(view), value) => {
                let role = if self.is_open()? || view.takes_language() {
                    Role::Language
                } else {
                    Role::Expression
                };
                self.input(value, role)?;
            }
            Action::Derive(value, _) => self.input(value, Role::Expression)?,
            Action::Explain(value) => {
                let role = if self.is_open()? { Role::Language } else { Role::Expression };
                self.input(value, role)?;
            }
            Action::ExplainRun(tree, language) => {
                self.question(Question::Relation(tree, Relation::In, language))?
            }
            Action::ExplainComparison(left, relation, right) => {
                self.question(Question::Relation(left, relation, right))?
            }
            Action::Enumerate(_, language)
            | Action::Count(language, _)
            | Action::Sample { language, .. } => self.input(language, Role::Language)?,
            Action::Scan { mode, path, language } => return self.scan(mode, path, language),
            Action::Rewrite(tree, system) => self.rewriting(tree, system)?,
            Action::Use(_)
            | Action::Define(..)
            | Action::For(..)
            | Action::EndLoop
            | Action::Deferred
            | Action::Load(_)
            | Action::Save(_)
            | Action::Set(..)
            | Action::Help(_)
            | Action::List
            | Action::Reset
            | Action::Quit(_) => {}
        }
        self.conclude(bare)
    }

    /// `f(a)` alone is more likely a mistyped statement than a tree to show.
    fn require_operation(&self, statement: &Statement) -> Result<(), Diagnostic> {
        let (resolver, Action::Show(_, operand)) = (self.resolver, &statement.action) else {
            return Ok(());
        };
        let node = resolver.phrase(operand.root);
        if node.kind != PhraseKind::Call
            || resolver.operation_at(operand.root, Wanted::Language).is_some()
        {
            return Ok(());
        }
        let word = resolver.written(node.span);
        let names = resolver.scope.definitions.keys().map(String::as_str);
        let near = nearest(&word, names.chain(Command::names().map(|name| -> &str { name })))
            .or(Operation::near_miss(&word));
        Err(Diagnostic::error(format!("`{word}` does not start a statement"))
            .at(node.span, "expected a keyword, an operation or a definition")
            .suggest(near, "`show E` prints a value, and `help` lists the statements"))
    }

    /// Resolves one of the statement's own operands.
    fn input(&mut self, operand: Operand, role: Role) -> Result<(), Diagnostic> {
        let first = PartId::new(self.plan.parts.len());
        let root = match role {
            Role::Language => self.parts(operand.root, Wanted::Language)?,
            Role::Expression => self.parts(operand.root, Wanted::Expression)?,
            Role::Binding => self.parts(operand.root, Wanted::Binding)?,
            Role::Tree if self.resolver.has_unranked_part((operand.root, Wanted::Tree))? => {
                self.parts(operand.root, Wanted::Item)?
            }
            Role::Tree => {
                self.ranked_tree(operand, "languages are compared with `check L <= M`")?
            }
        };
        self.add_input(operand, first, root);
        Ok(())
    }

    fn add_input(&mut self, operand: Operand, first: PartId, root: PartId) {
        let (resolver, node) = (self.resolver, self.resolver.phrase(operand.root));
        let operation = match &self.plan.parts[root].making {
            Making::Negation => Some(Operation::Complement),
            Making::Sign(sign) if sign.operation == Boolean::Intersection => {
                Some(Operation::Intersect)
            }
            Making::Sign(_) => Some(Operation::Difference),
            _ => resolver.operation_at(operand.root, Wanted::Expression),
        };
        let name = resolver.bound(node).map(|_| node.span);
        self.plan.inputs.push(Input { operand, first, root, name, operation });
    }

    /// The ranked tree of `t in L` or `rewrite t by R`, whose other operand has been resolved.
    /// `advice` says what to do with a language instead.
    fn ranked_tree(
        &mut self,
        operand: Operand,
        advice: &'static str,
    ) -> Result<PartId, Diagnostic> {
        let resolver = self.resolver;
        let expected = self.plan.alphabets();
        let places = match resolver.is_part(operand.root, Wanted::Tree) {
            true => vec![operand.root],
            false => resolver.parts_below(operand.root, Wanted::Tree)?,
        };
        let mut parts = Vec::new();
        for place in places {
            parts.push((place, self.parts(place, Wanted::Language)?));
        }
        resolver.written_tree(operand.root, &parts, &expected, advice, &mut self.plan)
    }

    fn alphabet(&mut self, declarations: &[Declaration]) -> Result<(), Diagnostic> {
        let resolver = self.resolver;
        self.plan.declared = Some(resolver.declare(declarations, false)?);
        let is_bound =
            |own: &&Declaration| resolver.scope.bindings.contains_key(&*resolver.name(own.name));
        if let Some(hiding) = declarations.iter().find(is_bound) {
            let name = resolver.written(hiding.name);
            let warning =
                Diagnostic::warning(format!("the symbol `{name}` hides a binding of that name"));
            (resolver.remark)(
                warning
                    .at(hiding.name, "declared here")
                    .help("in expressions the name now means the symbol"),
            );
        }
        Ok(())
    }

    fn binding(&mut self, name: Span, value: Operand, role: Role) -> Result<(), Diagnostic> {
        let resolver = self.resolver;
        if let Some(declared) = &resolver.scope.current
            && let Some(symbol) = declared.alphabet.named(&resolver.name(name)).next()
        {
            let message = format!(
                "`{}` is a symbol of the alphabet, so it cannot be bound",
                resolver.written(name)
            );
            return Err(Diagnostic::error(message)
                .at(name, "bound here")
                .at_source(&declared.source, declared.spans[symbol], "declared here")
                .help("choose another name"));
        }
        self.input(value, role)
    }

    /// Whether an operand is an automaton that was written from the root down.
    fn is_top_down(&self, operand: Operand) -> bool {
        let (resolver, node) = (self.resolver, self.resolver.phrase(operand.root));
        match node.kind {
            PhraseKind::Block => resolver.terms.block(node).is_top_down(),
            _ => matches!(
                resolver.bound(node),
                Some(Value::Language(Language::Ranked(built))) if built.is_top_down()
            ),
        }
    }

    fn question(&mut self, question: Question) -> Result<(), Diagnostic> {
        match question {
            Question::Relation(tree, Relation::In | Relation::NotIn, language) => {
                self.input(language, Role::Language)?;
                self.input(tree, Role::Tree)?;
                self.warn_of_unopened_file(tree, language);
            }
            Question::Relation(left, _, right)
            | Question::Isomorphic { left, right, .. }
            | Question::Closed { language: left, system: right, .. } => {
                self.input(left, Role::Language)?;
                self.input(right, Role::Language)?;
            }
            Question::Is { language, property, .. } => {
                self.input(language, Role::Language)?;
                self.warn_of_other_automaton(language, property);
            }
        }
        Ok(())
    }

    fn sort(&self, operand: Operand) -> Sort {
        self.plan.parts[self.plan.input(operand).root].sort
    }

    /// `"doc.xml" in D` and `import("doc.xml") in D` are about a tree with such labels.
    fn warn_of_unopened_file(&self, tree: Operand, language: Operand) {
        let is_unranked = [tree, language].iter().any(|&own| self.sort(own) == Sort::Unranked);
        let value = self.plan.known(self.plan.input(tree).root).filter(|_| is_unranked);
        let Some(term) = value.and_then(Value::tree) else { return };
        let (root, size) = (term.term().label(Expression::ROOT), term.term().size());
        if (root == "import" && !self.resolver.terms.has_brackets(tree.root))
            || (size == 1 && root.ends_with(".xml"))
        {
            let warning = Diagnostic::warning("this is read as a tree, and no file is opened");
            (self.resolver.remark)(
                warning.at(tree.span, "labels").help("a document is `xml-document(\"file.xml\")`"),
            );
        }
    }

    /// `deterministic` and `complete` are about the automaton that runs, which is not always the
    /// one that was written.
    fn warn_of_other_automaton(&self, language: Operand, property: Property) {
        if !matches!(property, Property::Deterministic | Property::Complete | Property::Minimal)
            || (property == Property::Minimal && self.sort(language) == Sort::Unranked)
        {
            return;
        }
        let (automaton, help) = if self.sort(language) == Sort::Unranked {
            (
                "the stepwise automaton, which reads one child at a time",
                "it says nothing of the content models or the grammar as they are written",
            )
        } else if self.is_top_down(language) {
            (
                "the same rules read from the leaves up",
                "`A is top-down deterministic` asks about the rules as they are written, and \
                 `L is path-closed` about the language",
            )
        } else {
            return;
        };
        let warning =
            Diagnostic::warning(format!("`{}` here is about {automaton}", property.name()));
        (self.resolver.remark)(
            warning.at(language.span, "not about this as it is written").help(help),
        );
    }

    fn rewriting(&mut self, tree: Operand, system: Operand) -> Result<(), Diagnostic> {
        self.input(system, Role::Language)?;
        if self.resolver.has_unranked_part((tree.root, Wanted::Tree))? {
            return Err(
                Diagnostic::from(ranked_only("rewriting")).at(tree.span, "an unranked tree")
            );
        }
        let first = PartId::new(self.plan.parts.len());
        let root = self.ranked_tree(
            tree,
            "`rewrite` takes one tree, and `reachable(R, L)` rewrites a language",
        )?;
        self.add_input(tree, first, root);
        Ok(())
    }

    /// The form of the file decides what the statement's `_` and `~` range over.
    fn scan(
        &mut self,
        mode: Option<ScanMode>,
        path: Span,
        language: Operand,
    ) -> Result<(), Diagnostic> {
        let resolver = self.resolver;
        if mode == Some(ScanMode::Faults)
            || resolver.importer.form(**resolver, path)? != Form::Ranked
        {
            self.is_open = Some(true);
            let root = self.parts(language.root, Wanted::Item)?;
            self.add_input(language, PartId::new(0), root);
            return self.conclude(None);
        }
        self.input(language, Role::Language)?;
        self.conclude(None)?;
        if let Some(range) = self.plan.range.as_ref().filter(|_| resolver.scope.current.is_none()) {
            let symbols = view::alphabet(range).clipped(200).to_plain();
            let warning = Diagnostic::warning(format!("any tree here means any over {symbols}"))
                .at(language.span, "a tree with another symbol is rejected");
            (resolver.remark)(warning.help("declare the file's symbols with `alphabet`"));
        }
        Ok(())
    }

    /// Works out what depends on all the operands. `bare` is the name that a statement consists of.
    fn conclude(&mut self, bare: Option<Span>) -> Result<(), Diagnostic> {
        let (resolver, scope) = (self.resolver, self.resolver.scope);
        self.plan.is_open = self.is_open == Some(true);
        if self.needs_range {
            self.plan.range = Some(Arc::new(resolver.range(&self.operands)?));
        }
        // A top-down transducer takes any subtree that it deletes, so its preimage has a range too.
        let is_preimage =
            |part: &Part| matches!(part.making, Making::Operation(Operation::Preimage));
        if self.plan.parts.iter().any(is_preimage) {
            self.plan.input_range = match &self.plan.range {
                Some(range) => Some(Arc::clone(range)),
                None => Some(Arc::new(resolver.input_range(&self.operands)?)),
            };
        }
        let mut marked = resolver.marked_names(&self.operands)?;
        marked.extend(bare.and_then(|span| Some((span, scope.marks.get(&*resolver.name(span))?))));
        for exactness in marked.iter().filter_map(|(_, marks)| marks.exactness.as_ref()) {
            self.plan.marks.meet(exactness);
        }
        let inherited = marked.iter().find_map(|(_, marks)| marks.range.clone());
        self.plan.marks.range =
            inherited.or(self.plan.range.clone().filter(|_| scope.current.is_none()));
        self.warn_of_narrow_systems()?;
        self.warn_of_narrow_ranges(&marked)
    }

    /// A term with a symbol that the system lacks is neither in `reducible` nor in `irreducible`.
    /// So "no case is missed" could hold for no good reason.
    fn warn_of_narrow_systems(&self) -> Result<(), Diagnostic> {
        let mut whole = None;
        for part in &self.plan.parts {
            let Making::Operation(Operation::Reducible | Operation::Irreducible) = part.making
            else {
                continue;
            };
            let Some(Value::System(system)) = self.plan.known(part.operands[0]) else { continue };
            let range = match &whole {
                Some(range) => range,
                None => whole.insert(self.resolver.range(&self.operands)?),
            };
            let is_lacking =
                |&own: &_| system.alphabet().find(range.name(own), range.rank(own)).is_none();
            if let Some(symbol) = range.symbols().find(is_lacking) {
                let (name, rank) = (excerpt(range.name(symbol)), range.rank(symbol));
                let warning =
                    Diagnostic::warning(format!("the system has no symbol `{name}/{rank}`"));
                (self.resolver.remark)(warning.at(part.span, "this has no term with it").help(
                    "a system is over the alphabet that was current where it was written, or else \
                     over its own symbols: declare them all first",
                ));
            }
        }
        Ok(())
    }

    /// A name whose `_` was fixed over a few symbols misses the trees with others. So a search
    /// would find too little, and a proof would be too easy.
    fn warn_of_narrow_ranges(&mut self, marked: &[(Span, &Marks)]) -> Result<(), Diagnostic> {
        let ranged: Vec<(Span, &Arc<Alphabet>)> = marked
            .iter()
            .filter_map(|&(span, marks)| Some((span, marks.range.as_ref()?)))
            .collect();
        if ranged.is_empty() {
            return Ok(());
        }
        let (resolver, is_open) = (self.resolver, self.is_open()?);
        // `let` says what its `_` ranges over, but nothing has said so of a call.
        let is_call = |&(span, _): &(Span, _)| resolver.name(span).starts_with(REFERENCE);
        let is_proof = self.plan.marks.exactness.is_some()
            || ranged.iter().any(is_call)
            || self
                .plan
                .parts
                .iter()
                .any(|part| matches!(part.making, Making::Operation(Operation::Reachable)));
        let (whole, help) = match (is_open, is_proof) {
            (true, _) => {
                (None, "bind it with a `[`, as in `_[_*]` or `has-subtree(a[])`, for all labels")
            }
            (false, true) => (
                Some(resolver.range(&self.operands)?),
                "declare the whole alphabet before it, or write it out here",
            ),
            (false, false) => return Ok(()),
        };
        let is_narrow =
            |range: &Alphabet| whole.as_ref().is_none_or(|whole| !range.includes(whole));
        if let Some(&(span, range)) = ranged.iter().rev().find(|(_, range)| is_narrow(range)) {
            let symbols = match range.len() {
                0 => "no symbols".into(),
                _ => view::alphabet(range).clipped(200).to_plain(),
            };
            let name = resolver.written(span);
            let warning =
                Diagnostic::warning(format!("in `{name}`, any tree means any over {symbols}"));
            (resolver.remark)(warning.at(span, "it has no tree with another symbol").help(help));
        }
        Ok(())
    }
}

impl Plan {
    /// The alphabets that the parts so far are written over.
    pub fn alphabets(&self) -> Vec<Arc<Alphabet>> {
        let mut found = Vec::new();
        for part in &self.parts {
            match &part.making {
                Making::Given(value) => found.push(Arc::clone(value.alphabet())),
                Making::Expression(skeleton) => {
                    found.push(Arc::clone(&skeleton.expression.signature().alphabet))
                }
                Making::Ranked(ranked) => found.push(Arc::new(ranked.draft.alphabet.clone())),
                _ => {}
            }
        }
        found
    }
}
