//! The questions on which parser generators differ, once a grammar is read.

/// One answer for each question. A dialect gives those of its generator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Policy {
    /// Whether the start productions end in the end of input, which the parser then shifts.
    /// Otherwise it accepts on seeing the end of input after `S' → S •`.
    pub shifts_end: bool,
    /// Whether terminal 1 is the `error` token of error recovery.
    pub has_error_token: bool,
    /// Whether productions that derive no input stay in the automaton, and so can conflict.
    pub keeps_unproductive: bool,
    pub numbering: Numbering,
    pub resolution: ResolvedBy,
    pub counted_states: CountedStates,
    /// Whether the parser's state decides which tokens the tokenizer looks for and what it skips.
    pub has_contextual_tokens: bool,
}

/// How states get the numbers that people see. State 0 is always the start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Numbering {
    /// Breadth first, with successors in the order in which their symbols first follow a dot.
    ByItems,
    /// Breadth first, with successors in the order of their symbols. The states that precedence
    /// cuts off are dropped.
    BySymbols,
    /// As `BySymbols`, but every state is kept.
    BySymbolsKeepingAll,
}

/// What resolves a cell of the table that has several actions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ResolvedBy {
    /// The precedence level of the production against that of the token.
    Levels,
    /// As `Levels`, but every two actions are weighed, so a level also decides between reductions.
    /// Each action that loses for lack of a level is a conflict.
    LevelsInPairs,
    /// Item by item, each action is weighed against the winner so far. A cell is one conflict if
    /// its last contest was not decided by levels.
    LevelsInTurn,
    /// The [`Marks`](crate::Marks) at the positions that ask for each action.
    Marks,
}

/// Which states the generator has, and so counts, beside those of the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CountedStates {
    AsBuilt,
    /// It has no state for `S' → S •`, and none for reducing a
    /// [token class](crate::SymbolRole::TokenClass).
    WithoutHelpers,
    /// It also starts from the first alternative of the file, as if that were a start production.
    /// No input reaches those states, but their conflicts count and their lookaheads spread.
    WithStrayStart,
}
