import fc from "fast-check";
import { expect, test } from "vitest";
import { ENCODER, prepareAnswer } from "../../server/src/lsp/long-answers";

const many = (item: fc.Arbitrary<unknown>) =>
  fc
    .tuple(fc.array(item, { minLength: 1, maxLength: 3 }), fc.constantFrom(0, 1, 199, 200, 201, 400, 450))
    .map(([items, length]) => Array.from({ length }, (_, index) => items[index % items.length]));
const leaf = fc.oneof(fc.nat(), fc.record({ name: fc.string({ unit: "binary" }), children: fc.constant(undefined) }));
const holder = fc.record({ children: many(leaf), name: fc.string() });
const mixed = fc.tuple(many(leaf), fc.array(holder, { maxLength: 2 }), many(leaf)).map((parts) => parts.flat());
const result = fc.oneof(
  fc.constant(null),
  mixed,
  fc.record({ data: many(fc.nat()) }),
  fc.record({ children: mixed }).map((one) => [one]),
);

test("an answer that is prepared in runs is the same JSON", () =>
  fc.assert(
    fc.asyncProperty(result, async (value) => {
      const message = { jsonrpc: "2.0", id: 1, result: value };
      await prepareAnswer(value, async () => {});
      const sent = await ENCODER.encode(message, { charset: "utf-8" });
      expect(JSON.parse(Buffer.from(sent).toString())).toEqual(JSON.parse(JSON.stringify(message)));
    }),
    { numRuns: 100 },
  ));

test("preparing pauses within a long list, also one inside a symbol", async () => {
  let pauses = 0;
  await prepareAnswer([{ children: Array(2000).fill({ name: "a" }) }], async () => void pauses++);
  expect(pauses).toBeGreaterThanOrEqual(10);
});
