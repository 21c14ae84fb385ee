//! A picture as an SVG file.

use std::io::{self, Write};

use super::{Frame, Line, Picture, Point};

const MARGIN: f64 = 8.0;
const ARROW_HEAD: &str = r#"<marker id="head" viewBox="0 0 8 6" refX="8" refY="3" markerWidth="10" markerHeight="8" orient="auto"><path d="M0 0L8 3L0 6Z"/></marker>"#;

fn escape(text: &str) -> String {
    // XML has no way to write most control characters.
    let is_unwritable = |next: char| next.is_control() || matches!(next, '\u{fffe}' | '\u{ffff}');
    let text = text.replace(is_unwritable, "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn pair(Point { x, y }: Point) -> String {
    format!("{x:.1},{y:.1}")
}

impl Picture {
    pub fn write_svg(&self, out: &mut dyn Write) -> io::Result<()> {
        let [width, height] = [self.width, self.height].map(|own| (own + 2.0 * MARGIN).ceil());
        writeln!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}pt" height="{height}pt" viewBox="0 0 {width} {height}">"#
        )?;
        writeln!(out, r#"{ARROW_HEAD}<rect width="100%" height="100%" fill="white"/>"#)?;
        writeln!(out, r#"<g transform="translate({MARGIN} {MARGIN})">"#)?;
        writeln!(out, r#"<g fill="none" stroke="black" stroke-width="0.6">"#)?;
        for line in &self.lines {
            match line {
                Line::Branch(from, to) => {
                    writeln!(out, r#"<path d="M{} L{}"/>"#, pair(*from), pair(*to))?
                }
                Line::Arrow { start, curves, is_dashed } => {
                    let curves = curves.iter().map(|own| format!(" C{}", own.map(pair).join(" ")));
                    let path = pair(*start) + &curves.collect::<String>();
                    let dashes = if *is_dashed { r#" stroke-dasharray="3""# } else { "" };
                    writeln!(out, r#"<path d="M{path}" marker-end="url(#head)"{dashes}/>"#)?
                }
            }
        }
        for [Point { x, y }, end] in self.labels.iter().flat_map(|label| label.frames()) {
            let (width, height) = (end.x - x, end.y - y);
            writeln!(
                out,
                r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" rx="3"/>"#
            )?;
        }
        writeln!(out, "</g>\n<g font-family=\"monospace\" font-size=\"10\">")?;
        for label in &self.labels {
            let anchor = if label.frame == Frame::None { r#" text-anchor="middle""# } else { "" };
            for (Point { x, y }, line) in label.placed_lines() {
                writeln!(out, r#"<text x="{x:.1}" y="{y:.1}"{anchor}>{}</text>"#, escape(line))?;
            }
        }
        writeln!(out, "</g>\n</g>\n</svg>")
    }
}
