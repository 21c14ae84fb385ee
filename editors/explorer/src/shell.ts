import { conflictCounts, summary } from "./counts";
import { button, checkbox, html, onKeys } from "./dom";
import type { Overview } from "./protocol";
import { messageOf, type Session, type ViewName, viewNames } from "./session";
import { AutomatonView } from "./views/automaton";
import { ConflictsView } from "./views/conflicts";
import { PlaygroundView } from "./views/playground";
import { RailroadView } from "./views/railroad";
import { SetsView } from "./views/sets";
import { TableView } from "./views/table";
import { TransformView } from "./views/transform";
import type { View } from "./views/view";

/** The tabs and the messages around the views. It draws the chosen view whenever anything changes. */
export class Shell {
  private readonly views: Record<ViewName, View>;
  private readonly tabs = new Map(viewNames.map((name) => [name, this.tab(name)]));
  private readonly fileName = html("h1", { class: "code" });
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
      transform: new TransformView(session),
    };
    for (const name of viewNames) {
      const { toolbar, content } = this.views[name];
      this.panel.append(html("section", { id: name, class: "view" }, toolbar, content));
    }
    const tabList = html("nav", { role: "tablist", "aria-label": "Views" }, ...this.tabs.values());
    this.tabs.get("conflicts")?.append(this.badge);
    this.cursor.input.checked = true;
    this.cursor.element.hidden = true;
    const footer = html("footer", {}, this.summary, this.status, this.cursor.element);
    document.body.append(html("header", {}, tabList, this.fileName), this.panel, this.problem, footer);

    const step = (by: number) => () => this.open(viewNames.at((viewNames.indexOf(session.choice.view) + by) % viewNames.length));
    onKeys(tabList, { ArrowLeft: step(-1), ArrowRight: step(1) });
    onKeys(document.body, {
      ...Object.fromEntries(viewNames.map((name, index) => [index + 1, () => this.open(name)])),
      "/": () => this.panel.querySelector<HTMLInputElement>(".view:not([hidden]) input[type=text]")?.focus(),
    });
    this.panel.addEventListener("keydown", (event) => event.key === "Escape" && this.leaveBox(event.target));
    session.redraw = () => void this.draw();
    session.say = (message) => (this.status.textContent = message);
    session.redraw();
  }

  /** The switch appears with the first news of a cursor, since not every page has an editor. */
  followsCursor(): boolean {
    this.cursor.element.hidden = false;
    return this.cursor.input.checked;
  }

  /** The reason why a view is not shown stands under its toolbar. Other problems stay below, where they move nothing. */
  complain(message: string | null, failed?: View): void {
    if (failed && failed.content.previousSibling !== this.problem) failed.content.before(this.problem);
    if (!failed && this.panel.nextSibling !== this.problem) this.panel.after(this.problem);
    this.problem.textContent = message;
  }

  /** The keys go to the view again. */
  private leaveBox(box: EventTarget | null): void {
    if (!(box instanceof HTMLInputElement || box instanceof HTMLSelectElement)) return;
    box.blur();
    this.views[this.session.choice.view].content.querySelector<HTMLElement>(".viewport, .grid")?.focus({ preventScroll: true });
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
      this.complain(edition.overview.problem);
      show();
    } catch (error) {
      if (drawing !== this.lastDrawing) return;
      // The old picture stays, greyed: halfway through an edit, it is what the user wants to come back to.
      view.content.inert = true;
      view.retract?.();
      this.complain(messageOf(error), view);
    }
    this.panel.ariaBusy = "false";
  }

  private summarise(overview: Overview): void {
    this.fileName.textContent = this.fileName.title = overview.file_name ?? document.title;
    this.summary.textContent = `This file: ${summary(overview)}`;
    this.badge.textContent = overview.cause_count > 0 ? overview.cause_count.toLocaleString("en") : "";
    this.badge.title = conflictCounts(overview);
  }
}
