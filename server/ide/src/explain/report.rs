//! Each conflict with its verdict, examples and fixes, for the terminal and the explorer.

use std::collections::BTreeSet;
use std::time::Instant;

use lrlens_grammar::{Production, Symbol};
use lrlens_lr::explain::{BareAction, Conflict, Explainer, Verdict};
use lrlens_lr::{Control, Table};
use lrlens_syntax::{Code, Span};
use rustc_hash::FxHashSet;
use serde::Serialize;
use serde_json::value::RawValue;

use super::{Ambiguity, Entry, Search, distance, words};
use crate::causes::{ActionPair, Cause};
use crate::fixes::{CheckedFix, Fixer, Remedies};
use crate::show::{Show, counted};
use crate::views::tree_json;
use crate::{Analysis, Cancelled, Error, parallel};

/// The share of the budget that the verdicts may take. Fixes get the rest.
const VERDICT_SHARE: f64 = 0.6;
/// In a larger grammar, a rewrite is sought only for the examples of the largest causes.
const MOST_ITEMS_OF_SMALL_GRAMMAR: usize = 1_500;
const MOST_SEARCHED_CAUSES: usize = 8;
const MOST_SAMPLED_PAIRS: usize = 3;

#[derive(Serialize)]
pub struct Explanation {
    pub kind: &'static str,
    pub states: Vec<u32>,
    pub tokens: Vec<String>,
    pub verdict: &'static str,
    /// For `merged`.
    #[serde(skip_serializing_if = "Option::is_none")]
    algorithm: Option<&'static str>,
    /// For `lookahead`.
    #[serde(skip_serializing_if = "Option::is_none")]
    lookahead: Option<usize>,
    /// For `ambiguous`, with how many leaves precede the conflict.
    #[serde(skip_serializing_if = "Option::is_none")]
    trees: Option<[Box<RawValue>; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    point: Option<usize>,
    sentence: Option<Vec<String>>,
    sentence_point: Option<usize>,
    /// A sentence of the rules that the parser rejects because of the conflict.
    rejected: Option<Vec<String>>,
    /// It is proved that this conflict is no ambiguity.
    is_unambiguous: bool,
    /// For `unbounded`: what can come, at any length, before anything decides.
    #[serde(skip_serializing_if = "Option::is_none")]
    repeated: Option<Vec<String>>,
    /// For the other verdicts: an input that needs each action.
    #[serde(skip_serializing_if = "Option::is_none")]
    inputs: Option<[Option<Vec<String>>; 2]>,
    /// The two actions: the production that each reduces, or none for the shift.
    productions: [Option<u32>; 2],
    /// All of it but the fixes and the advice, as plain text.
    pub text: String,
    pub fixes: Vec<CheckedFix>,
    pub advice: Vec<String>,
    /// The budget ran out before all candidates for a fix were checked.
    pub is_cut_short: bool,
    #[serde(skip)]
    pub span: Span,
}

#[derive(Serialize)]
pub struct Explanations {
    /// In the order of the productions.
    pub conflicts: Vec<Explanation>,
    /// The one with the most conflicts first.
    pub causes: Vec<ExplainedCause>,
    /// Some conflicts have no explanation, since they are no examples.
    #[serde(skip)]
    pub is_partial: bool,
}

#[derive(Serialize)]
pub struct ExplainedCause {
    /// None where the conflict's own text says all.
    pub message: Option<String>,
    line: usize,
    #[serde(rename = "conflicts")]
    pub count: usize,
    /// Positions among the explanations. The first is the best example.
    pub entries: Vec<usize>,
    #[serde(skip)]
    pub tokens: BTreeSet<String>,
    #[serde(skip)]
    pub span: Span,
}

/// Which conflicts are explained.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    All,
    /// In a large grammar, only enough to choose a good example for each cause.
    Examples,
}

/// Of each cause, the pairs of actions that meet on the most tokens.
fn sample(causes: &[Cause]) -> FxHashSet<(Production, BareAction)> {
    let widest = |cause: &Cause| {
        let mut pairs = Vec::from_iter(&cause.pairs);
        let tokens =
            |own: &ActionPair| own.cells.iter().map(|cell| cell.1).collect::<BTreeSet<_>>();
        pairs.sort_by_cached_key(|own| std::cmp::Reverse(tokens(own).len()));
        pairs.iter().take(MOST_SAMPLED_PAIRS).map(|own| own.actions()).collect::<Vec<_>>()
    };
    causes.iter().flat_map(widest).collect()
}

/// Takes about as long as the settings' budget at most.
pub fn explanations(
    analysis: &Analysis,
    extent: Extent,
    control: &Control,
) -> Result<Explanations, Error> {
    let (show, table) = crate::views::built(analysis)?;
    let (budget, start) = (analysis.settings.search_budget, Instant::now());
    analysis.find_culprits(control);
    let open = table.without_precedence(control).map_err(|_| Cancelled)?;
    let (causes, is_small) =
        (analysis.causes(|_| true), show.grammar.item_count() <= MOST_ITEMS_OF_SMALL_GRAMMAR);
    let sample = (extent == Extent::Examples && !is_small).then(|| sample(&causes));
    let is_wanted =
        |own: Conflict| sample.as_ref().is_none_or(|all| all.contains(&(own.reduced, own.other)));
    let rank =
        |own: Conflict| is_wanted(own).then(|| distance(show.reading.origin(own.reduced).span, 0));
    let mut search =
        Search::new(analysis, table, &open, &rank, budget.mul_f64(VERDICT_SHARE), control);
    let entries = search.finish(&analysis.findings())?;
    let deadline = start + budget;
    let colleagues = search.explainer.colleagues();
    let mut explained =
        parallel::map_with(&mut search.explainer, colleagues, &entries, |explainer, _, entry| {
            explanation(show, table, entry, explainer, deadline)
        });
    let explained_cause = |cause: &Cause| {
        let is_own = |&at: &usize| {
            cause.pairs.iter().any(|pair| {
                pair.actions() == entries[at].actions()
                    && entries[at].cells.iter().any(|cell| pair.cells.contains(cell))
            })
        };
        let mut own: Vec<usize> = (0..entries.len()).filter(is_own).collect();
        own.sort_by_key(|&at| {
            (
                entries[at].judgement.verdict != Verdict::Ambiguous,
                explained[at].sentence.as_ref().map_or(usize::MAX, Vec::len),
            )
        });
        let (span, tokens) = (cause.span(show), cause.pairs.iter().flat_map(|pair| &pair.cells));
        ExplainedCause {
            message: cause.headline(show, table),
            line: show.line(span),
            count: cause.count(table),
            entries: own,
            tokens: tokens.map(|&(_, token)| show.symbol(token).to_string()).collect(),
            span,
        }
    };
    let mut causes: Vec<ExplainedCause> = causes.iter().map(explained_cause).collect();
    causes.sort_by_key(|cause| (std::cmp::Reverse(cause.count), cause.span));
    let fixer = Fixer::new(analysis, &entries, control, deadline).ok_or(Cancelled)?;
    // The examples that stand for causes go first, since the time may not last for all.
    let leaders: Vec<usize> =
        causes.iter().filter_map(|cause| cause.entries.first().copied()).collect();
    let mut order: Vec<usize> = (0..entries.len()).collect();
    order.sort_by_key(|at| leaders.iter().position(|own| own == at).unwrap_or(usize::MAX));
    order.retain(|at| extent == Extent::All || leaders.contains(at));
    let remedies = parallel::map(&order, |done, &at| {
        control.set_conflicts_done(done, order.len());
        let searches = is_small || done < leaders.len().min(MOST_SEARCHED_CAUSES);
        let mut found = fixer.remedies(&entries[at], searches)?;
        let general = fixer.advice(&entries[at], found.has_recommended());
        Ok::<_, Cancelled>((found.sketch.take().into_iter().chain(general).collect(), found))
    });
    for (at, found) in order.into_iter().zip(remedies) {
        let (advice, Remedies { mut fixes, is_cut_short, .. }) = found?;
        crate::fixes::tell_apart(fixes.iter_mut().map(|checked| &mut checked.fix.title));
        let own = &mut explained[at];
        (own.fixes, own.advice, own.is_cut_short) = (fixes, advice, is_cut_short);
    }
    Ok(Explanations {
        conflicts: explained,
        causes,
        is_partial: !Conflict::all(table).all(is_wanted),
    })
}

fn explanation(
    show: Show,
    table: &Table,
    entry: &Entry,
    explainer: &mut Explainer,
    deadline: Instant,
) -> Explanation {
    let (conflict, judgement) = (entry.conflict, &entry.judgement);
    let names = |symbols: &[Symbol]| {
        symbols.iter().map(|&symbol| show.symbol(symbol).to_string()).collect::<Vec<_>>()
    };
    let (mut states, mut tokens): (Vec<u32>, Vec<Symbol>) =
        entry.cells.iter().map(|&(state, token)| (state.0, token)).unzip();
    states.sort_unstable();
    states.dedup();
    tokens.sort_unstable();
    tokens.dedup();
    let has_time = Instant::now() < deadline || judgement.derivations.iter().any(Option::is_some);
    let sentence = has_time.then(|| explainer.sentence(conflict, &judgement.derivations)).flatten();
    let ambiguity = Ambiguity::of(judgement);
    let inputs = ambiguity.is_none().then(|| {
        let spelt = |example: &Option<_>| {
            Some(names(&explainer.spelt(conflict, example.as_ref()?)?.tokens))
        };
        judgement.derivations.each_ref().map(spelt)
    });

    let prose = show.in_prose();
    let mut lines = heading(prose, table, entry, &states, &tokens);
    lines.extend(words::verdict(prose, table, entry));
    lines.extend(words::stake(prose, table, entry));
    if let Some(sentence) = &sentence {
        let (before, after) = sentence.tokens.split_at(sentence.point);
        let how = if sentence.is_reached_by_default {
            ""
        } else {
            ", if an earlier conflict goes the other way"
        };
        lines.extend([
            format!("The parser meets the conflict on this input{how}:"),
            format!("  {}", show.dotted(before, after)),
        ]);
    }
    for action in conflict.actions().into_iter().filter(|_| has_time) {
        let BareAction::Reduce(production) = action else { continue };
        lines.extend(words::why(prose, table, conflict.state, production, conflict.terminal));
    }
    Explanation {
        kind: if conflict.other == BareAction::Shift {
            Code::ShiftReduce
        } else {
            Code::ReduceReduce
        }
        .key(),
        states,
        tokens: names(&tokens),
        verdict: words::key(judgement.verdict),
        algorithm: if let Verdict::Merged(algorithm) = judgement.verdict {
            Some(algorithm.key())
        } else {
            None
        },
        lookahead: if let Verdict::Lookahead(tokens) = judgement.verdict {
            Some(tokens)
        } else {
            None
        },
        trees: ambiguity.as_ref().map(|found| found.trees.map(|tree| tree_json(show, tree))),
        point: ambiguity.map(|found| found.point),
        sentence_point: sentence.as_ref().map(|found| found.point),
        sentence: sentence.map(|found| names(&found.tokens)),
        rejected: entry.rejected.as_deref().map(names),
        is_unambiguous: judgement.is_unambiguous,
        repeated: judgement.repetition.as_ref().map(|found| names(&found.part)),
        inputs,
        productions: conflict
            .actions()
            .map(|action| action.production().map(|production| production.0)),
        text: lines.join("\n"),
        fixes: Vec::new(),
        advice: Vec::new(),
        is_cut_short: false,
        span: show.reading.origin(conflict.reduced).span,
    }
}

fn heading(
    show: Show,
    table: &Table,
    entry: &Entry,
    states: &[u32],
    tokens: &[Symbol],
) -> Vec<String> {
    const MOST_TOKENS: usize = 12;
    const MOST_SHIFTS: usize = 3;
    let (conflict, grammar) = (entry.conflict, show.grammar);
    let set = grammar.set_of(tokens.iter().copied());
    let kind = crate::causes::kind(grammar, conflict.other, set.iter());
    let others = if states.len() > 1 {
        format!(" and {}", counted(states.len() - 1, "other"))
    } else {
        String::new()
    };
    let mut lines = vec![format!(
        "{kind} conflict on {} in state {}{others}",
        show.list(set.view(), MOST_TOKENS),
        conflict.state.0
    )];
    for action in conflict.actions() {
        match action {
            BareAction::Reduce(production) => {
                lines.push(format!("  reduce  {}", show.item(grammar.complete_item(production))))
            }
            BareAction::Shift => {
                let items = table.shifting_items(conflict.state, conflict.terminal);
                lines.extend(items.take(MOST_SHIFTS).map(|item| {
                    format!("  {:6}  {}", words::shift_verb(grammar, item), show.item(item))
                }));
            }
        }
    }
    lines
}
