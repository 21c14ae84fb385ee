//! Routes each method of the protocol to its handler.

use std::sync::Arc;

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, LanguageServer};

use super::capabilities::Offers;
use super::config::Config;
use super::server::Server;
use super::{navigation, publish};

pub struct Backend(pub Arc<Server>);

impl Backend {
    pub fn new(client: Client) -> Self {
        Self(Arc::new(Server::new(client)))
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let mut config = Config::default();
        self.0.complain(config.update(&params.initialization_options.unwrap_or_default()));
        self.0.initial_config.get_or_init(|| config);
        let offers = self
            .0
            .offers
            .get_or_init(|| Arc::new(Offers::new(&params.capabilities, config.pushes_diagnostics)));
        self.0.configure(&serde_json::Value::Null);
        let server_info =
            ServerInfo { name: "lrlens".into(), version: Some(env!("CARGO_PKG_VERSION").into()) };
        Ok(InitializeResult { capabilities: offers.in_return(), server_info: Some(server_info) })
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
            Some(settings) if !settings.is_empty() => self.0.configure(&params.settings),
            _ => self.0.fetch_configuration(),
        }
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        self.0.open(params.text_document);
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

    async fn diagnostic(&self, params: DocumentDiagnosticParams) -> Result<DocumentDiagnosticReportResult> {
        publish::pull(&self.0, &params.text_document.uri).await
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        navigation::hover(&self.0, params.text_document_position_params).await
    }

    async fn goto_definition(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        navigation::definition(&self.0, params.text_document_position_params).await
    }
}
