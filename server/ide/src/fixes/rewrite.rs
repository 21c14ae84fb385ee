//! Candidates that change the rules and keep the language.

use lrlens_lr::explain::Side;
use lrlens_syntax::NameId;

use super::{CheckedFix, FixKind, Fixer};
use crate::explain::Entry;

impl Fixer<'_> {
    pub(super) fn by_rewriting(&self, entry: &Entry) -> Vec<CheckedFix> {
        let (reading, grammar) = (self.show.reading, self.show.grammar);
        let reduced = entry
            .conflict
            .sides()
            .into_iter()
            .rev()
            .filter_map(Side::production)
            .map(|production| grammar.lhs(production));
        let mut symbols: Vec<_> =
            reduced.filter(|&symbol| !reading.name(reading.name_of(symbol)).is_generated).collect();
        symbols.dedup();
        let names: Vec<NameId> = symbols.iter().map(|&symbol| reading.name_of(symbol)).collect();
        let shown = |name: NameId| &reading.name(name).shown;
        let mut candidates = Vec::new();
        let mut propose = |title: String, edits: Option<_>| {
            candidates.extend(edits.map(|edits| CheckedFix::new(FixKind::Rewrite, title, edits)));
        };
        if let [kept, dropped] = names[..] {
            let title = format!("Merge {} into {}, which has the same rules", shown(dropped), shown(kept));
            propose(title, self.writer.merge(kept, dropped));
            propose(
                format!("Inline {} and {}", shown(kept), shown(dropped)),
                self.inline_both(kept, dropped),
            );
        }
        for (&symbol, &name) in symbols.iter().zip(&names) {
            let is_optional = grammar.productions_of(symbol).iter().any(|&own| grammar.rhs(own).is_empty());
            let title = if is_optional {
                format!("Write out the optional {}", shown(name))
            } else {
                format!("Inline {}", shown(name))
            };
            let is_recursive =
                grammar.productions_of(symbol).iter().any(|&own| grammar.rhs(own).contains(&symbol));
            propose(title, (!is_recursive).then(|| self.writer.inline(name)).flatten());
        }
        candidates
    }

    /// Inlining one side of a reduce/reduce conflict often only turns it into a shift/reduce conflict.
    fn inline_both(&self, one: NameId, other: NameId) -> Option<Vec<lrlens_syntax::Edit>> {
        let mut edits = self.writer.inline(one)?;
        edits.extend(self.writer.inline(other)?);
        edits.sort_by_key(|edit| edit.span);
        edits.windows(2).all(|pair| pair[0].span.end() <= pair[1].span.start()).then_some(edits)
    }
}
