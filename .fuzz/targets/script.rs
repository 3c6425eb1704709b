//! No script panics, and an expression that is read prints in a form that reads back the same.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    eqta::cli::fuzz::exercise(bytes);
    if let Ok(expression) = String::from_utf8_lossy(bytes).parse::<eqta::Expression>() {
        let printed = expression.to_string();
        assert_eq!(printed.parse::<eqta::Expression>().expect(&printed).to_string(), printed);
    }
});
