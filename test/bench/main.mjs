// Usage: npm run bench -- [SECTION...] [--runs N]
// A section is a file in sections/ whose default export takes `{ runs }` and returns Markdown.
import { readdirSync } from "node:fs";
import { cpus, totalmem, type } from "node:os";
import { basename } from "node:path";
import { parseArgs } from "node:util";
import { build, main } from "../../scripts/project.mjs";

const sections = readdirSync(new URL("sections", import.meta.url)).map((file) => basename(file, ".mjs"));

await main(async () => {
  const { values, positionals } = parseArgs({ allowPositionals: true, options: { runs: { type: "string" } } });
  const runs = Number(values.runs ?? 7);
  if (!Number.isInteger(runs) || runs < 1) throw new Error("--runs takes a whole number, from 1.");
  const unknown = positionals.find((name) => !sections.includes(name));
  if (unknown) throw new Error(`There is no section "${unknown}". Choose from: ${sections.join(", ")}.`);

  build();
  const memory = Math.round(totalmem() / 2 ** 30);
  console.log(`${cpus()[0].model}, ${cpus().length} cores, ${memory} GB, ${type()}, Node ${process.versions.node}.`);
  for (const name of positionals.length > 0 ? positionals : sections) {
    const { default: section } = await import(`./sections/${name}.mjs`);
    console.log(`\n${await section({ runs })}`);
  }
});
