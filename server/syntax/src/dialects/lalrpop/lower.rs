//! From a LALRPOP file's tree to its grammar, by the generator's passes: conditions, tiers of
//! precedence, macros, and inlining.

use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::{AlternativeText, Attribute, Condition, Leaf, RuleText, Statement};
use super::terminals::{Terminals, string};
use super::{Findings, PROFILE, attributes, checks, inlining, parser, tiers, types};
use crate::passes::instantiate::{Definition, Term, instantiate};
use crate::passes::templates::{Bindings, Leaf as _, Word};
use crate::reading::{Draft, Scope, Start, Vocabulary, words};
use crate::tree::{Cursor, Payload};
use crate::{
    Code, Element, Expression, Form, NameClass, NameId, NameKind, NamedProduction, Problem,
    Reading, Role, Severity, Span, Tree, excerpt,
};

const ERROR: NameId = NameId(1);

#[derive(Default)]
pub(super) struct Lowerer<'a> {
    pub text: &'a str,
    pub draft: Draft,
    pub vocabulary: Vocabulary<'a>,
    pub terminals: Terminals,
    /// By terminal: its pattern in the `extern` block.
    pub patterns: FxHashMap<NameId, Span>,
    /// The `enum` of that block.
    pub token_type: Option<Span>,
    pub has_damaged_tokens: bool,
    /// What LALRPOP refuses although the grammar is clear.
    pub complaints: Vec<Problem>,
    features: &'a [String],
    scope: Scope,
    /// By alternative.
    conditions: FxHashMap<u32, Condition>,
    /// The names in the rules and alternatives that `#[cfg]` leaves out.
    disabled: Vec<Span>,
    disabled_rules: Vec<Span>,
}

pub(super) fn lower(tree: &Tree) -> Reading {
    let text = tree.text();
    let mut lowerer =
        Lowerer { text, draft: Draft::new(tree), features: &tree.defined, ..Lowerer::default() };
    lowerer.draft.add_generated("EOF", NameKind::Terminal);
    lowerer.draft.add_generated("!", NameKind::Terminal);
    lowerer.draft.reading.options.examples = Cursor::examples(tree);
    let (mut statements, mut unread) = (Vec::new(), Vec::new());
    for mut cursor in Cursor::of_each_statement(tree) {
        let statement = parser::statement(&mut cursor);
        match &statement {
            Statement::Extern { tokens: Some(own), .. } => {
                lowerer.token_type = own.written_type;
                lowerer.add_conversions(&own.conversions);
            }
            Statement::Match(_, groups) => lowerer.add_match(groups),
            _ => {}
        }
        lowerer.has_damaged_tokens |= cursor.is_damaged && !matches!(statement, Statement::Rule(_));
        unread.extend(cursor.is_damaged.then(|| cursor.whole()));
        lowerer.draft.reading.problems.extend(cursor.problem);
        statements.push(statement);
    }
    let rules = statements
        .iter()
        .filter_map(|own| if let Statement::Rule(rule) = own { Some(rule) } else { None });
    let rules: Vec<(NameId, &RuleText)> =
        rules.filter_map(|rule| Some((lowerer.declare(rule)?, rule))).collect();
    let definitions: Vec<Definition> =
        rules.iter().flat_map(|&(name, rule)| lowerer.define(name, rule)).collect();
    let conditions = std::mem::take(&mut lowerer.conditions);
    let applies = |index: u32, bindings: &Bindings<Term>| {
        conditions.get(&index).map_or(Ok(true), |own| holds(text, own, bindings))
    };
    instantiate(&mut lowerer.draft, text, &definitions, ['<', '>'], &applies);
    lowerer.add_used_literals();
    lowerer.report_undefined(&unread);
    if !lowerer.draft.reading.has_errors() {
        lowerer.complaints.extend(checks::problems(text, &statements));
        lowerer.complaints.extend(types::problems(&lowerer, &rules));
    }
    lowerer.finish(&rules)
}

/// Whether a macro's argument meets the condition of an alternative.
fn holds(text: &str, condition: &Condition, bindings: &Bindings<Term>) -> Result<bool, Problem> {
    let parameter = Word { text: condition.parameter.of(text).into(), span: condition.parameter };
    let Some(argument) = bindings.get(&parameter) else { return Ok(true) };
    let word = argument.leaf().and_then(Term::name);
    let given = word.and_then(|own| string(&own.text)).ok_or_else(|| {
        let message = format!(
            "A condition looks at {}, so its argument must be a string",
            excerpt(&parameter.text)
        );
        Problem::error(Code::Declaration, word.map_or(argument.span, |own| own.span), message)
            .with_related(parameter.span, "The condition")
    })?;
    let (operator, wanted) =
        (condition.operator.of(text), string(condition.value.of(text)).unwrap_or_default());
    let is_match = match operator.ends_with('~') {
        false => given == wanted,
        true => regex_automata::meta::Regex::new(&wanted)
            .map_err(|_| {
                Problem::error(Code::Syntax, condition.value, "This is not a regular expression")
            })?
            .is_match(&given),
    };
    Ok(is_match != operator.starts_with('!'))
}

impl Lowerer<'_> {
    pub fn mention(&mut self, span: Span, role: Role) -> Element {
        self.vocabulary.mention(&mut self.draft, (self.text, span), NameKind::Terminal, role)
    }

    pub fn is_enabled(&mut self, attributes: &[Attribute]) -> bool {
        attributes::is_enabled(self.text, attributes, self.features).unwrap_or_else(|problem| {
            self.draft.report(problem);
            true
        })
    }

    /// None for a rule that is left out.
    fn declare(&mut self, rule: &RuleText) -> Option<NameId> {
        if !self.is_enabled(&rule.attributes) {
            self.disabled.push(rule.name);
            self.disabled_rules.push(rule.name);
            self.disabled.extend(rule.alternatives.iter().flat_map(AlternativeText::names));
            return None;
        }
        let (name, span) = self.mention(rule.name, Role::Definition);
        if self.draft.name(name).kind == NameKind::Nonterminal
            || self.terminals.declared.contains(&name)
        {
            let what = if self.terminals.declared.contains(&name) {
                "is already a token"
            } else {
                "already has a rule"
            };
            let problem = Problem::error(
                Code::Declaration,
                span,
                format!("{} {what}", excerpt(span.of(self.text))),
            );
            let first = self.draft.reading.mentions_of(name).next().map_or(span, |own| own.span);
            self.draft.report(problem.with_related(first, "Its first declaration"));
            self.disabled.extend(rule.alternatives.iter().flat_map(AlternativeText::names));
            return None;
        }
        self.draft.name(name).kind = NameKind::Nonterminal;
        if !rule.parameters.is_empty() {
            self.scope.add_template(&mut self.draft, (name, span), rule.parameters.len());
        }
        Some(name)
    }

    fn define(&mut self, name: NameId, rule: &RuleText) -> Vec<Definition> {
        self.draft.add_rule(
            (name, rule.name),
            rule.arrow,
            Span::new(rule.name.start(), rule.whole.end()),
        );
        self.draft.name(name).is_damaged = rule.is_damaged;
        let parameters = self.scope.enter(&mut self.draft, self.text, name, &rule.parameters);
        for word in rule.written_type.into_iter().flat_map(|own| words(self.text, own)) {
            self.scope
                .parameter(word.of(self.text))
                .into_iter()
                .for_each(|own| self.draft.mention((own, word), Role::Attribute));
        }
        let (texts, alternatives): (Vec<&AlternativeText>, _) = rule
            .alternatives
            .iter()
            .filter_map(|own| Some((own, self.alternative(name, own)?)))
            .unzip();
        let definition = Definition { name, parameters, alternatives };
        if rule.is_damaged || texts.is_empty() || !tiers::has_levels(self.text, rule) {
            // Without its levels a damaged rule has conflicts that its author has already settled.
            if tiers::has_levels(self.text, rule) {
                self.doubt_last_rule();
            }
            return vec![definition];
        }
        tiers::split((&mut self.draft, &self.vocabulary), self.text, rule, (&definition, &texts))
            .unwrap_or_else(|problem| {
                self.draft.report(problem);
                self.doubt_last_rule();
                vec![definition]
            })
    }

    fn doubt_last_rule(&mut self) {
        let reading = &mut self.draft.reading;
        let own = reading.rules.last().map_or(0..0, |rule| rule.alternatives.clone());
        reading.alternatives[own].iter_mut().for_each(|own| own.is_damaged = true);
    }

    /// None for one that is left out.
    fn alternative(
        &mut self,
        lhs: NameId,
        own: &AlternativeText,
    ) -> Option<(NamedProduction, Expression<Term>)> {
        let symbols = own.components.iter().map(|component| component.whole).reduce(Span::to);
        let mut origin = self.draft.add_alternative(own.opener, own.span, symbols, own.is_damaged);
        if symbols.is_none() && !own.span.is_empty() {
            origin.span = Span::new(
                own.span.start(),
                own.span.start()
                    + own.span.of(self.text).bytes().take(2).take_while(u8::is_ascii).count(),
            );
        }
        if !self.is_enabled(&own.attributes) {
            self.disabled.extend(own.names());
            return None;
        }
        if let Some(condition) = own.condition {
            match self.scope.parameter(condition.parameter.of(self.text)) {
                Some(parameter) => self.draft.mention((parameter, condition.parameter), Role::Use),
                None => self.draft.error(
                    Code::Declaration,
                    condition.parameter,
                    "A condition can look only at a parameter of its macro",
                ),
            }
            self.conditions.extend(origin.alternative.map(|index| (index, condition)));
        }
        let parts = own.components.iter().map(|component| self.symbol(&component.symbol)).collect();
        Some((
            NamedProduction::new(lhs, Vec::new(), origin),
            Expression::new(Form::Sequence, parts, own.span),
        ))
    }

    fn symbol(&mut self, symbol: &Expression<Leaf>) -> Expression<Term> {
        let parts: Vec<_> = symbol.parts.iter().map(|part| self.symbol(part)).collect();
        let element = match symbol.leaf() {
            None => {
                return Expression::new(symbol.form.map(|_| Term::Sign("")), parts, symbol.span);
            }
            Some(&Leaf::Sign(sign)) => return Expression::symbol(Term::Sign(sign), symbol.span),
            Some(Leaf::Error) => (ERROR, symbol.span),
            Some(&Leaf::Literal(span)) => self.literal(span, Role::Use),
            Some(&Leaf::Name(span)) => match self.scope.parameter(span.of(self.text)) {
                Some(parameter) => {
                    self.draft.mention((parameter, span), Role::Use);
                    (parameter, span)
                }
                None => self.mention(span, Role::Use),
            },
        };
        self.scope.call(&mut self.draft, self.text, element, parts, symbol.span)
    }

    fn report_undefined(&mut self, unread: &[Span]) {
        unread.iter().for_each(|&span| self.vocabulary.spare(&mut self.draft, self.text, span));
        // What is left out keeps its mentions, so that a renaming reaches them.
        for &span in &self.disabled {
            self.vocabulary
                .find(span.of(self.text))
                .into_iter()
                .for_each(|name| self.draft.mention((name, span), Role::Attribute));
        }
        let left_out: FxHashSet<NameId> = self
            .disabled_rules
            .iter()
            .filter_map(|own| self.vocabulary.find(own.of(self.text)))
            .collect();
        let is_undefined: Vec<bool> = (0..)
            .map(NameId)
            .zip(&self.draft.reading.names)
            .map(|(name, own)| {
                own.kind == NameKind::Terminal
                    && own.class == NameClass::Symbol
                    && !own.is_generated
                    && !own.shown.ends_with(['"', '#'])
                    && !self.terminals.declared.contains(&name)
            })
            .collect();
        self.vocabulary.report_undefined(&mut self.draft, |name| {
            let lack = match left_out.contains(&name) {
                true => "has a rule only under a #[cfg] that does not hold; name the features with --define or the defines setting",
                false => "is not declared as a token and has no rule",
            };
            is_undefined[name.index()].then_some((Severity::Error, lack))
        });
        let spared = self
            .draft
            .reading
            .mentions
            .iter()
            .filter(|own| own.role == Role::Attribute)
            .map(|own| own.name);
        spared
            .collect::<Vec<_>>()
            .into_iter()
            .for_each(|name| self.draft.name(name).is_perhaps_used = true);
    }

    fn finish(mut self, rules: &[(NameId, &RuleText)]) -> Reading {
        let is_inline = |rule: &RuleText| {
            !rule.is_public && attributes::find(self.text, &rule.attributes, "inline").is_some()
        };
        let marked = rules
            .iter()
            .filter(|(_, rule)| is_inline(rule))
            .map(|&(name, rule)| (name, rule.name))
            .collect();
        let plain = rules.iter().filter(|(_, rule)| rule.parameters.is_empty() && !is_inline(rule));
        let mut starts: Vec<_> = plain.clone().filter(|(_, rule)| rule.is_public).collect();
        if starts.is_empty() {
            starts.extend(plain.take(1));
            let (place, has_errors) =
                (starts.first().map(|(_, rule)| rule.name), self.draft.reading.has_errors());
            match place {
                _ if has_errors => {}
                Some(place) => self.complaints.push(checks::no_public_rule(place)),
                None => self.draft.error(
                    Code::Syntax,
                    Span::at(self.text.trim_end().len()),
                    "The file has no rule to start from",
                ),
            }
        }
        let start = |&&(name, rule): &&(NameId, &RuleText)| Start {
            rule: (name, rule.name),
            switch: format!("pub:{}", rule.name.of(self.text)),
            end: None,
        };
        let starts = starts.iter().map(start).collect();
        inlining::inline_marked(&mut self.draft, &marked);
        self.draft.build_from(PROFILE.policy, starts, &[]);
        self.draft.reading.own = Some(Payload::new(Findings {
            complaints: self.complaints,
            lexer: self.terminals.lexer,
        }));
        self.draft.finish_mentions()
    }
}
