import { setTimeout as sleep } from "node:timers/promises";

/** Repeats a check until it stops throwing. */
export async function eventually<T>(check: () => T | Promise<T>, seconds = 15): Promise<T> {
  for (const deadline = Date.now() + seconds * 1000; ; await sleep(50)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}
