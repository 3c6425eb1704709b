//! `for`, and the table and the plot that its turns make.

use crate::support::{Folder, json, lines, objects, run};
use serde_json::json;

#[test]
fn a_number_stands_wherever_one_may() {
    assert_eq!(lines("for n in 0..4 { count f(a, a)*a size 2*n + 1 }"), ["1", "1", "2", "5", "14"]);
    assert_eq!(lines("for n in 1..2 { enumerate n of g(a)*a }"), ["a", "a", "g(a)"]);
    assert_eq!(
        lines("for m in 0..2\n{\n  for n in 0..m - 1 { show f(m, k_{n}) }\n}"),
        ["f(1, k_0)", "f(2, k_0)", "f(2, k_1)"]
    );
    let drawn = |statement: &str| lines(&format!("alphabet a, g/1, f/2\n{statement}"));
    assert_eq!(
        drawn("for n in 4..4 { show random-expression(2*n, n) }"),
        drawn("show random-expression(8, 4)")
    );
    assert_eq!(
        lines("for n in 1..2 { let X_{n} = g(k_{n}) }; show X_1 + X_2")[2],
        "g(k_1) + g(k_2)"
    );
}

#[test]
fn a_pattern_gives_sorted_paths_from_the_scripts_folder() {
    let script = "for file in \"t/*.txt\" { scan file in g(a)*a } as csv
        for file in \"t/[x].txt\" { show a to file }
        for file in \"*.in\" { load file }
        for n in 1..2 { show k_{n} to \"k{n}.txt\" }";
    let folder = Folder::new()
        .with("s*/s.tre", script)
        .with("s*/t/b.txt", "a\nb")
        .with("s*/t/a \"1\".txt", "a");
    let folder = folder
        .with("s*/t/.hidden.txt", "")
        .with("s*/t/[x].txt", "g(a)")
        .with("s*/l.in", "show file");
    let ran = folder.run(&["-q", "s*/s.tre"]);
    let table = "file,accepted,rejected,malformed\nt/[x].txt,1,0,0\n\"t/a \"\"1\"\".txt\",1,0,0\nt/b.txt,1,1,0\n";
    // A loaded script does not see the variable.
    assert_eq!(ran.out, format!("{table}file\n"), "{}", ran.err);
    assert_eq!([folder.read("s*/t/[x].txt"), folder.read("s*/k2.txt")], ["a\n", "k_2\n"]);
    assert_eq!(folder.run(&["-e", "for file in \"*.none\" { assert a == b }"]).status, 2);
}

#[test]
fn the_sizes_of_the_papers_family_are_one_table_and_a_plot() {
    let family =
        "let Sum(1) = f(a, a); let Sum(n) = Sum(n - 1) + f(a, a); let E(n) = Sum(n)*a .a h(b)\n";
    let folder = Folder::new();
    for file in ["s.csv", "s.svg", "s.tikz", "s.html"] {
        let ran = folder.run(&[
            "-q",
            "-e",
            &format!("{family}for n in 1..6 {{ show sizes E(n) }} to \"{file}\""),
        ]);
        assert_eq!((ran.status, &*ran.out), (0, ""), "{}", ran.err);
    }
    let table = folder.read("s.csv");
    assert!(
        table.starts_with("n,construction,states,rules,trimmed\n") && table.lines().count() == 37
    );
    for n in 1..=6 {
        assert!(table.contains(&format!(
            "\n{n},continuation,{},{},",
            2 * n + 2,
            (2 * n + 1) * (n + 1) + 1
        )));
        assert!(table.contains(&format!("\n{n},equation,3,5,")));
    }
    // Each of six constructions has a line in both charts, and one beside its name.
    let plot = folder.read("s.svg");
    assert_eq!(plot.matches("stroke-linejoin").count(), 18);
    assert!(
        plot.contains(">equation<")
            && plot.contains(">rules<")
            && folder.read("s.html").contains("<svg")
    );
}

#[test]
fn nested_loops_have_a_column_and_a_field_each() {
    let script = "for m in 1..2 { for n in m..2 { let X = g(a)^{m*n_a}; count X } }";
    assert_eq!(lines(&format!("{script} as csv")), ["m,n,count", "1,1,2", "1,2,3", "2,2,5"]);
    let turns: Vec<_> = json(script).into_iter().step_by(2).map(|own| own["for"].clone()).collect();
    assert_eq!(turns, [json!({"m": 1, "n": 1}), json!({"m": 1, "n": 2}), json!({"m": 2, "n": 2})]);
    assert_eq!(json(&format!("{script}; count a")).pop().unwrap().get("for"), None);
}

#[test]
fn an_error_ends_the_script_or_with_k_only_its_turn() {
    let script = "for n in 1..3 { count k_{n}; count k_{n*n - 4*n + 3}; count a }; count a + b";
    let stopped = run(&["-e", script]);
    assert_eq!((stopped.status, &*stopped.out), (2, "1\n1\n1\n1\n"));
    let kept = objects(&run(&["-k", "--json", "-e", script]).out);
    assert_eq!(
        (kept.len(), &kept[4]["kind"], &kept[4]["for"]),
        (9, &json!("error"), &json!({"n": 2}))
    );
    let streamed =
        Folder::new().pipe(&["--stream"], "for n in 1..3 {\ncount k_{1 - n}\n}\ncount a + b\n");
    assert_eq!(streamed.out, "1\n2\n");

    let folder = Folder::new().with("t.csv", "old");
    folder.run(&["-e", "for n in 1..2 { count k_{1 - n} } to \"t.csv\""]);
    assert_eq!(folder.read("t.csv"), "old");
    // Neither a syntax error nor a bad file name lets any turn run.
    for broken in [
        "for n in 1..2 { count a; count ( }",
        "for n in 1..2 { count a",
        "for n in 1..2 { count a } to \"t.x\"",
    ] {
        let ran = folder.run(&["-k", "-e", broken]);
        assert_eq!((ran.status, &*ran.out), (2, ""), "{broken}");
    }
    assert!(
        run(&["--max-calls", "9", "-e", "for n in 1..99999999999 {}"]).err.contains("max_calls")
    );
}

#[test]
fn text_that_ran_before_there_were_loops_keeps_its_meaning() {
    assert_eq!(lines("let for = a; for; show f(for) + for(b)")[1..3], ["a", "f(a) + \"for\"(b)"]);
    assert_eq!(lines("show g(c_) .c_{a}"), ["g(c_) .c_ a"]);
}
