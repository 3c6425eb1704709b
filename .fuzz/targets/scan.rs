//! The scanner's tokeniser against the grammar: each line gets the verdict that `check` gives it.

#![no_main]

use eqta::{Automaton, Limits, Session, Tree};
use std::sync::LazyLock;

static AUTOMATON: LazyLock<Automaton> = LazyLock::new(|| {
    let mut session = Session::new();
    session.run(r#"build A = union((f(a, b) + g(a) + "(,"(é, a))*a .b (b + g(b))*b, f(a) + g)"#);
    session.automaton("A").unwrap()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let limits = Limits::default();
    // Any bytes at all, in any encoding.
    let _ = AUTOMATON.scan(bytes, &limits);
    // A `;` ends a statement, so the grammar takes `a;` for a tree, and a file of trees does not.
    let text = String::from_utf8_lossy(bytes).replace([';', '\0'], "");
    // Twice, since a piece takes another path once it is cached.
    // The first lines say that there is one tree a line.
    let stream = format!("\u{feff}{}{text}\n{text}", "g\n".repeat(50));
    let Ok(totals) = AUTOMATON.scan(stream.as_bytes(), &limits) else { return };
    let mut expected = [50, 0, 0];
    for line in text.split(['\n', '\r']) {
        match line.parse::<Tree>() {
            Ok(tree) => expected[usize::from(!AUTOMATON.accepts(&tree, &limits).unwrap())] += 2,
            // A file may have the empty name anywhere, and a script only in a ranked tree.
            Err(error) if error.message().contains("label cannot be empty") => return,
            // After a blank line or a comment, a tree is still alone.
            Err(_)
                if format!("{line}\nsentinel")
                    .parse::<Tree>()
                    .is_ok_and(|tree| tree.to_string() == "sentinel") => {}
            Err(_) => expected[2] += 2,
        }
    }
    assert_eq!([totals.accepted, totals.rejected, totals.malformed], expected);
});
