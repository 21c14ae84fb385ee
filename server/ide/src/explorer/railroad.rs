//! A rule's shape as its source gives it, with EBNF left whole.

use std::iter::Peekable;

use lrlens_syntax::{Kind, Mention, NameClass, NameKind, Reading, Source, Span, Token, excerpt};
use serde_json::{Value, json};

/// The JSON is written and read by recursion, so deeper brackets are drawn as one box.
const DEEPEST: usize = 20;

pub(super) fn rule_names(reading: &Reading) -> Vec<&str> {
    let mut seen = rustc_hash::FxHashSet::default();
    let names =
        reading.rules.iter().map(|rule| rule.name).chain(inline_rules(reading).map(|mention| mention.name));
    names.map(|name| &*reading.name(name).shown).filter(|shown| seen.insert(*shown)).collect()
}

fn inline_rules(reading: &Reading) -> impl Iterator<Item = &Mention> {
    reading.mentions.iter().filter(|mention| reading.name(mention.name).class == NameClass::InlineRule)
}

fn shaper(source: &Source, span: Span) -> Shaper<'_, impl Iterator<Item = Span>> {
    let tokens = source.tree.tokens_in(span).filter(|token| !token.kind.is_comment());
    Shaper { source, tokens: tokens.flat_map(|token| operators(source, token)).peekable() }
}

/// The body is the last pair of braces: earlier ones belong to props.
fn of_inline_rule(source: &Source, name: &str) -> Option<Value> {
    let mention =
        inline_rules(&source.reading).find(|mention| &*source.reading.name(mention.name).shown == name)?;
    let (whole, mut depth) = (source.symbol_extent(mention.span)?, 0);
    let opener = source.tree.tokens_before(whole.end()).find(|token| {
        depth +=
            i32::from(token.span.of(source.text()) == "}") - i32::from(token.span.of(source.text()) == "{");
        depth == 0
    })?;
    Some(shaper(source, Span::new(opener.span.end(), whole.end())).choice(0))
}

/// A node is `{choice: [...]}`, `{sequence: [...]}`, `{optional: node}`, `{repeat: node}` (once or more),
/// `{terminal: text}` or `{nonterminal: text, rule: name}`. Each alternative names its `production`.
pub(super) fn of_rule(source: &Source, name: &str) -> Option<Value> {
    let reading = &source.reading;
    let rules = reading.rules.iter().filter(|rule| &*reading.name(rule.name).shown == name);
    let alternative = |index: usize| {
        let alternative = &reading.alternatives[index];
        let mut node = if source.has_operators() {
            shaper(source, alternative.symbols).sequence(0)
        } else {
            json!({"sequence": reading.mentions_in(alternative.symbols).iter().map(|mention| leaf(source, mention.span)).collect::<Value>()})
        };
        node["production"] = json!(reading.productions_from(index).last().map(|production| production.0));
        node
    };
    let alternatives: Vec<Value> =
        rules.flat_map(|rule| rule.alternatives.clone()).map(alternative).collect();
    (!alternatives.is_empty())
        .then(|| json!({"choice": alternatives}))
        .or_else(|| of_inline_rule(source, name))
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
        Some(name) if name.class == NameClass::InlineRule => {
            json!({"nonterminal": name.shown, "rule": name.shown})
        }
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

    fn choice(&mut self, depth: usize) -> Value {
        let mut choices = vec![self.sequence(depth)];
        while self.next_if(|next| next == "|").is_some() {
            choices.push(self.sequence(depth));
        }
        json!({"choice": choices})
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
            let choice = self.choice(depth + 1);
            self.tokens.next();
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
