import { expect, test } from "vitest";
import { expectDiagnostics, loadFixture, reportedIn } from "../support/fixture";

const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const SCHEMA = `//- main.xsd
    <xs:element name="order"><xs:complexType><xs:sequence><xs:any/></xs:sequence></xs:complexType></xs:element>`;

test("a document is validated by all the schemas that it names", () =>
  expectDiagnostics(`
    //- order.xml
    <order xmlns="urn:test" ${XSI} xsi:schemaLocation="urn:test main.xsd">
      <count xmlns="" xsi:noNamespaceSchemaLocation="plain.xsd">
        many
        ^^^^ error invalid-value
      </count>
    </order>
    ${SCHEMA}
    //- plain.xsd
    <schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="count" type="int"/></schema>`));

test("the root's schema is missing, and nothing follows from that", () =>
  expectDiagnostics(`
    //- order.xml
    <order xmlns="urn:test" ${XSI}
      xsi:schemaLocation="urn:test mian.xsd"/>
                                   ^^^^^^^^ error import-not-found: Did you mean "main.xsd"?
    ${SCHEMA}`));

test("a schema is for another namespace than its hint", () =>
  expectDiagnostics(`
    //- order.xml
    <order ${XSI}
      xsi:noNamespaceSchemaLocation="main.xsd"/>
                                     ^^^^^^^^ error import-not-found: Write xsi:schemaLocation="urn:test main.xsd"
    ${SCHEMA}`));

test("another namespace's schema is missing", () =>
  expectDiagnostics(`
    //- order.xml
    <order xmlns="urn:test" ${XSI}
     ^^^^^ error missing-element
      xsi:schemaLocation="urn:test main.xsd urn:other other.xsd"/>
                                                      ^^^^^^^^^ warning schema-hint
    ${SCHEMA}`));

test("a document that names no schema is only parsed", () => expectDiagnostics("//- order.xml\n<order><any/></order>"));

test("a missing schema that an element needs is the one error", () =>
  expectDiagnostics(`
    //- order.xml
    <order xmlns="urn:test" ${XSI}
      xsi:schemaLocation="urn:test main.xsd urn:other other.xsd"><item xmlns="urn:other"/></order>
                                                      ^^^^^^^^^ error import-not-found
    ${SCHEMA}`));

test("a schema on the web is reported by the command, but not for any XML that is open in the editor", async () => {
  const text = `<project ${XSI} xsi:noNamespaceSchemaLocation="https://example.com/pom.xsd"/>`;
  const { workspace, uri } = await loadFixture(`//- pom.xml\n${text}`);
  expect(await reportedIn(workspace, uri)).toMatchObject([{ code: "import-not-downloaded" }]);
  workspace.documents.setText(uri, text, "xml");
  expect(await reportedIn(workspace, uri)).toEqual([]);
});
