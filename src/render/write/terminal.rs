//! Writes a document as plain text, in one of two ways.
//!
//! For a terminal, lines are wrapped to its width, and long tables and texts are cut short. For a
//! file or a pipe, nothing is wrapped or cut, and each piece is written as it is produced.

use super::wrap::{Row, fit, width, wrap};
use crate::render::{Document, Figure, Forest, Part, Role, Table, Text, harmless};
use std::io::{self, Write};
use unicode_width::UnicodeWidthStr;

/// Writes a piece of text in the colour of its role.
pub type Paint = fn(Role, &str, &mut dyn Write) -> io::Result<()>;

/// Describes where the text goes. The default describes a file.
#[derive(Clone, Copy, Default)]
pub struct Screen {
    /// The width of the terminal, or `None` for a file or a pipe.
    pub columns: Option<usize>,
    pub max_rows: usize,
    pub paint: Option<Paint>,
}

const GAP: usize = 2;
/// The widest column in a file. A wider cell pushes out the rest of its own row only.
const WIDEST_ALIGNED: usize = 120;
const LINES_PER_CELL: usize = 8;
/// Deeper nodes are not indented further, or the output for a deep tree would be of quadratic size.
const DEEPEST_INDENTED: usize = 40;

pub fn write(document: &Document, screen: Screen, out: &mut dyn Write) -> io::Result<()> {
    let mut writer = TerminalWriter { screen, out, is_cut: false };
    let mut was_block = None;
    for part in document
        .parts
        .iter()
        .filter(|part| !matches!(part, Part::Picture(picture) if picture.is_extra))
    {
        let is_block = matches!(part, Part::Table(_) | Part::Picture(_));
        if was_block
            .is_some_and(|was_block| was_block || is_block || matches!(part, Part::Heading(_)))
        {
            writeln!(writer.out)?;
        }
        was_block = Some(is_block);
        match part {
            Part::Heading(heading) => writer.paragraph(&Text::of(Role::Strong, heading))?,
            Part::Prose(text) | Part::Formula(text) => writer.paragraph(text)?,
            Part::Table(table) => writer.table(table)?,
            Part::Picture(picture) => match &picture.figure {
                Figure::Forest(tree) => writer.tree(tree)?,
                Figure::Graph(graph) => writer.table(&graph.as_table())?,
                Figure::Plot(_) => {}
            },
        }
    }
    if writer.is_cut {
        writer.paragraph(&Text::of(
            Role::Dim,
            "To see more, `set max_rows N`; a file (`to \"file.txt\"`) or a pipe gets all.",
        ))?;
    }
    Ok(())
}

struct TerminalWriter<'o> {
    screen: Screen,
    out: &'o mut dyn Write,
    is_cut: bool,
}

impl TerminalWriter<'_> {
    fn piece(&mut self, role: Role, piece: &str) -> io::Result<()> {
        match self.screen.paint {
            Some(paint) => paint(role, piece, self.out),
            None => self.out.write_all(piece.as_bytes()),
        }
    }

    fn line(&mut self, line: &[(Role, char)]) -> io::Result<()> {
        for run in line.chunk_by(|x, y| x.0 == y.0) {
            self.piece(run[0].0, &run.iter().map(|&(_, c)| c).collect::<String>())?;
        }
        writeln!(self.out)
    }

    fn wrapped(&mut self, text: &Text, columns: usize, most_lines: usize) -> Vec<Row> {
        let (lines, is_cut) = wrap(&text.brief(), columns, most_lines);
        self.is_cut |= is_cut;
        lines
    }

    fn paragraph(&mut self, text: &Text) -> io::Result<()> {
        let Some(columns) = self.screen.columns else {
            return self.streamed_row(std::slice::from_ref(text), &[]);
        };
        self.wrapped(text, columns, self.screen.max_rows)
            .iter()
            .try_for_each(|line| self.line(line))
    }

    /// How many of `length` rows are shown.
    fn shown(&self, length: usize) -> usize {
        if self.screen.columns.is_some() { length.min(self.screen.max_rows) } else { length }
    }

    fn count_the_rest(&mut self, rest: usize) -> io::Result<()> {
        self.is_cut |= rest > 0;
        if rest > 0 {
            self.paragraph(&Text::of(Role::Dim, format!("… and {rest} more")))
        } else {
            Ok(())
        }
    }

    fn table(&mut self, table: &Table) -> io::Result<()> {
        let shown = self.shown(table.length);
        let mut widths = table.widths(shown, self.screen.columns.unwrap_or(WIDEST_ALIGNED));
        if let Some(columns) = self.screen.columns {
            let room = columns.saturating_sub(GAP * widths.len().saturating_sub(1));
            fit(&mut widths, room);
        }
        let header = table.header.clone();
        for row in Some(header)
            .filter(|header| !header.is_empty())
            .into_iter()
            .chain((0..shown).map(&*table.row))
        {
            if self.screen.columns.is_some() {
                self.fitted_row(&row, &widths)
            } else {
                self.streamed_row(&row, &widths)
            }?;
        }
        self.count_the_rest(table.length - shown)
    }

    fn streamed_row(&mut self, row: &[Text], widths: &[usize]) -> io::Result<()> {
        // Padding is written only when something follows it, so that no line ends in spaces.
        let mut owed = 0;
        for (column, cell) in row.iter().enumerate() {
            let (mut used, is_last) = (0, column + 1 == row.len());
            cell.emit_plain(&mut |role, piece| {
                if owed > 0 {
                    write!(self.out, "{:1$}", "", std::mem::take(&mut owed))?;
                }
                let piece = harmless(piece);
                used += if is_last { 0 } else { piece.width() };
                self.piece(role, &piece)
            })?;
            owed += widths.get(column).map_or(0, |width| width.saturating_sub(used)) + GAP;
        }
        writeln!(self.out)
    }

    fn fitted_row(&mut self, row: &[Text], widths: &[usize]) -> io::Result<()> {
        let cells: Vec<Vec<Row>> = row
            .iter()
            .zip(widths)
            .map(|(cell, &width)| self.wrapped(cell, width, LINES_PER_CELL))
            .collect();
        for index in 0..cells.iter().map(Vec::len).max().unwrap_or(0) {
            let mut line = Row::new();
            for (cell, column_width) in cells.iter().zip(widths) {
                let part = cell.get(index).map_or(&[][..], Vec::as_slice);
                line.extend(part);
                line.resize(
                    line.len() + column_width.saturating_sub(width(part)) + GAP,
                    (Role::Words, ' '),
                );
            }
            while line.pop_if(|(_, c)| *c == ' ').is_some() {}
            self.line(&line)?;
        }
        Ok(())
    }

    fn tree(&mut self, tree: &Forest) -> io::Result<()> {
        let shown = self.shown(tree.depths.len());
        let deepest = self
            .screen
            .columns
            .map_or(DEEPEST_INDENTED, |columns| (columns / 6).clamp(1, DEEPEST_INDENTED));
        let has_next_sibling = next_siblings(&tree.depths);
        // For each ancestor, whether a vertical line must continue down to a later sibling.
        let mut runs_on: Vec<bool> = Vec::new();
        for (index, &depth) in tree.depths.iter().enumerate().take(shown) {
            runs_on.truncate(depth as usize);
            runs_on.push(has_next_sibling[index]);
            let mut branches: String = runs_on
                .iter()
                .take(depth as usize)
                .skip(1)
                .take(deepest - 1)
                .map(|&on| if on { "│  " } else { "   " })
                .collect();
            match depth as usize {
                0 => {}
                deep if deep > deepest => branches.push_str(&format!("⋯{depth} ")),
                _ => branches.push_str(if has_next_sibling[index] { "├─ " } else { "└─ " }),
            }
            let vertex = (tree.vertex)(index);
            let mut line = vertex
                .lines
                .into_iter()
                .enumerate()
                .fold(Text::of(Role::Dim, branches), |line, (place, part)| {
                    line.words(if place > 0 { "  " } else { "" }).then(part)
                });
            if let Ok(found) = tree.links.binary_search_by_key(&index, |&(from, _)| from) {
                line = line
                    .and(Role::Dim, "  ┄┄> ")
                    .then((tree.vertex)(tree.links[found].1).lines.pop().unwrap_or_default());
            }
            if vertex.tone == Role::Bad {
                line = line.and(Role::Bad, "  ✗");
            }
            match self.screen.columns {
                Some(columns) => {
                    self.wrapped(&line, columns, 1).iter().try_for_each(|line| self.line(line))?
                }
                None => self.streamed_row(&[line], &[])?,
            }
        }
        self.count_the_rest(tree.depths.len() - shown)
    }
}

/// Tells for each node whether it has a next sibling.
fn next_siblings(depths: &[u32]) -> Vec<bool> {
    let mut has_next = vec![false; depths.len()];
    let mut path: Vec<usize> = Vec::new();
    for (index, &depth) in depths.iter().enumerate() {
        if let Some(&previous) = path.get(depth as usize) {
            has_next[previous] = true;
        }
        path.truncate(depth as usize);
        path.push(index);
    }
    has_next
}
