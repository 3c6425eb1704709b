//! Follows the calls of a statement, and lists the texts that they come to.
//!
//! A definition may call itself a million times over, so the stack of open calls is our own.

use crate::base::limits::Limit;
use crate::base::store::{Id, id};
use crate::base::{Diagnostic, Span, excerpt};
use crate::resolve::binding::{Binding, Turn};
use crate::resolve::context::Context;
use crate::resolve::definition::{Body, Definition, Slot};
use crate::syntax::template::{Argument, Extent, Filling, Formula, Fragment};
use rustc_hash::FxHashMap;
use std::sync::Arc;

id! {
    /// The place of an entry in its expansion.
    EntryId
}

/// Each entry comes after those in its holes, and the statement itself is the last.
#[derive(Default)]
pub struct Expansion {
    pub entries: Vec<Entry>,
    calls: Vec<Call>,
}

pub enum Entry {
    /// The value of a bound name.
    Known(Binding),
    Text(Instance),
}

/// A fragment, with what is in each of its holes.
pub struct Instance {
    pub body: Arc<Body>,
    fragment: usize,
    pub fillings: Vec<Filled>,
    /// The call whose clause it is a part of. The statement is part of none.
    call: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Filled {
    Number(u64),
    /// The path in this slot of the body.
    Path(u32),
    Entry(EntryId),
}

struct Call {
    definition: Arc<Definition>,
    arguments: Arc<[Filled]>,
    /// `None` while the call is open.
    result: Option<EntryId>,
}

/// An instance whose holes are being filled, from left to right.
struct Frame {
    instance: Instance,
    /// The arguments so far, if the next hole is a call.
    arguments: Vec<Filled>,
}

struct Expander<'a> {
    context: Context<'a>,
    expansion: Expansion,
    stack: Vec<Frame>,
    calls: FxHashMap<(*const Definition, Arc<[Filled]>), usize>,
    /// The entries of names and of arguments. Equal arguments must be one entry, or else equal
    /// calls would not be known for such.
    shared: FxHashMap<(*const Body, Share), EntryId>,
    /// Roughly the memory taken so far, in 32-bit words.
    words: u64,
}

#[derive(PartialEq, Eq, Hash)]
enum Share {
    Slot(u32),
    Fragment(usize, Vec<Filled>),
}

/// How many calls an error shows at each end of a long chain.
const SHOWN_CALLS: usize = 3;

/// Expands the statement or the operand at `span`.
pub fn expand(context: Context, span: Span, extent: Extent) -> Result<Expansion, Diagnostic> {
    let body = Body::of_statement(context, span, extent)?;
    let (expansion, stack, calls, shared, words) = Default::default();
    let mut expander = Expander { context, expansion, stack, calls, shared, words };
    expander.open(Arc::new(body), 0, None);
    while let Some(mut frame) = expander.stack.pop() {
        context.budget.spend(64)?;
        expander.words += 16;
        context.budget.allow_words(Limit::Nodes, expander.words, "the size of all the calls")?;
        if frame.instance.fillings.len() == frame.instance.fragment().holes.len() {
            expander.close(frame.instance);
            continue;
        }
        let step = expander.step(&mut frame);
        let source = Arc::clone(&frame.instance.body.source);
        expander.stack.push(frame);
        match step {
            Ok(Some((body, fragment, call))) => expander.open(body, fragment, call),
            Ok(None) => {}
            Err(error) => return Err(expander.with_calls(error.within(&source))),
        }
    }
    Ok(expander.expansion)
}

/// A fragment to fill next, and the call that it is a part of.
type Next = (Arc<Body>, usize, Option<usize>);

impl Expander<'_> {
    fn open(&mut self, body: Arc<Body>, fragment: usize, call: Option<usize>) {
        let instance = Instance { body, fragment, fillings: Vec::new(), call };
        self.stack.push(Frame { instance, arguments: Vec::new() });
    }

    /// Fills the next hole of a frame, or finds the next argument of that hole's call.
    fn step(&mut self, frame: &mut Frame) -> Result<Option<Next>, Diagnostic> {
        let (body, call) = (Arc::clone(&frame.instance.body), frame.instance.call);
        let hole =
            &body.template.fragments[frame.instance.fragment].holes[frame.instance.fillings.len()];
        let filled = match hole.filling {
            Filling::Number(ref formula) => self.number(formula, &frame.instance)?,
            Filling::Path(slot) => Filled::Path(slot),
            Filling::Value(slot) => self.value(slot, &frame.instance),
            Filling::Call(slot, ref arguments) => {
                match arguments.get(frame.arguments.len()) {
                    Some(Argument::Number(formula)) => {
                        frame.arguments.push(self.number(formula, &frame.instance)?);
                        return Ok(None);
                    }
                    Some(&Argument::Value(fragment)) => {
                        return Ok(Some((Arc::clone(&body), fragment, call)));
                    }
                    None => {}
                }
                let definition = match (&body.slots[slot as usize].1, call) {
                    (Slot::Definition(definition), _) => Arc::clone(definition),
                    (_, own) => {
                        Arc::clone(&self.expansion.calls[own.unwrap_or_default()].definition)
                    }
                };
                let arguments: Arc<[Filled]> = std::mem::take(&mut frame.arguments).into();
                let Some(&known) =
                    self.calls.get(&(Arc::as_ptr(&definition), Arc::clone(&arguments)))
                else {
                    return self
                        .begin(Call { definition, arguments, result: None }, hole.span)
                        .map(Some);
                };
                let known = &self.expansion.calls[known];
                Filled::Entry(known.result.ok_or_else(|| {
                    Diagnostic::error(format!(
                        "`{known}` needs itself, so no `max_calls` would be enough"
                    ))
                    .at(hole.span, "called again here")
                })?)
            }
        };
        frame.instance.fillings.push(filled);
        Ok(None)
    }

    fn begin(&mut self, call: Call, span: Span) -> Result<Next, Diagnostic> {
        let count = self.expansion.calls.len();
        self.context
            .budget
            .allow(Limit::Calls, count as u64 + 1, "the number of calls")
            .map_err(|stop| Diagnostic::from(stop).at(span, format!("this would be `{call}`")))?;
        let Some(clause) = call.definition.clause_for(|place| call.arguments[place].number())
        else {
            return Err(Diagnostic::error(format!("no clause fits `{call}`")).at(span, "called here").help(
                "add one with a name in the place of the number; a body sees only the clauses that \
                 other definitions had when it was written",
            ));
        };
        let body = Arc::clone(&clause.body);
        self.calls.insert((Arc::as_ptr(&call.definition), Arc::clone(&call.arguments)), count);
        self.expansion.calls.push(call);
        Ok((body, 0, Some(count)))
    }

    /// Makes an entry of a filled instance, and hands it to the frame below.
    fn close(&mut self, instance: Instance) {
        let (is_argument, call) = (instance.fragment > 0, instance.call);
        let fragment = instance.fragment();
        let entry = match (&fragment.holes[..], &instance.fillings[..]) {
            ([hole], &[Filled::Entry(only)])
                if hole.span == fragment.span && !self.stack.is_empty() =>
            {
                only
            }
            _ if is_argument => {
                let share = Share::Fragment(
                    instance.body.twins[instance.fragment],
                    instance.fillings.clone(),
                );
                self.share((Arc::as_ptr(&instance.body), share), Entry::Text(instance))
            }
            _ => self.expansion.push(Entry::Text(instance)),
        };
        let Some(below) = self.stack.last_mut() else { return };
        match call {
            Some(call) if !is_argument => {
                self.expansion.calls[call].result = Some(entry);
                below.instance.fillings.push(Filled::Entry(entry));
            }
            _ => below.arguments.push(Filled::Entry(entry)),
        }
    }

    fn share(&mut self, key: (*const Body, Share), entry: Entry) -> EntryId {
        *self.shared.entry(key).or_insert_with(|| self.expansion.push(entry))
    }

    fn value(&mut self, slot: u32, instance: &Instance) -> Filled {
        let Slot::Value(binding) = &instance.body.slots[slot as usize].1 else {
            return self.argument(slot, instance);
        };
        let key = (Arc::as_ptr(&instance.body), Share::Slot(slot));
        Filled::Entry(self.share(key, Entry::Known(binding.clone())))
    }

    /// What a parameter or a loop's variable is in an instance.
    fn argument(&self, slot: u32, instance: &Instance) -> Filled {
        match (&instance.body.slots[slot as usize].1, instance.call) {
            (&Slot::Parameter(place), Some(call)) => self.expansion.calls[call].arguments[place],
            (&Slot::Variable(Turn::Number(number)), _) => Filled::Number(number),
            _ => Filled::Path(slot),
        }
    }

    fn number(&self, formula: &Formula, instance: &Instance) -> Result<Filled, Diagnostic> {
        let variable = |slot: u32| self.argument(slot, instance).number().unwrap_or_default();
        formula.value(&variable).map(Filled::Number).map_err(|error| match instance.call {
            Some(_) if formula.signed_value(&variable).is_ok_and(|value| value < 0) => {
                error.help("a clause with a literal ends the calls, as `let E(0) = a` does; they would go on to `max_calls` without it")
            }
            _ => error,
        })
    }

    /// Adds the chain of open calls to an error.
    fn with_calls(&self, error: Diagnostic) -> Diagnostic {
        let roots = self.stack.iter().filter(|frame| frame.instance.fragment == 0);
        let open: Vec<usize> = roots.filter_map(|frame| frame.instance.call).collect();
        let mut shown = Vec::new();
        for (depth, &call) in open.iter().enumerate() {
            if depth < SHOWN_CALLS || depth + SHOWN_CALLS >= open.len() {
                shown.push(self.expansion.calls[call].to_string());
            } else if depth == SHOWN_CALLS {
                shown.push("…".into());
            }
        }
        let outermost = self.stack.iter().rfind(|frame| frame.instance.call.is_none());
        match outermost.map(|frame| &frame.instance).filter(|_| !open.is_empty()) {
            Some(own) => {
                let span = own.fragment().holes[own.fillings.len()].span;
                error.continued(&format!(", in {}", shown.join(" -> "))).at_source(
                    &own.body.source,
                    span,
                    "the calls start here",
                )
            }
            None => error,
        }
    }
}

impl Expansion {
    fn push(&mut self, entry: Entry) -> EntryId {
        self.entries.push(entry);
        EntryId::new(self.entries.len() - 1)
    }

    /// The call that an instance is part of, as it would be written.
    pub fn call_of(&self, instance: &Instance) -> Option<String> {
        instance.call.map(|call| self.calls[call].to_string())
    }
}

impl Instance {
    pub fn fragment(&self) -> &Fragment {
        &self.body.template.fragments[self.fragment]
    }
}

impl Filled {
    fn number(self) -> Option<u64> {
        if let Filled::Number(number) = self { Some(number) } else { None }
    }
}

impl std::fmt::Display for Call {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let shown =
            |argument: &Filled| argument.number().map_or("…".into(), |own| own.to_string());
        let arguments: Vec<String> = self.arguments.iter().map(shown).collect();
        write!(formatter, "{}({})", excerpt(&self.definition.name), arguments.join(", "))
    }
}
