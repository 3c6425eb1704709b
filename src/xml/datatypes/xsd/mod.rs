//! The datatypes of XML Schema 1.0, each as a conjunction of small tests.
//!
//! ```text
//! byte{minExclusive='0'}    matches [+\-]?[0-9]+    the lexical space
//!                           is at least -128        the range of the type
//!                           is at most 127
//!                           is greater than 0       the facet
//! ```
//!
//! A type's lexical space is the set of strings that spell its values. A facet is a further
//! restriction, which RELAX NG calls a parameter. Each test is a [`Probe`], which asks a question,
//! and the [`Outcomes`] that pass.
//!
//! The types follow the second edition of the standard's part 2. Where jing or xmllint departs from
//! it, that only guides the choice of examples (`disputes`).

mod builtin;
mod count;
mod datatype;
mod decimal;
mod disputes;
mod facets;
mod float;
mod lexical;
mod outcomes;
mod point;
mod probe;
mod time;

pub use builtin::Identity;
pub use count::{MAX_EXAMPLE, Unit};
pub use datatype::{Datatype, DatatypeError, XSD};
pub use outcomes::Outcomes;
pub use probe::Probe;
