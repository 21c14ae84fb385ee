import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Locator, Page } from "playwright-core";
import { eventually } from "../../support/eventually";
import { serversUnder } from "./processes";

/** VS Code styles each hint with a class that it makes up. */
export const INLAY_HINT = '[class*="dyn-rule"]';

/** What the cases do to VS Code, and read from its window. */
export class Editor {
  readonly lines: Locator;
  readonly status: Locator;
  readonly cursor: Locator;
  readonly language: Locator;
  readonly hover: Locator;
  readonly squiggles: Locator;

  constructor(
    readonly page: Page,
    private readonly processId: number,
    readonly folders: { work: string; bin: string; extensions: string },
  ) {
    this.lines = page.locator(".editor-instance .view-line");
    this.status = page.locator('[id="lrlens.lrlens.status"]');
    this.cursor = page.locator('[id="status.editor.selection"]');
    this.language = page.locator('[id="status.editor.mode"]');
    this.hover = page.locator(".editor-instance .monaco-hover:visible");
    this.squiggles = page.locator(".squiggly-error, .squiggly-warning");
  }

  /** Opens a fixture, and by default waits until the server has analysed it. */
  async open(file: string, status: RegExp | null = /conflict/): Promise<void> {
    // Just after VS Code starts, its list of files may be stale, or its layout may take the focus.
    await eventually(async () => {
      await this.press("Escape", "Control+p");
      await this.pick(file);
      await this.page.locator(`.monaco-editor.focused[data-uri$="/${file}"]`).waitFor({ timeout: 5000 });
    }, 45);
    if (status) await this.shows(this.status, status);
  }

  /** Opens a new, empty file, and returns its path when the server runs. */
  async create(file: string): Promise<string> {
    const path = join(this.folders.work, file);
    writeFileSync(path, "");
    await this.open(file, null);
    await this.server();
    return path;
  }

  async command(title: string): Promise<void> {
    await this.press("F1");
    await this.pick(title, ">");
  }

  async pick(label: string, prefix = ""): Promise<void> {
    await this.page.locator(".quick-input-box input").fill(prefix + label);
    // A longer label may hold this one, highlighted as an element of its own.
    const whole = new RegExp(`^\\s*${label.replace(/[^\w\s]/g, "\\$&")}\\s*$`);
    const labels = this.page.locator(".quick-input-list .label-name");
    // The list reuses its rows as results come in, so an early click can hit another label.
    let earlier: string[] = [];
    await eventually(async () => {
      const before = earlier;
      await this.page.waitForTimeout(100);
      earlier = await labels.allInnerTexts();
      assert.deepEqual(earlier, before);
      assert(earlier.some((text) => whole.test(text)), `${label} is not in the list`);
    });
    await labels.filter({ hasText: whole }).first().click();
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async goTo(line: number, column: number): Promise<void> {
    await this.press("Control+Home", ...repeat("ArrowDown", line - 1), ...repeat("ArrowRight", column - 1));
  }

  /** Rests the mouse on the first underline until the hover matches. */
  async hoverProblem(pattern: RegExp): Promise<void> {
    await eventually(async () => {
      const box = await this.squiggles.first().boundingBox();
      assert(box, "nothing is underlined");
      await this.press("Escape");
      await this.page.mouse.move(0, 0);
      await this.page.mouse.move(box.x + box.width / 2, box.y + box.height / 2, { steps: 3 });
      await this.shows(this.hover, pattern, 2);
    });
  }

  /** The link to a command in the hover of the first underlined production. */
  async linkInHover(command: string): Promise<Locator> {
    const link = this.hover.locator(`.markdown-hover a[data-href^="command:${command}"]`).first();
    // While the layout settles, the pointer can land on the inlay hint, whose hover has no links.
    await eventually(async () => {
      await this.hoverProblem(/•/);
      await link.waitFor({ timeout: 2000 });
    });
    return link;
  }

  /** Opens the menu of code actions, until it matches. */
  openFixes(pattern: RegExp): Promise<void> {
    // Shortly after the cursor has moved, VS Code drops the answer to a request that is still pending.
    return eventually(async () => {
      await this.press("Escape", "Control+.");
      await this.shows(this.page.locator(".action-widget .monaco-list-row.action"), pattern, 2);
    });
  }

  /** The visible text. */
  async text({ withHints = false } = {}): Promise<string> {
    // The editor reuses its line elements, so only their places give the order.
    const lines = await this.lines.evaluateAll(
      (all, parts) =>
        all
          .sort((a, b) => a.getBoundingClientRect().y - b.getBoundingClientRect().y)
          .map((line) => [...line.querySelectorAll(parts)].map((part) => part.textContent).join("")),
      withHints ? ":scope > span > span" : `:scope > span > span:not(${INLAY_HINT})`,
    );
    return plain(lines.join("\n"));
  }

  reads(pattern: RegExp, options?: { withHints: boolean }): Promise<void> {
    return eventually(async () => assert.match(await this.text(options), pattern));
  }

  shows(part: Locator, pattern: RegExp, seconds?: number): Promise<void> {
    return eventually(async () => assert.match(plain((await part.allInnerTexts()).join("\n")), pattern), seconds);
  }

  hasProblems(isExpected: boolean): Promise<void> {
    const complaint = isExpected ? "nothing is underlined" : "an underline stays";
    return eventually(async () => assert.equal((await this.squiggles.count()) > 0, isExpected, complaint));
  }

  /** Replaces the workspace's settings. */
  configure(settings: object = {}): void {
    writeFileSync(join(this.folders.work, ".vscode", "settings.json"), JSON.stringify(settings));
  }

  /** The one server that this editor runs, once it is not the one given. */
  server(former?: { id: number }) {
    return eventually(() => {
      const [server, ...others] = serversUnder(this.processId);
      assert(server && server.id !== former?.id, "no new server runs");
      assert.deepEqual(others, []);
      return server;
    });
  }

  /** Leaves nothing behind for the next case. */
  async reset(): Promise<void> {
    await this.press("Escape", "Escape");
    const tabs = this.page.locator(".tabs-container .tab");
    for (let open = await tabs.count(); open > 0; open -= 1) {
      const tab = this.page.locator(".tab.active").last();
      if ((await tab.and(this.page.locator(".dirty")).count()) > 0) await this.command("View: Revert and Close Editor");
      else await tab.locator(".tab-actions a").click();
      await tabs.nth(open - 1).waitFor({ state: "detached" });
    }
    this.configure();
  }
}

const repeat = (key: string, count: number) => Array<string>(count).fill(key);
const plain = (text: string) => text.replaceAll("\u00a0", " ");
