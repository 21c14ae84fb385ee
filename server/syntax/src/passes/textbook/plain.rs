//! A file's rules as plain productions, grouped by their left sides.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::passes::Budget;
use crate::{
    Element, NameId, NameKind, NamedProduction, Origin, Role, Rules, Source, Span, Writer, excerpt,
};

/// How many symbols one pass may write.
pub const MOST_SYMBOLS: usize = 200_000;

#[derive(Debug)]
pub struct TooLarge;

/// What a pass has done, as a sentence.
pub type Outcome = Result<String, TooLarge>;

pub(super) type Names = FxHashSet<NameId>;

#[derive(Clone)]
pub struct Plain<'a> {
    pub(super) rules: Rules<'a>,
    /// The nonterminals, in the order in which they are written.
    pub(super) order: Vec<NameId>,
    /// A production that still has a value is as the file has it.
    pub(super) bodies: FxHashMap<NameId, Vec<NamedProduction>>,
    pub(super) starts: Vec<NameId>,
    /// A group or a call counts as one terminal here. Each comes with the names inside it.
    pub(super) opaque: FxHashMap<NameId, Vec<NameId>>,
    taken: FxHashSet<String>,
    /// By stem: how many names have been made from it.
    counts: FxHashMap<String, usize>,
    budget: Budget,
}

impl<'a> Plain<'a> {
    pub fn of(source: &'a Source) -> Self {
        let (reading, mut rules) = (&source.reading, Rules::of(source));
        let spellings = reading.names.iter().flat_map(|own| {
            [Some(&own.shown).filter(|_| !own.is_generated), own.identifier.as_ref()]
        });
        let taken = spellings.flatten().map(|own| own.to_string()).collect();
        let is_own =
            |own: &mut NamedProduction| reading.name(own.lhs).kind == NameKind::Nonterminal;
        let productions: Vec<NamedProduction> = rules.productions.extract_if(.., is_own).collect();
        let (order, bodies, opaque, counts) = Default::default();
        let budget = Budget::new(MOST_SYMBOLS);
        let mut plain =
            Self { rules, order, bodies, starts: starts(source), opaque, taken, counts, budget };
        let mut by_text = FxHashMap::default();
        for mut production in productions {
            production.rhs.retain(|&(name, span)| {
                let is_action =
                    || source.tree.token_at(span.start()).is_some_and(|own| own.kind.is_action());
                let is_empty = || span.of(source.text()) == source.dialect().writing().empty();
                name != NameId::TEXT || !(is_action() || is_empty())
            });
            for (name, span) in production.rhs.iter_mut().filter(|(name, _)| *name == NameId::TEXT)
            {
                *name = *by_text
                    .entry(span.of(source.text()))
                    .or_insert_with(|| plain.rules.add_name(span.of(source.text()).to_string()));
                plain
                    .opaque
                    .insert(*name, reading.mentions_in(*span).iter().map(|own| own.name).collect());
            }
            plain.add(production);
        }
        plain
    }

    pub fn has_operators(&self) -> bool {
        !self.opaque.is_empty()
    }

    /// The nonterminal of this spelling.
    pub fn find(&self, spelling: &str) -> Option<NameId> {
        self.order.iter().copied().find(|&own| self.spelling(own) == spelling)
    }

    /// In symbols.
    pub fn size(&self) -> usize {
        self.all().map(|own| own.rhs.len() + 1).sum()
    }

    pub fn nonterminals(&self) -> Names {
        self.order.iter().copied().collect()
    }

    pub(super) fn is_nonterminal(&self, name: NameId) -> bool {
        self.bodies.contains_key(&name)
    }

    pub(super) fn all(&self) -> impl Iterator<Item = &NamedProduction> + Clone {
        self.order.iter().flat_map(|name| &self.bodies[name])
    }

    pub(super) fn add(&mut self, production: NamedProduction) {
        if !self.is_nonterminal(production.lhs) {
            self.order.push(production.lhs);
        }
        self.bodies.entry(production.lhs).or_default().push(production);
    }

    /// Replaces a rule's productions. Of equal ones the first stays, and `A → A` goes.
    pub(super) fn set(&mut self, name: NameId, mut productions: Vec<NamedProduction>) {
        let mut seen = FxHashSet::from_iter([vec![name]]);
        productions.retain(|own| seen.insert(own.names().collect()));
        if self.bodies.insert(name, productions).is_none() {
            self.order.push(name);
        }
    }

    /// A production that is written in the place of `origin`, or in a new rule below it.
    pub(super) fn make(
        &mut self,
        lhs: NameId,
        parts: &[&[Element]],
        origin: Origin,
    ) -> Result<NamedProduction, TooLarge> {
        // Without its place, an element is written by its name and with plain spaces.
        let rhs: Vec<Element> = parts.concat().into_iter().map(|(name, _)| element(name)).collect();
        self.budget
            .spend(rhs.len() + 1)
            .then(|| NamedProduction::new(lhs, rhs, origin))
            .ok_or(TooLarge)
    }

    /// The origin for a new rule that belongs below this one.
    pub(super) fn below(&self, name: NameId) -> Origin {
        let written = self
            .rules
            .source
            .reading
            .rules_of(name)
            .last()
            .filter(|own| !own.alternatives.is_empty());
        let last = written.map(|rule| self.rules.written[rule.alternatives.end - 1].origin);
        last.unwrap_or_else(|| self.bodies[&name][0].origin)
    }

    pub(super) fn spelling(&self, name: NameId) -> &str {
        self.rules.spelling(name)
    }

    /// `E'` where the notation has primes, and else `e1`.
    pub(super) fn primed(&mut self, name: NameId) -> NameId {
        const MOST_PRIMES: usize = 3;
        let writer = Writer::new(self.rules.source);
        let stem = self.spelling(name).trim_matches(['<', '>']).trim_end_matches('\'').to_string();
        let counts =
            (1..=MOST_PRIMES).filter(|_| self.rules.source.dialect().writing().has_primes());
        let mut primed =
            counts.map(|count| writer.as_rule_name(&format!("{stem}{}", "'".repeat(count))));
        match primed.find(|own| !self.taken.contains(own)) {
            Some(spelling) => self.add_name(spelling),
            None => self.numbered(&stem),
        }
    }

    /// The stem with the next free number.
    pub(super) fn numbered(&mut self, stem: &str) -> NameId {
        let stem: String =
            stem.chars().filter(|&next| next.is_alphanumeric() || "_-".contains(next)).collect();
        loop {
            let count = self.counts.entry(stem.clone()).or_default();
            *count += 1;
            let spelling =
                format!("{stem}{}{count}", if stem.ends_with(char::is_numeric) { "_" } else { "" });
            if let Some(name) = self.named(&spelling) {
                return name;
            }
        }
    }

    /// None if the name is taken. Compact notation gets a free letter, while there is one.
    pub(super) fn named(&mut self, wanted: &str) -> Option<NameId> {
        let is_compact = self.rules.source.reading.options.is_compact;
        let mut letters = ('A'..='Z').rev().map(String::from).filter(|_| is_compact);
        let spelling = letters
            .find(|own| !self.taken.contains(own))
            .unwrap_or_else(|| Writer::new(self.rules.source).as_rule_name(wanted));
        (!self.taken.contains(&spelling)).then(|| self.add_name(spelling))
    }

    fn add_name(&mut self, spelling: String) -> NameId {
        self.taken.insert(spelling.clone());
        self.rules.add_name(spelling)
    }

    /// The nonterminals with a production of which every symbol is such a nonterminal or, if that
    /// is allowed, a terminal. Each production counts down the symbols that it still waits for.
    pub(super) fn deriving(&self, allows_terminals: bool) -> Names {
        let productions: Vec<&NamedProduction> = self.all().collect();
        let (mut waiting, mut users) = (Vec::new(), FxHashMap::<NameId, Vec<usize>>::default());
        for (index, production) in productions.iter().enumerate() {
            let awaited =
                production.names().filter(|&own| !allows_terminals || self.is_nonterminal(own));
            waiting.push(awaited.map(|own| users.entry(own).or_default().push(index)).count());
        }
        let mut ready: Vec<usize> =
            (0..productions.len()).filter(|&own| waiting[own] == 0).collect();
        let mut found = Names::default();
        while let Some(name) = ready.pop().map(|own| productions[own].lhs) {
            found.insert(name);
            for user in users.remove(&name).unwrap_or_default() {
                waiting[user] -= 1;
                ready.extend((waiting[user] == 0).then_some(user));
            }
        }
        found
    }

    pub fn has_sentence(&self) -> bool {
        let productive = self.deriving(true);
        self.starts.iter().all(|own| productive.contains(own))
    }

    /// The symbols of the rules, and the rules' own names.
    pub fn symbols_of(&self, rules: &Names) -> Names {
        rules
            .iter()
            .flat_map(|own| &self.bodies[own])
            .flat_map(|own| own.names().chain([own.lhs]))
            .collect()
    }

    /// The most nullable symbols in one production.
    pub fn most_nullable(&self) -> usize {
        let nullable = self.nullable();
        self.all()
            .map(|own| own.names().filter(|used| nullable.contains(used)).count())
            .max()
            .unwrap_or(0)
    }

    pub fn nullable(&self) -> Names {
        self.deriving(false)
    }

    /// Takes out the rules, and every production that uses one of them.
    pub(super) fn remove(&mut self, names: &Names) {
        self.order.retain(|own| !names.contains(own));
        self.bodies.retain(|own, _| !names.contains(own));
        self.bodies.values_mut().for_each(|own| {
            own.retain(|production| !production.names().any(|used| names.contains(&used)))
        });
    }

    /// A name without a rule would be read as a terminal, so it must not stay in use.
    pub(super) fn remove_emptied(&mut self) {
        if self.bodies.values().any(Vec::is_empty) {
            let productive = self.deriving(true);
            self.remove(
                &self.order.iter().copied().filter(|own| !productive.contains(own)).collect(),
            );
        }
    }

    /// `A, B and 3 more`, in the order of the rules.
    pub(super) fn listed(&self, names: impl IntoIterator<Item = NameId>) -> String {
        const MOST_NAMES: usize = 5;
        let mut names: Vec<NameId> = names.into_iter().collect();
        names.sort_unstable();
        names.dedup();
        let mut words: Vec<String> =
            names.iter().take(MOST_NAMES).map(|&own| excerpt(self.spelling(own))).collect();
        words.extend(
            (names.len() > MOST_NAMES).then(|| format!("{} more", names.len() - MOST_NAMES)),
        );
        let last = words.pop().unwrap_or_default();
        if words.is_empty() { last } else { format!("{} and {last}", words.join(", ")) }
    }

    /// Each production by the spellings of its left side and its symbols, the start's first.
    pub fn spelled(&self) -> Vec<Vec<&str>> {
        let mut productions: Vec<&NamedProduction> = self.all().collect();
        productions.sort_by_key(|own| self.starts.first() != Some(&own.lhs));
        productions
            .iter()
            .map(|own| {
                [own.lhs].into_iter().chain(own.names()).map(|name| self.spelling(name)).collect()
            })
            .collect()
    }

    /// For rules that the file's own dialect cannot hold.
    pub fn in_textbook_notation(&self) -> Source {
        let word = |name: NameId| match self.spelling(name) {
            own if self.is_nonterminal(name) => format!("<{}>", own.trim_matches(['<', '>'])),
            own => format!(
                "{:?}",
                self.rules.source.dialect().literal_text(own).unwrap_or(own.to_string())
            ),
        };
        let row = |own: &NamedProduction| match own.rhs.is_empty() {
            true => "ε".to_string(),
            false => own.names().map(word).collect::<Vec<_>>().join(" "),
        };
        let mut order = self.order.clone();
        order.sort_by_key(|own| self.starts.first() != Some(own));
        let rule = |&name: &NameId| {
            format!(
                "{} → {}\n",
                word(name),
                self.bodies[&name].iter().map(row).collect::<Vec<_>>().join(" | ")
            )
        };
        Source::new(order.iter().map(rule).collect(), crate::DialectHint::None)
    }

    /// The file's alternatives that are no longer as they were.
    pub fn changed_alternatives(&self) -> Vec<usize> {
        let mut counts = vec![(0, 0); self.rules.written.len()];
        for own in self.rules.productions.iter().chain(self.all()) {
            let index = own.origin.alternative.map(|index| index as usize);
            if let Some(index) = index.filter(|&index| self.rules.written[index].lhs == own.lhs) {
                counts[index] =
                    (counts[index].0 + 1, counts[index].1 + usize::from(own.value.is_some()));
            }
        }
        (0..counts.len()).filter(|&index| counts[index] != (1, 1)).collect()
    }

    pub fn is_changed(&self) -> bool {
        !self.rules.new_starts.is_empty() || !self.changed_alternatives().is_empty()
    }

    pub fn into_rules(mut self) -> Rules<'a> {
        for production in self.order.iter().flat_map(|name| &self.bodies[name]) {
            let written = production.origin.alternative.filter(|_| production.value.is_some());
            self.rules.productions.push(
                written.map_or(production, |index| &self.rules.written[index as usize]).clone(),
            );
        }
        self.rules
    }
}

pub(super) fn element(name: NameId) -> Element {
    (name, Span::at(0))
}

/// The rules from which a parser starts, and those that a declaration uses.
fn starts(source: &Source) -> Vec<NameId> {
    let reading = &source.reading;
    let Some(grammar) = &reading.grammar else { return Vec::new() };
    let own = reading.name_of(grammar.start());
    let mut starts = vec![own];
    if reading.name(own).is_generated {
        let symbols =
            grammar.productions_of(grammar.start()).iter().flat_map(|&start| grammar.rhs(start));
        starts = symbols.map(|&symbol| reading.name_of(symbol)).collect();
    }
    let outside = reading
        .mentions
        .iter()
        .filter(|own| own.role == Role::Use && reading.rule_at(own.span.start()).is_none());
    starts.extend(outside.map(|own| own.name));
    starts.retain(|&own| {
        reading.name(own).kind == NameKind::Nonterminal && !reading.name(own).is_generated
    });
    starts
}
