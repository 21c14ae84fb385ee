//! Applies a candidate to a copy of the file, and sees what becomes of the conflicts and the language.

use std::sync::Arc;

use lrlens_grammar::{Production, Symbol};
use lrlens_lr::explain::{Side, lost_sentence};
use lrlens_lr::{Control, Table};
use lrlens_syntax::{Edit, apply_edits};
use rustc_hash::FxHashMap;

use super::{CheckedFix, FixKind, Fixer};
use crate::explain::{Entry, Translation};
use crate::{Analysis, Settings};

/// A candidate that adds no conflict and loses no input.
pub(super) struct Trial {
    /// The conflicts that are left, in the old grammar's numbers, sorted.
    left: Vec<(Symbol, [Side; 2])>,
}

impl Trial {
    pub fn settles(&self, entry: &Entry) -> bool {
        let sides = sorted(entry.conflict.sides());
        entry.cells.iter().all(|&(_, terminal)| self.left.binary_search(&(terminal, sides)).is_err())
    }
}

fn sorted(mut sides: [Side; 2]) -> [Side; 2] {
    sides.sort_unstable();
    sides
}

/// Every two actions that meet on a terminal in some state, sorted.
fn clashes(table: &Table) -> Vec<(Symbol, [Side; 2])> {
    let mut clashes = Vec::new();
    for cell in table.conflicts() {
        let sides: Vec<Side> = Side::all_in(cell).collect();
        for (index, &later) in sides.iter().enumerate() {
            clashes.extend(sides[..index].iter().map(|&earlier| (cell.terminal, [earlier, later])));
        }
    }
    clashes.sort_unstable();
    clashes.dedup();
    clashes
}

/// None if the edits leave errors in the text or no table.
pub(crate) fn edited(
    analysis: &Analysis,
    edits: &[Edit],
    settings: Settings,
    control: &Control,
) -> Option<Analysis> {
    let source = Arc::new(analysis.source.edited(apply_edits(analysis.source.text(), edits)));
    let is_whole = !source.reading.has_errors() && source.dialect() == analysis.source.dialect();
    is_whole
        .then(|| Analysis::of_table_only(source, settings, Some(analysis), control).ok())?
        .filter(|copy| copy.table.is_some())
}

impl Fixer<'_> {
    pub(super) fn trial(&self, candidate: &CheckedFix) -> Option<Trial> {
        let mut settings = self.analysis.settings;
        settings.algorithm = settings.algorithm.filter(|_| candidate.kind != FixKind::Algorithm);
        let copy = edited(self.analysis, &candidate.fix.edits, settings, self.control)?;
        let (show, table) = (copy.show()?, copy.table.as_deref()?);
        (table.conflict_counts().total() < self.table.conflict_counts().total()).then_some(())?;

        let (back, mut known) =
            (Translation::new(show, self.show), FxHashMap::<Production, Option<Side>>::default());
        let mut old_side = |side| match side {
            Side::Reduce(production) => *known.entry(production).or_insert_with(|| back.side(side)),
            Side::Shift => Some(side),
        };
        let as_old = |(terminal, [one, other]): (Symbol, [Side; 2])| {
            Some((back.symbol(terminal)?, sorted([old_side(one)?, old_side(other)?])))
        };
        let mut left: Vec<_> = clashes(table).into_iter().map(as_old).collect::<Option<_>>()?;
        left.sort_unstable();
        let before = clashes(self.table);
        left.iter().all(|clash| before.binary_search(clash).is_ok()).then_some(())?;

        let forward = Translation::new(self.show, show);
        lost_sentence(self.table, table, &|symbol| forward.symbol(symbol), self.control)
            .is_none()
            .then_some(Trial { left })
    }
}
