//! Reads a list of attributes: `<!ATTLIST element name TYPE "default">`.

use super::declarations::{AttributeDefinition, AttributeType, Declarations, Presence};
use super::input::Input;
use super::validity::{attribute_fault, warning};
use crate::base::excerpt;
use crate::xml::datatypes::Identity;
use crate::xml::read::markup::{Cursor, Fault, collapse_spaces};

pub fn read(input: &mut Input, declarations: &mut Declarations) -> Result<(), Fault> {
    input.require_space()?;
    let element = input.name()?;
    while input.space()? && input.cursor().is_at_name() {
        let (line, name) = (input.line(), input.name()?);
        input.require_space()?;
        let is_notation = input.cursor().rest().starts_with(b"NOTATION");
        let kind = attribute_type(input)?;
        input.require_space()?;
        let at = input.cursor().at;
        let definition =
            AttributeDefinition { presence: presence(input, &kind)?, kind, is_notation, line };
        if input.expander.unread.is_none() {
            define(&element, &name, definition, declarations, (input, at));
        }
    }
    Ok(())
}

/// Adds an attribute to its element. `at` is the offset of its default, for warnings.
fn define(
    element: &str,
    name: &str,
    definition: AttributeDefinition,
    declarations: &mut Declarations,
    (input, at): (&Input, usize),
) {
    let list = declarations.attributes.entry(element.to_owned()).or_default();
    // The first definition of a name is the one that counts.
    if list.names.intern(name) < list.definitions.len() {
        return;
    }
    let fault = attribute_fault(&definition, list);
    let notations = match &definition.kind {
        AttributeType::Enumeration(notations) if definition.is_notation => notations.clone(),
        _ => Vec::new(),
    };
    if matches!(definition.presence, Presence::Default(_) | Presence::Fixed(_)) {
        list.defaulted.push(list.definitions.len());
    }
    list.has_id |= definition.kind == AttributeType::Identity(Identity::Id);
    list.has_notation |= definition.is_notation;
    list.definitions.push(definition);

    let about = |fault: &str| {
        let (name, element) = (excerpt(name), excerpt(element));
        warning(input, at, format!("the attribute `{name}` of `{element}` {fault}"))
    };
    if let Some(fault) = fault {
        declarations.warn(about(&fault));
    }
    if !notations.is_empty() {
        let warning = about("is a NOTATION, which no EMPTY element may have");
        declarations.notation_owners.push((element.to_owned(), warning));
    }
    for notation in notations {
        declarations.need_notation(&notation, input, at);
    }
}

fn attribute_type(input: &mut Input) -> Result<AttributeType, Fault> {
    if input.cursor().peek() == Some(b'(') {
        return enumeration(input, |cursor| cursor.name_token());
    }
    let at = input.cursor().at;
    Ok(match input.name()?.as_str() {
        "CDATA" => AttributeType::Cdata,
        name if let Some(identity) = Identity::named(name) => AttributeType::Identity(identity),
        "NMTOKEN" => AttributeType::Token,
        "NMTOKENS" => AttributeType::Tokens,
        "NOTATION" => {
            input.require_space()?;
            enumeration(input, |cursor| cursor.name())?
        }
        other => {
            return Err(Fault::new(at, format!("`{}` is no type of attribute", excerpt(other)))
                .help(
                    "XML has CDATA, ID, IDREF(S), ENTITY, ENTITIES, NMTOKEN(S), NOTATION and `(a \
                     | b)`",
                ));
        }
    })
}

fn enumeration(
    input: &mut Input,
    member: for<'a> fn(&mut Cursor<'a>) -> Result<&'a str, Fault>,
) -> Result<AttributeType, Fault> {
    input.expect("(")?;
    let mut tokens = Vec::new();
    while tokens.is_empty() || input.eat("|") {
        input.space()?;
        tokens.push(input.token(|cursor| member(cursor).map(str::to_owned))?);
        input.space()?;
    }
    input.expect(")")?;
    Ok(AttributeType::Enumeration(tokens))
}

fn presence(input: &mut Input, kind: &AttributeType) -> Result<Presence, Fault> {
    if input.eat("#REQUIRED") {
        Ok(Presence::Required)
    } else if input.eat("#IMPLIED") {
        Ok(Presence::Implied)
    } else if input.eat("#FIXED") {
        input.require_space()?;
        value(input, kind).map(Presence::Fixed)
    } else if matches!(input.cursor().peek(), Some(b'"' | b'\'')) {
        value(input, kind).map(Presence::Default)
    } else {
        Err(input.cursor().expected("`#REQUIRED`, `#IMPLIED`, `#FIXED` or a value in quotes"))
    }
}

fn value(input: &mut Input, kind: &AttributeType) -> Result<String, Fault> {
    let mut value = String::new();
    input.expanded(|cursor, expander| expander.attribute_value(cursor.literal()?, &mut value))?;
    if *kind != AttributeType::Cdata {
        collapse_spaces(&std::mem::take(&mut value), &mut value);
    }
    Ok(value)
}
