//! Sets of strings: the values that an attribute or a text may have.
//!
//! A [`Values`] describes a set, and can tell whether it holds a string. That is enough to validate
//! a document. Comparing two schemas takes more, since an automaton needs a finite alphabet and
//! strings are infinitely many. So [`partition`] splits all strings into cells, by the sets that
//! hold them, and each cell serves as one letter.
//!
//! Sets are written on one line, much as in RELAX NG's compact syntax:
//!
//! | notation | the strings |
//! |---|---|
//! | `text`, `notAllowed`, `blank` | all, none, those of white space |
//! | `'a b'` | with these words, however they are spaced |
//! | `string 'a b'` | just this one |
//! | `integer{minInclusive='0' pattern='\d+'}` | of an XML Schema datatype with these facets |
//! | `decimal '1.5'`, `QName '{uri}local'` | with this value |
//! | `A \| B`, `A & B`, `A - B` | in either, in both, in the first only |
//! | `list{A, (B \| C)+, D?, E*}`, `list{empty}` | whose words match |
//! | `tokenized{A}` | in `A` and without tabs or line ends, as a DTD has its token types |
//!
//! Different operators need brackets between them. Within quotes, `\x{27}` is a character by its
//! code, and any other backslash is itself.

mod chars;
mod compared;
mod parse;
mod partition;
mod print;
mod regular;
#[cfg(test)]
mod tests;
mod values;
mod xsd;

pub use chars::{
    Namespaces, XML_NAMESPACE, is_blank, is_char, is_name, is_name_char, is_name_start, is_ncname,
    is_space, is_tidy, words,
};
pub use partition::{Cell, Size, partition};
pub use values::{Values, Words};
pub use xsd::{Datatype, DatatypeError, Identity, XSD};
