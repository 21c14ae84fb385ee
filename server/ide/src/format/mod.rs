//! Formatting. It changes only spaces and tabs between tokens, so every line break stays where it is.

mod aligned;
mod nested;

use lrlens_syntax::{Code, Dialect, Edit, Source, Span, Token, apply_edits};
use unicode_width::UnicodeWidthStr;

/// The tokens, and how many spaces are to stand before each: its indentation, if it starts a line.
struct Spacing<'a> {
    text: &'a str,
    tokens: Vec<Token>,
    /// None keeps what is there.
    spaces: Vec<Option<usize>>,
}

impl<'a> Spacing<'a> {
    fn word(&self, index: usize) -> &'a str {
        self.tokens[index].span.of(self.text)
    }

    fn gap(&self, index: usize) -> Span {
        let start = index.checked_sub(1).map_or(0, |before| self.tokens[before].span.end());
        Span::new(start, self.tokens.get(index).map_or(self.text.len(), |token| token.span.start()))
    }

    fn starts_line(&self, index: usize) -> bool {
        index == 0 || self.gap(index).of(self.text).contains(['\n', '\r'])
    }

    /// Its inside cannot move along with its first line.
    fn spans_lines(&self, index: usize) -> bool {
        self.word(index).contains(['\n', '\r'])
    }

    /// The column at which the token will end, given where the one before it ends.
    fn end_column(&self, index: usize, before: usize) -> usize {
        let last_line = |text: &'a str| text.rsplit(['\n', '\r']).next().unwrap_or_default().width();
        let spaces = self.spaces[index].unwrap_or_else(|| last_line(self.gap(index).of(self.text)));
        let start = if self.starts_line(index) { spaces } else { before + spaces };
        if self.spans_lines(index) { last_line(self.word(index)) } else { start + self.word(index).width() }
    }

    /// A gap with anything unusual in it, such as a form feed, stays as it is.
    fn edit(&self, index: usize) -> Option<Edit> {
        let (gap, old) = (self.gap(index), self.gap(index).of(self.text));
        old.bytes().all(|byte| b" \t\r\n".contains(&byte)).then_some(())?;
        let (above, own) = old.split_at(old.rfind(['\n', '\r']).map_or(0, |last| last + 1));
        let own = self
            .spaces
            .get(index)
            .map_or(String::new(), |spaces| spaces.map_or(own.to_string(), |count| " ".repeat(count)));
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

/// The edits that format the file. The error says why it is left alone.
pub fn format(source: &Source) -> Result<Vec<Edit>, String> {
    let blocks = |code| matches!(code, Code::Syntax | Code::UnknownDialect);
    let is_unread = || source.tree.has_syntax_errors() || source.dialect() == Dialect::Unknown;
    let mut problems = source.reading.problems.iter();
    if let Some(problem) =
        problems.find(|problem| blocks(problem.code) || (problem.code == Code::Limit && is_unread()))
    {
        return Err(format!(
            "line {}: {}",
            source.lines().line_of(problem.span.start()) + 1,
            problem.message
        ));
    }
    let tokens: Vec<Token> = source.tree.tokens().collect();
    let mut spacing = Spacing { text: source.text(), spaces: vec![None; tokens.len()], tokens };
    match source.dialect() {
        Dialect::Lezer => nested::space(&mut spacing),
        _ => aligned::space(&mut spacing, source),
    }
    let edits: Vec<Edit> = (0..=spacing.tokens.len()).filter_map(|index| spacing.edit(index)).collect();
    let reads_alike =
        edits.is_empty() || reads_alike(source, &source.edited(apply_edits(source.text(), &edits)));
    reads_alike
        .then_some(edits)
        .ok_or("its layout takes part in how it is read; mend its warnings first".to_string())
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
