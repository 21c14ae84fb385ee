//! Checks the patterns of the generated lexer.
//!
//! LALRPOP refuses a lexer if some text is matched by two patterns of the highest rank that
//! matches it at all. The automaton of all patterns together is searched breadth first for such a
//! text, so the example is a shortest one.

use regex_automata::hybrid::dfa::DFA;
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::{Anchored, Input, MatchKind};
use regex_syntax::hir::{Hir, HirKind};
use rustc_hash::FxHashSet;

use super::terminals::LexerEntry;
use crate::{Code, Problem, Severity, Span};

const MOST_STATES: usize = 50_000;
const MOST_BYTES: usize = 64 << 20;

pub(super) fn problems(entries: &[LexerEntry]) -> Vec<Problem> {
    let is_tied = |own: &&LexerEntry| {
        !own.is_literal
            && entries.iter().any(|other| other.rank == own.rank && other.span != own.span)
    };
    let lowest_tie = entries.iter().filter(is_tied).min_by_key(|own| own.rank);
    let (mut problems, mut patterns) = (Vec::new(), Vec::new());
    for entry in entries.iter().filter(|own| !own.is_literal || lowest_tie.is_some()) {
        match parse(entry) {
            Ok(hir) if lowest_tie.is_some_and(|tie| entry.rank >= tie.rank) => {
                patterns.push((entry, hir))
            }
            Ok(_) => {}
            Err(why) => problems.push(Problem::error(Code::Syntax, entry.span, why)),
        }
    }
    if let Some(tie) = lowest_tie
        && search(&patterns, &mut problems).is_none()
    {
        let message = "The lexer is too large for lrlens to check whether its patterns overlap";
        problems.push(Problem::new(Severity::Information, Code::Limit, tie.span, message));
    }
    problems
}

fn parse(entry: &LexerEntry) -> Result<Hir, String> {
    let hir = regex_syntax::parse(&entry.regex).map_err(|error| {
        let why = error.to_string();
        format!(
            "This is not a regular expression: {}",
            why.lines().last().unwrap_or_default().trim_start_matches("error: ")
        )
    })?;
    let mut pending = vec![&hir];
    while let Some(part) = pending.pop() {
        let feature = match part.kind() {
            HirKind::Look(_) => "^, $ or \\b",
            HirKind::Capture(own) if own.name.is_some() => "named groups",
            HirKind::Repetition(own) if !own.greedy => "lazy repetitions, such as *?",
            kind => {
                pending.extend(kind.subs());
                continue;
            }
        };
        return Err(format!("LALRPOP's lexer has no {feature}"));
    }
    Ok(hir)
}

/// None past the limits.
fn search(patterns: &[(&LexerEntry, Hir)], problems: &mut Vec<Problem>) -> Option<()> {
    let hirs: Vec<&Hir> = patterns.iter().map(|(_, hir)| hir).collect();
    let config = thompson::Config::new()
        .which_captures(WhichCaptures::None)
        .nfa_size_limit(Some(MOST_BYTES));
    let nfa = thompson::Compiler::new().configure(config).build_many_from_hir(&hirs).ok()?;
    let config = DFA::config()
        .match_kind(MatchKind::All)
        .cache_capacity(MOST_BYTES)
        .minimum_cache_clear_count(Some(0));
    let dfa = DFA::builder().configure(config).build_from_nfa(nfa).ok()?;
    // One byte of each class, and a readable one where there is any.
    let mut classes = FxHashSet::default();
    let readable = (b'a'..=b'z').chain(b'0'..=b'9').chain(b'!'..=b'~').chain(0..=u8::MAX);
    let bytes: Vec<u8> =
        readable.filter(|&own| classes.insert(dfa.byte_classes().get(own))).collect();
    let mut cache = dfa.create_cache();
    let start =
        dfa.start_state_forward(&mut cache, &Input::new("").anchored(Anchored::Yes)).ok()?;
    let (mut states, mut seen) = (vec![(start, Vec::new())], FxHashSet::from_iter([start]));
    let mut reported = FxHashSet::<Span>::default();
    let mut next = 0;
    while let Some((state, text)) = states.get(next).cloned() {
        let end = dfa.next_eoi_state(&mut cache, state).ok()?;
        let count = if end.is_match() { dfa.match_len(&cache, end) } else { 0 };
        let mut matched: Vec<&LexerEntry> = (0..count)
            .map(|own| patterns[dfa.match_pattern(&cache, end, own).as_usize()].0)
            .collect();
        matched.sort_by_key(|own| (std::cmp::Reverse(own.rank), own.span));
        if let [first, second, ..] = matched[..]
            && first.rank == second.rank
            && reported.insert(second.span)
        {
            problems.push(overlap(first, second, &String::from_utf8_lossy(&text)));
        }
        for &byte in &bytes {
            let target = dfa.next_state(&mut cache, state, byte).ok()?;
            if !target.is_dead() && seen.insert(target) {
                states.push((target, [&text[..], &[byte]].concat()));
            }
        }
        next += 1;
        if states.len() > MOST_STATES {
            return None;
        }
    }
    Some(())
}

fn overlap(first: &LexerEntry, second: &LexerEntry, text: &str) -> Problem {
    let message = format!(
        "{} and {} both match {:?}\nPut the one that should win into an earlier group of a match block",
        first.shown,
        second.shown,
        crate::excerpt(text)
    );
    Problem::error(Code::OverlappingTokens, second.span, message)
        .with_related(first.span, "The other pattern")
}
