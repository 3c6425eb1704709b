//! What every other module stands on: limits, flat stores, texts and what is said about them.

pub mod decode;
mod diagnostic;
pub mod limits;
mod refusal;
mod source;
mod splice;
pub mod store;
pub mod transcode;
mod wording;

pub use diagnostic::{Diagnostic, Label, Severity};
pub use refusal::Refusal;
pub use source::{Place, Source, Span, excerpt};
pub use splice::{Splice, original};
pub use wording::{counted, nearest, one_of};
