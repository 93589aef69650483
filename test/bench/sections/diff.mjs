import { readFileSync } from "node:fs";
import { bundle } from "../../../scripts/project.mjs";
import { corpusPath, hasCorpus } from "../corpus.mjs";
import { compareProcesses } from "../measure.mjs";
import { markdownTable, timeAndMemory } from "../table.mjs";

/** The largest pairs, and the one with the most changes. */
const PAIRS = ["ubl-invoice", "siri-producer", "fedex-rate", "bingads-reporting"];

export default function comparison({ runs }) {
  if (!hasCorpus) return `Skipping the comparison: there is no corpus at ${corpusPath()}.`;
  const listed = readFileSync(corpusPath("versions/PAIRS.tsv"), "utf8")
    .split("\n")
    .map((row) => row.split("\t"));
  const rows = PAIRS.map((name) => {
    console.error(`Measuring ${name}…`);
    const sides = listed
      .find(([first]) => first === name)
      .slice(1, 3)
      .map((path) => corpusPath("versions", path));
    let changes = [];
    const job = (...args) => ({
      command: [process.execPath, bundle, ...args, "--format", "json", "--catalog", corpusPath("catalog.xml")],
      succeeded({ status, stdout }) {
        if (args[0] === "diff" && status <= 1) changes = JSON.parse(stdout).changes;
        return status === 0 || status === 1;
      },
    });
    const [diff, check] = compareProcesses([job("diff", ...sides), job("check", ...sides)], runs);
    const witnesses = changes.filter(({ witness }) => witness).length;
    return [
      name,
      String(changes.length),
      String(witnesses),
      timeAndMemory(diff),
      timeAndMemory(check),
      (diff.seconds / check.seconds).toFixed(2),
    ];
  });
  const method = `Whole processes: median time and peak memory of ${runs} runs. A diff checks both sides too.`;
  const headings = ["Pair", "Changes", "Witnesses", "`castile diff`", "`castile check` of both", "diff ÷ check"];
  return ["## Comparison", method, markdownTable(headings, rows)].join("\n\n");
}
