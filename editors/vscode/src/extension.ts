import { commands, type ExtensionContext, type TextDocument, Uri, window, workspace } from "vscode";
import type { Position } from "vscode-languageclient";
import { pickAlgorithm } from "./algorithm";
import { showConflicts } from "./conflicts";
import { Details } from "./details";
import { Dialects } from "./dialects";
import { Explorer } from "./explorer";
import { enableMenus, grammarUri, isGrammar } from "./grammars";
import { Picks } from "./picks";
import { Server } from "./server";
import { StatusBar } from "./status";
import { newGrammar } from "./templates";

let server: Server | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const log = window.createOutputChannel("lrlens");
  const status = new StatusBar();
  server = new Server(context.extensionPath, log, status);
  const explorer = new Explorer(server, context.extensionUri);
  const details = new Details(server);
  const picks = new Picks(server, context.workspaceState);
  context.subscriptions.push(
    log,
    status,
    explorer,
    details,
    picks,
    new Dialects(server),
    commands.registerCommand("lrlens.newGrammar", (place?: unknown) => newGrammar(context.extensionUri, place)),
    commands.registerCommand("lrlens.openExplorer", (uri: unknown) => void explorer.open(uri instanceof Uri ? uri : undefined)),
    commands.registerCommand("lrlens.showState", (uri: unknown, state: unknown) => explorer.showState(uri, state)),
    commands.registerCommand("lrlens.showDetails", (uri: unknown, position?: Position) => details.show(grammarUri(uri), position)),
    commands.registerCommand("lrlens.compareWithSaved", (uri: unknown) => details.compare(grammarUri(uri))),
    commands.registerCommand("lrlens.compareWithHead", (uri: unknown) => details.compare(grammarUri(uri), "HEAD")),
    commands.registerCommand("lrlens.showConflicts", (uri: unknown) => showConflicts(grammarUri(uri))),
    commands.registerCommand("lrlens.pickAlgorithm", (uri: unknown) => pickAlgorithm(picks, grammarUri(uri))),
    commands.registerCommand("lrlens.restartServer", () => server?.restart()),
    commands.registerCommand("lrlens.showLog", () => log.show()),
    workspace.onDidChangeConfiguration((change) => {
      if (!server?.isWanted) return;
      if (change.affectsConfiguration("lrlens.serverPath")) void server.restart();
      else if (change.affectsConfiguration("lrlens")) void server.reconfigure();
    }),
    workspace.onDidOpenTextDocument(startFor),
  );
  workspace.textDocuments.forEach(startFor);
  await enableMenus();
}

/** The extension wakes for every language, since another one may have claimed the grammars. The server waits for a grammar. */
function startFor(document: TextDocument): void {
  if (!server?.isWanted && isGrammar(document)) void server?.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
