//! Writing as a careful editor does, and waiting for pipes.

use crate::support::{Folder, binary};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::{CommandExt, ExitStatusExt};

const NOBODY: u32 = 65_534;

fn is_root(folder: &Folder) -> bool {
    folder.path().metadata().unwrap().uid() == 0
}

#[test]
fn a_link_to_an_open_file_adds_to_what_that_holds() {
    let folder = Folder::new().with("log", "old\n").with("third", "old\n");
    let ran = folder.shell(
        r#"ln -s /dev/stdout out.txt; ln -s /dev/fd/3 fd.txt
        "$EQTA" -q -e 'count a; show b to "out.txt"; count a + b; show c to "fd.txt"' >> log 3>> third"#,
    );
    assert_eq!(
        (&*ran.err, &*folder.read("log"), &*folder.read("third")),
        ("", "old\n1\nb\n2\n", "old\nc\n")
    );
}

#[test]
fn links_stay_links() {
    let folder = Folder::new().with("one.txt", "a much longer text\n").with("sub/keep", "");
    let ran = folder.shell(
        r#"ln one.txt two.txt; ln -s new.txt sub/dangling.txt
        "$EQTA" -e 'show a to "one.txt"; show b to "sub/dangling.txt"' && test -L sub/dangling.txt"#,
    );
    assert_eq!(
        (ran.status, &*folder.read("two.txt"), &*folder.read("sub/new.txt")),
        (0, "a\n", "b\n")
    );
}

#[test]
fn a_failure_leaves_a_linked_file_whole() {
    let folder = Folder::new().with("one.txt", "old\n").with("t", b"a\n\xc3\xa9\n\xe9\n");
    let ran =
        folder.shell(r#"ln one.txt two.txt; "$EQTA" -e 'scan verdicts "t" in a to "one.txt"'"#);
    assert_eq!((ran.status, &*folder.read("two.txt")), (2, "old\n"));
}

#[test]
fn owner_and_permissions_are_kept_and_obeyed() {
    let folder = Folder::new()
        .with("own.txt", "old")
        .with("guarded.txt", "old")
        .with("shut/open.txt", "old");
    let path = |name: &str| folder.path().join(name);
    let chmod = |name: &str, mode| {
        std::fs::set_permissions(path(name), PermissionsExt::from_mode(mode)).unwrap()
    };
    for (name, mode) in [
        (".", 0o777),
        ("own.txt", 0o640),
        ("guarded.txt", 0o464),
        ("shut/open.txt", 0o666),
        ("shut", 0o555),
    ] {
        chmod(name, mode);
    }
    if is_root(&folder) {
        std::os::unix::fs::chown(path("own.txt"), Some(NOBODY), Some(NOBODY)).unwrap();
    }
    let identity = || {
        path("own.txt").metadata().map(|found| (found.uid(), found.gid(), found.mode())).unwrap()
    };
    let before = identity();
    let ran = folder.run(&["-e", r#"show a to "own.txt"; show a to "guarded.txt""#]);
    assert!(ran.err.contains("read-only"));
    assert_eq!(
        (identity(), &*folder.read("own.txt"), &*folder.read("guarded.txt")),
        (before, "a\n", "old")
    );

    // The superuser may write in any folder, so this part runs as someone else, from a copy in
    // reach.
    folder.shell(r#"cp "$EQTA" eqta; echo old > others.txt"#);
    let mut command = std::process::Command::new(path("eqta"));
    if is_root(&folder) {
        command.uid(NOBODY).gid(NOBODY);
    }
    command
        .args(["-e", r#"show b to "shut/open.txt"; show b to "others.txt""#])
        .current_dir(folder.path())
        .output()
        .unwrap();
    assert_eq!(folder.read("shut/open.txt"), "b\n");
    assert_eq!(folder.read("others.txt"), if is_root(&folder) { "old\n" } else { "b\n" });
    chmod("shut", 0o755);
}

#[test]
fn a_fatal_signal_leaves_no_temporary_file() {
    for (name, number) in [("TERM", 15), ("HUP", 1)] {
        let folder = Folder::new().with("out.txt", "old");
        let mut command = binary();
        command.args(["-e", r#"scan verdicts "-" in a to "out.txt""#]).current_dir(folder.path());
        let mut child = command.stdin(std::process::Stdio::piped()).spawn().unwrap();
        // The first line tells the form of the trees, and the pipe stays open.
        let mut open = child.stdin.take().unwrap();
        std::io::Write::write_all(&mut open, b"a\n").unwrap();
        let count = || std::fs::read_dir(folder.path()).unwrap().count();
        while count() < 2 {
            std::thread::yield_now();
        }
        // Under `nohup`, the child inherits that a hang-up is ignored.
        let is_ignored = folder.shell(&format!("kill -{name} $$")).status == 0;
        folder.shell(&format!("kill -{} {}", if is_ignored { "TERM" } else { name }, child.id()));
        assert_eq!(child.wait().unwrap().signal(), Some(if is_ignored { 15 } else { number }));
        assert_eq!((count(), &*folder.read("out.txt")), (1, "old"));
    }
}

#[test]
fn the_timeout_ends_any_wait() {
    for statement in [
        r#"scan "fifo" in a"#,
        r#"show import("fifo")"#,
        "load fifo",
        r#"show a as text to "fifo""#,
    ] {
        let ran =
            Folder::new().shell(&format!(r#"mkfifo fifo; "$EQTA" --timeout 0.1 -e '{statement}'"#));
        assert!(ran.status == 2 && ran.err.contains("timeout"), "{statement}: {}", ran.err);
    }
    let ran = Folder::new()
        .shell(r#"mkfifo fifo; "$EQTA" --timeout 0.1 -e 'show import("/dev/stdin")' <> fifo"#);
    assert!(ran.err.contains("timeout"));
}

#[test]
fn a_named_pipe_is_read_when_its_writer_comes() {
    let ran = Folder::new()
        .shell(r#"mkfifo fifo; (sleep 0.2; echo a > fifo) & "$EQTA" -e 'scan "fifo" in a'"#);
    assert_eq!(ran.out, "1 accepted, 0 rejected, 0 malformed\n");
}

#[test]
fn a_script_that_is_no_regular_file_starts_from_the_working_directory() {
    let folder = Folder::new().with("inc.tre", "count a + b").with("sub/main.tre", "load inc.tre");
    let ran = folder
        .shell(r#"cat sub/main.tre | "$EQTA" -q /dev/fd/0; "$EQTA" -q /dev/stdin < sub/main.tre"#);
    assert_eq!((&*ran.out, &*ran.err), ("2\n2\n", ""));
}
