import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { generateRequest } from "../../server/src/requests/generate";
import { generateInstance } from "../../server/src/requests/generate-instance";
import { targetsOf } from "../../server/src/soap/dispatch";
import { type Direction, type Envelope, readEnvelope, writeEnvelope } from "../../server/src/soap/envelope";
import { substitutesFor } from "../../server/src/soap/samples/alternatives";
import { type Sample, sampleFault, sampleMessage } from "../../server/src/soap/samples/messages";
import { validateMessage } from "../../server/src/soap/validate";
import { soapEndpointsOf } from "../../server/src/wsdl/endpoints";
import { type BoundMessage, operationsOf } from "../../server/src/wsdl/operations";
import { signatureOf } from "../../server/src/wsdl/signature";
import { parseXml } from "../../server/src/xml/parser/parse";
import { contractCheck, hasPeers, xsdCheck } from "../peers/peers";
import { envelopeOf } from "../soap/contracts";
import { temporaryFolder } from "../support/cli";
import { corpusRoots, corpusWorkspace, versionRoots } from "../support/roots";
import { corpusPath, hasCorpus } from "../support/shared";

/** Xerces gets a seeded share of the roots and of their samples; with CASTILE_ALL_SAMPLES=1, all of them. */
function share<Item>(items: Item[], size: number) {
  if (process.env.CASTILE_ALL_SAMPLES || items.length <= size) return items;
  return fc.sample(fc.subarray(items, { minLength: size, maxLength: size }), 1)[0];
}

/** Where the contract itself allows no valid message, by root, with the complaint. */
const EXCEPTIONS: Record<string, RegExp> = {
  // The messages of this operation name elements that the schema does not declare.
  "amazon-fps/amazon.wsdl": /Cannot find the declaration of element .*GetRecipientVerificationStatus/,
};

const isSchema = ({ name }: { name: string }) => name.endsWith(".xsd");
const ROOTS = [...corpusRoots("clean"), ...versionRoots().filter((root) => !isSchema(root))];

async function* samplesByRoot(roots = ROOTS) {
  for (const root of roots) {
    const { symbols } = await corpusWorkspace().contract(root.uri);
    const all = soapEndpointsOf(symbols);
    const endpoints = all.filter((endpoint) => all.find(({ binding }) => binding === endpoint.binding) === endpoint);
    const samples = endpoints.flatMap(({ binding }) =>
      operationsOf(binding).flatMap((operation) =>
        [false, true].flatMap((full) => {
          const sample = (
            what: string,
            direction: Direction,
            message: BoundMessage | undefined,
            draft: () => Sample,
          ) => {
            const label = `${root.name} ${binding.name.localName} ${operation.name} ${what}${full ? " full" : ""}`;
            return message
              ? { label, what, operation, direction, message, write: () => writeEnvelope(draft().envelope) }
              : [];
          };
          return [
            sample("request", "request", operation.input, () => sampleMessage(operation, "request", { full })),
            sample("response", "response", operation.output, () => sampleMessage(operation, "response", { full })),
            ...operation.faults.map((fault) =>
              sample("fault", "response", fault, () => sampleFault(operation, fault, { full })),
            ),
          ].flat();
        }),
      ),
    );
    yield { root, endpoints, samples };
  }
}

function unexcused(complaints: { root: string; text: string }[]) {
  return complaints.filter(({ root, text }) => !EXCEPTIONS[root]?.test(text)).map(({ text }) => text);
}

describe.skipIf(!hasCorpus)("the samples of every operation of the clean contracts", () => {
  test("validate, lead back to their operation, and stay under 1 MB", async () => {
    const complaints = [];
    const counts: Record<string, number> = { request: 0, response: 0, fault: 0 };
    let largest = 0;
    for await (const { root, endpoints, samples } of samplesByRoot()) {
      const faults = new Set();
      for (const { label, what, operation, direction, message, write } of samples) {
        // Hundreds of operations share a fault's message.
        if (
          what === "fault" &&
          faults.size === faults.add(`${message.message?.name.localName} ${label.endsWith("full")}`).size
        )
          continue;
        const text = write();
        const document = parseXml(text);
        const envelope = readEnvelope(document) as Envelope;
        const [problem] = [
          ...document.problems,
          ...validateMessage({ envelope, operation, direction, authored: false }),
        ];
        const isFound =
          what === "fault" ||
          targetsOf(endpoints, envelope, { direction, action: operation.soapAction }).some(
            (target) => target.operation === operation,
          );
        if (problem || !isFound)
          complaints.push({ root: root.name, text: `${label}: ${problem?.message ?? "not found"}` });
        counts[what]++;
        largest = Math.max(largest, Buffer.byteLength(text));
      }
    }
    console.log(`${JSON.stringify(counts)} samples, ${complaints.length} refused; the largest has ${largest} bytes.`);
    expect(unexcused(complaints).slice(0, 10)).toEqual([]);
    expect(counts.request).toBeGreaterThan(10_000);
    expect(complaints.length / (counts.request + counts.response)).toBeLessThan(0.001);
    expect(largest).toBeLessThan(1_000_000);
  });

  test.skipIf(!hasPeers)("are valid to Xerces too, where they are document/literal", async () => {
    const folder = temporaryFolder();
    const jobs: { contract: string; envelope: string; root: string; label: string }[] = [];
    for await (const { root, samples } of samplesByRoot(share(ROOTS, 25))) {
      const judged = samples.filter(
        ({ what, message }) =>
          what !== "fault" &&
          !message.rpcWrapper &&
          message.use === "literal" &&
          message.parts.every(({ element }) => element),
      );
      for (const { label, write } of share(judged, 40)) {
        const envelope = join(folder, `${jobs.length}.xml`);
        writeFileSync(envelope, write());
        jobs.push({ contract: root.path, envelope, root: root.name, label });
      }
    }
    const verdicts = await contractCheck(jobs, {
      catalogs: [corpusPath("catalog.xml"), corpusPath("standards/catalog.xml")],
    });
    const complaints = jobs.flatMap(({ root, label }, index) =>
      verdicts[index].errors.slice(0, 1).map((error) => ({ root, text: `${label}: ${error}` })),
    );
    console.log(`Xerces refused ${complaints.length} of ${jobs.length} samples.`);
    expect(unexcused(complaints).slice(0, 30)).toEqual([]);
    expect(jobs.length).toBeGreaterThan(50);
  });

  test("have each parameter of a wrapped operation, and mostly fit on a screen", async () => {
    const lacking = [];
    const heights = [];
    let wrapped = 0;
    for (const root of ROOTS) {
      const contract = await corpusWorkspace().contract(root.uri);
      const [endpoint] = soapEndpointsOf(contract.symbols);
      for (const operation of endpoint ? operationsOf(endpoint.binding).filter(({ input }) => input) : []) {
        heights.push(generateRequest(contract, { endpoint, operation }).split("\n").length);
        const { style, parameters } = signatureOf(operation);
        if (style !== "wrapped") continue;
        wrapped++;
        const text = writeEnvelope(sampleMessage(operation, "request").envelope);
        const [wrapper] = envelopeOf(text).body.children;
        const present = wrapper.children.map(({ localName }) => localName);
        for (const { name, mode, place } of parameters) {
          if (mode !== "out" && place === "body" && !present.includes(name))
            lacking.push(`${root.name} ${operation.name} ${name}`);
        }
      }
    }
    heights.sort((a, b) => a - b);
    const [median, ninth] = [0.5, 0.9].map((part) => heights[Math.floor(heights.length * part)]);
    console.log(
      `${wrapped} wrapped operations. Of ${heights.length} requests, half have up to ${median} lines, 90% ${ninth}.`,
    );
    expect(lacking.slice(0, 30)).toEqual([]);
    expect(wrapped).toBeGreaterThan(1000);
    expect(median).toBeLessThan(40);
  });
});

test.skipIf(!hasCorpus || !hasPeers)(
  "Xerces accepts an instance of each global element of the corpus's schemas",
  async () => {
    const folder = temporaryFolder();
    const jobs: { schema: string; instance: string; label: string }[] = [];
    for (const { name, path, uri } of versionRoots().filter(isSchema)) {
      const { symbols } = await corpusWorkspace().contract(uri);
      const elements = symbols.all("element").filter(({ component }) => substitutesFor(component).length > 0);
      for (const { component } of share(elements, 40)) {
        for (const full of [false, true]) {
          const instance = join(folder, `${jobs.length}.xml`);
          writeFileSync(instance, generateInstance(component, { full }, undefined));
          jobs.push({ schema: path, instance, label: `${name} ${component.name.localName}${full ? " full" : ""}` });
        }
      }
    }
    const verdicts = await xsdCheck(jobs);
    const complaints = jobs.flatMap(({ label }, index) =>
      verdicts[index].errors.slice(0, 1).map((error) => `${label}: ${error}`),
    );
    console.log(`Xerces refused ${complaints.length} of ${jobs.length} instances.`);
    expect(complaints.slice(0, 30)).toEqual([]);
    expect(jobs.length).toBeGreaterThan(100);
  },
);
