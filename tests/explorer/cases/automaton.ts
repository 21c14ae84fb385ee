import assert from "node:assert/strict";
import { counts, explore, reads } from "../browser";
import { example, fixture } from "../server";

const expressions = fixture("expressions.grammar");

export const automaton = {
  async whole() {
    const explorer = await explore(expressions);
    await counts(explorer.find(".state"), 22);
    await counts(explorer.find(".arrow"), 38);
    await explorer.find('[data-state="6"]').click();
    await explorer.isAt(6);
    await reads(explorer.find(".state.selected text"), ["6", "E → E + • T", "+ $"]);
    await reads(explorer.detail("Closure"), ["T → • T * F", "T → • F", "F → • ( E )", "F → • a"]);
    await reads(explorer.detail("Shortest path from the start", ".chip"), ["0", "E 1", "+ 6"]);
    await explorer.view.getByRole("checkbox", { name: "Closure" }).check();
    await counts(explorer.find(".state.selected .row"), 5);
    await explorer.find(".state.selected .row").nth(1).click();
    await reads(explorer.said, ["Line 3: T → T * F | F"]);
  },

  async kinds() {
    const explorer = await explore(expressions, "#state=13");
    await reads(explorer.detail("Items"), ["E → E + T •", "T → T • * F"]);
    await explorer.choose("Algorithm", "LALR(1)");
    await counts(explorer.find(".state"), 12);
    await explorer.isAt(9);
    await explorer.choose("Algorithm", "LR(0)");
    await reads(explorer.find(".state.conflict .number"), ["2", "9"]);
    await explorer.click("Next conflict");
    await explorer.isAt(2);
    await reads(explorer.detail("Conflicts on", ".chip"), ["*"]);

    await explorer.choose("Kind of automaton", "NFA");
    await counts(explorer.find(".state"), 20);
    await reads(explorer.detail("Items"), ["E → T •"]);
    await reads(explorer.find(".label text"), /ε/);
    await explorer.choose("Kind of automaton", "Past-reduced");
    await counts(explorer.find(".state"), 8);
    await reads(explorer.detail("Items"), ["E → … •", "T → … • * F"]);
    await reads(explorer.detail("Decision trees", ".hanging"), /\(E → T\).*\(E → E \+ T\)/s);
  },

  async neighbourhood() {
    const explorer = await explore(example("java-subset.grammar"));
    await reads(explorer.find(".size"), /^\d{3} states$/);
    await explorer.press("/");
    await explorer.page.keyboard.type("Parameter -> Type . NAME");
    await reads(explorer.view.getByRole("listbox").getByRole("option"), /^\d+ Parameter → Type • NAME$/);
    await explorer.press("Enter");
    await reads(explorer.detail("Items"), /Parameter → Type • NAME/);
    await reads(explorer.detail("Shortest path from the start", ".chip"), /^0\n.*\nType \d+$/s);
    assert((await explorer.find(".state").count()) <= 14);
    await explorer.find(".state").filter({ hasText: "Parameter → Type NAME •" }).click();
    await reads(explorer.detail("Items"), ["Parameter → Type NAME •"]);
  },

  async keyboard() {
    const explorer = await explore(expressions, "#state=1");
    await explorer.view.getByRole("checkbox", { name: "Neighbours only" }).check();
    await reads(explorer.find(".state .number"), ["1", "0", "6"]);
    await explorer.press("Tab", "ArrowRight", "Enter");
    await explorer.isAt(6);
    await explorer.press("Backspace");
    await explorer.isAt(1);
    await explorer.press("/", "1", "2", "Enter");
    await explorer.isAt(12);
    await explorer.press("Escape", "2", "ArrowRight");
    await reads(explorer.page.getByRole("tab", { selected: true }), ["Sets"]);
  },

  async address() {
    const explorer = await explore(expressions, "#state=99");
    await reads(explorer.said, ["There is no state 99."]);
    await explorer.isAt(0);
    await explorer.page.evaluate(() => (location.hash = "state=7&view=table"));
    await explorer.isAt(7);
    await reads(explorer.find(".line.current .side"), ["7"]);
  },
};
