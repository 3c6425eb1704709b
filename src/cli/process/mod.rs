//! How the process is interrupted, and how it ends without leaving a mess behind.
//!
//! `signals` decides when a signal takes effect.

pub mod signals;
