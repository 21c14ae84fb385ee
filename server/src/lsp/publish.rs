//! Analyses each new version of a document, and publishes its diagnostics: the plain ones at once,
//! then again as the searches add to them.

use std::sync::Arc;
use std::time::Duration;

use lrlens_ide::{Analysis, Code, Problem, Severity};
use tokio::sync::{mpsc, watch};
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;

use super::convert::View;
use super::document::{Stage, Version};
use super::server::Server;
use super::{progress, status};
use crate::lock;

/// Within a burst of edits, a search would only be cancelled. The plain diagnostics never wait.
const SEARCH_DELAY: Duration = Duration::from_millis(100);

const SERVER_CANCELLED: i64 = -32802;

type Link<'a> = &'a dyn Fn(usize) -> Option<String>;

/// Runs until the document is closed. Versions that come while it is busy are skipped, but for the last.
pub async fn follow(server: Arc<Server>, mut versions: watch::Receiver<Arc<Version>>) {
    let mut previous: Option<Arc<Analysis>> = None;
    loop {
        let version = versions.borrow_and_update().clone();
        let progress = progress::show(&server, "Building the automaton", &version.control);
        let (analysed, old, link) = (version.clone(), previous.clone(), server.state_link(version.uri()));
        let work = server.read_version(version.clone(), move |view| {
            let analysis =
                Analysis::new(view.source.clone(), analysed.settings, old.as_deref(), &analysed.control)
                    .ok()?;
            let is_wanted = analysed.is_current() && !view.offers.pulls_diagnostics;
            let diagnostics = if is_wanted { all(view, &analysis, &link) } else { Vec::new() };
            Some((Arc::new(analysis), diagnostics))
        });
        match work.await {
            Ok(Some((analysis, diagnostics))) => {
                version.stage.send_replace(Stage::Analysed(analysis.clone()));
                push(&server, &version, diagnostics.clone()).await;
                status::send(&server, &version, &analysis).await;
                let explorer = version.explorer().await;
                lock(&server.listeners)
                    .get(version.uri())
                    .into_iter()
                    .for_each(|listener| listener.live.update(explorer.clone()));
                if analysis.needs_search() {
                    tokio::spawn(search(server.clone(), version, analysis.clone(), diagnostics));
                }
                // Freeing a large automaton would hold up the message loop.
                let old = previous.replace(analysis);
                tokio::task::spawn_blocking(move || drop(old));
            }
            Ok(None) => {}
            Err(error) => {
                version.stage.send_replace(Stage::Abandoned);
                push(&server, &version, vec![Diagnostic::new_simple(Range::default(), error.message.into())])
                    .await;
            }
        }
        drop(progress);
        if versions.changed().await.is_err() {
            return;
        }
    }
}

async fn search(
    server: Arc<Server>,
    version: Arc<Version>,
    analysis: Arc<Analysis>,
    mut published: Vec<Diagnostic>,
) {
    tokio::time::sleep(SEARCH_DELAY).await;
    let _turn = server.search_turn.lock().await;
    if !version.is_current() {
        return;
    }
    let _progress = progress::show(&server, "Explaining conflicts", &version.control);
    let ((sender, mut news), searched, link) =
        (mpsc::unbounded_channel(), version.clone(), server.state_link(version.uri()));
    let work = server.read_version(version.clone(), move |view| {
        lrlens_ide::search(&analysis, searched.focus, &searched.control, &mut || {
            drop(sender.send(all(view, &analysis, &link)))
        })
        .ok();
    });
    let relay = async {
        while let Some(diagnostics) = news.recv().await {
            if std::mem::replace(&mut published, diagnostics.clone()) != diagnostics && version.is_current() {
                push(&server, &version, diagnostics).await;
                refresh_diagnostics(&server);
            }
        }
    };
    // A failure is logged, and the plain diagnostics stand.
    let _ = futures::join!(work, relay);
}

async fn push(server: &Server, version: &Version, diagnostics: Vec<Diagnostic>) {
    if version.is_current() && !server.offers().pulls_diagnostics {
        server.client.publish_diagnostics(version.uri().clone(), diagnostics, Some(version.number)).await;
    }
}

pub async fn pull(server: &Server, uri: &Url) -> Result<DocumentDiagnosticReportResult> {
    let mut report = RelatedFullDocumentDiagnosticReport::default();
    if let Some(version) = server.version(uri) {
        let retry = Error {
            data: Some(serde_json::json!({"retriggerRequest": true})),
            ..Error::new(ErrorCode::ServerError(SERVER_CANCELLED))
        };
        let (analysis, link) = (version.analysis().await.ok_or(retry)?, server.state_link(uri));
        report.full_document_diagnostic_report.items =
            server.read_version(version, move |view| all(view, &analysis, &link)).await?;
    }
    Ok(DocumentDiagnosticReport::Full(report).into())
}

fn refresh_diagnostics(server: &Server) {
    let (offers, client) = (server.offers(), server.client.clone());
    if offers.pulls_diagnostics && offers.has("/workspace/diagnostic/refreshSupport") {
        tokio::spawn(async move { client.workspace_diagnostic_refresh().await });
    }
}

/// Tells the client that answers have changed although the text has not.
pub fn refresh(server: &Server) {
    refresh_diagnostics(server);
    let (offers, for_hints, for_lenses) = (server.offers(), server.client.clone(), server.client.clone());
    if offers.has("/workspace/inlayHint/refreshSupport") {
        tokio::spawn(async move { for_hints.inlay_hint_refresh().await });
    }
    if offers.has("/workspace/codeLens/refreshSupport") {
        tokio::spawn(async move { for_lenses.code_lens_refresh().await });
    }
}

fn all(view: &View, analysis: &Analysis, link: Link) -> Vec<Diagnostic> {
    lrlens_ide::diagnostics(analysis).iter().map(|problem| diagnostic(view, problem, link)).collect()
}

fn diagnostic(view: &View, problem: &Problem, link: Link) -> Diagnostic {
    let offers = |what: &str| view.offers.has(&format!("/textDocument/publishDiagnostics/{what}"));
    let related = problem.related.iter();
    let related = related.map(|(span, message)| DiagnosticRelatedInformation {
        location: view.location(*span),
        message: message.clone(),
    });
    let is_faded = matches!(problem.code, Code::UnusedToken | Code::UnreachableRule)
        && view.offers.lists("/textDocument/publishDiagnostics/tagSupport/valueSet", 1);
    let state = problem.state;
    let href = state.filter(|_| offers("codeDescriptionSupport")).and_then(|state| link(state)?.parse().ok());
    Diagnostic {
        range: view.range(problem.span),
        severity: Some(match problem.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Information => DiagnosticSeverity::INFORMATION,
            Severity::Hint => DiagnosticSeverity::HINT,
        }),
        code: Some(NumberOrString::String(problem.code.key().into())),
        code_description: href.map(|href| CodeDescription { href }),
        source: Some("lrlens".into()),
        message: problem.message.clone(),
        related_information: (!problem.related.is_empty() && offers("relatedInformation"))
            .then(|| related.collect()),
        tags: is_faded.then(|| vec![DiagnosticTag::UNNECESSARY]),
        data: state.filter(|_| offers("dataSupport")).map(|state| serde_json::json!({"state": state})),
    }
}
