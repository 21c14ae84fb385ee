//! From a Happy file's tree to its grammar. All names are declared before any rule is read.

use lrlens_grammar::{Associativity, SymbolRole};
use rustc_hash::{FxHashMap, FxHashSet};

use super::PROFILE;
use super::parser::{AlternativeText, RuleText};
use crate::passes::instantiate::{Definition, Term, instantiate};
use crate::reading::{Draft, Scope, Start, Vocabulary};
use crate::tree::Cursor;
use crate::{
    Code, Edit, Element, Expression, Form, Kind, NameClass, NameId, NameKind, NamedProduction,
    PrecedenceLine, Problem, Reading, Role, Severity, Span, Tree, excerpt,
};

const ERROR: NameId = NameId(1);

/// `%name` or `%partial`
pub(super) struct Parser {
    pub name: Span,
    pub start: Option<Span>,
    pub is_partial: bool,
}

#[derive(Default)]
pub(super) struct Lowerer<'a> {
    pub text: &'a str,
    pub draft: Draft,
    pub parsers: Vec<Parser>,
    pub levels: Vec<(PrecedenceLine, Associativity, Vec<Span>)>,
    vocabulary: Vocabulary<'a>,
    /// Where each token and rule is declared first.
    declared: FxHashMap<NameId, Span>,
    /// The names in `%left` and its like, which need not be tokens.
    ranked: FxHashMap<&'a str, NameId>,
    scope: Scope,
}

pub(super) fn lower(tree: &Tree) -> Reading {
    let mut lowerer = Lowerer { text: tree.text(), draft: Draft::new(tree), ..Lowerer::default() };
    lowerer.draft.add_generated("%eof", NameKind::Terminal);
    lowerer.vocabulary.insert("error", lowerer.draft.add_generated("error", NameKind::Terminal));
    lowerer.declared.insert(ERROR, Span::at(0));
    lowerer.draft.reading.options.examples = Cursor::examples(tree);
    let (mut rules, mut unread, mut is_in_rules) = (Vec::new(), Vec::new(), false);
    let mut statements = Cursor::of_each_statement(tree).enumerate().peekable();
    while let Some((index, mut cursor)) = statements.next() {
        let whole = cursor.whole();
        match cursor.peek().map(|first| first.kind) {
            Some(Kind::Separator) if !is_in_rules => is_in_rules = true,
            Some(Kind::Directive) if !is_in_rules => drop(lowerer.declaration(&mut cursor)),
            Some(Kind::Code) if index == 0 || statements.peek().is_none() => {
                cursor.take_any();
                cursor.expect_end("after the module's code");
            }
            Some(kind @ (Kind::RuleName | Kind::Name)) if is_in_rules || kind == Kind::RuleName => {
                if !std::mem::replace(&mut is_in_rules, true) {
                    cursor.error::<()>(
                        cursor.previous(),
                        "A %% line must come before the first rule",
                    );
                }
                rules.push((RuleText::read(&mut cursor), whole));
            }
            _ => drop(cursor.expect_end(if is_in_rules {
                "where a rule should start"
            } else {
                "among the directives"
            })),
        }
        unread.extend(cursor.is_damaged.then_some(whole));
        lowerer.draft.reading.problems.extend(cursor.problem);
    }
    let names = lowerer.declare_rules(&rules);
    lowerer.add_levels();
    let definitions: Vec<Definition> = rules
        .iter()
        .zip(names)
        .map(|((rule, whole), name)| lowerer.rule(name, rule, *whole))
        .collect();
    lowerer.finish(&definitions, &unread)
}

impl Lowerer<'_> {
    fn mention(&mut self, span: Span, role: Role) -> Element {
        self.vocabulary.mention(&mut self.draft, (self.text, span), NameKind::Terminal, role)
    }

    pub fn declare(&mut self, span: Span, kind: NameKind, role: Role) -> NameId {
        let (name, _) = self.mention(span, role);
        match *self.declared.entry(name).or_insert(span) {
            first if first == span => self.draft.name(name).kind = kind,
            first => {
                let what = if self.draft.name(name).kind == NameKind::Terminal {
                    "is already a token"
                } else {
                    "already has a rule, further up"
                };
                let problem = Problem::error(
                    Code::Declaration,
                    span,
                    format!("{} {what}", excerpt(span.of(self.text))),
                );
                self.draft.report(if name == ERROR {
                    problem
                } else {
                    problem.with_related(first, "Its first declaration")
                });
            }
        }
        name
    }

    /// Rules of one name are allowed only if they are neighbours.
    fn declare_rules(&mut self, rules: &[(RuleText, Span)]) -> Vec<NameId> {
        let mut names: Vec<NameId> = Vec::new();
        for (rule, _) in rules {
            let (place, written) =
                (rule.repeated_name.unwrap_or(rule.name), rule.name.of(self.text));
            let place = if place.of(self.text) == written {
                place
            } else {
                self.report_other_name(place, written, rule.name)
            };
            let name = match self.vocabulary.find(written).filter(|own| names.last() == Some(own)) {
                Some(_) => self.mention(place, Role::Definition).0,
                None => self.declare(place, NameKind::Nonterminal, Role::Definition),
            };
            if place != rule.name {
                self.draft.mention((name, rule.name), Role::Attribute);
            }
            if !rule.parameters.is_empty() {
                self.scope.add_template(&mut self.draft, (name, place), rule.parameters.len());
            }
            names.push(name);
        }
        names
    }

    /// Returns the place of the name that counts.
    fn report_other_name(&mut self, repeated: Span, written: &str, first: Span) -> Span {
        let message = format!(
            "Happy ignores this name: the rule belongs to {}, whose signature is above",
            excerpt(written)
        );
        let problem = Problem::warning(Code::Notation, repeated, message);
        self.draft.report(problem.with_fix(
            format!("Change to {}", excerpt(written)),
            [Edit::replace(repeated, written)],
        ));
        first
    }

    fn add_levels(&mut self) {
        for (line, associativity, spans) in std::mem::take(&mut self.levels) {
            let mut tokens = Vec::new();
            for span in spans {
                let written = span.of(self.text);
                if let Some(&name) = self.ranked.get(written) {
                    let message =
                        format!("{} already has a precedence, which Happy keeps", excerpt(written));
                    self.draft.report(Problem::warning(Code::Declaration, span, message));
                    self.draft.mention((name, span), Role::Precedence);
                    continue;
                }
                let token = self
                    .vocabulary
                    .find(written)
                    .filter(|&own| self.draft.reading.name(own).kind == NameKind::Terminal);
                let name =
                    token.unwrap_or_else(|| self.draft.add_name(written, NameKind::Terminal));
                self.draft.mention((name, span), Role::Precedence);
                self.ranked.insert(written, name);
                tokens.push((name, span));
            }
            self.draft.add_level(line, associativity, &tokens);
        }
    }

    fn rule(&mut self, name: NameId, rule: &RuleText, whole: Span) -> Definition {
        let place = rule
            .repeated_name
            .filter(|own| own.of(self.text) == rule.name.of(self.text))
            .unwrap_or(rule.name);
        self.draft.add_rule(
            (name, place),
            rule.alternatives[0].opener,
            Span::new(place.start(), whole.end()),
        );
        let parameters = self.scope.enter(&mut self.draft, self.text, name, &rule.parameters);
        let mut alternatives: Vec<_> =
            rule.alternatives.iter().map(|own| self.alternative(name, own)).collect();
        alternatives.retain(|_| self.draft.reading.name(name).kind == NameKind::Nonterminal);
        Definition { name, parameters, alternatives }
    }

    fn alternative(
        &mut self,
        lhs: NameId,
        own: &AlternativeText,
    ) -> (NamedProduction, Expression<Term>) {
        let symbols = own.terms.iter().map(|term| term.span).reduce(Span::to);
        let origin = self.draft.add_alternative(own.opener, own.span, symbols, own.is_damaged);
        self.draft
            .reading
            .alternatives
            .last_mut()
            .into_iter()
            .for_each(|last| last.precedence = own.precedence.map(|(mark, _)| mark));
        let precedence = own.precedence.and_then(|(_, token)| self.precedence(token));
        let body = Expression::new(
            Form::Sequence,
            own.terms.iter().map(|term| self.term(term)).collect(),
            own.span,
        );
        (NamedProduction { precedence, ..NamedProduction::new(lhs, Vec::new(), origin) }, body)
    }

    fn precedence(&mut self, token: Span) -> Option<NameId> {
        let written = token.of(self.text);
        if written == "%shift" && self.draft.yielding.is_none() {
            self.draft.yielding = Some(self.draft.add_generated(written, NameKind::Terminal));
        }
        let name = if written == "%shift" {
            self.draft.yielding
        } else {
            self.ranked.get(written).copied()
        };
        match name {
            Some(name) => self.draft.mention((name, token), Role::PrecedenceUse),
            None => {
                let problem = Problem::error(
                    Code::UndefinedSymbol,
                    token,
                    format!("{} is in no %left, %right or %nonassoc", excerpt(written)),
                );
                self.draft.report(problem.suggesting(
                    crate::problem::nearest(written, self.ranked.keys().copied()),
                    [token],
                ));
            }
        }
        name
    }

    fn term(&mut self, term: &Expression<Span>) -> Expression<Term> {
        let span = term.leaf().copied().unwrap_or(term.span);
        let element = match self.scope.parameter(span.of(self.text)) {
            Some(parameter) => {
                self.draft.mention((parameter, span), Role::Use);
                (parameter, span)
            }
            None => self.mention(span, Role::Use),
        };
        let arguments = term.parts.iter().map(|part| self.term(part)).collect();
        self.scope.call(&mut self.draft, self.text, element, arguments, term.span)
    }

    fn starts(&mut self) -> Vec<Start> {
        let reading = &self.draft.reading;
        let is_plain = |name: NameId| {
            reading.name(name).class == NameClass::Symbol
                && reading.name(name).kind == NameKind::Nonterminal
        };
        let Some(first) = reading
            .rules
            .iter()
            .find(|own| is_plain(own.name))
            .map(|own| (own.name, own.name_span))
        else {
            return Vec::new();
        };
        let (mut starts, mut rest) = (Vec::new(), None);
        for Parser { name, start, is_partial } in std::mem::take(&mut self.parsers) {
            let rule = start.map_or(first, |own| self.mention(own, Role::Attribute));
            let known = self.draft.reading.name(rule.0);
            if known.kind == NameKind::Terminal || known.class != NameClass::Symbol {
                if self.declared.contains_key(&rule.0) {
                    self.draft.error(
                        Code::Declaration,
                        rule.1,
                        "A parser must start from a rule without parameters",
                    );
                }
                continue;
            }
            let end = is_partial.then(|| *rest.get_or_insert_with(|| self.end_of_partial()));
            starts.push(Start { rule, switch: format!("%start_{}", name.of(self.text)), end });
        }
        starts.extend(starts.is_empty().then(|| Start {
            rule: first,
            switch: String::new(),
            end: None,
        }));
        starts
    }

    /// A partial parser accepts wherever a token has no action, as the end of input then has none.
    fn end_of_partial(&mut self) -> NameId {
        let end = self.draft.add_generated("%rest", NameKind::Terminal);
        self.draft.fallbacks.push((NameId(0), end));
        end
    }

    fn finish(mut self, definitions: &[Definition], unread: &[Span]) -> Reading {
        instantiate(&mut self.draft, self.text, definitions, ['(', ')'], &|_, _| Ok(true));
        // To Happy, `error` is no terminal, so it lends no precedence.
        for production in self
            .draft
            .productions
            .iter_mut()
            .filter(|own| own.precedence.is_none() && own.uses(ERROR))
        {
            let is_token = |&own: &NameId| {
                own != ERROR && self.draft.reading.name(own).kind == NameKind::Terminal
            };
            production.precedence = production.names().filter(is_token).last();
        }
        let named_starts: Vec<&str> =
            self.parsers.iter().filter_map(|own| Some(own.start?.of(self.text))).collect();
        let starts = self.starts();
        unread.iter().for_each(|&span| self.vocabulary.spare(&mut self.draft, self.text, span));
        // Happy does not look into a template that is never used.
        let mut needed: FxHashSet<NameId> =
            self.draft.productions.iter().flat_map(NamedProduction::names).collect();
        needed.extend(named_starts.into_iter().filter_map(|own| self.vocabulary.find(own)));
        let reading = &self.draft.reading;
        let is_undefined: Vec<bool> = (0..)
            .map(NameId)
            .zip(&reading.names)
            .map(|(name, own)| {
                !self.declared.contains_key(&name) && self.vocabulary.find(&own.shown) == Some(name)
            })
            .collect();
        let has_calls = reading.names.iter().any(|own| {
            own.is_generated && own.kind == NameKind::Terminal && own.shown.ends_with(')')
        });
        self.vocabulary.report_undefined(&mut self.draft, |name| {
            let severity = if needed.contains(&name) || has_calls {
                Severity::Error
            } else {
                Severity::Warning
            };
            is_undefined[name.index()]
                .then_some((severity, "is not declared as a token and has no rule"))
        });
        if starts.is_empty() && !self.draft.reading.has_errors() {
            self.draft.error(
                Code::Syntax,
                Span::at(self.text.trim_end().len()),
                "The file has no rules; they follow a %% line",
            );
        }
        let rest = starts.iter().find_map(|own| own.end).map(|own| (own, SymbolRole::Rest));
        self.draft.build_from(PROFILE.policy, starts, rest.as_slice());
        self.draft.finish()
    }
}
