//! What the server offers.

use serde_json::json;
use tower_lsp::lsp_types::ServerCapabilities;

use super::protocol::{Encoding, Offers, typed};
use super::requests::decoration::{TOKEN_MODIFIERS, TOKEN_TYPES};
use super::requests::editing::{FIX_ALL, TRANSFORM};

pub fn in_return_for(offers: &Offers) -> ServerCapabilities {
    let pull = json!({"identifier": "lrlens", "interFileDependencies": false, "workspaceDiagnostics": false});
    let kinds =
        ["quickfix", "refactor.inline", "refactor.extract", "refactor.rewrite", FIX_ALL, TRANSFORM];
    let actions = json!({"codeActionKinds": kinds});
    typed(json!({
        "positionEncoding": if offers.encoding == Encoding::Utf8 { "utf-8" } else { "utf-16" },
        "textDocumentSync": {"openClose": true, "change": 2},
        "diagnosticProvider": offers.pulls_diagnostics.then_some(pull),
        "hoverProvider": true,
        "definitionProvider": true,
        "referencesProvider": true,
        "documentHighlightProvider": true,
        "renameProvider": if offers.prepares_rename { json!({"prepareProvider": true}) } else { json!(true) },
        "completionProvider": {"triggerCharacters": ["%", "@", "$", "!", "~"]},
        "documentSymbolProvider": true,
        "workspaceSymbolProvider": true,
        "foldingRangeProvider": true,
        "selectionRangeProvider": true,
        "callHierarchyProvider": true,
        "semanticTokensProvider": {"legend": {"tokenTypes": TOKEN_TYPES, "tokenModifiers": TOKEN_MODIFIERS}, "full": true, "range": true},
        "inlayHintProvider": true,
        "codeLensProvider": {},
        "documentFormattingProvider": true,
        "documentRangeFormattingProvider": true,
        "codeActionProvider": offers.code_action_literals.then_some(actions),
    }))
}
