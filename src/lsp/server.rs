//! The loop over the editor's messages, and the scripts that it has open.

use super::answers::{self, Open};
use super::places::{offset, path_of};
use crate::base::Source;
use crate::base::limits::Limits;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};
use std::io::{self, BufRead, Write};
use std::sync::Arc;

struct Server<'a> {
    open: Open,
    out: &'a mut dyn Write,
    is_shut_down: bool,
}

/// Answers until the editor leaves. Returns whether it had asked for the shutdown first.
pub fn serve(
    mut input: &mut dyn BufRead,
    out: &mut dyn Write,
    is_strict: bool,
) -> io::Result<bool> {
    let mut server =
        Server { open: Open { is_strict, ..Open::default() }, out, is_shut_down: false };
    loop {
        match Message::read(&mut input) {
            Ok(Some(Message::Request(request))) => server.answer(request)?,
            Ok(Some(Message::Notification(note))) if note.method != "exit" => server.hear(&note)?,
            Ok(Some(Message::Response(_))) => {}
            Ok(Some(Message::Notification(_)) | None) => return Ok(server.is_shut_down),
            // The bad message has been read, so the next may be fine.
            Err(error) if error.kind() == io::ErrorKind::InvalidData => {}
            Err(error) => return Err(error),
        }
    }
}

impl Server<'_> {
    fn send(&mut self, message: impl Into<Message>) -> io::Result<()> {
        message.into().write(&mut self.out)
    }

    fn answer(&mut self, Request { id, method, params }: Request) -> io::Result<()> {
        let refusal =
            |code: ErrorCode, words: &str| Response::new_err(id.clone(), code as i32, words.into());
        let answer = match &*method {
            _ if self.is_shut_down => {
                return self.send(refusal(ErrorCode::InvalidRequest, "the server has shut down"));
            }
            "initialize" => return self.send(Response::new_ok(id, answers::capabilities())),
            "shutdown" => {
                self.is_shut_down = true;
                return self.send(Response::new_ok(id, Value::Null));
            }
            "textDocument/hover" => answers::hover,
            "textDocument/definition" => answers::definition,
            "textDocument/references" => answers::references,
            "textDocument/completion" => answers::completion,
            "textDocument/documentSymbol" => answers::outline,
            "textDocument/semanticTokens/full" => answers::semantic_tokens,
            _ => {
                return self
                    .send(refusal(ErrorCode::MethodNotFound, "eqta does not answer this request"));
            }
        };
        let source =
            params["textDocument"]["uri"].as_str().and_then(|uri| self.open.scripts.get(uri));
        let result = source.and_then(|source| answer(&self.open, source, &params));
        self.send(Response::new_ok(id, result))
    }

    fn hear(&mut self, Notification { method, params }: &Notification) -> io::Result<()> {
        let document = &params["textDocument"];
        self.open.latest.take();
        let Some(uri) = document["uri"].as_str() else { return Ok(()) };
        match &**method {
            "textDocument/didOpen" => {
                self.store(uri, document["text"].as_str().unwrap_or_default().into())
            }
            "textDocument/didChange" => {
                for change in params["contentChanges"].as_array().into_iter().flatten() {
                    if let Some(text) =
                        self.open.scripts.get(uri).and_then(|old| changed(old, change))
                    {
                        self.store(uri, text);
                    }
                }
            }
            "textDocument/didClose" => _ = self.open.scripts.remove(uri),
            "textDocument/didSave" => {}
            _ => return Ok(()),
        }
        self.publish(uri, &document["version"])?;
        // Another open script may load this one.
        let loaders = self
            .open
            .scripts
            .iter()
            .filter(|(own, source)| *own != uri && source.text.contains("load"));
        for loader in Vec::from_iter(loaders.map(|(own, _)| own.clone())) {
            self.publish(&loader, &Value::Null)?;
        }
        Ok(())
    }

    fn store(&mut self, uri: &str, mut text: String) {
        if text.len() > Limits::DEFAULT.max_bytes() {
            text.clear();
        }
        let path = path_of(uri);
        let name = path.as_ref().map_or(uri.into(), |path| path.display().to_string());
        self.open.scripts.insert(uri.into(), Source::new(name, path, text));
    }

    fn publish(&mut self, uri: &str, version: &Value) -> io::Result<()> {
        let found =
            self.open.scripts.get(uri).map(|source| answers::diagnostics(&self.open, source));
        let mut params = json!({ "uri": uri });
        params["diagnostics"] = found.unwrap_or_default().into();
        if version.is_number() {
            params["version"] = version.clone();
        }
        self.send(Notification { method: "textDocument/publishDiagnostics".into(), params })
    }
}

/// The text after a change, which replaces a range or else all of it.
fn changed(old: &Arc<Source>, change: &Value) -> Option<String> {
    let (text, range) = (change["text"].as_str()?, &change["range"]);
    if range.is_null() {
        return Some(text.into());
    }
    let (start, end) =
        (offset(old, &range["start"])? as usize, offset(old, &range["end"])? as usize);
    Some([&old.text[..start], text, &old.text[end.max(start)..]].concat())
}
