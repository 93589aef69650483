import { join, sep } from "node:path";
import { expect, test, vi } from "vitest";
import { junitOf } from "../../server/src/cli/junit";
import { sarifOf } from "../../server/src/cli/sarif";
import { expandWildcards } from "../../server/src/cli/wildcards";
import { serve } from "../http/servers";
import { castile, temporaryFolder } from "../support/cli";

const schema = (body: string) => `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">\n${body}\n</xs:schema>`;
const finding = { file: "a.xsd", line: 1, column: 1, endLine: 1, endColumn: 2, code: "unresolved-type", message: "" };

test("in SARIF, a finding in a download stands at the import that leads to it, once however the file is named", async () => {
  const { url } = await serve(({ url }, response) =>
    response.end(
      schema(url === "/a.xsd" ? '<xs:include schemaLocation="b.xsd"/>' : '<xs:element name="b" type="No"/>'),
    ),
  );
  const cwd = temporaryFolder({ "main.xsd": schema(`\n<xs:include schemaLocation="${url}/a.xsd"/>`) });
  const args = ["check", "./main.xsd", join(cwd, "main.xsd"), "--download", "--format", "sarif"];
  const { stdout } = await castile(args, { cwd, env: { CASTILE_CACHE: join(cwd, "cache") } });
  const artifactLocation = { uri: "main.xsd", uriBaseId: "%SRCROOT%" };
  expect(JSON.parse(stdout).runs[0].results).toMatchObject([
    {
      message: { text: expect.stringContaining(`${url}/b.xsd, line 2`) },
      locations: [{ physicalLocation: { artifactLocation, region: { startLine: 3 } } }],
    },
  ]);
});

test.for([
  ["No {urn:a}b, and no {0}.", "No {{urn:a}}b, and no {{0}}."],
  ["It must match [a-z](0).", "It must match \\[a-z\\](0)."],
  ["It must match [a-z]\\d.", "It must match [a-z]\\d."],
])("in SARIF, %s has no placeholder and no link", ([message, text]) => {
  expect(sarifOf([{ ...finding, severity: "error", message }])).toMatchObject({
    runs: [{ results: [{ message: { text } }] }],
  });
});

test("of more results than GitHub takes, SARIF keeps the gravest and says so", () => {
  const warned = vi.spyOn(console, "error").mockImplementation(() => {});
  const hints = Array.from({ length: 25_000 }, (_, line) => ({ ...finding, line, severity: "hint" as const }));
  const [run] = JSON.parse(JSON.stringify(sarifOf([...hints, { ...finding, severity: "error" }]))).runs;
  warned.mockRestore();
  expect([run.results.length, run.results[0].level]).toEqual([25_000, "error"]);
  expect(run.invocations[0].toolExecutionNotifications[0].message.text).toContain("of 25001");
});

test("no two JUnit cases of a file share a name", () => {
  const passed = { line: 1, ms: 0, verdict: "passed", cause: undefined, details: [] } as const;
  const suite = {
    name: `api${sep}a.soap`,
    startedAt: "",
    cases: ["get", "get (2)", "get"].map((name) => ({ ...passed, name })),
  };
  const names = [...junitOf([suite]).matchAll(/name="([^"]*)"\s+classname="api\/a.soap"/g)].map(([, name]) => name);
  expect(names).toEqual(["get", "get (2)", "get (3)"]);
});

test("wildcards that the shell has left are expanded", async () => {
  const names = ["a.xsd", "b (1).xsd", ".hidden.xsd", "c.wsdl", "sub/d.xsd", "node_modules/e.xsd"];
  const cwd = temporaryFolder(Object.fromEntries(names.map((name) => [name, schema("")])));
  const expanded = (pattern: string) =>
    expandWildcards(join(cwd, pattern)).map((path) => path.slice(cwd.length + 1).replaceAll(sep, "/"));
  expect(expanded("**/*.xsd")).toEqual(["a.xsd", "b (1).xsd", "sub/d.xsd"]);
  expect(expanded("s*/?.xsd")).toEqual(["sub/d.xsd"]);
  expect(expanded("b (?).xsd")).toEqual(["b (1).xsd"]);
  expect(expanded("*.soap")).toEqual(["*.soap"]);
  expect((await castile(["check", "*.xsd"], { cwd })).stderr).toContain("2 files checked: 0 errors");
});
