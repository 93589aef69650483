import { unescape } from "node:querystring";
import { expect, test } from "vitest";
import { editsForMoves } from "../../server/src/features/move-files";
import type { Host } from "../../server/src/workspace/host";
import { locationOf, meaningsOf } from "../../server/src/workspace/uris";
import { type Settings, Workspace } from "../../server/src/workspace/workspace";
import { FOLDER, memoryHost, parseFixture, reportedIn, uriOf } from "../support/fixture";

const comparable = (uri: string) => unescape(uri).normalize().toLowerCase();

/** A disk that ignores letter case, and notes what it is asked for outside the project. */
async function onWindows(fixture: string, settings?: Settings) {
  const { files } = parseFixture(fixture);
  const memory = memoryHost(files);
  const outside: string[] = [];
  const real = (uri: string) => {
    if (!/^file:\/{3}\w/.test(uri)) outside.push(uri);
    const paths = [...files.keys()].map(uriOf).flatMap((known) => [known, known.slice(0, uri.length)]);
    return paths.find((known) => comparable(known) === comparable(uri)) ?? uri;
  };
  const host: Host = {
    read: (uri) => memory.read(real(uri)),
    list: (folder) => memory.list(real(folder.replace(/\/$/, ""))),
    ignoresCase: async (uri) => (await memory.read(real(uri))) !== undefined,
  };
  const workspace = new Workspace(host, settings);
  await workspace.indexFolder(FOLDER);
  const reported = async (name: string) =>
    (await reportedIn(workspace, uriOf(name))).filter(({ severity }) => /error|warning/.test(severity));
  return { workspace, files, outside, reported };
}

const MISSPELLED = `
  //- main.xsd
  <xs:include schemaLocation="common/types.xsd"/>
  <xs:element name="order" type="tns:Order"/>
  //- Common/Types.xsd
  <xs:complexType name="Order"/>`;

test("an import in other letter case is the same document, with a warning", async () => {
  const { workspace, files, reported } = await onWindows(MISSPELLED);
  const types = uriOf("Common/Types.xsd");
  expect((await workspace.contractsWith(types)).map(({ uri }) => uri)).toEqual([uriOf("main.xsd")]);
  expect(await reported("main.xsd")).toMatchObject([
    { severity: "warning", code: "import-letter-case", message: expect.stringContaining('"Common/Types.xsd"') },
  ]);
  workspace.documents.setText(types, files.get("Common/Types.xsd")!.replace("Order", "Purchase"));
  expect((await reported("main.xsd")).map(({ code }) => code)).toEqual(["import-letter-case", "unresolved-type"]);
});

test("an accent that the disk keeps apart from its letter is the same document, without a warning", async () => {
  const { workspace, reported } = await onWindows(`
    //- main.xsd
    <xs:include schemaLocation="caf\u00e9.xsd"/>
    //- cafe\u0301.xsd
    <xs:complexType name="Order"/>`);
  expect(await reported("main.xsd")).toEqual([]);
  expect((await workspace.contractFor(uriOf("cafe\u0301.xsd"))).uri).toBe(uriOf("main.xsd"));
});

test("an import in other letter case follows its file when that moves", async () => {
  const { workspace } = await onWindows(MISSPELLED);
  const move = { oldUri: uriOf("Common/Types.xsd"), newUri: uriOf("base.xsd") };
  const { changes } = await editsForMoves(workspace, [move], [FOLDER]);
  expect(changes).toMatchObject({ [uriOf("main.xsd")]: [{ newText: "base.xsd" }] });
});

const SHARES = [
  String.raw`\\Server\share\a.xsd`,
  String.raw`\\?\UNC\server\share\a.xsd`,
  String.raw`file:\\server\share\a.xsd`,
  "//server/share/a.xsd",
  "file://server/share/a.xsd",
  "file:////server/share/a.xsd",
  "file://///server/share/a.xsd",
];

test.for(SHARES)("%s is a file on a share", (location) => {
  expect(meaningsOf(location, uriOf("main.xsd"))).toEqual(["file://server/share/a.xsd"]);
});

test.for([...SHARES, "/%5Cserver/share/a.xsd", "file:///%2Fserver/share/a.xsd"])(
  "opening a file that names %s reaches for no share",
  async (location) => {
    const { outside, reported } = await onWindows(`
      //- main.xsd
      <xs:include schemaLocation="${location}"/>
      //- order.xml
      <a xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="${location}"/>
      //- call.soap
      # @contract ${location}
      # @attach a ${location}
      POST http://127.0.0.1/

      < ${location}`);
    const refusal = [{ message: expect.stringMatching(/a\.xsd is on another computer.*castile\.shares/) }];
    expect(await reported("main.xsd")).toMatchObject(refusal);
    expect(await reported("order.xml")).toMatchObject(refusal);
    if (!location.startsWith("/%")) expect(await reported("call.soap")).toMatchObject(refusal);
    expect(outside).toEqual([]);
  },
);

const MAPPED = `
  //- main.xsd
  <xs:include schemaLocation="http://example.test/a.xsd"/>
  //- catalog.xml
  <catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
    <rewriteURI uriStartString="http://example.test/" rewritePrefix="file://server/share/"/>
  </catalog>
  //- castile.json
  { "catalogs": ["catalog.xml"] }`;

test.for([
  ["a project's catalog does not open", {}, false],
  ["the user's catalog opens", { catalogs: [uriOf("catalog.xml")] }, true],
  ["the setting opens", { shares: ["SERVER"] }, true],
  ["another host's name does not open", { shares: ["server2"] }, false],
] as const)("%s a share", async ([, settings, isReached]) => {
  const { outside, reported } = await onWindows(MAPPED, settings);
  await reported("main.xsd");
  expect(outside.includes("file://server/share/a.xsd")).toBe(isReached);
});

test("a file that is open on a share may import from its own host", async () => {
  const { workspace } = await onWindows(MAPPED);
  workspace.documents.setText("file://server/share/main.xsd", "");
  expect([workspace.reaches("file://server/other/a.xsd"), workspace.reaches("file://b/c/d")]).toEqual([true, false]);
});

test.for(["file://[", "//", "file:////", "file:///%2F%2F%2Fa", "\\\\?\\", "a&#xD800;"])(
  "the location %s is one problem, and the scan goes on",
  async (location) => {
    const { workspace, reported } = await onWindows(`
      //- a.xsd
      <xs:include schemaLocation="${location}"/>
      //- b.xsd
      <xs:element name="b"/>`);
    expect(workspace.roots("schema")).toContain(uriOf("b.xsd"));
    expect(await reported("a.xsd")).toHaveLength(1);
  },
);

test("a location with a drive is read as a URI reference, then as a path", () => {
  expect(meaningsOf("C:\\My%20API\\..\\b%20c\\a.xsd", uriOf("main.xsd"))).toEqual([
    "file:///c%3A/b%20c/a.xsd",
    "file:///c%3A/b%2520c/a.xsd",
  ]);
});

test.for([
  ["file:///q%3A/shared/a.xsd", "file:///c%3A/api/main.xsd", "file:///q:/shared/a.xsd"],
  ["file:///c%3A/shared/a.xsd", "file:///c%3A/api/main.xsd", "../shared/a.xsd"],
  ["file:///c%3A/a.xsd", "file://server/one/main.xsd", "file:///c:/a.xsd"],
  ["file://server/two/a.xsd", "file://server/one/main.xsd", "file://server/two/a.xsd"],
])("%s is written from %s as %s", ([to, from, written]) => {
  expect(locationOf(to, from)).toBe(written);
  expect(meaningsOf(written, from)).toContain(to);
});
