// Packs the bundled extension and a server into a .vsix.
import { chmodSync, copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { env } from "node:process";
import { createVSIX } from "@vscode/vsce";
import { repository } from "./server.mjs";
import { executableName, labels } from "./targets.mjs";

/** @param {{ target: string, server: string, notices: string, path: string }} parts */
export async function packVsix({ target, server, notices, path }) {
  const executable = join("server", executableName(target));
  rmSync("server", { recursive: true, force: true });
  mkdirSync("server");
  copyFileSync(server, executable);
  chmodSync(executable, 0o755);
  writeFileSync(join("server", "third-party.txt"), notices);
  copyFileSync(join(repository, "LICENSE"), "LICENSE");
  writeFileSync(join("dist", "page.md"), readFileSync("README.md", "utf8").replace(/\.\.\/\.\.\/(docs\/images\/[\w.]+)/g, pictureAddress));

  await createVSIX({
    target: labels[target],
    packagePath: path,
    readmePath: "dist/page.md",
    rewriteRelativeLinks: false,
    dependencies: false,
    allowMissingRepository: true,
  });
}

/**
 * An extension's page cannot show the extension's own files, so a picture is on the web or in the address itself.
 * @param {string} _
 * @param {string} path
 */
function pictureAddress(_, path) {
  if (env.LRLENS_FILES_URL) return `${env.LRLENS_FILES_URL}/${path}`;
  return `data:image/png;base64,${readFileSync(join(repository, path), "base64")}`;
}
