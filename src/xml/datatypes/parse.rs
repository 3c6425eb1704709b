//! Reads the notation of sets, such as `list{integer+} | 'none'`, by recursive descent.
//!
//! The signs `,`, `+`, `*` and `?` make sense only within `list{…}`, but one grammar serves both
//! places. Everything is read as a `Words` expression, in which a set is a single word. Where a set
//! is needed, `set_of` refuses anything else.

use super::values::{MAX_DEPTH, Values, Words, too_deep};
use super::xsd::{Datatype, DatatypeError, XSD};

impl Values {
    pub fn parse(text: &str) -> Result<Values, String> {
        let mut parser = Parser { rest: text.trim_start() };
        let set = parser.expression(0).and_then(set_of)?;
        if parser.rest.is_empty() {
            set.shallow().map_err(message)
        } else {
            Err(parser.expected("the end"))
        }
    }
}

fn message(error: DatatypeError) -> String {
    error.message
}

fn set_of(words: Words) -> Result<Values, String> {
    match words {
        Words::Word(set) => Ok(set),
        _ => Err("`empty`, `,`, `+`, `*` and `?` apply to the words of a `list{…}` only".into()),
    }
}

struct Parser<'a> {
    /// The text still to be read. It never starts with white space.
    rest: &'a str,
}

impl<'a> Parser<'a> {
    fn eat(&mut self, sign: char) -> bool {
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest.trim_start()).is_some()
    }

    fn expect(&mut self, sign: char) -> Result<(), String> {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    fn expected(&self, what: &str) -> String {
        match &self.rest[..self.rest.floor_char_boundary(20)] {
            "" => format!("expected {what} at the end"),
            next => format!("expected {what} before `{next}`"),
        }
    }

    /// As in RELAX NG's compact syntax, different operators do not mix without brackets.
    fn expression(&mut self, depth: u32) -> Result<Words, String> {
        if depth > MAX_DEPTH {
            return Err(too_deep());
        }
        let first = self.repetition(depth)?;
        let is_operator = |c: &char| "|,&-".contains(*c);
        let Some(operator) = self.rest.chars().next().filter(is_operator) else { return Ok(first) };
        let mut parts = vec![first];
        while self.eat(operator) {
            parts.push(self.repetition(depth)?);
        }
        if let Some(other) = self.rest.chars().next().filter(is_operator) {
            return Err(format!("`{operator}` and `{other}` need brackets between them"));
        }
        let sets = |parts: Vec<Words>| parts.into_iter().map(set_of).collect::<Result<Vec<_>, _>>();
        Ok(match operator {
            '|' => Words::choice(parts),
            ',' => Words::Sequence(parts),
            '&' => Words::Word(Values::intersection(sets(parts)?)),
            _ => {
                let mut sets = sets(parts)?;
                Words::Word(Values::except(sets.remove(0), Values::union(sets)))
            }
        })
    }

    fn repetition(&mut self, depth: u32) -> Result<Words, String> {
        let words = self.primary(depth)?;
        Ok(match ['+', '*', '?'].into_iter().find(|&sign| self.eat(sign)) {
            Some('+') => Words::OneOrMore(Box::new(words)),
            Some('*') => Words::Choice(vec![Words::Empty, Words::OneOrMore(Box::new(words))]),
            Some(_) => Words::Choice(vec![Words::Empty, words]),
            None => words,
        })
    }

    fn primary(&mut self, depth: u32) -> Result<Words, String> {
        if self.rest.starts_with('(') {
            return self.between('(', ')', depth);
        }
        if self.rest.starts_with('\'') {
            return Ok(Words::Word(Values::token(&self.string()?)));
        }
        Ok(Words::Word(match self.name("a datatype or a value")? {
            "empty" => return Ok(Words::Empty),
            "text" => Values::any(),
            "notAllowed" => Values::none(),
            "blank" => Values::blank(),
            "list" => Values::list(self.between('{', '}', depth)?),
            "tokenized" => Values::tokenized(set_of(self.between('{', '}', depth)?)?),
            name => self.datatype(name)?,
        }))
    }

    fn between(&mut self, open: char, close: char, depth: u32) -> Result<Words, String> {
        self.expect(open)?;
        let inner = self.expression(depth + 1)?;
        self.expect(close).map(|()| inner)
    }

    /// Reads the facets and the value that may follow the name of a datatype.
    fn datatype(&mut self, name: &str) -> Result<Values, String> {
        let mut params = Vec::new();
        if self.eat('{') {
            while !self.eat('}') {
                let facet = self.name("a parameter or `}`")?;
                self.expect('=')?;
                params.push((facet, self.string()?));
            }
        }
        let params = Vec::from_iter(params.iter().map(|(facet, value)| (*facet, value.as_str())));
        let datatype = Datatype::with_any_facets(XSD, name, &params).map_err(message)?;
        if !self.rest.starts_with('\'') {
            return Ok(Values::data(datatype));
        }
        let value = self.string()?;
        let expanded = value.strip_prefix('{').and_then(|name| name.rsplit_once('}'));
        match expanded.filter(|_| datatype.0.is_qualified_name()) {
            Some((uri, local)) => {
                Values::value(datatype, local, &|prefix| prefix.is_empty().then_some(uri))
            }
            None => Values::value(datatype, &value, &|_| None),
        }
        .map_err(message)
    }

    fn name(&mut self, what: &str) -> Result<&'a str, String> {
        let (name, rest) =
            self.rest.split_at(self.rest.bytes().take_while(u8::is_ascii_alphanumeric).count());
        self.rest = rest.trim_start();
        if name.is_empty() { Err(self.expected(what)) } else { Ok(name) }
    }

    fn string(&mut self) -> Result<String, String> {
        let inside = self
            .rest
            .strip_prefix('\'')
            .ok_or_else(|| self.expected("a string in single quotes"))?;
        let (inside, rest) = inside.split_once('\'').ok_or("a string has no closing quote")?;
        self.rest = rest.trim_start();
        let mut pieces = inside.split(r"\x{");
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let (code, plain) = piece.split_once('}').unwrap_or_default();
            let c = u32::from_str_radix(code, 16).ok().and_then(char::from_u32);
            text.push(c.ok_or(r"`\x{…}` must hold the hexadecimal code of a character")?);
            text.push_str(plain);
        }
        Ok(text)
    }
}
