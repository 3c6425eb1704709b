//! The rows beside other tools, each printed if the variables that it needs are set.

use crate::measure::{Usage, attempt, command, eqta, medians, race, row, time};
use std::env::var;

/// Prints the seconds that `nfaPD` alone takes, and the number of its states.
const FADO: &str = "
import sys, time
sys.setrecursionlimit(1000000)
from FAdo.reex import str2regexp
expression = str2regexp(open(sys.argv[1]).read())
start = time.perf_counter()
automaton = expression.nfaPD()
print(time.perf_counter() - start, len(automaton.States))";

/// The seconds after which a mode of VATA is given up. It then counts as having taken them.
const PATIENCE: f64 = 5.0;

pub fn fado() {
    let Ok(python) = var("EQTA_FADO") else { return };
    let (mut ours, mut theirs) = (0.0, 0.0);
    for seed in 0..crate::WORD_EXPRESSIONS {
        let [fado] = medians(1, [command(&python, &["-c", FADO, &format!("word{seed}.txt")])]);
        theirs += fado
            .output
            .split(' ')
            .next()
            .and_then(|seconds| seconds.parse::<f64>().ok())
            .expect("FAdo's seconds");
        ours += medians(9, [eqta(&[&format!("word{seed}.tre"), "-e", "build A = E"])])[0].seconds;
    }
    race(
        &format!("{} word expressions of 10,000 nodes", crate::WORD_EXPRESSIONS),
        ours,
        "FAdo's `nfaPD` alone",
        theirs,
    );
}

pub fn real_automata() {
    let Ok(folder) = var("EQTA_DATA").map(|data| format!("{data}/timbuk")) else { return };
    let vata = var("EQTA_VATA").ok();
    for set in ["artmc_moderate", "artmc_large"] {
        inclusion(&format!("{folder}/{set}"), set, vata.as_deref());
    }
    let path = |name: &str| format!("{folder}/artmc_large/{name}");
    for (operation, vatas, names) in [
        ("intersect", "isect", &["A0246", "A0310"][..]),
        ("intersect", "isect", &["A0369", "A0483"]),
        ("reduce", "red", &["A980"]),
        ("reduce", "red", &["A2003"]),
    ] {
        let paths: Vec<String> = names.iter().map(|name| path(name)).collect();
        let imports: Vec<String> = paths.iter().map(|path| format!("import(\"{path}\")")).collect();
        let ours = eqta(&["-e", &format!("build A = {operation}({})", imports.join(", "))]);
        let work = format!("`{operation}` {}", names.join(" "));
        match &vata {
            Some(vata) => {
                // With -n it prints no automaton, as `build` prints none.
                let mut theirs = command(vata, &["-n", vatas]);
                theirs.args(&paths);
                let [ours, theirs] = medians(5, [ours, theirs]);
                race(&work, ours.seconds, "VATA", theirs.seconds);
            }
            None => row(&work, time(medians(5, [ours])[0].seconds), String::new()),
        }
    }
    let (mut ours, mut theirs) = (0.0, 0.0);
    for cells in table(&format!("{folder}/artmc_moderate.determinize.tsv")) {
        ours += medians(
            3,
            [eqta(&[
                "-e",
                &format!("build D = determinize(import(\"{folder}/artmc_moderate/{}\"))", cells[0]),
            ])],
        )[0]
        .seconds;
        theirs += cells[3].parse::<f64>().expect("DFTA's seconds");
    }
    race("`determinize`, artmc_moderate", ours, "DFTA's timer, as recorded with the data,", theirs);
}

fn inclusion(folder: &str, set: &str, vata: Option<&str>) {
    let (mut ours, mut slowest, mut theirs) = (0.0, 0.0f64, 0.0);
    let pairs = table(&format!("{folder}.inclusion.tsv"));
    for cells in &pairs {
        let [left, right] = [0, 1].map(|column| format!("{folder}/{}", cells[column]));
        let [Usage { seconds, output, .. }] = medians(
            1,
            [eqta(&["-e", &format!("check import(\"{left}\") <= import(\"{right}\")")])],
        );
        assert_eq!(output.starts_with("yes"), cells[2] == "1", "{cells:?}");
        (ours, slowest) = (ours + seconds, slowest.max(seconds));
        let Some(vata) = vata else { continue };
        // Each mode gets only as long as the best so far, and the likelier winner goes first.
        let mut modes = [&["incl"][..], &["-o", "dir=down,sim=yes", "incl"]];
        modes.rotate_left(usize::from(cells[2] == "1"));
        theirs += modes.into_iter().fold(PATIENCE, |best, mode| {
            let arguments = [mode, &[&left, &right]].concat();
            // It is timed again without `timeout`, whose own start would count against it.
            attempt(command("timeout", &[&(best + 0.01).to_string(), vata]).args(&arguments))
                .and_then(|_| attempt(&mut command(vata, &arguments)))
                .map_or(best, |usage| usage.seconds.min(best))
        });
    }
    let work = format!("inclusion, {} pairs of {set}", pairs.len());
    match vata {
        Some(_) => race(&work, ours, "VATA's better mode", theirs),
        None => row(&work, time(ours), String::new()),
    }
    row("its slowest pair", time(slowest), String::new());
}

fn table(path: &str) -> Vec<Vec<String>> {
    let text =
        std::fs::read_to_string(path).unwrap_or_else(|error| panic!("cannot read {path}: {error}"));
    text.lines().skip(1).map(|line| line.split('\t').map(String::from).collect()).collect()
}
