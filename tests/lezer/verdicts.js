// Reads lines of JSON that hold a grammar as `text`, and writes each back with the generator's verdict.
// LRLENS_VERDICTS may name a folder that keeps the verdicts between runs.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { buildParserFile } from "@lezer/generator";

const folder = process.env.LRLENS_VERDICTS;
const lock = readFileSync(new URL("package-lock.json", import.meta.url));

function judge(text) {
  const warnings = [];
  try {
    buildParserFile(text, { warn: (warning) => warnings.push(warning) });
    return { error: null, warnings };
  } catch (error) {
    const overflowedAfterChecks = error instanceof RangeError && error.stack.includes("createsCycle");
    return { error: error.message, overflowedAfterChecks, warnings };
  }
}

function recall(text) {
  const path = join(folder, createHash("sha256").update(lock).update(text).digest("hex"));
  if (!existsSync(path)) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(`${path}.${process.pid}`, JSON.stringify(judge(text)));
    renameSync(`${path}.${process.pid}`, path);
  }
  return JSON.parse(readFileSync(path, "utf8"));
}

for await (const line of createInterface({ input: process.stdin })) {
  const question = JSON.parse(line);
  console.log(JSON.stringify({ ...question, ...(folder ? recall : judge)(question.text) }));
}
