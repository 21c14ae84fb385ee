// The server's queries and answers. Symbols and productions are numbers into the overview's lists.

export type Query =
  | { ask: "overview" | "sets" | "classes" | "conflicts" }
  | { ask: "automaton"; automaton: string }
  | { ask: "states"; automaton: string; ids: number[] }
  | { ask: "search"; automaton: string; text: string }
  | { ask: "walk"; automaton: string; symbols: string[] }
  | { ask: "railroad"; rule: string }
  | { ask: "transform"; form: string }
  | { ask: "apply-transform"; form: string }
  | { ask: "parse"; input: string }
  | { ask: "apply"; conflict: number; title: string }
  | { ask: "locate"; production: number; dot?: number };

export interface Answers {
  overview: Overview;
  sets: Record<string, { nullable: boolean; first: string[]; follow: string[] }>;
  classes: Classes;
  conflicts: Conflict[];
  automaton: { count: number; conflicting: number[] };
  states: (State | null)[];
  search: { id: number; item: string }[];
  walk: number;
  railroad: Track;
  parse: Run;
  transform: { steps: { sentence: string; text: string }[]; loss: string | null; left: string[] };
  "apply-transform": true;
  apply: true;
  locate: { line: number; text: string };
}

export type Reply<Answer = unknown> = { answer: Answer } | { error: string };

export const algorithms = { lr0: "LR(0)", slr: "SLR(1)", lalr: "LALR(1)", ielr: "IELR(1)", lr1: "LR(1)" };
export type Algorithm = keyof typeof algorithms;
export type Kind = "dfa" | "past-reduced" | "nfa" | "epsilon-free";

export interface Overview {
  algorithm: Algorithm;
  /** Only in an editor's panel. Elsewhere the page's title is the file's name. */
  file_name?: string;
  has_editor: boolean;
  state_count: number | null;
  /** One for each state and token, as a parser generator counts. */
  conflict_count: number;
  /** One for each reduction and rival action, as the editor's diagnostics count. */
  cause_count: number;
  problem: string | null;
  rules: string[];
  examples: { input: string; should_accept: boolean }[];
  /** How LaTeX spells the characters of the names, by character. */
  latex: Record<string, string>;
  grammar: GrammarData | null;
}

export interface GrammarData {
  symbols: string[];
  terminal_count: number;
  columns: number[];
  productions: { lhs: number; rhs: number[]; is_useful: boolean }[];
}

/** Hexadecimal digits: terminal `t` is bit `t % 4` of digit `t / 4`. */
export type Terminals = string;
/** An ε-edge has no symbol. */
export type Edge = [symbol: number | null, target: number];

export interface Item {
  production: number;
  dot: number;
  lookahead: Terminals;
}

export interface State {
  id: number;
  items: Item[];
  closure: [nonterminal: number, lookahead: Terminals][];
  transitions: Edge[];
  reductions: [production: number | null, lookahead: Terminals][];
  accepts: boolean;
  conflicts: number[];
  settled: number[];
  predecessors: number[];
  path: Edge[];
  decision_trees: string[];
}

export type Class = "ll1" | "lr0" | "slr" | "lalr" | "lr1";
export type Classes = Record<Class, boolean | null> & {
  states: Partial<Record<Class, number | null>>;
  reasons: Partial<Record<Class, string>>;
};

export interface Derivation {
  symbol: string;
  production?: number;
  children?: Derivation[];
}

export interface Fix {
  title: string;
  kind: string;
  is_recommended: boolean;
  edits: { text: string }[];
}

export interface Conflict {
  kind: string;
  states: number[];
  tokens: string[];
  verdict: "ambiguous" | "merged" | "lookahead" | "unbounded" | "undecided";
  algorithm?: Algorithm;
  lookahead?: number;
  trees?: [Derivation, Derivation];
  point?: number;
  sentence: string[] | null;
  sentence_point: number | null;
  inputs?: [string[] | null, string[] | null];
  /** What each of the two actions reduces. A shift has none. */
  productions: [number | null, number | null];
  text: string;
  rejected: string[] | null;
  is_unambiguous: boolean;
  repeated?: string[];
  fixes: Fix[];
  advice: string[];
  is_cut_short: boolean;
}

export type Track = { production?: number | null } & (
  | { choice: Track[] }
  | { sequence: Track[] }
  | { optional: Track }
  | { repeat: Track }
  | { terminal: string }
  | { nonterminal: string; rule: string }
);

export type Move =
  | { move: "shift"; state: number }
  | { move: "reduce"; production: number; state: number }
  | { move: "accept"; production: number };

export interface Run {
  tokens: { symbol: number | null; text: string }[];
  moves: Move[];
  error: string | null;
  notes: string[];
}

/** What the editor's cursor is on. The state is one of the file's own automaton. */
export interface Focus {
  rule: string;
  production: number | null;
  dot: number | null;
  state: number | null;
}
