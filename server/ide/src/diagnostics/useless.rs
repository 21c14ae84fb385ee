//! Tokens, rules and productions that take no part in any parse.

use lrlens_grammar::{Production, Symbol};
use lrlens_lr::Table;
use lrlens_syntax::{Code, NameKind, Problem, Role, Severity, Span, excerpt};

use rustc_hash::FxHashSet;

use crate::show::Show;

/// By name: where it is first defined, or else first mentioned.
fn places(show: Show) -> Vec<Option<Span>> {
    let mut places = vec![None; show.reading.names.len()];
    let rules = show.reading.rules.iter().map(|rule| (rule.name, rule.name_span));
    for (name, span) in
        rules.chain(show.reading.mentions.iter().map(|mention| (mention.name, mention.span)))
    {
        places[name.index()].get_or_insert(span);
    }
    places
}

pub(super) fn nonterminals(show: Show) -> Vec<Problem> {
    let (grammar, reading, usefulness) = (show.grammar, show.reading, show.grammar.usefulness());
    let name = |symbol: Symbol| reading.name(reading.name_of(symbol));
    let is_useless =
        |&symbol: &Symbol| !usefulness.is_reached(symbol) || !usefulness.is_productive(symbol);
    let useless: Vec<Symbol> = grammar
        .nonterminals()
        .filter(is_useless)
        .filter(|&symbol| !name(symbol).is_generated)
        .collect();
    if useless.is_empty() {
        return Vec::new();
    }
    let places = places(show);
    let starts: Vec<Symbol> = grammar
        .productions_of(grammar.start())
        .iter()
        .flat_map(|&start| grammar.rhs(start))
        .copied()
        .collect();
    let is_doubtful = |symbol: Symbol| name(symbol).is_damaged || name(symbol).is_perhaps_used;
    let roots =
        grammar.nonterminals().filter(|&symbol| is_doubtful(symbol)).chain([grammar.start()]);
    let is_mentioned = grammar.reachable_from(roots, |_| true);
    // A symbol that only error recovery supplies has no rule, and is no mistake.
    let is_supplied =
        |symbol: Symbol| name(symbol).is_generated && grammar.productions_of(symbol).is_empty();
    let may_miss_productions =
        grammar.nonterminals().any(|own| is_supplied(own) && usefulness.is_reached(own))
            || useless
                .iter()
                .any(|&symbol| name(symbol).is_damaged && !usefulness.is_productive(symbol));
    let is_broken = reading.has_errors() || !usefulness.is_productive(grammar.start());
    let has_doubts = is_broken || grammar.nonterminals().any(is_doubtful);
    let mut problems = Vec::new();
    for symbol in useless {
        let (shown, Some(span)) =
            (excerpt(show.symbol(symbol)), places[reading.name_of(symbol).index()])
        else {
            continue;
        };
        if !usefulness.is_productive(symbol) && !may_miss_productions {
            let why = if grammar.productions_of(symbol).is_empty() {
                "it has no rule"
            } else {
                "none of its alternatives ever ends"
            };
            let severity = match starts.contains(&symbol) {
                // The generator lets such a rule pass, so it must not fail a build.
                _ if grammar.policy().keeps_unproductive => Severity::Information,
                true => Severity::Error,
                false => Severity::Warning,
            };
            problems.push(Problem::new(
                severity,
                Code::UnproductiveRule,
                span,
                format!("{shown} derives no input: {why}"),
            ));
        } else if !is_mentioned[symbol.index()] && !reading.has_errors() {
            problems.push(Problem::new(
                show.source.dialect().profile().useless_severity,
                Code::UnreachableRule,
                span,
                format!("{shown} cannot be reached from the start symbol"),
            ));
        } else if !has_doubts {
            let message =
                format!("{shown} is reached only through alternatives that derive no input");
            problems.push(Problem::warning(Code::UnreachableRule, span, message));
        }
    }
    problems
}

/// A hint, because a token that only the lexer knows is common and harmless.
pub(super) fn tokens(show: Show) -> Vec<Problem> {
    let reading = show.reading;
    let mut is_settled: Vec<bool> = reading
        .names
        .iter()
        .map(|name| name.kind != NameKind::Terminal || name.is_generated || name.is_perhaps_used)
        .collect();
    for mention in reading
        .mentions
        .iter()
        .filter(|mention| matches!(mention.role, Role::Use | Role::PrecedenceUse))
    {
        is_settled[mention.name.index()] = true;
    }
    let declarations = reading
        .mentions
        .iter()
        .filter(|mention| matches!(mention.role, Role::Declaration | Role::Precedence));
    let unused = declarations
        .filter(|mention| !std::mem::replace(&mut is_settled[mention.name.index()], true));
    let problem = |mention: &lrlens_syntax::Mention| {
        let name = reading.name(mention.name);
        let message = format!(
            "The token {} is never used",
            excerpt(name.identifier.as_ref().unwrap_or(&name.shown))
        );
        Problem::new(Severity::Hint, Code::UnusedToken, mention.span, message)
    };
    unused.map(problem).collect()
}

/// A GLR parser takes every action of a conflict, so it loses no production to one.
pub(super) fn never_reduced(
    show: Show,
    table: &Table,
    explained: &FxHashSet<Production>,
) -> Vec<Problem> {
    if show.reading.options.is_glr || show.reading.has_errors() {
        return Vec::new();
    }
    let problem = |&production: &Production| {
        let message = format!(
            "{} is never reduced: conflicts or precedence always decide against it",
            show.production(production)
        );
        Problem::new(
            show.source.dialect().profile().useless_severity,
            Code::NeverReduced,
            show.reading.origin(production).span,
            message,
        )
    };
    table.never_reduced().iter().filter(|own| !explained.contains(own)).map(problem).collect()
}
