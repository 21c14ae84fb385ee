import { commands, type ExtensionContext, Uri, window, workspace } from "vscode";
import { pickAlgorithm } from "./algorithm";
import { Explorer } from "./explorer";
import { Server } from "./server";
import { StatusItem } from "./status";

let server: Server | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const log = window.createOutputChannel("lrlens");
  const status = new StatusItem();
  server = new Server(context.extensionPath, log, status);
  const explorer = new Explorer(server, context.extensionUri);
  context.subscriptions.push(
    log,
    status,
    explorer,
    commands.registerCommand("lrlens.openExplorer", (uri: unknown) => void explorer.open(uri instanceof Uri ? uri : undefined)),
    commands.registerCommand("lrlens.showState", (uri: unknown, state: unknown) => explorer.showState(uri, state)),
    commands.registerCommand("lrlens.pickAlgorithm", pickAlgorithm),
    commands.registerCommand("lrlens.restartServer", () => server?.restart()),
    commands.registerCommand("lrlens.showLog", () => log.show()),
    workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("lrlens.serverPath")) void server?.restart();
      else if (change.affectsConfiguration("lrlens")) void server?.reconfigure();
    }),
  );
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
