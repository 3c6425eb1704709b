//! Parses the regular expressions of XML Schema (part 2, appendix F).
//!
//! They differ from Perl's. A pattern always matches the whole string, so `^` and `$` are ordinary
//! characters. There are no back-references. One class can be subtracted from another, as in
//! `[a-z-[aeiou]]`.

use super::classes::{self, CharSet};
use super::nfa::Regex;

const MAX_DEPTH: usize = 100;
const MAX_SETS: usize = 2_000;

/// The characters that stand for themselves after a backslash.
pub const SIGNS: &str = r"\|.?*+(){}-[]^";

/// Parses a pattern. The symbols of the expression are indexes into the sets that come with it.
pub fn parse(source: &str) -> Result<(Regex, Vec<CharSet>), String> {
    let mut parser = Parser { rest: source, sets: Vec::new() };
    let regex = parser.choice(0)?;
    if !parser.rest.is_empty() {
        return Err("`)` closes nothing".into());
    }
    Ok((regex, parser.sets))
}

struct Parser<'a> {
    rest: &'a str,
    sets: Vec<CharSet>,
}

/// An item within `[…]`. The two cases are kept apart because only a single character may be an end
/// of a range.
enum Member {
    Char(char),
    Set(CharSet),
}

impl Member {
    fn into_set(self) -> CharSet {
        match self {
            Member::Char(c) => classes::of_ranges(&[(c, c)]),
            Member::Set(set) => set,
        }
    }
}

fn deeper(depth: usize) -> Result<usize, String> {
    if depth < MAX_DEPTH {
        Ok(depth + 1)
    } else {
        Err(format!("it nests more than {MAX_DEPTH} deep"))
    }
}

impl Parser<'_> {
    fn eat(&mut self, sign: &str) -> bool {
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, sign: &str) -> Result<(), String> {
        if self.eat(sign) { Ok(()) } else { Err(format!("`{sign}` is missing")) }
    }

    fn next(&mut self) -> Result<char, String> {
        let c = self.rest.chars().next().ok_or("it ends too early")?;
        self.rest = &self.rest[c.len_utf8()..];
        Ok(c)
    }

    fn choice(&mut self, depth: usize) -> Result<Regex, String> {
        let mut branches = Vec::new();
        loop {
            let mut pieces = Vec::new();
            while !self.rest.is_empty() && !self.rest.starts_with(['|', ')']) {
                let atom = self.atom(depth)?;
                pieces.push(match self.quantifier()? {
                    Some((least, most)) => Regex::Repeat(Box::new(atom), least, most),
                    None => atom,
                });
            }
            branches.push(Regex::Sequence(pieces));
            if !self.eat("|") {
                return Ok(if branches.len() == 1 {
                    branches.remove(0)
                } else {
                    Regex::Choice(branches)
                });
            }
        }
    }

    fn quantifier(&mut self) -> Result<Option<(u32, Option<u32>)>, String> {
        for (sign, least, most) in [("?", 0, Some(1)), ("*", 0, None), ("+", 1, None)] {
            if self.eat(sign) {
                return Ok(Some((least, most)));
            }
        }
        if !self.eat("{") {
            return Ok(None);
        }
        let least = self.count().ok_or("a count is missing after `{`")?;
        let most = if self.eat(",") { self.count() } else { Some(least) };
        self.expect("}")?;
        if most.is_some_and(|most| most < least) {
            return Err("the counts in `{…}` are in the wrong order".into());
        }
        Ok(Some((least, most)))
    }

    fn count(&mut self) -> Option<u32> {
        let (digits, rest) =
            self.rest.split_at(self.rest.bytes().take_while(u8::is_ascii_digit).count());
        self.rest = rest;
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(u32::MAX))
    }

    fn atom(&mut self, depth: usize) -> Result<Regex, String> {
        let set = match self.next()? {
            '(' => {
                let group = self.choice(deeper(depth)?)?;
                return self.expect(")").map(|()| group);
            }
            '[' => self.class(depth)?,
            '.' => classes::negated_if(true, classes::of_ranges(&[('\n', '\n'), ('\r', '\r')])),
            '\\' => self.escape()?.into_set(),
            c @ ('?' | '*' | '+' | '{' | '}' | ']') => {
                return Err(format!("`{c}` needs a backslash here"));
            }
            c => Member::Char(c).into_set(),
        };
        let symbol = self.sets.iter().position(|known| *known == set).unwrap_or_else(|| {
            self.sets.push(set);
            self.sets.len() - 1
        });
        if symbol == MAX_SETS {
            return Err(format!("it has more than {MAX_SETS} different characters and classes"));
        }
        Ok(Regex::Symbol(symbol as u32))
    }

    /// Reads a class, whose `[` has been read.
    fn class(&mut self, depth: usize) -> Result<CharSet, String> {
        let negated = self.eat("^");
        let mut set = self.range(true)?;
        while !self.rest.starts_with(']') && !self.rest.starts_with("-[") {
            set.union(&self.range(false)?);
        }
        let mut set = classes::negated_if(negated, set);
        if self.eat("-[") {
            set.difference(&self.class(deeper(depth)?)?);
        }
        self.expect("]").map(|()| set)
    }

    fn range(&mut self, is_first: bool) -> Result<CharSet, String> {
        if (is_first || self.at_last_hyphen()) && self.eat("-") {
            return Ok(Member::Char('-').into_set());
        }
        let member = self.member()?;
        if self.at_last_hyphen() || self.rest.starts_with("-[") || !self.eat("-") {
            return Ok(member.into_set());
        }
        match (member, self.member()?) {
            (Member::Char(first), Member::Char(last)) if first <= last => {
                Ok(classes::of_ranges(&[(first, last)]))
            }
            _ => Err("a range must run from one character up to another".into()),
        }
    }

    /// Whether a hyphen comes next and is the last member of its class, where it stands for itself.
    fn at_last_hyphen(&self) -> bool {
        self.rest.starts_with("-]") || self.rest.starts_with("--[")
    }

    fn member(&mut self) -> Result<Member, String> {
        match self.next()? {
            '\\' => self.escape(),
            c @ ('[' | ']' | '-') => Err(format!("`{c}` needs a backslash here")),
            c => Ok(Member::Char(c)),
        }
    }

    /// Reads an escape, whose backslash has been read.
    fn escape(&mut self) -> Result<Member, String> {
        Ok(match self.next()? {
            'n' => Member::Char('\n'),
            'r' => Member::Char('\r'),
            't' => Member::Char('\t'),
            c if SIGNS.contains(c) => Member::Char(c),
            c @ ('p' | 'P') => {
                self.expect("{")?;
                let (name, rest) = self.rest.split_once('}').ok_or("`}` is missing")?;
                self.rest = rest;
                let set = classes::of_property(name)
                    .ok_or_else(|| format!("`{name}` is no category or block"))?;
                Member::Set(classes::negated_if(c == 'P', set))
            }
            c => Member::Set(classes::of_escape(c).ok_or_else(|| format!("`\\{c}` is no escape"))?),
        })
    }
}
