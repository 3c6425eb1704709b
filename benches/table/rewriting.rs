//! Real rewriting systems, from the folder that `EQTA_DATA` names.

use crate::measure::{attempt, eqta, files, medians, row, time};

pub fn rows() {
    let Ok(data) = std::env::var("EQTA_DATA") else { return };
    reducible(&files(&format!("{data}/rewriting/tpdb"), "ari"));
    reachable(&files(&format!("{data}/rewriting/exact"), "txt"));
}

fn reducible(systems: &[String]) {
    let seconds = |path: &String| {
        let command = || eqta(&["-e", &format!("build A = reducible(import(\"{path}\"))")]);
        // A system without a constant is refused.
        attempt(command().stderr(std::process::Stdio::null()))?;
        Some(medians(3, [command()])[0].seconds)
    };
    let times: Vec<f64> = systems.iter().filter_map(seconds).collect();
    let slowest = times.iter().copied().fold(0.0, f64::max);
    row(
        &format!("`reducible`, the slowest of {} real systems", times.len()),
        time(slowest),
        format!("all of them {}", time(times.iter().sum())),
    );
}

fn reachable(problems: &[String]) {
    let statement = |path: &String| {
        format!("build A = reachable(import(\"{path}\", \"R\"), import(\"{path}\", \"A0\"))\n")
    };
    let [all] = medians(5, [eqta(&["-e", &problems.iter().map(statement).collect::<String>()])]);
    row(
        &format!("`reachable`, {} real linear systems", problems.len()),
        time(all.seconds),
        format!("{} exact", all.output.matches(", exact").count()),
    );
}
