import { expect, test } from "vitest";
import { CompletionItemKind } from "vscode-languageserver";
import { NS } from "../../../server/src/xml/namespaces";
import { complete } from "../../support/completion";
import { envelope } from "../../support/counter-service";
import { snippetsOf } from "../../support/snippets";

async function wordsAt(fixture: string) {
  const { items } = await complete(fixture, { snippets: true, ownSnippets: true });
  return items.filter(({ kind }) => kind === CompletionItemKind.Snippet).map(({ label }) => label);
}

const binding = (content: string, protocol = "soap") =>
  `<binding name="B" type="tns:P"><${protocol}:binding transport="http://schemas.xmlsoap.org/soap/http"/>${content}</binding>`;
const request = (body: string) => `//- a.soap\nPOST http://127.0.0.1/\n\n${body}`;

const PLACES: [string, string, string][] = [
  ["//- a.wsdl\n<!-- Without <definitions> -->\n$0", "wsdl", "message"],
  ["//- a.xsd\n<!-- Without <schema> -->\n$0", "schema", "wsdl"],
  ['<message name="M"/>$0', "portType", "element"],
  ['$0<message name="M"/>', "types", "operation"],
  ['<portType name="P">$0</portType>', "operation", "binding-operation"],
  ['<portType name="P"><operation name="o"><input/><output/>$0</operation></portType>', "fault", "binding-fault"],
  [binding("$0"), "binding-operation", "operation"],
  [binding('<operation name="o"><input/><output/>$0</operation>'), "binding-fault", "fault"],
  [binding('<operation name="o"><input>$0</input></operation>'), "header", "message"],
  ['<service name="S">$0</service>', "port", "service"],
  ['$0<xs:element name="a"/>', "include", "element-optional"],
  ['<xs:element name="a"/>$0', "complexType", "include"],
  ['<xs:element name="a">$0</xs:element>', "key", "complexType"],
  ['<xs:complexType name="T">$0</xs:complexType>', "attribute", "element"],
  ['<xs:complexType name="T"><xs:sequence>$0</xs:sequence></xs:complexType>', "element-repeated", "length"],
  ["//- a.soap\n$0", "request", "envelope"],
  ["//- a.soap\n###\n$0\nPOST http://127.0.0.1/", "auth", "request"],
  [request("env$0"), "envelope", "auth"],
  [request(envelope("").replace("<s:Body>", "$0$&")), "header", "envelope"],
  [request(`${envelope("")}\n\nreq$0`), "request", "auth"],
];

test.each(PLACES)("%j offers %s, and not %s", async (fixture, offered, withheld) => {
  const words = await wordsAt(fixture);
  expect(words).toContain(offered);
  expect(words).not.toContain(withheld);
});

test("every snippet is offered somewhere, and never by VS Code itself", async () => {
  const offered = new Set<string>();
  for (const [fixture] of PLACES) for (const word of await wordsAt(fixture)) offered.add(word);
  const all = ["wsdl", "xsd", "soap"].flatMap((language) => snippetsOf(language));
  expect(all.filter(({ word, prefix }) => prefix !== undefined || !offered.has(word)).map(({ word }) => word)).toEqual(
    [],
  );
});

test.each([
  '<xs:element name="id$0"/>',
  '<xs:element name="a" type$0/>',
  '<message name="message$0"/>',
  "<xs:annotation><xs:documentation>The length$0</xs:documentation></xs:annotation>",
  "<!-- key$0 -->",
  request(envelope("<a>header$0</a>")),
  "//- a.soap\nPOST http://127.0.0.1/\nX-Note: auth$0",
])("none is offered in %j", async (fixture) => expect(await wordsAt(fixture)).toEqual([]));

test("a snippet takes the contract's own prefixes, and its binding's version", async () => {
  const accepted = async (fixture: string, word: string) =>
    (await complete(fixture, { snippets: true, ownSnippets: true })).accept(word);
  expect(await accepted(`<s:schema xmlns:s="${NS.xs}">$0</s:schema>`, "list")).toContain(
    '<s:list itemType="${2:s:int}"/>\n</s:simpleType>',
  );
  expect(await accepted(`<schema xmlns="${NS.xs}" targetNamespace="urn:a">$0</schema>`, "extension")).toMatch(
    /xmlns:tns="urn:a"[^]*<extension base="\$\{2:tns:/,
  );
  expect(await accepted(binding("$0", "soap12"), "binding-operation")).toContain("<soap12:operation soapAction");
});
