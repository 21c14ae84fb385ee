//! Brings a grammar into one of the textbook's forms, pass by pass.
//!
//! `forms` says which passes a form takes. `run` applies one pass to a text, and reads the result
//! again, so each pass sees what the one before has written.

mod actions;
mod forms;
mod levels;
mod run;

use lrlens_syntax::passes::textbook::MOST_SYMBOLS;
use lrlens_syntax::{Edit, Source};

use crate::fixes::edits_between;
use crate::ll1;
use crate::show::Show;
pub(crate) use actions::{Offer, file_transformations, for_ll1_conflict, on_rule};
pub(crate) use levels::precedence_to_rules;
use run::Run;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    NoUseless,
    NoEmpty,
    NoUnit,
    NoLeftRecursion,
    LeftFactored,
    Cnf,
    Gnf,
    Ll1,
    Bnf,
}

impl Form {
    pub const ALL: [(&str, Form); 9] = [
        ("no-useless", Self::NoUseless),
        ("no-empty", Self::NoEmpty),
        ("no-unit", Self::NoUnit),
        ("no-left-recursion", Self::NoLeftRecursion),
        ("left-factored", Self::LeftFactored),
        ("cnf", Self::Cnf),
        ("gnf", Self::Gnf),
        ("ll1", Self::Ll1),
        ("bnf", Self::Bnf),
    ];

    pub fn title(self) -> &'static str {
        match self {
            Self::NoUseless => "Remove useless symbols",
            Self::NoEmpty => "Remove empty productions",
            Self::NoUnit => "Remove unit productions",
            Self::NoLeftRecursion => "Remove left recursion",
            Self::LeftFactored => "Left-factor",
            Self::Cnf => "Convert to Chomsky normal form",
            Self::Gnf => "Convert to Greibach normal form",
            Self::Ll1 => "Convert towards LL(1)",
            Self::Bnf => "Convert to plain BNF",
        }
    }
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Refusal {
    #[error("The file has errors, or no rules")]
    Unread,
    #[error("The start symbol derives no input, so no rule would be left")]
    NoSentence,
    #[error("The result would pass the limit of {MOST_SYMBOLS} symbols")]
    TooLarge,
}

#[derive(Clone, serde::Serialize)]
pub struct Step {
    /// What the pass has done.
    pub sentence: String,
    pub text: String,
}

#[derive(serde::Serialize)]
pub struct Transformed {
    /// Empty if the grammar has the form already.
    pub steps: Vec<Step>,
    /// Why the result must not replace the file.
    pub loss: Option<String>,
    /// For `ll1`: the conflicts that are left.
    pub left: Vec<String>,
}

impl Transformed {
    pub fn text<'a>(&'a self, source: &'a Source) -> &'a str {
        self.steps.last().map_or(source.text(), |last| &last.text)
    }

    pub fn edits(&self, source: &Source) -> Vec<Edit> {
        edits_between(source.text(), self.text(source))
    }
}

pub fn transform(source: &Source, form: Form) -> Result<Transformed, Refusal> {
    let mut run = Run::new(source)?;
    forms::convert(&mut run, form)?;
    let show = Show::new(run.source()).filter(|_| form == Form::Ll1);
    let left = show.map_or(Vec::new(), |show| {
        ll1::conflicts(show).iter().map(|own| own.sentence(show)).collect()
    });
    Ok(Transformed { left, ..run.finish() })
}
