// The dialects that share their extensions, or have a language of their own.
import assert from "node:assert/strict";
import type { Steps } from "./cases";
import type { Editor } from "./editor";

interface Sample {
  file: string;
  language: RegExp;
  /** Typed at the start of this line, the text makes the grammar ambiguous. */
  line: number;
  text: string;
  comment: string;
}

async function meetConflict(editor: Editor, { file, language, line, text, comment }: Sample): Promise<void> {
  await editor.open(file, /no conflicts/);
  await editor.shows(editor.language, language);
  await editor.goTo(line, 1);
  await editor.page.keyboard.type(text);
  await editor.shows(editor.status, /\d+ conflict/);
  await editor.hasProblems(true);
  await editor.press("Control+/");
  await editor.shows(editor.status, /no conflicts/);
  assert((await editor.text()).includes(`${comment} ${text}`));
}

export const dialects: Steps = {
  "dialect-lalrpop": (editor) =>
    meetConflict(editor, { file: "calculator.lalrpop", language: /LALRPOP/, line: 9, text: 'pub Xs: () = { "x", Xs Xs };', comment: "//" }),
  "dialect-lemon": (editor) =>
    meetConflict(editor, { file: "calculator.lemon", language: /Lemon/, line: 18, text: "expr ::= expr expr.", comment: "//" }),
  "dialect-happy": (editor) =>
    meetConflict(editor, { file: "calculator-happy.y", language: /Happy/, line: 38, text: "| expr expr { 0 }", comment: "--" }),

  async "dialect-by-content"(editor) {
    await editor.create("changing.y");
    await editor.page.keyboard.type("s ::= A.");
    await editor.shows(editor.language, /Lemon/);
    await editor.press("Control+a");
    await editor.page.keyboard.insertText("%%\ns: 'a' ;");
    await editor.shows(editor.language, /Yacc/);

    await editor.open("dialect.ly", /no conflicts/);
    await editor.open("music.ly", null);
    await editor.shows(editor.language, /Plain Text/);
  },

  async defines(editor) {
    await editor.open("dialect-lemon.y", /no conflicts/);
    editor.configure({ "lrlens.defines": ["AMBIGUOUS"] });
    await editor.shows(editor.status, /1 conflict/);
  },
};
