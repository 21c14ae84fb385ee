//! Walks two automata in step, and finds the cells in which they act differently.
//!
//! Two states are a *pair* if the same symbols lead to both. If every pair has corresponding
//! actions on every terminal, then both parsers make the same moves on any input, by induction on
//! the moves.

use lrlens_grammar::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{NEW, OLD, Side};
use crate::explain::BareAction;
use crate::{Control, State, Table};

/// Cells of one kind differ mostly in their token, so a few stand for all.
const MOST_CELLS_OF_A_KIND: usize = 3;

/// A cell in which one parser takes an action that the other does not.
pub(super) struct Difference {
    /// The symbols that lead to it, where that matters.
    pub prefix: Option<Vec<Symbol>>,
    pub state: State,
    pub terminal: Symbol,
    /// The token that the input has, if the parser reads it as `terminal` for lack of an action.
    pub fallen_back: Option<Symbol>,
    pub action: BareAction,
    /// The lower, the likelier it is to show on some input.
    pub rank: u8,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Cell {
    Error,
    One(BareAction),
    Several,
}

struct Walk<'a> {
    sides: &'a [Side<'a>; 2],
    /// Each with the position of the pair that it was reached from.
    pairs: Vec<([State; 2], usize)>,
    rows: [Vec<Cell>; 2],
    /// By side, core and the two cells: how many differences are listed.
    listed: FxHashMap<(usize, usize, [Cell; 2]), usize>,
    found: [Vec<Difference>; 2],
}

/// For each side, in the order of their ranks.
pub(super) fn differences(sides: &[Side; 2], control: &Control) -> [Vec<Difference>; 2] {
    let tables = sides.each_ref().map(|side| &side.parser.table);
    let (rows, listed, found) = Default::default();
    let mut walk = Walk { sides, pairs: vec![([State::START; 2], 0)], rows, listed, found };
    // Nearly every old state has one partner, which is quicker to look up than a pair.
    let mut partners = vec![None; tables[OLD].state_count()];
    let mut further_pairs = FxHashSet::default();
    let mut targets = vec![None; tables[NEW].grammar().symbol_count()];
    let mut next = 0;
    while let Some(&(pair, _)) = walk.pairs.get(next).filter(|_| control.check().is_ok()) {
        walk.compare_rows(next);
        tables[NEW]
            .transitions(pair[NEW])
            .for_each(|(symbol, target)| targets[symbol.index()] = Some((next, target)));
        for (symbol, old) in tables[OLD].transitions(pair[OLD]) {
            let target =
                sides[OLD].to_other.symbol(symbol).and_then(|symbol| targets[symbol.index()]);
            let Some((_, new)) = target.filter(|&(from, _)| from == next) else { continue };
            let is_first = partners[old.index()].is_none();
            if is_first || (partners[old.index()] != Some(new) && further_pairs.insert([old, new]))
            {
                partners[old.index()].get_or_insert(new);
                walk.pairs.push(([old, new], next));
            }
        }
        next += 1;
    }
    if walk.found.iter().any(|found| !found.is_empty()) {
        [OLD, NEW].into_iter().for_each(|side| walk.add_unpaired(side));
    }
    walk.found.iter_mut().for_each(|found| found.sort_by_key(|difference| difference.rank));
    walk.found
}

fn fill_row(table: &Table, state: State, row: &mut Vec<Cell>) {
    row.clear();
    row.resize(table.grammar().terminal_count(), Cell::Error);
    for (production, lookahead) in table.reductions(state) {
        lookahead
            .iter()
            .for_each(|terminal| row[terminal.index()] = Cell::One(BareAction::Reduce(production)));
    }
    let shifted = table
        .transitions(state)
        .map(|(symbol, _)| symbol)
        .take_while(|&symbol| table.grammar().is_terminal(symbol));
    for terminal in shifted.chain(table.accepted(state).map(|_| Symbol::END)) {
        row[terminal.index()] = Cell::One(BareAction::Shift);
    }
    for cell in table.resolutions_in(state) {
        row[cell.terminal.index()] = match table.actions(state, cell.terminal)[..] {
            [] => Cell::Error,
            [only] => Cell::One(BareAction::of(only)),
            _ => Cell::Several,
        };
    }
}

impl Walk<'_> {
    fn compare_rows(&mut self, position: usize) {
        let (sides, (pair, _)) = (self.sides, self.pairs[position]);
        for side in [OLD, NEW] {
            fill_row(&sides[side].parser.table, pair[side], &mut self.rows[side]);
        }
        for side in [OLD, NEW] {
            let (own, table) = (&sides[side], &sides[side].parser.table);
            let translated = |action| match action {
                BareAction::Shift => Some(action),
                BareAction::Reduce(production) => {
                    own.counterparts[production.index()].map(BareAction::Reduce)
                }
            };
            for terminal in table.grammar().terminals() {
                let cell = self.rows[side][terminal.index()];
                if cell == Cell::Error {
                    self.compare_fallback(side, position, terminal);
                    continue;
                }
                let other_terminal = own.to_other.symbol(terminal);
                let other =
                    other_terminal.map_or(Cell::Error, |other| self.rows[1 - side][other.index()]);
                if matches!((cell, other), (Cell::One(one), Cell::One(other)) if translated(one) == Some(other))
                {
                    continue;
                }
                let other_actions = other_terminal
                    .map(|other| sides[1 - side].parser.table.actions(pair[1 - side], other));
                for action in table.actions(pair[side], terminal).into_iter().map(BareAction::of) {
                    if other_actions
                        .iter()
                        .flatten()
                        .all(|&other| Some(BareAction::of(other)) != translated(action))
                    {
                        self.list(side, position, (terminal, None), action, [cell, other]);
                    }
                }
            }
        }
    }

    /// The token has no action on this side. If it falls back, it must do so on the other too.
    #[inline]
    fn compare_fallback(&mut self, side: usize, position: usize, token: Symbol) {
        let (own, other) = (&self.sides[side], &self.sides[1 - side].parser.table);
        let (pair, precedences) = (self.pairs[position].0, own.parser.table.precedences());
        if precedences.fallbacks.is_empty() && precedences.wildcard.is_none() {
            return;
        }
        let terminal = own.parser.table.read_as(pair[side], token);
        let theirs = own.to_other.symbol(token).map(|token| other.read_as(pair[1 - side], token));
        if let cell @ Cell::One(action) = self.rows[side][terminal.index()]
            && theirs != own.to_other.symbol(terminal)
        {
            self.list(side, position, (terminal, Some(token)), action, [cell, Cell::Several]);
        }
    }

    fn list(
        &mut self,
        side: usize,
        position: usize,
        (terminal, fallen_back): (Symbol, Option<Symbol>),
        action: BareAction,
        cells: [Cell; 2],
    ) {
        let (table, pair) = (&self.sides[side].parser.table, self.pairs[position].0);
        let state = pair[side];
        let other_terminal = self.sides[side].to_other.symbol(terminal);
        let is_resolved = table.resolution(state, terminal).is_some()
            || other_terminal.is_some_and(|other| {
                self.sides[1 - side].parser.table.resolution(pair[1 - side], other).is_some()
            });
        let count = self.listed.entry((side, table.core(state), cells)).or_default();
        *count += 1;
        if *count > MOST_CELLS_OF_A_KIND {
            return;
        }
        let rank = match (cells[1], action) {
            _ if is_resolved => 0,
            (Cell::One(_) | Cell::Several, _) => 1,
            (Cell::Error, BareAction::Shift) => 2,
            (Cell::Error, BareAction::Reduce(_)) => 3,
        };
        let way = std::iter::successors(Some(position), |&at| (at > 0).then(|| self.pairs[at].1));
        let mut prefix: Vec<Symbol> =
            way.filter_map(|at| table.entry_symbol(self.pairs[at].0[side])).collect();
        prefix.reverse();
        self.found[side].push(Difference {
            prefix: Some(prefix),
            fallen_back,
            state,
            terminal,
            action,
            rank: rank + *count as u8 - 1,
        });
    }

    /// Past a difference the walk cannot go on, so there every resolved cell is a suspect.
    fn add_unpaired(&mut self, side: usize) {
        let table = &self.sides[side].parser.table;
        let paired: FxHashSet<usize> =
            self.pairs.iter().map(|(pair, _)| table.core(pair[side])).collect();
        let mut seen = FxHashSet::default();
        for cell in
            table.resolutions().iter().filter(|cell| !paired.contains(&table.core(cell.state)))
        {
            let (state, terminal) = (cell.state, cell.terminal);
            let actions = BareAction::all_in(cell)
                .filter(|&action| seen.insert((table.core(state), terminal, action)));
            self.found[side].extend(actions.map(|action| Difference {
                prefix: None,
                fallen_back: None,
                state,
                terminal,
                action,
                rank: 2,
            }));
        }
    }
}
