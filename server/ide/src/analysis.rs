//! A source with its parse table, recomputed only as far as an edit calls for.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use lrlens_grammar::Algorithm;
use lrlens_lr::{ConflictCounts, Control, Stop, Table};
use lrlens_syntax::{Reading, Source};

use crate::causes::{self, ActionPair, Cause, CauseKind, Culprit};
use crate::explain::Findings;
use crate::history::History;
use crate::show::{Show, counted};
use crate::{Cancelled, Settings};

pub struct Analysis {
    pub source: Arc<Source>,
    pub settings: Settings,
    /// What the settings or the file ask for.
    pub(crate) requested: Algorithm,
    pub(crate) table: Option<Arc<Table>>,
    /// Why the requested algorithm gave no table.
    pub(crate) overrun: Option<Overrun>,
    /// Grows while the searches run.
    findings: Mutex<Arc<Findings>>,
    pub(crate) history: History,
    culprits: Arc<OnceLock<Vec<Culprit>>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Overrun {
    pub stop: Stop,
    /// The size of the fallback's automaton when canonical LR(1) was last tried.
    fallback_states: usize,
}

impl Analysis {
    /// `previous` is an earlier analysis of the file. It saves work, and lets the editor tell which
    /// conflicts are new.
    pub fn new(
        source: Arc<Source>,
        settings: Settings,
        previous: Option<&Analysis>,
        control: &Control,
    ) -> Result<Self, Cancelled> {
        const BYTES_WORTH_A_THREAD: usize = 1 << 16;
        let mut analysis = std::thread::scope(|scope| {
            // The generator's other checks need no table, so they can run beside its building.
            if source.text().len() >= BYTES_WORTH_A_THREAD {
                scope.spawn(|| source.complaints());
            }
            Self::of_table_only(source.clone(), settings, previous, control)
        })?;
        analysis.history = History::new(&analysis, previous, control);
        control.check().map_err(|_| Cancelled)?;
        // A syntax error hides some conflicts, and so changes what the others have in common.
        let is_whole = |own: &Analysis| !own.reading().has_errors();
        if let Some(previous) = previous.filter(|previous| {
            previous.shares_table_with(&analysis) && is_whole(previous) && is_whole(&analysis)
        }) {
            analysis.culprits = previous.culprits.clone();
        }

        if let Some(findings) = previous.and_then(|previous| previous.findings_for(&analysis)) {
            analysis.set_findings(findings);
        }
        Ok(analysis)
    }

    pub(crate) fn of_table_only(
        source: Arc<Source>,
        settings: Settings,
        previous: Option<&Analysis>,
        control: &Control,
    ) -> Result<Self, Cancelled> {
        let own = source.reading.options.algorithm.map(|(algorithm, _)| algorithm);
        let requested =
            settings.algorithm.or(own).unwrap_or(source.dialect().profile().default_algorithm);
        let mut analysis = Self {
            source,
            settings,
            requested,
            table: None,
            overrun: None,
            findings: Mutex::default(),
            history: History::default(),
            culprits: Arc::default(),
        };
        let grammar = analysis.reading().grammar.as_ref();
        if grammar
            .is_some_and(|grammar| grammar.useful_productions_of(grammar.start()).next().is_some())
        {
            analysis.build(
                previous.filter(|previous| previous.settings.limits == settings.limits),
                control,
            )?;
        }
        Ok(analysis)
    }

    fn build(&mut self, previous: Option<&Analysis>, control: &Control) -> Result<(), Cancelled> {
        let may_fall_back = self.requested == Algorithm::Lr1
            && self.source.dialect().profile().falls_back_to_ielr
            && self.settings.algorithm.is_none();
        let known = previous.filter(|previous| previous.requested == self.requested);
        let is_same = known.is_some_and(|known| {
            let (old, new) = (known.reading(), self.reading());
            old.grammar == new.grammar && old.precedences == new.precedences
        });
        let overrun = known.and_then(|known| known.overrun);
        if let Some(overrun) = overrun.filter(|_| may_fall_back) {
            // Canonical LR(1) is tried again only once the grammar has shrunk by a tenth.
            self.table = self.table_for(Algorithm::Ielr, previous, control)?.ok();
            if self.state_count().is_none_or(|states| 10 * states > 9 * overrun.fallback_states) {
                self.overrun = Some(overrun);
                return Ok(());
            }
        } else if overrun.is_some() && is_same {
            self.overrun = overrun;
            return Ok(());
        }
        match self.table_for(self.requested, previous, control)? {
            Ok(table) => self.table = Some(table),
            Err(stop) => {
                if may_fall_back && self.table.is_none() {
                    self.table = self.table_for(Algorithm::Ielr, previous, control)?.ok();
                }
                self.overrun = Some(Overrun {
                    stop,
                    fallback_states: self.state_count().unwrap_or(usize::MAX / 10),
                });
            }
        }
        Ok(())
    }

    /// The table of this grammar under any algorithm, or the limit that stops it.
    pub(crate) fn table_for(
        &self,
        algorithm: Algorithm,
        previous: Option<&Analysis>,
        control: &Control,
    ) -> Result<Result<Arc<Table>, Stop>, Cancelled> {
        let (reading, limits) = (self.reading(), self.settings.limits);
        let grammar = reading.grammar.as_ref().ok_or(Cancelled)?;
        let precedences = reading.precedences.clone();
        let old = previous.and_then(|previous| previous.table.as_ref());
        let built = match old
            .filter(|old| Arc::ptr_eq(old.grammar(), grammar) || old.grammar() == grammar)
        {
            Some(old) if old.algorithm() == algorithm && *old.precedences() == precedences => {
                return Ok(Ok(old.clone()));
            }
            Some(old) => old.rebuild(precedences, algorithm, limits, control),
            None => match old.zip(previous.and_then(Analysis::show)).zip(self.show()) {
                Some(((old, before), after)) => {
                    let edited = (grammar.clone(), &before.symbols_aligned_with(after)[..]);
                    old.build_next(edited, precedences, algorithm, limits, control)
                }
                None => Table::build(grammar.clone(), precedences, algorithm, limits, control),
            },
        };
        match built {
            Err(Stop::Cancelled) => Err(Cancelled),
            other => Ok(other.map(Arc::new)),
        }
    }

    fn findings_for(&self, later: &Analysis) -> Option<Arc<Findings>> {
        let findings = self.findings();
        if self.shares_table_with(later) {
            return (self.settings == later.settings).then_some(findings);
        }
        let (old, new) = (self.table.as_deref()?, later.table.as_deref()?);
        if findings.entries.is_empty() && findings.losses.is_empty() {
            return None;
        }
        Some(findings.carried(&self.show()?.translation_to(later.show()?), old, new).into())
    }

    pub(crate) fn findings(&self) -> Arc<Findings> {
        self.findings.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(crate) fn set_findings(&self, findings: impl Into<Arc<Findings>>) {
        *self.findings.lock().unwrap_or_else(PoisonError::into_inner) = findings.into();
    }

    /// Whether the new conflicts, if any, have been traced to their changes.
    pub fn is_traced(&self) -> bool {
        self.history.trace().is_some()
    }

    /// Whether the background search has anything to do.
    pub fn needs_search(&self) -> bool {
        let has_resolutions =
            self.table.as_ref().is_some_and(|table| !table.resolutions().is_empty());
        // Mending a syntax error keeps the table and its verdicts, but not the culprits.
        let lacks_culprits = self.culprits.get().is_none()
            && self.history.trace().is_some_and(|trace| !trace.has_news);
        !self.is_traced()
            || (has_resolutions
                && (!self.findings().is_final || lacks_culprits)
                && !self.settings.search_budget.is_zero())
    }

    pub(crate) fn reading(&self) -> &Reading {
        &self.source.reading
    }

    pub(crate) fn show(&self) -> Option<Show<'_>> {
        Show::new(&self.source)
    }

    /// The algorithm in use, which past a limit may not be the requested one.
    pub fn algorithm(&self) -> Algorithm {
        self.table.as_ref().map_or(self.requested, |table| table.algorithm())
    }

    /// As the generator counts them.
    pub fn state_count(&self) -> Option<usize> {
        self.table.as_ref().map(|table| table.generator_state_count())
    }

    /// How many LR(0) states the last edit of the grammar left alone.
    pub fn kept_core_count(&self) -> usize {
        self.table.as_ref().map_or(0, |table| table.kept_core_count())
    }

    pub fn conflict_counts(&self) -> ConflictCounts {
        self.table.as_ref().map(|table| table.conflict_counts()).unwrap_or_default()
    }

    /// Without the groups that only [`Analysis::find_culprits`] finds, until that has run.
    pub(crate) fn causes(&self, is_wanted: impl Fn(&ActionPair) -> bool) -> Vec<Cause> {
        let Some((show, table)) = self.show().zip(self.table.as_deref()) else { return Vec::new() };
        let pairs = causes::pairs(show, table).into_iter().filter(is_wanted).collect();
        causes::group(show, table, pairs, self.culprits.get().map_or(&[], Vec::as_slice))
    }

    /// It builds the table a few more times. Tells whether it has found any that are news.
    pub(crate) fn find_culprits(&self, control: &Control) -> bool {
        let Some((show, table)) =
            self.show().zip(self.table.as_deref()).filter(|_| self.culprits.get().is_none())
        else {
            return false;
        };
        let open = self
            .causes(|_| true)
            .into_iter()
            .filter(|cause| matches!(cause.kind, CauseKind::Plain(..) | CauseKind::List(..)));
        let found = causes::culprits(
            show,
            table,
            open.flat_map(|cause| cause.pairs).collect(),
            self.settings.limits,
            control,
        );
        let is_news = !found.is_empty();
        control.check().is_ok() && self.culprits.set(found).is_ok() && is_news
    }

    /// How many places the conflicts underline. The generator counts each state and token apart.
    pub fn cause_count(&self) -> usize {
        crate::diagnostics::underlined_count(self)
    }

    /// `LALR(1), 12 states`
    pub fn automaton_summary(&self) -> Option<String> {
        Some(format!("{}, {}", self.algorithm().title(), counted(self.state_count()?, "state")))
    }

    /// `8 conflicts from 2 causes`, or `1 conflict` where the two counts agree.
    pub fn conflict_summary(&self) -> String {
        if self.is_ll1() {
            return format!("as {}", self.summary());
        }
        match (self.conflict_counts().total(), self.cause_count()) {
            (0, _) => "no conflicts".to_string(),
            (conflicts, causes) if causes == 0 || causes == conflicts => {
                counted(conflicts, "conflict")
            }
            (conflicts, causes) => {
                format!("{} from {}", counted(conflicts, "conflict"), counted(causes, "cause"))
            }
        }
    }

    /// `LALR(1), 12 states, 1 conflict`
    pub fn summary(&self) -> String {
        match self.ll1_conflict_count() {
            Some(count) => format!("LL(1), {}", counted(count, "conflict")),
            None => self.table_summary(),
        }
    }

    /// Whether the file is checked as LL(1). A flag or setting overrides what it asks for.
    pub(crate) fn is_ll1(&self) -> bool {
        self.settings.algorithm.is_none() && self.source.asks_for_ll1()
    }

    /// None unless the file is checked as LL(1).
    pub fn ll1_conflict_count(&self) -> Option<usize> {
        self.show().filter(|_| self.is_ll1()).map(|show| crate::ll1::conflicts(show).len())
    }

    /// Of the LR table, even if the file is checked as LL(1).
    pub fn table_summary(&self) -> String {
        let conflicts = counted(self.conflict_counts().total(), "conflict");
        self.automaton_summary()
            .map_or("no automaton".to_string(), |automaton| format!("{automaton}, {conflicts}"))
    }

    /// Whether both use the very same table.
    pub fn shares_table_with(&self, other: &Analysis) -> bool {
        self.table
            .as_ref()
            .zip(other.table.as_ref())
            .is_some_and(|(ours, theirs)| Arc::ptr_eq(ours, theirs))
    }
}
