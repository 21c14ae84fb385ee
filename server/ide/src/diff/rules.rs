//! How the languages of two grammars' rules differ, for `lrlens diff --rules`.

use lrlens_grammar::Symbol;
use lrlens_lr::textbook::languages::{self, Languages};
use lrlens_syntax::Source;
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Value, json};

use crate::markup::{Markup, code, text};
use crate::show::{Show, counted};
use crate::{Error, views};

const MOST_LISTED_TOKENS: usize = 10;

pub struct RulesDiff<'a> {
    shows: [Show<'a>; 2],
    /// By grammar and terminal: the token that it stands for in the comparison.
    tokens: [Vec<Symbol>; 2],
    languages: Languages,
}

fn text_of(show: Show, terminal: Symbol) -> String {
    let shown = show.symbol(terminal);
    show.source.dialect().literal_text(shown).unwrap_or_else(|| shown.to_string())
}

/// Terminals match by their text. One with an alias, as in `%token PLUS "+"`, matches by its name
/// where the other grammar has only that.
fn common_tokens(shows: [Show; 2]) -> [Vec<Symbol>; 2] {
    let terminals = |show: Show| show.grammar.terminals().skip(1);
    let texts: [FxHashSet<String>; 2] =
        shows.map(|show| terminals(show).map(|own| text_of(show, own)).collect());
    let mut numbers = FxHashMap::default();
    [0, 1].map(|side| {
        let (show, ours, theirs) = (shows[side], &texts[side], &texts[1 - side]);
        let token = |terminal| {
            let text = text_of(show, terminal);
            let name = show.reading.name(show.reading.name_of(terminal)).identifier.as_deref();
            let name = name.filter(|&name| {
                !theirs.contains(&text) && theirs.contains(name) && !ours.contains(name)
            });
            let new = Symbol::new(numbers.len() + 1);
            *numbers.entry(name.map_or(text, String::from)).or_insert(new)
        };
        std::iter::once(Symbol::END).chain(terminals(show).map(token)).collect()
    })
}

impl<'a> RulesDiff<'a> {
    /// The error comes with the position of the grammar that has no rules.
    pub fn new(sources: [&'a Source; 2]) -> Result<Self, (usize, Error)> {
        let show = |side: usize| views::show_source(sources[side]).map_err(|why| (side, why));
        let shows = [show(0)?, show(1)?];
        let tokens = common_tokens(shows);
        let languages =
            languages::compare([0, 1].map(|side| (shows[side].grammar, &tokens[side][..])));
        Ok(Self { shows, tokens, languages })
    }

    pub fn differs(&self) -> bool {
        matches!(self.languages, Languages::Differ { .. })
    }

    /// A shortest sentence that only this grammar has, in its own terminals.
    fn only_in(&self, side: usize) -> Option<Vec<Symbol>> {
        let Languages::Differ { only_in, .. } = &self.languages else { return None };
        let grammar = self.shows[side].grammar;
        let terminal = |token: &Symbol| {
            let fitting =
                grammar.terminals().filter(|own| self.tokens[side][own.index()] == *token);
            fitting.min_by_key(|&own| !grammar.usefulness().is_reached(own))
        };
        only_in[side].as_ref()?.iter().map(terminal).collect()
    }

    /// The terminals in use that match none of the other grammar, which is often a slip.
    fn unmatched(&self, side: usize) -> Vec<Symbol> {
        let grammar = self.shows[side].grammar;
        let theirs: FxHashSet<&Symbol> = self.tokens[1 - side].iter().collect();
        let is_unmatched = |&own: &Symbol| {
            grammar.usefulness().is_reached(own)
                && !grammar.is_in_no_input(own)
                && !self.shows[side].is_generated(own)
                && !theirs.contains(&self.tokens[side][own.index()])
        };
        grammar.terminals().filter(is_unmatched).collect()
    }

    /// `file` is the name of the second grammar.
    pub fn json(&self, file: &str) -> Value {
        let (is_same, agreed_length) = match self.languages {
            Languages::Same => (Some(true), None),
            Languages::AgreeUpTo(length) => (None, Some(length)),
            Languages::Differ { length, .. } => (Some(false), length.checked_sub(1)),
        };
        let [lost, gained]: [Value; 2] = [0, 1]
            .map(|side| self.only_in(side).iter().map(|own| self.shows[side].names(own)).collect());
        json!({
            "file": file,
            "lost": lost,
            "gained": gained,
            "is_same": is_same,
            "agreed_length": agreed_length,
        })
    }

    /// `names` are those of the files. It does not end in a line break.
    pub fn text(&self, names: [&str; 2], is_markdown: bool) -> String {
        let mut markup = Markup::default();
        markup.row([text(match self.languages {
            Languages::Same => "The languages are the same.".to_string(),
            Languages::AgreeUpTo(length) => format!(
                "The languages agree on all sentences of up to {}. Longer ones were not compared.",
                counted(length, "token")
            ),
            Languages::Differ { length: 0, .. } => "The languages differ.".to_string(),
            Languages::Differ { length, .. } => format!(
                "The languages differ at {}, and agree on all shorter sentences.",
                counted(length, "token")
            ),
        })]);
        for (side, show) in self.shows.into_iter().enumerate() {
            if let Some(sentence) = self.only_in(side) {
                let sentence = code(show.sentence(&sentence));
                markup.listed(vec![text("Only in "), code(names[side]), text(": "), sentence]);
            }
        }
        for (side, show) in self.shows.into_iter().enumerate() {
            let unmatched = show.grammar.set_of(self.unmatched(side));
            if self.languages != Languages::Same && !unmatched.view().is_empty() {
                let list = code(show.list(unmatched.view(), MOST_LISTED_TOKENS));
                markup.listed(vec![text("Tokens of "), code(names[side]), text(" alone: "), list]);
            }
        }
        if is_markdown { markup.markdown(&|_| None) } else { markup.plain() }
    }
}
