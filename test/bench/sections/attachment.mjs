import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { bundle } from "../../../scripts/project.mjs";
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
    let pause;
    const castile = {
      command: [
        process.execPath,
        "--import",
        loader("longest-pause.mjs").href,
        bundle,
        "send",
        request,
        "--save",
        saved,
      ],
      succeeded: ({ status, stderr }) => {
        pause = /longest pause: (.*)/.exec(stderr)?.[1];
        return status === 0 && arrived(join(saved, "data.bin"));
      },
    };
    const curl = {
      command: ["curl", "--silent", "--noproxy", "*", "--form", `data=@${data}`, "--output", saved, url],
      succeeded: ({ status }) => status === 0 && arrived(saved),
    };
    const hasCurl = spawnSync("curl", ["--version"]).status === 0;
    const [ours, theirs] = compareProcesses(hasCurl ? [castile, curl] : [castile], runs).map(timeAndMemory);
    const method = `A 1 GB attachment goes up as MTOM, and another comes down and is saved, on loopback. Median time and peak memory of ${runs} runs; the pause is the last run's. curl saves the answer without taking it apart.`;
    const headings = ["`castile send`", "Its event loop's longest pause", "curl"];
    return ["## Large attachment", method, markdownTable(headings, [[ours, pause, theirs ?? "not installed"]])].join(
      "\n\n",
    );
  } finally {
    server.kill();
    rmSync(folder, { recursive: true, force: true });
  }
}
