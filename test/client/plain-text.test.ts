import { expect, test } from "vitest";
import { bytesText, durationText, withoutIcons, withoutLinks } from "../../client/src/plain-text";

test("sizes and times have three digits at most", () => {
  expect([0, 999, 1000, 12_345, 999_700, 102_600_000, 2e12].map(bytesText)).toEqual([
    "0 B",
    "999 B",
    "1 kB",
    "12.3 kB",
    "1 MB",
    "103 MB",
    "2000 GB",
  ]);
  expect([0, 0.4, 23.4, 999.7, 61_234].map(durationText)).toEqual(["0 ms", "<1 ms", "23 ms", "1 s", "61.2 s"]);
});

test("links and icons lose their syntax and keep their letters", () => {
  const text = "[a](command:x) [b](https://example.com) $(bug)";
  const shown = withoutIcons(withoutLinks(text));
  expect(shown).not.toMatch(/\]\(|\$\(/);
  expect(shown.replaceAll("\u2060", "")).toBe(text);
});
