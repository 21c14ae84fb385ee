//! The conflicts of the LL(1) table, by their causes.

use lrlens_grammar::{Grammar, Production, Symbol};
use lrlens_lr::parse::Ll1;
use lrlens_syntax::{Code, NameId, Problem};

use crate::show::Show;

const WIDEST_QUOTE: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Cause {
    LeftRecursion,
    CommonPrefix,
    /// The alternatives start with different symbols, which can begin with the same token.
    FirstSets,
    FirstMeetsFollow,
    BothNullable,
}

/// All cells of one nonterminal that have one cause.
pub(crate) struct Conflict {
    pub cause: Cause,
    /// The one to change, and one that it competes with.
    pub productions: [Production; 2],
    tokens: Vec<Symbol>,
}

/// A left recursion makes conflicts all round its cycle, so its rules get no further ones.
pub(crate) fn conflicts(show: Show) -> Vec<Conflict> {
    let (grammar, table) = (show.grammar, Ll1::new(show.grammar));
    let mut found = Vec::new();
    for cells in table.conflicts().chunk_by(|one, other| one.0 == other.0) {
        let (nonterminal, mut own) = (cells[0].0, Vec::<Conflict>::new());
        let recursive: Vec<Production> = grammar
            .useful_productions_of(nonterminal)
            .filter(|&own| is_left_recursive(grammar, own))
            .collect();
        for &(_, token) in cells {
            let cell: Vec<Production> = table.cell(nonterminal, token).collect();
            let (cause, productions) = cause(grammar, &cell, token, &recursive);
            match own.iter_mut().find(|known| {
                known.cause == cause
                    && (cause == Cause::LeftRecursion || known.productions == productions)
            }) {
                Some(known) => known.tokens.push(token),
                None => own.push(Conflict { cause, productions, tokens: vec![token] }),
            }
        }
        own.sort_by_key(|conflict| conflict.cause);
        own.truncate(if own[0].cause == Cause::LeftRecursion { 1 } else { usize::MAX });
        found.extend(own);
    }
    found
}

fn cause(
    grammar: &Grammar,
    cell: &[Production],
    token: Symbol,
    recursive: &[Production],
) -> (Cause, [Production; 2]) {
    if let Some(position) = cell.iter().position(|own| recursive.contains(own)) {
        let other = cell
            .iter()
            .find(|own| !recursive.contains(own))
            .unwrap_or(&cell[usize::from(position == 0)]);
        return (Cause::LeftRecursion, [cell[position], *other]);
    }
    let starts_with = |own: &Production| {
        let mut first = grammar.empty_set();
        grammar.first().add_sequence(grammar.rhs(*own), &mut first);
        first.contains(token)
    };
    let (starting, empty): (Vec<Production>, Vec<Production>) =
        cell.iter().partition(|own| starts_with(own));
    let mut firsts = rustc_hash::FxHashMap::default();
    let alike =
        starting.iter().find_map(|&own| Some([own, firsts.insert(grammar.rhs(own)[0], own)?]));
    match (alike, &starting[..], &empty[..]) {
        (Some(pair), ..) => (Cause::CommonPrefix, pair),
        (_, &[one, other, ..], _) => (Cause::FirstSets, [other, one]),
        (_, &[one], &[other, ..]) => (Cause::FirstMeetsFollow, [one, other]),
        _ => (Cause::BothNullable, [cell[1], cell[0]]),
    }
}

/// The nonterminals with which the symbols can begin, directly or not.
fn left_corners(grammar: &Grammar, symbols: &[Symbol]) -> rustc_hash::FxHashSet<Symbol> {
    let (mut found, mut pending) = (rustc_hash::FxHashSet::default(), vec![symbols]);
    while let Some(row) = pending.pop() {
        let len = row.iter().take_while(|&&own| grammar.is_nullable(own)).count() + 1;
        for &corner in row.iter().take(len).filter(|&&own| !grammar.is_terminal(own)) {
            if found.insert(corner) {
                pending.extend(grammar.useful_productions_of(corner).map(|own| grammar.rhs(own)));
            }
        }
    }
    found
}

fn is_left_recursive(grammar: &Grammar, production: Production) -> bool {
    left_corners(grammar, grammar.rhs(production)).contains(&grammar.lhs(production))
}

impl Conflict {
    pub fn headline(&self, show: Show) -> String {
        let tokens =
            show.brief_list(show.grammar.set_of(self.tokens.iter().copied()).view(), WIDEST_QUOTE);
        let cause = match self.cause {
            Cause::LeftRecursion => "left recursion",
            Cause::CommonPrefix => "a common prefix",
            Cause::FirstSets => "FIRST meets FIRST",
            Cause::FirstMeetsFollow => "FIRST meets FOLLOW",
            Cause::BothNullable => "two alternatives can be empty",
        };
        format!(
            "LL(1) conflict on {tokens} in {}: {cause}",
            show.brief_symbol(show.grammar.lhs(self.productions[0]))
        )
    }

    fn reason(&self, show: Show) -> String {
        let [own, other] = self.productions.map(|own| show.brief_production(own, WIDEST_QUOTE));
        let [name, token] = [show.grammar.lhs(self.productions[0]), self.tokens[0]]
            .map(|own| show.brief_symbol(own));
        match self.cause {
            Cause::LeftRecursion => {
                format!("{own} can begin with {name} again, so no token tells it from {other}")
            }
            Cause::CommonPrefix => format!("{other} and {own} start alike"),
            Cause::FirstSets => format!("{other} and {own} can both begin with {token}"),
            Cause::FirstMeetsFollow => {
                format!("{own} can begin with {token}, which can also follow {name} after {other}")
            }
            Cause::BothNullable => format!("{other} and {own} both derive the empty word"),
        }
    }

    pub fn sentence(&self, show: Show) -> String {
        format!("{}; {}", self.headline(show), self.reason(show))
    }

    /// The form for `lrlens transform` that may end it.
    pub fn remedy(&self) -> Option<&'static str> {
        match self.cause {
            Cause::LeftRecursion => Some("no-left-recursion"),
            Cause::CommonPrefix => Some("left-factored"),
            Cause::FirstSets => Some("ll1"),
            Cause::FirstMeetsFollow | Cause::BothNullable => None,
        }
    }

    pub fn problem(&self, show: Show) -> Problem {
        let message = format!("{}\n{}", self.headline(show), self.reason(show));
        Problem::error(Code::Ll1Conflict, show.place(self.productions[0]), message)
            .with_related(show.place(self.productions[1]), "The other alternative")
    }

    /// The rule, and the one of the two first symbols that the other cannot begin with.
    pub fn symbol_to_write_out(&self, show: Show) -> Option<(NameId, NameId)> {
        let grammar = show.grammar;
        let [one, other] = self.productions.map(|own| grammar.rhs(own)[0]);
        let chosen = if grammar.is_terminal(one) || left_corners(grammar, &[other]).contains(&one) {
            other
        } else {
            one
        };
        let names =
            (show.reading.name_of(grammar.lhs(self.productions[0])), show.reading.name_of(chosen));
        (!grammar.is_terminal(chosen) && !show.is_generated(chosen)).then_some(names)
    }
}
