import { commands, EventEmitter, type OutputChannel, window } from "vscode";
import { DidChangeConfigurationNotification, State } from "vscode-languageclient/node";
import { Client } from "./client";
import { locateServer } from "./locate";
import type { Status, StatusBar } from "./status";

/** Starts and stops the server. */
export class Server {
  /** Whether it was ever asked to start. */
  isWanted = false;
  private client: Client | undefined;
  /** Starts and stops take turns, so that two quick restarts leave one process. */
  private turn = Promise.resolve();
  private readonly analysed = new EventEmitter<Status>();
  /** After an edit, a change of settings or a restart. */
  readonly onDidAnalyse = this.analysed.event;
  private readonly started = new EventEmitter<void>();
  /** For each new process, also one that follows a crash. */
  readonly onDidStart = this.started.event;

  constructor(
    private readonly extensionPath: string,
    private readonly log: OutputChannel,
    private readonly status: StatusBar,
  ) {}

  restart(): Promise<void> {
    this.isWanted = true;
    return (this.turn = this.stop().then(() => this.start()));
  }

  stop(): Promise<void> {
    return (this.turn = this.turn.then(async () => {
      // The client throws if the server is dead or hung, and ends a hung one itself.
      await this.client?.dispose().catch((error) => this.log.appendLine(String(error)));
      this.client = undefined;
    }));
  }

  /** Makes the server ask for its settings again. The client's own way would race with a restart. */
  reconfigure(): Promise<void> {
    return this.notify(DidChangeConfigurationNotification.method, { settings: null });
  }

  /** Does nothing if the server is not running. */
  async notify(method: string, params: object): Promise<void> {
    await this.turn;
    if (this.client?.needsStop()) await this.client.sendNotification(method, params);
  }

  async request<Result>(method: string, params: object): Promise<Result> {
    await this.turn;
    if (!this.client?.needsStop()) throw new Error("The lrlens server is not running.");
    return this.client.sendRequest<Result>(method, params);
  }

  private async start(): Promise<void> {
    try {
      const command = locateServer(this.extensionPath);
      this.log.appendLine(`Starting ${command}`);
      const client = (this.client = new Client(command, this.log));
      client.onNotification("lrlens/status", (status: Status) => {
        this.status.record(status);
        this.analysed.fire(status);
      });
      const stopped = new Promise<void>((resolve) => {
        client.onDidChangeState(({ newState }) => {
          if (client === this.client) this.status.setRunning(newState !== State.Stopped);
          if (newState === State.Running) this.started.fire();
          if (newState === State.Stopped) resolve();
        });
      });
      // A start may never settle if the process dies in the handshake, and must not hold up the next turn.
      await Promise.race([client.start(), stopped]);
    } catch (error) {
      this.status.setRunning(false);
      void this.complain(error instanceof Error ? error.message : String(error));
    }
  }

  private async complain(message: string): Promise<void> {
    this.log.appendLine(message);
    const choice = await window.showErrorMessage(message, "Open Settings", "Try Again");
    if (choice === "Open Settings") await commands.executeCommand("workbench.action.openSettings", "lrlens.serverPath");
    if (choice === "Try Again") await this.restart();
  }
}
