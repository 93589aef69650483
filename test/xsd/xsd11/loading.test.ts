import { expect, test, vi } from "vitest";
import { attribute, element, root, schemaProblems, sequence, validate } from "../schemas";

const loaded = vi.hoisted(() => new Set<string>());
vi.mock("../../../server/src/xsd/typed-xpath/operators", (original) => (loaded.add("evaluator"), original()));

test("the code for XSD 1.1 is loaded by the first contract that needs it", async () => {
  await Promise.all([
    import("../../../server/src/features/completion"),
    import("../../../server/src/soap/samples/instances"),
  ]);
  expect(await schemaProblems(root(sequence(element("a"))))).toEqual([]);
  expect(await validate(root(sequence(element("a"))), "<r><a/></r>")).toEqual([]);
  expect([...loaded]).toEqual([]);
  expect(await validate(root('<xs:assert test="false()"/>'), "<r/>")).toHaveLength(1);
  expect([...loaded]).toEqual(["evaluator"]);
});

test.each([
  element("a", 'type="xs:dayTimeDuration"'),
  element("a", 'substitutionGroup="b c"'),
  root(sequence(element("a", 'targetNamespace="urn:a"'))),
  root(attribute("a", 'targetNamespace="urn:a"')),
  root("", '<xs:key ref="k"/>'),
])("%s is found to be of 1.1 where the parser has met no name of 1.1", async (schema) => {
  vi.resetModules();
  const fresh = await import("../schemas");
  const { mayHaveNamesOf11 } = await import("../../../server/src/xsd/version");
  expect((await fresh.loadSchema(schema)).symbols.xsd).toBe("1.1");
  expect(mayHaveNamesOf11()).toBe(false);
});
