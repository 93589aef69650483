import { expect, test } from "vitest";
import { amended } from "../../server/src/features/actions/silence";
import { plainJson } from "../../server/src/workspace/json";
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
  const after = amended(text, "a");
  expect(after).toContain("// ours");
  expect(JSON.parse(plainJson(after))).toEqual({ rules: { a: "off", ...others } });
});
