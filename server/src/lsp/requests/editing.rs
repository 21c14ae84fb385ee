//! The requests that change the text: completion, rename and code actions.

use std::time::Duration;

use lrlens_ide::{ActionKind, Category, Control, Edit};
use serde_json::json;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::*;

use crate::lsp::protocol::{View, typed};
use crate::lsp::state::Server;

/// Past this, the menu offers only what needs no automaton.
const ACTION_PATIENCE: Duration = Duration::from_secs(2);
const REQUEST_FAILED: i64 = -32803;
pub const FIX_ALL: &str = "source.fixAll.lrlens";
pub const TRANSFORM: &str = "source.transform.lrlens";

fn refusal(why: lrlens_ide::RenameError) -> Error {
    Error { message: why.to_string().into(), ..Error::new(ErrorCode::ServerError(REQUEST_FAILED)) }
}

pub(super) fn text_edits(view: &View, mut edits: Vec<Edit>) -> Vec<TextEdit> {
    edits.sort_by_key(|edit| edit.span);
    edits.into_iter().map(|edit| TextEdit::new(view.range(edit.span), edit.text)).collect()
}

/// With the version where the client takes one, so that it never applies the edits to newer text.
pub(super) fn workspace_edit(view: &View, version: i32, edits: Vec<Edit>) -> WorkspaceEdit {
    let edits = text_edits(view, edits);
    typed(match view.offers.versioned_edits {
        true => {
            json!({"documentChanges": [{"textDocument": {"uri": view.uri, "version": version}, "edits": edits}]})
        }
        false => json!({"changes": {view.uri.as_str(): edits}}),
    })
}

pub fn completion(view: &View, offset: usize) -> Option<CompletionResponse> {
    let (word, completions) = lrlens_ide::completions(&view.source, offset);
    let range = view.range(word);
    let items = completions.into_iter().map(|found| CompletionItem {
        kind: Some(match found.category {
            None => CompletionItemKind::KEYWORD,
            Some(Category::Nonterminal | Category::Template) => CompletionItemKind::FUNCTION,
            Some(Category::Terminal) => CompletionItemKind::VALUE,
            Some(Category::Parameter | Category::Label) => CompletionItemKind::VARIABLE,
        }),
        text_edit: Some(TextEdit::new(range, found.label.clone()).into()),
        filter_text: Some(found.label.clone()),
        label: found.label,
        detail: found.detail,
        ..CompletionItem::default()
    });
    Some(CompletionResponse::Array(items.collect()))
}

pub async fn prepare_rename(
    server: &Server,
    at: TextDocumentPositionParams,
) -> Result<Option<PrepareRenameResponse>> {
    let answer = server.read_at(at, |view, offset| {
        let prepared = lrlens_ide::prepare_rename(&view.source, offset)?.map_err(refusal);
        Some(prepared.map(|(span, placeholder)| PrepareRenameResponse::RangeWithPlaceholder {
            range: view.range(span),
            placeholder,
        }))
    });
    answer.await?.transpose()
}

pub async fn rename(server: &Server, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
    let at = params.text_document_position;
    let Some(version) = server.version(&at.text_document.uri) else { return Ok(None) };
    let number = version.number;
    let answer = server.read_version(version, move |view| {
        let edits = lrlens_ide::rename(&view.source, view.offset(at.position), &params.new_name)
            .map_err(refusal)?;
        Ok(Some(workspace_edit(view, number, edits)))
    });
    answer.await?
}

/// Ends the work of a request that the client has cancelled.
struct CancelOnDrop(Control);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

pub async fn code_actions(
    server: &Server,
    params: CodeActionParams,
) -> Result<Option<CodeActionResponse>> {
    let has_literals = server.offers().code_action_literals;
    let Some(version) = server.version(&params.text_document.uri).filter(|_| has_literals) else {
        return Ok(None);
    };
    let analysis = tokio::time::timeout(ACTION_PATIENCE, version.analysis()).await.ok().flatten();
    let (guard, number) = (CancelOnDrop(Control::default()), version.number);
    let control = guard.0.clone();
    let answer = server.read_version(version, move |view| {
        let (span, context) = (view.span(params.range), params.context);
        let is_within = |kind: &str, wanted: &str| {
            kind.strip_prefix(wanted)
                .is_some_and(|rest| rest.is_empty() || wanted.is_empty() || rest.starts_with('.'))
        };
        let is_wanted = |kind: &str| {
            context
                .only
                .as_ref()
                .is_none_or(|only| only.iter().any(|wanted| is_within(kind, wanted.as_str())))
        };
        let mut actions = Vec::new();
        if is_wanted("quickfix") {
            actions =
                lrlens_ide::quick_fixes(&view.source, analysis.as_deref(), span, &control).ok()?;
        }
        // It may take long, so it is only for a client that asks for its kind.
        if let Some(analysis) =
            analysis.as_ref().filter(|_| context.only.is_some() && is_wanted(FIX_ALL))
        {
            actions.extend(lrlens_ide::fix_all_action(analysis, &control).ok()?);
        }
        if ["refactor.inline", "refactor.extract", "refactor.rewrite"].into_iter().any(is_wanted) {
            actions.extend(
                analysis
                    .iter()
                    .flat_map(|analysis| lrlens_ide::refactorings(analysis, span, &control)),
            );
        }
        let is_asked_for = context.trigger_kind == Some(CodeActionTriggerKind::INVOKED);
        let is_on_name =
            view.source.reading.rule_at(span.start()).is_some_and(|own| own.name_span.covers(span));
        if is_wanted(TRANSFORM) && (context.only.is_some() || (is_asked_for && is_on_name)) {
            actions.extend(lrlens_ide::transformations(&view.source));
        }
        actions.retain(|own| own.refusal.is_none() || view.offers.disabled_actions);
        let actions = actions.into_iter().filter_map(|action| {
            let kind = match action.kind {
                ActionKind::QuickFix => CodeActionKind::QUICKFIX,
                ActionKind::FixAll => CodeActionKind::new(FIX_ALL),
                ActionKind::Inline => CodeActionKind::REFACTOR_INLINE,
                ActionKind::Extract => CodeActionKind::REFACTOR_EXTRACT,
                ActionKind::Refactor => CodeActionKind::REFACTOR_REWRITE,
                ActionKind::Transform => CodeActionKind::new(TRANSFORM),
            };
            let mended = action.mends.map(|span| {
                context.diagnostics.iter().filter(move |known| known.range == view.range(span))
            });
            is_wanted(kind.as_str()).then(|| CodeAction {
                title: action.fix.title,
                kind: Some(kind),
                is_preferred: action.is_preferred.then_some(true),
                diagnostics: mended.map(|mended| mended.cloned().collect()),
                edit: action
                    .refusal
                    .is_none()
                    .then(|| workspace_edit(view, number, action.fix.edits)),
                disabled: action.refusal.map(|reason| CodeActionDisabled { reason }),
                ..CodeAction::default()
            })
        });
        let details = analysis
            .and_then(|analysis| super::details::action(view, &analysis, span, is_asked_for));
        let details = details
            .filter(|action| action.kind.as_ref().is_some_and(|kind| is_wanted(kind.as_str())));
        Some(actions.chain(details).map(CodeActionOrCommand::from).collect())
    });
    answer.await
}
