import { randomBytes } from "node:crypto";
import { posix } from "node:path";
import { type Position, Range, Selection, TextEditorRevealType, Uri, ViewColumn, type Webview, type WebviewPanel, window, workspace } from "vscode";
import type { Range as ProtocolRange } from "vscode-languageclient";
import type { Server } from "./server";

type Message = { type: "ready" } | { type: "query"; id: number; query: object } | { type: "save"; name: string; svg: string };

interface Reply {
  answer?: unknown;
  error?: string;
  /** For a `locate` query. */
  range?: ProtocolRange | null;
}

const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

function page(webview: Webview, folder: Uri): string {
  const nonce = randomBytes(16).toString("hex");
  const address = (name: string) => webview.asWebviewUri(Uri.joinPath(folder, name)).toString();
  const policy = `default-src 'none'; script-src 'nonce-${nonce}'; style-src ${webview.cspSource}; base-uri 'none'; form-action 'none'`;
  return `<!doctype html><html lang="en"><head><meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <link rel="stylesheet" href="${address("explorer.css")}"></head>
    <body><script nonce="${nonce}" src="${address("explorer.js")}"></script></body></html>`;
}

/** The explorer of one document. It passes the page's queries on to the server. */
export class Panel {
  readonly view: WebviewPanel;
  private isReady = false;
  private isDisposed = false;
  /** The state to show once the page has loaded. */
  private wantedState: number | undefined;

  constructor(
    private readonly uri: Uri,
    private readonly server: Server,
    folder: Uri,
  ) {
    this.view = window.createWebviewPanel(
      "lrlens.explorer",
      `Explore ${posix.basename(uri.path)}`,
      { viewColumn: ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, enableForms: false, localResourceRoots: [folder], retainContextWhenHidden: true },
    );
    this.view.onDidDispose(() => (this.isDisposed = true));
    this.view.webview.onDidReceiveMessage((message: Message) =>
      this.receive(message).catch((error) => window.showErrorMessage(messageOf(error))),
    );
    this.view.webview.html = page(this.view.webview, folder);
  }

  refresh(): void {
    this.post({ news: "changed" });
  }

  showState(state: number): void {
    if (this.isReady) this.post({ news: "state", state });
    else this.wantedState = state;
  }

  async follow({ line, character }: Position): Promise<void> {
    const params = { uri: this.uri.toString(), position: { line, character } };
    // The page learns of a missing server from its own queries.
    const focus = await this.server.request<object | null>("lrlens/focus", params).catch(() => null);
    if (focus) this.post({ news: "focus", focus });
  }

  private post(message: object): void {
    if (this.isReady && !this.isDisposed) void this.view.webview.postMessage(message);
  }

  private async receive(message: Message): Promise<void> {
    if (message.type === "ready") {
      this.isReady = true;
      this.refresh();
      if (this.wantedState !== undefined) this.showState(this.wantedState);
      this.wantedState = undefined;
    } else if (message.type === "query") {
      const request = this.server.request<Reply>("lrlens/query", { uri: this.uri.toString(), query: message.query });
      const { range, ...reply } = await request.catch((error): Reply => ({ error: messageOf(error) }));
      this.post({ id: message.id, reply });
      if (range) await this.reveal(new Range(range.start.line, range.start.character, range.end.line, range.end.character));
    } else {
      const beside = this.uri.scheme === "file" ? Uri.joinPath(this.uri, "..", posix.basename(message.name)) : undefined;
      const target = await window.showSaveDialog({ defaultUri: beside, filters: message.name.endsWith(".tex") ? { LaTeX: ["tex"] } : { SVG: ["svg"] } });
      if (target) await workspace.fs.writeFile(target, Buffer.from(message.svg));
    }
  }

  /** In the editor that already shows the document, and never over the panel. */
  private async reveal(range: Range): Promise<void> {
    const shown = window.visibleTextEditors.find(({ document }) => document.uri.toString() === this.uri.toString());
    const elsewhere = this.view.viewColumn === ViewColumn.One ? ViewColumn.Two : ViewColumn.One;
    const editor = await window.showTextDocument(this.uri, { viewColumn: shown?.viewColumn ?? elsewhere });
    editor.selection = new Selection(range.end, range.start);
    editor.revealRange(range, TextEditorRevealType.InCenterIfOutsideViewport);
  }
}
