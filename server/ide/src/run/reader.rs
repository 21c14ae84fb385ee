//! Takes an input to its tokens and through the LR parser, in the way of the file's dialect.

use lrlens_lr::Table;
use lrlens_lr::parse::{self, Run};
use lrlens_syntax::{excerpt, lezer};

use super::forking::{Forker, Supply};
use super::tokens::UNKNOWN;
use super::{Tokenizer, Tokens};
use crate::show::Show;

/// Lezer's tokens depend on the parser's state, so only its parser can split a text.
pub(super) fn has_contextual_tokens(show: Show) -> bool {
    show.grammar.marks().is_some()
}

/// The error says why the text cannot be split.
pub(super) fn run(
    show: Show,
    table: &Table,
    tokenizer: &Tokenizer,
    input: &str,
) -> Result<(Tokens, Run), String> {
    let tokens = tokenizer.split(input);
    if !has_contextual_tokens(show) {
        let run = parse::run(table, &tokens.symbols);
        return Ok((tokens, run));
    }
    let contexts: Vec<_> = table.token_contexts().iter().map(|(context, _)| context).collect();
    let lexer = lezer::Tokenizer::new(show.reading, &contexts)
        .ok_or("The automaton of the tokens is larger than the limit, so text cannot be read".to_string());
    let of_text = lexer.and_then(|lexer| Forker::run(show, table, Supply::Text(lexer, input)));
    let is_accepted =
        |found: &Result<(Tokens, Run), String>| found.as_ref().is_ok_and(|(_, run)| run.result.is_ok());
    let has_name = tokens
        .symbols
        .iter()
        .zip(&tokens.places)
        .any(|(&symbol, place)| symbol != UNKNOWN && show.symbol(symbol) == &input[place.clone()]);
    if let (Some(&UNKNOWN), Some(place)) = (tokens.symbols.last(), tokens.places.last()) {
        return of_text
            .map_err(|why| format!("{why} ({} is no token's name)", excerpt(&input[place.clone()])));
    } else if !has_name && of_text.is_ok() {
        return of_text;
    }
    let of_names = Forker::run(show, table, Supply::Names(&tokens));
    if is_accepted(&of_text) && !is_accepted(&of_names) { of_text } else { of_names }
}
