import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { bundle } from "../../../scripts/project.mjs";
import { inScratchFolder, writeContract, writeImporter } from "../generated.mjs";
import { startServer, timed, WAITS } from "../language-server.mjs";
import { compareProcesses } from "../measure.mjs";
import { markdownTable, timeAndMemory } from "../table.mjs";

const EDITS = 10_000;

export default function scale({ runs }) {
  return inScratchFolder(async (folder) => {
    console.error("Measuring generated contracts…");
    const single = [105, 1050].map((operations) => writeContract(join(folder, `single${operations}`), operations));
    const split = [200, 2000].map((operations) =>
      writeContract(join(folder, `split${operations}`), operations, { split: true }),
    );
    const sizes = single.map((path) => `${(readFileSync(path).length / 1e6).toFixed(0)} MB`);
    const rows = [
      growth(`One file of ${sizes.join(" and ")}`, single, runs),
      growth("200 and 2,000 files", split, runs),
    ];
    return [
      "## Scale",
      "Cold `castile check` of generated contracts.",
      markdownTable(["Contract", "Small", "Ten times the size", "Time ratio", "Memory ratio"], rows),
      "A small open file while a large contract loads: hover every 20 ms, until the large one has its diagnostics. " +
        "The hand-over is the time that `didOpen` takes to reach the server. Other messages queue behind it.",
      markdownTable(
        ["Loading", "Hand-over", ...WAITS, "Progress shown"],
        [
          [`${sizes[1]}, imported`, ...(await whileLoading(writeImporter(single[1])))],
          [`${sizes[1]}, opened`, ...(await whileLoading(single[1]))],
          ["2,000 files", ...(await whileLoading(split[1]))],
        ],
      ),
      `The language server's memory after a full collection, with the ${sizes[0]} contract.`,
      await memoryOverEdits(single[0]),
    ].join("\n\n");
  });
}

function growth(name, paths, runs) {
  const jobs = paths.map((path) => ({ command: [process.execPath, bundle, "check", path] }));
  const [small, large] = compareProcesses(jobs, Math.min(runs, 3));
  const ratios = ["seconds", "megabytes"].map((figure) => (large[figure] / small[figure]).toFixed(1));
  return [name, timeAndMemory(small), timeAndMemory(large), ...ratios];
}

async function whileLoading(root) {
  const server = await startServer(join(root, ".."));
  try {
    const text = readFileSync(root, "utf8");
    const { ms, result: file } = await timed(async () => {
      const opened = await server.open(root, text);
      await server.caughtUp();
      return opened;
    });
    const { cells } = await server.waitsDuring(file.diagnostics);
    return [`${ms.toFixed(0)} ms`, ...cells, server.progress.length > 0 ? "yes" : "no"];
  } finally {
    server.stop();
  }
}

async function memoryOverEdits(root) {
  const text = readFileSync(root, "utf8");
  const places = [...text.matchAll(/type="tns:/g)].map(({ index }) => index + 'type="tns:'.length);
  const server = await startServer(join(root, ".."));
  try {
    const figures = { "Before opening": await server.megabytes() };
    const file = await server.open(root, text);
    await file.diagnostics();
    figures.Open = await server.megabytes();
    for (let edit = 2; edit <= EDITS; edit += 2) {
      const offset = places[(edit * 7919) % places.length];
      for (const [removed, inserted] of [
        [0, `n${edit}`],
        [`n${edit}`.length, ""],
      ]) {
        await file.prepareEdit(offset, removed, inserted)();
        await file.diagnostics();
      }
      if ([EDITS / 10, EDITS / 2, EDITS].includes(edit))
        figures[`After ${edit.toLocaleString("en")} edits`] = await server.megabytes();
    }
    await file.close();
    await setTimeout(1500);
    figures.Closed = await server.megabytes();
    return markdownTable(Object.keys(figures), [
      Object.values(figures).map((megabytes) => `${megabytes.toFixed(0)} MB`),
    ]);
  } finally {
    server.stop();
  }
}
