//! Writes a document as one HTML page, with its style and its pictures inline. The page needs no
//! script, font or network.

use super::markup::escaped;
use super::svg;
use crate::base::limits::Budget;
use crate::render::layout::omission;
use crate::render::text::subscripted;
use crate::render::{Document, Part, Picture, Role, Table, Text};
use std::io::{self, Write};

const STYLE: &str = include_str!("page.css");

/// A picture shrinks to fit the window down to this share of its size, and then scrolls.
const LEAST_SCALE: f64 = 0.75;
/// A cell of more characters may be broken into lines.
const LONGEST_UNBROKEN: usize = 24;
/// A table of more columns gets stripes, and its first column stays in view as it scrolls.
const MOST_PLAIN_COLUMNS: usize = 5;

pub fn write(document: &Document, budget: &Budget, out: &mut dyn Write) -> io::Result<()> {
    let title = escaped(&document.title);
    writeln!(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">")?;
    writeln!(out, "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">")?;
    writeln!(
        out,
        "<title>{title}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n<h1>{title}</h1>"
    )?;
    let (mut section, mut subject) = (0, &document.title);
    for part in &document.parts {
        match part {
            Part::Heading(heading) => {
                if section == 0 {
                    contents(document, out)?;
                }
                (section, subject) = (section + 1, heading);
                writeln!(out, "<h2 id=\"section-{section}\">{}</h2>", escaped(heading))?;
            }
            Part::Prose(prose) => element("p", "", prose, out)?,
            Part::Formula(formula) => element("p", " class=\"formula\"", formula, out)?,
            Part::Table(rows) => table(rows, out)?,
            Part::Picture(found) => picture(found, subject, budget, out)?,
        }
    }
    writeln!(out, "</body>\n</html>")
}

/// Writes the table of contents, if there are at least two sections.
fn contents(document: &Document, out: &mut dyn Write) -> io::Result<()> {
    let headings = document.parts.iter().filter_map(|part| match part {
        Part::Heading(heading) => Some(heading),
        _ => None,
    });
    if headings.clone().nth(1).is_none() {
        return Ok(());
    }
    writeln!(out, "<nav aria-label=\"Contents\"><ul>")?;
    for (heading, section) in headings.zip(1..) {
        writeln!(out, "<li><a href=\"#section-{section}\">{}</a></li>", escaped(heading))?;
    }
    writeln!(out, "</ul></nav>")
}

fn picture(picture: &Picture, title: &str, budget: &Budget, out: &mut dyn Write) -> io::Result<()> {
    if let Some(reason) = picture.figure.refusal() {
        element("p", "", &omission(&reason), out)?;
        return picture.substitute().map_or(Ok(()), |rows| table(&rows, out));
    }
    let drawing = svg::draw(picture, budget)?;
    writeln!(out, "<figure style=\"--least: {:.0}px\">", LEAST_SCALE * drawing.size.x)?;
    svg::write_drawing(&drawing, title, out)?;
    writeln!(out, "</figure>")
}

fn table(table: &Table, out: &mut dyn Write) -> io::Result<()> {
    let class = if table.header.len() > MOST_PLAIN_COLUMNS { " class=\"grid\"" } else { "" };
    writeln!(out, "<div class=\"table\"><table{class}>")?;
    if !table.header.is_empty() {
        write!(out, "<thead>")?;
        row("th", &table.header, out)?;
        writeln!(out, "</thead>")?;
    }
    (0..table.length).try_for_each(|index| row("td", &(table.row)(index), out))?;
    writeln!(out, "</table></div>")
}

fn row(tag: &str, cells: &[Text], out: &mut dyn Write) -> io::Result<()> {
    write!(out, "<tr>")?;
    for cell in cells {
        let is_long = cell.width(LONGEST_UNBROKEN) > LONGEST_UNBROKEN;
        element(tag, if is_long { " class=\"long\"" } else { "" }, cell, out)?;
    }
    writeln!(out, "</tr>")
}

fn element(tag: &str, attributes: &str, text: &Text, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "<{tag}{attributes}>")?;
    text.emit(&mut |role, piece| {
        let safe = escaped(piece);
        match role {
            // Sentences quote names in backquotes, which become `<code>` if they pair up.
            Role::Words if safe.matches('`').count().is_multiple_of(2) => safe
                .split('`')
                .zip([false, true].into_iter().cycle())
                .try_for_each(|(part, is_quoted)| {
                    if is_quoted {
                        write!(out, "<code>{part}</code>")
                    } else {
                        write!(out, "{part}")
                    }
                }),
            Role::Words => write!(out, "{safe}"),
            Role::Sign => write!(out, "{}", safe.replace("-&gt;", "→")),
            Role::Good => write!(out, "<span class=\"good\">{safe}</span>"),
            Role::Bad => write!(out, "<span class=\"bad\">{safe}</span>"),
            Role::Dim => write!(out, "<span class=\"dim\">{safe}</span>"),
            Role::Strong => write!(out, "<b>{safe}</b>"),
            Role::Code => write!(out, "<code>{safe}</code>"),
            _ if let Some((letter, digits)) = subscripted(role, piece) => {
                write!(out, "<i>{}</i><sub>{}</sub>", escaped(letter), escaped(digits))
            }
            Role::Name | Role::State => write!(out, "<i>{safe}</i>"),
            Role::Sub | Role::Mark | Role::Index => write!(out, "<sub>{safe}</sub>"),
            Role::Sup => write!(out, "<sup>{safe}</sup>"),
            Role::Product => write!(out, " ·<sub><i>{safe}</i></sub> "),
            Role::Closure => write!(out, "<sup>∗<i>{safe}</i></sup>"),
        }
    })?;
    write!(out, "</{tag}>{}", if tag == "p" { "\n" } else { "" })
}
