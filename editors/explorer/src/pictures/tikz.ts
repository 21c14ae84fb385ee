// Any picture as TikZ, in black and white. The browser measures the shapes, so no path is parsed.

/** At this scale, a letter of the page's font is a little wider than one of TeX's typewriter font. */
const POINTS_PER_PIXEL = 0.75;
const OPTIONS = String.raw`x=${POINTS_PER_PIXEL}pt, y=-${POINTS_PER_PIXEL}pt, inner sep=0pt, font=\fontsize{10}{12}\ttfamily\frenchspacing`;
/** TeX reads no number above 16,383. */
const LARGEST = 16_000;
/** Curves are followed in steps of this many pixels. */
const STEP = 2;

const pair = ({ x, y }: DOMPoint) => `(${x.toFixed(1)},${y.toFixed(1)})`;

/** The server says how the characters of the grammar's names are spelt. */
function escaped(text: string, spellings: Record<string, string>): string {
  const codePoint = (character: string) => (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  return text.replace(/[^A-Za-z0-9 ]/gu, (character) => spellings[character] ?? `{[U+${codePoint(character)}]}`);
}

/** The strokes of a path, each with only the points at which it turns. */
function strokes(path: SVGGeometryElement): DOMPoint[][] {
  const [length, all] = [path.getTotalLength(), [] as DOMPoint[][]];
  for (let travelled = 0; travelled < length + STEP; travelled += STEP) {
    const next = path.getPointAtLength(Math.min(travelled, length));
    const stroke = all.at(-1) ?? [];
    const [last, before] = [stroke.at(-1), stroke.at(-2)];
    if (!last || Math.hypot(next.x - last.x, next.y - last.y) > 1.5 * STEP) {
      all.push([next]);
      continue;
    }
    const area = before && (last.x - before.x) * (next.y - before.y) - (last.y - before.y) * (next.x - before.x);
    if (before && Math.abs(area ?? 0) < 0.02 * Math.hypot(next.x - before.x, next.y - before.y)) stroke.pop();
    stroke.push(next);
  }
  return all;
}

function command(shape: SVGGraphicsElement, toPicture: DOMMatrix, spellings: Record<string, string>): string {
  const matrix = toPicture.multiply(shape.getScreenCTM() ?? undefined);
  const at = (x: number, y: number) => pair(matrix.transformPoint({ x, y }));
  const [style, { x, y, width, height }] = [getComputedStyle(shape), shape.getBBox()];
  if (shape instanceof SVGTextElement) {
    const [anchor, share] = style.textAnchor === "middle" ? ["mid", 0.5] : style.textAnchor === "end" ? ["mid east", 1] : ["mid west", 0];
    return String.raw`\node[anchor=${anchor}] at ${at(x + share * width, y + height / 2 + 1)} {${escaped(shape.textContent, spellings)}};`;
  }
  if (shape instanceof SVGRectElement) {
    const radius = Math.min(shape.rx.baseVal.value, width / 2, height / 2) * POINTS_PER_PIXEL;
    const looks = (style.fill === "none" ? "" : ", fill=white") + (style.strokeDasharray === "none" ? "" : ", dashed");
    return String.raw`\draw[rounded corners=${radius}pt${looks}] ${at(x, y)} rectangle ${at(x + width, y + height)};`;
  }
  const lines = strokes(shape as SVGGeometryElement).map((stroke) => stroke.map((point) => at(point.x, point.y)).join(" -- "));
  return `\\${style.fill === "none" ? "draw" : "fill"} ${lines.join(" ")};`;
}

export function tikz(picture: SVGSVGElement, spellings: Record<string, string>): string {
  const { width, height } = picture.viewBox.baseVal;
  if (Math.max(width, height) > LARGEST) throw new Error("This picture is larger than TeX allows. Save it as SVG.");
  const toPicture = DOMMatrix.fromMatrix(picture.getScreenCTM()?.inverse());
  const shapes = [...picture.querySelectorAll<SVGGraphicsElement>("rect, path, circle, text")];
  const commands = shapes.map((shape) => command(shape, toPicture, spellings));
  return [String.raw`\begin{tikzpicture}[${OPTIONS}]`, ...commands, String.raw`\end{tikzpicture}`, ""].join("\n");
}
