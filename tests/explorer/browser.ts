import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import type { BrowserContextOptions, Locator, Page } from "playwright-core";
import { launchChromium } from "../support/chromium";
import { eventually } from "../support/eventually";
import { copyOf, serve } from "./server";

export const browser = await launchChromium();
/** Uncaught errors and breaches of the content security policy. Any of them fails a case. */
export const faults: string[] = [];

/** Waits until the parts have these texts, or until their texts, one a line, match. */
export function reads(parts: Locator, expected: string[] | RegExp): Promise<void> {
  return eventually(async () => {
    const texts = await parts.allTextContents();
    if (expected instanceof RegExp) assert.match(texts.join("\n"), expected);
    else assert.deepEqual(texts, expected);
  });
}

export const counts = (parts: Locator, expected: number) => eventually(async () => assert.equal(await parts.count(), expected));

/** What the cases do to the page, and read from it. */
export class Explorer {
  /** The view that is open. */
  readonly view: Locator;
  readonly problem: Locator;
  readonly said: Locator;
  readonly requests: string[] = [];

  constructor(readonly page: Page) {
    this.view = page.locator(".view:not([hidden])");
    this.problem = page.locator("[role=alert]");
    this.said = page.locator("[role=status]");
    page.setDefaultTimeout(20_000);
    page.on("request", (request) => this.requests.push(request.url()));
    page.on("pageerror", (error) => faults.push(String(error)));
    page.on("console", (message) => message.text().includes("Content Security Policy") && faults.push(message.text()));
  }

  find(selector: string): Locator {
    return this.view.locator(selector);
  }

  /** Parts of a section about the selected state. */
  detail(section: string, selector = ".item > :first-child"): Locator {
    return this.view.getByLabel(section, { exact: true }).locator(selector);
  }

  async settle(): Promise<void> {
    await this.page.locator('main[aria-busy="false"]').waitFor();
  }

  async open(tab: string): Promise<void> {
    await this.page.getByRole("tab", { name: tab }).click();
    await this.settle();
  }

  async choose(menu: string, label: string): Promise<void> {
    await this.view.getByLabel(menu).selectOption({ label });
    await this.settle();
  }

  async click(name: string): Promise<void> {
    await this.view.getByRole("button", { name, exact: true }).first().click();
    await this.settle();
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) {
      await this.page.keyboard.press(key);
      await this.settle();
    }
  }

  isAt(state: number): Promise<void> {
    return reads(this.find(".details h2"), new RegExp(`^State ${state}(accepting)?$`));
  }

  async savedTikz(): Promise<{ name: string; text: string }> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.click("Save TikZ")]);
    return { name: download.suggestedFilename(), text: readFileSync(await download.path(), "utf8") };
  }

  async savedPicture(): Promise<{ name: string; svg: string }> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.click("Save SVG")]);
    return { name: download.suggestedFilename(), svg: readFileSync(await download.path(), "utf8") };
  }
}

export async function newPage(options: BrowserContextOptions = {}): Promise<Explorer> {
  return new Explorer(await browser.newPage({ viewport: { width: 1280, height: 760 }, ...options }));
}

export async function visit(address: string, options?: BrowserContextOptions): Promise<Explorer> {
  const explorer = await newPage(options);
  await explorer.page.goto(address);
  await explorer.settle();
  return explorer;
}

export async function explore(grammar: string, hash = ""): Promise<Explorer> {
  return visit((await serve(copyOf(grammar))).address + hash);
}
