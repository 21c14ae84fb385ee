import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { type Explorer, explore, visit } from "../browser";
import { copyOf, example, fixture, serve } from "../server";

const paper = ({ page }: Explorer) => page.evaluate(() => getComputedStyle(document.body).backgroundColor);

/** The boxes that overlap another, and the texts that stick out of their box. */
function flaws(explorer: Explorer): Promise<string[]> {
  return explorer.find(".state, .label, .node").evaluateAll((parts) => {
    const frames = parts.map((part) => part.querySelector("rect")?.getBoundingClientRect() ?? new DOMRect());
    return frames.flatMap((own, index) => {
      const overlaps = frames.some((other) => other !== own && other.left < own.right && own.left < other.right && other.top < own.bottom && own.top < other.bottom);
      const texts = [...(parts[index]?.querySelectorAll("text") ?? [])].map((text) => text.getBoundingClientRect());
      const sticksOut = texts.some((text) => text.left < own.left || text.right > own.right);
      return overlaps || sticksOut ? (parts[index]?.textContent ?? "") : [];
    });
  });
}

export const looks = {
  async themes() {
    const { address } = await serve(copyOf(fixture("expressions.grammar")));
    const [light, dark] = ["rgb(255, 255, 255)", "rgb(27, 29, 33)"];
    assert.equal(await paper(await visit(address, { colorScheme: "light" })), light);
    assert.equal(await paper(await visit(address, { colorScheme: "dark" })), dark);
    assert.equal(await paper(await visit(`${address}#theme=dark`, { colorScheme: "light" })), dark);
  },

  async "no-overlap"() {
    for (const [grammar, tabs] of [
      ["expressions.grammar", ["Automaton", "Playground"]],
      ["dangling-else.grammar", ["Automaton", "Conflicts", "Railroad"]],
      ["java-subset.grammar", ["Automaton", "Playground", "Railroad"]],
    ] as const) {
      const explorer = await explore(example(grammar), "#state=5");
      for (const tab of tabs) {
        await explorer.open(tab);
        assert((await explorer.find(".state, .node").count()) > 0);
        assert.deepEqual(await flaws(explorer), [], `${tab} of ${grammar}`);
      }
    }
  },

  async "saved-tikz"() {
    const grammar = copyOf(fixture("greek.grammar"));
    const explorer = await explore(grammar);
    const pictures = [];
    for (const tab of ["Automaton", "Conflicts", "Railroad"]) {
      await explorer.open(tab);
      const { name, text } = await explorer.savedTikz();
      assert.match(name, /\.tex$/);
      for (const spelling of ["E$_1$", String.raw`\%\textbackslash{}`]) assert(text.includes(spelling), `${tab}: ${text}`);
      pictures.push(text);
    }
    assert(pictures[0]?.includes(String.raw`E$_1$ $\rightarrow$ $\alpha$ {[U+4E2D]} $\bullet$`));
    const document = String.raw`\documentclass{article}\usepackage{tikz}\begin{document}${pictures.join("\n")}\end{document}`;
    writeFileSync(`${grammar}.tex`, document);
    execFileSync("pdflatex", ["-interaction=nonstopmode", "-halt-on-error", "-draftmode", `${grammar}.tex`], { cwd: dirname(grammar) });
  },

  async "saved-picture"() {
    const explorer = await explore(fixture("expressions.grammar"));
    const { name, svg } = await explorer.savedPicture();
    assert.equal(name, "dfa-lr1.svg");
    assert.match(svg, /^<svg xmlns="http:\/\/www.w3.org\/2000\/svg"/);
    assert.match(svg, /<text [^>]*fill="rgb\(29, 35, 43\)"[^>]*font-size="13px"[^>]*>F → \( E \) •</);
    assert.doesNotMatch(svg, /var\(|class=|color\(/);
  },
};
