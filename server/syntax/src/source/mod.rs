//! A file's text with all that is read from it.

mod expected;
mod moved;

use std::sync::{Arc, OnceLock};

use crate::dialect::{UNKNOWN, detect};
use crate::{Code, Dialect, DialectHint, Lines, Problem, Reading, Span, Tree};
pub use expected::{Expected, Typed};

/// One version of a file, read.
#[derive(Debug)]
pub struct Source {
    pub tree: Tree,
    pub reading: Reading,
    hint: DialectHint,
    lines: OnceLock<Lines>,
    complaints: OnceLock<Vec<Problem>>,
}

impl Source {
    pub const MOST_BYTES: usize = 16 << 20;

    pub fn new(text: String, hint: DialectHint) -> Self {
        Self::with_defined(text, hint, Arc::default())
    }

    /// `defined` are the names that hold in the file's conditions, such as `%ifdef`.
    pub fn with_defined(text: String, hint: DialectHint, defined: Arc<[String]>) -> Self {
        Self::read(text, hint, defined, None)
    }

    /// The same as a new source for this text, but reuses what the edit left alone.
    pub fn edited(&self, text: String) -> Self {
        Self::read(text, self.hint, self.tree.defined.clone(), Some(self))
    }

    fn read(text: String, hint: DialectHint, defined: Arc<[String]>, old: Option<&Source>) -> Self {
        if text.len() > Self::MOST_BYTES {
            let message =
                format!("The file is larger than the limit of {} MiB", Self::MOST_BYTES >> 20);
            let reading = Reading::of_problem(Problem::error(Code::Limit, Span::at(0), message));
            let tree = Tree::parse(text, UNKNOWN, defined, None, None);
            return Self::of_parts(tree, reading, hint);
        }
        let dialect = detect(&text, hint);
        let tree = Tree::parse(text, dialect, defined, old.map(|old| &old.tree), None);
        if let Some(reading) = old.and_then(|old| moved::moved_reading(old, &tree)) {
            return Self::of_parts(tree, reading, hint);
        }
        let mut source = Self::of_tree(tree, hint).with_open_comment_found();
        if let Some(old) = old {
            source.reading.share_with(&old.reading);
        }
        source
    }

    fn of_parts(tree: Tree, reading: Reading, hint: DialectHint) -> Self {
        Self { tree, reading, hint, lines: OnceLock::new(), complaints: OnceLock::new() }
    }

    fn of_tree(tree: Tree, hint: DialectHint) -> Self {
        let mut reading = tree.dialect().lower(&tree);
        reading.problems.sort_by_key(|problem| problem.span);
        Self::of_parts(tree, reading, hint)
    }

    /// A comment left open swallows the rules up to the end of the next comment. Where that leaves
    /// errors, and ending it with its line leaves no more, the open comment is the one mistake.
    fn with_open_comment_found(self) -> Self {
        const MOST_TRIES: usize = 3;
        let errors = |source: &Source| {
            source.reading.problems.iter().filter(|found| found.is_error()).count()
        };
        if errors(&self) == 0 {
            return self;
        }
        let reread = |comment| {
            Tree::parse(
                self.text().to_string(),
                self.dialect(),
                self.tree.defined.clone(),
                None,
                Some(comment),
            )
        };
        let others = self.tree.nesting_comments().take(MOST_TRIES).map(reread);
        let best = others.map(|tree| Self::of_tree(tree, self.hint)).min_by_key(errors);
        best.filter(|best| errors(best) <= errors(&self)).unwrap_or(self)
    }

    pub fn text(&self) -> &str {
        self.tree.text()
    }

    pub fn dialect(&self) -> &'static dyn Dialect {
        self.tree.dialect()
    }

    /// By a directive, or in any dialect by the comment `lrlens: ll1`.
    pub fn asks_for_ll1(&self) -> bool {
        let mut marks = memchr::memmem::find_iter(self.text().as_bytes(), "lrlens: ll1");
        self.reading.options.is_ll1
            || marks.any(|at| self.tree.token_at(at).is_some_and(|own| own.kind.is_comment()))
    }

    /// See [`Dialect::check`].
    pub fn complaints(&self) -> &[Problem] {
        self.complaints.get_or_init(|| self.dialect().check(self))
    }

    pub fn lines(&self) -> &Lines {
        self.lines.get_or_init(|| Lines::new(self.text()))
    }
}
