//! No RELAX NG schema panics, nor its modules or catalog, and an error points into one of those
//! files.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| eqta::cli::fuzz::xml::schema("fuzz.rng", bytes));
