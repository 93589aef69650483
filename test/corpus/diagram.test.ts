import { expect, test } from "vitest";
import { offsetAt } from "../../server/src/base/lines";
import { diagramOf, diagramSource } from "../../server/src/workbench/diagram";
import { searchDiagram } from "../../server/src/workbench/diagram/search";
import { corpusRoots, corpusWorkspace } from "../support/roots";
import { hasCorpus } from "../support/shared";

const NAMED = ["service", "port", "operation", "element", "type"];

test.skipIf(!hasCorpus)(
  "in a third of the smaller contracts, the diagram's matches can be opened and lead to their names",
  async () => {
    let followed = 0;
    for (const { name, uri } of corpusRoots("clean").filter(({ bytes }, index) => bytes < 500_000 && index % 3 === 0)) {
      const contract = await corpusWorkspace().contract(uri);
      const { matches } = await searchDiagram(contract, uri, "e");
      for (const match of matches.filter(({ kind }) => NAMED.includes(kind)).slice(-5)) {
        const keys = match.path.split("/");
        const open = keys.map((_, index) => keys.slice(0, index).join("/"));
        expect(JSON.stringify(diagramOf(contract, uri, open).cards), name).toContain(JSON.stringify(match.path));

        const { uri: file, range } = diagramSource(contract, uri, match.path, "row");
        const document = contract.documents.find((own) => own.uri === file);
        // The items of a SOAP-encoded array have no declaration, and built-in vocabularies no document.
        if (!document || match.name === "item") continue;
        expect(document.text.slice(offsetAt(document, range.start), offsetAt(document, range.end)), name).toContain(
          match.name,
        );
        followed++;
      }
    }
    expect(followed).toBeGreaterThan(40);
  },
);
