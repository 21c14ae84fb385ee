// Runs the cases that the arguments select. Start it through ./run.
import assert from "node:assert/strict";
import { browser, faults } from "./browser";
import { automaton } from "./cases/automaton";
import { conflicts } from "./cases/conflicts";
import { exported } from "./cases/exported";
import { guards } from "./cases/guards";
import { live } from "./cases/live";
import { looks } from "./cases/looks";
import { panel } from "./cases/panel";
import { playground } from "./cases/playground";
import { railroad } from "./cases/railroad";
import { table } from "./cases/table";
import { transform } from "./cases/transform";
import { text } from "./cases/text";
import { stopServers } from "./server";

const groups = { automaton, table, conflicts, playground, railroad, transform, live, exported, panel, looks, text, guards };
const words = process.argv.slice(2);
const selected = Object.entries(groups)
  .flatMap(([group, cases]) => Object.entries<() => Promise<void>>(cases).map(([name, run]) => ({ name: `${group}/${name}`, run })))
  .filter(({ name }) => words.length === 0 || words.some((word) => name.includes(word)));

let failures = 0;
for (const { name, run } of selected) {
  const start = Date.now();
  try {
    await run();
    assert.deepEqual(faults, []);
    console.log(`ok      ${name} (${((Date.now() - start) / 1000).toFixed(1)} s)`);
  } catch (error) {
    failures += 1;
    console.log(`FAILED  ${name}\n${[String(error).slice(0, 2000), ...faults].join("\n").replace(/^/gm, "        ")}`);
  }
  for (const context of browser.contexts()) await context.close();
  stopServers();
  faults.length = 0;
}
await browser.close();
console.log(`${selected.length - failures} passed, ${failures} failed`);
process.exit(failures === 0 && selected.length > 0 ? 0 : 1);
