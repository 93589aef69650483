import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { applyEdits } from "../../server/src/base/text-edits";
import { Namespaces } from "../../server/src/compatibility/namespaces";
import { writeEnvelope } from "../../server/src/soap/envelope";
import { draftDocument } from "../../server/src/soap/samples/elements";
import { sampleMessage } from "../../server/src/soap/samples/messages";
import { checkMessage } from "../../server/src/soap/validate";
import type { Contract } from "../../server/src/workspace/contract";
import { soapEndpointsOf } from "../../server/src/wsdl/endpoints";
import { operationsOf } from "../../server/src/wsdl/operations";
import { formatXml } from "../../server/src/xml/format";
import { NS } from "../../server/src/xml/namespaces";
import { parseXml } from "../../server/src/xml/parser/parse";
import { attributeOf, walk, type XmlDocument } from "../../server/src/xml/tree";
import { writeXml } from "../../server/src/xml/writer";
import { changesBetween, isValid } from "../compatibility/comparing";
import { mutatedPair, randomFrom } from "../compatibility/mutations";
import { contractCheck, hasPeers, xsdCheck } from "../peers/peers";
import { temporaryFolder } from "../support/cli";
import { loadContract } from "../support/fixture";
import { corpusRoots, corpusWorkspace, versionRoots } from "../support/roots";
import { corpusPath, hasCorpus } from "../support/shared";

const roots = versionRoots();
/** Each pair is also read backwards, which makes its additions removals. */
const pairs = roots.map((old, index) => ({ old, now: roots[index ^ 1], isForward: index % 2 === 0 }));
const load = (...sides: { uri: string }[]) => Promise.all(sides.map(({ uri }) => corpusWorkspace().contract(uri)));

/** Xerces knows no SOAP, so a fault's detail is put where a body's content is. */
function forXerces(witness: string) {
  return witness.replace(/<soap:Fault>[^]*?<(?:soap:D|d)etail>([^]*)<\/(?:soap:D|d)etail>\s*<\/soap:Fault>/, "$1");
}

describe.skipIf(!hasCorpus)("pairs of real versions", () => {
  test.skipIf(!hasPeers)(
    "Xerces accepts each witness on one side, and refuses it on the other",
    async () => {
      const folder = temporaryFolder();
      const jobs: { label: string; contract: string; file: string; isSchema: boolean; valid: boolean }[] = [];
      const counts = { breaking: 0, proven: 0, witnesses: 0 };
      for (const { old, now } of pairs) {
        const [from, to] = await load(old, now);
        const namespaces = new Namespaces({ old: from, new: to });
        for (const { witness, verdict, direction, message, operations, code } of changesBetween(from, to)) {
          if (verdict === "breaking" && direction) counts.breaking++;
          if (witness === undefined) continue;
          counts.witnesses++;
          if (verdict === "breaking") counts.proven++;
          const add = (contract: string, text: string, valid: boolean) => {
            const file = join(folder, `${jobs.length}.xml`);
            writeFileSync(file, forXerces(text));
            jobs.push({ label: `${old.name}: ${message}`, contract, file, valid, isSchema: operations.length === 0 });
          };
          const [sender, receiver] = direction === "request" ? [old, now] : [now, old];
          add(sender.path, witness, true);
          add(receiver.path, witness, false);
          // A new namespace must not be the only reason.
          const moved = namespaces.textOn(direction === "request" ? "new" : "old", witness);
          if (moved !== witness && code !== "namespace-changed") add(receiver.path, moved, false);
        }
      }
      jobs.sort((a, b) => Number(a.isSchema) - Number(b.isSchema) || a.contract.localeCompare(b.contract));
      const [ofWsdls, ofSchemas] = [false, true].map((wanted) => jobs.filter(({ isSchema }) => isSchema === wanted));
      const verdicts = [
        ...(await contractCheck(
          ofWsdls.map(({ contract, file }) => ({ contract, envelope: file })),
          { catalogs: [corpusPath("catalog.xml")] },
        )),
        ...(await xsdCheck(ofSchemas.map(({ contract, file }) => ({ schema: contract, instance: file })))),
      ];
      const wrong = jobs.flatMap(({ label, valid }, index) => {
        const { errors } = verdicts[index];
        return valid === (errors.length === 0) ? [] : `${label} ${errors[0] ?? "It is accepted."}`;
      });
      console.log(`Witnesses: ${JSON.stringify(counts)}`);
      expect(wrong).toEqual([]);
      expect(counts.proven / counts.breaking).toBeGreaterThan(0.98);
    },
    600_000,
  );

  test("where NEW refuses a full sample of OLD, its operation is named as breaking", async () => {
    let refusals = 0;
    for (const { old, now } of pairs) {
      const [from, to] = await load(old, now);
      const namespaces = new Namespaces({ old: from, new: to });
      const breaking = changesBetween(from, to).filter(
        ({ verdict, code }) => verdict === "breaking" && code !== "namespace-changed",
      );
      for (const { name, isRefusedBy } of fullSamplesOf(from)) {
        if (isRefusedBy(from, (text) => text) || !isRefusedBy(to, (text) => namespaces.textOn("new", text))) continue;
        refusals++;
        const named = breaking.filter(
          ({ operations, direction }) => direction !== "response" && (!name || operations.includes(name)),
        );
        expect(named.length, `${old.name} ${name}`).toBeGreaterThan(0);
      }
    }
    expect(refusals).toBeGreaterThan(20);
  }, 600_000);
});

function fullSamplesOf({ symbols }: Contract) {
  type Rewriting = (text: string) => string;
  const [root] = symbols.modules;
  if (root.kind === "schema") {
    const own = symbols.all("element").filter(({ declaration }) => declaration.module === root);
    return own.map(({ component }) => {
      const text = writeXml(draftDocument(component, { full: true }));
      return { name: "", isRefusedBy: (contract: Contract, moved: Rewriting) => !isValid(moved(text), contract) };
    });
  }
  const operations = soapEndpointsOf(symbols).flatMap(({ binding }) =>
    operationsOf(binding).filter(({ input }) => input),
  );
  return operations.map((operation) => {
    const text = writeEnvelope(sampleMessage(operation, "request", { full: true }).envelope);
    const isRefusedBy = (contract: Contract, moved: Rewriting) =>
      checkMessage(parseXml(moved(text)), {
        direction: "request",
        endpoints: soapEndpointsOf(contract.symbols),
      }).problems.some(({ rule }) => rule.severity === "error");
    return { name: operation.name, isRefusedBy };
  });
}

/** Puts each element of a sequence in a choice of its own. */
function regrouped({ root, text }: XmlDocument) {
  const edits: { start: number; end: number; text: string }[] = [];
  if (root)
    walk(root, (element) => {
      const { parent, name, start, end } = element;
      if (element.namespace !== NS.xs || element.localName !== "element" || parent?.localName !== "sequence") return;
      if (attributeOf(element, "maxOccurs")?.value === "0" || element.scope !== parent.scope) return;
      const group = name.replace(/element$/, "choice");
      edits.push({ start, end: start, text: `<${group}>` }, { start: end, end, text: `</${group}>` });
    });
  return applyEdits(text, edits);
}

test.skipIf(!hasCorpus)(
  "no contract of the corpus differs from itself, formatted and regrouped",
  async () => {
    const found: string[] = [];
    for (const { name, uri } of corpusRoots()) {
      const old = await corpusWorkspace().contract(uri);
      if (old.symbols.modules.length === 0) continue;
      const workspace = corpusWorkspace();
      for (const document of old.documents.filter(({ uri }) => uri.startsWith("file:"))) {
        workspace.documents.setText(document.uri, formatXml(regrouped(document)));
      }
      for (const { verdict, message } of changesBetween(old, await workspace.contract(uri)))
        found.push(`${name}: ${verdict}: ${message}`);
    }
    expect(found.slice(0, 40)).toEqual([]);
  },
  1_200_000,
);

test.skipIf(!hasPeers)(
  "Xerces agrees with the witnesses for edited random schemas",
  async () => {
    const folder = temporaryFolder();
    const jobs: { schema: string; instance: string; valid: boolean }[] = [];
    const saved = (name: string, text: string) => (writeFileSync(join(folder, name), text), join(folder, name));
    for (let seed = 0; seed < 150; seed++) {
      const texts = mutatedPair(randomFrom(seed)).map(({ schema }) => schema);
      const schemas = texts.map((text, side) => saved(`${seed}-${side}.xsd`, text));
      for (const { witness } of changesBetween(await loadContract(texts[0]), await loadContract(texts[1]))) {
        const instance = witness && saved(`${jobs.length}.xml`, witness);
        if (instance)
          jobs.push({ schema: schemas[0], instance, valid: true }, { schema: schemas[1], instance, valid: false });
      }
    }
    const verdicts = await xsdCheck(jobs);
    expect(jobs.length).toBeGreaterThan(150);
    expect(verdicts.filter(({ schemaValid, valid }, index) => schemaValid && valid !== jobs[index].valid)).toEqual([]);
  },
  600_000,
);
