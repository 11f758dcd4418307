import { expect, type Locator } from "@playwright/test";
import { join } from "node:path";
import { test } from "./fixtures";
import { WORK } from "./paths";

/** From 0 for black to 1 for white. */
async function brightness(shape: Locator): Promise<number> {
  const fill = await shape.first().evaluate((element) => getComputedStyle(element).fill);
  const channels = (fill.match(/[\d.]+/g) ?? []).slice(0, 3).map(Number);
  return channels.reduce((sum, channel) => sum + channel) / (3 * 255);
}

for (const [name, theme] of [
  ["dark", "Dark Modern"],
  ["light", "Light Modern"],
] as const) {
  test(`the heap view is legible in the ${name} theme`, async ({ launch, page }) => {
    const code = await launch({
      sample: "ring.toy",
      settings: { "workbench.colorTheme": theme, "editor.hover.above": false },
    });
    await code.run("View: Toggle Primary Side Bar Visibility");
    await code.goTo(16, 3);
    await code.run("cyclens: Show Heap View");
    await expect(code.heap.locator("h1")).toHaveText("ring, after line 16");
    await expect(code.heap.locator(".edge.cycle").first()).toContainText("next");

    const [text, box] = [
      await brightness(code.heap.locator(".edge text")),
      await brightness(code.heap.locator(".node path")),
    ];
    expect(name === "dark" ? text - box : box - text).toBeGreaterThan(0.5);

    await expect(code.warnings).toHaveCount(1);
    await expect(code.lens(/^never.ends/)).toBeVisible();
    await code.hoverOver(code.line("n := n.next;").getByText("n", { exact: true }).last(), "ε ∨ next");
    await page.screenshot({ path: join(WORK, "screenshots", `${name}.png`), animations: "disabled" });
  });
}

test("the heap view follows the cursor and the text, and outlives a reload", async ({ launch, page }) => {
  const code = await launch({ sample: "paper-list.toy" });
  const [title, cycles] = [code.heap.locator("h1"), code.heap.locator(".edge.cycle")];
  await code.goTo(11, 3);
  await expect(code.statusSaying("is running")).toBeVisible();
  await code.status.click();
  await expect(title).toContainText("after line 11");
  await expect(code.heap.locator(".node")).toHaveText(["tmp: Node", "x: Node"]);
  await expect(code.heap.locator(".edge.reaches")).toHaveCount(1);

  await code.line("tmp.p := x;").click();
  await expect(title).toContainText("after line 12");
  await expect(code.heap.locator(".edge.reaches")).toHaveCount(2);
  await expect(cycles).toHaveText([/n ∧ p/, /n ∧ p/]);
  await page.screenshot({ path: join(WORK, "screenshots", "list.png") });

  await page.keyboard.press("Home");
  await page.keyboard.press("Shift+End");
  await page.keyboard.type("tmp.p := null;");
  await expect(cycles).toHaveCount(0);
  await expect(code.heap.locator(".edge.reaches")).toHaveCount(1);

  await code.goTo(3, 3);
  await expect(code.heap.locator("main")).toContainText("Put the cursor on a statement");

  const chain = Array.from(
    { length: 14 },
    (_, at) => `v${String(at + 1)} := new Node; v${String(at + 1)}.n := v${String(at)};`,
  );
  await page.keyboard.press("Control+End");
  await page.keyboard.insertText(`v0 := new Node; ${chain.join(" ")}`);
  await code.heap.getByRole("button", { name: "Show all 105 arrows" }).click();
  await expect(code.heap.locator("main")).toContainText(/arrows are too many to draw.*v14/);

  await code.run("File: Revert File");
  await expect(code.line("tmp.p := x;")).toBeVisible();
  await code.reload();
  await code.line("tmp.p := x;").click();
  await expect(cycles).toHaveCount(2);
});

test("the heap view shows the variable at the cursor, and the rest on request", async ({ launch }) => {
  const lines = ["class N { N f; }", "a := new N; b := new N; c := new N; d := new N; e := new N;"];
  const source = [...lines, "a.f := b; b.f := c; c.f := d;", "d.f := e;"].join("\n");
  const code = await launch({ files: { "chain.toy": source } });
  await code.openFile("chain.toy");
  await code.goTo(4, 8);
  await code.run("cyclens: Show Heap View");
  await expect(code.heap.locator("figure .edge")).toHaveCount(4);
  await code.heap.getByRole("button", { name: "Show all 10 arrows" }).click();
  await expect(code.heap.locator("figure .edge")).toHaveCount(10);
});
