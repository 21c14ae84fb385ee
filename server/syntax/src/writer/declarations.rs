//! Adds, changes and removes directives.

use lrlens_grammar::{Algorithm, Associativity};

use super::Writer;
use crate::{Alternative, Edit, Expectation, Kind, NameId, Role, Span, Token, line_start};

/// A new line of precedence.
pub struct Level {
    /// How many of the file's own levels bind looser.
    pub position: usize,
    pub associativity: Associativity,
    pub tokens: Vec<String>,
}

fn directive(associativity: Associativity) -> &'static str {
    match associativity {
        Associativity::Left => "%left",
        Associativity::Right => "%right",
        Associativity::Forbidden => "%nonassoc",
        Associativity::Unspecified => "%precedence",
    }
}

impl Writer<'_> {
    fn line_after(self, offset: usize, line: &str) -> Edit {
        Edit::insert(self.past_comments(offset), format!("{}{line}", self.line_break()))
    }

    /// A line after the directives that precede the rules.
    pub fn declare(self, line: &str) -> Edit {
        let tree = &self.source.tree;
        let separator =
            tree.tokens().find(|token| token.kind == Kind::Separator).map(|token| token.span.start());
        let first_rule = self.reading.rules.first().map(|rule| line_start(self.text, rule.span.start()));
        let rules = separator.or(first_rule).unwrap_or(0);
        match tree.tokens_before(rules).find(|token| !token.kind.is_comment()) {
            Some(last) => self.line_after(last.span.end(), line),
            None => Edit::insert(rules, format!("{line}{}", self.line_break())),
        }
    }

    /// A Lezer token needs a pattern, so it gets its own name as text.
    pub fn declare_token(self, name: &str) -> Edit {
        if !self.is_lezer() {
            return self.declare(&format!("%token {name}"));
        }
        let (line_break, rule) = (self.line_break(), format!("{name} {{ \"{name}\" }}"));
        match self.source.tree.statements().find(|statement| statement.of(self.text).starts_with("@tokens")) {
            Some(block) if self.is_first_on_line(block.end() - 1) => {
                Edit::insert(block.end() - 1, format!("  {rule}{line_break}"))
            }
            Some(block) => Edit::insert(block.end() - 1, format!("{rule} ")),
            None => Edit::insert(self.text.len(), format!("{line_break}@tokens {{ {rule} }}{line_break}")),
        }
    }

    pub fn add_level(self, level: &Level) -> Edit {
        let lines = &self.reading.options.precedence_lines;
        let line = format!("{} {}", directive(level.associativity), level.tokens.join(" "));
        match (level.position.checked_sub(1).and_then(|below| lines.get(below)), lines.first()) {
            (Some(below), _) => self.line_after(below.span.end(), &line),
            (None, Some(above)) => Edit::insert(above.span.start(), line + self.line_break()),
            (None, None) => self.declare(&line),
        }
    }

    /// Levels count from 1.
    pub fn set_associativity(self, level: usize, associativity: Associativity) -> Edit {
        Edit::replace(self.reading.options.precedence_lines[level - 1].directive, directive(associativity))
    }

    pub fn set_precedence(self, alternative: &Alternative, token: &str) -> Edit {
        match alternative.precedence {
            Some(old) => Edit::replace(old, format!("%prec {token}")),
            None => Edit::insert(self.with_label(alternative.symbols).end(), format!(" %prec {token}")),
        }
    }

    /// With the algorithm that it selects: Bison has no SLR(1).
    pub fn set_algorithm(self, algorithm: Algorithm) -> (Algorithm, Edit) {
        let (algorithm, directive, value) = match (self.is_yacc(), algorithm) {
            (false, _) => (algorithm, "%algorithm", algorithm.key()),
            (true, Algorithm::Lr1) => (algorithm, "%define lr.type", "canonical-lr"),
            (true, Algorithm::Ielr) => (algorithm, "%define lr.type", "ielr"),
            (true, _) => (Algorithm::Lalr, "%define lr.type", "lalr"),
        };
        let own = self.reading.options.algorithm.map(|(_, span)| Edit::replace(span, value));
        (algorithm, own.unwrap_or_else(|| self.declare(&format!("{directive} {value}"))))
    }

    /// None where the dialect cannot accept these conflicts.
    pub fn expect(self, shift_reduce: usize, reduce_reduce: usize) -> Option<Vec<Edit>> {
        let options = &self.reading.options;
        let edit = |own: Option<Expectation>, directive: &str, count: usize| {
            let line = format!("{directive} {count}");
            (own.map_or(0, |own| own.count) != count)
                .then(|| own.map_or_else(|| self.declare(&line), |own| Edit::replace(own.span, &line)))
        };
        let edits = [
            edit(options.expected.shift_reduce, "%expect", shift_reduce),
            edit(options.expected.reduce_reduce, "%expect-rr", reduce_reduce),
        ];
        (!self.is_lezer() && (reduce_reduce == 0 || !self.is_yacc() || options.is_glr))
            .then(|| edits.into_iter().flatten().collect())
    }

    /// The directive that holds the offset, without comments.
    pub(super) fn directive_at(self, offset: usize) -> Vec<Token> {
        let blocks = &self.source.tree.blocks;
        let placed = &blocks[blocks.partition_point(|placed| placed.start <= offset) - 1];
        placed.tokens().filter(|token| !token.kind.is_comment()).collect()
    }

    /// The `<tag>` that the symbol's value has.
    pub(super) fn type_of(self, name: NameId) -> Option<String> {
        let mut declared = self.reading.mentions_of(name).filter(|mention| mention.role == Role::Attribute);
        declared.find_map(|mention| {
            let mut before = self.directive_at(mention.span.start()).into_iter().rev();
            let tag = before.find(|token| token.kind == Kind::Tag && token.span < mention.span)?;
            Some(tag.span.of(self.text).to_string())
        })
    }

    /// Takes the name out of every directive, and removes those that are left with no symbol.
    pub(super) fn undeclare(self, name: NameId) -> Vec<Edit> {
        let is_in_directive = |role| matches!(role, Role::Attribute | Role::Declaration | Role::Precedence);
        let mut edits = Vec::new();
        for mention in self.reading.mentions_of(name).filter(|mention| is_in_directive(mention.role)) {
            let tokens = self.directive_at(mention.span.start());
            if self.is_lezer() {
                let comma = self
                    .source
                    .tree
                    .tokens_from(mention.span.end())
                    .next()
                    .filter(|next| next.span.of(self.text) == ",");
                edits.push(self.remove(comma.map_or(mention.span, |comma| mention.span.to(comma.span))));
                continue;
            }
            let Some(whole) = tokens.iter().map(|token| token.span).reduce(Span::to) else { continue };
            if self.reading.mentions_in(whole).iter().all(|other| other.name == name) {
                edits.push(self.remove(whole));
                continue;
            }
            let following = tokens.iter().skip_while(|token| token.span <= mention.span);
            let own = following.take_while(|token| matches!(token.kind, Kind::Number | Kind::Pattern));
            edits.push(self.remove(own.fold(mention.span, |span, token| span.to(token.span))));
        }
        edits.dedup();
        edits
    }
}
