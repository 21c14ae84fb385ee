//! Answers the explorer page's queries. Symbols and productions are numbers into the overview's
//! lists.

mod automaton;
mod key;
mod railroad;
mod snapshot;

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use lrlens_grammar::{Item, Production};
use lrlens_lr::explain::Conflict;
use lrlens_lr::parse::Move;
use lrlens_lr::{Control, State};
use lrlens_syntax::{Edit, Reading, Span};
use serde::Deserialize;
use serde_json::value::{RawValue, to_raw_value};
use serde_json::{Value, json};

use crate::memo::Memo;
use crate::run::Record;
use crate::views::{self, Classes};
use crate::{Analysis, Error, Explanation, Form, Parse, Parser, Transformed};
use automaton::Automaton;
use key::AutomatonKey;
pub use snapshot::reply_json;

const MOST_STATES_AT_ONCE: usize = 500;
const MOST_MATCHES: usize = 100;
const MOST_PLAYGROUND_BYTES: usize = 20_000;

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "kebab-case")]
pub enum Query {
    Overview,
    Automaton {
        automaton: AutomatonKey,
    },
    States {
        automaton: AutomatonKey,
        ids: Vec<usize>,
    },
    /// The states with a kernel item that holds the text.
    Search {
        automaton: AutomatonKey,
        text: String,
    },
    /// How far these symbols lead from the start. It finds a state again after an edit.
    Walk {
        automaton: AutomatonKey,
        symbols: Vec<String>,
    },
    Sets,
    Classes,
    Conflicts,
    Railroad {
        rule: String,
    },
    Parse {
        input: String,
    },
    /// The steps to a form, by its name on the command line.
    Transform {
        form: String,
    },
    ApplyTransform {
        form: String,
    },
    /// Where an item, or without a dot its production, is written.
    Locate {
        production: usize,
        dot: Option<usize>,
    },
    /// The title guards against a page that shows an older version's fixes.
    Apply {
        conflict: usize,
        title: String,
    },
}

pub type Answer = Result<Box<RawValue>, Error>;

/// One version of a file, with the automata that the page has asked for.
pub struct Explorer {
    pub analysis: Arc<Analysis>,
    /// The number of the text in the editor that has it open, if one does.
    pub version: Option<i32>,
    control: Control,
    automata: Memo<AutomatonKey, Result<Automaton, Error>>,
    conflicts: OnceLock<Result<Vec<Explanation>, Error>>,
}

fn raw(value: impl serde::Serialize) -> Answer {
    Ok(to_raw_value(&value).expect("an answer has only strings as keys"))
}

/// How LaTeX spells each character that a picture can hold, other than ASCII letters and digits.
fn latex_spellings(reading: &Reading) -> Value {
    let in_names = reading.names.iter().flat_map(|name| name.shown.chars());
    let characters: BTreeSet<char> = ('!'..='~').chain("→•ε…".chars()).chain(in_names).collect();
    let others = characters.into_iter().filter(|own| !own.is_ascii_alphanumeric());
    others.map(|own| (own.to_string(), views::escape_typewriter(&own.to_string()))).collect()
}

impl Explorer {
    pub fn new(analysis: Arc<Analysis>, version: Option<i32>, control: Control) -> Self {
        Self { analysis, version, control, automata: Memo::new(), conflicts: OnceLock::new() }
    }

    /// Stops long answers, once the file has changed.
    pub fn cancel(&self) {
        self.control.cancel();
    }

    pub fn answer(&self, query: &Query) -> Answer {
        let analysis = &*self.analysis;
        match query {
            Query::Overview => raw(self.overview()),
            Query::Automaton { automaton } => {
                self.with_automaton(*automaton, |found| raw(found.summary()))
            }
            Query::States { automaton, ids } => self.with_automaton(*automaton, |found| {
                raw(ids
                    .iter()
                    .take(MOST_STATES_AT_ONCE)
                    .map(|&id| found.state(id))
                    .collect::<Vec<_>>())
            }),
            Query::Search { automaton, text } => self.with_automaton(*automaton, |found| {
                raw(found
                    .search(views::show(analysis)?, text)
                    .take(MOST_MATCHES)
                    .collect::<Value>())
            }),
            Query::Walk { automaton, symbols } => self.with_automaton(*automaton, |found| {
                raw(found.walk(views::show(analysis)?, symbols))
            }),
            Query::Sets => raw(views::sets_json(&analysis.source)?),
            Query::Classes => raw(Classes::new(analysis, &self.control)?.json()),
            Query::Conflicts => {
                let explain = || {
                    Ok(crate::explanations(analysis, crate::Extent::All, &self.control)?.conflicts)
                };
                raw(self.conflicts.get_or_init(explain).as_ref().map_err(Error::clone)?)
            }
            Query::Apply { .. } | Query::ApplyTransform { .. } => Err(Error::NoEditor),
            Query::Transform { form } => raw(self.transformed(form)?),
            Query::Railroad { rule } => {
                raw(railroad::of_rule(&analysis.source, rule).ok_or(Error::NoSuchRule)?)
            }
            Query::Parse { input } => self.parse(input),
            Query::Locate { .. } => {
                let (source, span) =
                    (&analysis.source, self.place(query).ok_or(Error::NoSuchItem)?);
                let line = source.lines().line_of(span.start());
                raw(
                    json!({"line": line + 1, "text": lrlens_syntax::excerpt(source.lines().span(source.text(), line).of(source.text()))}),
                )
            }
        }
    }

    fn with_automaton(
        &self,
        key: AutomatonKey,
        answer: impl FnOnce(&Automaton) -> Answer,
    ) -> Answer {
        let cell = self.automata.cell(key);
        answer(
            cell.get_or_init(|| Automaton::new(&self.analysis, key, &self.control))
                .as_ref()
                .map_err(Error::clone)?,
        )
    }

    fn overview(&self) -> Value {
        let (analysis, reading) = (&*self.analysis, self.analysis.reading());
        let error = reading.problems.iter().find(|problem| problem.is_error());
        let conflicts = analysis.table.iter().flat_map(|table| Conflict::all(table));
        let causes: BTreeSet<_> = conflicts.map(Conflict::actions).collect();
        let mut overview = json!({
            "dialect": analysis.source.dialect().key(),
            "algorithm": analysis.algorithm().key(),
            "state_count": analysis.state_count(),
            "conflict_count": analysis.conflict_counts().total(),
            "cause_count": causes.len(),
            "problem": views::built(analysis).err().map(|why| why.to_string()).or(error.map(|error| error.message.clone())),
            "rules": railroad::rule_names(reading),
            "examples": reading.options.examples.iter().map(|own| json!({"input": own.input, "should_accept": own.should_accept})).collect::<Value>(),
            "has_editor": self.version.is_some(),
            "latex": latex_spellings(reading),
            "grammar": null,
        });
        if let Some(show) = analysis.show() {
            let (grammar, (terminals, nonterminals)) = (show.grammar, views::columns(show));
            let production = |own: Production| {
                let rhs: Vec<u32> = grammar.rhs(own).iter().map(|symbol| symbol.0).collect();
                json!({"lhs": grammar.lhs(own).0, "rhs": rhs, "is_useful": grammar.usefulness().is_useful(own)})
            };
            overview["grammar"] = json!({
                "symbols": grammar.symbols().map(|symbol| show.symbol(symbol)).collect::<Value>(),
                "terminal_count": grammar.terminal_count(),
                "columns": terminals.iter().chain(&nonterminals).map(|symbol| symbol.0).collect::<Value>(),
                "productions": grammar.productions().map(production).collect::<Value>(),
            });
        }
        overview
    }

    /// The run of the file's own LR parser.
    fn parse(&self, input: &str) -> Answer {
        if input.len() > MOST_PLAYGROUND_BYTES {
            return Err(Error::InputTooLong(MOST_PLAYGROUND_BYTES));
        }
        let parse = Parse::new(&self.analysis, Parser::Lr, input, &self.control)?;
        let token = |(symbol, place): (&lrlens_grammar::Symbol, &std::ops::Range<usize>)| json!({"symbol": parse.show.grammar.is_terminal(*symbol).then_some(symbol.0), "text": input[place.clone()]});
        let taken = |taken: &Move| match *taken {
            Move::Shift(state) => json!({"move": "shift", "state": state.0}),
            Move::Reduce(production, state) => {
                json!({"move": "reduce", "production": production.0, "state": state.0})
            }
            Move::Accept(production) => json!({"move": "accept", "production": production.0}),
        };
        let moves =
            if let Record::ShiftReduce { moves, .. } = &parse.record { &moves[..] } else { &[] };
        raw(json!({
            "tokens": parse.tokens.symbols.iter().zip(&parse.tokens.places).map(token).collect::<Value>(),
            "moves": moves.iter().map(taken).collect::<Value>(),
            "error": parse.failure_message(),
            "notes": parse.notes(),
        }))
    }

    fn transformed(&self, key: &str) -> Result<Transformed, Error> {
        let (_, form) =
            Form::ALL.into_iter().find(|&(own, _)| own == key).ok_or(Error::NoSuchForm)?;
        Ok(crate::transform(&self.analysis.source, form)?)
    }

    /// The edits that an `apply` query asks for. Only an editor can make them.
    pub fn edits(&self, query: &Query) -> Option<Result<Vec<Edit>, Error>> {
        if let Query::ApplyTransform { form } = query {
            let edits =
                |own: Transformed| own.loss.is_none().then(|| own.edits(&self.analysis.source));
            return Some(
                self.transformed(form).and_then(|own| edits(own).ok_or(Error::NotApplied)),
            );
        }
        let Query::Apply { conflict, title } = query else { return None };
        let known = self.conflicts.get().filter(|_| self.control.check().is_ok());
        let fixes = known.and_then(|known| Some(&known.as_ref().ok()?.get(*conflict)?.fixes));
        let found = fixes.and_then(|fixes| fixes.iter().find(|own| own.fix.title == *title));
        Some(found.map(|own| own.fix.edits.clone()).ok_or(Error::Cancelled))
    }

    /// The text that a `locate` query asks for.
    pub fn place(&self, query: &Query) -> Option<Span> {
        let (&Query::Locate { production, dot }, show) = (query, self.analysis.show()?) else {
            return None;
        };
        let production =
            (production < show.grammar.production_count()).then(|| Production::new(production))?;
        let item = dot
            .filter(|&dot| dot <= show.grammar.rhs(production).len())
            .map(|dot| show.grammar.item(production, dot));
        Some(item.map_or(show.reading.origin(production).span, |item| show.reading.item_span(item)))
    }

    /// What the page selects when the cursor is at the offset. Null outside the rules.
    pub fn focus(&self, offset: usize) -> Value {
        let reading = self.analysis.reading();
        let (Some(show), Some(rule)) = (self.analysis.show(), reading.rule_at(offset)) else {
            return Value::Null;
        };
        let item: Option<Item> = reading
            .alternative_at(offset)
            .and_then(|index| crate::production::items_at(show, index, offset).first().copied());
        let state: Option<State> = item
            .zip(self.analysis.table.as_ref())
            .and_then(|(item, table)| table.states_with(item).next());
        json!({
            "rule": reading.name(rule.name).shown,
            "production": item.map(|item| show.grammar.production(item).0),
            "dot": item.map(|item| show.grammar.dot(item)),
            "state": state.map(|state| state.0),
        })
    }
}
