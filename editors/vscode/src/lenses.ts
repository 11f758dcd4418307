import * as vscode from "vscode";
import type { ExecuteCommandSignature, Position } from "vscode-languageclient/node";

/** Runs a lens's command. Formulas open as a hover, which reads better than the server's plain message. */
export async function executeCommand(
  command: string,
  args: unknown[],
  next: ExecuteCommandSignature,
): Promise<unknown> {
  if (command !== "cyclens.showFormulas") return next(command, args) as unknown;
  const [uri, { line, character }] = args as [string, Position];
  await vscode.window.showTextDocument(vscode.Uri.parse(uri), {
    selection: new vscode.Range(line, character, line, character),
  });
  return vscode.commands.executeCommand("editor.action.showHover");
}
