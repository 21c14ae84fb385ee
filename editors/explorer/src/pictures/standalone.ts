import { svg } from "../dom";

const painted = ["fill", "stroke", "stroke-width", "stroke-dasharray", "font-family", "font-size", "font-weight", "text-anchor", "dominant-baseline"];

/** A mixed colour comes as `color(srgb …)`, which drawing programs do not read. */
function portable(value: string): string {
  const channels = /^color\(srgb (\S+) (\S+) ([^ )]+)/.exec(value)?.slice(1);
  return channels ? `rgb(${channels.map((share) => Math.round(Number(share) * 255)).join(", ")})` : value;
}

/** The picture as a file of its own, in the colours that it has now. */
export function standalone(picture: SVGSVGElement): string {
  const copy = picture.cloneNode(true) as SVGSVGElement;
  const originals = picture.querySelectorAll("*");
  copy.querySelectorAll("*").forEach((element, index) => {
    for (const name of ["class", "tabindex", "role"]) element.removeAttribute(name);
    if (!element.matches("rect, path, circle, text")) return;
    const style = getComputedStyle(originals.item(index));
    const names = element.matches("text") ? painted : painted.slice(0, 4);
    for (const name of names) element.setAttribute(name, portable(style.getPropertyValue(name)));
  });
  const { x, y, width, height } = picture.viewBox.baseVal;
  copy.removeAttribute("class");
  copy.setAttribute("width", String(width));
  copy.setAttribute("height", String(height));
  copy.prepend(svg("rect", { x, y, width, height, fill: getComputedStyle(document.body).backgroundColor }));
  // XML has no way to write most control characters.
  return new XMLSerializer().serializeToString(copy).replace(/[\p{Cc}\uFFFE\uFFFF]/gu, "\uFFFD");
}
