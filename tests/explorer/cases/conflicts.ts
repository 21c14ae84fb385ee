import { counts, explore, reads } from "../browser";
import { example, fixture } from "../server";

export const conflicts = {
  async ambiguity() {
    const explorer = await explore(example("dangling-else.grammar"), "#view=conflicts");
    await reads(explorer.find("h2"), ["Shift/reduce conflict on elseambiguous"]);
    const leaves = "if test then if test then Stmt else Stmt".split(" ");
    for (const tree of ["First tree", "Second tree"]) {
      await reads(explorer.detail(tree, ".leaf"), leaves);
      await reads(explorer.detail(tree, ".node.marked"), ["Stmt", "Stmt"]);
      await counts(explorer.detail(tree, ".dot"), 1);
    }
    await reads(explorer.detail("Fixes", "li"), /else/);
    await explorer.click("Step through it");
    await reads(explorer.find("h2"), ["The input is accepted"]);
    await explorer.open("Conflicts");
    await explorer.find(".chip").first().click();
    await reads(explorer.detail("Selected cell", "h3"), /^ACTION\[\d+, else\] = s\d+ \/ r\d+$/);
  },

  async difference() {
    const explorer = await explore(fixture("two-conflicts.grammar"), "#view=conflicts");
    await reads(explorer.find(".list .tag"), ["ambiguous", "lookahead"]);
    // Both trees have the same Name under different parents.
    await reads(explorer.detail("First tree", ".node:not(.marked, .leaf)"), ["Name"]);
    await reads(explorer.find(".node.marked"), ["Cast", "Start", "Call", "Start"]);
    await reads(explorer.find("figcaption"), ["Reduce Cast → f", "Reduce Call → f"]);
    await explorer.find(".list").focus();
    await explorer.press("ArrowDown");
    await reads(explorer.find(".page > p").first(), /^2 tokens of lookahead/);
    await reads(explorer.find("figure > *"), ["Reduce Right → k", "k x z", "Reduce Left → k", "k x y"]);
  },

  async none() {
    const explorer = await explore(fixture("expressions.grammar"), "#view=conflicts");
    await reads(explorer.find("h2"), ["No conflicts"]);
  },
};
