import { describe, expect, test } from "vitest";
import type { SendOutput } from "../../server/src/cli/send-output";
import { hasWcfAndGsoap, type Service, serviceUrl } from "../peers/peers";
import { castile, temporaryFolder } from "../support/cli";

/** Makes the sample from the service's own WSDL, and sends it. */
async function call(service: Service, operation: string, flags: string[] = [], edit = (text: string) => text) {
  const url = await serviceUrl(service);
  const env = { CASTILE_CACHE: temporaryFolder() };
  const sample = await castile(["sample", `${url}?wsdl`, operation, ...flags], { env });
  // Mono links to a schema that it does not serve, and that nothing uses.
  const complaint = service.startsWith("wcf")
    ? /^.*"\w+\?xsd=" is an HTML page.*\nThe contract has 1 error.*\n$/
    : /^$/;
  expect([sample.status, sample.stderr]).toEqual([0, expect.stringMatching(complaint)]);
  expect(sample.stdout).toContain(`\nPOST ${url}\n`);
  const cwd = temporaryFolder({ "a.soap": edit(sample.stdout) });
  const { stdout } = await castile(["send", "a.soap", "--format", "json"], { cwd, env });
  const [{ response, diagnostics }]: SendOutput[] = JSON.parse(stdout);
  const findings = diagnostics.filter(({ severity }) => /error|warning/.test(severity));
  return { response, findings: findings.map(({ code, message }) => `${code}: ${message}`) };
}

describe.skipIf(!hasWcfAndGsoap())("Mono's WCF and gSOAP", () => {
  describe.each([[[]], [["--full"]]])("read an unedited sample %j, and their answer is valid", (flags) => {
    test.each<[Service, string, RegExp]>([
      ["wcf-basic", "Greet", /Hello, \w/],
      ["wcf-basic", "Keep", /Name>\w[^]*Key>\w[^]*string>\w/],
      ["gsoap-literal", "greet", /greeting>\w/],
      ["gsoap-literal", "keep", /code>[A-Z]{2}\d{4}<[^]*note>\w[^]*tag>\w/],
      ["gsoap-encoded", "sum", /total[^>]*>1</],
      ["gsoap-encoded", "ring", /href="#/],
    ])("%s %s", async (service, operation, echo) => {
      const { response, findings } = await call(service, operation, flags);
      expect([findings, response.status]).toEqual([[], 200]);
      expect(response.envelope).toMatch(echo);
    });
  });

  test.each<[Service, string]>([
    ["wcf-basic", "Refuse"],
    ["gsoap-literal", "refuse"],
  ])("%s: a fault is a fault and nothing more", async (service, operation) => {
    const { findings } = await call(service, operation);
    expect(findings).toEqual([expect.stringMatching(/^unexpected-fault: .*"refused"/)]);
  });

  test("WCF takes a one-way call", async () => {
    const { response, findings } = await call("wcf-basic", "Note");
    expect([findings, response.status < 300]).toEqual([[], true]);
  });

  test.each<[Service, string, RegExp]>([
    ["wcf-basic", "Greet", /(times>)\d+/],
    ["gsoap-literal", "keep", /(floor>)\d+/],
  ])("%s refuses a wrong value, so its consent means something", async (service, operation, value) => {
    const { response } = await call(service, operation, [], (text) => text.replace(value, "$1many"));
    expect(response.status).toBeGreaterThanOrEqual(400);
  });
});
