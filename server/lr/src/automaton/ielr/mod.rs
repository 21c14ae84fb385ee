//! IELR(1), after Denny and Malloy, "The IELR(1) algorithm for generating minimal LR(1) parser
//! tables for non-LR(1) grammars with conflict resolution" (2010).
//!
//! Every contested cell of the LALR(1) table is traced back to the kernel items whose lookaheads
//! can change its winner (`annotate`). Nodes are then split wherever merging would change a winner
//! (`split`). The number of nodes depends on the order of work, so that order is the paper's.

mod annotate;
mod contest;
mod split;

use lrlens_grammar::Precedences;

use super::{Automaton, Graph};
use crate::{Control, Limits, Stop};

pub(super) fn split(
    lalr: &Automaton,
    precedences: &Precedences,
    limits: Limits,
    control: &Control,
) -> Result<Graph, Stop> {
    let annotations = annotate::annotate(lalr, precedences, limits, control)?;
    split::split(lalr, &annotations, limits, control)
}
