import { Uri, ViewColumn, window, workspace } from "vscode";

const templates = [
  { label: "Textbook", description: ".grammar", dialect: "native", language: "grammar" },
  { label: "Yacc or Bison", description: ".y", dialect: "yacc", language: "yacc" },
  { label: "Lezer", description: ".grammar", dialect: "lezer", language: "grammar" },
  { label: "LALRPOP", description: ".lalrpop", dialect: "lalrpop", language: "lalrpop" },
  { label: "Lemon", description: ".lemon or .y", dialect: "lemon", language: "lemon" },
  { label: "Happy", description: ".y", dialect: "happy", language: "happy" },
];

/** Asks for a dialect, and opens a small grammar in it as an untitled buffer. The walkthrough asks for it beside itself. */
export async function newGrammar(extensionUri: Uri, place?: unknown): Promise<void> {
  // The walkthrough takes the focus back when it ticks off its step, which would close the list.
  const options = { placeHolder: "The new grammar's notation", matchOnDescription: true, ignoreFocusOut: place === "beside" };
  const template = await window.showQuickPick(templates, options);
  if (!template) return;
  const bytes = await workspace.fs.readFile(Uri.joinPath(extensionUri, "templates", `${template.dialect}.txt`));
  const content = new TextDecoder().decode(bytes);
  const document = await workspace.openTextDocument({ language: template.language, content });
  await window.showTextDocument(document, place === "beside" ? ViewColumn.Beside : ViewColumn.Active);
}
