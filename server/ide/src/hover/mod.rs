//! What the grammar and its automaton say of the place under the cursor.

mod decisions;
mod production;
mod symbol;

use lrlens_syntax::{Source, Span};

use crate::Analysis;
use crate::markup::{Markup, code, text};
use crate::run::examples;
use crate::show::Show;

pub(crate) use production::items_at;

/// How many members of a set a hover names.
const MOST_TOKENS: usize = 24;
const STILL_COMPUTING: &str = "Still computing the item sets…";

#[derive(Debug, PartialEq)]
pub struct Hover {
    pub span: Span,
    pub markup: Markup,
}

/// Without an analysis of this very source, the hover says that the items are still to come.
pub fn hover(source: &Source, analysis: Option<&Analysis>, offset: usize) -> Option<Hover> {
    let reading = &source.reading;
    let show = Show::new(reading)?;
    if let Some(example) = reading.options.examples.iter().find(|example| example.span.touches(offset)) {
        let mut markup = Markup::default();
        match analysis {
            Some(analysis) => examples::describe(&mut markup, show, analysis.table.as_deref()?, example),
            None => markup.paragraph([text(STILL_COMPUTING)]),
        }
        return (!markup.is_empty()).then_some(Hover { span: example.span, markup });
    }
    if let Some(reference) = source.value_reference_at(offset) {
        let mut markup = Markup::default();
        let owner =
            reading.mention_at(reference.owner.start()).filter(|mention| mention.span == reference.owner);
        let what = owner.map_or(text("the mid-rule action"), |owner| code(owner.span.of(source.text())));
        let noun = if reference.span.of(source.text()).starts_with('@') {
            " is the location of "
        } else {
            " is the value of "
        };
        markup.paragraph([code(reference.span.of(source.text())), text(noun), what]);
        owner.into_iter().for_each(|owner| symbol::describe(&mut markup, source, show, owner.name));
        return Some(Hover { span: reference.span, markup });
    }
    if source.tree.token_at(offset).is_some_and(|token| token.kind.is_comment()) {
        return None;
    }
    let mention = reading.mention_at(offset);
    let alternative = reading
        .alternative_at(offset)
        .filter(|&index| offset <= reading.alternatives[index].span.end() || mention.is_none());
    let mut markup = Markup::default();
    if let Some(alternative) = alternative {
        let items = items_at(show, alternative, offset);
        match analysis.map(|analysis| analysis.table.as_deref()) {
            Some(Some(table)) => production::describe(&mut markup, show, table, &items),
            unbuilt => {
                items.first().into_iter().for_each(|&item| markup.listing(show.item(item)));
                let why = if unbuilt.is_some() {
                    "There is no automaton; see the diagnostics."
                } else {
                    STILL_COMPUTING
                };
                markup.paragraph([text(why)]);
            }
        }
    }
    if let Some(mention) = mention {
        markup.divider();
        symbol::describe(&mut markup, source, show, mention.name);
    }
    let around = alternative.map(|index| {
        source
            .tree
            .token_at(offset)
            .map_or(reading.alternatives[index].symbols.to(Span::at(offset)), |token| token.span)
    });
    let span = mention.map(|mention| mention.span).or(around)?;
    (!markup.is_empty()).then_some(Hover { span, markup })
}
