import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { generateRequest } from "../../server/src/requests/generate";
import { findTarget } from "../../server/src/wsdl/endpoints";
import { NS } from "../../server/src/xml/namespaces";
import { castile, temporaryFolder } from "../support/cli";
import { uriOf } from "../support/fixture";
import { run, sequence, serviceOf, type Shape, wsdlOf } from "./contracts";

const schema = `<xs:element name="run" type="xs:int"/>`;

async function requestFor(shape: Shape, port?: string) {
  const { contract } = await serviceOf({ schema, ...shape });
  return generateRequest(contract, findTarget(contract.symbols, "run", port), { at: uriOf("requests/run.soap") });
}

describe("a generated request", () => {
  test("names its contract and operation, and has the binding's headers", async () =>
    expect(await requestFor({})).toBe(`### run
# @contract ../main.wsdl
# @operation run
POST http://127.0.0.1:1/run
Content-Type: text/xml; charset=utf-8
SOAPAction: "urn:run"

<soap:Envelope xmlns:soap="${NS.soapenv}" xmlns:test="urn:test">
  <soap:Body>
    <test:run>1</test:run>
  </soap:Body>
</soap:Envelope>
`));

  test("names its port where that is not the first", async () => {
    const more = `<service name="Other"><port name="Second" binding="tns:Bound"><soap:address location="http://127.0.0.1:2/"/></port></service>`;
    expect(await requestFor({ more }, "Second")).toContain(
      "# @port Second\n# @operation run\nPOST http://127.0.0.1:2/\n",
    );
  });

  test.each(["", "REPLACE_WITH_ACTUAL_URL", "jms:queue:orders", "http://${host}/run"])(
    "has a variable for the address %j",
    async (address) => expect(await requestFor({ address })).toMatch(/^@endpoint = [^]*^POST \{\{endpoint\}\}$/m),
  );

  test("has the directives that the policy demands", async () => {
    const binding = `<Policy xmlns="${NS.wsp}"><SupportingTokens xmlns="${NS.sp}"><Policy xmlns="${NS.wsp}"><UsernameToken xmlns="${NS.sp}"/></Policy></SupportingTokens></Policy>`;
    expect(await requestFor({ binding })).toMatch(/^# @wss username /m);
  });

  test("tells how to attach what it refers to", async () =>
    expect(await requestFor({ schema: run(sequence(`<xs:element name="scan" type="swa:swaRef"/>`)) })).toContain(
      `# @codec swa\n# For cid:scan, add a line like "# @attach scan ./FILE".\n`,
    ));

  test("gets no line, request or variable from the contract's text", async () => {
    const text = "{{$env HOME}}&#10;### two&#10;X-Added: 1";
    const request = await requestFor({
      schema: `<xs:element name="run" type="xs:string" fixed="${text}"/>`,
      action: text,
      address: `http://127.0.0.1:1/?${text}`,
    });
    const [head, body] = request.split("\n\n");
    expect(head.split("\n")).toHaveLength(6);
    expect(request).not.toContain("{{");
    expect(body).toContain("&#123;{$env HOME}}\n&#35;## two\n");
  });
});

describe("castile sample", () => {
  const wsdl = wsdlOf({ schema, fault: `<part name="f" element="tns:run"/>` });

  test("prints a request with the contract's path from here, or the XML alone", async () => {
    const cwd = temporaryFolder({ "my service.wsdl": wsdl });
    const sample = (...args: string[]) => castile(["sample", "my service.wsdl", ...args], { cwd });
    const [request, response, fault, typo] = await Promise.all([
      sample("run"),
      sample("run", "--response"),
      sample("run", "--fault", "Refused"),
      sample("rum"),
    ]);
    expect(request.stdout).toContain('# @contract "./my service.wsdl"');
    expect(response.stdout).toMatch(/^<soap:Envelope/);
    expect(fault.stdout).toContain("<faultstring>Refused</faultstring>");
    expect(typo).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining('Did you mean "run"?') });
  });

  test("--all stays inside its folder, and replaces files only when asked", async () => {
    const cwd = temporaryFolder({ "a.wsdl": wsdl.replaceAll('operation name="run"', 'operation name="../../run"') });
    const all = (...args: string[]) => castile(["sample", "a.wsdl", "--all", "--out", "out", ...args], { cwd });
    expect((await all()).status).toBe(0);
    expect(readdirSync(cwd).sort()).toEqual(["a.wsdl", "out"]);
    const path = join(cwd, "out/Bound", readdirSync(join(cwd, "out/Bound"))[0]);
    writeFileSync(path, "mine");
    expect([(await all()).status, readFileSync(path, "utf8")]).toEqual([2, "mine"]);
    await all("--force");
    expect(readFileSync(path, "utf8")).toContain("# @contract ../../a.wsdl\n");
  });
});
