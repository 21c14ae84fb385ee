import { button, type Child, fill, firstFew, html } from "../dom";
import type { Edition } from "../edition";
import { abridged, type Grammar } from "../grammar";
import { Canvas } from "../parts/canvas";
import { markedAgainst } from "../parts/difference";
import { List } from "../parts/list";
import { forestPicture } from "../pictures/tree";
import { algorithms, type Conflict } from "../protocol";
import type { Session } from "../session";
import type { View } from "./view";

function verdict({ verdict, algorithm = "lr1", lookahead }: Conflict): string {
  return {
    ambiguous: "The same input has two trees. The nodes in which they differ are marked.",
    merged: `${algorithms[algorithm]} does not have this conflict: it tells contexts apart that are merged here.`,
    lookahead: `${lookahead} tokens of lookahead would decide, but the parser sees one.`,
    undecided: "No ambiguity was found within the budget.",
  }[verdict];
}

const kindOf = ({ kind }: Conflict) => (kind.startsWith("shift") ? "Shift/reduce" : "Reduce/reduce");
const tag = ({ verdict }: Conflict) => html("span", { class: `tag ${verdict}` }, verdict);
const reduced = (grammar: Grammar, { productions }: Conflict) => productions.flatMap((own) => (own === null ? [] : grammar.production(own)));

export class ConflictsView implements View {
  private readonly list = new List("Conflicts", (index) => this.select(index));
  private readonly page = html("div", { class: "page" });
  readonly content = html("div", { class: "split listed" }, this.list.element, this.page);
  private readonly canvases: Canvas[];
  private conflicts: Conflict[] = [];
  /** They say which conflict is which after an edit. */
  private keys: string[] = [];
  private index = 0;
  private shown: Conflict | undefined;
  private followed = "";

  constructor(private readonly session: Session) {
    this.canvases = ["First tree", "Second tree"].map((label) => new Canvas(session, label));
    this.list.element.hidden = true;
    fill(this.page, html("p", { class: "muted" }, "Looking for examples and fixes…"));
  }

  async load(edition: Edition): Promise<() => void> {
    const conflicts = await edition.askOnce({ ask: "conflicts" });
    const { grammar } = edition;
    const selection = await this.session.selection(edition).catch(() => undefined);
    const state = selection?.automaton === (await edition.automaton()) ? selection.state.id : -1;
    return () => {
      if (conflicts !== this.conflicts) this.fillList(grammar, conflicts);
      this.followSelection(state);
      const conflict = conflicts[this.index];
      this.list.select(this.index);
      if (!conflict) fill(this.page, html("h2", {}, "No conflicts"), html("p", { class: "muted" }, edition.overview.summary));
      else if (conflict !== this.shown) this.explain(grammar, conflict);
      this.shown = conflict;
    };
  }

  private select(index: number): void {
    this.index = index;
    this.session.redraw();
  }

  private fillList(grammar: Grammar, conflicts: Conflict[]): void {
    const keys = conflicts.map((conflict) => [...reduced(grammar, conflict), conflict.tokens[0]].join());
    this.index = Math.max(0, keys.indexOf(this.keys[this.index] ?? ""));
    [this.conflicts, this.keys] = [conflicts, keys];
    this.list.element.hidden = conflicts.length === 0;
    this.list.fill(
      conflicts.map((conflict) => [
        html("div", { class: "code" }, reduced(grammar, conflict)[0]),
        html("div", { class: "muted" }, tag(conflict), ` on ${abridged(conflict.tokens, 16)}`),
      ]),
    );
  }

  /** Turns to the conflict of a newly selected cell, or of the production under the cursor. */
  private followSelection(state: number): void {
    const { symbol, production } = this.session.choice;
    if (`${symbol} ${production} ${state}` === this.followed) return;
    this.followed = `${symbol} ${production} ${state}`;
    const isWanted = ({ states, tokens, productions }: Conflict) =>
      symbol === undefined ? productions.some((own) => own === production) : states.includes(state) && tokens.includes(symbol);
    const current = this.conflicts[this.index];
    if (this.conflicts.some(isWanted) && !(current && isWanted(current))) this.index = this.conflicts.findIndex(isWanted);
  }

  private explain(grammar: Grammar, conflict: Conflict): void {
    const { session } = this;
    const { trees, states, tokens } = conflict;
    const stateChip = (id: number) => button({ class: "chip" }, () => session.openOwnState(id, { symbol: tokens[0] }), `state ${id}`);
    fill(
      this.page,
      html("h2", {}, `${kindOf(conflict)} conflict on `, html("span", { class: "code" }, abridged(tokens, 40)), tag(conflict)),
      html("p", {}, verdict(conflict)),
      html("div", { class: "chips" }, ...firstFew(states, 8, stateChip)),
      html("div", { class: "sides" }, this.side(grammar, conflict, 0), this.side(grammar, conflict, 1)),
      ...this.sentence(conflict),
      ...this.fixes(conflict),
      html("h3", {}, "In full"),
      html("pre", {}, conflict.text),
    );
    if (!trees) return;
    const locate = (production: number) => session.locate(production);
    const pictures = [markedAgainst(trees[0], trees[1], locate), markedAgainst(trees[1], trees[0], locate)].map((tree) => forestPicture([tree], conflict.point));
    // The style sheet puts wide trees one above the other, so that they are not cut off.
    for (const size of ["width", "height"] as const) {
      this.page.style.setProperty(`--tree-${size}`, `${Math.max(...pictures.map((picture) => picture.viewBox.baseVal[size]))}px`);
    }
    pictures.forEach((picture, side) => {
      this.canvases[side]?.show(picture, `conflict ${this.index + 1} tree ${side + 1}`);
      this.canvases[side]?.reveal(picture.querySelector(".dot"));
    });
  }

  private side(grammar: Grammar, { productions, trees, inputs }: Conflict, side: 0 | 1): HTMLElement {
    const [production, input] = [productions[side], inputs?.[side]];
    const link = production !== null && button({ class: "link code" }, () => this.session.locate(production), grammar.production(production));
    const example = input ? html("p", { class: "code" }, input.join(" ")) : html("p", { class: "muted" }, "No input was found that needs this.");
    const caption = html("figcaption", {}, html("b", {}, link ? "Reduce " : "Shift"), link);
    return html("figure", {}, caption, trees ? this.canvases[side]?.element : example);
  }

  private sentence({ sentence, sentence_point }: Conflict): Child[] {
    if (!sentence) return [];
    const run = () => this.session.choose({ view: "playground", input: sentence.join(" ") });
    return [
      html("h3", {}, "An input that meets it"),
      html("p", { class: "code" }, sentence.toSpliced(sentence_point ?? 0, 0, "•").join(" ")),
      this.session.transport.isLive && button({ class: "link" }, run, "Step through it"),
    ];
  }

  private fixes({ fixes, is_cut_short }: Conflict): Child[] {
    const entries = fixes.map(({ title, edits }) => {
      const written = edits.map(({ text }) => text.trim()).filter(Boolean);
      return html("li", {}, title, written.length > 0 && html("pre", {}, written.join("\n")));
    });
    const remark = fixes.length > 0 ? "The editor offers these as quick fixes on the conflict." : "No fix was found.";
    return [
      html("h3", {}, "Fixes"),
      html("ul", { "aria-label": "Fixes" }, ...entries),
      html("p", { class: "muted" }, remark, is_cut_short && " The budget ran out before all candidates were checked."),
    ];
  }
}
