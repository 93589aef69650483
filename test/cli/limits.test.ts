import { truncateSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { NS } from "../../server/src/xml/namespaces";
import { startCastile, temporaryFolder } from "../support/cli";
import { nested, schema, times } from "../support/extremes";

/** Runs with a small heap. The test's own time limit caps the time, and then the process is ended too. */
function capped(cwd: string, ...args: string[]) {
  const { child, ended } = startCastile(args, { cwd, env: { NODE_OPTIONS: "--max-old-space-size=400" } });
  onTestFinished(() => (child.kill("SIGKILL"), ended.then(() => undefined)));
  child.stdin.end();
  return ended;
}

/** The first errors and warnings of each file. */
async function check(cwd: string, ...names: string[]) {
  const { stdout, stderr } = await capped(cwd, "check", "--format", "json", ...names);
  expect(stderr).toBe("");
  const results: { file: string; diagnostics: { severity: string; message: string }[] }[] = JSON.parse(stdout);
  return Object.fromEntries(
    results.map(({ file, diagnostics }) => [
      file.replaceAll("\\", "/"),
      diagnostics.flatMap(({ severity, message }) => (/error|warning/.test(severity) ? message : [])).slice(0, 3),
    ]),
  );
}

const naming = (words: string) => [expect.stringContaining(words)];

test("past each limit comes a refusal that names it, and the next file is still checked", async () => {
  const laughs = times(12, (level) => `<!ENTITY e${level + 1} "${`&e${level};`.repeat(10)}">`);
  const doubling = times(
    20,
    (level) =>
      `<xs:group name="g${level}"><xs:sequence>${`<xs:group ref="g${level + 1}"/>`.repeat(2)}</xs:sequence></xs:group>`,
  );
  const files = {
    "huge.xsd": schema(""),
    "deep.xsd": schema(nested(6000, "<xs:annotation>", "</xs:annotation>")),
    "laughs.xsd": `<!DOCTYPE s [<!ENTITY e0 "ha">${laughs}]>${schema("&e12;")}`,
    "external.xsd": `<!DOCTYPE s [<!ENTITY e SYSTEM "private.txt">]>${schema('<xs:element name="a" fixed="&e;"/>')}`,
    "particles.xsd": schema(
      `${doubling}<xs:group name="g20"><xs:sequence><xs:element name="a"/></xs:sequence></xs:group><xs:complexType name="T"><xs:group ref="g0"/></xs:complexType>`,
    ),
    "pattern.xsd": schema(
      `<xs:simpleType name="T"><xs:restriction base="xs:string"><xs:pattern value="${nested(201, "(", ")", "a")}"/></xs:restriction></xs:simpleType>`,
    ),
    "type.xsd": schema('<xs:simpleType name="a"><xs:restriction base="a"/></xs:simpleType>'),
    "group.xsd": schema('<xs:group name="a"><xs:sequence><xs:group ref="a"/></xs:sequence></xs:group>'),
    "good.xsd": schema(""),
  };
  const cwd = temporaryFolder({ ...files, "private.txt": "private" });
  truncateSync(join(cwd, "huge.xsd"), 200_000_001);
  expect(await check(cwd, ...Object.keys(files))).toEqual({
    "huge.xsd": naming("limit of 200 MB"),
    "deep.xsd": naming("limit of 5000"),
    "laughs.xsd": naming("limit of 10 MB"),
    "external.xsd": naming("never read"),
    "particles.xsd": naming("limit of 500000 particles"),
    "pattern.xsd": naming("limit of 200"),
    "type.xsd": naming("itself"),
    "group.xsd": naming("itself"),
    "good.xsd": [],
  });
});

/** Sends a request to a server that always gives this answer. Returns all that is printed. */
async function answeredWith(status: number, headers: Record<string, string>, body?: Buffer) {
  const server = createServer((request, response) =>
    request.resume().on("end", () => response.writeHead(status, headers).end(body)),
  );
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  const cwd = temporaryFolder({
    "a.soap": `POST ${url}\nContent-Type: text/xml\n\n<s:Envelope xmlns:s="${NS.soapenv}"><s:Body/></s:Envelope>`,
  });
  const outcome = await capped(cwd, "send", "a.soap");
  expect(outcome.status).toBeOneOf([1, 2]);
  return outcome.stdout.slice(0, 2000) + outcome.stderr;
}

test("a Fast Infoset length that lies is refused", async () => {
  const bytes = Buffer.from("e0000001003c007683ffffffff61ff", "hex");
  expect(await answeredWith(200, { "Content-Type": "application/fastinfoset" }, bytes)).toContain(
    "claims 4294967554 bytes",
  );
});
