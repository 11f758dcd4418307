import { defineConfig } from "@playwright/test";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { WORK } from "./paths";

export default defineConfig({
  testMatch: "*.spec.ts",
  testIgnore: "workbench/**",
  outputDir: join(WORK, "results"),
  forbidOnly: true,
  workers: 1,
  reporter: "list",
  timeout: 300_000,
  expect: { timeout: 60_000 },
  use: {
    viewport: { width: 1180, height: 690 },
    deviceScaleFactor: 1.5,
    actionTimeout: 60_000,
    screenshot: "only-on-failure",
    launchOptions: {
      executablePath: execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
      // Whatever passes here needs no network.
      args: ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
    },
  },
});
