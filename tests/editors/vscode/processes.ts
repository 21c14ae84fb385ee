import { readFileSync, readdirSync, readlinkSync } from "node:fs";
import { basename } from "node:path";

/** The lrlens processes that descend from the given one. */
export function serversUnder(ancestor: number): { id: number; path: string }[] {
  const parents = new Map<number, number>();
  for (const id of readdirSync("/proc").map(Number).filter(Number.isInteger)) {
    const status = unlessGone(() => readFileSync(`/proc/${id}/status`, "utf8"));
    parents.set(id, Number(/^PPid:\s*(\d+)/m.exec(status)?.[1] ?? 0));
  }
  const descends = (id: number): boolean => id === ancestor || (id > 1 && descends(parents.get(id) ?? 0));
  return [...parents.keys()]
    .filter(descends)
    .map((id) => ({ id, path: unlessGone(() => readlinkSync(`/proc/${id}/exe`)) }))
    .filter(({ path }) => basename(path) === "lrlens");
}

function unlessGone(read: () => string): string {
  try {
    return read();
  } catch {
    return "";
  }
}
