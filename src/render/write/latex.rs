//! A document for pdflatex, of ordinary tables, mathematics and TikZ that can be cut out and edited.

use super::{tex, tikz};
use crate::limits::Budget;
use crate::render::{Document, Figure, Part, Picture, Role, Table, Text};
use std::io::{self, Write};

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[a4paper, margin=2cm]{geometry}
\usepackage{amsmath, array, longtable, tikz}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\begin{document}
\raggedright";

/// The characters that fit on a line of the page.
const PAGE_COLUMNS: usize = 88;

/// A longer table is a `longtable`, which may go on to the next page.
const LONGEST_TABULAR: usize = 25;

pub fn write(document: &Document, budget: &Budget, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{PREAMBLE}\n\n\\section*{{{}}}\n", tex::words(&document.title))?;
    for part in &document.parts {
        match part {
            Part::Heading(heading) => write!(out, "\\subsection*{{{}}}", tex::words(heading))?,
            Part::Prose(text) | Part::Formula(text) => tex::write(text, out)?,
            Part::Table(rows) => table(rows, out)?,
            Part::Picture(found) => picture(found, budget, out)?,
        }
        writeln!(out, "\n")?;
    }
    writeln!(out, "\\end{{document}}")
}

fn picture(picture: &Picture, budget: &Budget, out: &mut dyn Write) -> io::Result<()> {
    let Some(omission) = picture.omission() else { return tikz::write(&picture.figure.draw(budget)?, out) };
    tex::write(&omission, out)?;
    match &picture.figure {
        Figure::Graph(graph) if !picture.is_extra => table(&graph.as_table(), out),
        _ => Ok(()),
    }
}

fn table(table: &Table, out: &mut dyn Write) -> io::Result<()> {
    let wanted = table.widths(table.length, PAGE_COLUMNS);
    if wanted.is_empty() {
        return Ok(());
    }
    let mut widths = wanted.clone();
    super::wrap::fit(&mut widths, PAGE_COLUMNS - 2 * wanted.len());
    let column = |(&width, &wanted): (&usize, &usize)| match width < wanted {
        true => format!(
            ">{{\\raggedright\\arraybackslash}}p{{{:.2}\\linewidth}}",
            width as f64 / PAGE_COLUMNS as f64
        ),
        false => "l".into(),
    };
    let is_long = table.length > LONGEST_TABULAR || widths != wanted;
    let (begin, end) = match is_long {
        true => ("\\begin{longtable}", "\\end{longtable}"),
        false => ("\\begin{center}\\begin{tabular}", "\\end{tabular}\\end{center}"),
    };
    writeln!(out, "{begin}{{{}}}", widths.iter().zip(&wanted).map(column).collect::<String>())?;
    if !table.header.is_empty() {
        row(&table.header.iter().map(|&name| Text::of(Role::Strong, name)).collect::<Vec<_>>(), out)?;
        writeln!(out, "\\hline{}", if is_long { "\\endhead" } else { "" })?;
    }
    (0..table.length).try_for_each(|index| row(&(table.row)(index), out))?;
    write!(out, "{end}")
}

fn row(cells: &[Text], out: &mut dyn Write) -> io::Result<()> {
    for (index, cell) in cells.iter().enumerate() {
        write!(out, "{}", if index > 0 { " & " } else { "  " })?;
        tex::write(cell, out)?;
    }
    writeln!(out, " \\\\")
}
