import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import { basename, delimiter, isAbsolute, join, resolve } from "node:path";
import { workspace } from "vscode";

const suffix = process.platform === "win32" ? ".exe" : "";

/** The setting, else the bundled server, else the PATH. Throws a message for the user. */
export function locateServer(extensionPath: string): string {
  const setting = workspace.getConfiguration("lrlens").get<string>("serverPath")?.trim();
  const candidates = setting ? meanings(setting) : [join(extensionPath, "server", "lrlens"), ...onPath("lrlens")];
  const found = candidates.flatMap((path) => [path + suffix, path]).find(isExecutable);
  if (found) return found;
  // A wrong setting is reported: falling back would hide the mistake.
  throw new Error(
    setting
      ? `lrlens.serverPath is "${setting}", which is not an executable file. Correct it, or clear it to use the bundled server.`
      : 'The lrlens server was not found. Run "cargo install --path ." in the lrlens repository, or set lrlens.serverPath.',
  );
}

function meanings(setting: string): string[] {
  if (/^~[\\/]/.test(setting)) return [join(homedir(), setting.slice(2))];
  if (basename(setting) === setting) return onPath(setting);
  return [resolve(workspace.workspaceFolders?.[0]?.uri.fsPath ?? homedir(), setting)];
}

function onPath(name: string): string[] {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return folders.filter((folder) => isAbsolute(folder)).map((folder) => join(folder, name));
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
