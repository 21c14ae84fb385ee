//! Recognises the files of other tools, which often have the same extensions.
//!
//! Each sign is one that no file in a dialect of lrlens has, unless it is badly broken.

use crate::tree::is_blank;

/// Only the first lines of each part count, since this runs on every edit.
const MOST_LINES: usize = 300;
const MOST_RULE_LINES: usize = 60;

/// By tool, the words with which only its lines begin.
const KEYWORDS: [(&str, &str); 7] = [
    ("Beaver", "%terminals %goal %typeof %package %embed"),
    ("Grammatica", "%header% %tokens% %productions%"),
    ("Jison", "%lex /lex %options"),
    ("Lark", "%import %ignore %declare"),
    ("Lrama", "%rule %after-shift %before-reduce %after-reduce %no-stdlib %error-token"),
    ("grmtools", "%grmtools %actiontype %avoid_insert %epp %expect-unused %implicit_tokens"),
    ("nearley", "@builtin @include @lexer @preprocessor"),
];

struct Lines<'a> {
    /// Up to a `%%` line.
    head: Vec<&'a str>,
    /// After it, if there is one.
    rules: Option<Vec<&'a str>>,
}

/// The name of the tool, or of the notation.
pub(super) fn recognise(text: &str, lines: &[&str]) -> Option<&'static str> {
    let has_separator = lines.last().is_some_and(|last| last.trim_start().starts_with("%%"));
    let rules = lines.last().filter(|_| has_separator).map(|last| {
        let rest = &text[last.as_ptr() as usize - text.as_ptr() as usize..];
        rest.lines().skip(1).take(MOST_RULE_LINES).collect()
    });
    let head = lines.iter().take(MOST_LINES).map(|line| line.trim_matches(is_blank)).collect();
    let lines = Lines { head, rules };
    lines.by_keyword().or_else(|| lines.by_opening(text)).or_else(|| match &lines.rules {
        Some(rules) => rules.iter().find_map(|line| by_yacc_like_rule(line)),
        None => lines.by_rules().filter(|_| !lines.has_declaration()),
    })
}

fn is_name(word: &str) -> bool {
    word.starts_with(char::is_alphabetic)
        && word.chars().all(|next| next.is_alphanumeric() || "_-".contains(next))
}

/// The body of a rule with this arrow, without what it has in quotes.
fn body(line: &str, arrow: &str) -> Option<String> {
    let (_, rest) = line.split_once(arrow).filter(|(name, _)| is_name(name.trim_end()))?;
    let mut quote = None;
    let is_outside = |&next: &char| {
        let was_outside = quote.is_none();
        match quote {
            None if next == '"' || next == '\'' => quote = Some(next),
            Some(open) if open == next => quote = None,
            _ => {}
        }
        was_outside || quote.is_none()
    };
    Some(rest.chars().filter(is_outside).collect())
}

fn by_yacc_like_rule(line: &str) -> Option<&'static str> {
    let grammar = line.split('{').next().unwrap_or_default();
    let is_head =
        |arrow: &str| grammar.split_once(arrow).is_some_and(|(name, _)| is_name(name.trim_end()));
    let is_alternative = is_head(":") || grammar.trim_start().starts_with(['|', ':']);
    let calls =
        [" option(", " list(", " nonempty_list(", " separated_list(", " separated_nonempty_list("];
    if is_typed_head(grammar) {
        Some("grmtools")
    } else if is_alternative && [" -> [", " -> $"].iter().any(|own| grammar.contains(own)) {
        Some("Jison")
    } else {
        (is_alternative && !line.contains(';') || is_head(":"))
            .then_some("Lrama")
            .filter(|_| calls.iter().any(|call| grammar.contains(call)) && !grammar.contains('='))
    }
}

/// `Sum -> u64: Sum '+' 'NUM'`
fn is_typed_head(line: &str) -> bool {
    let parts = line.split_once(" -> ").and_then(|(name, rest)| {
        Some((
            name,
            rest.split_once(": ").map(|(own, _)| own).or(rest.trim_end().strip_suffix(':'))?,
        ))
    });
    parts.is_some_and(|(name, own)| is_name(name) && !own.contains(['\'', '"', '|', '?']))
}

impl Lines<'_> {
    /// None of the notations that are told by their rules has such a line.
    fn has_declaration(&self) -> bool {
        let declarations = ["%start", "%token", "%left", "%right", "%nonassoc", "%ebnf"];
        let mut words = self.head.iter().filter_map(|line| line.split([' ', '\t']).next());
        words.any(|word| declarations.contains(&word))
    }

    /// Other tools quote their terminals. So a sign that a native rule could also have counts only
    /// in a file with quotes.
    fn has_quotes(&self) -> bool {
        self.head.iter().any(|line| line.matches('"').count() > 1)
    }

    fn by_keyword(&self) -> Option<&'static str> {
        let marked = self.head.iter().filter(|line| line.starts_with(['%', '@', '/']));
        marked.filter_map(|line| line.split([' ', '\t', '{']).next()).find_map(|word| {
            let tool = KEYWORDS.iter().find(|(_, words)| words.split(' ').any(|own| own == word));
            match (word, tool.map(|&(tool, _)| tool), &self.rules) {
                ("%ebnf", _, Some(_)) => Some("Jison"),
                ("@", ..) => {
                    self.head.iter().any(|line| line.starts_with("@{%")).then_some("nearley")
                }
                ("@include" | "@builtin", ..) if !self.has_quotes() => None,
                // These have no `%%` line.
                (_, Some("Lark" | "nearley"), Some(_)) => None,
                (_, tool, _) => tool,
            }
        })
    }

    fn by_opening(&self, text: &str) -> Option<&'static str> {
        let has_line = |wanted: &str| self.head.contains(&wanted);
        let first: Vec<&str> = self.head.first()?.split_whitespace().take(4).collect();
        let opened = text.trim_start_matches(is_blank).strip_prefix(['{', '[']);
        let key = opened.and_then(|rest| {
            rest.trim_start_matches(['{', ' ', '\t', '\r', '\n']).strip_prefix('"')
        });
        match first[..] {
            ["grammar", name] | ["lexer" | "parser", "grammar", name] if name.ends_with(';') => {
                Some("ANTLR")
            }
            ["class", name, ..] if !name.starts_with(char::is_alphabetic) => None,
            ["class", _, "extends", ..] => Some("ANTLR"),
            ["class", ..]
                if first.contains(&"rule")
                    || self.head.iter().any(|line| line.split(' ').next() == Some("rule")) =>
            {
                Some("Racc")
            }
            _ if key
                .and_then(|rest| rest.split_once('"'))
                .is_some_and(|(_, rest)| rest.trim_start().starts_with(':')) =>
            {
                Some("JSON")
            }
            _ if has_line("Tokens") && (has_line("Productions") || has_line("Helpers")) => {
                Some("SableCC")
            }
            _ => None,
        }
    }

    fn by_rules(&self) -> Option<&'static str> {
        let bodies =
            |arrow: &'static str| self.head.iter().filter_map(move |line| body(line, arrow));
        let has = |arrow, is_sign: &dyn Fn(&str) -> bool| bodies(arrow).any(|own| is_sign(&own));
        let has_any =
            |arrow, signs: &[&str]| has(arrow, &|own| signs.iter().any(|sign| own.contains(sign)));
        let is_abnf_word = |word: &str| {
            let rest = word.trim_start_matches(['(', '[']);
            let count = rest.trim_start_matches(|next: char| next.is_ascii_digit());
            let is_value = rest.strip_prefix("%x").is_some_and(|own| {
                own.len() > 1 && own.as_bytes()[..2].iter().all(u8::is_ascii_hexdigit)
            });
            let is_core = ["ALPHA", "DIGIT", "HEXDIG", "WSP", "VCHAR"]
                .contains(&count.trim_start_matches('*').trim_end_matches([')', ']']));
            is_value
                || (is_core && (count.len() < rest.len() || count.starts_with('*')))
                // Any other number before a star is more likely a product.
                || rest.strip_prefix("1*").is_some_and(|own| {
                    own.starts_with(|next: char| next.is_alphabetic() || next == '(')
                })
        };
        let is_peg = |arrow| {
            has_any(arrow, &["/", "]+", "]*", "!", "\"\"", "''"]) && !has_any(arrow, &["|"])
        };
        let is_lark_rule = |line: &&str| {
            line.strip_prefix(['?', '!']).is_some_and(|rest| body(rest, ":").is_some())
        };
        let is_pattern = |own: &str| {
            own.trim().len() > 3
                && own.trim().starts_with('/')
                && own.trim().ends_with('/')
                && !own.contains("/*")
                && !own.trim().contains(' ')
        };
        let has_action = |line: &&str| line.starts_with(['=', '/']) && line.contains("{ return ");
        // A grammar of templates has these brackets too, but not only at the end of an alternative.
        let ends_with_code = |own: &str| {
            let parts = own.split_once("{% ").or_else(|| own.split_once("{%\t"));
            parts.is_some_and(|(symbols, code)| {
                let rest = code.split_once("%}").map_or("", |(_, rest)| rest.trim());
                !symbols.trim().is_empty() && (rest.is_empty() || rest.starts_with('|'))
            })
        };
        let has_suffix = |own: &str| {
            own.split(' ').any(|word| {
                word.len() > 2 && [":+", ":*", ":?"].iter().any(|end| word.ends_with(end))
            })
        };
        let has_modifier = |own: &str| {
            let is_plain = !self.has_quotes() && !own.contains(" ~ ") && !own.contains("ASCII_");
            !is_plain && ["_{ ", "@{ "].iter().any(|sign| own.trim_start().starts_with(sign))
        };
        let returns_value = |own: &str| {
            own.split_once("{ return ").is_some_and(|(symbols, _)| !symbols.trim().is_empty())
                && own.trim_end().ends_with('}')
        };
        // Lark's terminals have names in capitals.
        let is_lark_terminal = |line: &&str| {
            let name = line.split(':').next().unwrap_or_default();
            (self.has_quotes() || !name.contains(char::is_lowercase))
                && body(line, ":").is_some_and(|own| is_pattern(&own))
        };
        let is_sequence = |own: &str| own.starts_with(" { ") && own.contains(" ~ ");
        let is_pest = bodies("=").filter(|own| is_sequence(own)).count() > 1
            || has("=", &|own| is_sequence(own) && (own.contains("EOI") || own.contains('"')));
        if has("->", &ends_with_code) || (self.has_quotes() && has("->", &has_suffix)) {
            Some("nearley")
        } else if has("=", &|own| {
            own.starts_with("/ ")
                || (own.contains(" *(") && own.contains(" / "))
                || (!own.contains('|') && own.split(' ').any(is_abnf_word))
        }) {
            Some("ABNF")
        } else if is_peg("<-")
            || is_peg("←")
            || has("=", &has_modifier)
            || has("=", &returns_value)
            || self.head.iter().any(has_action)
            || is_pest
        {
            Some("PEG")
        } else {
            self.head
                .iter()
                .any(|line| is_lark_rule(line) || is_lark_terminal(line))
                .then_some("Lark")
        }
    }
}
