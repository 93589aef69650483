import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bundle } from "../../../scripts/project.mjs";
import { inScratchFolder } from "../generated.mjs";
import { GROWING } from "../growing.mjs";
import { compareProcesses } from "../measure.mjs";
import { markdownTable, timeAndMemory } from "../table.mjs";

/** CASTILE_BENCH_ONLY is a pattern for the names of the rows that are wanted. */
export default function growth({ runs }) {
  return inScratchFolder(async (folder) => {
    const server = spawn(process.execPath, [join(import.meta.dirname, "../loaders/file-server.mjs"), folder]);
    try {
      const port = Number(await once(server.stdout, "data"));
      if (!(port > 0)) throw new Error("The file server did not start.");
      const wanted = Object.entries(GROWING).filter(([name]) => name.match(process.env.CASTILE_BENCH_ONLY ?? ""));
      const rows = wanted.map(([name, [size, make]], index) => {
        const jobs = [size, 10 * size].map((count) => {
          const own = `${index}-${count}`;
          return jobOf(make(count, `http://127.0.0.1:${port}/${own}`), join(folder, own), name.endsWith("!") ? 1 : 0);
        });
        const [small, large] = compareProcesses(jobs, Math.min(runs, 3));
        const ratios = ["seconds", "megabytes"].map((figure) => (large[figure] / small[figure]).toFixed(1));
        const row = [name.replace(" !", ""), size.toLocaleString("en"), timeAndMemory(small), timeAndMemory(large)];
        console.error([...row, ...ratios].join(" | "));
        return [...row, ...ratios];
      });
      const headings = ["What grows", "Size", "At that size", "At ten times", "Time ratio", "Memory ratio"];
      return `## Growth\n\n${markdownTable(headings, rows)}`;
    } finally {
      server.kill();
    }
  });
}

function jobOf({ files, args, environment }, cwd, expected) {
  mkdirSync(cwd);
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  const options = { cwd, env: { ...process.env, ...environment } };
  return { command: [process.execPath, bundle, ...args], options, succeeded: ({ status }) => status === expected };
}
