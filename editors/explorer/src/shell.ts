import { button, checkbox, html, onKeys } from "./dom";
import type { Overview } from "./protocol";
import { messageOf, type Session, type ViewName, viewNames } from "./session";
import { AutomatonView } from "./views/automaton";
import { ConflictsView } from "./views/conflicts";
import { PlaygroundView } from "./views/playground";
import { RailroadView } from "./views/railroad";
import { SetsView } from "./views/sets";
import { TableView } from "./views/table";
import type { View } from "./views/view";

/** The tabs and the messages around the views. It draws the chosen view whenever anything changes. */
export class Shell {
  private readonly views: Record<ViewName, View>;
  private readonly tabs = new Map(viewNames.map((name) => [name, this.tab(name)]));
  private readonly badge = html("span", { class: "badge" });
  private readonly summary = html("span", { class: "summary" });
  private readonly problem = html("p", { class: "problem", role: "alert" });
  private readonly status = html("span", { class: "said", role: "status" });
  private readonly cursor = checkbox("Follow the cursor", () => {});
  private readonly panel = html("main", { role: "tabpanel" });
  private lastDrawing = 0;

  constructor(private readonly session: Session) {
    this.views = {
      automaton: new AutomatonView(session),
      table: new TableView(session),
      sets: new SetsView(session),
      conflicts: new ConflictsView(session),
      playground: new PlaygroundView(session),
      railroad: new RailroadView(session),
    };
    for (const name of viewNames) {
      const { toolbar, content } = this.views[name];
      this.panel.append(html("section", { id: name, class: "view" }, toolbar, content));
    }
    const tabList = html("nav", { role: "tablist", "aria-label": "Views" }, ...this.tabs.values());
    this.tabs.get("conflicts")?.append(this.badge);
    this.cursor.input.checked = true;
    this.cursor.element.hidden = true;
    document.body.append(tabList, this.panel, this.problem, html("footer", {}, this.summary, this.status, this.cursor.element));

    const step = (by: number) => () => this.open(viewNames.at((viewNames.indexOf(session.choice.view) + by) % viewNames.length));
    onKeys(tabList, { ArrowLeft: step(-1), ArrowRight: step(1) });
    onKeys(document.body, {
      ...Object.fromEntries(viewNames.map((name, index) => [index + 1, () => this.open(name)])),
      "/": () => this.panel.querySelector<HTMLInputElement>(".view:not([hidden]) input[type=text]")?.focus(),
    });
    session.redraw = () => void this.draw();
    session.say = (message) => (this.status.textContent = message);
    session.redraw();
  }

  /** The switch appears with the first news of a cursor, since not every page has an editor. */
  followsCursor(): boolean {
    this.cursor.element.hidden = false;
    return this.cursor.input.checked;
  }

  complain(message: string | null): void {
    this.problem.textContent = message;
  }

  private tab(view: ViewName): HTMLButtonElement {
    const attributes = { role: "tab", id: `${view}-tab`, "aria-controls": view, title: `Key ${viewNames.indexOf(view) + 1}` };
    return button(attributes, () => this.open(view), view.charAt(0).toUpperCase() + view.slice(1));
  }

  private open(view: ViewName = "automaton"): void {
    this.session.choose({ view });
    this.tabs.get(view)?.focus();
  }

  private async draw(): Promise<void> {
    const [drawing, chosen] = [++this.lastDrawing, this.session.choice.view];
    const view = this.views[chosen];
    for (const [name, tab] of this.tabs) {
      tab.ariaSelected = String(name === chosen);
      tab.tabIndex = name === chosen ? 0 : -1;
      this.views[name].content.parentElement?.toggleAttribute("hidden", name !== chosen);
    }
    this.panel.setAttribute("aria-labelledby", `${chosen}-tab`);
    this.panel.ariaBusy = "true";
    this.status.textContent = "";
    try {
      const edition = await this.session.edition;
      if (drawing !== this.lastDrawing) return;
      this.summarise(edition.overview);
      const show = await view.load(edition);
      if (drawing !== this.lastDrawing) return;
      view.content.inert = false;
      show();
      this.complain(edition.overview.problem);
    } catch (error) {
      if (drawing !== this.lastDrawing) return;
      // The old picture stays, greyed: halfway through an edit, it is what the user wants to come back to.
      view.content.inert = true;
      this.complain(messageOf(error));
    }
    this.panel.ariaBusy = "false";
  }

  private summarise({ summary, conflict_count }: Overview): void {
    this.summary.textContent = `This file: ${summary}`;
    this.badge.textContent = conflict_count > 0 ? String(conflict_count) : "";
  }
}
