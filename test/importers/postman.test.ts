import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { importFile } from "../../server/src/importers/import-file";
import { translateScript } from "../../server/src/importers/postman/scripts";
import { answering, CANCEL, CANCELLED, envelope, ORDERS } from "../requests/sending";
import { castile } from "../support/cli";
import { ANSWER, collection, event, request, SCRIPTS, scriptedCollection } from "./postman-collection";
import { verdictsAgainstMock } from "./running";
import { imported } from "./soapui-project";

test("scripts keep their verdicts, values flow on, and a variable may hold the envelope's start", async () => {
  const { url, seen } = await answering(ANSWER, 200, { "X-Id": "7" });
  const { out, failures, files } = await imported(scriptedCollection(url));
  expect([failures, JSON.stringify(files).includes("wonder-1")]).toEqual([[], false]);
  const { stdout } = await castile(["test", "."], { cwd: out, env: { ALICE_PASSWORD: "wonder-1" } });
  expect(stdout.match(/^ {2}\w+/gm), stdout).toEqual([
    ...SCRIPTS.map(([, passes]) => (passes ? "  ok" : "  FAIL")),
    "  ok",
  ]);
  expect(seen.at(-1)).toMatchObject({
    url: "/last?a=1",
    body: envelope("<a>2 set</a>"),
    headers: { authorization: `Basic ${btoa("alice:wonder-1")}` },
  });
});

test.each([
  "if (pm.response.code === 200) { pm.expect(1).to.eql(2); }",
  "pm.expect(xml2Json(responseBody).a).to.eql(3)",
  "pm.expect(xml2Json(responseBody).a.length).to.eql('3')",
  "pm.expect(pm.response.text()).to.not.match(/a/)",
  "pm.response.to.not.have.header('A')",
  "pm.sendRequest('http://example.com', () => {})",
  "pm.test('a', () => { check() })",
  "this is no script",
])("%s is not taken as translated", (script) => expect(translateScript(script).isWhole).toBe(false));

test("any other script stays as a comment, and skips its request", async () => {
  const { files, failures } = await imported(
    collection("http://127.0.0.1:1", [request("a", "<a/>", { event: event("test", "check()") }), request("b", "<b/>")]),
  );
  expect(files["requests/Sums.soap"]).toMatch(
    /^### a\n# TODO: A test script.*\n# {3}check\(\)\n# @skip [^]*### b\nPOST/,
  );
  expect(failures).toEqual([expect.stringContaining("requests/Sums.soap:2: ")]);
});

test("a saved example answers its request", async () => {
  const response = [{ name: "Done", code: 200, body: envelope(CANCELLED) }];
  const script = event("test", 'pm.test("a", () => pm.expect(pm.response.text()).to.include("9.50"))');
  const cancel = request("cancel", envelope(CANCEL), { response, event: script });
  const { out } = await imported(
    collection("http://orders.example.com", [{ ...cancel, request: { ...cancel.request, url: "{{base}}" } }]),
    ORDERS,
  );
  const { verdicts } = await verdictsAgainstMock(
    out,
    ["../orders.wsdl", "--answers", "mocks/Sums.mock.soap"],
    "requests",
  );
  expect(verdicts).toEqual(["ok cancel"]);
});

test("an environment joins its collection's, without its secrets, and replaces none unasked", async () => {
  const values = [
    { key: "base", value: "http://dev" },
    { key: "pin", value: "4711", type: "secret" },
    { key: "off", value: "x", enabled: false },
  ];
  const { home, out } = await imported(collection("http://shared", []), {
    dev: JSON.stringify({ name: "dev", values }),
  });
  expect((await importFile(join(home, "dev"), out)).secrets).toEqual([{ name: "PIN", value: "4711" }]);
  expect(JSON.parse(readFileSync(join(out, "http-client.env.json"), "utf8"))).toEqual({
    $shared: { base: "http://shared" },
    dev: { base: "http://dev", pin: "{{$secret PIN}}" },
  });
  await expect(importFile(join(home, "dev"), out)).rejects.toThrow("already");
  await expect(imported('{ "item": [')).rejects.toThrow("not JSON");
  await expect(imported('{ "requests": [] }')).rejects.toThrow("format 1.0");
});
