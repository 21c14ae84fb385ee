//! An open document: a series of versions, each read and analysed when someone needs it.

use std::sync::{Arc, Mutex, OnceLock};

use lrlens_ide::{Analysis, Control, DialectHint, Explorer, Settings, Source};
use ropey::Rope;
use tokio::sync::watch;
use tower_lsp::jsonrpc::Error;
use tower_lsp::lsp_types::{Diagnostic, TextDocumentContentChangeEvent, Url};

use crate::lock;
use crate::lsp::protocol::Encoding;

#[derive(Clone)]
pub enum Stage {
    Waiting,
    Analysed(Arc<Analysis>),
    /// A newer version came first, or the analysis failed.
    Abandoned,
}

/// What all versions of a document share.
struct Shared {
    uri: Url,
    hint: DialectHint,
    defined: Arc<[String]>,
    /// The last source that was read, whose tree the next one reuses.
    latest: Mutex<Option<Arc<Source>>>,
}

pub struct Version {
    pub number: i32,
    pub settings: Settings,
    pub control: Control,
    pub stage: watch::Sender<Stage>,
    /// True once no search will add to the diagnostics.
    pub is_settled: watch::Sender<bool>,
    /// Where the last edit was.
    pub focus: usize,
    /// The cursor's offset, if a keystroke at the end of a line made this version and no pause has
    /// followed.
    pub typing_at: Mutex<Option<usize>>,
    /// The diagnostics that the client has. Whoever computes newer ones holds the lock, so that
    /// they go out in order.
    pub published: tokio::sync::Mutex<Vec<Diagnostic>>,
    explorer: OnceLock<Arc<Explorer>>,
    text: Rope,
    source: OnceLock<Arc<Source>>,
    shared: Arc<Shared>,
}

impl Version {
    pub fn first(
        uri: Url,
        number: i32,
        text: &str,
        hint: DialectHint,
        defined: Arc<[String]>,
        settings: Settings,
    ) -> Self {
        Self::new(
            Arc::new(Shared { uri, hint, defined, latest: Mutex::default() }),
            number,
            Rope::from_str(text),
            settings,
        )
    }

    fn new(shared: Arc<Shared>, number: i32, text: Rope, settings: Settings) -> Self {
        let (control, source, focus, typing_at, published, explorer) = Default::default();
        Self {
            number,
            settings,
            control,
            stage: watch::Sender::new(Stage::Waiting),
            is_settled: watch::Sender::new(false),
            focus,
            typing_at,
            published,
            explorer,
            text,
            source,
            shared,
        }
    }

    pub fn changed(
        &self,
        number: i32,
        changes: &[TextDocumentContentChangeEvent],
        encoding: Encoding,
    ) -> Self {
        let (mut text, mut focus, mut typing_at) = (self.text.clone(), self.focus, None);
        for change in changes {
            typing_at = None;
            let Some(range) = change.range else {
                text = Rope::from_str(&change.text);
                continue;
            };
            let (one, other) =
                (encoding.char_in(&text, range.start), encoding.char_in(&text, range.end));
            text.remove(one.min(other)..one.max(other));
            text.insert(one.min(other), &change.text);
            focus = text.char_to_byte(one.min(other));
            let cursor = one.min(other) + change.text.chars().count();
            let is_at_line_end =
                text.get_char(cursor).is_none_or(|next| matches!(next, '\n' | '\r'));
            if one == other && is_keystroke(&change.text) && is_at_line_end {
                typing_at = Some(text.char_to_byte(cursor));
            }
        }
        Self {
            focus,
            typing_at: Mutex::new(typing_at),
            ..Self::new(self.shared.clone(), number, text, self.settings)
        }
    }

    pub fn with_settings(&self, settings: Settings, defined: Arc<[String]>) -> Self {
        // Other names give another tree, so nothing of the old one can be reused.
        let shared = match defined == self.shared.defined {
            true => self.shared.clone(),
            false => Arc::new(Shared {
                uri: self.uri().clone(),
                hint: self.shared.hint,
                defined,
                latest: Mutex::default(),
            }),
        };
        Self::new(shared, self.number, self.text.clone(), settings)
    }

    pub fn uri(&self) -> &Url {
        &self.shared.uri
    }

    /// Blocks, so it is for threads other than the message loop's.
    pub fn source(&self) -> Arc<Source> {
        let read = || {
            let (text, latest) = (String::from(&self.text), lock(&self.shared.latest).clone());
            let source = Arc::new(match latest {
                Some(latest) => latest.edited(text),
                None => Source::with_defined(text, self.shared.hint, self.shared.defined.clone()),
            });
            *lock(&self.shared.latest) = Some(source.clone());
            source
        };
        self.source.get_or_init(read).clone()
    }

    /// Waits for the analysis. None if there will be none.
    pub async fn analysis(&self) -> Option<Arc<Analysis>> {
        match &*self
            .stage
            .subscribe()
            .wait_for(|stage| !matches!(stage, Stage::Waiting))
            .await
            .ok()?
        {
            Stage::Analysed(analysis) => Some(analysis.clone()),
            _ => None,
        }
    }

    /// The error makes the client ask again.
    pub async fn analysis_for_request(&self) -> Result<Arc<Analysis>, Error> {
        self.analysis().await.ok_or(Error::content_modified())
    }

    pub async fn explorer(&self) -> Option<Arc<Explorer>> {
        let analysis = self.analysis().await?;
        Some(
            self.explorer
                .get_or_init(|| {
                    Arc::new(Explorer::new(analysis, Some(self.number), self.control.clone()))
                })
                .clone(),
        )
    }

    /// Stops the work on this version, and releases those who wait for it.
    pub fn abandon(&self) {
        self.control.cancel();
        self.is_settled.send_replace(true);
        if matches!(*self.stage.borrow(), Stage::Waiting) {
            self.stage.send_replace(Stage::Abandoned);
        }
    }

    pub fn is_current(&self) -> bool {
        self.control.check().is_ok()
    }
}

/// One character, or the white space that Enter or Tab inserts.
fn is_keystroke(inserted: &str) -> bool {
    inserted.chars().count() == 1 || (!inserted.is_empty() && inserted.trim().is_empty())
}
