//! The loops that are under way.
//!
//! A script is a flat list of statements, in which a loop is its head, its body and its `}`. So a
//! turn is a jump back to the statement after the head. The variables and the tables of the loops
//! are kept by the [`Output`], which needs them for every result.

use super::output::Output;
use crate::base::limits::{Budget, Limit, Stop};
use crate::resolve::{Turn, Turns, Variable};
use crate::view::Tabulation;

#[derive(Default)]
pub struct Loops {
    open: Vec<Open>,
    /// The turns so far of the outermost loop, and of all within it.
    turn_count: u64,
}

pub struct Open {
    /// How many scripts were being run when it began. It is a loop of the last of them.
    pub depth: usize,
    /// The numbers of its head and of its `}` among that script's statements.
    pub head: usize,
    pub end: usize,
    /// Whether this turn has asked a script for a value.
    pub is_marking: bool,
    turns: Turns,
    has_table: bool,
}

impl Loops {
    /// Opens a loop, which is then before its first turn.
    pub fn begin(
        &mut self,
        depth: usize,
        [head, end]: [usize; 2],
        name: String,
        turns: Turns,
        has_table: bool,
        output: &mut Output,
    ) {
        if self.open.is_empty() {
            self.turn_count = 0;
        }
        if has_table {
            output.tables.push(Tabulation::new(output.variables.len()));
        }
        output.variables.push(Variable { name, turn: Turn::Number(0) });
        self.open.push(Open { depth, head, end, is_marking: false, turns, has_table });
    }

    /// The innermost loop, if it belongs to the script at this depth.
    pub fn innermost(&mut self, depth: usize) -> Option<&mut Open> {
        self.open.last_mut().filter(|own| own.depth == depth)
    }

    /// How many of the innermost loops belong to the script at this depth. It sees only their
    /// variables.
    pub fn count_at(&self, depth: usize) -> usize {
        self.open.len() - self.open.partition_point(|own| own.depth < depth)
    }

    /// Starts the next turn of the innermost loop, and says whether there was one.
    pub fn turn(&mut self, output: &mut Output, budget: &Budget) -> Result<bool, Stop> {
        let (Some(open), Some(variable)) = (self.open.last_mut(), output.variables.last_mut())
        else {
            return Ok(false);
        };
        let Some(turn) = open.turns.next() else { return Ok(false) };
        self.turn_count += 1;
        budget.poll()?;
        budget.allow(Limit::Calls, self.turn_count, "the number of turns")?;
        (variable.turn, open.is_marking) = (turn, false);
        Ok(true)
    }

    /// Closes the innermost loop, and returns its table if it has one.
    pub fn end(&mut self, output: &mut Output) -> Option<Tabulation> {
        let open = self.open.pop()?;
        output.variables.pop();
        output.tables.pop_if(|_| open.has_table)
    }

    /// Closes the loops of the scripts from this depth on, and drops their tables. Returns where the
    /// outermost ends, if it belongs to the script at that depth.
    pub fn abandon(&mut self, depth: usize, output: &mut Output) -> Option<usize> {
        let mut end = None;
        while let Some(open) = self.open.last().filter(|open| open.depth >= depth) {
            end = Some(open.end).filter(|_| open.depth == depth);
            self.end(output);
        }
        end
    }
}
