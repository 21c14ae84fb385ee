import { explore, reads } from "../browser";
import { fixture } from "../server";

export const transform = {
  async steps() {
    const explorer = await explore(fixture("expressions.grammar"), "#view=transform");
    await reads(explorer.view.getByRole("heading"), ["1. Removed the left recursion of E and T with the new E' and T'."]);
    await explorer.view.getByRole("combobox").selectOption("no-empty");
    await reads(explorer.find(".yes"), ["The grammar has this form already."]);
  },
};
