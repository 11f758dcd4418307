import * as vscode from "vscode";
import type { Scene } from "./heap";
import { loadPage } from "./heap-page";
import { isServed, servedLanguages } from "./languages";
import type { Server } from "./server";

const VIEW_TYPE = "cyclens.heap";
/** Joins the events of one keystroke, or of a held key, into one request. */
const SETTLE_MS = 40;
/** An answer slower than this dims the old picture. */
const PATIENCE_MS = 400;

/** The panel beside the editor that follows the cursor. */
export class HeapView implements vscode.Disposable {
  private panel: vscode.WebviewPanel | undefined;
  private editor: vscode.TextEditor | undefined;
  private request: vscode.CancellationTokenSource | undefined;
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly extensionUri: vscode.Uri,
    private readonly server: Server,
  ) {
    this.listeners = vscode.Disposable.from(
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: (panel) => {
          this.adopt(panel);
          return Promise.resolve();
        },
      }),
      server.onDidChangeStatus(this.refresh),
      vscode.window.onDidChangeActiveTextEditor(this.refresh),
      vscode.window.onDidChangeVisibleTextEditors(this.refresh),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (textEditor === this.editor) this.refresh();
      }),
      vscode.workspace.onDidOpenTextDocument(this.refresh),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (document === this.editor?.document) this.refresh();
      }),
      // A Java file's heap also depends on other files. The server publishes after each analysis.
      vscode.languages.onDidChangeDiagnostics(({ uris }) => {
        if (uris.some((uri) => uri.toString() === this.editor?.document.uri.toString())) this.refresh();
      }),
      vscode.workspace.onDidChangeConfiguration((change) => {
        if (change.affectsConfiguration("cyclens")) this.refresh();
      }),
    );
  }

  show(): void {
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    if (this.panel) this.panel.reveal(this.panel.viewColumn, true);
    else this.adopt(vscode.window.createWebviewPanel(VIEW_TYPE, "Heap", place));
  }

  dispose(): void {
    this.request?.cancel();
    this.listeners.dispose();
  }

  private adopt(panel: vscode.WebviewPanel): void {
    // A restored panel wakes only when it comes into sight, by when another may be open.
    this.panel?.dispose();
    this.panel = panel;
    panel.onDidDispose(() => {
      this.request?.cancel();
      this.panel = undefined;
    });
    // The page speaks once, when it has loaded. It loads afresh each time that it comes into sight.
    panel.webview.onDidReceiveMessage(this.refresh);
    loadPage(panel.webview, this.extensionUri);
  }

  private readonly refresh = (): void => {
    this.editor = editorToFollow(this.editor);
    this.request?.cancel();
    if (!this.panel?.visible) return;
    const { webview } = this.panel;
    const { token } = (this.request = new vscode.CancellationTokenSource());
    const post = (scene: Scene) => {
      if (!token.isCancellationRequested) void webview.postMessage(scene);
    };
    setTimeout(() => {
      if (token.isCancellationRequested) return;
      const slow = setTimeout(post, PATIENCE_MS, { kind: "waiting" });
      void this.scene(token).then((scene) => {
        clearTimeout(slow);
        post(scene);
      });
    }, SETTLE_MS);
  };

  private async scene(token: vscode.CancellationToken): Promise<Scene> {
    const message = (text: string): Scene => ({ kind: "message", text });
    const { status } = this.server;
    if (status.kind !== "running") return message(status.kind === "stopped" ? status.reason : "cyclens is starting…");
    if (!this.editor)
      return message(`Open a ${servedLanguages().includes("java") ? "Java or " : ""}toylang file to see its heap.`);
    try {
      const heap = await this.server.heap(this.editor.document, this.editor.selection.active, token);
      return heap ? { kind: "heap", heap } : message("Put the cursor on a statement to see the heap there.");
    } catch (error) {
      return message(`The heap cannot be shown: ${error instanceof Error ? error.message : String(error)}`);
    }
  }
}

/** The focus may be elsewhere, in the view itself for one, while the code stays in sight. */
function editorToFollow(previous: vscode.TextEditor | undefined): vscode.TextEditor | undefined {
  const candidates = vscode.window.visibleTextEditors.filter(({ document }) => isServed(document));
  return [vscode.window.activeTextEditor, previous, ...candidates].find(
    (editor) => editor && candidates.includes(editor),
  );
}
