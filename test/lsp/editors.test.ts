import fc from "fast-check";
import { expect, test } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { editorsOf } from "../../server/src/lsp/editors";
import { Documents } from "../../server/src/workspace/documents";
import { parseXml } from "../../server/src/xml/parser/parse";
import { memoryHost } from "../support/fixture";
import { CONTRACT, describeTree, FRAGMENTS } from "../xml/generators";

const uri = "file:///a.wsdl";

/** Stands in for the connection, and gives the handlers that the editors register on it. */
function listeningTo(documents: Documents) {
  const handlers: Record<string, (params: object) => void> = {};
  const register = (name: string) => (handler: (params: object) => void) => (
    (handlers[name] = handler),
    { dispose() {} }
  );
  editorsOf(documents).listen(new Proxy({}, { get: (_, name: string) => register(name) }) as never);
  return handlers;
}

test("any batches of changes give the text that VS Code's own document model gives, and its tree", () => {
  const change = fc.record({
    at: fc.noBias(fc.nat(2000)),
    length: fc.constantFrom(0, 0, 1, 3, 40),
    text: fc.constantFrom("", ...FRAGMENTS),
  });
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.array(change, { minLength: 1, maxLength: 4 }), fc.boolean()), { maxLength: 5 }),
      (batches) => {
        const documents = new Documents(memoryHost(new Map()), undefined);
        const { onDidOpenTextDocument, onDidChangeTextDocument } = listeningTo(documents);
        const model = TextDocument.create(uri, "wsdl", 0, CONTRACT);
        onDidOpenTextDocument({ textDocument: { uri, languageId: "wsdl", version: 0, text: CONTRACT } });
        const file = documents.known(uri)!;
        for (const [changes, isParsed] of batches) {
          const contentChanges = changes.map(({ at, length, text }) => {
            const start = at % (model.getText().length + 1);
            const made = { range: { start: model.positionAt(start), end: model.positionAt(start + length) }, text };
            TextDocument.update(model, [made], model.version + 1);
            return made;
          });
          onDidChangeTextDocument({ textDocument: { uri, version: model.version }, contentChanges });
          expect(file.text).toBe(model.getText());
          if (isParsed) expect(describeTree(file.xml)).toEqual(describeTree(parseXml(file.text)));
        }
      },
    ),
    { numRuns: Number(process.env.CASTILE_FUZZ_RUNS ?? 300) },
  );
});
