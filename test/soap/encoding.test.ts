import { describe, expect, test } from "vitest";
import { inlineReferences } from "../../server/src/soap/inline";
import { governingIn } from "../../server/src/soap/places";
import { envelopeOf, envelopeText, sequence, serviceOf, type Shape } from "./contracts";

const array = (name: string, item: string) =>
  `<xs:complexType name="${name}"><xs:complexContent><xs:restriction base="soapenc:Array">
    <xs:attribute ref="soapenc:arrayType" wsdl:arrayType="${item}"/></xs:restriction></xs:complexContent></xs:complexType>`;
const person = `<xs:complexType name="Person">${sequence(`<xs:element name="age" type="xs:int"/><xs:element name="boss" type="tns:Person" nillable="true"/>`)}</xs:complexType>`;

async function serviceWith(type: string, version: Shape["version"] = "1.1") {
  const schema =
    person +
    array("People", "tns:Person[]") +
    array("Numbers", "xs:int[]") +
    array("Table", "xs:int[,]") +
    array("Rows", "xs:int[][]");
  const service = await serviceOf({
    style: "rpc",
    use: "encoded",
    version,
    schema,
    input: `<part name="v" type="tns:${type}"/>`,
  });
  const check = (part: string, after = "") =>
    service.marks(envelopeText(`<r:run>${part}</r:run>${after}`, undefined, version));
  return { ...service, check };
}

describe("references", async () => {
  const { check, marks, operation } = await serviceWith("People");
  const two = `<v e:arrayType="t:Person[2]"><i href="#p"/><i href="#p"/></v>`;

  test("a shared value is checked once, and a cycle ends", () => {
    expect(check(two, `<multiRef id="p" e:root="0"><boss href="#p"/><age>1</age></multiRef>`)).toEqual([]);
    expect(check(two, `<multiRef id="p"><age>x</age><boss href="#p"/></multiRef>`)).toEqual(["invalid-value x"]);
  });

  test("that lead nowhere, in a circle, or to two values", () => {
    expect(check(`<v href="#q"/>`)).toEqual(["invalid-encoding #q"]);
    expect(check(`<v href="#q"/>`, `<m id="q" href="#q"/>`)).toEqual(["invalid-encoding #q"]);
    expect(check(`<v href="#q"/>`, `<m id="q"/><m id="q"/>`)).toEqual(["invalid-encoding q"]);
  });

  test("the values may come before the call", () =>
    expect(marks(envelopeText(`<m id="q"/><r:run><v href="#q"/></r:run>`))).toEqual([]));

  test("a value has the type of what refers to it", () => {
    const envelope = envelopeOf(envelopeText(`<r:run>${two}</r:run><m id="p"><age>1</age></m>`));
    expect(
      governingIn({ envelope, operation, direction: "request" }, envelope.body!.children[1]).type?.name?.localName,
    ).toBe("Person");
  });

  test("of SOAP 1.2", async () => {
    const { check } = await serviceWith("People", "1.2");
    expect(
      check(
        `<v enc:itemType="t:Person" enc:arraySize="*"><i enc:id="p"><age>1</age><boss enc:ref="p"/></i><i enc:ref="q"/></v>`,
      ),
    ).toEqual(["invalid-encoding q"]);
    expect(check(`<v enc:arraySize="2 *"/>`)).toEqual(["invalid-encoding 2 *"]);
  });
});

describe("structs", async () => {
  const { check, marks } = await serviceWith("Person");

  test.each([
    [`<v xsi:type="e:Struct"><age xsi:type="e:int">1</age></v>`, []],
    [`<v xsi:nil="true"/>`, []],
    ["<v><agee>1</agee></v>", ["unexpected-element agee"]],
    ["<v/>", ["irregular-encoding v"]],
    [`<v xsi:type="t:People"><age>1</age></v>`, ["irregular-encoding t:People"]],
    [`<v e:arrayType="xs:int[0]"/>`, ["invalid-encoding v"]],
    ["", ["missing-element r:run"]],
  ])("%s", (part, expected) => expect(check(part)).toEqual(expected));

  test("a response's wrapper and return value may have any name", () =>
    expect(marks(envelopeText("<r:any><return><age>x</age></return></r:any>"), { direction: "response" })).toEqual([
      "invalid-value x",
    ]));
});

describe("arrays", () => {
  test.each([
    ["Numbers", `<v e:arrayType="xs:int[2]"><i>1</i><j>x</j></v>`, ["invalid-value x"]],
    ["Numbers", `<v e:arrayType="xs:int[1]"><i>1</i><j>2</j></v>`, ["invalid-encoding j"]],
    ["Numbers", `<v e:arrayType="xs:int"/>`, ["invalid-encoding xs:int"]],
    ["Numbers", `<v e:arrayType="xs:int[5]" e:offset="[3]"><i>1</i><i>2</i></v>`, []],
    ["Numbers", `<v e:arrayType="xs:int[5]" e:offset="[4]"><i>1</i><j>2</j></v>`, ["invalid-encoding j"]],
    ["Table", `<v e:arrayType="xs:int[2,2]"><i>1</i><i>1</i><i>1</i><i>1</i></v>`, []],
    ["Table", `<v e:arrayType="xs:int[999999999,9]"><i e:position="[7,2]">1</i><i e:position="[2,7]">1</i></v>`, []],
    [
      "Table",
      `<v e:arrayType="xs:int[9,9]"><i e:position="[2,9]">1</i><i e:position="[2]">1</i></v>`,
      ["invalid-encoding [2,9]", "invalid-encoding [2]"],
    ],
    [
      "Table",
      `<v e:arrayType="xs:int[9,9]"><i e:position="[1,1]">1</i><i e:position="[1, 1]">1</i></v>`,
      ["invalid-encoding [1, 1]"],
    ],
    ["Rows", `<v e:arrayType="xs:int[][1]"><r e:arrayType="xs:int[1]"><i>x</i></r></v>`, ["invalid-value x"]],
  ])("%s: %s", async (type, part, expected) => expect((await serviceWith(type)).check(part)).toEqual(expected));
});

describe("inlining", () => {
  const inlined = (body: string) =>
    inlineReferences(envelopeOf(envelopeText(body)))
      ?.replace(/>\s+</g, "><")
      .replace(/^[^]*<s:Body>|<\/s:Body>.*/g, "");

  test("copies what is shared, and keeps a cycle as a reference", () => {
    expect(
      inlined(`<r:run><a href="#p"/><b href="#p"/></r:run><m id="p" e:root="0" xmlns:n="urn:n" xsi:type="n:P">1</m>`),
    ).toBe(`<r:run><a xsi:type="n:P">1</a><b xsi:type="n:P">1</b></r:run>`);
    expect(inlined(`<r:run><a href="#p"/></r:run><m id="p"><boss href="#p"/></m>`)).toBe(
      `<r:run><a id="p"><boss href="#p"/></a></r:run>`,
    );
    expect(inlined("<r:run/>")).toBeUndefined();
  });

  test("stops copying values that double at each level", () => {
    const levels = Array.from(
      { length: 40 },
      (_, level) => `<m id="${level}"><a href="#${level + 1}"/><b href="#${level + 1}"/></m>`,
    );
    expect(inlined(`<r:run href="#0"/>${levels.join("")}<m id="40"/>`)!.length).toBeLessThan(5_000_000);
  });
});
