//! The shape of the source, as docs/architecture.md describes it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

fn sources(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] }).collect()
}

/// The words that follow `prefix` in a file.
fn named_after(prefix: &str, path: &Path) -> Vec<String> {
    let text = std::fs::read_to_string(path).unwrap();
    text.split(prefix)
        .skip(1)
        .map(|rest| rest.chars().take_while(|&c| c.is_alphanumeric() || c == '_').collect())
        .collect()
}

#[test]
fn a_module_imports_only_those_above_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let order = named_after("mod ", &root.join("lib.rs"));
    let rank = |name: &str| order.iter().position(|module| module == name);
    for path in sources(&root) {
        let own = Path::new(path.strip_prefix(&root).unwrap().iter().next().unwrap())
            .file_stem()
            .unwrap();
        let Some(own) = rank(own.to_str().unwrap()) else { continue };
        for used in named_after("crate::", &path) {
            assert!(rank(&used).is_none_or(|used| used <= own), "{path:?} imports {used}");
        }
    }
}

#[test]
fn the_files_of_a_folder_form_no_circle() {
    let paths = sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
    let siblings = |path: &PathBuf| -> Vec<PathBuf> {
        named_after("super::", path)
            .iter()
            .map(|name| path.with_file_name(format!("{name}.rs")))
            .collect()
    };
    let mut left: BTreeMap<PathBuf, Vec<PathBuf>> =
        paths.iter().map(|path| (path.clone(), siblings(path))).collect();
    while let Some(leaf) = left
        .iter()
        .find(|(path, used)| used.iter().all(|used| used == *path || !left.contains_key(used)))
    {
        let leaf = leaf.0.clone();
        left.remove(&leaf);
    }
    assert_eq!(left.keys().collect::<Vec<_>>(), Vec::<&PathBuf>::new());
}
