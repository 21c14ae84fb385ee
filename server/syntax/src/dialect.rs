//! The one place that tells the dialects' readers apart.

use std::str::FromStr;

use lrlens_grammar::Algorithm;

use crate::scanner::Scanner;
use crate::{Code, Kind, Problem, Reading, Severity, Span, Tree, lezer, native, yacc};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Native,
    Yacc,
    Lezer,
    Unknown,
}

/// What is known of a file's dialect before its text is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DialectHint {
    #[default]
    None,
    YaccExtension,
    Forced(Dialect),
}

impl DialectHint {
    pub fn from_file_name(name: &str) -> Self {
        let extension = name.rsplit_once('.').map(|(_, extension)| extension.to_ascii_lowercase());
        match extension.as_deref() {
            Some("y" | "yy" | "ypp" | "yacc" | "bison") => Self::YaccExtension,
            _ => Self::None,
        }
    }
}

impl Dialect {
    pub const READABLE: [Dialect; 3] = [Dialect::Native, Dialect::Yacc, Dialect::Lezer];

    pub fn key(self) -> &'static str {
        match self {
            Dialect::Native => "native",
            Dialect::Yacc => "yacc",
            Dialect::Lezer => "lezer",
            Dialect::Unknown => "unknown",
        }
    }

    pub fn default_algorithm(self) -> Algorithm {
        if self == Dialect::Yacc { Algorithm::Lalr } else { Algorithm::Lr1 }
    }

    /// Of a conflict that no `%expect` speaks of.
    pub fn conflict_severity(self) -> Severity {
        if self == Dialect::Yacc { Severity::Warning } else { Severity::Error }
    }

    pub(crate) fn read_block(self, scanner: &mut Scanner) {
        match self {
            Dialect::Native => native::read_block(scanner),
            Dialect::Yacc => yacc::read_block(scanner),
            Dialect::Lezer => lezer::read_block(scanner),
            Dialect::Unknown => drop(scanner.take(Kind::Skipped, scanner.text.len())),
        }
    }

    pub(crate) fn lower(self, tree: &Tree) -> Reading {
        match self {
            Dialect::Native => native::lower(tree),
            Dialect::Yacc => yacc::lower(tree),
            Dialect::Lezer => lezer::lower(tree),
            Dialect::Unknown => Reading::of_problem(Problem::new(
                Severity::Information,
                Code::UnknownDialect,
                Span::at(0),
                "This is not a grammar in a notation that lrlens reads (native, Yacc or Lezer)",
            )),
        }
    }
}

impl FromStr for Dialect {
    type Err = String;

    fn from_str(key: &str) -> Result<Self, String> {
        let known = Dialect::READABLE.into_iter().find(|dialect| dialect.key() == key);
        known.ok_or_else(|| "the dialects are native, yacc and lezer".to_string())
    }
}
