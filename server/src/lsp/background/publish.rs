//! Analyses each new version of a document, and publishes its diagnostics: the plain ones at once,
//! then again as the searches add to them.

use std::sync::{Arc, Weak};
use std::time::Duration;

use lrlens_ide::Analysis;
use tokio::sync::{mpsc, watch};
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;

use super::{progress, status};
use crate::lock;
use crate::lsp::protocol::{StateLink, View, diagnostic};
use crate::lsp::state::Server;
use crate::lsp::state::{Stage, Version};

/// Within a burst of edits, a search would only be cancelled. The plain diagnostics never wait.
const SEARCH_DELAY: Duration = Duration::from_millis(100);

/// How long after the last keystroke the errors of a half-written rule stay quiet.
const TYPING_PAUSE: Duration = Duration::from_secs(2);

const SERVER_CANCELLED: i64 = -32802;

/// Runs until the document is closed. Versions that come while it is busy are skipped, but for the
/// last.
pub async fn follow(
    server: Arc<Server>,
    opened: Arc<Version>,
    mut versions: watch::Receiver<Arc<Version>>,
) {
    let mut previous: Option<Arc<Analysis>> = None;
    let mut opened = Some(opened);
    loop {
        let version = versions.borrow_and_update().clone();
        let progress = progress::show(&server, "Building the automaton", &version.control);
        let (analysed, old, link) =
            (version.clone(), previous.clone(), server.state_link(version.uri()));
        let skipped = opened.clone().filter(|opened| opened.number != version.number);
        let work = server.read_version(version.clone(), move |view| {
            // The text as it was opened is the first baseline, even if an edit came before its
            // turn.
            let first = skipped
                .map(|own| Analysis::new(own.source(), analysed.settings, None, &analysed.control));
            let old = old.or(first.transpose().ok()?.map(Arc::new));

            let analysis = Analysis::new(
                view.source.clone(),
                analysed.settings,
                old.as_deref(),
                &analysed.control,
            )
            .ok()?;
            let is_wanted = analysed.is_current() && !view.offers.pulls_diagnostics;
            let diagnostics =
                if is_wanted { all(view, &analysed, &analysis, &link) } else { Vec::new() };
            Some((Arc::new(analysis), diagnostics))
        });
        match work.await {
            Ok(Some((analysis, diagnostics))) => {
                version.stage.send_replace(Stage::Analysed(analysis.clone()));
                version.published.lock().await.clone_from(&diagnostics);
                push(&server, &version, diagnostics).await;
                if lock(&version.typing_at).is_some() {
                    tokio::spawn(end_typing(server.clone(), Arc::downgrade(&version)));
                }
                status::send(&server, &version, &analysis).await;
                let explorer = version.explorer().await;
                lock(&server.listeners)
                    .get(version.uri())
                    .into_iter()
                    .for_each(|listener| listener.live.update(explorer.clone()));
                if analysis.needs_search() {
                    tokio::spawn(search(server.clone(), version, analysis.clone()));
                } else {
                    version.is_settled.send_replace(true);
                }
                // Freeing a large automaton would hold up the message loop.
                let old = (previous.replace(analysis), opened.take());
                tokio::task::spawn_blocking(move || drop(old));
            }
            Ok(None) => {}
            Err(error) => {
                version.stage.send_replace(Stage::Abandoned);
                push(
                    &server,
                    &version,
                    vec![Diagnostic::new_simple(Range::default(), error.message.into())],
                )
                .await;
            }
        }
        drop(progress);
        if versions.changed().await.is_err() {
            return;
        }
    }
}

/// It does not keep the version alive, since a fast typist makes many within one pause.
async fn end_typing(server: Arc<Server>, version: Weak<Version>) {
    tokio::time::sleep(TYPING_PAUSE).await;
    if let Some(version) = version.upgrade() {
        *lock(&version.typing_at) = None;
        republish(&server, &version).await;
    }
}

async fn search(server: Arc<Server>, version: Arc<Version>, analysis: Arc<Analysis>) {
    if analysis.is_traced() {
        tokio::time::sleep(SEARCH_DELAY).await;
    }
    let _turn = server.search_turn.lock().await;
    if !version.is_current() {
        return;
    }
    let _progress = progress::show(&server, "Explaining conflicts", &version.control);
    let ((sender, mut news), searched) = (mpsc::unbounded_channel(), version.clone());
    let reported = analysis.clone();
    let work = server.blocking(move || {
        let mut on_news = || sender.send(()).unwrap_or_default();
        lrlens_ide::search(&analysis, searched.focus, &searched.control, &mut on_news).ok();
    });
    let relay = async {
        while news.recv().await.is_some() {
            republish(&server, &version).await;
            status::send(&server, &version, &reported).await;
        }
    };
    // A failure is logged, and the plain diagnostics stand.
    let _ = futures::join!(work, relay);
    version.is_settled.send_replace(true);
}

/// Tells the client if the diagnostics of an analysed version have changed.
async fn republish(server: &Server, version: &Arc<Version>) {
    let mut published = version.published.lock().await;
    if !version.is_current() {
        return;
    }
    if let Ok(diagnostics) = current_diagnostics(server, version.clone()).await
        && *published != diagnostics
    {
        published.clone_from(&diagnostics);
        push(server, version, diagnostics).await;
        server.refresh_diagnostics();
    }
}

/// The error makes a client that pulls ask again.
async fn current_diagnostics(server: &Server, version: Arc<Version>) -> Result<Vec<Diagnostic>> {
    let retry = Error {
        data: Some(serde_json::json!({"retriggerRequest": true})),
        ..Error::new(ErrorCode::ServerError(SERVER_CANCELLED))
    };
    let (analysis, link) =
        (version.analysis().await.ok_or(retry)?, server.state_link(version.uri()));
    server.read_version(version.clone(), move |view| all(view, &version, &analysis, &link)).await
}

async fn push(server: &Server, version: &Version, diagnostics: Vec<Diagnostic>) {
    if version.is_current() && !server.offers().pulls_diagnostics {
        server
            .client
            .publish_diagnostics(version.uri().clone(), diagnostics, Some(version.number))
            .await;
    }
}

pub async fn pull(server: &Server, uri: &Url) -> Result<DocumentDiagnosticReportResult> {
    let mut report = RelatedFullDocumentDiagnosticReport::default();
    if let Some(version) = server.version(uri) {
        // This client cannot be told to ask again, so its one answer must hold the verdicts.
        if !server.offers().refreshes_diagnostics && version.analysis().await.is_some() {
            version.is_settled.subscribe().wait_for(|&is_settled| is_settled).await.ok();
        }
        report.full_document_diagnostic_report.items = current_diagnostics(server, version).await?;
    }
    Ok(DocumentDiagnosticReport::Full(report).into())
}

fn all(view: &View, version: &Version, analysis: &Analysis, link: StateLink) -> Vec<Diagnostic> {
    // A client that can only pull would never learn that the pause has come.
    let can_be_told = !view.offers.pulls_diagnostics || view.offers.refreshes_diagnostics;
    let typing_at = lock(&version.typing_at).filter(|_| can_be_told);
    let problems = lrlens_ide::editor_diagnostics(analysis, typing_at);
    problems.iter().map(|problem| diagnostic(view, problem, link)).collect()
}
