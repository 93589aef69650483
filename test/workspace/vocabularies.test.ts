import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import {
  VOCABULARIES,
  vocabularyAt,
  vocabularyForNamespace,
  vocabularyNamed,
} from "../../server/src/workspace/vocabularies";
import { NS } from "../../server/src/xml/namespaces";
import { parseXml } from "../../server/src/xml/parser/parse";
import { childNamed, childrenNamed, valueOf, walk } from "../../server/src/xml/tree";

test.each([
  ["http://www.w3.org/2001/xml.xsd", NS.xml],
  ["https://www.w3.org/2001/03/xml.xsd", NS.xml],
  ["http://schemas.xmlsoap.org/soap/encoding", NS.soapenc],
  ["https://www.w3.org/2003/05/soap-envelope/", NS.env],
  ["http://www.w3.org/2006/03/addressing/ws-addr.xsd", NS.wsa],
  ["http://www.ws-i.org/Profiles/basic/1.1/swaref.xsd", NS.swaref],
  ["http://www.w3.org/2000/09/xmldsig", NS.ds],
  [" http://www.w3.org/TR/xmldsig-core/xmldsig-core-schema.xsd\n", NS.ds],
])("%j is built in", (url, namespace) => expect(vocabularyAt(url)?.namespace).toBe(namespace));

test.each(["", "xml.xsd", "file:///2001/xml.xsd", "http://example.org/2001/xml.xsd", "http://www.w3.org/2001/"])(
  "%j is not built in",
  (url) => expect(vocabularyAt(url)).toBeUndefined(),
);

test("a namespace with a missing slash is another namespace", () =>
  expect(vocabularyForNamespace("http://schemas.xmlsoap.org/soap/encoding")).toBeUndefined());

test("every schema file is in the table", () => {
  const files = readdirSync(new URL("../../server/src/workspace/vocabularies", import.meta.url));
  expect(VOCABULARIES.map(({ name }) => name).sort()).toEqual(files.filter((file) => file.endsWith(".xsd")).sort());
});

test.each(VOCABULARIES)("$name is found, needs no network and explains its names", (vocabulary) => {
  expect(vocabularyNamed(vocabulary.name)).toBe(vocabulary);
  expect(vocabularyForNamespace(vocabulary.namespace)).toBe(vocabulary);
  for (const url of [vocabulary.namespace, ...vocabulary.addresses]) expect(vocabularyAt(url)).toBe(vocabulary);

  const { root, problems } = parseXml(vocabulary.read());
  expect(problems).toEqual([]);
  expect(valueOf(root, "targetNamespace")).toBe(vocabulary.namespace);
  for (const imported of childrenNamed(root, NS.xs, "import")) {
    expect(vocabularyForNamespace(valueOf(imported, "namespace"))).toBeDefined();
    expect(valueOf(imported, "schemaLocation")).toBeUndefined();
  }

  const unexplained = [];
  walk(root, (node) => {
    const name = valueOf(node, "name");
    const needsText = node.parent === root || /^(element|attribute)$/.test(node.localName);
    if (!name || !needsText || valueOf(node, "use") === "prohibited") return;
    if (!childNamed(node, NS.xs, "annotation")) unexplained.push(name);
  });
  expect(unexplained).toEqual([]);
});
