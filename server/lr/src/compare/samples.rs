//! Inputs that are likely to tell two parsers apart.
//!
//! The shortest input through a difference is often one that both parsers accept in some other way.
//! So each is also tried in variants, in which some nonterminals are expanded at random. The seed
//! is fixed, so that a comparison always gives the same answer.

use fastrand::Rng;
use lrlens_grammar::{Grammar, Item, Production, Symbol};

use super::Side;
use super::walk::Difference;
use crate::Control;
use crate::explain::Effort;
use crate::explain::search::Searcher;
use crate::explain::sentence::Speller;
use crate::shortest::Shortest;
use crate::textbook::test_sentences;

const MOST_CELLS: usize = 80;
const MOST_PRODUCTIONS: usize = 100;
const EXAMPLE_EFFORT: usize = 1_000;
/// They are shared among the cells or the productions, but none gets more than the second number.
const VARIANTS: usize = 1_500;
const MOST_VARIANTS_OF_ONE: usize = 300;
const LONGEST_INPUT: u64 = 2_000;

/// Gives `try_all` one list of inputs for each suspect.
pub(super) fn candidates(
    side: &Side,
    differences: &[Difference],
    control: &Control,
    try_all: &mut dyn FnMut(Vec<Vec<Symbol>>),
) {
    let table = &side.parser.table;
    let (grammar, is_wanted) = (&**table.grammar(), || control.check().is_ok());
    let mut sampler = Sampler::new(grammar);
    let share = |count: usize| (VARIANTS / count.max(1)).min(MOST_VARIANTS_OF_ONE);
    let is_own = |production: &Production| {
        side.counterparts[production.index()].is_none()
            && grammar.usefulness().is_useful(*production)
    };
    let own: Vec<Production> = grammar.productions().filter(is_own).collect();
    let step = own.len().div_ceil(MOST_PRODUCTIONS).max(1);
    for &production in own.iter().step_by(step).take_while(|_| is_wanted()) {
        try_all(sampler.through(production, share(own.len() / step)));
    }
    let (mut searcher, mut speller) = (Searcher::new(table), Speller::new(table));
    let differences = &differences[..differences.len().min(MOST_CELLS)];
    for cell in differences.iter().take_while(|_| is_wanted()) {
        let mut inputs = Vec::new();
        // Without the prefix, the search may find a context in which the token really can follow.
        for prefix in cell.prefix.as_deref().map(Some).into_iter().chain([None]) {
            let effort = &mut Effort::new(EXAMPLE_EFFORT, control);
            let Some(example) =
                searcher.example(cell.state, cell.action, &[cell.terminal], prefix, effort)
            else {
                continue;
            };
            let mut spelt = speller.spell(&example, cell.state);
            let mut form: Vec<Symbol> = example.tree.root().leaves().collect();
            if let Some(token) = cell.fallen_back {
                let in_sentence =
                    spelt.as_mut().and_then(|found| found.tokens.get_mut(found.point));
                in_sentence
                    .into_iter()
                    .chain(form.get_mut(example.point))
                    .for_each(|own| *own = token);
            }
            inputs.extend(spelt.and_then(|found| sampler.real(found.tokens)));
            inputs.extend(sampler.variants(&form, share(differences.len()) / 2));
        }
        try_all(inputs);
    }
    if is_wanted() {
        try_all(test_sentences(grammar));
    }
}

pub(crate) struct Sampler<'a> {
    grammar: &'a Grammar,
    shortest: Shortest<'a>,
    /// By nonterminal: the item that has it after the dot, in its shortest context.
    contexts: Vec<Option<Item>>,
    rng: Rng,
}

impl<'a> Sampler<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let shortest = Shortest::of_real_input(grammar);
        Self { grammar, contexts: shortest.contexts(), shortest, rng: Rng::with_seed(0) }
    }

    /// None unless a lexer could give these tokens.
    pub fn real(&self, mut tokens: Vec<Symbol>) -> Option<Vec<Symbol>> {
        while tokens.pop_if(|last| *last == Symbol::END).is_some() {}
        tokens
            .iter()
            .all(|&token| token != Symbol::END && !self.grammar.is_in_no_input(token))
            .then_some(tokens)
    }

    fn is_usable(&self, production: Production) -> bool {
        self.shortest.length(self.grammar.rhs(production)) < LONGEST_INPUT
    }

    /// Sentences that use the production. The first is the shortest, and later ones stray further.
    fn through(&mut self, production: Production, count: usize) -> Vec<Vec<Symbol>> {
        let sentence = |number: usize| {
            let detours = if number == 0 { 0 } else { self.rng.usize(..4) };
            let inner = self
                .expanded(self.grammar.rhs(production), if number == 0 { 0 } else { number % 4 });
            let form = self.in_context(production, inner, detours)?;
            let form = self.expanded(&form, usize::from(number > count / 2));
            self.real(self.shortest.string(&form)?)
        };
        (0..count.max(1)).filter_map(sentence).collect()
    }

    /// Goes up from the production to the start symbol, the first few steps at random.
    fn in_context(
        &mut self,
        mut production: Production,
        mut form: Vec<Symbol>,
        detours: usize,
    ) -> Option<Vec<Symbol>> {
        let grammar = self.grammar;
        for step in 0.. {
            if grammar.is_start(production) {
                break;
            }
            let lhs = grammar.lhs(production);
            let drawn = self.rng.choice(self.shortest.uses(lhs)).copied().filter(|&item| {
                let user = grammar.production(item);
                step < detours
                    && self.is_usable(user)
                    && self.contexts[grammar.lhs(user).index()].is_some()
            });
            let item = drawn.or(self.contexts[lhs.index()])?;
            production = grammar.production(item);
            form = [
                &grammar.rhs(production)[..grammar.dot(item)],
                &form,
                grammar.future(item.advanced()),
            ]
            .concat();
        }
        (self.shortest.length(&form) < LONGEST_INPUT).then_some(form)
    }

    /// The shortest sentence of a sentential form, then others.
    pub fn variants(&mut self, form: &[Symbol], count: usize) -> Vec<Vec<Symbol>> {
        let sentence = |number: usize| {
            let form = self.expanded(form, if number == 0 { 0 } else { 1 + number % 4 });
            self.real(self.shortest.string(&form).filter(|own| own.len() < LONGEST_INPUT as usize)?)
        };
        (0..count.max(1)).filter_map(sentence).collect()
    }

    /// Replaces that many nonterminals, each by a production drawn at random. Unit productions are
    /// followed on, since they add no token.
    fn expanded(&mut self, form: &[Symbol], count: usize) -> Vec<Symbol> {
        const MOST_UNITS: usize = 12;
        let (grammar, mut form) = (self.grammar, form.to_vec());
        for _ in 0..count {
            let open: Vec<usize> =
                (0..form.len()).filter(|&at| !grammar.is_terminal(form[at])).collect();
            let Some(&at) = self.rng.choice(&open) else { break };
            for _ in 0..MOST_UNITS {
                let drawn = self.rng.choice(grammar.productions_of(form[at])).copied();
                let Some(rhs) =
                    drawn.filter(|&own| self.is_usable(own)).map(|own| grammar.rhs(own))
                else {
                    break;
                };
                form.splice(at..=at, rhs.iter().copied());
                if rhs.len() != 1 {
                    break;
                }
            }
        }
        form
    }
}
