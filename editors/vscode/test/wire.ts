// Records the protocol, for what the workbench does not show: a lens's command, and which requests are made.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { VsCode } from "./vscode";

const SERVER = String(process.env.CYCLENS_BIN);

/** Files for the workspace, which make it run the real server between two `tee`s. */
export const RECORDING = {
  ".vscode/settings.json": '{ "cyclens.server.path": "./.vscode/server" }',
  ".vscode/server": `#!/bin/sh\n[ "$1" = lsp ] || exec "${SERVER}" "$@"\ntee "$0.in" | "${SERVER}" "$@" | tee "$0.out"\n`,
};

interface Message {
  method?: string;
  params?: { textDocument?: { uri: string } };
  result?: unknown;
}

function messages(code: VsCode, direction: "in" | "out"): Message[] {
  const bodies = readFileSync(join(code.folder, `.vscode/server.${direction}`), "utf8").split(/Content-Length: \d+\s+/);
  return bodies.flatMap((body) => {
    try {
      return [JSON.parse(body) as Message];
    } catch {
      // The last one may be half written.
      return [];
    }
  });
}

/** What the server has been told or asked about files whose names end so. */
export function methodsFor(code: VsCode, ending: string): string[] {
  const about = messages(code, "in").filter(({ params }) => params?.textDocument?.uri.endsWith(ending));
  return [...new Set(about.map(({ method }) => String(method).replace("textDocument/", "")))].sort();
}

/** The title of the newest lens that runs `command`. */
export function titleOfLens(code: VsCode, command: string): string | undefined {
  const items = messages(code, "out").flatMap(({ result }) =>
    Array.isArray(result) ? (result as { command?: { command: string; title: string } }[]) : [],
  );
  return items.filter((item) => item.command?.command === command).at(-1)?.command?.title;
}
