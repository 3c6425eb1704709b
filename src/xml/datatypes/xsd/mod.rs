//! The datatypes of XML Schema 1.0, each as a conjunction of small tests.
//!
//! Where jing departs from the standard in what a value may look like, these types follow jing,
//! since it is what judges documents against RELAX NG in practice.

mod builtin;
mod count;
mod datatype;
mod decimal;
mod float;
mod lexical;
mod outcomes;
mod point;
mod probe;
mod time;

pub use builtin::Identity;
pub use datatype::{Datatype, DatatypeError, XSD};
pub use outcomes::Outcomes;
pub use probe::Probe;
