import { expect, test } from "vitest";
import { expectDiagnostics, loadContract, loadFixture, reportedIn } from "../../support/fixture";
import { element, loadSchema, root, sequence } from "../schemas";

const VC = 'xmlns:vc="http://www.w3.org/2007/XMLSchema-versioning"';
const ASSERTING = root('<xs:assert test="true()"/>');

test.each([
  [element("a"), "1.0"],
  [element("a", `${VC} vc:minVersion="1.0"`), "1.0"],
  [element("error", 'type="error"'), "1.0"],
  ['<xs:annotation><xs:appinfo><xs:assert test="a"/></xs:appinfo></xs:annotation>', "1.0"],
  [ASSERTING, "1.1"],
  [element("a", `${VC} vc:minVersion="1.1"`), "1.1"],
  [element("a", 'type="xs:dateTimeStamp"'), "1.1"],
  [element("a", 'substitutionGroup="b c"'), "1.1"],
  [root(sequence('<xs:any notQName="a"/>')), "1.1"],
])("%s is of XSD %s", async (schema, version) => expect((await loadSchema(schema)).symbols.xsd).toBe(version));

test.each([
  [{ strict: true }, "{}", "1.0"],
  [{}, '{ "strict": true }', "1.0"],
  [{ strict: true }, '{ "xsd": "1.1" }', "1.1"],
  [{ xsd: "1.0" }, '{ "xsd": "1.1" }', "1.0"],
] as const)("the settings %j with the project %s choose %s", async (settings, project, version) => {
  const contract = await loadContract(`//- a.xsd\n${ASSERTING}\n//- castile.json\n${project}`, settings);
  expect(contract.symbols.xsd).toBe(version);
});

test("a version that is not one is refused", () =>
  expect(loadContract(`//- a.xsd\n${ASSERTING}\n//- castile.json\n{ "xsd": 1.1 }`)).rejects.toThrow("in quotes"));

test("under 1.0 by name, a construct of 1.1 is an error, and a schema for 1.1 lends its names", () =>
  expectDiagnostics(
    `
    //- main.xsd
    <xs:include schemaLocation="new.xsd"/>
    <xs:element name="a" type="tns:T"/>
    <xs:complexType name="U"><xs:assert test="a"/></xs:complexType>
                              ^^^^^^^^^ error xsd-1.1: --xsd 1.1
    //- new.xsd
    <schema xmlns="http://www.w3.org/2001/XMLSchema" ${VC} vc:minVersion="1.1">
     ^^^^^^ information xsd-1.1-schema
      <complexType name="T"><all><any/></all></complexType>
    </schema>`,
    { xsd: "1.0" },
  ));

test("a WSDL that needs 1.1 is told so once, also under strict rules, unless it hides that from 1.0", async () => {
  const notesOn = async (more: string, settings = {}) => {
    const types = ["T", "U"].map(
      (name) => `<xs:complexType name="${name}"><xs:assert test="true()" ${more}/></xs:complexType>`,
    );
    const { workspace, uri } = await loadFixture(
      `//- a.wsdl
      <definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:xs="http://www.w3.org/2001/XMLSchema" ${VC} targetNamespace="urn:a">
        <types>${types.map((one) => `<xs:schema targetNamespace="urn:a">${one}</xs:schema>`).join("")}</types>
      </definitions>`,
      settings,
    );
    return (await reportedIn(workspace, uri)).filter(({ code }) => code === "xsd-1.1").map(({ severity }) => severity);
  };
  expect(await notesOn("")).toEqual(["information"]);
  expect(await notesOn("", { strict: true, xsd: "1.1" })).toEqual(["information"]);
  expect(await notesOn('vc:minVersion="1.1"')).toEqual([]);
});

test("the version follows edits, and so does what an override replaces", async () => {
  const schema = (body: string) =>
    `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">${element("first")}${body}${element("last")}</xs:schema>`;
  const main = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:override schemaLocation="a.xsd">${element("r")}</xs:override></xs:schema>`;
  const { workspace, uri } = await loadFixture(`//- a.xsd\n${schema("")}\n//- main.xsd\n${main}`);
  const after = async (body: string) => {
    workspace.documents.setText(uri, schema(body));
    const codes = (await reportedIn(workspace, uri.replace("a.xsd", "main.xsd"))).map(({ code }) => code);
    return [(await workspace.contract(uri)).symbols.xsd, codes.includes("unused-override")];
  };
  expect(await after("")).toEqual(["1.0", true]);
  expect(await after(ASSERTING)).toEqual(["1.1", false]);
  expect(await after(element("r"))).toEqual(["1.0", false]);
  expect(await after("")).toEqual(["1.0", true]);
});
