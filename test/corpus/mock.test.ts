import { expect, test } from "vitest";
import { MockService } from "../../server/src/mock/service";
import { type Envelope, readEnvelope, writeEnvelope } from "../../server/src/soap/envelope";
import { requestHeadersOf } from "../../server/src/soap/http-binding";
import { sampleMessage } from "../../server/src/soap/samples/messages";
import { validateMessage } from "../../server/src/soap/validate";
import { checkLinks } from "../../server/src/workspace/checks/links";
import { Workspace } from "../../server/src/workspace/workspace";
import { operationsOf } from "../../server/src/wsdl/operations";
import { parseXml } from "../../server/src/xml/parser/parse";
import { corpusRoots, corpusWorkspace } from "../support/roots";
import { hasCorpus } from "../support/shared";

const origin = "http://mock.test";

/** Operations with the same body element and the same SOAP action. Only a WS-Addressing action tells them apart. */
const INDISTINGUISHABLE = {
  "ihe-hl7v3/wsdl/iti55/iti55-raw.wsdl": [
    "RespondingGateway_Deferred_PRPA_IN201305UV02 as RespondingGateway_PRPA_IN201305UV02",
  ],
};

/** How many imports a client cannot follow when it has nothing but the mock. */
async function deadLinksOf(service: MockService) {
  const fetch = async (url: string) => {
    const { reply } = await service.answer({ method: "GET", url, origin, headers: {}, body: Buffer.alloc(0) });
    if (reply.status !== 200 || !url.startsWith(origin)) throw new Error(`${url} is not served`);
    return { bytes: reply.body as Buffer, url };
  };
  const client = new Workspace({ read: async () => undefined, list: async () => [] });
  return checkLinks(await client.contract(`${origin}/?wsdl`, { origin, missing: true, fetch })).problems.length;
}

test.skipIf(!hasCorpus)("each operation of the clean contracts answers its sample with a valid response", async () => {
  const complaints = [];
  const confused: Record<string, string[]> = {};
  let calls = 0;
  let roots = 0;
  for (const root of corpusRoots("clean")) {
    const contract = await corpusWorkspace().contract(root.uri);
    if (!contract.symbols.all("binding").some(({ component }) => component.protocol === "soap")) continue;
    const service = new MockService(contract);
    roots++;
    if ((await deadLinksOf(service)) > checkLinks(contract).problems.length)
      complaints.push(`${root.name}: ?wsdl has dead links`);
    for (const { endpoint, path } of service.routes) {
      for (const operation of operationsOf(endpoint.binding).filter(({ input }) => input)) {
        const body = Buffer.from(writeEnvelope(sampleMessage(operation, "request").envelope));
        const headers = Object.fromEntries(
          requestHeadersOf(operation).map(({ name, value }) => [name.toLowerCase(), value]),
        );
        const {
          reply,
          notes,
          operation: answered,
        } = await service.answer({ method: "POST", url: path, origin, headers, body });
        const complain = (what: string) => complaints.push(`${root.name} ${operation.name}: ${what}`);
        calls++;
        if (answered && answered !== operation.name)
          (confused[root.name] ??= []).push(`${operation.name} as ${answered}`);
        else if (reply.status !== (operation.output ? 200 : 202)) complain(`${reply.status} ${notes[0]}`);
        else if (operation.output) {
          const document = parseXml(reply.envelope ?? "");
          const envelope = readEnvelope(document) as Envelope;
          const [problem] = [...document.problems, ...validateMessage({ envelope, operation, direction: "response" })];
          if (problem) complain(problem.message);
        }
      }
    }
  }
  console.log(`${calls} calls to the mocks of ${roots} contracts.`);
  expect.soft(complaints.slice(0, 20)).toEqual([]);
  expect(confused).toEqual(INDISTINGUISHABLE);
  expect(calls).toBeGreaterThan(5_000);
});
