//! How far the text of a symbol or a statement goes.

use crate::{Dialect, Kind, NameClass, Source, Span, Tree};

impl Source {
    /// Whether `( )`, `?`, `*` and `+` are operators in its rules.
    pub fn has_operators(&self) -> bool {
        self.reading.options.is_ebnf || self.dialect() == Dialect::Lezer
    }

    /// The symbol that begins with this token. None if the token stands for no input.
    pub fn symbol_extent(&self, token: Span) -> Option<Span> {
        let mention = self.reading.mentions_in(token).first();
        if self.dialect() != Dialect::Lezer {
            return mention.map(|mention| token.to(mention.span));
        }
        let name = mention.map(|mention| self.reading.name(mention.name));
        let is_marker =
            name.is_some_and(|name| matches!(name.class, NameClass::Precedence | NameClass::Marker));
        self.tree.token_at(token.start()).filter(|token| token.kind != Kind::Punctuation && !is_marker)?;
        // Arguments, props and an inline rule's body follow in brackets.
        let (mut whole, mut depth) = (token, 0usize);
        for next in self.tree.tokens_from(token.end()).filter(|next| !next.kind.is_comment()) {
            match next.span.of(self.text()) {
                "<" | "[" | "{" => depth += 1,
                _ if depth == 0 => break,
                ">" | "]" | "}" => depth -= 1,
                _ => {}
            }
            whole = whole.to(next.span);
        }
        Some(whole)
    }
}

impl Tree {
    /// Each rule or declaration, without the comments around it.
    pub fn statements(&self) -> impl Iterator<Item = Span> {
        self.blocks.iter().filter_map(|placed| {
            let mut tokens = placed.tokens().filter(|token| !token.kind.is_comment());
            let first = tokens.next()?.span;
            Some(tokens.next_back().map_or(first, |last| first.to(last.span)))
        })
    }
}
