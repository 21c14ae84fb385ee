//! Fits a table into a width, by wrapping its cells or else by cutting it into bands of columns.

mod pages;
mod terminal;

const GAP: usize = 2;
/// Text that is wrapped more narrowly than this is hard to read.
const NARROWEST_WRAPPED: usize = 16;

#[derive(Clone, Copy)]
struct Column {
    index: usize,
    width: usize,
    is_wrapped: bool,
}

/// How wide each column's longest cell and longest word are.
struct Widths {
    cells: Vec<usize>,
    words: Vec<usize>,
    is_empty: Vec<bool>,
}

fn total(columns: &[Column]) -> usize {
    columns.iter().map(|column| column.width + GAP).sum::<usize>().saturating_sub(GAP)
}

impl Widths {
    fn new(header: &[String], rows: &[Vec<String>], measure: fn(&str) -> usize) -> Self {
        let column = |index: usize| rows.iter().map(move |row| row[index].as_str());
        let titled = |index: usize| column(index).chain([header[index].as_str()]);
        let words = |index| titled(index).flat_map(|cell| cell.split(' '));
        let indexes = 0..header.len();
        Self {
            cells: indexes
                .clone()
                .map(|own| titled(own).map(measure).fold(0, usize::max))
                .collect(),
            words: indexes.clone().map(|own| words(own).map(measure).fold(0, usize::max)).collect(),
            is_empty: indexes.map(|own| column(own).all(str::is_empty)).collect(),
        }
    }

    fn column(&self, index: usize, most: usize) -> Column {
        Column { index, width: self.cells[index].min(most), is_wrapped: self.cells[index] > most }
    }

    /// All columns side by side, if they fit without a break inside a word.
    fn wrapped(&self, room: usize) -> Option<Vec<Column>> {
        let widest = self.cells.iter().copied().fold(0, usize::max).min(room);
        let columns = |most: usize| -> Vec<Column> {
            let words = self.words.iter().enumerate();
            words.map(|(index, &word)| self.column(index, most.max(word))).collect()
        };
        let mut narrowing = (NARROWEST_WRAPPED.min(widest)..=widest).rev().map(columns);
        narrowing.find(|columns| total(columns) <= room)
    }

    /// Each band starts with the first column. Empty columns are left out.
    fn bands(&self, room: usize) -> Vec<Vec<Column>> {
        let first = self.column(0, room / 2);
        let mut bands = vec![vec![first]];
        for index in (1..self.cells.len()).filter(|&index| !self.is_empty[index]) {
            let column = self.column(index, room.saturating_sub(first.width + GAP).max(1));
            match bands.last_mut() {
                Some(band) if total(band) + GAP + column.width <= room => band.push(column),
                _ => bands.push(vec![first, column]),
            }
        }
        bands
    }
}
