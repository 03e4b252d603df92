//! The language server. One thread reads and answers; searches run beside it, in processes.

mod context;
mod diagnostics;
mod document;
mod goals;
mod invariants;
mod navigation;
mod proofs;
mod protocol;
mod server;
mod text;

use crate::exit::{Exit, Failure, Result};
use crate::search::SearchFlags;
use dlcheck::Limits;
use lsp_server::{Connection, Message};
use serde_json::json;
use server::{Event, Server};
use std::num::NonZeroUsize;
use std::sync::mpsc;

pub struct Settings<'a> {
    pub search: &'a SearchFlags,
    pub jobs: NonZeroUsize,
    pub limits: &'a Limits,
}

/// The protocol's number for sending only the changed part of a document.
const INCREMENTAL: u8 = 2;

/// Serves until the editor says `exit` or goes away.
pub fn serve(settings: &Settings) -> Result<Exit> {
    let (connection, threads) = Connection::stdio();
    let broken = |cause: &dyn std::fmt::Display| {
        Failure::wrong_call(format!("the editor does not keep to the protocol: {cause}"))
    };
    let (id, parameters) = connection.initialize_start().map_err(|error| broken(&error))?;
    let greeting = json!({
        "capabilities": {
            "textDocumentSync": { "openClose": true, "change": INCREMENTAL },
            "hoverProvider": true,
            "definitionProvider": true,
            "documentSymbolProvider": true,
            "codeActionProvider": true,
        },
        "serverInfo": { "name": "dlcert", "version": env!("CARGO_PKG_VERSION") },
    });
    connection.initialize_finish(id, greeting).map_err(|error| broken(&error))?;
    let root = parameters["rootUri"].as_str().and_then(protocol::path_of);
    let Connection { sender, receiver } = connection;
    let (events, queue) = mpsc::channel();
    let was_shut_down = std::thread::scope(|scope| {
        let from_editor = events.clone();
        scope.spawn(move || {
            let _ =
                receiver.iter().try_for_each(|message| from_editor.send(Event::Editor(message)));
            from_editor.send(Event::Closed)
        });
        // If the editor has stopped listening, its input ends too.
        let send = Box::new(move |message: Message| drop(sender.send(message)));
        Server::new(settings, scope, root, events, send).run(&queue)
    });
    threads.join().map_err(|error| broken(&error))?;
    Ok(if was_shut_down { Exit::Holds } else { Exit::Fails })
}
