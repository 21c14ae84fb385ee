use lrlens_grammar::{Algorithm, Associativity};

use super::Native;
use crate::dialect::{AlgorithmLine, Writing, percent_directive};
use crate::{Edit, NameId, Options, Source, Span, Writer};

impl Writing for Native {
    fn empty(&self) -> &'static str {
        "ε"
    }

    fn declare_token(&self, writer: Writer, name: &str) -> Option<Edit> {
        Some(writer.declare(&format!("%token {name}")))
    }

    fn level_directive(&self, associativity: Associativity) -> Option<&'static str> {
        Some(percent_directive(associativity))
    }

    fn precedence_of(&self, token: &str) -> Option<String> {
        Some(format!("%prec {token}"))
    }

    fn algorithm_line(&self, algorithm: Algorithm) -> Option<AlgorithmLine> {
        Some(AlgorithmLine { algorithm, directive: "%algorithm", value: algorithm.key() })
    }

    fn expect_directives(&self, _: &Options, _: usize) -> Option<[&'static str; 2]> {
        Some(["%expect", "%expect-rr"])
    }

    fn undeclare(&self, writer: Writer, mention: Span) -> Option<Edit> {
        writer.remove_from_list(mention)
    }

    fn has_primes(&self) -> bool {
        true
    }

    fn is_plain_rule(&self, _: &Source, _: NameId) -> bool {
        true
    }
}
