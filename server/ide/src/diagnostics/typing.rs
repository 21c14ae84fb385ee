//! A rule that is only half written is no mistake yet, so the editor does not draw it in red.

use lrlens_syntax::{Code, Problem, Severity, Source, Span, line_end, line_start};
use rustc_hash::FxHashSet;

use crate::Analysis;
use crate::causes::{self, ActionPair};

/// Lowers the severity of what more typing is likely to mend.
pub(super) fn quieten(source: &Source, typing_at: Option<usize>, problems: &mut [Problem]) {
    let typed = typing_at.map(|offset| being_typed(source, offset));
    for problem in problems {
        let is_unfinished = matches!(
            problem.code,
            Code::Syntax
                | Code::Notation
                | Code::Declaration
                | Code::UndefinedSymbol
                | Code::UnknownDirective
                | Code::UnreachableRule
                | Code::ActionReference
                | Code::UnusedValue
        );
        // An open bracket is noticed only at a later token, perhaps on another line.
        let place =
            typed.map(|(so_far, whole)| if problem.code == Code::Syntax { whole } else { so_far });
        if problem.code == Code::UnproductiveRule {
            // Most people write a rule's base case last, and may think for long before they do.
            problem.severity = problem.severity.max(Severity::Information);
        } else if is_unfinished && place.is_some_and(|place| place.touches(problem.span.start())) {
            problem.severity = Severity::Hint;
        }
    }
}

/// The rule or declaration at the cursor: first only up to the end of the cursor's line, then whole.
fn being_typed(source: &Source, offset: usize) -> (Span, Span) {
    let text = source.text();
    let line = Span::new(line_start(text, offset), line_end(text, offset));
    let statement =
        source.tree.statements().take_while(|statement| statement.start() < offset).last();
    statement.map_or((line, line), |own| (line.to(Span::at(own.start())), line.to(own)))
}

/// Tells of a conflict whether it may come from half-written text: the file has a syntax error or
/// an unknown name, and the last version without errors did not have the conflict.
pub(super) fn doubts_conflicts(
    analysis: &Analysis,
) -> Option<impl Fn(&ActionPair) -> bool + use<>> {
    let is_misread =
        |own: &Problem| own.is_error() && matches!(own.code, Code::Syntax | Code::UndefinedSymbol);
    let baseline = analysis.history.baseline.as_ref();
    let (old, table) =
        baseline.filter(|_| analysis.reading().problems.iter().any(is_misread))?.version()?;
    let pairs = causes::pairs(old, table);
    let successors = match pairs.is_empty() {
        true => Vec::new(),
        false => old.translation_to(analysis.show()?).productions(),
    };
    let reduced = pairs.iter().flat_map(ActionPair::productions);
    let known: FxHashSet<_> = reduced.filter_map(|own| successors[own.index()]).collect();
    Some(move |pair: &ActionPair| !pair.productions().all(|own| known.contains(&own)))
}
