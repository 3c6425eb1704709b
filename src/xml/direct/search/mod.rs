//! The search for a document that one schema accepts and another refuses.
//!
//! The right schema may have several types for an element at one place. So the question about an
//! element is a *goal*: for the trees of this left type, which sets of those right types accept
//! one? Fewer accepting types can only help a tree to be refused, so only the smallest sets are
//! kept, each with its cheapest tree. These are the goal's *outcomes*.
//!
//! A goal is answered by the same question about content models, which asks the goals of the
//! children in turn. Schemas are recursive, so all goals are improved together until none changes.
//! If the goal for the root then has no outcome with the empty set, the inclusion is proved.
//!
//! | file | its job |
//! |---|---|
//! | `outcomes` | sets of outcomes, of which none is worse than another |
//! | `goals` | the questions that have been asked, and which must be asked again |
//! | `explore` | one question about content models, by their derivatives |
//! | `decompose` | one question as several, about letters that are independent |

mod decompose;
mod explore;
mod goals;
mod outcomes;

pub use goals::{Search, exactly};
pub use outcomes::{Mask, Rival};
