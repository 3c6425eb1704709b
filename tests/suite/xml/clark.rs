//! James Clark's conformance suite for RELAX NG. Python takes it apart, so that our reader does
//! not.

use crate::support::{Folder, data};
use eqta::{Automaton, Limits, Tree};

/// Writes a folder for each case, and prints the kind and the path of each schema and document.
const SPLIT: &str = r#"
import os, sys
from xml.dom import minidom
def inside(node): return [own for own in node.childNodes if own.nodeType == own.ELEMENT_NODE]
def spell(node):
    escape = lambda text: "".join(f"&#{ord(own)};" if own in '<>&"\t\n\r' else own for own in text)
    if node.nodeType == node.TEXT_NODE: return escape(node.data)
    if node.nodeType != node.ELEMENT_NODE: return node.toxml()
    attributes = "".join(f' {name}="{escape(value or str())}"' for name, value in node.attributes.items())
    return f"<{node.tagName}{attributes}>{''.join(map(spell, node.childNodes))}</{node.tagName}>"
def write(node, folder):
    os.makedirs(folder)
    for number, part in enumerate(inside(node)):
        path = os.path.join(folder, part.getAttribute("name") or f"{number}.xml")
        if part.tagName == "dir": write(part, path)
        if part.tagName in ("resource", "correct", "incorrect", "valid", "invalid"):
            open(path, "w", encoding="utf-8").write("".join(map(spell, inside(part))))
            print(part.tagName, path)
for number, case in enumerate(minidom.parse(sys.argv[1]).getElementsByTagName("testCase")):
    write(case, os.path.join(sys.argv[2], str(number)))
"#;

#[test]
#[ignore = "needs EQTA_DATA and Python"]
fn no_verdict_is_wrong_and_every_incorrect_schema_is_refused() {
    let (folder, limits) = (Folder::new(), &Limits::default());
    let mut python = std::process::Command::new("python3");
    let split = python
        .args(["-c", SPLIT, &data("xml/relaxng/spectest.xml")])
        .arg(folder.path())
        .output()
        .unwrap();
    assert!(split.status.success(), "{}", String::from_utf8_lossy(&split.stderr));
    let (mut schema, mut schemas, mut documents, mut wrong) = (None, 0, 0, Vec::new());
    for (kind, path) in
        str::from_utf8(&split.stdout).unwrap().lines().filter_map(|line| line.split_once(' '))
    {
        let text = std::fs::read_to_string(path).unwrap();
        let is_right = match kind {
            "correct" | "incorrect" => {
                let read = Automaton::from_schema(path, None, limits);
                (schema, schemas) = (read.ok(), schemas + 1);
                schema.is_some() == (kind == "correct")
            }
            "valid" | "invalid" => {
                let (schema, tree) =
                    (schema.as_ref().unwrap(), Tree::from_xml(text.as_bytes(), limits).unwrap());
                documents += 1;
                let streamed = schema.scan(text.as_bytes(), limits).unwrap().accepted == 1;
                [streamed, schema.accepts(&tree, limits).unwrap()] == [kind == "valid"; 2]
            }
            _ => true,
        };
        wrong.extend((!is_right).then(|| format!("{path} is {kind}: {text}")));
    }
    assert_eq!((schemas, documents, wrong), (385, 580, Vec::new()));
}
