//! The shape of the source, as docs/architecture.md describes it: a module imports only those that
//! `src/lib.rs` declares before it, and the files and subfolders of a folder form no circle.

mod imports;
mod tokens;

use imports::{Import, imports};
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::Path;

/// The imports that go against the order of the modules in `lib.rs`.
fn backward_imports(files: &[(&str, &str)]) -> Vec<String> {
    let (_, root) = files.iter().find(|(name, _)| *name == "lib.rs").unwrap();
    let root = tokens::tokens(root);
    let order: Vec<&str> =
        root.windows(2).filter(|pair| pair[0] == "mod").map(|pair| pair[1]).collect();
    // The root itself stands after all its modules.
    let rank = |path: &[&str]| match path.first() {
        Some(top) => order.iter().position(|name| name == top).unwrap(),
        None => order.len(),
    };
    imports(files).iter().filter(|(from, to)| rank(to) > rank(from)).map(described).collect()
}

/// A shortest circle through each file or subfolder that is on one, as the imports that make it.
///
/// An import counts in the innermost folder that holds both its files. There it joins two members
/// of that folder, each of which is a file, a whole subfolder, or the folder's own `mod.rs`.
fn circles(files: &[(&str, &str)]) -> Vec<String> {
    let imports = imports(files);
    let mut links: Links = BTreeMap::new();
    for import @ (from, to) in &imports {
        let shared = from.iter().zip(to).take_while(|(one, other)| one == other).count();
        // The members of the root are the concern of `backward_imports`.
        if shared > 0 {
            let [from, to] = [from, to].map(|path| &path[..path.len().min(shared + 1)]);
            links.entry((shared, from)).or_default().entry((shared, to)).or_insert(import);
        }
    }
    let mut found = BTreeSet::new();
    for &start in links.keys() {
        if let Some(mut circle) = shortest_circle(&links, start) {
            let first = (0..circle.len()).min_by_key(|&index| circle[index]).unwrap();
            circle.rotate_left(first);
            found.insert(circle.into_iter().map(described).collect::<Vec<_>>().join(", "));
        }
    }
    found.into_iter().collect()
}

/// The depth of a folder, and the path of one of its members.
type Member<'a> = (usize, &'a [&'a str]);
type Links<'a> = BTreeMap<Member<'a>, BTreeMap<Member<'a>, &'a Import<'a>>>;

fn shortest_circle<'a>(links: &Links<'a>, start: Member<'a>) -> Option<Vec<&'a Import<'a>>> {
    let mut seen = BTreeSet::new();
    let mut pending = VecDeque::from([(start, Vec::new())]);
    while let Some((member, way)) = pending.pop_front() {
        for (&next, &import) in links.get(&member).into_iter().flatten() {
            let longer = [&way[..], &[import]].concat();
            if next == start {
                return Some(longer);
            }
            if seen.insert(next) {
                pending.push_back((next, longer));
            }
        }
    }
    None
}

fn described((from, to): &Import) -> String {
    format!("{} -> {}", from.join("/"), to.join("/"))
}

/// Runs `check` on the crate's own files. A grammar is a module where `lalrpop_mod!` names it.
fn in_our_source(check: fn(&[(&str, &str)]) -> Vec<String>) -> Vec<String> {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut files = texts_below(&package.join("src"));
    files.retain(|(name, _)| name.ends_with(".rs") && name != "main.rs");
    for (name, grammar) in texts_below(&package.join("grammar")) {
        let stem = name.strip_suffix(".lalrpop").unwrap();
        let declares = |text: &str| {
            let tokens = tokens::tokens(text);
            let mut statements = tokens.split(|&token| token == ";");
            statements.any(|words| words.contains(&"lalrpop_mod") && words.contains(&stem))
        };
        let (parent, _) = files.iter().find(|(_, text)| declares(text)).expect(&name);
        files.push((format!("{}/{name}", parent.trim_end_matches(".rs")), grammar));
    }
    check(&files.iter().map(|(name, text)| (&**name, &**text)).collect::<Vec<_>>())
}

fn texts_below(folder: &Path) -> Vec<(String, String)> {
    let mut found = Vec::new();
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_name().unwrap().to_str().unwrap();
        if path.is_dir() {
            for (inner, text) in texts_below(&path) {
                found.push((format!("{name}/{inner}"), text));
            }
        } else if !name.starts_with('.') {
            found.push((name.to_owned(), std::fs::read_to_string(&path).unwrap()));
        }
    }
    found
}

#[test]
fn a_module_imports_only_those_above_it() {
    let found = in_our_source(backward_imports);
    assert!(found.is_empty(), "these go against the order of lib.rs:\n{}", found.join("\n"));
}

#[test]
fn the_files_of_a_folder_form_no_circle() {
    let found = in_our_source(circles);
    assert!(found.is_empty(), "each line is a circle:\n{}", found.join("\n"));
}

/// A crate in which `low/b.rs` imports `low/a.rs`, whose text is given.
fn made_up(a: &str) -> [(&str, &str); 6] {
    [
        ("lib.rs", "mod low; mod high; pub use high::High;"),
        ("high.rs", "pub struct High; pub fn up() {}"),
        ("low/mod.rs", "mod a; mod b; mod c; pub use b::{B, B as Renamed}; pub use self::c::*;"),
        ("low/a.rs", a),
        ("low/b.rs", "use super::a::A; pub struct B; pub const fn make() {}"),
        ("low/c.rs", "pub use super::b::make; pub struct C;"),
    ]
}

#[test]
fn the_checker_sees_a_circle_however_it_is_written() {
    for a in [
        "use super::b::B;",
        "use crate::low::b::B;",
        "use crate::low::{c::C, b::B};",
        "use crate::{low::{c::{C}, b::{self, B as Other},}};",
        "use {std::fmt, super::b::*};",
        "use self::super::b;",
        "pub use super::b::B;",
        "pub(crate) use super::super::low::b::B;",
        "fn f() { crate::low::b::make() }",
        "fn f() { g::<super::b::B>(1) }",
        "fn f() { use super::b::make; }",
        "macro_rules! m { () => { $crate::low::b::make() } }",
        "mod inner { use super::super::b::B; }",
        "mod inner { fn f() {} } use super::b::B;",
        "use super::B;",
        "use crate::low::Renamed;",
        "use super::make;",
        "use crate::low as parent; fn f(_: parent::B) {}",
        "use super::*; fn f(_: B) {}",
        "use super::*; fn f() { b::make() }",
        "fn f<'a>(_: &'a u8) { ('\"', '\\'', \"\\\"\", r#\"\"\"#, \"//\", super::b::make()); }",
    ] {
        let found = circles(&made_up(a));
        assert!(found.contains(&"low/a -> low/b, low/b -> low/a".into()), "{a}: {found:?}");
    }
}

#[test]
fn the_checker_sees_no_import_where_there_is_none() {
    for a in [
        "// use super::b::B;",
        "/// [`crate::high::High`]\nstruct A;",
        "/* /* nested */ use super::b::B; */",
        "const S: [&str; 2] = [\"super::b::B\", r#\"\" crate::High \"#];",
        "pub(super) fn f(b: u8) -> impl Sized + use<> { b }",
        "pub(in crate::low) struct A;",
        "mod tests { use super::*; mod b { pub struct B; } use self::b::B; }",
        "use other::b::B;",
    ] {
        assert_eq!([circles(&made_up(a)), backward_imports(&made_up(a))].concat(), [""; 0], "{a}");
    }
}

#[test]
fn the_checker_sees_an_import_of_a_later_module() {
    for a in [
        "use crate::{low::C, high::High};",
        "use crate::High;",
        "pub use super::super::high::*;",
        "fn f() { crate::high::up() }",
    ] {
        assert_eq!(backward_imports(&made_up(a)), ["low/a -> high"], "{a}");
    }
}

#[test]
fn the_checker_sees_circles_through_a_parent_a_subfolder_and_a_grammar() {
    let parent = [("m/mod.rs", "pub use a::A; struct M;"), ("m/a.rs", "use super::M; struct A;")];
    assert_eq!(circles(&parent), ["m -> m/a, m/a -> m"]);
    let subfolder = [
        ("lib.rs", "mod m;"),
        ("m/mod.rs", ""),
        ("m/a.rs", "use super::sub::x::X;"),
        ("m/sub/mod.rs", ""),
        ("m/sub/x.rs", "pub struct X;"),
        ("m/sub/y.rs", "use crate::m::a::A;"),
    ];
    assert_eq!(circles(&subfolder), ["m/a -> m/sub/x, m/sub/y -> m/a"]);
    let grammar = [
        ("lib.rs", "mod m;"),
        ("m/mod.rs", "lalrpop_mod!(g);"),
        ("m/a.rs", "use super::g::Parser;"),
        ("m/g.lalrpop", "grammar<'t>; S: u8 = <l:@L> \"{\" => crate::m::a::act(l);"),
    ];
    assert_eq!(circles(&grammar), ["m/a -> m/g, m/g -> m/a"]);
}
