//! The editor's side of the Language Server Protocol.

use crate::support::{DLCERT, Sandbox};
use lsp_server::{Message, Notification, Request, ResponseError};
use serde_json::{Value, json};
use std::io::BufReader;
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

/// Only keeps a test from hanging for ever.
const PATIENCE: Duration = Duration::from_secs(300);

/// An editor with one document open.
pub struct Editor {
    pub server: Child,
    pub uri: String,
    pub text: String,
    messages: Receiver<Message>,
    version: i64,
    /// The last diagnostics of the current version, if some have come.
    marks: Option<Vec<Value>>,
}

impl Editor {
    pub fn open(sandbox: &Sandbox, flags: &str, text: &str) -> Editor {
        let mut command = sandbox.command(DLCERT, &format!("lsp {flags}"));
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            while let Ok(Some(message)) = Message::read(&mut output)
                && sender.send(message).is_ok()
            {}
        });
        let root = format!("file://{}", sandbox.path("").display());
        let uri = format!("{root}my%20model.kyx");
        let mut editor =
            Editor { server, uri, text: text.into(), messages, version: 1, marks: None };
        let greeting = editor.request("initialize", json!({ "rootUri": root, "capabilities": {} }));
        assert_eq!(greeting.unwrap()["capabilities"]["hoverProvider"], true);
        editor.notify("initialized", json!({}));
        let document =
            json!({ "uri": editor.uri, "languageId": "kyx", "version": 1, "text": text });
        editor.notify("textDocument/didOpen", json!({ "textDocument": document }));
        editor
    }

    pub fn notify(&mut self, method: &str, parameters: Value) {
        let message = Message::from(Notification::new(method.into(), parameters));
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    fn receive(&mut self) -> Message {
        let message = self.messages.recv_timeout(PATIENCE).expect("the server goes on talking");
        if let Message::Notification(one) = &message
            && one.params["version"] == self.version
        {
            self.marks = one.params["diagnostics"].as_array().cloned();
        }
        message
    }

    pub fn request(&mut self, method: &str, parameters: Value) -> Result<Value, ResponseError> {
        let message = Message::from(Request::new(0.into(), method.into(), parameters));
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
        loop {
            if let Message::Response(response) = self.receive() {
                return response.response_result;
            }
        }
    }

    fn position_of(&self, offset: usize) -> Value {
        let (line, start) =
            (self.text[..offset].matches('\n').count(), self.text[..offset].rfind('\n'));
        let before = &self.text[start.map_or(0, |at| at + 1)..offset];
        json!({ "line": line, "character": before.encode_utf16().count() })
    }

    /// Where a piece of the text first starts.
    pub fn position(&self, piece: &str) -> Value {
        self.position_of(self.text.find(piece).unwrap())
    }

    /// Asks about the place where a piece of the text first starts.
    pub fn ask(&mut self, method: &str, piece: &str) -> Value {
        let (document, at) = (json!({ "uri": self.uri }), self.position(piece));
        let asked = json!({ "textDocument": document, "position": at, "range": { "start": at, "end": at } });
        self.request(&format!("textDocument/{method}"), asked).unwrap()
    }

    pub fn hover(&mut self, piece: &str) -> String {
        self.ask("hover", piece)["contents"]["value"].as_str().unwrap_or_default().into()
    }

    pub fn replace(&mut self, old: &str, new: &str) {
        let end = self.position_of(self.text.find(old).unwrap() + old.len());
        let change = json!({ "range": { "start": self.position(old), "end": end }, "text": new });
        (self.text, self.version, self.marks) =
            (self.text.replacen(old, new, 1), self.version + 1, None);
        let document = json!({ "uri": self.uri, "version": self.version });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [change] }),
        );
    }

    /// Waits until the diagnostics of the current text are as wanted.
    pub fn marks_when(&mut self, is_wanted: impl Fn(&[Value]) -> bool) -> Vec<Value> {
        while !self.marks.as_deref().is_some_and(&is_wanted) {
            self.receive();
        }
        self.marks.clone().unwrap()
    }

    /// Waits until this many entries have a status, and returns the diagnostics with those.
    pub fn verdicts(&mut self, count: usize) -> Vec<Value> {
        let statuses = ["proved", "refuted", "unknown", "unsupported", "error"];
        let is_verdict = |mark: &&Value| statuses.iter().any(|status| mark["code"] == *status);
        let marks = self.marks_when(|marks| marks.iter().filter(is_verdict).count() >= count);
        marks.iter().filter(is_verdict).cloned().collect()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        drop(self.server.stdin.take());
        let _ = self.server.wait();
    }
}
