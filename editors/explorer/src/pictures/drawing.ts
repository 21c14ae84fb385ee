// What all pictures share.
import { type Child, svg } from "../dom";

export interface Box {
  element: SVGElement;
  width: number;
  height: number;
}

const MARGIN = 12;

let ruler: CanvasRenderingContext2D | null | undefined;

/** In the font that the style sheet gives to pictures. */
export function textWidth(text: string): number {
  if (ruler === undefined) {
    ruler = document.createElement("canvas").getContext("2d");
    if (ruler) ruler.font = `13px ${getComputedStyle(document.body).getPropertyValue("--code-font")}`;
  }
  return Math.ceil(ruler?.measureText(text).width ?? text.length * 8);
}

export function clipped(text: string, room: number): string {
  const characters = [...text];
  return characters.length <= room ? text : `${characters.slice(0, room - 1).join("")}…`;
}

export function group(x: number, y: number, ...children: Child[]): SVGGElement {
  return svg("g", { transform: `translate(${x} ${y})` }, ...children);
}

export function picture(width: number, height: number, ...children: Child[]): SVGSVGElement {
  const viewBox = `0 0 ${Math.ceil(width) + 2 * MARGIN} ${Math.ceil(height) + 2 * MARGIN}`;
  return svg("svg", { viewBox, class: "picture" }, group(MARGIN, MARGIN, ...children));
}
