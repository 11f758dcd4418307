import * as vscode from "vscode";
import {
  CodeActionRequest,
  CodeLensRequest,
  DidChangeTextDocumentNotification,
  DidCloseTextDocumentNotification,
  DidOpenTextDocumentNotification,
  HoverRequest,
  InlayHintRequest,
  type LanguageClient,
  type StaticFeature,
  TextDocumentSyncKind,
} from "vscode-languageclient/node";

export function servedLanguages(): string[] {
  const java = vscode.workspace.getConfiguration("cyclens").get<boolean>("java.enabled", true);
  return java ? ["toylang", "java"] : ["toylang"];
}

/** Other schemes hold copies, such as the old side of a diff, whose warnings would be noise. */
export function documentsIn(language: string): { scheme: string; language: string }[] {
  return ["file", "untitled"].map((scheme) => ({ scheme, language }));
}

export function isServed(document: vscode.TextDocument): boolean {
  return vscode.languages.match(servedLanguages().flatMap(documentsIn), document) > 0;
}

/**
 * Adds Java to the few features that can sit beside a Java extension's own.
 *
 * The client's selector must not name Java: it would register navigation there too, and even a provider that
 * never answers displaces VS Code's fallbacks and shows up in menus.
 */
export function javaFeatures(client: LanguageClient): StaticFeature {
  const documentSelector = documentsIn("java");
  const java = { id: "java", registerOptions: { documentSelector } };
  return {
    // Runs at each start of the server, also after a crash.
    initialize() {
      client.getFeature(DidOpenTextDocumentNotification.method).register(java);
      client
        .getFeature(DidChangeTextDocumentNotification.method)
        .register({ ...java, registerOptions: { documentSelector, syncKind: TextDocumentSyncKind.Incremental } });
      client.getFeature(DidCloseTextDocumentNotification.method).register(java);
      client.getFeature(HoverRequest.method).register(java);
      client.getFeature(CodeActionRequest.method).register(java);
      client.getFeature(CodeLensRequest.method).register(java);
      client.getFeature(InlayHintRequest.method).register(java);
    },
    fillClientCapabilities: () => undefined,
    getState: () => ({ kind: "static" }),
    // Each feature drops its own registrations.
    clear: () => undefined,
  };
}
