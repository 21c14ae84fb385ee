//! A rule's shape as its source gives it, with EBNF left whole.

use std::iter::Peekable;

use lrlens_syntax::{Kind, NameKind, Reading, Source, Span, Token, excerpt};
use serde_json::{Value, json};

/// The JSON is written and read by recursion, so deeper brackets are drawn as one box.
const DEEPEST: usize = 20;

pub(super) fn rule_names(reading: &Reading) -> Vec<&str> {
    let mut is_listed = vec![false; reading.names.len()];
    let firsts =
        reading.rules.iter().filter(|rule| !std::mem::replace(&mut is_listed[rule.name.index()], true));
    firsts.map(|rule| &*reading.name(rule.name).shown).collect()
}

/// A node is `{choice: [...]}`, `{sequence: [...]}`, `{optional: node}`, `{repeat: node}` (once or more),
/// `{terminal: text}` or `{nonterminal: text, rule: name}`. Each alternative names its `production`.
pub(super) fn of_rule(source: &Source, name: &str) -> Option<Value> {
    let reading = &source.reading;
    let rules = reading.rules.iter().filter(|rule| &*reading.name(rule.name).shown == name);
    let alternative = |index: usize| {
        let alternative = &reading.alternatives[index];
        let mut node = if source.has_operators() {
            let tokens = source.tree.tokens_in(alternative.symbols).filter(|token| !token.kind.is_comment());
            Shaper { source, tokens: tokens.flat_map(|token| operators(source, token)).peekable() }
                .sequence(0)
        } else {
            json!({"sequence": reading.mentions_in(alternative.symbols).iter().map(|mention| leaf(source, mention.span)).collect::<Value>()})
        };
        node["production"] = json!(reading.productions_from(index).last().map(|production| production.0));
        node
    };
    let alternatives: Vec<Value> =
        rules.flat_map(|rule| rule.alternatives.clone()).map(alternative).collect();
    (!alternatives.is_empty()).then(|| json!({"choice": alternatives}))
}

/// A run such as `*|` is several operators.
fn operators(source: &Source, token: Token) -> Vec<Span> {
    let is_run = token.kind == Kind::Punctuation
        && token.span.of(source.text()).chars().all(|next| "?*+|".contains(next));
    if is_run { token.span.range().map(|at| Span::new(at, at + 1)).collect() } else { vec![token.span] }
}

fn leaf(source: &Source, span: Span) -> Value {
    let (reading, text) = (&source.reading, excerpt(span.of(source.text())));
    match reading
        .mentions_in(span)
        .first()
        .filter(|first| first.span.start() == span.start())
        .map(|first| reading.name(first.name))
    {
        Some(name) if name.kind != NameKind::Terminal => json!({"nonterminal": text, "rule": name.shown}),
        _ => json!({"terminal": text}),
    }
}

struct Shaper<'a, I: Iterator<Item = Span>> {
    source: &'a Source,
    tokens: Peekable<I>,
}

impl<I: Iterator<Item = Span>> Shaper<'_, I> {
    fn next_if(&mut self, accepts: impl Fn(&str) -> bool) -> Option<Span> {
        self.tokens.next_if(|span| accepts(span.of(self.source.text())))
    }

    fn sequence(&mut self, depth: usize) -> Value {
        let mut nodes = Vec::new();
        while let Some(first) = self.next_if(|next| !matches!(next, "|" | ")" | "]" | "}")) {
            let Some(mut node) = self.factor(first, depth) else { continue };
            let (mut is_optional, mut is_repeated) = (false, false);
            while let Some(operator) = self.next_if(|next| matches!(next, "?" | "*" | "+")) {
                is_optional |= operator.of(self.source.text()) != "+";
                is_repeated |= operator.of(self.source.text()) != "?";
            }
            node = if is_repeated { json!({"repeat": node}) } else { node };
            nodes.push(if is_optional { json!({"optional": node}) } else { node });
        }
        json!({"sequence": nodes})
    }

    /// None for what stands for no input, such as `ε` or a marker.
    fn factor(&mut self, first: Span, depth: usize) -> Option<Value> {
        let (source, opener) = (self.source, first.of(self.source.text()));
        if matches!(opener, "(" | "[" | "{") && depth < DEEPEST {
            let mut choices = vec![self.sequence(depth + 1)];
            while self.next_if(|next| next == "|").is_some() {
                choices.push(self.sequence(depth + 1));
            }
            self.tokens.next();
            let choice = json!({"choice": choices});
            return Some(match opener {
                "(" => choice,
                "[" => json!({"optional": choice}),
                _ => json!({"optional": {"repeat": choice}}),
            });
        }
        let whole = source.symbol_extent(first)?;
        while self.tokens.next_if(|span| whole.covers(*span)).is_some() {}
        Some(leaf(source, whole))
    }
}
