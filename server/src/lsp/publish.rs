//! Analyses each new version of a document, and publishes its diagnostics.

use std::sync::Arc;

use lrlens_ide::{Analysis, Code, Problem, Severity};
use tokio::sync::watch;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;

use super::convert::View;
use super::document::{Stage, Version};
use super::server::Server;
use super::{progress, status};

/// Runs until the document is closed. Versions that come while it is busy are skipped, but for the last.
pub async fn follow(server: Arc<Server>, mut versions: watch::Receiver<Arc<Version>>) {
    let mut previous: Option<Arc<Analysis>> = None;
    loop {
        let version = versions.borrow_and_update().clone();
        let progress = progress::show(&server, "Building the automaton", &version.control);
        let (analysed, old) = (version.clone(), previous.clone());
        let work = server.read_version(version.clone(), move |view| {
            let analysis =
                Analysis::new(view.source.clone(), analysed.settings, old.as_deref(), &analysed.control)
                    .ok()?;
            let diagnostics =
                (analysed.is_current() && !view.offers.pulls_diagnostics).then(|| all(view, &analysis));
            Some((Arc::new(analysis), diagnostics))
        });
        match work.await {
            Ok(Some((analysis, diagnostics))) => {
                version.stage.send_replace(Stage::Analysed(analysis.clone()));
                if let Some(diagnostics) = diagnostics {
                    push(&server, &version, diagnostics).await;
                }
                status::send(&server, &version, &analysis).await;
                previous = Some(analysis);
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

async fn push(server: &Server, version: &Version, diagnostics: Vec<Diagnostic>) {
    if version.is_current() && !server.offers().pulls_diagnostics {
        server.client.publish_diagnostics(version.uri().clone(), diagnostics, Some(version.number)).await;
    }
}

pub async fn pull(server: &Server, uri: &Url) -> Result<DocumentDiagnosticReportResult> {
    let mut report = RelatedFullDocumentDiagnosticReport::default();
    if let Some(version) = server.version(uri) {
        let analysis = version.analysis().await.ok_or(Error::new(ErrorCode::ContentModified))?;
        report.full_document_diagnostic_report.items =
            server.read_version(version, move |view| all(view, &analysis)).await?;
    }
    Ok(DocumentDiagnosticReport::Full(report).into())
}

/// Tells the client that answers have changed although the text has not.
pub fn refresh(server: &Arc<Server>) {
    let (offers, client) = (server.offers(), server.client.clone());
    if offers.pulls_diagnostics && offers.has("/workspace/diagnostic/refreshSupport") {
        tokio::spawn(async move { client.workspace_diagnostic_refresh().await });
    }
}

fn all(view: &View, analysis: &Analysis) -> Vec<Diagnostic> {
    lrlens_ide::diagnostics(analysis).iter().map(|problem| diagnostic(view, problem)).collect()
}

pub fn diagnostic(view: &View, problem: &Problem) -> Diagnostic {
    let related = problem.related.iter();
    let related = related.map(|(span, message)| DiagnosticRelatedInformation {
        location: view.location(*span),
        message: message.clone(),
    });
    let shows_related =
        !problem.related.is_empty() && view.offers.has("/textDocument/publishDiagnostics/relatedInformation");
    let is_faded = matches!(problem.code, Code::UnusedToken | Code::UnreachableRule)
        && view.offers.lists("/textDocument/publishDiagnostics/tagSupport/valueSet", 1);
    Diagnostic {
        range: view.range(problem.span),
        severity: Some(match problem.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Information => DiagnosticSeverity::INFORMATION,
            Severity::Hint => DiagnosticSeverity::HINT,
        }),
        code: Some(NumberOrString::String(problem.code.key().into())),
        source: Some("lrlens".into()),
        message: problem.message.clone(),
        related_information: shows_related.then(|| related.collect()),
        tags: is_faded.then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Diagnostic::default()
    }
}
