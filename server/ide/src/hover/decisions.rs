//! The conflicts and the choices by precedence that an item takes part in.

use std::collections::BTreeMap;

use lrlens_grammar::{Associativity, Item, Production, Symbol, TerminalSet};
use lrlens_lr::{Contender, Decision, Outcome, Reason, State, Table};

use super::production::state_list;
use crate::explain::words;
use crate::markup::{Inline, Markup, code, text};
use crate::show::{Show, counted};

const MOST_LINES: usize = 6;
const MOST_TOKENS: usize = 10;

/// Conflicts sort first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Finding {
    ShiftAgainst(Production),
    ReductionAgainstShift,
    ReductionAgainst(Production),
    Split,
    Settled { reduced: Production, result: &'static str, why: &'static str },
}

#[derive(Default)]
struct Findings(BTreeMap<Finding, (Option<TerminalSet>, Vec<State>)>);

impl Findings {
    fn add(&mut self, table: &Table, finding: Finding, state: State, terminal: Symbol) {
        let (tokens, states) = self.0.entry(finding).or_default();
        tokens.get_or_insert_with(|| table.grammar().empty_set()).insert(terminal);
        if states.last() != Some(&state) {
            states.push(state);
        }
    }

    fn write(self, markup: &mut Markup, show: Show, table: &Table, is_of_shift: bool) {
        let count = self.0.len();
        for (finding, (tokens, states)) in self.0.into_iter().take(MOST_LINES) {
            let Some(tokens) = tokens else { continue };
            let heading = match finding {
                Finding::Settled { .. } => "Precedence",
                Finding::Split => "Split",
                _ => "Conflict",
            };
            let mut line = vec![
                Inline::Strong(heading),
                text(" on "),
                code(show.list(tokens.view(), MOST_TOKENS)),
                text(" in "),
            ];
            line.extend(state_list(&states));
            match finding {
                Finding::Split => line.push(text(
                    ": an ambiguity marker allows several actions, so the parser splits and tries each",
                )),
                Finding::ShiftAgainst(rival) => {
                    line.extend([text(": shift, or reduce "), code(show.production(rival))])
                }
                Finding::ReductionAgainst(rival) => {
                    line.extend([text(": reduce this, or "), code(show.production(rival))])
                }
                Finding::ReductionAgainstShift => {
                    let shift =
                        tokens.iter().find_map(|terminal| table.shifting_items(states[0], terminal).next());
                    line.extend(
                        [text(": reduce, or shift in ")]
                            .into_iter()
                            .chain(shift.map(|item| code(show.item(item)))),
                    );
                }
                Finding::Settled { reduced, result, why } => {
                    line.extend(
                        is_of_shift
                            .then(|| [text(", after "), code(show.production(reduced))])
                            .into_iter()
                            .flatten(),
                    );
                    line.push(text(format!(": {result}, because {why}")));
                }
            }
            markup.paragraph(line);
        }
        if count > MOST_LINES {
            markup.paragraph([text(format!("… and {}", counted(count - MOST_LINES, "more choice")))]);
        }
    }
}

fn settled(
    table: &Table,
    &Contender { production: reduced, outcome, reason }: &Contender,
    terminal: Symbol,
) -> Finding {
    let (own, other) =
        (table.precedences().of_production(reduced), table.precedences().of_terminal(terminal));
    let tie =
        own.zip(other).filter(|(own, other)| own.level == other.level).map(|(_, other)| other.associativity);
    let verb = if outcome == Outcome::Reduce {
        "reduce"
    } else if outcome == Outcome::Shift {
        "shift"
    } else {
        "another reduction"
    };
    let (result, why) = match (outcome, tie) {
        _ if reason == Reason::Repeat => (verb, "repeats group to the left"),
        _ if reason == Reason::SameReduction => (verb, "the parser does the same for both"),
        _ if reason == Reason::TopRule => (verb, "a top rule ends only where nothing else can be done"),
        _ if table.grammar().marks().is_some() => (verb, "the precedence markers rank it first"),
        (Outcome::Error, _) => ("syntax error", "they are non-associative"),
        (Outcome::Reduce, Some(Associativity::Left)) => ("reduce", "they are left-associative"),
        (Outcome::Reduce, _) => ("reduce", "the production binds tighter"),
        (_, Some(Associativity::Right)) => ("shift", "they are right-associative"),
        _ => ("shift", "the token binds tighter"),
    };
    Finding::Settled { reduced, result, why }
}

/// Choices against the item's own production are left to [`of_reduction`].
pub(super) fn of_shift(markup: &mut Markup, show: Show, table: &Table, item: Item, states: &[State]) {
    let Some(terminal) = show.grammar.after_dot(item).filter(|&next| show.grammar.is_terminal(next)) else {
        return;
    };
    let mut findings = Findings::default();
    for decision in states.iter().filter_map(|&state| table.decision(state, terminal)) {
        for rival in
            decision.contenders.iter().filter(|rival| rival.production != show.grammar.production(item))
        {
            let finding = match rival.outcome {
                Outcome::Open if decision.is_split() => Finding::Split,
                Outcome::Open if decision.keeps_shift => Finding::ShiftAgainst(rival.production),
                Outcome::Open => continue,
                _ => settled(table, rival, terminal),
            };
            findings.add(table, finding, decision.state, terminal);
        }
    }
    findings.write(markup, show, table, true);
    let mut conflicts =
        states.iter().filter_map(|&state| table.decision(state, terminal)).filter(|cell| cell.is_conflict());
    if let Some((cell, rival)) = conflicts.find_map(|cell| Some((cell, cell.reductions().next()?))) {
        why(markup, show, table, rival, cell);
    }
}

pub(super) fn of_reduction(
    markup: &mut Markup,
    show: Show,
    table: &Table,
    production: Production,
    states: &[State],
) {
    let mut findings = Findings::default();
    for decision in states.iter().flat_map(|&state| table.decisions_in(state)) {
        let Some(own) = decision.contenders.iter().find(|own| own.production == production) else { continue };
        let mut add = |finding| findings.add(table, finding, decision.state, decision.terminal);
        match own.outcome {
            Outcome::Open if decision.is_split() => add(Finding::Split),
            Outcome::Open if decision.keeps_shift => add(Finding::ReductionAgainstShift),
            Outcome::Open => {}
            _ => add(settled(table, own, decision.terminal)),
        }
        if decision.is_conflict() && decision.reductions().any(|kept| kept == production) {
            decision
                .reductions()
                .filter(|&rival| rival != production)
                .for_each(|rival| add(Finding::ReductionAgainst(rival)));
        }
    }
    findings.write(markup, show, table, false);
    let cells = states.iter().flat_map(|&state| table.decisions_in(state));
    let mut conflicts =
        cells.filter(|cell| cell.is_conflict() && cell.reductions().any(|own| own == production));
    if let Some(cell) = conflicts.next() {
        why(markup, show, table, production, cell);
    }
}

/// The chain of productions that puts a conflicting token in the lookahead set.
fn why(markup: &mut Markup, show: Show, table: &Table, production: Production, cell: &Decision) {
    let heading = [
        text("Why "),
        code(show.symbol(cell.terminal)),
        text(" is in the lookahead set of "),
        code(show.production(production)),
        text(":"),
    ];
    if markup.has_paragraph(&heading) {
        return;
    }
    markup.paragraph(heading);
    for (item, why) in words::chain(show, table, cell.state, production, cell.terminal) {
        markup.bullet([code(item), text(format!(": {why}"))]);
    }
}
