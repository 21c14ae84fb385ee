import { button, fill, html } from "../dom";
import type { Edition } from "../edition";
import { messageOf, type Session } from "../session";
import type { View } from "./view";

const forms: Record<string, string> = {
  ll1: "LL(1)",
  "no-left-recursion": "No left recursion",
  "left-factored": "Left-factored",
  "no-useless": "No useless symbols",
  "no-empty": "No empty productions",
  "no-unit": "No unit productions",
  cnf: "Chomsky normal form",
  gnf: "Greibach normal form",
  bnf: "Plain BNF",
};

/** The grammar after each pass on the way to a textbook form. */
export class TransformView implements View {
  private readonly form = html("select", { "aria-label": "Form" });
  private readonly apply = button({}, () => void this.applyToFile(), "Apply to the file");
  readonly toolbar = html("div", { class: "toolbar" }, this.form, this.apply);
  readonly content = html("div", { class: "steps", tabindex: 0 });
  private shown: Edition | undefined;

  constructor(private readonly session: Session) {
    this.form.append(...Object.entries(forms).map(([key, title]) => new Option(title, key)));
    this.form.addEventListener("change", () => session.redraw());
    this.retract();
  }

  async load(edition: Edition): Promise<() => void> {
    const { steps, loss, left } = await edition.askOnce({ ask: "transform", form: this.form.value });
    return () => {
      this.shown = edition;
      this.apply.hidden = !edition.overview.has_editor || steps.length === 0 || loss !== null;
      fill(
        this.content,
        steps.length === 0 && left.length === 0 && html("p", { class: "yes" }, "The grammar has this form already."),
        loss !== null && html("p", { class: "muted" }, `This cannot replace the file, because ${loss}.`),
        left.length > 0 && html("p", { class: "no" }, "The result is not LL(1):"),
        left.length > 0 && html("ul", {}, ...left.map((conflict) => html("li", {}, conflict))),
        ...steps.flatMap(({ sentence, text }, index) => [html("h2", {}, `${index + 1}. ${sentence}`), html("pre", {}, text)]),
      );
    };
  }

  retract(): void {
    this.apply.hidden = true;
  }

  private async applyToFile(): Promise<void> {
    try {
      await this.shown?.ask({ ask: "apply-transform", form: this.form.value });
    } catch (error) {
      this.session.say(messageOf(error));
    }
  }
}
