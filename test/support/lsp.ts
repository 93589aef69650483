import { spawn } from "node:child_process";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import {
  type ClientCapabilities,
  createMessageConnection,
  type Diagnostic,
  type InitializeResult,
  type PublishDiagnosticsParams,
} from "vscode-languageserver/node";
import { positionAt } from "../../server/src/base/lines";
import { uriOfPath } from "../../server/src/workspace/uris";
import { bundle, temporaryFolder } from "./cli";
import { parseFixture } from "./fixture";

export interface ServerOptions {
  capabilities?: ClientCapabilities;
  initializationOptions?: unknown;
  env?: Record<string, string>;
}

/** A client of `castile lsp --stdio`, with a fixture's files in a folder on disk. It ends with the running test. */
export async function startServer(
  fixture: string,
  { capabilities = {}, initializationOptions, env }: ServerOptions = {},
) {
  const { files } = parseFixture(fixture);
  const folder = temporaryFolder(Object.fromEntries(files));
  const child = spawn(process.execPath, [bundle, "lsp", "--stdio"], {
    env: { ...process.env, CASTILE_CACHE: join(folder, ".cache"), ...env },
    stdio: ["pipe", "pipe", "inherit"],
  });
  const connection = createMessageConnection(child.stdout, child.stdin);
  const published = new Map<string, Diagnostic[]>();
  const watchers = new Set<() => void>();
  /** The methods of the server's own requests, and its error messages. */
  const asked: string[] = [];
  const errors: string[] = [];
  connection.onNotification("textDocument/publishDiagnostics", ({ uri, diagnostics }: PublishDiagnosticsParams) => {
    published.set(uri, diagnostics);
    for (const watcher of watchers) watcher();
  });
  connection.onNotification("window/logMessage", ({ type, message }) => type === 1 && errors.push(message));
  connection.onRequest((method) => (asked.push(method), null));
  connection.listen();
  onTestFinished(async () => {
    connection.dispose();
    if (child.kill()) await new Promise((resolve) => child.once("close", resolve));
  });

  const request = <Result>(method: string, params: object) => connection.sendRequest<Result>(method, params);
  const notify = (method: string, params: object) => connection.sendNotification(method, params);
  const initialized = await request<InitializeResult>("initialize", {
    processId: process.pid,
    rootUri: uriOfPath(folder),
    capabilities,
    initializationOptions,
  });
  await notify("initialized", {});

  const uri = (name: string) => uriOfPath(join(folder, name));
  let version = 0;
  const positionOf = (name: string, offset: number) => positionAt({ uri: "", text: files.get(name)! }, offset);
  const offsetOf = (name: string, text: string) => {
    const offset = files.get(name)!.indexOf(text.replace("$0", ""));
    if (offset < 0) throw new Error(`${name} does not contain ${text}`);
    return offset + Math.max(0, text.indexOf("$0"));
  };

  return {
    folder,
    /** By name, with unsaved edits. */
    files,
    capabilities: initialized.capabilities,
    published,
    asked,
    errors,
    uri,
    request,
    notify,
    answer: <Params>(method: string, reply: (params: Params) => unknown) => connection.onRequest(method, reply),
    /** The parameters of a request at the first `text` in a file, or at the `$0` within it. */
    at: (name: string, text: string) => ({
      textDocument: { uri: uri(name) },
      position: positionOf(name, offsetOf(name, text)),
    }),
    open: (name: string, languageId = name.replace(/.*\./, "")) =>
      notify("textDocument/didOpen", {
        textDocument: { uri: uri(name), languageId, version: ++version, text: files.get(name) },
      }),
    close: (name: string) => notify("textDocument/didClose", { textDocument: { uri: uri(name) } }),
    /** Replaces the first `before` in an open file, without saving. */
    edit(name: string, before: string, text: string) {
      const start = offsetOf(name, before);
      const range = { start: positionOf(name, start), end: positionOf(name, start + before.length) };
      files.set(
        name,
        files.get(name)!.replace(before, () => text),
      );
      return notify("textDocument/didChange", {
        textDocument: { uri: uri(name), version: ++version },
        contentChanges: [{ range, text }],
      });
    },
    changedOnDisk: (name: string, type: 1 | 2 | 3 = 2) =>
      notify("workspace/didChangeWatchedFiles", { changes: [{ uri: uri(name), type }] }),
    /** Waits until the file's pushed errors and warnings have just these codes. */
    pushed(name: string, ...codes: string[]) {
      return new Promise<Diagnostic[]>((resolve) => {
        const look = () => {
          const found = published.get(uri(name))?.filter(({ severity = 1 }) => severity <= 2);
          if (found?.map(({ code }) => code).join() !== codes.join()) return;
          watchers.delete(look);
          resolve(found);
        };
        watchers.add(look);
        look();
      });
    },
    /** The codes of the file's errors and warnings. */
    async pulled(name: string) {
      const params = { textDocument: { uri: uri(name) } };
      const { items } = await request<{ items: Diagnostic[] }>("textDocument/diagnostic", params);
      return items.filter(({ severity = 1 }) => severity <= 2).map(({ code }) => code);
    },
  };
}
