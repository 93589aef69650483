import { expect, test } from "vitest";
import { NS } from "../../server/src/xml/namespaces";
import { loadFixture, reportedIn, uriOf } from "../support/fixture";

const instance = (content: string) =>
  `<r xmlns="urn:test" xmlns:ds="${NS.ds}" xmlns:xsi="${NS.xsi}" xsi:schemaLocation="urn:test a.xsd">${content}</r>`;

test("defaultOpenContent takes effect on unedited types as it is added and removed", async () => {
  const { workspace, uri, files } = await loadFixture(`
    //- a.xsd
    <!-- here -->
    <xs:element name="other"/>
    <xs:element name="r"><xs:complexType><xs:sequence><xs:element name="a"/></xs:sequence></xs:complexType></xs:element>
    //- a.xml
    ${instance("<a/><extra/>")}`);
  const codesWith = async (declaration: string) => {
    workspace.documents.setText(uri, files.get("a.xsd")!.replace("<!-- here -->", declaration));
    return (await reportedIn(workspace, uriOf("a.xml"))).filter(({ file }) => file === "a.xml").map(({ code }) => code);
  };
  expect(await codesWith("")).toEqual(["unexpected-element"]);
  expect(await codesWith("<xs:defaultOpenContent><xs:any processContents='lax'/></xs:defaultOpenContent>")).toEqual([]);
  expect(await codesWith("")).toEqual(["unexpected-element"]);
});

test("a contract's element stands for a built-in head, and keeps its own type", async () => {
  const { workspace } = await loadFixture(`
    //- a.xsd
    <xs:import namespace="${NS.ds}"/>
    <xs:element name="alias" type="xs:token" substitutionGroup="ds:KeyName" xmlns:ds="${NS.ds}"/>
    <xs:element name="code" type="xs:language" substitutionGroup="tns:alias"/>
    <xs:element name="r" xmlns:ds="${NS.ds}">
      <xs:complexType><xs:sequence><xs:element ref="ds:KeyName"/></xs:sequence></xs:complexType>
    </xs:element>
    //- a.xml
    ${instance("<code>en</code>")}
    //- b.xml
    ${instance("<code>not a language</code>")}`);
  const codesIn = async (name: string) => (await reportedIn(workspace, uriOf(name))).map(({ code }) => code);
  expect(await codesIn("a.xml")).toEqual([]);
  expect(await codesIn("b.xml")).toEqual(["invalid-value"]);
});
