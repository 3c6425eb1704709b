//! Real schemas, from Debian's packages and the folder that `EQTA_DATA` names.

use crate::measure::{command, eqta, medians, row, time};
use crate::workload::Random;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

const DOCBOOK: &str = "/usr/share/xml/docbook/schema/dtd/4.5/docbookx.dtd";

pub fn rows() {
    if !Path::new(DOCBOOK).exists() {
        return;
    }
    let done = validation()
        .and_then(|()| std::env::var("EQTA_DATA").map_or(Ok(()), |data| comparisons(&data)));
    done.unwrap_or_else(|error| panic!("{error}"));
}

fn comparisons(data: &str) -> io::Result<()> {
    let table = std::fs::read_to_string(format!("{data}/xml/dtd.inclusion.tsv"))?;
    let dtd = |name: &str, root: &str| match name.strip_prefix("debian:") {
        Some(rest) => format!("import(\"/usr/share/xml/{rest}\", \"{root}\")"),
        None => format!("import(\"{data}/xml/{name}\", \"{root}\")"),
    };
    let rows = table.lines().skip(1).map(|line| Vec::from_iter(line.split('\t')));
    let dtds = rows.map(|row| [row[0], row[1]].map(|name| dtd(name, row[2])).join(" <= "));
    let versions = [
        ["docbook-5.0", "docbook-5.1"],
        ["docbook-5.1", "docbook-5.2"],
        ["sdocbook-5.2", "docbook-5.2"],
    ];
    let grammars = versions.map(|pair| {
        pair.map(|name| format!("import(\"{data}/xml/docbook/{name}.rng\")")).join(" <= ")
    });
    for (kind, questions) in [("DTDs", dtds.collect()), ("DocBook in RELAX NG", grammars.to_vec())]
    {
        worst(&format!("{} pairs of {kind}", questions.len()), &questions, 3);
    }
    Ok(())
}

/// The rows of the slowest of some questions, when it is answered and when it is explained.
fn worst(kind: &str, questions: &[String], rounds: usize) {
    for statement in ["check", "explain"] {
        let measure = |question: &String| {
            let mut ours = eqta(&["-e", &format!("{statement} {question}")]);
            ours.stderr(std::process::Stdio::null());
            let [ran] = medians(rounds, [ours]);
            (ran.seconds, ran.peak_bytes)
        };
        let runs = Vec::from_iter(questions.iter().map(measure));
        let (seconds, bytes) =
            runs.iter().fold((0f64, 0f64), |most, own| (most.0.max(own.0), most.1.max(own.1)));
        row(
            &format!("`{statement}`, the worst of {kind}"),
            format!("{}, {:.0} MB", time(seconds), bytes / 1e6),
            format!("all of them {}", time(runs.iter().map(|own| own.0).sum())),
        );
    }
}

/// Schemas whose automata are beyond the limits, and real versions in RELAX NG.
pub fn large_schemas() {
    let done = generated()
        .and_then(|()| std::env::var("EQTA_DATA").map_or(Ok(()), |data| versions(&data)));
    done.unwrap_or_else(|error| panic!("{error}"));
}

fn both_ways([left, right]: [String; 2]) -> [String; 2] {
    [format!("{left} <= {right}"), format!("{right} <= {left}")]
}

fn generated() -> io::Result<()> {
    let schema = |name: &str, children: Vec<String>, sign: &str| {
        std::fs::write(format!("{name}.rnc"), format!("element r {{ {} }}", children.join(sign)))?;
        Ok::<_, io::Error>(format!("import(\"{name}.rnc\")"))
    };
    let branches = |suffix: &str| {
        Vec::from_iter((0..60).map(|own| format!("element o{own} {{ text }}{suffix}")))
    };
    let free = schema("free", branches("?"), " & ")?;
    let others =
        [schema("repeated", branches("*"), " & ")?, schema("ordered", branches("?"), ", ")?];
    let questions = others.map(|other| both_ways([free.clone(), other])).concat();
    worst("4 pairs with an interleave of 60 branches", &questions, 3);

    for count in [200, 400] {
        let field = |number: usize, slack: usize| match number % 4 {
            0 => format!("xsd:string {{ maxLength = '{}' }}", 2048 + number + slack),
            1 => format!("xsd:string {{ pattern = '.{{0,{}}}' }}", 255 + number + slack),
            2 => format!("xsd:integer {{ maxInclusive = '{}' }}", 1000 * number + slack),
            _ => format!(
                "xsd:decimal {{ fractionDigits = '{}' minInclusive = '{number}' }}",
                5 + slack
            ),
        };
        let fields = |slack| {
            Vec::from_iter(
                (0..count).map(|own| format!("element e{own} {{ {} }}?", field(own, slack))),
            )
        };
        let pair = [schema("tight", fields(0), ", ")?, schema("loose", fields(1), ", ")?];
        worst(&format!("2 pairs in which {count} datatypes differ"), &both_ways(pair), 3);
    }
    Ok(())
}

fn versions(data: &str) -> io::Result<()> {
    let table = std::fs::read_to_string(format!("{data}/xml/versions/pairs.tsv"))?;
    let rows = table.lines().map(|line| Vec::from_iter(line.split('\t')));
    let mut questions = Vec::new();
    for row in rows.filter(|row| row[0].ends_with(".rng") || row[0].ends_with(".rnc")) {
        for root in [String::new(), format!(", \"{}\"", row[2])] {
            let import = |name: &str| format!("import(\"{data}/xml/versions/{name}\"{root})");
            questions.extend(both_ways([import(row[0]), import(row[1])]));
        }
    }
    let kind = format!(
        "{} real pairs in RELAX NG, both ways, with and without a root",
        questions.len() / 4
    );
    worst(&kind, &questions, 1);
    Ok(())
}

fn validation() -> io::Result<()> {
    let ids = book("book.xml", 100_000_000)?;
    let ours = eqta(&["-e", &format!("scan \"book.xml\" in import(\"{DOCBOOK}\", \"book\")")]);
    let [ours, theirs] = medians(
        5,
        [ours, command("xmllint", &["--nonet", "--noout", "--stream", "--valid", "book.xml"])],
    );
    assert!(ours.output.starts_with("1 accepted"));
    let share = ours.seconds / theirs.seconds;
    row(
        &format!("`scan`, 100 MB of DocBook with {ids} IDs"),
        ours.time_and_memory(),
        format!("{share:.2}× `xmllint --stream --valid`, {}", time(theirs.seconds)),
    );
    Ok(())
}

/// Writes chapters of sections with prose, lists and tables, and returns the number of their IDs.
fn book(path: &str, bytes: usize) -> io::Result<usize> {
    let (mut out, mut random) = (BufWriter::new(File::create(path)?), Random::new(5));
    writeln!(out, "<!DOCTYPE book SYSTEM \"{DOCBOOK}\">\n<book lang=\"en\"><title>Trees</title>")?;
    let (mut written, mut ids) = (0, 0);
    while written < bytes {
        let mut chapter = String::from("<chapter><title>A chapter</title>\n");
        for _ in 0..20 {
            chapter += &format!("  <section id=\"s{ids}\">\n    <title>A section</title>\n");
            ids += 1;
            for _ in 0..1 + random.below(6) {
                let para = paragraph(&mut random, ids);
                chapter += &match random.below(8) {
                    0 => format!(
                        "    <itemizedlist spacing=\"compact\"><listitem>{para}</listitem></itemizedlist>\n"
                    ),
                    1 => {
                        let rows =
                            "<row><entry align=\"left\">key</entry><entry>value</entry></row>\n".repeat(3);
                        format!(
                            "    <informaltable><tgroup cols=\"2\"><tbody>{rows}</tbody></tgroup></informaltable>\n"
                        )
                    }
                    2 => "    <programlisting language=\"c\">if (a &lt; b) return;</programlisting>\n".into(),
                    _ => format!("    {para}\n"),
                };
            }
            chapter += "  </section>\n";
        }
        written += chapter.len();
        writeln!(out, "{chapter}</chapter>")?;
    }
    writeln!(out, "</book>")?;
    out.flush().map(|()| ids)
}

fn paragraph(random: &mut Random, ids: usize) -> String {
    let mut text = String::from("<para>");
    for _ in 0..1 + random.below(4) {
        text += "Each node of the tree takes a state from those of its children, as ";
        text += &match random.below(4) {
            0 => format!("<xref linkend=\"s{}\"/>", random.below(ids)),
            1 => "<emphasis role=\"bold\">the rule</emphasis>".into(),
            _ => "<literal>delta</literal>".into(),
        };
        text += " says. ";
    }
    text + "</para>"
}
