//! Parses the tokens of one statement.

use super::ast::*;
use crate::passes::templates::DEEPEST_EXPRESSION;
use crate::text::has_line_break;
use crate::tree::Cursor;
use crate::{Expression, Form, Kind, Rule, Source, Span};

const LITERALS: [Kind; 2] = [Kind::Literal, Kind::Pattern];
const KEYWORDS: [&str; 15] = [
    "enum", "extern", "grammar", "match", "else", "if", "mut", "pub", "in", "type", "where", "for",
    "dyn", "use", "_",
];

/// What follows a mistake is left out.
pub(super) fn statement(cursor: &mut Cursor) -> Statement {
    let attributes = attributes(cursor).unwrap_or_default();
    let keyword = cursor.peek().map_or(cursor.whole(), |own| own.span);
    match cursor.word() {
        word @ ("grammar" | "use") => {
            cursor.take_any();
            if word == "grammar" && !matches!(cursor.word(), ";" | "<" | "(" | "where") {
                cursor.expect(";");
            }
            while cursor.word() != ";" && cursor.take_any().is_some() {}
            cursor.expect(";");
            if word == "use" { Statement::Other } else { Statement::Grammar(keyword, attributes) }
        }
        "extern" => {
            let (mut types, mut tokens) = (Vec::new(), None);
            extern_block(cursor, &mut types, &mut tokens);
            Statement::Extern { keyword, types, tokens }
        }
        "match" => {
            let mut groups = Vec::new();
            match_block(cursor, &mut groups);
            Statement::Match(keyword, groups)
        }
        word if word.starts_with("#![") => Statement::Other,
        _ => rule(cursor, attributes).map_or(Statement::Other, Statement::Rule),
    }
}

impl RuleText {
    pub fn of(source: &Source, rule: &Rule) -> Self {
        match statement(&mut Cursor::of_statement_at(&source.tree, rule.name_span.start())) {
            Statement::Rule(own) => own,
            _ => Self::default(),
        }
    }
}

impl AlternativeText {
    pub fn of_tokens(text: &str, tokens: Vec<crate::Token>) -> Self {
        if tokens.is_empty() {
            Self::default()
        } else {
            alternative(&mut Cursor::new(text, tokens), Span::default())
        }
    }
}

/// Items with commas between them and perhaps after them, up to the closer.
fn list(
    cursor: &mut Cursor,
    closer: &str,
    mut item: impl FnMut(&mut Cursor) -> Option<()>,
) -> Option<()> {
    while cursor.take(closer).is_none() {
        if cursor.peek().is_none() {
            return cursor.expect(closer).map(drop);
        }
        item(cursor)?;
        if cursor.word() != closer {
            cursor.expect(if cursor.peek().is_some() && !matches!(cursor.word(), ";" | "}") {
                ","
            } else {
                closer
            })?;
        }
    }
    Some(())
}

fn attributes(cursor: &mut Cursor) -> Option<Vec<Attribute>> {
    let mut found = Vec::new();
    while let Some(hash) = cursor.take("#") {
        cursor.expect("[")?;
        let own = attribute(cursor, 0)?;
        found.push(Attribute { span: hash.to(cursor.expect("]")?), ..own });
    }
    Some(found)
}

fn attribute(cursor: &mut Cursor, depth: usize) -> Option<Attribute> {
    let name = cursor.expect_kind(&[Kind::Name], "the name of an attribute")?;
    let (mut value, mut arguments) = (None, Vec::new());
    if cursor.take("=").is_some() {
        value = Some(cursor.expect_kind(&[Kind::Literal], "a string")?);
    } else if depth < DEEPEST_EXPRESSION && cursor.take("(").is_some() {
        list(cursor, ")", |cursor| attribute(cursor, depth + 1).map(|own| arguments.push(own)))?;
    }
    Some(Attribute { name, value, arguments, span: name.to(cursor.previous()) })
}

fn terminal(cursor: &mut Cursor) -> Option<Leaf> {
    let literal = cursor.take_kind(&LITERALS).map(Leaf::Literal);
    literal.or_else(|| cursor.expect_kind(&[Kind::Name], "a token").map(Leaf::Name))
}

fn extern_block(
    cursor: &mut Cursor,
    types: &mut Vec<Span>,
    tokens: &mut Option<TokenEnum>,
) -> Option<()> {
    cursor.take_any();
    cursor.expect("{")?;
    loop {
        if cursor.take("type").is_some() {
            types.push(cursor.expect_kind(&[Kind::Name], "Location or Error")?);
            while !matches!(cursor.word(), ";" | "}" | "type" | "enum")
                && cursor.take_any().is_some()
            {}
            cursor.expect(";")?;
        } else if tokens.is_none() && cursor.take("enum").is_some() {
            let written_type =
                std::iter::from_fn(|| (cursor.word() != "{").then(|| cursor.take_any())?)
                    .reduce(Span::to);
            let conversions =
                &mut tokens.insert(TokenEnum { written_type, conversions: Vec::new() }).conversions;
            cursor.expect("{")?;
            list(cursor, "}", |cursor| {
                let (attributes, terminal) = (attributes(cursor)?, terminal(cursor)?);
                let pattern = cursor.expect_kind(&[Kind::Code], "`=>` and the token's pattern")?;
                conversions.push(Conversion { attributes, terminal, pattern });
                Some(())
            })?;
        } else {
            cursor.expect("}")?;
            return cursor.expect_end("after the extern block");
        }
    }
}

fn match_block(cursor: &mut Cursor, groups: &mut Vec<Vec<MatchEntry>>) -> Option<()> {
    while cursor.take(if groups.is_empty() { "match" } else { "else" }).is_some() {
        cursor.expect("{")?;
        groups.push(Vec::new());
        let entries = groups.last_mut()?;
        list(cursor, "}", |cursor| match_entry(cursor).map(|own| entries.push(own)))?;
    }
    cursor.expect_end("after the match block")
}

fn match_entry(cursor: &mut Cursor) -> Option<MatchEntry> {
    if cursor.take("_").is_some() {
        return Some(MatchEntry::Rest);
    }
    let literal = cursor.expect_kind(&LITERALS, "a string or a regular expression")?;
    let meant = match cursor.take("=>") {
        None => Some(Leaf::Literal(literal)),
        Some(_) if cursor.take("{").is_some() => cursor.expect("}").map(|_| None)?,
        Some(_) => Some(terminal(cursor)?),
    };
    Some(MatchEntry::Literal(literal, meant))
}

fn rule(cursor: &mut Cursor, attributes: Vec<Attribute>) -> Option<RuleText> {
    let is_public = cursor.take("pub").is_some();
    if is_public && cursor.take("(").is_some() {
        while cursor.take_any().is_some_and(|own| own.of(cursor.text) != ")") {}
    }
    let name = cursor.expect_kind(&[Kind::RuleName], "a rule")?;
    let mut rule = RuleText {
        attributes,
        is_public,
        name,
        arrow: Span::at(name.end()),
        whole: cursor.whole(),
        ..RuleText::default()
    };
    rule_body(cursor, &mut rule);
    rule.is_damaged = cursor.is_damaged;
    Some(rule)
}

fn rule_body(cursor: &mut Cursor, rule: &mut RuleText) -> Option<()> {
    if cursor.take("<").is_some() {
        list(cursor, ">", |cursor| {
            cursor.expect_kind(&[Kind::Name], "a parameter").map(|own| rule.parameters.push(own))
        })?;
    }
    if cursor.take(":").is_some() {
        let text = cursor.text;
        let is_type = |next: crate::Token| {
            next.kind != Kind::Arrow
                && !matches!(next.span.of(text), "{" | ";")
                && !LITERALS.contains(&next.kind)
        };
        rule.written_type = std::iter::from_fn(|| cursor.take_if(is_type)).reduce(Span::to);
        rule.written_type.or_else(|| cursor.fail("a type"))?;
    }
    rule.arrow = cursor.expect("=")?;
    let Some(mut opener) = cursor.take("{") else {
        rule.alternatives.push(alternative(cursor, rule.arrow));
        return cursor.expect(";").map(drop);
    };
    while cursor.word() != "}" && cursor.peek().is_some() {
        let mut own = alternative(cursor, opener);
        if !matches!(cursor.word(), "," | "}") {
            own.is_damaged = true;
            match cursor.take("|") {
                Some(bar) => {
                    cursor.error(bar, "LALRPOP parts alternatives with a comma, not with |")
                }
                None => cursor.expect(if matches!(cursor.word(), "" | ";") { "}" } else { "," }),
            };
            skip_to_next_alternative(cursor);
        }
        rule.alternatives.push(own);
        opener = cursor.take(",").unwrap_or(opener);
    }
    cursor.expect("}")?;
    cursor.take(";");
    cursor.expect_end("after the rule")
}

/// A comma that ends its line is most likely the one between two alternatives.
fn skip_to_next_alternative(cursor: &mut Cursor) {
    loop {
        let is_last = |own: Span, next: Span| has_line_break(&cursor.text[own.end()..next.start()]);
        match (cursor.word(), cursor.rest()) {
            ("" | "}", _) => return,
            (",", [own, next, ..]) if is_last(own.span, next.span) => return,
            _ => cursor.take_any(),
        };
    }
}

fn alternative(cursor: &mut Cursor, opener: Span) -> AlternativeText {
    let (first, mut own) =
        (cursor.peek(), AlternativeText { opener, ..AlternativeText::default() });
    own.is_damaged = alternative_parts(cursor, &mut own).is_none();
    let first = first.filter(|own| own.span <= cursor.previous());
    own.span = first.map_or(Span::at(opener.end()), |first| first.span.to(cursor.previous()));
    own
}

fn alternative_parts(cursor: &mut Cursor, own: &mut AlternativeText) -> Option<()> {
    own.attributes = attributes(cursor)?;
    while starts_symbol(cursor) {
        own.components.push(component(cursor, 0)?);
    }
    if cursor.take("if").is_some() {
        let parameter = cursor.expect_kind(&[Kind::Name], "a parameter")?;
        let operator = ["==", "!=", "~~", "!~"].into_iter().find_map(|sign| cursor.take(sign));
        let operator = operator.or_else(|| cursor.fail("`==`, `!=`, `~~` or `!~`"))?;
        own.condition = Some(Condition {
            parameter,
            operator,
            value: cursor.expect_kind(&[Kind::Literal], "a string")?,
        });
    }
    own.action = cursor.take_kind(&[Kind::Action]);
    match own.attributes.first() {
        _ if own.action.is_none() && own.components.is_empty() => cursor.fail("a symbol or `=>`"),
        Some(first) if own.components.is_empty() => cursor.error(
            first.span,
            "An alternative with an attribute needs a symbol; write () for none",
        ),
        _ => Some(()),
    }
}

fn starts_symbol(cursor: &Cursor) -> bool {
    cursor.peek().is_some_and(|next| match next.kind {
        Kind::Name => !KEYWORDS.contains(&cursor.word()),
        kind => LITERALS.contains(&kind) || matches!(cursor.word(), "<" | "(" | "!" | "@L" | "@R"),
    })
}

fn component(cursor: &mut Cursor, depth: usize) -> Option<Component> {
    let Some(opener) = cursor.take("<") else {
        let symbol = repeated(cursor, depth)?;
        return Some(Component { whole: symbol.span, symbol, selection: Selection::None });
    };
    let is_pattern = |own: &&crate::Token| {
        own.kind == Kind::Name || matches!(own.span.of(cursor.text), "(" | ")" | ",")
    };
    let len = cursor.rest().iter().take_while(is_pattern).count();
    let selection =
        match cursor.rest().get(len).is_some_and(|next| next.span.of(cursor.text) == ":") {
            true => {
                let pattern = (0..len).filter_map(|_| cursor.take_any()).reduce(Span::to);
                Selection::Named(
                    cursor
                        .take(":")
                        .and(pattern)
                        .or_else(|| cursor.error(opener, "A name must stand before the colon"))?,
                )
            }
            false => Selection::Chosen,
        };
    let symbol = repeated(cursor, depth)?;
    Some(Component { symbol, selection, whole: opener.to(cursor.expect(">")?) })
}

/// Within a group or an argument, a selection makes a symbol of its own.
fn nested(cursor: &mut Cursor, depth: usize) -> Option<Expression<Leaf>> {
    let Component { symbol, selection, whole } = component(cursor, depth + 1)?;
    let sign = |sign: &'static str| Expression::symbol(Leaf::Sign(sign), Span::at(whole.start()));
    match selection {
        Selection::None => Some(symbol),
        Selection::Chosen => {
            Some(Expression::new(Form::Sequence, vec![sign("<"), symbol, sign(">")], whole))
        }
        Selection::Named(name) => {
            cursor.error(name, "Only the outermost symbols of an alternative can have names")
        }
    }
}

fn repeated(cursor: &mut Cursor, mut depth: usize) -> Option<Expression<Leaf>> {
    let mut symbol = primary(cursor, depth)?;
    while let operator @ ("?" | "*" | "+") = cursor.word() {
        depth += 1;
        let span = symbol.span.to(cursor.take_any()?);
        check_depth(cursor, depth + symbol.depth())?;
        symbol = Expression::with_operator(symbol, operator, span);
    }
    Some(symbol)
}

fn check_depth(cursor: &mut Cursor, depth: usize) -> Option<()> {
    /// A level of the text takes several frames of the stack.
    const DEEPEST: usize = DEEPEST_EXPRESSION / 3;
    (depth < DEEPEST).then_some(()).or_else(|| {
        cursor.error(cursor.previous(), format!("Symbols nest deeper than the limit of {DEEPEST}"))
    })
}

fn primary(cursor: &mut Cursor, depth: usize) -> Option<Expression<Leaf>> {
    check_depth(cursor, depth)?;
    let (word, mut parts) = (cursor.word(), Vec::new());
    if !starts_symbol(cursor) || word == "<" {
        return cursor.fail("a symbol");
    }
    let (kind, first) = (cursor.peek()?.kind, cursor.take_any()?);
    let leaf = match word {
        "(" => {
            while starts_symbol(cursor) {
                parts.push(nested(cursor, depth)?);
            }
            if let Some(bar) = cursor.take("|") {
                return cursor.error(
                    bar,
                    "LALRPOP has no | within a group: give the choice a rule of its own",
                );
            }
            return Some(Expression::new(Form::Sequence, parts, first.to(cursor.expect(")")?)));
        }
        "!" => Leaf::Error,
        "@L" => Leaf::Sign("@L"),
        "@R" => Leaf::Sign("@R"),
        _ if kind == Kind::Name => Leaf::Name(first),
        _ => Leaf::Literal(first),
    };
    // With a space before it, the bracket would select the next symbol.
    if kind == Kind::Name
        && cursor.peek().is_some_and(|next| next.span.start() == first.end())
        && cursor.take("<").is_some()
    {
        list(cursor, ">", |cursor| nested(cursor, depth).map(|own| parts.push(own)))?;
    }
    Some(Expression::call(leaf, parts, first.to(cursor.previous())))
}
