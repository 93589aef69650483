import { setImmediate } from "node:timers/promises";
import fc from "fast-check";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Workspace } from "../../server/src/workspace/workspace";
import { FOLDER, memoryHost, reportedIn, uriOf } from "../support/fixture";

const schema = (content: string) =>
  `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" targetNamespace="urn:t">${content}</schema>`;
const include = (name: string) => `<include schemaLocation="${name}"/>`;

// With a clock that races, long work pauses after every step.
let now = Date.now();
beforeEach(() => {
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

test("edits, closes and changes on disk during a load or a check lead to the diagnostics of a fresh load", async () => {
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
  const change = fc.record({
    how: fc.constantFrom("edit", "edit", "disk", "close"),
    name: fc.constantFrom("main.xsd", "a.xsd"),
    version: fc.nat(3),
    turns: fc.noBias(fc.nat(200)),
  });
  let overlaps = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(change, { minLength: 1, maxLength: 4 }), async (series) => {
      const onDisk = new Map(Object.entries(versions).map(([name, [text]]) => [name, schema(text)]));
      const open = new Map<string, string>();
      const live = new Workspace(memoryHost(onDisk));
      const pending = new Set<Promise<unknown>>();
      const ask = () => {
        const asked = reportedIn(live, uriOf("main.xsd")).finally(() => pending.delete(asked));
        pending.add(asked);
      };
      for (const { how, name, version, turns } of series) {
        ask();
        for (let turn = 0; turn < turns; turn++) await setImmediate();
        const text = schema(versions[name][version]);
        if (how === "edit") live.documents.setText(uriOf(name), open.set(name, text).get(name)!, "xsd");
        if (how === "disk") void (onDisk.set(name, text), live.changedOnDisk(uriOf(name)));
        if (how === "close") void (open.delete(name), live.documents.close(uriOf(name)));
      }
      overlaps += pending.size;
      ask();
      const answers = await Promise.all(pending);
      const fresh = await reportedIn(new Workspace(memoryHost(new Map([...onDisk, ...open]))), uriOf("main.xsd"));
      expect(answers).toEqual(answers.map(() => fresh));
    }),
    { numRuns: Number(process.env.CASTILE_FUZZ_RUNS ?? 200) },
  );
  expect(overlaps).toBeGreaterThan(0);
});

test("a file that is deleted while it is scanned leaves the index", async () => {
  const files = new Map([["main.xsd", schema(include("a.xsd") + " ".repeat(2_000_000))]]);
  const workspace = new Workspace(memoryHost(files));
  const indexing = workspace.indexFolder(FOLDER);
  await setImmediate();
  files.clear();
  await Promise.all([workspace.changedOnDisk(uriOf("main.xsd")), indexing]);
  expect([workspace.roots("schema"), workspace.index.rootsAbove(uriOf("a.xsd"))]).toEqual([[], []]);
});

test("a file that changes on disk while it is read is read again", async () => {
  const versions = ["<old/>", "<new/>"];
  const workspace = new Workspace({
    list: async () => [],
    async read(uri) {
      const bytes = Buffer.from(versions.shift()!);
      if (versions.length > 0) workspace.documents.forget(uri);
      return bytes;
    },
  });
  expect((await workspace.file(uriOf("a.xml"))).text).toBe("<new/>");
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
