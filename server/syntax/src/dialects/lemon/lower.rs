//! From a Lemon file's tree to its grammar.

use lrlens_grammar::SymbolRole;
use rustc_hash::{FxHashMap, FxHashSet};

use super::PROFILE;
use super::parser::{Component, RuleText};
use crate::reading::{Draft, Start, Vocabulary, words};
use crate::tree::Cursor;
use crate::{
    Code, Element, Kind, NameId, NameKind, NamedProduction, Origin, Reading, Role, Severity, Span,
    Tree, excerpt,
};

pub(super) struct Lowerer<'a> {
    pub text: &'a str,
    pub draft: Draft,
    pub vocabulary: Vocabulary<'a>,
    pub start: Option<Element>,
    /// The members of each `%token_class`.
    pub named_classes: FxHashMap<NameId, Vec<Element>>,
    /// The classes that rules use. Two with the same members are one symbol, as in Lemon.
    classes: Vec<(NameId, Vec<Element>)>,
    class_by_members: FxHashMap<Vec<NameId>, usize>,
    /// Statements with a syntax error.
    unread: Vec<Span>,
}

pub(super) fn is_token(spelling: &str) -> bool {
    spelling.starts_with(|first: char| first.is_ascii_uppercase())
}

pub(super) fn lower(tree: &Tree) -> Reading {
    let (vocabulary, start, named_classes, classes, class_by_members, unread) = Default::default();
    let (text, draft) = (tree.text(), Draft::new(tree));
    let mut lowerer = Lowerer {
        text,
        draft,
        vocabulary,
        start,
        named_classes,
        classes,
        class_by_members,
        unread,
    };
    lowerer.draft.add_generated("$", NameKind::Terminal);
    let error = lowerer.draft.add_generated("error", NameKind::Nonterminal);
    lowerer.vocabulary.insert("error", error);
    lowerer.draft.reading.options.examples = Cursor::examples(tree);
    for mut cursor in Cursor::of_each_statement(tree) {
        match cursor.peek().map(|first| first.kind) {
            Some(Kind::Directive) => drop(lowerer.declaration(&mut cursor)),
            Some(Kind::Name | Kind::RuleName) => lowerer.rule(&mut cursor),
            _ => drop(cursor.expect_end("where a rule or a declaration should start")),
        }
        lowerer.unread.extend(cursor.is_damaged.then(|| cursor.whole()));
        lowerer.draft.reading.problems.extend(cursor.problem);
    }
    lowerer.finish(tree)
}

impl Lowerer<'_> {
    pub fn mention(&mut self, span: Span, role: Role) -> Element {
        let kind =
            if is_token(span.of(self.text)) { NameKind::Terminal } else { NameKind::Nonterminal };
        self.vocabulary.mention(&mut self.draft, (self.text, span), kind, role)
    }

    /// None, with an error, for a name that is no token's.
    pub fn token(&mut self, span: Span, role: Role) -> Option<Element> {
        if is_token(span.of(self.text)) {
            return Some(self.mention(span, role));
        }
        let written = excerpt(span.of(self.text));
        self.draft.error(
            Code::Declaration,
            span,
            format!("A token is needed here, but {written} does not start with a capital"),
        );
        self.unread.push(span);
        None
    }

    fn rule(&mut self, cursor: &mut Cursor) {
        let rule = RuleText::read(cursor);
        let written = rule.head.symbol.of(self.text);
        if is_token(written)
            || self
                .vocabulary
                .find(written)
                .is_some_and(|own| self.named_classes.contains_key(&own))
        {
            let why = if is_token(written) {
                "starts with a capital, so it is a token"
            } else {
                "is a token class"
            };
            cursor.error::<()>(
                rule.head.symbol,
                format!("{} {why} and cannot have a rule", excerpt(written)),
            );
            return;
        }
        let (head, whole) = (self.mention(rule.head.symbol, Role::Definition), cursor.whole());
        self.draft.add_rule(head, rule.arrow, whole);
        let symbols = rule.components.iter().map(|own| own.symbol).reduce(Span::to);
        let start = symbols.or(rule.dot).map_or(rule.arrow.end(), Span::start);
        let origin = self.draft.add_alternative(
            rule.arrow,
            Span::new(start, whole.end()),
            symbols,
            cursor.is_damaged,
        );
        let rhs = rule.components.iter().map(|own| (self.symbol(own), own.symbol)).collect();
        let precedence =
            rule.precedence.and_then(|(_, token)| self.token(token, Role::PrecedenceUse));
        self.draft
            .reading
            .alternatives
            .last_mut()
            .into_iter()
            .for_each(|own| own.precedence = rule.precedence.map(|(mark, _)| mark));
        let production = NamedProduction::new(head.0, rhs, origin);
        self.draft
            .productions
            .push(NamedProduction { precedence: precedence.map(|(name, _)| name), ..production });
    }

    fn symbol(&mut self, component: &Component) -> NameId {
        let (named, members) = match component.members[..] {
            [only] => {
                let (name, _) = self.mention(only, Role::Use);
                let Some(members) = self.named_classes.get(&name) else { return name };
                (Some(name), members.clone())
            }
            _ => (
                None,
                component.members.iter().filter_map(|&own| self.token(own, Role::Use)).collect(),
            ),
        };
        let key: Vec<NameId> = members.iter().map(|&(name, _)| name).collect();
        let index = *self.class_by_members.entry(key).or_insert_with(|| {
            let shown = excerpt(component.symbol.of(self.text));
            let name =
                named.unwrap_or_else(|| self.draft.add_generated(&shown, NameKind::Nonterminal));
            self.classes.push((name, members));
            self.classes.len() - 1
        });
        self.classes[index].0
    }

    /// A rule takes the level of its first token that has one.
    fn lend_precedences(&mut self) {
        let reading = &self.draft.reading;
        let ranked = reading.mentions.iter().filter(|own| own.role == Role::Precedence);
        let ranked: FxHashSet<NameId> = ranked.map(|own| own.name).collect();
        let members: FxHashMap<NameId, &[Element]> =
            self.classes.iter().map(|(name, own)| (*name, &own[..])).collect();
        for production in self.draft.productions.iter_mut().filter(|own| own.precedence.is_none()) {
            let symbols = production
                .rhs
                .iter()
                .flat_map(|own| members.get(&own.0).copied().unwrap_or(std::slice::from_ref(own)));
            let mut tokens = symbols
                .map(|&(name, _)| name)
                .filter(|&name| reading.name(name).kind == NameKind::Terminal);
            // If none has a level, the last one is named, so that a fix knows which to rank.
            production.precedence =
                tokens.clone().find(|own| ranked.contains(own)).or(tokens.next_back());
        }
    }

    /// Text that a condition leaves out keeps its mentions, so that a renaming reaches them.
    fn mention_left_out(&mut self, left_out: Span) {
        let (mut depth, mut done, mut is_directive) = (0usize, left_out.start(), false);
        for word in words(self.text, left_out) {
            let before = &self.text[std::mem::replace(&mut done, word.end())..word.start()];
            depth = (depth + before.matches(['{', '(']).count() + before.matches("/*").count())
                .saturating_sub(before.matches(['}', ')']).count() + before.matches("*/").count());
            let line = &before[before.rfind(['\n', '\r']).unwrap_or(0)..];
            is_directive = line.contains("//")
                || (line.ends_with('%')
                    && matches!(word.of(self.text), "if" | "ifdef" | "ifndef" | "else" | "endif"))
                || (is_directive && !before.contains(['\n', '\r']));
            if let Some(name) = self
                .vocabulary
                .find(word.of(self.text))
                .filter(|_| depth == 0 && !is_directive && !line.ends_with('%'))
            {
                self.draft.mention((name, word), Role::Attribute);
            }
        }
    }

    fn finish(mut self, tree: &Tree) -> Reading {
        for span in std::mem::take(&mut self.unread) {
            self.vocabulary.spare(&mut self.draft, self.text, span);
        }
        self.report_undefined();
        for token in tree.tokens().filter(|own| own.kind == Kind::Conditional) {
            self.mention_left_out(token.span);
        }
        self.lend_precedences();
        for (name, members) in &self.classes {
            let production = |&member: &Element| {
                NamedProduction::new(*name, vec![member], Origin::generated(member.1, None))
            };
            self.draft.productions.extend(members.iter().map(production));
        }
        let reading = &self.draft.reading;
        let first = reading.rules.first().map(|rule| (rule.name, rule.name_span));
        let start =
            self.start.filter(|&(name, _)| reading.rules_of(name).next().is_some()).or(first);
        if start.is_none() && !reading.has_errors() {
            self.draft.error(
                Code::Syntax,
                Span::at(self.text.trim_end().len()),
                "The file has no rules",
            );
        }
        let starts = start.map(|rule| Start { rule, switch: String::new(), end: None });
        let roles: Vec<_> =
            self.classes.iter().map(|&(name, _)| (name, SymbolRole::TokenClass)).collect();
        self.draft.build_from(PROFILE.policy, Vec::from_iter(starts), &roles);
        self.draft.finish()
    }

    fn report_undefined(&mut self) {
        let reading = &self.draft.reading;
        let mut severities: Vec<Option<Severity>> = (reading.names.iter())
            .map(|own| {
                (own.kind == NameKind::Nonterminal && !own.is_generated)
                    .then_some(Severity::Warning)
            })
            .collect();
        let used = reading.mentions.iter().filter(|own| own.role == Role::Use).map(|own| own.name);
        for name in used.chain(self.start.map(|(name, _)| name)) {
            severities[name.index()] = severities[name.index()].and(Some(Severity::Error));
        }
        let defined =
            reading.rules.iter().map(|own| own.name).chain(self.named_classes.keys().copied());
        defined.for_each(|name| severities[name.index()] = None);
        self.vocabulary.report_undefined(&mut self.draft, |name| {
            Some((severities[name.index()]?, "has no rule"))
        });
    }
}
