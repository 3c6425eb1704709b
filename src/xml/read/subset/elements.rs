//! Reads the declaration of an element: `<!ELEMENT name (a, (b | c)*)>`.

use super::declarations::{Content, Declarations, Particle};
use super::input::Input;
use super::validity::{repeated as repeated_name, warning};
use crate::base::{Diagnostic, excerpt};
use crate::xml::read::markup::Fault;

const MOST_NESTED: usize = 128;

pub fn read(input: &mut Input, declarations: &mut Declarations) -> Result<(), Fault> {
    input.require_space()?;
    let (at, name) = (input.cursor().at, input.name()?);
    let is_new = declarations.elements.intern(&name) == declarations.contents.len();
    if !is_new {
        let diagnostic =
            Diagnostic::warning(format!("the element `{}` is declared again", excerpt(&name)))
                .help("XML allows one declaration, and the first is the one that is read");
        declarations.warn(input.place(Fault { at, diagnostic }).diagnostic);
    }
    declarations.lines.extend(is_new.then(|| input.line()));
    input.require_space()?;
    let content = content(input)?;
    if let Content::Mixed(particles) = &content {
        let names = particles.iter().filter_map(|particle| match particle {
            Particle::Name(name) => Some(name),
            _ => None,
        });
        if let Some(twice) = repeated_name(names) {
            let message =
                format!("the content of `{}` lists `{}` twice", excerpt(&name), excerpt(twice));
            declarations.warn(warning(input, input.cursor().at - 1, message));
        }
    }
    declarations.contents.extend(is_new.then_some(content));
    Ok(())
}

fn content(input: &mut Input) -> Result<Content, Fault> {
    if input.eat("EMPTY") {
        return Ok(Content::Empty);
    }
    if input.eat("ANY") {
        return Ok(Content::Any);
    }
    if !input.eat("(") {
        return Err(input.cursor().expected("`EMPTY`, `ANY` or `(`"));
    }
    input.space()?;
    if input.eat("#PCDATA") { mixed(input) } else { group(input, 1).map(Content::Children) }
}

/// Reads mixed content, whose `(#PCDATA` has been read.
fn mixed(input: &mut Input) -> Result<Content, Fault> {
    let mut names = Vec::new();
    input.space()?;
    while input.eat("|") {
        input.space()?;
        names.push(Particle::Name(input.name()?));
        input.space()?;
    }
    if input.eat(")*") || (names.is_empty() && input.eat(")")) {
        return Ok(Content::Mixed(names));
    }
    Err(input
        .cursor()
        .expected("`|` or `)*`")
        .help("mixed content is written `(#PCDATA | a | b)*`"))
}

/// Reads a sequence or a choice, whose `(` has been read.
fn group(input: &mut Input, depth: usize) -> Result<Particle, Fault> {
    if depth > MOST_NESTED {
        return Err(Fault::new(
            input.cursor().at,
            format!("groups are nested more than {MOST_NESTED} deep"),
        ));
    }
    let mut parts = vec![particle(input, depth)?];
    let is_choice = input.cursor().peek() == Some(b'|');
    let separator = if is_choice { "|" } else { "," };
    while input.eat(separator) {
        parts.push(particle(input, depth)?);
    }
    if !input.eat(")") {
        return Err(input.cursor().expected(&format!("`{separator}` or `)`")));
    }
    Ok(repeated(input, if is_choice { Particle::Choice(parts) } else { Particle::Sequence(parts) }))
}

fn particle(input: &mut Input, depth: usize) -> Result<Particle, Fault> {
    input.space()?;
    let particle = if input.eat("(") {
        group(input, depth + 1)?
    } else {
        let name = input.name()?;
        repeated(input, Particle::Name(name))
    };
    input.space()?;
    Ok(particle)
}

fn repeated(input: &mut Input, particle: Particle) -> Particle {
    if input.eat("?") {
        Particle::Optional(particle.into())
    } else if input.eat("*") {
        Particle::ZeroOrMore(particle.into())
    } else if input.eat("+") {
        Particle::OneOrMore(particle.into())
    } else {
        particle
    }
}
