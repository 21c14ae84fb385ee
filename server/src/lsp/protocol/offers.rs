//! What the client can do, as far as the server cares.

use serde_json::{Value, json};

use super::Encoding;

#[derive(Default)]
pub struct Offers {
    pub encoding: Encoding,
    pub pulls_diagnostics: bool,
    pub markdown_hovers: bool,
    pub faded_diagnostics: bool,
    pub details: Option<DetailsWay>,
    pub prepares_rename: bool,
    pub code_action_literals: bool,
    pub disabled_actions: bool,
    pub lens_commands: bool,
    pub versioned_edits: bool,
    pub applies_edits: bool,
    pub shows_documents: bool,
    pub explorer_panel: bool,
    pub progress: bool,
    pub refreshes_diagnostics: bool,
    pub refreshes_hints: bool,
    pub refreshes_lenses: bool,
    pub configuration: bool,
    pub status: bool,
    pub nested_symbols: bool,
    pub diagnostic_links: bool,
    pub related_places: bool,
    pub diagnostic_data: bool,
}

/// How the user gets from a hover to its full text.
pub enum DetailsWay {
    /// The client runs a command from a link.
    Link,
    /// The user types this.
    Typed(String),
}

impl Offers {
    pub fn new(offered: &Value, pushes_diagnostics: bool) -> Self {
        let has = |path| {
            offered
                .pointer(path)
                .is_some_and(|offer| !matches!(offer, Value::Null | Value::Bool(false)))
        };
        let lists = |path, member: Value| {
            offered
                .pointer(path)
                .and_then(Value::as_array)
                .is_some_and(|members| members.contains(&member))
        };
        let has_utf8 = lists("/general/positionEncodings", json!("utf-8"));
        let details = offered.pointer("/experimental/lrlensDetails").and_then(Value::as_str);
        // Clients that are built on lsp-types misspell this one.
        let refreshes_diagnostics = has("/workspace/diagnostics/refreshSupport")
            || has("/workspace/diagnostic/refreshSupport");
        // Verdicts come later than the conflicts, so a client must have some way to hear of them.
        let needs_pushes = !refreshes_diagnostics && has("/textDocument/publishDiagnostics");
        let formats =
            offered.pointer("/textDocument/hover/contentFormat").and_then(Value::as_array);
        let preferred_format =
            formats.into_iter().flatten().find(|&own| own == "markdown" || own == "plaintext");
        Self {
            encoding: if has_utf8 { Encoding::Utf8 } else { Encoding::Utf16 },
            pulls_diagnostics: !pushes_diagnostics
                && !needs_pushes
                && has("/textDocument/diagnostic"),
            markdown_hovers: preferred_format.is_some_and(|own| own == "markdown"),
            faded_diagnostics: lists(
                "/textDocument/publishDiagnostics/tagSupport/valueSet",
                json!(1),
            ),
            details: details.map(|way| match way {
                "link" => DetailsWay::Link,
                typed => DetailsWay::Typed(typed.to_string()),
            }),
            prepares_rename: has("/textDocument/rename/prepareSupport"),
            code_action_literals: has("/textDocument/codeAction/codeActionLiteralSupport"),
            disabled_actions: has("/textDocument/codeAction/disabledSupport"),
            lens_commands: has("/experimental/lrlensCommands"),
            versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            applies_edits: has("/workspace/applyEdit"),
            shows_documents: has("/window/showDocument/support"),
            explorer_panel: has("/experimental/lrlensExplorer"),
            progress: has("/window/workDoneProgress"),
            refreshes_diagnostics,
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
            refreshes_lenses: has("/workspace/codeLens/refreshSupport"),
            configuration: has("/workspace/configuration"),
            status: has("/experimental/lrlensStatus"),
            nested_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            diagnostic_links: has("/textDocument/publishDiagnostics/codeDescriptionSupport"),
            related_places: has("/textDocument/publishDiagnostics/relatedInformation"),
            diagnostic_data: has("/textDocument/publishDiagnostics/dataSupport"),
        }
    }
}
