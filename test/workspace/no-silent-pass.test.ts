import { describe, expect, test } from "vitest";
import { NS } from "../../server/src/xml/namespaces";
import { withoutAnchors } from "../../server/src/xsd/patterns/anchors";
import { envelopeText, run, sequence, wsdlOf } from "../soap/contracts";
import { castile, temporaryFolder } from "../support/cli";
import { expectDiagnostics, loadFixture, reportedIn, uriOf } from "../support/fixture";

const RUN = run(sequence(`<xs:element name="count" type="xs:int"/>`));
const CONTRACTS = `
//- far/new.wsdl
${wsdlOf({ schema: RUN })}
//- far/run.xsd
${RUN}
//- far/other.xsd
<xs:schema xmlns:xs="${NS.xs}" targetNamespace="urn:other"><xs:element name="other" type="xs:int"/></xs:schema>`;
const OLD = `\n//- old.wsdl\n${wsdlOf({ schema: run("") })}\n//- old.xsd\n${run("")}`;
const body = (count: string) => `<t:run><t:count>${count}</t:count></t:run>`;
const hinted = (count: string, hint: string) =>
  `<run xmlns="urn:test" xmlns:xsi="${NS.xsi}" xsi:schemaLocation="${hint}"><count>${count}</count></run>`;

async function codes(name: string, text: string, schema?: string, more = "") {
  const { workspace, uri } = await loadFixture(`//- ${name}\n${text}${schema ? CONTRACTS : ""}${more}`, {
    schema: schema && uriOf(schema),
  });
  return (await reportedIn(workspace, uri)).filter(({ file }) => file === name).map(({ code }) => code);
}

describe("the schema that the user names", () => {
  test.each(["far/new.wsdl", "far/run.xsd"])("%s judges an envelope, not the WSDL beside it", async (schema) => {
    expect(await codes("a.xml", envelopeText(body("1")), schema, OLD)).toEqual([]);
    expect(await codes("a.xml", envelopeText(body("x")), schema, OLD)).toEqual(["invalid-value"]);
  });

  test("says so where it does not have the envelope's body", async () => {
    expect(await codes("a.xml", envelopeText("<t:elsewhere/>"), "far/new.wsdl")).toEqual(["unknown-operation"]);
    expect(await codes("a.xml", envelopeText("<t:elsewhere/>"), "far/run.xsd")).toEqual(["undeclared-element"]);
  });

  test("judges a request that names no contract", async () =>
    expect(
      await codes("a.soap", `POST http://127.0.0.1:1/\n\n${envelopeText(body("x"))}`, "far/new.wsdl", OLD),
    ).toEqual(["invalid-value"]));

  test.each(["lost.xsd", "https://example.invalid/run.xsd", "old.xsd"])("wins over the hint %s", async (location) => {
    expect(await codes("a.xml", hinted("1", `urn:test ${location}`), "far/run.xsd", OLD)).toEqual([]);
    expect(await codes("a.xml", hinted("x", `urn:test ${location}`), "far/run.xsd", OLD)).toEqual(["invalid-value"]);
  });

  test("leaves other namespaces to their hints", async () =>
    expect(await codes("a.xml", hinted("x", "urn:test far/run.xsd"), "far/other.xsd")).toEqual(["invalid-value"]));

  test("makes a folder stand for its XML files too", async () => {
    const cwd = temporaryFolder({ "a.wsdl": wsdlOf({ schema: RUN }), "messages/a.xml": envelopeText(body("x")) });
    const { status, stdout } = await castile(["check", "messages", "--schema", "a.wsdl"], { cwd });
    expect([status, stdout]).toEqual([1, expect.stringContaining("[invalid-value]")]);
  });
});

test.each([
  ["a.xml", envelopeText(body("x")), []],
  ["a.soap", `POST http://127.0.0.1:1/\n\n${envelopeText(body("x"))}`, []],
  ["a.xml", hinted("x", "urn:other lost.xsd"), ["schema-hint"]],
])("a file that was not validated says so, case %#", async (name, text, others) =>
  expect(await codes(name, text)).toEqual(["no-schema", ...others]),
);

test("so does one whose hint leads nowhere", () =>
  expectDiagnostics(`
    //- a.xml
    <a xmlns:xsi="${NS.xsi}"
       xsi:noNamespaceSchemaLocation="lost.xsd"/>
                                      ^^^^^^^^ error import-not-found: not validated, unless you pass --schema`));

describe("an extension element", () => {
  test("that has swallowed the WSDL's parts is an error", () =>
    expectDiagnostics(`
      <p:Policy xmlns:p="${NS.wsp}"><p:All>
        <message name="in"/><portType name="P"/>
         ^^^^^^^ error wsdl-element: Close <p:Policy> before it
      </p:All></p:Policy>`));

  test("may hold a WSDL of its own, and words that WSDL has too", () =>
    expectDiagnostics(
      `
      <x:about xmlns:x="urn:x"><service>Orders</service><definitions><message name="in"/></definitions></x:about>`.replace(
        "<x:about",
        `<definitions xmlns="${NS.wsdl}">$&`,
      ) + "</definitions>",
    ));
});

describe("anchors in a pattern", () => {
  test.each([
    ["^[0-9]{5}$", "[0-9]{5}"],
    ["^a$|^b$", "a|b"],
    ["^abc", "abc"],
    ["\\d+$", "\\d+"],
    ...["US$", "[^a]", "[$]", "\\^a", "^?a", "^"].map((plain) => [plain, plain]),
  ])("%s is meant as %s", (source, meant) => expect(withoutAnchors(source)).toBe(meant));

  test("get a warning, and explain a refused value", () =>
    expectDiagnostics(
      `
      //- a.xml
      <zip xmlns="urn:test">12345</zip>
                            ^^^^^ error invalid-value: ^ and $ are plain characters
      //- zip.xsd
      <xs:element name="zip"><xs:simpleType><xs:restriction base="xs:string">
        <xs:pattern value="^[0-9]{5}$"/>
                           ^^^^^^^^^^ warning pattern-anchor
      </xs:restriction></xs:simpleType></xs:element>`,
      { schema: uriOf("zip.xsd"), strict: true },
    ));
});
