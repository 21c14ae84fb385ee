//! Lists what the author did between two versions, each change with its place in the new text.
//!
//! The two lists of productions are aligned as `diff` aligns lines, which tells which of two equal
//! alternatives is the new one. A production that only moved, or whose action changed, is no
//! change.

use std::collections::BTreeMap;
use std::hash::BuildHasher;
use std::time::{Duration, Instant};

use lrlens_grammar::{Production, Symbol, Translation};
use lrlens_lr::Table;
use lrlens_lr::compare::Change;
use lrlens_syntax::{Alternative, Span};
use rustc_hash::{FxBuildHasher, FxHashMap};
use similar::{Algorithm, DiffTag};

use super::levels;
use crate::show::Show;

/// Past this, what is left of the two lists counts as replaced, and is matched in order.
const ALIGNMENT_TIME: Duration = Duration::from_millis(200);

pub(crate) struct Changes {
    pub list: Vec<(Change, Span)>,
    /// By old production: the new one that it has become, changed or not.
    pub successors: Vec<Option<Production>>,
    /// The productions that only one version has.
    pub removed: Vec<Production>,
    pub added: Vec<Production>,
}

/// Equal for productions with the same symbols and the same `%prec`.
fn fingerprint(
    show: Show,
    production: Production,
    number: impl Fn(Symbol) -> Option<Symbol>,
) -> u64 {
    let symbols = [show.grammar.lhs(production)]
        .into_iter()
        .chain(show.grammar.rhs(production).iter().copied());
    let lender = show.reading.precedences.terminal_for(production);
    // A terminal that gets a rule is another symbol, but the productions that use it are as before.
    let known = |own: Symbol| number(own).ok_or_else(|| show.symbol(own));
    symbols.chain(lender).fold(u64::from(lender.is_some()), |hash, own| {
        FxBuildHasher.hash_one((hash.rotate_left(17), known(own)))
    })
}

/// Its tokens, with the rule's name.
fn words<'a>(show: Show<'a>, alternative: &Alternative) -> impl Iterator<Item = &'a str> + use<'a> {
    let tokens =
        show.source.tree.tokens_in(alternative.span).filter(|token| !token.kind.is_comment());
    std::iter::once(show.reading.rule_of(alternative).name_span)
        .chain(tokens.map(|token| token.span))
        .map(move |span| span.of(show.source.text()))
}

/// The alternative that made the production, if the other version has fewer like it. Where a
/// generator inlines rules, that may be one from which only some of its symbols come.
fn edited_alternative(show: Show, production: Production, other: Show) -> Option<usize> {
    let items =
        (0..show.grammar.rhs(production).len()).map(|dot| show.grammar.item(production, dot));
    let inlined =
        items.filter_map(|item| show.reading.alternative_at(show.reading.item_span(item).start()));
    let mut all = show
        .reading
        .origin(production)
        .alternative
        .map(|own| own as usize)
        .into_iter()
        .chain(inlined);
    all.find(|&index| {
        let own = &show.reading.alternatives[index];
        let name = show.reading.rule_of(own).name_span.of(show.source.text());
        let first_word = words(show, own).nth(1).unwrap_or_default();
        let copies = |version: Show| {
            let text = version.source.text();
            let rules = version.reading.rules.iter().filter(|rule| {
                rule.name_span.len() == name.len() && rule.name_span.of(text) == name
            });
            let all =
                rules.flat_map(|rule| &version.reading.alternatives[rule.alternatives.clone()]);
            // Finding an alternative's tokens is slow, and a rule may have hundreds.
            let likely = all.filter(|copy| text[copy.span.start()..].starts_with(first_word));
            likely.filter(|copy| words(version, copy).eq(words(show, own))).count()
        };
        copies(show) > copies(other)
    })
}

/// By old production: the new one with the same fingerprint.
fn aligned(old: Show, new: Show, forward: &Translation) -> Vec<Option<Production>> {
    let backward = forward.inverse();
    let list = |show: Show, number: &dyn Fn(Symbol) -> Option<Symbol>| -> Vec<(u64, u64)> {
        let text =
            |own| show.reading.alternative_of(own).map(|found| found.span.of(show.source.text()));
        show.grammar
            .productions()
            .map(|own| (fingerprint(show, own, number), FxBuildHasher.hash_one(text(own))))
            .collect()
    };
    let (before, after) = (
        list(old, &|own| forward.symbol(own)),
        list(new, &|own| backward.symbol(own).map(|_| own)),
    );
    let (mut matches, mut unmatched) =
        (vec![None; before.len()], FxHashMap::<u64, Vec<usize>>::default());
    let steps = similar::capture_diff_slices_deadline(
        Algorithm::Myers,
        &before,
        &after,
        Some(Instant::now() + ALIGNMENT_TIME),
    );
    for (tag, old, new) in steps.iter().rev().map(|step| step.as_tag_tuple()) {
        match tag {
            DiffTag::Equal => old.zip(new).for_each(|(old, new)| matches[old] = Some(new)),
            _ => new.rev().for_each(|new| unmatched.entry(after[new].0).or_default().push(new)),
        }
    }
    let moved = |(found, (own, _)): (Option<usize>, (u64, u64))| {
        found.or_else(|| unmatched.get_mut(&own)?.pop()).map(Production::new)
    };
    matches.into_iter().zip(before).map(moved).collect()
}

/// What the markers say at each position, apart from their numbers.
fn marks(show: Show, production: Production) -> impl Iterator<Item = (u32, u32, usize)> {
    let (marks, positions) = (show.grammar.marks(), &show.reading.precedences.positions);
    let dots = (0..=show.grammar.rhs(production).len()).filter(|_| !positions.is_empty());
    dots.map(move |dot| show.grammar.item(production, dot).index()).map(move |item| {
        (positions[item], marks.cuts[item], marks.marker_sets.get(marks.markers[item]).len())
    })
}

impl Changes {
    pub fn between(
        (old, old_table): (Show, &Table),
        (new, new_table): (Show, &Table),
        forward: &Translation,
    ) -> Self {
        let mut successors = aligned(old, new, forward);
        let mut is_added = vec![true; new.grammar.production_count()];
        successors.iter().flatten().for_each(|own| is_added[own.index()] = false);
        let added: Vec<Production> =
            new.grammar.productions().filter(|own| is_added[own.index()]).collect();
        let removed: Vec<Production> =
            old.grammar.productions().filter(|own| successors[own.index()].is_none()).collect();

        let mut by_place: BTreeMap<Span, Change> = BTreeMap::new();
        let place = |own: Production| {
            let edited =
                edited_alternative(new, own, old).map(|index| &new.reading.alternatives[index]);
            let span = edited
                .map(|found| if found.symbols.is_empty() { new.place(own) } else { found.symbols });
            span.or(new.grammar.is_start(own).then(|| new.place(own)))
        };
        let mut remarked = Change::default();
        for (before, after) in
            old.grammar.productions().filter_map(|own| Some((own, successors[own.index()]?)))
        {
            if !marks(old, before).eq(marks(new, after)) {
                let change =
                    place(after).map_or(&mut remarked, |span| by_place.entry(span).or_default());
                change.removed.push(before);
                change.added.push(after);
            }
        }
        let mut free = added.clone();
        for &before in &removed {
            let after = most_alike(forward, before, &free).map(|position| free.remove(position));
            successors[before.index()] = after;
            let span = match after {
                Some(after) => place(after),
                None => {
                    edited_alternative(old, before, new).map(|_| place_of_removed(old, new, before))
                }
            };
            span.into_iter()
                .for_each(|span| by_place.entry(span).or_default().removed.push(before));
        }
        for &after in &added {
            place(after)
                .into_iter()
                .for_each(|span| by_place.entry(span).or_default().added.push(after));
        }
        if let Some(span) =
            levels::first_changed_marker(old, new).filter(|_| !remarked.added.is_empty())
        {
            by_place.insert(span, remarked);
        }
        for (span, rank) in levels::changed_ranks(old, new, forward) {
            by_place.entry(span).or_default().ranks.push(rank);
        }
        if old_table.algorithm() != new_table.algorithm() {
            let span =
                new.reading.options.algorithm.map_or(new.place(Production(0)), |(_, span)| span);
            by_place.entry(span).or_default().is_algorithm = true;
        }
        let list = by_place.into_iter().map(|(span, change)| (change, span)).collect();
        Self { list, successors, removed, added }
    }
}

/// The position of the production that the old one was most likely edited into.
fn most_alike(
    forward: &Translation,
    before: Production,
    candidates: &[Production],
) -> Option<usize> {
    let old: Vec<Option<Symbol>> =
        forward.old.rhs(before).iter().map(|&own| forward.symbol(own)).collect();
    let shared = |after: Production| {
        let new = forward.new.rhs(after);
        old.iter().flatten().filter(|own| new.contains(own)).count()
    };
    let is_sibling =
        |after: Production| Some(forward.new.lhs(after)) == forward.symbol(forward.old.lhs(before));
    let is_alike = |&(_, &after): &(usize, &Production)| {
        is_sibling(after) && 2 * shared(after) + 1 >= old.len().min(forward.new.rhs(after).len())
    };
    let best = candidates.iter().enumerate().filter(is_alike).min_by_key(|&(_, &after)| {
        (old.len() - shared(after), forward.new.rhs(after).len().abs_diff(old.len()))
    });
    best.map(|(position, _)| position)
}

/// The name of its rule, or of the nearest one before that is still there.
fn place_of_removed(old: Show, new: Show, production: Production) -> Span {
    let earlier = old
        .reading
        .rules
        .iter()
        .rev()
        .skip_while(|rule| rule.span.start() > old.place(production).start());
    let mut kept = earlier.filter_map(|rule| {
        new.reading
            .rules
            .iter()
            .find(|other| new.reading.name(other.name).shown == old.reading.name(rule.name).shown)
    });
    kept.next().map_or(new.place(Production(0)), |rule| rule.name_span)
}
