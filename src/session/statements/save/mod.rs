//! `save`: a script that gives a new session all the alphabets, names and definitions of this one.

mod definitions;
mod session;

pub use session::write_binding;
