//! Reads a list of attributes: `<!ATTLIST element name TYPE "default">`.

use super::declarations::{AttributeDefinition, AttributeType, Declarations, Presence};
use super::input::Input;
use crate::base::excerpt;
use crate::xml::datatypes::Identity;
use crate::xml::read::markup::{Cursor, Fault, collapse_spaces};

pub fn read(input: &mut Input, declarations: &mut Declarations) -> Result<(), Fault> {
    input.require_space()?;
    let list = declarations.attributes.entry(input.name()?).or_default();
    while input.space()? && input.cursor().is_at_name() {
        let name = input.name()?;
        input.require_space()?;
        let kind = attribute_type(input)?;
        input.require_space()?;
        let presence = presence(input, &kind)?;
        // The first definition of a name is the one that counts.
        if list.names.intern(&name) == list.definitions.len() {
            let has_value = matches!(presence, Presence::Default(_) | Presence::Fixed(_));
            list.defaulted.extend(has_value.then_some(list.definitions.len()));
            list.definitions.push(AttributeDefinition { kind, presence });
        }
    }
    Ok(())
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
