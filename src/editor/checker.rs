//! Goes through scripts as a session would, and finds their errors without running anything.
//!
//! It must never report an error that running would not meet. So it keeps quiet wherever it has
//! lost track: of a name whose statement is broken, of names that are computed, and of all names
//! after a `load` that it cannot follow.

use super::index::{Index, SiteKind};
use super::stand_ins::{StandIns, noun, undeclared};
use crate::base::decode::Decoded;
use crate::base::limits::Budget;
use crate::base::{Diagnostic, Severity, Source, Span, original};
use crate::language::Value;
use crate::resolve::{
    Body, Context, Importer, Making, Marks, Plan, Scope, Turn, Variable, attempt, define,
    is_unknown, needs_filling, range, resolve, unknown,
};
use crate::session::{Destination, bare_action, help_page, named_alphabet, not_a_script};
use crate::syntax::ast::{Action, Operand, Statement};
use crate::syntax::keywords::Statements;
use crate::syntax::lexer::{Token, is_quoted, name_of};
use crate::syntax::template::Extent;
use crate::syntax::vocabulary::{Command, Format, Word};
use crate::syntax::{parse_script, parse_statement};
use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Scripts may load each other many times over, and to any depth. Past these it stops following.
const MOST_LOADS: usize = 5000;
const DEEPEST_LOAD: usize = 64;

/// With more names in doubt than this, it gives up on all of them.
const MOST_DOUBTS: usize = 64;

type Read<'a> = &'a dyn Fn(&Path) -> Result<Decoded, Diagnostic>;

pub struct Finding {
    pub diagnostic: Diagnostic,
    /// The statement of the outermost script that led to it, which may be a `load`.
    pub statement: Span,
}

pub struct Checker<'a> {
    pub scope: Scope,
    pub findings: Vec<Finding>,
    /// It is filled only if it is given.
    pub index: Option<Index>,
    /// The outermost script is read only up to this offset.
    pub until: u32,
    budget: &'a Budget,
    read: Read<'a>,
    stand_ins: StandIns,
    /// The scripts that are being read, by their true paths.
    loading: Vec<Option<PathBuf>>,
    load_count: usize,
    outermost: Span,
    /// The files that the statements so far would write.
    written: Vec<PathBuf>,
    /// Whether one of them may write a file whose name is not known.
    has_unknown_path: bool,
    /// Names, and starts of names, whose meaning is not known.
    doubts: Vec<String>,
    /// Whether any name at all may be bound.
    is_lost: bool,
    /// Whether some value has symbols that are not known here.
    has_unknown_symbols: bool,
}

/// A statement, in its place.
#[derive(Clone, Copy)]
struct Place<'p> {
    source: &'p Arc<Source>,
    variables: &'p [Variable],
}

impl<'a> Checker<'a> {
    /// `read` gives the script that a `load` names.
    pub fn new(scope: Scope, budget: &'a Budget, read: Read<'a>) -> Checker<'a> {
        let (findings, index, stand_ins, loading, load_count, outermost) = Default::default();
        let (written, has_unknown_path, doubts, is_lost, has_unknown_symbols) = Default::default();
        Checker {
            scope,
            findings,
            index,
            until: u32::MAX,
            budget,
            read,
            stand_ins,
            loading,
            load_count,
            outermost,
            written,
            has_unknown_path,
            doubts,
            is_lost,
            has_unknown_symbols,
        }
    }

    /// Checks a script, or notes why it could not be read.
    pub fn script(&mut self, script: Result<Decoded, Diagnostic>) {
        let (source, warning) = match script {
            Ok(decoded) => decoded,
            Err(error) => return self.report(error),
        };
        warning.into_iter().for_each(|warning| self.report(warning));
        let (script, is_outermost) = (parse_script(&source, self.budget), self.loading.is_empty());
        if let Some(error) = script.errors.first().and_then(|_| not_a_script(&source)) {
            return self.report(error);
        }
        self.loading.push(source.path.as_deref().and_then(|path| path.canonicalize().ok()));
        let mut errors = script.errors.into_iter().map(|error| error.within(&source));
        let (mut broken, mut variables, mut ends) =
            (script.broken.iter().peekable(), Vec::new(), Vec::new());
        for (number, statement) in script.statements.iter().enumerate() {
            while let Some(&start) = broken.next_if(|&&start| start <= statement.span.start) {
                errors.next().into_iter().for_each(|error| self.report(error));
                self.lose_track(&source, start);
            }
            if is_outermost && statement.span.end >= self.until {
                break;
            } else if is_outermost {
                self.outermost = statement.span;
            }
            if ends.pop_if(|end| *end == number).is_some() {
                variables.pop();
                self.index.iter_mut().for_each(Index::leave_loop);
            }
            let place = Place { source: &source, variables: &variables };
            if let Some(index) = &mut self.index {
                index.read(&source, statement, &self.scope);
            }
            if let Err(error) = self.statement(place, statement) {
                self.report(error.or_at(statement.span, "in this statement").within(&source));
            }
            if let (Action::For(name, over), Some(own)) =
                (&statement.action, script.loops.get(&number))
            {
                let turn = if is_quoted(over.of(&source.text)) {
                    Turn::Path(String::new())
                } else {
                    Turn::Number(1)
                };
                variables.push(Variable { name: name_of(name.of(&source.text)).into(), turn });
                ends.push(own.end);
            }
        }
        for &start in broken {
            if !is_outermost || start < self.until {
                self.lose_track(&source, start);
            }
        }
        errors.for_each(|error| self.report(error));
        self.loading.pop();
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        let is_refused = self.scope.switches.is_strict && diagnostic.severity == Severity::Warning;
        let diagnostic = if is_refused { diagnostic.into_error() } else { diagnostic };
        self.findings.push(Finding { diagnostic, statement: self.outermost });
    }

    /// Forgets what the statement at `start` would have changed, since it cannot be checked.
    fn lose_track(&mut self, source: &Arc<Source>, start: u32) {
        let tokens: Vec<(Token, Span)> = Statements::new(&source.text, start).take(3).collect();
        match tokens[..] {
            [(Token::Command(Command::Let), _), (Token::Name, name), (Token::Open, _)] => {
                self.doubt(name.of(&source.text))
            }
            [(Token::Command(Command::Let | Command::Build), _), (Token::Name, name), ..] => {
                self.bind(source, name, name, None, "a value")
            }
            [(Token::Command(Command::Alphabet), _), (Token::Name, name), (Token::Assign, _)] => {
                self.doubt(name.of(&source.text));
                (self.scope.current, self.has_unknown_symbols) = (None, true);
            }
            [(Token::Command(Command::Alphabet | Command::Use), _), ..] => {
                (self.scope.current, self.has_unknown_symbols) = (None, true)
            }
            [(Token::Command(Command::Load), _), ..] => self.is_lost = true,
            [(Token::Command(Command::Save | Command::Show), _), ..] => {
                self.note_target(source, start)
            }
            _ => {}
        }
    }

    /// Notes the file that the statement at `start` may write.
    fn note_target(&mut self, source: &Source, start: u32) {
        let mut is_path = false;
        for (token, span) in Statements::new(&source.text, start) {
            let word = span.of(&source.text);
            if is_path && token == Token::Quoted && !word.contains('{') {
                self.written.push(PathBuf::from(&*name_of(word)));
            } else if is_path {
                self.has_unknown_path = true;
            }
            is_path = token == Token::Command(Command::Save) || word.eq_ignore_ascii_case("to");
        }
    }

    fn doubt(&mut self, name: &str) {
        let stem = name.split('{').next().unwrap_or_default();
        if !self.doubts.iter().any(|known| known == stem) && !self.is_lost {
            self.doubts.push(stem.into());
        }
        self.is_lost |= self.doubts.len() > MOST_DOUBTS;
    }

    /// Binds the name at `name` to a stand-in, or to an unknown value.
    fn bind(
        &mut self,
        source: &Arc<Source>,
        name: Span,
        statement: Span,
        value: Option<Value>,
        noun: &str,
    ) {
        let word = name_of(name.of(&source.text));
        if word.contains('{') {
            return self.doubt(&word);
        }
        self.has_unknown_symbols |= value.is_none();
        if let Some(index) = &mut self.index {
            index.declare(SiteKind::Binding, source, name, statement, noun.into());
        }
        self.scope.bind(word.into(), value.unwrap_or_else(unknown), Marks::default());
    }

    /// Calls `work` with a context, and reports what it remarks.
    fn with<T>(&mut self, place: Place, work: impl FnOnce(Context) -> T) -> T {
        let (remarks, Place { source, variables }) = (RefCell::new(Vec::new()), place);
        let remark = |remark: Diagnostic| remarks.borrow_mut().push(remark.within(source));
        let result = work(Context {
            scope: &self.scope,
            source,
            budget: self.budget,
            variables,
            remark: &remark,
        });
        remarks.take().into_iter().for_each(|remark| self.report(remark));
        result
    }

    fn statement(&mut self, place: Place, statement: &Statement) -> Result<(), Diagnostic> {
        let (source, span) = (place.source, statement.span);
        let written = span.of(&source.text);
        if self.is_lost || self.doubts.iter().any(|doubt| written.contains(doubt)) {
            self.lose_track(source, span.start);
            return Ok(());
        }
        let result = match statement.action {
            Action::For(name, over)
                if !over.of(&source.text).is_empty() && !is_quoted(over.of(&source.text)) =>
            {
                self.with(place, |context| range(context, name, over).map(drop))
            }
            Action::For(..) => Ok(()),
            Action::Define(name, ref parameters, body) => {
                self.define(place, name, parameters, body)
            }
            _ if self.with(place, |context| needs_filling(context, statement)) => {
                self.template(place, span)
            }
            _ => self.plain(place, statement, span, false),
        };
        if result.is_err() {
            self.lose_track(source, span.start);
        }
        result
    }

    fn define(
        &mut self,
        place: Place,
        name: Span,
        parameters: &[Span],
        body: Operand,
    ) -> Result<(), Diagnostic> {
        let (definition, clause) =
            self.with(place, |context| define(context, name, parameters, body.span))?;
        for fault in clause.body.faults(0, &self.scope, self.budget) {
            self.report(fault);
        }
        self.scope.define(Arc::new(definition));
        Ok(())
    }

    /// Checks a statement that has holes, with samples in them.
    fn template(&mut self, place: Place, span: Span) -> Result<(), Diagnostic> {
        let body =
            self.with(place, |context| Body::of_statement(context, span, Extent::Statement))?;
        for fault in body.faults(1, &self.scope, self.budget) {
            self.report(fault);
        }
        let text = &place.source.text;
        if body.template.stems.iter().any(|stem| self.scope.family(stem.of(text)).next().is_some())
        {
            self.lose_track(place.source, span.start);
            return Ok(());
        }
        let (sample, references) = body.sample(0, true, &mut self.scope);
        let (first, is_sampled) = (self.findings.len(), sample.text != span.of(text));
        let result = parse_statement(&sample.text, self.budget)
            .and_then(|statement| {
                self.plain(Place { source: &sample, ..place }, &statement, span, is_sampled)
            })
            .map_err(|error| error.within(&sample));
        for name in references {
            self.scope.unbind(&name);
        }
        let found = self.findings.split_off(first);
        self.findings
            .extend(found.into_iter().filter(|own| !body.is_about_sample(0, &own.diagnostic)));
        match result {
            Err(error) if body.is_about_sample(0, &error) => {
                self.lose_track(place.source, span.start)
            }
            result => result?,
        }
        Ok(())
    }

    /// Checks a statement without holes. `written` is where it stands in its script. With
    /// `is_sampled`, its text is not the one that would run.
    fn plain(
        &mut self,
        place: Place,
        statement: &Statement,
        written: Span,
        is_sampled: bool,
    ) -> Result<(), Diagnostic> {
        let (source, switches) = (place.source, self.scope.switches);
        // Strict mode allows the symbols that some value has, and these are not all known.
        self.has_unknown_symbols |= is_sampled
            || (switches.is_strict && statement.span.of(&source.text).contains("import"));
        self.scope.switches.is_strict &= !self.has_unknown_symbols;
        let pass =
            |context: Context, importer: &dyn Importer| resolve(context, statement, importer);
        let verdict = attempt(&mut self.scope, source, &statement.terms, self.budget, &pass);
        self.scope.switches = switches;
        verdict.remarks.into_iter().for_each(|remark| self.report(remark));

        let home = original(source, statement.span).0;
        let Some(plan) = verdict.plan? else {
            self.lose_track(home, written.start);
            return Ok(());
        };
        let context = Context {
            scope: &self.scope,
            source,
            budget: self.budget,
            variables: &[],
            remark: &drop,
        };
        if !statement.clause.is_silent() {
            Destination::new(context, statement.clause, Format::ALL, false)?;
        }
        let path = if let Action::Save(path) = statement.action {
            Some(path)
        } else {
            statement.clause.path
        };
        self.written.extend(path.map(|path| context.path(path)));
        self.has_unknown_path |= is_sampled && path.is_some();
        if !verdict.is_guessed {
            self.stand_ins.require_sorts(context, &plan, &statement.action)?;
            undeclared(context, &plan, &statement.action).map_or(Ok(()), Err)?;
        }
        match statement.action {
            Action::Let(name, operand) | Action::Build(name, operand) => {
                let is_built = matches!(statement.action, Action::Build(..));
                // A later turn of a loop may bind it to something else.
                let is_sure = !verdict.is_guessed && !is_sampled && place.variables.is_empty();
                let value = self
                    .stand_ins
                    .of_binding(context, &plan, operand, is_built)
                    .filter(|own| is_sure && !is_unknown(own));
                let making = &plan.parts[plan.input(operand).root].making;
                let noun = match verdict.is_guessed && !matches!(making, Making::Operation(_)) {
                    true if is_built => "an automaton",
                    true => "a value",
                    false => noun(&plan, operand, is_built),
                };
                self.bind(home, original(source, name).1, written, value, noun);
            }
            Action::Alphabet(..) | Action::Use(_) | Action::Load(_) if is_sampled => {
                self.lose_track(home, written.start)
            }
            _ => self.effect(place, &statement.action, plan, written)?,
        }
        Ok(())
    }

    /// Does what a statement other than a binding does to the scope.
    fn effect(
        &mut self,
        place: Place,
        action: &Action,
        plan: Plan,
        written: Span,
    ) -> Result<(), Diagnostic> {
        let source = place.source;
        let context = Context {
            scope: &self.scope,
            source,
            budget: self.budget,
            variables: &[],
            remark: &drop,
        };
        match *action {
            Action::Bare(name) => {
                if let Some(action) = bare_action(context, name)? {
                    return self.effect(place, &action, plan, written);
                }
            }
            Action::Alphabet(name, ref declarations) => {
                self.scope.current = plan.declared.map(Arc::new);
                let named = name.map(|name| name_of(name.of(&source.text)).into_owned());
                self.scope.alphabets.extend(named.zip(self.scope.current.clone()));
                if let Some(index) = &mut self.index {
                    index.declare_alphabet(source, name, declarations, written);
                }
            }
            Action::Use(name) => {
                self.scope.current = Some(Arc::clone(named_alphabet(context, name)?))
            }
            Action::Set(setting, value) => {
                self.scope.switches.assign(setting, value.of(&source.text))
            }
            Action::Help(topic) => _ = help_page(context, topic)?,
            Action::Reset => self.scope = self.scope.emptied(),
            Action::Load(path) => self.load(&context.path(path), source, path)?,
            _ => {}
        }
        Ok(())
    }

    fn load(&mut self, path: &Path, source: &Arc<Source>, span: Span) -> Result<(), Diagnostic> {
        let identity = path.canonicalize().ok();
        if identity.is_some() && self.loading.contains(&identity) {
            return Err(Diagnostic::error("a cycle of `load`")
                .at(span, "this script is already being loaded")
                .help("move what they share into a script of its own"));
        }
        self.load_count += 1;
        // What a file will hold once it is written, or what a pipe will give, only running shows.
        let is_written = self.has_unknown_path
            || self.written.iter().any(|own| own.file_name() == path.file_name());
        let is_stream = path.exists() && !path.is_file() && !path.is_dir();
        if is_written
            || is_stream
            || self.load_count > MOST_LOADS
            || self.loading.len() > DEEPEST_LOAD
        {
            self.is_lost = true;
            return Ok(());
        }
        let (loaded, warning) =
            (self.read)(path).map_err(|error| error.or_at(span, "named here"))?;
        self.script(Ok((
            loaded,
            warning.map(|warning| warning.at(span, "named here").within(source)),
        )));
        Ok(())
    }
}
