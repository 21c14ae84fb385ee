// An exported page, which looks its answers up.
import { Grammar } from "../grammar";
import type { Answers, Overview, Query, Reply, State } from "../protocol";
import { download, type Transport } from "./transport";

interface Snapshot extends Record<"sets" | "classes" | "conflicts", Reply> {
  overview: { answer: Overview };
  automata: Record<string, Reply<[Answers["automaton"], State[]]>>;
  railroads: Record<string, Reply>;
  parses: Record<string, Reply>;
}

const MOST_MATCHES = 100;

function lookUp<Answer>(replies: Record<string, Reply<Answer>>, key: string, what: string): Reply<Answer> {
  const reply = Object.hasOwn(replies, key) ? replies[key] : undefined;
  return reply ?? { error: `This exported page does not hold that ${what}. Run lrlens explore on the grammar to see it.` };
}

function search(grammar: Grammar, states: State[], text: string): Answers["search"] {
  const wanted = text.trim().replace(/\s+/g, " ").replaceAll("->", "→").toLowerCase();
  const isMatch = (item: string) => [item, item.replace(" •", "")].some((form) => form.toLowerCase().includes(wanted));
  const matches = states.flatMap(({ id, items }) => {
    const item = items.map((own) => grammar.item(own)).find(isMatch);
    return item === undefined ? [] : { id, item };
  });
  return matches.slice(0, MOST_MATCHES);
}

function walk(grammar: Grammar, states: State[], symbols: string[]): number {
  let id = 0;
  for (const name of symbols) {
    const edge = states[id]?.transitions.find(([symbol]) => symbol !== null && grammar.name(symbol) === name);
    if (!edge) break;
    id = edge[1];
  }
  return id;
}

function answer(snapshot: Snapshot, query: Query): Reply {
  if (query.ask === "locate" || query.ask === "apply" || "form" in query) {
    return { error: "An exported page does not hold the grammar's text." };
  }
  if (query.ask === "railroad") return lookUp(snapshot.railroads, query.rule, "rule");
  if (query.ask === "parse") return lookUp(snapshot.parses, query.input, "run");
  if (!("automaton" in query)) return snapshot[query.ask];
  const reply = lookUp(snapshot.automata, query.automaton, "automaton");
  if ("error" in reply) return reply;
  const [summary, states] = reply.answer;
  if (query.ask === "automaton") return { answer: summary };
  if (query.ask === "states") return { answer: query.ids.map((id) => states[id] ?? null) };
  const grammar = Grammar.of(snapshot.overview.answer);
  return { answer: query.ask === "search" ? search(grammar, states, query.text) : walk(grammar, states, query.symbols) };
}

export function snapshotTransport(json: string): Transport {
  const snapshot = JSON.parse(json) as Snapshot;
  return {
    isLive: false,
    ask: (query) => Promise.resolve(answer(snapshot, query)),
    listen: (tell) => tell({ news: "changed" }),
    save: download,
  };
}
