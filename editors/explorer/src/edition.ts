import { Automaton } from "./automaton";
import { Grammar } from "./grammar";
import type { Algorithm, Answers, Kind, Overview, Query } from "./protocol";
import type { Transport } from "./transports/transport";

async function ask<Asked extends Query>(transport: Transport, query: Asked): Promise<Answers[Asked["ask"]]> {
  const reply = await transport.ask(query);
  if ("error" in reply) throw new Error(reply.error);
  return reply.answer as Answers[Asked["ask"]];
}

/** One version of the file, with what the server has said about it. */
export class Edition {
  private readonly kept = new Map<string, Promise<unknown>>();
  private spelling: Grammar | undefined;

  static async load(transport: Transport): Promise<Edition> {
    return new Edition(transport, await ask(transport, { ask: "overview" }));
  }

  private constructor(
    private readonly transport: Transport,
    readonly overview: Overview,
  ) {}

  /** Throws the file's problem if it has no grammar. */
  get grammar(): Grammar {
    return (this.spelling ??= Grammar.of(this.overview));
  }

  ask<Asked extends Query>(query: Asked): Promise<Answers[Asked["ask"]]> {
    return ask(this.transport, query);
  }

  askOnce<Asked extends Query>(query: Asked): Promise<Answers[Asked["ask"]]> {
    return this.once(JSON.stringify(query), () => this.ask(query));
  }

  /** By default the file's own, whose state numbers the editor shows. */
  automaton(kind: Kind = "dfa", algorithm: Algorithm = this.overview.algorithm): Promise<Automaton> {
    const name = `${kind}:${algorithm}`;
    return this.once(name, async () => new Automaton(this, kind, algorithm, await this.ask({ ask: "automaton", automaton: name })));
  }

  private once<Value>(key: string, make: () => Promise<Value>): Promise<Value> {
    if (!this.kept.has(key)) this.kept.set(key, make());
    return this.kept.get(key) as Promise<Value>;
  }
}
