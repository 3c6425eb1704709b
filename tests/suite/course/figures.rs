//! Figures for a lecture.

use crate::support::{Folder, SECTION_5, text};

const SETS: &str = "automaton { a -> q_1, g(q_1) -> {q_1, p}, g({p, q_1}) -> q_⊥, final q_⊥ }";

fn figures() -> Vec<String> {
    let mut all = ["equation", "continuation", "position", "minimize"]
        .map(|own| format!("show {own}({SECTION_5})"))
        .to_vec();
    all.extend([
        format!("show top-down {SECTION_5}"),
        format!("show zpc {SECTION_5}"),
        format!("explain h(h(a, g(a)), a) in {SECTION_5}"),
        "show minimize(g(g(g(g(g(g(g(g(g(g(g(a)))))))))))*a)".into(),
        "for n in 1..5 { show sizes f(a, a)^{n_a} }".into(),
        format!("show {SETS}"),
    ]);
    all
}

#[test]
fn an_svg_fits_its_room_and_is_never_enlarged() {
    for (room, millimetres) in
        [("slide", [108.0, 68.0]), ("column", [52.0, 68.0]), ("3 cm", [30.0, 1e9])]
    {
        for figure in figures() {
            let svg = text(&format!("set fit {room}; {figure} as svg"));
            let values: Vec<&str> = svg.split('"').collect();
            let size = [values[3], values[5]].map(|own| own.parse::<f64>().unwrap());
            assert!(
                (0..2).all(|side| size[side] * 25.4 / 96.0 <= millimetres[side]),
                "{figure}: {size:?}"
            );
            assert!(size[0] <= values[7].split(' ').nth(2).unwrap().parse().unwrap());
        }
    }
}

#[test]
fn states_have_subscripts_and_named_nodes_and_can_hide_their_members() {
    let tikz = text(&format!("show {SETS} as tikz"));
    for piece in ["(q_1) at", "(p-q_1) at", "(q_bot) at", "{$q_{1}$}", "q_{\\bot }"] {
        assert!(tikz.contains(piece), "{piece} in {tikz}");
    }
    let minimal = "show minimize(g(a)*a + g(g(a))*a) as dot";
    assert!(
        text(minimal).contains("q0\\n{")
            && !text(&format!("set members off; {minimal}")).contains("\\n{")
    );
}

#[test]
#[ignore = "needs pdflatex and beamer"]
fn figures_fit_a_beamer_slide_and_overlays_find_their_states() {
    let mut slides = String::new();
    for (room, [before, after]) in [
        ("slide", ["", ""]),
        ("column", ["\\begin{columns}\\column{.5\\textwidth}", "\\end{columns}"]),
    ] {
        for figure in figures() {
            let tikz = text(&format!("set fit {room}; {figure} as tikz"));
            let overlay = if figure.contains("q_1") {
                "\\tikz[remember picture, overlay]\\draw<2>[red] (q_1.south) -- (p-q_1) -- (q_bot);"
            } else {
                ""
            };
            slides += &format!(
                "\\begin{{frame}}{{A title}}{before}\\centering\n{tikz}{overlay}{after}\n\\end{{frame}}\n"
            );
        }
    }
    for options in ["", "aspectratio=169"] {
        let folder = Folder::new().with("a.tex", format!("\\documentclass[{options}]{{beamer}}\\usepackage{{tikz}}\\begin{{document}}\n{slides}\\end{{document}}"));
        let ran = folder.shell("pdflatex -interaction=nonstopmode -halt-on-error a.tex");
        assert!(ran.status == 0 && !ran.out.contains("Overfull"), "{}", ran.out);
    }
}
