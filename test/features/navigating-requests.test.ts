import { expect, test } from "vitest";
import { definitionsAt, typeDefinitionsAt } from "../../server/src/features/definition";
import { linksOf } from "../../server/src/features/links";
import { editsForMoves } from "../../server/src/features/move-files";
import { outlineOf } from "../../server/src/features/outline";
import { referencesAt } from "../../server/src/features/references";
import { NS } from "../../server/src/xml/namespaces";
import { FOLDER, nameOf, uriOf } from "../support/fixture";
import { applied, atCursor, expectRename, hoverText, pointAt, rename, SHOP } from "./navigating";

const envelope = (body: string) =>
  `<s:Envelope xmlns:s="${NS.soapenv}" xmlns:xsi="${NS.xsi}" xmlns:t="urn:test"><s:Body>${body}</s:Body></s:Envelope>`;
const ORDER = envelope('<t:order><t:item xsi:type="t:Gift" count="{{many}}"><t:sku>A</t:sku></t:item></t:order>');

const PROJECT = `${SHOP}
  //- order.soap
  @many = 2
  @word = hunter2
  ### Place it
  # @contract ./shop.wsdl
  # @port Main
  # @operation order
  # @codec mtom
  # @auth basic {{user}} {{word}}
  # @capture number = //*:orderResponse/t:id
  POST http://127.0.0.1/shop?{{pin}}{{$secret KEY}}{{number}}

  ${ORDER}
  //- plain.xml
  ${envelope("<t:orderResponse><t:id>1</t:id></t:orderResponse>")}
  //- http-client.env.json
  { "dev": { "user": "ann" } }
  //- http-client.private.env.json
  { "dev": { "pin": "4711" } }`;

test.each([
  ["<t:$0item", "element item: Item[1..*]\ntype Item {"],
  ["</t:$0sku", "element sku: string"],
  ['$0count="{{', "attribute count?: int"],
  ['"t:$0Gift"', "type Gift extends Item"],
  ["<t:$0id>", "element id: long"],
  ["/t:$0id\n", "element id: long"],
  ["<s:$0Body>", "<Body>"],
  ["@operation $0order", "Places an order."],
  ["@port $0Main", "port Main: ShopBinding"],
  ["@$0auth", "@auth basic USER PASSWORD"],
  ["@codec $0mtom", "MTOM/XOP"],
  ["{{$0many}}", "In this file: `2`"],
  ["{{$0user}}", "In `dev` of http-client.env.json: `ann`"],
  ["{{$0number}}", "Captured by `//*:orderResponse/t:id`"],
  ["{{$se$0cret", "secret storage"],
])("hover on %j", async (place, expected) => expect(await hoverText(pointAt(PROJECT, place))).toContain(expected));

test.each(["{{$0pin}}", "{{$0word}}", "@$0word"])("hover on %s keeps the secret", async (place) => {
  const text = await hoverText(pointAt(PROJECT, place));
  expect(text).toContain("a secret");
  expect(text).not.toMatch(/4711|hunter2/);
});

test.each([
  [definitionsAt, "<t:$0item", "types.xsd:2"],
  [definitionsAt, "<t:$0id>", "types.xsd:5"],
  [definitionsAt, "@operation $0order", "shop.wsdl:8"],
  [definitionsAt, "{{$0many}}", "order.soap:0"],
  [definitionsAt, "{{$0user}}", "http-client.env.json:0"],
  [typeDefinitionsAt, "<t:$0item", "types.xsd:12"],
])("%o at %s", async (find, place, expected) => {
  const links = await find(...(await atCursor(pointAt(PROJECT, place))).place);
  expect(links.map((link) => `${nameOf(link.targetUri)}:${link.targetRange.start.line}`)).toEqual([expected]);
});

test("references reach closed requests and envelopes, once for each element", async () => {
  const { place } = await atCursor(pointAt(PROJECT, 'name="$0id"'));
  const found = await referencesAt(...place, { includeDeclaration: false, folders: [FOLDER] });
  expect(found.map(({ uri }) => nameOf(uri))).toEqual(["order.soap", "plain.xml"]);
});

const marked = (fixture: string, pattern: RegExp) => fixture.replace(pattern, "«$&»").replace("«", "«$$0");

test.each([
  ["a local element", /(?<=name="|t:)sku/g],
  ["an element of the response", /(?<=name="|t:)id\b/g],
  ["a global element", /(?<=name="|:)orderResponse/g],
  ["an attribute", /\bcount\b/g],
  ["a type", /Gift/g],
  ["an operation", /(?<=operation name="|@operation )order/g],
  ["a port", /Main/g],
  ["a variable", /many/g],
  ["a captured variable", /number/g],
])("a rename of %s carries into closed requests", (_, pattern) => expectRename(marked(PROJECT, pattern)));

test("a rename leaves alone the requests of another contract with the same names", () =>
  expectRename(`${marked(SHOP, /(?<=name=")sku/g)}${SHOP.replaceAll("//- ", "//- v2/")}
  //- v2/old.soap
  # @contract ./shop.wsdl
  ${ORDER}
  //- v2/new.soap
  # @contract ../shop.wsdl
  POST http://127.0.0.1/

  < ./body.txt
  //- v2/body.txt
  ${ORDER.replaceAll("sku", "«sku»")}`));

const RPC = `
  //- sums.wsdl
  <message name="In"><part name="term" type="xs:int"/></message>
  <message name="Out"><part name="total" type="xs:int"/></message>
  <portType name="P"><operation name="add"><input message="tns:In"/><output message="tns:Out"/></operation></portType>
  <binding name="B" type="tns:P"><soap:binding style="rpc"/><operation name="add">
    <input><soap:body use="encoded" namespace="urn:test"/></input><output><soap:body use="literal" namespace="urn:test"/></output>
  </operation></binding>
  //- add.soap
  # @expect xpath //total = 1
  ${envelope("<t:add><term>1</term></t:add>")}
  //- reply.xml
  ${envelope("<t:addResponse><total>1</total></t:addResponse>")}`;

test.each([/(?<!\/)add(?!\.)/g, /term/g, /total/g])("in rpc style, a rename of %s changes the elements", (pattern) =>
  expectRename(marked(RPC, pattern)),
);

test("a request's prefix is renamed in its XPaths too", () =>
  expectRename(`
    //- a.soap
    # @expect xpath //«t»:id = "t:id"
    ${envelope("<«t»:order/>").replace("xmlns:t", () => "xmlns:«$0t»")}`));

test("a variable of an environment is not renamed", () =>
  expect(rename(pointAt(PROJECT, "{{$0user}}"), "name")).rejects.toThrow("is set in http-client.env.json"));

test("the outline has variables, requests and their elements, and no values", async () => {
  const { workspace } = await atCursor(PROJECT);
  const outline = await outlineOf(await workspace.file(uriOf("order.soap")));
  expect(outline).toMatchObject([
    { name: "@many" },
    { name: "@word" },
    { name: "Place it", detail: "order", children: [{ name: "Envelope", children: [{ name: "Body" }] }] },
  ]);
  expect(JSON.stringify(outline)).not.toContain("hunter2");
  expect(await outlineOf(await workspace.file(uriOf("plain.xml")))).toMatchObject([{ name: "Envelope" }]);
});

test("a request's paths are links, and follow a move of either end", async () => {
  const { workspace } = await atCursor(PROJECT);
  const request = uriOf("order.soap");
  expect(await linksOf(workspace, await workspace.file(request))).toMatchObject([{ target: uriOf("shop.wsdl") }]);
  const after = async (from: string, to: string) =>
    (
      await applied(workspace, await editsForMoves(workspace, [{ oldUri: uriOf(from), newUri: uriOf(to) }], [FOLDER]))
    ).get(request);
  expect(await after("shop.wsdl", "my api/shop.wsdl")).toContain('# @contract "./my api/shop.wsdl"\n');
  expect(await after("order.soap", "calls/order.soap")).toContain("# @contract ../shop.wsdl\n");
});
