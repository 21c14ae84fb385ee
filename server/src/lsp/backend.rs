//! Routes each method of the protocol to its handler.

use std::sync::Arc;

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, LanguageServer};

use super::background::publish;
use super::capabilities;
use super::protocol::Offers;
use super::requests::{
    decoration, details, diff, editing, explorer, formatting, navigation, symbols,
};
use super::state::{Config, Server};

pub struct Backend(pub Arc<Server>);

/// The parameters of `lrlens/setAlgorithm`.
#[derive(serde::Deserialize)]
pub struct AlgorithmParams {
    uri: Url,
    algorithm: Option<String>,
}

impl Backend {
    pub fn new(client: Client) -> Self {
        Self(Arc::new(Server::new(client)))
    }

    pub async fn details(&self, params: details::DetailsParams) -> Result<serde_json::Value> {
        details::answer(&self.0, params).await
    }

    pub async fn query(&self, params: explorer::QueryParams) -> Result<serde_json::Value> {
        explorer::query(&self.0, params).await
    }

    pub async fn focus(&self, params: explorer::PlaceParams) -> Result<serde_json::Value> {
        explorer::focus(&self.0, params).await
    }

    pub async fn explore(&self, params: explorer::PlaceParams) -> Result<serde_json::Value> {
        explorer::explore(&self.0, params).await
    }

    pub async fn diff(&self, params: diff::DiffParams) -> Result<serde_json::Value> {
        diff::answer(&self.0, params).await
    }

    pub async fn set_algorithm(&self, params: AlgorithmParams) {
        self.0.pick_algorithm(params.uri, params.algorithm.as_deref());
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let folders = params
            .workspace_folders
            .into_iter()
            .flatten()
            .map(|folder| folder.uri)
            .chain(params.root_uri);
        let mut folders: Vec<_> = folders.filter_map(|uri| uri.to_file_path().ok()).collect();
        folders.sort();
        folders.dedup_by(|inner, outer| inner.starts_with(outer));
        self.0.folders.get_or_init(|| folders);
        let mut config = Config::default();
        self.0.complain(config.update(&params.initialization_options.unwrap_or_default()));
        self.0.initial_config.get_or_init(|| config.clone());
        let offered = params.capabilities.experimental.unwrap_or_default();
        let offers = self
            .0
            .offers
            .get_or_init(|| Arc::new(Offers::new(&offered, config.pushes_diagnostics)));
        self.0.configure(&serde_json::Value::Null);
        let server_info =
            ServerInfo { name: "lrlens".into(), version: Some(env!("CARGO_PKG_VERSION").into()) };
        Ok(InitializeResult {
            capabilities: capabilities::in_return_for(offers),
            server_info: Some(server_info),
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.0.fetch_configuration();
    }

    async fn shutdown(&self) -> Result<()> {
        self.0.versions().iter().for_each(|version| self.0.close(version.uri()));
        Ok(())
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        match params.settings.as_object() {
            Some(_) if Config::is_named_in(&params.settings) => self.0.configure(&params.settings),
            Some(of_other_tools) if !of_other_tools.is_empty() => {}
            _ => self.0.fetch_configuration(),
        }
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let versions = self.0.open(params.text_document);
        let opened = versions.borrow().clone();
        tokio::spawn(publish::follow(self.0.clone(), opened, versions));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let (document, encoding) = (params.text_document, self.0.offers().encoding);
        self.0.advance(&document.uri, |current| {
            current.changed(document.version, &params.content_changes, encoding)
        });
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        let uri = params.text_document.uri;
        let last = self.0.version(&uri).filter(|_| !self.0.offers().pulls_diagnostics);
        self.0.close(&uri);
        if let Some(last) = last {
            self.0.client.publish_diagnostics(uri, Vec::new(), Some(last.number)).await;
        }
    }

    async fn diagnostic(
        &self,
        params: DocumentDiagnosticParams,
    ) -> Result<DocumentDiagnosticReportResult> {
        publish::pull(&self.0, &params.text_document.uri).await
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        navigation::hover(&self.0, params.text_document_position_params).await
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.0.read_at(params.text_document_position_params, navigation::definition).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let with_definitions = params.context.include_declaration;
        self.0
            .read_at(params.text_document_position, move |view, offset| {
                navigation::references(view, offset, with_definitions)
            })
            .await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.0.read_at(params.text_document_position_params, navigation::highlights).await
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.0.read(&params.text_document.uri, symbols::outline).await
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        symbols::in_workspace(&self.0, params.query).await
    }

    async fn prepare_call_hierarchy(
        &self,
        params: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        self.0.read_at(params.text_document_position_params, symbols::hierarchy_root).await
    }

    async fn incoming_calls(
        &self,
        params: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        self.0
            .read_at(name_of(params.item), |view, offset| {
                symbols::calls(view, "from", lrlens_ide::used_by(&view.source, offset))
            })
            .await
    }

    async fn outgoing_calls(
        &self,
        params: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        self.0
            .read_at(name_of(params.item), |view, offset| {
                symbols::calls(view, "to", lrlens_ide::uses(&view.source, offset))
            })
            .await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.0.read(&params.text_document.uri, decoration::folds).await
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        let positions = params.positions.into_iter();
        self.0
            .read(&params.text_document.uri, |view| {
                Some(
                    positions.map(|position| decoration::selection_range(view, position)).collect(),
                )
            })
            .await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        self.0
            .read(&params.text_document.uri, |view| {
                Some(decoration::semantic_tokens(view, None).into())
            })
            .await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        self.0
            .read(&params.text_document.uri, move |view| {
                Some(decoration::semantic_tokens(view, Some(params.range)).into())
            })
            .await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        decoration::inlay_hints(&self.0, params).await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        decoration::lens(&self.0, params.text_document.uri).await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        self.0.read_at(params.text_document_position, editing::completion).await
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        editing::prepare_rename(&self.0, params).await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        editing::rename(&self.0, params).await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.0
            .read(&params.text_document.uri, move |view| {
                formatting::edits(view, None, &params.options)
            })
            .await
    }

    async fn range_formatting(
        &self,
        params: DocumentRangeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        self.0
            .read(&params.text_document.uri, move |view| {
                formatting::edits(view, Some(params.range), &params.options)
            })
            .await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        editing::code_actions(&self.0, params).await
    }
}

fn name_of(item: CallHierarchyItem) -> TextDocumentPositionParams {
    TextDocumentPositionParams::new(
        TextDocumentIdentifier::new(item.uri),
        item.selection_range.start,
    )
}
