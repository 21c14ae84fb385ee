//! One round's work on one conflict.

use std::time::Instant;

use lrlens_lr::explain::{Conflict, Explainer, Judgement, Verdict};
use lrlens_lr::{State, Table};

use super::Findings;

const MOST_MODELS: usize = 8;

/// One conflict in all states of one core. The first is searched.
pub(super) struct Question {
    pub conflict: Conflict,
    pub states: Vec<State>,
    pub judgement: Judgement,
    pub was_costly: bool,
}

/// What was found for other tokens of the same state and actions.
#[derive(Default)]
pub(super) struct Precedents {
    /// The verdicts whose witnesses may hold for other tokens too.
    models: Vec<Judgement>,
    lookahead_decided_last: bool,
}

pub(super) struct Round<'a> {
    pub number: usize,
    pub table: &'a Table,
    /// From before the last edit. A costly proof among them is not searched again.
    pub known: &'a Findings,
    pub deadline: Instant,
}

impl Round<'_> {
    pub fn answer(
        &self,
        explainer: &mut Explainer,
        question: &Question,
        earlier: &mut Precedents,
    ) -> Question {
        let (conflict, grammar) = (question.conflict, self.table.grammar());
        let alike =
            earlier.models.iter().find_map(|model| model.for_token(grammar, conflict.terminal));
        let is_searched = alike.is_none();
        let mut found = match self.number {
            _ if alike.is_some() || Instant::now() >= self.deadline => alike,
            0 if earlier.lookahead_decided_last => {
                explainer.by_lookahead(conflict).or_else(|| Some(explainer.judge(conflict)))
            }
            0 => Some(explainer.judge(conflict)),
            later => Some(explainer.search_further(conflict, &question.judgement, later)),
        };
        let mut was_costly = self.number > 0;
        if found.as_ref().is_none_or(|found| found.is_open) {
            let kept =
                self.known.entries_for((conflict.reduced, conflict.other)).iter().find(|kept| {
                    kept.conflict == conflict && kept.judgement.verdict == Verdict::Ambiguous
                });
            was_costly |= kept.is_some();
            found = kept.map(|kept| kept.judgement.clone()).or(found);
        }
        let judgement = found.unwrap_or_else(|| question.judgement.clone());
        earlier.lookahead_decided_last = matches!(judgement.verdict, Verdict::Lookahead(_));
        if is_searched
            && earlier.models.len() < MOST_MODELS
            && judgement.for_token(grammar, conflict.terminal).is_some()
        {
            earlier.models.push(judgement.clone());
        }
        Question { conflict, states: question.states.clone(), judgement, was_costly }
    }
}
