import { spawnSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { bundle } from "../../../scripts/project.mjs";
import { hasJavaPeers, javaCommand } from "../../peers/java.mjs";
import { corpusPath, hasCorpus, largeRoots } from "../corpus.mjs";
import { compareProcesses } from "../measure.mjs";
import { markdownTable, timeAndMemory } from "../table.mjs";

const PYTHON = "/usr/bin/python3";
const loader = (name) => join(import.meta.dirname, "../loaders", name);

export default async function coldCheck({ runs }) {
  if (!hasCorpus) return `Skipping the cold check: there is no corpus at ${corpusPath()}.`;
  const peers = await installedPeers();
  const rows = largeRoots.map((name) => {
    console.error(`Measuring ${name}…`);
    const path = corpusPath("contracts", name);
    const files = contractFiles(dirname(path));
    const check = {
      command: [process.execPath, bundle, "check", path, "--format", "json", "--catalog", corpusPath("catalog.xml")],
      succeeded: ({ status, stdout }) => (status === 0 || status === 1) && stdout.includes('"diagnostics"'),
    };
    const parse = { command: [process.execPath, loader("saxes.cjs"), ...files] };
    const results = compareProcesses([check, parse, ...Object.values(peers).map((job) => job(path))], runs);
    const fastestPeer = Math.min(...results.slice(2).map(({ seconds }) => seconds));
    const megabytes = files.reduce((sum, file) => sum + statSync(file).size, 0) / 1e6;
    return [name, megabytes.toFixed(1), ...results.map(timeAndMemory), (results[0].seconds / fastestPeer).toFixed(2)];
  });
  const headings = [
    "Root",
    "MB",
    "`castile check`",
    "Bare saxes pass",
    ...Object.keys(peers),
    "Castile ÷ fastest peer",
  ];
  const method = `Whole processes: median time and peak memory of ${runs} runs. The peers only load the contract.`;
  return ["## Cold check", method, markdownTable(headings, rows)].join("\n\n");
}

async function installedPeers() {
  const peers = {};
  if (hasJavaPeers()) {
    const command = [
      ...(await javaCommand("tools", "ContractCheck")),
      corpusPath("catalog.xml"),
      corpusPath("standards/catalog.xml"),
    ];
    peers.Xerces = (path) => ({
      command,
      input: `${path}\n`,
      succeeded: ({ stdout }) => stdout.includes('"schemaValid":true'),
    });
  } else console.error("Leaving out Xerces: run test/peers/install.");
  if (spawnSync(PYTHON, ["-c", "import zeep"]).status === 0) {
    peers.zeep = (path) => ({ command: [PYTHON, loader("load_with_zeep.py"), path] });
  } else console.error("Leaving out zeep: run test/peers/install.");
  peers["node-soap"] = (path) => ({ command: [process.execPath, loader("node-soap.cjs"), path] });
  return peers;
}

function contractFiles(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => /\.(wsdl|xsd)$/.test(name));
  return names.map((name) => join(folder, name));
}
