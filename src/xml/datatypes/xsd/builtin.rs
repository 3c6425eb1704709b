//! The table of built-in types.

use super::float::Precision;
use super::lexical;
use super::point::Scale;
use super::time::Calendar;
use crate::xml::datatypes::regular::Pattern;

/// The part that a type plays in references within a document.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Identity {
    Id,
    Reference,
    References,
    Entity,
    Entities,
}

impl Identity {
    /// Returns the name of the type, which is the same in DTDs and XML Schema.
    pub fn name(self) -> &'static str {
        ["ID", "IDREF", "IDREFS", "ENTITY", "ENTITIES"][self as usize]
    }

    pub fn named(name: &str) -> Option<Identity> {
        use Identity::*;
        [Id, Reference, References, Entity, Entities]
            .into_iter()
            .find(|identity| identity.name() == name)
    }
}

/// The value space, which decides what is equal and which facets apply.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum BuiltinKind {
    Text,
    List,
    Boolean,
    Hex,
    Base64,
    Name,
    Decimal,
    Ordered(Scale),
}

/// Returns the kind of a built-in type, and the pattern of its lexical space. The pattern is `None`
/// if the type allows every string.
pub fn look_up(name: &str) -> Option<(BuiltinKind, Option<&'static Pattern>)> {
    let ordered = |scale: Scale| (BuiltinKind::Ordered(scale), scale.lexical());
    let calendar = |calendar| ordered(Scale::Calendar(calendar));
    let (kind, lexical): (BuiltinKind, &Pattern) = match name {
        "string" | "normalizedString" | "token" => return Some((BuiltinKind::Text, None)),
        "Name" => (BuiltinKind::Text, &lexical::NAME),
        "NCName" | "ID" | "IDREF" | "ENTITY" => (BuiltinKind::Text, &lexical::NCNAME),
        "NMTOKEN" => (BuiltinKind::Text, &lexical::NMTOKEN),
        "language" => (BuiltinKind::Text, &lexical::LANGUAGE),
        "anyURI" => (BuiltinKind::Text, &lexical::ANY_URI),
        "IDREFS" | "ENTITIES" => (BuiltinKind::List, &lexical::NCNAMES),
        "NMTOKENS" => (BuiltinKind::List, &lexical::NMTOKENS),
        "boolean" => (BuiltinKind::Boolean, &lexical::BOOLEAN),
        "hexBinary" => (BuiltinKind::Hex, &lexical::HEX_BINARY),
        "base64Binary" => (BuiltinKind::Base64, &lexical::BASE64_BINARY),
        "QName" | "NOTATION" => (BuiltinKind::Name, &lexical::QNAME),
        "decimal" => (BuiltinKind::Decimal, &lexical::DECIMAL),
        "float" => ordered(Scale::Float(Precision::Single)),
        "double" => ordered(Scale::Float(Precision::Double)),
        "duration" => ordered(Scale::Duration),
        "dateTime" => calendar(Calendar::DateTime),
        "date" => calendar(Calendar::Date),
        "time" => calendar(Calendar::Time),
        "gYearMonth" => calendar(Calendar::YearMonth),
        "gYear" => calendar(Calendar::Year),
        "gMonthDay" => calendar(Calendar::MonthDay),
        "gMonth" => calendar(Calendar::Month),
        "gDay" => calendar(Calendar::Day),
        _ => integer_range(name).map(|_| (BuiltinKind::Decimal, &*lexical::INTEGER))?,
    };
    Some((kind, Some(lexical)))
}

/// The least and the greatest value of a type of integers.
pub fn integer_range(name: &str) -> Option<[Option<i128>; 2]> {
    let signed = |bits: u32| [Some(-(1 << (bits - 1))), Some((1 << (bits - 1)) - 1)];
    let unsigned = |bits: u32| [Some(0), Some((1 << bits) - 1)];
    Some(match name {
        "integer" => [None, None],
        "positiveInteger" => [Some(1), None],
        "nonNegativeInteger" => [Some(0), None],
        "nonPositiveInteger" => [None, Some(0)],
        "negativeInteger" => [None, Some(-1)],
        "long" => signed(64),
        "int" => signed(32),
        "short" => signed(16),
        "byte" => signed(8),
        "unsignedLong" => unsigned(64),
        "unsignedInt" => unsigned(32),
        "unsignedShort" => unsigned(16),
        "unsignedByte" => unsigned(8),
        _ => return None,
    })
}
