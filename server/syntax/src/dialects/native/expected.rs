//! What may be written at the cursor of a native file.

use lrlens_grammar::Algorithm;

use super::directives;
use crate::{Expected, Source, Span, Typed, line_start};

pub(super) fn expected(source: &Source, typed: Typed) -> Expected {
    if typed.is_keyword {
        let starts_line = typed.before.trim() == "%";
        return Expected::Keywords(if starts_line {
            directives::ALL.to_vec()
        } else {
            vec!["%prec", "%empty"]
        });
    }
    match source.directive_ending(Span::new(line_start(source.text(), typed.start), typed.start)) {
        ("%algorithm", _) => Expected::Keywords(
            Algorithm::ALL.map(Algorithm::key).into_iter().chain(["ll1"]).collect(),
        ),
        (directive, previous) => Expected::after_directive(directive, previous),
    }
}
