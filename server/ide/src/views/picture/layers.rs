//! Places a directed graph in rows, by the method of Sugiyama, Tagawa and Toda.
//!
//! The edges that close a cycle are turned round, so that all point down. An edge gets a place of
//! its own in each row that it passes, which keeps it clear of the nodes. Then each row in turn is
//! sorted by where its neighbours are, and moved towards them.

const GAP: f64 = 10.0;
const SWEEPS: usize = 12;

/// The room that a node or a passing edge takes in a row.
pub(super) struct Place {
    pub row: usize,
    pub width: f64,
    /// Of its middle.
    pub x: f64,
    neighbours: Vec<usize>,
}

pub(super) struct Layers {
    /// The nodes come first. They are in the even rows, so that every edge passes a row.
    pub places: Vec<Place>,
    /// By edge: its places from its source to its target.
    pub paths: Vec<Vec<usize>>,
}

/// By node: its row. In reverse postorder, only the edges that close a cycle point backwards.
fn rows(count: usize, edges: &[(usize, usize)]) -> Vec<usize> {
    fn visit(node: usize, edges: &[(usize, usize)], seen: &mut [bool], order: &mut Vec<usize>) {
        if !std::mem::replace(&mut seen[node], true) {
            for &(_, target) in edges.iter().filter(|edge| edge.0 == node) {
                visit(target, edges, seen, order);
            }
            order.push(node);
        }
    }
    let (mut seen, mut postorder) = (vec![false; count], Vec::new());
    (0..count).for_each(|node| visit(node, edges, &mut seen, &mut postorder));
    let mut rows: Vec<Option<usize>> = vec![None; count];
    for &node in postorder.iter().rev() {
        let both_ways = edges.iter().flat_map(|&(from, to)| [(from, to), (to, from)]);
        let above = both_ways.filter(|edge| edge.0 == node).filter_map(|edge| rows[edge.1]).max();
        rows[node] = Some(above.map_or(0, |row| row + 2));
    }
    rows.into_iter().flatten().collect()
}

impl Layers {
    /// No edge may be a loop. Each needs the width of its label in the first row that it passes.
    pub fn new(node_widths: &[f64], edges: &[(usize, usize)], label_widths: &[f64]) -> Self {
        let place = |row, width| Place { row, width, x: 0.0, neighbours: Vec::new() };
        let rows = rows(node_widths.len(), edges);
        let mut places: Vec<Place> =
            rows.iter().zip(node_widths).map(|(&row, &width)| place(row, width)).collect();
        let mut paths = Vec::new();
        for (&(from, to), &label_width) in edges.iter().zip(label_widths) {
            let mut path = vec![from];
            for step in 1..rows[from].abs_diff(rows[to]) {
                let row = if rows[from] < rows[to] { rows[from] + step } else { rows[from] - step };
                path.push(places.len());
                places.push(place(row, if step == 1 { label_width } else { 0.0 }));
            }
            path.push(to);
            for pair in path.windows(2) {
                places[pair[0]].neighbours.push(pair[1]);
                places[pair[1]].neighbours.push(pair[0]);
            }
            paths.push(path);
        }
        let mut layers = Self { places, paths };
        layers.arrange();
        layers
    }

    pub fn row_count(&self) -> usize {
        self.places.iter().map(|place| place.row + 1).max().unwrap_or(0)
    }

    fn arrange(&mut self) {
        let mut rows = vec![Vec::new(); self.row_count()];
        self.places.iter().enumerate().for_each(|(index, place)| rows[place.row].push(index));
        for _ in 0..SWEEPS {
            rows.iter().for_each(|row| self.settle(row, |own, other| other < own));
            rows.iter().rev().for_each(|row| self.settle(row, |own, other| other > own));
        }
        // Heeding both sides at the end straightens the long edges.
        for _ in 0..SWEEPS {
            rows.iter().for_each(|row| self.settle(row, |_, _| true));
        }
        let edges = self.places.iter().map(|place| place.x - place.width / 2.0);
        let left = edges.fold(f64::INFINITY, f64::min);
        self.places.iter_mut().for_each(|place| place.x -= left);
    }

    /// Moves each place towards its neighbours in the rows that it heeds.
    fn settle(&mut self, row: &[usize], heeds: fn(usize, usize) -> bool) {
        let wish = |&index: &usize| {
            let place = &self.places[index];
            let neighbours = place.neighbours.iter().map(|&other| &self.places[other]);
            let heeded: Vec<f64> =
                neighbours.filter(|other| heeds(place.row, other.row)).map(|own| own.x).collect();
            match heeded.len() {
                0 => (place.x, index),
                count => (heeded.iter().sum::<f64>() / count as f64, index),
            }
        };
        let mut wishes: Vec<(f64, usize)> = row.iter().map(wish).collect();
        wishes.sort_by(|one, other| one.0.total_cmp(&other.0));

        // Pushing to the right ends all overlaps, as does pushing to the left, and so their mean.
        let mut free = f64::NEG_INFINITY;
        for &(wish, index) in &wishes {
            let place = &mut self.places[index];
            place.x = wish.max(free + place.width / 2.0);
            free = place.x + place.width / 2.0 + GAP;
        }
        free = f64::INFINITY;
        for &(wish, index) in wishes.iter().rev() {
            let place = &mut self.places[index];
            let x = wish.min(free - place.width / 2.0);
            free = x - place.width / 2.0 - GAP;
            place.x = (place.x + x) / 2.0;
        }
    }
}
