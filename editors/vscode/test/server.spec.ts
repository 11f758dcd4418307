import { expect } from "@playwright/test";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "./fixtures";
import type { VsCode } from "./vscode";

/** A server of the workspace's choice: the real one, which first notes its process id. */
const OWN_SERVER = {
  "own-server": `#!/bin/sh\n[ "$1" = lsp ] && echo $$ >>"$0.log"\ntouch "$0.ran"\nexec "${String(process.env.CYCLENS_BIN)}" "$@"\n`,
};
const CHOICE = { "cyclens.server.path": "./own-server" };
const CHOOSING = { ...OWN_SERVER, ".vscode/settings.json": JSON.stringify(CHOICE) };

const hasRun = (code: VsCode) => existsSync(join(code.folder, "own-server.ran"));

function processes(code: VsCode): number[] {
  const log = join(code.folder, "own-server.log");
  return existsSync(log) ? readFileSync(log, "utf8").trim().split("\n").map(Number) : [];
}

test("a server that cannot start is explained, and a better path is taken up at once", async ({ launch }) => {
  const files = {
    other: "#!/bin/sh\necho other 1.0\n",
    ".vscode/settings.json": '{ "cyclens.server.path": "/no/such/cyclens" }',
  };
  const code = await launch({ sample: "ring.toy", files });
  await expect(code.notifications).toContainText(['cyclens cannot start: "/no/such/cyclens" was not found.']);
  await expect(code.statusSaying("was not found")).toBeVisible();

  await code.setWorkspaceSettings({ "cyclens.server.path": "./other" }, code.statusSaying("is not cyclens"));
  await code.setWorkspaceSettings({}, code.statusSaying("is running"));
  await expect(code.warnings).toHaveCount(1);
});

test("the server comes back after a restart and after a crash", async ({ launch }) => {
  const code = await launch({ sample: "ring.toy", files: CHOOSING });
  const expectServer = async (count: number) => {
    await expect.poll(() => processes(code)).toHaveLength(count);
    await expect.poll(() => processes(code).filter((id) => existsSync(`/proc/${String(id)}`))).toHaveLength(1);
    await expect(code.statusSaying("is running")).toBeVisible();
    await expect(code.warnings).toHaveCount(1);
  };
  await expectServer(1);
  await code.run("cyclens: Restart Server");
  await expectServer(2);
  process.kill(Number(processes(code)[1]), "SIGKILL");
  await expectServer(3);
  await code.followLens(/^never.ends/, 16);
});

test("the server comes back after a crash that a write notices first", async ({ launch, page }) => {
  // The script outlives the server and keeps its output open, so the client learns of the crash by a broken pipe.
  const files = {
    ...CHOOSING,
    ".vscode/settings.json": JSON.stringify({ "cyclens.server.path": "./lingering" }),
    lingering: `#!/bin/sh\n"$(dirname "$0")/own-server" "$@" && exit\nexec sleep 10 <&-\n`,
  };
  const code = await launch({ sample: "ring.toy", files });
  await expect(code.lens(/^never.ends/)).toBeVisible();
  await code.goTo(16, 16);
  process.kill(Number(processes(code)[0]), "SIGKILL");
  await page.keyboard.press("Control+Delete");
  await page.keyboard.type("null", { delay: 200 });
  await expect.poll(() => processes(code)).toHaveLength(2);
  await expect(code.lens(/^ends/)).toBeVisible();
});

test("a workspace chooses the server only once it is trusted", async ({ launch, page }) => {
  const code = await launch({ sample: "ring.toy", files: CHOOSING, trusted: false });
  await expect(code.warnings).toHaveCount(1);
  expect(hasRun(code)).toBe(false);

  await page.locator(".statusbar").getByText("Restricted Mode").click();
  await page.getByRole("button", { name: "Trust", exact: true }).click();
  await expect.poll(() => processes(code)).toHaveLength(1);
});

test("the user's relative path does not lead into an untrusted workspace", async ({ launch }) => {
  const code = await launch({ sample: "ring.toy", files: OWN_SERVER, settings: CHOICE, trusted: false });
  await expect(code.statusSaying("needs a trusted workspace folder")).toBeVisible();
  expect(hasRun(code)).toBe(false);
});
