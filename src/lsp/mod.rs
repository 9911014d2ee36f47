//! The language server.
//!
//! Checking a file takes milliseconds, so nothing is incremental. A change marks the checks that read
//! its file as stale, and they run again whenever no message is waiting. A request runs the front end
//! once more, for an [index](sheer_index).
//!
//! | Module | Job |
//! |---|---|
//! | `server` | the life cycle, and which function answers which message |
//! | `workspace` | the open documents and the folders, and between URIs and paths |
//! | `positions` | between offsets and the protocol's lines and characters |
//! | `diagnostics` | which checks are stale, and what the client has been told |
//! | `search` | the occurrences of an entity in all the programs of the workspace |
//! | `features` | one request each |

#![allow(clippy::mutable_key_type, reason = "a `Uri` is hashed by its text")]

mod capabilities;
mod diagnostics;
mod features;
mod positions;
mod search;
mod server;
mod workspace;

use std::io::{self, BufRead, Write};
use std::sync::mpsc::{self, TryRecvError};

use lsp_server::{ErrorCode, Message};
use serde_json::json;

use crate::files::ReadSaved;
use server::Server;

/// Serves a client until it goes, and says whether it asked for a shutdown first.
pub fn serve(
    mut input: impl BufRead + Send + 'static,
    mut output: &mut dyn Write,
    read_saved: ReadSaved,
) -> io::Result<bool> {
    let (sender, inbox) = mpsc::channel();
    std::thread::spawn(move || {
        while let Some(message) = Message::read(&mut input).transpose() {
            let is_broken =
                (message.as_ref()).is_err_and(|it| it.kind() != io::ErrorKind::InvalidData);
            if is_broken || sender.send(message).is_err() {
                break;
            }
        }
    });
    let mut server = Server::new(read_saved);
    while !server.has_exited() {
        let message = match inbox.try_recv() {
            Err(TryRecvError::Empty) if server.check_something() => None,
            Ok(message) => Some(message),
            Err(_) => match inbox.recv() {
                Ok(message) => Some(message),
                Err(_) => break,
            },
        };
        match message {
            Some(Ok(message)) => server.receive(message),
            Some(Err(error)) => refuse_unreadable(&error, output)?,
            None => {}
        }
        for message in server.outbox.drain(..) {
            message.write(&mut output)?;
        }
    }
    Ok(server.is_shut_down())
}

/// Such a reply has null for its id, which a [`Message`] cannot.
fn refuse_unreadable(error: &io::Error, output: &mut dyn Write) -> io::Result<()> {
    let error = json!({"code": ErrorCode::ParseError as i32, "message": error.to_string()});
    let reply = json!({"jsonrpc": "2.0", "id": null, "error": error}).to_string();
    write!(output, "Content-Length: {}\r\n\r\n{reply}", reply.len())?;
    output.flush()
}
