import { button, clamp, html, onKeys } from "../dom";
import { standalone } from "../pictures/standalone";
import { tikz } from "../pictures/tikz";
import { messageOf, type Session } from "../session";

/** A new picture gets the largest of these that fits. Any less is hard to read, and each new size of text is slow to set. */
const FIRST_SCALES = [1.2, 1, 0.9, 0.8] as const;
const ZOOM_STEP = 1.25;
const DRAG_THRESHOLD = 4;

/** Shows a picture, to be scrolled, dragged, zoomed and saved. */
export class Canvas {
  readonly viewport = html("div", { class: "viewport", tabindex: 0 });
  readonly element = html("div", { class: "canvas" }, this.viewport);
  private picture: SVGSVGElement | undefined;
  private subject = "";
  private scale = 1;
  private isZoomedByUser = false;

  constructor(session: Session, label: string) {
    const [zoomIn, zoomOut] = [() => this.zoom(this.scale * ZOOM_STEP), () => this.zoom(this.scale / ZOOM_STEP)];
    const fit = () => this.zoom(this.fittingScale());
    const save = (extension: string, write: (picture: SVGSVGElement) => string) =>
      this.picture && session.transport.save(`${this.subject.slice(0, 60).replace(/[^\p{L}\p{N}]+/gu, "-")}.${extension}`, write(this.picture));
    const saveTikz = () =>
      session.edition.then(({ overview }) => save("tex", (picture) => tikz(picture, overview.latex))).catch((error) => session.say(messageOf(error)));
    this.viewport.ariaLabel = label;
    this.element.append(
      html(
        "div",
        { class: "zoom" },
        button({ "aria-label": "Zoom out", title: "Zoom out (-)" }, zoomOut, "−"),
        button({ "aria-label": "Zoom in", title: "Zoom in (+)" }, zoomIn, "+"),
        button({ title: "Show all of it (0)" }, fit, "Fit"),
        button({}, () => save("svg", standalone), "Save SVG"),
        button({ title: "For LaTeX" }, () => void saveTikz(), "Save TikZ"),
      ),
    );
    onKeys(this.element, { "+": zoomIn, "=": zoomIn, "-": zoomOut, "0": fit });
    this.viewport.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    this.viewport.addEventListener("pointerdown", (event) => this.drag(event));
  }

  /** The subject names the saved file. While it stays the same, so do the zoom and the scroll position. */
  show(picture: SVGSVGElement, subject: string): void {
    const { scrollLeft, scrollTop } = this.viewport;
    const isNew = subject !== this.subject;
    const hadFocus = document.hasFocus() && this.viewport.contains(document.activeElement);
    [this.picture, this.subject] = [picture, subject];
    if (isNew && !this.isZoomedByUser) this.scale = FIRST_SCALES.find((scale) => scale <= this.fittingScale()) ?? FIRST_SCALES[3];
    this.resize();
    this.viewport.replaceChildren(picture);
    this.viewport.scrollTo(isNew ? 0 : scrollLeft, isNew ? 0 : scrollTop);
    if (hadFocus) this.viewport.focus({ preventScroll: true });
  }

  /** Scrolls only if a part of the element is out of sight. */
  reveal(part: Element | null | undefined): void {
    if (!part) return;
    const [box, frame] = [part.getBoundingClientRect(), this.viewport.getBoundingClientRect()];
    const shift = (start: number, size: number, room: number) =>
      start >= 0 && start + size <= room ? 0 : start - Math.max(0, (room - size) / 2);
    const { clientWidth, clientHeight } = this.viewport;
    this.viewport.scrollBy(shift(box.x - frame.x, box.width, clientWidth), shift(box.y - frame.y, box.height, clientHeight));
  }

  private fittingScale(): number {
    const { width = 1, height = 1 } = this.picture?.viewBox.baseVal ?? {};
    return Math.min((this.viewport.offsetWidth - 2) / width, (this.viewport.offsetHeight - 2) / height, 2);
  }

  private resize(): void {
    const { width = 0, height = 0 } = this.picture?.viewBox.baseVal ?? {};
    this.picture?.setAttribute("width", String(width * this.scale));
    this.picture?.setAttribute("height", String(height * this.scale));
  }

  /** Keeps the given point of the viewport where it is. */
  private zoom(scale: number, x = this.viewport.clientWidth / 2, y = this.viewport.clientHeight / 2): void {
    const { scrollLeft, scrollTop } = this.viewport;
    const factor = clamp(scale, 0.05, 4) / this.scale;
    this.scale *= factor;
    this.isZoomedByUser = true;
    this.resize();
    this.viewport.scrollTo((scrollLeft + x) * factor - x, (scrollTop + y) * factor - y);
  }

  private wheel(event: WheelEvent): void {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const frame = this.viewport.getBoundingClientRect();
    this.zoom(this.scale * Math.exp(-clamp(event.deltaY, -30, 30) / 150), event.clientX - frame.x, event.clientY - frame.y);
  }

  private drag(start: PointerEvent): void {
    const { viewport } = this;
    const isOnScrollbar = start.target === viewport && (start.offsetX >= viewport.clientWidth || start.offsetY >= viewport.clientHeight);
    if (start.pointerType !== "mouse" || start.button !== 0 || isOnScrollbar) return;
    const { scrollLeft, scrollTop } = viewport;
    const move = ({ clientX, clientY, buttons }: PointerEvent) => {
      if (buttons === 0) return viewport.removeEventListener("pointermove", move);
      const [right, down] = [clientX - start.clientX, clientY - start.clientY];
      if (Math.hypot(right, down) < DRAG_THRESHOLD && !viewport.hasPointerCapture(start.pointerId)) return;
      // Captured, the drag ends in no click on a state.
      viewport.setPointerCapture(start.pointerId);
      viewport.scrollTo(scrollLeft - right, scrollTop - down);
    };
    viewport.addEventListener("pointermove", move);
    viewport.addEventListener("pointerup", () => viewport.removeEventListener("pointermove", move), { once: true });
  }
}
