//! Sentences of the grammar, as token names.

use lrlens_lr::textbook::{Enumeration, random_sentences, shortest_sentences};

use crate::Analysis;

pub enum Sampling {
    Shortest,
    /// Each of about that many tokens.
    Random {
        seed: u64,
        length: usize,
    },
}

pub struct Sentences<'a> {
    pub sentences: Vec<Vec<&'a str>>,
    /// There are more, but too long or too slow to find.
    pub is_cut_short: bool,
}

pub fn sentences(analysis: &Analysis, count: usize, sampling: Sampling) -> Result<Sentences<'_>, String> {
    let show = super::show(analysis)?;
    if !show.grammar.usefulness().is_productive(show.grammar.start()) {
        return Err(super::why_not(analysis));
    }
    let Enumeration { sentences, is_cut_short } = match sampling {
        Sampling::Shortest => shortest_sentences(show.grammar, count),
        Sampling::Random { seed, length } => Enumeration {
            sentences: random_sentences(show.grammar, count, length, seed),
            is_cut_short: false,
        },
    };
    if sentences.is_empty() && count > 0 {
        return Err(
            "Every sentence of the grammar is too long to write out, or needs the error token".to_string()
        );
    }
    let names = |sentence: Vec<_>| sentence.into_iter().map(|symbol| show.symbol(symbol)).collect();
    Ok(Sentences { sentences: sentences.into_iter().map(names).collect(), is_cut_short })
}
