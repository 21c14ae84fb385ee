//! What is known of a nonterminal or a token, without the automaton.

use lrlens_grammar::{Associativity, Symbol};
use lrlens_syntax::{NameClass, NameId, NameKind, Source, Span, lezer};

use super::MOST_TOKENS;
use crate::markup::{Inline, Markup, code, text};
use crate::show::{Show, counted};

pub(super) fn describe(markup: &mut Markup, source: &Source, show: Show, name: NameId) {
    match show.reading.name(name).symbol {
        Some(symbol) if show.grammar.is_terminal(symbol) => token(markup, show, symbol),
        Some(symbol) => nonterminal(markup, show, symbol),
        None => without_symbol(markup, source, show, name),
    }
    if let Some(comment) =
        show.reading.rules_of(name).next().and_then(|rule| comment_above(source, rule.span))
    {
        markup.paragraph([text(comment)]);
    }
}

/// Lezer has names that are no symbol of the grammar.
fn without_symbol(markup: &mut Markup, source: &Source, show: Show, id: NameId) {
    const MOST_USES: usize = 8;
    let (reading, name) = (show.reading, show.reading.name(id));
    let what = match name.class {
        NameClass::Template => "template".to_string(),
        NameClass::Parameter => format!(
            "parameter of {}",
            name.template.map_or("a template", |template| &reading.name(template).shown)
        ),
        NameClass::Marker => {
            "ambiguity marker: where two actions both have it, the parser splits".to_string()
        }
        NameClass::Dialect => "dialect".to_string(),
        NameClass::Precedence => {
            let levels = lezer::levels(source);
            let found = levels.iter().enumerate().find(|(_, level)| level.name == *name.shown);
            found.map_or("undeclared precedence".to_string(), |(rank, level)| {
                let kind = ["no associativity", "left-associative", "right-associative", "a cut"]
                    [level.kind as usize];
                format!("precedence {} of {}, the highest first; {kind}", rank + 1, levels.len())
            })
        }
        _ if name.kind == NameKind::Terminal => "not a token that the parser sees".to_string(),
        _ => "rule that is inlined, merged with an equal one, or unused".to_string(),
    };
    markup.paragraph([code(&*name.shown), text(format!(": {what}"))]);
    let uses = reading.names.iter().filter(|other| other.template == Some(id) && other.symbol.is_some());
    uses.take(MOST_USES).for_each(|instance| markup.bullet([code(&*instance.shown)]));
}

fn nonterminal(markup: &mut Markup, show: Show, symbol: Symbol) {
    let grammar = show.grammar;
    let nullable = if grammar.is_nullable(symbol) { "nullable" } else { "not nullable" };
    let productions = counted(grammar.productions_of(symbol).len(), "production");
    markup.paragraph([code(show.symbol(symbol)), text(format!(": nonterminal, {nullable}, {productions}"))]);
    for (heading, set) in [("FIRST", grammar.first().of(symbol)), ("FOLLOW", grammar.follow(symbol))] {
        markup.bullet([Inline::Strong(heading), text(" "), code(show.set(set, MOST_TOKENS))]);
    }
}

fn token(markup: &mut Markup, show: Show, symbol: Symbol) {
    let (reading, id) = (show.reading, show.reading.name_of(symbol));
    let name = reading.name(id);
    let mut line = vec![code(&**name.identifier.as_ref().unwrap_or(&name.shown)), text(": token")];
    if name.identifier.is_some() {
        line.extend([text(", alias "), code(&*name.shown)]);
    }
    for pattern in reading.options.patterns.iter().filter(|pattern| pattern.token == Some(id)) {
        line.extend([text(", pattern "), code(format!("/{}/", pattern.regex))]);
    }
    line.push(text(reading.precedences.of_terminal(symbol).map_or(
        if show.grammar.marks().is_some() { "" } else { ", no precedence" }.to_string(),
        |precedence| {
            let associativity = match precedence.associativity {
                Associativity::Left => "left-associative",
                Associativity::Right => "right-associative",
                Associativity::Forbidden => "non-associative",
                Associativity::Unspecified => "no associativity",
            };
            let levels = reading.options.precedence_lines.len();
            format!(", precedence level {} of {levels}, {associativity}", precedence.level)
        },
    )));
    markup.paragraph(line);
}

/// The comments on the lines just above, without their marks.
fn comment_above(source: &Source, rule: Span) -> Option<String> {
    const LONGEST: usize = 600;
    let (whole, lines) = (source.text(), source.lines());
    let mut below = lines.line_of(rule.start());
    let above = source.tree.tokens_before(rule.start()).take_while(|token| {
        let line = lines.line_of(token.span.start());
        let is_adjacent = lines.line_of(token.span.end()) + 1 >= std::mem::replace(&mut below, line);
        token.kind.is_comment()
            && is_adjacent
            && whole[lines.span(whole, line).start()..token.span.start()].trim().is_empty()
    });
    let span = above.map(|token| token.span).reduce(Span::to)?;
    let bare = span
        .of(whole)
        .split(['\n', '\r'])
        .map(|line| line.trim().trim_end_matches("*/").trim_start_matches(['/', '*', '#']));
    let words = bare
        .flat_map(str::split_whitespace)
        .filter(|word| word.len() < 4 || !word.chars().all(|next| "*-=/".contains(next)));
    let mut comment = words.collect::<Vec<_>>().join(" ");
    if let Some((cut, _)) = comment.char_indices().nth(LONGEST) {
        comment.replace_range(cut.., "…");
    }
    (!comment.is_empty()).then_some(comment)
}
