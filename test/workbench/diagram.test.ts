import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { diagramOf, diagramSource } from "../../server/src/workbench/diagram";
import { searchDiagram } from "../../server/src/workbench/diagram/search";
import { projectRoot } from "../support/cli";
import { loadContract } from "../support/fixture";
import { startServer } from "../support/lsp";

const example = ["orders.wsdl", "orders.xsd"]
  .map((name) => `//- ${name}\n${readFileSync(join(projectRoot, "examples/orders", name), "utf8")}`)
  .join("");

/** A line for each row; an open card follows its row, further in. */
function outline(card, margin = ""): string[] {
  return card.rows.flatMap(({ name, detail, occurs, indent, opens, card }) => [
    margin + "  ".repeat(indent) + [name, detail, occurs, opens && (card ? "-" : "+")].filter(Boolean).join(" "),
    ...(card ? outline(card, `${margin}| `) : []),
  ]);
}

/** The first card that the first look opens. */
async function firstOpened(fixture: string) {
  const contract = await loadContract(fixture);
  return diagramOf(contract, contract.uri).cards[0].rows.find(({ card }) => card).card;
}

const element = (content: string) => `<xs:element name="top"><xs:complexType>${content}</xs:complexType></xs:element>`;

test("a first look leads from the service into the first request's body", async () => {
  const contract = await loadContract(example);
  const { cards } = diagramOf(contract, contract.uri);
  expect(cards.map(({ name }) => name)).toEqual(["OrderService", "Schemas"]);
  expect(outline(cards[0])).toEqual([
    "OrdersSoap SOAP 1.1 -",
    "| placeOrder -",
    "| | input placeOrderRequest",
    "| |   requestContext header +",
    "| |   placeOrder -",
    "| | | customerId CustomerId 1",
    "| | | line OrderLine 1..100 +",
    "| | | shipTo Address 1 +",
    "| | | payment Payment 1 +",
    "| | | note Note 0..1",
    "| | output placeOrderResponse",
    "| |   placeOrderResponse +",
    "| getOrder +",
    "| cancelOrder +",
    "| reportDelivery one-way +",
    "OrdersSoap12 SOAP 1.2 +",
  ]);
});

test("a type shows inherited members, attributes, choices, substitutes and subtypes", async () => {
  const card = await firstOpened(`
    <xs:element name="top" type="tns:Middle"/>
    <xs:element name="shape" abstract="true"/>
    <xs:element name="circle" type="xs:int" substitutionGroup="tns:shape"/>
    <xs:complexType name="Base">
      <xs:sequence><xs:element name="id" type="xs:int"/></xs:sequence>
      <xs:attribute name="version" use="required" type="xs:string"/>
    </xs:complexType>
    <xs:complexType name="Middle"><xs:complexContent><xs:extension base="tns:Base"><xs:sequence>
      <xs:choice maxOccurs="unbounded">
        <xs:element name="a" type="tns:Missing"/>
        <xs:sequence><xs:element name="b" type="xs:int"/><xs:any minOccurs="0"/></xs:sequence>
      </xs:choice>
      <xs:element name="never" minOccurs="0" maxOccurs="0"/>
      <xs:element ref="tns:shape" minOccurs="2" maxOccurs="5"/>
      <xs:element ref="tns:gone"/>
    </xs:sequence></xs:extension></xs:complexContent></xs:complexType>
    <xs:complexType name="Last"><xs:complexContent><xs:extension base="tns:Middle"/></xs:complexContent></xs:complexType>`);
  expect(card).toMatchObject({ name: "Middle", detail: "extends Base" });
  expect(outline(card)).toEqual([
    "version string 1",
    "id int 1",
    "choice 1..*",
    "  a tns:Missing (unresolved) 1",
    "  sequence 1",
    "    b int 1",
    "    any element 0..1",
    "shape substitution group 2..5",
    "  circle int 1",
    "tns:gone unresolved 1",
    "subtypes",
    "  Last +",
  ]);
});

test("a port type without a binding, with an rpc part that is a SOAP-encoded array", async () => {
  const contract = await loadContract(`
    <types><xs:schema targetNamespace="urn:test">
      <xs:complexType name="Ints"><xs:complexContent><xs:restriction base="soapenc:Array">
        <xs:attribute ref="soapenc:arrayType" wsdl:arrayType="xs:int[]"/>
      </xs:restriction></xs:complexContent></xs:complexType>
    </xs:schema></types>
    <message name="In"><part name="terms" type="tns:Ints"/></message>
    <portType name="Sums"><operation name="sum"><input message="tns:In"/><output message="tns:Out"/></operation></portType>`);
  expect(outline(diagramOf(contract, contract.uri).cards[0])).toEqual([
    "sum -",
    "| input In",
    "|   terms Ints -",
    "| | item int 0..*",
    "| output tns:Out (unresolved)",
  ]);
});

test("a recursive type opens as far as it is asked to, and is searched once", async () => {
  const contract = await loadContract(`
    <xs:complexType name="Node"><xs:sequence><xs:element name="next" type="tns:Node" minOccurs="0"/></xs:sequence></xs:complexType>`);
  const open = [0, 1].map((depth) => `/list:Types/type:Node${"/element:next".repeat(depth)}`);
  const [types] = diagramOf(contract, contract.uri, open).cards;
  expect(outline(types)).toEqual(["Node -", "| next Node 0..1 -", "| | next Node 0..1 +"]);
  expect(types.rows[0].card.rows[0].notes).toEqual(["recursive"]);
  expect(await searchDiagram(contract, contract.uri, "NEXT")).toMatchObject({ total: 1, matches: [{ path: open[1] }] });
});

test("groups that double at each step are cut off, and the card says so", async () => {
  const groups = Array.from({ length: 40 }, (_, index) => {
    const inner = index === 39 ? '<xs:element name="leaf"/>' : `<xs:group ref="tns:g${index + 1}"/>`;
    return `<xs:group name="g${index}"><xs:sequence>${inner}${inner}</xs:sequence></xs:group>`;
  });
  const card = await firstOpened(element('<xs:group ref="tns:g0"/>') + groups.join(""));
  expect(card.rows.at(-1)).toMatchObject({ kind: "problem", name: "The rest is too large to draw" });
});

test("namesakes, and names with a path's own marks, each have a path to their own source", async () => {
  const contract = await loadContract(`
    <xs:simpleType name="Odd"><xs:restriction base="xs:string">
      <xs:enumeration value="a"/>
      <xs:enumeration value="a"/>
      <xs:enumeration value="a#2"/>
      <xs:enumeration value="a/value:a"/>
    </xs:restriction></xs:simpleType>`);
  const paths = diagramOf(contract, contract.uri).cards[0].rows[0].card.rows.map(({ path }) => path);
  expect(paths.map((path) => diagramSource(contract, contract.uri, path, "row").range.start.line)).toEqual([
    2, 3, 4, 5,
  ]);
  const { matches } = await searchDiagram(contract, contract.uri, "a");
  expect(matches.filter(({ kind }) => kind === "value").map(({ path }) => path)).toEqual(paths);
  expect(diagramSource(contract, contract.uri, "/list:Types/type:Gone/value:a", "row")).toBeNull();
});

test("search puts the exact name first, and leads there through an operation", async () => {
  const contract = await loadContract(example);
  const { matches } = await searchDiagram(contract, contract.uri, "sku");
  expect(matches[0]).toMatchObject({
    name: "sku",
    trail: ["OrderService", "OrdersSoap", "placeOrder", "placeOrder", "line"],
  });
  const bindings = await searchDiagram(contract, contract.uri, "Soap12Binding");
  expect(bindings.matches).toMatchObject([{ kind: "binding", path: "/service:OrderService/port:OrdersSoap12" }]);
  expect(await searchDiagram(contract, contract.uri, " ")).toEqual({ matches: [], total: 0 });
});

test("a contract that is cut off anywhere still has a diagram", async () => {
  const text = readFileSync(join(projectRoot, "examples/orders/orders.wsdl"), "utf8");
  const kinds = new Set<string>();
  for (let end = 400; end < text.length; end += 173) {
    const contract = await loadContract(`//- cut.wsdl\n${text.slice(0, end)}`);
    kinds.add(diagramOf(contract, contract.uri).cards[0]?.kind ?? "none");
    await searchDiagram(contract, contract.uri, "order");
  }
  expect([...kinds]).toEqual(["none", "portType", "binding", "service"]);
});

test("what is open stays open through an unsaved edit to an import, and sources move with it", async () => {
  const server = await startServer(example);
  const uri = server.uri("orders.wsdl");
  const { open } = await server.request("castile/diagram", { uri });
  const source = () =>
    server.request("castile/diagramSource", { uri, path: `${open.at(-1)}/element:shipTo`, of: "row" });
  const before = await source();
  await server.open("orders.xsd");
  const first = '<xs:element name="customerId"';
  await server.edit("orders.xsd", first, `<xs:element name="coupon" type="xs:token" minOccurs="0"/>\n${first}`);

  const { cards } = await server.request("castile/diagram", { uri, open });
  expect(outline(cards[0])).toContain("| | | coupon token 0..1");
  expect(await source()).toMatchObject({
    uri: server.uri("orders.xsd"),
    range: { start: { line: before.range.start.line + 1 } },
  });
  const schema = await server.request("castile/diagram", { uri: server.uri("orders.xsd") });
  expect(schema.cards.map(({ name }) => name)).toEqual(["Elements", "Types"]);
});
