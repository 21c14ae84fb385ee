import { button, html, onKeys } from "../dom";
import type { Edition } from "../edition";
import { Canvas } from "../parts/canvas";
import { List } from "../parts/list";
import { railroadPicture } from "../pictures/railroad";
import type { Session } from "../session";
import type { View } from "./view";

export class RailroadView implements View {
  readonly toolbar: HTMLElement;
  readonly content: HTMLElement;
  private readonly filter = html("input", { type: "text", spellcheck: false, placeholder: "Filter the rules", "aria-label": "Filter the rules" });
  private readonly title = html("h2", { class: "code" });
  private readonly source = button({ class: "link" }, () => this.locate(), "Show in the source");
  private readonly list = new List("Rules", (index) => this.session.choose({ rule: this.listed[index] }));
  private readonly canvas: Canvas;
  private listed: string[] = [];
  private firstProduction: number | undefined;

  constructor(private readonly session: Session) {
    this.canvas = new Canvas(session, "Railroad diagram");
    this.toolbar = html("div", { class: "toolbar" }, this.filter, this.title, this.source);
    this.content = html("div", { class: "split listed" }, this.list.element, this.canvas.element);
    this.list.element.classList.add("code");
    this.filter.addEventListener("input", () => session.redraw());
    onKeys(this.filter, { Enter: () => session.choose({ rule: this.listed[0] }), ArrowDown: () => this.list.element.focus() });
  }

  async load(edition: Edition): Promise<() => void> {
    const { session } = this;
    const { rules, problem } = edition.overview;
    const rule = rules.find((name) => name === session.choice.rule) ?? rules[0];
    if (rule === undefined) throw new Error(problem ?? "The file has no rules.");
    this.fillList(rules);
    this.list.select(this.listed.indexOf(rule));
    const track = await edition.askOnce({ ask: "railroad", rule });
    return () => {
      const picture = railroadPicture(track, {
        openRule: (name) => (rules.includes(name) ? session.choose({ rule: name }) : session.say(`${name} has no rule.`)),
        locate: (production) => session.locate(production),
      });
      this.title.textContent = rule;
      this.firstProduction = ("choice" in track ? track.choice[0]?.production : undefined) ?? undefined;
      this.source.hidden = this.firstProduction === undefined || !session.transport.isLive;
      this.canvas.show(picture, `rule ${rule}`);
      const underCursor = picture.querySelector(`[data-production="${session.choice.production}"]`);
      underCursor?.classList.add("cursor");
      this.canvas.reveal(underCursor);
    };
  }

  private fillList(rules: string[]): void {
    const wanted = this.filter.value.trim().toLowerCase();
    const matches = rules.filter((name) => name.toLowerCase().includes(wanted));
    if (matches.join("\n") !== this.listed.join("\n")) this.list.fill(matches.map((name) => [name]));
    this.listed = matches;
  }

  private locate(): void {
    if (this.firstProduction !== undefined) this.session.locate(this.firstProduction);
  }
}
