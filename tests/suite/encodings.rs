//! Files as people save them give the clean file's result.

use crate::support::Folder;

const SCRIPT: &str = "# café\nalphabet é/0, f/2, \"+\"/1\nbuild A = automaton {\n é -> q\n f(q, q) -> q; \"+\"(q) -> q\n final q\n}\nshow A\n";
const TREES: &str = "# café\nf(é, é)\n\"+\"(é)\nf(é, a)\n";
const TIMBUK: &str = "Ops é:0 f:2\n\nAutomaton A\nStates q:0 % café\nFinal States q\nTransitions\né -> q\nf(q, q) -> q\n";

/// Each way to save a text, and whether it gets a warning.
fn variants(text: &str) -> Vec<(&'static str, Vec<u8>, bool)> {
    let utf16 =
        |text: &str, to_bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(to_bytes).collect();
    let marked = format!("\u{feff}{text}");
    let texts = [
        ("byte-order mark", marked.clone()),
        ("CRLF", text.replace('\n', "\r\n")),
        ("CR", text.replace('\n', "\r")),
        ("tabs", text.replace(' ', "\t")),
        ("no-break spaces", text.replace(' ', "\u{a0}")),
        (
            "zero-width spaces",
            text.replace(' ', "\u{200b} \u{200b}").replace('(', "\u{200b}(\u{200b}"),
        ),
        ("decomposed", text.replace('é', "e\u{301}")),
        ("typographic quotes", text.replace("\"+\"", "“+”")),
        ("arrows", text.replace("->", "→")),
        ("#! line", format!("#!/usr/bin/env eqta-repl\n{text}")),
        ("no final newline", text.trim_end().to_owned()),
    ];
    let others = [
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes), false),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes), false),
        ("UTF-16 without a mark", utf16(text, u16::to_le_bytes), false),
        ("Windows-1252", text.chars().map(|c| c as u8).collect(), true),
    ];
    texts.into_iter().map(|(name, text)| (name, text.into_bytes(), false)).chain(others).collect()
}

#[test]
fn scripts_trees_and_timbuk_files() {
    let path = "mes arbres é/file";
    for (text, statement) in [
        (SCRIPT, "load \"X\""),
        (TREES, "scan verdicts \"X\" in (f(é, é) + \"+\"(é))*é"),
        (TIMBUK, "show import(\"X\")"),
    ] {
        let run = |bytes: &[u8]| {
            Folder::new().with(path, bytes).run(&["-e", &statement.replace('X', path)])
        };
        let clean = run(text.as_bytes());
        assert_eq!(clean.status, 0, "{}", clean.err);
        for (name, bytes, warns) in variants(text) {
            let ran = run(&bytes);
            assert_eq!((ran.status, &ran.out), (0, &clean.out), "{name}: {}", ran.err);
            assert_eq!(ran.err.contains("warning"), warns, "{name}: {}", ran.err);
        }
    }
}

#[test]
fn what_is_ambiguous_names_its_cause() {
    let cases: [(&[u8], &str); 4] = [
        (b"show f(\xc3\xa9, \xe9)", "mixes UTF-8"),
        (b"\xff\xfes\0h\0o", "UTF-16"),
        (b"\xff\xfe\0\0s\0\0\0", "UTF-32"),
        ("show \"a”".as_bytes(), "straight and typographic"),
    ];
    for (bytes, cause) in cases {
        let ran = Folder::new().pipe(&[], bytes);
        assert!(ran.status == 2 && ran.err.contains(cause), "{}", ran.err);
    }
}

#[test]
fn utf16_without_a_mark_is_known_in_any_script() {
    for word in ["деревоидерево", "Δένδρονδένδρον", "木構造の森林"]
    {
        for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<u8> =
                format!("{word}\n").repeat(100).encode_utf16().flat_map(to_bytes).collect();
            let ran =
                Folder::new().with("t", bytes).run(&["-e", &format!("scan \"t\" in \"{word}\"")]);
            assert_eq!(
                (&*ran.out, &*ran.err),
                ("100 accepted, 0 rejected, 0 malformed\n", ""),
                "{word}"
            );
        }
    }
}

#[test]
fn a_scan_stops_at_damaged_or_mixed_text() {
    let far_apart = [&b"\xe9\n"[..], &b"a\n".repeat(1 << 20), b"a # \xc3\xa9\n"].concat();
    let cases: [(&[u8], &str); 5] = [
        (b"\xff\xfea\0\n\0\"\0\0\xd8\"\0\n\0", "UTF-16"),
        (b"\xff\xfea\0\n\0a", "UTF-16"),
        (b"\xc3\xa9\n\xe9\n", "t:2:1"),
        (b"\xef\xbb\xbf\xe9\n", "mixes UTF-8"),
        (&far_apart, "t:1048578:5"),
    ];
    for (bytes, cause) in cases {
        let ran = Folder::new().with("t", bytes).run(&["-e", "scan \"t\" in a"]);
        assert!(ran.status == 2 && ran.out.is_empty() && ran.err.contains(cause), "{}", ran.err);
    }
}
