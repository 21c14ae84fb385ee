//! Adds, changes and removes directives. Each function gives None where the dialect cannot say it.

use lrlens_grammar::{Algorithm, Associativity};

use super::Writer;
use crate::dialect::AlgorithmLine;
use crate::{Alternative, Edit, Expectation, Kind, NameId, Role, Span, line_start};

/// A new line of precedence.
pub struct Level {
    /// How many of the file's own levels bind looser.
    pub position: usize,
    pub associativity: Associativity,
    pub tokens: Vec<String>,
}

impl Writer<'_> {
    fn line_after(self, offset: usize, line: &str) -> Edit {
        Edit::insert(self.past_comments(offset), format!("{}{line}", self.line_break()))
    }

    /// A line after the directives that precede the rules.
    pub(crate) fn declare(self, line: &str) -> Edit {
        let tree = &self.source.tree;
        let separator = tree
            .tokens()
            .find(|token| token.kind == Kind::Separator)
            .map(|token| token.span.start());
        let first_rule =
            self.reading.rules.first().map(|rule| line_start(self.text, rule.span.start()));
        let rules = separator.or(first_rule).unwrap_or(0);
        match tree.tokens_before(rules).find(|token| !token.kind.is_comment()) {
            Some(last) => self.line_after(last.span.end(), line),
            None => Edit::insert(rules, format!("{line}{}", self.line_break())),
        }
    }

    pub fn declare_token(self, name: &str) -> Option<Edit> {
        self.writing().declare_token(self, name)
    }

    pub fn add_level(self, level: &Level) -> Option<Edit> {
        let lines = &self.reading.options.precedence_lines;
        let line = format!(
            "{} {}{}",
            self.writing().level_directive(level.associativity)?,
            level.tokens.join(" "),
            self.writing().list_end()
        );
        Some(
            match (level.position.checked_sub(1).and_then(|below| lines.get(below)), lines.first())
            {
                (Some(below), _) => self.line_after(below.span.end(), &line),
                (None, Some(above)) => Edit::insert(above.span.start(), line + &self.line_break()),
                (None, None) => self.declare(&line),
            },
        )
    }

    /// Levels count from 1.
    pub fn set_associativity(self, level: usize, associativity: Associativity) -> Option<Edit> {
        let line = self.reading.options.precedence_lines[level - 1];
        Some(Edit::replace(line.directive, self.writing().level_directive(associativity)?))
    }

    /// Levels count from 1. A token that only this line has declared is declared anew.
    pub fn remove_level(self, level: usize) -> Edit {
        let line = self.reading.options.precedence_lines[level - 1].span;
        let needs_declaration = |own: &&crate::Mention| {
            let roles = self.reading.mentions_of(own.name).map(|other| other.role);
            own.span.of(self.text).starts_with(char::is_alphabetic)
                && !self.source.dialect().profile().has_implicit_terminals
                && roles.clone().any(|role| role == Role::Use)
                && roles.into_iter().all(|role| role != Role::Declaration)
        };
        let names: Vec<&str> = self
            .reading
            .mentions_in(line)
            .iter()
            .filter(needs_declaration)
            .map(|own| own.span.of(self.text))
            .collect();
        match self.declare_token(&names.join(" ")).filter(|_| !names.is_empty()) {
            Some(declaration) => Edit::replace(line, declaration.text.trim()),
            None => self.remove(line),
        }
    }

    /// Levels count from 1.
    pub fn add_to_level(self, level: usize, tokens: &[String]) -> Edit {
        let line = self.reading.options.precedence_lines[level - 1].span;
        let last = self.reading.mentions_in(line).last().map_or(line, |mention| mention.span);
        Edit::insert(last.end(), format!(" {}", tokens.join(" ")))
    }

    pub fn set_precedence(self, alternative: &Alternative, token: &str) -> Option<Edit> {
        Some(self.set_mark(alternative, &self.writing().precedence_of(token)?))
    }

    /// Makes the alternative give way to every shift.
    pub fn set_yielding(self, alternative: &Alternative) -> Option<Edit> {
        Some(self.set_mark(alternative, self.writing().yielding_mark()?))
    }

    fn set_mark(self, alternative: &Alternative, mark: &str) -> Edit {
        match alternative.precedence {
            Some(old) => Edit::replace(old, mark),
            None => Edit::insert(
                self.writing().precedence_place(self.source, alternative),
                format!(" {mark}"),
            ),
        }
    }

    /// Whether tokens can be given levels.
    pub fn has_levels(self) -> bool {
        self.writing().level_directive(Associativity::Left).is_some()
    }

    pub fn associate(
        self,
        alternative: &Alternative,
        associativity: Associativity,
    ) -> Option<Edit> {
        self.writing().associate(self.source, alternative, associativity)
    }

    /// With the algorithm that it selects, which may be a stronger one.
    pub fn set_algorithm(self, algorithm: Algorithm) -> Option<(Algorithm, Edit)> {
        let AlgorithmLine { algorithm, directive, value } =
            self.writing().algorithm_line(algorithm)?;
        let own = self.reading.options.algorithm.map(|(_, span)| Edit::replace(span, value));
        Some((algorithm, own.unwrap_or_else(|| self.declare(&format!("{directive} {value}")))))
    }

    pub fn expect(self, shift_reduce: usize, reduce_reduce: usize) -> Option<Vec<Edit>> {
        let options = &self.reading.options;
        let directives = self.writing().expect_directives(options, reduce_reduce)?;
        let edit = |own: Option<Expectation>, directive: &str, count: usize| {
            let line = format!("{directive} {count}");
            (own.map_or(0, |own| own.count) != count).then(|| {
                own.map_or_else(|| self.declare(&line), |own| Edit::replace(own.span, &line))
            })
        };
        let edits = [
            edit(options.expected.shift_reduce, directives[0], shift_reduce),
            edit(options.expected.reduce_reduce, directives[1], reduce_reduce),
        ];
        Some(edits.into_iter().flatten().collect())
    }

    /// Takes the name out of every directive.
    pub(super) fn undeclare(self, name: NameId) -> Vec<Edit> {
        let is_in_directive =
            |role| matches!(role, Role::Attribute | Role::Declaration | Role::Precedence);
        let mentions =
            self.reading.mentions_of(name).filter(|mention| is_in_directive(mention.role));
        let mut edits: Vec<Edit> =
            mentions.filter_map(|mention| self.writing().undeclare(self, mention.span)).collect();
        edits.dedup();
        edits
    }

    /// Takes a name with its number or pattern out of a directive that lists symbols. A directive
    /// that is left with none goes too.
    pub(crate) fn remove_from_list(self, mention: Span) -> Option<Edit> {
        let (name, tokens) =
            (self.reading.name_at(mention)?, self.source.tree.statement_at(mention.start()));
        let whole = tokens.iter().map(|token| token.span).reduce(Span::to)?;
        if self.reading.mentions_in(whole).iter().all(|other| other.name == name) {
            return Some(self.remove(whole));
        }
        let following = tokens.iter().skip_while(|token| token.span <= mention);
        let own = following.take_while(|token| matches!(token.kind, Kind::Number | Kind::Pattern));
        Some(self.remove(own.fold(mention, |span, token| span.to(token.span))))
    }
}
