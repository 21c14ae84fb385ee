import type { Edition } from "./edition";
import { END, type Grammar, holds } from "./grammar";
import type { Algorithm, Answers, Item, Kind, State } from "./protocol";

/** How to find a state again when the numbers have changed. */
export interface Landmark {
  symbols: string[];
  item: string;
}

const MOST_KEPT_STATES = 5000;

export const isNondeterministic = (kind: Kind) => kind === "nfa" || kind === "epsilon-free";

/** One automaton of one edition. It fetches states as they are needed. */
export class Automaton {
  readonly name: string;
  readonly count: number;
  readonly conflicting: Set<number>;
  readonly grammar: Grammar;
  private readonly known = new Map<number, State>();

  constructor(
    private readonly edition: Edition,
    readonly kind: Kind,
    readonly algorithm: Algorithm,
    summary: Answers["automaton"],
  ) {
    this.name = `${kind}:${algorithm}`;
    this.count = summary.count;
    this.conflicting = new Set(summary.conflicting);
    this.grammar = edition.grammar;
  }

  async states(ids: number[]): Promise<State[]> {
    if (this.known.size > MOST_KEPT_STATES) this.known.clear();
    const states = new Map(ids.map((id) => [id, this.known.get(id)]));
    const missing = [...states.keys()].filter((id) => !states.get(id));
    const fetched = missing.length > 0 ? await this.edition.ask({ ask: "states", automaton: this.name, ids: missing }) : [];
    for (const state of fetched.filter((found) => found !== null)) {
      states.set(state.id, state);
      this.known.set(state.id, state);
    }
    return ids.flatMap((id) => states.get(id) ?? []);
  }

  async state(id: number): Promise<State> {
    const [state] = await this.states([id]);
    if (!state) throw new Error(`There is no state ${id}.`);
    return state;
  }

  search(text: string): Promise<Answers["search"]> {
    return this.edition.ask({ ask: "search", automaton: this.name, text });
  }

  landmark({ path, items: [first] }: State): Landmark {
    const symbols = path.flatMap(([symbol]) => (symbol === null ? [] : this.grammar.name(symbol)));
    return { symbols, item: first ? this.grammar.item(first) : "" };
  }

  /** Symbols lead to no single state of an NFA, but there a state is an item. */
  async find({ symbols, item }: Landmark): Promise<number> {
    if (!isNondeterministic(this.kind)) return this.edition.ask({ ask: "walk", automaton: this.name, symbols });
    return (await this.search(item)).find((match) => match.item === item)?.id ?? 0;
  }

  /** A past-reduced state knows only what is still to come, so the rest of the item that stands for that is hidden. */
  item(item: Item, room?: number): string {
    return this.grammar.item(item, room, this.kind !== "past-reduced");
  }

  /** LR(0) reduces on every token, which is not worth listing. */
  lookahead(item: Item): string[] {
    return this.algorithm === "lr0" ? [] : this.grammar.members(item.lookahead);
  }

  /** The entries of a table cell: `s4`, `r2`, `acc`, or a bare state under GOTO. */
  cell(state: State, symbol: number): string[] {
    const prefix = this.grammar.isTerminal(symbol) ? "s" : "";
    const moves = state.transitions.filter((edge) => edge[0] === symbol).map((edge) => prefix + edge[1]);
    const reductions = state.reductions.filter(([, set]) => holds(set, symbol)).map(([production]) => `r${production ?? ""}`);
    return [...(state.accepts && symbol === END ? ["acc"] : []), ...moves, ...reductions];
  }
}
