//! Reads the patterns `data` and `value` as sets of strings.

use super::context::{Context, identifier};
use super::graph::NodeKind;
use crate::base::Diagnostic;
use crate::xml::datatypes::{Datatype, DatatypeError, Values, XSD, is_space};
use crate::xml::read::document::Node;

/// The library of RELAX NG DTD Compatibility, whose three types are as XML Schema's.
const COMPATIBILITY: &str = "http://relaxng.org/ns/compatibility/datatypes/1.0";

fn datatype(library: &str, name: &str, params: &[(&str, &str)]) -> Result<Datatype, DatatypeError> {
    match (library, name, params) {
        (COMPATIBILITY, "ID" | "IDREF" | "IDREFS", []) => Datatype::new(XSD, name, params),
        (COMPATIBILITY, ..) => {
            Err(format!("{library} has only `ID`, `IDREF` and `IDREFS`, without parameters").into())
        }
        _ => Datatype::new(library, name, params),
    }
}

/// Reads a `data` with its `param` children. The caller deals with its `except`.
pub fn data<'a>(
    node: Node<'a>,
    params: &[Node<'a>],
    context: &Context<'a>,
) -> Result<NodeKind, Diagnostic> {
    let facet = |&param: &Node<'a>| {
        context.enter(param).and_then(|_| Ok((identifier(param, "name")?, param.text())))
    };
    let facets = params.iter().map(facet).collect::<Result<Vec<_>, _>>()?;
    let datatype =
        datatype(context.library, identifier(node, "type")?, &facets).map_err(|error| {
            error.param.and_then(|index| params.get(index)).unwrap_or(&node).error(error.message)
        })?;
    let identity = datatype.identity();
    Ok(NodeKind::Data(Values::data(datatype), identity))
}

pub fn value<'a>(node: Node<'a>, context: &Context<'a>) -> Result<NodeKind, Diagnostic> {
    if node.attribute("type").is_none() {
        return Ok(NodeKind::Data(Values::token(node.text()), None));
    }
    // In a schema it is `ns` that gives the default namespace of a QName.
    let namespaces =
        |prefix: &str| if prefix.is_empty() { Some(context.ns) } else { node.namespace(prefix) };
    let prefix =
        node.text().trim_start_matches(is_space).split_once(':').map_or("", |(prefix, _)| prefix);
    context.meter.charge(namespaces(prefix).map_or(0, str::len) as u64)?;
    let value = datatype(context.library, identifier(node, "type")?, &[]).and_then(|datatype| {
        let identity = datatype.identity();
        Ok(NodeKind::Data(Values::value(datatype, node.text(), &namespaces)?, identity))
    });
    value.map_err(|error| node.error(error.message))
}
