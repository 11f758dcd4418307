// Finds the server's program, and says in plain words why it cannot be used.

import { execFile } from "node:child_process";
import { homedir } from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";

const VERSION_TIMEOUT_MS = 20_000;

/** The program to run. Throws an error fit for the user unless it is a cyclens that runs. */
export async function findProgram(extensionPath: string): Promise<{ command: string; version: string }> {
  const configured = vscode.workspace.getConfiguration("cyclens").get("server.path", "").trim();
  const bundled = path.join(extensionPath, "dist", process.platform === "win32" ? "cyclens.exe" : "cyclens");
  const command = configured === "" ? bundled : resolve(configured);
  return { command, version: await versionOf(command, extensionPath) };
}

function resolve(configured: string): string {
  if (/^~[/\\]/.test(configured)) return path.join(homedir(), configured.slice(2));
  if (path.isAbsolute(configured) || path.basename(configured) === configured) return configured;
  // VS Code hides an untrusted workspace's own setting, but the user's may still point into the workspace.
  const folder = vscode.workspace.workspaceFolders?.[0];
  if (!folder || !vscode.workspace.isTrusted) {
    throw new Error(`the relative path "${configured}" needs a trusted workspace folder`);
  }
  return path.resolve(folder.uri.fsPath, configured);
}

async function versionOf(command: string, cwd: string): Promise<string> {
  const run = promisify(execFile)(command, ["--version"], { cwd, timeout: VERSION_TIMEOUT_MS });
  const { stdout } = await run.catch((error: unknown) => {
    throw new Error(`"${command}" ${explain(error as RunError)}`, { cause: error });
  });
  const version = /^cyclens (\S+)/.exec(stdout)?.[1];
  if (version === undefined) throw new Error(`"${command}" is not cyclens`);
  return version;
}

type RunError = NodeJS.ErrnoException & { killed?: boolean; stderr?: string };

function explain({ code, killed, stderr, message }: RunError): string {
  if (code === "ENOENT") return "was not found";
  if (code === "EACCES") return "is not executable";
  if (killed) return "did not answer";
  return `failed: ${stderr?.trim().split("\n")[0] || message.trim()}`;
}
