// Usage: npm run fuzz -- [TARGET...] [--minutes N]. Fuzzes with Jazzer.js, which is libFuzzer guided by JavaScript's coverage.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import { cacheFolder } from "../../scripts/machine.mjs";
import { ensureDependencies, main, npm, root } from "../../scripts/project.mjs";

const JAZZER = "4.0.0";

function jazzer() {
  const folder = cacheFolder(`jazzer-${JAZZER}`);
  const command = join(folder, "node_modules/@jazzer.js/core/dist/cli.js");
  if (existsSync(command)) return command;
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), "{}");
  npm(["install", `@jazzer.js/core@${JAZZER}`], { cwd: folder });
  return command;
}

/** Libraries stay outside the bundle, so that only our own code's coverage guides the fuzzer. */
async function bundle(name, folder, minutes) {
  const { build } = await import("esbuild");
  const contents = `import { harness } from "./harness"; import target from "./targets/${name}";
    export const fuzz = harness(target, ${JSON.stringify(folder)}, ${minutes});`;
  const asText = ({ path }) => ({ contents: `export default () => ${JSON.stringify(readFileSync(path, "utf8"))};` });
  await build({
    stdin: { contents, resolveDir: import.meta.dirname },
    outfile: join(folder, "target.cjs"),
    bundle: true,
    platform: "node",
    packages: "external",
    supported: { "dynamic-import": false },
    plugins: [{ name: "schemas as text", setup: (bundler) => bundler.onLoad({ filter: /\.xsd$/ }, asText) }],
  });
}

async function fuzz(name, minutes) {
  const folder = join(root, "out/fuzz", name);
  for (const old of ["findings", "summary.json"]) rmSync(join(folder, old), { recursive: true, force: true });
  for (const kept of ["inputs", "findings"]) mkdirSync(join(folder, kept), { recursive: true });
  await bundle(name, folder, minutes);
  const own = [join(folder, "target.cjs"), join(folder, "inputs"), "-i", "target.cjs", "--timeout=600000"];
  const libFuzzer = [
    "-max_len=4096",
    `-dict=${join(folder, "words")}`,
    `-artifact_prefix=${join(folder, "findings")}/`,
  ];
  const args = [jazzer(), ...own, "--disableBugDetectors=.*", "--", ...libFuzzer];
  const { stderr, error } = spawnSync(process.env.CASTILE_FUZZ_NODE ?? process.execPath, args, {
    cwd: root,
    maxBuffer: 1e9,
  });
  if (!existsSync(join(folder, "summary.json"))) throw new Error(`Jazzer.js did not run.\n${error ?? stderr}`);
  const summary = JSON.parse(readFileSync(join(folder, "summary.json"), "utf8"));
  const edges = [...String(stderr).matchAll(/cov: (\d+)/g)].at(-1)?.[1];
  const findings = readdirSync(join(folder, "findings")).filter((file) => !file.endsWith(".txt")).length;
  console.log(`| ${name} | ${summary.minutes} | ${summary.inputs.toLocaleString("en")} | ${edges} | ${findings} |`);
  if (findings > 0 || summary.minutes < minutes) process.exitCode = 1;
}

await main(async () => {
  ensureDependencies();
  const { values, positionals } = parseArgs({ allowPositionals: true, options: { minutes: { type: "string" } } });
  const all = readdirSync(join(import.meta.dirname, "targets")).map((file) => basename(file, ".ts"));
  console.log("| Target | CPU-minutes | Inputs | Edges | Findings |\n| --- | --- | --- | --- | --- |");
  for (const name of positionals.length > 0 ? positionals : all) await fuzz(name, Number(values.minutes ?? 20));
});
