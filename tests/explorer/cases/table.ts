import assert from "node:assert/strict";
import { eventually } from "../../support/eventually";
import { explore, reads } from "../browser";
import { example, fixture } from "../server";

export const table = {
  async cells() {
    const explorer = await explore(fixture("expressions.grammar"), "#view=table");
    await explorer.choose("Algorithm", "SLR(1)");
    await reads(explorer.view.getByRole("columnheader"), ["state", "+", "*", "(", ")", "a", "$", "E", "T", "F"]);
    const row = (state: number) => explorer.find(".line").nth(state).getByRole("gridcell");
    await reads(row(0), ["", "", "s4", "", "s5", "", "1", "2", "3"]);
    await reads(row(1), ["s6", "", "", "", "", "acc", "", "", ""]);
    await reads(row(2), ["r2", "s7", "", "r2", "", "r2", "", "", ""]);
    await row(2).first().click();
    await reads(explorer.detail("Selected cell"), ["E → T •"]);
    await explorer.press("ArrowRight");
    await reads(explorer.detail("Selected cell", "h3"), ["ACTION[2, *] = s7"]);
    await reads(explorer.detail("Selected cell"), ["T → T • * F"]);
    await explorer.choose("Algorithm", "LR(0)");
    await reads(explorer.find(".cell.conflict"), ["s7/r2", "s7/r1"]);
    await reads(explorer.detail("Selected cell"), ["E → T •", "T → T • * F"]);
  },

  async lazy() {
    const explorer = await explore(example("java-subset.grammar"), "#view=table");
    const grid = explorer.view.getByRole("grid");
    const last = Number(await grid.getAttribute("aria-rowcount")) - 2;
    await reads(explorer.view.getByRole("rowheader").first(), ["0"]);
    await grid.evaluate((element) => element.scrollTo(element.scrollWidth, element.scrollHeight));
    await reads(explorer.view.getByRole("rowheader").last(), [String(last)]);
    assert(last > 200 && (await explorer.find(".line").count()) < 60);
    assert((await explorer.view.getByRole("columnheader").count()) < Number(await grid.getAttribute("aria-colcount")) / 2);
    await eventually(async () => {
      const [frame, head, side] = await Promise.all([grid, explorer.find(".head"), explorer.find(".side").last()].map((part) => part.boundingBox()));
      assert(frame && head && side);
      assert.deepEqual([head.y, side.x], [frame.y, frame.x]);
    });
  },

  async sets() {
    const explorer = await explore(fixture("expressions.grammar"), "#view=sets");
    await reads(explorer.find('[data-rule="T"] td'), ["no", "(  a  ", "$  )  *  +  "]);
    await reads(explorer.detail("Class", "td:nth-child(2)"), ["no", "no", "yes", "yes", "yes"]);
    await reads(explorer.detail("Class", "td:nth-child(3)"), ["", "12", "12", "12", "22"]);
  },
};
