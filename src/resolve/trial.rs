//! Resolves a text although some of its values are not known.
//!
//! The body of a definition has parameters, and a script that is only checked has names that were
//! never worked out. What a text means can depend on them: `image(H, L)` is an operation only if H
//! is a homomorphism. So each unknown is tried as one value of every sort in turn. An error counts
//! only if no choice avoids it, and so it is one that running would meet too.

use super::binding::Marks;
use super::calls::reference;
use super::context::Context;
use super::definition::{Body, Slot};
use super::importer::Importer;
use super::plan::Plan;
use super::scope::Scope;
use super::statement::{Role, resolve_operand};
use super::terms::slips::NO_SUCH_OPERAND;
use crate::base::limits::{Budget, Limits};
use crate::base::{Diagnostic, Source, Span};
use crate::language::Value;
use crate::scan::Form;
use crate::syntax::ast::{PhraseKind, Terms};
use crate::syntax::lexer::{REFERENCE, is_quoted, name_of};
use crate::syntax::parse_operand;
use crate::syntax::template::Filling;
use std::cell::{Cell, RefCell};
use std::sync::{Arc, LazyLock};

/// A tree, an unranked tree, a homomorphism and a rewriting system. Their symbols start with
/// [`REFERENCE`], so they meet no symbol of the text.
static CHOICES: LazyLock<Vec<Value>> = LazyLock::new(|| {
    let texts = ["§", "§[]", "homomorphism { § -> § }", "rewriting { § -> §1 }"];
    let read = |text: &str| {
        let source = Source::new("", None, text.replace('§', &reference(0)));
        let (scope, budget) = (&Scope::default(), &Budget::new(&Limits::default()));
        let context = Context { scope, source: &source, budget, variables: &[], remark: &drop };
        let (terms, operand, _) = parse_operand(&source.text, budget).ok()?;
        let plan =
            resolve_operand(context, &terms, operand, Role::Binding, &Guess::default()).ok()?;
        plan.known(plan.input(operand).root).cloned()
    };
    texts.into_iter().filter_map(read).collect()
});

/// With more unknowns than this, there are too many choices to try them all.
const MOST_UNKNOWNS: usize = 3;

/// What a name is bound to if nothing is known of its value.
pub fn unknown() -> Value {
    CHOICES[0].clone()
}

pub fn is_unknown(value: &Value) -> bool {
    value.address() == CHOICES[0].address()
}

/// Reads no file, and guesses what each one holds.
#[derive(Default)]
struct Guess {
    /// The choices that are still to be made, as the digits of a number.
    digits: Cell<usize>,
    made: Cell<usize>,
}

impl Guess {
    fn next(&self) -> usize {
        self.made.set(self.made.get() + 1);
        self.digits.replace(self.digits.get() / CHOICES.len()) % CHOICES.len()
    }
}

impl Importer for Guess {
    fn import(&self, _: Context, _: Span, _: Option<&str>) -> Result<Value, Diagnostic> {
        Ok(CHOICES[self.next()].clone())
    }

    fn form(&self, _: Context, _: Span) -> Result<Form, Diagnostic> {
        Ok(if self.next() == 0 { Form::Treebank } else { Form::Ranked })
    }
}

/// What came of a trial.
pub struct Verdict {
    /// `Ok(None)` if nothing can be said.
    pub plan: Result<Option<Plan>, Diagnostic>,
    pub remarks: Vec<Diagnostic>,
    /// Whether it rests on a guess.
    pub is_guessed: bool,
}

type Pass<'p> = &'p dyn Fn(Context, &dyn Importer) -> Result<Plan, Diagnostic>;

/// Runs a `pass` over the `terms` of a source, with each choice for their unknowns. The scope is
/// left as it was.
pub fn attempt(
    scope: &mut Scope,
    source: &Arc<Source>,
    terms: &Terms,
    budget: &Budget,
    pass: Pass,
) -> Verdict {
    let mut names = Vec::new();
    for node in terms.nodes.iter().filter(|node| node.kind == PhraseKind::Name) {
        let word = node.span.of(&source.text);
        if !is_quoted(word) && scope.lookup(&name_of(word)).is_some_and(is_unknown) {
            names.push(name_of(word).into_owned());
        }
    }
    names.sort();
    names.dedup();
    let start_of = |error: &Diagnostic| error.labels.first().map(|label| label.span.start);
    let (mut furthest, mut unknowns, mut choice) = (None::<Diagnostic>, 0, 0);
    let (plan, mut remarks) = loop {
        let (guess, remarks) =
            (Guess { digits: choice.into(), ..Guess::default() }, RefCell::new(Vec::new()));
        for name in &names {
            scope.bind(name.clone(), CHOICES[guess.next()].clone(), Marks::default());
        }
        let remark = |remark: Diagnostic| remarks.borrow_mut().push(remark.within(source));
        let result =
            pass(Context { scope, source, budget, variables: &[], remark: &remark }, &guess);
        (unknowns, choice) = (guess.made.get().max(unknowns), choice + 1);
        let error = match result {
            Ok(plan) => break (Ok(Some(plan)), remarks.take()),
            Err(error) if error.stop.is_some() || unknowns > MOST_UNKNOWNS => {
                break (Ok(None), Vec::new());
            }
            Err(error) => error,
        };
        // A wrong choice fails early, so the error that comes last in the text is the true one.
        let error =
            furthest.take().filter(|known| start_of(known) >= start_of(&error)).unwrap_or(error);
        if choice >= CHOICES.len().pow(unknowns as u32) {
            break (Err(error.within(source)), Vec::new());
        }
        furthest = Some(error);
    };
    for name in names {
        scope.bind(name, unknown(), Marks::default());
    }
    // `image(T, L)` is a tree under the first guess for T, which is no fault of the text.
    let is_about_guess = |remark: &Diagnostic| {
        unknowns > 0 && remark.labels.iter().any(|label| label.text.starts_with(NO_SUCH_OPERAND))
    };
    remarks.retain(|remark| !remark.message.contains(REFERENCE) && !is_about_guess(remark));
    Verdict { plan, remarks, is_guessed: unknowns > 0 }
}

impl Body {
    /// The text of a fragment with samples in its holes. The values among them are bound in `scope`
    /// under the names that are returned. With `keeps_names`, a bound name stays as it is written.
    pub fn sample(
        &self,
        fragment: usize,
        keeps_names: bool,
        scope: &mut Scope,
    ) -> (Arc<Source>, Vec<String>) {
        let mut bound = Vec::new();
        let source = self.template.fragments[fragment].filled(&self.source, &mut |hole| {
            let (number, value) = match hole.filling {
                Filling::Number(_) => return "1".into(),
                Filling::Path(_) => return "\"\"".into(),
                Filling::Value(_) if keeps_names => return hole.span.of(&self.source.text).into(),
                Filling::Value(slot) => match &self.slots[slot as usize].1 {
                    Slot::Value(binding) => (slot as usize, binding.value.clone()),
                    _ => (slot as usize, unknown()),
                },
                Filling::Call(..) => (self.slots.len() + bound.len(), unknown()),
            };
            scope.bind(reference(number), value, Marks::default());
            bound.push(reference(number));
            format!("{} ", reference(number))
        });
        (source, bound)
    }

    /// Whether a diagnostic about a sample of a fragment may be due to the sample.
    pub fn is_about_sample(&self, fragment: usize, diagnostic: &Diagnostic) -> bool {
        let holes = &self.template.fragments[fragment].holes;
        let mut samples = holes
            .iter()
            .filter(|hole| matches!(hole.filling, Filling::Number(_) | Filling::Path(_)));
        samples.any(|hole| {
            let overlaps = |span: Span| span.start < hole.span.end && hole.span.start < span.end;
            diagnostic.labels.iter().any(|label| overlaps(label.span))
        })
    }

    /// The errors and warnings that the fragments from `first` on have, whatever fills them.
    pub fn faults(&self, first: usize, session: &Scope, budget: &Budget) -> Vec<Diagnostic> {
        let mut faults = Vec::new();
        // A computed name could then be a value of any sort.
        if !self.family.is_empty() {
            return faults;
        }
        for fragment in first..self.template.fragments.len() {
            let mut scope = self.scope(session);
            // Whether a symbol is known depends on the values that it meets.
            scope.switches.is_strict = false;
            let (source, _) = self.sample(fragment, false, &mut scope);
            let Ok((terms, operand, _)) = parse_operand(&source.text, budget) else { continue };
            let verdict = attempt(&mut scope, &source, &terms, budget, &|context, importer| {
                resolve_operand(context, &terms, operand, Role::Binding, importer)
            });
            let found = verdict.remarks.into_iter().chain(verdict.plan.err());
            faults.extend(found.filter(|fault| !self.is_about_sample(fragment, fault)));
        }
        faults
    }
}
