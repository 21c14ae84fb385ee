//! The test suite. Tests that need Bison, Lezer's generator or the shared grammars are marked
//! `ignore`; `.ci/run` runs those too.

#[path = "../support/mod.rs"]
mod support;

mod bison;
mod cases;
mod causes;
mod checker;
mod clients;
mod command_line;
mod complaints;
mod diagnostics;
mod dialects;
mod diff;
mod explain;
mod features;
mod fix_command;
mod format;
mod generators;
mod handouts;
mod history;
mod hover;
mod incremental;
mod languages;
mod lezer;
mod manual;
mod native;
mod parsers;
mod protocol;
mod reading;
mod repairs;
mod reuse;
mod screen;
mod strangers;
mod theory;
mod transform;
mod typing;
mod views;
mod writing;
mod yacc;
