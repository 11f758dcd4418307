import { test as base } from "@playwright/test";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { type CodeServer, installExtension, startCodeServer } from "./code-server";
import { JAVA_PROJECT, ROOT } from "./paths";
import { VsCode } from "./vscode";

/** Keeps all but the editor out of the way, and typing literal. */
const QUIET = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Dark Modern",
  "workbench.activityBar.location": "hidden",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.layoutControl.enabled": false,
  "window.commandCenter": false,
  "chat.disableAIFeatures": true,
  "breadcrumbs.enabled": false,
  "editor.minimap.enabled": false,
  "editor.stickyScroll.enabled": false,
  "editor.quickSuggestions": { other: "off" },
  "editor.suggestOnTriggerCharacters": false,
  "files.autoSave": "off",
  "security.workspace.trust.startupPrompt": "never",
};

interface Scenario {
  /** A toylang sample to put in the workspace, and to open. */
  sample?: string;
  /** Puts the Java project in the workspace. */
  java?: boolean;
  /** The user's settings. */
  settings?: object;
  /** More files for the workspace, all executable. */
  files?: Record<string, string>;
  trusted?: boolean;
}

function write(file: string, text: string): void {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text, { mode: 0o755 });
}

const scratch = () => mkdtempSync(join(tmpdir(), "cyclens-"));
const remove = (folder: string) => {
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
};

/** `launch` gives a fresh VS Code with the packaged extension installed. */
export const test = base.extend<{ launch: (scenario: Scenario) => Promise<VsCode> }, { extensions: string }>({
  extensions: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const home = scratch();
      installExtension(home, join(home, "extensions"));
      await use(join(home, "extensions"));
      remove(home);
    },
    { scope: "worker" },
  ],

  launch: async ({ page, extensions }, use) => {
    const home = scratch();
    let server: CodeServer | undefined;
    await use(async ({ sample, java = false, settings, files = {}, trusted = true }) => {
      const folder = join(home, "café demo");
      if (java) cpSync(JAVA_PROJECT, folder, { recursive: true });
      if (sample) {
        // The samples' marks for the analysis's own tests would only distract in a screenshot.
        const text = readFileSync(join(ROOT, "tests/cases/toy/basic", sample), "utf8");
        write(join(folder, sample), text.replace(/ \/\/ (expect:|closes).*/g, ""));
      }
      for (const [name, content] of Object.entries(files)) write(join(folder, name), content);
      write(join(home, "data/User/settings.json"), JSON.stringify({ ...QUIET, ...settings }));
      // A remote window, which this is, takes settings such as paths from the machine's file.
      write(join(home, "data/Machine/settings.json"), JSON.stringify(settings ?? {}));
      server = await startCodeServer(home, extensions, trusted);
      const code = new VsCode(page, folder);
      await code.open(server.url, sample);
      return code;
    });
    await server?.stop();
    remove(home);
  },
});
