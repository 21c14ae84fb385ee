//! A table as plain text that is no wider than the terminal.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::{Column, GAP, Widths};
use crate::show::wrapped;
use crate::views::Grid;

impl Grid<'_> {
    /// It holds all rows in memory.
    pub(crate) fn write_text_within(&self, room: usize, out: &mut dyn Write) -> io::Result<()> {
        let rows: Vec<Vec<String>> = (self.rows)().collect();
        let widths = Widths::new(&self.header, &rows, |text| text.width());
        let bands = match widths.wrapped(room) {
            Some(columns) => vec![columns],
            None if rows.len() > self.header.len() => return self.write_records(room, out),
            None => widths.bands(room),
        };
        for (index, band) in bands.iter().enumerate() {
            if index > 0 {
                writeln!(out)?;
            }
            write_wrapped_row(&self.header, band, out)?;
            let underline: Vec<String> = band.iter().map(|own| "─".repeat(own.width)).collect();
            writeln!(out, "{}", underline.join(&" ".repeat(GAP)))?;
            rows.iter().try_for_each(|row| write_wrapped_row(row, band, out))?;
        }
        Ok(())
    }

    /// Each row's cells stand below each other, since bands would tear many rows far apart.
    fn write_records(&self, room: usize, out: &mut dyn Write) -> io::Result<()> {
        let titles = self.header[1..].iter().map(|title| GAP + title.width()).fold(0, usize::max);
        let column = |index, width| Column { index, width, is_wrapped: true };
        let columns = [column(0, titles), column(1, room.saturating_sub(titles + GAP).max(1))];
        for row in (self.rows)() {
            write_wrapped_row(&row, &[column(0, room)], out)?;
            for (title, cell) in self.header.iter().zip(row).skip(1) {
                write_wrapped_row(&[" ".repeat(GAP) + title, cell], &columns, out)?;
            }
        }
        Ok(())
    }
}

fn write_wrapped_row(row: &[String], columns: &[Column], out: &mut dyn Write) -> io::Result<()> {
    let cells: Vec<Vec<String>> =
        columns.iter().map(|column| wrapped(&row[column.index], column.width, "")).collect();
    for line in 0..cells.iter().map(Vec::len).fold(1, usize::max) {
        let padded = cells.iter().zip(columns).map(|(lines, column)| {
            let text = lines.get(line).map_or("", String::as_str);
            format!("{text}{}", " ".repeat(column.width.saturating_sub(text.width()) + GAP))
        });
        writeln!(out, "{}", padded.collect::<String>().trim_end())?;
    }
    Ok(())
}
