import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";

export interface Case {
  name: string;
  run: () => Promise<void>;
}

export const here = import.meta.dirname;
export const repository = resolve(here, "..", "..");
/** Screenshots, one for each VS Code case. */
export const output = join(here, "output");
export const server = process.env.LRLENS_BIN ?? "";
export const tools = process.env.LRLENS_TOOLS ?? "";
export const updatesScreenshot = process.argv.includes("--update-screenshot");

const scratch = mkdtempSync(join(tmpdir(), "lrlens-editors-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));

/** A new home folder, with the fixtures and some samples in `work` and an empty `bin`, on a PATH that has no lrlens. */
export function freshProfile() {
  const home = mkdtempSync(join(scratch, "home-"));
  // The space and the accent check that editor and server agree on how URIs are escaped.
  const [work, bin] = [join(home, "my grammärs"), join(home, "bin")];
  cpSync(join(here, "fixtures"), work, { recursive: true });
  for (const sample of ["calculator.lalrpop", "calculator.lemon", "calculator-happy.y"]) {
    cpSync(join(repository, "grammars", sample), join(work, sample));
  }
  mkdirSync(bin);
  const path = (process.env.PATH ?? "").split(delimiter).filter((folder) => !existsSync(join(folder, "lrlens")));
  return { home, work, bin, env: { HOME: home, PATH: [bin, ...path].join(delimiter), LANG: "C.UTF-8" } };
}
