import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { startServer } from "../support/lsp";

const PROJECT = `
  //- main.xsd
  <xs:include schemaLocation="types.xsd"/>
  <xs:element name="order" type="tns:Order"/>
  //- types.xsd
  <xs:complexType name="Order"><xs:attribute name="id" type="xs:int"/></xs:complexType>
  //- pom.xml
  <project><broken></project>`;

test("pushed diagnostics follow unsaved edits, in the importer too, and closing drops the edits", async () => {
  const server = await startServer(PROJECT);
  await server.open("main.xsd");
  await server.open("types.xsd");
  await server.pushed("main.xsd");
  await server.edit("types.xsd", '"Order"', '"Purchase"');
  const [{ range }] = await server.pushed("main.xsd", "unresolved-type");
  expect(range.start).toEqual(server.at("main.xsd", "tns:Order").position);
  await server.close("types.xsd");
  await server.pushed("main.xsd");
  expect(server.errors).toEqual([]);
});

test("a closed import is judged as it changes on disk, goes and comes back", async () => {
  const server = await startServer(PROJECT);
  const path = join(server.folder, "types.xsd");
  const text = server.files.get("types.xsd")!;
  await server.open("main.xsd");
  await server.pushed("main.xsd");
  writeFileSync(path, text.replace("xs:int", "xs:innt"));
  await server.changedOnDisk("types.xsd");
  await server.pushed("types.xsd", "unresolved-type");
  rmSync(path);
  await server.changedOnDisk("types.xsd", 3);
  await server.pushed("main.xsd", "import-not-found");
  await server.pushed("types.xsd");
  writeFileSync(path, text);
  await server.changedOnDisk("types.xsd", 1);
  expect(await server.pushed("main.xsd")).toEqual([]);
});

test("a client that pulls gets fresh diagnostics at once, is pushed none, and is told of changes on disk", async () => {
  const capabilities = { textDocument: { diagnostic: {} }, workspace: { diagnostics: { refreshSupport: true } } };
  const server = await startServer(PROJECT, { capabilities });
  await server.open("main.xsd");
  await server.open("types.xsd");
  expect(await server.pulled("main.xsd")).toEqual([]);
  await server.edit("types.xsd", '"Order"', '"Purchase"');
  expect(await server.pulled("main.xsd")).toEqual(["unresolved-type"]);
  await server.close("types.xsd");
  expect(await server.pulled("main.xsd")).toEqual([]);

  server.asked.length = 0;
  rmSync(join(server.folder, "types.xsd"));
  await server.changedOnDisk("types.xsd", 3);
  await expect.poll(() => server.asked, { timeout: 30_000 }).toContain("workspace/diagnostic/refresh");
  expect(await server.pulled("main.xsd")).toEqual(["import-not-found"]);
  expect(server.published.size).toBe(0);
});

test("other XML gets no diagnostics and no hover", async () => {
  const server = await startServer(PROJECT);
  await server.open("pom.xml");
  expect(await server.pulled("pom.xml")).toEqual([]);
  expect(await server.request("textDocument/hover", server.at("pom.xml", "project"))).toBeNull();
});

test("a client that pulls is told when an edit changes another open file's diagnostics", async () => {
  const watches = { didChangeWatchedFiles: { dynamicRegistration: true }, diagnostics: { refreshSupport: true } };
  const server = await startServer(PROJECT, { capabilities: { textDocument: { diagnostic: {} }, workspace: watches } });
  await server.open("main.xsd");
  await server.open("types.xsd");
  await server.request("castile/contracts", {});
  await server.pulled("main.xsd");
  server.asked.length = 0;
  await server.edit("types.xsd", '"Order"', '"Purchase"');
  await expect.poll(() => server.asked, { timeout: 30_000 }).toContain("workspace/diagnostic/refresh");
});

test("one that cannot be told gets related documents, or is pushed to", async () => {
  const pulls = await startServer(PROJECT, {
    capabilities: { textDocument: { diagnostic: { relatedDocumentSupport: true } } },
  });
  const takesBoth = await startServer(PROJECT, {
    capabilities: { textDocument: { diagnostic: {}, publishDiagnostics: {} } },
  });
  for (const server of [pulls, takesBoth]) {
    await server.open("main.xsd");
    await server.open("types.xsd");
    await server.edit("types.xsd", '"Order"', '"Purchase"');
  }
  const report = await pulls.request("textDocument/diagnostic", { textDocument: { uri: pulls.uri("types.xsd") } });
  const items = expect.arrayContaining([expect.objectContaining({ code: "unresolved-type" })]);
  expect(report).toMatchObject({ relatedDocuments: { [pulls.uri("main.xsd")]: { items } } });
  await takesBoth.pushed("main.xsd", "unresolved-type");
});

test("for a client that cannot watch files, the server notices what changes, goes and comes", async () => {
  const server = await startServer(PROJECT);
  const path = join(server.folder, "types.xsd");
  const text = server.files.get("types.xsd")!;
  await server.open("main.xsd");
  await server.pushed("main.xsd");
  writeFileSync(path, text.replace("Order", "Purchase"));
  await server.pushed("main.xsd", "unresolved-type");
  rmSync(path);
  writeFileSync(join(server.folder, "new.wsdl"), '<definitions xmlns="http://schemas.xmlsoap.org/wsdl/"/>');
  await server.pushed("main.xsd", "import-not-found");
  await expect
    .poll(() => server.request("castile/contracts", {}), { timeout: 30_000 })
    .toEqual([server.uri("new.wsdl")]);
});

test("such a client's pull sees each change of castile.json", async () => {
  const server = await startServer('//- main.xsd\n<xs:element name="a" type="tns:No"/>');
  await server.open("main.xsd");
  for (const severity of ["error", "off", "warning", "off"]) {
    writeFileSync(join(server.folder, "castile.json"), JSON.stringify({ rules: { "unresolved-type": severity } }));
    await expect.poll(() => server.pulled("main.xsd"), { timeout: 30_000 }).toHaveLength(severity === "off" ? 0 : 1);
  }
});
