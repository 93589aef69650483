import { describe, expect, test } from "vitest";
import { quickFixesIn } from "../../../server/src/features/actions/quick-fixes";
import { NS } from "../../../server/src/xml/namespaces";
import { loadFixture } from "../../support/fixture";
import { apply, chosen, messagesOf } from "./apply";

/** Applies the fix with this title at the cursor. Its diagnostic must go, and no new one may come. */
async function fixed(title: string, fixture: string) {
  const loaded = await loadFixture(fixture);
  const { uri, offset } = loaded.cursor!;
  const before = await messagesOf(loaded);
  const fixes = await quickFixesIn(loaded.workspace, await loaded.workspace.file(uri), { start: offset, end: offset });
  const fix = chosen(fixes, title) as (typeof fixes)[number];
  const texts = await apply(loaded, fix.change!);
  const after = await messagesOf(loaded);
  expect(after.filter((message) => !before.includes(message) || message.endsWith(fix.problem.message))).toEqual([]);
  return Object.values(texts).join("\n");
}

const OTHER = `
    //- lib/other.xsd
    <xs:schema xmlns:xs="${NS.xs}" xmlns:o="urn:other" targetNamespace="urn:other"><xs:complexType name="Money"/></xs:schema>`;

describe("names", () => {
  test.each([
    [
      "no namespace",
      '<xs:element name="a" type="Ware$0house"/>',
      "complex type",
      /type="tns:Warehouse"[^]*name="Warehouse"/,
    ],
    [
      "XML Schema's namespace, and no prefix for its own",
      `<schema xmlns="${NS.xs}" targetNamespace="urn:a"><element name="a" type="Ware$0house"/></schema>`,
      "simple type",
      /xmlns:tns="urn:a"[^]*type="tns:Warehouse"[^]*<simpleType name="Warehouse"/,
    ],
    [
      "WSDL's namespace",
      `<definitions xmlns="${NS.wsdl}" xmlns:a="urn:a" targetNamespace="urn:a">
      <portType name="P"><operation name="o"><input message="I$0n"/></operation></portType></definitions>`,
      "message",
      /<message name="In"[^]*message="a:In"/,
    ],
  ])("a missing name without a prefix, in %s, gets one and is created", async (_, fixture, what, text) =>
    expect(await fixed(`Create the ${what}`, fixture)).toMatch(text),
  );

  test("the nearest name", async () => {
    expect(await fixed('Change to "xs:string"', '<xs:element name="a" type="xs:str$0ng"/>')).toContain(
      'type="xs:string"',
    );
  });

  test("a customary prefix is declared", async () => {
    expect(await fixed("Declare xmlns:xsd", '<xs:element name="a" type="x$0sd:int"/>')).toContain(
      `xmlns:xsd="${NS.xs}"`,
    );
  });

  test("so is that of a tag", async () => {
    expect(await fixed("Declare xmlns:xsd", '<x$0sd:element name="a" type="xs:int"/>')).toContain(
      `xmlns:xsd="${NS.xs}"`,
    );
  });

  test("a prefix is declared for the file that has the name, and the file is imported", async () => {
    const text = await fixed(
      'xmlns:m="urn:other"',
      `\n    //- main.xsd\n    <xs:element name="a" type="m$0:Money"/>${OTHER}`,
    );
    expect(text).toContain('<xs:import namespace="urn:other" schemaLocation="lib/other.xsd"/>');
  });

  test("the missing import of a file nearby", async () => {
    const fixture = `\n    //- main.xsd\n    <xs:element xmlns:m="urn:other" name="a" type="m:Mo$0ney"/>${OTHER}`;
    expect(await fixed("from other.xsd", fixture)).toContain('schemaLocation="lib/other.xsd"');
  });

  test("a name of another namespace gets its prefix and its import", async () => {
    expect(
      await fixed("of other.xsd", `\n    //- main.xsd\n    <xs:element name="a" type="tns:Mo$0ney"/>${OTHER}`),
    ).toContain('type="o:Money"');
  });

  test("the missing import of a known namespace", async () => {
    expect(await fixed("Import the namespace", '<xs:element name="a" type="soapenc:i$0nt"/>')).toContain(
      `<xs:import namespace="${NS.soapenc}"`,
    );
  });

  test.each([
    ['element="tns:T$0"', '"element" to "type"', 'type="tns:T"'],
    ['type="tns:E$0"', '"type" to "element"', 'element="tns:E"'],
  ])("a part's %s is swapped", async (written, title, expected) => {
    const fixture = `
      <types><xs:schema targetNamespace="urn:test"><xs:complexType name="T"/><xs:element name="E" type="tns:T"/></xs:schema></types>
      <message name="M"><part name="p" ${written}/></message>`;
    expect(await fixed(title, fixture)).toContain(expected);
  });

  test.each([
    ["complex type", '<xs:element name="a" type="tns:N$0ew"/>', '<xs:complexType name="New">'],
    ["simple type", '<xs:attribute name="a" type="tns:N$0ew"/>', '<xs:simpleType name="New">'],
    ["group", '<xs:complexType name="a"><xs:group ref="tns:N$0ew"/></xs:complexType>', '<xs:group name="New">'],
    [
      "attribute group",
      '<xs:complexType name="a"><xs:attributeGroup ref="tns:N$0ew"/></xs:complexType>',
      '<xs:attributeGroup name="New"/>',
    ],
    [
      "element",
      '<types><xs:schema targetNamespace="urn:test"/></types>\n<message name="M"><part name="p" element="tns:N$0ew"/></message>',
      '<xs:element name="New">',
    ],
    [
      "message",
      '<portType name="P"><operation name="o"><input message="tns:N$0ew"/></operation></portType>',
      '<message name="New"/>\n<portType',
    ],
  ])("the missing %s is created", async (what, fixture, expected) => {
    expect(await fixed(`Create the ${what} "New"`, fixture)).toContain(expected);
  });
});

const contract = (operations: string, more = "") => `
    //- main.wsdl
    <types>
      <xs:schema targetNamespace="urn:test" elementFormDefault="qualified">
        <xs:element name="order">
          <xs:complexType>
            <xs:sequence><xs:element name="id" type="xs:int"/><xs:element name="date" type="xs:date"/></xs:sequence>
            <xs:attribute name="rush" type="xs:boolean" use="required"/>
          </xs:complexType>
        </xs:element>
        <xs:element name="other" type="xs:int"/>
      </xs:schema>
    </types>
    <message name="A"><part name="p" element="tns:order"/></message>
    <message name="B"><part name="p" element="tns:other"/></message>${more}
    <portType name="P">
      <operation name="place"><input message="tns:A"/></operation>
      <operation name="ask"><input message="tns:B"/><output message="tns:A"/><fault name="no" message="tns:B"/></operation>
    </portType>
    <binding name="Soap" type="tns:P">
      <soap:binding transport="http://schemas.xmlsoap.org/soap/http"/>
      <operation name="place"><soap:operation soapAction="urn:shop/place"/><input><soap:body use="literal"/></input></operation>
      ${operations}
    </binding>`;
const ASK = `<operation name="ask"><soap:operation soapAction="urn:shop/ask"/><input><soap:body use="literal"/></input><output><soap:body use="literal"/></output><fault name="no"><soap:fault name="no" use="literal"/></fault></operation>`;

describe("a binding is brought in line with its port type", () => {
  const compact = (text: string) => text.replace(/>\s+</g, "><");
  test.each([
    ["a missing operation, in the manner of the others", contract("").replace('"Soap"', '"So$0ap"')],
    [
      "an operation that is gone",
      contract(ASK + '<operation name="o$0ld"><soap:operation soapAction=""/></operation>'),
    ],
    [
      "a missing input and fault",
      contract(ASK.replace(/<input>.*<\/input>|<fault.*<\/fault>/g, "").replace('"ask"', '"a$0sk"')),
    ],
    ["a fault that is gone", contract(ASK.replace("<fault", '<fault name="x$0yzzy"/><fault'))],
  ])("%s", async (_, fixture) => {
    expect(compact(await fixed("in line", fixture))).toContain(`</input></operation>${ASK}</binding>`);
  });
});

test("what is unused is removed, with its line", async () => {
  const text = await fixed("Remove the unused", contract(ASK, '\n    <message name="Un$0used"/>'));
  expect(text).toContain('element="tns:other"/></message>\n<portType');
});

test("what a browser added is removed", async () => {
  const fixture = `//- a.wsdl\n$0- <definitions xmlns="${NS.wsdl}" targetNamespace="urn:a">\n- <types>\n</types>\n</definitions>`;
  expect(await fixed("browser", fixture)).not.toContain("- <");
});

describe("a request", () => {
  const request = (order: string, action = '"urn:shop/place"', binding = contract(ASK)) =>
    `
    //- a.soap
    # @contract main.wsdl
    POST$0 http://127.0.0.1/
    Content-Type: text/xml
    SOAPAction: ${action}

    <e:Envelope xmlns:e="${NS.soapenv}" xmlns:t="urn:test"><e:Body>${order}</e:Body></e:Envelope>${binding}`.replace(
      /\$0(?=[^]*\$0)/,
      "",
    );
  const VALID = '<t:order rush="true"><t:id>1</t:id><t:date>2020-01-01</t:date></t:order>';

  test.each([
    ["Add <id>", VALID.replace("<t:id>1</t:id><t:d", "<t:d$0")],
    ["Add <id> and <date>", '<t:or$0der rush="true"/>'],
    ['Add the attribute "rush"', VALID.replace('er rush="true"', "e$0r")],
    ["Move", '<t:order rush="true"><t:da$0te>2020-01-01</t:date><t:id>1</t:id></t:order>'],
    ["Change to <t:id>", VALID.replace("<t:id>1</t:id>", "<i$0d>1</id>")],
    ["Change to <t:date>", VALID.replace("<t:date>", "<t:d$0ates>").replace("</t:date>", "</t:dates>")],
    ["Remove <t:colour>", VALID.replace("<t:date>", "<t:co$0lour/><t:date>")],
  ])("%s", async (title, order) => {
    expect(await fixed(title, request(order))).toMatch(
      /<t:order rush="\w+">\s*<t:id>\d+<\/t:id>\s*<t:date>[\d-]+<\/t:date>\s*<\/t:order>/,
    );
  });

  test("gets the right action", async () => {
    expect(await fixed("Change to", request(VALID, '"wro$0ng"'))).toContain('SOAPAction: "urn:shop/place"');
  });

  test("gets the directives that the policy demands", async () => {
    const policy = `<p:Policy xmlns:p="${NS.wsp}" xmlns:sp="${NS.sp}"><sp:SupportingTokens><p:Policy><sp:UsernameToken/></p:Policy></sp:SupportingTokens></p:Policy>`;
    const fixture = request(VALID, undefined, contract(ASK).replace("<soap:binding", `${policy}<soap:binding`));
    expect(await fixed("policy demands", fixture)).toMatch(/^# @wss username .*\{\{\$secret .*\nPOST/m);
  });
});
