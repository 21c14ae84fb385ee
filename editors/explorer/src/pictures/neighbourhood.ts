// One state, with predecessors above it and successors to its right. A state that is both is drawn twice.
import type { Automaton } from "../automaton";
import { svg } from "../dom";
import type { State } from "../protocol";
import { drawArrow, drawLabel, labelSize } from "./arrows";
import { type Box, group, picture, textWidth } from "./drawing";
import { stateBox, type StateOptions } from "./state-box";

export interface Neighbourhood {
  centre: State;
  before: State[];
  after: State[];
}

interface Neighbour extends Box {
  label: string;
  top: number;
}

const MOST = { before: 4, after: 9 };
const [GAP, RUN, BEND] = [10, 22, 6];

/** The way from the start comes first among the predecessors, and the kernel's own moves among the successors. */
export async function neighbourhood(automaton: Automaton, centre: State): Promise<Neighbourhood> {
  const ownSymbols = new Set<number | null | undefined>(centre.items.map((item) => automaton.grammar.afterDot(item)));
  const edges = centre.transitions.toSorted((a, b) => Number(ownSymbols.has(b[0])) - Number(ownSymbols.has(a[0])));
  const onPath = centre.path.length > 0 ? [centre.path.at(-2)?.[1] ?? 0] : [];
  const before = [...new Set([...onPath, ...centre.predecessors])].slice(0, MOST.before);
  const after = [...new Set(edges.map((edge) => edge[1]))].slice(0, MOST.after);
  const states = await automaton.states([...before, ...after]);
  return { centre, before: states.slice(0, before.length), after: states.slice(before.length) };
}

/** One under the other, and last a remark on those that are left out. */
function stacked(boxes: (Box & { label: string })[], all: number[]): Neighbour[] {
  const leftOut = new Set(all).size - boxes.length;
  const text = `${leftOut} more`;
  const remark = { element: svg("text", { class: "remark", x: 6, y: 10 }, text), width: textWidth(text) + 12, height: 20, label: "" };
  let bottom = -GAP;
  return [...boxes, ...(leftOut > 0 ? [remark] : [])].map((box) => ({ ...box, top: (bottom += GAP + box.height) - box.height }));
}

const widest = (sizes: { width: number }[]) => Math.max(0, ...sizes.map(({ width }) => width));
const labelRoom = (column: Neighbour[]) => widest(column.map(({ label }) => labelSize(label))) + RUN;
const bottomOf = (column: Neighbour[]) => Math.max(0, ...column.map(({ top, height }) => top + height));

export function neighbourhoodPicture(automaton: Automaton, around: Neighbourhood, options: StateOptions): SVGSVGElement {
  const { centre } = around;
  const neighbour = (state: State, source: State, target: State) => ({
    ...stateBox(automaton, state, { ...options, hasClosure: false }, { items: 2, item: 28, lookahead: 0 }),
    label: source.transitions.flatMap(([symbol, to]) => (to === target.id ? automaton.grammar.name(symbol) : [])).join(" "),
  });
  const before = stacked(around.before.map((state) => neighbour(state, state, centre)), centre.predecessors);
  const after = stacked(around.after.map((state) => neighbour(state, centre, state)), centre.transitions.map((edge) => edge[1]));
  const own = stateBox(automaton, centre, options, { items: 12, item: 40, lookahead: 10 });

  // The arrows on each side share one upright line.
  const inlet = widest(before) + labelRoom(before);
  const [left, top] = [Math.max(0, inlet + RUN - own.width), before.length > 0 ? bottomOf(before) + RUN : 0];
  const [right, middle] = [left + own.width, top + own.height / 2];
  const [outlet, afterLeft] = [right + RUN, right + RUN + labelRoom(after) + 8];
  const afterTop = Math.max(0, middle - bottomOf(after) / 2);
  const parts = [
    ...before.flatMap((box) => {
      const y = box.top + box.height / 2;
      const points = [{ x: box.width, y }, { x: inlet - 2 * BEND, y }, { x: inlet, y }, { x: inlet, y: y + 2 * BEND }, { x: inlet, y: top }];
      const label = box.label !== "" && drawLabel(box.label, { x: inlet - labelRoom(before) / 2, y });
      return [drawArrow(points), label, group(0, box.top, box.element)];
    }),
    ...after.flatMap((box) => {
      const y = afterTop + box.top + box.height / 2;
      const bend = Math.sign(y - middle) * Math.min(2 * BEND, Math.abs(y - middle) / 2);
      const upright = [middle, middle + bend, y - bend, y].map((level) => ({ x: outlet, y: level }));
      const points = [{ x: right, y: middle }, { x: outlet - 2 * BEND, y: middle }, ...upright, { x: outlet + 2 * BEND, y }, { x: afterLeft, y }];
      const label = box.label !== "" && drawLabel(box.label, { x: outlet + labelRoom(after) / 2, y });
      return [drawArrow(points), label, group(afterLeft, afterTop + box.top, box.element)];
    }),
  ];
  const width = after.length > 0 ? afterLeft + widest(after) : right;
  return picture(width, Math.max(top + own.height, afterTop + bottomOf(after)), group(left, top, own.element), ...parts);
}
