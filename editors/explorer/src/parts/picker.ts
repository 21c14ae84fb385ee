import { html } from "../dom";
import { type Algorithm, algorithms, type Kind } from "../protocol";
import { algorithmFor, algorithmsOf, type Session } from "../session";

const titles: Record<Kind, string> = { dfa: "DFA", "past-reduced": "Past-reduced", nfa: "NFA", "epsilon-free": "ε-free NFA" };

/** Chooses the kind of automaton and the algorithm. */
export class Picker {
  private readonly kind = html("select", { "aria-label": "Kind of automaton" });
  private readonly algorithm = html("select", { "aria-label": "Algorithm" });
  readonly element = html("span", { class: "group" }, this.algorithm, this.kind);
  private own: Algorithm | undefined;

  constructor(
    private readonly session: Session,
    kinds: Kind[],
  ) {
    this.kind.append(...kinds.map((kind) => new Option(titles[kind], kind)));
    this.kind.addEventListener("change", () => session.choose({ kind: this.kind.value as Kind }));
    this.algorithm.addEventListener("change", () => {
      const chosen = this.algorithm.value as Algorithm;
      session.choose({ algorithm: chosen === this.own ? undefined : chosen });
    });
  }

  update(own: Algorithm): void {
    const { kind, algorithm = own } = this.session.choice;
    this.own = own;
    this.kind.value = kind;
    this.algorithm.replaceChildren(...algorithmsOf(kind).map((key) => new Option(algorithms[key], key)));
    this.algorithm.value = algorithmFor(kind, algorithm);
  }
}
