// A page that the server serves. Addresses are relative, so they carry the token.
import type { Focus, Reply } from "../protocol";
import { download, type News, type Transport } from "./transport";

interface Poll {
  serial: number;
  version: number;
  focus: Focus | null;
  is_closed: boolean;
}

const ended = "lrlens no longer follows this file. Open the explorer again.";

async function request<Answer>(path: string, options?: RequestInit): Promise<Answer> {
  const response = await fetch(path, options).catch(() => Promise.reject(new Error(ended)));
  if (!response.ok) throw new Error(await response.text());
  return (await response.json()) as Answer;
}

async function follow(tell: (news: News) => void): Promise<void> {
  for (let known = { serial: 0, version: 0 }; ; ) {
    const poll = await request<Poll>(`news?after=${known.serial}`).catch(() => undefined);
    if (!poll || poll.is_closed) return tell({ news: "ended", why: ended });
    if (poll.version !== known.version) tell({ news: "changed" });
    // A state that the address names counts for more than where the cursor was before.
    const isOverruled = known.serial === 0 && location.hash.includes("state=");
    if (poll.focus && poll.serial !== known.serial && !isOverruled) tell({ news: "focus", focus: poll.focus });
    known = poll;
  }
}

export function httpTransport(): Transport {
  return {
    isLive: true,
    ask: (query) => request<Reply>("query", { method: "POST", body: JSON.stringify(query) }),
    listen: (tell) => void follow(tell),
    save: download,
  };
}
