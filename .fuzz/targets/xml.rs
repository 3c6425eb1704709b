//! A document gives the same events, or the same error, however its bytes arrive.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| eqta::cli::fuzz::xml::document(bytes));
