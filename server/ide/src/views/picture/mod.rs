//! Trees and automata, laid out once and written as SVG or as TikZ.

mod automaton;
mod layers;
mod svg;
mod tikz;
mod tree;

use unicode_width::UnicodeWidthStr;

use super::latex;

/// Lengths are in points, for a 10-point font of fixed width.
const LINE_HEIGHT: f64 = 12.0;
const PADDING: f64 = 4.0;
/// TeX knows no length of more than 16,383 points.
const LARGEST: f64 = 16_000.0;

/// What a picture is laid out for, since that decides how wide a text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    Svg,
    Latex,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TooLargeToDraw {
    #[error("A picture holds at most {} nodes of a tree", tree::MOST_NODES)]
    Tree,
    #[error(
        "A picture holds at most {} states and {} transitions; --format dot has no limit",
        automaton::MOST_STATES,
        automaton::MOST_TRANSITIONS
    )]
    Automaton,
    #[error("The picture is larger than TeX allows; --format svg can hold it")]
    ForTex,
}

/// The y axis points down.
#[derive(Clone, Copy, Default)]
struct Point {
    x: f64,
    y: f64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Frame {
    None,
    Single,
    Double,
}

struct Label {
    lines: Vec<String>,
    frame: Frame,
    centre: Point,
    width: f64,
    height: f64,
}

enum Line {
    Branch(Point, Point),
    /// From the start, each cubic Bézier curve has two control points and an end.
    Arrow {
        start: Point,
        curves: Vec<[Point; 3]>,
        is_dashed: bool,
    },
}

pub struct Picture {
    labels: Vec<Label>,
    lines: Vec<Line>,
    width: f64,
    height: f64,
}

impl Label {
    fn new(text: &str, frame: Frame, medium: Medium) -> Self {
        let width = |line: &String| match medium {
            Medium::Svg => line.width() as f64 * 6.1,
            Medium::Latex => latex::width(line) as f64 * 5.25,
        };
        let lines: Vec<String> = text.split('\n').map(String::from).collect();
        let padding = if frame == Frame::None { PADDING } else { 2.0 * PADDING };
        let width = lines.iter().map(width).fold(0.0, f64::max) + padding;
        let height = lines.len() as f64 * LINE_HEIGHT + padding;
        Self { lines, frame, centre: Point::default(), width, height }
    }

    /// Where each line's baseline starts. Without a frame, that is where its middle is.
    fn placed_lines(&self) -> impl Iterator<Item = (Point, &str)> {
        const BASELINE: f64 = 9.0;
        let inset = if self.frame == Frame::None { 0.0 } else { self.width / 2.0 - PADDING };
        let top = self.centre.y - self.lines.len() as f64 * LINE_HEIGHT / 2.0;
        self.lines.iter().enumerate().map(move |(index, line)| {
            let y = top + index as f64 * LINE_HEIGHT + BASELINE;
            (Point { x: self.centre.x - inset, y }, line.as_str())
        })
    }

    /// The top left and the bottom right corner of each rectangle around it.
    fn frames(&self) -> impl Iterator<Item = [Point; 2]> {
        let insets: &[f64] = match self.frame {
            Frame::None => &[],
            Frame::Single => &[0.0],
            Frame::Double => &[0.0, 1.5],
        };
        insets.iter().map(|inset| {
            [-1.0, 1.0].map(|side| Point {
                x: self.centre.x + side * (self.width / 2.0 - inset),
                y: self.centre.y + side * (self.height / 2.0 - inset),
            })
        })
    }
}

impl Picture {
    fn checked(self, medium: Medium) -> Result<Self, TooLargeToDraw> {
        if medium == Medium::Latex && self.width.max(self.height) > LARGEST {
            return Err(TooLargeToDraw::ForTex);
        }
        Ok(self)
    }
}
