//! The server's state, and how a request gets a snapshot to work on.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock};

use lrlens_ide::{Algorithm, DialectHint, Settings};
use serde_json::{Value, json};
use tokio::sync::watch;
use tower_lsp::Client;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{
    ConfigurationItem, MessageType, TextDocumentItem, TextDocumentPositionParams, Url,
};

use super::config::Config;
use super::document::Version;
use crate::lsp::protocol::Offers;
use crate::lsp::protocol::{View, command_link};

use crate::explorer::Listener;
use crate::lock;

pub struct Server {
    pub client: Client,
    pub offers: OnceLock<Arc<Offers>>,
    /// What `initializationOptions` said. The configuration goes on top of it.
    pub initial_config: OnceLock<Config>,
    pub folders: OnceLock<Vec<PathBuf>>,
    /// One search runs at a time, which leaves a core for the next edit.
    pub search_turn: tokio::sync::Mutex<()>,
    /// The explorer's servers, by the document that each follows.
    pub listeners: Mutex<HashMap<Url, Listener>>,
    config: Mutex<Config>,
    /// The algorithms picked for single files, open or not. None stands for `auto`.
    picks: Mutex<HashMap<Url, Option<Algorithm>>>,
    /// Each holds the document's current version.
    documents: Mutex<HashMap<Url, watch::Sender<Arc<Version>>>>,
}

impl Server {
    pub fn new(client: Client) -> Self {
        let (offers, initial_config, folders, search_turn, listeners, config, picks, documents) =
            Default::default();
        Self {
            client,
            offers,
            initial_config,
            folders,
            search_turn,
            listeners,
            config,
            picks,
            documents,
        }
    }

    pub fn offers(&self) -> Arc<Offers> {
        self.offers.get().cloned().unwrap_or_default()
    }

    pub fn config(&self) -> Config {
        lock(&self.config).clone()
    }

    /// Gives the versions of the document as they come.
    pub fn open(&self, item: TextDocumentItem) -> watch::Receiver<Arc<Version>> {
        let hint = dialect_hint(&item);
        let version = Version::first(
            item.uri.clone(),
            item.version,
            &item.text,
            hint,
            self.config().defined,
            self.settings_for(&item.uri),
        );
        let (versions, watched) = watch::channel(Arc::new(version));
        if let Some(reopened) = lock(&self.documents).insert(item.uri, versions) {
            reopened.borrow().abandon();
        }
        watched
    }

    pub fn advance(&self, uri: &Url, next: impl FnOnce(&Version) -> Version) {
        if let Some(versions) = lock(&self.documents).get(uri) {
            let next = Arc::new(next(&versions.borrow()));
            versions.send_replace(next).abandon();
        }
    }

    pub fn close(&self, uri: &Url) {
        lock(&self.listeners).remove(uri);
        if let Some(versions) = lock(&self.documents).remove(uri) {
            versions.borrow().abandon();
        }
    }

    pub fn version(&self, uri: &Url) -> Option<Arc<Version>> {
        lock(&self.documents).get(uri).map(|versions| versions.borrow().clone())
    }

    pub fn versions(&self) -> Vec<Arc<Version>> {
        lock(&self.documents).values().map(|versions| versions.borrow().clone()).collect()
    }

    /// Answers from the document's text, off the message loop. A closed document has no answer.
    pub async fn read<T: Send + 'static>(
        &self,
        uri: &Url,
        answer: impl FnOnce(&View) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        match self.version(uri) {
            Some(version) => self.read_version(version, answer).await,
            None => Ok(None),
        }
    }

    pub async fn read_at<T: Send + 'static>(
        &self,
        at: TextDocumentPositionParams,
        answer: impl FnOnce(&View, usize) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        self.read(&at.text_document.uri, move |view| answer(view, view.offset(at.position))).await
    }

    pub async fn read_version<T: Send + 'static>(
        &self,
        version: Arc<Version>,
        answer: impl FnOnce(&View) -> T + Send + 'static,
    ) -> Result<T> {
        let offers = self.offers();
        self.blocking(move || {
            answer(&View { uri: version.uri().clone(), source: version.source(), offers })
        })
        .await
    }

    /// A panic becomes an error and a line in the log.
    pub async fn blocking<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T> {
        match tokio::task::spawn_blocking(work).await {
            Ok(answer) => Ok(answer),
            Err(panic) => {
                self.client
                    .log_message(MessageType::ERROR, format!("Internal error: {panic}"))
                    .await;
                Err(Error {
                    message: format!("Internal error: {panic}").into(),
                    ..Error::internal_error()
                })
            }
        }
    }

    pub fn configure(self: &Arc<Self>, settings: &Value) {
        let mut config = self.initial_config.get().cloned().unwrap_or_default();
        self.complain(config.update(settings));
        if std::mem::replace(&mut *lock(&self.config), config.clone()) != config {
            for version in self.versions() {
                self.apply_settings(version.uri());
            }
            self.refresh();
        }
    }

    /// The user's settings, with the algorithm that was picked for this file.
    fn settings_for(&self, uri: &Url) -> Settings {
        let settings = self.config().analysis;
        Settings {
            algorithm: lock(&self.picks).get(uri).copied().unwrap_or(settings.algorithm),
            ..settings
        }
    }

    fn apply_settings(&self, uri: &Url) {
        let (settings, defined) = (self.settings_for(uri), self.config().defined);
        self.advance(uri, |current| current.with_settings(settings, defined));
    }

    /// Without a key, the file follows the `algorithm` setting again.
    pub fn pick_algorithm(&self, uri: Url, key: Option<&str>) {
        let before = self.settings_for(&uri);
        match key.map(|key| (key != "auto").then(|| key.parse()).transpose()) {
            None => lock(&self.picks).remove(&uri),
            Some(Ok(algorithm)) => lock(&self.picks).insert(uri.clone(), algorithm),
            Some(Err(why)) => {
                return self.complain(vec![lrlens_ide::UnknownAlgorithm::to_string(&why)]);
            }
        };
        if self.settings_for(&uri) != before {
            self.apply_settings(&uri);
            self.refresh();
        }
    }

    pub fn refresh_diagnostics(&self) {
        let (offers, client) = (self.offers(), self.client.clone());
        if offers.pulls_diagnostics && offers.refreshes_diagnostics {
            tokio::spawn(async move { client.workspace_diagnostic_refresh().await });
        }
    }

    /// Tells the client that answers have changed although the text has not.
    pub fn refresh(&self) {
        self.refresh_diagnostics();
        let (offers, for_hints, for_lenses) =
            (self.offers(), self.client.clone(), self.client.clone());
        if offers.refreshes_hints {
            tokio::spawn(async move { for_hints.inlay_hint_refresh().await });
        }
        if offers.refreshes_lenses {
            tokio::spawn(async move { for_lenses.code_lens_refresh().await });
        }
    }

    /// Makes the address at which a state can be seen, if the client has a way to show one.
    pub fn state_link(&self, uri: &Url) -> impl Fn(usize) -> Option<String> + Send + use<> {
        let (has_panel, uri) = (self.offers().explorer_panel, uri.clone());
        let page = lock(&self.listeners).get(&uri).map(|listener| listener.address.clone());
        move |state| {
            let command = || command_link("lrlens.showState", &json!([uri, state]));
            has_panel
                .then(command)
                .or(page.as_ref().map(|address| format!("{address}#state={state}")))
        }
    }

    pub fn complain(&self, complaints: Vec<String>) {
        for complaint in complaints {
            let client = self.client.clone();
            tokio::spawn(async move { client.show_message(MessageType::WARNING, complaint).await });
        }
    }

    /// In a task of its own, because the library panics if a request to the client is dropped.
    pub fn fetch_configuration(self: &Arc<Self>) {
        let server = self.clone();
        if self.offers().configuration {
            tokio::spawn(async move {
                let section = ConfigurationItem { scope_uri: None, section: Some("lrlens".into()) };
                if let Ok([settings]) = server.client.configuration(vec![section]).await.as_deref()
                {
                    server.configure(settings);
                }
            });
        }
    }
}

/// Several dialects have `.y` files, and an editor only guesses which, so the content decides.
fn dialect_hint(item: &TextDocumentItem) -> DialectHint {
    match DialectHint::from_file_name(item.uri.path()) {
        shared @ DialectHint::Extension("y") => shared,
        _ => DialectHint::from_language(&item.language_id, item.uri.path()),
    }
}

#[cfg(test)]
mod tests {
    use futures::StreamExt;
    use tower_lsp::LspService;
    use tower_lsp::jsonrpc::ErrorCode;

    use crate::lsp::backend::Backend;

    #[tokio::test]
    async fn a_panic_gives_an_error_and_a_log_line_and_the_next_request_is_answered() {
        let (service, mut socket) = LspService::new(Backend::new);
        let server = &service.inner().0;
        let (failed, logged) =
            futures::join!(server.blocking(|| panic!("on purpose")), socket.next());
        assert_eq!(failed.unwrap_err().code, ErrorCode::InternalError);
        assert!(
            logged.unwrap().params().unwrap()["message"].as_str().unwrap().contains("on purpose")
        );
        assert_eq!(server.blocking(|| 1).await, Ok(1));
    }
}
