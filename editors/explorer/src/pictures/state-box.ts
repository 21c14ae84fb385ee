import type { Automaton } from "../automaton";
import { classes, svg } from "../dom";
import { abridged } from "../grammar";
import type { Item, State } from "../protocol";
import { type Box, clipped, textWidth } from "./drawing";

/** For so many items, and so many characters of each item and lookahead. */
interface Room {
  items: number;
  item: number;
  lookahead: number;
}

export interface StateOptions {
  hasClosure: boolean;
  select(id: number): void;
  locate(item: Item): void;
}

const [LINE, PADDING, GAP] = [18, 7, 14];

/** The first click selects a state. In the selected one, a click on an item goes to the source. */
export function stateBox(automaton: Automaton, state: State, options: StateOptions, room: Room): Box {
  const { grammar } = automaton;
  const all = options.hasClosure ? [...state.items, ...grammar.closure(state)] : state.items;
  const isInConflict = (item: Item) => state.conflicts.some((terminal) => grammar.isBehind(item, terminal));
  // If some must be left out, those in a conflict are not.
  const kept = new Set(all.toSorted((a, b) => Number(isInConflict(b)) - Number(isInConflict(a))).slice(0, room.items));
  const rows = all.filter((item) => kept.has(item)).map((item) => ({
    item,
    text: clipped(automaton.item(item, room.item), room.item + 10),
    lookahead: room.lookahead > 0 ? clipped(abridged(automaton.lookahead(item), room.lookahead), room.lookahead + 12) : "",
  }));
  const note = [state.conflicts.length > 0 && "conflict", all.length > rows.length && `${all.length - rows.length} more`].filter(Boolean).join(", ");
  const itemWidth = Math.max(0, ...rows.map(({ text }) => textWidth(text)));
  const lookaheadWidth = Math.max(0, ...rows.map(({ lookahead }) => (lookahead ? GAP + textWidth(lookahead) : 0)));
  const width = 2 * PADDING + Math.max(itemWidth + lookaheadWidth, textWidth(`${state.id}  ${note}`));
  const height = LINE * (rows.length + 1) + PADDING;

  const marks = { conflict: state.conflicts.length > 0, accepting: state.accepts };
  const element = svg(
    "g",
    { class: classes("state", marks), role: "button", tabindex: -1, "aria-label": `State ${state.id}`, "data-state": state.id },
    state.accepts && svg("rect", { class: "ring", x: -3, y: -3, width: width + 6, height: height + 6, rx: 8 }),
    svg("rect", { class: "frame", width, height, rx: 5 }),
    svg("text", { class: "number", x: PADDING, y: LINE / 2 + 3 }, String(state.id)),
    note !== "" && svg("text", { class: "note", x: width - PADDING, y: LINE / 2 + 3 }, note),
  );
  rows.forEach(({ item, text, lookahead }, index) => {
    const y = LINE * (index + 1.5) + 3;
    const rowMarks = { added: !state.items.includes(item), conflict: isInConflict(item) };
    const row = svg("text", { class: classes("row", rowMarks), x: PADDING, y, "data-production": item.production }, text);
    row.addEventListener("click", () => element.classList.contains("selected") && options.locate(item));
    element.append(row);
    if (lookahead) element.append(svg("text", { class: "lookahead", x: PADDING + itemWidth + GAP, y }, lookahead));
  });
  element.addEventListener("click", () => element.classList.contains("selected") || options.select(state.id));
  return { element, width, height };
}
