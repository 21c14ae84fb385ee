// Builds the server, and collects the licences of the crates in it.
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { env } from "node:process";
import { executableName } from "./targets.mjs";

export const repository = resolve("..", "..");
export const targetFolder = resolve(repository, env.CARGO_TARGET_DIR ?? "target");

/**
 * The server that `LRLENS_BIN` names, or else a new build.
 * @param {string} target
 * @param {{ isHost: boolean }} options A build for the host shares its work with `cargo build --release`.
 * @returns {string}
 */
export function serverFor(target, { isHost }) {
  // npm runs scripts in the package's folder; INIT_CWD is where the user typed the path.
  if (env.LRLENS_BIN) return resolve(env.INIT_CWD ?? ".", env.LRLENS_BIN);
  const flags = isHost ? [] : ["--locked", "--target", target];
  execFileSync("cargo", ["build", "--release", ...flags], { cwd: repository, stdio: "inherit" });
  return join(targetFolder, isHost ? "" : target, "release", executableName(target));
}

/**
 * Each licence text once, under the crates that carry it.
 * @param {string} target
 * @returns {string}
 */
export function crateNotices(target) {
  const holders = new Map();
  for (const crate of linkedCrates(target)) {
    for (const text of licenceTexts(crate)) {
      holders.set(text, [...(holders.get(text) ?? []), `${crate.name} ${crate.version} (${crate.license})`]);
    }
  }
  const opening = "lrlens contains Rust's standard library (MIT OR Apache-2.0, by the Rust Project Developers) and these crates.";
  const notices = [...holders].map(([text, crates]) => `${crates.join("\n")}\n\n${text}`);
  // The server embeds the explorer's page, which ends in the licences of its libraries.
  const page = readFileSync(join(repository, "editors", "explorer", "dist", "explorer.js"), "utf8");
  const pageNotices = page.slice(page.lastIndexOf("/*!"));
  return [opening, ...notices, `The explorer's page:\n\n${pageNotices}`].join(`\n\n${"-".repeat(80)}\n\n`) + "\n";
}

/** @param {string} target */
function linkedCrates(target) {
  const flags = ["metadata", "--format-version", "1", "--filter-platform", target];
  const { packages, resolve: graph } = JSON.parse(execFileSync("cargo", flags, { cwd: repository, encoding: "utf8", maxBuffer: Infinity }));
  const reached = new Set([graph.root]);
  for (const id of reached) {
    const { deps } = graph.nodes.find((node) => node.id === id);
    // A kind of null is an ordinary dependency, and not one for tests or build scripts.
    for (const { pkg, dep_kinds: uses } of deps) if (uses.some(({ kind }) => kind === null)) reached.add(pkg);
  }
  return packages.filter(({ id, source }) => source !== null && reached.has(id));
}

/**
 * @param {{ manifest_path: string, authors: string[], repository: string | null }} crate
 * @returns {string[]}
 */
function licenceTexts({ manifest_path: manifest, authors, repository: home }) {
  const folder = dirname(manifest);
  const files = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isFile() && /^(licen[cs]e|copying|copyright|notice)/i.test(entry.name));
  const texts = files.map(({ name }) => readFileSync(join(folder, name), "utf8").trimEnd());
  return texts.length > 0 ? texts : [`By ${authors.join(", ") || "its authors"}. The crate carries no licence file; see ${home}.`];
}
