import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { counts, reads, visit } from "../browser";
import { copyOf, example, exportPage, fixture } from "../server";

const visitExport = (grammar: string) => visit(pathToFileURL(exportPage(copyOf(grammar))).href);

export const exported = {
  async views() {
    const explorer = await visitExport(fixture("expressions.grammar"));
    await counts(explorer.find(".state"), 22);
    await explorer.view.getByLabel("Find a state").fill("e + t .");
    await explorer.press("Enter");
    await explorer.isAt(13);
    await explorer.choose("Algorithm", "LALR(1)");
    await explorer.isAt(9);
    await explorer.open("Table");
    await reads(explorer.find(".line.current .cell"), ["r1", "s7", "", "r1", "", "r1", "", "", ""]);
    await explorer.open("Sets");
    await reads(explorer.detail("Class", "td.yes"), ["yes", "yes", "yes"]);
    await explorer.open("Playground");
    await reads(explorer.find(".leaf"), ["a", "+", "a", "*", "a"]);
    await explorer.choose("Examples", "reject: a + * a");
    await reads(explorer.find("h2"), ["The input is rejected"]);
    await explorer.open("Railroad");
    await reads(explorer.find(".node"), ["E"]);
    assert.deepEqual(explorer.requests, [explorer.page.url()]);
  },

  async conflict() {
    const explorer = await visitExport(example("dangling-else.grammar"));
    await explorer.open("Conflicts");
    await counts(explorer.find(".picture"), 2);
    assert.match((await explorer.savedPicture()).svg, />else</);
  },

  async "left-out"() {
    const explorer = await visitExport(example("java-subset.grammar"));
    await explorer.choose("Algorithm", "LR(1)");
    await reads(explorer.problem, /too many for an exported page/);
    await explorer.choose("Algorithm", "LALR(1)");
    await reads(explorer.problem, [""]);
  },
};
