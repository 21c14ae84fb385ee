// The platforms that lrlens is packaged for.
import { existsSync } from "node:fs";
import { arch, platform } from "node:process";

/** By Rust's name for a target, VS Code's. */
export const labels = {
  "x86_64-unknown-linux-gnu": "linux-x64",
  "aarch64-unknown-linux-gnu": "linux-arm64",
  "armv7-unknown-linux-gnueabihf": "linux-armhf",
  "x86_64-unknown-linux-musl": "alpine-x64",
  "aarch64-unknown-linux-musl": "alpine-arm64",
  "x86_64-apple-darwin": "darwin-x64",
  "aarch64-apple-darwin": "darwin-arm64",
  "x86_64-pc-windows-msvc": "win32-x64",
  "aarch64-pc-windows-msvc": "win32-arm64",
};

/** @returns {string} */
export function hostTarget() {
  const label = `${existsSync("/etc/alpine-release") ? "alpine" : platform}-${arch === "arm" ? "armhf" : arch}`;
  const target = Object.keys(labels).find((own) => labels[own] === label);
  if (!target) throw new Error(`VS Code has no packages for ${label}.`);
  return target;
}

/** @param {string} target */
export const isWindows = (target) => target.includes("windows");

/** @param {string} target */
export const executableName = (target) => (isWindows(target) ? "lrlens.exe" : "lrlens");
