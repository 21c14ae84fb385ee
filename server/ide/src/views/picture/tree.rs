//! Derivation trees side by side. Each node stands in the middle of a strip that holds its subtree.

use lrlens_lr::{Event, Step, Subtree, Tree};

use super::{Frame, Label, Line, Medium, Picture, Point, TooLargeToDraw};
use crate::show::Show;
use crate::views::added_start;

pub(super) const MOST_NODES: usize = 2000;
const LEVEL_HEIGHT: f64 = 32.0;
const GAP: f64 = 10.0;
const GAP_BETWEEN_TREES: f64 = 30.0;

struct Node {
    label: Label,
    parent: Option<usize>,
    depth: usize,
    children_width: f64,
}

impl Node {
    fn strip_width(&self) -> f64 {
        self.children_width.max(self.label.width + GAP)
    }
}

/// A textbook's tree starts at the grammar's own start symbol, not at an added one.
fn written_root<'a>(show: Show, tree: &'a Tree) -> Subtree<'a> {
    let is_inner = |child: &Subtree| matches!(child.step(), Step::Node(_));
    let child = tree.root().children_backwards().find(is_inner);
    child.filter(|_| added_start(show).is_some()).unwrap_or(tree.root())
}

/// A parent comes before its children.
fn nodes(show: Show, trees: &[Tree], medium: Medium) -> Vec<Node> {
    let (mut nodes, mut open) = (Vec::new(), Vec::new());
    for event in trees.iter().flat_map(|tree| written_root(show, tree).events()) {
        let node = |text| Node {
            label: Label::new(text, Frame::None, medium),
            parent: open.last().copied(),
            depth: open.len(),
            children_width: 0.0,
        };
        match event {
            Event::Leaf(symbol) => nodes.push(node(show.symbol(symbol))),
            Event::Enter(production) => {
                nodes.push(node(show.symbol(show.grammar.lhs(production))));
                open.push(nodes.len() - 1);
            }
            Event::Exit(production) => {
                nodes.extend(show.grammar.rhs(production).is_empty().then(|| node("ε")));
                open.pop();
            }
        }
    }
    nodes
}

impl Picture {
    pub(crate) fn of_trees(
        show: Show,
        trees: &[Tree],
        medium: Medium,
    ) -> Result<Self, TooLargeToDraw> {
        if trees.iter().map(|tree| tree.root().steps().len()).sum::<usize>() > MOST_NODES {
            return Err(TooLargeToDraw::Tree);
        }
        let mut nodes = nodes(show, trees, medium);
        for index in (0..nodes.len()).rev() {
            if let Some(parent) = nodes[index].parent {
                nodes[parent].children_width += nodes[index].strip_width();
            }
        }

        let mut picture = Self { labels: Vec::new(), lines: Vec::new(), width: 0.0, height: 0.0 };
        // By node: where the strip of its next child starts.
        let mut free = Vec::new();
        for node in nodes {
            if node.parent.is_none() && !free.is_empty() {
                picture.width += GAP_BETWEEN_TREES;
            }
            let strip = node.strip_width();
            let left = node.parent.map_or(&mut picture.width, |parent| &mut free[parent]);
            let x = *left + strip / 2.0;
            *left += strip;
            free.push(x - node.children_width / 2.0);

            let (top, half) = (node.depth as f64 * LEVEL_HEIGHT, node.label.height / 2.0);
            picture.lines.extend(node.parent.map(|parent| {
                let above = picture.labels[parent].centre;
                Line::Branch(Point { y: above.y + half, ..above }, Point { x, y: top })
            }));
            picture.height = picture.height.max(top + node.label.height);
            picture.labels.push(Label { centre: Point { x, y: top + half }, ..node.label });
        }
        picture.checked(medium)
    }
}
