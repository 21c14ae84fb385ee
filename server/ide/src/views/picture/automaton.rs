//! An automaton from top to bottom, with each transition's symbol beside its arrow.

use std::collections::BTreeMap;

use super::layers::Layers;
use super::{Frame, LINE_HEIGHT, Label, Line, Medium, Picture, Point, TooLargeToDraw};
use crate::views::Graph;

pub(super) const MOST_STATES: usize = 150;
pub(super) const MOST_TRANSITIONS: usize = 500;
const ROW_GAP: f64 = 20.0;
const LOOP_WIDTH: f64 = 18.0;

/// All transitions from one state to another.
struct Arrow {
    from: usize,
    to: usize,
    label: Label,
    is_dashed: bool,
}

fn arrows(graph: &Graph, medium: Medium) -> Vec<Arrow> {
    let mut symbols: BTreeMap<(usize, usize), Vec<Option<&str>>> = BTreeMap::new();
    for edge in &graph.edges {
        symbols.entry((edge.from, edge.to)).or_default().push(edge.symbol.as_deref());
    }
    let arrow = |((from, to), symbols): (_, Vec<Option<&str>>)| {
        let names: Vec<&str> = symbols.iter().map(|symbol| symbol.unwrap_or("ε")).collect();
        let label = Label::new(&names.join(" "), Frame::None, medium);
        Arrow { from, to, label, is_dashed: symbols == [None] }
    };
    symbols.into_iter().map(arrow).collect()
}

/// By row: its top and its bottom.
fn row_bounds(layers: &Layers, states: &[Label]) -> Vec<[f64; 2]> {
    let mut heights = vec![LINE_HEIGHT; layers.row_count()];
    for (state, place) in states.iter().zip(&layers.places) {
        heights[place.row] = heights[place.row].max(state.height);
    }
    let mut top = 0.0;
    let bounds = heights.into_iter().map(|height| {
        let bounds = [top, top + height];
        top += height + ROW_GAP;
        bounds
    });
    bounds.collect()
}

/// The line is upright within a row and bends only between rows, so it crosses no state.
fn route(path: &[usize], layers: &Layers, rows: &[[f64; 2]], states: &[Label]) -> Vec<Point> {
    let (places, last) = (&layers.places, path.len() - 1);
    let is_down = places[path[0]].row < places[path[last]].row;
    let down = if is_down { 1.0 } else { -1.0 };
    let mut points = Vec::new();
    for (step, &index) in path.iter().enumerate() {
        let (mut x, [top, bottom]) = (places[index].x, rows[places[index].row]);
        let [mut entry, mut exit] = if is_down { [top, bottom] } else { [bottom, top] };
        if let Some(state) = states.get(index) {
            // The farther to the side an arrow goes, the nearer to that corner it touches.
            let offset = places[path[if step == 0 { 1 } else { last - 1 }]].x - x;
            x += 0.45 * state.width * offset / (offset.abs() + state.width / 2.0);
            match step {
                0 => entry = state.centre.y + down * state.height / 2.0,
                _ => exit = state.centre.y - down * state.height / 2.0,
            }
        }
        points.extend([Point { x, y: entry }, Point { x, y: exit }]);
    }
    points.dedup_by(|one, other| (one.y - other.y).abs() < 1.0);
    points
}

fn curve(pair: &[Point]) -> [Point; 3] {
    let y = (pair[0].y + pair[1].y) / 2.0;
    [Point { y, ..pair[0] }, Point { y, ..pair[1] }, pair[1]]
}

impl Graph {
    pub fn picture(&self, medium: Medium) -> Result<Picture, TooLargeToDraw> {
        if self.nodes.len() > MOST_STATES || self.edges.len() > MOST_TRANSITIONS {
            return Err(TooLargeToDraw::Automaton);
        }
        let frame = |is_final| if is_final { Frame::Double } else { Frame::Single };
        let mut labels: Vec<Label> = self
            .nodes
            .iter()
            .map(|own| Label::new(&own.label, frame(own.is_final), medium))
            .collect();
        let (loops, arrows): (Vec<_>, Vec<_>) =
            arrows(self, medium).into_iter().partition(|arrow| arrow.from == arrow.to);

        // A loop and a symbol stand on the right. As much room on the left keeps the middle.
        let mut widths: Vec<f64> = labels.iter().map(|state| state.width).collect();
        loops.iter().for_each(|own| widths[own.from] += 2.0 * (LOOP_WIDTH + own.label.width));
        let (edges, label_widths): (Vec<_>, Vec<_>) =
            arrows.iter().map(|own| ((own.from, own.to), 2.0 * own.label.width)).unzip();
        let layers = Layers::new(&widths, &edges, &label_widths);
        let rows = row_bounds(&layers, &labels);
        let centre = |index: usize| {
            let place = &layers.places[index];
            Point { x: place.x, y: rows[place.row].iter().sum::<f64>() / 2.0 }
        };
        labels.iter_mut().enumerate().for_each(|(index, state)| state.centre = centre(index));

        let beside = |Point { x, y }, label: Label| Label {
            centre: Point { x: x + label.width / 2.0 + 1.0, y },
            ..label
        };
        let mut lines = Vec::new();
        for (Arrow { label, is_dashed, .. }, path) in arrows.into_iter().zip(&layers.paths) {
            let points = route(path, &layers, &rows, &labels[..self.nodes.len()]);
            let curves = points.windows(2).map(curve).collect();
            lines.push(Line::Arrow { start: points[0], curves, is_dashed });
            labels.push(beside(centre(path[1]), label));
        }
        for Arrow { from, label, is_dashed, .. } in loops {
            let Label { centre: Point { x, y }, width, .. } = labels[from];
            let at = |right: f64, down: f64| Point { x: x + width / 2.0 + right, y: y + down };
            let reach = LOOP_WIDTH * 4.0 / 3.0;
            let curves = vec![[at(reach, -14.0), at(reach, 14.0), at(0.0, 5.0)]];
            lines.push(Line::Arrow { start: at(0.0, -5.0), curves, is_dashed });
            labels.push(beside(at(LOOP_WIDTH, 0.0), label));
        }
        let width = layers.places.iter().map(|own| own.x + own.width / 2.0).fold(0.0, f64::max);
        let height = rows.last().map_or(0.0, |[_, bottom]| *bottom);
        Picture { labels, lines, width, height }.checked(medium)
    }
}
