import * as vscode from "vscode";
import { servedLanguages } from "./languages";
import type { Server, Status } from "./server";

/** Keeps an item in the status bar while a file in a served language is in sight. */
export function showStatus(server: Server): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Right);
  item.name = "cyclens";
  const update = () => {
    Object.assign(item, appearance(server.status));
    if (vscode.window.visibleTextEditors.some((editor) => servedLanguages().includes(editor.document.languageId)))
      item.show();
    else item.hide();
  };
  update();
  return vscode.Disposable.from(
    item,
    server.onDidChangeStatus(update),
    vscode.window.onDidChangeVisibleTextEditors(update),
    // Also fires when a document's language changes.
    vscode.workspace.onDidOpenTextDocument(update),
  );
}

function appearance(status: Status): Pick<vscode.StatusBarItem, "text" | "tooltip" | "command" | "backgroundColor"> {
  switch (status.kind) {
    case "starting":
      return {
        text: "$(loading~spin) cyclens",
        tooltip: "cyclens is starting. Click for its log.",
        command: "cyclens.showLog",
        backgroundColor: undefined,
      };
    case "running":
      return {
        text: "$(check) cyclens",
        tooltip: `cyclens ${status.version} is running. Click for the heap view.`,
        command: "cyclens.showHeap",
        backgroundColor: undefined,
      };
    case "stopped":
      return {
        text: "$(error) cyclens",
        tooltip: `${status.reason} Click to try again.`,
        command: "cyclens.restart",
        backgroundColor: new vscode.ThemeColor("statusBarItem.errorBackground"),
      };
  }
}
