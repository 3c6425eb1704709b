//! Real schemas, with each document put to xmllint or jing.

use crate::support::{Folder, array, data, last, strings};
use std::process::Command;

/// Only a DTD has a root.
struct Schema {
    path: String,
    root: Option<String>,
}

impl Schema {
    fn docbook(name: &str) -> Schema {
        Schema { path: data(&format!("xml/docbook/{name}.rng")), root: None }
    }

    fn dtd(name: &str, root: &str) -> Schema {
        let path = name
            .strip_prefix("debian:")
            .map_or_else(|| data(&format!("xml/{name}")), |rest| format!("/usr/share/xml/{rest}"));
        Schema { path, root: Some(root.into()) }
    }

    fn import(&self) -> String {
        let root = self.root.as_ref().map(|root| format!(", \"{root}\""));
        format!("import(\"{}\"{})", self.path, root.unwrap_or_default())
    }

    /// Requires the other program to give each document this verdict.
    #[track_caller]
    fn assert_verdict(&self, documents: &[String], is_valid: bool) {
        let names = Vec::from_iter((0..documents.len()).map(|number| format!("d{number}.xml")));
        let folder = names
            .iter()
            .zip(documents)
            .fold(Folder::new(), |folder, (name, text)| folder.with(name, text));
        let (program, flags) = match self.root {
            Some(_) => ("xmllint", &["--nonet", "--noout", "--dtdvalid"][..]),
            None if self.path.ends_with(".rnc") => ("jing", &["-i", "-c"][..]),
            None => ("jing", &["-i"][..]),
        };
        let ran = Command::new(program)
            .args(flags)
            .arg(&self.path)
            .args(&names)
            .current_dir(folder.path())
            .output()
            .unwrap();
        let said = String::from_utf8([ran.stdout, ran.stderr].concat()).unwrap();
        assert!(!said.contains("parser error") && !said.contains("fatal"), "{said}");
        for (name, document) in names.iter().zip(documents) {
            let is_refused = said.contains(&format!("Document {name} does not validate"))
                || said
                    .lines()
                    .any(|line| line.contains(&format!("/{name}:")) && line.contains(": error:"));
            assert_eq!(!is_refused, is_valid, "{}\n{document}\n{said:.3000}", self.path);
        }
        assert_eq!(ran.status.success(), is_valid, "{said:.3000}");
    }
}

/// The elements that break, each with a confirmed document. With none, samples are confirmed.
fn breaking(left: &Schema, right: &Schema) -> Vec<String> {
    let question = format!("{} <= {}", left.import(), right.import());
    let (checked, explained) =
        (last(&format!("check {question}")), last(&format!("explain {question}")));
    assert_eq!(checked["holds"], explained["holds"]);
    if checked["holds"] == true {
        let drawn = [10, 30, 100].map(|size| {
            strings(&last(&format!("sample 20 of {} size {size}", left.import()))["trees"])
        });
        let documents = Vec::from_iter(
            drawn.concat().iter().map(|tree| tree.parse::<eqta::Tree>().unwrap().to_xml().unwrap()),
        );
        left.assert_verdict(&documents, true);
        right.assert_verdict(&documents, true);
        return Vec::new();
    }
    let breaks = array(&explained["breaks"]);
    let confirmed =
        breaks.iter().filter(|own| own["unconfirmed"].is_null() && !own["document"].is_null());
    let documents = Vec::from_iter(
        confirmed.chain([&checked]).map(|own| own["document"].as_str().unwrap().to_owned()),
    );
    assert!(10 * documents.len() > 9 * breaks.len(), "{question}");
    left.assert_verdict(&documents, true);
    right.assert_verdict(&documents, false);
    breaks.iter().map(|own| own["element"].as_str().unwrap().to_owned()).collect()
}

#[test]
#[ignore = "needs EQTA_DATA, xmllint and Debian's DTDs"]
fn the_pairs_of_dtds_have_their_recorded_verdicts() {
    let table = std::fs::read_to_string(data("xml/dtd.inclusion.tsv")).unwrap();
    assert!(table.lines().count() > 10);
    for line in table.lines().skip(1) {
        let [left, right, root, is_included, differences] =
            line.split('\t').collect::<Vec<_>>()[..]
        else {
            panic!("{line}")
        };
        let elements = breaking(&Schema::dtd(left, root), &Schema::dtd(right, root));
        assert_eq!(elements.is_empty(), is_included == "1", "{line}");
        for difference in differences.split("; ").filter(|&own| own != "-") {
            let element =
                difference.trim_start_matches("content of ").split([':', '/']).next().unwrap();
            assert!(elements.iter().any(|own| own == element), "{line}: {elements:?}");
        }
    }
}

#[test]
#[ignore = "needs EQTA_DATA and jing"]
fn versions_of_docbook_break_at_the_known_elements() {
    for (left, right, element) in [
        ("docbook-5.0", "docbook-5.1", Some("indexterm")),
        ("docbook-5.1", "docbook-5.2", Some("classsynopsis")),
        ("sdocbook-5.2", "docbook-5.2", None),
    ] {
        let elements = breaking(&Schema::docbook(left), &Schema::docbook(right));
        assert!(
            elements.iter().any(|own| element.is_none_or(|element| own == element)),
            "{left}: {elements:?}"
        );
    }
    assert!(breaking(&Schema::docbook("docbook-5.2"), &Schema::docbook("docbook-5.2")).is_empty());
}

#[test]
#[ignore = "needs the real data and jing"]
fn jing_confirms_each_cause_between_real_versions() {
    let table = std::fs::read_to_string(data("xml/versions/pairs.tsv")).unwrap();
    let rows = table.lines().map(|line| Vec::from_iter(line.split('\t')));
    for row in rows.filter(|row| row[0].ends_with(".rng") || row[0].ends_with(".rnc")) {
        let sides = [row[0], row[1]]
            .map(|name| Schema { path: data(&format!("xml/versions/{name}")), root: None });
        for (holder, other) in [(&sides[0], &sides[1]), (&sides[1], &sides[0])] {
            let report = last(&format!("explain {} <= {}", holder.import(), other.import()));
            assert!(report["cut_short"].is_null(), "{}", holder.path);
            let causes = array(&report["causes"]).iter();
            let documents = Vec::from_iter(
                causes.filter_map(|cause| Some(cause["document"].as_str()?.to_owned())),
            );
            if !documents.is_empty() {
                holder.assert_verdict(&documents, true);
                other.assert_verdict(&documents, false);
            }
            let has_witness =
                holder.path == sides[0].path && row.get(3).is_some_and(|own| !own.is_empty());
            assert!(!(has_witness && documents.is_empty()), "{}", holder.path);
        }
    }
}

#[test]
#[ignore = "needs the real data"]
fn the_known_breaks_of_pacemaker_are_among_its_causes() {
    let [old, new] =
        ["3.10", "4.0"].map(|own| data(&format!("xml/versions/pacemaker/pacemaker-{own}.rng")));
    let ids =
        last(&format!("explain import(\"{old}\") <= import(\"{new}\")"))["causes"].to_string();
    for change in [
        "element:lifetime",
        "element:master",
        "class=nagios",
        "type=ping",
        "'restart-type'",
        "class=upstart",
    ] {
        assert!(ids.contains(change), "{change}");
    }
}
