//! Conflicts by cause: a production that cannot tell whether to reduce, or two that both could.

use std::collections::BTreeMap;

use lrlens_grammar::{Item, Production, Symbol, TerminalSet};
use lrlens_lr::explain::{Conflict, Side};
use lrlens_lr::{State, Table};
use lrlens_syntax::{Code, Problem, Severity};

use crate::show::{Show, counted};

const MOST_TOKENS: usize = 12;
const MOST_SHIFTS: usize = 4;

pub(crate) struct Cause {
    /// Of two reductions, the one that Yacc does not choose.
    pub reduced: Production,
    pub rival: Side,
    /// In the order of the states.
    pub cells: Vec<(State, Symbol)>,
}

pub(crate) fn causes(table: &Table) -> Vec<Cause> {
    let mut cells = BTreeMap::<_, Vec<(State, Symbol)>>::new();
    for Conflict { reduced, rival, terminal, state } in Conflict::all(table) {
        cells.entry((reduced, rival)).or_default().push((state, terminal));
    }
    cells.into_iter().map(|((reduced, rival), cells)| Cause { reduced, rival, cells }).collect()
}

impl Cause {
    pub fn actions(&self) -> (Production, Side) {
        (self.reduced, self.rival)
    }

    pub fn code(&self) -> Code {
        if self.rival != Side::Shift { Code::ReduceReduce } else { Code::ShiftReduce }
    }

    /// A production that may be misread gives conflicts that the finished one would not.
    pub fn is_doubtful(&self, show: Show) -> bool {
        let is_damaged =
            |production| show.reading.alternative_of(production).is_some_and(|found| found.is_damaged);
        is_damaged(self.reduced) || self.rival.production().is_some_and(is_damaged)
    }

    pub fn tokens(&self, table: &Table) -> TerminalSet {
        table.grammar().set_of(self.cells.iter().map(|&(_, terminal)| terminal))
    }

    pub fn states(&self) -> Vec<State> {
        let mut states: Vec<State> = self.cells.iter().map(|&(state, _)| state).collect();
        states.dedup();
        states
    }

    /// The cell with the shortest prefix.
    pub fn nearest_cell(&self, table: &Table) -> (State, Symbol) {
        let firsts = self.cells.chunk_by(|left, right| left.0 == right.0).map(|cells| cells[0]);
        firsts.min_by_key(|&(state, _)| table.path_to(state).len()).unwrap_or_default()
    }

    /// The nearest cell's come first.
    fn rival_items(&self, table: &Table, nearest: (State, Symbol)) -> Vec<Item> {
        if let Side::Reduce(rival) = self.rival {
            return vec![table.grammar().complete_item(rival)];
        }
        let mut seen = rustc_hash::FxHashSet::default();
        let cells = std::iter::once(&nearest).chain(&self.cells);
        cells
            .flat_map(|&(state, terminal)| table.shifting_items(state, terminal))
            .filter(|&item| seen.insert(item))
            .collect()
    }

    pub fn problem(&self, show: Show, table: &Table, severity: Severity) -> Problem {
        let (grammar, nearest) = (show.grammar, self.nearest_cell(table));
        let kind = if self.rival != Side::Shift { "Reduce/reduce" } else { "Shift/reduce" };
        let mut lines = vec![
            format!("{kind} conflict on {}", show.list(self.tokens(table).view(), MOST_TOKENS)),
            format!("  reduce  {}", show.item(grammar.complete_item(self.reduced))),
        ];
        let mut related = Vec::new();
        let rivals = self.rival_items(table, nearest);
        for &item in rivals.iter().take(MOST_SHIFTS) {
            let verb = match grammar.after_dot(item) {
                Some(_) => "shift ",
                None if self.rival != Side::Shift => "reduce",
                None => "accept",
            };
            lines.push(format!("  {verb}  {}", show.item(item)));
            let span = show.reading.origin(grammar.production(item)).span;
            related.push((span, format!("The parser could also {}: {}", verb.trim_end(), show.item(item))));
        }
        if rivals.len() > MOST_SHIFTS {
            lines.push(format!("  and {}", counted(rivals.len() - MOST_SHIFTS, "more shift")));
        }
        let others = match self.states().len() - 1 {
            0 => String::new(),
            others => format!(" and {}", counted(others, "other")),
        };
        let prefix = show.dotted(&table.prefix(nearest.0), &[nearest.1]);
        lines.push(format!("  after   {prefix}  (state {}{others})", nearest.0.0));
        let productions =
            std::iter::once(self.reduced).chain(rivals.first().map(|&item| grammar.production(item)));
        for (production, used) in productions.filter_map(|own| Some((own, show.reading.template_use(own)?))) {
            related.push((
                used,
                format!("This use of a template makes {}", show.symbol(grammar.lhs(production))),
            ));
        }
        related.dedup();
        let span = show.reading.origin(self.reduced).span;
        Problem {
            related,
            state: Some(nearest.0.index()),
            ..Problem::new(severity, self.code(), span, lines.join("\n"))
        }
    }
}
