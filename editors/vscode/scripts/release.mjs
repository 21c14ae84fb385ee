// Builds the archive and the .vsix for the Rust target that the argument names, in target/dist.
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, createWriteStream, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { argv, exit, stderr, stdout } from "node:process";
import { pipeline } from "node:stream/promises";
import { ZipFile } from "yazl";
import { crateNotices, repository, serverFor, targetFolder } from "./server.mjs";
import { executableName, isWindows, labels } from "./targets.mjs";
import { packVsix } from "./vsix.mjs";

const target = argv[2] ?? "";
if (!Object.hasOwn(labels, target)) {
  stderr.write(`Name one of these targets:\n${Object.keys(labels).join("\n")}\n`);
  exit(2);
}
const { version } = JSON.parse(readFileSync("package.json", "utf8"));
const output = join(targetFolder, "dist");
const name = `lrlens-${version}-${target}`;
const folder = join(output, name);
const server = serverFor(target, { isHost: false });
const notices = crateNotices(target);

rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });
copyFileSync(server, join(folder, executableName(target)));
chmodSync(join(folder, executableName(target)), 0o755);
copyFileSync(join(repository, "LICENSE"), join(folder, "LICENSE"));
writeFileSync(join(folder, "third-party.txt"), notices);
if (isWindows(target)) await zip();
else execFileSync("tar", ["-czf", `${name}.tar.gz`, name], { cwd: output });
rmSync(folder, { recursive: true });

await packVsix({ target, server, notices, path: join(output, `lrlens-${version}-${labels[target]}.vsix`) });
stdout.write(`The archive and the .vsix are in ${output}\n`);

function zip() {
  const archive = new ZipFile();
  for (const file of readdirSync(folder)) archive.addFile(join(folder, file), `${name}/${file}`);
  archive.end();
  return pipeline(archive.outputStream, createWriteStream(`${folder}.zip`));
}
