import type { Automaton } from "../automaton";
import { classes, html } from "../dom";
import { clipped, textWidth } from "../pictures/drawing";
import type { State } from "../protocol";

/** In pixels. The style sheet has the same heights. */
const [ROW, HEADER, SIDE] = [24, 48, 64];
const SPARE_ROWS = 10;
const SPARE_WIDTH = 200;

interface Column {
  symbol: number;
  index: number;
  left: number;
  width: number;
}

function placed(element: HTMLElement, { left, width }: { left: number; width: number }): HTMLElement {
  Object.assign(element.style, { left: `${left}px`, width: `${width}px` });
  return element;
}

function columnsOf({ grammar, count, conflicting }: Automaton): Column[] {
  const entry = `s${count}`;
  const least = textWidth(conflicting.size > 0 ? `${entry}/${entry}` : entry.padEnd(4, "0"));
  let right = SIDE;
  return grammar.columns.map((symbol, index) => {
    const width = Math.max(least, textWidth(clipped(grammar.name(symbol), 20))) + 14;
    return { symbol, index, left: (right += width) - width, width };
  });
}

/** ACTION and GOTO. Only the cells in sight exist, and only their states are fetched. */
export class Grid {
  private readonly sheet = html("div", { class: "sheet" });
  readonly element = html("div", { class: "grid", role: "grid", tabindex: 0, "aria-label": "ACTION and GOTO" }, this.sheet);
  private automaton: Automaton | undefined;
  private columns: Column[] = [];
  private selected: { id: number; symbol?: number } = { id: 0 };
  private isPainting = false;
  private isStale = false;

  constructor(
    private readonly select: (id: number, symbol?: number) => void,
    private readonly fail: (error: unknown) => void,
  ) {
    this.element.addEventListener("scroll", () => void this.repaint());
    new ResizeObserver(() => void this.repaint()).observe(this.element);
  }

  get rowsInSight(): number {
    return Math.floor((this.element.clientHeight - HEADER) / ROW);
  }

  show(automaton: Automaton, id: number, symbol: number | undefined): void {
    const hasMoved = id !== this.selected.id || symbol !== this.selected.symbol;
    if (automaton !== this.automaton) this.columns = columnsOf(automaton);
    [this.automaton, this.selected] = [automaton, { id, symbol }];
    const { left = 0, width = 0 } = this.columns.at(-1) ?? {};
    Object.assign(this.sheet.style, { width: `${left + width}px`, height: `${HEADER + automaton.count * ROW}px` });
    this.element.ariaRowCount = String(automaton.count + 1);
    this.element.ariaColCount = String(this.columns.length + 1);
    if (hasMoved) this.scrollToSelection();
    void this.repaint();
  }

  private scrollToSelection(): void {
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.element;
    // A step scrolls as little as it can, and a leap lands in the middle.
    const within = (scroll: number, start: number, size: number, room: number) => {
      const nearest = Math.min(start, Math.max(scroll, start + size - room));
      return Math.abs(nearest - scroll) > 2 * size ? start - (room - size) / 2 : nearest;
    };
    const column = this.columns.find(({ symbol }) => symbol === this.selected.symbol);
    this.element.scrollTo(
      column ? within(scrollLeft, column.left - SIDE, column.width, clientWidth - SIDE) : scrollLeft,
      within(scrollTop, this.selected.id * ROW, ROW, clientHeight - HEADER),
    );
  }

  /** One request at a time, so that a long drag of the scroll bar queues nothing up. */
  private async repaint(): Promise<void> {
    this.isStale = true;
    if (this.isPainting) return;
    this.isPainting = true;
    while (this.isStale && this.automaton && this.element.clientHeight > 0) {
      this.isStale = false;
      await this.paint(this.automaton).catch(this.fail);
    }
    this.isPainting = false;
  }

  private async paint(automaton: Automaton): Promise<void> {
    const first = Math.max(0, Math.floor(this.element.scrollTop / ROW) - SPARE_ROWS);
    const length = Math.min(automaton.count - first, this.rowsInSight + 2 * SPARE_ROWS);
    const states = await automaton.states(Array.from({ length }, (_, index) => first + index));
    if (automaton !== this.automaton) return;
    const { scrollLeft, clientWidth } = this.element;
    const columns = this.columns.filter(({ left, width }) => left + width > scrollLeft - SPARE_WIDTH && left < scrollLeft + clientWidth + SPARE_WIDTH);
    this.sheet.replaceChildren(this.header(automaton, columns), ...states.map((state) => this.row(automaton, state, columns)));
    this.element.setAttribute("aria-activedescendant", "selected-cell");
  }

  private header({ grammar }: Automaton, columns: Column[]): HTMLElement {
    const part = (title: string, isAction: boolean) => {
      const own = this.columns.filter(({ symbol }) => grammar.isTerminal(symbol) === isAction);
      const width = own.reduce((sum, column) => sum + column.width, 0);
      return placed(html("div", { class: "part", "aria-hidden": true }, html("span", {}, title)), { left: own[0]?.left ?? 0, width });
    };
    const names = columns.map((column) => {
      const name = grammar.name(column.symbol);
      const attributes = { role: "columnheader", title: name, "aria-colindex": column.index + 2 };
      return placed(html("div", { ...attributes, class: classes("cell", { current: column.symbol === this.selected.symbol }) }, name), column);
    });
    const corner = html("div", { class: "side", role: "columnheader" }, "state");
    return html("div", { class: "head", role: "row", "aria-rowindex": 1 }, corner, part("ACTION", true), part("GOTO", false), ...names);
  }

  private row(automaton: Automaton, state: State, columns: Column[]): HTMLElement {
    const isCurrent = state.id === this.selected.id;
    const cells = columns.map((column) => {
      const { symbol } = column;
      const text = automaton.cell(state, symbol).join("/");
      const isSelected = isCurrent && symbol === this.selected.symbol;
      const marks = {
        conflict: state.conflicts.includes(symbol),
        settled: state.settled.includes(symbol),
        reduce: text.startsWith("r"),
        goto: !automaton.grammar.isTerminal(symbol),
      };
      const attributes = { role: "gridcell", id: isSelected ? "selected-cell" : undefined, "aria-colindex": column.index + 2 };
      const cell = html("div", { ...attributes, class: classes("cell", marks), "aria-selected": isSelected }, text);
      cell.addEventListener("mousedown", () => this.select(state.id, symbol));
      return placed(cell, column);
    });
    const side = html("div", { class: classes("side", { conflict: state.conflicts.length > 0 }), role: "rowheader" }, String(state.id));
    side.addEventListener("mousedown", () => this.select(state.id));
    const row = html("div", { class: classes("line", { current: isCurrent }), role: "row", "aria-rowindex": state.id + 2 }, side, ...cells);
    row.style.top = `${HEADER + state.id * ROW}px`;
    return row;
  }
}
