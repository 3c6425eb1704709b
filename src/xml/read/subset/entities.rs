//! Reads the declaration of an entity, `<!ENTITY name "text">`, and the external identifiers of
//! entities, notations and document types.
//!
//! There are two kinds of entity. A general one, `&name;`, is used in documents. A parameter
//! entity, `%name;`, is a macro within the DTD itself.

use super::declarations::Declarations;
use super::input::{ExternalId, Input, Parameter, Site};
use super::validity::warning;
use crate::base::{Source, excerpt};
use crate::xml::read::markup::{Cursor, Fault, Reference};
use crate::xml::schema::Entity;
use std::sync::Arc;

pub fn read(input: &mut Input, declarations: &mut Declarations) -> Result<(), Fault> {
    input.require_space()?;
    if input.eat("%") { parameter_entity(input) } else { general_entity(input, declarations) }
}

fn parameter_entity(input: &mut Input) -> Result<(), Fault> {
    input.require_space()?;
    let name = input.name()?;
    input.require_space()?;
    let parameter = match entity_value(input)? {
        Some(text) => Parameter::Internal(Source::new("", None, text)),
        None => {
            Parameter::External { id: external_id(input)?, declared_in: Arc::clone(input.file()) }
        }
    };
    input.declare(&name, parameter);
    Ok(())
}

fn general_entity(input: &mut Input, declarations: &mut Declarations) -> Result<(), Fault> {
    let name = input.name()?;
    input.require_space()?;
    let mut address = None;
    let entity = if let Some(text) = entity_value(input)? {
        Entity::Internal(text.into())
    } else {
        let id = external_id(input)?;
        if input.space()? && input.eat("NDATA") {
            input.require_space()?;
            let (at, notation) = (input.cursor().at, input.name()?);
            declarations.need_notation(&notation, input, at);
            Entity::Unparsed
        } else {
            address = Some(input.expander.address(&id.system, input.file()));
            Entity::External
        }
    };
    // The first declaration of a name is the one that counts.
    if input.expander.unread.is_none() && !input.expander.declared.contains_key(&name) {
        input.expander.addresses.extend(address.map(|address| (name.clone(), address)));
        input.expander.declared.insert(name, entity);
    }
    Ok(())
}

/// Reads the literal that starts here, if one does, and returns its replacement text (XML 1.0,
/// 4.5). Parameter entities in it are expanded at once.
fn entity_value(input: &mut Input) -> Result<Option<String>, Fault> {
    let Some(quote @ (b'"' | b'\'')) = input.cursor().peek() else { return Ok(None) };
    // The literal is first found whole, so that a missing quote is reported as that.
    input.token(|cursor| cursor.literal().map(|literal| cursor.at = literal.at))?;
    let (mut text, mut depth) = (String::new(), 0);
    loop {
        match input.cursor().peek() {
            // A quote that comes from a parameter entity does not end the literal.
            Some(byte) if byte == quote && depth == 0 => {
                input.expect(if quote == b'"' { "\"" } else { "'" })?;
                return Ok(Some(text));
            }
            Some(b'%') => {
                input.enter(Site::InDeclaration)?;
                depth += 1;
            }
            None => {
                input.leave();
                depth -= 1;
            }
            Some(_) => input.token(|cursor| piece_of_value(cursor, quote, &mut text))?,
        }
    }
}

/// Appends a reference or a run of plain text. A character reference is replaced now, but one to a
/// general entity is kept until the entity is used.
fn piece_of_value(cursor: &mut Cursor, quote: u8, text: &mut String) -> Result<(), Fault> {
    let (start, rest) = (cursor.at, cursor.rest());
    if rest.starts_with(b"&") {
        match cursor.reference()? {
            Reference::Character(c) => text.push(c),
            _ => text.push_str(&cursor.text[start..cursor.at]),
        }
    } else {
        let length =
            memchr::memchr3(b'%', b'&', quote, &rest[1..]).map_or(rest.len(), |length| length + 1);
        text.push_str(cursor.take(length));
    }
    Ok(())
}

pub fn external_id(input: &mut Input) -> Result<ExternalId, Fault> {
    let public = public_id(input)?;
    input.require_space()?;
    Ok(ExternalId { public, system: input.token(|cursor| cursor.quoted().map(str::to_owned))? })
}

/// Reads `SYSTEM`, or else `PUBLIC` and the identifier after it.
fn public_id(input: &mut Input) -> Result<Option<String>, Fault> {
    if input.eat("SYSTEM") {
        return Ok(None);
    }
    if !input.eat("PUBLIC") {
        return Err(input.cursor().expected("`SYSTEM` or `PUBLIC`"));
    }
    input.require_space()?;
    input.token(|cursor| {
        let (start, id) = (cursor.at + 1, cursor.quoted()?);
        match id
            .find(|c: char| !c.is_ascii_alphanumeric() && !" \r\n-'()+,./:=?;!*#@$_%".contains(c))
        {
            Some(at) => {
                Err(Fault::new(start + at, "a public identifier may not hold this character"))
            }
            None => Ok(Some(id.to_owned())),
        }
    })
}

/// Reads a notation's declaration. It says nothing about trees, so only its name is kept.
pub fn notation(input: &mut Input, declarations: &mut Declarations) -> Result<(), Fault> {
    input.require_space()?;
    let (at, name) = (input.cursor().at, input.name()?);
    if let Some(name) = declarations.notations.replace(name) {
        let message = format!("the notation `{}` is declared again", excerpt(&name));
        declarations.warn(warning(input, at, message));
    }
    input.require_space()?;
    let is_public = public_id(input)?.is_some();
    let is_spaced = input.space()?;
    match input.cursor().peek() {
        Some(b'>') if is_public => Ok(()),
        _ if is_spaced => input.token(|cursor| cursor.literal().map(drop)),
        _ => Err(input.cursor().expected("a space")),
    }
}
