//! Sentences of a grammar, precedence aside. Productions with Yacc's `error` take no part.

use std::collections::VecDeque;

use fastrand::Rng;
use lrlens_grammar::{Grammar, Production, Symbol};

use crate::shortest::{Shortest, is_error_token};

const LONGEST_SENTENCE: usize = 10_000;

type Sentences = Vec<Vec<Symbol>>;

fn is_usable(grammar: &Grammar, production: Production) -> bool {
    grammar.usefulness().is_useful(production)
        && grammar.rhs(production).iter().all(|&symbol| !is_error_token(grammar, symbol))
}

fn keep_shortest(sentences: &mut Sentences, count: usize) {
    sentences.sort_unstable_by(|one, other| (one.len(), one).cmp(&(other.len(), other)));
    sentences.dedup();
    sentences.truncate(count);
}

fn without_ends(mut sentences: Sentences) -> Sentences {
    sentences.iter_mut().for_each(|sentence| sentence.retain(|&symbol| symbol != Symbol::END));
    sentences
}

/// The first sentences by length. Each symbol's own first ones are improved until none changes.
pub fn shortest_sentences(grammar: &Grammar, count: usize) -> Sentences {
    let uses = Shortest::new(grammar);
    let mut best: Vec<Sentences> = grammar.terminals().map(|terminal| vec![vec![terminal]]).collect();
    best.resize(grammar.symbol_count(), Vec::new());
    let mut is_queued = vec![true; grammar.production_count()];
    let mut queue: VecDeque<Production> =
        (0..grammar.production_count()).rev().map(Production::new).collect();
    while let Some(production) = queue.pop_front() {
        is_queued[production.index()] = false;
        if !is_usable(grammar, production) {
            continue;
        }
        let mut found: Sentences = vec![Vec::new()];
        for symbol in grammar.rhs(production) {
            // The pair (i, j) comes after at least i + j distinct others.
            let pairs = found.iter().enumerate().flat_map(|(rank, start)| {
                best[symbol.index()].iter().take(count - rank).map(move |end| (start, end))
            });
            let mut pairs: Vec<_> =
                pairs.filter(|(start, end)| start.len() + end.len() <= LONGEST_SENTENCE).collect();
            pairs.sort_unstable_by_key(|(start, end)| start.len() + end.len());
            let mut joined = Sentences::new();
            for same_length in
                pairs.chunk_by(|one, other| one.0.len() + one.1.len() == other.0.len() + other.1.len())
            {
                if joined.len() < count {
                    joined.extend(same_length.iter().map(|(start, end)| [&start[..], end].concat()));
                    keep_shortest(&mut joined, count);
                }
            }
            found = joined;
        }
        let lhs = grammar.lhs(production);
        found.extend(best[lhs.index()].iter().cloned());
        keep_shortest(&mut found, count);
        if found != best[lhs.index()] {
            best[lhs.index()] = found;
            let users = uses.uses(lhs).iter().map(|&item| grammar.production(item));
            queue.extend(users.filter(|user| !std::mem::replace(&mut is_queued[user.index()], true)));
        }
    }
    without_ends(std::mem::take(&mut best[grammar.start().index()]))
}

/// Expands at random until about `length` tokens are due, and from then on by the shortest way.
pub fn random_sentences(grammar: &Grammar, count: usize, length: usize, seed: u64) -> Sentences {
    let (shortest, mut rng) = (Shortest::new(grammar), Rng::with_seed(seed));
    let mut sentence = || {
        let (mut form, mut is_open) = (vec![grammar.start()], true);
        let (mut due, mut expansions) = (shortest.length(&form), 20 * length + 100);
        while std::mem::take(&mut is_open) {
            let mut next = Vec::new();
            for symbol in form {
                let own = shortest.length(&[symbol]);
                let growth =
                    |production: Production| shortest.length(grammar.rhs(production)).saturating_sub(own);
                let fits = |&production: &Production| {
                    is_usable(grammar, production)
                        && growth(production) <= (length as u64).saturating_sub(due)
                };
                let fitting: Vec<Production> =
                    grammar.productions_of(symbol).iter().copied().filter(fits).collect();
                // Of two draws the longer one, so that most sentences come near the length.
                let drawn = [rng.choice(&fitting), rng.choice(&fitting)]
                    .into_iter()
                    .flatten()
                    .max_by_key(|&&drawn| growth(drawn));
                match drawn.filter(|_| expansions > 0) {
                    Some(&production) => {
                        (due, expansions, is_open) = (due + growth(production), expansions - 1, true);
                        next.extend(grammar.rhs(production));
                    }
                    None => next.push(symbol),
                }
            }
            form = next;
        }
        shortest
            .string(&form)
            .filter(|sentence| sentence.iter().all(|&symbol| !is_error_token(grammar, symbol)))
    };
    without_ends((0..count).filter_map(|_| sentence()).collect())
}
