//! Runs the grammar on an input, with any of the parsers.

pub(crate) mod examples;

mod binary_form;
mod reader;
mod report;
mod tokens;
mod trace;

use lrlens_lr::parse::{self, Choice, Cyk, Earley, Failure, Ll1, Move};
use lrlens_lr::textbook::PastReduced;
use lrlens_lr::{Control, Event, Table, Tree};

pub(crate) use tokens::{Tokenizer, Tokens};

use crate::show::Show;
use crate::views;
use crate::{Analysis, Error};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parser {
    Lr,
    PastReduced,
    Item,
    Ll1,
    Earley,
    Cyk,
}

impl Parser {
    pub const ALL: [(&str, Parser); 6] = [
        ("lr", Self::Lr),
        ("past-reduced", Self::PastReduced),
        ("item", Self::Item),
        ("ll1", Self::Ll1),
        ("earley", Self::Earley),
        ("cyk", Self::Cyk),
    ];
}

/// What a parser did, in its own terms.
pub(crate) enum Record<'a> {
    ShiftReduce {
        moves: Vec<Move>,
        choices: Vec<Choice>,
    },
    /// The accepting run is read off the tree.
    Item,
    Ll1(Vec<Event>),
    Earley(Earley<'a>),
    Cyk(Cyk<'a>),
}

pub struct Parse<'a> {
    pub(crate) show: Show<'a>,
    pub(crate) input: &'a str,
    pub(crate) tokens: Tokens,
    pub(crate) record: Record<'a>,
    /// One tree, or two where a general parser finds the input ambiguous.
    pub(crate) result: Result<Vec<Tree>, Failure>,
}

impl<'a> Parse<'a> {
    /// The error says why the parser cannot run at all.
    pub fn new(
        analysis: &'a Analysis,
        parser: Parser,
        input: &'a str,
        control: &Control,
    ) -> Result<Self, Error> {
        let show = views::show(analysis)?;
        let tokenizer = Tokenizer::new(show)?;
        let (tokens, own_run) =
            match parser == Parser::Lr || show.grammar.policy().has_contextual_tokens {
                true => reader::run(show, views::built(analysis)?.1, &tokenizer, input)
                    .map(|(tokens, run)| (tokens, Some(run)))?,
                false => (tokenizer.split(input), None),
            };
        let (grammar, symbols) = (show.grammar, &tokens.symbols);
        let shift_reduce = |run: parse::Run| {
            (
                run.result.map(|tree| vec![tree]),
                Record::ShiftReduce { moves: run.moves, choices: run.choices },
            )
        };
        let (result, record) = match parser {
            Parser::Lr => shift_reduce(own_run.expect("the LR parser has run")),
            Parser::PastReduced => shift_reduce(parse::run(
                &past_reduced(views::built(analysis)?.1, control)?,
                symbols,
            )),
            Parser::Item => (Earley::parse(grammar, symbols).result, Record::Item),
            Parser::Ll1 => {
                let run = Ll1::new(grammar).run(symbols);
                (run.result.map(|tree| vec![tree]), Record::Ll1(run.events))
            }
            Parser::Earley => {
                let earley = Earley::parse(grammar, symbols);
                (earley.result.clone(), Record::Earley(earley))
            }
            Parser::Cyk => {
                let cyk = Cyk::parse(grammar, symbols);
                (cyk.result.clone().map(|tree| vec![tree]), Record::Cyk(cyk))
            }
        };
        match result {
            Err(Failure::TooLarge(limit)) => Err(Error::ParserLimit(limit)),
            result => Ok(Self { show, input, tokens, record, result }),
        }
    }

    pub fn is_accepted(&self) -> bool {
        self.result.is_ok()
    }
}

pub(crate) fn past_reduced(table: &Table, control: &Control) -> Result<PastReduced, Error> {
    use lrlens_grammar::Algorithm::{Lalr, Lr1};
    if !matches!(table.algorithm(), Lalr | Lr1) {
        return Err(Error::NoPastReduced(table.algorithm()));
    }
    PastReduced::new(table, control).map_err(|_| Error::PastReducedTooLarge)
}
