import { describe, expect, test } from "vitest";
import { NS } from "../../../server/src/xml/namespaces";
import { complete, expectCompletion, labelsAt } from "../../support/completion";

const inBinding = (content: string, protocol = "soap") =>
  `<portType name="P"/><binding name="B" type="tns:P"><${protocol}:binding/>${content}</binding>`;

describe("elements", () => {
  test("a particle, with its usual attributes", () =>
    expectCompletion(
      `
      <xs:complexType name="A">
        <xs:sequence>
          <xs:el$0
        </xs:sequence>
      </xs:complexType>`,
      "xs:element",
      `
      <xs:complexType name="A">
        <xs:sequence>
          <xs:element name="" type=""/>
        </xs:sequence>
      </xs:complexType>`,
    ));

  test("a container, without a typed bracket", () =>
    expectCompletion(
      `
      <xs:complexType name="A">
        seq$0
      </xs:complexType>`,
      "xs:sequence",
      `
      <xs:complexType name="A">
        <xs:sequence>
          ${""}
        </xs:sequence>
      </xs:complexType>`,
    ));

  test("as a snippet, for a client that has them", async () => {
    const { item } = await complete("<$0", { snippets: true });
    expect(item("xs:complexType").textEdit?.newText).toBe('xs:complexType name="${1}">\n  ${0}\n</xs:complexType>');
  });

  test("the next list opens by itself only where there is one", async () => {
    const { item } = await complete('<xs:complexType name="A"><$0</xs:complexType>', { snippets: true });
    expect([item("xs:group").command?.command, item("xs:attribute").command]).toEqual([
      "editor.action.triggerSuggest",
      undefined,
    ]);
  });

  test("only the names change where the tags are there", () =>
    expectCompletion(
      '<xs:group name="A"><xs:seq$0uence id="a"> </xs:sequence></xs:group>',
      "xs:choice",
      '<xs:group name="A"><xs:choice id="a"> </xs:choice></xs:group>',
    ));

  test.each([
    ['<xs:complexType name="A"><$0</xs:complexType>', "xs:sequence"],
    ['<xs:simpleType name="A"><$0</xs:simpleType>', "xs:restriction"],
    ['<xs:complexType name="A"><xs:sequence/><$0</xs:complexType>', "xs:attribute"],
    [
      '<xs:simpleType name="A"><xs:restriction base="xs:int"><xs:pattern value="1"/><$0</xs:restriction></xs:simpleType>',
      "xs:pattern",
    ],
    ['<message name="m"><$0</message>', "part"],
    ['<portType name="P"><operation name="o"><$0</operation></portType>', "input"],
    ['<portType name="P"><operation name="o"><input/><$0</operation></portType>', "output"],
    ["//- a.wsdl\n<types><$0</types>", "xs:schema"],
    ['<binding name="B"><$0</binding>', "soap:binding"],
    [inBinding('<operation name="o"><$0</operation>'), "soap:operation"],
    [inBinding('<operation name="o"><input><$0</input></operation>', "soap12"), "soap12:body"],
    [`${inBinding("", "http")}<service name="S"><port name="p" binding="tns:B"><$0</port></service>`, "http:address"],
  ])("the likeliest in %s", async (fixture, first) => expect((await labelsAt(fixture))[0]).toBe(first));

  test("nothing that would push a sibling out of place", async () =>
    expect(await labelsAt('<xs:complexType name="A"><$0<xs:sequence/></xs:complexType>')).toEqual(["xs:annotation"]));

  test("only the facets that the base can take", async () => {
    const labels = await labelsAt(
      '<xs:simpleType name="A"><xs:restriction base="xs:string"><$0</xs:restriction></xs:simpleType>',
    );
    expect(labels).toContain("xs:maxLength");
    expect(labels).not.toContain("xs:totalDigits");
  });

  test("only the extensions of the place and of the binding's protocol, once", async () => {
    const labels = await labelsAt(inBinding('<operation name="o"><input><soap:body/><$0</input></operation>'));
    expect(labels).toEqual(["soap:header", "mime:multipartRelated", "wsp:PolicyReference"]);
  });

  test("an extension declares its prefix", async () => {
    const { accept } = await complete(inBinding("<$0"));
    expect(accept("wsaw:UsingAddressing")).toMatch(
      /xmlns:wsaw="[^"]*" targetNamespace[^]*<wsaw:UsingAddressing\/><\/binding>/,
    );
  });

  test("the root of an empty file", async () => {
    const { accept } = await complete("//- a.XSD\n<$0");
    expect(accept("xs:schema")).toBe(
      `<xs:schema xmlns:xs="${NS.xs}" targetNamespace="" elementFormDefault="qualified">\n  \n</xs:schema>`,
    );
  });

  test("in WSDL 2.0", async () =>
    expect(
      await labelsAt(`<description xmlns="${NS.wsdl2}"><interface name="I"><$0</interface></description>`),
    ).toEqual(["operation", "fault", "documentation"]));

  test("an end tag", () =>
    expectCompletion(
      '<xs:group name="A">\n  <xs:all>\n  </x$0\n</xs:group>',
      "xs:all>",
      '<xs:group name="A">\n  <xs:all>\n  </xs:all>\n</xs:group>',
    ));

  test.each([
    "<!-- <$0 -->",
    "<xs:annotation><xs:documentation>a $0</xs:documentation></xs:annotation>",
    "<xs:annotation><![CDATA[<$0]]></xs:annotation>",
  ])("nothing in %s", async (fixture) => expect(await labelsAt(fixture)).toEqual([]));

  test("indenting opens no list", async () =>
    expect((await complete("  $0\n<xs:element/>", { trigger: " " })).labels).toEqual([]));
});

describe("attributes", () => {
  test("the required first, none twice, none that contradict", async () => {
    expect((await labelsAt("<xs:element $0/>"))[0]).toBe("name");
    expect(
      await labelsAt('<xs:group name="g"><xs:all><xs:element ref="a" minOccurs="0" $0/></xs:all></xs:group>'),
    ).toEqual(["maxOccurs", "default", "fixed", "id"]);
  });

  test.each([
    ['<xs:element name="a" ni$0/>', '<xs:element name="a" nillable=""/>'],
    ['<xs:element name="a" $0', '<xs:element name="a" nillable=""'],
    ['<xs:element name="a" nil$0="true"/>', '<xs:element name="a" nillable="true"/>'],
  ])("%s", (before, after) => expectCompletion(before, "nillable", after));

  test("an action, with its prefix", async () => {
    const { accept } = await complete('<portType name="P"><operation name="o"><input $0/></operation></portType>');
    expect(accept("wsam:Action")).toMatch(/xmlns:wsam=[^]*<input wsam:Action=""\/>/);
  });

  test("a prefix for the target namespace", () =>
    expectCompletion(
      `<schema xmlns="${NS.xs}" targetNamespace="urn:a" $0/>`,
      "xmlns:tns",
      `<schema xmlns="${NS.xs}" targetNamespace="urn:a" xmlns:tns="urn:a"/>`,
    ));

  test("documented from the vocabulary", async () =>
    expect((await complete("<xs:element $0/>")).documentation("nillable")).toContain("nil"));
});

describe("values", () => {
  const COLOUR =
    '<xs:simpleType name="C"><xs:restriction base="xs:string"><xs:enumeration value="R&amp;B"/></xs:restriction></xs:simpleType>';

  test.each([
    ['<xs:element name="a" nillable="$0"/>', ["true", "false"]],
    [
      '<xs:complexType name="A"><xs:attribute name="a" use="$0"/></xs:complexType>',
      ["optional", "required", "prohibited"],
    ],
    ['<xs:complexType name="A"><xs:sequence maxOccurs="$0"/></xs:complexType>', ["unbounded"]],
    ['<xs:complexType name="A" final="$0"/>', ["#all", "extension", "restriction"]],
    ['<binding name="B"><soap:binding style="$0"/></binding>', ["document", "rpc"]],
    ['<binding name="B"><soap:binding transport="$0"/></binding>', ["http://schemas.xmlsoap.org/soap/http"]],
    ['<xs:element name="$0"/>', []],
  ])("%s", async (fixture, values) => expect(await labelsAt(fixture)).toEqual(values));

  test("a default, from the element's own type, escaped", () =>
    expectCompletion(
      `${COLOUR}<xs:element name="a" type="tns:C" default="$0"/>`,
      "R&B",
      `${COLOUR}<xs:element name="a" type="tns:C" default="R&amp;B"/>`,
    ));

  test("the namespace that goes with a prefix", async () =>
    expect((await labelsAt('<xs:element name="a" xmlns:wsa="$0"/>'))[0]).toBe(NS.wsa));

  const FILES = `\n//- types/b c.xsd\n<schema xmlns="${NS.xs}" targetNamespace="urn:b"/>\n//- types/notes.txt\n//- z.xsd`;

  test("the namespace of the imported file", async () =>
    expect((await labelsAt(`//- a.xsd\n<xs:import namespace="$0" schemaLocation="types/b c.xsd"/>${FILES}`))[0]).toBe(
      "urn:b",
    ));

  test("paths, a folder at a time", async () => {
    expect(await labelsAt(`//- a.xsd\n<xs:include schemaLocation="$0"/>${FILES}`)).toEqual(["z.xsd", "types/"]);
    await expectCompletion(
      `//- a.xsd\n<xs:include schemaLocation="./types/$0"/>${FILES}`,
      "b c.xsd",
      '<xs:include schemaLocation="./types/b%20c.xsd"/>',
    );
    expect(await labelsAt(`//- a.xsd\n<xs:include schemaLocation="http://localhost/$0"/>${FILES}`)).toEqual([]);
  });
});
