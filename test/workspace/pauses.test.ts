import { setImmediate } from "node:timers/promises";
import fc from "fast-check";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Workspace } from "../../server/src/workspace/workspace";
import { FOLDER, memoryHost, reportedIn, uriOf } from "../support/fixture";

const schema = (content: string) =>
  `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" targetNamespace="urn:t">${content}</schema>`;
const include = (name: string) => `<include schemaLocation="${name}"/>`;

// With a clock that races, long work pauses after every step.
beforeEach(() => {
  let now = Date.now();
  vi.spyOn(Date, "now").mockImplementation(() => (now += 100));
});
afterEach(() => void vi.restoreAllMocks());

test("a contract of many small files lets others through while it is parsed", async () => {
  const names = Array.from({ length: 20 }, (_, index) => `${index}.xsd`);
  const files = new Map([
    ["main.xsd", schema(names.map(include).join(""))],
    ...names.map((name) => [name, schema("")] as const),
  ]);
  const workspace = new Workspace(memoryHost(files));
  // A file's tree is a getter, so its private field is the only way to look without parsing it.
  const parsed = () =>
    names.filter((name) => (workspace.documents.known(uriOf(name)) as { parsed?: object } | undefined)?.parsed).length;
  const seen = new Set<number>();
  let loaded = false;
  void workspace.contract(uriOf("main.xsd")).finally(() => (loaded = true));
  for (; !loaded; await setImmediate()) seen.add(parsed());
  expect(seen.size).toBeGreaterThan(names.length / 2);
});

test("edits during a load or a check lead to the diagnostics of a fresh load", async () => {
  const types = (first: string) =>
    Array.from({ length: 100 }, (_, index) => `<element name="e${index}" type="t:${index % 40 ? "A" : first}"/>`).join(
      "\n",
    );
  const simple = (name: string) => `<simpleType name="${name}"><restriction base="int"/></simpleType>`;
  const versions = {
    "main.xsd": [
      include("a.xsd") + types("A"),
      include("a.xsd") + types("B"),
      types("A"),
      `${include("a.xsd")}<element ${types("A")}`,
    ],
    "a.xsd": [simple("A"), simple("B"), simple("A") + simple("A"), simple("B") + simple("A")],
  };
  const edit = fc.record({
    name: fc.constantFrom("main.xsd", "a.xsd"),
    version: fc.nat(3),
    turns: fc.noBias(fc.nat(150)),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 4 }), async (series) => {
      const files = new Map(Object.entries(versions).map(([name, [text]]) => [name, schema(text)]));
      const live = new Workspace(memoryHost(new Map(files)));
      const asked = [];
      for (const { name, version, turns } of series) {
        asked.push(reportedIn(live, uriOf("main.xsd")));
        for (let turn = 0; turn < turns; turn++) await setImmediate();
        files.set(name, schema(versions[name][version]));
        live.documents.setText(uriOf(name), files.get(name)!, "xsd");
      }
      const last = await reportedIn(live, uriOf("main.xsd"));
      await Promise.all(asked);
      expect(last).toEqual(await reportedIn(new Workspace(memoryHost(files)), uriOf("main.xsd")));
    }),
    { numRuns: Number(process.env.CASTILE_FUZZ_RUNS ?? 100) },
  );
});

test("diagnostics do not wait for the index", async () => {
  const host = memoryHost(new Map([["main.xsd", schema('<element name="a" type="t:Missing"/>')]]));
  const workspace = new Workspace({ ...host, list: () => new Promise(() => {}) });
  void workspace.indexFolder(FOLDER);
  expect(await reportedIn(workspace, uriOf("main.xsd"))).toMatchObject([{ code: "unresolved-type" }]);
});

const padded = (length: number) =>
  schema(" ".repeat(length - schema("<include schemaL").length + "</schema>".length) + include("é.xsd"));
test.each([
  ...[499_990, 499_994, 499_999, 500_000, 500_001].map((at) => [`at byte ${at}`, Buffer.from(padded(at))] as const),
  ["in Latin-1", Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${schema(include("é.xsd"))}`, "latin1")],
  ["in UTF-16", Buffer.from(`\uFEFF${schema(include("é.xsd"))}`, "utf16le")],
])("the index finds a location %s", async (_, bytes) => {
  const workspace = new Workspace(memoryHost(new Map([["main.xsd", bytes]])));
  await workspace.indexFolder(FOLDER);
  expect(workspace.index.rootsAbove(uriOf("é.xsd"))).toEqual([uriOf("main.xsd")]);
});
