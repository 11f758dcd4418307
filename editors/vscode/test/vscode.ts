import { expect, type FrameLocator, type Locator, type Page } from "@playwright/test";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";

/** VS Code misses a click or a hover while it redraws, and a file's change before its watcher is up. */
async function retry(action: () => Promise<void>, effect: Locator): Promise<void> {
  await expect(async () => {
    await action();
    await expect(effect).toBeVisible({ timeout: 10_000 });
  }).toPass({ timeout: 60_000 });
}

/** The workbench, as a user sees and works it. */
export class VsCode {
  readonly warnings: Locator;
  readonly errors: Locator;
  readonly hover: Locator;
  readonly status: Locator;
  readonly notifications: Locator;
  readonly heap: FrameLocator;

  constructor(
    readonly page: Page,
    readonly folder: string,
  ) {
    this.warnings = page.locator(".squiggly-warning");
    this.errors = page.locator(".squiggly-error");
    this.hover = page.locator(".monaco-editor .monaco-hover:visible");
    this.status = page.locator('[id="cyclens.cyclens.status"]');
    this.notifications = page.locator(".notification-list-item");
    this.heap = page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  async open(url: URL, file?: string): Promise<void> {
    const address = `${url.href}?folder=${encodeURIComponent(this.folder)}`;
    if (file === undefined) {
      await this.page.goto(address);
      await expect(this.page.getByRole("treeitem").first()).toBeVisible();
      return;
    }
    // Without host and port here, diagnostics would belong to another URI than the editor's.
    const payload = JSON.stringify([["openFile", `vscode-remote://${url.host}${join(this.folder, file)}`]]);
    await this.page.goto(`${address}&payload=${encodeURIComponent(payload)}`);
    await expect(this.status).toBeVisible();
  }

  lens(title: string | RegExp): Locator {
    return this.page.locator(".codelens-decoration a", { hasText: title });
  }

  line(text: string): Locator {
    return this.page.locator(".view-line", { hasText: text });
  }

  /** The status item, while its tooltip holds `text`. */
  statusSaying(text: string): Locator {
    return this.status.and(this.page.getByLabel(text));
  }

  /** Runs a command from the palette. */
  async run(command: string): Promise<void> {
    await this.quickOpen(`>${command}`, command);
  }

  async openFile(name: string): Promise<void> {
    await this.quickOpen(name, name);
    await expect(this.tab(name)).toBeVisible();
  }

  /** The tab of the active editor, if that shows the file `name`. */
  tab(name: string): Locator {
    return this.page.locator(".editor-group-container.active .tab.active", { hasText: name });
  }

  async goTo(line: number, column: number): Promise<void> {
    await this.quickOpen(`:${String(line)}:${String(column)}`, `line ${String(line)}`);
    await expect(this.cursorOn(line)).toBeVisible();
  }

  /** Clicks the row of the open picker that holds `text`. */
  async pick(text: string): Promise<void> {
    await this.page.locator(".quick-input-list .monaco-list-row:visible", { hasText: text }).first().click();
  }

  /** Clicks a lens, and expects it to lead to a line. */
  async followLens(title: RegExp, line: number): Promise<void> {
    await retry(() => this.lens(title).first().click(), this.cursorOn(line));
  }

  /** Shows the hover at the cursor until it holds `text`. A lens that arrives late closes it. */
  async showHover(text: string): Promise<void> {
    await retry(
      async () => {
        await this.page.keyboard.press("Escape");
        await this.run("Show or Focus Hover");
      },
      this.hover.filter({ hasText: text }),
    );
  }

  /** Rests the mouse on a word until the hover holds `text`. */
  async hoverOver(word: Locator, text: string): Promise<void> {
    await retry(
      async () => {
        await this.page.mouse.move(0, 0);
        await word.hover();
      },
      this.hover.filter({ hasText: text }),
    );
  }

  /** Replaces the workspace's settings, and expects `effect` to show. */
  async setWorkspaceSettings(settings: object, effect: Locator): Promise<void> {
    await retry(() => writeFile(join(this.folder, ".vscode/settings.json"), JSON.stringify(settings)), effect);
  }

  async reload(): Promise<void> {
    // VS Code restores no editors while the address names a file to open.
    await this.page.evaluate((folder) => {
      history.replaceState(null, "", `?folder=${encodeURIComponent(folder)}`);
    }, this.folder);
    await Promise.all([this.page.waitForEvent("load"), this.run("Developer: Reload Window")]);
  }

  cursorOn(line: number): Locator {
    return this.page.locator('[id="status.editor.selection"]', { hasText: `Ln ${String(line)},` });
  }

  private async quickOpen(query: string, row: string): Promise<void> {
    await this.page.keyboard.press("F1");
    await this.page.locator(".quick-input-box input").fill(query);
    await this.pick(row);
  }
}
