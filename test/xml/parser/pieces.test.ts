import fc from "fast-check";
import { expect, test } from "vitest";
import { indexIn, revisedBy, textIn } from "../../../server/src/base/revisions";
import { atOnce } from "../../../server/src/base/steps";
import { decodeSteps, decodeText } from "../../../server/src/xml/decode";
import { parseSteps, parseXml } from "../../../server/src/xml/parser/parse";
import { CONTRACT, describeTree, edits, versionsOf } from "../generators";

const numRuns = Number(process.env.CASTILE_FUZZ_RUNS ?? 500);

test("a text in pieces has the tree of the whole, sound or not", () => {
  const starts = [
    CONTRACT,
    CONTRACT.replace("between", "<a> </a>").replace("Some", "<![CDATA[<b>]]> <!-- --> "),
    CONTRACT.replace("?>", '?><!DOCTYPE d [<!ENTITY e "f">]>').replace("Some", "&e;"),
    CONTRACT.replace('"1.0"', '"1.1"').replace("Some", "\u0085&#1;"),
  ];
  fc.assert(
    fc.property(
      fc.constantFrom(...starts),
      edits(undefined, 2),
      fc.integer({ min: 1, max: 7 }),
      (start, series, tags) => {
        for (const text of [start, ...versionsOf(start, series)]) {
          const pieces = text.match(new RegExp(`(?:<[^<]*){1,${tags}}|[^<]+`, "g"))!;
          expect(describeTree(atOnce(parseSteps({ uri: "", text, pieces })))).toEqual(describeTree(parseXml(text)));
        }
      },
    ),
    { numRuns },
  );
});

test("a sound text in pieces is parsed without reading the whole", () => {
  const pieces = CONTRACT.split(/(?=<)/);
  const text = { length: CONTRACT.length } as string;
  expect(describeTree(atOnce(parseSteps({ uri: "", text, pieces })))).toEqual(describeTree(parseXml(CONTRACT)));
});

test("decoding in pieces gives what decoding at once does", () => {
  const head = fc.constantFrom(
    "",
    "\uFEFF",
    ...["UTF-8", "ISO-8859-1", "UTF-16", "x"].map((name) => `<?xml version="1.0" encoding="${name}"?>`),
  );
  const part = fc.constantFrom(
    ...["<a>", "<b c='d'/>", " text ", "é", "😀", "\uFEFF"].map((text) => Buffer.from(text)),
    Buffer.of(0xe9),
  );
  let inPieces = 0;
  fc.assert(
    fc.property(
      head,
      fc.array(part, { minLength: 8 }),
      fc.constantFrom(undefined, "utf-8", "latin1"),
      (start, parts, charset) => {
        const bytes = Buffer.concat([Buffer.from(start), ...parts]);
        const { pieces, ...decoded } = atOnce(decodeSteps(bytes, charset, 4));
        expect(decoded).toEqual(decodeText(bytes, charset));
        expect(pieces?.join("") ?? decoded.text).toBe(decoded.text);
        if (pieces) inPieces++;
      },
    ),
    { numRuns },
  );
  expect(inPieces).toBeGreaterThan(0);
});

test("reading and searching an edited text give what the joined text does", () => {
  const edit = fc.record({
    at: fc.noBias(fc.nat(100_000)),
    remove: fc.nat(30),
    text: fc.constantFrom("", "<", "!", "<!", "y".repeat(2000)),
  });
  fc.assert(
    fc.property(fc.array(edit, { maxLength: 20 }), fc.noBias(fc.nat(40_000)), (series, from) => {
      let whole = "x".repeat(40_000);
      let source: { uri: string; text: string; pieces?: readonly string[] } = { uri: "", text: whole };
      for (const { at, remove, text } of series) {
        const start = at % whole.length;
        const end = Math.min(whole.length, start + remove);
        source = { uri: "", ...revisedBy(source, [{ start, end, text }]) };
        whole = whole.slice(0, start) + text + whole.slice(end);
      }
      expect([source.text, textIn(source, from, from + 3000)]).toEqual([whole, whole.slice(from, from + 3000)]);
      expect(indexIn(source, "<!", from)).toBe(whole.indexOf("<!", from));
    }),
    { numRuns: 100 },
  );
});

test("a search finds what lies across two of its windows", () => {
  const source = { uri: "", text: `${"x".repeat(20_000)}-->` };
  const starts = Array.from({ length: 5 }, (_, index) => 20_000 - 16_384 + index);
  expect(starts.map((from) => indexIn(source, "-->", from))).toEqual(Array(5).fill(20_000));
});

test("typing on in one place adds no pieces", () => {
  let source: { uri: string; text: string; pieces?: readonly string[] } = { uri: "", text: "x".repeat(10_000) };
  for (let at = 5000; at < 5500; at++) source = { uri: "", ...revisedBy(source, [{ start: at, end: at, text: "y" }]) };
  expect(source.pieces).toHaveLength(3);
});
