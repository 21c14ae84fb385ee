//! Multiplies EBNF out. `x*` is nothing or a left-recursive helper of one or more `x`, so that no
//! empty production is added and no decision is forced earlier than in the written-out grammar.

use rustc_hash::{FxHashMap, FxHashSet};

use super::layout::punctuation;
use super::lower::Lowerer;
use crate::draft::{DraftProduction, Element};
use crate::{Code, Kind, NameId, NameKind, Origin, Problem, Span, Token, excerpt};

const MOST_VARIANTS: usize = 4096;
const MOST_SYMBOLS: usize = 2_000_000;
const DEEPEST: usize = 200;

type Variants = Vec<Vec<Element>>;

#[derive(Default)]
pub(super) struct Helpers {
    by_body: FxHashMap<Vec<Vec<NameId>>, NameId>,
    shown: FxHashSet<String>,
    pub productions: Vec<DraftProduction>,
    symbols_made: usize,
}

/// In `x*|y+.` the operators stand alone.
pub(super) fn split_operators(text: &str, body: &mut Vec<Token>) {
    let is_operators = |run: &str| {
        run.trim_end_matches('.').chars().all(|next| "?*+|".contains(next)) && !run.ends_with("..")
    };
    *body = std::mem::take(body)
        .into_iter()
        .flat_map(|token| {
            let splits = token.kind == Kind::Punctuation && is_operators(token.span.of(text));
            let parts =
                token.span.range().filter(move |_| splits).map(|at| punctuation(text, Span::new(at, at + 1)));
            parts.chain((!splits).then_some(token))
        })
        .collect();
}

/// How the token changes the depth of brackets.
pub(super) fn nesting(text: &str, token: Token) -> isize {
    match token.span.of(text) {
        "(" | "[" | "{" => 1,
        ")" | "]" | "}" => -1,
        _ => 0,
    }
}

pub(super) struct Expander<'l, 'a> {
    pub lowerer: &'l mut Lowerer<'a>,
    pub rest: &'l [Token],
    pub alternative: u32,
    pub span: Span,
}

impl Expander<'_, '_> {
    pub fn expand(mut self) -> Result<Variants, Problem> {
        let variants = self.choice(0)?;
        match self.rest.first() {
            Some(extra) => Err(self.misplaced(*extra, "closes nothing")),
            None => Ok(variants),
        }
    }

    fn misplaced(&self, token: Token, why: &str) -> Problem {
        let written = token.span.of(self.lowerer.text);
        let problem = Problem::error(Code::Syntax, token.span, format!("This {written} {why}"));
        problem.with_fix("Quote it as a terminal", [crate::Edit::quote(token.span, written)])
    }

    fn next_if(&mut self, accepts: impl Fn(&str) -> bool) -> Option<Token> {
        let (&first, rest) =
            self.rest.split_first().filter(|(first, _)| accepts(first.span.of(self.lowerer.text)))?;
        self.rest = rest;
        Some(first)
    }

    fn choice(&mut self, depth: usize) -> Result<Variants, Problem> {
        let mut variants = self.sequence(depth)?;
        while self.next_if(|next| next == "|").is_some() {
            variants.extend(self.sequence(depth)?);
        }
        Ok(distinct(variants))
    }

    fn sequence(&mut self, depth: usize) -> Result<Variants, Problem> {
        let mut variants = vec![Vec::new()];
        let is_end = |next: &str| matches!(next, "|" | ")" | "]" | "}");
        while let Some(first) = self.next_if(|next| !is_end(next)) {
            let is_alone = variants == [[]]
                && self.rest.first().is_none_or(|next| is_end(next.span.of(self.lowerer.text)));
            let endings = self.factor(first, is_alone, depth)?;
            if let [ending] = &endings[..] {
                self.spend(variants.len(), variants.len() * ending.len())?;
                variants.iter_mut().for_each(|variant| variant.extend(ending));
            } else {
                let size = |variants: &Variants| variants.iter().map(Vec::len).sum::<usize>();
                self.spend(
                    variants.len() * endings.len(),
                    size(&variants) * endings.len() + size(&endings) * variants.len(),
                )?;
                let joined = variants
                    .iter()
                    .flat_map(|start| endings.iter().map(move |end| [&start[..], end].concat()));
                variants = distinct(joined.collect());
            }
        }
        Ok(variants)
    }

    fn spend(&mut self, variants: usize, symbols: usize) -> Result<(), Problem> {
        let made = &mut self.lowerer.helpers.symbols_made;
        let message = if variants > MOST_VARIANTS {
            format!(
                "This alternative multiplies out to more than {MOST_VARIANTS} productions; move a part of it to a rule of its own"
            )
        } else if variants > 1 && *made + symbols > MOST_SYMBOLS {
            format!(
                "The file's EBNF multiplies out to more than {MOST_SYMBOLS} symbols; move parts to rules of their own"
            )
        } else {
            *made += symbols;
            return Ok(());
        };
        Err(Problem::error(Code::Limit, self.span, message))
    }

    fn factor(&mut self, first: Token, is_alone: bool, depth: usize) -> Result<Variants, Problem> {
        let opener = first.span.of(self.lowerer.text);
        let mut span = first.span;
        let mut variants = match ["()", "[]", "{}"].into_iter().find(|pair| pair.starts_with(opener)) {
            Some(_) if depth == DEEPEST => {
                return Err(Problem::error(
                    Code::Limit,
                    span,
                    format!("Brackets nest deeper than the limit of {DEEPEST}"),
                ));
            }
            Some(pair) => {
                let inside = self.choice(depth + 1)?;
                let closer = self.next_if(|next| next == &pair[1..]);
                span = span.to(closer.ok_or_else(|| self.misplaced(first, "is never closed"))?.span);
                match opener {
                    "(" => inside,
                    "[" => optional(inside),
                    _ => optional(self.repeated(inside, span)),
                }
            }
            None if matches!(opener, "?" | "*" | "+") => return Err(self.misplaced(first, "follows nothing")),
            None => vec![self.lowerer.element(first, is_alone).into_iter().collect()],
        };
        while let Some(operator) = self.next_if(|next| matches!(next, "?" | "*" | "+")) {
            span = span.to(operator.span);
            variants = match operator.span.of(self.lowerer.text) {
                "?" => optional(variants),
                "*" => optional(self.repeated(variants, span)),
                _ => self.repeated(variants, span),
            };
        }
        Ok(variants)
    }

    /// One or more of the variants.
    fn repeated(&mut self, mut body: Variants, span: Span) -> Variants {
        let may_be_empty = body.iter().any(Vec::is_empty);
        body.retain(|variant| !variant.is_empty());
        let is_repetition = |&(name, _): &Element| self.lowerer.draft.reading.name(name).is_generated;
        let once_or_more = match &body[..] {
            [] => return vec![Vec::new()],
            [only] if only.len() == 1 && is_repetition(&only[0]) => body,
            _ => vec![vec![(self.helper(&body, span), span)]],
        };
        if may_be_empty { optional(once_or_more) } else { once_or_more }
    }

    fn helper(&mut self, body: &Variants, span: Span) -> NameId {
        let Lowerer { text, draft, helpers, .. } = self.lowerer;
        let mut key: Vec<Vec<NameId>> = body.iter().map(|variant| names(variant)).collect();
        key.sort();
        if let Some(&known) = helpers.by_body.get(&key) {
            return known;
        }
        let words: Vec<&str> = span.of(text).split_whitespace().take(100).collect();
        let mut shown = excerpt(&words.join(" "));
        if !helpers.shown.insert(shown.clone()) {
            shown += &format!("({})", helpers.by_body.len() + 1);
        }
        let helper = draft.add_generated(&shown, NameKind::Nonterminal);
        helpers.by_body.insert(key, helper);
        let origin = Origin { span, alternative: Some(self.alternative), is_written: false };
        for start in [&[][..], &[(helper, Span::at(span.start()))]] {
            helpers.productions.extend(
                body.iter().map(|variant| draft.production(helper, &[start, variant].concat(), None, origin)),
            );
        }
        helper
    }
}

pub(super) fn names(variant: &[Element]) -> Vec<NameId> {
    variant.iter().map(|&(name, _)| name).collect()
}

fn distinct(mut variants: Variants) -> Variants {
    let mut seen = FxHashSet::default();
    variants.retain(|variant| seen.insert(names(variant)));
    variants
}

fn optional(mut variants: Variants) -> Variants {
    variants.push(Vec::new());
    distinct(variants)
}
