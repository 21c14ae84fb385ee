//! Holds the conflict counts against `%expect` and `%expect-rr`.

use lrlens_grammar::Production;
use lrlens_lr::{ConflictCounts, Table};
use lrlens_syntax::{Code, Edit, Expectation, Problem, Severity};

use crate::Analysis;
use crate::causes::ActionPair;
use crate::show::counted;

pub(super) struct Severities {
    shift_reduce: Severity,
    reduce_reduce: Severity,
}

impl Severities {
    pub fn worst(&self, counts: ConflictCounts) -> Severity {
        if counts.reduce_reduce > 0 { self.reduce_reduce } else { self.shift_reduce }
    }

    pub fn severity(&self, pair: &ActionPair) -> Severity {
        if pair.code() == Code::ReduceReduce { self.reduce_reduce } else { self.shift_reduce }
    }
}

fn mismatch(expected: Expectation, found: usize, directive: &str, kind: &str) -> Option<Problem> {
    let message = format!(
        "Found {}, but {} expected",
        counted(found, kind),
        match expected.count {
            1 => "1 is".to_string(),
            count => format!("{count} are"),
        }
    );
    let updated = format!("{directive} {found}");
    let problem = Problem::error(Code::Expect, expected.span, message);
    (found != expected.count).then(|| {
        problem.with_fix(format!("Change to {updated}"), [Edit::replace(expected.span, updated)])
    })
}

/// Giving one count expects none of the other kind. While the file has errors, the counts are not
/// yet those of the grammar that is meant, so a mismatch is not reported.
pub(super) fn check(analysis: &Analysis, table: &Table, problems: &mut Vec<Problem>) -> Severities {
    let (reading, counts) = (analysis.reading(), table.conflict_counts());
    let (expected, is_settled) = (reading.options.expected, !reading.has_errors());
    let mut judge = |own: Option<Expectation>, found: usize, directive: &str, kind: &str| {
        problems.extend(
            own.and_then(|own| mismatch(own, found, directive, kind)).filter(|_| is_settled),
        );
        match own {
            _ if expected == Default::default() => {
                analysis.source.dialect().profile().conflict_severity
            }
            Some(own) if own.count == found => Severity::Hint,
            _ if is_settled => Severity::Error,
            _ => Severity::Hint,
        }
    };
    let severities = Severities {
        shift_reduce: judge(
            expected.shift_reduce,
            counts.shift_reduce,
            "%expect",
            "shift/reduce conflict",
        ),
        reduce_reduce: judge(
            expected.reduce_reduce,
            counts.reduce_reduce,
            "%expect-rr",
            "reduce/reduce conflict",
        ),
    };
    for &(alternative, own) in &reading.options.expected_in_rules {
        let written = reading
            .productions_from(alternative as usize)
            .find(|&found| reading.origin(found).is_written);
        let counts = written.map(|production| conflicts_of(table, production)).unwrap_or_default();
        judge(own.shift_reduce, counts.shift_reduce, "%expect", "shift/reduce conflict");
        judge(own.reduce_reduce, counts.reduce_reduce, "%expect-rr", "reduce/reduce conflict");
    }
    severities
}

fn conflicts_of(table: &Table, production: Production) -> ConflictCounts {
    let own = table
        .conflicts()
        .filter(|resolution| resolution.reductions().any(|reduced| reduced == production));
    ConflictCounts {
        shift_reduce: own.clone().map(|resolution| resolution.conflicts().shift_reduce).sum(),
        reduce_reduce: own.map(|resolution| resolution.conflicts().reduce_reduce).sum(),
    }
}
