//! Builds the tests of a datatype from the name of a built-in type and its facets.

use super::builtin::{self, BuiltinKind, Identity};
use super::count::Unit;
use super::decimal::Decimal;
use super::facets::clash;
use super::lexical;
use super::outcomes::Outcomes;
use super::probe::{Probe, Test, resolve};
use crate::xml::datatypes::chars::{Namespaces, WhiteSpace};
use crate::xml::datatypes::regular::Pattern;
use std::sync::Arc;

/// The URI of the XML Schema datatypes. RELAX NG's own library has the empty URI.
pub const XSD: &str = "http://www.w3.org/2001/XMLSchema-datatypes";

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct DatatypeError {
    pub message: String,
    /// The index of the parameter at fault, if one is.
    pub param: Option<usize>,
}

impl From<String> for DatatypeError {
    fn from(message: String) -> DatatypeError {
        DatatypeError { message, param: None }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Datatype(pub(in crate::xml::datatypes) Arc<Definition>);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Definition {
    pub name: String,
    pub params: Vec<(String, String)>,
    /// The one value that the type is confined to, if any. A qualified name is written
    /// `{uri}local`.
    pub value: Option<String>,
    kind: BuiltinKind,
    pub white_space: WhiteSpace,
    /// The test of the lexical space comes first, since the others rely on it.
    pub tests: Vec<Test>,
}

impl Datatype {
    /// Makes the type that a schema asks for, and refuses facets that may not stand together.
    pub fn new(
        library: &str,
        name: &str,
        params: &[(&str, &str)],
    ) -> Result<Datatype, DatatypeError> {
        let datatype = Datatype::with_any_facets(library, name, params)?;
        let mut earlier = Vec::new();
        for (index, &param) in params.iter().enumerate().filter(|(_, param)| param.0 != "pattern") {
            let with = |one: (&str, &str), other: (&str, &str)| {
                clash(one.0, other.0, datatype.0.compare(one.1, other.1))
            };
            let fault = earlier.iter().find_map(|&other| with(other, param).or(with(param, other)));
            if let Some(message) = fault.or_else(|| datatype.0.loosening(param)) {
                return Err(DatatypeError { message, param: Some(index) });
            }
            earlier.push(param);
        }
        Ok(datatype)
    }

    /// Makes the type of the strings that pass all of `params`, however those are combined.
    pub fn with_any_facets(
        library: &str,
        name: &str,
        params: &[(&str, &str)],
    ) -> Result<Datatype, DatatypeError> {
        match library {
            "" if name != "string" && name != "token" => {
                Err(format!("RELAX NG's own datatypes are `string` and `token`, not `{name}`"))?
            }
            "" if !params.is_empty() => Err(DatatypeError {
                message: format!("RELAX NG's own `{name}` takes no parameters"),
                param: Some(0),
            })?,
            "" | XSD => {}
            _ => Err(format!("the datatype library `{library}` is not known"))?,
        }
        let base = Definition::builtin(name)
            .ok_or_else(|| format!("XML Schema has no datatype `{name}`"))?;
        let mut definition = base.clone();
        for (index, &(facet, value)) in params.iter().enumerate() {
            let tests = base
                .facet(facet, value)
                .map_err(|message| DatatypeError { message, param: Some(index) })?;
            definition.tests.extend(tests);
            definition.params.push((facet.to_owned(), value.to_owned()));
        }
        Ok(Datatype(Arc::new(definition)))
    }

    pub fn identity(&self) -> Option<Identity> {
        Identity::named(&self.0.name)
    }
}

impl Definition {
    fn builtin(name: &str) -> Option<Definition> {
        let (kind, lexical) = builtin::look_up(name)?;
        let mut tests =
            Vec::from_iter(lexical.map(|pattern| Test::yes(Probe::Match(pattern.clone()))));
        tests.extend((kind == BuiltinKind::Name).then(|| Test::yes(Probe::Declared)));
        let range = builtin::integer_range(name).unwrap_or_default();
        for (bound, passing) in range.into_iter().zip([Outcomes::AT_LEAST, Outcomes::AT_MOST]) {
            tests.extend(bound.map(|bound| Test {
                probe: Probe::Decimal(Decimal::new(&bound.to_string())),
                passing,
            }));
        }
        let white_space = match name {
            "string" => WhiteSpace::Preserve,
            "normalizedString" => WhiteSpace::Replace,
            _ => WhiteSpace::Collapse,
        };
        Some(Definition {
            name: name.to_owned(),
            params: Vec::new(),
            value: None,
            kind,
            white_space,
            tests,
        })
    }

    #[inline]
    pub fn contains(&self, text: &str, namespaces: &Namespaces) -> bool {
        let text = self.white_space.normalize(text);
        self.tests.iter().all(|test| test.probe.outcome(&text, namespaces).meets(test.passing))
    }

    /// Whether two values are equal just when their normalised strings are.
    pub fn is_textual(&self) -> bool {
        matches!(self.kind, BuiltinKind::Text | BuiltinKind::List)
    }

    pub fn is_qualified_name(&self) -> bool {
        self.kind == BuiltinKind::Name
    }

    /// Returns the normalised form of `text`, or an error if it is no value of this type.
    pub fn checked(&self, text: &str, namespaces: &Namespaces) -> Result<String, String> {
        if self.contains(text, namespaces) {
            return Ok(self.white_space.normalize(text).into_owned());
        }
        let restricted = if self.params.is_empty() { "" } else { " as its parameters restrict it" };
        Err(format!(
            "`{}` is no value of the datatype `{}`{restricted}",
            text.escape_debug(),
            self.name
        ))
    }

    /// Narrows the type to the strings that have the same value as `text`, which must come from
    /// `checked`.
    pub fn confined_to(&self, text: &str, namespaces: &Namespaces) -> Result<Datatype, String> {
        let matching = |source: &str| {
            Pattern::new(source)
                .map(Probe::Match)
                .map_err(|_| format!("this value of `{}` is too long", self.name))
        };
        let spelled =
            |each: &dyn Fn(char) -> String| matching(&String::from_iter(text.chars().map(each)));
        let mut value = text.to_owned();
        let probe = match self.kind {
            BuiltinKind::Text | BuiltinKind::List => spelled(&Pattern::escape)?,
            BuiltinKind::Hex => {
                spelled(&|c| format!("[{}{}]", c.to_ascii_lowercase(), c.to_ascii_uppercase()))?
            }
            BuiltinKind::Base64 => {
                spelled(&|c| if c == ' ' { String::new() } else { Pattern::escape(c) + " ?" })?
            }
            BuiltinKind::Boolean => {
                matching(if matches!(text, "true" | "1") { "true|1" } else { "false|0" })?
            }
            BuiltinKind::Decimal => matching(&Decimal::new(text).pattern())?,
            BuiltinKind::Ordered(scale) => Probe::Point(scale.read(text), text.to_owned()),
            BuiltinKind::Name => {
                let (uri, local) = resolve(text, namespaces).unwrap_or_default();
                value = if uri.is_empty() { local.to_owned() } else { format!("{{{uri}}}{local}") };
                Probe::Name { uri: uri.to_owned(), local: local.to_owned() }
            }
        };
        // The tests of the parameters are dropped, since equality of values does not depend on them.
        let mut confined = Definition::builtin(&self.name).unwrap_or_else(|| self.clone());
        confined.value = Some(value);
        confined.tests.push(Test { probe, passing: Outcomes::EQUAL });
        Ok(Datatype(Arc::new(confined)))
    }

    /// Compares the values of two facets, which are both counts or both bounds if it matters.
    fn compare(&self, one: &str, other: &str) -> Outcomes {
        let [one, other] = [one, other].map(|value| WhiteSpace::Collapse.normalize(value));
        match self.kind {
            BuiltinKind::Ordered(scale) => {
                scale.read(&one).compare(scale.read(&other)).unwrap_or(Outcomes::UNORDERED)
            }
            _ => Decimal::new(&other).place(&one),
        }
    }

    /// Says how a facet contradicts one that the built-in type has already, if it does.
    fn loosening(&self, (facet, value): (&str, &str)) -> Option<String> {
        let is_zero = count(facet, value, 0) == Ok(0);
        if facet == "fractionDigits" && builtin::integer_range(&self.name).is_some() && !is_zero {
            return Some(format!("`fractionDigits` of `{}` can only be 0", self.name));
        }
        let is_length = matches!(facet, "length" | "minLength" | "maxLength");
        (is_length && self.kind == BuiltinKind::List && is_zero)
            .then(|| format!("`{facet}` of `{}` must be at least 1", self.name))
    }

    fn facet(&self, facet: &str, value: &str) -> Result<Vec<Test>, String> {
        let (probe, passing) = match facet {
            "pattern" => return pattern_tests(value),
            // The standard lets a qualified name have any length facet, and always pass it.
            "length" | "minLength" | "maxLength" if self.is_qualified_name() => {
                return count(facet, value, 0).map(|_| Vec::new());
            }
            "length" => (self.length(count(facet, value, 0)?), Outcomes::EQUAL),
            "minLength" => (self.length(count(facet, value, 0)?), Outcomes::AT_LEAST),
            "maxLength" => (self.length(count(facet, value, 0)?), Outcomes::AT_MOST),
            "totalDigits" => {
                (self.digits(Unit::Digits, count(facet, value, 1)?), Outcomes::AT_MOST)
            }
            "fractionDigits" => {
                (self.digits(Unit::FractionDigits, count(facet, value, 0)?), Outcomes::AT_MOST)
            }
            "minInclusive" => (self.bound(value)?, Outcomes::AT_LEAST),
            "minExclusive" => (self.bound(value)?, Outcomes::GREATER),
            "maxInclusive" => (self.bound(value)?, Outcomes::AT_MOST),
            "maxExclusive" => (self.bound(value)?, Outcomes::LESS),
            "enumeration" => {
                Err("RELAX NG has no parameter `enumeration`; use a choice of values")?
            }
            _ => (None, Outcomes::YES),
        };
        let probe = probe
            .ok_or_else(|| format!("the datatype `{}` takes no parameter `{facet}`", self.name))?;
        Ok(vec![Test { probe, passing }])
    }

    /// Makes the probe for a length facet, if the type has lengths. The binary types measure theirs
    /// in bytes, which are converted to characters here.
    fn length(&self, length: u64) -> Option<Probe> {
        match self.kind {
            BuiltinKind::Text => Some(Probe::Count(Unit::Chars, length)),
            BuiltinKind::List => Some(Probe::Count(Unit::Words, length)),
            BuiltinKind::Hex => Some(Probe::Count(Unit::Chars, length.saturating_mul(2))),
            BuiltinKind::Base64 => {
                Some(Probe::Count(Unit::Sextets, length.saturating_mul(4).div_ceil(3)))
            }
            _ => None,
        }
    }

    fn digits(&self, unit: Unit, most: u64) -> Option<Probe> {
        (self.kind == BuiltinKind::Decimal).then_some(Probe::Count(unit, most))
    }

    /// Makes the probe for a bound, if the type is ordered. The bound must be a value of the type.
    fn bound(&self, text: &str) -> Result<Option<Probe>, String> {
        let checked = self.checked(text, &|_| None);
        match self.kind {
            BuiltinKind::Decimal => checked.map(|text| Some(Probe::Decimal(Decimal::new(&text)))),
            BuiltinKind::Ordered(scale) => {
                checked.map(|text| Some(Probe::Point(scale.read(&text), text)))
            }
            _ => Ok(None),
        }
    }
}

fn pattern_tests(source: &str) -> Result<Vec<Test>, String> {
    let (pattern, lengths) =
        Pattern::with_lengths(source).map_err(|why| format!("the pattern is refused: {why}"))?;
    let length = |bound, passing| Test { probe: Probe::Count(Unit::Chars, bound), passing };
    let mut tests = vec![Test::yes(Probe::Match(pattern))];
    if let Some((least, most)) = lengths {
        tests.extend((least > 0).then(|| length(least, Outcomes::AT_LEAST)));
        tests.extend(most.map(|most| length(most, Outcomes::AT_MOST)));
    }
    Ok(tests)
}

fn count(facet: &str, value: &str, least: u8) -> Result<u64, String> {
    let numeral = WhiteSpace::Collapse.normalize(value);
    if lexical::INTEGER.matches(&numeral)
        && Decimal::new(&least.to_string()).place(&numeral) != Outcomes::LESS
    {
        return Ok(numeral.trim_start_matches('-').parse().unwrap_or(u64::MAX));
    }
    Err(format!("`{facet}` must be an integer of at least {least}, not `{}`", value.escape_debug()))
}
