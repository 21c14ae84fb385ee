use lrlens_grammar::Algorithm;
use lrlens_lr::Limits;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Settings {
    /// Wins over the file's own choice.
    pub algorithm: Option<Algorithm>,
    pub limits: Limits,
}
