// A VS Code panel. The extension passes the queries on to the server.
import type { Reply } from "../protocol";
import type { News, Transport } from "./transport";

export interface Host {
  postMessage(message: object): void;
}

export function webviewTransport(host: Host): Transport {
  const waiting = new Map<number, (reply: Reply) => void>();
  let lastId = 0;
  return {
    isLive: true,
    ask: (query) =>
      new Promise((resolve) => {
        waiting.set(++lastId, resolve);
        host.postMessage({ type: "query", id: lastId, query });
      }),
    listen(tell) {
      addEventListener("message", ({ data, origin }: MessageEvent<News | { id: number; reply: Reply }>) => {
        if (origin !== window.origin) return;
        if ("news" in data) return tell(data);
        waiting.get(data.id)?.(data.reply);
        waiting.delete(data.id);
      });
      host.postMessage({ type: "ready" });
    },
    save: (name, svg) => host.postMessage({ type: "save", name, svg }),
  };
}
