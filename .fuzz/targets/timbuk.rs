//! No Timbuk file panics, and one that is read survives export and import.

#![no_main]

use eqta::{Automaton, Limits};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let limits = Limits::default();
    match Automaton::from_timbuk(&String::from_utf8_lossy(bytes), None, &limits) {
        Err(error) => assert!(error.position().is_some(), "{error}"),
        Ok(first) => {
            let mut text = Vec::new();
            first.write_timbuk("A", &mut text).unwrap();
            let second = Automaton::from_timbuk(str::from_utf8(&text).unwrap(), None, &limits).unwrap();
            assert_eq!(
                (first.state_count(), first.rule_count()),
                (second.state_count(), second.rule_count())
            );
        }
    }
});
