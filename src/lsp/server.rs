//! The open documents, and what each message does to them.

use super::context::Context;
use super::document::{Document, Key};
use super::goals::Cursor;
use super::proofs::{Batch, Finding};
use super::protocol::Parameters;
use super::{Settings, diagnostics, invariants, navigation};
use crate::limits::stack_bytes;
use crate::terminal::note_error;
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use serde::Deserialize;
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, Sender};
use std::thread::{Builder, Scope};

pub enum Event {
    Editor(Message),
    Found {
        uri: String,
        key: Key,
        finding: Box<Finding>,
    },
    /// To a request that took a search.
    Answer(Response),
    Closed,
}

pub struct Server<'scope, 'env> {
    settings: &'env Settings<'env>,
    scope: &'scope Scope<'scope, 'env>,
    root: Option<PathBuf>,
    events: Sender<Event>,
    send: Box<dyn Fn(Message)>,
    /// By URI.
    documents: BTreeMap<String, Document>,
    /// The documents whose marks the editor has yet to be told.
    unpublished: BTreeSet<String>,
    is_shut_down: bool,
}

type Refusal = (ErrorCode, String);

impl<'scope, 'env> Server<'scope, 'env> {
    pub fn new(
        settings: &'env Settings<'env>,
        scope: &'scope Scope<'scope, 'env>,
        root: Option<PathBuf>,
        events: Sender<Event>,
        send: Box<dyn Fn(Message)>,
    ) -> Self {
        let (documents, unpublished) = Default::default();
        Server { settings, scope, root, events, send, documents, unpublished, is_shut_down: false }
    }

    /// Returns whether the editor asked for a shutdown first.
    pub fn run(mut self, queue: &Receiver<Event>) -> bool {
        // A burst of edits is read once, when no more are waiting.
        while let Ok(event) = queue.try_recv().or_else(|_| {
            self.catch_up();
            queue.recv()
        }) {
            match event {
                Event::Editor(Message::Request(request)) => self.request(request),
                Event::Editor(Message::Notification(one)) => self.notification(one),
                Event::Editor(Message::Response(_)) => {}
                Event::Found { uri, key, finding } => {
                    if let Some(document) = self.documents.get_mut(&uri) {
                        document.add(key, *finding);
                        self.unpublished.insert(uri);
                    }
                }
                Event::Answer(response) => (self.send)(response.into()),
                Event::Closed => break,
            }
        }
        self.is_shut_down
    }

    fn catch_up(&mut self) {
        for uri in std::mem::take(&mut self.unpublished) {
            let was_edited = self.documents.get_mut(&uri).is_some_and(|document| {
                (!document.is_read()).then(|| document.read(self.settings.limits)).is_some()
            });
            let document = self.documents.get(&uri);
            let marks = document.map(diagnostics::marks).unwrap_or_default();
            let mut published = json!({ "uri": uri, "diagnostics": marks });
            if let Some(version) = document.and_then(|document| document.version) {
                published["version"] = version.into();
            }
            (self.send)(
                Notification::new("textDocument/publishDiagnostics".into(), published).into(),
            );
            if was_edited {
                self.start_proofs(uri);
            }
        }
    }

    fn start_proofs(&self, uri: String) {
        let (document, settings, events) =
            (&self.documents[&uri], self.settings, self.events.clone());
        let Some(batch) = Batch::of(document, settings) else { return };
        let Some(context) = self.context(document) else { return };
        self.spawn(move || {
            let report = |key, finding| {
                drop(events.send(Event::Found {
                    uri: uri.clone(),
                    key,
                    finding: Box::new(finding),
                }));
            };
            if let Err(failure) = batch.run(&context, settings, report) {
                note_error(&failure.message);
            }
        });
    }

    fn context(&self, document: &Document) -> Option<Context> {
        Context::of(document, self.documents.values(), self.root.as_deref())
    }

    /// Starts to answer a hover, if it is in a script.
    fn hover_in_script(&self, id: &RequestId, parameters: &Value) -> Option<()> {
        let asked = Parameters::deserialize(parameters).ok()?;
        let (document, position) = (self.documents.get(&asked.text_document.uri)?, asked.position?);
        let (cursor, context) = (Cursor::at(document, position)?, self.context(document)?);
        let description = navigation::description(document, position);
        let (id, settings, events) = (id.clone(), self.settings, self.events.clone());
        self.spawn(move || {
            let hover =
                navigation::hover(description.into_iter().chain(cursor.goals(&context, settings)));
            drop(events.send(Event::Answer(Response::new_ok(id, hover))));
        });
        Some(())
    }

    fn spawn(&self, work: impl FnOnce() + Send + 'scope) {
        let thread = Builder::new().stack_size(stack_bytes(self.settings.limits));
        if let Err(error) = thread.spawn_scoped(self.scope, work) {
            note_error(&format!("cannot start a thread: {error}"));
        }
    }

    fn notification(&mut self, Notification { method, params }: Notification) {
        let Ok(Parameters { text_document, content_changes, .. }) = serde_json::from_value(params)
        else {
            return;
        };
        let (uri, version) = (text_document.uri, text_document.version);
        match (&*method, text_document.text, self.documents.get_mut(&uri)) {
            _ if self.is_shut_down => return,
            ("textDocument/didOpen", Some(text), _) => {
                self.documents.insert(uri.clone(), Document::new(&uri, text, version));
            }
            ("textDocument/didChange", _, Some(document)) => {
                document.edit(content_changes, version)
            }
            ("textDocument/didClose", ..) => drop(self.documents.remove(&uri)),
            _ => return,
        }
        self.unpublished.insert(uri);
    }

    fn request(&mut self, Request { id, method, params }: Request) {
        self.catch_up();
        if method == "textDocument/hover" && self.hover_in_script(&id, &params).is_some() {
            return;
        }
        let response = match self.answer(&method, params) {
            Ok(result) => Response::new_ok(id, result),
            Err((code, message)) => Response::new_err(id, code as i32, message),
        };
        (self.send)(response.into());
    }

    fn answer(&mut self, method: &str, parameters: Value) -> Result<Value, Refusal> {
        let answer: fn(&Self, &Document, &Parameters) -> Option<Value> = match method {
            _ if self.is_shut_down => {
                return Err((ErrorCode::InvalidRequest, "the server is shut down".into()));
            }
            "shutdown" => {
                self.is_shut_down = true;
                self.documents.clear();
                return Ok(Value::Null);
            }
            "textDocument/hover" => |_, document, asked| {
                Some(navigation::hover(navigation::description(document, asked.position?)))
            },
            "textDocument/definition" => |_, document, asked| {
                let range = navigation::definition(document, asked.position?)?;
                Some(json!({ "uri": asked.text_document.uri, "range": range }))
            },
            "textDocument/documentSymbol" => |_, document, _| Some(navigation::symbols(document)),
            "textDocument/codeAction" => |server, document, asked| {
                let (uri, line) = (&asked.text_document.uri, asked.range?.start.line);
                invariants::actions(document, uri, line, server.settings.limits)
            },
            _ => return Err((ErrorCode::MethodNotFound, format!("dlcert has no {method:?}"))),
        };
        let asked: Parameters = serde_json::from_value(parameters)
            .map_err(|error| (ErrorCode::InvalidParams, error.to_string()))?;
        let document = self.documents.get(&asked.text_document.uri);
        Ok(document.and_then(|document| answer(self, document, &asked)).unwrap_or_default())
    }
}
