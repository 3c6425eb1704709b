//! Validates a document against a schema as it is read, and goes on after each fault.
//!
//! Each open element has a *state* for every type that it may still have: the derivative of that
//! type's content by all that has come. At the end tag, the types whose states accept the empty
//! word are the element's, and the parent's states are derived by those.
//!
//! | file | its job |
//! |---|---|
//! | `run` | the states of the open elements, as long as all is well |
//! | `recover` | what is wrong where no state is left, and how to go on as if it were mended |
//! | `stream` | from a document's bytes to its complaints |

mod recover;
mod run;
mod stream;

pub use run::Validator;
