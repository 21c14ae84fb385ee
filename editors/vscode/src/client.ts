import { type OutputChannel, workspace } from "vscode";
import { type InitializeParams, LanguageClient } from "vscode-languageclient/node";
import { grammarSelector } from "./grammars";

/** The protocol's client. It restarts a server that dies, and gives up at the fifth death in three minutes. */
export class Client extends LanguageClient {
  constructor(command: string, log: OutputChannel) {
    super(
      "lrlens",
      "lrlens",
      { command, args: ["lsp"] },
      {
        documentSelector: grammarSelector,
        // Pushed diagnostics can be improved later, when a conflict's explanation is found.
        initializationOptions: () => ({ ...workspace.getConfiguration().get<object>("lrlens"), diagnostics: "push" }),
        outputChannel: log,
        // Hovers quote the grammar's comments, which must not be able to run any other command.
        markdown: { isTrusted: { enabledCommands: ["lrlens.showState", "lrlens.showDetails"] } },
      },
    );
  }

  protected override fillInitializeParams(params: InitializeParams): void {
    super.fillInitializeParams(params);
    params.capabilities.experimental = { lrlensStatus: true, lrlensCommands: true, lrlensExplorer: true, lrlensDetails: "link" };
  }
}
