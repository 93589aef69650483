import fc from "fast-check";
import { expect, test } from "vitest";
import { positionAt, replaceText } from "../../server/src/base/lines";
import { revisedTo } from "../../server/src/base/revisions";

test("after any edits, a position's line and character are those that counting gives", () => {
  const text = fc.string({ unit: fc.constantFrom("a", "\r", "\n", "\r\n") });
  fc.assert(
    fc.property(text, fc.array(text), text, (head, middles, tail) => {
      const source = { uri: "", text: "" };
      for (const middle of middles) {
        replaceText(source, revisedTo(source, head + middle + tail));
        const lines = source.text.split(/\r\n?|\n/);
        expect(positionAt(source, source.text.length)).toEqual({
          line: lines.length - 1,
          character: lines.at(-1)!.length,
        });
        const offsets = Array.from(source.text, (_, offset) => offset);
        const fresh = { ...source };
        expect(offsets.map((at) => positionAt(source, at))).toEqual(offsets.map((at) => positionAt(fresh, at)));
      }
    }),
    { numRuns: 300 },
  );
});

test.each([0, 1, 2])("a long text's lines are counted across the steps of its index, shifted by %i", (shift) => {
  const source = { uri: "", text: "x".repeat(shift) + "a\r\n".repeat(100_000) };
  expect(positionAt(source, source.text.length)).toEqual({ line: 100_000, character: 0 });
});
