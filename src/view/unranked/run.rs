//! Shows a run on an unranked tree, with a nonterminal at each node.

use super::faults::{Fault, in_document, in_tree, short_label};
use super::naming::{Naming, label, nonterminals};
use crate::automaton::Automaton;
use crate::base::limits::{Budget, Stop};
use crate::base::store::Id;
use crate::render::{Document, Figure, Json, Role, Shape, Text, Vertex};
use crate::term::{Expression, Node};
use crate::unranked::{Encoded, Hedges, Membership};
use crate::view::expression::tree as figure;
use crate::xml::Validation;
use std::rc::Rc;
use std::sync::Arc;

pub fn run_on_tree<'a>(membership: &Membership, budget: &Budget) -> Result<Document<'a>, Stop> {
    let (language, tree) = (&membership.language, Arc::clone(&membership.tree));
    let states = states(&language.automaton, &*language.classes, &membership.encoded(), budget)?;
    let name = move |at: Node| label(tree.label(at)).clipped(80);
    Ok(run(&membership.tree, name, states, in_tree(membership, budget)?))
}

pub fn run_on_document<'a>(validation: &Validation, budget: &Budget) -> Result<Document<'a>, Stop> {
    let (trees, document) = (&validation.language.trees, Arc::clone(validation.normal_form()));
    let states = states(&trees.automaton, &*trees.classes, &validation.encoded(), budget)?;
    let name = move |at: Node| short_label(&document, at);
    Ok(run(validation.normal_form().tree(), name, states, in_document(validation, budget)?))
}

/// Gives the names of the nonterminals at a node.
type States = Rc<dyn Fn(Node) -> Vec<String>>;

fn states(
    automaton: &Automaton,
    naming: &dyn Naming,
    tree: &Encoded,
    budget: &Budget,
) -> Result<States, Stop> {
    let hedges = Hedges::new(automaton, budget)?;
    let (names, derivation) = (nonterminals(&hedges, naming), tree.derivation(&hedges, budget)?);
    Ok(Rc::new(move |at: Node| {
        derivation[at].iter().map(|&own| names.get(own).to_owned()).collect()
    }))
}

/// The tree with an accepting run, or else with the place where it fails and what each subtree
/// could be.
fn run<'a>(
    tree: &Arc<Expression>,
    name_of: impl Fn(Node) -> Text<'static> + 'a,
    states: States,
    fault: Option<Fault>,
) -> Document<'a> {
    let (fault, reason) = fault.unzip();
    let (fault, for_json, json_states) = (fault.flatten(), Arc::clone(tree), Rc::clone(&states));
    let vertex = move |at: Node| {
        let (here, name) = (states(at), |name: String| Text::of(Role::State, name));
        let (note, tone) = match fault {
            None => {
                (name(here.concat()), if at == Expression::ROOT { Role::Good } else { Role::Words })
            }
            Some(fault) => (
                Text::set(move || here.clone().into_iter().map(name)),
                if at == fault { Role::Bad } else { Role::Words },
            ),
        };
        let vertex = Vertex::new(Shape::Round, name_of(at)).noted(note).toned(tone);
        if fault == Some(at) { vertex.noted(Text::of(Role::Bad, "fails here")) } else { vertex }
    };
    let json_node = move |(at, depth): (Node, u32)| {
        let states = Json::list(json_states(at).into_iter());
        Json::object([
            ("symbol", for_json.label(at).into()),
            ("depth", depth.into()),
            ("states", states),
        ])
    };
    let verdict = match &reason {
        None => Text::of(Role::Good, "accepted")
            .words(": each node's children fit a content model of its nonterminal"),
        Some(reason) => Text::of(Role::Bad, "rejected").words(": ").then(reason.clone()),
    };
    Document::titled("The run on a tree")
        .prose(verdict)
        .picture(Figure::Forest(figure(tree, vertex)))
        .field("holds", reason.is_none())
        .field("reason", reason)
        .field("fails_at", fault.map(Node::index))
        .field("nodes", Json::list(tree.nodes().zip(tree.depths()).map(json_node)))
}
