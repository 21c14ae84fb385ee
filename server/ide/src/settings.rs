use std::time::Duration;

use lrlens_grammar::Algorithm;
use lrlens_lr::Limits;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Settings {
    /// Wins over the file's own choice.
    pub algorithm: Option<Algorithm>,
    pub limits: Limits,
    /// For explaining all conflicts of one file.
    pub search_budget: Duration,
}

impl Settings {
    /// None unless it is a sensible number of seconds.
    pub fn budget(seconds: f64) -> Option<Duration> {
        const YEAR: f64 = 3.2e7;
        (seconds >= 0.0).then(|| Duration::from_secs_f64(seconds.min(YEAR)))
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self { algorithm: None, limits: Limits::default(), search_budget: Duration::from_secs(10) }
    }
}
