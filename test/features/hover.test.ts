import { expect, test } from "vitest";
import { NS } from "../../server/src/xml/namespaces";
import { hoverText, pointAt, SHOP } from "./navigating";

async function signature(fixture: string) {
  return /^`+typescript\n([^]*?)\n`{3,}(?:\n|$)/.exec((await hoverText(fixture)) ?? "")?.[1].split("\n");
}

test("a type shows inherited members, cardinalities, its derivation, documentation and source", async () =>
  expect(
    await hoverText(`
      <xs:complexType name="Thing"><xs:attribute name="id" type="xs:ID" use="required"/></xs:complexType>
      <xs:complexType name="Payment"><xs:complexContent><xs:extension base="tns:Thing">
        <xs:sequence><xs:element name="amount" type="xs:decimal" nillable="true"/></xs:sequence>
      </xs:extension></xs:complexContent></xs:complexType>
      <xs:complexType name="Card">
        <xs:annotation><xs:documentation>Paid by card.</xs:documentation></xs:annotation>
        <xs:complexContent><xs:extension base="tns:Payment">
          <xs:sequence>
            <xs:element name="note" type="xs:string" minOccurs="0" default="none"/>
            <xs:choice maxOccurs="3">
              <xs:element name="pin"><xs:simpleType>
                <xs:restriction base="xs:string"><xs:length value="4"/></xs:restriction>
              </xs:simpleType></xs:element>
              <xs:element name="holder" maxOccurs="unbounded"><xs:complexType>
                <xs:sequence><xs:any namespace="##other"/></xs:sequence>
              </xs:complexType></xs:element>
            </xs:choice>
          </xs:sequence>
        </xs:extension></xs:complexContent>
      </xs:complexType>
      <xs:element name="card" type="tns:Ca$0rd"/>`),
  ).toBe(`\`\`\`typescript
type Card extends Payment {
  amount: decimal | nil // from Payment
  note?: string = "none"
  choice[1..3] {
    pin: string // length 4
    holder: {
      any // any element in a namespace other than "urn:test"
    }[1..*]
  }
  @id: ID // from Thing
}
\`\`\`

Paid by card.

Derivation: \`Card\` → \`Payment\` → \`Thing\`

main.xsd:6 · \`urn:test\``));

test("an element spells out its simple type, with the facets of the whole derivation", async () =>
  expect(
    await signature(`
      <xs:simpleType name="Positive"><xs:restriction base="xs:int"><xs:minExclusive value="0"/></xs:restriction></xs:simpleType>
      <xs:simpleType name="Count"><xs:restriction base="tns:Positive"><xs:pattern value="\\d\\d"/></xs:restriction></xs:simpleType>
      <xs:element name="cou$0nt" type="tns:Count"/>`),
  ).toEqual(["element count: Count", "type Count = int // > 0, pattern \\d\\d"]));

test("enumerations, lists and unions", async () => {
  const types = `
    <xs:simpleType name="Size"><xs:restriction base="xs:token">
      <xs:enumeration value="S"><xs:annotation><xs:documentation>Small</xs:documentation></xs:annotation></xs:enumeration>
      <xs:enumeration value="L"/>
    </xs:restriction></xs:simpleType>
    <xs:simpleType name="Sizes"><xs:list itemType="tns:Size"/></xs:simpleType>
    <xs:simpleType name="Either"><xs:union memberTypes="tns:Size xs:int"/></xs:simpleType>`;
  expect(await signature(pointAt(types, '"$0Size"'))).toEqual(["type Size =", '  | "S" // Small', '  | "L"']);
  expect(await signature(pointAt(types, "$0Sizes"))).toEqual(["type Sizes = list<Size>"]);
  expect(await signature(pointAt(types, "$0Either"))).toEqual(["type Either = Size | int"]);
});

test("a huge type is cut off, and says by how much", async () => {
  const members = Array.from({ length: 500 }, (_, n) => `<xs:element name="e${n}" type="xs:int"/>`).join("");
  const lines = await signature(`<xs:complexType name="$0Big"><xs:sequence>${members}</xs:sequence></xs:complexType>`);
  expect(lines?.slice(-3)).toEqual(["  e29: int", "  // … 470 more", "}"]);
});

test("groups that double forty times over, and a type that is its own base, still have a hover", async () => {
  const uses = (n: number) => (n < 40 ? `<xs:group ref="tns:g${n + 1}"/>`.repeat(2) : "");
  const groups = Array.from(
    { length: 41 },
    (_, n) => `<xs:group name="g${n}"><xs:sequence>${uses(n)}</xs:sequence></xs:group>`,
  );
  expect(await signature(pointAt(groups.join("\n"), "$0g0"))).toEqual(["group g0 {", "  // …", "}"]);
  expect(
    await signature(`
      <xs:complexType name="$0A"><xs:complexContent><xs:extension base="tns:A">
        <xs:sequence><xs:element name="own" type="tns:Gone"/></xs:sequence>
      </xs:extension></xs:complexContent></xs:complexType>`),
  ).toEqual(["type A extends A {", "  own: tns:Gone", "}"]);
});

test("an operation shows its parameters, faults, style, action, endpoint and policy", async () => {
  const policy = `<p:Policy xmlns:p="${NS.wsp}"><a:Addressing xmlns:a="${NS.wsam}"/></p:Policy>`;
  const text = await hoverText(pointAt(SHOP.replace("<soap:binding", `${policy}$&`), 'operation name="$0order'));
  expect(text?.split("\n").slice(1, -2)).toEqual([
    "operation order(item: Item[], header session: string) → id: long",
    "  throws refused: string",
    "```",
    "",
    "Places an order.",
    "",
    "- `Main`: SOAP 1.1, document/literal wrapped",
    "  - Address `http://127.0.0.1/shop`",
    "  - Action `urn:order`",
    "  - Needs WS-Addressing 1.0.",
  ]);
});

test.each([
  ['element="tns:$0refusal"', "element refusal: string"],
  ['part="$0session"', "part session: element session"],
  ['"tns:$0OrderOut"', "message OrderOut {\n  body: element orderResponse\n}\nelement orderResponse: {\n  id: long"],
  ['type="tns:$0Shop"', "interface Shop {\n  order("],
  ['"tns:$0ShopBinding"', "binding ShopBinding implements Shop {"],
  ['soap:fault name="$0refused"', "fault refused\nmessage Refusal {"],
  ['"$0Main"', "port Main: ShopBinding"],
  ["xs:$0long", "A whole number from -9223372036854775808"],
  ["<xs:$0sequence>", "Its members appear in this order."],
  ["$0maxOccurs", "The most times that it appears"],
  ["</$0portType>", "Holds: `documentation` and `operation`"],
  ["$0use=", 'attribute use: "literal" | "encoded"'],
])("on %s", async (place, expected) => expect(await hoverText(pointAt(SHOP, place))).toContain(expected));

test("markup, scripts and command links in a contract stay text", async () => {
  const text = await hoverText(`
    <xs:simpleType name="$0Evil">
      <xs:annotation><xs:documentation># [run](command:evil) &lt;script&gt; ![i](http://x/i) \`\`\`</xs:documentation></xs:annotation>
      <xs:restriction base="xs:string"><xs:pattern value="\`\`\`&#10;\`\`\`&#10;(command:evil)"/></xs:restriction>
    </xs:simpleType>`);
  expect(text?.split("\n").slice(0, 5)).toEqual([
    "````typescript",
    "type Evil = string // pattern ``` ``` (command:evil)",
    "````",
    "",
    "\\# \\[run\\](command:evil) \\<script\\> !\\[i\\](http\\://x/i) \\`\\`\\`",
  ]);
});

test("nothing on an unresolved name, or in other XML", async () => {
  expect(await hoverText(`<xs:element name="a" type="tns:$0Gone"/>`)).toBeUndefined();
  expect(await hoverText(`//- data.xml\n<data xmlns:xs="${NS.xs}"><xs:$0element/></data>`)).toBeUndefined();
});

test("attributes that do not fit are counted", async () => {
  const attributes = Array.from({ length: 100 }, (_, index) => `<xs:attribute name="a${index}" type="xs:int"/>`);
  const lines = await signature(`<xs:complexType name="Wi$0de">${attributes.join("")}</xs:complexType>`);
  expect(lines?.slice(-3)).toEqual(["  @a29?: int", "  // … 70 more", "}"]);
});
