//! Tells a file's dialect, by asking each how sure it is of the text.

use std::cell::OnceCell;

use memchr::memmem;

use super::{Dialect, Profile, UNKNOWN};
use crate::DIALECTS;
use crate::tree::is_blank;

/// What speaks for a dialect, from the weakest to the strongest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    None,
    /// Most lines could be its rules.
    Lines,
    Extension,
    /// The first rule has a sign that is the dialect's own.
    FirstRule,
    /// Most rules have a shape that is the dialect's own, or a declaration has.
    Shape,
    /// A line starts with a keyword that no other dialect has.
    Keyword,
    /// No later dialect in the list is asked.
    Conclusive,
    /// Nor do the signs of other tools count.
    Certain,
}

/// What is known of a file's dialect before its text is read.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum DialectHint {
    #[default]
    None,
    /// One that some dialect lists.
    Extension(&'static str),
    Forced(&'static dyn Dialect),
}

impl DialectHint {
    pub fn from_file_name(name: &str) -> Self {
        let own = name.rsplit_once('.').map_or("", |(_, extension)| extension);
        let mut known = DIALECTS.iter().flat_map(|dialect| dialect.profile().extensions);
        known
            .find(|known| known.eq_ignore_ascii_case(own))
            .map_or(Self::None, |known| Self::Extension(known))
    }

    /// For a document in an editor.
    pub fn from_language(language_id: &str, file_name: &str) -> Self {
        let mut profiles = DIALECTS.iter().map(|dialect| dialect.profile());
        match profiles.find(|profile| profile.language_ids.contains(&language_id)) {
            Some(profile) => Self::Extension(profile.extensions[0]),
            None => Self::from_file_name(file_name),
        }
    }
}

/// A file whose dialect is in question.
pub struct Sample<'a> {
    pub text: &'a str,
    extension: Option<&'static str>,
    lines: OnceCell<Vec<&'a str>>,
}

impl<'a> Sample<'a> {
    pub fn has_extension_of(&self, profile: &Profile) -> bool {
        self.extension.is_some_and(|extension| profile.extensions.contains(&extension))
    }

    pub fn has_extension(&self, extension: &str) -> bool {
        self.extension == Some(extension)
    }

    /// Whether a line starts with one of these directives, which are separated by spaces.
    pub fn has_directive(&self, directives: &str) -> bool {
        let marked = self
            .lines()
            .iter()
            .map(|line| line.trim_start_matches(is_blank))
            .filter(|line| line.starts_with('%'));
        let mut words = marked.filter_map(|line| line.split([' ', '\t', '{']).next());
        words.any(|word| directives.split(' ').any(|own| own == word))
    }

    /// Whether a `%%` line ends the declarations.
    pub fn has_separator(&self) -> bool {
        self.lines().last().is_some_and(|last| last.trim_start().starts_with("%%"))
    }

    /// Whether its extension is that of some dialect, but not of this one.
    pub fn has_other_extension(&self, profile: &Profile) -> bool {
        self.extension.is_some() && !self.has_extension_of(profile)
    }

    /// The lines that hold more than a comment, up to a `%%` line.
    pub fn lines(&self) -> &[&'a str] {
        self.lines.get_or_init(|| significant_lines(self.text))
    }

    pub fn has_line_starting(&self, starts: &[&str]) -> bool {
        let mut contents = self.lines().iter().map(|line| line.trim_start_matches(is_blank));
        contents.any(|content| starts.iter().any(|start| content.starts_with(start)))
    }
}

/// Of dialects with equal evidence, the earlier in the list wins.
pub(crate) fn detect(text: &str, hint: DialectHint) -> &'static dyn Dialect {
    let extension = match hint {
        DialectHint::Forced(dialect) => return dialect,
        DialectHint::Extension(extension) => Some(extension),
        DialectHint::None => None,
    };
    let sample = Sample { text, extension, lines: OnceCell::new() };
    let mut best = (Evidence::None, UNKNOWN);
    for &dialect in DIALECTS {
        let evidence = dialect.evidence(&sample);
        if evidence > best.0 {
            best = (evidence, dialect);
        }
        if best.0 >= Evidence::Conclusive {
            break;
        }
    }
    if best.0 < Evidence::Certain && UNKNOWN.evidence(&sample) == Evidence::Conclusive {
        UNKNOWN
    } else {
        best.1
    }
}

pub(super) fn significant_lines(text: &str) -> Vec<&str> {
    const MOST_LINES: usize = 20_000;
    let (mut lines, mut at) = (Vec::new(), 0);
    while at < text.len() && lines.len() < MOST_LINES {
        let end = crate::line_end(text, at);
        let line = &text[at..end];
        let content = line.trim_start_matches(is_blank);
        if content.starts_with("/*")
            && let Some(len) = memmem::find(&text.as_bytes()[end - content.len() + 2..], b"*/")
        {
            at = end - content.len() + len + 4;
            continue;
        }
        if !content.is_empty() && !["//", "#", "/*"].iter().any(|start| content.starts_with(start))
        {
            lines.push(line);
        }
        if content.starts_with("%%") {
            break;
        }
        at = end + 1;
    }
    lines
}
