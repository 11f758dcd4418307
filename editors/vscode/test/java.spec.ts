// The project has two modules. Its `main` hangs in a loop in Folders.java, because of a write in Folder.java.

import { expect, type Locator } from "@playwright/test";
import { readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { test } from "./fixtures";
import { ROOT, WORK } from "./paths";
import type { VsCode } from "./vscode";
import { methodsFor, RECORDING, titleOfLens } from "./wire";

const WALK = "model/src/main/java/shop/model/Folders.java";

/** Its one loop is neither proved nor made to hang. */
const UNPROVED = {
  "Recent.java": readFileSync(join(ROOT, "editors/fixtures/Recent.java"), "utf8"),
  ".vscode/settings.json": "{}",
};

async function openUnproved(code: VsCode): Promise<void> {
  await code.openFile("Recent.java");
  await expect(code.lens(/^may.not.end/)).toBeVisible();
  await expect(code.warnings).toHaveCount(0);
}

/** Opens the menu of quick fixes at the cursor, and gives its rows. A lens that arrives late closes it. */
async function showFixes(code: VsCode): Promise<Locator> {
  const rows = code.page.locator(".action-widget .monaco-list-row.action");
  await expect(async () => {
    await code.page.keyboard.press("Escape");
    await code.run("Quick Fix...");
    await expect(rows.first()).toBeVisible({ timeout: 5_000 });
  }).toPass({ timeout: 60_000 });
  return rows;
}

/** Opens the list of problems. Gives its rows for diagnostics, and those among them that warn of a cycle. */
async function showProblems(code: VsCode): Promise<{ problems: Locator; cycles: Locator }> {
  await code.run("View: Focus Problems");
  const problems = code.page.locator(".markers-panel .monaco-list-row", { has: code.page.locator(".marker-icon") });
  return { problems, cycles: problems.filter({ hasText: "may-cycle", has: code.page.locator(".codicon-warning") }) };
}

test("Java: a loop gets a warning, a hover and a lens into another file, and no navigation", async ({
  launch,
  page,
}) => {
  const code = await launch({ java: true, sample: "ring.toy", files: RECORDING });
  // Toylang shows that VS Code asks for these wherever there is a provider.
  await code.goTo(22, 10);
  await expect
    .poll(() => methodsFor(code, ".toy"))
    .toEqual(expect.arrayContaining(["documentHighlight", "foldingRange", "semanticTokens/full"]));

  await code.openFile("Folders.java");
  await expect(code.line("while (folder")).toBeVisible();
  await expect(code.warnings).toHaveCount(1);
  await expect(code.statusSaying("is running")).toBeVisible();
  await expect(code.lens(/^never.ends/)).toBeVisible();
  await code.goTo(6, 13);
  await code.showHover("may-cycle");
  await expect(code.hover).toContainText("Folder.java(11, 5)");
  await expect(code.hover.locator(".markdown-hover")).toContainText("parent");
  await page.keyboard.press("Escape");

  await page.keyboard.press("Shift+F10");
  await expect(page.getByRole("menuitem", { name: "Show Heap View" })).toBeVisible();
  await expect(page.getByRole("menuitem", { name: /Definition|References|Rename Symbol/ })).toHaveCount(0);
  await page.keyboard.press("Escape");
  // Without a provider, the suggestions are the file's words.
  await page.keyboard.press("Control+Space");
  await expect(page.locator(".suggest-widget.visible")).toBeVisible();
  await page.keyboard.press("Escape");

  await expect(async () => {
    const title = titleOfLens(code, "cyclens.goToClosingWrite") ?? "no such lens";
    await code.lens(title).click({ timeout: 5_000 });
    await expect(code.tab("Folder.java")).toBeVisible({ timeout: 10_000 });
  }).toPass({ timeout: 60_000 });
  await expect(code.cursorOn(11)).toBeVisible();
  await expect(code.line("this.parent = target;")).toContainText("↻");

  await code.goTo(11, 5);
  await page.locator(".editor-actions").getByRole("button", { name: "Show Heap View" }).click();
  await expect(code.heap.locator("h1")).toContainText("after line 11");
  await expect(code.heap.locator(".edge.cycle").first()).toContainText("parent");

  const allowed = ["codeAction", "codeLens", "cyclens/heap", "didClose", "didOpen", "hover", "inlayHint"];
  expect(methodsFor(code, ".java").filter((method) => !allowed.includes(method))).toEqual([]);
});

test("Java: files that are not open are checked, and follow the disk, edits and the switch", async ({
  launch,
  page,
}) => {
  const code = await launch({ java: true, files: { ".vscode/settings.json": "{}" } });
  const { problems, cycles } = await showProblems(code);
  await expect(cycles).toHaveCount(1);

  const [walk, away] = [join(code.folder, WALK), join(code.folder, "../away")];
  renameSync(walk, away);
  await expect(problems).toHaveCount(0);
  renameSync(away, walk);
  await expect(cycles).toHaveCount(1);

  await code.openFile("Main.java");
  await code.goTo(11, 5);
  await page.keyboard.press("Shift+End");
  // One edit that also mends the cycle, so that the loss of the warning shows that the syntax error was read.
  await page.keyboard.insertText("int broken = ;");
  await expect(problems).toHaveCount(0);
  await code.run("File: Revert File");
  await expect(cycles).toHaveCount(1);

  const button = page.locator(".editor-actions").getByRole("button", { name: "Show Heap View" });
  await expect(button).toBeVisible();
  await code.setWorkspaceSettings({ "cyclens.java.enabled": false }, page.getByText("No problems have been detected"));
  await expect(button).toBeHidden();
  await expect(code.status).toBeHidden();
  await code.setWorkspaceSettings({}, code.statusSaying("is running"));
  await expect(cycles).toHaveCount(1);
});

test("Java: a warning appears while typing, and its quick fix removes it", async ({ launch, page }) => {
  const code = await launch({ files: UNPROVED });
  await openUnproved(code);
  await code.goTo(22, 40);
  await page.keyboard.press("Delete");
  await page.keyboard.insertText("head");
  await expect(code.warnings).toHaveCount(1);

  await code.goTo(22, 6);
  await expect((await showFixes(code)).first()).toContainText("Take the step");
  await page.keyboard.press("Enter");
  await expect(code.line("n = n.next) size++")).toBeVisible();
  await expect(code.warnings).toHaveCount(0);
});

test("Java: a walk that no run backs is a warning only when strict", async ({ launch }) => {
  const code = await launch({ files: UNPROVED });
  await openUnproved(code);
  await code.setWorkspaceSettings({ "cyclens.strict": true }, code.warnings.first());
});

test("Java: a two-way relation gets its ring in the heap view, and a fix for either side", async ({ launch, page }) => {
  const source = readFileSync(join(ROOT, "examples/Voyage.java"), "utf8");
  const code = await launch({ files: { "Voyage.java": source } });
  await code.run("View: Toggle Primary Side Bar Visibility");
  await code.openFile("Voyage.java");
  await expect((await showProblems(code)).cycles).toHaveCount(2);
  await code.openFile("Voyage.java");
  await code.goTo(5, 1);
  await code.run("cyclens: Show Heap View");
  await expect(code.heap.locator("h1")).toHaveText("The ring that the walk goes round");
  await expect(code.heap.locator("figure .edge")).toHaveText([/calls/, /voyage/]);
  await expect(code.lens(/never.ends/).first()).toBeVisible();
  await page.screenshot({ path: join(WORK, "screenshots", "java.png"), animations: "disabled" });

  await expect(await showFixes(code)).toContainText([/PortCall.voyage/, /Voyage.calls/, /Ignore/]);
});
