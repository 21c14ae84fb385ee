//! Lemon has no bars, so the text of an alternative is a whole rule.

use lrlens_grammar::Associativity;

use super::conditions::is_conditional;
use super::parser::RuleText;
use super::{Lemon, values};
use crate::dialect::{Bare, NewRule, Writing, percent_directive};
use crate::rules::Value;
use crate::{Alternative, Edit, Kind, NameId, NamedProduction, Rules, Source, Span, Writer};

impl Writing for Lemon {
    fn empty(&self) -> &'static str {
        ""
    }

    /// Lemon has no `%precedence`.
    fn level_directive(&self, associativity: Associativity) -> Option<&'static str> {
        Some(if associativity == Associativity::Unspecified {
            "%nonassoc"
        } else {
            percent_directive(associativity)
        })
    }

    fn list_end(&self) -> &'static str {
        "."
    }

    fn precedence_of(&self, token: &str) -> Option<String> {
        Some(format!("[{token}]"))
    }

    fn precedence_place(&self, source: &Source, alternative: &Alternative) -> usize {
        RuleText::of(source, alternative).dot.unwrap_or(alternative.span).end()
    }

    fn undeclare(&self, writer: Writer, mention: Span) -> Option<Edit> {
        let is_left_out = writer.source.tree.token_at(mention.start())?.kind == Kind::Conditional;
        writer.remove_from_list(mention).filter(|_| !is_left_out)
    }

    /// A rewrite sees only one choice of the conditions, and must not spoil the others.
    fn is_plain_rule(&self, source: &Source, name: NameId) -> bool {
        let is_left_out = |span: Span| {
            source.tree.token_at(span.start()).is_some_and(|own| own.kind == Kind::Conditional)
        };
        let mut rules = source.reading.rules_of(name).peekable();
        rules.peek().is_some()
            && rules.all(|rule| !is_conditional(source, rule.span))
            && !source.reading.mentions_of(name).any(|own| is_left_out(own.span))
    }

    fn bare_alternative(&self, Bare { name, row, precedence, passes_on }: Bare) -> String {
        let (label, mark) =
            (if passes_on { "(A)" } else { "" }, precedence.map(|own| format!(" {own}")));
        format!("{name}{label} ::= {row}{label}.{}", mark.unwrap_or_default())
    }

    fn rewritten(
        &self,
        writer: Writer,
        rules: &Rules,
        production: &NamedProduction,
    ) -> Option<String> {
        let Some(Value::Action { alternative, arguments }) = &production.value else { return None };
        let (text, alternative) =
            (writer.text, &writer.source.reading.alternatives[*alternative as usize]);
        if writer.source.tree.tokens_in(alternative.span).any(|own| own.kind == Kind::Conditional) {
            return None;
        }
        let rule = RuleText::of(writer.source, alternative);
        let (labels, mut edits) =
            values::carry(rules, &rule, arguments, &Vec::from_iter(production.names()))?;
        let mut row = Vec::new();
        for (&element, label) in production.rhs.iter().zip(labels) {
            row.push(
                writer.element(rules, element)?
                    + &label.map_or(String::new(), |own| format!("({own})")),
            );
        }
        edits.extend(writer.dropped_precedence(alternative, production));
        let end = writer.edited(rule.dot?.to(Span::at(alternative.span.end())), edits)?;
        let head = &text[rule.head.symbol.end()..rule.arrow.end()];
        Some(format!("{}{head} {}{end}", rules.spelling(production.lhs), row.join(" ")))
    }

    /// The first name stays out of the edit, since a renaming of the rule may change it.
    fn replace_alternative(&self, writer: Writer, old: &Alternative, texts: &[String]) -> Edit {
        let rule = writer.source.reading.rule_of(old);
        let all = texts.join(&(writer.line_break() + &writer.indentation(rule.span.start())));
        let rest = all.trim_start_matches(|next: char| next.is_ascii_alphanumeric() || next == '_');
        Edit::replace(Span::new(rule.name_span.end(), rule.span.end()), rest)
    }

    fn rule(&self, writer: Writer, new: NewRule) -> String {
        new.alternatives.join(&writer.line_break())
    }
}
