import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { setTimeout } from "node:timers/promises";
import { CancellationTokenSource } from "vscode-languageserver/node";
import { bundle } from "../../../scripts/project.mjs";
import { corpusPath, hasCorpus } from "../corpus.mjs";
import { startServer, timed } from "../language-server.mjs";
import { compareProcesses, percentile } from "../measure.mjs";
import { markdownTable } from "../table.mjs";

const FILES = [
  { root: "workday-wasabi/workday.wsdl", opened: "workday-wasabi/workday.wsdl" },
  { root: "cisco-axl/AXLAPI.wsdl", opened: "cisco-axl/AXLSoap.xsd" },
];
const PLACES = 50;
const IN_OPERATIONS = "Diagnostics: edit inside the port type or the binding";
const KEYSTROKE_MS = 40;

/** Each tenth gap is a pause. The pauses end all through the server's work on outline, lenses, folds and tokens. */
function gapAfter(keystrokes) {
  return keystrokes % 10 === 0 ? 405 + (keystrokes % 100) * 0.6 : KEYSTROKE_MS;
}

export default async function typing({ runs }) {
  if (!hasCorpus) return `Skipping typing: there is no corpus at ${corpusPath()}.`;
  const columns = [];
  for (const { root, opened } of FILES) {
    console.error(`Typing in ${opened}…`);
    const [{ seconds }] = compareProcesses(
      [{ command: [process.execPath, bundle, "check", corpusPath("contracts", root)] }],
      runs,
    );
    const samples = Object.entries(await measure(corpusPath("contracts", opened)));
    const figures = (values) => [0.5, 0.95, 1].map((share) => percentile(values, share).toFixed(1)).join(" / ");
    columns.push(
      new Map([
        ...samples.map(([name, values]) => [name, figures(values)]),
        ["Cold check ÷ 20 / ÷ 10", `${(seconds * 50).toFixed(1)} / ${(seconds * 100).toFixed(1)}`],
      ]),
    );
  }
  const rows = [...columns[0].keys()].map((name) => [name, ...columns.map((column) => column.get(name) ?? "–")]);
  const method =
    `Over LSP, in milliseconds: median / 95th percentile / slowest of ${2 * PLACES} keystrokes, from sending the edit to having ` +
    "the answer. After each, the client asks for outline, lenses, folds, links and semantic tokens, and cancels them at the next. " +
    "Every tenth keystroke comes after a pause, while the server works on those.";
  return ["## Typing", method, markdownTable(["From a keystroke to", ...FILES.map(({ opened }) => opened)], rows)].join(
    "\n\n",
  );
}

async function measure(path) {
  const text = readFileSync(path, "utf8");
  const server = await startServer(dirname(path));
  try {
    const file = await server.open(path, text);
    // The first diagnostics do not wait for the index, which may put the file into a larger contract.
    await file.diagnostics();
    await setTimeout(2000);
    const clean = (await file.diagnostics()).length;
    const { references, inOperations, muchUsed } = placesIn(text);
    const samples = {};
    let outdated = new CancellationTokenSource();

    /** Makes an edit and takes it back, at each place. `ask` gets the edit's offset and whether it is in force. */
    async function row(name, places, inserted, removed, ask) {
      samples[name] = [];
      for (const offset of places) {
        for (const edited of [true, false]) {
          const send = edited
            ? file.prepareEdit(offset, removed.length, inserted)
            : file.prepareEdit(offset, inserted.length, removed);
          const position = file.document.positionAt(offset - 1);
          outdated.cancel();
          outdated = new CancellationTokenSource();
          const { ms, result } = await timed(() => (send(), ask(position, edited)));
          if (!result) throw new Error(`${name}: the wrong answer at line ${position.line + 1}.`);
          samples[name].push(ms);
          const range = {
            start: { line: position.line, character: 0 },
            end: { line: position.line + 60, character: 0 },
          };
          const asked = [
            ["documentSymbol"],
            ["codeLens"],
            ["foldingRange"],
            ["documentLink"],
            ["semanticTokens/range", { range }],
            ["semanticTokens/full"],
          ];
          for (const [method, params] of asked) file.ask(method, params, outdated.token).catch(() => undefined);
          await setTimeout(gapAfter(samples[name].length));
        }
      }
    }
    const diagnostics = async (_, edited) => (await file.diagnostics()).length > clean === edited;
    const answer = (method) => (position) => file.ask(method, { position });

    await row("Diagnostics: edit inside a declaration", references, "x", "", diagnostics);
    if (inOperations.length > 0) await row(IN_OPERATIONS, inOperations, "x", "", diagnostics);
    await row(`Diagnostics: the most used type's name`, Array(PLACES).fill(muchUsed), "x", "", diagnostics);
    await row("Diagnostics: quote left open", references, "", '"', diagnostics);
    const tagStarts = references.map((offset) => text.lastIndexOf("<", offset));
    await row("Diagnostics: tag left open", tagStarts, "<xsd:element ", "", diagnostics);
    await row("Completion", references, " ", "", answer("completion"));
    await row("Hover", references, " ", "", answer("hover"));
    await row("Definition", references, " ", "", answer("definition"));
    return samples;
  } finally {
    server.stop();
  }
}

/** The ends of type references and of operations' values, spread over the file, and of the most used type's name. */
function placesIn(text) {
  const all = [...text.matchAll(/<xsd:element [^<>]*\btype="(?!xsd:)\w+:([\w.-]+)(?=")/g)];
  const inOperations = [...text.matchAll(/<wsdl:input [^<>]*message="[^"]*|:body use="literal/g)];
  const uses = new Map();
  for (const [, name] of all) uses.set(name, (uses.get(name) ?? 0) + 1);
  const [[name]] = [...uses].sort((a, b) => b[1] - a[1]);
  const definition = new RegExp(`Type name="${name}(?=")`).exec(text);
  return { references: spread(all), inOperations: spread(inOperations), muchUsed: endOf(definition) };
}

function spread(matches) {
  const length = Math.min(PLACES, matches.length);
  return Array.from({ length }, (_, index) => endOf(matches[Math.floor(((index + 0.5) * matches.length) / length)]));
}

function endOf(match) {
  return match.index + match[0].length;
}
