//! Reads a DTD's top level: declarations, comments and conditional sections.
//!
//! A conditional section is `<![INCLUDE[ … ]]>` or `<![IGNORE[ … ]]>`. Its keyword usually comes
//! from a parameter entity, which lets one DTD switch off parts of another.

use super::declarations::Declarations;
use super::input::{Input, Load};
use super::{attributes, elements, entities};
use crate::base::{Diagnostic, Source};
use crate::xml::read::markup::{Cursor, Expander, Fault, decode};
use std::sync::Arc;

/// Reads a DTD from a file. Its general entities are left in the `expander`.
pub fn read_external<'a>(
    source: Arc<Source>,
    load: &'a mut Load<'a>,
    expander: &'a mut Expander,
) -> Result<Declarations, Diagnostic> {
    let mut input = Input::new(source, Some(load), expander);
    let declarations = input.skip_text_declaration().and_then(|()| subset(&mut input));
    let mut declarations = declarations.map_err(|fault| input.place(fault).diagnostic)?;
    declarations.check_notations();
    Ok(declarations)
}

/// Reads a document's `<!DOCTYPE …>`, and returns the declarations of its internal subset.
pub fn read_doctype(cursor: &mut Cursor, expander: &mut Expander) -> Result<Declarations, Fault> {
    let start = cursor.at;
    let mut input =
        Input::new(Source::new("", None, cursor.text[start..].to_owned()), None, expander);
    let doctype = doctype(&mut input).map_err(|fault| input.place(fault));
    // The cursor advances on failure too, so that the caller can tell a cut-off text from an error.
    cursor.at += input.reached();
    doctype.map_err(|fault| Fault { at: start + fault.at, ..fault })
}

fn doctype(input: &mut Input) -> Result<Declarations, Fault> {
    input.expect("<!DOCTYPE")?;
    input.require_space()?;
    input.name()?;
    let mut external = None;
    if input.space()? && input.cursor().is_at_name() {
        external = Some((input.cursor().at, entities::external_id(input)?));
        input.space()?;
    }
    let declarations = if input.eat("[") { subset(input)? } else { Declarations::default() };
    input.end_declaration(">")?;
    if let Some((at, id)) = external {
        input.expander.has_unread_subset = !external_subset(input, &id.system, at)?;
    }
    Ok(declarations)
}

/// Reads a document's external subset for its entities, if it may and no DTD stands in for it.
/// Returns whether it did.
fn external_subset(input: &mut Input, system: &str, at: usize) -> Result<bool, Fault> {
    let expander = &mut *input.expander;
    if expander.outside.is_none() || !expander.inherits_nothing() || expander.unread.is_some() {
        return Ok(false);
    }
    let source = match expander.file(&expander.base().join(system)) {
        Ok((path, bytes)) => decode(&path, &bytes, expander.budget),
        Err(error) if error.stop.is_none() => return Ok(false),
        Err(error) => Err(error),
    };
    input.enter_subset(source.map_err(|diagnostic| Fault { at, diagnostic })?, at)?;
    subset(input)?;
    input.leave_subset();
    Ok(true)
}

fn subset(input: &mut Input) -> Result<Declarations, Fault> {
    let mut declarations = Declarations::default();
    let mut open_sections = 0usize;
    loop {
        input.start_declaration()?;
        let at = input.cursor().at;
        // After a module that is missing, the rest of its file may use names that only it declares.
        if input.expander.unread.is_some() && !input.is_internal_subset() {
            input.token(|cursor| {
                cursor.at = cursor.text.len();
                Ok(())
            })?;
            open_sections = 0;
            if input.is_above_ground() {
                continue;
            }
        }
        match input.cursor().rest() {
            [] if open_sections > 0 => {
                return Err(Fault::new(at, "a conditional section is never closed"));
            }
            [] if !input.is_internal_subset() => return Ok(declarations),
            [b']', ..]
                if input.is_internal_subset() && !input.is_in_entity() && open_sections == 0 =>
            {
                return input.expect("]").map(|()| declarations);
            }
            [b']', ..] if open_sections > 0 => {
                input.expect("]]>")?;
                open_sections -= 1;
            }
            [b'<', b'!', b'[', ..] if input.is_internal_subset() => {
                return Err(Fault::new(
                    at,
                    "an internal subset may not hold a conditional section",
                ));
            }
            [b'<', b'!', b'[', ..] => open_sections += usize::from(start_section(input)?),
            [b'<', b'!', b'-', b'-', ..] => input.token(comment)?,
            [b'<', b'?', ..] => input.token(instruction)?,
            _ => declaration(input, &mut declarations)?,
        }
    }
}

fn declaration(input: &mut Input, declarations: &mut Declarations) -> Result<(), Fault> {
    if input.eat("<!ENTITY") {
        entities::read(input, declarations)?;
    } else if input.eat("<!ELEMENT") {
        elements::read(input, declarations)?;
    } else if input.eat("<!ATTLIST") {
        attributes::read(input, declarations)?;
    } else if input.eat("<!NOTATION") {
        entities::notation(input, declarations)?;
    } else {
        return Err(input
            .cursor()
            .expected("`<!ELEMENT`, `<!ATTLIST`, `<!ENTITY` or `<!NOTATION`"));
    }
    input.end_declaration(">")
}

/// Reads the start of a conditional section, and says whether it is included. An ignored section is
/// skipped to its end.
fn start_section(input: &mut Input) -> Result<bool, Fault> {
    input.expect("<![")?;
    input.space()?;
    let is_included = input.eat("INCLUDE");
    if !is_included && !input.eat("IGNORE") {
        return Err(input.cursor().expected("`INCLUDE` or `IGNORE`"));
    }
    input.end_declaration("[")?;
    if !is_included {
        input.token(ignored_section)?;
    }
    Ok(is_included)
}

fn ignored_section(cursor: &mut Cursor) -> Result<(), Fault> {
    let (start, mut depth) = (cursor.at, 1usize);
    while depth > 0 {
        cursor.at += memchr::memchr2(b'<', b']', cursor.rest())
            .ok_or_else(|| Fault::new(start, "this conditional section is never closed"))?;
        if cursor.eat("<![") {
            depth += 1;
        } else if cursor.eat("]]>") {
            depth -= 1;
        } else {
            cursor.at += 1;
        }
    }
    Ok(())
}

fn comment(cursor: &mut Cursor) -> Result<(), Fault> {
    cursor.expect("<!--")?;
    cursor.skip_past("--", "comment")?;
    cursor.end_of_comment()
}

fn instruction(cursor: &mut Cursor) -> Result<(), Fault> {
    cursor.start_of_instruction()?;
    cursor.skip_past("?>", "processing instruction")
}
