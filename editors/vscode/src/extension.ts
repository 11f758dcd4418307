import * as vscode from "vscode";
import { HeapView } from "./heap-view";
import { Server } from "./server";
import { showStatus } from "./status";

const READ_AT_START = ["cyclens.server", "cyclens.java"];

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("cyclens");
  const server = new Server(context.extensionPath, log);
  const heapView = new HeapView(context.extensionUri, server);
  context.subscriptions.push(
    log,
    heapView,
    showStatus(server),
    vscode.commands.registerCommand("cyclens.restart", () => server.restart()),
    vscode.commands.registerCommand("cyclens.showLog", () => {
      log.show(true);
    }),
    vscode.commands.registerCommand("cyclens.showHeap", () => {
      heapView.show();
    }),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (READ_AT_START.some((section) => change.affectsConfiguration(section))) void server.restart();
      else if (change.affectsConfiguration("cyclens")) void server.sendSettings();
    }),
    // A relative path that was refused may now be used.
    vscode.workspace.onDidGrantWorkspaceTrust(() => {
      if (server.status.kind === "stopped") void server.restart();
    }),
  );
  running = server;
  void server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
