import { Session, viewNames } from "./session";
import { Shell } from "./shell";
import { httpTransport } from "./transports/http";
import { snapshotTransport } from "./transports/snapshot";
import type { Transport } from "./transports/transport";
import { type Host, webviewTransport } from "./transports/webview";

declare const acquireVsCodeApi: (() => Host) | undefined;

function connect(): Transport {
  if (typeof acquireVsCodeApi === "function") return webviewTransport(acquireVsCodeApi());
  const snapshot = document.getElementById("snapshot")?.textContent;
  return snapshot ? snapshotTransport(snapshot) : httpTransport();
}

const session = new Session(connect());
const shell = new Shell(session);

/** `#state=4&view=table&theme=dark` */
function obeyAddress(): void {
  const wishes = new URLSearchParams(location.hash.slice(1));
  const [state, theme] = [wishes.get("state") ?? "", wishes.get("theme")];
  const view = viewNames.find((name) => name === wishes.get("view"));
  if (theme) document.documentElement.dataset.theme = theme;
  if (/^\d{1,9}$/.test(state)) session.openOwnState(Number(state));
  if (view) session.choose({ view });
}

obeyAddress();
addEventListener("hashchange", obeyAddress);
session.transport.listen((message) => {
  if (message.news === "changed") session.reload();
  else if (message.news === "state") session.openOwnState(message.state);
  else if (message.news === "ended") shell.complain(message.why);
  // The view that failed to load has already said why.
  else if (shell.followsCursor()) session.follow(message.focus).catch(() => {});
});
