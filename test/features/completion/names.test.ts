import { describe, expect, test } from "vitest";
import { completionsAt } from "../../../server/src/features/completion";
import { NS } from "../../../server/src/xml/namespaces";
import { accepted, complete, expectCompletion, labelsAt } from "../../support/completion";
import { loadFixture } from "../../support/fixture";

const XS = `xmlns:xs="${NS.xs}"`;
const TYPES = `
<xs:simpleType name="Code"><xs:restriction base="xs:string"/></xs:simpleType>
<xs:complexType name="Money"><xs:simpleContent><xs:extension base="xs:decimal"/></xs:simpleContent></xs:complexType>
<xs:complexType name="OrderType"><xs:annotation><xs:documentation>What is *bought*.</xs:documentation></xs:annotation></xs:complexType>
<xs:element name="note"/>
<xs:attribute name="lang"/>
<xs:group name="Lines"><xs:sequence/></xs:group>
<xs:attributeGroup name="Audit"/>`;
const own = async (fixture: string) => (await labelsAt(fixture)).filter((label) => label.startsWith("tns:"));

describe("only names of the right kind", () => {
  test.each([
    ['<xs:element name="a" type="$0"/>', ["Code", "Money", "OrderType"]],
    ['<xs:attribute name="a" type="$0"/>', ["Code"]],
    ['<xs:simpleType name="A"><xs:restriction base="$0"/></xs:simpleType>', ["Code"]],
    ['<xs:simpleType name="A"><xs:union memberTypes="xs:int $0"/></xs:simpleType>', ["Code"]],
    [
      '<xs:complexType name="A"><xs:complexContent><xs:extension base="$0"/></xs:complexContent></xs:complexType>',
      ["OrderType"],
    ],
    [
      '<xs:complexType name="A"><xs:simpleContent><xs:extension base="$0"/></xs:simpleContent></xs:complexType>',
      ["Code", "Money"],
    ],
    [
      '<xs:complexType name="A"><xs:simpleContent><xs:restriction base="$0"/></xs:simpleContent></xs:complexType>',
      ["Money"],
    ],
    ['<xs:group name="A"><xs:all><xs:element ref="$0"/></xs:all></xs:group>', ["note"]],
    ['<xs:complexType name="A"><xs:group ref="$0"/></xs:complexType>', ["Lines"]],
    ['<xs:complexType name="A"><xs:attribute ref="$0"/></xs:complexType>', ["lang"]],
    ['<xs:complexType name="A"><xs:attributeGroup ref="$0"/></xs:complexType>', ["Audit"]],
    ['<xs:element name="a" substitutionGroup="$0"/>', ["note"]],
    ['<xs:element name="a"><xs:key name="k"/><xs:keyref name="r" refer="$0"/></xs:element>', ["k"]],
  ])("%s", async (line, names) => expect(await own(`${TYPES}\n${line}`)).toEqual(names.map((name) => `tns:${name}`)));

  test.each([
    ['<message name="n"><part name="p" element="$0"/></message>', ["e"]],
    ['<portType name="Q"><operation name="o"><input message="$0"/></operation></portType>', ["m"]],
    ['<binding name="C" type="$0"/>', ["P"]],
    ['<service name="S"><port name="p" binding="$0"/></service>', ["B"]],
  ])("%s", async (line, names) => {
    const schema = '<types><xs:schema targetNamespace="urn:test"><xs:element name="e"/></xs:schema></types>';
    const rest = '<message name="m"/><portType name="P"/><binding name="B" type="tns:P"/>';
    expect(await labelsAt(`${schema}\n${rest}\n${line}`)).toEqual(names.map((name) => `tns:${name}`));
  });
});

describe("the likely name comes first", () => {
  test("a type named after the element, then the usual built-in ones", async () =>
    expect((await labelsAt(`${TYPES}\n<xs:element name="order" type="$0"/>`)).slice(0, 2)).toEqual([
      "tns:OrderType",
      "xs:string",
    ]));

  test("the message named after the operation", async () => {
    const messages = '<message name="a"/><message name="getRequest"/><message name="getResponse"/>';
    const [first] = await labelsAt(
      `${messages}<portType name="P"><operation name="get"><output message="$0"/></operation></portType>`,
    );
    expect(first).toBe("tns:getResponse");
  });

  test("what starts as typed", async () =>
    expect((await labelsAt(`${TYPES}\n<xs:element name="a" type="mon$0"/>`))[0]).toBe("tns:Money"));
});

test.each([
  ['type="tns:Or$0dr"/>', 'type="tns:OrderType"/>'],
  ['type="Ord$0"/>', 'type="tns:OrderType"/>'],
  ['type="tns:Ord$0', 'type="tns:OrderType"'],
  ["type='$0/>", "type='tns:OrderType'/>"],
  ["type=$0/>", 'type="tns:OrderType"/>'],
])("half-typed %s", (before, after) =>
  expectCompletion(`<xs:element name="a" ${before}${TYPES}`, "tns:OrderType", `<xs:element name="a" ${after}${TYPES}`),
);

test("a typed prefix narrows to its namespace", async () => {
  expect(await labelsAt(`${TYPES}\n<xs:element name="a" type="tns:$0"/>`)).toEqual([
    "tns:Code",
    "tns:Money",
    "tns:OrderType",
  ]);
  expect(await own(`${TYPES}\n<xs:element name="a" type="xs:$0"/>`)).toEqual([]);
});

test("documentation comes when asked for, as text", async () => {
  const { item, documentation } = await complete(`${TYPES}\n<xs:element name="a" type="$0"/>`);
  expect(item("tns:OrderType").documentation).toBeUndefined();
  expect(documentation("tns:OrderType")).toContain("What is \\*bought\\*.");
});

test("a long list is cut, marked, and narrowed by what is typed", async () => {
  const many = Array.from({ length: 500 }, (_, index) => `<xs:complexType name="T${index}"/>`).join("");
  const all = await complete(`${many}<xs:element name="a" type="$0"/>`);
  expect([all.items.length, all.isIncomplete]).toEqual([100, true]);
  expect(await labelsAt(`${many}<xs:element name="a" type="t499$0"/>`)).toEqual(["tns:T499"]);
});

describe("the prefix and the import come with the name", () => {
  const MONEY = `
    //- common types/money.xsd
    <xs:schema ${XS} xmlns:mon="urn:money" targetNamespace="urn:money">
      <xs:complexType name="Amount"/>
      <xs:element name="price"/>
    </xs:schema>`;

  test("from a file that is not imported yet", async () => {
    const fixture = `
    //- orders/a.xsd
    <xs:schema ${XS}
        xmlns:tns="urn:a" targetNamespace="urn:a">
        <xs:annotation/>
        <xs:element name="a" type="Am$0"/>
    </xs:schema>${MONEY}`;
    await expectCompletion(
      fixture,
      "mon:Amount",
      `
    <xs:schema ${XS}
        xmlns:tns="urn:a"
        xmlns:mon="urn:money" targetNamespace="urn:a">
        <xs:annotation/>
        <xs:import namespace="urn:money" schemaLocation="../common%20types/money.xsd"/>
        <xs:element name="a" type="mon:Amount"/>
    </xs:schema>`,
    );
    expect(await (await complete(fixture)).problemsAfter("mon:Amount")).toEqual([]);
  });

  test("an include, for the same namespace", () =>
    expectCompletion(
      `
    //- a.xsd
    <xs:element name="a" type="$0"/>
    //- b.xsd
    <xs:complexType name="B"/>`,
      "tns:B",
      `
    <xs:include schemaLocation="b.xsd"/>
    <xs:element name="a" type="tns:B"/>`,
    ));

  test("a location, for an import that has none", async () => {
    const { accept } = await complete(`
    //- a.xsd
    <xs:import namespace="urn:money"/>
    <xs:element name="a" type="$0"/>${MONEY}`);
    expect(accept("mon:Amount")).toContain(
      '<xs:import namespace="urn:money" schemaLocation="common%20types/money.xsd"/>\n<xs:element',
    );
  });

  test("no location, between inline schemas", async () => {
    const { accept, problemsAfter } = await complete(`
    //- a.wsdl
    <types>
      <xs:schema targetNamespace="urn:bank"><xs:complexType name="B"/></xs:schema>
      <xs:schema targetNamespace="urn:test">
        <xs:element name="a" type="$0"/>
      </xs:schema>
    </types>`);
    expect(accept("bank:B")).toContain(
      '<xs:schema xmlns:bank="urn:bank" targetNamespace="urn:test">\n    <xs:import namespace="urn:bank"/>\n',
    );
    expect(await problemsAfter("bank:B")).toEqual([]);
  });

  test.each(["", "<types/>", '<types><xs:schema targetNamespace="urn:test"/></types>'])(
    "for a part, after %j",
    async (types) => {
      const { problemsAfter } = await complete(`
    //- a.wsdl
    ${types}
    <message name="m"><part name="p" element="$0"/></message>${MONEY}`);
      expect(await problemsAfter("mon:price")).toEqual([]);
    },
  );

  test("a wsdl:import, for a port type", async () => {
    const { accept } = await complete(`
    //- a.wsdl
    <binding name="B" type="$0"/>
    //- b.wsdl
    <definitions xmlns="${NS.wsdl}" targetNamespace="urn:bank"><portType name="P"/></definitions>`);
    expect(accept("bank:P")).toContain(
      '\n<import namespace="urn:bank" location="b.wsdl"/>\n<binding name="B" type="bank:P"/>',
    );
  });

  test("in the file's own line ends", async () => {
    const { accept } = await complete(
      `//- a.xsd\n<xs:schema ${XS}>\r\n\t<xs:element name="a" type="$0"/>\r\n</xs:schema>${MONEY.replaceAll("\n    ", "\n")}`,
    );
    expect(accept("mon:Amount")).toMatch(/">\r\n\t<xs:import [^\n]*\r\n\t<xs:element/);
  });

  test("a built-in vocabulary, by its customary prefix", async () => {
    const { accept, problemsAfter } = await complete('<xs:element name="a" type="xmime:$0"/>');
    expect(accept("xmime:base64Binary")).toContain(`xmlns:xmime="${NS.xmime}"`);
    expect(await problemsAfter("xmime:base64Binary")).toEqual([]);
  });

  test("a chameleon schema names its own types without a prefix", async () =>
    expect(
      await labelsAt(`
    //- a.xsd
    <xs:include schemaLocation="b.xsd"/>
    //- b.xsd
    <xs:schema ${XS}><xs:complexType name="B"/><xs:element name="b" type="$0"/></xs:schema>`),
    ).toContain("B"));

  test("another version of the same schema is not offered", async () =>
    expect(
      await own(`
    //- v2/a.xsd
    <xs:element name="a" type="$0"/>
    //- v1/a.xsd
    <xs:element name="a"/><xs:complexType name="Old"/>`),
    ).toEqual([]));
});

describe("names inside a binding", () => {
  const bound = (operation: string) => `
    <message name="in"><part name="body" type="xs:int"/><part name="token" type="xs:int"/></message>
    <message name="other"><part name="trace" type="xs:int"/></message>
    <portType name="P">
      <operation name="get"><input message="tns:in"/><output message="tns:other"/><fault name="gone" message="tns:other"/></operation>
      <operation name="put"><input message="tns:in"/></operation>
    </portType>
    <binding name="B" type="tns:P"><soap:binding/>${operation}</binding>`;

  test.each([
    ['<operation name="get"/><operation name="$0"/>', ["put"]],
    ['<operation name="get"><fault name="$0"/></operation>', ["gone"]],
    ['<operation name="get"><fault name="gone"><soap:fault name="$0"/></fault></operation>', ["gone"]],
    ['<operation name="get"><input name="$0"/></operation>', ["getRequest"]],
    ['<operation name="get"><input><soap:body parts="$0"/></input></operation>', ["body", "token"]],
    ['<operation name="get"><input><soap:body parts="body $0"/></input></operation>', ["token"]],
    ['<operation name="get"><input><soap:header message="tns:other" part="$0"/></input></operation>', ["trace"]],
    ['<operation name="get"><output><mime:content part="$0"/></output></operation>', ["trace"]],
  ])("%s", async (operation, names) => expect(await labelsAt(bound(operation))).toEqual(names));
});

test.each([
  ['<binding name="B" interface="$0"/>', ["t:Base", "t:I"]],
  ['<binding name="B" interface="t:I"><operation ref="t:put"/><operation ref="$0"/></binding>', ["t:get"]],
  ['<binding name="B" interface="t:I"><fault ref="$0"/></binding>', ["t:gone"]],
  [
    '<interface name="J"><operation name="o"><input element="$0"/></operation></interface>',
    ["#any", "#none", "#other"],
  ],
])("in WSDL 2.0: %s", async (line, labels) =>
  expect(
    await labelsAt(`
    <description xmlns="${NS.wsdl2}" xmlns:t="urn:t" targetNamespace="urn:t">
      <interface name="Base"><fault name="gone"/><operation name="get"/></interface>
      <interface name="I" extends="t:Base"><operation name="put"/></interface>
      ${line}
    </description>`),
  ).toEqual(labels),
);

test("typing on while the contract loads does not empty the list", async () => {
  const { workspace, cursor } = await loadFixture(`${TYPES}\n<xs:element name="a" type="Or$0"/>`);
  const file = await workspace.file(cursor!.uri);
  const asked = file.text;
  const answer = completionsAt(workspace, file, cursor!.offset, { snippets: false });
  workspace.documents.setText(file.uri, asked.replace('"Or"', '"Ord"'));
  expect(accepted(asked, (await answer).list.items[0])).toContain('<xs:element name="a" type="tns:OrderType"/>');
});
