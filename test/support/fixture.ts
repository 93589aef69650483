import { expect } from "vitest";
import { positionAt } from "../../server/src/base/lines";
import { severityOf } from "../../server/src/base/problem";
import { rangeOf, sourceOf } from "../../server/src/base/spans";
import { problemsOf } from "../../server/src/features/diagnostics";
import type { Host } from "../../server/src/workspace/host";
import { canonicalUri } from "../../server/src/workspace/uris";
import { type Settings, Workspace } from "../../server/src/workspace/workspace";
import { NS } from "../../server/src/xml/namespaces";

// A fixture is several files in one string:
//
//   //- orders.wsdl                          starts a file; the first file is the root
//   <part name="body" element="tns:Ord$0"/>  $0 is the cursor
//                              ^^^^^^^ error unresolved-element: some words of the message
//
// A .wsdl or .xsd file without its root element gets one: target namespace urn:test, with the usual prefixes.

export const FOLDER = "file:///project";

const PREFIXES = `xmlns:xs="${NS.xs}" xmlns:tns="urn:test" xmlns:soapenc="${NS.soapenc}" xmlns:wsdl="${NS.wsdl}"`;
const BINDINGS = `xmlns:soap="${NS.soap}" xmlns:soap12="${NS.soap12}" xmlns:http="${NS.http}" xmlns:mime="${NS.mime}"`;
const WRAPPERS: Record<string, [RegExp, string, string]> = {
  xsd: [
    /<(\w+:)?schema\b/,
    `<xs:schema ${PREFIXES} targetNamespace="urn:test" elementFormDefault="qualified">`,
    "</xs:schema>",
  ],
  wsdl: [
    /<(\w+:)?(definitions|description)\b/,
    `<definitions xmlns="${NS.wsdl}" ${PREFIXES} ${BINDINGS} targetNamespace="urn:test">`,
    "</definitions>",
  ],
};

export interface Mark {
  file: string;
  line: number;
  character: number;
  length: number;
  /** What follows the carets. */
  label: string;
}

export function uriOf(name: string) {
  return canonicalUri(`${FOLDER}/${name.split("/").map(encodeURIComponent).join("/")}`);
}

export function nameOf(uri: string) {
  return decodeURIComponent(uri.replace(`${FOLDER}/`, ""));
}

export function memoryHost(files: Map<string, string | Uint8Array>): Host {
  return {
    read: async (uri) => (files.has(nameOf(uri)) ? Buffer.from(files.get(nameOf(uri))!) : undefined),
    async list(folder) {
      const below = [...files.keys()].map(uriOf).filter((uri) => uri.startsWith(`${folder}/`));
      const paths = below.map((uri) => decodeURIComponent(uri.slice(folder.length + 1)).split("/"));
      return [...new Map(paths.map(([name, ...rest]) => [name, { name, isFolder: rest.length > 0 }])).values()];
    },
  };
}

export function parseFixture(fixture: string) {
  const all = fixture.replace(/^\n/, "").trimEnd().split("\n");
  const margin = Math.min(...all.filter((line) => line.trim()).map((line) => line.search(/\S/)));
  const text = all.map((line) => line.slice(margin)).join("\n");
  const unnamed = /<(\w+:)?(definitions|description|message|portType|binding|service)\b/.test(text)
    ? "main.wsdl"
    : "main.xsd";
  const files = new Map<string, string>();
  const marks: Mark[] = [];
  let cursor: { uri: string; position: { line: number; character: number }; offset: number } | undefined;

  for (const section of (text.startsWith("//- ") ? text : `//- ${unnamed}\n${text}`).split(/^\/\/- /m).slice(1)) {
    const [file, ...written] = section.replace(/\n$/, "").split("\n");
    const [root, open, close] = WRAPPERS[file.replace(/.*\./, "")] ?? [];
    const wrapped =
      root && !root.test(section) && !/<(!DOCTYPE )?html/i.test(section) && written.some((line) => line.trim());
    const lines: string[] = [];
    for (const line of wrapped ? [open, ...written, close] : written) {
      const carets = /^(\s*)(\^+) ?(.*)$/.exec(line);
      if (!carets) lines.push(line);
      else
        marks.push({
          file,
          line: lines.length - 1,
          character: carets[1].length,
          length: carets[2].length,
          label: carets[3],
        });
    }
    const content = lines.join("\n");
    const offset = content.indexOf("$0");
    if (offset >= 0) cursor = { uri: uriOf(file), position: positionAt({ uri: "", text: content }, offset), offset };
    files.set(file, content.replace("$0", ""));
  }
  return { files, marks, cursor };
}

/** An indexed workspace in memory. `uri` is that of the first file. */
export async function loadFixture(fixture: string, settings: Settings = {}) {
  const parsed = parseFixture(fixture);
  const workspace = new Workspace(memoryHost(parsed.files), settings);
  await workspace.indexFolder(FOLDER);
  return { ...parsed, workspace, uri: uriOf([...parsed.files.keys()][0]) };
}

export async function loadContract(fixture: string, settings?: Settings) {
  const { workspace, uri } = await loadFixture(fixture, settings);
  return workspace.contract(uri);
}

/** The diagnostics of a file and its contract, in the form of marks. */
export async function reportedIn(workspace: Workspace, uri: string) {
  const strictness = await workspace.strictnessFor(uri);
  return (await problemsOf(workspace, await workspace.file(uri))).flatMap((problem) => {
    const { start, end } = rangeOf(problem.span);
    const source = sourceOf(problem.span);
    const severity = severityOf(problem.rule, strictness);
    const place = { file: nameOf(source.uri), ...positionAt(source, start), length: end - start };
    return severity === "off" ? [] : [{ ...place, severity, code: problem.rule.code, message: problem.message }];
  });
}

/**
 * The carets must be just the first file's errors and warnings, with its imports'. Information and hints
 * count only where the fixture marks one with that code, or where `advice` is set.
 */
export async function expectDiagnostics(
  fixture: string,
  { advice = false, ...settings }: Settings & { advice?: boolean } = {},
) {
  const { workspace, uri, marks } = await loadFixture(fixture, settings);
  const place = ({ file, line, character, length }: Omit<Mark, "label">) =>
    `${file}:${line + 1}:${character + 1}+${length}`;
  const expected = marks.map((mark) => `${place(mark)} ${mark.label}`);
  const actual = (await reportedIn(workspace, uri))
    .filter(
      ({ severity, code }) =>
        advice || /error|warning/.test(severity) || marks.some(({ label }) => label.includes(` ${code}`)),
    )
    .map((found) => {
      const head = `${place(found)} ${found.severity} ${found.code}`;
      const fits = (line: string) =>
        line === head || (line.startsWith(`${head}: `) && found.message.includes(line.slice(head.length + 2)));
      return expected.find(fits) ?? `${head}: ${found.message}`;
    });
  expect(actual.sort()).toEqual(expected.sort());
}
