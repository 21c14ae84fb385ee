//! A table of text cells, written so that each cell stays text in every format.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::fit::{Column, GAP, Widths};
use super::latex;
use crate::show::wrapped;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text,
    Markdown,
    Csv,
    Latex,
}

type Rows<'a> = Box<dyn Iterator<Item = Vec<String>> + 'a>;

/// Rows are made as they are written, since a large table has millions of cells.
pub struct Grid<'a> {
    header: Vec<String>,
    rows: Box<dyn Fn() -> Rows<'a> + 'a>,
}

impl<'a> Grid<'a> {
    pub(crate) fn lazy<R: Iterator<Item = Vec<String>> + 'a>(
        header: Vec<String>,
        rows: impl Fn() -> R + 'a,
    ) -> Self {
        Self { header, rows: Box::new(move || Box::new(rows())) }
    }

    pub(crate) fn new(header: &[&str], rows: Vec<Vec<String>>) -> Self {
        Self::lazy(header.iter().map(|title| title.to_string()).collect(), move || {
            rows.clone().into_iter()
        })
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::json!({"columns": self.header, "rows": (self.rows)().collect::<Vec<_>>()})
    }

    pub fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        let all = || std::iter::once(self.header.clone()).chain((self.rows)());
        let joined = |row: &[String], escape: fn(&str) -> String, separator: &str| {
            row.iter().map(|cell| escape(cell)).collect::<Vec<_>>().join(separator)
        };
        match format {
            Format::Text => self.write_text(out),
            Format::Csv => all().try_for_each(|row| writeln!(out, "{}", joined(&row, csv, ","))),
            Format::Markdown => all().enumerate().try_for_each(|(index, row)| {
                writeln!(out, "| {} |", joined(&row, escape_markdown, " | "))?;
                if index == 0 { writeln!(out, "|{}", " --- |".repeat(row.len())) } else { Ok(()) }
            }),
            Format::Latex => write_tabular(&"l".repeat(self.header.len()), all(), out),
        }
    }

    /// It holds all rows in memory.
    pub(super) fn write_text_within(&self, room: usize, out: &mut dyn Write) -> io::Result<()> {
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

    /// A `tabular` breaks at no edge of a page, so this writes one for each piece that fits.
    pub(super) fn write_latex_pages(&self, out: &mut dyn Write) -> io::Result<()> {
        const LETTERS_PER_LINE: usize = 90;
        const LINES_PER_PAGE: usize = 50;
        let height = |row: &[String]| {
            row.iter()
                .map(|cell| latex::width(cell).div_ceil(LETTERS_PER_LINE / 3))
                .fold(1, usize::max)
        };
        let mut rows = (self.rows)().peekable();
        while let Some(first) = rows.next() {
            let (mut lines, mut page) = (height(&first), vec![first]);
            while let Some(row) = rows.next_if(|row| lines + height(row) <= LINES_PER_PAGE) {
                lines += height(&row);
                page.push(row);
            }
            let widths = Widths::new(&self.header, &page, latex::width);
            let whole = widths.wrapped(LETTERS_PER_LINE);
            for band in whole.map_or_else(|| widths.bands(LETTERS_PER_LINE), |all| vec![all]) {
                let alignment = |column: &Column| match column.is_wrapped {
                    true => format!(
                        "p{{{:.2}\\linewidth}}",
                        column.width as f64 / LETTERS_PER_LINE as f64
                    ),
                    false => "l".to_string(),
                };
                let cells =
                    |row: &Vec<String>| band.iter().map(|own| row[own.index].clone()).collect();
                let all = std::iter::once(&self.header).chain(&page).map(cells);
                write_tabular(&band.iter().map(alignment).collect::<String>(), all, out)?;
                writeln!(out, "\\par\\medskip")?;
            }
        }
        Ok(())
    }

    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        const WIDEST_ALIGNED: usize = 72;
        let mut widths: Vec<usize> = self.header.iter().map(|title| title.width()).collect();
        for row in (self.rows)() {
            widths
                .iter_mut()
                .zip(&row)
                .for_each(|(width, cell)| *width = cell.width().min(WIDEST_ALIGNED).max(*width));
        }
        let underline: Vec<String> = widths.iter().map(|&width| "─".repeat(width)).collect();
        for row in [self.header.clone(), underline].into_iter().chain((self.rows)()) {
            let padded = row.iter().zip(&widths).map(|(cell, width)| {
                format!("{cell}{}", " ".repeat(width.saturating_sub(cell.width()) + 2))
            });
            writeln!(out, "{}", padded.collect::<String>().trim_end())?;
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

/// The first row is the header.
fn write_tabular(
    alignments: &str,
    rows: impl Iterator<Item = Vec<String>>,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "\\begin{{tabular}}{{{alignments}}}")?;
    for (index, row) in rows.enumerate() {
        let cells: Vec<String> = row.iter().map(|cell| latex::escape(cell)).collect();
        writeln!(out, "{} \\\\{}", cells.join(" & "), if index == 0 { " \\hline" } else { "" })?;
    }
    writeln!(out, "\\end{{tabular}}")
}

/// A spreadsheet would run a cell that starts like a formula; a leading apostrophe keeps it text.
fn csv(cell: &str) -> String {
    let guard = if cell.starts_with(['=', '+', '-', '@', '\t', '\r']) { "'" } else { "" };
    match guard.is_empty() && !cell.contains([',', '"', '\n', '\r', ';']) {
        true => cell.to_string(),
        false => format!("\"{guard}{}\"", cell.replace('"', "\"\"")),
    }
}

pub(super) fn escape_markdown(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    let mut is_at_start = true;
    for (at, next) in text.char_indices() {
        let starts_block = is_at_start
            && (matches!(next, '-' | '+' | '=') || (at > 0 && matches!(next, '.' | ')')));
        let starts_link = next == ':' && text[at..].starts_with("://");
        if starts_block || starts_link || "\\`*_[]<>#|~&$".contains(next) {
            escaped.push('\\');
        }
        is_at_start &= next.is_ascii_digit();
        escaped.push(if matches!(next, '\n' | '\r') { ' ' } else { next });
    }
    escaped
}
