//! How the process is interrupted, and how it ends without leaving a mess behind.
//!
//! `signals` decides when a signal takes effect, and `terminal` knows how to restore the terminal.

pub mod signals;
pub mod terminal;
