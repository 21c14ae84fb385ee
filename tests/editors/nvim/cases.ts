// Each file in cases/ runs in a Neovim of its own.
import { execFile } from "node:child_process";
import { readdirSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { promisify } from "node:util";
import { type Case, freshProfile, here, repository, server, tools } from "../support";

const folder = join(here, "nvim");

async function run(file: string): Promise<void> {
  const { work, bin, env } = freshProfile();
  symlinkSync(server, join(bin, "lrlens"));
  const flags = ["--headless", "-n", "-i", "NONE", "-u", join(folder, "init.lua")];
  await promisify(execFile)(join(tools, "nvim", "bin", "nvim"), flags, {
    cwd: work,
    env: { ...env, REPOSITORY: repository, CASE: join(folder, "cases", file) },
    timeout: 60_000,
  });
}

export const nvimCases: Case[] = readdirSync(join(folder, "cases")).map((file) => ({
  name: `nvim/${basename(file, ".lua")}`,
  run: () => run(file),
}));
