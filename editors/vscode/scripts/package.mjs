// Builds the .vsix for this platform, with the server inside. Usage: npm run package [-- FILE.vsix]

import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { notices } from "./notices.mjs";

const program = process.platform === "win32" ? "cyclens.exe" : "cyclens";

function buildServer() {
  const root = resolve("../..");
  execFileSync("cargo", ["build", "--release", "--locked", "-p", "cyclens"], { cwd: root, stdio: "inherit" });
  return resolve(root, process.env.CARGO_TARGET_DIR ?? "target", "release", program);
}

const server = process.env.CYCLENS_BIN || buildServer();
rmSync("dist", { recursive: true, force: true });

const common = /** @type {const} */ ({ bundle: true, minify: true, metafile: true, target: "es2022" });
const bundles = await Promise.all([
  build({ ...common, entryPoints: ["src/extension.ts"], outdir: "dist", platform: "node", external: ["vscode"] }),
  build({ ...common, entryPoints: ["webview/main.ts", "webview/style.css"], outdir: "dist/webview", format: "esm" }),
]);
writeFileSync("dist/THIRD-PARTY.txt", notices(bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs))));

// The language client looks for this script beside its own code when it has to end a server that hangs.
for (const [from, to] of /** @type {const} */ ([
  [server, `dist/${program}`],
  ["node_modules/vscode-languageclient/lib/node/terminateProcess.sh", "dist/terminateProcess.sh"],
])) {
  copyFileSync(from, to);
  chmodSync(to, 0o755);
}

copyFileSync("../../LICENSE", "dist/LICENSE.txt");

await createVSIX({
  packagePath: process.argv[2] ?? "cyclens.vsix",
  target: `${process.platform}-${process.arch}`,
  dependencies: false,
  allowMissingRepository: true,
  skipLicense: true,
});
