//! Code actions: the diagnostics' fixes, and refactorings.

use std::time::{Duration, Instant};

use lrlens_lr::Control;
use lrlens_syntax::{
    Code, Edit, Fix, Mention, NameClass, NameKind, Problem, Role, Rules, Source, Span, Writer,
    apply_edits, excerpt, join_edits, passes,
};

use crate::fixes::{self, Effect, FixKind};
use crate::show::counted;
use crate::transform::{self, Offer};
use crate::{Analysis, Cancelled};

/// The user is waiting for the menu.
const FIX_ALL_PATIENCE: Duration = Duration::from_secs(1);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionKind {
    QuickFix,
    FixAll,
    Inline,
    Extract,
    Refactor,
    /// Of the whole file.
    Transform,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CodeAction {
    pub kind: ActionKind,
    pub fix: Fix,
    /// The diagnostic that it mends.
    pub mends: Option<Span>,
    pub is_preferred: bool,
    /// Why it cannot be taken. It then has no edits.
    pub refusal: Option<String>,
}

fn action(kind: ActionKind, title: String, edits: Vec<Edit>, mends: Option<Span>) -> CodeAction {
    CodeAction {
        kind,
        fix: Fix { title, edits: join_edits(edits) },
        mends,
        is_preferred: false,
        refusal: None,
    }
}

fn offered(kind: ActionKind, Offer { title, edits }: Offer, mends: Option<Span>) -> CodeAction {
    CodeAction {
        refusal: edits.as_ref().err().cloned(),
        ..action(kind, title, edits.unwrap_or_default(), mends)
    }
}

/// Each reads the file several times, so they are only for a user who asks.
pub fn transformations(source: &Source) -> Vec<CodeAction> {
    transform::file_transformations(source)
        .into_iter()
        .map(|own| offered(ActionKind::Transform, own, None))
        .collect()
}

/// Without an analysis, only those that need the text alone. `%expect` comes last.
pub fn quick_fixes(
    source: &Source,
    analysis: Option<&Analysis>,
    span: Span,
    control: &Control,
) -> Result<Vec<CodeAction>, Cancelled> {
    let problems = analysis.map_or_else(
        || [&source.reading.problems, source.complaints()].concat(),
        |analysis| crate::editor_diagnostics(analysis, None),
    );
    let mut actions = Vec::new();
    for problem in problems.iter().filter(|problem| problem.span.meets(span)) {
        if problem.code == Code::Ll1Conflict {
            let offers = transform::for_ll1_conflict(source, problem.span).into_iter();
            actions
                .extend(offers.map(|own| offered(ActionKind::QuickFix, own, Some(problem.span))));
        }
        let fixes = problem.fixes.iter().cloned().chain(for_name(source, problem));
        actions.extend(
            fixes.map(|fix| action(ActionKind::QuickFix, fix.title, fix.edits, Some(problem.span))),
        );
    }
    let checked = analysis
        .map(|analysis| fixes::at(analysis, span, control))
        .transpose()?
        .unwrap_or_default();
    let is_shown = |&(place, _): &(Span, _)| problems.iter().any(|problem| problem.span == place);
    let (accepting, mending): (Vec<_>, Vec<_>) = checked
        .into_iter()
        .filter(is_shown)
        .partition(|(_, checked)| checked.kind == FixKind::Expect);
    let quick = |(place, checked): (Span, fixes::CheckedFix)| CodeAction {
        kind: ActionKind::QuickFix,
        fix: checked.fix,
        mends: Some(place),
        is_preferred: checked.is_recommended,
        refusal: None,
    };
    // It is worth a line of the menu only if it does more than the one fix above it.
    let all = match analysis.filter(|_| mending.iter().any(|(_, checked)| checked.is_recommended)) {
        Some(analysis) => all_fixes(analysis, 2, Instant::now() + FIX_ALL_PATIENCE, control)?,
        None => None,
    };
    let all = all.map(|fix| action(ActionKind::QuickFix, fix.title, fix.edits, None));
    let mut menu: Vec<CodeAction> = mending
        .into_iter()
        .map(quick)
        .chain(all)
        .chain(actions)
        .chain(accepting.into_iter().map(quick))
        .collect();
    fixes::tell_apart(menu.iter_mut().map(|action| &mut action.fix.title));
    Ok(menu)
}

/// For an editor's command that fixes the whole file.
pub fn fix_all_action(
    analysis: &Analysis,
    control: &Control,
) -> Result<Option<CodeAction>, Cancelled> {
    let deadline = Instant::now() + analysis.settings.search_budget;
    let fix = all_fixes(analysis, 1, deadline, control)?;
    Ok(fix.map(|fix| action(ActionKind::FixAll, fix.title, fix.edits, None)))
}

fn all_fixes(
    analysis: &Analysis,
    fewest: usize,
    deadline: Instant,
    control: &Control,
) -> Result<Option<Fix>, Cancelled> {
    let repaired = fixes::fix_all(analysis, Some(deadline), control)?;
    let Some(after) = repaired.analysis.filter(|_| repaired.applied.len() >= fewest) else {
        return Ok(None);
    };
    let Some(effect) = Effect::of(analysis, &after, control) else { return Ok(None) };
    let title = match after.conflict_counts().total() {
        0 => format!("Fix all conflicts ({})", effect.words),
        left => format!("Fix all conflicts but {left} ({})", effect.words),
    };
    Ok(Some(Fix { title, edits: repaired.edits }))
}

fn error_count(source: &Source) -> usize {
    source.reading.problems.iter().filter(|problem| problem.is_error()).count()
}

/// Creates, declares or removes the name that the diagnostic is about.
fn for_name(source: &Source, problem: &Problem) -> Vec<Fix> {
    let (reading, writer) = (&source.reading, Writer::new(source));
    let Some(mention) =
        reading.mention_at(problem.span.start()).filter(|mention| mention.span == problem.span)
    else {
        return Vec::new();
    };
    let written = mention.span.of(source.text());
    let mut fixes = Vec::new();
    match problem.code {
        Code::UndefinedSymbol if reading.name(mention.name).class == NameClass::Symbol => {
            fixes.extend(created_rule(source, mention));
            let title = format!("Declare the token {}", excerpt(written));
            fixes
                .extend(writer.declare_token(written).map(|edit| Fix { title, edits: vec![edit] }));
        }
        Code::UnusedToken | Code::UnreachableRule => {
            let is_own = |other: &Mention| {
                reading.rule_at(other.span.start()).is_some_and(|rule| rule.name == mention.name)
            };
            let is_unused = reading
                .mentions_of(mention.name)
                .all(|other| other.role != Role::Use || is_own(other));
            let edits = Some(writer.remove_name(mention.name))
                .filter(|edits| is_unused && !edits.is_empty());
            fixes.extend(
                edits.map(|edits| Fix { title: format!("Remove {}", excerpt(written)), edits }),
            );
        }
        _ => {}
    }
    let after =
        |fix: &Fix| source.edited(apply_edits(source.text(), &join_edits(fix.edits.clone())));
    fixes.retain(|fix| error_count(&after(fix)) <= error_count(source));
    fixes
}

fn created_rule(source: &Source, mention: &Mention) -> Option<Fix> {
    let (reading, written) = (&source.reading, mention.span.of(source.text()));
    let below = reading
        .rule_at(mention.span.start())
        .or(reading.rules.last())
        .filter(|_| mention.role != Role::PrecedenceUse)?;
    Some(Fix {
        title: format!("Create a rule for {}", excerpt(written)),
        edits: vec![Writer::new(source).add_rule(below, written)],
    })
}

/// Each is tried on a copy, and its title says what it does to the parser.
pub fn refactorings(analysis: &Analysis, span: Span, control: &Control) -> Vec<CodeAction> {
    let (source, reading) = (&*analysis.source, analysis.reading());
    let (writer, mut candidates) = (Writer::new(source), Vec::new());
    if let Some(mention) =
        reading.mention_at(span.start()).filter(|mention| mention.span.covers(span))
    {
        let (name, written) = (reading.name(mention.name), mention.span.of(source.text()));
        candidates.extend(
            passes::inline_rule(Rules::of(source), mention.name)
                .and_then(|rules| writer.write(&rules))
                .map(|edits| (ActionKind::Inline, format!("Inline {}", excerpt(written)), edits)),
        );
        // Where a name without a rule is a terminal, no diagnostic offers to create the rule.
        let is_bare = source.dialect().profile().has_implicit_terminals
            && name.kind == NameKind::Terminal
            && written.starts_with(char::is_alphabetic);
        let is_plain = reading.mentions_of(mention.name).all(|other| other.role == Role::Use);
        let is_reported = reading
            .problems
            .iter()
            .any(|problem| problem.span == mention.span && problem.code == Code::UndefinedSymbol);
        let created = created_rule(source, mention).filter(|_| is_bare && is_plain && !is_reported);
        candidates.extend(created.map(|fix| (ActionKind::Refactor, fix.title, fix.edits)));
    }
    if !span.is_empty() {
        let name = writer.fresh_rule_name("extracted");
        candidates.extend(
            passes::extract(Rules::of(source), span, name.clone())
                .and_then(|rules| writer.write(&rules))
                .map(|edits| (ActionKind::Extract, format!("Extract to a new rule {name}"), edits)),
        );
    }
    let tried = candidates.into_iter().filter_map(|(kind, title, edits)| {
        let edits = join_edits(edits);
        let copy = fixes::edited(analysis, &edits, analysis.settings, control)?;
        let added =
            copy.conflict_counts().total().saturating_sub(analysis.conflict_counts().total());
        fixes::still_useless(analysis, &copy)?;
        let effect = Effect::of(analysis, &copy, control)?.words;
        let warning = match added {
            0 => format!(" ({effect})"),
            _ => format!(" (adds {}, {effect})", counted(added, "conflict")),
        };
        Some(action(kind, title + &warning, edits, None))
    });
    let rule = reading.rule_at(span.start()).filter(|own| own.name_span.covers(span));
    let offers = rule.into_iter().flat_map(|own| {
        transform::precedence_to_rules(analysis, own, control)
            .into_iter()
            .chain(transform::on_rule(source, own))
    });
    tried.chain(offers.map(|own| offered(ActionKind::Refactor, own, None))).collect()
}
