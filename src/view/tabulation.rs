//! The one table that the turns of a loop make together.
//!
//! ```text
//! for n in 1..2 { count E(n) } as text         n  count
//!                                              1  2
//!                                              2  3
//! ```
//!
//! Each row starts with the variables of its turn. Columns of the same name are one column, so
//! statements of different kinds can share a table, and each leaves the others' cells empty.

use crate::base::limits::{Budget, Limit, Stop};
use crate::render::{Document, Figure, Part, Plot, Role, Series, Text};
use crate::syntax::vocabulary::Format;
use std::collections::BTreeMap;

/// The columns of a question, which keep this order whichever row comes first.
const VERDICT_COLUMNS: [&str; 4] = ["label", "verdict", "witness", "message"];

#[derive(Default)]
pub struct Tabulation {
    /// How many loops are around the one that makes the table. Their variables are no columns.
    outer_loops: usize,
    variables: Vec<String>,
    subjects: Vec<String>,
    columns: Vec<String>,
    rows: Vec<Row>,
    /// Roughly the memory that the rows take, in 32-bit words.
    words: u64,
}

/// Cells are kept with the numbers of their columns, since later rows may bring more columns.
struct Row {
    variables: Vec<(usize, String)>,
    /// Where its turn lies along a plot, if the loop's variable is a number.
    number: Option<u64>,
    subject: Option<usize>,
    cells: Vec<(usize, Text<'static>)>,
}

impl Tabulation {
    /// Those that a table may have. The pictures need rows of `show sizes`.
    pub const FORMATS: [Format; 7] = [
        Format::Text,
        Format::Json,
        Format::Svg,
        Format::Tikz,
        Format::Latex,
        Format::Html,
        Format::Csv,
    ];

    pub fn new(outer_loops: usize) -> Tabulation {
        Tabulation { outer_loops, ..Tabulation::default() }
    }

    /// Adds the tables of a document, or its sentences if it has none. Each of `variables` is a
    /// name, its value as text, and that as a number if it is one.
    pub fn add(
        &mut self,
        variables: impl Iterator<Item = (String, String, Option<u64>)>,
        subject: &str,
        document: &Document,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let (mut turn, mut numbers) = (Vec::new(), Vec::new());
        for (name, value, number) in variables.skip(self.outer_loops) {
            turn.push((place_in(&mut self.variables, &name), value));
            numbers.push(number);
        }
        let subject = (!subject.is_empty()).then(|| place_in(&mut self.subjects, subject));
        let mut add = |cells: Vec<(String, Text)>| {
            let mut row =
                Row { variables: turn.clone(), number: numbers[0], subject, cells: Vec::new() };
            for (name, cell) in cells {
                let cell = cell.clipped(budget.limits.max_bytes() / 64);
                self.words += 40 + 12 * cell.width(usize::MAX) as u64;
                row.cells.push((place_in(&mut self.columns, &name), cell));
            }
            self.rows.push(row);
            budget.spend(200)?;
            budget.allow_words(Limit::Nodes, self.words, "the table of the loop")
        };
        let has_table = document.parts.iter().any(|part| matches!(part, Part::Table(_)));
        for part in &document.parts {
            match part {
                Part::Table(table) => {
                    for row in (0..table.length).map(&*table.row) {
                        let names =
                            (0..row.len()).map(|at| column_name(&table.header, at, row.len()));
                        add(names.zip(row.clone()).collect())?;
                    }
                }
                Part::Prose(text) | Part::Formula(text) if !has_table => {
                    add(vec![("result".into(), text.clone())])?
                }
                _ => {}
            }
        }
        Ok(())
    }

    pub fn document(self) -> Document<'static> {
        let plot = self.plot();
        let mut order: Vec<usize> = (0..self.columns.len()).collect();
        order.sort_by_key(|&at| VERDICT_COLUMNS.iter().position(|name| *name == self.columns[at]));
        // With one statement in the loop, there is nothing to tell apart.
        let has_subjects = self.subjects.len() > 1;
        let subject = has_subjects.then(|| "statement".to_owned());
        let names = self
            .variables
            .iter()
            .cloned()
            .chain(subject)
            .chain(order.iter().map(|&at| self.columns[at].clone()));
        let header = names.map(|name| Text::of(Role::Strong, name)).collect();
        let length = self.rows.len();
        let document = Document::titled(if plot.is_some() { "Sizes" } else { "Results" }).grid(
            header,
            length,
            move |index| {
                let row = &self.rows[index];
                let mut cells: Vec<Text> =
                    (0..self.variables.len()).map(|at| cell(&row.variables, at).into()).collect();
                if has_subjects {
                    cells.push(row.subject.map_or(Text::default(), |at| {
                        Text::of(Role::Code, self.subjects[at].clone())
                    }));
                }
                cells.extend(order.iter().map(|&at| cell(&row.cells, at)));
                cells
            },
        );
        match plot {
            Some(plot) => document.extra_picture(Figure::Plot(plot)),
            None => document,
        }
    }

    /// The states and the rules of each construction along the loop, if the rows have them.
    fn plot(&self) -> Option<Plot> {
        let column = |name: &str| self.columns.iter().position(|own| own == name);
        let (construction, measures) =
            (column("construction")?, [column("states")?, column("rules")?]);
        let (mut series, mut places, mut ordinals) = (Vec::new(), BTreeMap::new(), BTreeMap::new());
        for row in self.rows.iter().filter(|row| !cell(&row.cells, construction).is_empty()) {
            let mut name = cell(&row.cells, construction).to_plain();
            for (variable, value) in &row.variables[1..] {
                name += &format!(", {} = {value}", self.variables[*variable]);
            }
            if let Some(subject) = row.subject.filter(|_| self.subjects.len() > 1) {
                name += &format!(": {}", self.subjects[subject]);
            }
            let place = *places.entry(name.clone()).or_insert_with(|| {
                series.push(Series { name, panels: vec![Vec::new(); 2] });
                series.len() - 1
            });
            let next = ordinals.len() as u64 + 1;
            let across =
                row.number.unwrap_or_else(|| *ordinals.entry(&row.variables[0].1).or_insert(next));
            for (panel, measure) in measures.into_iter().enumerate() {
                // A construction that passed a limit has no figure.
                if let Ok(size) = cell(&row.cells, measure).to_plain().parse() {
                    series[place].panels[panel].push((across, size));
                }
            }
        }
        let across = self.variables.first()?.clone();
        Some(Plot { across, panels: vec!["states".into(), "rules".into()], series })
    }
}

/// The number of a name in a list, to which it is added if it is new.
fn place_in(names: &mut Vec<String>, name: &str) -> usize {
    names.iter().position(|own| own == name).unwrap_or_else(|| {
        names.push(name.into());
        names.len() - 1
    })
}

fn cell<T: Clone + Default>(cells: &[(usize, T)], column: usize) -> T {
    cells.iter().find(|&&(at, _)| at == column).map(|(_, own)| own.clone()).unwrap_or_default()
}

/// A list has no header of its own, and so gets one here. Columns must differ in their names.
fn column_name(header: &[Text], at: usize, width: usize) -> String {
    let name = header.get(at).map(Text::to_plain).unwrap_or_default();
    let is_usable = !name.is_empty() && header[..at].iter().all(|other| other.to_plain() != name);
    match (width, at) {
        _ if is_usable => name,
        (1, _) => "result".into(),
        (2, 0) => "name".into(),
        (2, _) => "value".into(),
        _ => format!("column {}", at + 1),
    }
}
