import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { bundle } from "../../../scripts/project.mjs";
import { startServer, timed, WAITS } from "../language-server.mjs";
import { compareProcesses } from "../measure.mjs";
import { markdownTable, timeAndMemory } from "../table.mjs";

const SIZE = 1_000_000_000;
const ENVELOPE = `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body><data>cid:data</data></s:Body></s:Envelope>`;
const loader = (name) => new URL(`../loaders/${name}`, import.meta.url);

export default async function largeAttachment({ runs }) {
  const folder = mkdtempSync(join(tmpdir(), "castile-bench-"));
  const [request, data, saved] = ["upload.soap", "data.bin", "saved"].map((name) => join(folder, name));
  const server = spawn(process.execPath, [fileURLToPath(loader("attachment-server.mjs")), String(SIZE)]);
  try {
    const url = String(await once(server.stdout, "data")).trim();
    writeFileSync(data, "");
    truncateSync(data, SIZE);
    writeFileSync(
      request,
      `# @attach data data.bin\n# @expect xpath //received > ${SIZE}\nPOST ${url}\n\n${ENVELOPE}\n`,
    );
    const arrived = (path) => {
      const size = statSync(path, { throwIfNoEntry: false })?.size;
      rmSync(saved, { recursive: true, force: true });
      return size >= SIZE;
    };
    const castile = {
      command: [process.execPath, bundle, "send", request, "--save", saved],
      succeeded: ({ status }) => status === 0 && arrived(join(saved, "data.bin")),
    };
    const curl = {
      command: ["curl", "--silent", "--noproxy", "*", "--form", `data=@${data}`, "--output", saved, url],
      succeeded: ({ status }) => status === 0 && arrived(saved),
    };
    const hasCurl = spawnSync("curl", ["--version"]).status === 0;
    const [ours, theirs] = compareProcesses(hasCurl ? [castile, curl] : [castile], Math.min(runs, 3)).map(
      timeAndMemory,
    );
    const method = `A 1 GB attachment goes up as MTOM, and another comes down and is saved, on loopback. Median time and peak memory of ${Math.min(runs, 3)} runs. curl saves the answer without taking it apart.`;
    return [
      "## Large attachment",
      method,
      markdownTable(["`castile send`", "curl"], [[ours, theirs ?? "not installed"]]),
      "The same request, sent once by the language server, which is asked for a hover every 20 ms meanwhile.",
      markdownTable(["Time and peak memory", ...WAITS], [await throughLanguageServer(folder, request)]),
    ].join("\n\n");
  } finally {
    server.kill();
    rmSync(folder, { recursive: true, force: true });
  }
}

async function throughLanguageServer(folder, request) {
  const server = await startServer(folder, { storage: join(folder, "storage") });
  try {
    const params = { request: { uri: pathToFileURL(request).href }, job: 1, historyLimit: 10 };
    const { result, cells } = await server.waitsDuring(() => timed(() => server.request("castile/send", params)));
    const { verdict, attachments, error } = result.result;
    if (verdict !== "success" || attachments[0].bytes < SIZE) throw new Error(`The send failed: ${error}`);
    return [timeAndMemory({ seconds: result.ms / 1000, megabytes: server.peakMegabytes() }), ...cells];
  } finally {
    server.stop();
  }
}
