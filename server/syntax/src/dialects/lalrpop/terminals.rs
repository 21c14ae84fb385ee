//! The terminals: those that `extern` converts, or those that the generated lexer matches.

use rustc_hash::FxHashSet;

use super::ast::{Conversion, Leaf, MatchEntry};
use super::lower::Lowerer;
use crate::{Code, Element, NameId, NameKind, Pattern, Problem, Role, Span, excerpt};

/// One pattern of the generated lexer.
#[derive(Debug, PartialEq)]
pub(super) struct LexerEntry {
    pub regex: String,
    pub is_literal: bool,
    /// Of two matches of one length, the higher rank wins.
    pub rank: usize,
    pub span: Span,
    pub shown: String,
    /// None for text that is skipped.
    pub token: Option<NameId>,
}

#[derive(Default)]
pub(super) struct Terminals {
    /// Those that `extern` or `match` names.
    pub declared: FxHashSet<NameId>,
    pub is_extern: bool,
    pub has_match: bool,
    /// The group of `match` that has the `_`, counted from the last.
    rest_group: Option<usize>,
    pub lexer: Vec<LexerEntry>,
}

/// The text that `"…"` stands for. None if it has an escape that LALRPOP does not know.
pub(super) fn string(written: &str) -> Option<String> {
    let (mut rest, mut text) =
        (written.strip_prefix('"')?.strip_suffix('"')?.chars(), String::new());
    while let Some(next) = rest.next() {
        text.push(match (next == '\\').then(|| rest.next()) {
            None => next,
            Some(Some(same @ ('\\' | '"'))) => same,
            Some(Some('n')) => '\n',
            Some(Some('r')) => '\r',
            Some(Some('t')) => '\t',
            Some(Some('0')) => '\0',
            Some(Some('x')) => u8::from_str_radix(&rest.by_ref().take(2).collect::<String>(), 16)
                .ok()
                .filter(u8::is_ascii)?
                .into(),
            Some(_) => return None,
        });
    }
    Some(text)
}

/// Whether it is a string rather than a regular expression, and what is between its quotes.
fn value(written: &str) -> (bool, String) {
    match written.strip_prefix('r').map(|own| own.trim_matches('#')) {
        Some(quoted) => (false, quoted[1..quoted.len() - 1].to_string()),
        None => (true, string(written).unwrap_or_else(|| written.to_string())),
    }
}

impl Lowerer<'_> {
    /// `r"a"` and `r#"a"#` are one terminal.
    pub(super) fn literal(&mut self, span: Span, role: Role) -> Element {
        let written = span.of(self.text);
        if written.starts_with('"') && string(written).is_none() {
            self.draft.error(
                Code::Syntax,
                span,
                r#"A string can have only the escapes \\, \", \n, \r, \t, \0 and \x7F"#,
            );
        }
        let (is_string, inside) = value(written);
        let key = format!("{}\"{inside}\"", if is_string { "" } else { "r" });
        let name = self
            .vocabulary
            .find(&key)
            .unwrap_or_else(|| self.draft.add_name(written, NameKind::Terminal));
        self.vocabulary.insert(key, name);
        self.draft.mention((name, span), role);
        (name, span)
    }

    fn declare_terminal(&mut self, terminal: Leaf) -> Option<NameId> {
        let (name, _) = match terminal {
            Leaf::Literal(span) => self.literal(span, Role::Declaration),
            Leaf::Name(span) => self.mention(span, Role::Declaration),
            Leaf::Error | Leaf::Sign(_) => return None,
        };
        self.terminals.declared.insert(name);
        Some(name)
    }

    pub(super) fn add_conversions(&mut self, conversions: &[Conversion]) {
        self.terminals.is_extern = true;
        for conversion in conversions {
            if self.is_enabled(&conversion.attributes)
                && let Some(name) = self.declare_terminal(conversion.terminal)
            {
                self.patterns.insert(name, conversion.pattern);
            }
        }
    }

    pub(super) fn add_match(&mut self, groups: &[Vec<MatchEntry>]) {
        self.terminals.has_match = true;
        for (group, entries) in (1..).zip(groups.iter().rev()).collect::<Vec<_>>().into_iter().rev()
        {
            for entry in entries {
                match *entry {
                    MatchEntry::Rest => self.terminals.rest_group = Some(group),
                    MatchEntry::Literal(literal, meant) => {
                        let token = meant.and_then(|own| self.declare_terminal(own));
                        self.add_lexer_entry(literal, token, group);
                    }
                }
            }
        }
    }

    fn add_lexer_entry(&mut self, span: Span, token: Option<NameId>, group: usize) {
        let ((is_literal, inside), shown) =
            (value(span.of(self.text)), excerpt(span.of(self.text)));
        let regex = if is_literal { regex_syntax::escape(&inside) } else { inside };
        if let Some(first) = self
            .terminals
            .lexer
            .iter()
            .find(|own| own.is_literal == is_literal && own.regex == regex)
        {
            let problem = Problem::error(
                Code::Declaration,
                span,
                format!("The lexer already has an entry for {shown}"),
            );
            return self.complaints.push(problem.with_related(first.span, "The first entry"));
        }
        let rank = 2 * group + usize::from(is_literal);
        self.terminals.lexer.push(LexerEntry { regex, is_literal, rank, span, shown, token });
    }

    /// A string that only a macro's condition looks at is no terminal, so this goes by the
    /// productions.
    pub(super) fn add_used_literals(&mut self) {
        let used: FxHashSet<NameId> =
            self.draft.productions.iter().flat_map(|own| own.names()).collect();
        let mut seen = self.terminals.declared.clone();
        for mention in self.draft.reading.mentions.clone() {
            let written = mention.span.of(self.text);
            if !written.ends_with(['"', '#'])
                || !used.contains(&mention.name)
                || !seen.insert(mention.name)
            {
                continue;
            }
            let place = match (
                self.terminals.is_extern,
                self.terminals.has_match,
                self.terminals.rest_group,
            ) {
                (true, ..) => "the enum of the extern block",
                (_, true, None) => "the match block, which has no _ for the rest",
                (.., group) => {
                    self.add_lexer_entry(mention.span, Some(mention.name), group.unwrap_or(0));
                    continue;
                }
            };
            if !self.has_damaged_tokens {
                self.draft.error(
                    Code::UndefinedSymbol,
                    mention.span,
                    format!("{} is not in {place}", excerpt(written)),
                );
            }
        }
        // A string that stands for itself needs no pattern.
        let names = &self.draft.reading.names;
        let is_own = |entry: &&LexerEntry| {
            entry.is_literal
                && entry
                    .token
                    .is_some_and(|own| *names[own.index()].shown == *entry.span.of(self.text))
        };
        let mut entries: Vec<&LexerEntry> =
            self.terminals.lexer.iter().filter(|own| !is_own(own)).collect();
        entries.sort_by_key(|own| std::cmp::Reverse(own.rank));
        let pattern = |own: &LexerEntry| Pattern {
            token: own.token,
            regex: own.regex.clone(),
            span: own.span,
        };
        self.draft.reading.options.patterns = entries.into_iter().map(pattern).collect();
    }
}
