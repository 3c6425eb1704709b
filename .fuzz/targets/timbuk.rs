//! No file of automata or rewriting rules panics, and one that is read survives export and import.

#![no_main]

use eqta::{Automaton, Limits, RewritingSystem};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let limits = Limits::default();
    for name in [None, Some("R")] {
        if let Ok(system) = RewritingSystem::import(&String::from_utf8_lossy(bytes), name, &limits)
        {
            assert_eq!(
                system.to_string().parse::<RewritingSystem>().unwrap().rules(),
                system.rules()
            );
        }
    }
    match Automaton::from_timbuk(&String::from_utf8_lossy(bytes), None, &limits) {
        Err(error) => assert!(error.position().is_some(), "{error}"),
        Ok(first) => {
            let mut text = Vec::new();
            first.write_timbuk("A", &mut text).unwrap();
            let second =
                Automaton::from_timbuk(str::from_utf8(&text).unwrap(), None, &limits).unwrap();
            assert_eq!(
                (first.state_count(), first.rule_count()),
                (second.state_count(), second.rule_count())
            );
        }
    }
});
