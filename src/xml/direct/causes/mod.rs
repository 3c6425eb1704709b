//! Every reason for which one schema refuses documents of another.
//!
//! A *cause* is something that an element does, and that the right schema never allows it there:
//! it has this attribute, lacks that child, or has these two in this order. So each document that
//! shows a cause is refused. The list is complete when the converse holds too, and that is proved.
//!
//! 1. The two schemas are walked side by side. A *site* is a left type with the right types that
//!    its elements may have there.
//! 2. At each site the content models are compared by names alone, and each difference is named.
//! 3. The documents that show a named cause are left out, and the schemas are compared in full. A
//!    document that is still refused leads to a site with fewer right types, and step 2 follows.
//!
//! | file | its job |
//! |---|---|
//! | `sites` | the walk, and the way from the root to each site |
//! | `inquiry` | the loop of the three steps |
//! | `local`, `order`, `combination`, `wildcard`, `rewritten` | the causes at one site |
//! | `allowance`, `precedence` | how the documents that show a cause are left out |
//! | `report` | the same change at many sites as one cause |
//! | `accepted` | a file of causes that a maintainer has agreed to |

mod accepted;
mod allowance;
mod combination;
mod inquiry;
mod local;
mod order;
mod precedence;
mod report;
mod rewritten;
mod sites;
mod wildcard;

pub use accepted::Accepted;
pub use report::{Cause, Report};
