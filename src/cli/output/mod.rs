//! How results and diagnostics look on a terminal.
//!
//! The session writes plain bytes and hands over diagnostics as data. `colours` paints the results,
//! `pager` takes the tall ones, and `progress` shows that a slow one is on its way. `report` draws
//! a diagnostic around the line that it is about, and `fold` fits it into 80 columns.

pub mod colours;
mod fold;
pub mod pager;
pub mod progress;
pub mod report;
