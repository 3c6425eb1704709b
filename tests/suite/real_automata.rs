//! Other tools' answers on real automata, from the folder that `EQTA_DATA` names.

use crate::support::{json, last, size, strings, text};
use std::collections::BTreeMap;

const SETS: [&str; 2] = ["artmc_moderate", "artmc_large"];

fn folder() -> String {
    crate::support::data("timbuk")
}

fn import(set: &str, file: &str) -> String {
    format!("import(\"{}/{set}/{file}\")", folder())
}

/// The rows of a file of tab-separated values, by the names in its header.
fn table(name: &str) -> Vec<BTreeMap<String, String>> {
    let text = std::fs::read_to_string(format!("{}/{name}", folder())).unwrap();
    let mut rows = text.lines().map(|line| line.split('\t').map(String::from));
    let header = rows.next().unwrap();
    rows.map(|row| header.clone().zip(row).collect()).collect()
}

#[test]
#[ignore = "needs EQTA_DATA"]
fn inclusion_agrees_with_vata_and_each_counterexample_is_one() {
    let mut pairs = 0;
    for set in SETS {
        for row in table(&format!("{set}.inclusion.tsv")) {
            let build = format!(
                "build L = {}; build M = {}",
                import(set, &row["left"]),
                import(set, &row["right"])
            );
            let answer = last(&format!("{build}; check L <= M"));
            assert_eq!(answer["holds"], row["included"] == "1", "{row:?}");
            if answer["holds"] == false {
                text(&format!(
                    "{build}; assert {0} in L; assert {0} not in M",
                    answer["witness"].as_str().unwrap()
                ));
            }
            pairs += 1;
        }
    }
    assert_eq!(pairs, 759);
}

#[test]
#[ignore = "needs EQTA_DATA"]
fn a_difference_is_empty_where_vata_finds_inclusion() {
    for row in table("artmc_large.inclusion.tsv") {
        let [left, right] = ["left", "right"].map(|side| import("artmc_large", &row[side]));
        let answer = last(&format!("check difference({left}, {right}) is empty"));
        assert_eq!(answer["holds"], row["included"] == "1", "{row:?}");
    }
}

#[test]
#[ignore = "needs EQTA_DATA"]
fn determinisation_agrees_with_dfta() {
    let rows: Vec<_> = SETS
        .iter()
        .flat_map(|set| {
            table(&format!("{set}.determinize.tsv")).into_iter().map(move |row| (set, row))
        })
        .collect();
    for (set, row) in &rows {
        let expected = (row["states"].parse().unwrap(), row["rules"].parse().unwrap());
        assert_eq!(
            size(&format!("determinize({})", import(set, &row["file"]))),
            expected,
            "{row:?}"
        );
    }
    assert_eq!(rows.len(), 32);
}

#[test]
#[ignore = "needs EQTA_DATA"]
fn reduction_is_no_larger_than_vatas_and_keeps_the_language() {
    for (file, vata) in [("A980", (491, 8708)), ("A2003", (251, 3071))] {
        let automaton = import("artmc_large", file);
        let (states, rules) = size(&format!("reduce({automaton})"));
        assert!(states <= vata.0 && rules <= vata.1);
        text(&format!("assert reduce({automaton}) == {automaton}"));
    }
}

#[test]
#[ignore = "needs EQTA_DATA"]
fn every_dialect_gives_its_counts() {
    for row in table("dialects/SOURCES.tsv") {
        let language = import("dialects", &row["file"]);
        if row["states"] == "-" {
            assert!(
                json(&format!("show {language}"))[0]["file"]
                    .as_str()
                    .unwrap()
                    .ends_with(&row["file"])
            );
            continue;
        }
        for (index, name) in row["automata"].split(',').enumerate() {
            let named = if name == "None" {
                language.clone()
            } else {
                language.replace("\")", &format!("\", \"{name}\")"))
            };
            let shown = last(&format!("show {named}"));
            let found = [
                crate::support::array(&shown["states"]).len(),
                crate::support::array(&shown["rules"]).len(),
                strings(&shown["final"]).len(),
            ];
            let expected = ["states", "rules", "final_states"]
                .map(|column| row[column].split(',').nth(index).unwrap().parse::<usize>().unwrap());
            assert_eq!(found, expected, "{} {name}", row["file"]);
        }
    }
}

#[test]
#[ignore = "needs EQTA_DATA"]
fn other_tools_formats_are_read() {
    text(&format!(
        "assert {} == {}",
        import("more", "A0053.vtf"),
        import("artmc_moderate", "A0053")
    ));
    assert_eq!(size(&import("more", "A0053.vtf")), (53, 159));
    assert_eq!(size(&import("more", "example.vtf")), (2, 3));
    assert_eq!(last(&format!("count {}", import("more", "autoq_2022.aut")))["count"], "1");
    text(&format!(
        "assert {} == app(app(plus, s(s(o)*o)), s(o)*o)",
        import("../rewriting/timbuk", "plus.txt")
    ));
    let refusal = &json(&format!("show {}", import("dialects", "NOT_timbuk_autoq.aut")))[0];
    assert!(refusal["message"].as_str().unwrap().contains("AutoQ"));
}
