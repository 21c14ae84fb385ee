import { explore, reads } from "../browser";
import { fixture } from "../server";

export const playground = {
  async steps() {
    const explorer = await explore(fixture("expressions.grammar"), "#view=playground");
    await explorer.view.getByLabel("Input", { exact: true }).fill("a * a");
    await reads(explorer.find(".counter"), ["Step 9 of 9"]);
    await reads(explorer.find(".node"), ["a", "F", "T", "*", "a", "F", "T", "E", "Z"]);
    await explorer.click("Start");
    await reads(explorer.detail("Table cell", ".link"), ["ACTION[0, a] = s5"]);
    await explorer.press("ArrowRight", "ArrowRight", "ArrowRight", "ArrowRight");
    await reads(explorer.detail("Stack", ".chip"), ["0", "T 2", "* 7"]);
    await reads(explorer.detail("Rest of the input", ".chip"), ["a", "$"]);
    await explorer.click("Back");
    await reads(explorer.find(".node"), ["a", "F", "T"]);
    await reads(explorer.detail("Table cell"), ["T → T • * F"]);
    await explorer.click("ACTION[2, *] = s7");
    await reads(explorer.view.getByRole("gridcell", { selected: true }), ["s7"]);
  },

  async rejection() {
    const explorer = await explore(fixture("expressions.grammar"), "#view=playground");
    await explorer.choose("Examples", "reject: a + * a");
    await reads(explorer.find("h2"), ["The input is rejected"]);
    await reads(explorer.detail("Table cell", ".link"), ["ACTION[6, *] = error"]);
    await explorer.view.getByLabel("Input", { exact: true }).fill("a + ?");
    await reads(explorer.find(".details > p"), /\?/);
  },

  async "deep-tree"() {
    const explorer = await explore(fixture("expressions.grammar"), "#view=playground");
    await explorer.view.getByLabel("Input", { exact: true }).fill(`${"(".repeat(5000)}a${")".repeat(5000)}`);
    await reads(explorer.find(".counter"), ["Step 25005 of 25005"]);
    await reads(explorer.find(".node"), /…/);
  },

  async yacc() {
    const explorer = await explore(fixture("markup.y"), "#view=playground");
    await explorer.view.getByLabel("Input", { exact: true }).fill("'a'");
    await reads(explorer.find("h2"), ["The input is accepted"]);
    await reads(explorer.find(".node"), ["'a'", "constructor", "__proto__", "s", "$end", "$accept"]);
  },
};
