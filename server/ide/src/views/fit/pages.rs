//! A table as LaTeX that fits on pages. A `tabular` breaks at no edge of a page, so each piece that
//! fits gets its own.

use std::io::{self, Write};

use super::{Column, Widths};
use crate::show::wrapped;
use crate::views::grid::write_tabular;
use crate::views::{Grid, latex};

const LETTERS_PER_LINE: usize = 90;
const LINES_PER_PAGE: usize = 50;
/// A longer cell might be higher than a page.
const LONGEST_CELL: usize = 600;

/// In small letters. A capital takes about half a letter more, and a space or a quote half less.
fn width(text: &str) -> usize {
    let (wide, narrow) = (text.matches(char::is_uppercase), text.matches([' ', '\'']));
    latex::width(text) + wide.count().div_ceil(2) - narrow.count() / 2
}

/// In lines, if a wrapped cell gets a third of the page.
fn height(row: &[String]) -> usize {
    row.iter().map(|cell| width(cell).div_ceil(LETTERS_PER_LINE / 3)).fold(1, usize::max)
}

/// Long cells go on in further rows, each under the same first cell.
fn continued(row: Vec<String>) -> Vec<Vec<String>> {
    let pieces: Vec<Vec<String>> = row.iter().map(|cell| wrapped(cell, LONGEST_CELL, "")).collect();
    let part = |index: usize| {
        let others = pieces[1..].iter().map(|own| own.get(index).cloned().unwrap_or_default());
        std::iter::once(row[0].clone()).chain(others).collect()
    };
    (0..pieces[1..].iter().map(Vec::len).fold(1, usize::max)).map(part).collect()
}

fn alignment(column: &Column) -> String {
    let share = column.width as f64 / LETTERS_PER_LINE as f64;
    if column.is_wrapped { format!("p{{{share:.2}\\linewidth}}") } else { "l".to_string() }
}

impl Grid<'_> {
    pub(crate) fn write_latex_pages(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut rows = (self.rows)().flat_map(continued).peekable();
        while let Some(first) = rows.next() {
            let (mut lines, mut page) = (height(&first), vec![first]);
            while let Some(row) = rows.next_if(|row| lines + height(row) <= LINES_PER_PAGE) {
                lines += height(&row);
                page.push(row);
            }
            let widths = Widths::new(&self.header, &page, width);
            let whole = widths.wrapped(LETTERS_PER_LINE);
            for band in whole.map_or_else(|| widths.bands(LETTERS_PER_LINE), |all| vec![all]) {
                let cells =
                    |row: &Vec<String>| band.iter().map(|own| row[own.index].clone()).collect();
                let all = std::iter::once(&self.header).chain(&page).map(cells);
                write_tabular(&band.iter().map(alignment).collect::<String>(), all, out)?;
                writeln!(out, "\\par\\medskip")?;
            }
        }
        Ok(())
    }
}
