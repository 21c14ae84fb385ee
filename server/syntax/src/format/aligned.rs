//! A layout for rules with an arrow and bars: bars under the arrow, and actions and comments in a
//! column.

use std::ops::Range;

use crate::{Kind, Rule, Source, line_start};
use unicode_width::UnicodeWidthStr;

use super::Spacing;

/// Where the bars go if the first alternative is not on the name's line.
const HANGING_BAR: usize = 2;
const STEP: usize = 2;
/// A longer line does not push the actions and comments of the others to the right.
const WIDEST_ALIGNED: usize = 60;

#[derive(Clone, Copy)]
pub(crate) struct Aligned {
    /// Whether the arrow always has a space before it. If not, `name:` stays as it is.
    pub spaces_arrow: bool,
    /// Whether a label at the start of a line is the line's number, which stays where it is.
    pub has_numbered_lines: bool,
}

impl Aligned {
    pub fn space(self, source: &Source, spacing: &mut Spacing) {
        for index in 0..spacing.tokens.len() {
            let kind = spacing.tokens[index].kind;
            spacing.spaces[index] = match spacing.starts_line(index) {
                true => matches!(kind, Kind::Directive | Kind::Separator).then_some(0),
                false if kind.is_comment() || kind == Kind::Code => None,
                false => spacing.collapsed(index),
            };
        }
        let rules = &source.reading.rules;
        for (number, rule) in rules.iter().enumerate() {
            let neighbours = [number.wrapping_sub(1), number + 1]
                .into_iter()
                .filter_map(|other| rules.get(other));
            let column = arrow_column(source, rule);
            let is_aligned = column.is_some()
                && neighbours.into_iter().any(|other| arrow_column(source, other) == column);
            let index_of =
                |offset| spacing.tokens.partition_point(|token| token.span.start() < offset);
            let mut tokens = index_of(rule.span.start())..index_of(rule.span.end());
            if tokens.start > 0
                && spacing.tokens[tokens.start - 1].kind == Kind::Label
                && !spacing.starts_line(tokens.start)
            {
                tokens.start -= 1;
            }
            while spacing.tokens.get(tokens.end).is_some_and(|next| next.kind.is_comment())
                && !spacing.starts_line(tokens.end)
            {
                tokens.end += 1;
            }
            if !tokens.is_empty() {
                space_rule(spacing, self, rule, tokens.clone(), is_aligned);
                align(spacing, tokens.clone(), |kind| kind == Kind::Action);
                align(spacing, tokens, Kind::is_comment);
            }
        }
    }
}

/// None unless the name starts its line, and only spaces lie between it and the arrow.
fn arrow_column(source: &Source, rule: &Rule) -> Option<usize> {
    let head = &source.text()[line_start(source.text(), rule.arrow.start())..rule.arrow.start()];
    (head.ends_with(' ') && head.trim_end_matches(' ') == rule.name_span.of(source.text()))
        .then(|| head.width())
}

/// An arrow that the author has aligned with a neighbour's stays where it is.
fn space_rule(
    spacing: &mut Spacing,
    style: Aligned,
    rule: &Rule,
    tokens: Range<usize>,
    is_aligned: bool,
) {
    let (mut column, mut bar_column) = (0, HANGING_BAR);
    let is_arrow =
        |spacing: &Spacing, index: usize| spacing.tokens[index].span.start() == rule.arrow.start();
    let is_bar = |spacing: &Spacing, index: usize| spacing.tokens[index].kind == Kind::Bar;
    for index in tokens.clone() {
        let token = spacing.tokens[index];
        let next = (index..tokens.end)
            .find(|&next| !spacing.tokens[next].kind.is_comment())
            .unwrap_or(index);
        let is_outer = |index: usize| {
            is_bar(spacing, index)
                || is_arrow(spacing, index)
                || Some(spacing.tokens[index].span) == rule.terminator
        };
        spacing.spaces[index] = match spacing.starts_line(index) {
            true if index == tokens.start => Some(0),
            true if spacing.spans_lines(index)
                || (token.kind == Kind::Label && style.has_numbered_lines) =>
            {
                None
            }
            true if is_outer(next) => Some(bar_column),
            true if token.kind.is_action()
                && !is_outer(index - 1)
                && spacing.tokens[index - 1].span != rule.arrow =>
            {
                Some(bar_column + 2 * STEP)
            }
            true => Some(bar_column + STEP),
            false if is_aligned && is_arrow(spacing, index) => None,
            false if index == tokens.start || (!style.spaces_arrow && is_arrow(spacing, index)) => {
                spacing.spaces[index]
            }
            false if token.kind.is_comment() || token.kind.is_action() => Some(1),
            false
                if [index - 1, index].into_iter().any(|near| {
                    is_bar(spacing, near) || spacing.tokens[near].span == rule.arrow
                }) =>
            {
                Some(1)
            }
            false => spacing.spaces[index],
        };
        column = spacing.end_column(index, column);
        let after = (index + 1..tokens.end)
            .find(|&after| !spacing.tokens[after].kind.is_comment() || spacing.starts_line(after));
        let hangs =
            after.is_some_and(|after| spacing.starts_line(after) && !is_bar(spacing, after));
        if is_arrow(spacing, index) && (!hangs || spacing.starts_line(index)) {
            bar_column =
                column.saturating_sub(1 + token.span.len().saturating_sub(rule.arrow.len()));
        }
    }
}

/// Puts in one column the tokens of a kind that end their lines, comments aside.
fn align(spacing: &mut Spacing, tokens: Range<usize>, is_wanted: impl Fn(Kind) -> bool) {
    let (mut column, mut found) = (0, Vec::new());
    for index in tokens.clone() {
        let ends_line =
            (index + 1..tokens.end).take_while(|&next| !spacing.starts_line(next)).all(|next| {
                spacing.tokens[next].kind.is_comment()
                    || spacing.tokens[next].kind == Kind::Terminator
            });
        let is_first_of_kind = index > tokens.start && !is_wanted(spacing.tokens[index - 1].kind);
        let is_movable =
            !spacing.starts_line(index) && !spacing.spans_lines(index) && column <= WIDEST_ALIGNED;
        if is_wanted(spacing.tokens[index].kind) && is_first_of_kind && is_movable && ends_line {
            found.push((index, column));
        }
        column = spacing.end_column(index, column);
    }
    let widest = found.iter().map(|&(_, column)| column).max().unwrap_or(0);
    found.into_iter().for_each(|(index, column)| spacing.spaces[index] = Some(widest + 1 - column));
}
