//! Turns rules into plain productions, starting from the `@skip` and `@top` rules.
//!
//! The walk is depth first, as the generator's is, because the first use of a repeat decides what it
//! skips, and the order of the productions decides some conflicts.

use std::sync::Arc;

use lrlens_grammar::{SetId, SetPool, SkipSet, Symbol, SymbolRole};

use super::ast::{Entry, EntryKind, Expression, Form, Marker, Prop, Shape, Word};
use super::lower::Lowerer;
use super::props::Owner;
use super::scope::{Definition, Meaning};
use super::templates::Bindings;
use crate::draft::Element;
use crate::{Code, NameId, NameKind, Origin, Problem, Span, excerpt};

/// What the markers at one position of a production say.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Mark {
    pub precedence: u32,
    pub cut: u32,
    pub markers: SetId,
}

impl Mark {
    pub fn join(self, other: Mark, marker_sets: &mut SetPool) -> Mark {
        Mark {
            precedence: self.precedence.max(other.precedence),
            cut: self.cut.max(other.cut),
            markers: marker_sets.union([self.markers, other.markers]),
        }
    }
}

/// A right side, with a mark before each element and one at the end.
#[derive(Clone)]
pub(super) struct Side {
    pub elements: Vec<Element>,
    pub marks: Vec<Mark>,
}

impl Side {
    pub fn of(elements: &[Element]) -> Side {
        Side { elements: elements.to_vec(), marks: vec![Mark::default(); elements.len() + 1] }
    }

    fn mark_end(&mut self, mark: Mark, marker_sets: &mut SetPool) {
        let end = &mut self.marks[self.elements.len()];
        *end = end.join(mark, marker_sets);
    }

    fn append(&mut self, other: &Side, marker_sets: &mut SetPool) {
        self.mark_end(other.marks[0], marker_sets);
        self.elements.extend(&other.elements);
        self.marks.extend(&other.marks[1..]);
    }
}

#[derive(Clone)]
pub(super) struct Expanded {
    pub lhs: NameId,
    pub side: Side,
    pub skip: SkipSet,
    /// Counts up as productions are made or changed.
    pub turn: u32,
    pub origin: Origin,
    pub template_use: Option<Span>,
}

/// What an expression takes from the rule that it stands in.
#[derive(Clone, Copy, Default)]
pub(super) struct Setting {
    pub skip: SkipSet,
    pub template_use: Option<Span>,
}

impl Lowerer<'_> {
    /// All the right sides that the expression stands for.
    pub fn expand(&mut self, expression: &Arc<Expression>, setting: Setting) -> Vec<Side> {
        if !self.descend(expression.span) {
            return Vec::new();
        }
        let one = |name: NameId| vec![Side::of(&[(name, expression.span)])];
        let mut sides = match &expression.form {
            Form::Name(name) => one(self.resolve(expression, name, setting)),
            Form::Literal(value) => one(self.literal(value)),
            Form::Specialize { extends, props } => {
                one(self.specialization(expression, *extends, props, setting))
            }
            Form::InlineRule(name, props) => one(self.inline_rule(expression, name, props, setting)),
            Form::Repeat('?') => self.expand(&expression.children[0], setting),
            Form::Repeat(_) => one(self.repeat(expression, setting)),
            Form::Choice => {
                expression.children.iter().flat_map(|child| self.expand(child, setting)).collect()
            }
            Form::Sequence(markers) => self.sequence(expression, markers, setting),
            Form::Set(..) | Form::Any | Form::End => {
                let written = excerpt(&expression.to_string());
                self.error(
                    expression.span,
                    format!("{written} matches characters, so it can stand only in a token"),
                );
                one(self.placeholder(&written))
            }
        };
        if matches!(expression.form, Form::Repeat('?' | '*')) {
            sides.insert(0, Side::of(&[]));
        }
        self.depth -= 1;
        sides
    }

    fn sequence(&mut self, sequence: &Expression, mut markers: &[Marker], setting: Setting) -> Vec<Side> {
        let (mut sides, mut at_end) = (vec![Side::of(&[])], Mark::default());
        for position in 0..=sequence.children.len() {
            let (here, mut mark);
            (here, markers) = markers.split_at(markers.partition_point(|marker| marker.position == position));
            let part = sequence.children.get(position);
            mark = if part.is_none() { at_end } else { Mark::default() };
            for marker in here {
                let (own, closing) = self.marks_of(marker);
                mark = mark.join(own, &mut self.marker_sets);
                at_end = at_end.join(closing, &mut self.marker_sets);
            }
            if mark != Mark::default() {
                sides.iter_mut().for_each(|side| side.mark_end(mark, &mut self.marker_sets));
            }
            let Some(part) = part else { break };
            let endings = self.expand(part, setting);
            let weight = |sides: &[Side]| sides.iter().map(|side| side.marks.len()).sum::<usize>();
            let copied = weight(&sides).saturating_mul(endings.len().saturating_sub(1));
            if !self.spend(copied.saturating_add(weight(&endings).saturating_mul(sides.len())), sequence.span)
            {
                return Vec::new();
            }
            if endings.len() != 1 {
                sides = sides.into_iter().flat_map(|side| std::iter::repeat_n(side, endings.len())).collect();
            }
            for (side, ending) in sides.iter_mut().zip(endings.iter().cycle()) {
                side.append(ending, &mut self.marker_sets);
            }
        }
        sides
    }

    /// What the marker puts at its own position, and at the end of its sequence.
    fn marks_of(&mut self, marker: &Marker) -> (Mark, Mark) {
        let none = Mark::default();
        if marker.is_ambiguity {
            let number = self.undeclared.markers.get(&marker.name.text).map(|&(_, number)| Symbol(number));
            return (Mark { markers: self.marker_sets.of(number), ..none }, none);
        }
        if self.scope.precedences.is_some_and(|block| block.is_damaged) {
            self.doubtful.push(marker.name.span);
        }
        let strength = |precedence| Mark { precedence, ..none };
        match self.scope.levels.get(&*marker.name.text) {
            Some(&(_, cut, EntryKind::CutLevel)) => (Mark { cut, ..none }, none),
            Some(&(_, level, EntryKind::LeftLevel)) => (strength(4 * level), strength(4 * level + 1)),
            Some(&(_, level, EntryKind::RightLevel)) => (strength(4 * level), strength(4 * level - 1)),
            Some(&(_, level, _)) => (strength(4 * level), strength(4 * level)),
            None => {
                self.needed_undefined.insert(marker.name.span);
                self.doubtful.push(marker.name.span);
                (none, none)
            }
        }
    }

    fn resolve(&mut self, call: &Arc<Expression>, name: &Word, setting: Setting) -> NameId {
        let Some(definition) = self.scope.get(&name.text) else {
            self.needed_undefined.insert(name.span);
            self.doubtful.push(name.span);
            return self.placeholder(&name.text);
        };
        if let Some(&known) = self.built.get(&Shape(call.clone())) {
            return known;
        }
        self.facts(definition.name).is_used = true;
        if !self.has_right_arguments(call, name, definition) || !self.may_expand(call, name) {
            return self.placeholder(&name.text);
        }
        match definition.meaning {
            Meaning::Rule(scope) => {
                // The use that a reader can act on is the one outside all templates.
                let template_use =
                    setting.template_use.or(Some(call.span)).filter(|_| !call.children.is_empty());
                self.rule(call, definition, Setting { skip: self.skip_set(scope), template_use })
            }
            Meaning::Top(_) => {
                let message = format!(
                    "{} is a @top rule, which no rule can use; give its body a rule of its own",
                    excerpt(&name.text)
                );
                self.report(Problem::error(Code::UndefinedSymbol, name.span, message));
                self.placeholder(&name.text)
            }
            Meaning::Token(group) | Meaning::Else(group) => self.token(call, definition, group),
            Meaning::External(_) => definition.name,
        }
    }

    pub fn has_right_arguments(&mut self, call: &Expression, name: &Word, definition: Definition) -> bool {
        let (wanted, given) = (definition.entry.parameters.len(), call.children.len());
        if wanted != given && !definition.entry.is_damaged && !self.is_in_damaged_rule(name.span) {
            let wanted = match wanted {
                0 => "no arguments".to_string(),
                1 => "1 argument".to_string(),
                _ => format!("{wanted} arguments"),
            };
            let message = format!("{} takes {wanted}, but is given {given}", excerpt(&name.text));
            let problem = Problem::error(Code::Declaration, name.span, message);
            self.report(problem.with_related(definition.entry.name.span, "Its definition"));
        }
        wanted == given
    }

    /// The definition's own name, or a new one for this use of a template.
    pub fn instance(&mut self, call: &Arc<Expression>, definition: Definition) -> NameId {
        let mut name = definition.name;
        if !call.children.is_empty() {
            let kind = self.draft.name(name).kind;
            name = self.generate(&call.to_string(), kind, definition.entry.name.span);
            self.draft.name(name).template = Some(definition.name);
        }
        self.built.insert(Shape(call.clone()), name);
        name
    }

    pub fn rule(&mut self, call: &Arc<Expression>, definition: Definition, setting: Setting) -> NameId {
        let (entry, name) = (definition.entry, self.instance(call, definition));
        let bindings = Bindings { parameters: &entry.parameters, arguments: &call.children };
        let props = self.substitute_props(&entry.props, bindings);
        let traits = self.traits(&props, Owner::Rule, Some(&entry.name));
        if traits.export.is_some() && !entry.parameters.is_empty() {
            self.warn(entry.name.span, "A template cannot be exported");
        }
        let names_token = traits.node.is_none() && !call.children.is_empty();
        self.adopt(name, traits, entry.parameters.is_empty().then_some(&entry.name));
        let body = self.trusted_body(entry, name);
        let body = self.substitute(&body, bindings);
        let names_before = self.draft.reading.names.len();
        self.define(name, &entry.name, &body, setting);
        // `kw<"if">` says more than the name that the token would get.
        if let (true, Form::Specialize { .. }, Some(last)) =
            (names_token, &body.form, self.productions.last())
            && let [(token, _)] = last.side.elements[..]
            && token.index() >= names_before
            && self.draft.name(token).is_generated
        {
            self.facts(token).alias = Some(name);
        }
        name
    }

    /// A rule's mistake lies in the last alternative that was read. That one becomes a token of its
    /// own, which conflicts with nothing.
    pub fn trusted_body(&mut self, entry: &Entry, name: NameId) -> Arc<Expression> {
        let body = &entry.expressions[0];
        let Some((last, others)) = body.choices().split_last().filter(|_| entry.is_damaged) else {
            return body.clone();
        };
        let word = Word {
            text: format!("{}…", self.draft.name(name).shown).into(),
            span: Span::at(last.span.start()),
        };
        let unread = Expression::new(Form::Name(word), Vec::new(), last.span);
        Expression::new(Form::Choice, [others, &[unread]].concat(), body.span)
    }

    fn inline_rule(&mut self, rule: &Expression, word: &Word, props: &[Prop], setting: Setting) -> NameId {
        let name = match self.undeclared.inline_rules.remove(&word.span) {
            Some(first) => first,
            None => self.generate(&word.text, NameKind::Nonterminal, word.span),
        };
        let traits = self.traits(props, Owner::InlineRule, Some(word));
        let word =
            &Word { span: if word.span.is_empty() { rule.span } else { word.span }, text: word.text.clone() };
        if traits.export.is_some() {
            self.warn(word.span, "An inline rule cannot be exported");
        }
        self.facts(name).is_kept = traits.export.is_some();
        self.adopt(name, traits, None);
        self.define(name, word, &rule.children[0], setting);
        name
    }

    fn repeat(&mut self, repeat: &Expression, setting: Setting) -> NameId {
        let (content, span) = (&repeat.children[0], repeat.span);
        let plus = Expression::new(Form::Repeat('+'), vec![content.clone()], span);
        if let Some(&known) = self.built.get(&Shape(plus.clone())) {
            return known;
        }
        let name = self.generate(&plus.to_string(), NameKind::Nonterminal, span);
        self.facts(name).role = SymbolRole::Repeat;
        self.built.insert(Shape(plus), name);
        let mut sides = self.sides_of(content, setting);
        sides.push((Side::of(&[(name, span); 2]), span));
        self.add_productions(name, sides, setting);
        name
    }

    fn define(&mut self, name: NameId, word: &Word, body: &Arc<Expression>, setting: Setting) {
        const MANY_PER_ALTERNATIVE: usize = 100;
        let mut sides = self.sides_of(body, setting);
        if sides.len() > MANY_PER_ALTERNATIVE * body.choices().len() {
            let (shown, count) = (excerpt(&word.text), sides.len());
            self.warn(
                word.span,
                format!(
                    "{shown} expands to {count} productions; move some of its ? and | into rules of their own"
                ),
            );
        }
        sides.iter_mut().filter(|(_, span)| span.is_empty()).for_each(|(_, span)| *span = word.span);
        self.facts(name).place = word.span;
        self.add_productions(name, sides, setting);
    }

    /// Each with the alternative that it comes from.
    pub fn sides_of(&mut self, body: &Arc<Expression>, setting: Setting) -> Vec<(Side, Span)> {
        let mut sides = Vec::new();
        for choice in body.choices() {
            sides.extend(self.expand(choice, setting).into_iter().map(|side| (side, choice.span)));
        }
        sides
    }

    pub fn add_productions(&mut self, lhs: NameId, sides: Vec<(Side, Span)>, setting: Setting) {
        let spans: Vec<Span> = sides.iter().map(|&(_, span)| span).collect();
        for (index, (side, span)) in sides.into_iter().enumerate() {
            let reading = &self.draft.reading;
            let alternative = reading.alternative_at(span.start());
            let is_alone = spans.get(index + 1) != Some(&span) && spans[..index].last() != Some(&span);
            let is_written = is_alone
                && alternative.is_some_and(|index| reading.rule_of(&reading.alternatives[index]).name == lhs);
            let origin = Origin { span, alternative: alternative.map(|index| index as u32), is_written };
            let (turn, Setting { skip, template_use }) = (self.productions.len() as u32, setting);
            self.productions.push(Expanded { lhs, side, skip, turn, origin, template_use });
        }
    }
}
