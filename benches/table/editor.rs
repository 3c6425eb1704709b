//! The language server on a long script, timed from a message to its answer.

use crate::measure::{eqta, row, time};
use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};
use std::io::{self, BufReader};
use std::process::Stdio;
use std::time::Instant;

const URI: &str = "file:///long.tre";
const ROUNDS: usize = 9;

/// Five lines, in which `#` is the number of the group and `$` is that of the one before.
const GROUP: &str = "let Lang# = f(Lang$, g(a)) + k#
build Small# = minimize(Lang# & ~g(b)*b)
let Family#(n) = f(Small#, k_{2*n - 1})
check f(a, g(b)) in Small# - Family#(3)
for n in 1..3 { count Family#(n) size n }
";

pub fn rows() {
    if let Err(error) = measure() {
        panic!("the language server failed: {error}");
    }
}

fn measure() -> io::Result<()> {
    let group = |number: usize| {
        GROUP.replace('#', &number.to_string()).replace('$', &(number - 1).to_string())
    };
    let script = "let Lang0 = a\n".to_owned() + &String::from_iter((1..=2000).map(group));
    let mut server = eqta(&["--lsp"]).stdin(Stdio::piped()).spawn()?;
    let (Some(mut input), Some(output)) = (server.stdin.take(), server.stdout.take()) else {
        return Ok(());
    };
    let mut output = BufReader::new(output);
    let mut median = |message: Message| -> io::Result<f64> {
        let mut times = Vec::new();
        for _ in 0..ROUNDS {
            let start = Instant::now();
            message.clone().write(&mut input)?;
            // The answer has come when its first byte has. Reading it is the editor's work.
            io::BufRead::fill_buf(&mut output)?;
            times.push(start.elapsed().as_secs_f64());
            Message::read(&mut output)?;
        }
        times.sort_by(f64::total_cmp);
        Ok(times[ROUNDS / 2])
    };
    let params = json!({ "textDocument": { "uri": URI, "version": 1, "text": script } });
    let seconds = median(Notification { method: "textDocument/didOpen".into(), params }.into())?;
    row("`--lsp`, the diagnostics of 10,000 lines", time(seconds), String::new());
    let params: Value =
        json!({ "textDocument": { "uri": URI }, "position": { "line": 10_000, "character": 24 } });
    for request in
        ["hover", "definition", "references", "completion", "documentSymbol", "semanticTokens/full"]
    {
        let method = format!("textDocument/{request}");
        let seconds = median(Request { id: 1.into(), method, params: params.clone() }.into())?;
        row(&format!("its `{request}`"), time(seconds), String::new());
    }
    drop(input);
    server.wait().map(drop)
}
