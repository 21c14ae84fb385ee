use lrlens_grammar::Associativity;

use super::ast::RuleText;
use super::values::{Binder, parts};
use super::{Lalrpop, attributes, tiers};
use crate::dialect::{NewRule, Writing};
use crate::rules::Value;
use crate::text::has_line_break;
use crate::{Alternative, Edit, NameId, NamedProduction, Role, Rule, Rules, Source, Span, Writer};

pub(super) const INDENTATION: &str = "    ";

/// Alternatives in braces, each on a line of its own.
fn in_braces(writer: Writer, alternatives: &[String]) -> String {
    let line_break = writer.line_break();
    let lines: String =
        alternatives.iter().map(|own| format!("{INDENTATION}{own},{line_break}")).collect();
    format!("{{{line_break}{lines}}}")
}

impl Writing for Lalrpop {
    fn empty(&self) -> &'static str {
        "()"
    }

    fn undeclare(&self, writer: Writer, mention: Span) -> Option<Edit> {
        let tokens = writer.source.tree.statement_at(mention.start());
        let mut rest = tokens.iter().skip_while(|own| own.span <= mention);
        let pattern = rest.next().filter(|_| tokens[0].span.of(writer.text) == "extern")?.span;
        let comma = rest.next().filter(|own| own.span.of(writer.text) == ",");
        Some(writer.remove(mention.to(comma.map_or(pattern, |own| own.span))))
    }

    /// A rewrite sees neither the text that `#[cfg]` leaves out, nor the rules of the levels.
    fn is_plain_rule(&self, source: &Source, name: NameId) -> bool {
        let is_plain = |rule: &Rule| {
            let own = RuleText::of(source, rule);
            own.parameters.is_empty()
                && own.attributes.is_empty()
                && own.alternatives.iter().all(|own| own.attributes.is_empty())
        };
        source.reading.rules_of(name).all(is_plain)
            && source.reading.mentions_of(name).all(|own| own.role != Role::Attribute)
    }

    fn associate(
        &self,
        source: &Source,
        alternative: &Alternative,
        associativity: Associativity,
    ) -> Option<Edit> {
        if !tiers::has_levels(
            source.text(),
            &RuleText::of(source, source.reading.rule_of(alternative)),
        ) {
            return None;
        }
        let side = match associativity {
            Associativity::Left => "left",
            Associativity::Right => "right",
            Associativity::Forbidden | Associativity::Unspecified => "none",
        };
        let (attribute, (own, _)) =
            (format!("#[assoc(side=\"{side}\")]"), parts(source, alternative));
        let writer = Writer::new(source);
        Some(
            match (attributes::find(source.text(), &own.attributes, "assoc"), own.attributes.last())
            {
                (Some(old), _) => Edit::replace(old.span, attribute),
                (None, Some(last)) => Edit::insert(last.span.end(), format!(" {attribute}")),
                (None, None) if writer.is_first_on_line(own.span.start()) => Edit::insert(
                    own.span.start(),
                    attribute + &writer.line_break() + &writer.indentation(own.span.start()),
                ),
                (None, None) => Edit::insert(own.span.start(), attribute + " "),
            },
        )
    }

    fn mark_inline(&self, writer: Writer, rule: &Rule) -> Option<Edit> {
        Some(Edit::insert(
            self.rule_start(writer.source, rule)?,
            format!("#[inline]{}", writer.line_break()),
        ))
    }

    fn rewritten(
        &self,
        writer: Writer,
        rules: &Rules,
        production: &NamedProduction,
    ) -> Option<String> {
        let Some(Value::Action { alternative, arguments }) = &production.value else { return None };
        if arguments.iter().cloned().eq((0..production.rhs.len()).map(Value::Symbol)) {
            return writer.with_symbols_changed(rules, production);
        }
        let (text, alternative) =
            (writer.text, &writer.source.reading.alternatives[*alternative as usize]);
        let (binder, action) =
            Binder::bind(writer.source, alternative, arguments, production.rhs.len())?;
        let (own, _) = parts(writer.source, alternative);
        let selects_all = binder.patterns.iter().all(|own| own.as_deref() == Some(""));
        let mut words = Vec::from_iter(
            own.attributes
                .iter()
                .map(|own| own.span)
                .reduce(Span::to)
                .map(|own| own.of(text).to_string()),
        );
        for (&element, pattern) in production.rhs.iter().zip(&binder.patterns) {
            let symbol = writer.element(rules, element)?;
            words.push(match pattern.as_deref().filter(|_| !selects_all) {
                None => symbol,
                Some("") => format!("<{symbol}>"),
                Some(name) => format!("<{name}:{symbol}>"),
            });
        }
        if production.rhs.is_empty() && (action.is_empty() || !words.is_empty()) {
            words.push(self.empty().to_string());
        }
        words.extend(
            own.condition.map(|own| format!("if {}", own.parameter.to(own.value).of(text))),
        );
        words.extend((!action.is_empty()).then_some(action));
        Some(words.join(" "))
    }

    fn replace_alternative(&self, writer: Writer, old: &Alternative, texts: &[String]) -> Edit {
        let (rule, start) = (writer.source.reading.rule_of(old), old.span.start());
        if old.opener == rule.arrow && texts.len() > 1 {
            return Edit::replace(
                Span::new(rule.arrow.end(), old.span.end()),
                format!(" {}", in_braces(writer, texts)),
            );
        }
        let gap = if writer.is_first_on_line(start) {
            writer.line_break() + &writer.indentation(start)
        } else {
            " ".to_string()
        };
        Edit::replace(old.span, texts.join(&format!(",{gap}")))
    }

    fn rule_start(&self, source: &Source, rule: &Rule) -> Option<usize> {
        Some(RuleText::of(source, rule).whole.start())
    }

    fn rule(
        &self,
        writer: Writer,
        NewRule { model, name, written_type, alternatives }: NewRule,
    ) -> String {
        let body = match alternatives {
            [only] => only.clone(),
            _ if has_line_break(model.span.of(writer.text)) => in_braces(writer, alternatives),
            _ => format!("{{ {} }}", alternatives.join(", ")),
        };
        // LALRPOP can infer a type only if the alternatives agree on it.
        let written_type =
            written_type.or((alternatives.len() > 1 || body.contains(name)).then_some("()"));
        format!("{name}{} = {body};", written_type.map_or(String::new(), |own| format!(": {own}")))
    }
}
