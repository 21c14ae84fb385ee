//! Finds the rules among the blocks. That takes the whole file: its first arrow is its arrow, and
//! `;` or `.` is a terminator only if the rules agree.

use rustc_hash::FxHashSet;

use super::parser::{FOREIGN_ARROWS, arrow_in};
use super::{character_sets, hyphens, lexer, respacing};
use crate::text::has_line_break;
use crate::tree::Scanner;
use crate::{Code, Edit, Kind, Problem, Span, Token, Tree, excerpt};

pub(super) struct RawRule {
    pub name: Token,
    pub arrow: Span,
    pub body: Vec<Token>,
    pub terminator: Option<Span>,
}

#[derive(Default)]
pub(super) struct Layout {
    pub rules: Vec<RawRule>,
    /// Each starts with its directive.
    pub directives: Vec<Vec<Token>>,
    /// Tokens that belong to no rule.
    pub strays: Vec<Token>,
    pub problems: Vec<Problem>,
}

/// Arrows that count as one have one spelling here.
fn family(arrow: &str) -> &str {
    if matches!(arrow, "⟶" | "->") { "→" } else { arrow }
}

fn head_arrow<'a>(text: &'a str, tokens: &[Token]) -> Option<&'a str> {
    match tokens {
        [name, arrow, ..] if (name.kind, arrow.kind) == (Kind::Name, Kind::Punctuation) => {
            arrow_in(arrow.span.of(text))
        }
        _ => None,
    }
}

pub(super) fn punctuation(text: &str, span: Span) -> Token {
    Token { kind: if span.of(text) == "|" { Kind::Bar } else { Kind::Punctuation }, span }
}

/// `tokens` start with a rule's head.
fn rule(text: &str, tokens: &[Token], arrow: &str) -> RawRule {
    let run = tokens[1].span;
    let (arrow, rest) = (
        Span::new(run.start(), run.start() + arrow.len()),
        Span::new(run.start() + arrow.len(), run.end()),
    );
    let body = (!rest.is_empty())
        .then(|| punctuation(text, rest))
        .into_iter()
        .chain(tokens[2..].iter().copied());
    RawRule { name: tokens[0], arrow, body: body.collect(), terminator: None }
}

/// Only what stands just before the token counts, so that a long line costs nothing.
pub(super) fn indentation(text: &str, token: Token) -> Option<usize> {
    let before = text[..token.span.start()].trim_end_matches([' ', '\t', '\u{a0}', '\u{feff}']);
    (before.is_empty() || before.ends_with(['\n', '\r']))
        .then(|| text[before.len()..token.span.start()].chars().count())
}

fn is_outdented(text: &str, token: Token, rule: &RawRule) -> bool {
    indentation(text, token).is_some_and(|own| own <= indentation(text, rule.name).unwrap_or(0))
}

/// Where a line has a rule after some label, as in `G[E]: E → a`, only the label goes.
fn commented_out(text: &str, tokens: &[Token]) -> Vec<Edit> {
    let lines =
        tokens.chunk_by(|one, other| !has_line_break(&text[one.span.end()..other.span.start()]));
    lines
        .map(|line| {
            before_rule(text, line).unwrap_or_else(|| Edit::insert(line[0].span.start(), "// "))
        })
        .collect()
}

/// Makes a comment of the few tokens before a name with a real arrow.
pub(super) fn before_rule(text: &str, line: &[Token]) -> Option<Edit> {
    const LONGEST_LABEL: usize = 6;
    let is_head = |&at: &usize| {
        head_arrow(text, &line[at..])
            .is_some_and(|arrow| arrow.len() > 1 && !FOREIGN_ARROWS.contains(&arrow))
    };
    let head = (1..line.len().min(LONGEST_LABEL + 1)).find(is_head)?;
    let label = line[0].span.to(line[head - 1].span);
    Some(Edit::replace(label, format!("/* {} */", label.of(text))))
}

fn is_number(text: &str, token: Token) -> bool {
    token.span.of(text).bytes().all(|byte| byte.is_ascii_digit())
}

/// Where bare numbers label the rules, they also label the alternatives.
fn drop_numbers_before_bars(text: &str, tokens: &mut Vec<Token>) {
    let is_label = |pair: &&[Token]| {
        pair[1].kind == Kind::Bar
            && is_number(text, pair[0])
            && indentation(text, pair[0]).is_some()
    };
    let labels: Vec<Span> = tokens.windows(2).filter(is_label).map(|pair| pair[0].span).collect();
    tokens.retain(|token| labels.binary_search(&token.span).is_err());
}

impl Layout {
    pub fn new(tree: &Tree) -> Self {
        let text = tree.text();
        let is_plain = |token: &Token| !matches!(token.kind, Kind::Comment | Kind::Label);
        let blocks =
            tree.blocks.iter().map(|placed| placed.tokens().filter(is_plain).collect::<Vec<_>>());
        let mut blocks: Vec<Vec<Token>> = blocks.filter(|tokens| !tokens.is_empty()).collect();
        let heads: Vec<Vec<Token>> =
            blocks.iter().map(|tokens| hyphens::head(text, tokens)).collect();
        let mut layout = Self::default();
        let arrow = layout.choose_arrow(text, &heads);
        let heads = heads.iter().filter(|head| {
            head_arrow(text, head).is_some_and(|own| Some(family(own)) == arrow.map(family))
        });
        let names = heads.map(|head| head[0].span.of(text));
        if names.clone().any(|name| name.contains('-') && !lexer::is_angle_name(name)) {
            let names = names.collect();
            blocks.iter_mut().for_each(|tokens| *tokens = hyphens::joined(text, tokens, &names));
        }
        if tree.tokens().any(|token| token.kind == Kind::Label && is_number(text, token)) {
            blocks.iter_mut().for_each(|tokens| drop_numbers_before_bars(text, tokens));
        }
        for tokens in blocks {
            let first = tokens[0];
            match head_arrow(text, &tokens) {
                Some(own) if Some(family(own)) == arrow.map(family) => {
                    layout.rules.push(rule(text, &tokens, own))
                }
                _ if first.kind == Kind::Directive
                    && !matches!(first.span.of(text), "%prec" | "%empty") =>
                {
                    layout.directives.push(tokens);
                }
                _ => layout.continue_above(text, tokens),
            }
        }
        let declared: FxHashSet<&str> =
            layout.directives.iter().flatten().map(|token| token.span.of(text)).collect();
        for rule in &mut layout.rules {
            rule.body = respacing::split_at_bars(text, &rule.body, |run| declared.contains(run));
            respacing::join_empty_macros(text, &mut rule.body);
        }
        if let Some(arrow) = arrow {
            let has_operators =
                layout.directives.iter().any(|tokens| tokens[0].span.of(text) == "%ebnf");
            layout
                .rules
                .iter_mut()
                .filter(|_| has_operators)
                .for_each(|rule| super::ebnf::split_operators(text, &mut rule.body));
            layout.find_terminators(text, arrow);
            let names: FxHashSet<&str> =
                layout.rules.iter().map(|rule| rule.name.span.of(text)).collect();
            let is_rule = |word: &str| names.contains(word);
            character_sets::split_false_classes(text, &mut layout.rules, is_rule);
            character_sets::join_plain_classes(text, &mut layout.rules, is_rule);
        }
        layout
    }

    /// A lone `Title: …` above rules with another arrow is no rule. Nor is a header that gives the
    /// grammar as a tuple of sets, as in `N = {S, P}`.
    fn choose_arrow<'a>(&mut self, text: &'a str, blocks: &[Vec<Token>]) -> Option<&'a str> {
        let heads = blocks.iter().filter_map(|tokens| Some((head_arrow(text, tokens)?, tokens)));
        let mut native = heads.clone().filter(|(arrow, _)| !FOREIGN_ARROWS.contains(arrow));
        let Some((first, _)) = native.next() else {
            let (arrow, _) = heads.clone().next()?;
            let spans = heads.filter(|&(own, _)| own == arrow).map(|(_, tokens)| tokens[1].span);
            let edits: Vec<Edit> = spans.map(|span| Edit::replace(span, "->")).collect();
            let message = format!("{arrow} is not an arrow in this notation; write →, -> or ::=");
            self.problems.push(
                Problem::error(Code::Syntax, edits[0].span, message).with_fix("Use ->", edits),
            );
            return Some(arrow);
        };
        let is_short = |&(arrow, _): &(&str, &Vec<Token>)| matches!(arrow, "=" | ":");
        let is_set = |(_, head): (&str, &Vec<Token>)| {
            text[head[1].span.end()..].trim_start().starts_with(['{', '('])
        };
        let mut rules = heads.clone().skip_while(is_short);
        if let Some((arrow, head)) =
            rules.next().filter(|(arrow, _)| !FOREIGN_ARROWS.contains(arrow))
            && !rules.any(|own| is_short(&own))
            && heads
                .clone()
                .take_while(is_short)
                .any(|own| is_set(own) || (own.0 == ":" && indentation(text, head[0]) == Some(0)))
        {
            return Some(arrow);
        }
        let is_title = first == ":" && native.clone().all(|(arrow, _)| arrow != first);
        let other = native.find(|&(arrow, tokens)| {
            is_title && (arrow != "=" || indentation(text, tokens[0]) == Some(0))
        });
        Some(other.map_or(first, |(arrow, _)| arrow))
    }

    fn continue_above(&mut self, text: &str, tokens: Vec<Token>) {
        let first = tokens[0];
        if let Some(rule) = self.rules.last_mut() {
            if head_arrow(text, &tokens).is_some() && is_outdented(text, first, rule) {
                let (arrow, above) = (rule.arrow.of(text), excerpt(rule.name.span.of(text)));
                let message = format!(
                    "This line continues the rule for {above}, because the file's arrow is {arrow}"
                );
                let own = super::layout::rule(
                    text,
                    &tokens,
                    head_arrow(text, &tokens).unwrap_or_default(),
                )
                .arrow;
                let problem = Problem::warning(Code::Notation, own, message);
                self.problems.push(
                    problem.with_fix(
                        format!("Start a rule with {arrow}"),
                        [Edit::replace(own, arrow)],
                    ),
                );
            }
            return rule.body.extend(tokens);
        }
        let list = self
            .directives
            .last_mut()
            .filter(|above| super::directives::lists_symbols(above[0].span.of(text)));
        if let Some(list) = list.filter(|_| indentation(text, first).is_some_and(|own| own > 0)) {
            return list.extend(tokens);
        }
        let span = first.span.to(tokens[tokens.len() - 1].span);
        let edits = commented_out(text, &tokens);
        let message =
            "This text is not a rule, so it is ignored: a rule starts with a name and an arrow";
        // All that stands above the rules gets one message.
        match self.problems.last_mut().filter(|above| above.message == message) {
            Some(above) => {
                above.span = above.span.to(span);
                above.fixes[0].edits.extend(edits);
            }
            None => {
                let problem = Problem::warning(Code::Notation, span, message)
                    .with_fix("Make it a comment", edits);
                self.problems.push(Problem { is_doubt: true, ..problem });
            }
        }
    }

    fn find_terminators(&mut self, text: &str, arrow: &str) {
        for terminator in [";", "."] {
            let mut cut = Layout::default();
            self.rules.iter().for_each(|whole| cut.add_cut(text, whole, terminator, arrow));
            let unended: Vec<&RawRule> =
                cut.rules.iter().filter(|rule| rule.terminator.is_none()).collect();
            let has_doubts = !unended.is_empty() || !cut.strays.is_empty();
            if unended.len() > 1 || (has_doubts && cut.rules.len() - unended.len() < 2) {
                continue;
            }
            for rule in unended
                .iter()
                .filter(|rule| rule.body.iter().all(|token| token.kind != Kind::Skipped))
            {
                let last = rule.body.last().map_or(rule.arrow, |last| last.span);
                let message =
                    format!("The other rules end with {terminator} but this one does not");
                let problem = Problem::warning(Code::Notation, rule.name.span, message);
                let ends = cut.rules.iter().filter_map(|rule| rule.terminator);
                let quoted = ends.map(|span| Edit::replace(span, format!("\"{terminator}\"")));
                let problem = problem.with_fix(
                    format!("End it with {terminator}"),
                    [Edit::insert(last.end(), format!(" {terminator}"))],
                );
                self.problems
                    .push(problem.with_fix(format!("Read {terminator} as a terminal"), quoted));
            }
            (self.rules, self.strays) = (cut.rules, cut.strays);
            self.problems.extend(cut.problems);
            break;
        }
        for rule in self
            .rules
            .iter_mut()
            .filter(|rule| rule.body.iter().any(|token| token.kind == Kind::PossibleComment))
        {
            rule.body = rule
                .body
                .iter()
                .flat_map(|&token| as_symbols(text, token, &mut self.problems))
                .collect();
        }
    }

    /// Adds the rules that `whole` falls into if `terminator` is one.
    fn add_cut(&mut self, text: &str, whole: &RawRule, terminator: &str, arrow: &str) {
        let mut current = RawRule { body: Vec::new(), ..*whole };
        let mut rest = &whole.body[..];
        while let Some((&token, after)) = rest.split_first() {
            rest = after;
            if token.kind != Kind::Punctuation || token.span.of(text) != terminator {
                current.body.push(token);
                continue;
            }
            rest =
                &rest[rest.iter().take_while(|next| next.kind == Kind::PossibleComment).count()..];
            let next_arrow = head_arrow(text, rest).filter(|own| family(own) == family(arrow));
            let stray = rest
                .first()
                .filter(|next| next.kind == Kind::Name && is_outdented(text, **next, whole));
            if let Some(own) = next_arrow {
                let next = rule(text, &rest[..2], own);
                self.rules.push(RawRule {
                    terminator: Some(token.span),
                    ..std::mem::replace(&mut current, next)
                });
                rest = &rest[2..];
            } else if rest.is_empty() || stray.is_some() {
                self.problems.extend(stray.map(|name| {
                    let message = format!(
                        "The arrow {arrow} must follow the rule's name {}",
                        excerpt(name.span.of(text))
                    );
                    let problem = Problem::error(Code::Syntax, name.span, message);
                    problem.with_fix(
                        "Insert the arrow",
                        [Edit::insert(name.span.end(), format!(" {arrow}"))],
                    )
                }));
                self.strays.extend(rest);
                return self.rules.push(RawRule { terminator: Some(token.span), ..current });
            } else {
                let message =
                    format!("No rule starts after this {terminator} so it is read as a terminal");
                let problem = Problem::warning(Code::Notation, token.span, message)
                    .with_fix("Quote it", [Edit::quote(token.span, terminator)]);
                self.problems.push(problem.with_fix("Remove it", [Edit::replace(token.span, "")]));
                current.body.push(token);
            }
        }
        self.rules.push(current);
    }
}

/// A `#` that follows no terminator is a terminal, and the rest of its line is grammar.
fn as_symbols(text: &str, token: Token, problems: &mut Vec<Problem>) -> Vec<Token> {
    if token.kind != Kind::PossibleComment {
        return vec![token];
    }
    let mut scanner = Scanner::new(token.span.of(text), None);
    let block = scanner.read_block(0, crate::tree::Setting::START, |scanner| {
        while !scanner.is_done() {
            lexer::next(scanner);
            lexer::skip_trivia(scanner, false);
        }
    });
    let offset = token.span.start() as isize;
    problems.extend(block.problems.into_iter().map(|problem| problem.moved(offset)));
    block
        .tokens
        .into_iter()
        .filter(|token| token.kind != Kind::Comment)
        .map(|token| token.moved(offset))
        .collect()
}
