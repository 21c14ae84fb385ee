// Bundles the extension into dist/, with the explorer's page, the walkthrough's pictures and the licences of the packages that go into it.
import { copyFileSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { build } from "esbuild";

const { metafile } = await build({
  entryPoints: ["src/extension.ts"],
  outdir: "dist",
  bundle: true,
  minify: true,
  platform: "node",
  target: "node20",
  external: ["vscode"],
  metafile: true,
});

const packageFolder = /^.*node_modules\/(@[^/]+\/)?[^/]+/;
const folders = new Set(Object.keys(metafile.inputs).flatMap((input) => packageFolder.exec(input)?.[0] ?? []));
const notices = [...folders].flatMap((folder) =>
  readdirSync(folder)
    .filter((name) => /^licen[cs]e/i.test(name))
    .map((name) => `${basename(folder)}\n\n${readFileSync(join(folder, name), "utf8")}`),
);
writeFileSync(join("dist", "third-party.txt"), notices.join("\n\n"));

for (const name of ["explorer.js", "explorer.css"]) copyFileSync(join("..", "explorer", "dist", name), join("dist", name));
for (const name of ["hover.png", "explorer.png"]) copyFileSync(join("..", "..", "docs", "images", name), join("dist", name));
