import assert from "node:assert/strict";
import { join } from "node:path";
import { output, repository, updatesScreenshot } from "../support";
import type { Editor } from "./editor";

/** The README's picture: a hover on a production, under a conflict. */
export async function screenshot(editor: Editor): Promise<void> {
  editor.configure({
    "editor.hover.above": false,
    "editor.occurrencesHighlight": "off",
    "editor.matchBrackets": "never",
    "editor.renderLineHighlight": "none",
  });
  await editor.open("expressions.grammar");
  await editor.hasProblems(true);
  await editor.goTo(3, 11);
  await editor.command("Show or Focus Hover");
  await editor.shows(editor.hover, /Atom → \(.*•/);
  await editor.page.mouse.move(0, 0);

  const text = await editor.page.locator(".editor-instance .monaco-editor").first().boundingBox();
  const hover = await editor.hover.boundingBox();
  assert(text && hover);
  const margin = 12;
  const [width, height] = [hover.x + hover.width + margin - text.x, hover.y + hover.height + margin - text.y];
  const folder = updatesScreenshot ? join(repository, "docs", "images") : output;
  const clip = { x: text.x, y: text.y, width, height };
  await editor.page.screenshot({ path: join(folder, "hover.png"), clip, animations: "disabled" });
}
