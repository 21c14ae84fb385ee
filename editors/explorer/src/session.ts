import { type Automaton, isNondeterministic, type Landmark } from "./automaton";
import { Edition } from "./edition";
import type { Algorithm, Conflict, Focus, Kind, State } from "./protocol";
import type { Transport } from "./transports/transport";

export const viewNames = ["automaton", "table", "sets", "conflicts", "playground", "railroad", "transform"] as const;
export type ViewName = (typeof viewNames)[number];

/** What the user has chosen. Names, unlike numbers, outlast an edit. */
export interface Choice {
  view: ViewName;
  kind: Kind;
  /** Absent for the file's own. */
  algorithm?: Algorithm;
  /** The table's selected column. */
  symbol?: string;
  rule?: string;
  /** The production under the editor's cursor. */
  production?: number;
  input?: string;
}

interface Place {
  id: number;
  /** Where the number holds. Absent until the state is first shown. */
  seen?: { automaton: Automaton; landmark: Landmark };
}

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

/** What all views share: the newest edition and the selection. */
export class Session {
  readonly choice: Choice = { view: "automaton", kind: "dfa" };
  /** Never settles before the first news. */
  edition = new Promise<Edition>(() => {});
  redraw = () => {};
  say: (message: string) => void = () => {};
  private place: Place = { id: 0 };
  private lastLocated: number | undefined;

  constructor(readonly transport: Transport) {}

  reload(): void {
    this.edition = Edition.load(this.transport);
    this.choose({ production: undefined });
  }

  choose(change: Partial<Choice>): void {
    Object.assign(this.choice, change);
    if (this.choice.view === "table" && isNondeterministic(this.choice.kind)) this.choice.kind = "dfa";
    this.redraw();
  }

  selectState(id: number, change: Partial<Choice> = {}): void {
    this.place = { id };
    this.choose({ symbol: undefined, ...change });
  }

  /** For numbers from the editor, a conflict or a run, which are those of the file's own automaton. */
  openOwnState(id: number, change: Partial<Choice> = {}): void {
    this.selectState(id, { view: "automaton", kind: "dfa", algorithm: undefined, ...change });
  }

  /** The chosen automaton, and the selected state in it. */
  async selection(edition: Edition): Promise<{ automaton: Automaton; state: State }> {
    const { kind, algorithm = edition.overview.algorithm } = this.choice;
    const place = this.place;
    const automaton = await edition.automaton(kind, algorithmFor(kind, algorithm));
    const id = place.seen && place.seen.automaton !== automaton ? await automaton.find(place.seen.landmark) : place.id;
    if (id >= automaton.count) this.say(`There is no state ${id}.`);
    const state = await automaton.state(id < automaton.count ? id : 0);
    // The first landmark stays, so that a state that is gone halfway through an edit is found again after it.
    place.seen = { automaton, landmark: place.seen?.landmark ?? automaton.landmark(state) };
    place.id = state.id;
    return { automaton, state };
  }

  /** Selects the rule under the cursor, and a state with its item unless the selected one has it. */
  async follow({ rule, production, dot, state: id }: Focus): Promise<void> {
    // A click on an item moves the cursor, which must not move the view in turn.
    const isEcho = production === this.lastLocated;
    this.lastLocated = undefined;
    this.choose({ rule, production: production ?? undefined });
    if (id === null || isEcho) return;
    const edition = await this.edition;
    const [{ state }, own] = await Promise.all([this.selection(edition), edition.automaton()]);
    const items = [...state.items, ...own.grammar.closure(state)];
    if (items.some((item) => item.production === production && item.dot === dot)) return;
    const landmark = own.landmark(await own.state(id));
    if (this.choice.production !== production) return;
    this.place = { id, seen: { automaton: own, landmark } };
    this.choose({ symbol: undefined });
  }

  /** An editor goes to the place. Without one, the line is all that the user gets. */
  locate(production: number, dot?: number): void {
    this.lastLocated = production;
    this.edition
      .then((edition) => edition.ask({ ask: "locate", production, dot }))
      .then(({ line, text }) => `Line ${line}: ${text.trim()}`, messageOf)
      .then(this.say, this.say);
  }

  /** The editor makes the change, so that its undo takes it back. */
  apply(conflict: Conflict, title: string): void {
    this.edition
      .then(async (edition) => edition.ask({ ask: "apply", conflict: (await edition.askOnce({ ask: "conflicts" })).indexOf(conflict), title }))
      .then(() => `Applied: ${title}`, messageOf)
      .then(this.say, this.say);
  }
}

/** The algorithms that give different automata of a kind. */
export function algorithmsOf(kind: Kind): Algorithm[] {
  if (kind === "dfa") return ["lr0", "slr", "lalr", "ielr", "lr1"];
  return kind === "past-reduced" ? ["lalr", "lr1"] : ["lr0", "lr1"];
}

export function algorithmFor(kind: Kind, wanted: Algorithm): Algorithm {
  if (algorithmsOf(kind).includes(wanted)) return wanted;
  return kind === "past-reduced" ? "lalr" : "lr0";
}
