//! Whole processes, timed from the outside.

use std::io::Read;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;
use wait4::Wait4;

#[derive(Clone, Debug)]
pub struct Usage {
    pub seconds: f64,
    pub cpu_seconds: f64,
    pub peak_bytes: f64,
    pub output: String,
}

impl Usage {
    pub fn time_and_memory(&self) -> String {
        format!("{}, {:.0} MB", time(self.seconds), self.peak_bytes / 1e6)
    }
}

pub fn command(program: &str, arguments: &[&str]) -> Command {
    let mut command = Command::new(program);
    command.args(arguments).stdin(Stdio::null()).stdout(Stdio::piped());
    command
}

/// Runs the binary that `EQTA_BINARY` names, or else the one that was just built.
pub fn eqta(arguments: &[&str]) -> Command {
    let other = std::env::var("EQTA_BINARY");
    command(other.as_deref().unwrap_or(env!("CARGO_BIN_EXE_eqta-repl")), arguments)
}

/// `None` if the process fails, or is stopped by `timeout`.
pub fn attempt(command: &mut Command) -> Option<Usage> {
    let start = Instant::now();
    let mut child = match command.spawn() {
        Ok(child) => child,
        Err(error) => panic!("cannot run {command:?}: {error}"),
    };
    let mut output = String::new();
    child.stdout.take()?.read_to_string(&mut output).ok()?;
    let ended = child.wait4().ok()?;
    let (seconds, cpu) = (start.elapsed().as_secs_f64(), ended.rusage.utime + ended.rusage.stime);
    ended.status.success().then_some(Usage {
        seconds,
        cpu_seconds: cpu.as_secs_f64(),
        peak_bytes: ended.rusage.maxrss as f64,
        output,
    })
}

/// The median run of each command. They take turns, so that a busy moment falls on all alike.
pub fn medians<const N: usize>(rounds: usize, commands: [Command; N]) -> [Usage; N] {
    uneven_medians(rounds, commands.map(|command| (1, command)))
}

/// Each command comes with its number of runs in a round.
pub fn uneven_medians<const N: usize>(
    rounds: usize,
    mut commands: [(usize, Command); N],
) -> [Usage; N] {
    let mut runs: [Vec<Usage>; N] = std::array::from_fn(|_| Vec::new());
    for _ in 0..rounds {
        for ((turns, command), runs) in commands.iter_mut().zip(&mut runs) {
            runs.extend(
                (0..*turns)
                    .map(|_| attempt(command).unwrap_or_else(|| panic!("{command:?} failed"))),
            );
        }
    }
    runs.map(|mut runs| {
        runs.sort_by(|x, y| x.seconds.total_cmp(&y.seconds));
        runs.swap_remove(runs.len() / 2)
    })
}

/// Those of a folder of inputs, in order.
pub fn files(folder: &str, extension: &str) -> Vec<String> {
    let entries = std::fs::read_dir(folder).unwrap_or_else(|error| panic!("{folder}: {error}"));
    let mut paths: Vec<String> =
        entries.flatten().map(|entry| entry.path().display().to_string()).collect();
    paths.retain(|path| Path::new(path).extension().is_some_and(|found| found == extension));
    paths.sort();
    paths
}

pub fn time(seconds: f64) -> String {
    if seconds < 0.1 { format!("{:.2} ms", 1000.0 * seconds) } else { format!("{seconds:.2} s") }
}

/// Prints one row of the table.
pub fn row(work: &str, measured: String, beside: String) {
    println!("| {work} | {measured} | {beside} |");
}

/// Prints a row that compares a time with that of another tool.
pub fn race(work: &str, ours: f64, peer: &str, theirs: f64) {
    let beside = format!("{peer} {}: {:.1}× as fast", time(theirs), theirs / ours);
    row(work, time(ours), beside);
}
