use crate::rules::{NamedProduction, Rules};
use crate::{Alternative, Edit, NameId, Rule, Source, Span};

/// For a dialect whose rules hold code that refers to the values of their symbols.
pub trait Actions {
    /// The alternative's symbols and mid-rule actions, in order.
    fn components(&self, source: &Source, alternative: &Alternative) -> Vec<Span>;

    /// Whether an action of the alternative refers to one of its components.
    fn uses_values(&self, source: &Source, alternative: &Alternative) -> bool;

    /// What else than a symbol's number can follow `$`. None where values have no numbers.
    fn value_keys(&self) -> Option<&'static [&'static str]> {
        None
    }

    fn references(&self, source: &Source, rule: &Rule) -> Vec<ValueReference>;

    /// A component with the label that names it.
    fn with_label(&self, source: &Source, component: Span) -> Span;

    /// The declared type of the symbol's value, as written.
    fn type_of(&self, source: &Source, name: NameId) -> Option<String>;

    /// The line that gives a nonterminal this type. None where the type is part of the rule.
    fn type_declaration(&self, name: &str, written_type: &str) -> Option<String>;

    /// Whether the alternative's value is that of its first symbol, and it does nothing else.
    fn passes_on(&self, source: &Source, alternative: &Alternative) -> bool;

    /// Whether some action reaches outside its own rule, so that no rule can be rewritten safely.
    fn reach_outside(&self, source: &Source) -> bool;

    /// The edits to an alternative's actions that keep their meaning in a production which a pass
    /// has made from it. None if they would lose it.
    fn carry(&self, _: &Rules, _: &Alternative, _: &NamedProduction) -> Option<Vec<Edit>> {
        None
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ValueReference {
    pub span: Span,
    /// The number or name, without `$`, tag and brackets.
    pub key: Span,
    /// The symbol, the mid-rule action or the rule's name that has the value.
    pub owner: Span,
    /// The label or the symbol whose spelling the key repeats.
    pub namesake: Option<Span>,
}

impl Source {
    /// The components that the alternative's actions can refer to. Empty if it has no action.
    pub fn valued_components(&self, alternative: &Alternative) -> Vec<Span> {
        let has_action =
            || self.tree.tokens_in(alternative.span).any(|token| token.kind.is_action());
        let actions = self.dialect().actions().filter(|_| has_action());
        actions.map_or(Vec::new(), |actions| actions.components(self, alternative))
    }

    /// Whether it has an action with more in it than brackets.
    pub fn has_code(&self, alternative: &Alternative) -> bool {
        let mut actions = self.tree.tokens_in(alternative.span).filter(|own| own.kind.is_action());
        actions.any(|own| {
            own.span
                .of(self.text())
                .contains(|next: char| !next.is_whitespace() && !"{};()=>".contains(next))
        })
    }

    pub fn uses_values(&self, alternative: &Alternative) -> bool {
        self.dialect().actions().is_some_and(|actions| actions.uses_values(self, alternative))
    }

    pub fn value_references(&self, rule: &Rule) -> Vec<ValueReference> {
        self.dialect().actions().map_or(Vec::new(), |actions| actions.references(self, rule))
    }

    pub fn value_reference_at(&self, offset: usize) -> Option<ValueReference> {
        self.tree.token_at(offset).filter(|token| token.kind.is_action())?;
        let references = self.value_references(self.reading.rule_at(offset)?);
        references.into_iter().find(|found| found.span.touches(offset))
    }

    pub fn with_label(&self, symbol: Span) -> Span {
        self.dialect().actions().map_or(symbol, |actions| actions.with_label(self, symbol))
    }
}
