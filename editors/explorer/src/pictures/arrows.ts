import type { Point } from "@dagrejs/dagre";
import { svg } from "../dom";
import { clipped, textWidth } from "./drawing";

const LABEL_ROOM = 16;

export const labelSize = (label: string) => ({ width: textWidth(clipped(label, LABEL_ROOM)) + 8, height: 18 });

/** Cuts each corner with a parabola, so the line stays close to the way that was kept free. */
function smooth(points: Point[]): string {
  const steps = points.map(({ x, y }, index) => {
    const next = points[index + 1];
    if (index === 0 || !next) return `${index === 0 ? "M" : "L"}${x} ${y}`;
    return `Q${x} ${y} ${(x + next.x) / 2} ${(y + next.y) / 2}`;
  });
  return steps.join("");
}

/** It is highlighted with either of the states at its ends. */
export function drawArrow(points: Point[], ends: number[] = []): SVGElement {
  const [before = { x: 0, y: 0 }, tip = before] = points.slice(-2);
  const degrees = (Math.atan2(tip.y - before.y, tip.x - before.x) * 180) / Math.PI;
  return svg(
    "g",
    { class: "arrow", "data-ends": ends.join(" ") },
    svg("path", { class: "shaft", d: smooth(points) }),
    svg("path", { class: "head", d: "M0 0L-8 -3.5V3.5Z", transform: `translate(${tip.x} ${tip.y}) rotate(${degrees})` }),
  );
}

export function drawLabel(label: string, { x, y }: Point, ends: number[] = []): SVGElement {
  const { width, height } = labelSize(label);
  return svg(
    "g",
    { class: "label", "data-ends": ends.join(" ") },
    svg("title", {}, label),
    svg("rect", { x: x - width / 2, y: y - height / 2, width, height, rx: 4 }),
    svg("text", { x, y }, clipped(label, LABEL_ROOM)),
  );
}
