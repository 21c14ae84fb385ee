//! The LL(1) table.

use std::io;

use lrlens_grammar::{Production, Symbol};
use lrlens_lr::parse::Ll1;
use serde_json::Value;

use super::table::{columns, numbered, productions_json};
use super::{Document, Format, Grid, added_start};
use crate::show::Show;
use crate::{Analysis, Error};

/// A cell with several productions is a conflict.
pub struct Ll1View<'a> {
    show: Show<'a>,
    table: Ll1<'a>,
    terminals: Vec<Symbol>,
    /// The start symbol comes first.
    nonterminals: Vec<Symbol>,
}

impl<'a> Ll1View<'a> {
    pub fn new(analysis: &'a Analysis) -> Result<Self, Error> {
        let show = super::show(analysis)?;
        let (terminals, mut nonterminals) = columns(show);
        nonterminals.insert(0, show.grammar.start());
        Ok(Self { show, table: Ll1::new(show.grammar), terminals, nonterminals })
    }

    fn grid<'g>(
        &'g self,
        nonterminals: &'g [Symbol],
        shown: fn(Show, Production) -> String,
        separator: &'static str,
    ) -> Grid<'g> {
        let show = self.show;
        let row = move |&nonterminal: &Symbol| {
            let cell = |&terminal: &Symbol| {
                let productions = self.table.cell(nonterminal, terminal);
                productions.map(|own| shown(show, own)).collect::<Vec<_>>().join(separator)
            };
            let name = show.symbol(nonterminal).to_string();
            std::iter::once(name).chain(self.terminals.iter().map(cell)).collect()
        };
        let header = std::iter::once("nonterminal".to_string()).chain(show.names(&self.terminals));
        Grid::lazy(header.collect(), move || nonterminals.iter().map(row))
    }

    /// The cells hold numbers, and an added start symbol has its row.
    pub fn json(&self) -> Value {
        let mut json = self.grid(&self.nonterminals, |_, own| own.0.to_string(), "/").json();
        json["productions"] = productions_json(self.show);
        json
    }

    pub fn write(&self, document: &mut Document) -> io::Result<()> {
        let added = usize::from(added_start(self.show).is_some());
        let shown = |show: Show, production| show.production(production);
        document.grid(&self.grid(&self.nonterminals[added..], shown, "  or  "))?;
        if document.format() != Format::Csv {
            document.heading("Productions")?;
            document.grid(&numbered(self.show, self.show.grammar.productions().skip(added)))?;
        }
        Ok(())
    }
}
