import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseXml } from "../../server/src/xml/parser/parse";
import { valueOf } from "../../server/src/xml/tree";
import { answering, CANCEL, envelope } from "../requests/sending";
import { castile, temporaryFolder } from "../support/cli";

const request = (name: string, directive: string) =>
  `### ${name}\n# ${directive}\nPOST {{url}}\n\n${envelope(CANCEL)}\n`;

async function runTests(files: Record<string, string>) {
  const { url } = await answering();
  const cwd = temporaryFolder({ ...files, "http-client.env.json": JSON.stringify({ ci: { url } }) });
  const outcome = await castile(["test", ".", "--env", "ci", "--junit", "reports/junit.xml"], { cwd });
  return { ...outcome, junit: parseXml(readFileSync(join(cwd, "reports/junit.xml"), "utf8")) };
}

test("a failure shows the line, what was expected and what came, also in the JUnit report", async () => {
  const wrong = request("Wrong <&\u0001>", '@expect xpath //o:status = "placed"');
  const { status, stdout, junit } = await runTests({ "a.soap": request("Right", "@expect no-fault") + wrong });
  expect(status).toBe(1);
  expect(stdout).toMatch(/a\.soap:7: @expect xpath .*\n +expected: \/\/o:status = "placed"\n +actual: +"cancelled"\n/);
  expect(stdout).toContain("2 requests: 1 passed, 1 failed.");
  expect(junit.problems).toEqual([]);
  const [suite] = junit.root!.children;
  expect(["name", "tests", "failures", "errors"].map((name) => valueOf(suite, name))).toEqual([
    "a.soap",
    "2",
    "1",
    "0",
  ]);
  expect(suite.children.map((testCase) => testCase.children[0]?.name)).toEqual([undefined, "failure"]);
});

test("captures stay in their file, one bad file does not stop the rest, and a mock's answers are no tests", async () => {
  const { status, stdout } = await runTests({
    "a.soap": "",
    "b.soap": request("One", "@capture s = //o:status") + request("Two", "@expect xpath //o:status = '{{s}}'"),
    "c.soap": request("Three", "@expect xpath //o:status = '{{s}}'"),
    "orders.mock.soap": "HTTP/1.1 200 OK",
  });
  expect(status).toBe(2);
  expect(stdout).toContain("4 requests: 2 passed, 0 failed, 2 could not be run.");
});

test("--junit replaces an earlier report, and no other file", async () => {
  const { url, seen } = await answering();
  const text = request("One", "@expect no-fault");
  const cwd = temporaryFolder({ "a.soap": text, "b.soap": text, "old.xml": '<?xml version="1.0"?>\n<testsuites/>' });
  const refused = await castile(["test", "--var", `url=${url}`, "--junit", "a.soap", "b.soap"], { cwd });
  expect([refused.status, seen.length, readFileSync(join(cwd, "a.soap"), "utf8")]).toEqual([2, 0, text]);
  expect(refused.stderr).toContain("is not a JUnit report");
  await castile(["test", "--var", `url=${url}`, "--junit", "old.xml", "b.soap"], { cwd });
  expect(readFileSync(join(cwd, "old.xml"), "utf8")).toContain('name="One"');
});
