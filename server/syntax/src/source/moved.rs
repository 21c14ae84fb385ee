//! In some dialects, an edit within an action or a comment only moves what the file says. The
//! reading is then copied rather than made again.

use std::sync::Arc;

use crate::tree::Placed;
use crate::{Expectations, Kind, Options, Reading, Source, Span, Token, Tree};

/// The text from `from` on has moved.
#[derive(Clone, Copy)]
struct Shift {
    from: usize,
    distance: isize,
}

impl Shift {
    fn offset(self, offset: usize) -> usize {
        if offset >= self.from { offset.wrapping_add_signed(self.distance) } else { offset }
    }

    fn apply(self, span: &mut Span) {
        *span = Span::new(self.offset(span.start()), self.offset(span.end()));
    }
}

/// None unless the trees differ in the inside of one such token and in nothing else.
pub(crate) fn moved_reading(old: &Source, new: &Tree) -> Option<Reading> {
    let is_comparable = old.dialect() == new.dialect() && old.tree.blocks.len() == new.blocks.len();
    if !is_comparable || !new.dialect().profile().has_inert_actions || old.reading.has_errors() {
        return None;
    }
    let reread = old
        .tree
        .blocks
        .iter()
        .zip(&new.blocks)
        .filter(|(old, new)| !Arc::ptr_eq(&old.block, &new.block));
    let is_alike = |(old, new): (&Placed, &Placed)| {
        old.block.tokens.len() == new.block.tokens.len()
            && old.block.problems.is_empty()
            && new.block.problems.is_empty()
    };
    if !reread.clone().all(is_alike) {
        return None;
    }
    let pairs = reread.clone().flat_map(|(old, new)| old.tokens().zip(new.tokens()));
    let differs = |(one, other): &(Token, Token)| {
        one.kind != other.kind || one.span.of(old.text()) != other.span.of(new.text())
    };
    let mut changed = pairs.clone().filter(differs);
    let (before, _) =
        changed.next().filter(|(one, other)| one.kind == other.kind && changed.next().is_none())?;
    let shift = Shift {
        from: before.span.end(),
        distance: new.text().len() as isize - old.text().len() as isize,
    };
    let keeps_its_place = |(mut one, other): (Token, Token)| {
        shift.apply(&mut one.span);
        one.span == other.span
    };
    // A problem's message may quote what lies in its span.
    let is_quoted = old.reading.problems.iter().any(|problem| problem.span.meets(before.span));
    let is_inert = (before.kind == Kind::Comment || before.kind.is_action()) && !is_quoted;
    let blocks_stay = old
        .tree
        .blocks
        .iter()
        .zip(&new.blocks)
        .all(|(old, new)| shift.offset(old.start) == new.start);
    (is_inert && blocks_stay && pairs.clone().all(keeps_its_place))
        .then(|| shifted(&old.reading, shift))
}

fn shifted(old: &Reading, shift: Shift) -> Reading {
    debug_assert!(old.own.is_none(), "the places in a dialect's own data cannot be moved");
    let mut reading = old.clone();
    let Reading { mentions, rules, alternatives, options, problems, origins, item_spans, .. } =
        &mut reading;
    // No `..` here, so that a new option cannot be forgotten.
    let Options {
        is_glr: _,
        is_ll1: _,
        is_compact: _,
        has_operators: _,
        patterns: _,
        algorithm,
        expected,
        expected_in_rules,
        precedence_lines,
        examples,
    } = options;
    let apply = |span: &mut Span| shift.apply(span);
    mentions.iter_mut().for_each(|mention| apply(&mut mention.span));
    origins
        .iter_mut()
        .flat_map(|own| own.template_use.iter_mut().chain([&mut own.span]))
        .for_each(apply);
    item_spans.iter_mut().chain(algorithm.as_mut().map(|(_, span)| span)).for_each(apply);
    for rule in rules {
        [&mut rule.name_span, &mut rule.arrow, &mut rule.span]
            .into_iter()
            .chain(&mut rule.terminator)
            .for_each(apply);
    }
    for own in alternatives {
        [&mut own.opener, &mut own.span, &mut own.symbols]
            .into_iter()
            .chain(&mut own.precedence)
            .for_each(apply);
    }
    for Expectations { shift_reduce, reduce_reduce } in
        expected_in_rules.iter_mut().map(|(_, own)| own).chain([expected])
    {
        shift_reduce.iter_mut().chain(reduce_reduce).for_each(|own| apply(&mut own.span));
    }
    precedence_lines
        .iter_mut()
        .flat_map(|line| [&mut line.directive, &mut line.span])
        .for_each(apply);
    for example in examples {
        apply(&mut example.span);
        example
            .offsets
            .iter_mut()
            .for_each(|offset| *offset = shift.offset(*offset as usize) as u32);
    }
    problems.iter_mut().flat_map(|problem| problem.spans_mut()).for_each(apply);
    reading
}
