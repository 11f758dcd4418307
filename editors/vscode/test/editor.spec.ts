import { expect } from "@playwright/test";
import { test } from "./fixtures";

test("a ring gets a squiggle, a lens, a hint and a hover, and typing the fix clears them", async ({ launch, page }) => {
  const code = await launch({ sample: "ring.toy" });
  await expect(code.warnings).toHaveCount(1);
  await expect(code.statusSaying("is running")).toBeVisible();
  await expect(code.line("last.next := head;")).toContainText("↻");
  await expect(code.lens(/^never.ends/)).toBeVisible();

  await code.goTo(22, 10);
  await code.showHover("ε ∨ next");
  await expect(code.hover).toContainText("this loop never ends on input 0: `next` leads from the `Node`");
  await page.keyboard.press("Escape");

  await code.followLens(/^never.ends/, 16);

  await code.goTo(16, 16);
  await page.keyboard.press("Control+Delete");
  await page.keyboard.type("null");
  await expect(code.lens(/^ends/)).toBeVisible();
  await expect(code.warnings).toHaveCount(0);
  await expect(code.errors).toHaveCount(0);
  await expect(code.line("last.next := null;")).not.toContainText("↻");
});

test("the lens of a proved walk shows the formulas, and settings apply live", async ({ launch, page }) => {
  const code = await launch({
    sample: "paper-tree.toy",
    files: { ".vscode/settings.json": "{}" },
    settings: { "editor.fontSize": 11 },
  });
  await code.followLens(/^ends/, 21);
  await expect(code.hover).toContainText("parent ∧ (left ∨ right)");
  await page.keyboard.press("Escape");

  await expect(code.warnings).toHaveCount(1);
  await code.setWorkspaceSettings(
    { "cyclens.lenses.walks": false, "cyclens.severity.may-cycle": "error" },
    code.errors,
  );
  await expect(code.warnings).toHaveCount(0);
  await expect(code.lens(/^ends/)).toHaveCount(0);
  await expect(code.lens(/cycles.need/).first()).toBeVisible();
});

test("an untitled document is analysed, highlighted and commented", async ({ launch, page }) => {
  // Without the server's tokens, any colour comes from the extension's grammar.
  const code = await launch({ sample: "paper-list.toy", settings: { "editor.semanticHighlighting.enabled": false } });
  await code.run("File: New Untitled Text File");
  await expect(code.status).toBeHidden();
  await code.run("Change Language Mode");
  await page.getByPlaceholder("Select Language Mode").fill("toylang");
  await code.pick("toylang");
  await expect(code.status).toBeVisible();
  await page.keyboard.insertText("class Cell { Cell f; } x := new Cell; x.f := x;");
  await page.keyboard.press("Enter");
  await page.keyboard.type("while (x != null) x := x.f;");
  await expect(code.lens(/^never.ends/)).toBeVisible();
  await expect(code.warnings).toHaveCount(1);

  const colour = (word: string) =>
    page
      .locator(".view-line")
      .getByText(word, { exact: true })
      .first()
      .evaluate((span) => getComputedStyle(span).color);
  await expect.poll(async () => new Set(await Promise.all(["while", "Cell", "null", "x"].map(colour))).size).toBe(4);

  await page.keyboard.press("Control+/");
  await expect(code.line("// while")).toBeVisible();
  await expect(code.warnings).toHaveCount(0);
});
