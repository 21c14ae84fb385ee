// Builds a .vsix that carries the server for this platform. An argument names the output file.
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, existsSync, mkdirSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { arch, argv, env, platform } from "node:process";
import { createVSIX } from "@vscode/vsce";

const repository = resolve("..", "..");
const executable = platform === "win32" ? "lrlens.exe" : "lrlens";
const system = existsSync("/etc/alpine-release") ? "alpine" : platform;
const target = `${system}-${arch === "arm" ? "armhf" : arch}`;

function buildServer() {
  execFileSync("cargo", ["build", "--release"], { cwd: repository, stdio: "inherit" });
  return resolve(repository, env.CARGO_TARGET_DIR ?? "target", "release", executable);
}

// npm runs scripts in the package's folder; INIT_CWD is where the user typed the path.
const server = env.LRLENS_BIN ? resolve(env.INIT_CWD ?? ".", env.LRLENS_BIN) : buildServer();
rmSync("server", { recursive: true, force: true });
mkdirSync("server");
copyFileSync(server, join("server", executable));
chmodSync(join("server", executable), 0o755);
copyFileSync(join(repository, "LICENSE"), "LICENSE");

await createVSIX({
  target,
  packagePath: argv[2] ?? `lrlens-${target}.vsix`,
  dependencies: false,
  allowMissingRepository: true,
});
