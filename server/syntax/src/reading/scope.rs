//! Resolves parameters and the calls of templates, while a rule is read.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Draft;
use crate::passes::instantiate::Term;
use crate::passes::templates::{Word, wrong_argument_count};
use crate::{Code, Expression, NameClass, NameId, NameKind, Role, Span, excerpt};

/// The parameters of the rule that is being read, and the templates of the file.
#[derive(Default)]
pub(crate) struct Scope {
    parameters: Vec<(Word, NameId)>,
    /// Each with the number of its parameters, and its place.
    templates: FxHashMap<NameId, (usize, Span)>,
}

impl Scope {
    pub fn add_template(
        &mut self,
        draft: &mut Draft,
        (name, span): (NameId, Span),
        parameters: usize,
    ) {
        draft.name(name).class = NameClass::Template;
        self.templates.insert(name, (parameters, span));
    }

    /// Begins a rule, and returns its parameters.
    pub fn enter(
        &mut self,
        draft: &mut Draft,
        text: &str,
        rule: NameId,
        parameters: &[Span],
    ) -> Vec<Word> {
        self.parameters.clear();
        for &span in parameters {
            let name = draft.add_classed(span.of(text), NameClass::Parameter);
            draft.name(name).template = Some(rule);
            draft.mention((name, span), Role::Definition);
            self.parameters.push((Word { text: Arc::from(span.of(text)), span }, name));
        }
        self.parameters.iter().map(|(word, _)| word.clone()).collect()
    }

    pub fn parameter(&self, spelling: &str) -> Option<NameId> {
        self.parameters.iter().find(|(word, _)| *word.text == *spelling).map(|&(_, name)| name)
    }

    /// A symbol or a call. A wrong number of arguments is reported, and gives a plain token.
    pub fn call(
        &self,
        draft: &mut Draft,
        text: &str,
        (name, name_span): (NameId, Span),
        arguments: Vec<Expression<Term>>,
        span: Span,
    ) -> Expression<Term> {
        let (wanted, definition) = self.templates.get(&name).copied().unwrap_or((0, name_span));
        if wanted == arguments.len() {
            return Expression::call(Term::named(text, (name, name_span)), arguments, span);
        }
        let word = Word { text: Arc::from(name_span.of(text)), span: name_span };
        // An undefined name has a message of its own.
        if draft.reading.name(name).kind == NameKind::Nonterminal
            || draft.reading.name(name).class != NameClass::Symbol
        {
            let mut problem = wrong_argument_count(&word, wanted, arguments.len(), definition);
            problem.related.retain(|&(place, _)| place != name_span);
            draft.report(problem);
        } else if draft.reading.mentions_of(name).any(|own| own.role == Role::Declaration) {
            draft.error(
                Code::Declaration,
                name_span,
                format!("The token {} takes no arguments", excerpt(&word.text)),
            );
        }
        let stand_in = draft.add_generated(&excerpt(span.of(text)), NameKind::Terminal);
        Expression::symbol(Term::named(text, (stand_in, span)), span)
    }
}
