//! What the readers of all dialects share: a position in the text, and the block being made.

use memchr::memmem;

use crate::text::line_end;
use crate::tree::{Block, Payload, Section, Setting};
use crate::{Code, Edit, Kind, Problem, Span, Token};

/// How far past its position a reader may peek without saying so.
const SHORT_PEEK: usize = 16;
/// One mistake gives one problem, so a block with this many is not a grammar.
const MOST_PROBLEMS: usize = 100;
const MOST_PROBLEMS_OF_ANY_KIND: usize = 400;

pub struct Scanner<'a> {
    pub text: &'a str,
    pub at: usize,
    pub(crate) section: Section,
    /// The names that hold in conditions.
    pub(crate) defined: &'a [String],
    pub(crate) is_extended: bool,
    pub tokens: Vec<Token>,
    pub(crate) parsed: Option<Payload>,
    problems: Vec<Problem>,
    reach: usize,
    open_comment: Option<usize>,
    nesting_comment: Option<usize>,
}

/// A place to come back to.
#[derive(Clone, Copy)]
pub(crate) struct Checkpoint {
    pub at: usize,
    tokens: usize,
    problems: usize,
}

/// White space, with the invisible characters that come with pasted text.
pub(crate) fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}' | '\u{2060}')
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, open_comment: Option<usize>) -> Self {
        let (tokens, problems) = (Vec::new(), Vec::new());
        Self {
            text,
            at: 0,
            section: Section::Start,
            defined: &[],
            is_extended: false,
            tokens,
            parsed: None,
            problems,
            reach: 0,
            open_comment,
            nesting_comment: None,
        }
    }

    /// `read` must move on.
    pub(crate) fn read_block(
        &mut self,
        start: usize,
        before: Setting,
        read: impl FnOnce(&mut Self),
    ) -> Block {
        (self.at, self.reach) = (start, start);
        (self.section, self.is_extended) = (before.section, before.is_extended);
        read(self);
        self.saw(self.at);
        let back = -(start as isize);
        Block {
            len: self.at - start,
            reach: (self.reach + SHORT_PEEK).min(self.text.len() + 1) - start,
            before,
            after: Setting { section: self.section, is_extended: self.is_extended },
            tokens: self.tokens.drain(..).map(|token| token.moved(back)).collect(),
            parsed: self.parsed.take(),
            problems: self.problems.drain(..).map(|problem| problem.moved(back)).collect(),
            nesting_comment: self.nesting_comment.take().map(|offset| offset - start),
        }
    }

    /// Takes tokens up to one that starts the next statement. `next` takes one token, and
    /// `starts_statement` sees the last one and the significant token before it.
    pub(crate) fn read_statement(
        &mut self,
        skip_trivia: impl Fn(&mut Self),
        next: impl Fn(&mut Self, Option<Token>) -> Token,
        starts_statement: impl Fn(&Self, Token, Token) -> bool,
    ) {
        let mut previous = None;
        loop {
            let checkpoint = self.checkpoint();
            skip_trivia(self);
            if self.gives_up() || self.is_done() {
                return;
            }
            let token = next(self, previous);
            if previous.is_some_and(|previous| starts_statement(self, token, previous)) {
                return self.rewind(checkpoint);
            }
            previous = Some(token);
        }
    }

    /// The end of the one character at the position.
    pub(crate) fn character_end(&self) -> usize {
        self.at + self.rest().chars().next().map_or(0, char::len_utf8)
    }

    /// The end of a comment that may hold others. An unclosed one is reported and ends with its
    /// line.
    pub(crate) fn nested_comment_end(&mut self, from: usize, [opener, closer]: [&str; 2]) -> usize {
        let (mut at, mut depth) = (from, 0usize);
        while at < self.text.len() {
            let rest = &self.text.as_bytes()[at..];
            if rest.starts_with(opener.as_bytes()) {
                (at, depth) = (at + opener.len(), depth + 1);
            } else if rest.starts_with(closer.as_bytes()) {
                (at, depth) = (at + closer.len(), depth - 1);
                if depth == 0 {
                    self.saw(at);
                    return at;
                }
            } else {
                at += 1;
            }
        }
        self.saw(at);
        self.unclosed_comment_end(from, closer)
    }

    fn unclosed_comment_end(&mut self, from: usize, closer: &str) -> usize {
        let end = self.line_end(from);
        let problem =
            Problem::error(Code::Syntax, Span::new(from, from + 2), "This comment is never closed");
        self.report(
            problem.with_fix(
                "Close the comment on this line",
                [Edit::insert(end, format!(" {closer}"))],
            ),
        );
        end
    }

    /// Reports the opener at the position. The token ends before the next line that `resumes`.
    pub(crate) fn unclosed_code_end(
        &mut self,
        opener: Span,
        resumes: impl Fn(&mut Self, usize) -> bool,
    ) -> usize {
        self.error(opener, format!("This {} is never closed", opener.of(self.text)));
        let mut end = self.line_end(opener.end());
        loop {
            let start = self.bytes_end(end, |byte| matches!(byte, b'\n' | b'\r'));
            if start == self.text.len() || resumes(self, start) {
                return end;
            }
            end = self.line_end(start);
        }
    }

    /// Records that the text up to the offset was looked at.
    #[inline]
    pub fn saw(&mut self, offset: usize) {
        self.reach = self.reach.max(offset);
    }

    #[inline]
    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// The byte at the offset, or 0 past the end.
    #[inline]
    pub fn byte(&self, offset: usize) -> u8 {
        self.text.as_bytes().get(offset).copied().unwrap_or(0)
    }

    pub fn is_done(&self) -> bool {
        self.at == self.text.len()
    }

    /// The end of the run of accepted bytes.
    #[inline]
    pub fn bytes_end(&mut self, from: usize, accepts: impl Fn(u8) -> bool) -> usize {
        let end =
            from + self.text.as_bytes()[from..].iter().take_while(|&&byte| accepts(byte)).count();
        self.saw(end);
        end
    }

    pub fn chars_end(&mut self, from: usize, accepts: impl Fn(char) -> bool) -> usize {
        let end =
            self.text[from..].find(|next| !accepts(next)).map_or(self.text.len(), |len| from + len);
        self.saw(end);
        end
    }

    pub fn line_end(&mut self, from: usize) -> usize {
        let end = line_end(self.text, from);
        self.saw(end);
        end
    }

    /// Where the next `needle` ends.
    pub fn find_end(&mut self, from: usize, needle: &str) -> Option<usize> {
        let found = memmem::find(&self.text.as_bytes()[from..], needle.as_bytes());
        let end = found.map(|distance| from + distance + needle.len());
        self.saw(end.unwrap_or(self.text.len()));
        end
    }

    /// The end of the text in quotes that starts at `from`, if its line closes it. A backslash
    /// escapes.
    pub fn quoted_end(&mut self, from: usize) -> Option<usize> {
        let (quote, mut at) = (self.byte(from), from + 1);
        let end = loop {
            match self.text.as_bytes().get(at) {
                None | Some(b'\n' | b'\r') => break None,
                Some(b'\\') => at += if self.text[at + 1..].starts_with("\r\n") { 3 } else { 2 },
                Some(&byte) if byte == quote => break Some(at + 1),
                Some(_) => at += 1,
            }
        };
        self.saw(at);
        end
    }

    /// The end of the `/* */` comment at `from`. An unclosed one is reported and ends with its
    /// line.
    pub fn comment_end(&mut self, from: usize) -> usize {
        if let Some(end) = self.find_end(from + 2, "*/").filter(|_| self.open_comment != Some(from))
        {
            if memmem::find(&self.text.as_bytes()[from + 2..end - 1], b"/*").is_some() {
                self.nesting_comment.get_or_insert(from);
            }
            return end;
        }
        self.unclosed_comment_end(from, "*/")
    }

    /// Makes a token of the text up to `end`, and moves there.
    #[inline]
    pub fn take(&mut self, kind: Kind, end: usize) -> Span {
        let span = Span::new(self.at, end);
        self.tokens.push(Token { kind, span });
        self.at = end;
        span
    }

    /// For the dialects that write their examples in comments.
    pub fn take_comment(&mut self, end: usize) {
        let has_example = self.text[self.at..end].contains(crate::reading::examples::MARK);
        self.take(if has_example { Kind::ExampleComment } else { Kind::Comment }, end);
    }

    #[inline]
    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint { at: self.at, tokens: self.tokens.len(), problems: self.problems.len() }
    }

    pub(crate) fn rewind(&mut self, checkpoint: Checkpoint) {
        self.saw(self.at);
        self.at = checkpoint.at;
        self.tokens.truncate(checkpoint.tokens);
        self.problems.truncate(checkpoint.problems);
    }

    /// Takes back what was reported since the checkpoint.
    pub(crate) fn forgive(&mut self, checkpoint: Checkpoint) {
        self.problems.truncate(checkpoint.problems);
    }

    pub(crate) fn has_problems_since(&self, checkpoint: Checkpoint) -> bool {
        self.problems.len() > checkpoint.problems
    }

    pub fn report(&mut self, problem: Problem) {
        if self.problems.len() < MOST_PROBLEMS || (problem.is_error() && !self.is_hopeless()) {
            self.problems.push(problem);
        }
    }

    pub fn error(&mut self, span: Span, message: impl Into<String>) {
        self.report(Problem::error(Code::Syntax, span, message));
    }

    pub fn is_hopeless(&self) -> bool {
        let is_syntax = |problem: &&Problem| problem.is_error() && problem.code == Code::Syntax;
        self.problems.len() >= MOST_PROBLEMS
            && (self.problems.len() >= MOST_PROBLEMS_OF_ANY_KIND
                || self.problems.iter().filter(is_syntax).count() >= MOST_PROBLEMS)
    }

    /// Skips the rest of the file.
    pub fn give_up(&mut self, message: &str) {
        let span = self.take(Kind::Skipped, self.text.len());
        self.problems.push(Problem::error(Code::Limit, Span::at(span.start()), message));
    }

    /// Gives up if the block has too many errors, and tells whether it did.
    #[inline]
    pub fn gives_up(&mut self) -> bool {
        let is_hopeless = self.is_hopeless();
        if is_hopeless && !self.is_done() {
            self.give_up("Reading stops here: there are too many errors above");
        }
        is_hopeless
    }
}
