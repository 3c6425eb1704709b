//! Builds Thompson's automaton for a regular expression, and runs it on sets of states.
//!
//! The symbols are mere numbers, and the caller says which of them an item of the input matches. So
//! the same code serves for patterns, whose symbols are sets of characters, and for lists, whose
//! symbols are sets of words.

#[derive(Debug)]
pub enum Regex {
    Symbol(u32),
    Sequence(Vec<Regex>),
    Choice(Vec<Regex>),
    /// Repeats its operand a least and a greatest number of times. `None` sets no upper bound.
    Repeat(Box<Regex>, u32, Option<u32>),
}

impl Regex {
    /// Returns a bound on the number of states in its automaton.
    pub fn size(&self) -> u64 {
        match self {
            Regex::Symbol(_) => 1,
            Regex::Sequence(parts) | Regex::Choice(parts) => {
                parts.iter().map(Regex::size).fold(1, u64::saturating_add)
            }
            Regex::Repeat(part, least, most) => {
                part.size().saturating_add(1).saturating_mul(most.unwrap_or(*least).max(1).into())
            }
        }
    }
}

#[derive(Debug)]
enum State {
    Accept,
    Read { symbol: u32, next: u32 },
    Split(Vec<u32>),
}

const ACCEPT: u32 = 0;

#[derive(Debug)]
pub struct Nfa {
    states: Vec<State>,
    start: u32,
}

impl Nfa {
    pub fn new(regex: &Regex) -> Nfa {
        let mut nfa = Nfa { states: vec![State::Accept], start: ACCEPT };
        nfa.start = nfa.compile(regex, ACCEPT);
        nfa
    }

    /// Returns a state that reads `regex` and goes on to `next`.
    fn compile(&mut self, regex: &Regex, next: u32) -> u32 {
        match *regex {
            Regex::Symbol(symbol) => self.add(State::Read { symbol, next }),
            Regex::Sequence(ref parts) => {
                parts.iter().rfold(next, |next, part| self.compile(part, next))
            }
            Regex::Choice(ref parts) => {
                let entries = parts.iter().map(|part| self.compile(part, next)).collect();
                self.add(State::Split(entries))
            }
            Regex::Repeat(ref part, least, Some(most)) => {
                let optional = (least..most).fold(next, |rest, _| {
                    let entry = self.compile(part, rest);
                    self.add(State::Split(vec![entry, next]))
                });
                (0..least).fold(optional, |rest, _| self.compile(part, rest))
            }
            Regex::Repeat(ref part, least, None) => {
                let again = self.add(State::Split(Vec::new()));
                let entry = self.compile(part, again);
                self.states[again as usize] = State::Split(vec![entry, next]);
                if least == 0 {
                    again
                } else {
                    (1..least).fold(entry, |rest, _| self.compile(part, rest))
                }
            }
        }
    }

    fn add(&mut self, state: State) -> u32 {
        self.states.push(state);
        self.states.len() as u32 - 1
    }

    pub fn walker(&self) -> Walker<'_> {
        Walker { nfa: self, seen: vec![0; self.states.len()], round: 0, pending: Vec::new() }
    }

    /// Whether a subset accepts. Subsets are sorted and `ACCEPT` is 0, so it can only come first.
    pub fn is_final(subset: &[u32]) -> bool {
        subset.first() == Some(&ACCEPT)
    }

    pub fn accepts<T: Copy>(
        &self,
        input: impl Iterator<Item = T>,
        matches: impl Fn(u32, T) -> bool,
    ) -> bool {
        let mut walker = self.walker();
        let (mut subset, mut next) = (walker.start(), Vec::new());
        for item in input {
            next.clear();
            walker.step(&subset, |symbol| matches(symbol, item), &mut next);
            std::mem::swap(&mut subset, &mut next);
        }
        Nfa::is_final(&subset)
    }
}

/// Steps sorted subsets of states through an automaton, and reuses its buffers from step to step.
pub struct Walker<'a> {
    nfa: &'a Nfa,
    /// The last round in which each state was met. A new round unmarks all states at no cost.
    seen: Vec<u64>,
    round: u64,
    pending: Vec<u32>,
}

impl Walker<'_> {
    pub fn start(&mut self) -> Vec<u32> {
        let mut subset = Vec::new();
        self.pending.push(self.nfa.start);
        self.close(&mut subset);
        subset
    }

    /// Appends the successors of `subset` to `into`, and returns the work that this took.
    pub fn step(
        &mut self,
        subset: &[u32],
        matches: impl Fn(u32) -> bool,
        into: &mut Vec<u32>,
    ) -> usize {
        self.pending.extend(subset.iter().filter_map(|&state| {
            match self.nfa.states[state as usize] {
                State::Read { symbol, next } if matches(symbol) => Some(next),
                _ => None,
            }
        }));
        subset.len() + self.close(into)
    }

    /// Follows the splits from the pending states, and appends the other states reached to `into`,
    /// sorted. Returns the work that this took.
    fn close(&mut self, into: &mut Vec<u32>) -> usize {
        let (from, mut work) = (into.len(), 0);
        self.round += 1;
        while let Some(state) = self.pending.pop() {
            work += 1;
            if std::mem::replace(&mut self.seen[state as usize], self.round) != self.round {
                match &self.nfa.states[state as usize] {
                    State::Split(targets) => self.pending.extend(targets),
                    _ => into.push(state),
                }
            }
        }
        into[from..].sort_unstable();
        work
    }
}
