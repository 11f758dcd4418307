import * as vscode from "vscode";
import {
  DidChangeConfigurationNotification,
  ErrorAction,
  LanguageClient,
  RequestType,
  RevealOutputChannelOn,
  State,
  type TextDocumentPositionParams,
} from "vscode-languageclient/node";
import type { Heap } from "./heap";
import { documentsIn, javaFeatures, servedLanguages } from "./languages";
import { executeCommand } from "./lenses";
import { findProgram } from "./program";

export type Status = { kind: "starting" } | { kind: "running"; version: string } | { kind: "stopped"; reason: string };

const HEAP = new RequestType<TextDocumentPositionParams, Heap | null, void>("cyclens/heap");

const settings = () => vscode.workspace.getConfiguration().get<object>("cyclens");

/** The life of the server's process. */
export class Server {
  status: Status = { kind: "starting" };
  private readonly statusChanged = new vscode.EventEmitter<void>();
  readonly onDidChangeStatus = this.statusChanged.event;
  private client: LanguageClient | undefined;
  /** Starts and stops take turns, so that there is never a second process. */
  private turn = Promise.resolve();

  constructor(
    private readonly extensionPath: string,
    private readonly log: vscode.OutputChannel,
  ) {}

  restart(): Promise<void> {
    this.turn = this.stop().then(() => this.start());
    return this.turn;
  }

  stop(): Promise<void> {
    this.turn = this.turn.then(async () => {
      const client = this.client;
      this.client = undefined;
      // The client ends a process that does not answer, and then rejects.
      await client?.dispose().catch((error: unknown) => {
        this.log.appendLine(`While stopping the server: ${String(error)}`);
      });
    });
    return this.turn;
  }

  async sendSettings(): Promise<void> {
    // A server that is starting may have been given the old ones.
    await this.turn;
    if (!this.client?.needsStop()) return;
    await this.client.sendNotification(DidChangeConfigurationNotification.type, { settings: { cyclens: settings() } });
  }

  async heap(
    document: vscode.TextDocument,
    at: vscode.Position,
    token: vscode.CancellationToken,
  ): Promise<Heap | null> {
    const params = this.client?.code2ProtocolConverter.asTextDocumentPositionParams(document, at);
    return (params && (await this.client?.sendRequest(HEAP, params, token))) ?? null;
  }

  private async start(): Promise<void> {
    this.setStatus({ kind: "starting" });
    try {
      const { command, version } = await findProgram(this.extensionPath);
      this.log.appendLine(`Starting cyclens ${version}: ${command}`);
      const client = (this.client = this.createClient(command));
      // The client also restarts a server that has crashed, a few times.
      client.onDidChangeState(({ newState }) => {
        if (client !== this.client) return;
        if (newState === State.Starting) this.setStatus({ kind: "starting" });
        else if (newState === State.Running) this.setStatus({ kind: "running", version });
        else this.setStatus({ kind: "stopped", reason: "The cyclens server has stopped." });
      });
      await client.start();
    } catch (error) {
      const reason = `cyclens cannot start: ${error instanceof Error ? error.message : String(error)}.`;
      this.log.appendLine(reason);
      this.setStatus({ kind: "stopped", reason });
      void this.offerRemedies(reason);
    }
  }

  private createClient(command: string): LanguageClient {
    // Windows looks for a bare name in the working directory, which therefore must not be the workspace.
    const executable = { command, args: ["lsp", "--stdio"], options: { cwd: this.extensionPath } };
    const languages = servedLanguages();
    const client: LanguageClient = new LanguageClient("cyclens", "cyclens", executable, {
      documentSelector: documentsIn("toylang"),
      initializationOptions: () => ({ ...settings(), languages }),
      outputChannel: this.log,
      revealOutputChannelOn: RevealOutputChannelOn.Never,
      middleware: { executeCommand },
      errorHandler: {
        // A crash may first show as a broken pipe. By default that stops the client for good, before it can restart.
        error: () => ({ action: ErrorAction.Continue, handled: true }),
        closed: () => restarts.closed(),
      },
    });
    const restarts = client.createDefaultErrorHandler();
    if (languages.includes("java")) client.registerFeature(javaFeatures(client));
    return client;
  }

  private async offerRemedies(reason: string): Promise<void> {
    const [choose, retry] = ["Set the Server's Path", "Try Again"];
    const choice = await vscode.window.showErrorMessage(reason, choose, retry);
    if (choice === choose) await vscode.commands.executeCommand("workbench.action.openSettings", "cyclens.server.path");
    if (choice === retry) await this.restart();
  }

  private setStatus(status: Status): void {
    this.status = status;
    this.statusChanged.fire();
  }
}
