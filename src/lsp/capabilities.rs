//! What the server tells the client that it can do.

use lsp_types::notification::{DidChangeWatchedFiles, Notification};
use lsp_types::*;

use super::features;
use super::positions::Encoding;

pub fn offered(encoding: Encoding) -> InitializeResult {
    let synchronisation = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(true.into()),
        ..TextDocumentSyncOptions::default()
    };
    let tokens = SemanticTokensOptions {
        legend: features::legend(),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..SemanticTokensOptions::default()
    };
    let capabilities = ServerCapabilities {
        position_encoding: Some(encoding.kind()),
        text_document_sync: Some(synchronisation.into()),
        semantic_tokens_provider: Some(tokens.into()),
        hover_provider: Some(true.into()),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(vec![".".into()]),
            ..CompletionOptions::default()
        }),
        definition_provider: Some(OneOf::Left(true)),
        declaration_provider: Some(DeclarationCapability::Simple(true)),
        implementation_provider: Some(true.into()),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Right(RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: WorkDoneProgressOptions::default(),
        })),
        document_symbol_provider: Some(OneOf::Left(true)),
        code_action_provider: Some(true.into()),
        document_formatting_provider: Some(OneOf::Left(true)),
        inlay_hint_provider: Some(OneOf::Left(true)),
        workspace: Some(WorkspaceServerCapabilities {
            workspace_folders: Some(WorkspaceFoldersServerCapabilities {
                supported: Some(true),
                change_notifications: Some(OneOf::Left(true)),
            }),
            file_operations: None,
        }),
        ..ServerCapabilities::default()
    };
    let server_info = Some(ServerInfo {
        name: "sheer".into(),
        version: Some(env!("CARGO_PKG_VERSION").into()),
    });
    InitializeResult {
        capabilities,
        server_info,
    }
}

/// Asks to be told when a source changes on disk.
pub fn watching() -> RegistrationParams {
    let watchers =
        serde_json::json!({"watchers": [{"globPattern": "**/*.{r1ml,1ml,hs,lhs,h,tsum,fz}"}]});
    RegistrationParams {
        registrations: vec![Registration {
            id: "sources".into(),
            method: DidChangeWatchedFiles::METHOD.into(),
            register_options: Some(watchers),
        }],
    }
}
