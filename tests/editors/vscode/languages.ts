// What the extension declares: highlighting, comments and snippets.
import assert from "node:assert/strict";
import { eventually } from "../../support/eventually";
import type { Steps } from "./cases";
import { INLAY_HINT } from "./editor";

/** The theme's colours. */
const colours = {
  comment: "rgb(106, 153, 85)",
  directive: "rgb(197, 134, 192)",
  rule: "rgb(220, 220, 170)",
  string: "rgb(206, 145, 120)",
  pattern: "rgb(209, 105, 105)",
  keyword: "rgb(86, 156, 214)",
  label: "rgb(200, 200, 200)",
  plain: "rgb(204, 204, 204)",
};
type Expected = Record<string, keyof typeof colours>;

const yacc: Expected = { remark: "comment", "%token": "directive", "'q'": "string", $1: "keyword", after: "rule" };
const happy: Expected = { remark: "comment", "%tokentype": "directive", "'q'": "string", $1: "keyword", after: "rule" };
const files: Record<string, Expected> = {
  "native.grammar": {
    remark: "comment",
    "%token": "directive",
    "0-9": "pattern",
    Start: "rule",
    quoted: "string",
    plain: "plain",
    ε: "keyword",
  },
  "bison.y": yacc,
  "bison.grammar": yacc,
  "lezer.grammar": {
    remark: "comment",
    "@top": "directive",
    Start: "rule",
    quoted: "string",
    "!tight": "label",
    "a-z": "pattern",
  },
  "dialect.lalrpop": { remark: "comment", grammar: "directive", Start: "rule", "a-z": "pattern", "<>": "keyword", After: "rule" },
  "dialect-lemon.y": { remark: "comment", "%token_type": "directive", return: "directive", after: "rule" },
  "dialect-happy.y": happy,
  "dialect.ly": { ...happy, aside: "comment" },
};

export const languages: Steps = {
  async highlighting(editor) {
    editor.configure({ "editor.semanticHighlighting.enabled": false });
    for (const [file, expected] of Object.entries(files)) {
      await editor.open(file, null);
      for (const [text, kind] of Object.entries(expected)) {
        const span = editor.lines.locator(`:scope > span > span:not(${INLAY_HINT})`, { hasText: text }).first();
        await eventually(async () => {
          const colour = await span.evaluate((element) => getComputedStyle(element).color);
          assert.equal(colour, colours[kind], `${text} in ${file} is ${colour}, not the colour of a ${kind}`);
        });
      }
    }
  },

  async untitled(editor) {
    await editor.command("File: New Untitled Text File");
    await editor.lines.first().waitFor();
    await editor.command("Change Language Mode");
    await editor.pick("Grammar");
    await editor.command("Snippets: Insert Snippet");
    await editor.pick("expressions");
    await editor.reads(/^E → E \+ T \| T\nT → T \* F/);
    await editor.press("Escape", "Control+End");
    await editor.page.keyboard.type("\nF -> F !");
    await editor.page.keyboard.type(" F");
    await editor.shows(editor.status, /\d+ conflict/);
    await editor.press("Control+/");
    await editor.reads(/\n\/\/ F -> F ! F/);
    await editor.shows(editor.status, /no conflicts/);
  },
};
