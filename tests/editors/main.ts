// Runs the cases that the arguments select. Start it through ./run.
import { rmSync } from "node:fs";
import { nvimCases } from "./nvim/cases";
import { type Case, output, updatesScreenshot } from "./support";
import { vscodeCases } from "./vscode/cases";
import { closeEditor } from "./vscode/session";

const words = updatesScreenshot ? ["vscode/screenshot"] : process.argv.slice(2);
const all: Case[] = [...nvimCases, ...vscodeCases];
const unknown = words.find((word) => !all.some(({ name }) => name.includes(word)));
if (unknown !== undefined) {
  console.error(`No case's name holds "${unknown}". The cases:\n${all.map(({ name }) => name).join("\n")}`);
  process.exit(2);
}
const selected = all.filter(({ name }) => words.length === 0 || words.some((word) => name.includes(word)));

// Turned into an exit, so that the handlers that stop the editors run.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(130));
rmSync(output, { recursive: true, force: true });

let failures = 0;
for (const { name, run } of selected) {
  const start = Date.now();
  try {
    await run();
    console.log(`ok      ${name} (${((Date.now() - start) / 1000).toFixed(1)} s)`);
  } catch (error) {
    failures += 1;
    console.log(`FAILED  ${name}\n${String(error).replace(/^/gm, "        ")}`);
  }
}
await closeEditor();
console.log(`${selected.length - failures} passed, ${failures} failed`);
process.exit(failures === 0 ? 0 : 1);
