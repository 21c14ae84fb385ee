// Start it through ./bench.
import { browser, type Explorer, newPage } from "./browser";
import { serve, stopServers } from "./server";

const [RUNS, STEPS] = [5, 40];
const grammar = process.argv[2] ?? "";

function report(name: string, times: number[]): void {
  const sorted = times.toSorted((a, b) => a - b);
  const at = (share: number) => `${sorted[Math.round(share * (sorted.length - 1))]?.toFixed(0)} ms`;
  console.log(`${name}: median ${at(0.5)}, 95th percentile ${at(0.95)}, worst ${at(1)}, of ${times.length}`);
}

/** Returns the time on the page's clock, once the view has been painted. */
const painted = `new Promise((resolve) => {
  const check = () => document.querySelector('main[aria-busy="false"] .state') ? setTimeout(() => resolve(performance.now())) : requestAnimationFrame(check);
  requestAnimationFrame(check);
})`;

/** Clicks a successor, or at a dead end the start state. */
function step({ page }: Explorer, choice: number): Promise<number> {
  return page.evaluate(`(async () => {
    const chips = document.querySelectorAll('[aria-label="Transitions"] .chip');
    const chip = chips[${choice} % chips.length] ?? document.querySelector('[aria-label^="Shortest path"] .chip');
    const start = performance.now();
    chip.click();
    return (await ${painted}) - start;
  })()`);
}

const [fromLaunch, fromAddress, steps]: [number[], number[], number[]] = [[], [], []];
for (let run = 0; run < RUNS; run += 1) {
  const explorer = await newPage();
  const launch = Date.now();
  await explorer.page.goto((await serve(grammar)).address, { waitUntil: "commit" });
  const sinceAddress = await explorer.page.evaluate<number>(painted);
  fromAddress.push(sinceAddress);
  fromLaunch.push((await explorer.page.evaluate(() => performance.timeOrigin)) + sinceAddress - launch);
  for (let count = 0; count < STEPS; count += 1) steps.push(await step(explorer, 7 * count + 11 * run));
  if (run === 0) console.log(await explorer.page.locator(".summary").textContent());
  await explorer.page.close();
  stopServers();
}
report("first view, from starting lrlens", fromLaunch);
report("first view, from opening the address", fromAddress);
report("step to the next state", steps);
await browser.close();
