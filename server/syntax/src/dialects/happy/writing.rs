use lrlens_grammar::Associativity;

use super::Happy;
use crate::dialect::{Bare, NewRule, Writing, percent_directive};
use crate::{Edit, NameClass, NameId, Options, Rule, Source, Writer};

impl Writing for Happy {
    fn empty(&self) -> &'static str {
        "{- empty -}"
    }

    /// Only the author knows the pattern, so the token gets a constructor of its name.
    fn declare_token(&self, writer: Writer, name: &str) -> Option<Edit> {
        let mut letters = name.chars().filter(char::is_ascii_alphanumeric);
        let word: String =
            letters.next().map(|own| own.to_ascii_uppercase()).into_iter().chain(letters).collect();
        Some(writer.declare(&format!("%token {name} {{ Token{word} }}")))
    }

    /// Happy has no `%precedence`.
    fn level_directive(&self, associativity: Associativity) -> Option<&'static str> {
        Some(if associativity == Associativity::Unspecified {
            "%nonassoc"
        } else {
            percent_directive(associativity)
        })
    }

    fn precedence_of(&self, token: &str) -> Option<String> {
        Some(if token == "%shift" { token.to_string() } else { format!("%prec {token}") })
    }

    fn yielding_mark(&self) -> Option<&'static str> {
        Some("%shift")
    }

    fn expect_directives(&self, _: &Options, reduce_reduce: usize) -> Option<[&'static str; 2]> {
        (reduce_reduce == 0).then_some(["%expect", ""])
    }

    /// A token goes with its pattern. A signature goes with its rule.
    fn undeclare(&self, writer: Writer, mention: crate::Span) -> Option<Edit> {
        let tokens = writer.source.tree.statement_at(mention.start());
        match tokens[0].span.of(writer.text) {
            "%token" if tokens.len() > 3 => {
                let pattern = tokens.iter().find(|own| own.span > mention)?;
                Some(writer.remove(mention.to(pattern.span)))
            }
            "%token" | "%left" | "%right" | "%nonassoc" => writer.remove_from_list(mention),
            _ => None,
        }
    }

    fn is_plain_rule(&self, source: &Source, name: NameId) -> bool {
        source.reading.name(name).class == NameClass::Symbol
    }

    fn margin(&self, source: &Source) -> &'static str {
        if source.tree.is_extended() { "> " } else { "" }
    }

    fn bare_alternative(&self, Bare { row, precedence, passes_on, .. }: Bare) -> String {
        let (row, mark) = (
            if row.is_empty() { self.empty() } else { row },
            precedence.map(|own| format!(" {own}")),
        );
        format!("{row}{} {{ {} }}", mark.unwrap_or_default(), if passes_on { "$1" } else { "()" })
    }

    fn rule_start(&self, source: &Source, rule: &Rule) -> Option<usize> {
        Some(source.tree.statement_at(rule.span.start())[0].span.start())
    }

    fn place_of_new_start(&self, source: &Source, rule: &Rule) -> usize {
        self.rule_start(source, rule).unwrap_or(rule.span.start())
    }

    /// A rule that takes the name and the place of its model also takes the signature above it.
    fn rule(&self, writer: Writer, new: NewRule) -> String {
        let has_signature = new.name == new.model.name_span.of(writer.text)
            && self.rule_start(writer.source, new.model) < Some(new.model.span.start());
        let signature = new.written_type.filter(|_| !has_signature);
        let signature =
            signature.map(|own| format!("{} :: {own}{}", new.name, writer.line_break()));
        signature.unwrap_or_default() + &writer.rule_with_bars(new)
    }
}
