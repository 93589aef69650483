import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Failure } from "../../server/src/base/problem";
import { generateRequest } from "../../server/src/requests/generate";
import { Workspace } from "../../server/src/workspace/workspace";
import { endpointsOf } from "../../server/src/wsdl/endpoints";
import { operationsOf } from "../../server/src/wsdl/operations";
import { projectRoot } from "../support/cli";
import { memoryHost, reportedIn, uriOf } from "../support/fixture";

const runs = (usual: number) => Number(process.env.CASTILE_FUZZ_RUNS ?? usual);
const timeout = 60_000 + runs(0) * 500;

const place = fc.noBias(fc.nat());
const edits = fc.array(fc.tuple(fc.noBias(fc.nat(5)), place, place), { minLength: 1, maxLength: 4 });

/** Drops, repeats and replaces tokens. A token is replaced by one of its own sort, or by one of the oddities. */
function mutate(text: string, token: RegExp, oddities: string[], changes: [number, number, number][]) {
  const tokens = text.split(token);
  const sortOf = (one: string) => /^\W/.exec(one)?.[0];
  for (const [kind, here, there] of changes) {
    const at = 1 + 2 * (here % (tokens.length >> 1));
    const alike = tokens.filter((other, index) => index % 2 === 1 && sortOf(other) === sortOf(tokens[at]));
    const oddity = oddities[there % oddities.length];
    if (kind === 0) tokens[at] = "";
    else if (kind === 1) tokens[at] += tokens[at];
    else if (kind === 2) tokens[at] = tokens[at].startsWith('"') ? `"${oddity}"` : oddity;
    else tokens[at] = alike[there % alike.length];
  }
  return tokens.join("");
}

const NAMES = ["orders.wsdl", "orders.xsd", "orders.soap", "orders.mock.soap"];
const EXAMPLE = NAMES.map((name) => [name, readFileSync(join(projectRoot, "examples/orders", name), "utf8")] as const);
const XML_ODDITIES = [
  "",
  " ",
  "-1",
  "0",
  "unbounded",
  "1e99",
  "99999999999999999999",
  ":",
  "a:b:c",
  "xs:anyType",
  "xs:QName",
  "__proto__",
  "%",
  "&",
  "<",
  "{{",
  "\ud83d",
  "##other",
];
// Whole empty elements and values keep the XML well-formed, so that the damage reaches the later checks.
const TOKENS = [/("[^"\n]*")/, /(<[\w:]+ [^<>]*\/>)/, /("[^"\n]*"|[\w:.-]+|[<>/=#@{}])/];

test("a damaged example is checked and sampled without an exception", { timeout }, () =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom(0, 0, 1, 1, 2, 3),
      fc.constantFrom(...TOKENS),
      edits,
      async (which, token, changes) => {
        const [name, text] = EXAMPLE[which];
        const mutant = mutate(text, token.test(text) ? token : TOKENS[2], XML_ODDITIES, changes);
        const workspace = new Workspace(memoryHost(new Map([...EXAMPLE, [name, mutant]])), {});
        for (const root of NAMES) {
          const garbled = (await reportedIn(workspace, uriOf(root))).filter(
            ({ length, message }) => !(length >= 0) || /\bundefined\b|\[object /.test(message),
          );
          expect(garbled).toEqual([]);
        }
        const contract = await workspace.contract(uriOf(NAMES[0]));
        const [endpoint] = endpointsOf(contract.symbols);
        for (const operation of endpoint ? operationsOf(endpoint.binding) : []) {
          try {
            generateRequest(contract, { endpoint, operation }, { full: true });
          } catch (error) {
            if (!(error instanceof Failure)) throw error;
          }
        }
      },
    ),
    { numRuns: runs(40) },
  ),
);
