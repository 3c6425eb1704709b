//! Writes tables that keep within the margins, however many columns they have and however long
//! their cells are.
//!
//! There are three remedies. Wide columns are broken into lines. If the columns still do not fit,
//! the table is split into panels, one below the other. If a row would then be too tall, the table
//! becomes a list of paragraphs.

use super::text::{self, LONGEST_RUN};
use crate::base::limits::Budget;
use crate::render::{Table, Text};
use std::io::{self, Write};

/// The width of the text, and the space between two columns, in ems.
const LINE: f64 = 48.0;
const COLUMN_GAP: f64 = 1.2;
/// A column that has to be broken into lines gets at least this width.
const NARROWEST: f64 = LONGEST_RUN + 2.5;
/// Widths are only estimates, so each is multiplied by this.
const SAFETY: f64 = 1.12;

/// A longer table is a `longtable`, which may go on to the next page.
const LONGEST_TABULAR: usize = 25;
/// The most lines in a row. A page cannot break inside a row.
const TALLEST_ROW: f64 = 20.0;
/// The most characters of a cell that are measured. It is enough to pass `TALLEST_ROW`.
const LONGEST_MEASURED: usize = 3000;

pub fn write(table: &Table, budget: &Budget, out: &mut dyn Write) -> io::Result<()> {
    let wanted = wanted_widths(table, budget)?;
    let panels: Vec<Vec<Column>> =
        panels(&wanted).iter().map(|indices| fitted(indices, &wanted)).collect();
    if panels.iter().flatten().any(|column| wanted[column.index] > TALLEST_ROW * column.width) {
        return paragraphs(table, out);
    }
    panels.iter().try_for_each(|columns| tabular(table, columns, out))
}

struct Column {
    index: usize,
    width: f64,
    is_broken: bool,
}

/// The width of the widest cell of each column.
fn wanted_widths(table: &Table, budget: &Budget) -> io::Result<Vec<f64>> {
    let mut widths: Vec<f64> = Vec::new();
    for cells in [table.header.clone()].into_iter().chain((0..table.length).map(&*table.row)) {
        budget.spend(64 * cells.len())?;
        widths.resize(widths.len().max(cells.len()), 0.0);
        for (width, cell) in widths.iter_mut().zip(cells) {
            *width = width.max(SAFETY * text::ems(&cell.clipped(LONGEST_MEASURED)));
        }
    }
    Ok(widths)
}

/// Splits the columns into panels that fit the line. Each panel repeats the first column.
fn panels(wanted: &[f64]) -> Vec<Vec<usize>> {
    let least = |index: usize| wanted[index].min(NARROWEST) + COLUMN_GAP;
    let (mut panels, mut used): (Vec<Vec<usize>>, f64) = (Vec::new(), 0.0);
    for index in 0..wanted.len() {
        used += least(index);
        match panels.last_mut() {
            None => panels.push(vec![index]),
            Some(panel) if used <= LINE => panel.push(index),
            Some(_) => {
                panels.push(vec![0, index]);
                used = least(0) + least(index);
            }
        }
    }
    panels
}

/// Gives the columns of a panel their widths. Narrow ones get what they want, and the others share
/// the rest equally.
fn fitted(indices: &[usize], wanted: &[f64]) -> Vec<Column> {
    let mut widths: Vec<f64> = indices.iter().map(|&index| wanted[index]).collect();
    widths.sort_by(f64::total_cmp);
    let (mut room, mut widest) = (LINE - COLUMN_GAP * widths.len() as f64, 0.0);
    for (done, width) in widths.iter().enumerate() {
        widest = width.min(room / (widths.len() - done) as f64);
        room -= widest;
    }
    let column = |&index: &usize| Column {
        index,
        width: wanted[index].min(widest),
        is_broken: wanted[index] > widest + 0.01,
    };
    indices.iter().map(column).collect()
}

fn tabular(table: &Table, columns: &[Column], out: &mut dyn Write) -> io::Result<()> {
    let is_long = table.length > LONGEST_TABULAR || columns.iter().any(|column| column.is_broken);
    let (begin, end) = match is_long {
        true => ("\\begin{longtable}", "\\end{longtable}"),
        false => ("\\begin{center}\\begin{tabular}", "\\end{tabular}\\end{center}"),
    };
    let kind = |column: &Column| match column.is_broken {
        true => format!(">{{\\raggedright\\arraybackslash}}p{{{:.1}em}}", column.width),
        // Without a width, a `longtable` needs a second run to line up.
        false if is_long => format!("w{{l}}{{{:.1}em}}", column.width),
        false => "l".into(),
    };
    writeln!(out, "{begin}{{{}}}", columns.iter().map(kind).collect::<String>())?;
    if !table.header.is_empty() {
        row(&table.header, columns, out)?;
        writeln!(out, "\\hline{}", if is_long { "\\endhead" } else { "" })?;
    }
    (0..table.length).try_for_each(|index| row(&(table.row)(index), columns, out))?;
    writeln!(out, "{end}")
}

fn row(cells: &[Text], columns: &[Column], out: &mut dyn Write) -> io::Result<()> {
    for (place, column) in columns.iter().enumerate() {
        write!(out, "{}", if place > 0 { " & " } else { "  " })?;
        let write = if column.is_broken { text::write } else { text::write_unbroken };
        cells.get(column.index).map_or(Ok(()), |cell| write(cell, out))?;
    }
    writeln!(out, " \\\\")
}

/// Writes each row as a paragraph, with space between its cells.
fn paragraphs(table: &Table, out: &mut dyn Write) -> io::Result<()> {
    let header = Some(table.header.clone()).filter(|header| !header.is_empty());
    for cells in header.into_iter().chain((0..table.length).map(&*table.row)) {
        write!(out, "\\par\\hangindent=2em ")?;
        for cell in cells.iter().filter(|cell| !cell.is_empty()) {
            text::write(cell, out)?;
            writeln!(out, "\\quad")?;
        }
    }
    Ok(())
}
