//! All answers at once, for a page that has no server.

use std::collections::BTreeMap;

use lrlens_grammar::Algorithm;
use serde::Serialize;
use serde_json::value::RawValue;

use super::{Answer, Explorer, Query, railroad, raw};

/// Beside the file's own automaton, only small ones are included.
const MOST_OTHER_STATES: usize = 400;

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Reply {
    Answer(Box<RawValue>),
    Error(String),
}

#[derive(Serialize)]
struct Snapshot<'a> {
    overview: Reply,
    sets: Reply,
    classes: Reply,
    conflicts: Reply,
    /// Each is `[summary, states]`.
    automata: BTreeMap<String, Reply>,
    railroads: BTreeMap<&'a str, Reply>,
    parses: BTreeMap<&'a str, Reply>,
}

fn reply(answer: Answer) -> Reply {
    answer.map_or_else(Reply::Error, Reply::Answer)
}

/// `{"answer": …}` or `{"error": "…"}`
pub fn reply_json(answer: Answer) -> String {
    serde_json::to_string(&reply(answer)).expect("an answer is JSON")
}

impl Explorer {
    pub fn snapshot(&self) -> String {
        let (reading, own) = (self.analysis.reading(), format!("dfa:{}", self.analysis.algorithm().key()));
        let mut names = vec![own.clone()];
        if self.analysis.state_count().is_some_and(|states| states <= MOST_OTHER_STATES) {
            names.extend(Algorithm::ALL.map(|algorithm| format!("dfa:{}", algorithm.key())));
            names.extend(
                [
                    "past-reduced:lalr",
                    "past-reduced:lr1",
                    "nfa:lr0",
                    "nfa:lr1",
                    "epsilon-free:lr0",
                    "epsilon-free:lr1",
                ]
                .map(String::from),
            );
        }
        let whole = |name: &str| {
            self.with_automaton(name, |found| match found.len() <= MOST_OTHER_STATES || name == own {
                true => {
                    raw((found.summary(), (0..found.len()).map(|id| found.state(id)).collect::<Vec<_>>()))
                }
                false => {
                    Err(format!("This automaton has {} states, too many for an exported page", found.len()))
                }
            })
        };
        let ask = |query| reply(self.answer(&query));
        let inputs = reading.options.examples.iter().map(|example| example.input.as_str());
        let snapshot = Snapshot {
            overview: ask(Query::Overview),
            sets: ask(Query::Sets),
            classes: ask(Query::Classes),
            conflicts: ask(Query::Conflicts),
            automata: names.into_iter().map(|name| (name.clone(), reply(whole(&name)))).collect(),
            railroads: railroad::rule_names(reading)
                .into_iter()
                .map(|rule| (rule, ask(Query::Railroad { rule: rule.into() })))
                .collect(),
            parses: inputs.map(|input| (input, ask(Query::Parse { input: input.into() }))).collect(),
        };
        serde_json::to_string(&snapshot).expect("a snapshot is JSON")
    }
}
