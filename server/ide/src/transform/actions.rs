//! The transformations as code actions.

use lrlens_syntax::passes::textbook::{
    Tail, left_factor, left_recursive, remove_empty, remove_units,
};
use lrlens_syntax::{Edit, NameClass, Rule, Source, Span, excerpt};
use rustc_hash::FxHashSet;

use super::forms::without_left_recursion;
use super::run::Run;
use super::{Form, Refusal, Transformed, transform};
use crate::ll1::{self, Cause};
use crate::show::{Show, counted};

/// An action, or the reason why it cannot be taken.
pub struct Offer {
    pub title: String,
    pub edits: Result<Vec<Edit>, String>,
}

/// None if there is nothing to do.
fn offer(source: &Source, title: String, result: Result<Transformed, Refusal>) -> Option<Offer> {
    let (title, edits) = match result {
        Ok(own) if own.steps.is_empty() => return None,
        Ok(Transformed { loss: Some(why), .. }) => {
            (title, Err(format!("Not applied, because {why}")))
        }
        Ok(own) if own.left.is_empty() => (title, Ok(own.edits(source))),
        Ok(own) => (
            format!("{title} (leaves {})", counted(own.left.len(), "conflict")),
            Ok(own.edits(source)),
        ),
        Err(Refusal::Unread) => return None,
        Err(why) => (title, Err(why.to_string())),
    };
    Some(Offer { title, edits })
}

fn of_file(source: &Source, form: Form) -> Option<Offer> {
    offer(source, format!("{} in the whole file", form.title()), transform(source, form))
}

/// Without the forms that only write out the operators, which `bnf` does.
pub fn file_transformations(source: &Source) -> Vec<Offer> {
    let bnf = transform(source, Form::Bnf).map_or(0, |own| own.steps.len());
    let is_more = |form: Form, result: &Result<Transformed, Refusal>| {
        matches!(form, Form::Bnf | Form::NoUseless)
            || result.as_ref().is_ok_and(|own| own.steps.len() > bnf)
            || result.is_err()
    };
    let results = Form::ALL
        .into_iter()
        .map(|(_, form)| (form, transform(source, form)))
        .filter(|(form, result)| is_more(*form, result));
    results
        .filter_map(|(form, result)| {
            offer(source, format!("{} in the whole file", form.title()), result)
        })
        .collect()
}

fn of_rule(source: &Source, rule: &Rule, form: Form) -> Option<Offer> {
    let (name, wanted) = (rule.name_span.of(source.text()), FxHashSet::from_iter([rule.name]));
    let mut run = Run::new(source)
        .ok()
        .filter(|_| source.reading.name(rule.name).class == NameClass::Symbol)?;
    let plain = run.plain();
    plain.find(name)?;
    let (preposition, done) = match form {
        Form::NoLeftRecursion if left_recursive(&plain).contains_key(&rule.name) => {
            (" from", without_left_recursion(&mut run, Some(name), Tail::Empty))
        }
        Form::LeftFactored => ("", run.apply(|plain| left_factor(plain, &wanted))),
        Form::NoUnit => {
            (" from", run.apply(|plain| remove_units(plain, |own, _| own == rule.name)))
        }
        // A use within an operator would not get its variant without the symbol.
        Form::NoEmpty if !plain.has_operators() => {
            (" from", run.apply(|plain| remove_empty(plain, &wanted)))
        }
        _ => return None,
    };
    offer(
        source,
        format!("{}{preposition} {}", form.title(), excerpt(name)),
        done.map(|()| run.finish()),
    )
}

/// For a cursor on the name of a rule.
pub(crate) fn on_rule(source: &Source, rule: &Rule) -> Vec<Offer> {
    let forms = [Form::NoLeftRecursion, Form::LeftFactored, Form::NoEmpty, Form::NoUnit];
    forms.into_iter().filter_map(|form| of_rule(source, rule, form)).collect()
}

/// For the diagnostic at this place: what ends its cause, and then what may end all of them.
pub(crate) fn for_ll1_conflict(source: &Source, place: Span) -> Vec<Offer> {
    let Some((show, rule)) = Show::new(source).zip(source.reading.rule_at(place.start())) else {
        return Vec::new();
    };
    let conflicts = ll1::conflicts(show);
    let own = match conflicts
        .iter()
        .find(|own| show.place(own.productions[0]) == place)
        .map(|own| own.cause)
    {
        Some(Cause::LeftRecursion) => of_rule(source, rule, Form::NoLeftRecursion),
        Some(Cause::CommonPrefix) => of_rule(source, rule, Form::LeftFactored),
        _ => None,
    };
    let all = of_file(source, Form::Ll1)
        .filter(|all| own.as_ref().is_none_or(|own| own.edits != all.edits));
    own.into_iter().chain(all).collect()
}
