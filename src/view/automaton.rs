//! Shows a tree automaton as a table of its states, a list of its rules, and a picture.
//!
//! A name such as `q3` says little, so the table also tells what each state stands for, where that
//! is known. For an automaton built from an expression, the [`Legend`] gives the state's slots or
//! its expression. For the result of an operation, the [`Origin`] gives the set, the pair or the
//! single state that it was made from.

use super::diagram::diagram;
use super::notation::{Marks, Notation, set_lines, term};
use super::rules::{
    alphabet_line, applied, json_alphabet, left_side, rule_from_root, size, state_name, symbol_name,
};
use crate::automaton::{Automaton, Origin, Side, State};
use crate::base::limits::{Budget, Stop};
use crate::base::store::{Id, Lists};
use crate::construction::{Built, Class, Construction, Legend, Slot};
use crate::render::{Document, Figure, Json, Role, Shape, Text, Vertex};
use crate::term::Quoting;
use std::rc::Rc;
use std::sync::Arc;

pub fn automaton<'a>(
    built: Arc<Built>,
    quoting: Quoting<'a>,
    budget: &Budget,
) -> Result<Document<'a>, Stop> {
    let form = if built.is_top_down() { Form::TopDown } else { Form::BottomUp };
    Ok(Shown::new(built, quoting, form, budget)?.document("Automaton"))
}

/// Shows an automaton in one direction, however it was written.
pub fn directed<'a>(
    built: Arc<Built>,
    is_top_down: bool,
    quoting: Quoting<'a>,
    budget: &Budget,
) -> Result<Document<'a>, Stop> {
    let form = if is_top_down { Form::TopDown } else { Form::BottomUp };
    Ok(Shown::new(built, quoting, form, budget)?.document("Automaton"))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    BottomUp,
    TopDown,
    Marked,
}

/// Shows the continuation automaton as the paper does: each symbol has its position's number, and
/// each state is named by its slot.
pub fn marked<'a>(
    built: Arc<Built>,
    quoting: Quoting<'a>,
    budget: &Budget,
) -> Result<Document<'a>, Stop> {
    Ok(Shown::new(built, quoting, Form::Marked, budget)?
        .document("The k-C-continuation automaton over positions"))
}

const OPERANDS: [&str; 2] = ["left", "right"];

/// For a state of a union, returns which operand it comes from, and which state it is there. The
/// first `lefts` states are those of the left operand.
fn operand_of(state: State, lefts: usize) -> (usize, State) {
    state.index().checked_sub(lefts).map_or((0, state), |index| (1, State::new(index)))
}

/// What a state was made from: the number of its members, and a function that makes the text of
/// each.
type Members<'a> = (usize, Rc<dyn Fn(usize) -> Text<'a> + 'a>);

/// An automaton with all that is needed to show it. Rows are made only when they are written, so
/// the closures that make them share this through an `Rc`.
struct Shown<'a> {
    built: Arc<Built>,
    quoting: Quoting<'a>,
    is_marked: bool,
    is_top_down: bool,
    /// The slots of each class, if the states are classes of slots.
    slots: Lists<Class, Slot>,
    /// For each state, whether a final state can be reached from it. It is computed only for the
    /// constructions that keep the states from which none can.
    coaccessible: Option<Vec<bool>>,
}

impl<'a> Shown<'a> {
    fn new(
        built: Arc<Built>,
        quoting: Quoting<'a>,
        form: Form,
        budget: &Budget,
    ) -> Result<Rc<Shown<'a>>, Stop> {
        let (mut slots, mut coaccessible) = (Lists::default(), None);
        if let Legend::Slots { construction, class, .. } = &built.legend {
            let count = class.iter().max().map_or(0, |last| last.index() + 1);
            slots = Lists::grouped(count, class.iter().copied().zip(Slot::range(class.len())));
            if matches!(construction, Construction::Continuation | Construction::Quotient) {
                coaccessible = Some(built.automaton.coaccessible(budget)?);
            }
        }
        let (is_marked, is_top_down) = (form == Form::Marked, form == Form::TopDown);
        Ok(Rc::new(Shown { built, quoting, is_marked, is_top_down, slots, coaccessible }))
    }

    fn automaton(&self) -> &Automaton {
        &self.built.automaton
    }

    fn document(self: Rc<Self>, title: &str) -> Document<'a> {
        let automaton = self.automaton();
        let (states, rules) = (automaton.state_count(), automaton.rules().len());
        let mut header = vec!["state", ""];
        header.extend(self.members(State(0)).map(|_| "members"));
        header.extend(self.expression(State(0)).map(|_| "expression"));
        let (for_states, for_rules) = (Rc::clone(&self), Rc::clone(&self));
        let direction = if self.is_top_down { "top-down, " } else { "" };
        let summary = format!("{}, {direction}over ", size(automaton));
        let mut document = Document::titled(title)
            .prose(Text::from(summary).then(alphabet_line(automaton.alphabet(), None)));
        if states > 0 {
            document = document
                .table(&header, states, move |index| for_states.state_row(State::new(index)));
        }
        if rules > 0 {
            document = document.table(&[], rules, move |index| vec![for_rules.rule(index)]);
        }
        document.fields = self.fields();
        document.fields.extend(self.is_top_down.then(|| ("top_down", true.into())));
        document.extra_picture(self.figure())
    }

    /// Makes a text about the expression that the automaton was built from. A [`Notation`] only
    /// borrows the expression, so the text holds on to `self`, and makes one when it is written.
    fn with_notation(
        self: &Rc<Self>,
        text: impl for<'n> Fn(Notation<'n>) -> Text<'n> + 'a,
    ) -> Text<'a> {
        let shown = Rc::clone(self);
        Text::streamed(move |emit| match &shown.built.legend {
            Legend::Slots { zpc, .. } => text(Notation { zpc, quoting: shown.quoting }).emit(emit),
            _ => Ok(()),
        })
    }

    fn name(self: &Rc<Self>, state: State) -> Text<'a> {
        match &self.built.legend {
            Legend::Slots { members, .. } if self.is_marked => self.slot(members[state]),
            _ => state_name(self.automaton().names(), state),
        }
    }

    fn slot(self: &Rc<Self>, slot: Slot) -> Text<'a> {
        self.with_notation(move |notation| notation.slot(slot))
    }

    fn members(self: &Rc<Self>, state: State) -> Option<Members<'a>> {
        let shown = Rc::clone(self);
        let count = match (&self.built.legend, self.automaton().origin()) {
            _ if self.is_marked || state.index() >= self.automaton().state_count() => return None,
            (Legend::Slots { class, members, .. }, _) => self.slots[class[members[state]]].len(),
            (_, Some(Origin::Sets(_, sets))) => sets[state].len(),
            (_, Some(Origin::Pairs(..))) => 2,
            (_, Some(Origin::SideBySide(..))) => 1,
            _ => return None,
        };
        let member = move |index: usize| match (&shown.built.legend, shown.automaton().origin()) {
            (Legend::Slots { class, members, .. }, _) => {
                shown.slot(shown.slots[class[members[state]]][index])
            }
            (_, Some(Origin::Sets(names, sets))) => state_name(names, sets[state][index]),
            (_, Some(Origin::Pairs(names, pairs))) => {
                state_name(&names[index], pairs[state][index])
            }
            (_, Some(Origin::SideBySide(names, lefts))) => {
                let (operand, member) = operand_of(state, *lefts);
                state_name(&names[operand], member)
            }
            _ => Text::default(),
        };
        Some((count, Rc::new(member)))
    }

    /// Writes a state of an intersection as `(p, q)`, and one of a union as `left p` or `right q`.
    fn as_other_than_set(self: &Rc<Self>, state: State) -> Option<Text<'a>> {
        let (_, member) = self.members(state)?;
        match self.automaton().origin()? {
            Origin::Pairs(..) => Some(applied(Text::default(), (0..2).map(&*member))),
            Origin::SideBySide(_, lefts) => {
                Some(Text::from(OPERANDS[operand_of(state, *lefts).0]).words(" ").then(member(0)))
            }
            Origin::Sets(..) => None,
        }
    }

    fn expression(self: &Rc<Self>, state: State) -> Option<Text<'a>> {
        let shown = Rc::clone(self);
        match &self.built.legend {
            Legend::None
            | Legend::TopDown
            | Legend::Slots { construction: Construction::Follow, .. } => None,
            Legend::Slots { construction, members, .. } => {
                let is_merged =
                    matches!(construction, Construction::Equation | Construction::Quotient);
                let (slot, marks) =
                    (members[state], if is_merged { Marks::Without } else { Marks::With });
                Some(self.with_notation(move |notation| notation.continuation(slot, marks)))
            }
            Legend::Derivatives(_) => Some(Text::streamed(move |emit| match &shown.built.legend {
                Legend::Derivatives(terms) => {
                    term(&terms.dag, terms.states[state], &terms.signature, shown.quoting)
                        .emit(emit)
                }
                _ => Ok(()),
            })),
        }
    }

    fn is_useless(&self, state: State) -> bool {
        self.coaccessible.as_ref().is_some_and(|coaccessible| !coaccessible[state])
    }

    fn state_row(self: &Rc<Self>, state: State) -> Vec<Text<'a>> {
        let status = match self.automaton().is_final(state) {
            true => Text::of(Role::Good, if self.is_top_down { "initial" } else { "final" }),
            false if self.is_useless(state) => Text::of(Role::Dim, "not coaccessible"),
            false => Text::default(),
        };
        let as_set = |(count, member): Members<'a>| {
            Text::set(move || {
                (0..count).map({
                    let member = Rc::clone(&member);
                    move |index| member(index)
                })
            })
        };
        let members = self.as_other_than_set(state).or_else(|| self.members(state).map(as_set));
        [self.name(state), status]
            .into_iter()
            .chain(members)
            .chain(self.expression(state))
            .collect()
    }

    /// Returns the position that a rule's left side comes from, if the automaton is marked. A
    /// constant has none.
    fn position(&self, side: Side) -> Option<usize> {
        let Legend::Slots { zpc, members, .. } = &self.built.legend else { return None };
        let &child = self.automaton().children(side).first().filter(|_| self.is_marked)?;
        Some(zpc.positions.locate(members[child]).0)
    }

    fn symbol(&self, side: Side) -> Text<'a> {
        let name = symbol_name(self.automaton().alphabet(), self.automaton().symbol(side));
        self.position(side)
            .into_iter()
            .fold(name, |name, position| name.and(Role::Sub, position.to_string()))
    }

    fn rule(self: &Rc<Self>, index: usize) -> Text<'a> {
        let automaton = self.automaton();
        let (side, target) = automaton.rules()[index];
        if self.is_top_down {
            return rule_from_root(automaton, (side, target));
        }
        let left = match self.is_marked {
            true => applied(
                self.symbol(side),
                automaton.children(side).iter().map(|&child| self.name(child)),
            ),
            false => left_side(automaton, automaton.symbol(side), automaton.children(side)),
        };
        left.sign(" -> ").then(self.name(target))
    }

    fn figure(self: &Rc<Self>) -> Figure<'a> {
        let (for_states, for_symbols) = (Rc::clone(self), Rc::clone(self));
        let state = move |state: State| for_states.state_vertex(state);
        diagram(Arc::clone(&self.built), self.is_top_down, state, move |side| {
            for_symbols.symbol(side)
        })
    }

    fn state_vertex(self: &Rc<Self>, state: State) -> Vertex<'a> {
        let is_double = self.automaton().is_final(state) && !self.is_top_down;
        let mut vertex =
            Vertex::new(if is_double { Shape::Double } else { Shape::Round }, self.name(state));
        match (self.as_other_than_set(state), self.members(state)) {
            (Some(pair), _) => vertex.lines.push(pair),
            (None, Some((count, member))) => {
                vertex.lines.extend(set_lines((0..count).map(&*member)))
            }
            (None, None) => {}
        }
        vertex.toned(if self.is_useless(state) { Role::Dim } else { Role::Words })
    }

    fn json_name(self: &Rc<Self>, state: State) -> Json<'a> {
        if self.is_marked {
            self.name(state).into()
        } else {
            self.automaton().names().get(state).into_owned().into()
        }
    }

    fn json_members(self: &Rc<Self>, state: State) -> Option<Json<'a>> {
        let (count, member) = self.members(state)?;
        let names: Vec<_> = match self.automaton().origin() {
            Some(Origin::Sets(names, sets)) => {
                sets[state].iter().map(|&member| names.get(member).into_owned()).collect()
            }
            Some(Origin::Pairs(names, pairs)) => names
                .iter()
                .zip(pairs[state])
                .map(|(names, member)| names.get(member).into_owned())
                .collect(),
            Some(Origin::SideBySide(names, lefts)) => {
                let (operand, member) = operand_of(state, *lefts);
                vec![names[operand].get(member).into_owned()]
            }
            None => return Some(Json::list((0..count).map(move |index| member(index)))),
        };
        Some(Json::list(names.into_iter()))
    }

    fn fields(self: &Rc<Self>) -> Vec<(&'static str, Json<'a>)> {
        let automaton = self.automaton();
        let shown = Rc::clone(self);
        let state = move |state: State| {
            let mut fields = vec![("name", shown.json_name(state))];
            fields.extend(shown.json_members(state).map(|members| ("members", members)));
            if let Some(Origin::SideBySide(_, lefts)) = shown.automaton().origin() {
                fields.push(("operand", OPERANDS[operand_of(state, *lefts).0].into()));
            }
            fields.extend(shown.expression(state).map(|text| ("expression", text.into())));
            fields.extend(
                shown
                    .coaccessible
                    .as_ref()
                    .map(|coaccessible| ("coaccessible", coaccessible[state].into())),
            );
            Json::Object(fields)
        };
        let shown = Rc::clone(self);
        let finals = automaton
            .finals()
            .collect::<Vec<State>>()
            .into_iter()
            .map(move |state| shown.json_name(state));
        let shown = Rc::clone(self);
        let rule = move |index: usize| {
            let automaton = shown.automaton();
            let (side, target) = automaton.rules()[index];
            let children: Vec<Json> =
                automaton.children(side).iter().map(|&child| shown.json_name(child)).collect();
            let mut fields =
                vec![("symbol", automaton.alphabet().name(automaton.symbol(side)).into())];
            fields.extend(shown.position(side).map(|position| ("position", position.into())));
            fields.extend([
                ("children", Json::list(children.into_iter())),
                ("target", shown.json_name(target)),
            ]);
            Json::Object(fields)
        };
        vec![
            ("alphabet", json_alphabet(automaton.alphabet())),
            ("states", Json::list(automaton.states().map(state))),
            ("final", Json::list(finals)),
            ("rules", Json::list((0..automaton.rules().len()).map(rule))),
        ]
    }
}
