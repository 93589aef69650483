import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { serve } from "../http/servers";
import { castile, temporaryFolder } from "../support/cli";
import { envelope } from "../support/counter-service";
import { filesOf } from "../support/extremes";

const CONTROLS = /[^\P{Cc}\t\r\n]/u;

test("no output lets a contract's or a server's text drive the terminal", async () => {
  const fault = "<s:Fault><faultcode>s:Client</faultcode><faultstring>\x9b31m\x1b[2J</faultstring></s:Fault>";
  const { url } = await serve((_, response) =>
    response.writeHead(500, { "Content-Type": "text/xml" }).end(envelope(fault)),
  );
  const { "a.wsdl": wsdl, "a.xsd": xsd } = filesOf("nested-instance", 1);
  const cwd = temporaryFolder({
    "a.wsdl": wsdl.replace('soapAction="o"', 'soapAction="o\x9b"').replace('name="S"', 'name="S\x9b"'),
    "a.xsd": xsd.replace(
      /<xs:element name="e">.*<\/xs:element>/,
      '<xs:element name="e" type="xs:string" fixed="\x9b31m"/>',
    ),
    "a.soap": `POST ${url}\n\n${envelope("<a/>")}`,
  });
  const lines = ["send a.soap", "send a.soap --format json", "test a.soap --junit r.xml", "sample a.wsdl o"];
  const others = ["check a.wsdl", "check a.wsdl --format sarif", "operations a.wsdl", "symbols a.wsdl --format json"];
  const outcomes = await Promise.all([...lines, ...others].map((line) => castile(line.split(" "), { cwd })));
  for (const { stdout, stderr } of outcomes) expect(stdout + stderr).not.toMatch(CONTROLS);
  expect(readFileSync(join(cwd, "r.xml"), "utf8")).not.toMatch(CONTROLS);
  expect(JSON.parse(outcomes[1].stdout)[0].response.envelope).toContain("\x9b31m");
  expect(outcomes[3].stdout).toContain(">&#155;31m<");
});
