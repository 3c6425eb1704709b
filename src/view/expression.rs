//! Shows an expression, and the first stages of the construction, which only annotate it.
//!
//! The linearised expression numbers each occurrence of a symbol with arguments, as in
//! `f₁(g₂(a), a)`. Those occurrences are its positions. The ZPC structure is the syntax tree with γ
//! links added, each of which leads from a subexpression to what will be substituted into it.

use super::notation::{Marks, Stages, label, node, term};
use crate::base::counted;
use crate::base::store::Id;
use crate::render::{Document, Figure, Forest, Json, Role, Shape, Text, Vertex};
use crate::term::{Expression, Node, Quoting, Symbol, Term};
use std::rc::Rc;

pub fn expression_text<'a>(expression: &'a Expression, quoting: Quoting<'a>) -> Text<'a> {
    term(expression, Expression::ROOT, expression.signature(), quoting)
}

pub fn expression<'a>(expression: &'a Expression, quoting: Quoting<'a>) -> Document<'a> {
    let text = expression_text(expression, quoting);
    let tree = tree(expression, move |at| {
        Vertex::new(Shape::Round, label(expression.op(at), expression.signature(), quoting))
    });
    Document::titled("Expression")
        .formula(text.clone())
        .extra_picture(Figure::Forest(tree))
        .field("expression", text)
}

pub fn tree<'a>(expression: &Expression, vertex: impl Fn(Node) -> Vertex<'a> + 'a) -> Forest<'a> {
    Forest {
        depths: expression.depths(),
        vertex: Box::new(move |index| vertex(Node::new(index))),
        links: Vec::new(),
    }
}

pub fn syntax<'a>(stages: &'a Stages) -> Document<'a> {
    let tree = tree(stages.expression(), |at| {
        Vertex::new(Shape::Round, stages.notation().label(at, Marks::Without))
    });
    Document::titled("The syntax tree").picture(Figure::Forest(tree))
}

pub fn linear<'a>(stages: &'a Stages) -> Document<'a> {
    let text = stages.notation().subexpression(Expression::ROOT, Marks::With);
    let tree = tree(stages.expression(), |at| {
        Vertex::new(Shape::Round, stages.notation().label(at, Marks::With))
    });
    Document::titled("The linearised expression")
        .formula(text.clone())
        .extra_picture(Figure::Forest(tree))
        .field("expression", text.clone())
        .field("marked", text.with_visible_marks())
}

pub fn positions<'a>(stages: &'a Stages) -> Document<'a> {
    let (expression, notation) = (stages.expression(), stages.notation());
    let (alphabet, count) = (&expression.signature().alphabet, stages.zpc.positions.count());
    let rank = move |position: usize| alphabet.rank(notation.symbol_at(position));
    let row = move |position: usize| {
        let symbol = alphabet.name(notation.symbol_at(position));
        Json::object([
            ("symbol", symbol.into()),
            ("position", position.into()),
            ("rank", rank(position).into()),
        ])
    };
    let mut constants: Vec<Symbol> =
        expression.nodes().filter_map(|at| expression.occurrence(at)).collect();
    constants.sort_unstable();
    constants.dedup();
    let names =
        constants.iter().map(|&constant| notation.symbol(Role::Name, constant)).collect::<Vec<_>>();
    Document::titled("The positions")
        .prose(format!(
            "{}; size {}, width {}",
            counted(count, "position"),
            expression.size(),
            expression.width()
        ))
        .prose(
            Text::from("constants, which get no number: ")
                .then(Text::set(move || names.clone().into_iter())),
        )
        .table(&["position", "rank"], count, move |index| {
            vec![notation.position(index + 1), Text::number(rank(index + 1))]
        })
        .field("size", expression.size())
        .field("width", expression.width())
        .field("rows", Json::list((1..=count).map(row)))
}

pub fn zpc<'a>(stages: &'a Stages) -> Document<'a> {
    let (zpc, notation) = (&stages.zpc, stages.notation());
    let links: Rc<Vec<_>> =
        Rc::new(stages.expression().nodes().filter_map(|from| zpc.gamma(from)).collect());
    let mut tree = tree(stages.expression(), move |at| {
        Vertex::new(Shape::Round, notation.label(at, Marks::With)).noted(node(at))
    });
    tree.links = links.iter().map(|link| (link.from.index(), link.to.index())).collect();
    let above = move |position: usize| zpc.links_from(zpc.positions.node(position));
    let number = |at: Node| Json::from(at.0 + 1);
    let json_link = |&(from, to): &(usize, usize)| {
        Json::object([("from", (from + 1).into()), ("to", (to + 1).into())])
    };
    let json_links = Json::list(tree.links.clone().into_iter().map(move |link| json_link(&link)));
    let json_row = move |position: usize| {
        let nodes = Json::list(above(position).map(move |link| number(link.from)));
        Json::object([
            ("position", position.into()),
            ("node", number(zpc.positions.node(position))),
            ("gamma", nodes),
        ])
    };
    Document::titled("The ZPC structure")
        .picture(Figure::Forest(tree))
        .table(&["node", "γ", "subexpression there"], links.len(), move |index| {
            vec![
                node(links[index].from),
                node(links[index].to),
                notation.subexpression(links[index].to, Marks::With),
            ]
        })
        .table(
            &["position", "Γ: the linked nodes from it up to the root"],
            zpc.positions.count(),
            move |index| {
                let nodes =
                    Text::joined(", ", move || above(index + 1).map(|link| node(link.from)));
                vec![notation.position(index + 1), Text::default().sign("(").then(nodes).sign(")")]
            },
        )
        .field(
            "nodes",
            Json::list(
                stages.expression().nodes().map(move |at| notation.label(at, Marks::Without)),
            ),
        )
        .field("links", json_links)
        .field("rows", Json::list((1..=zpc.positions.count()).map(json_row)))
}
