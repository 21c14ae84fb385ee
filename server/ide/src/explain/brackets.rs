//! The two readings of an ambiguous string, as bracketings.

use lrlens_grammar::Symbol;
use lrlens_lr::explain::{Judgement, Verdict};
use lrlens_lr::{Event, Step, Subtree};
use rustc_hash::FxHashMap;
use unicode_width::UnicodeWidthStr;

use crate::show::Show;

/// An ambiguity at its innermost nonterminal. The first tree takes the conflict's reduction.
pub(crate) struct Ambiguity<'a> {
    pub trees: [Subtree<'a>; 2],
    /// How many leaves lie before the conflict.
    pub point: usize,
}

/// A node: its production's number, and the leaves that it covers.
type Extent = (u32, usize, usize);

/// In the order in which they open.
fn extents(tree: Subtree) -> Vec<Extent> {
    let (mut extents, mut open, mut leaves) = (Vec::<Extent>::new(), Vec::new(), 0);
    for event in tree.events() {
        match event {
            Event::Enter(production) => {
                open.push(extents.len());
                extents.push((production.0, leaves, leaves));
            }
            Event::Leaf(_) => leaves += 1,
            Event::Exit(_) => open.pop().into_iter().for_each(|index| extents[index].2 = leaves),
        }
    }
    extents
}

/// One gap's brackets: up to the last that closes, and the rest.
fn brackets(show: Show, gap: &[Event], (open, close): (char, char)) -> [String; 2] {
    let closing = gap.iter().rposition(|event| matches!(event, Event::Exit(_))).map_or(0, |last| last + 1);
    let mut halves = [String::new(), String::new()];
    for (index, event) in gap.iter().enumerate() {
        let written = &mut halves[usize::from(index >= closing)];
        if let Event::Enter(production) = *event {
            let space = if index < closing && !written.ends_with(' ') { " " } else { "" };
            *written += &format!("{space}{open}{}: ", show.symbol(show.grammar.lhs(production)));
        } else {
            written.extend(written.ends_with(' ').then_some('ε').into_iter().chain([close]));
        }
    }
    halves
}

impl<'a> Ambiguity<'a> {
    pub fn of(judgement: &'a Judgement) -> Option<Self> {
        let (Verdict::Ambiguous, [Some(one), Some(other)]) = (judgement.verdict, &judgement.derivations)
        else {
            return None;
        };
        let trees = one.tree.root().difference(other.tree.root());
        let before =
            one.tree.root().steps()[..trees[0].start()].iter().filter(|step| matches!(step, Step::Leaf(_)));
        Some(Self { trees, point: one.point.saturating_sub(before.count()).min(trees[0].leaves().count()) })
    }

    pub fn leaves(&self) -> Vec<Symbol> {
        self.trees[0].leaves().collect()
    }

    /// By gap between leaves: the nodes that open or close there and that the other tree lacks.
    /// The root is left out.
    fn differences(&self, side: usize) -> Vec<Vec<Event>> {
        let (own, mut shared) = (extents(self.trees[side]), FxHashMap::<Extent, usize>::default());
        extents(self.trees[1 - side]).into_iter().for_each(|extent| *shared.entry(extent).or_default() += 1);
        let mut is_own =
            |extent| shared.get_mut(extent).filter(|left| **left > 0).map(|left| *left -= 1).is_none();
        let differs: Vec<bool> = own.iter().map(&mut is_own).collect();
        // Of a chain of nodes over the same leaves, the innermost says enough.
        let wraps = |index: usize| {
            own.get(index + 1).is_some_and(|inner| {
                differs[index + 1] && (inner.1, inner.2) == (own[index].1, own[index].2) && inner.1 < inner.2
            })
        };
        let mut is_shown = (0..own.len()).map(|index| differs[index] && index > 0 && !wraps(index));
        let (mut gaps, mut open) = (vec![Vec::new()], Vec::new());
        for event in self.trees[side].events() {
            let shows = match event {
                Event::Leaf(_) => {
                    gaps.push(Vec::new());
                    continue;
                }
                Event::Enter(_) => {
                    open.extend(is_shown.next());
                    open.last() == Some(&true)
                }
                Event::Exit(_) => open.pop() == Some(true),
            };
            gaps.last_mut().into_iter().for_each(|gap| gap.extend(shows.then_some(event)));
        }
        gaps
    }

    /// Two lines with the leaves in the same columns.
    pub fn aligned(&self, show: Show) -> [String; 2] {
        let leaves: Vec<&str> = self.leaves().into_iter().map(|leaf| show.symbol(leaf)).collect();
        let pair =
            if leaves.iter().any(|leaf| matches!(*leaf, "[" | "]")) { ('⟦', '⟧') } else { ('[', ']') };
        let gaps = [0, 1].map(|side| self.differences(side));
        let mut lines = [String::new(), String::new()];
        for position in 0..=leaves.len() {
            let halves = gaps.each_ref().map(|gaps| brackets(show, &gaps[position], pair));
            let pad = |half: usize, side: usize| {
                " ".repeat(halves[1 - side][half].width().saturating_sub(halves[side][half].width()))
            };
            let between = if position == self.point { " • " } else { " " };
            for (side, line) in lines.iter_mut().enumerate() {
                let [closing, opening] = &halves[side];
                let is_start = position == 0 && halves.iter().all(|half| half[0].is_empty());
                let between = if is_start { between.trim_start() } else { between };
                line.extend([
                    closing,
                    &pad(0, side),
                    between,
                    &pad(1, side),
                    opening,
                    leaves.get(position).unwrap_or(&""),
                ]);
            }
        }
        lines.map(|line| line.trim_end().to_string())
    }

    /// The words with parentheses where this side groups them otherwise than the other.
    pub fn parenthesised(&self, side: usize, words: &[String]) -> String {
        let others: Vec<(usize, usize)> =
            extents(self.trees[1 - side]).into_iter().map(|(_, start, end)| (start, end)).collect();
        let mut groups: Vec<(usize, usize)> =
            extents(self.trees[side]).into_iter().map(|(_, start, end)| (start, end)).collect();
        groups.retain(|&(start, end)| {
            end - start > 1 && end - start < words.len() && !others.contains(&(start, end))
        });
        groups.dedup();
        let word = |(position, word): (usize, &String)| {
            let count = |is_edge: &dyn Fn(&&(usize, usize)) -> bool| groups.iter().filter(is_edge).count();
            format!(
                "{}{word}{}",
                "(".repeat(count(&|group| group.0 == position)),
                ")".repeat(count(&|group| group.1 == position + 1))
            )
        };
        words.iter().enumerate().map(word).collect::<Vec<_>>().join(" ")
    }
}
