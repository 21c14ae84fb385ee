//! The one fix that makes the EBNF of a standard native. It adds `%ebnf`, and rewrites what that
//! directive does not cover.

use rustc_hash::{FxHashMap, FxHashSet};

use super::standards::OPERATORS;
use super::{File, are_tight, extent};
use crate::dialects::native::ebnf;
use crate::dialects::native::layout::{Layout, RawRule};
use crate::dialects::native::lexer::is_angle_name;
use crate::text::{has_line_break, line_break};
use crate::{Edit, Kind, Span, Token, Tree, join_edits, line_end};

/// Finding the start takes a walk from each rule that no other uses.
const MOST_ROOTS: usize = 50;
const MOST_COPIES: usize = 32;

impl File<'_> {
    /// The directive changes how the text is cut into tokens, so the rest is decided on a copy that
    /// has it.
    pub(super) fn conversion(&self) -> Vec<Edit> {
        let mut directive = self.directive();
        let tree = Tree::parse(
            format!("{}{}", directive.text, self.text),
            self.tree.dialect(),
            Default::default(),
            None,
            None,
        );
        let (layout, distance) = (Layout::new(&tree), -(directive.text.len() as isize));
        let copy = File { tree: &tree, text: tree.text(), rules: &layout.rules, ..*self };
        if let Some(start) = copy.better_start().filter(|_| !self.text.contains("%start")) {
            directive.text += &format!("%start {start}{}", line_break(self.text));
        }
        let rewrites = copy
            .rewrites()
            .into_iter()
            .map(|edit| Edit { span: edit.span.moved(distance), ..edit });
        join_edits([directive].into_iter().chain(rewrites).collect())
    }

    /// A standard often begins with its letters and digits.
    fn better_start(&self) -> Option<&str> {
        let mut uses = FxHashMap::<&str, Vec<&str>>::default();
        for rule in self.rules {
            uses.entry(self.word(rule.name))
                .or_default()
                .extend(rule.body.iter().map(|&own| self.word(own)));
        }
        let reach = |root: &str| {
            let (mut seen, mut pending) = (FxHashSet::default(), vec![root]);
            while let Some(name) = pending.pop() {
                pending.extend(uses.get(name).filter(|_| seen.insert(name)).into_iter().flatten());
            }
            seen.len()
        };
        let used: FxHashSet<&str> = uses.values().flatten().copied().collect();
        let roots =
            self.rules.iter().map(|rule| self.word(rule.name)).filter(|own| !used.contains(own));
        let best = roots.take(MOST_ROOTS).max_by_key(|own| reach(own))?;
        (reach(best) > 2 * reach(self.word(self.rules.first()?.name))).then_some(best)
    }

    fn rewrites(&self) -> Vec<Edit> {
        let tokens: Vec<Token> = self.tokens_of_rule_lines().collect();
        // Each is a stretch of text, with its edits. Of two that overlap, the earlier is taken.
        let alone = |edit: Edit| (edit.span, vec![edit]);
        let mut found: Vec<(Span, Vec<Edit>)> =
            self.special_sequences(&tokens).into_iter().map(alone).collect();
        found.extend(
            self.rules
                .iter()
                .filter_map(|rule| self.defined_in_words(rule).or_else(|| self.lone_sign(rule)))
                .map(alone),
        );
        found.extend(self.foreign_comments());
        found.extend(self.of_iso(&tokens).into_iter().chain(self.of_sql()).map(alone));
        let is_bare_style =
            !self.quotes_terminals() && !self.tokens().any(|own| own.kind == Kind::Pattern);
        found.extend(
            self.rules
                .iter()
                .filter(|_| is_bare_style)
                .flat_map(|rule| self.bare_terminals(rule))
                .map(alone),
        );
        found.sort_by_key(|&(span, _)| span.start());
        found.dedup_by(|later, earlier| later.0.start() < earlier.0.end());
        found.into_iter().flat_map(|(_, edits)| edits).collect()
    }

    /// Commas join the symbols, so a name may have several words. `3 * a` is three of them.
    fn of_iso(&self, tokens: &[Token]) -> Vec<Edit> {
        if self.iso_commas().is_empty() {
            return Vec::new();
        }
        let gap = |span: Span| {
            if self.text[span.end()..].starts_with(char::is_whitespace) { "" } else { " " }
        };
        let commas = tokens.iter().filter(|&&own| self.is_any(own, &[","]));
        let mut edits: Vec<Edit> =
            commas.map(|own| Edit::replace(own.span, gap(own.span))).collect();
        let are_one = |one: &Token, other: &Token| {
            (one.kind, other.kind) == (Kind::Name, Kind::Name)
                && !has_line_break(&self.text[one.span.end()..other.span.start()])
        };
        for three in tokens
            .windows(3)
            .filter(|three| self.word(three[1]) == "*" && three[2].kind != Kind::Punctuation)
        {
            let count =
                self.word(three[0]).parse().ok().filter(|count| (1..=MOST_COPIES).contains(count));
            edits.extend(count.map(|count| {
                Edit::replace(extent(three), vec![self.word(three[2]); count].join(" "))
            }));
        }
        for words in tokens.chunk_by(are_one).filter(|own| own.len() > 1) {
            edits.push(Edit::replace(
                extent(words),
                Vec::from_iter(words.iter().map(|&own| self.word(own))).join("_"),
            ));
        }
        edits
    }

    /// SQL groups with braces, and repeats with dots.
    fn of_sql(&self) -> Vec<Edit> {
        let repeats = |pair: &[Token]| {
            self.word(pair[1]) == "..."
                && (["}", "]"].contains(&self.word(pair[0])) || is_angle_name(self.word(pair[0])))
        };
        let rewritten = |token: Token| {
            let sign = [("{", "("), ("}", ")"), ("...", "+")]
                .into_iter()
                .find(|&(old, _)| old == self.word(token));
            sign.map(|(_, new)| Edit::replace(token.span, new))
        };
        if self.windows(2).any(repeats) {
            self.tokens().filter_map(rewritten).collect()
        } else {
            Vec::new()
        }
    }

    /// In a file that does not quote, a sign is an operator only if it sticks to its operand, and
    /// parentheses are a group only if they have to be.
    fn bare_terminals(&self, rule: &RawRule) -> Vec<Edit> {
        let plain = self
            .groups(rule)
            .into_iter()
            .filter(|own| self.word(own.opener) == "(" && !own.has_bar && !own.is_repeated);
        let mut places: Vec<Span> =
            plain.flat_map(|own| [own.opener.span, own.closer.span]).collect();
        for (position, &token) in rule
            .body
            .iter()
            .enumerate()
            .filter(|&(_, &own)| matches!(self.word(own), "?" | "*" | "+"))
        {
            let is_operand =
                |&own: &Token| own.kind != Kind::Bar && ebnf::nesting(self.text, own) <= 0;
            let operand = position.checked_sub(1).map(|own| rule.body[own]).filter(is_operand);
            let goes_on = rule
                .body
                .get(position + 1)
                .is_some_and(|&next| are_tight(token, next) && next.kind == Kind::Name);
            places.extend(
                (goes_on || !operand.is_some_and(|own| are_tight(own, token)))
                    .then_some(token.span),
            );
        }
        places.into_iter().map(|span| self.quoted(span)).collect()
    }

    /// `<left paren> ::= (`
    fn lone_sign(&self, rule: &RawRule) -> Option<Edit> {
        let [only] = rule.body[..] else { return None };
        let is_sign = only.kind == Kind::Bar
            || ebnf::nesting(self.text, only) != 0
            || self.word(only).starts_with(OPERATORS);
        is_sign.then(|| self.quoted(only.span))
    }

    /// A rule that is only a comment, or SQL's `!! See the Syntax Rules`, stands for one terminal.
    fn defined_in_words(&self, rule: &RawRule) -> Option<Edit> {
        let terminal = format!("\"{}\"", self.word(rule.name).trim_matches(['<', '>']));
        match rule.body.first() {
            Some(&first) => {
                (self.word(first) == "!!").then(|| Edit::replace(first.span, terminal + " //"))
            }
            None => {
                let comment = self
                    .tree
                    .tokens_in(Span::new(rule.arrow.end(), rule.terminator?.start()))
                    .next()?;
                let is_remark = self.word(comment).to_lowercase().contains("empty");
                (!is_remark).then(|| Edit::insert(comment.span.start(), terminal + " "))
            }
        }
    }

    /// ISO's `? any character ?` becomes one terminal.
    fn special_sequences(&self, tokens: &[Token]) -> Vec<Edit> {
        let opens = |pair: &&[Token]| {
            self.word(pair[1]) == "?"
                && ["=", "|", ",", "(", "[", "{", "-"].contains(&self.word(pair[0]))
        };
        let quoted = |pair: &[Token]| {
            let opener = pair[1].span;
            let len = self.text[opener.end()..line_end(self.text, opener.end())].find('?')?;
            Some(self.quoted(Span::new(opener.start(), opener.end() + len + 1)))
        };
        tokens.windows(2).filter(opens).filter_map(quoted).collect()
    }
}
