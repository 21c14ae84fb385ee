// Finding the server, and keeping it alive.
import assert from "node:assert/strict";
import { readdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import type { Steps } from "./cases";

export const lifecycle: Steps = {
  async "bundled-server"(editor) {
    await editor.open("conflict.grammar", /1 conflict/);
    const { path } = await editor.server();
    assert(path.startsWith(editor.folders.extensions), path);
  },

  async recovery(editor) {
    await editor.open("sums.grammar", /no conflicts/);
    const killed = await editor.server();
    process.kill(killed.id, "SIGKILL");
    const revived = await editor.server(killed);
    await editor.press("Control+End");
    await editor.page.keyboard.type("Term -> Term * Term");
    await editor.shows(editor.status, /\d+ conflict/);
    await editor.hasProblems(true);

    await editor.command("lrlens: Restart Server");
    await editor.server(revived);
    await editor.shows(editor.status, /\d+ conflict/);
    await editor.hasProblems(true);
  },

  async "missing-server"(editor) {
    const { extensions, bin } = editor.folders;
    const installed = readdirSync(extensions).find((name) => name.startsWith("lrlens."));
    assert(installed);
    const [bundled, aside] = [join(extensions, installed, "server", "lrlens"), join(bin, "aside")];
    const toasts = editor.page.locator(".notification-toast");
    await editor.open("conflict.grammar");

    editor.configure({ "lrlens.serverPath": "./nowhere/lrlens" });
    await editor.shows(toasts, /"\.\/nowhere\/lrlens", which is not an executable file/);
    await editor.shows(editor.status, /lrlens stopped/);
    assert.equal(await toasts.count(), 1);

    renameSync(bundled, aside);
    editor.configure();
    await editor.shows(toasts, /server was not found.*cargo install/);

    renameSync(aside, join(bin, "lrlens"));
    await toasts.filter({ hasText: "was not found" }).getByRole("button", { name: "Try Again" }).click();
    await editor.shows(editor.status, /1 conflict/);
    assert.equal((await editor.server()).path, join(bin, "lrlens"));
    renameSync(join(bin, "lrlens"), bundled);
  },
};
