//! Running scripts, through the library and through the binary.

use eqta::Session;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use serde_json::Value;
use std::io::Write;
use std::path::Path;
use std::process::{Output, Stdio};

pub const SECTION_5: &str = "h(h(c, b) .c a, a) .b (f(a, h(c, b)) .c a + g(a))*b";

pub fn objects(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).expect(line)).collect()
}

/// The JSON objects of a script, errors included.
pub fn json(script: &str) -> Vec<Value> {
    let mut session = Session::new();
    session.set_json(true);
    objects(&session.run(script).output)
}

/// The last JSON object of a script that must not fail.
#[track_caller]
pub fn last(script: &str) -> Value {
    let last = json(script).pop().unwrap();
    assert_ne!(last["kind"], "error", "{last} in {script:.2000}");
    last
}

/// The text of a script that must succeed, assertions and all.
#[track_caller]
pub fn text(script: &str) -> String {
    let transcript = Session::new().run(script);
    assert_eq!(
        transcript.status,
        0,
        "{:?} in {script:.2000}",
        transcript.errors.first().map(ToString::to_string)
    );
    transcript.output
}

/// The lines of the text, with each run of spaces made one.
#[track_caller]
pub fn lines(script: &str) -> Vec<String> {
    text(script).lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

/// The states and rules of a language.
#[track_caller]
pub fn size(language: &str) -> (u64, u64) {
    let built = last(&format!("build A = {language}"));
    (built["states"].as_u64().unwrap(), built["rules"].as_u64().unwrap())
}

pub fn array(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

pub fn strings(value: &Value) -> Vec<String> {
    array(value).iter().map(|item| item.as_str().unwrap().to_owned()).collect()
}

pub fn binary() -> std::process::Command {
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_eqta-repl"));
    command
        .env_remove("NO_COLOR")
        .env_remove("CLICOLOR_FORCE")
        .env_remove("CLICOLOR")
        .env_remove("CI")
        .env("EQTA_HISTORY", "");
    command
}

pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl From<Output> for Ran {
    fn from(output: Output) -> Ran {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran {
            status: output.status.code().unwrap_or(-1),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }
}

/// A temporary working directory for the binary.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Folder {
        let path = self.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, contents).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path().join(name)).unwrap()
    }

    pub fn run(&self, arguments: &[&str]) -> Ran {
        self.pipe(arguments, "")
    }

    pub fn pipe(&self, arguments: &[&str], input: impl Into<Vec<u8>>) -> Ran {
        let mut command = binary();
        command.current_dir(self.path()).args(arguments);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.into());
        // The command may write much before it has read all, or may never read all.
        std::thread::spawn(move || stdin.write_all(&input));
        child.wait_with_output().unwrap().into()
    }

    /// Runs a shell command in which `$EQTA` is the binary.
    #[cfg(unix)]
    pub fn shell(&self, line: &str) -> Ran {
        let mut command = std::process::Command::new("sh");
        command.args(["-c", line]).env("EQTA", binary().get_program()).current_dir(self.path());
        command.output().unwrap().into()
    }
}

/// Seeded choices.
pub struct Dice(ChaCha8Rng);

impl Dice {
    pub fn new(seed: u64) -> Dice {
        Dice(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.0.next_u32() as usize % count
    }
}

pub fn run(arguments: &[&str]) -> Ran {
    Folder::new().run(arguments)
}

/// A path in the folder of other people's data.
pub fn data(path: &str) -> String {
    format!(
        "{}/{path}",
        std::env::var("EQTA_DATA").expect("EQTA_DATA names the folder of real data")
    )
}

/// How many of a test's `all` cases to try. `cargo test` tries a fifth, so that it ends soon, and
/// `.ci/run` sets `EQTA_THOROUGH` to try all.
pub fn share_of(all: usize) -> usize {
    if std::env::var_os("EQTA_THOROUGH").is_some() { all } else { all.div_ceil(5) }
}

/// That share of some cases, spread evenly over them.
pub fn some_of<T>(cases: Vec<T>) -> Vec<T> {
    let step = cases.len().div_ceil(share_of(cases.len()));
    cases.into_iter().step_by(step).collect()
}
