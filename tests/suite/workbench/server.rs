//! The language server, through its protocol.

use crate::support::{Folder, array, binary, share_of};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Stdio};

struct Editor {
    server: Child,
    replies: BufReader<ChildStdout>,
    folder: Folder,
    uri: String,
    capabilities: Value,
}

impl Editor {
    fn new(folder: Folder) -> Editor {
        let mut server =
            binary().arg("--lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let replies = BufReader::new(server.stdout.take().unwrap());
        let uri = format!("file://{}/my%20script.tre", folder.path().display());
        let mut editor = Editor { server, replies, folder, uri, capabilities: Value::Null };
        editor.capabilities =
            editor.request("initialize", json!({"capabilities": {}}))["result"]["capabilities"]
                .take();
        editor
    }

    fn send(&mut self, body: &str) {
        write!(self.server.stdin.as_ref().unwrap(), "Content-Length: {}\r\n\r\n{body}", body.len())
            .unwrap();
    }

    fn receive(&mut self) -> Value {
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            assert!(self.replies.read_line(&mut header).unwrap() > 0, "the server has stopped");
        }
        let mut body = vec![0; header.split_whitespace().nth(1).unwrap().parse().unwrap()];
        self.replies.read_exact(&mut body).unwrap();
        serde_json::from_slice(&body).unwrap()
    }

    fn request(&mut self, method: &str, params: Value) -> Value {
        self.send(
            &json!({"jsonrpc": "2.0", "id": 1, "method": method, "params": params}).to_string(),
        );
        self.receive()
    }

    /// Returns the diagnostics that follow.
    fn notify(&mut self, method: &str, params: Value) -> Value {
        self.send(&json!({"jsonrpc": "2.0", "method": format!("textDocument/{method}"), "params": params}).to_string());
        self.receive()["params"]["diagnostics"].take()
    }

    fn open(&mut self, text: &str) -> Value {
        self.notify(
            "didOpen",
            json!({"textDocument": {"uri": self.uri, "version": 1, "text": text}}),
        )
    }

    fn ask(&mut self, method: &str, line: usize, character: usize) -> Value {
        let position = json!({"line": line, "character": character});
        let params = json!({"textDocument": {"uri": self.uri}, "position": position, "context": {"includeDeclaration": true}});
        self.request(&format!("textDocument/{method}"), params)["result"].take()
    }
}

/// The line, and the columns of the start and the end.
fn place(located: &Value) -> [u64; 3] {
    let (start, end) = (&located["range"]["start"], &located["range"]["end"]);
    [&start["line"], &start["character"], &end["character"]].map(|own| own.as_u64().unwrap())
}

fn places(list: &Value) -> Vec<[u64; 3]> {
    array(list).iter().map(place).collect()
}

const SCRIPT: &str = "load \"lib.tre\"\r
let X = f(𝔞, Lib) # 𝔞
let E(0) = X
let E(n) = f(𝔞, E(n - 1)) + k_{n}
let X = minimize(X .𝔞 E(2))
for m in 1..3 { count X size m } to \"never.csv\"";

#[test]
fn names_lead_to_their_definitions_and_uses() {
    let mut editor = Editor::new(Folder::new().with("lib.tre", "\nlet Lib = b"));
    assert_eq!(editor.open(SCRIPT), json!([]));
    assert_eq!(places(&editor.ask("references", 1, 4)), [[1, 4, 5], [2, 11, 12], [4, 17, 18]]);
    assert_eq!(places(&editor.ask("definition", 5, 22)), [[4, 4, 5]]);
    assert_eq!(places(&editor.ask("definition", 4, 23)), [[2, 4, 5], [3, 4, 5]]);
    assert_eq!(places(&editor.ask("references", 3, 6)), [[3, 6, 7], [3, 19, 20], [3, 32, 33]]);
    assert_eq!(places(&editor.ask("definition", 5, 29)), [[5, 4, 5]]);
    let loaded = editor.ask("definition", 1, 15);
    assert!(
        loaded[0]["uri"].as_str().unwrap().ends_with("/lib.tre") && place(&loaded[0]) == [1, 4, 7]
    );

    for (line, character, words) in [
        (5, 22, "`X`: an automaton\n\n```eqta\nlet X = minimize("),
        (4, 23, "let E(0) = X\nlet E(n)"),
        (4, 10, "the minimal deterministic automaton"),
        (4, 19, "E .c F"),
        (5, 17, "counts the trees"),
    ] {
        let hover = editor.ask("hover", line, character);
        assert!(hover["contents"]["value"].as_str().unwrap().contains(words), "{hover}");
    }
    let outline = editor.ask("documentSymbol", 0, 0);
    assert_eq!(
        Vec::from_iter(array(&outline).iter().map(|own| &own["name"])),
        ["X", "E", "E", "X"]
    );
    assert!(!editor.folder.path().join("never.csv").exists());
}

#[test]
fn colours_count_units_of_utf_16() {
    let mut editor = Editor::new(Folder::new());
    editor.open("let in = 𝔞 # 𝔞\ncheck in in trim(\"x\")");
    let (legend, tokens) = (
        editor.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"].clone(),
        editor.ask("semanticTokens/full", 0, 0),
    );
    let token = |own: &[Value]| {
        format!(
            "{} {} {} {}",
            own[0],
            own[1],
            own[2],
            legend[own[3].as_u64().unwrap() as usize].as_str().unwrap()
        )
    };
    let expected = [
        "0 0 3 keyword",
        "0 4 2 variable",
        "0 5 2 enumMember",
        "0 3 4 comment",
        "1 0 5 keyword",
        "0 6 2 variable",
        "0 3 2 keyword",
        "0 3 4 function",
        "0 5 3 string",
    ];
    assert_eq!(Vec::from_iter(array(&tokens["data"]).chunks(5).map(token)), expected);
}

#[test]
fn diagnostics_and_completions_follow_the_typing() {
    let mut editor = Editor::new(Folder::new().with("bad.tre", "show ("));
    assert_eq!(
        places(&editor.open("alphabet 𝔞, g/1\nlet Long = g(𝔞) + h\nlet Later = 𝔞")),
        [[1, 19, 20]]
    );
    let range = json!({"start": {"line": 1, "character": 19}, "end": {"line": 1, "character": 20}});
    let change = json!({"textDocument": {"uri": editor.uri, "version": 2}, "contentChanges": [{"range": range, "text": "𝔞\nlet D(Lang) = g(L"}]});
    assert_eq!(places(&editor.notify("didChange", change)), [[2, 15, 16]]);
    let items = editor.ask("completion", 2, 17)["items"].take();
    assert_eq!(Vec::from_iter(array(&items).iter().map(|own| &own["label"])), ["Lang", "Long"]);
    assert_eq!(place(&items[0]["textEdit"]), [2, 16, 17]);

    let loading = editor.open("\nload \"bad.tre\"");
    assert!(
        place(&loading[0]) == [1, 0, 14]
            && loading[0]["message"].as_str().unwrap().contains("bad.tre:1:6")
    );
    assert_eq!(editor.notify("didClose", json!({"textDocument": {"uri": editor.uri}})), json!([]));
}

#[test]
fn half_typed_text_and_bad_messages_never_stop_it() {
    let mut editor = Editor::new(Folder::new());
    let text = format!(
        "{SCRIPT}\nassert S[E(2*(1))*, \"é\"] <= g(c)^{{2_c}} + grammar {{ Y -> a }}, \"l\""
    );
    let cuts: Vec<usize> = text.char_indices().map(|(at, _)| at).collect();
    for &cut in cuts.iter().step_by(cuts.len() / share_of(cuts.len())) {
        let (before, after) = text.split_at(cut);
        let (line, character) = (
            before.matches('\n').count(),
            before.rsplit('\n').next().unwrap().encode_utf16().count(),
        );
        for variant in
            [before, after, &format!("{before}{}", &after[after.ceil_char_boundary(1)..])]
        {
            assert!(editor.open(variant).is_array());
            for method in [
                "hover",
                "definition",
                "references",
                "completion",
                "documentSymbol",
                "semanticTokens/full",
            ] {
                editor.ask(method, line, character);
            }
        }
    }
    editor.send("{ no json");
    assert_eq!(editor.request("no/such", json!({}))["error"]["code"], -32601);
    assert_eq!(editor.request("textDocument/hover", json!({}))["result"], Value::Null);
    editor.request("shutdown", Value::Null);
    editor.send(r#"{"jsonrpc": "2.0", "method": "exit"}"#);
    assert!(editor.server.wait().unwrap().success());
}
