import { expect, test, vi } from "vitest";
import { element, root, schemaProblems, sequence, validate } from "../schemas";

const loaded = vi.hoisted(() => new Set<string>());
vi.mock("../../../server/src/xsd/typed-xpath/parse", (original) => (loaded.add("parser"), original()));
vi.mock("../../../server/src/xsd/xsd11/index", (original) => (loaded.add("rules"), original()));

test("the code for XSD 1.1 is loaded by the first contract that needs it", async () => {
  await Promise.all([
    import("../../../server/src/features/completion"),
    import("../../../server/src/soap/samples/instances"),
  ]);
  expect(await schemaProblems(root(sequence(element("a"))))).toEqual([]);
  expect(await validate(root(sequence(element("a"))), "<r><a/></r>")).toEqual([]);
  expect([...loaded]).toEqual([]);
  expect(await validate(root('<xs:assert test="false()"/>'), "<r/>")).toHaveLength(1);
  expect([...loaded].sort()).toEqual(["parser", "rules"]);
});
