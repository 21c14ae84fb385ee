import { posix } from "node:path";
import { commands, languages as vscodeLanguages, type TextDocument, type TextEditor, Uri, window, workspace } from "vscode";

/** Other extensions declare `lezer` and `bison`. */
const languages = ["grammar", "yacc", "lalrpop", "lemon", "happy", "lezer", "bison"];
/** These are grammars under any language. GameMaker has `.yy` files too, and LilyPond `.ly` files. */
const extensions = [".grammar", ".y", ".ypp", ".yacc", ".bison", ".lalrpop", ".lemon"];

/** Other schemes, such as the old side of a diff, would double each problem. */
export const grammarSelector = ["file", "untitled"].flatMap((scheme) => [
  ...languages.map((language) => ({ scheme, language })),
  { scheme, pattern: `**/*{${extensions.join(",")}}` },
]);

export function isGrammar(document: TextDocument): boolean {
  return vscodeLanguages.match(grammarSelector, document) > 0;
}

/** The conditions in `package.json` read these lists. */
export async function enableMenus(): Promise<void> {
  await commands.executeCommand("setContext", "lrlens.languages", languages);
  await commands.executeCommand("setContext", "lrlens.extensions", extensions);
}

export function activeGrammar(): TextEditor | undefined {
  const editor = window.activeTextEditor;
  return editor && isGrammar(editor.document) ? editor : undefined;
}

/** The grammar that a command is for. The server passes a string, a menu a `Uri`, and the palette nothing. */
export function grammarUri(argument: unknown): Uri | undefined {
  if (typeof argument === "string") return Uri.parse(argument);
  return argument instanceof Uri ? argument : activeGrammar()?.document.uri;
}

export function fileName(uri: Uri): string {
  return posix.basename(uri.path);
}

export function openDocument(uri: Uri): TextDocument | undefined {
  return workspace.textDocuments.find((document) => document.uri.toString() === uri.toString());
}
