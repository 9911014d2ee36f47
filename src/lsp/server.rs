//! The life cycle of the server, and which function answers which message.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self as told, Notification as _};
use lsp_types::request::{self as asked, Request as _};
use lsp_types::{InitializeParams, LogMessageParams, MessageType};
use serde_json::Value;
use sheer_source::Diagnostic;

use super::capabilities;
use super::diagnostics::Checks;
use super::features;
use super::workspace::Workspace;
use crate::files::ReadSaved;

pub struct Server {
    phase: Phase,
    has_exited: bool,
    /// Whether the client can be asked to say when files change on disk.
    can_watch: bool,
    workspace: Workspace,
    checks: Checks,
    pub outbox: Vec<Message>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Serving,
    ShutDown,
}

/// Why a message gets an error for its reply.
pub struct Refusal(ErrorCode, String);

pub type Reply<T> = Result<T, Refusal>;

impl Refusal {
    /// The request is well formed, but cannot be done.
    pub fn because(reason: impl Into<String>) -> Refusal {
        Refusal(ErrorCode::RequestFailed, reason.into())
    }
}

impl From<Diagnostic> for Refusal {
    fn from(error: Diagnostic) -> Refusal {
        Refusal::because(error.title)
    }
}

impl From<serde_json::Error> for Refusal {
    fn from(error: serde_json::Error) -> Refusal {
        Refusal(ErrorCode::InvalidParams, error.to_string())
    }
}

impl Server {
    pub fn new(read_saved: ReadSaved) -> Server {
        Server {
            phase: Phase::Starting,
            has_exited: false,
            can_watch: false,
            workspace: Workspace::new(read_saved),
            checks: Checks::default(),
            outbox: Vec::new(),
        }
    }

    pub fn has_exited(&self) -> bool {
        self.has_exited
    }

    pub fn is_shut_down(&self) -> bool {
        self.phase == Phase::ShutDown
    }

    pub fn receive(&mut self, message: Message) {
        match message {
            Message::Request(Request { id, method, params }) => {
                let response = match self.guarded(|server| server.answer(&method, params)) {
                    Ok(result) => Response::new_ok(id, result),
                    Err(Refusal(code, reason)) => Response::new_err(id, code as i32, reason),
                };
                self.outbox.push(response.into());
            }
            Message::Notification(Notification { method, params }) => {
                if let Err(Refusal(_, reason)) = self.guarded(|server| server.heed(&method, params))
                {
                    let (typ, message) = (MessageType::ERROR, format!("{method}: {reason}"));
                    self.notify::<told::LogMessage>(LogMessageParams { typ, message });
                }
            }
            Message::Response(_) => {}
        }
    }

    /// Runs one stale check, if there is one.
    pub fn check_something(&mut self) -> bool {
        let news = (self.phase == Phase::Serving).then(|| self.checks.step(&self.workspace));
        let Some(news) = news.flatten() else {
            return false;
        };
        (news.into_iter()).for_each(|params| self.notify::<told::PublishDiagnostics>(params));
        true
    }

    /// A front end has no state between runs, so nothing is left half changed by its panic.
    fn guarded<T>(&mut self, work: impl FnOnce(&mut Self) -> Reply<T>) -> Reply<T> {
        catch_unwind(AssertUnwindSafe(|| work(self)))
            .unwrap_or_else(|panic| Err(Refusal(ErrorCode::InternalError, compiler_bug(&*panic))))
    }

    fn notify<N: told::Notification>(&mut self, params: N::Params) {
        self.outbox
            .push(Notification::new(N::METHOD.into(), params).into());
    }

    fn answer(&mut self, method: &str, params: Value) -> Reply<Value> {
        let refusal = |code, reason: &str| Err(Refusal(code, reason.into()));
        match (self.phase, method) {
            (Phase::Starting, asked::Initialize::METHOD) => self.initialise(params),
            (Phase::Starting, _) => {
                refusal(ErrorCode::ServerNotInitialized, "`initialize` comes first")
            }
            (Phase::ShutDown, _) => {
                refusal(ErrorCode::InvalidRequest, "the server has been shut down")
            }
            (_, asked::Initialize::METHOD) => {
                refusal(ErrorCode::InvalidRequest, "`initialize` comes only once")
            }
            (_, asked::Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            _ => answer_about_code(&self.workspace, method, params),
        }
    }

    fn initialise(&mut self, params: Value) -> Reply<Value> {
        let params: InitializeParams = serde_json::from_value(params)?;
        self.workspace.configure(&params)?;
        let watching = (params.capabilities.workspace).and_then(|it| it.did_change_watched_files);
        self.can_watch = watching.is_some_and(|it| it.dynamic_registration == Some(true));
        self.phase = Phase::Serving;
        Ok(serde_json::to_value(capabilities::offered(
            self.workspace.encoding,
        ))?)
    }

    fn heed(&mut self, method: &str, params: Value) -> Reply<()> {
        let changed = match method {
            told::Exit::METHOD => {
                self.has_exited = true;
                return Ok(());
            }
            _ if self.phase != Phase::Serving => return Ok(()),
            told::Initialized::METHOD if self.can_watch => {
                let method = asked::RegisterCapability::METHOD.into();
                self.outbox
                    .push(Request::new(0.into(), method, capabilities::watching()).into());
                return Ok(());
            }
            told::DidOpenTextDocument::METHOD => {
                self.workspace.open(serde_json::from_value(params)?)
            }
            told::DidChangeTextDocument::METHOD => {
                self.workspace.change(serde_json::from_value(params)?)?
            }
            told::DidCloseTextDocument::METHOD => {
                self.workspace.close(serde_json::from_value(params)?)
            }
            told::DidChangeWorkspaceFolders::METHOD => {
                self.workspace
                    .change_folders(serde_json::from_value(params)?);
                return Ok(());
            }
            told::DidSaveTextDocument::METHOD | told::DidChangeWatchedFiles::METHOD => None,
            _ => return Ok(()),
        };
        self.workspace.forget_analysis();
        self.checks.invalidate(&self.workspace, changed.as_deref());
        Ok(())
    }
}

fn answer_about_code(workspace: &Workspace, method: &str, params: Value) -> Reply<Value> {
    macro_rules! handlers {
        ($($request:ident => $handler:ident,)*) => {
            match method {
                $(asked::$request::METHOD => {
                    let params: <asked::$request as asked::Request>::Params = serde_json::from_value(params)?;
                    Ok(serde_json::to_value(features::$handler(workspace, params)?)?)
                })*
                _ => Err(Refusal(ErrorCode::MethodNotFound, format!("Sheer does not answer {method}"))),
            }
        };
    }
    handlers! {
        CodeActionRequest => quick_fixes,
        Completion => completion,
        DocumentHighlightRequest => highlights,
        DocumentSymbolRequest => outline,
        Formatting => formatting,
        GotoDeclaration => declaration,
        GotoDefinition => definition,
        GotoImplementation => implementations,
        HoverRequest => hover,
        InlayHintRequest => inlay_hints,
        PrepareRenameRequest => prepare_rename,
        References => references,
        Rename => rename,
        SemanticTokensFullRequest => semantic_tokens,
    }
}

/// What to say of a panic.
pub fn compiler_bug(panic: &(dyn Any + Send)) -> String {
    let owned = panic.downcast_ref::<String>().map(String::as_str);
    let words = owned.or(panic.downcast_ref::<&str>().copied());
    format!("compiler bug: {}", words.unwrap_or("a panic"))
}
