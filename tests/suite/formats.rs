//! Every view in every format, and names that must stay text.

use crate::support::{Folder, SECTION_5, json, last, some_of, text};
use std::process::Command;

const VIEWS: &str = "syntax linear positions zpc first follow derivatives continuations subexpressions subexpressions_min \
                     psi pseudo paths paths_free paths_min classes marked quotient stats";
const WITHOUT_PICTURE: &str =
    "positions first follow derivatives continuations pseudo classes stats";
const HOSTILE: &str = "\"<script>\"(\"%_{\", \"a\"\"b\\\")*\"%_{\"*\"$#&~^]\" .\"\u{1b}[2J\" σ(é, 木, q'_1, \"[1]\", \"\")";

/// Each statement that takes a format, and whether it has one picture.
fn statements(expression: &str) -> Vec<(String, bool)> {
    let views = VIEWS.split(' ').map(|view| {
        (format!("show {view} E"), !WITHOUT_PICTURE.split(' ').any(|plain| plain == view))
    });
    let others = [
        "show E",
        "show determinize(E)",
        "show intersect(E, E)",
        "show automaton {}",
        "explain a in E",
        "enumerate 2 of E",
    ];
    let all = views
        .chain(others.map(|statement| (statement.to_owned(), true)))
        .chain([("explain E".to_owned(), false)]);
    all.map(|(statement, has_picture)| (format!("let E = {expression}; {statement}"), has_picture))
        .collect()
}

fn formatted(statement: &str, format: &str) -> String {
    last(&format!("{statement} as {format}"))["text"].as_str().unwrap().to_owned()
}

#[test]
fn every_view_has_its_formats_and_lists_them_otherwise() {
    for (statement, has_picture) in some_of(statements(SECTION_5)) {
        assert!(formatted(&statement, "latex").ends_with("\\end{document}\n"));
        assert_eq!(
            formatted(&statement, "html").contains("<svg"),
            has_picture || statement.ends_with("explain E")
        );
        assert!(last(&format!("{statement} as json")).as_object().unwrap().len() > 1);
        if has_picture {
            assert!(
                formatted(&statement, "svg").starts_with("<svg")
                    && formatted(&statement, "dot").starts_with("digraph")
                    && formatted(&statement, "tikz").starts_with("\\begin{tikzpicture}")
            );
        } else {
            let error = json(&format!("{statement} as svg")).pop().unwrap();
            assert!(error["message"].as_str().unwrap().contains("text, json, latex"), "{error}");
        }
    }
}

#[test]
fn names_stay_text() {
    for (statement, has_picture) in some_of(statements(HOSTILE)) {
        for format in ["text", "latex", "html", "svg", "dot", "tikz"]
            .into_iter()
            .take(if has_picture { 6 } else { 3 })
        {
            let written = formatted(&statement, format);
            assert!(!written.contains('\u{1b}'), "{statement} as {format}");
            assert!(
                !matches!(format, "html" | "svg") || !written.contains("<script"),
                "{statement} as {format}"
            );
        }
    }
    for value in ["E", "equation(E)"] {
        let script = formatted(&format!("let E = {HOSTILE}; let F = E; show {value}"), "tre");
        text(&format!("{script}; assert {} == {HOSTILE}", if value == "E" { "E" } else { "A" }));
    }
}

#[test]
fn a_page_uses_no_network() {
    let page = formatted(&format!("explain {SECTION_5}"), "html")
        .replace("xmlns=\"http://www.w3.org/2000/svg\"", "")
        .replace("href=\"#", "");
    assert!(
        ["http", "src=", "href=", "url(", "@import"]
            .iter()
            .all(|reference| !page.contains(reference))
    );
}

#[test]
fn pictures_have_the_papers_features() {
    let zpc = formatted(&format!("show zpc {SECTION_5}"), "svg");
    assert_eq!(zpc.matches("stroke-dasharray").count(), 4);
    let x = |label: &str| -> f64 {
        let picture = formatted("show syntax f(z, g(y), x)", "svg");
        let line = picture
            .lines()
            .find(|line| line.ends_with(&format!(">{label}</tspan></text>")))
            .unwrap();
        line.split('"').nth(3).unwrap().parse().unwrap()
    };
    assert!(x("z") < x("g") && x("g") < x("x"));
    let automaton = formatted(&format!("show equation({SECTION_5})"), "dot");
    assert_eq!(
        (automaton.matches("shape=point").count(), automaton.matches("label=\"2\"").count()),
        (3, 3)
    );
    assert!(automaton.contains("q1\\n{h₁¹, f₃²}"));
}

#[test]
fn a_picture_past_its_limit_is_refused_with_the_way_out() {
    let large = format!("show equation({}a{})", "g(".repeat(500), ")".repeat(500));
    assert!(json(&format!("{large} as svg"))[0]["message"].as_str().unwrap().contains("as dot"));
    assert_eq!(formatted(&large, "dot").matches(" -> ").count(), 501);
    assert!(Folder::new().run(&["-e", &format!("{large} as tikz")]).err.contains("as dot"));
    assert!(formatted(&large, "html").contains("left out"));
}

#[test]
fn the_extension_picks_the_format() {
    let folder = Folder::new();
    for (name, start) in [
        ("a.txt", "1 state"),
        ("a.json", "{"),
        ("a.dot", "digraph"),
        ("a.SVG", "<svg"),
        ("a.tex", "\\doc"),
        ("a.tikz", "\\begin{tikz"),
        ("a.html", "<!DOC"),
        ("a.tmb", "Ops"),
        ("a.timbuk", "Ops"),
        ("a.tre", "build"),
    ] {
        assert_eq!(folder.run(&["-e", &format!("show equation(a) to \"{name}\"")]).status, 0);
        assert!(folder.read(name).starts_with(start), "{name}");
    }
    folder.run(&["-e", "show equation(a) to \"a.txt\" as dot"]);
    assert!(folder.read("a.txt").starts_with("digraph"));
    assert_eq!(folder.run(&["-e", "show a to \"a.png\""]).status, 2);
}

fn accepted_by(program: &str, arguments: &[&str], folder: &Folder) {
    let output =
        Command::new(program).args(arguments).current_dir(folder.path()).output().expect(program);
    let log = String::from_utf8_lossy(&output.stdout);
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "{log}{}",
        String::from_utf8_lossy(&output.stderr)
    );
    assert!(!log.contains("Overfull"), "{log}");
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_reads_the_dot() {
    for (statement, _) in [SECTION_5, HOSTILE]
        .into_iter()
        .flat_map(statements)
        .filter(|&(_, has_picture)| has_picture)
    {
        accepted_by(
            "dot",
            &["-Tsvg", "-O", "a.dot"],
            &Folder::new().with("a.dot", formatted(&statement, "dot")),
        );
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn pdflatex_compiles_the_latex() {
    for (statement, _) in [SECTION_5, HOSTILE].into_iter().flat_map(statements) {
        accepted_by(
            "pdflatex",
            &["-interaction=nonstopmode", "-halt-on-error", "a.tex"],
            &Folder::new().with("a.tex", formatted(&statement, "latex")),
        );
    }
}

#[test]
fn a_script_that_would_not_load_is_not_written() {
    let refusal = json("let E = expression(union(f(a), f(a, a))); show E as tre").pop().unwrap();
    assert!(refusal["message"].as_str().unwrap().contains("two ranks"));
}

#[test]
fn an_exported_expression_keeps_a_symbol_whose_name_is_bound() {
    let script = "let E = f(a); let a = b; show E to \"e.tre\"; load e.tre; show E";
    assert_eq!(Folder::new().run(&["-q", "-e", script]).out, "f(\"a\")\n");
}
