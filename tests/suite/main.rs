//! The test suite. Tests that need Bison, Lezer's generator or the shared grammars are marked
//! `ignore`; `.ci/run` runs those too.

#[path = "../support/mod.rs"]
mod support;

mod bison;
mod cases;
mod command_line;
mod diagnostics;
mod hover;
mod incremental;
mod lezer;
mod native;
mod protocol;
mod theory;
mod yacc;
mod checker;
mod explain;
mod features;
mod format;
mod manual;
mod parsers;
mod strangers;
mod views;

