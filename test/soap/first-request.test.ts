import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { generateRequest } from "../../server/src/requests/generate";
import { generateInstance } from "../../server/src/requests/generate-instance";
import { writeEnvelope } from "../../server/src/soap/envelope";
import { findElement } from "../../server/src/soap/samples/instances";
import { sampleMessage } from "../../server/src/soap/samples/messages";
import { callableEndpointsOf, findTarget } from "../../server/src/wsdl/endpoints";
import { NS } from "../../server/src/xml/namespaces";
import { choosePrefix } from "../../server/src/xml/prefixes";
import { castile, temporaryFolder } from "../support/cli";
import { expectDiagnostics, loadContract, parseFixture, uriOf } from "../support/fixture";
import { run, sequence, serviceOf, wsdlOf } from "./contracts";

const optional = (name: string, type = "xs:string") => `<xs:element name="${name}" type="${type}" minOccurs="0"/>`;
const required = (name: string, type = "xs:int", more = "") => `<xs:element name="${name}" type="${type}" ${more}/>`;
const type = (name: string, particles: string) =>
  `<xs:complexType name="${name}">${sequence(particles)}</xs:complexType>`;
const namesIn = (text: string) => [...text.matchAll(/<\w+:(\w+)/g)].map((match) => match[1]).join(" ");
const sampleOf = async (schema: string) => (await serviceOf({ schema })).sample();

describe("the default sample", () => {
  test("has optional parameters beside required ones", async () =>
    expect(namesIn(await sampleOf(run(sequence(optional("user") + optional("sku") + required("quantity")))))).toBe(
      "run user sku quantity",
    ));

  test("has every parameter, however many", async () => {
    const names = Array.from({ length: 600 }, (_, index) => `p${index}`);
    expect(namesIn(await sampleOf(run(sequence(names.map((name) => optional(name)).join("")))))).toBe(
      `run ${names.join(" ")}`,
    );
  });

  test("fills in a request object, and the item of a list", async () => {
    const schema =
      run(sequence(optional("request", "tns:R") + optional("items", "tns:ArrayOfR"))) +
      type("R", optional("sku") + required("count")) +
      type("ArrayOfR", required("R", "tns:R", 'minOccurs="0" maxOccurs="unbounded" nillable="true"'));
    expect(namesIn(await sampleOf(schema))).toBe("run request sku count items R sku count");
  });

  test("names what lies deeper, which --depth adds level by level", async () => {
    const level = (n: number) =>
      type(`L${n}`, required(`id${n}`) + optional(`next${n}`, n < 4 ? `tns:L${n + 1}` : "xs:int"));
    const { operation } = await serviceOf({
      schema: run(sequence(optional("top", "tns:L1"))) + [1, 2, 3, 4].map(level).join(""),
    });
    const at = (depth?: number) => writeEnvelope(sampleMessage(operation, "request", { depth }).envelope);
    expect(at()).toMatch(/id2>\s*<!-- Optional: next2 -->/);
    expect([0, 1, 3, 4, 5].map((depth) => namesIn(at(depth)).split(" ").at(-1))).toEqual([
      "run",
      "id2",
      "id3",
      "id4",
      "next4",
    ]);
  });

  test("switches no safeguard off", async () =>
    expect(
      await sampleOf(run(sequence(optional("forceDelete", "xs:boolean") + optional("active", "xs:boolean")))),
    ).toMatch(/forceDelete>false<.*active>true</));

  test("has the attributes of the request, and those that identify a parameter", async () => {
    const schema =
      run(`${sequence(required("record", "tns:Ref"))}<xs:attribute name="branch"/>`) +
      `<xs:complexType name="Ref">${sequence(optional("name"))}<xs:attribute name="internalId"/></xs:complexType>`;
    expect(await sampleOf(schema)).toMatch(/<t:run branch=.*<t:record internalId=/);
  });

  test("takes a subtype where the type itself holds nothing", async () => {
    const schema = `${run(sequence(optional("filter", "tns:Base")))}${type("Base", "")}
      <xs:complexType name="ByName"><xs:complexContent><xs:extension base="tns:Base">${sequence(optional("name"))}</xs:extension></xs:complexContent></xs:complexType>`;
    expect(await sampleOf(schema)).toContain('<t:filter xsi:type="t:ByName"><t:name>');
  });

  test("ends an encoded list with nil, though nothing is nillable", async () => {
    const schema = type("Node", required("sku") + required("next", "tns:Node"));
    const service = await serviceOf({
      schema,
      input: `<part name="list" type="tns:Node"/>`,
      style: "rpc",
      use: "encoded",
    });
    expect(service.sample()).toMatch(/sku>.*next [^>]*xsi:nil="true"\/><\/list>/);
  });

  test.each([
    ["birthDate", "\\d{8}", "19900115"],
    ["orderDate", "\\d\\d\\.\\d\\d\\.\\d{4}", "15.01.2025"],
    ["timestamp", "\\d{14}", "20250115093000"],
    ["phone", "\\d{3}-\\d{3}-\\d{4}", "202-555-0100"],
    ["postalCode", "\\d{5}-\\d{4}", "12345-6789"],
    ["firstName", "[A-Z]+", "JANE"],
    ["guid", "[0-9A-F]{32}", "123E4567E89B42D3A456426614174000"],
    ["carrier", "[A-Z]{1,10}", "CARRIER"],
  ])("gives %s under the pattern %s the value %s", async (name, pattern, value) => {
    const simple = `<xs:simpleType name="T"><xs:restriction base="xs:string"><xs:pattern value="${pattern}"/></xs:restriction></xs:simpleType>`;
    expect(await sampleOf(run(sequence(required(name, "tns:T"))) + simple)).toContain(`>${value}<`);
  });

  test.each([2, 5])("has %i stops that differ, and a depot for each", async (count) => {
    const constraint = (kind: string, name: string, of: string, more = "") =>
      `<xs:${kind} name="${name}" ${more}><xs:selector xpath="tns:${of}"/><xs:field xpath="."/></xs:${kind}>`;
    const schema = run(
      sequence(
        required("depot", "xs:Name", 'minOccurs="0" maxOccurs="unbounded"') +
          required("stop", "xs:Name", `minOccurs="${count}" maxOccurs="9"`),
      ),
      constraint("key", "depots", "depot") +
        constraint("unique", "stops", "stop") +
        constraint("keyref", "known", "stop", 'refer="tns:depots"'),
    );
    expect((await sampleOf(schema)).match(/<t:depot>/g)).toHaveLength(count);
  });
});

describe("prefixes", () => {
  test.each([
    ["http://schemas.microsoft.com/sharepoint/soap/", "sharepoint"],
    ["http://www.xignite.com/services/", "xignite"],
    ["http://www.example.co.uk/wsdl/orders.wsdl", "orders"],
    ["http://www.acme.co.uk/", "acme"],
    ["http://schemas.datacontract.org/2004/07/Acme.Billing.Models", "models"],
    ["urn:messages_2018_2.platform.webservices.netsuite.com", "messages"],
    ["urn:ec.europa.eu:taxud:vies:services:checkVat:types", "checkvat"],
    ["http://ec2.amazonaws.com/doc/2013-10-15/", "ec2"],
    ["urn:hl7-org:v3", "hl7"],
    ["urn:1", "ns1"],
  ])("%s is %s", (namespace, prefix) => expect(choosePrefix(namespace, new Set())).toBe(prefix));

  test("a word that is taken gives way to the next", () =>
    expect(choosePrefix("http://acme.com/orders/v2", new Set(["orders"]))).toBe("acme"));

  test("the contract's own is kept, unless a generator made it up", async () => {
    const wsdl = wsdlOf({ schema: required("run") });
    const written = async (text: string) =>
      writeEnvelope(sampleMessage((await serviceOf(text)).operation, "request").envelope);
    expect(await written(wsdl.replace("xmlns:tns", 'xmlns:cbc="urn:test" $&'))).toContain("<cbc:run>");
    expect(await written(wsdl.replace("xmlns:tns", 'xmlns:q1="urn:test" $&'))).toContain("<test:run>");
  });
});

describe("an overloaded operation", () => {
  const wsdl = (name: string) =>
    wsdlOf({
      schema: required("run") + required("byName"),
      more: `<message name="in2"><part name="in" element="tns:byName"/></message>`,
    })
      .replace("</portType>", `<operation name="run"><input name="${name}" message="tns:in2"/></operation>$&`)
      .replace(
        "</binding>",
        `<operation name="run"><soap:operation soapAction="urn:b"/><input name="${name}"><soap:body use="literal"/></input></operation>$&`,
      );

  test.each(["runByName", "run-2"])("is called %s, also in a request file", async (name) => {
    const { contract } = await serviceOf(wsdl("runByName"));
    const text = generateRequest(contract, findTarget(contract.symbols, name), { at: uriOf("a.soap") });
    expect(text).toMatch(/@operation runByName\n[^]*<test:byName>/);
    await expectDiagnostics(`//- a.soap\n${text}\n//- main.wsdl\n${wsdl("runByName")}`);
  });

  test("the plain name tells of the others", async () => {
    const { contract, target } = await serviceOf(wsdl("runByName"));
    expect(generateRequest(contract, target)).toContain("overloaded. Its other form is called runByName.");
  });
});

describe("a binding of plain HTTP", () => {
  async function requestOf(
    verb: string,
    location: string,
    input: string,
    parts = `<part name="sku" type="xs:string"/><part name="email" type="xs:string"/>`,
  ) {
    const contract = await loadContract(`//- main.wsdl
<types><xs:schema targetNamespace="urn:test">${run(sequence(required("n")))}</xs:schema></types>
<message name="in">${parts}</message>
<portType name="P"><operation name="run"><input message="tns:in"/></operation></portType>
<binding name="B" type="tns:P"><http:binding verb="${verb}"/>
  <operation name="run"><http:operation location="${location}"/><input>${input}</input></operation></binding>
<service name="S"><port name="Q" binding="tns:B"><http:address location="http://127.0.0.1:1/a.asmx"/></port></service>`);
    const { symbols } = contract;
    return generateRequest(contract, findTarget(symbols, "run", undefined, callableEndpointsOf(symbols))).replace(
      "### run\n",
      "",
    );
  }

  test("GET has a query", async () =>
    expect(await requestOf("GET", "/run", "<http:urlEncoded/>")).toBe(
      "GET http://127.0.0.1:1/a.asmx/run?sku=sku&email=jane.doe%40example.com\n",
    ));

  test("urlReplacement fills the path", async () =>
    expect(await requestOf("GET", "o/(sku)/(email)", "<http:urlReplacement/>")).toBe(
      "GET http://127.0.0.1:1/a.asmx/o/sku/jane.doe%40example.com\n",
    ));

  test("POST has a form, or the XML of its part", async () => {
    const form = "application/x-www-form-urlencoded";
    expect(await requestOf("POST", "/run", `<mime:content type="${form}"/>`)).toContain(
      `/run\nContent-Type: ${form}\n\nsku=sku&email=`,
    );
    expect(
      await requestOf("POST", "run", `<mime:content type="text/xml"/>`, `<part name="p" element="tns:run"/>`),
    ).toMatch(/text\/xml\n\n<test:run /);
  });

  test("the contract's text spells no variable and no other line", async () =>
    expect(await requestOf("GET&#10;X", "/{{secret}}&#10;a", "", "")).toMatch(/^POST \S+\/%7B%7Bsecret%7D%7D%0Aa\n/));
});

describe("a schema without a WSDL", () => {
  const files = `//- my schemas/main.xsd
<xs:import namespace="urn:other" schemaLocation="other.xsd"/><xs:import schemaLocation="bare.xsd"/>
${run(sequence(optional("note")))}<xs:element name="lonely" abstract="true"/>
//- my schemas/other.xsd
<xs:schema xmlns:xs="${NS.xs}" targetNamespace="urn:other">${required("run")}${required("part")}</xs:schema>
//- my schemas/bare.xsd
<xs:schema xmlns:xs="${NS.xs}">${required("bare")}</xs:schema>`;
  const instanceOf = async (name: string) =>
    generateInstance(findElement((await loadContract(files)).symbols, name), {}, uriOf("a.xml"));

  test.each(["run", "tns:run", "{urn:other}run", "part", "bare"])(
    "%s gives a valid document that names its schema",
    async (name) => {
      const text = await instanceOf(name);
      expect(text).toContain("my%20schemas/main.xsd");
      await expectDiagnostics(`//- a.xml\n${text}\n${files}`, { advice: true });
    },
  );

  test("an element that is not there, or that nothing can stand for, is explained", async () => {
    await expect(instanceOf("runn")).rejects.toThrow('Did you mean "run"?');
    await expect(instanceOf("lonely")).rejects.toThrow("is abstract");
  });

  test("the command's output passes its check, and --all has a file for each element", async () => {
    const cwd = temporaryFolder(Object.fromEntries(parseFixture(files).files));
    const { stdout } = await castile(["sample", "my schemas/main.xsd", "run", "--depth", "2"], { cwd });
    writeFileSync(join(cwd, "a.xml"), stdout.replace("<note>", "<nope/><note>"));
    expect((await castile(["check", "a.xml"], { cwd })).stdout).toContain("<nope> is not allowed");
    await castile(["sample", "my schemas/main.xsd", "--all", "--out", "all"], { cwd });
    expect(readdirSync(join(cwd, "all"))).toEqual(["run.xml"]);
  });
});
