//! Tables, lists and pictures, one after the other, in one format.

use std::io::{self, Write};

use super::grid::escape_markdown;
use super::{Format, Grid, Picture, latex};
use crate::show::wrapped;

/// These scale a picture down to the page, and never up.
const FIT_TO_PAGE: [&str; 2] = [
    r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
    r"\resizebox*{!}{\ifdim\totalheight>.9\textheight.9\textheight\else\totalheight\fi}{%",
];

pub struct Document<'a> {
    out: &'a mut dyn Write,
    format: Format,
    /// Plain text is wrapped to it.
    width: Option<usize>,
    /// It is LaTeX with a preamble, and is fitted to its pages.
    is_standalone: bool,
    is_empty: bool,
}

impl<'a> Document<'a> {
    pub fn new(format: Format, out: &'a mut dyn Write) -> Self {
        Self { out, format, width: None, is_standalone: false, is_empty: true }
    }

    pub fn within(self, width: Option<usize>) -> Self {
        Self { width, ..self }
    }

    pub fn standalone(self, is_standalone: bool) -> Self {
        Self { is_standalone: is_standalone && self.format == Format::Latex, ..self }
    }

    pub fn format(&self) -> Format {
        self.format
    }

    pub fn finish(self) -> io::Result<()> {
        if self.is_standalone && !self.is_empty {
            writeln!(self.out, "\\end{{document}}")?;
        }
        Ok(())
    }

    fn start_block(&mut self) -> io::Result<()> {
        match (std::mem::take(&mut self.is_empty), self.format) {
            (true, _) if self.is_standalone => writeln!(self.out, "{}", latex::PREAMBLE),
            (true, _) => Ok(()),
            (false, Format::Latex) => writeln!(self.out, "\n\\medskip\\noindent"),
            (false, _) => writeln!(self.out),
        }
    }

    /// Later lines of a wrapped one are indented further than the first.
    fn plain_line(&mut self, line: &str) -> io::Result<()> {
        let Some(width) = self.width else { return writeln!(self.out, "{line}") };
        let indent = " ".repeat(line.len() - line.trim_start_matches(' ').len() + 4);
        wrapped(line, width, &indent).iter().try_for_each(|line| writeln!(self.out, "{line}"))
    }

    /// Plain text needs none, since its tables and lists have their own titles.
    pub fn heading(&mut self, title: &'static str) -> io::Result<()> {
        let heading = match self.format {
            Format::Markdown => format!("### {title}"),
            Format::Latex => format!("\\subsection*{{{title}}}"),
            Format::Text | Format::Csv => return Ok(()),
        };
        self.start_block()?;
        writeln!(self.out, "{heading}")
    }

    pub fn paragraph(&mut self, text: &str) -> io::Result<()> {
        self.start_block()?;
        match self.format {
            Format::Markdown => writeln!(self.out, "{}", escape_markdown(text)),
            Format::Latex => writeln!(self.out, "{}", latex::escape(text)),
            Format::Text | Format::Csv => self.plain_line(text),
        }
    }

    /// Each two spaces at the start of a line are one level of nesting.
    pub fn list(&mut self, title: &str, lines: &[String]) -> io::Result<()> {
        self.start_block()?;
        match self.format {
            Format::Markdown => writeln!(self.out, "**{}**\n", escape_markdown(title))?,
            Format::Latex => {
                writeln!(self.out, "\\textbf{{{}}}\\par\\nobreak", latex::escape(title))?
            }
            Format::Text | Format::Csv => self.plain_line(title)?,
        }
        for line in lines {
            let text = line.trim_start_matches(' ');
            let indent = &line[..line.len() - text.len()];
            match self.format {
                Format::Markdown => writeln!(self.out, "{indent}- {}", escape_markdown(text))?,
                Format::Latex => {
                    let (ems, text) = (1 + indent.len() / 2, latex::escape(text));
                    writeln!(
                        self.out,
                        "\\noindent\\hangindent={}em\\hspace*{{{ems}em}}{text}\\par",
                        ems + 2
                    )?
                }
                Format::Text | Format::Csv => self.plain_line(&format!("  {line}"))?,
            }
        }
        Ok(())
    }

    pub fn grid(&mut self, grid: &Grid) -> io::Result<()> {
        self.start_block()?;
        match self.width.filter(|_| self.format == Format::Text) {
            Some(width) => grid.write_text_within(width, self.out),
            None if self.is_standalone => grid.write_latex_pages(self.out),
            None => grid.write(self.format, self.out),
        }
    }

    /// Only for LaTeX.
    pub fn picture(&mut self, picture: &Picture) -> io::Result<()> {
        self.start_block()?;
        if !self.is_standalone {
            return picture.write_tikz(self.out);
        }
        writeln!(self.out, "{}", FIT_TO_PAGE.join("\n"))?;
        picture.write_tikz(self.out)?;
        writeln!(self.out, "}}}}")
    }
}
