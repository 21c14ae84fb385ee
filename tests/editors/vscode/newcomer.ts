// What someone meets who has just installed the extension.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { Locator } from "playwright-core";
import { eventually } from "../../support/eventually";
import type { Steps } from "./cases";

function areDrawn(pictures: Locator, count: number): Promise<void> {
  const drawn = () => pictures.evaluateAll((all: HTMLImageElement[]) => all.filter(({ naturalWidth }) => naturalWidth > 0).length);
  return eventually(async () => assert.equal(await drawn(), count));
}

export const newcomer: Steps = {
  async "new-grammar"(editor) {
    const templates = { Textbook: /Grammar/, "Yacc or Bison": /Yacc/, Lezer: /Grammar/, LALRPOP: /LALRPOP/, Lemon: /Lemon/, Happy: /Happy/ };
    for (const [template, language] of Object.entries(templates)) {
      await editor.command("lrlens: New Grammar");
      await editor.page.getByPlaceholder("The new grammar's notation").waitFor();
      await editor.pick(template);
      await editor.shows(editor.language, language);
      await editor.shows(editor.status, /no conflicts/);
    }
  },

  async walkthrough(editor) {
    const step = (title: string) => editor.page.locator(".getting-started-step", { hasText: title });
    await editor.command("Welcome: Open Walkthrough...");
    await editor.pick("Get Started with lrlens");
    await step("Create a grammar").getByText("New Grammar").click();
    await editor.page.getByPlaceholder("The new grammar's notation").waitFor();
    await editor.pick("Textbook");
    await editor.shows(editor.status, /no conflicts/);
    await editor.press("Control+End");
    await editor.page.keyboard.type("Sum -> Sum - Sum");
    await editor.shows(editor.status, /\d+ conflict/);
    await step("Meet a conflict").click();
    await areDrawn(editor.page.locator(".getting-started-media img"), 1);
  },

  async "extension-page"(editor) {
    await editor.press("Control+Shift+x");
    await editor.page.locator(".extension-list-item", { hasText: "lrlens" }).first().click();
    await areDrawn(editor.page.locator('.extension-editor img.icon[src*="icon.png"]'), 1);
    await areDrawn(editor.page.frameLocator("iframe.webview").last().frameLocator("#active-frame").locator("img"), 2);
    await editor.press("Control+Shift+e");

    const { extensions } = editor.folders;
    const installed = readdirSync(extensions).find((name) => name.startsWith("lrlens.")) ?? "";
    const notices = readFileSync(join(extensions, installed, "server", "third-party.txt"), "utf8");
    for (const part of [/^tokio \d/m, /^memchr \d/m, /Permission is hereby granted/, /dagre/]) assert.match(notices, part);
    assert.doesNotMatch(notices, /^roxmltree/m);
  },

  async "claimed-by-another"(editor) {
    // A setting claims the files as another extension would, and the new window has woken for no language of ours.
    editor.configure({ "files.associations": { "*.grammar": "ini", "*.y": "c" } });
    await editor.page.reload();
    await editor.page.getByRole("treeitem", { name: "assignment.grammar" }).waitFor({ timeout: 60_000 });
    await editor.open("conflict.grammar", /1 conflict/);
    await editor.shows(editor.language, /Ini/);
    await editor.hasProblems(true);
    await editor.page.getByRole("button", { name: "Open Explorer" }).waitFor();
    await editor.open("dangling-else.y", /1 conflict/);
    await editor.shows(editor.language, /^\s*C$/);
  },
};
