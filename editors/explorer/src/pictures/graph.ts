// Boxes and labelled arrows, placed in rows by dagre.
import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel, type Point } from "@dagrejs/dagre";
import { drawArrow, drawLabel, labelSize } from "./arrows";
import { type Box, group, picture } from "./drawing";

interface Arrow {
  /** Indexes into the boxes. */
  from: number;
  to: number;
  label: string;
}

/** The point is its middle. */
type Placed = Box & Point;

const LOOP = 20;
/** How far an arrow runs straight out of a row of boxes. */
const STUB = 12;

/** Arrows with the same ends become one. */
function merged(arrows: Arrow[]): Arrow[] {
  const byEnds = new Map<string, Arrow>();
  for (const arrow of arrows) {
    const known = byEnds.get(`${arrow.from} ${arrow.to}`);
    byEnds.set(`${arrow.from} ${arrow.to}`, known ? { ...known, label: `${known.label} ${arrow.label}` } : arrow);
  }
  return [...byEnds.values()];
}

/** dagre gives a point in the middle of each row. The line stays upright across the whole row, so it crosses no box. */
function route(boxes: Placed[], from: Placed, to: Placed, bends: Point[]): Point[] {
  const down = Math.sign(to.y - from.y);
  const reach = (y: number) => Math.max(7, ...boxes.filter((box) => Math.abs(box.y - y) < 1).map(({ height }) => height / 2 + STUB));
  const middle = bends.flatMap(({ x, y }) => [-down, down].map((side) => ({ x, y: y + side * reach(y) })));
  const port = (box: Placed, outward: number, toward: Point = box) => {
    const offset = toward.x - box.x;
    const x = box.x + ((box.width / 2) * offset) / (Math.abs(offset) + box.width / 2);
    return [box.height / 2, reach(box.y)].map((distance) => ({ x, y: box.y + outward * distance }));
  };
  return [...port(from, down, middle[0]), ...middle, ...port(to, -down, middle.at(-1)).reverse()];
}

export function graphPicture(boxes: Box[], allArrows: Arrow[]): SVGSVGElement {
  const arrows = merged(allArrows);
  // dagre's own loops are far larger than they need be. These sit beside the box, in room that is kept free.
  const loopRoom = (index: number) => {
    const loop = arrows.find(({ from, to }) => from === index && to === index);
    return loop ? LOOP + labelSize(loop.label).width : 0;
  };
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>().setGraph({ nodesep: 14, edgesep: 12, ranksep: 48 });
  boxes.forEach(({ width, height }, index) => graph.setNode(`${index}`, { width: width + 2 * loopRoom(index), height }));
  for (const { from, to, label } of arrows) {
    if (from !== to) graph.setEdge(`${from}`, `${to}`, { ...labelSize(label), labelpos: "c" });
  }
  layout(graph);

  const placed = boxes.map((box, index) => ({ x: 0, y: 0, ...graph.node(`${index}`), ...box }));
  const [lines, labels]: [SVGElement[], SVGElement[]] = [[], []];
  for (const { from, to, label } of arrows) {
    const [source, target] = [placed[from], placed[to]];
    if (!source || !target) continue;
    if (from === to) {
      const [x, y] = [source.x - source.width / 2, source.y];
      lines.push(drawArrow([{ x, y: y - 8 }, { x: x - LOOP, y: y - 16 }, { x: x - LOOP, y: y + 16 }, { x, y: y + 8 }], [from]));
      labels.push(drawLabel(label, { x: x - LOOP - 2 - labelSize(label).width / 2, y }, [from]));
    } else {
      const { points = [], x = 0, y = 0 } = graph.edge(`${from}`, `${to}`);
      lines.push(drawArrow(route(placed, source, target, points.slice(1, -1)), [from, to]));
      labels.push(drawLabel(label, { x, y }, [from, to]));
    }
  }
  const { width = 0, height = 0 } = graph.graph();
  return picture(width, height, ...lines, ...labels, ...placed.map((box) => group(box.x - box.width / 2, box.y - box.height / 2, box.element)));
}
