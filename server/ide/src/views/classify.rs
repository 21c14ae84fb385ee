//! The classes that a grammar belongs to, precedence aside.

use crate::Error;
use std::sync::Arc;

use lrlens_grammar::Algorithm;
use lrlens_lr::parse::Ll1;
use lrlens_lr::{Control, Stop, Table};
use serde_json::{Value, json};

use super::Grid;
use crate::show::{Show, counted};
use crate::{Analysis, Cancelled};

struct Class {
    key: &'static str,
    title: &'static str,
    /// None if a limit keeps it from being known.
    holds: Option<bool>,
    states: Option<usize>,
    reason: Option<String>,
}

pub struct Classes(Vec<Class>);

impl Classes {
    pub fn new(analysis: &Analysis, control: &Control) -> Result<Self, Error> {
        let (Ok(show), Some(grammar)) = (super::show(analysis), &analysis.reading().grammar) else {
            return Err(super::why_not(analysis));
        };
        if !grammar.usefulness().is_productive(grammar.start()) {
            return Err(super::why_not(analysis));
        }
        let build = |algorithm| match Table::build(
            grammar.clone(),
            Arc::default(),
            algorithm,
            analysis.settings.limits,
            control,
        ) {
            Err(Stop::Cancelled) => Err(Cancelled),
            built => Ok(built.ok()),
        };
        let mut classes = vec![ll1(show)];
        for algorithm in [Algorithm::Lr0, Algorithm::Slr, Algorithm::Lalr, Algorithm::Lr1] {
            let mut table = build(algorithm)?;
            let states = table.as_ref().map(Table::state_count);
            // IELR(1) has a conflict exactly where canonical LR(1) has one.
            if table.is_none() && algorithm == Algorithm::Lr1 {
                table = build(Algorithm::Ielr)?;
            }
            let reason = table
                .as_ref()
                .map_or(Some("the automaton passes the limits".to_string()), |table| {
                    conflict(show, table)
                });
            classes.push(Class {
                key: algorithm.key(),
                title: algorithm.title(),
                holds: table.map(|_| reason.is_none()),
                states,
                reason,
            });
        }
        Ok(Self(classes))
    }

    pub fn json(&self) -> Value {
        let mut json: Value = self.0.iter().map(|class| (class.key, json!(class.holds))).collect();
        json["states"] = self.0[1..].iter().map(|class| (class.key, json!(class.states))).collect();
        json["reasons"] =
            self.0.iter().filter_map(|class| Some((class.key, class.reason.clone()?))).collect();
        json
    }

    pub fn grid(&self) -> Grid<'static> {
        let row = |class: &Class| {
            let holds = class.holds.map_or("unknown", |holds| if holds { "yes" } else { "no" });
            let states = class.states.map_or(String::new(), |states| states.to_string());
            vec![
                class.title.to_string(),
                holds.to_string(),
                states,
                class.reason.clone().unwrap_or_default(),
            ]
        };
        Grid::new(&["class", "holds", "states", "why not"], self.0.iter().map(row).collect())
    }
}

fn ll1(show: Show) -> Class {
    let reason = crate::ll1::conflicts(show).first().map(|first| {
        let count = counted(Ll1::new(show.grammar).conflicts().len(), "conflict");
        let remedy = first.remedy().map(|form| format!("; try lrlens transform --to {form}"));
        let cause = first.headline(show);
        format!(
            "{count}; {}{}",
            cause.trim_start_matches("LL(1) conflict "),
            remedy.unwrap_or_default()
        )
    });
    Class { key: "ll1", title: "LL(1)", holds: Some(reason.is_none()), states: None, reason }
}

fn conflict(show: Show, table: &Table) -> Option<String> {
    let cell = table.conflicts().next()?;
    let reductions = cell.reductions().map(|production| show.grammar.complete_item(production));
    let items: Vec<String> = reductions
        .chain(table.shifting_items(cell.state, cell.terminal))
        .take(2)
        .map(|item| show.item(item))
        .collect();
    let count = counted(table.conflict_counts().total(), "conflict");
    let whose = if table.algorithm() == Algorithm::Ielr { " under IELR(1)" } else { "" };
    Some(format!(
        "{count}{whose}; in state {} on {}: {}",
        cell.state.0,
        show.symbol(cell.terminal),
        items.join("  or  ")
    ))
}
