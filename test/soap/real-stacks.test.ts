import { describe, expect, test } from "vitest";
import { severityOf } from "../../server/src/base/problem";
import { checkContract } from "../../server/src/workspace/check-contract";
import { NS } from "../../server/src/xml/namespaces";
import { envelopeText, run, sequence, serviceOf, type Shape, wsdlOf } from "./contracts";

const element = (name: string, type: string) => `<xs:element name="${name}" type="${type}"/>`;
const holding = (name: string, particles: string) =>
  `<xs:element name="${name}"><xs:complexType mixed="true">${sequence(particles)}</xs:complexType></xs:element>`;
const wrapped = (particles: string, more = ""): Shape => ({ schema: run(sequence(particles)) + more });
const encoded = (type: string, schema = ""): Shape => ({
  style: "rpc",
  use: "encoded",
  schema,
  input: `<part name="return" type="${type}"/>`,
});

/** The findings in a response, and how many of them are errors by default and under --strict. */
async function judged(shape: Shape | string, body: string) {
  const problems = (await serviceOf(shape)).problems(envelopeText(body), { direction: "response" });
  const errors = (strict: boolean) => problems.filter(({ rule }) => severityOf(rule, { strict }) === "error").length;
  return { codes: problems.map(({ rule }) => rule.code), errors: errors(false), strictErrors: errors(true) };
}

async function findingsIn(wsdl: string) {
  const service = await serviceOf(wsdl);
  const serious = checkContract(service.contract).filter(({ rule }) => /error|warning/.test(rule.severity));
  return { ...service, serious, findings: serious.map(({ rule }) => `${rule.severity} ${rule.code}`) };
}

const DATA_SET = `<xs:schema id="Set"><xs:element name="Set" xmlns:m="urn:schemas-microsoft-com:xml-msdata" m:IsDataSet="true"/></xs:schema>
  <d:diffgram xmlns:d="${NS.diffgr}"><Set><Row d:id="Row1"/></Set></d:diffgram>`;
const SCHEMA_AND_ANY = `<xs:element ref="xs:schema"/><xs:any/>`;
const Z = `xmlns:z="${NS.ser}"`;
const PERSON = `<xs:complexType name="Person">${sequence(element("age", "xs:int"))}</xs:complexType>`;

describe("a habit of a stack is one finding, and an error only under --strict", () => {
  test.each<[string, Shape, string, string]>([
    [
      "two DataSets",
      wrapped(holding("a", SCHEMA_AND_ANY) + holding("b", SCHEMA_AND_ANY)),
      `<t:a>${DATA_SET}</t:a><t:b>${DATA_SET}</t:b>`,
      "undeclared-content",
    ],
    [
      "a typed DataSet",
      wrapped(holding("a", `<xs:any namespace="urn:Set.xsd"/>`)),
      `<t:a>${DATA_SET}</t:a>`,
      "stack-habit",
    ],
    [
      "SharePoint's XML, in the service's namespace",
      wrapped(holding("a", "<xs:any/>")),
      `<t:a><t:listitems><t:row/></t:listitems></t:a>`,
      "undeclared-content",
    ],
    [
      "an attribute under a bare wildcard",
      { schema: run("<xs:anyAttribute/>") },
      `<t:run more="1"/>`,
      "undeclared-content",
    ],
    [
      "WCF's references",
      wrapped(element("a", "tns:Person") + element("b", "tns:Person"), PERSON),
      `<t:a ${Z} z:Id="1"><t:age>1</t:age></t:a><t:b ${Z} z:Ref="1"/>`,
      "stack-habit",
    ],
    ["nil where it is not nillable", wrapped(element("a", "xs:int")), `<t:a xsi:nil="true"/>`, "stack-habit"],
    [
      "an encoding's type in a literal message",
      wrapped(element("a", "xs:int")),
      `<t:a xsi:type="e:long">1</t:a>`,
      "stack-habit",
    ],
    ["the type of a PHP variable", wrapped(element("a", "xs:string")), `<t:a xsi:type="xs:int">1</t:a>`, "stack-habit"],
    [
      "1999's xsi",
      wrapped(element("a", "xs:int")),
      `<t:a xmlns:i="http://www.w3.org/1999/XMLSchema-instance" i:type="xs:int">1</t:a>`,
      "stack-habit",
    ],
    ["SAP's empty date", wrapped(element("a", "xs:date")), `<t:a>0000-00-00</t:a>`, "stack-habit"],
    [
      "Delphi's fault",
      wrapped(""),
      `<s:Fault><faultactor/><faultcode>s:Server</faultcode><faultstring>no</faultstring></s:Fault>`,
      "stack-habit",
    ],
    [
      "a number as a fault's code",
      wrapped(""),
      `<s:Fault><faultcode>401</faultcode><faultstring>no</faultstring></s:Fault>`,
      "stack-habit",
    ],
  ])("%s", async (_, shape, content, code) => {
    const body = /^<(t:run|s:Fault)/.test(content) ? content : `<t:run>${content}</t:run>`;
    expect(await judged(shape, body)).toEqual({ codes: [code], errors: 0, strictErrors: 1 });
  });

  test("a habit that repeats does not hide a mistake after it", async () => {
    const shape = wrapped(`<xs:element name="a" type="xs:int" maxOccurs="unbounded"/>`);
    const body = `<t:run>${`<t:a xsi:nil="true"/>`.repeat(1500)}<t:a>x</t:a></t:run>`;
    expect((await judged(shape, body)).codes).toEqual(["stack-habit", "invalid-value"]);
  });

  test("a wildcard for a namespace that has a schema stays strict", async () => {
    const shape = wrapped(`<xs:any namespace="##targetNamespace"/>`);
    expect(await judged(shape, "<t:run><t:other/></t:run>")).toMatchObject({
      codes: ["undeclared-element"],
      errors: 1,
    });
  });

  test("in a request, nil where it is not nillable is the user's to mend", async () => {
    const { marks } = await serviceOf(wrapped(element("a", "xs:int")));
    expect(marks(envelopeText(`<t:run><t:a xsi:nil="true"/></t:run>`))).toEqual([`invalid-nil xsi:nil="true"`]);
  });

  test("the sample of a DataSet has an empty diffgram", async () =>
    expect((await serviceOf(wrapped(SCHEMA_AND_ANY))).sample()).toMatch(/<xs:schema\/>.*<diffgr:diffgram[^>]*\/>/));
});

describe("encoded values", () => {
  const shape = encoded(
    "tns:Team",
    `${PERSON}<xs:complexType name="Team">${sequence(element("head", "tns:Person"))}</xs:complexType>`,
  );
  const delphi = (age: string) =>
    `<r:runResponse><t:Team id="1"><t:Person id="2"><age>${age}</age></t:Person><head href="#2"/></t:Team><return href="#1"/></r:runResponse>`;

  test("may stand beside their references, as Delphi has them, and are still checked", async () => {
    expect((await judged(shape, delphi("1"))).codes).toEqual([]);
    expect((await judged(shape, delphi("x"))).codes).toEqual(["invalid-value"]);
  });

  test("PHP's map is an array", async () => {
    const map = `<return xmlns:m="${NS.apachesoap}" xsi:type="m:Map"><item><key xsi:type="xs:string">a</key><value xsi:type="xs:int">1</value></item></return>`;
    expect((await judged(encoded("soapenc:Array"), `<r:runResponse>${map}</r:runResponse>`)).codes).toEqual([]);
  });
});

describe("a contract's habit is a warning, and the sample is whole", () => {
  const apache = (type: string) => wsdlOf(encoded(`a:${type}`)).replace("xmlns:tns", `xmlns:a="${NS.apachesoap}" $&`);

  test.each([
    [apache("Map"), /<item><key xsi:type="xs:string">\w+<\/key><value/],
    [apache("Vector"), /<item xsi:type="xs:string">/],
    [apache("DataHandler"), /href="cid:return"/],
    [
      apache("DataHandler").replace(
        "<types>",
        `$&<xs:schema targetNamespace="${NS.apachesoap}"><xs:complexType name="Map"/></xs:schema>`,
      ),
      /href="cid:/,
    ],
    [wsdlOf(encoded("xs:array")), /soapenc:arrayType=/],
    [wsdlOf(encoded("xs:struct")), /<return xsi:type="xs:string">/],
  ])("a type that only a stack knows, case %#", async (wsdl, expected) => {
    const { findings, sample } = await findingsIn(wsdl);
    expect(findings.filter((finding) => !finding.includes("wsi"))).toEqual(["warning stack-type"]);
    expect(sample()).toMatch(expected);
  });

  test("SOAP 1.1's array in the namespace of SOAP 1.2", async () => {
    const schema = `<xs:import namespace="${NS.enc}"/><xs:complexType name="Ints" xmlns:enc="${NS.enc}"><xs:complexContent><xs:restriction base="enc:Array">
      <xs:attribute ref="enc:arrayType" wsdl:arrayType="xs:int[]"/></xs:restriction></xs:complexContent></xs:complexType>`;
    const { findings, sample } = await findingsIn(wsdlOf({ ...encoded("tns:Ints", schema), version: "1.2" }));
    expect([...new Set(findings)]).toEqual(["warning stack-type"]);
    expect(sample()).toMatch(/itemType="xs:int".*<item xsi:type="xs:int">1</);
  });

  test("an extended all-group, where the messages are encoded", async () => {
    const schema = `<xs:complexType name="Animal"><xs:all>${element("name", "xs:string")}</xs:all></xs:complexType>
      <xs:complexType name="Cat"><xs:complexContent><xs:extension base="tns:Animal"><xs:all>${element("lives", "xs:int")}</xs:all></xs:extension></xs:complexContent></xs:complexType>`;
    const { findings, sample } = await findingsIn(wsdlOf(encoded("tns:Cat", schema)));
    expect(findings).toEqual(["warning encoded-struct"]);
    expect(sample()).toMatch(/name .*lives /);
    expect((await findingsIn(wsdlOf({ ...encoded("tns:Cat", schema), use: "literal" }))).findings).toEqual([
      "error all-group",
    ]);
  });

  test.each(["1999", "2000/10"])("the schema namespace of %s", async (year) => {
    const wsdl = wsdlOf(wrapped(element("sku", "xs:string") + element("at", "xs:timeInstant")));
    const { findings, sample } = await findingsIn(wsdl.replace(NS.xs, `http://www.w3.org/${year}/XMLSchema`));
    expect(findings).toEqual(["warning draft-schema"]);
    expect(sample()).toBe("<t:run><t:sku>sku</t:sku><t:at>2025-01-15T09:30:00Z</t:at></t:run>");
    expect((await findingsIn(wsdl)).findings).toEqual(["error unresolved-type"]);
  });

  test("the syntax of 1999", async () => {
    const schema = `${run(`<xs:element name="code" type="tns:Code" maxOccurs="*" nullable="true"/>`)}
      <xs:simpleType name="Code" base="xs:string"><xs:enumeration value="A"/></xs:simpleType>`;
    const { findings, sample, marks } = await findingsIn(
      wsdlOf({ schema }).replace(NS.xs, "http://www.w3.org/1999/XMLSchema"),
    );
    expect([...new Set(findings)]).toEqual(["warning draft-schema"]);
    expect(sample()).toBe("<t:run><t:code>A</t:code></t:run>");
    expect(marks(envelopeText(`<t:run><t:code>A</t:code><t:code xsi:nil="true"/></t:run>`))).toEqual([]);
  });
});

describe("a wrong prefix with one evident meaning", () => {
  const wsdl = wsdlOf({ ...wrapped(element("who", "tns:Person"), PERSON), output: "" });

  test.each([
    ['element="tns:run"', 'element="run"'],
    ['element="tns:run"', 'element="nowhere:run"'],
    ['message="tns:in"', 'message="xs:in"'],
    ['type="tns:Runner"', 'type="Runner"'],
    ['binding="tns:Bound"', 'binding="soap:Bound"'],
    ['type="tns:Person"', 'type="xs:Person"'],
    ['type="xs:int"', 'type="tns:int"'],
  ])("%s as %s is one error, and the operation keeps its parameters", async (right, wrong) => {
    const { findings, sample } = await findingsIn(wsdl.replace(right, wrong));
    expect(findings).toEqual([expect.stringMatching(/^error un/)]);
    expect(sample()).toBe((await serviceOf(wsdl)).sample());
  });

  test.each([
    ["two could be meant", `<xs:schema targetNamespace="urn:other">${PERSON}</xs:schema>`],
    ["its own schema is missing", `<xs:schema><xs:import namespace="urn:lost" schemaLocation="lost.xsd"/></xs:schema>`],
  ])("nothing is guessed where %s", async (_, more) => {
    const text = wsdl
      .replace('type="tns:Person"', 'xmlns:l="urn:lost" type="l:Person"')
      .replace("</types>", `${more}$&`);
    expect((await serviceOf(text)).sample()).toBe("<t:run><t:who/></t:run>");
  });

  test("inside a schema without a target namespace, the advice names the WSDL's", async () => {
    const text = wsdlOf({ schema: element("run", "Person") + PERSON }).replace(
      '<xs:schema targetNamespace="urn:test"',
      "<xs:schema",
    );
    const { serious } = await findingsIn(text);
    expect(serious.find(({ rule }) => rule.code === "unresolved-type").message).toContain(
      'targetNamespace="urn:test" and write "tns:Person", or',
    );
  });

  test("the advice names no standard's namespace as a target", async () => {
    const text = wsdlOf({ ...encoded("Person", PERSON), use: "literal", output: "" }).replace(
      '<xs:schema targetNamespace="urn:test"',
      "<xs:schema",
    );
    const { serious } = await findingsIn(text);
    expect(serious.find(({ rule }) => rule.code === "unresolved-type").message).toMatch(
      /Give its schema targetNamespace="urn:test" and write "tns:Person"\.$/,
    );
  });
});
