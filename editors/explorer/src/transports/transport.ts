import type { Focus, Query, Reply } from "../protocol";

export type News =
  | { news: "changed" }
  | { news: "focus"; focus: Focus }
  | { news: "state"; state: number }
  | { news: "ended"; why: string };

export interface Transport {
  /** False for an exported page, which knows only the answers that it carries. */
  isLive: boolean;
  ask(query: Query): Promise<Reply>;
  /** The first news is `changed`, as soon as there is something to ask about. */
  listen(tell: (news: News) => void): void;
  save(name: string, text: string): void;
}

export function download(name: string, text: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: name.endsWith(".svg") ? "image/svg+xml" : "application/x-tex" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
