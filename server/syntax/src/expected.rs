//! What may be written at the cursor.

use crate::{Dialect, Kind, Source, Span, Token, lezer, line_start, native, yacc};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expected {
    Nothing,
    /// Directives, or the values that one takes.
    Keywords(Vec<&'static str>),
    Symbols,
    Terminals,
    Nonterminals,
    /// After `%prec`.
    RankedTerminals,
    /// After Lezer's `!`.
    Precedences,
    /// After Lezer's `~`.
    Markers,
    /// After `$` in a Yacc action.
    Values,
}

impl Source {
    /// With the part of a word that is already typed.
    pub fn expected_at(&self, offset: usize) -> (Span, Expected) {
        let (text, is_yacc) = (self.text(), self.dialect() == Dialect::Yacc);
        let line = &text[line_start(text, offset)..offset];
        let mut before = line.trim_end_matches(|next: char| next.is_alphanumeric() || next == '_');
        let word = |before: &str| Span::new(offset - (line.len() - before.len()), offset);
        let inside = self.tree.tokens_before(offset).next().filter(|token| offset <= token.span.end());
        match inside {
            Some(token)
                if token.kind.is_comment()
                    && (offset < token.span.end() || !token.span.of(text).ends_with("*/")) =>
            {
                return (word(before), Expected::Nothing);
            }
            Some(token)
                if token.kind.is_action() && offset < token.span.end()
                    || matches!(token.kind, Kind::Code | Kind::UnclosedCode) =>
            {
                let expected = if before.ends_with('$') && token.kind != Kind::Code {
                    Expected::Values
                } else {
                    Expected::Nothing
                };
                return (word(before), expected);
            }
            Some(token)
                if matches!(token.kind, Kind::Literal | Kind::Pattern)
                    && offset < token.span.end()
                    && !before.ends_with('@') =>
            {
                return (word(before), Expected::Nothing);
            }
            Some(token)
                if matches!(token.kind, Kind::Name | Kind::Directive) && !self.reading.options.is_compact =>
            {
                before = &line[..line.len().saturating_sub(offset - token.span.start())];
                before = if token.kind == Kind::Directive {
                    line.get(..before.len() + 1).unwrap_or(before)
                } else {
                    before
                };
            }
            _ => {}
        }
        let sigil = if self.dialect() == Dialect::Lezer { '@' } else { '%' };
        let is_keyword = before.ends_with(sigil);
        let word = word(if is_keyword { &before[..before.len() - 1] } else { before });
        let expected = match self.dialect() {
            Dialect::Unknown => Expected::Nothing,
            Dialect::Lezer => lezer::expected(self, word.start(), before, is_keyword),
            _ if is_keyword => {
                let is_in_rule = if is_yacc { self.is_past_separator(offset) } else { before.trim() != "%" };
                Expected::Keywords(match (is_in_rule, is_yacc) {
                    (true, true) => yacc::directives::IN_RULE.to_vec(),
                    (true, false) => vec!["%prec", "%empty"],
                    (false, true) => yacc::directives::all()
                        .filter(|own| !yacc::directives::IN_RULE.contains(own))
                        .collect(),
                    (false, false) => native::DIRECTIVES.to_vec(),
                })
            }
            _ => self.expected_after_directive(word.start()),
        };
        (word, expected)
    }

    pub(crate) fn earlier(&self, offset: usize) -> impl Iterator<Item = Token> + Clone {
        self.tree.tokens_before(offset).filter(|token| !token.kind.is_comment())
    }

    fn is_past_separator(&self, offset: usize) -> bool {
        self.tree
            .tokens()
            .find(|token| token.kind == Kind::Separator)
            .is_some_and(|first| first.span.end() <= offset)
    }

    fn expected_after_directive(&self, offset: usize) -> Expected {
        let (text, is_yacc) = (self.text(), self.dialect() == Dialect::Yacc);
        let start = if is_yacc { 0 } else { line_start(text, offset) };
        let is_boundary = |token: &Token| {
            matches!(
                token.kind,
                Kind::Separator | Kind::RuleName | Kind::Arrow | Kind::Bar | Kind::Terminator
            )
        };
        let mut near =
            self.earlier(offset).take_while(|token| token.span.start() >= start && !is_boundary(token));
        let previous = near.clone().next().map_or("", |token| token.span.of(text));
        match near.find(|token| token.kind == Kind::Directive).map_or("", |token| token.span.of(text)) {
            "%prec" if previous == "%prec" => Expected::RankedTerminals,
            "%algorithm" => {
                Expected::Keywords(lrlens_grammar::Algorithm::ALL.map(|algorithm| algorithm.key()).to_vec())
            }
            "%define" if previous == "lr.type" => Expected::Keywords(vec!["lalr", "ielr", "canonical-lr"]),
            "%define" if previous == "%define" => Expected::Keywords(vec![
                "lr.type",
                "lr.keep-unreachable-state",
                "api.value.type",
                "parse.error",
            ]),
            "%start" | "%nterm" => Expected::Nonterminals,
            "%token" | "%left" | "%right" | "%nonassoc" | "%precedence" => Expected::Terminals,
            "" if is_yacc && !self.is_past_separator(offset) => Expected::Nothing,
            "" | "%type" | "%destructor" | "%printer" | "%prec" | "%empty" => Expected::Symbols,
            _ => Expected::Nothing,
        }
    }
}
