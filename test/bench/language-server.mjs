import { spawn } from "node:child_process";
import { once } from "node:events";
import { pathToFileURL } from "node:url";
import {
  CancellationToken,
  createMessageConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { bundle } from "../../scripts/project.mjs";

/** Answers a message from the benchmark with the memory that is still in use after a full collection. */
const MEMORY_PROBE = `data:text/javascript,process.on("message", () => {
  gc(); const { heapUsed, external } = process.memoryUsage(); process.send((heapUsed + external) / 2 ** 20);
})`;

export async function timed(work) {
  const start = performance.now();
  const result = await work();
  return { ms: performance.now() - start, result };
}

/** The real `castile lsp`, with a client that pulls diagnostics, so that no debounce is in the figures. */
export async function startServer(folder) {
  const args = ["--expose-gc", "--import", MEMORY_PROBE, bundle, "lsp", "--stdio"];
  const child = spawn(process.execPath, args, { stdio: ["pipe", "pipe", "inherit", "ipc"] });
  const connection = createMessageConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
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

  return { open, megabytes, progress, stop };
}
