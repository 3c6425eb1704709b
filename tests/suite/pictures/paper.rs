//! Documents and pictures as pdflatex sets them, read back from the PDF by Poppler.

use super::{extremes, family, real, written};
use crate::support::{Folder, SECTION_5};
use std::process::Command;

/// Two centimetres, less a little for letters that lean out, in the PDF's points.
const MARGIN: f64 = 54.0;

fn output(program: &str, arguments: &[&str], folder: &Folder) -> String {
    let output =
        Command::new(program).args(arguments).current_dir(folder.path()).output().expect(program);
    let printed = String::from_utf8_lossy(&output.stdout).into_owned();
    assert!(output.status.success(), "{printed}");
    printed
}

/// The text of each page of a document, which must keep its margins and its type large enough.
fn pages(name: &str, latex: &str) -> Vec<String> {
    // Uncompressed, the PDF gives the size of each piece of text as in `/F8 9.9626 Tf`.
    let folder = Folder::new().with("a.tex", format!("\\pdfcompresslevel=0\n{latex}"));
    let log = output("pdflatex", &["-interaction=batchmode", "-halt-on-error", "a.tex"], &folder);
    let log = log + &String::from_utf8_lossy(&std::fs::read(folder.path().join("a.log")).unwrap());
    assert!(!log.contains("Overfull") && !log.contains("Missing character"), "{name}: {log}");

    let pdf =
        String::from_utf8_lossy(&std::fs::read(folder.path().join("a.pdf")).unwrap()).into_owned();
    let sizes =
        pdf.split(" Tf").filter_map(|before| before.rsplit(' ').next()?.parse::<f64>().ok());
    assert!(sizes.reduce(f64::min).unwrap() * 72.27 / 72.0 > 6.99, "{name}");

    let boxes = output("pdftotext", &["-bbox", "a.pdf", "-"], &folder);
    for page in boxes.split("<page ").skip(1) {
        let number = |element: &str, place: usize| {
            element.split('"').nth(2 * place + 1).unwrap().parse::<f64>().unwrap()
        };
        for word in page.split("<word ").skip(1) {
            assert!(
                number(word, 0) > MARGIN && number(word, 2) < number(page, 0) - MARGIN,
                "{name}: {word}"
            );
        }
    }
    output("pdftotext", &["a.pdf", "-"], &folder)
        .split_terminator('\u{c}')
        .map(str::to_owned)
        .collect()
}

#[test]
#[ignore = "needs pdflatex, Poppler and the real automata"]
fn nothing_is_too_small_or_past_the_margin() {
    let deep = |depth: usize| format!("{}a{}", "g(".repeat(depth), ")".repeat(depth));
    let hard = [
        ("explanation", format!("explain {SECTION_5}")),
        ("long explanation", format!("explain f({}, {SECTION_5})*a*b", deep(20))),
        ("deep term", format!("show {}", deep(20_000))),
        ("deep tree", format!("show syntax {}", deep(60))),
        ("wide tree", format!("show syntax f({}a)", "a, ".repeat(389))),
        ("tall rows", format!("show continuations f(b, b) .b ({}a)", "a + ".repeat(2000))),
        ("long name", format!("show continuations {0}(c)*c .c {0}x", "W".repeat(300))),
        ("foreign name", format!("show equation(f({}))", "木".repeat(40))),
        ("high rank", family(1, |_| format!("f({}q0) -> q1", "q0, ".repeat(389)))),
        ("wide grid", format!("show table f({0}, {0})", deep(40))),
        ("working", format!("explain minimize({SECTION_5})")),
        ("A0053", real("A0053")),
    ];
    for (name, script) in hard.into_iter().chain(extremes()) {
        assert!(!pages(name, &written(&script, "latex")).is_empty());
    }
}

#[test]
#[ignore = "needs pdflatex and Poppler"]
fn a_figure_is_on_the_page_of_its_heading() {
    let larger = format!("f({SECTION_5}, g({SECTION_5}))");
    for expression in [SECTION_5, &larger] {
        // With a word in each picture, its page can be told.
        let latex = written(&format!("explain {expression}"), "latex")
            .replace("\\end{tikzpicture}", "\\node at (3,3) {PICTURE};\\end{tikzpicture}");
        let pages = pages(expression, &latex);
        for heading in [
            "5. The ZPC",
            "6. The automaton",
            "7. Its minimal",
            "9. The automaton",
            "10. B",
            "11. The minimal",
        ] {
            let (_, after) = pages.iter().find_map(|page| page.split_once(heading)).unwrap();
            assert!(after.contains("PICTURE"), "{heading}");
        }
    }
}

#[test]
#[ignore = "needs pdflatex and Poppler"]
fn letters_of_european_names_are_set_as_letters() {
    let latex = written("show søłæœőż(\"ø ł ő ż\")", "latex");
    assert!(
        ["\\o{}", "\\l{}", "\\ae{}", "\\oe{}", "\\H{o}", "\\.{z}"]
            .iter()
            .all(|command| latex.contains(command))
    );
    let page = &pages("letters", &latex)[0];
    assert!(page.contains("sø") && page.contains("æœ") && !page.contains("U+"), "{page}");
}

#[test]
#[ignore = "needs pdflatex and Poppler"]
fn a_tikz_picture_needs_only_tikz() {
    let picture = written("show automaton { \"%_\" -> é; f(é, é) -> q_1; g(q_1) -> q_1 }", "tikz");
    assert!(picture.starts_with("\\begin{tikzpicture}"));
    let latex = format!(
        "\\documentclass{{article}}\\usepackage{{tikz}}\\begin{{document}}\n{picture}\\end{{document}}"
    );
    assert!(pages("tikz", &latex)[0].contains("%_"));
}
