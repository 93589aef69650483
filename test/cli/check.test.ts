import { join } from "node:path";
import { expect, test } from "vitest";
import { NS } from "../../server/src/xml/namespaces";
import { castile, temporaryFolder } from "../support/cli";

const schema = (content: string) =>
  `<xs:schema xmlns:xs="${NS.xs}" xmlns:enc="${NS.soapenc}">\n${content}\n</xs:schema>`;
const FILES = {
  "good.xsd": schema('<xs:element name="a" type="xs:int"/>'),
  "a.xml": "<a>one</a>",
  "lax.xsd": schema('<xs:element name="a" type="enc:int"/>'),
  "my api/root.xsd": schema('<xs:include schemaLocation="bad.xsd"/>'),
  "my api/bad.xsd": schema('<xs:element name="a" type="xs:itn"/>'),
};
const BAD = join("my api", "bad.xsd");
const check = (...args: string[]) => castile(["check", ...args], { cwd: temporaryFolder(FILES) });

test("JSON has an entry for each root, in order, with its imports' diagnostics; one bad file does not stop the rest", async () => {
  const { status, stdout } = await check("gone.xsd", "my api/root.xsd", "good.xsd", "--format", "json");
  const place = { file: BAD, line: 2, column: 28, endLine: 2, endColumn: 34 };
  expect(JSON.parse(stdout)).toEqual([
    {
      file: "gone.xsd",
      diagnostics: [
        expect.objectContaining({ code: "unreadable-file", message: expect.stringContaining("does not exist") }),
      ],
    },
    {
      file: "my api/root.xsd",
      diagnostics: [
        { ...place, severity: "error", code: "unresolved-type", message: expect.stringContaining('"xs:int"') },
      ],
    },
    { file: "good.xsd", diagnostics: [] },
  ]);
  expect(status).toBe(2);
});

test("a folder stands for its contracts, and what they share is printed once", async () => {
  expect(await check("my api")).toMatchObject({
    status: 1,
    stdout: `${BAD}:2:28: error: There is no type "xs:itn". Did you mean "xs:int"? [unresolved-type]\n`,
    stderr: "2 files checked: 1 error, 0 warnings.\n",
  });
});

test("a warning fails the check only with --strict", async () => {
  expect([(await check("lax.xsd")).status, (await check("lax.xsd", "--strict")).status]).toEqual([0, 1]);
});

test("XML that names no schema is told so, and is validated against --schema", async () => {
  expect(await check("a.xml")).toMatchObject({ status: 0, stdout: expect.stringContaining("[no-schema]") });
  expect(await check("a.xml", "--schema", "good.xsd")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('"one"'),
  });
});

test("SARIF names the rule and a relative URI", async () => {
  const [run] = JSON.parse((await check("my api", "--format", "sarif")).stdout).runs;
  const physicalLocation = { artifactLocation: { uri: "my%20api/bad.xsd" }, region: { startLine: 2, startColumn: 28 } };
  expect(run.results).toMatchObject([
    { ruleId: "unresolved-type", ruleIndex: 0, level: "error", locations: [{ physicalLocation }] },
  ]);
  expect(run.tool.driver.rules).toMatchObject([
    { id: "unresolved-type", shortDescription: { text: "No type has this name." } },
  ]);
});

test.each([
  [["chek"], 'Did you mean "check"?'],
  [["check"], "Name the files"],
  [["check", "a", "--strikt"], "Did you mean --strict?"],
  [["check", "a", "--format", "xml"], "Use text, json or sarif"],
  [["check", "a", "--catalog"], "--catalog"],
])("castile %j ends with status 2 and advice", async (args, advice) => {
  expect(await castile(args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(advice) });
});

test("a folder's schemas that include each other each get what a check of it alone gives", async () => {
  const schema = (includes: string[], content = "") =>
    `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">${includes.map((name) => `<xs:include schemaLocation="${name}.xsd"/>`).join("")}${content}</xs:schema>`;
  const files = {
    "top.xsd": schema(["alone", "leaning", "circle1"], '<xs:complexType name="Top"/>'),
    "alone.xsd": schema([], '<xs:element name="a" type="xs:int"/>'),
    "leaning.xsd": schema([], '<xs:element name="b" type="Top"/>'),
    "circle1.xsd": schema(["circle2"]),
    "circle2.xsd": schema(["circle1"], '<xs:element name="c" type="Nowhere"/>'),
  };
  const cwd = temporaryFolder(files);
  const resultsOf = async (path: string) =>
    JSON.parse((await castile(["check", path, "--format", "json"], { cwd })).stdout);
  const alone = await Promise.all(Object.keys(files).sort().map(resultsOf));
  expect(await resultsOf(".")).toEqual(alone.flat());
  expect(alone.map(([{ diagnostics }]) => diagnostics.length > 0)).toEqual([false, true, true, true, true]);
});
