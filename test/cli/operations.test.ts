import { expect, test } from "vitest";
import { castile, temporaryFolder } from "../support/cli";
import { parseFixture } from "../support/fixture";
import { changed, ORDERS } from "../wsdl/contract";

function operations(fixture: string, ...args: string[]) {
  const { files } = parseFixture(fixture);
  return castile(["operations", [...files.keys()][0], ...args], { cwd: temporaryFolder(Object.fromEntries(files)) });
}

test("text has each port with its signatures, then the port types without a binding", async () => {
  const spare = '<portType name="Spare"><operation name="note"><input message="tns:Log"/></operation></portType>';
  expect(await operations(ORDERS + spare)).toMatchObject({
    status: 0,
    stderr: "",
    stdout: `service Shop, port main, binding Soap (SOAP 1.1) at http://127.0.0.1/
  get(in-out id: int, tag?: string[], header auth: string) → total: decimal throws missing
  log(line: string)

port type Spare (no binding)
  note(line: string)
`,
  });
});

test("JSON has the parameters", async () => {
  const [endpoint] = JSON.parse((await operations(ORDERS, "--format", "json")).stdout);
  expect(endpoint).toMatchObject({
    service: "Shop",
    port: "main",
    binding: "Soap",
    portType: "Orders",
    protocol: "SOAP 1.1",
  });
  expect(endpoint.operations[0]).toMatchObject({
    name: "get",
    style: "wrapped",
    use: "literal",
    soapAction: "urn:get",
    parameters: [
      { name: "id", mode: "in-out", place: "body" },
      { name: "tag", mode: "in", optional: true, repeated: true },
      { name: "auth", place: "header", element: "{urn:test}token" },
      { name: "total", mode: "out", type: "{http://www.w3.org/2001/XMLSchema}decimal" },
    ],
    faults: [{ name: "missing", element: "{urn:test}why" }],
  });
});

test("a contract with an error is listed as far as it goes, and the error is told", async () => {
  const { status, stdout, stderr } = await operations(changed(ORDERS, ['"tns:log"', '"tns:gone"']));
  expect([status, stdout, stderr]).toEqual([
    0,
    expect.stringContaining("log(line: gone)"),
    expect.stringContaining("unresolved-element"),
  ]);
});

test("a schema is refused", async () => {
  expect(await operations('<xs:element name="a"/>')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("is a schema"),
  });
});
