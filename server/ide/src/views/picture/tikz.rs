//! A picture for TikZ, which needs none of its libraries.

use std::io::{self, Write};

use super::{Frame, Line, Picture, Point};
use crate::views::escape_typewriter as escape;

const OPTIONS: &str =
    r"x=1pt, y=-1pt, >=stealth, inner sep=0pt, font=\fontsize{10}{12}\ttfamily\frenchspacing";

fn pair(Point { x, y }: Point) -> String {
    format!("({x:.1},{y:.1})")
}

impl Picture {
    pub(crate) fn write_tikz(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "\\begin{{tikzpicture}}[{OPTIONS}]")?;
        for label in &self.labels {
            for [start, end] in label.frames().map(|corners| corners.map(pair)) {
                writeln!(out, "\\draw[rounded corners=3pt] {start} rectangle {end};")?;
            }
            let anchor = if label.frame == Frame::None { "base" } else { "base west" };
            for (start, line) in label.placed_lines() {
                writeln!(out, "\\node[anchor={anchor}] at {} {{{}}};", pair(start), escape(line))?;
            }
        }
        for line in &self.lines {
            match line {
                Line::Branch(from, to) => {
                    writeln!(out, "\\draw {} -- {};", pair(*from), pair(*to))?
                }
                Line::Arrow { start, curves, is_dashed } => {
                    let dashes = if *is_dashed { ", dashed" } else { "" };
                    write!(out, "\\draw[->{dashes}] {}", pair(*start))?;
                    for [first, second, end] in curves.iter().map(|curve| curve.map(pair)) {
                        write!(out, " .. controls {first} and {second} .. {end}")?;
                    }
                    writeln!(out, ";")?
                }
            }
        }
        writeln!(out, "\\end{{tikzpicture}}%")
    }
}
