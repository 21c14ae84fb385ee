//! Sentences of the grammar, as token names.

use lrlens_lr::textbook::{random_sentences, shortest_sentences};

use crate::Analysis;

pub enum Sampling {
    Shortest,
    /// Each of about that many tokens.
    Random {
        seed: u64,
        length: usize,
    },
}

pub fn sentences(analysis: &Analysis, count: usize, sampling: Sampling) -> Result<Vec<Vec<&str>>, String> {
    let show = super::show(analysis)?;
    if !show.grammar.usefulness().is_productive(show.grammar.start()) {
        return Err(super::why_not(analysis));
    }
    let sentences = match sampling {
        Sampling::Shortest => shortest_sentences(show.grammar, count),
        Sampling::Random { seed, length } => random_sentences(show.grammar, count, length, seed),
    };
    if sentences.is_empty() && count > 0 {
        return Err(
            "Every sentence of the grammar is too long to write out, or needs the error token".to_string()
        );
    }
    Ok(sentences
        .into_iter()
        .map(|sentence| sentence.into_iter().map(|symbol| show.symbol(symbol)).collect())
        .collect())
}
