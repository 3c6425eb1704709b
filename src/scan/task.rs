//! What a scan is asked to do, and what it says as it goes.

use super::batch::Finding;
use crate::base::Diagnostic;
use crate::language::Language;
use crate::syntax::vocabulary::ScanMode;
use crate::xml::Schema;
use crate::xml::read::markup::Outside;

pub struct Scan<'a> {
    pub language: &'a Language,
    /// A schema that judges an XML document in place of the language.
    pub schema: Option<&'a Schema>,
    /// What diagnostics call the stream.
    pub name: &'a str,
    /// Its length in bytes, if that is known.
    pub length: Option<u64>,
    pub mode: Option<ScanMode>,
    pub threads: usize,
    /// The other files that a document may use.
    pub outside: Option<Outside>,
}

/// What a scan says as it goes, in the order of the input.
pub enum Event<'a> {
    /// What the mode asks for, on this line.
    Found(u64, Finding<'a>),
    /// One of the first few malformed lines, or a warning about the encoding.
    Remark(Diagnostic),
    /// Why a document is rejected.
    Fault { line: u64, column: u64, reason: String },
    /// All that has been read so far is reported.
    CaughtUp,
}
