import { expect, test } from "vitest";
import { attachmentLabel, bytesText, durationText, withoutIcons, withoutLinks } from "../../client/src/plain-text";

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

test.each([
  ["f70af0b6-46e9-4b72-8bcd-bf3f8bfb0782@example.jaxws.sun.com", "f70af0b6…"],
  ["f70af0b6-46e9-4b72-8bcd-bf3f8bfb0782-2@cxf.apache.org", "f70af0b6…-2"],
  ["scan-F70AF0B6-46E9-4B72-8BCD-BF3F8BFB0782.pdf", "scan-F70AF0B6….pdf"],
  ["logo@2x.png", "logo@2x.png"],
])("the attachment %s is labelled %s", (name, label) => {
  expect(attachmentLabel(name)).toBe(label);
});
