import { counts, explore, reads } from "../browser";
import { fixture } from "../server";

export const railroad = {
  async links() {
    const explorer = await explore(fixture("expressions.grammar"), "#view=railroad");
    await reads(explorer.view.getByRole("option"), ["Z", "E", "T", "F"]);
    await explorer.view.getByRole("link", { name: "E" }).click();
    await reads(explorer.find(".node"), ["E", "+", "T", "T"]);
    await explorer.press("/", "f", "Enter");
    await reads(explorer.find(".node.leaf"), ["(", ")", "a"]);
    await explorer.view.getByRole("link", { name: "a" }).press("Enter");
    await reads(explorer.said, ["Line 4: F → ( E ) | a"]);
  },

  async lezer() {
    const explorer = await explore(fixture("lists.grammar"), "#view=railroad");
    await reads(explorer.find(".node"), ['"["', "Item", '","', "Item", '"]"']);
    // The arrow on the way back of the one repetition.
    await counts(explorer.find(".head"), 1);
  },
};
