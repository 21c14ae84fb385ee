//! Expands templates breadth first, for the dialects that expand every rule, used or not.
//!
//! The plain rules come first. Each later round defines the uses that the round before has met, in
//! alphabetical order. That is Happy's order of productions, which its conflicts depend on.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::multiply_out::{Multiplying, Unexpanded, multiply_out};
use super::templates::{Bindings, Expansion, Leaf, Templates, Word, key};
use crate::reading::Draft;
use crate::rules::Mark;
use crate::{
    Atom, Code, Expression, Form, NameId, NameKind, NamedProduction, Origin, Problem, Span, excerpt,
};

#[derive(Clone)]
pub(crate) enum Term {
    Name(Word, NameId),
    /// It stands for no input, but makes one use differ from another.
    Sign(&'static str),
}

impl Term {
    pub fn named(text: &str, (name, span): (NameId, Span)) -> Self {
        Term::Name(Word { text: Arc::from(span.of(text)), span }, name)
    }
}

impl Leaf for Term {
    fn name(&self) -> Option<&Word> {
        if let Term::Name(word, _) = self { Some(word) } else { None }
    }

    fn write_key(&self, key: &mut String) {
        match self {
            Term::Name(_, name) => key.push_str(&name.0.to_string()),
            Term::Sign(sign) => key.push_str(sign),
        }
    }
}

pub(crate) struct Definition {
    pub name: NameId,
    /// A plain rule has none.
    pub parameters: Vec<Word>,
    /// Each with all of its production but the right side.
    pub alternatives: Vec<(NamedProduction, Expression<Term>)>,
}

/// Whether the alternative of this index is part of a template's use.
pub(crate) type Condition<'a> = &'a dyn Fn(u32, &Bindings<Term>) -> Result<bool, Problem>;

/// Adds the productions to the draft. Each call must have as many arguments as its template has
/// parameters. `brackets` enclose the arguments in the name of a use.
pub(crate) fn instantiate(
    draft: &mut Draft,
    text: &str,
    definitions: &[Definition],
    brackets: [char; 2],
    applies: Condition,
) {
    let (expansion, pending, rules) = Default::default();
    let mut pass = Pass { draft, brackets, expansion, pending, rules };
    for definition in definitions.iter().filter(|own| own.parameters.is_empty()) {
        for (head, body) in &definition.alternatives {
            pass.add(head.clone(), body);
        }
    }
    let templates: FxHashMap<NameId, &Definition> =
        definitions.iter().map(|own| (own.name, own)).collect();
    while !pass.pending.is_empty() && !pass.expansion.is_stopped {
        let mut round = std::mem::take(&mut pass.pending);
        round.sort_by_cached_key(|own| {
            let words = own.call.descendants().filter_map(|part| part.leaf()?.name());
            words.map(|word| word.text.clone()).collect::<Vec<_>>()
        });
        for instance in round {
            match instance.call.leaf() {
                Some(Term::Name(_, template)) => {
                    pass.define(&instance, templates[template], applies)
                }
                _ => pass.define_repetition(&instance),
            }
        }
    }
    let Pass { draft, rules, mut expansion, .. } = pass;
    let style =
        Multiplying { is_empty_first: false, drops_repeats: false, most_variants: usize::MAX };
    let overflows = multiply_out(draft, text, rules, style, &mut expansion.budget);
    if let Some((origin, _)) = overflows.first().filter(|_| !expansion.is_stopped) {
        draft.report(too_large(origin.span));
    }
}

pub(crate) fn too_large(span: Span) -> Problem {
    let message = "The grammar expands past the limit on its size here; each ?, * or inlined rule \
                   multiplies the productions of its alternative";
    Problem::error(Code::Limit, span, message)
}

/// A use that has a name, and is yet to get its productions.
struct Instance {
    name: NameId,
    call: Expression<Term>,
    /// Of the production that first had it.
    user: Origin,
}

struct Pass<'a> {
    draft: &'a mut Draft,
    brackets: [char; 2],
    expansion: Expansion,
    pending: Vec<Instance>,
    rules: Vec<Unexpanded>,
}

impl Pass<'_> {
    fn add(&mut self, head: NamedProduction, body: &Expression<Term>) {
        let body = self.expand(body, head.origin);
        self.rules.push(Unexpanded { head, body });
    }

    fn define(&mut self, instance: &Instance, template: &Definition, applies: Condition) {
        let bindings =
            Bindings { parameters: &template.parameters, arguments: &instance.call.parts };
        let template_use = instance.user.template_use.or(Some(instance.call.span));
        for (head, body) in &template.alternatives {
            match head.origin.alternative.map_or(Ok(true), |index| applies(index, &bindings)) {
                Ok(true) => {
                    let origin = Origin { is_written: false, template_use, ..head.origin };
                    let body = self.substitute(body, &bindings);
                    self.add(NamedProduction { lhs: instance.name, origin, ..head.clone() }, &body);
                }
                Ok(false) => {}
                Err(problem) if self.draft.reading.problems.contains(&problem) => {}
                Err(problem) => self.report(problem),
            }
        }
    }

    /// `X+ → X | X+ X`
    fn define_repetition(&mut self, Instance { name, call, user }: &Instance) {
        let origin = Origin { span: call.span, is_written: false, ..*user };
        let itself = Expression::symbol(Atom::Name(*name), Span::at(call.span.start()));
        let once = self.expand(&call.parts[0], origin);
        let again = Expression::new(Form::Sequence, vec![itself, once.clone()], call.span);
        let head = NamedProduction::new(*name, Vec::new(), origin);
        self.rules.extend([once, again].map(|body| Unexpanded { head: head.clone(), body }));
    }

    fn instance(&mut self, call: &Expression<Term>, user: Origin) -> NameId {
        let key = key(call);
        if let Some(&known) = self.expansion.instances.get(&key) {
            return known;
        }
        let name = self.draft.add_generated(&excerpt(&self.shown(call)), NameKind::Nonterminal);
        let mut may_expand = self.spend(key.len(), call.span);
        if let Some(Term::Name(word, template)) = call.leaf() {
            self.draft.name(name).template = Some(*template);
            may_expand &= self.may_expand(call, &key, word);
        }
        self.pending.extend(may_expand.then(|| Instance { name, call: call.clone(), user }));
        self.expansion.instances.insert(key, name);
        name
    }

    fn shown(&self, expression: &Expression<Term>) -> String {
        let joined = |separator: &str| {
            expression.parts.iter().map(|part| self.shown(part)).collect::<Vec<_>>().join(separator)
        };
        let leaf = |term: &Term| match *term {
            Term::Name(_, name) => self.draft.reading.name(name).shown.to_string(),
            Term::Sign(sign) => sign.to_string(),
        };
        let [opener, closer] = self.brackets;
        match &expression.form {
            Form::Symbol(term) => leaf(term),
            Form::Call(term) => format!("{}{opener}{}{closer}", leaf(term), joined(", ")),
            Form::Sequence
                if matches!(
                    expression.parts.first().and_then(Expression::leaf),
                    Some(Term::Sign("<"))
                ) =>
            {
                joined("")
            }
            Form::Sequence => format!("({})", joined(" ")),
            Form::Choice => format!("({})", joined(" | ")),
            Form::Option => joined("") + "?",
            Form::Repetition { may_be_empty } => joined("") + if *may_be_empty { "*" } else { "+" },
        }
    }
}

impl Templates for Pass<'_> {
    type Leaf = Term;
    type Setting = Origin;

    fn expansion(&mut self) -> &mut Expansion {
        &mut self.expansion
    }

    fn report(&mut self, problem: Problem) {
        self.draft.report(problem);
    }

    fn resolve(&mut self, symbol: &Expression<Term>, user: Origin) -> Atom {
        match symbol.form {
            Form::Symbol(Term::Name(_, name)) => Atom::Name(name),
            Form::Call(_) => {
                let name = self.instance(symbol, user);
                for argument in symbol.parts.iter().filter(|own| matches!(own.form, Form::Call(_)))
                {
                    self.expand(argument, user);
                }
                Atom::Name(name)
            }
            _ => Atom::Mark { here: Mark::default(), at_end: Mark::default() },
        }
    }

    fn repetition(&mut self, repetition: &Expression<Term>, user: Origin) -> NameId {
        self.instance(repetition, user)
    }

    fn report_not_callable(&mut self, call: Span, parameter: &Word, _: &Expression<Term>) {
        let message =
            format!("The parameter {} cannot be given arguments", excerpt(&parameter.text));
        self.report(Problem::error(Code::Declaration, call, message));
    }
}
