//! Whether a word starts a section. No word is reserved, so that depends on what surrounds it.
//!
//! ```text
//! States Final q  Final States Final  Transitions a -> Final
//! ```
//!
//! Only the second `Final` here is a heading. Next to a bracket, a colon or an arrow, a word is
//! surely a name. In a list there are no such signs, so the judgement rests on what the automaton
//! still lacks, on whether some rule uses the word, and last on where the lines break.

use super::tokens::{TimbukToken, Tokens};

/// The headings of the parts of an automaton come first. The writer avoids the first 13 as names.
pub const HEADINGS: [&str; 16] = [
    "States",
    "Final",
    "Transitions",
    "Prior",
    "Description",
    "Ops",
    "Automaton",
    "Vars",
    "TRS",
    "Set",
    "Approximation",
    "Patterns",
    "Equations",
    "Const",
    "Regexp",
    "SRegexp",
];

/// The sections that an automaton has had so far.
#[derive(Clone, Copy, Default)]
pub struct Seen {
    pub states: bool,
    pub finals: bool,
    pub rules: bool,
}

impl Tokens<'_> {
    /// The section that the current word starts, unless the signs around it make it a name.
    #[inline]
    pub fn heading(&self) -> Option<&'static str> {
        use TimbukToken::{Arrow, Close, Colon, Open};
        if !self.span.of(self.text).starts_with(|c: char| c.is_ascii_uppercase()) {
            return None;
        }
        let word = self.word();
        let heading = HEADINGS.into_iter().find(|&heading| heading == word)?;
        let next = self.ahead();
        let is_name = matches!(next.token, Open | Close | Arrow | Colon)
            || matches!(self.previous.0, Open | Arrow)
            || (heading == "Final" && next.word() != "States");
        if is_name { None } else { Some(heading) }
    }

    /// Whether a list of states ends here, because the current word is a heading and no state.
    pub fn ends_states(&self, seen: Seen, is_declared: impl Fn(&str) -> bool) -> bool {
        let Some(heading) = self.heading() else { return false };
        let is_state = || is_declared(heading) || is_used_as_state(self.text, heading);
        let next = self.ahead();
        // A heading is needed if the automaton cannot do without it, and no later word can be it.
        let is_needed = match heading {
            "Final" => !seen.finals && (self.starts_line() || !self.recurs(heading)),
            "Transitions" => next.starts_rule() || (!seen.rules && !self.recurs(heading)),
            "Prior" => {
                next.starts_rule() || (seen.finals && next.heading().is_some() && !is_state())
            }
            "States" => !seen.states && !is_state(),
            "Description" => {
                next.ahead().ahead().token == TimbukToken::Text
                    || (next.word() == "Final" && !is_state())
            }
            // No other section stands before an automaton's rules.
            _ if seen.rules => return self.leads_line() || !is_state(),
            _ => return self.leads_line() && !is_state(),
        };
        is_needed || (self.starts_line() && !is_state())
    }

    /// Whether `Ops` ends here. A symbol need not have a rank, so a lone word can be either.
    pub fn ends_symbols(&self) -> bool {
        self.heading().is_some_and(|heading| {
            let is_needed =
                matches!(heading, "Automaton" | "States" | "Final") && !self.recurs(heading);
            is_needed || self.starts_line() || !is_used_as_symbol(self.text, heading)
        })
    }

    /// Whether the current word starts a line and another follows it there, as in `Set Name`.
    fn leads_line(&self) -> bool {
        let next = self.ahead();
        self.starts_line() && next.token == TimbukToken::Word && !next.starts_line()
    }

    fn starts_rule(&self) -> bool {
        self.token == TimbukToken::Word
            && matches!(self.ahead().token, TimbukToken::Open | TimbukToken::Arrow)
    }

    /// Whether `heading` comes again before the next rule or automaton.
    fn recurs(&self, heading: &str) -> bool {
        let mut tokens = self.ahead();
        while !matches!(tokens.token, TimbukToken::End | TimbukToken::Arrow) {
            match tokens.heading() {
                Some(found) if found == heading => return true,
                Some("Automaton") if tokens.ahead().ahead().word() == "States" => return false,
                _ => tokens = tokens.ahead(),
            }
        }
        false
    }
}

/// The texts before and after each place where `name` stands as a whole word.
fn surroundings<'t>(text: &'t str, name: &'t str) -> impl Iterator<Item = (&'t str, &'t str)> {
    let is_edge = |c: Option<char>| c.is_none_or(|c| c.is_whitespace() || "(),:->→.%".contains(c));
    (text.match_indices(name))
        .map(move |(at, _)| (&text[..at], &text[at + name.len()..]))
        .filter(move |(before, after)| {
            is_edge(before.chars().next_back()) && is_edge(after.chars().next())
        })
        .map(|(before, after)| (before.trim_end(), after.trim_start()))
}

/// Whether some rule has `name` as a child or as its target.
pub fn is_used_as_state(text: &str, name: &str) -> bool {
    surroundings(text, name).any(|(before, after)| {
        before.ends_with("->")
            || before.ends_with(['→', '('])
            || after.starts_with(')')
            || (before.ends_with(',') && after.starts_with(',') && is_in_brackets(before))
    })
}

fn is_in_brackets(before: &str) -> bool {
    before.rfind(['(', ')']).is_some_and(|at| before[at..].starts_with('('))
}

fn is_used_as_symbol(text: &str, name: &str) -> bool {
    surroundings(text, name).any(|(_, after)| {
        (after.starts_with(['(', '→']) && !after.starts_with("(*")) || after.starts_with("->")
    })
}
