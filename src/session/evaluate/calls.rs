//! Works out the calls of a statement, and gives the statement with their values in its holes.
//!
//! Working out `E(n)` from the value of `E(n - 1)` would copy that value, and take quadratic time
//! in all. So where it means the same, the *text* of a call is put into the text that uses it, and
//! the whole is read once. That holds for plain expressions within each other, and for patterns
//! within each other. Any other entry is worked out on its own, as is one that is used twice.

use super::evaluator::Evaluator;
use crate::base::store::Id;
use crate::base::{Diagnostic, Source, Span, Splice};
use crate::resolve::{
    Binding, Context, Entry, EntryId, Expansion, Filled, Importer, Instance, Role, Slot, expand,
    reference, resolve_operand,
};
use crate::syntax::parse_operand;
use crate::syntax::template::{Extent, Filling, Form};
use crate::term::name::quoted;
use rustc_hash::FxHashSet;
use std::cell::RefCell;
use std::sync::Arc;

/// A text without holes, and the values that its references stand for.
pub struct Spliced {
    pub source: Arc<Source>,
    pub references: Vec<(String, Binding)>,
}

struct Worker<'a> {
    context: Context<'a>,
    expansion: &'a Expansion,
    /// How many holes still wait for each entry. Its value is dropped after the last.
    uses: Vec<u32>,
    /// Whether each entry's text is put into that of its user.
    is_inlined: Vec<bool>,
    values: Vec<Option<Binding>>,
}

/// Fills the holes of the statement or the operand at `span`.
pub fn fill(
    context: Context,
    span: Span,
    extent: Extent,
    importer: &dyn Importer,
) -> Result<Spliced, Diagnostic> {
    let expansion = expand(context, span, extent)?;
    let mut worker = Worker::new(context, &expansion);
    // A slip in a body is the same in each call, and is worth one warning.
    let warned = RefCell::new(FxHashSet::default());
    let last = expansion.entries.len() - 1;
    for (index, entry) in expansion.entries[..last].iter().enumerate() {
        worker.values[index] = match entry {
            _ if worker.uses[index] == 0 || worker.is_inlined[index] => None,
            Entry::Known(binding) => Some(binding.clone()),
            Entry::Text(instance) => {
                let spliced = worker.splice(index)?;
                let source = Arc::clone(&spliced.source);
                let remark = |remark: Diagnostic| {
                    let remark = remark.within(&source);
                    if warned.borrow_mut().insert(remark.labels.first().map(|label| label.span)) {
                        (context.remark)(remark);
                    }
                };
                let value =
                    value_of(Context { remark: &remark, ..context }, instance, spliced, importer);
                Some(value.map_err(|error| match expansion.call_of(instance) {
                    Some(call) => error.within(&source).continued(&format!(", in {call}")),
                    None => error.within(&source),
                })?)
            }
        };
    }
    worker.splice(last)
}

fn value_of(
    context: Context,
    instance: &Instance,
    spliced: Spliced,
    importer: &dyn Importer,
) -> Result<Binding, Diagnostic> {
    let mut scope = instance.body.scope(context.scope);
    for (name, Binding { value, marks }) in spliced.references {
        scope.bind(name, value, marks);
    }
    let context = Context { scope: &scope, source: &spliced.source, ..context };
    let (terms, operand, _) = parse_operand(&spliced.source.text, context.budget)?;
    let plan = resolve_operand(context, &terms, operand, Role::Binding, importer)?;
    let mut evaluator = Evaluator::new(context, plan);
    let value = evaluator.value(operand)?.value;
    let mut marks = evaluator.plan.marks;
    marks.range.take_if(|_| value.is_unranked());
    Ok(Binding { value, marks })
}

impl<'a> Worker<'a> {
    fn new(context: Context<'a>, expansion: &'a Expansion) -> Worker<'a> {
        let (entries, last) = (&expansion.entries, expansion.entries.len() - 1);
        let (mut uses, mut is_inlined) = (vec![0; entries.len()], vec![false; entries.len()]);
        // An argument that no body uses has no user, and is never worked out.
        for (index, entry) in entries.iter().enumerate().rev() {
            let Entry::Text(user) = entry else { continue };
            if index < last && uses[index] == 0 {
                continue;
            }
            for &filled in &user.fillings {
                let Filled::Entry(used) = filled else { continue };
                uses[used] += 1;
                is_inlined[used] =
                    uses[used] == 1 && index < last && fits_into(&entries[used], user);
            }
        }
        Worker { context, expansion, uses, is_inlined, values: vec![None; entries.len()] }
    }

    fn instance(&self, entry: EntryId) -> Option<&'a Instance> {
        if let Entry::Text(instance) = &self.expansion.entries[entry] {
            Some(instance)
        } else {
            None
        }
    }

    /// The text of an entry, with those of its inlined entries within it.
    fn splice(&mut self, entry: usize) -> Result<Spliced, Diagnostic> {
        let (budget, is_statement) = (self.context.budget, entry + 1 == self.uses.len());
        let (mut splice, mut references) = (Splice::default(), Vec::new());
        // Each open instance, with the number of its next hole.
        let mut open = Vec::from_iter(self.instance(EntryId::new(entry)).map(|root| (root, 0)));
        let home = open.first().map_or(self.context.source, |(root, _)| &root.body.source);
        while let Some((instance, index)) = open.pop() {
            budget.spend(16)?;
            budget.allow_bytes(4 * splice.len(), "the size of the expression")?;
            let (source, fragment) = (&instance.body.source, instance.fragment());
            splice.copy(source, fragment.piece(index));
            let Some(hole) = fragment.holes.get(index) else {
                if !open.is_empty() && fragment.form == Form::Expression {
                    splice.replace(source, fragment.span, ")");
                }
                continue;
            };
            open.push((instance, index + 1));
            match instance.fillings[index] {
                Filled::Number(number) => {
                    splice.replace(source, hole.span, itoa::Buffer::new().format(number))
                }
                Filled::Path(slot) => {
                    if let Slot::Variable(path) = &instance.body.slots[slot as usize].1 {
                        splice.replace(source, hole.span, &quoted(&path.to_string()));
                    }
                }
                // A statement runs in the session, where its names are still bound.
                Filled::Entry(_) if is_statement && matches!(hole.filling, Filling::Value(_)) => {
                    splice.copy(source, hole.span)
                }
                Filled::Entry(used) if self.is_inlined[used] => {
                    if fragment.form == Form::Expression {
                        splice.replace(source, hole.span, " (");
                    }
                    open.extend(self.instance(used).map(|inner| (inner, 0)));
                }
                Filled::Entry(used) => {
                    let name = reference(used.index());
                    splice.replace(source, hole.span, &format!("{name} "));
                    self.uses[used] -= 1;
                    let value = if self.uses[used] == 0 {
                        self.values[used].take()
                    } else {
                        self.values[used].clone()
                    };
                    references.extend(value.map(|value| (name, value)));
                }
            }
        }
        Ok(Spliced { source: splice.finish(home), references })
    }
}

/// Whether an entry's text means the same within that of its `user` as it does alone.
fn fits_into(entry: &Entry, user: &Instance) -> bool {
    let Entry::Text(inner) = entry else { return false };
    let [alphabet, users_alphabet] =
        [inner, user].map(|own| own.body.alphabet.as_ref().map(Arc::as_ptr));
    inner.fragment().form == user.fragment().form
        && inner.fragment().form != Form::Other
        && alphabet == users_alphabet
        && inner.body.family.is_empty()
        && user.body.family.is_empty()
}
