import { expect, test } from "vitest";
import { parseJson, withJsonValue } from "../../server/src/workspace/json";
import { castile, temporaryFolder } from "../support/cli";
import { parseFixture } from "../support/fixture";

const SCHEMA = parseFixture('<xs:element name="a" type="tns:Gone"/>').files.get("main.xsd")!;
const check = (json: string) =>
  castile(["check", "a.xsd", "b.xsd"], {
    cwd: temporaryFolder({ "a.xsd": SCHEMA, "b.xsd": SCHEMA, "castile.json": json }),
  });

test("castile.json takes comments and trailing commas, and a misspelt rule is pointed out once", async () => {
  const { status, stderr } = await check('// ours\n{ "rules": { "unresolved-type": "off", "unreferencd": "off", }, }');
  expect(status).toBe(0);
  expect(stderr.match(/There is no rule.*/g)).toEqual(['There is no rule "unreferencd". Did you mean "unreferenced"?']);
});

test("a wrong severity names its rule", async () =>
  expect((await check('{ "rules": { "unreferenced": "loud" } }')).stdout).toContain('"unreferenced" must be one of'));

test.each([
  ["// ours", {}],
  ["// ours {\n{}", {}],
  ['{ // ours\n "rules": { "b": "hint" } }', { b: "hint" }],
  ['{ "rules": { "a": "error" } } // ours', {}],
])("silencing a rule in %j keeps the comment", (text, others) => {
  const after = withJsonValue(text, ["rules", "a"], "off");
  expect(after).toContain("// ours");
  expect(parseJson(after, expect.unreachable)).toEqual({ rules: { a: "off", ...others } });
});

test("a setting is added in the file's own indentation and line ends", () =>
  expect(withJsonValue('{\r\n\t"strict": true\r\n}\r\n', ["rules", "a"], "off")).toBe(
    '{\r\n\t"strict": true,\r\n\t"rules": {\r\n\t\t"a": "off"\r\n\t}\r\n}\r\n',
  ));

test.each([
  ['{\n"a": "x"\n"b": "secret"}', "is not JSON at line 3. Check its commas, double quotes and backslashes."],
  ["[".repeat(100_000), "is nested too deeply to be read. Check its brackets."],
])("damaged JSON %# is refused without being quoted", (text, reason) =>
  expect(() =>
    parseJson(text, (why) => {
      throw new Error(why);
    }),
  ).toThrow(new Error(reason)),
);
