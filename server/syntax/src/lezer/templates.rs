//! Puts a template's arguments in the place of its parameters.

use std::sync::Arc;

use super::ast::{Expression, Form, Prop, Word};
use super::expressions::DEEPEST_EXPRESSION;
use super::lower::Lowerer;
use crate::excerpt;

/// In about the characters of its text.
const LARGEST_USE: u32 = 50_000;

#[derive(Clone, Copy)]
pub(super) struct Bindings<'a> {
    pub parameters: &'a [Word],
    pub arguments: &'a [Arc<Expression>],
}

impl Bindings<'_> {
    fn get(&self, name: &Word) -> Option<&Arc<Expression>> {
        self.arguments.get(self.parameters.iter().position(|parameter| parameter.text == name.text)?)
    }
}

impl Lowerer<'_> {
    /// Whether the use of a template is small enough to expand. Arguments that keep growing are not.
    pub fn may_expand(&mut self, call: &Expression, name: &Word) -> bool {
        if call.depth > DEEPEST_EXPRESSION || call.size > LARGEST_USE {
            let message = format!(
                "The template {} seems to expand for ever: its arguments grow past the limit of {DEEPEST_EXPRESSION} levels or {LARGEST_USE} characters",
                excerpt(&name.text)
            );
            self.stop(name.span, message);
        }
        !self.is_stopped
    }

    pub fn substitute(&mut self, expression: &Arc<Expression>, bindings: Bindings) -> Arc<Expression> {
        if bindings.arguments.is_empty() || !self.spend(1, expression.span) {
            return expression.clone();
        }
        let children: Vec<_> =
            expression.children.iter().map(|child| self.substitute(child, bindings)).collect();
        let form = match &expression.form {
            Form::Name(name) => match bindings.get(name) {
                None if children.is_empty() => return expression.clone(),
                None => expression.form.clone(),
                Some(argument) if children.is_empty() => {
                    return Arc::new(Expression { span: expression.span, ..Expression::clone(argument) });
                }
                Some(argument) if matches!(argument.form, Form::Name(_)) && argument.children.is_empty() => {
                    argument.form.clone()
                }
                Some(argument) => {
                    let (name, argument) = (excerpt(&name.text), excerpt(&argument.to_string()));
                    self.error(
                        expression.span,
                        format!("{name} stands for {argument} here, which cannot be given arguments"),
                    );
                    return children[0].clone();
                }
            },
            Form::InlineRule(name, props) => {
                Form::InlineRule(name.clone(), self.substitute_props(props, bindings))
            }
            Form::Specialize { extends, props } => {
                Form::Specialize { extends: *extends, props: self.substitute_props(props, bindings) }
            }
            _ if children.is_empty() => return expression.clone(),
            other => other.clone(),
        };
        Expression::new(form, children, expression.span)
    }

    pub fn substitute_props(&mut self, props: &[Prop], bindings: Bindings) -> Vec<Prop> {
        let mut props = props.to_vec();
        for (part, is_parameter) in props.iter_mut().flat_map(|prop| &mut prop.value) {
            let Some(argument) = bindings.get(part).filter(|_| *is_parameter) else { continue };
            *is_parameter = false;
            match &argument.form {
                Form::Name(word) | Form::Literal(word) if argument.children.is_empty() => {
                    part.text = word.text.clone()
                }
                _ => {
                    let message = format!(
                        "Only a name or a string can be part of a prop, not {}",
                        excerpt(&argument.to_string())
                    );
                    let problem = crate::Problem::error(crate::Code::Declaration, argument.span, message);
                    self.report(problem.with_related(part.span, "The template puts it into a prop here"));
                }
            }
        }
        props
    }
}
