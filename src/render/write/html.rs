//! One page that needs nothing else: no script, no font and no network.

use super::markup::escaped;
use super::svg;
use crate::limits::Budget;
use crate::render::text::numbered;
use crate::render::{Document, Figure, Part, Picture, Role, Table, Text};
use std::io::{self, Write};

const STYLE: &str = "\
body { font: 17px/1.5 Georgia, 'DejaVu Serif', serif; color: #222; background: white; max-width: 62rem; margin: 2rem auto; padding: 0 1rem }
h1, h2 { font-weight: normal } h2 { margin-top: 2.2rem; border-bottom: 1px solid #ddd }
p, td { overflow-wrap: anywhere } .formula { margin-left: 2rem }
table { border-collapse: collapse; margin: 1rem 0 1rem 2rem } th { text-align: left; border-bottom: 1px solid #888 }
th, td { padding: .15rem 1.4rem .15rem 0; vertical-align: top } td:not(:last-child) { overflow-wrap: normal }
sub, sup { line-height: 0 } figure { margin: 1rem 0; text-align: center } svg { max-width: 100%; height: auto }
.good { color: #2a7a2a } .bad { color: #c02020 } .dim { color: #777 }";

pub fn write(document: &Document, budget: &Budget, out: &mut dyn Write) -> io::Result<()> {
    let title = escaped(&document.title);
    writeln!(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">")?;
    writeln!(out, "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">")?;
    writeln!(out, "<title>{title}</title>\n<style>\n{STYLE}\n</style>\n</head>\n<body>\n<h1>{title}</h1>")?;
    for part in &document.parts {
        match part {
            Part::Heading(heading) => writeln!(out, "<h2>{}</h2>", escaped(heading))?,
            Part::Prose(prose) => element("p", "", prose, out)?,
            Part::Formula(formula) => element("p", " class=\"formula\"", formula, out)?,
            Part::Table(rows) => table(rows, out)?,
            Part::Picture(found) => picture(found, &document.title, budget, out)?,
        }
    }
    writeln!(out, "</body>\n</html>")
}

fn picture(picture: &Picture, title: &str, budget: &Budget, out: &mut dyn Write) -> io::Result<()> {
    let Some(omission) = picture.omission() else {
        writeln!(out, "<figure>")?;
        svg::write(&picture.figure.draw(budget)?, title, out)?;
        return writeln!(out, "</figure>");
    };
    element("p", "", &omission, out)?;
    match &picture.figure {
        Figure::Graph(graph) if !picture.is_extra => table(&graph.as_table(), out),
        _ => Ok(()),
    }
}

fn table(table: &Table, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "<table>")?;
    if !table.header.is_empty() {
        write!(out, "<tr>")?;
        table.header.iter().try_for_each(|&name| element("th", "", &name.into(), out))?;
        writeln!(out, "</tr>")?;
    }
    for index in 0..table.length {
        write!(out, "<tr>")?;
        (table.row)(index).iter().try_for_each(|cell| element("td", "", cell, out))?;
        writeln!(out, "</tr>")?;
    }
    writeln!(out, "</table>")
}

fn element(tag: &str, attributes: &str, text: &Text, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "<{tag}{attributes}>")?;
    text.emit(&mut |role, piece| {
        let safe = escaped(piece);
        match role {
            Role::Words => write!(out, "{safe}"),
            Role::Sign => write!(out, "{}", safe.replace("-&gt;", "→")),
            Role::Good => write!(out, "<span class=\"good\">{safe}</span>"),
            Role::Bad => write!(out, "<span class=\"bad\">{safe}</span>"),
            Role::Dim => write!(out, "<span class=\"dim\">{safe}</span>"),
            Role::Strong => write!(out, "<b>{safe}</b>"),
            Role::Code => write!(out, "<code>{safe}</code>"),
            Role::State if let Some((letter, digits)) = numbered(piece) => {
                write!(out, "<i>{letter}</i><sub>{digits}</sub>")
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
