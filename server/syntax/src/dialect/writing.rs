use lrlens_grammar::{Algorithm, Associativity};

use crate::{
    Alternative, Edit, NameId, NamedProduction, Options, Rule, Rules, Source, Span, Writer,
};

/// A dialect's spellings, for the [`Writer`]. A `None` means that the dialect cannot say it.
pub trait Writing {
    /// An alternative without symbols.
    fn empty(&self) -> &'static str;

    fn declare_token(&self, _: Writer, _name: &str) -> Option<Edit> {
        None
    }

    /// The directive that starts a precedence level.
    fn level_directive(&self, _: Associativity) -> Option<&'static str> {
        None
    }

    /// What gives an alternative the precedence of the token.
    fn precedence_of(&self, _token: &str) -> Option<String> {
        None
    }

    /// What ends a directive that lists tokens.
    fn list_end(&self) -> &'static str {
        ""
    }

    /// Where an alternative gets the mark of its precedence.
    fn precedence_place(&self, source: &Source, alternative: &Alternative) -> usize {
        source.with_label(alternative.symbols).end()
    }

    /// What makes an alternative give way to every shift.
    fn yielding_mark(&self) -> Option<&'static str> {
        None
    }

    /// Says how one alternative groups, where the levels stand within the rule.
    fn associate(&self, _: &Source, _: &Alternative, _: Associativity) -> Option<Edit> {
        None
    }

    /// Tells the generator itself to inline the rule.
    fn mark_inline(&self, _: Writer, _: &Rule) -> Option<Edit> {
        None
    }

    /// What every line of the grammar starts with.
    fn margin(&self, _: &Source) -> &'static str {
        ""
    }

    /// The text of a production that has no action of the file.
    fn bare_alternative(&self, bare: Bare) -> String {
        let row = if bare.row.is_empty() { self.empty() } else { bare.row };
        bare.precedence.map_or(row.to_string(), |mark| format!("{row} {mark}"))
    }

    /// The text of a production whose action is that of the alternative. None if the action would
    /// lose its meaning.
    fn rewritten(
        &self,
        writer: Writer,
        rules: &Rules,
        production: &NamedProduction,
    ) -> Option<String> {
        writer.with_symbols_changed(rules, production)
    }

    /// Puts one or more alternatives in the place of one.
    fn replace_alternative(&self, writer: Writer, old: &Alternative, texts: &[String]) -> Edit {
        Edit::replace(old.span, texts.join(&writer.bar_separator(old)))
    }

    /// Where the attributes or the signature before a rule begin.
    fn rule_start(&self, _: &Source, _: &Rule) -> Option<usize> {
        None
    }

    /// Where a rule goes that takes this one's part as a start, with whatever marks it as one.
    fn place_of_new_start(&self, _: &Source, rule: &Rule) -> usize {
        rule.span.start()
    }

    /// Whether a name can end in a prime.
    fn has_primes(&self) -> bool {
        false
    }

    /// A new rule in the style of another.
    fn rule(&self, writer: Writer, new: NewRule) -> String {
        writer.rule_with_bars(new)
    }

    /// The line that selects the algorithm, or the next stronger one that the generator has.
    fn algorithm_line(&self, _: Algorithm) -> Option<AlgorithmLine> {
        None
    }

    /// The directives that accept shift/reduce conflicts, and this many reduce/reduce conflicts.
    fn expect_directives(&self, _: &Options, _reduce_reduce: usize) -> Option<[&'static str; 2]> {
        None
    }

    /// Takes the mention of a name out of the declaration that it stands in.
    fn undeclare(&self, _: Writer, _mention: Span) -> Option<Edit> {
        None
    }

    /// Whether the rule has no effect but through its productions, so that it may be replaced.
    fn is_plain_rule(&self, _: &Source, _: NameId) -> bool {
        false
    }

    /// Whether inlining writes `(a | b) c` rather than `a c | b c`, wherever it can.
    fn prefers_groups(&self) -> bool {
        false
    }

    /// Whether a new rule starts in the column of the one above, rather than at the line's start.
    fn indents_rules(&self) -> bool {
        false
    }
}

#[derive(Clone, Copy, Default)]
pub struct Bare<'a> {
    /// Of its rule.
    pub name: &'a str,
    /// Its symbols.
    pub row: &'a str,
    pub precedence: Option<&'a str>,
    /// Its value is that of its only symbol.
    pub passes_on: bool,
}

#[derive(Clone, Copy)]
pub struct NewRule<'a> {
    pub model: &'a Rule,
    pub name: &'a str,
    pub written_type: Option<&'a str>,
    pub alternatives: &'a [String],
}

pub struct AlgorithmLine {
    /// The one that it selects.
    pub algorithm: Algorithm,
    pub directive: &'static str,
    pub value: &'static str,
}

/// For the dialects that spell their levels as Bison does.
pub(crate) fn percent_directive(associativity: Associativity) -> &'static str {
    match associativity {
        Associativity::Left => "%left",
        Associativity::Right => "%right",
        Associativity::Forbidden => "%nonassoc",
        Associativity::Unspecified => "%precedence",
    }
}
