//! What the client offers, and what the server offers in return.

use serde_json::{Value, json};
use tower_lsp::lsp_types::{ClientCapabilities, ServerCapabilities};

use super::convert::Encoding;

#[derive(Default)]
pub struct Offers {
    offered: Value,
    pub encoding: Encoding,
    pub pulls_diagnostics: bool,
}

impl Offers {
    pub fn new(capabilities: &ClientCapabilities, pushes_diagnostics: bool) -> Self {
        let mut offers = Self { offered: json!(capabilities), ..Self::default() };
        if offers.lists("/general/positionEncodings", "utf-8") {
            offers.encoding = Encoding::Utf8;
        }
        offers.pulls_diagnostics = !pushes_diagnostics && offers.has("/textDocument/diagnostic");
        offers
    }

    /// `path` is a JSON pointer into the client's capabilities.
    pub fn has(&self, path: &str) -> bool {
        self.offered.pointer(path).is_some_and(|offer| !matches!(offer, Value::Null | Value::Bool(false)))
    }

    pub fn lists(&self, path: &str, member: impl Into<Value>) -> bool {
        self.offered
            .pointer(path)
            .and_then(Value::as_array)
            .is_some_and(|members| members.contains(&member.into()))
    }

    pub fn in_return(&self) -> ServerCapabilities {
        let pull =
            json!({"identifier": "lrlens", "interFileDependencies": false, "workspaceDiagnostics": false});
        serde_json::from_value(json!({
            "positionEncoding": if self.encoding == Encoding::Utf8 { "utf-8" } else { "utf-16" },
            "textDocumentSync": {"openClose": true, "change": 2},
            "diagnosticProvider": self.pulls_diagnostics.then_some(pull),
            "hoverProvider": true,
            "definitionProvider": true,
        }))
        .expect("these are the protocol's capabilities")
    }
}
