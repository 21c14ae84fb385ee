//! Inlines small rules and merges equal ones, as the generator does. Both remove conflicts, so both
//! are part of what a grammar means.

use std::ops::Range;

use lrlens_grammar::SymbolRole;
use rustc_hash::FxHashMap;

use super::expand::{Expanded, Side};
use super::lower::Lowerer;
use crate::{Code, NameId, Problem, Severity, excerpt};

/// Each rule's productions lie together.
fn rules(productions: &[Expanded]) -> impl Iterator<Item = (NameId, Range<usize>)> {
    productions.chunk_by(|left, right| left.lhs == right.lhs).scan(0, |start, rule| {
        *start += rule.len();
        Some((rule[0].lhs, *start - rule.len()..*start))
    })
}

fn names(production: &Expanded) -> impl Iterator<Item = NameId> + Clone {
    production.side.elements.iter().map(|&(name, _)| name)
}

impl Lowerer<'_> {
    pub fn simplify(&mut self) {
        let (mut turn, mut is_first_pass) = (self.productions.len() as u32, true);
        loop {
            let inlined = self.inlinable(std::mem::take(&mut is_first_pass));
            let Some(first) = self.productions.first().filter(|_| !inlined.is_empty()) else { break };
            if !self.spend(self.productions.len() / 8, first.origin.span) {
                return;
            }
            for production in std::mem::take(&mut self.productions) {
                if inlined.contains_key(&production.lhs) {
                } else if names(&production).any(|name| inlined.contains_key(&name)) {
                    self.add_inlined(&production, &inlined, &mut turn);
                } else {
                    self.productions.push(production);
                }
            }
            self.report_lost_uses(&inlined);
        }
        self.merge(turn);
    }

    /// Where one inlined rule brings in another, the generator leaves that use in place and drops its rule.
    fn report_lost_uses(&mut self, inlined: &FxHashMap<NameId, Vec<Side>>) {
        let elements = self.productions.iter().flat_map(|production| &production.side.elements);
        let mut lost: Vec<_> = elements.copied().filter(|(name, _)| inlined.contains_key(name)).collect();
        lost.sort_unstable();
        lost.dedup();
        for uses in lost.chunk_by(|one, other| one.0 == other.0) {
            let named = self.draft.name(uses[0].0);
            named.is_damaged = true;
            let message = format!(
                "The generator inlines {} but misses this use of it, so nothing ever matches here\n  Write out what it stands for, or give its rule @export",
                excerpt(&named.shown)
            );
            let problem = Problem::new(Severity::Information, Code::UnproductiveRule, uses[0].1, message);
            self.report(problem.also_at(uses[1..].iter().map(|&(_, span)| span)));
        }
    }

    /// Whether nothing outside the grammar could tell that the rule is gone.
    pub fn is_dispensable(&mut self, name: NameId) -> bool {
        let facts = self.facts(name);
        facts.role == SymbolRole::Plain
            && facts.traits.node.is_none()
            && !facts.traits.is_inline
            && !facts.is_kept
    }

    fn inlinable(&mut self, is_first_pass: bool) -> FxHashMap<NameId, Vec<Side>> {
        let productions = std::mem::take(&mut self.productions);
        let mut inlined = FxHashMap::default();
        let sides = |range: Range<usize>| productions[range].iter().map(|next| next.side.clone()).collect();
        for (name, range) in rules(&productions).filter(|_| is_first_pass) {
            if self.facts(name).traits.is_inline
                && !productions[range.clone()].iter().flat_map(names).any(|used| used == name)
            {
                inlined.insert(name, sides(range));
            }
        }
        // By name: the least and the greatest skip set of the productions that use it.
        let mut skips = vec![None; self.draft.reading.names.len()];
        for production in &productions {
            for name in names(production) {
                let (least, greatest) = skips[name.index()].get_or_insert((production.skip, production.skip));
                (*least, *greatest) = (production.skip.min(*least), production.skip.max(*greatest));
            }
        }
        for (name, range) in rules(&productions).filter(|(_, range)| range.len() == 1) {
            let only = &productions[range.start];
            let keeps_skip = skips[name.index()].is_none_or(|used| used == (only.skip, only.skip));
            let len = only.side.elements.len();
            if (len == 1 || (len < 3 && keeps_skip))
                && self.is_dispensable(name)
                && !names(only).any(|used| used == name || inlined.contains_key(&used))
            {
                inlined.insert(name, sides(range));
            }
        }
        self.productions = productions;
        inlined
    }

    fn add_inlined(&mut self, production: &Expanded, inlined: &FxHashMap<NameId, Vec<Side>>, turn: &mut u32) {
        let (old, mut origin) = (&production.side, production.origin);
        let mut sides = vec![Side { elements: Vec::new(), marks: vec![old.marks[0]] }];
        for (position, &(name, span)) in old.elements.iter().enumerate() {
            let after = old.marks[position + 1];
            let Some(bodies) = inlined.get(&name) else {
                for side in &mut sides {
                    side.elements.push((name, span));
                    side.marks.push(after);
                }
                continue;
            };
            let longest = bodies.iter().map(|body| body.marks.len()).max().unwrap_or(0);
            let copied = if bodies.len() > 1 { old.marks.len() + sides[0].marks.len() } else { 0 };
            if !self.spend((sides.len() * bodies.len()).saturating_mul(longest + copied), span) {
                return;
            }
            origin.is_written &= matches!(&bodies[..], [body] if body.elements.len() == 1);
            sides = sides.into_iter().flat_map(|side| std::iter::repeat_n(side, bodies.len())).collect();
            for (side, body) in sides.iter_mut().zip(bodies.iter().cycle()) {
                // The generator takes the mark at the old position, though earlier inlining may have
                // moved it, and gives an empty body two marks. Its verdicts follow from that.
                let (before, last) = (side.marks[position], body.marks.len() - 1);
                side.marks.pop();
                side.marks.push(before.join(body.marks[0], &mut self.marker_sets));
                side.marks.extend(body.marks.get(1..last).unwrap_or_default());
                side.marks.push(after.join(body.marks[last], &mut self.marker_sets));
                match body.elements[..] {
                    [(only, _)] => side.elements.push((only, span)),
                    _ => side.elements.extend(&body.elements),
                }
            }
        }
        for side in sides {
            self.productions.push(Expanded { side, turn: *turn, origin, ..*production });
            *turn += 1;
        }
    }

    /// Of the rules with equal productions, the last stands for all. This is done once, not until nothing changes.
    fn merge(&mut self, mut turn: u32) {
        let mut productions = std::mem::take(&mut self.productions);
        let (mut last_with, mut merged) = (FxHashMap::default(), FxHashMap::default());
        for (name, range) in rules(&productions).collect::<Vec<_>>().into_iter().rev() {
            if self.is_dispensable(name) {
                let content = productions[range]
                    .iter()
                    .map(|next| (next.skip, names(next).collect::<Vec<_>>(), &next.side.marks));
                let last = *last_with.entry(content.collect::<Vec<_>>()).or_insert(name);
                merged.extend((last != name).then_some((name, last)));
            }
        }
        productions.retain(|production| !merged.contains_key(&production.lhs));
        for production in
            productions.iter_mut().filter(|next| names(next).any(|name| merged.contains_key(&name)))
        {
            production
                .side
                .elements
                .iter_mut()
                .for_each(|(name, _)| *name = *merged.get(name).unwrap_or(name));
            production.turn = turn;
            turn += 1;
        }
        self.productions = productions;
    }
}
