import { join } from "node:path";
import { type Case, output } from "../support";
import { commands } from "./commands";
import { dialects } from "./dialects";
import type { Editor } from "./editor";
import { explorer } from "./explorer";
import { features } from "./features";
import { languages } from "./languages";
import { lifecycle } from "./lifecycle";
import { newcomer } from "./newcomer";
import { screenshot } from "./screenshot";
import { sharedEditor } from "./session";
import { typing } from "./typing";

export type Steps = Record<string, (editor: Editor) => Promise<void>>;

const all: Steps = { ...features, ...commands, ...languages, ...dialects, ...newcomer, ...typing, screenshot, ...explorer, ...lifecycle };

export const vscodeCases: Case[] = Object.entries(all).map(([name, steps]) => ({
  name: `vscode/${name}`,
  async run() {
    const editor = await sharedEditor();
    await editor.reset();
    try {
      await steps(editor);
    } finally {
      await editor.page.screenshot({ path: join(output, `${name}.png`) });
    }
  },
}));
