import { describe, expect, test } from "vitest";
import { NS } from "../../server/src/xml/namespaces";
import { expectDiagnostics, FOLDER, loadContract, loadFixture, nameOf, reportedIn, uriOf } from "../support/fixture";

const schema = (namespace: string, content: string) =>
  `<xs:schema xmlns:xs="${NS.xs}" xmlns:a="urn:a" xmlns:b="urn:b" ${namespace && `targetNamespace="${namespace}"`}>${content}</xs:schema>`;
const type = (name: string) => `<xs:complexType name="${name}"/>`;
const use = (name: string) => `<xs:element name="uses${name.replace(":", "")}" type="${name}"/>`;
const catalog = (entries: string) => `<catalog xmlns="${NS.catalog}">${entries}</catalog>`;

describe("putting documents together", () => {
  test("cycles of imports and includes are legal, and each address loads once", async () => {
    const fixture = `
      //- main.wsdl
      <import namespace="urn:test" location="other.wsdl"/>
      //- other.wsdl
      <import namespace="urn:test" location="./main.wsdl"/>
      <types>${schema("urn:c", '<xs:import namespace="urn:a" schemaLocation="a.xsd"/>')}</types>
      //- a.xsd
      ${schema("urn:a", `<xs:include schemaLocation="a2.xsd"/><xs:import namespace="urn:b" schemaLocation="b.xsd"/>${type("A")}${use("b:B")}`)}
      //- a2.xsd
      ${schema("urn:a", `<xs:include schemaLocation="x/../a.xsd"/>${use("a:A")}`)}
      //- b.xsd
      ${schema("urn:b", `<xs:import namespace="urn:a" schemaLocation="a.xsd"/>${type("B")}${use("a:A")}`)}`;
    await expectDiagnostics(fixture);
    const { documents } = await loadContract(fixture);
    expect(documents.map(({ uri }) => nameOf(uri))).toEqual(["main.wsdl", "other.wsdl", "a.xsd", "a2.xsd", "b.xsd"]);
  });

  test.each([
    ["my types/é.xsd", "my types/é.xsd"],
    ["my%20types/%C3%A9.xsd", "my types/é.xsd"],
    ["types\\a.xsd", "types/a.xsd"],
    ["types/a%20b.xsd", "types/a%20b.xsd"],
    ["c#/a.xsd", "c#/a.xsd"],
    ["types/service?xsd=1.xsd", "types/service?xsd=1.xsd"],
  ])("the location %j finds %j, whose own locations count from there", (location, file) =>
    expectDiagnostics(`
      //- main.xsd
      <xs:include schemaLocation="${location}"/>${use("tns:Deep")}
      //- ${file}
      <xs:include schemaLocation="../deep.xsd"/>
      //- deep.xsd
      ${type("Deep")}`),
  );

  test("a schema without a namespace takes its includer's, at every depth and once per includer", async () => {
    const fixture = `
      //- a.xsd
      ${schema("urn:a", `<xs:include schemaLocation="c.xsd"/><xs:import namespace="urn:b" schemaLocation="b.xsd"/>${use("a:D")}${use("b:D")}`)}
      //- b.xsd
      ${schema("urn:b", '<xs:include schemaLocation="c.xsd"/>')}
      //- c.xsd
      ${schema("", `<xs:include schemaLocation="d.xsd"/>${use("D")}`)}
      //- d.xsd
      ${schema("", type("D"))}`;
    await expectDiagnostics(fixture);
    expect((await loadContract(fixture)).symbols.all("type").map(({ name }) => name.namespace)).toEqual([
      "urn:a",
      "urn:b",
    ]);
  });

  test("an inline schema inherits the WSDL's prefixes, but not its target namespace", () =>
    expectDiagnostics(`
      <types><xs:schema><xs:element name="A" type="xs:int"/></xs:schema></types>
      <message name="M"><part name="p" element="tns:A"/></message>
                                                ^^^^^ error unresolved-element: there is one in no namespace`));

  test("inline schemas import each other without locations, in any order, and may share a namespace", () =>
    expectDiagnostics(`
      //- main.wsdl
      <types>
        ${schema("urn:a", `<xs:import namespace="urn:b"/>${use("b:One")}${use("b:Two")}`)}
        ${schema("urn:b", type("One"))}
        ${schema("urn:b", type("Two") + use("b:One"))}
      </types>`));

  test("a second import of a namespace loads too, and two copies of a declaration are no duplicates", () =>
    expectDiagnostics(`
      //- main.xsd
      ${schema("urn:a", `<xs:import namespace="urn:b" schemaLocation="1.xsd"/><xs:import namespace="urn:b" schemaLocation="2.xsd"/>${use("b:Two")}`)}
      //- 1.xsd
      ${schema("urn:b", '<xs:element name="Copy" type="xs:int"/>')}
      //- 2.xsd
      ${schema("urn:b", `<element xmlns="${NS.xs}" type="int" name="Copy"><annotation/></element>${type("Two")}`)}`));

  test("a contract split over query strings, with a root named .xml, loads through a catalog", () =>
    expectDiagnostics(`
      //- service.xml
      <definitions xmlns="${NS.wsdl}" targetNamespace="urn:x"><import namespace="urn:test" location="http://127.0.0.1/S.svc?wsdl=wsdl0"/></definitions>
      //- 0.wsdl
      <types>${schema("urn:a", `<xs:import namespace="urn:b" schemaLocation="http://127.0.0.1:80/S.svc?xsd=xsd3"/>${use("b:B")}`)}</types>
      //- 3.xsd
      ${schema("urn:b", type("B"))}
      //- catalog.xml
      ${catalog('<uri name="http://127.0.0.1/S.svc?wsdl=wsdl0" uri="0.wsdl"/><system systemId="http://127.0.0.1/S.svc?xsd=xsd3" uri="3.xsd"/>')}
      //- castile.json
      { "catalogs": ["catalog.xml"] }`));

  test("an HTML page saved by mistake gets one error that says so", () =>
    expectDiagnostics(`
      //- main.wsdl
      <!DOCTYPE html><html><body><p>Please log in<br></body></html>
                      ^^^^ error not-a-contract: is an HTML page`));

  test("SOAP encoding works when imported without a location, and is a warning when not imported", async () => {
    await expectDiagnostics(`<xs:import namespace="${NS.soapenc}"/>${use("soapenc:Array")}`);
    await expectDiagnostics(`
      <xs:element name="a" type="soapenc:Array"/>
                                 ^^^^^^^^^^^^^ warning missing-import: <xs:import namespace="${NS.soapenc}"/>
      <xs:element name="b" type="soapenc:string"/>`);
  });

  test("a well-known schema is built in, under its address and under its namespace", () =>
    expectDiagnostics(`
      <xs:import namespace="${NS.xml}" schemaLocation="https://www.w3.org/2001/xml.xsd"/>
      <xs:import namespace="${NS.soapenc}" schemaLocation="http://127.0.0.1/a-mirror.xsd"/>
      <xs:complexType name="T"><xs:attribute ref="xml:lang"/><xs:attribute ref="soapenc:arrayType"/></xs:complexType>`));
});

describe("an import that fails is the one error, however many names it takes along", () => {
  test.each([
    ["gone.xsd", "import-not-found: does not exist"],
    ["Types.XSD", 'import-not-found: The letter case differs from "types.xsd"'],
    ["typs.xsd", 'import-not-found: Did you mean "types.xsd"?'],
    ["http://127.0.0.1/a.xsd", "import-not-downloaded: Download it"],
    ["page.xsd", "not-a-contract: is an HTML page"],
    ["empty.xsd", "not-a-contract: is empty"],
    ["other.wsdl", "not-a-contract: is a WSDL"],
  ])("%s", (location, expected) =>
    expectDiagnostics(`
      //- main.xsd
      <xs:include schemaLocation="${location}"/>
                                  ${"^".repeat(location.length)} error ${expected}
      ${use("tns:One")}${use("tns:Two")}
      //- types.xsd
      ${type("One")}
      //- page.xsd
      <html><p>Not found</html>
      //- empty.xsd
      //- other.wsdl
      <types/>`),
  );

  test("one without a location is harmless until it is used", () =>
    expectDiagnostics(`
      <xs:import namespace="urn:unused"/>
      <xs:import namespace="urn:b"/>
                            ^^^^^ error import-not-found: Add a schemaLocation
      <xs:element xmlns:b="urn:b" name="a" type="b:One"/><xs:element xmlns:b="urn:b" name="b" type="b:Two"/>`));
});

test("a catalog maps prefixes, suffixes and namespaces, and leads on to other catalogs", () =>
  expectDiagnostics(
    `
    //- main.xsd
    <xs:include schemaLocation="http://127.0.0.1/v1/a.xsd"/><xs:include schemaLocation="http://127.0.0.1/x/b.xsd"/>
    <xs:import namespace="urn:b"/>${use("tns:A")}${use("tns:B")}<xs:element xmlns:b="urn:b" name="c" type="b:C"/>
    //- copies/a.xsd
    ${type("A")}
    //- copies/b.xsd
    ${type("B")}
    //- copies/c.xsd
    ${schema("urn:b", type("C"))}
    //- first.xml
    ${catalog('<rewriteURI uriStartString="http://127.0.0.1/v1/" rewritePrefix="copies/"/><nextCatalog catalog="next.xml"/>')}
    //- next.xml
    ${catalog('<group xml:base="copies/"><uriSuffix uriSuffix="/b.xsd" uri="b.xsd"/><uri name="urn:b" uri="c.xsd"/></group>')}`,
    { catalogs: [`${FOLDER}/first.xml`] },
  ));

describe("in an editor", () => {
  const FIXTURE = `
    //- main.xsd
    <xs:include schemaLocation="fragment.xsd"/>${type("FromMain")}${use("tns:FromFragment")}
    //- fragment.xsd
    ${type("FromFragment")}${use("tns:FromMain")}
    //- v2/main.xsd
    ${type("FromMain")}`;
  const codes = async (...args: Parameters<typeof reportedIn>) => (await reportedIn(...args)).map(({ code }) => code);

  test("a fragment is judged in the contract that includes it, and another version beside it does not interfere", async () => {
    expect(await codes((await loadFixture(FIXTURE)).workspace, uriOf("fragment.xsd"))).toEqual([]);
  });

  test("unsaved edits count until the file is closed", async () => {
    const { workspace, uri, files } = await loadFixture(FIXTURE);
    workspace.documents.setText(uriOf("fragment.xsd"), files.get("fragment.xsd")!.replace("FromFragment", "Renamed"));
    expect(await codes(workspace, uri)).toEqual(["unresolved-type"]);
    workspace.documents.close(uriOf("fragment.xsd"));
    expect(await codes(workspace, uri)).toEqual([]);
  });

  test("a file that goes from the disk and comes back is noticed", async () => {
    const { workspace, uri, files } = await loadFixture(FIXTURE);
    const text = files.get("fragment.xsd")!;
    expect(await codes(workspace, uri)).toEqual([]);
    files.delete("fragment.xsd");
    await workspace.changedOnDisk(uriOf("fragment.xsd"));
    expect(await codes(workspace, uri)).toEqual(["import-not-found"]);
    files.set("fragment.xsd", text);
    await workspace.changedOnDisk(uriOf("fragment.xsd"));
    expect(await codes(workspace, uri)).toEqual([]);
  });

  test("a contract that nobody asks for any more is let go", async () => {
    const { workspace, uri } = await loadFixture(FIXTURE);
    await workspace.contract(uri);
    workspace.sweep();
    expect(workspace.documents.known(uri)).toBeDefined();
    workspace.sweep();
    expect(workspace.documents.known(uri)).toBeUndefined();

    await workspace.contract(uri);
    workspace.forgetUses();
    workspace.sweep();
    expect(workspace.documents.known(uri)).toBeUndefined();
  });
});

test("only a catalog that is in use drops the contracts when it is saved, whatever its name", async () => {
  const { workspace } = await loadFixture(`
    //- main.xsd
    ${type("A")}
    //- ProductCatalog.xsd
    ${type("B")}
    //- first.xml
    ${catalog('<nextCatalog catalog="next.xml"/>')}
    //- castile.json
    { "catalogs": ["first.xml"] }`);
  const before = await workspace.contract(uriOf("main.xsd"));
  await workspace.changedOnDisk(uriOf("ProductCatalog.xsd"));
  expect((await workspace.contract(uriOf("main.xsd"))) === before).toBe(true);
  await workspace.changedOnDisk(uriOf("next.xml"));
  expect((await workspace.contract(uriOf("main.xsd"))) === before).toBe(false);
});
