//! Writes a report as Markdown, for a pull request.

use crate::render::{Document, Part, Table, harmless};
use std::io::{self, Write};

pub fn write(document: &Document, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "## {}", escaped(&document.title))?;
    for part in &document.parts {
        match part {
            // A heading holds an id, which must be easy to copy as it is.
            Part::Heading(heading) => match heading.split_once(' ') {
                Some((number, id)) => writeln!(out, "\n### {number} {}", code(id))?,
                None => writeln!(out, "\n### {}", code(heading))?,
            },
            Part::Prose(prose) => writeln!(out, "\n{}", escaped(&prose.to_plain()))?,
            Part::Formula(formula) => writeln!(out, "\n{}", code(&formula.to_plain()))?,
            Part::Table(table) => listing(table, out)?,
            Part::Picture(_) => {}
        }
    }
    Ok(())
}

/// Escapes what Markdown would act on, except between pairs of backquotes, which stay code.
fn escaped(text: &str) -> String {
    let (text, mut escaped) = (harmless(text), String::new());
    let pieces: Vec<&str> = text.split('`').collect();
    for (index, piece) in pieces.iter().enumerate() {
        if index % 2 == 1 && index + 1 < pieces.len() && !piece.is_empty() {
            escaped += &code(piece);
            continue;
        }
        escaped += if index % 2 == 1 { "\\`" } else { "" };
        for character in piece.chars() {
            escaped.extend("\\*_[]<>&#|~@$".contains(character).then_some('\\'));
            escaped.push(character);
        }
    }
    escaped
}

/// More backquotes than any run of them in the text, and at least `least`.
fn fence(text: &str, least: usize) -> String {
    let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}

fn code(text: &str) -> String {
    let (fence, space) = (fence(text, 1), if text.contains('`') { " " } else { "" });
    format!("{fence}{space}{}{space}{fence}", harmless(text))
}

fn listing(table: &Table, out: &mut dyn Write) -> io::Result<()> {
    let line =
        |index| Vec::from_iter((table.row)(index).iter().map(|cell| cell.to_plain())).join("  ");
    let text = Vec::from_iter((0..table.length).map(line)).join("\n");
    let (fence, language) = (fence(&text, 3), if text.starts_with("<?xml") { "xml" } else { "" });
    writeln!(out, "\n{fence}{language}\n{text}\n{fence}")
}
