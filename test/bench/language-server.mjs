import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import {
  CancellationToken,
  createMessageConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { bundle } from "../../scripts/project.mjs";
import { percentile } from "./measure.mjs";

/** Answers a message from the benchmark with the memory that is still in use after a full collection. */
const MEMORY_PROBE = `data:text/javascript,process.on("message", () => {
  gc(); const { heapUsed, external } = process.memoryUsage(); process.send((heapUsed + external) / 2 ** 20);
})`;

const SMALL = '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a" type="int"/></schema>';
export const WAITS = ["Hovers", "Median", "95th percentile", "Slowest"];

export async function timed(work) {
  const start = performance.now();
  const result = await work();
  return { ms: performance.now() - start, result };
}

/** The real `castile lsp`, with a client that pulls diagnostics, so that no debounce is in the figures. */
export async function startServer(folder, initializationOptions) {
  const args = ["--expose-gc", "--import", MEMORY_PROBE, bundle, "lsp", "--stdio"];
  const child = spawn(process.execPath, args, { stdio: ["pipe", "pipe", "inherit", "ipc"] });
  const reader = new StreamMessageReader(child.stdout);
  // Its timer would keep the benchmark alive for good, if the server were stopped halfway through an answer.
  reader.partialMessageTimeout = 0;
  const connection = createMessageConnection(reader, new StreamMessageWriter(child.stdin));
  const progress = [];
  connection.onRequest(() => null);
  connection.onUnhandledProgress(({ value }) => value.kind === "begin" && progress.push(value.title));
  connection.listen();
  const capabilities = {
    window: { workDoneProgress: true },
    textDocument: { diagnostic: {}, documentSymbol: { hierarchicalDocumentSymbolSupport: true } },
  };
  await connection.sendRequest("initialize", {
    processId: process.pid,
    rootUri: pathToFileURL(folder).href,
    capabilities,
    initializationOptions,
  });
  await connection.sendNotification("initialized", {});

  async function open(path, text) {
    const uri = pathToFileURL(path).href;
    const languageId = path.split(".").at(-1);
    const document = TextDocument.create(uri, languageId, 1, text);
    await connection.sendNotification("textDocument/didOpen", { textDocument: { uri, languageId, version: 1, text } });
    const ask = (method, params, token = CancellationToken.None) =>
      connection.sendRequest(`textDocument/${method}`, { textDocument: { uri }, ...params }, token);
    return {
      document,
      ask,
      diagnostics: async () => (await ask("diagnostic")).items,
      close: () => connection.sendNotification("textDocument/didClose", { textDocument: { uri } }),
      /** Gives the function that sends the edit, so that the client's own bookkeeping is not timed. */
      prepareEdit(offset, removed, text) {
        const contentChanges = [
          { range: { start: document.positionAt(offset), end: document.positionAt(offset + removed) }, text },
        ];
        const { version } = TextDocument.update(document, contentChanges, document.version + 1);
        return () =>
          connection.sendNotification("textDocument/didChange", { textDocument: { uri, version }, contentChanges });
      },
    };
  }

  async function megabytes() {
    child.send("memory");
    return (await once(child, "message"))[0];
  }

  function stop() {
    connection.dispose();
    child.kill();
  }

  /** Asks for a hover in a small file every 20 ms until `work` is done. Gives its result, and cells for WAITS. */
  async function waitsDuring(work) {
    const small = await open(join(folder, "small.xsd"), SMALL);
    const hover = () => small.ask("hover", { position: { line: 0, character: SMALL.indexOf("int") } });
    await hover();
    let done = false;
    const working = work().finally(() => (done = true));
    const samples = [];
    for (; !done; await setTimeout(20)) samples.push((await timed(hover)).ms);
    const cells = [samples.length, ...[0.5, 0.95, 1].map((share) => `${percentile(samples, share).toFixed(0)} ms`)];
    return { result: await working, cells };
  }

  /** As Linux tells it. */
  function peakMegabytes() {
    const status = `/proc/${child.pid}/status`;
    return existsSync(status) ? Number(/VmHWM:\s*(\d+)/.exec(readFileSync(status, "utf8"))[1]) / 1024 : undefined;
  }

  const request = (method, params) => connection.sendRequest(method, params);
  /** The server reads messages in order, so refusing this one shows that it has read all before. */
  const caughtUp = () => request("castile/none").catch(() => undefined);
  return { open, request, caughtUp, waitsDuring, megabytes, peakMegabytes, progress, stop };
}
