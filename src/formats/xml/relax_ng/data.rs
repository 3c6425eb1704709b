//! `data` and `value` as sets of strings.

use super::context::{Context, identifier};
use super::graph::Kind;
use crate::datatypes::{Datatype, Values};
use crate::formats::xml::document::Node;
use crate::syntax::Diagnostic;

/// A `data` with its `param` children, before any exception.
pub fn data<'a>(node: Node<'a>, params: &[Node<'a>], context: &Context<'a>) -> Result<Kind, Diagnostic> {
    let facet =
        |&param: &Node<'a>| context.enter(param).and_then(|_| Ok((identifier(param, "name")?, param.text())));
    let facets = params.iter().map(facet).collect::<Result<Vec<_>, _>>()?;
    let datatype = Datatype::new(context.library, identifier(node, "type")?, &facets).map_err(|error| {
        error.param.and_then(|index| params.get(index)).unwrap_or(&node).error(error.message)
    })?;
    let identity = datatype.identity();
    Ok(Kind::Data(Values::data(datatype), identity))
}

pub fn value<'a>(node: Node<'a>, context: &Context<'a>) -> Result<Kind, Diagnostic> {
    if node.attribute("type").is_none() {
        return Ok(Kind::Data(Values::token(node.text()), None));
    }
    // In a schema it is `ns` that gives the default namespace of a QName.
    let namespaces = |prefix: &str| if prefix.is_empty() { Some(context.ns) } else { node.namespace(prefix) };
    let value = Datatype::new(context.library, identifier(node, "type")?, &[]).and_then(|datatype| {
        let identity = datatype.identity();
        Ok(Kind::Data(Values::value(datatype, node.text(), &namespaces)?, identity))
    });
    value.map_err(|error| node.error(error.message))
}
