// Bundles the page into dist/, which is committed so that building the server needs no Node.
// With --check it only tells whether dist/ is current.
import { readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { argv } from "node:process";
import { build } from "esbuild";

// dagre's own bundle holds graphlib, so esbuild's list of inputs would miss that.
const notices = ["@dagrejs/dagre", "@dagrejs/graphlib"].map(
  (name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}`,
);
const { outputFiles } = await build({
  entryPoints: [
    { in: "src/main.ts", out: "explorer" },
    { in: "src/styles/index.css", out: "explorer" },
  ],
  outdir: "dist",
  bundle: true,
  minify: true,
  target: ["chrome123", "firefox121", "safari17.5"],
  legalComments: "none",
  footer: { js: `/*! This file includes:\n\n${notices.join("\n")}*/` },
  write: false,
});

for (const { path, text } of outputFiles) {
  const name = `dist/${basename(path)}`;
  if (/<\/?(script|style)|<!--/i.test(text)) throw new Error(`${name} cannot be inlined in an exported page`);
  if (!argv.includes("--check")) writeFileSync(path, text);
  else if (readFileSync(path, "utf8") !== text) throw new Error(`${name} is out of date: run npm run build`);
}
