// Starts lrlens on copies of grammars, and ends what it has started.
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { createInterface } from "node:readline";

export const binary = process.env.LRLENS_BIN ?? "";
export const repository = resolve(import.meta.dirname, "..", "..");
export const example = (name: string) => join(repository, "grammars", name);
export const fixture = (name: string) => join(import.meta.dirname, "fixtures", name);

const scratch = mkdtempSync(join(tmpdir(), "lrlens-explorer-"));
const children: ChildProcess[] = [];

export function stopServers(): void {
  for (const child of children.splice(0)) child.kill();
}

process.on("exit", () => {
  stopServers();
  rmSync(scratch, { recursive: true, force: true });
});
// Turned into an exit, so that the handler above runs.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(130));

/** In a folder of its own. */
export function copyOf(grammar: string, name = basename(grammar)): string {
  const file = join(mkdtempSync(join(scratch, "case-")), name);
  copyFileSync(grammar, file);
  return file;
}

/** Runs a command whose first line of output is the page's address. */
export async function start(command: string, ...words: string[]) {
  const child = spawn(command, words, { stdio: ["ignore", "pipe", "inherit"] });
  children.push(child);
  const lines = createInterface(child.stdout);
  const [address] = (await Promise.race([once(lines, "line"), once(lines, "close")])) as [string?];
  if (!address) throw new Error(`${command} gave no address`);
  return { address, child };
}

export const serve = (file: string) => start(binary, "explore", "--no-open", file);

/** The path of the exported page. The grammar is gone by then. */
export function exportPage(file: string): string {
  execFileSync(binary, ["explore", "--output", `${file}.html`, file]);
  rmSync(file);
  return `${file}.html`;
}
