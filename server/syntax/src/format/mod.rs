//! Formatting. It changes only spaces and tabs between tokens, so every line break stays where it
//! is.

mod aligned;

use std::fmt;
use std::num::NonZeroUsize;

use unicode_width::UnicodeWidthStr;

use crate::{Code, Edit, Source, Span, Token, apply_edits};
pub(crate) use aligned::Aligned;

/// The tokens, and how many spaces are to stand before each: its indentation, if it starts a line.
pub struct Spacing<'a> {
    text: &'a str,
    /// What every line of the grammar starts with. Indentation counts from its end.
    margin: &'static str,
    /// The width of a tab, if lines are indented with tabs.
    tab_size: Option<NonZeroUsize>,
    pub tokens: Vec<Token>,
    /// None keeps what is there.
    pub spaces: Vec<Option<usize>>,
}

impl<'a> Spacing<'a> {
    pub fn word(&self, index: usize) -> &'a str {
        self.tokens[index].span.of(self.text)
    }

    pub fn gap(&self, index: usize) -> Span {
        let start = index.checked_sub(1).map_or(0, |before| self.tokens[before].span.end());
        Span::new(start, self.tokens.get(index).map_or(self.text.len(), |token| token.span.start()))
    }

    pub fn starts_line(&self, index: usize) -> bool {
        index == 0 || self.gap(index).of(self.text).contains(['\n', '\r'])
    }

    /// One space, or none where there is none.
    pub(crate) fn collapsed(&self, index: usize) -> Option<usize> {
        Some(usize::from(!self.gap(index).is_empty()))
    }

    /// Its inside cannot move along with its first line.
    pub fn spans_lines(&self, index: usize) -> bool {
        self.word(index).contains(['\n', '\r'])
    }

    /// The column at which the token will end, given where the one before it ends.
    pub fn end_column(&self, index: usize, before: usize) -> usize {
        let last_line = |text: &'a str| {
            text.rsplit(['\n', '\r'])
                .next()
                .unwrap_or_default()
                .trim_start_matches(self.margin)
                .width()
        };
        let spaces = self.spaces[index].unwrap_or_else(|| last_line(self.gap(index).of(self.text)));
        let start = if self.starts_line(index) { spaces } else { before + spaces };
        if self.spans_lines(index) {
            last_line(self.word(index))
        } else {
            start + self.word(index).width()
        }
    }

    /// Spaces make up what is less than a tab, so that columns stay aligned.
    fn blanks(&self, index: usize, width: usize) -> String {
        match self.tab_size.filter(|_| self.starts_line(index)) {
            Some(size) => "\t".repeat(width / size) + &" ".repeat(width % size),
            None => " ".repeat(width),
        }
    }

    /// A gap with anything unusual in it, such as a form feed, stays as it is.
    fn edit(&self, index: usize) -> Option<Edit> {
        let (gap, old) = (self.gap(index), self.gap(index).of(self.text));
        if let Some(sign) = self.margin.chars().next().filter(|&sign| old.contains(sign)) {
            let own = Span::new(gap.start() + old.rfind(sign)?, gap.end());
            let new = self.margin.to_string() + &" ".repeat((*self.spaces.get(index)?)?);
            let is_on_line = !own.of(self.text).contains(['\n', '\r']);
            return (is_on_line && new != own.of(self.text)).then(|| Edit::replace(own, new));
        }
        if !old.bytes().all(|byte| b" \t\r\n".contains(&byte)) {
            return None;
        }
        let (above, own) = old.split_at(old.rfind(['\n', '\r']).map_or(0, |last| last + 1));
        let own = self.spaces.get(index).map_or(String::new(), |spaces| {
            spaces.map_or(own.to_string(), |count| self.blanks(index, count))
        });
        // Joining a carriage return to a line feed would lose a line.
        let new = if above.contains("\r ") || above.contains("\r\t") {
            above.to_string()
        } else {
            above.replace([' ', '\t'], "")
        } + &own;
        let same = old.bytes().zip(new.bytes()).take_while(|(old, new)| old == new).count();
        (new != old).then(|| Edit::replace(Span::new(gap.start() + same, gap.end()), &new[same..]))
    }
}

/// Why a file is left alone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unformattable {
    Unread { line: usize, message: String },
    LayoutMatters,
}

impl fmt::Display for Unformattable {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Unread { line, message } => write!(out, "line {line}: {message}"),
            Self::LayoutMatters => {
                out.write_str("its layout takes part in how it is read; mend its warnings first")
            }
        }
    }
}

/// The edits that format the file.
pub fn format(source: &Source) -> Result<Vec<Edit>, Unformattable> {
    format_with_tabs(source, None)
}

/// As `format`, but given the width of a tab it indents with tabs.
pub fn format_with_tabs(
    source: &Source,
    tab_size: Option<NonZeroUsize>,
) -> Result<Vec<Edit>, Unformattable> {
    let blocks = |code| matches!(code, Code::Syntax | Code::UnknownDialect);
    let is_unread = || source.tree.has_syntax_errors() || !source.dialect().is_known();
    let mut problems = source.reading.problems.iter();
    if let Some(problem) = problems
        .find(|problem| blocks(problem.code) || (problem.code == Code::Limit && is_unread()))
    {
        let line = source.lines().line_of(problem.span.start()) + 1;
        return Err(Unformattable::Unread { line, message: problem.message.clone() });
    }
    let tokens: Vec<Token> = source.tree.tokens().collect();
    let mut spacing = Spacing {
        text: source.text(),
        margin: source.dialect().writing().margin(source),
        tab_size,
        spaces: vec![None; tokens.len()],
        tokens,
    };
    source.dialect().space(source, &mut spacing);
    let edits: Vec<Edit> =
        (0..=spacing.tokens.len()).filter_map(|index| spacing.edit(index)).collect();
    let reads_alike =
        edits.is_empty() || reads_alike(source, &source.edited(apply_edits(source.text(), &edits)));
    reads_alike.then_some(edits).ok_or(Unformattable::LayoutMatters)
}

fn reads_alike(old: &Source, new: &Source) -> bool {
    fn words(source: &Source) -> impl Iterator<Item = &str> {
        source.tree.tokens().map(|token| token.span.of(source.text()))
    }
    let (before, after) = (&old.reading, &new.reading);
    words(old).eq(words(new))
        && (&before.grammar, &before.precedences, before.problems.len())
            == (&after.grammar, &after.precedences, after.problems.len())
}
