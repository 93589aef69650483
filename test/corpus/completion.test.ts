import { expect, test } from "vitest";
import { rangeOf, type Span, textOf } from "../../server/src/base/spans";
import { completionsAt } from "../../server/src/features/completion";
import { occurrenceOf } from "../../server/src/symbols/reader";
import { resolve } from "../../server/src/symbols/table";
import { NS } from "../../server/src/xml/namespaces";
import { attributeNameSpan, nameSpan } from "../../server/src/xml/spans";
import { walk } from "../../server/src/xml/tree";
import { corpusRoots, corpusWorkspace } from "../support/roots";
import { hasCorpus } from "../support/shared";

const OWN: string[] = [NS.xs, NS.wsdl, NS.soap, NS.soap12, NS.http, NS.mime];

test.runIf(hasCorpus)(
  "what the authors of working contracts wrote is offered where they wrote it",
  async () => {
    const misses: string[] = [];
    let asked = 0;
    for (const { name, uri } of corpusRoots("clean").filter(({ bytes }) => bytes < 500_000)) {
      const workspace = corpusWorkspace();
      const { symbols, documents } = await workspace.contract(uri);
      // One of each sort of place in a contract.
      const places = new Map<string, Span>();
      for (const reference of [...symbols.declarations()].flatMap(({ references }) => references)) {
        const { attribute, slot } = reference;
        if (resolve(reference))
          places.set(`${attribute.owner.name}/@${attribute.name} ${slot!.namespace}`, occurrenceOf(reference).span);
      }
      for (const { root } of documents) {
        walk(root!, (element) => {
          if (!OWN.includes(element.namespace)) return false;
          const path = `${element.parent?.localName}/${element.localName}`;
          if (element.parent) places.set(path, nameSpan(element));
          for (const attribute of element.attributes)
            if (!attribute.prefix) places.set(`${path}/@${attribute.name}`, attributeNameSpan(attribute));
          return element.localName !== "documentation" && element.localName !== "appinfo";
        });
      }
      for (const [place, span] of places) {
        const file = await workspace.file(span.anchor.document.uri);
        const { list } = await completionsAt(workspace, file, rangeOf(span).end, { snippets: true });
        const local = (written: string) => written.replace(/.*:/, "");
        asked++;
        if (!list.items.some(({ label }) => local(label) === local(textOf(span))))
          misses.push(`${name}: ${place} ${textOf(span)}`);
      }
    }
    console.log(`${asked} places`);
    expect(misses).toEqual([]);
  },
  180_000,
);
