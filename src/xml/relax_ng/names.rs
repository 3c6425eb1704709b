//! Reads name classes: the sets of names that an element or an attribute may have.
//!
//! ```text
//! <anyName><except><nsName ns="u"/></except></anyName>    any name outside the namespace u
//! ```

use super::context::{Context, misplaced, ncname, no_more, some};
use crate::base::{Diagnostic, excerpt};
use crate::xml::datatypes::is_space;
use crate::xml::read::document::Node;
use crate::xml::schema::NameClass;

/// The namespace of `xmlns` as RELAX NG spells it, without the final slash that XML gives it.
const XMLNS_NAMESPACE: &str = "http://www.w3.org/2000/xmlns";
/// The name classes. The order matters: the `except` of a class may hold only those after it.
const CLASSES: [&str; 4] = ["anyName", "nsName", "name", "choice"];

/// Reads the name class of an `element` or an `attribute`. That is its attribute `name`, or else
/// the first of its `children`, which is then consumed.
pub fn name_of<'a>(
    owner: Node<'a>,
    children: &mut impl Iterator<Item = Node<'a>>,
    context: &Context<'a>,
) -> Result<NameClass, Diagnostic> {
    let is_attribute = owner.local() == "attribute";
    let class = match owner.attribute("name") {
        // An attribute named in this way does not inherit `ns` (4.8).
        Some(name) if is_attribute => {
            qualified(owner, name, owner.attribute("ns").unwrap_or(""), context)?
        }
        Some(name) => qualified(owner, name, context.ns, context)?,
        None => {
            let first = children
                .next()
                .ok_or_else(|| owner.error(format!("`{}` needs a name", owner.local())))?;
            name_class(first, &CLASSES, context)?
        }
    };
    if is_attribute && mentions_xmlns(&class) {
        return Err(owner.error("a namespace declaration is no attribute in RELAX NG"));
    }
    Ok(class)
}

fn name_class<'a>(
    node: Node<'a>,
    allowed: &[&str],
    outer: &Context<'a>,
) -> Result<NameClass, Diagnostic> {
    let Some(rank) = allowed.iter().position(|&name| name == node.local()) else {
        let what = if allowed == CLASSES { "a name class" } else { "a narrower name class" };
        return Err(misplaced(node, what, allowed));
    };
    let context = outer.enter(node)?;
    let except = || exception(node, &allowed[rank + 1..], &context);
    match node.local() {
        "name" => qualified(node, node.text(), context.ns, &context),
        "anyName" => Ok(NameClass::Any { except: except()? }),
        "nsName" => {
            Ok(NameClass::Namespace { uri: context.meter.copy(context.ns)?, except: except()? })
        }
        _ => choice(node, allowed, &context),
    }
}

fn choice<'a>(
    node: Node<'a>,
    allowed: &[&str],
    context: &Context<'a>,
) -> Result<NameClass, Diagnostic> {
    match some(node, node.children(), "a name class")?[..] {
        [only] => name_class(only, allowed, context),
        ref several => {
            let classes = several.iter().map(|&child| name_class(child, allowed, context));
            classes.collect::<Result<_, _>>().map(NameClass::Choice)
        }
    }
}

fn exception<'a>(
    node: Node<'a>,
    allowed: &[&str],
    context: &Context<'a>,
) -> Result<Option<Box<NameClass>>, Diagnostic> {
    let mut children = node.children().peekable();
    let except = children.next_if(|child| child.local() == "except");
    no_more(node, children)?;
    except.map(|except| choice(except, allowed, &context.enter(except)?).map(Box::new)).transpose()
}

fn qualified(
    node: Node,
    name: &str,
    default: &str,
    context: &Context,
) -> Result<NameClass, Diagnostic> {
    let name = name.trim_matches(is_space);
    let (uri, local) = match name.split_once(':') {
        None | Some(("", _)) => (default, name),
        Some((prefix, local)) => {
            let unbound =
                || node.error(format!("no `xmlns:` declares the prefix of `{}`", excerpt(name)));
            (node.namespace(prefix).ok_or_else(unbound)?, local)
        }
    };
    Ok(NameClass::Name { uri: context.meter.copy(uri)?, local: ncname(node, local)?.to_owned() })
}

fn mentions_xmlns(class: &NameClass) -> bool {
    match class {
        NameClass::Name { uri, local } => {
            uri == XMLNS_NAMESPACE || (uri.is_empty() && local == "xmlns")
        }
        NameClass::Namespace { uri, .. } if uri == XMLNS_NAMESPACE => true,
        NameClass::Namespace { except, .. } | NameClass::Any { except } => {
            except.as_deref().is_some_and(mentions_xmlns)
        }
        NameClass::Choice(classes) => classes.iter().any(mentions_xmlns),
    }
}
