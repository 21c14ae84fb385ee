//! The lossless tree: a file is a list of blocks, each a rule or a declaration, and a block is a
//! list of tokens. Only white space, and the margin of a literate file, lies between tokens.
//!
//! A block holds no absolute position and depends on no text before it, so an edit reuses every
//! block that did not look at the edited text.

mod cursor;
mod payload;
mod scanner;
mod token;

use std::sync::Arc;

use crate::{Code, Dialect, Problem, Span};
pub(crate) use cursor::Cursor;
pub(crate) use payload::Payload;
pub use scanner::Scanner;
pub(crate) use scanner::{Checkpoint, is_blank};
pub use token::{Kind, Token};

/// All that a block's reader knows of the text before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Setting {
    pub section: Section,
    /// Something above has switched on further kinds of tokens. The dialect says which.
    pub is_extended: bool,
}

impl Setting {
    pub const START: Setting = Setting { section: Section::Start, is_extended: false };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Section {
    Start,
    Declarations,
    Rules,
}

/// Positions count from the block's start, which is the end of the token before it.
#[derive(Debug, PartialEq)]
pub(crate) struct Block {
    pub len: usize,
    /// The reader saw no text from here on. Seeing the end of the file counts as one byte more.
    pub reach: usize,
    pub before: Setting,
    pub after: Setting,
    pub tokens: Vec<Token>,
    /// What the dialect has parsed, if it needs more than the tokens.
    pub parsed: Option<Payload>,
    pub problems: Vec<Problem>,
    /// A comment with another `/*` inside, so perhaps one that was left open.
    pub nesting_comment: Option<usize>,
}

/// A block at its place in the text.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Placed {
    pub start: usize,
    pub block: Arc<Block>,
}

impl Placed {
    #[inline]
    pub fn tokens(&self) -> impl DoubleEndedIterator<Item = Token> + Clone {
        self.block.tokens.iter().map(|token| token.moved(self.start as isize))
    }

    fn end(&self) -> usize {
        self.start + self.block.len
    }
}

#[derive(Debug)]
pub struct Tree {
    text: String,
    dialect: &'static dyn Dialect,
    /// The names that hold in conditions.
    pub(crate) defined: Arc<[String]>,
    pub(crate) blocks: Vec<Placed>,
    /// Whether each block depends on its own text alone.
    is_reusable: bool,
    bytes_read: usize,
}

impl PartialEq for Tree {
    fn eq(&self, other: &Self) -> bool {
        (&self.text, self.dialect, &self.blocks) == (&other.text, other.dialect, &other.blocks)
    }
}

/// Each unclosed bracket costs a scan to the end of the file, so their number is bounded.
const MOST_UNCLOSED: usize = 200;

impl Tree {
    /// `open_comment` is a comment to read as unclosed, whatever follows it.
    pub(crate) fn parse(
        text: String,
        dialect: &'static dyn Dialect,
        defined: Arc<[String]>,
        old: Option<&Tree>,
        open_comment: Option<usize>,
    ) -> Tree {
        let old = old.filter(|old| old.dialect == dialect && old.is_reusable);
        let (mut blocks, mut after) =
            old.map_or((Vec::new(), &[][..]), |old| old.untouched_by(&text));
        let growth = text.len() as isize - old.map_or(0, |old| old.text.len()) as isize;
        let (mut is_reusable, mut bytes_read) = (open_comment.is_none(), 0);
        let is_unclosed = |placed: &Placed| placed.start + placed.block.reach > text.len();
        let mut unclosed = 0;
        let mut scanner = Scanner::new(&text, open_comment);
        scanner.defined = &defined;
        loop {
            let start = blocks.last().map_or(0, Placed::end);
            let setting = blocks.last().map_or(Setting::START, |last| last.block.after);
            if start == text.len() {
                break;
            }
            let new_start = |placed: &Placed| placed.start.wrapping_add_signed(growth);
            after = &after[after.iter().take_while(|placed| new_start(placed) < start).count()..];
            let block = match after.first() {
                _ if unclosed > MOST_UNCLOSED => {
                    is_reusable = false;
                    let message =
                        "Reading stops here: too many brackets or comments above are never closed";
                    Arc::new(scanner.read_block(start, setting, |scanner| scanner.give_up(message)))
                }
                Some(next) if new_start(next) == start && next.block.before == setting => {
                    next.block.clone()
                }
                _ => {
                    let block =
                        scanner.read_block(start, setting, |scanner| dialect.read_block(scanner));
                    bytes_read += block.len;
                    Arc::new(block)
                }
            };
            debug_assert!(block.len > 0, "a reader moves on");
            let placed = Placed { start, block };
            unclosed += usize::from(is_unclosed(&placed));
            blocks.push(placed);
        }
        Tree { text, dialect, defined, blocks, is_reusable, bytes_read }
    }

    /// The blocks that saw only text before the change, and those that start after it.
    fn untouched_by(&self, new: &str) -> (Vec<Placed>, &[Placed]) {
        let (same_before, same_after) = common_ends(self.text.as_bytes(), new.as_bytes());
        let before = self
            .blocks
            .iter()
            .take_while(|placed| placed.start + placed.block.reach <= same_before);
        let mut kept = Vec::with_capacity(self.blocks.len() + 1);
        kept.extend(before.cloned());
        let first_after =
            self.blocks.partition_point(|placed| placed.start < self.text.len() - same_after);
        (kept, &self.blocks[first_after..])
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn dialect(&self) -> &'static dyn Dialect {
        self.dialect
    }

    /// The scanner's switch, as the first block has left it.
    pub(crate) fn is_extended(&self) -> bool {
        self.blocks.first().is_some_and(|first| first.block.after.is_extended)
    }

    /// How much of the text was read rather than reused from an earlier tree.
    pub fn bytes_read(&self) -> usize {
        self.bytes_read
    }

    pub fn tokens(&self) -> impl Iterator<Item = Token> + Clone {
        self.blocks.iter().flat_map(Placed::tokens)
    }

    /// The tokens that start within the span.
    pub fn tokens_in(&self, span: Span) -> impl Iterator<Item = Token> + Clone {
        self.tokens_from(span.start())
            .skip_while(move |token| token.span.start() < span.start())
            .take_while(move |token| token.span.start() < span.end())
    }

    /// The tokens that end after the offset.
    pub fn tokens_from(&self, offset: usize) -> impl Iterator<Item = Token> + Clone {
        let first = self.blocks.partition_point(|placed| placed.end() <= offset);
        self.blocks[first..].iter().flat_map(move |placed| {
            let tokens = &placed.block.tokens;
            let before = tokens.partition_point(|token| placed.start + token.span.end() <= offset);
            tokens[before..].iter().map(|token| token.moved(placed.start as isize))
        })
    }

    /// The tokens that start before the offset, the nearest first.
    pub fn tokens_before(&self, offset: usize) -> impl Iterator<Item = Token> + Clone {
        let count = self.blocks.partition_point(|placed| placed.start < offset);
        self.blocks[..count].iter().rev().flat_map(move |placed| {
            let tokens = &placed.block.tokens;
            let before = tokens.partition_point(|token| placed.start + token.span.start() < offset);
            tokens[..before].iter().rev().map(|token| token.moved(placed.start as isize))
        })
    }

    pub fn token_at(&self, offset: usize) -> Option<Token> {
        self.tokens_from(offset).next().filter(|token| token.span.start() <= offset)
    }

    /// The same without comments.
    pub(crate) fn significant_before(&self, offset: usize) -> impl Iterator<Item = Token> + Clone {
        self.tokens_before(offset).filter(|token| !token.kind.is_comment())
    }

    /// Each rule or declaration, without the comments around it.
    pub fn statements(&self) -> impl Iterator<Item = Span> {
        self.blocks.iter().filter_map(|placed| {
            let mut tokens = placed.tokens().filter(|token| !token.kind.is_comment());
            let first = tokens.next()?.span;
            Some(tokens.next_back().map_or(first, |last| first.to(last.span)))
        })
    }

    /// The tokens of the rule or declaration that holds the offset, without comments.
    pub(crate) fn statement_at(&self, offset: usize) -> Vec<Token> {
        let placed = &self.blocks[self.blocks.partition_point(|placed| placed.start <= offset) - 1];
        placed.tokens().filter(|token| !token.kind.is_comment()).collect()
    }

    pub(crate) fn problems(&self) -> impl Iterator<Item = Problem> {
        self.blocks.iter().flat_map(|placed| {
            placed.block.problems.iter().map(|problem| problem.clone().moved(placed.start as isize))
        })
    }

    pub(crate) fn nesting_comments(&self) -> impl Iterator<Item = usize> {
        self.blocks.iter().filter_map(|placed| Some(placed.start + placed.block.nesting_comment?))
    }

    pub fn has_syntax_errors(&self) -> bool {
        let is_syntax =
            |problem: &Problem| problem.is_error() && problem.code != Code::ActionReference;
        self.blocks.iter().any(|placed| placed.block.problems.iter().any(is_syntax))
    }
}

/// The lengths of the common prefix and of the common suffix of what is left.
fn common_ends(old: &[u8], new: &[u8]) -> (usize, usize) {
    const STRIDE: usize = 256;
    let same = |(old, new): &(&[u8], &[u8])| old == new;
    let mut before =
        STRIDE * old.chunks_exact(STRIDE).zip(new.chunks_exact(STRIDE)).take_while(same).count();
    before += old[before..].iter().zip(&new[before..]).take_while(|(old, new)| old == new).count();
    let (old, new) = (&old[before..], &new[before..]);
    let after =
        STRIDE * old.rchunks_exact(STRIDE).zip(new.rchunks_exact(STRIDE)).take_while(same).count();
    let rest = old[..old.len() - after].iter().rev().zip(new[..new.len() - after].iter().rev());
    (before, after + rest.take_while(|(old, new)| old == new).count())
}
