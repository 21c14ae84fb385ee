import { Disposable, StatusBarAlignment, Uri, window, workspace } from "vscode";
import { algorithms } from "./algorithm";
import { languages } from "./client";

/** The parameters of `lrlens/status`. */
export interface Status {
  uri: string;
  version: number;
  dialect: string;
  algorithm: string;
  states: number | null;
  conflicts: number;
  summary: string;
}

/** Shows the active grammar's algorithm and conflict count in the status bar. */
export class StatusItem {
  private readonly item = window.createStatusBarItem("status", StatusBarAlignment.Right, 100);
  private readonly statuses = new Map<string, Status>();
  private isRunning = true;
  private readonly subscriptions = Disposable.from(
    this.item,
    window.onDidChangeActiveTextEditor(() => this.draw()),
    // A change of language arrives as a close and an open.
    workspace.onDidOpenTextDocument(() => this.draw()),
    workspace.onDidCloseTextDocument((document) => this.statuses.delete(document.uri.toString())),
  );

  constructor() {
    this.item.name = "lrlens";
  }

  record(status: Status): void {
    // Parsed again because the server may escape other characters than VS Code does.
    this.statuses.set(Uri.parse(status.uri).toString(), status);
    this.draw();
  }

  setRunning(isRunning: boolean): void {
    this.isRunning = isRunning;
    if (!isRunning) this.statuses.clear();
    this.draw();
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private draw(): void {
    const document = window.activeTextEditor?.document;
    if (!document || !languages.includes(document.languageId)) return this.item.hide();
    if (!this.isRunning) return this.show("$(error) lrlens stopped", "Restart the server", "lrlens.restartServer");
    const status = this.statuses.get(document.uri.toString());
    if (!status || status.dialect === "unknown") return this.item.hide();
    this.show(describe(status), `${status.summary}\nClick to pick the algorithm`, "lrlens.pickAlgorithm");
  }

  private show(text: string, tooltip: string, command: string): void {
    Object.assign(this.item, { text, tooltip, command }).show();
  }
}

function describe({ algorithm, states, conflicts }: Status): string {
  const name = algorithms.find(({ key }) => key === algorithm)?.label ?? algorithm;
  if (states === null) return `$(circle-slash) ${name}: no automaton`;
  if (conflicts === 0) return `$(check) ${name}: no conflicts`;
  return `$(warning) ${name}: ${conflicts} ${conflicts === 1 ? "conflict" : "conflicts"}`;
}
