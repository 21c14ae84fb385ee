//! What `explain` prints: one example for each cause, the largest first, within a fixed length.

use std::collections::HashSet;

use lrlens_ide::{
    Edit, ExplainedCause, Explanation, Explanations, FixKind, as_member, counted, wrapped,
};

use super::report::Report;

/// The causes that do not fit get one line each. With those and the summary, it stays under 150.
const MOST_FULL_LINES: usize = 125;
const MOST_LISTED_CAUSES: usize = 20;
const MOST_EDIT_LINES: usize = 12;
const MOST_TOKENS: usize = 12;

struct Text<'a> {
    report: &'a Report<'a>,
    lines: Vec<String>,
    shown_edits: HashSet<&'a [Edit]>,
}

pub fn lines(report: &Report, explanations: &Explanations, shows_all: bool) -> Vec<String> {
    let mut text = Text { report, lines: Vec::new(), shown_edits: HashSet::new() };
    let (mut shown, mut causes) = (0, &explanations.causes[..]);
    while let Some((cause, rest)) = causes.split_first() {
        let before = text.lines.len();
        let entries: Vec<&Explanation> =
            cause.entries.iter().map(|&at| &explanations.conflicts[at]).collect();
        let full = &entries[..if shows_all { entries.len() } else { entries.len().min(1) }];
        text.lines.extend(
            cause.message.iter().map(|message| format!("{}: {message}", report.place(cause.span))),
        );
        full.iter().for_each(|entry| text.explanation(entry, cause, shows_all));
        if !shows_all && text.lines.len() > MOST_FULL_LINES {
            text.lines.truncate(if before == 0 { MOST_FULL_LINES } else { before });
            break;
        }
        (shown, causes) = (shown + full.len(), rest);
    }
    text.lines.extend(
        causes.iter().take(MOST_LISTED_CAUSES).map(|cause| one_line(report, explanations, cause)),
    );
    let hidden = explanations.conflicts.len().saturating_sub(shown);
    if hidden > 0 || explanations.is_partial {
        let of_causes = if causes.is_empty() {
            String::new()
        } else {
            format!(", and with them {} in full", counted(causes.len(), "more cause"))
        };
        let more = match explanations.is_partial {
            true => "the other conflicts' explanations".to_string(),
            false => counted(hidden, "more explanation"),
        };
        text.lines.push(format!("--all adds {more}{of_causes}."));
    }
    text.lines
}

pub fn one_line(report: &Report, explanations: &Explanations, cause: &ExplainedCause) -> String {
    let example =
        cause.entries.first().and_then(|&at| explanations.conflicts[at].text.lines().next());
    format!(
        "{}: {}",
        report.place(cause.span),
        cause.message.as_deref().or(example).unwrap_or_default()
    )
}

pub fn advice_lines(conflict: &Explanation) -> Vec<String> {
    const WIDEST_LINE: usize = 100;
    let text: String = conflict.advice.iter().map(|advice| format!("Advice: {advice}\n")).collect();
    text.lines().flat_map(|line| wrapped(line, WIDEST_LINE, "  ")).collect()
}

impl<'a> Text<'a> {
    fn explanation(&mut self, conflict: &'a Explanation, cause: &ExplainedCause, shows_all: bool) {
        self.lines.extend(
            format!("{}: {}", self.report.place(conflict.span), conflict.text)
                .lines()
                .map(String::from),
        );
        if shows_all && conflict.states.len() > 1 {
            let states: Vec<String> = conflict.states.iter().map(u32::to_string).collect();
            self.lines.push(format!("All its states: {}", states.join(", ")));
        }
        let tokens = cause.tokens.iter().filter(|own| !shows_all && !conflict.tokens.contains(own));
        let tokens: Vec<_> = tokens.map(|token| as_member(token)).collect();
        if !tokens.is_empty() {
            let more = tokens
                .len()
                .checked_sub(MOST_TOKENS + 1)
                .map_or(String::new(), |more| format!(" and {} more", more + 1));
            self.lines.push(format!(
                "Also on {}{more}",
                tokens[..tokens.len().min(MOST_TOKENS)].join(", ")
            ));
        }
        let (accepting, mending): (Vec<_>, Vec<_>) =
            conflict.fixes.iter().partition(|own| own.kind == FixKind::Expect);
        for checked in mending {
            let label = if checked.is_recommended { "Fix, recommended" } else { "Fix" };
            self.edit(format!("{label}: {}", checked.fix.title), &checked.fix.edits);
        }
        self.lines.extend(advice_lines(conflict));
        accepting.into_iter().for_each(|own| self.edit(own.fix.title.clone(), &own.fix.edits));
        if conflict.is_cut_short {
            self.lines.push(
                "The budget ran out before all fixes were checked; raise it with --budget."
                    .to_string(),
            );
        }
        self.lines.push(String::new());
    }

    fn edit(&mut self, title: String, edits: &'a [Edit]) {
        if !self.shown_edits.insert(edits) {
            return self.lines.push(format!("{title}, as above"));
        }
        self.lines.push(title);
        let changes = self.report.changes(edits);
        self.lines.extend(changes.iter().take(MOST_EDIT_LINES).map(|line| format!("  {line}")));
        if changes.len() > MOST_EDIT_LINES {
            self.lines
                .push(format!("  … {}", counted(changes.len() - MOST_EDIT_LINES, "more line")));
        }
    }
}
