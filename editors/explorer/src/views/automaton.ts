import type { Automaton } from "../automaton";
import { button, checkbox, html, onKeys } from "../dom";
import type { Edition } from "../edition";
import { counted } from "../grammar";
import { Canvas } from "../parts/canvas";
import { Details } from "../parts/details";
import { Picker } from "../parts/picker";
import { Search } from "../parts/search";
import { neighbourhood, neighbourhoodPicture } from "../pictures/neighbourhood";
import type { StateOptions } from "../pictures/state-box";
import { statesIfSmall, wholePicture } from "../pictures/whole";
import type { State } from "../protocol";
import type { Session } from "../session";
import type { View } from "./view";

export class AutomatonView implements View {
  readonly toolbar: HTMLElement;
  readonly content: HTMLElement;
  private readonly picker: Picker;
  private readonly search: Search;
  private readonly canvas: Canvas;
  private readonly details: Details;
  private readonly closure = checkbox("Closure", () => this.session.redraw());
  private readonly nearOnly = checkbox("Neighbours only", () => this.session.redraw());
  private readonly nextConflict = button({ class: "conflict" }, () => this.goToNextConflict(), "Next conflict");
  private readonly size = html("span", { class: "muted size" });
  private shown: { automaton: Automaton; state: State; layout: string } | undefined;

  constructor(private readonly session: Session) {
    this.picker = new Picker(session, ["dfa", "past-reduced", "nfa", "epsilon-free"]);
    this.search = new Search(session, "automaton");
    this.canvas = new Canvas(session, "Automaton");
    this.details = new Details(session);
    const switches = [this.closure.element, this.nearOnly.element];
    this.toolbar = html("div", { class: "toolbar" }, this.picker.element, this.search.element, ...switches, this.nextConflict, this.size);
    this.content = html("div", { class: "split" }, this.canvas.element, this.details.element);
    this.nextConflict.hidden = true;
    onKeys(this.canvas.viewport, {
      ArrowLeft: () => this.moveFocus(-1, 0),
      ArrowRight: () => this.moveFocus(1, 0),
      ArrowUp: () => this.moveFocus(0, -1),
      ArrowDown: () => this.moveFocus(0, 1),
      Enter: () => document.activeElement?.dispatchEvent(new MouseEvent("click")),
    });
    onKeys(this.content, { Backspace: () => session.selectState(this.shown?.state.path.at(-2)?.[1] ?? 0) });
  }

  async load(edition: Edition): Promise<() => void> {
    const { session } = this;
    this.picker.update(edition.overview.algorithm);
    const { automaton, state } = await session.selection(edition);
    const all = await statesIfSmall(automaton);
    const part = all && !this.nearOnly.input.checked ? all : await neighbourhood(automaton, state);
    const options: StateOptions = {
      hasClosure: this.closure.input.checked,
      select: (id) => session.selectState(id),
      locate: ({ production, dot }) => session.locate(production, dot),
    };
    return () => {
      const subject = Array.isArray(part) ? automaton.name : `${automaton.name} state ${state.id}`;
      const layout = `${subject} ${options.hasClosure}`;
      this.search.automaton = automaton;
      this.closure.element.hidden = automaton.kind !== "dfa";
      this.nearOnly.element.hidden = !all;
      this.nextConflict.hidden = automaton.conflicting.size === 0;
      this.size.textContent = counted(automaton.count, "state");
      this.details.show(automaton, state);
      if (automaton !== this.shown?.automaton || layout !== this.shown.layout) {
        const picture = Array.isArray(part) ? wholePicture(automaton, part, options) : neighbourhoodPicture(automaton, part, options);
        this.canvas.show(picture, subject);
      }
      this.shown = { automaton, state, layout };
      this.mark(state);
    };
  }

  private mark({ id }: State): void {
    const { viewport } = this.canvas;
    const markAll = (name: string, selector: string) => {
      for (const element of viewport.querySelectorAll(`.${name}`)) element.classList.remove(name);
      for (const element of viewport.querySelectorAll(selector)) element.classList.add(name);
    };
    markAll("selected", `[data-state="${id}"], [data-ends~="${id}"]`);
    markAll("cursor", `[data-production="${this.session.choice.production}"]`);
    this.canvas.reveal(viewport.querySelector(".state.selected"));
  }

  private goToNextConflict(): void {
    const ids = [...(this.shown?.automaton.conflicting ?? [])];
    this.session.selectState(ids.find((id) => id > (this.shown?.state.id ?? 0)) ?? ids[0] ?? 0);
  }

  /** To the nearest state in that direction. */
  private moveFocus(right: number, down: number): void {
    const { viewport } = this.canvas;
    const origin = viewport.querySelector(".state:focus") ?? viewport.querySelector(".state.selected");
    if (!origin) return;
    const from = origin.getBoundingClientRect();
    const candidates = [...viewport.querySelectorAll<SVGElement>(".state")].flatMap((element) => {
      const box = element.getBoundingClientRect();
      const [x, y] = [(box.left + box.right - from.left - from.right) / 2, (box.top + box.bottom - from.top - from.bottom) / 2];
      const [ahead, aside] = [x * right + y * down, Math.abs(x * down + y * right)];
      return ahead > 5 ? { element, distance: ahead + 2 * aside } : [];
    });
    const nearest = candidates.sort((a, b) => a.distance - b.distance)[0]?.element;
    nearest?.focus({ preventScroll: true });
    this.canvas.reveal(nearest);
  }
}
