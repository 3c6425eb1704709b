//! Each `.tre` file under `tests/scripts` that has a `.out` beside it is a test.
//!
//! The script runs in a copy of its folder, with `--keep-going`. The `.out` file is what a terminal
//! would show, results and diagnostics in order, and then the exit status unless that is 0.

use libtest_mimic::{Arguments, Failed, Trial};
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

fn main() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/scripts");
    let scripts = entries(&root).into_iter().flat_map(|folder| entries(&folder));
    let trials = scripts.filter(|path| path.extension().is_some_and(|found| found == "out")).map(
        |expected| {
            let name = expected.strip_prefix(&root).unwrap().with_extension("");
            Trial::test(name.display().to_string(), move || replay(&expected))
        },
    );
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit();
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

fn replay(expected: &Path) -> Result<(), Failed> {
    let folder = tempfile::tempdir()?;
    for path in entries(expected.parent().unwrap()) {
        fs::copy(&path, folder.path().join(path.file_name().unwrap()))?;
    }
    let (mut reader, writer) = std::io::pipe()?;
    let mut child = Command::new(env!("CARGO_BIN_EXE_eqta-repl"))
        .args(["--keep-going", "--color", "never"])
        .arg(expected.with_extension("tre").file_name().unwrap())
        .current_dir(folder.path())
        .stdin(Stdio::null())
        .stdout(writer.try_clone()?)
        .stderr(writer)
        .spawn()?;
    let mut shown = String::new();
    reader.read_to_string(&mut shown)?;
    match child.wait()?.code() {
        Some(0) => {}
        status => shown += &format!("[exit {}]\n", status.unwrap_or(-1)),
    }
    let wanted = fs::read_to_string(expected)?;
    if shown == wanted {
        return Ok(());
    }
    let draft = expected.with_extension("new");
    fs::write(&draft, &shown)?;
    let same =
        shown.lines().zip(wanted.lines()).take_while(|(shown, wanted)| shown == wanted).count();
    let [shown, wanted] = [&shown, &wanted].map(|text| text.lines().nth(same).unwrap_or("the end"));
    Err(format!(
        "line {}:\n  expected {wanted}\n  found    {shown}\nall of it is in {}",
        same + 1,
        draft.display()
    )
    .into())
}
