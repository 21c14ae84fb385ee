//! A table of text cells, written so that each cell stays text in every format.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::latex;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text,
    Markdown,
    Csv,
    Latex,
}

pub(super) type Rows<'a> = Box<dyn Iterator<Item = Vec<String>> + 'a>;

/// Rows are made as they are written, since a large table has millions of cells.
pub struct Grid<'a> {
    pub(super) header: Vec<String>,
    pub(super) rows: Box<dyn Fn() -> Rows<'a> + 'a>,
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

/// The first row is the header.
pub(super) fn write_tabular(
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
